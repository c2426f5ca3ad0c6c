//! Turns a glyph's point corrections into hints that move the points which ttfautohint's would.

use std::collections::{BTreeMap, BTreeSet};

use super::parse::Stage;
use crate::font::Shape;
use crate::plan::{Exception, GlyphPlan, Hint, Modes, pin};
use crate::units::{Axis, PerAxis, Pixels, PointId, Ppem};

/// An outline that turns by more than this at a point, in radians, has a corner there.
const CORNER: f64 = 0.35;

/// A later entry for a size and point replaces an earlier one, whatever their stages and axes.
pub type Moves = BTreeMap<(Ppem, PointId), (Stage, PerAxis<Pixels>)>;

pub fn add(moves: &Moves, shape: &Shape, plan: &mut GlyphPlan) {
    let pins = pins(moves, shape, &plan.touched(Axis::Y));
    for axis in Axis::BOTH {
        let early =
            moves.iter().filter(|(_, (stage, shift))| *stage == Stage::Before && shift[axis] != Pixels::ZERO);
        let pinned = pins.iter().filter(|_| axis == Axis::Y);
        let points = early.map(|(key, _)| key).chain(pinned).map(|(_, point)| *point).collect();
        // So placed, they can be moved before the axis's one interpolation.
        pin(&points, axis, shape, &mut plan.hints[axis]);
    }
    for (&(ppem, point), &(stage, shift)) in moves {
        for (axis, modes) in [(Axis::X, Modes::Mono), (Axis::Y, Modes::Both)] {
            match (shift[axis], stage) {
                (Pixels::ZERO, _) => {}
                (amount, Stage::Before) => plan.hints[axis].push(Hint::Delta { point, ppem, modes, amount }),
                (amount, Stage::After) => {
                    plan.exceptions[axis].push(Exception { point, ppem, modes, amount })
                }
            }
        }
    }
    let hold = |(ppem, point)| Hint::Delta { point, ppem, modes: Modes::Both, amount: Pixels::ZERO };
    plan.hints.y.extend(pins.into_iter().map(hold));
}

/// ttfautohint touches every corner and every point of a horizontal edge, so only the curves next to
/// a moved point follow it. Our plans touch fewer, so the nearest such points are held in place.
fn pins(moves: &Moves, shape: &Shape, touched: &[PointId]) -> BTreeSet<(Ppem, PointId)> {
    let is_moved =
        |(stage, shift): &(Stage, PerAxis<Pixels>)| *stage == Stage::Before && shift.y != Pixels::ZERO;
    let firm: Vec<_> =
        (0..shape.points.len()).map(PointId::new).filter(|point| is_firm(shape, *point)).collect();
    let mut pins = BTreeSet::new();
    for (&(ppem, point), _) in moves.iter().filter(|(_, one)| is_moved(one)) {
        let contour = shape.contour_of(point);
        let [start, at, after, end] = [contour.start, point.index(), point.index() + 1, contour.end]
            .map(|bound| firm.partition_point(|firm| firm.index() < bound));
        let mut around = firm[after..end].iter().chain(&firm[start..at]);
        let nearest = [around.next(), around.next_back()].into_iter().flatten();
        let loose = nearest.filter(|firm| touched.binary_search(firm).is_err()).map(|firm| (ppem, *firm));
        pins.extend(loose.filter(|pin| !moves.get(pin).is_some_and(is_moved)));
    }
    pins
}

fn is_firm(shape: &Shape, point: PointId) -> bool {
    let [before, after] = shape.neighbours(point).map(|neighbour| shape.at(neighbour));
    let (arriving, leaving) = (shape.at(point) - before, after - shape.at(point));
    let turn = arriving.cross(leaving).atan2(arriving.dot(leaving)).abs();
    arriving.y == 0.0 || leaving.y == 0.0 || (shape.points[point.index()].on_curve && turn > CORNER)
}

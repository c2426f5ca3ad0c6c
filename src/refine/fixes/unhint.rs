//! Leaves a glyph, or one of its strokes, as it was drawn.

use super::anatomy::{Anatomy, Part};
use super::motion::{Occasion, spread};
use crate::engine::interpreter::{Mode, Size};
use crate::font::{Font, Shape};
use crate::plan::{Exception, GlyphPlan, Hint, Modes, Place, Rest, closing_deltas};
use crate::units::{Axis, GlyphId, PerAxis, Pixels, PointId};

/// The points that are to be as drawn, on each axis.
pub type Freed = PerAxis<Vec<PointId>>;

pub fn whole(shape: &Shape) -> Freed {
    PerAxis::from_fn(|_| (0..shape.points.len()).map(PointId::new).collect())
}

pub fn of_part(part: &Part) -> Freed {
    PerAxis::from_fn(|axis| part.points().filter(|_| axis == part.axis).collect())
}

/// At every size: drops the hints that move a simple glyph's stroke, and holds it where it was drawn.
pub fn always(plan: &mut GlyphPlan, anatomy: &Anatomy, part: &Part) {
    let (axis, points) = (part.axis, Vec::from_iter(part.points()));
    // These phantom points never move along the axis.
    let still = PointId::new(anatomy.shape.points.len() + if axis == Axis::Y { 0 } else { 2 });
    let hints = &mut plan.hints[axis];
    hints.retain(|hint| !hint.moved().is_some_and(|moved| moved.iter().any(|point| points.contains(point))));
    hints.splice(0..0, points.iter().map(|&child| Hint::Shift { parent: still, child }));
    plan.exceptions[axis].retain(|exception| !points.contains(&exception.point));
    plan.diagonals.retain(|diagonal| {
        let mut corners = diagonal.leading.iter().chain(&diagonal.trailing);
        diagonal.axis != axis || !corners.any(|corner| points.contains(&corner.point))
    });
}

/// In a variable font, whose instances each need their own way back. It works in smooth text only.
pub fn loosen(plan: &mut GlyphPlan, freed: &Freed, Occasion { sizes, .. }: Occasion) {
    let placed = plan.touched(Axis::Y).into_iter().filter(|point| freed.y.contains(point));
    let loosening = |point| Hint::Loosen {
        low: point,
        high: point,
        to: Rest::At(Place::Drawn),
        sizes: sizes.iter().copied().collect(),
        only: None,
    };
    let end = closing_deltas(&plan.hints.y);
    plan.hints.y.splice(end..end, placed.map(loosening));
}

/// In a static font: runs the hints of `hinted`, and takes each point back by as much as they moved it.
pub fn take_back(
    plan: &mut GlyphPlan,
    freed: &Freed,
    hinted: &Font,
    id: GlyphId,
    occasion: Occasion,
) -> Option<()> {
    let shape = hinted.shape(id).ok()?;
    for (mode, modes) in [(Mode::Mono, Modes::Mono), (Mode::Smooth, Modes::Smooth)] {
        for &ppem in occasion.sizes.iter().filter(|_| [Modes::Both, modes].contains(&occasion.modes)) {
            let sizes = [Size::new(hinted, ppem, mode).ok()?, Size::unhinted(hinted, ppem, mode)];
            let [fitted, drawn] = sizes.map(|size| size.load(id).map(|glyph| glyph.outline.points));
            let (fitted, drawn) = (fitted.ok()?, drawn.ok()?);
            for axis in Axis::BOTH.into_iter().filter(|axis| *axis == Axis::Y || mode == Mode::Mono) {
                let way_back = |point: usize| {
                    let (to, from) = (drawn[point], fitted[point]);
                    if axis == Axis::X { to.x - from.x } else { to.y - from.y }
                };
                let mut anchors = vec![None; shape.points.len()];
                let placed = plan.touched(axis).into_iter().map(PointId::index);
                placed
                    .filter(|point| *point < shape.points.len())
                    .for_each(|point| anchors[point] = Some(0.0));
                freed[axis]
                    .iter()
                    .for_each(|point| anchors[point.index()] = Some(way_back(point.index()).get()));
                let amounts = spread(&shape, axis, &anchors).into_iter().map(Pixels::new).enumerate();
                let moving = amounts.filter(|(_, amount)| *amount != Pixels::ZERO);
                plan.exceptions[axis].extend(moving.map(|(point, amount)| Exception {
                    point: PointId::new(point),
                    ppem,
                    modes,
                    amount,
                }));
            }
        }
    }
    Some(())
}

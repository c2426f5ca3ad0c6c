//! Diagonal stems: straight stretches of skeleton between two slanted, parallel sides.

use kurbo::{Circle, Line, ParamCurveNearest};

use super::{WIDEST_STROKE, pairs};
use crate::analysis::outline::{Ink, SampleId};
use crate::analysis::skeleton::Skeleton;
use crate::font::Shape;
use crate::units::{Axis, Ems, PointId, UnitsPerEm};

/// A shorter stroke spans under three pixels at text sizes, too few to look uneven.
const SHORTEST: Ems = Ems(0.13);
/// One that runs for fewer of its own widths is a junction.
const LEAST_WIDTHS: f64 = 0.8;
/// From this slope on it counts as steep, so that all of a letter's strokes near 45° are treated alike.
const STEEP: f64 = 0.9;
/// A side within 3° of an axis is an upright stem or a bar, drawn a little off.
const LEAST_SLOPE: f64 = 0.05;
/// A stroke whose width changes by more than this along its length is meant to taper.
const TAPER: Ems = Ems(0.022);

#[derive(Clone, Copy, Debug)]
pub struct Diagonal {
    /// The end points of its two sides, each pair in the contour's order.
    pub sides: [[PointId; 2]; 2],
    pub circle: Circle,
    /// `X` for a steep stroke, whose width is counted along rows; `Y` for a shallow one.
    pub axis: Axis,
    pub length: f64,
    /// Its run in x for each unit that it rises.
    pub slope: f64,
}

/// The diagonals, longest first.
pub(super) fn find(shape: &Shape, ink: &Ink, skeleton: &Skeleton, em: UnitsPerEm) -> Vec<Diagonal> {
    let side_of = |piece: SampleId| {
        let (sample, run, rise) = (ink.sample(piece), ink.step(piece).x.abs(), ink.step(piece).y.abs());
        (!sample.is_curved & (run > LEAST_SLOPE * rise) & (rise > LEAST_SLOPE * run)).then_some(sample.leg)
    };
    let sides: Vec<_> = ink.sample_ids().map(side_of).collect();
    if sides.iter().all(Option::is_none) {
        return Vec::new();
    }
    let diagonal = |pair: pairs::Pair<PointId>| {
        if pair.length < em.units(SHORTEST) {
            return None;
        }
        let sides = pair.ends.map(|start| [start, shape.neighbours(start)[1]]);
        let lines = sides.map(|[start, end]| Line::new(shape.at(start), shape.at(end)));
        let [first, second] = lines.map(|line| (line.p1 - line.p0).normalize());
        let taper = first.cross(second).abs() * lines[0].length().min(lines[1].length());
        let near = skeleton.node(pair.node).disc.center;
        let feet = lines.map(|line| line.p0.lerp(line.p1, line.nearest(near, 0.0).t));
        let width = first.cross(feet[1] - feet[0]).abs();
        let is_stem = pair.length >= LEAST_WIDTHS * width
            && taper <= em.units(TAPER)
            && width <= em.units(WIDEST_STROKE);
        is_stem.then(|| Diagonal {
            sides,
            circle: Circle::new(feet[0].midpoint(feet[1]), width / 2.0),
            axis: if first.y.abs() >= STEEP * first.x.abs() { Axis::X } else { Axis::Y },
            length: pair.length,
            slope: first.x / first.y,
        })
    };
    let mut diagonals: Vec<_> =
        pairs::across_ink(ink, skeleton, &sides).into_iter().filter_map(diagonal).collect();
    diagonals.sort_by(|a, b| b.length.total_cmp(&a.length));
    diagonals
}

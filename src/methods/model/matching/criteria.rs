//! Ranks the candidates for a characteristic point by Hersch and Bétrisey's twelve criteria.

use kurbo::PathSeg;

use super::figure::Ring;
use super::frame::Frame;
use super::segments::deviation;
use crate::methods::model::description::{Compass, Contour, Course, LAST_CELL};

/// What failing the first criterion costs. Each later one costs half the one before, so it can
/// only decide between candidates that the earlier ones leave level.
const FIRST_RANK: f64 = 0.02;
/// A point is on a reference line within an overshoot, and near it within a serif's height.
const ON_LINE: f64 = 0.02;
const NEAR_LINE: f64 = 0.08;
/// A point this near the ring's box is a global extremum.
const OUTERMOST: f64 = 0.002;
/// Pieces that turn by less than this, in degrees, have similar slopes.
const SIMILAR_SLOPE: f64 = 1.0;
/// A straight segment of the outline counts as long from this length on.
const LONG_LINE: f64 = 0.1;

/// What it costs to take node `index` for the contour's point `step`.
pub fn demerit(contour: &Contour, step: usize, ring: &Ring, index: usize, frame: &Frame) -> f64 {
    let (own, node, before) = (&contour.steps[step], ring.node(index), ring.before(index));
    let sides = [(contour.before(step).course, before), (own.course, node)];
    let is_straight = sides.map(|(course, _)| matches!(course, Course::Straight(_)));
    let follows = sides.map(|(course, piece)| course.heading().is_some() && deviation(course, piece) == 0.0);
    let is_directed = sides.map(|(course, _)| course.heading().is_some());
    let ends_long_line = |side: usize| {
        let PathSeg::Line(line) = sides[side].1.segment.curve else { return false };
        let share = sides[side].1.length / ring.node(index + side).drawn.distance(sides[side].1.drawn);
        is_straight[side] && follows[side] && share * line.length() >= LONG_LINE
    };
    let is_bend = node.turn.abs() >= SIMILAR_SLOPE;

    let off_line = own.point_line.and_then(|line| frame.line(line)).map(|height| (node.at.y - height).abs());
    let extrema = || own.extrema.into_iter().flatten();
    let is_local = || extrema().all(|way| ring.is_extreme(index, way.unit()));
    let border = |way: &Compass| match way {
        Compass::W => (own.cell.column == 0).then_some(node.at.x - ring.bounds.x0),
        Compass::E => (own.cell.column == LAST_CELL[0]).then_some(ring.bounds.x1 - node.at.x),
        Compass::S => (own.cell.row == 0).then_some(node.at.y - ring.bounds.y0),
        _ => (own.cell.row == LAST_CELL[1]).then_some(ring.bounds.y1 - node.at.y),
    };
    let is_between_like_curves = matches!(own.course, Course::Curved(_)) && sides[0].0 == own.course;

    // `None` where a criterion does not apply to this point.
    let criteria = [
        off_line.map(|distance| distance <= ON_LINE),
        (extrema().count() == 2).then(is_local),
        extrema().find_map(|way| border(&way)).map(|distance| distance <= OUTERMOST),
        is_straight.contains(&true).then(|| is_bend && (ends_long_line(0) || ends_long_line(1))),
        Some(is_bend),
        (extrema().count() == 1).then(is_local),
        (is_straight == [true; 2]).then_some(follows == [true; 2]),
        (is_directed == [true; 2]).then_some(follows == [true; 2]),
        is_straight.contains(&true).then(|| (0..2).any(|side| is_straight[side] && follows[side])),
        is_directed.contains(&true).then(|| follows.contains(&true)),
        is_between_like_curves.then(|| before.turn * ring.node(index + 1).turn <= 0.0),
        off_line.map(|distance| distance <= NEAR_LINE),
    ];
    let failed = criteria.into_iter().zip(0..).filter(|(is_met, _)| *is_met == Some(false));
    failed.map(|(_, rank)| FIRST_RANK / f64::from(1 << rank)).sum()
}

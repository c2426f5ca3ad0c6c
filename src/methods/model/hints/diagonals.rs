//! The `diagonal` meta-hint: a part's slanted straight sides, in pairs.

use kurbo::{Circle, Line, PathSeg};

use crate::analysis::discs::Diagonal;
use crate::font::Shape;
use crate::methods::model::matching::{Feature, Part, Ring};
use crate::units::{Axis, Ems, PointId, UnitsPerEm};

/// Sides that face each other for less than this span too few pixels to look uneven.
const LEAST_FACING: Ems = Ems(0.11);
/// A side within 3° of an axis is upright, and the `width` meta-hint holds it.
const UPRIGHT: f64 = 0.05;
/// Sides that part by more than this were drawn to taper, and are left so.
const MOST_TAPER: Ems = Ems(0.022);
/// A stroke is steep from just under 45°, so that a letter's two diagonals are treated alike.
const STEEP: f64 = 0.9;

pub fn of_part(part: &Part, rings: &[Ring], shape: &Shape, em: UnitsPerEm) -> Vec<Diagonal> {
    let is_directed = |feature| matches!(feature, Feature::Segment(course) if course.heading().is_some());
    let stretches = part.stretches.iter().filter(|stretch| is_directed(stretch.feature));
    let pieces =
        stretches.flat_map(|stretch| stretch.pieces.clone().map(|index| rings[stretch.ring].node(index)));
    let mut sides: Vec<_> = pieces
        .filter_map(|piece| {
            let PathSeg::Line(line) = piece.segment.curve else { return None };
            let [run, rise] = Axis::BOTH.map(|axis| axis.of(line.p1 - line.p0).abs());
            (run.min(rise) > UPRIGHT * run.max(rise)).then_some((piece.segment.legs[0], line))
        })
        .collect();
    sides.sort_by_key(|(start, _)| *start);
    sides.dedup_by_key(|(start, _)| *start);

    let pairs = sides
        .iter()
        .enumerate()
        .flat_map(|(index, first)| sides[index + 1..].iter().map(move |second| [*first, *second]));
    pairs.filter_map(|pair| between(pair, shape, em)).collect()
}

fn between(sides: [(PointId, Line); 2], shape: &Shape, em: UnitsPerEm) -> Option<Diagonal> {
    let [(_, first), (_, second)] = sides;
    let [along, back] = [first, second].map(|line| (line.p1 - line.p0).normalize());
    let [a, b] = [second.p0, second.p1].map(|end| (end - first.p0).dot(along));
    let [from, to] = [a.min(b).max(0.0), a.max(b).min(first.length())];
    let foot = first.p0 + along * from.midpoint(to);
    let across = second.p0 + back * (foot - second.p0).dot(back);
    let taper = along.cross(back).abs() * first.length().min(second.length());
    let is_stroke =
        along.dot(back) < 0.0 && to - from >= em.units(LEAST_FACING) && taper <= em.units(MOST_TAPER);
    is_stroke.then(|| Diagonal {
        sides: sides.map(|(start, _)| [start, shape.neighbours(start)[1]]),
        circle: Circle::new(foot.midpoint(across), foot.distance(across) / 2.0),
        axis: if along.y.abs() >= STEEP * along.x.abs() { Axis::X } else { Axis::Y },
        length: to - from,
        slope: along.x / along.y,
    })
}

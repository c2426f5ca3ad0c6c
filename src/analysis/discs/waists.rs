//! Waists: discs on the stretches where a curved stroke runs across the grid.

use kurbo::Point;

use crate::analysis::outline::Ink;
use crate::analysis::skeleton::Skeleton;
use crate::font::Shape;
use crate::units::{Ems, PointId, UnitsPerEm};

/// A wider stroke is more than one pixel wide at every size worth reading.
const WIDEST: Ems = Ems(0.14);
/// A narrower one is thin enough already wherever it is one pixel wide.
const NARROWEST: Ems = Ems(0.02);
/// A stroke within this slope of an axis is held by the discs at its extremes.
const LEAST_SLOPE: f64 = 0.42;
/// The cosine of the angle within which a stroke's sides count as parallel.
const PARALLEL: f64 = 0.9;
/// How far along the stroke two facing points may be apart, in stroke widths.
const STAGGER: f64 = 1.0;
/// Two points are sides of a disc if they lie this many of its diameters apart.
const SPANS_DISC: [f64; 2] = [0.75, 1.3];
/// Interpolation thins the stroke between two waists that are this close.
const CLOSEST: Ems = Ems(0.07);

#[derive(Clone, Copy, Debug)]
pub struct Waist {
    /// The first has its neighbours next to it in the numbering, and they give the direction.
    pub sides: [PointId; 2],
}

pub(super) fn find(shape: &Shape, ink: &Ink, skeleton: &Skeleton, em: UnitsPerEm) -> Vec<Waist> {
    let neighbours = shape.all_neighbours();
    let direction = |(point, [before, after]): (PointId, &[PointId; 2])| {
        let along = shape.at(*after) - shape.at(*before);
        let (run, rise) = (along.x.abs(), along.y.abs());
        let is_slanted = (run > LEAST_SLOPE * rise) & (rise > LEAST_SLOPE * run);
        (is_slanted & (*before < point) & (point < *after)).then(|| along / along.hypot2().sqrt())
    };
    let directions: Vec<_> = (0..).map(PointId::new).zip(&neighbours).map(direction).collect();
    let (narrowest, widest) = (em.units(NARROWEST), em.units(WIDEST));
    let mut candidates = Vec::with_capacity(shape.points.len());
    for (piece, reach) in ink.sample_ids().zip(&skeleton.reaches) {
        let Some((node, opposite)) = reach.ink else { continue };
        let most_along = -PARALLEL * ink.length(piece) * ink.length(opposite);
        if !ink.sample(piece).is_curved | (ink.step(piece).dot(ink.step(opposite)) > most_along) {
            continue;
        }
        let ([start, control], facing) = (ink.segment_of(piece).legs, ink.segment_of(opposite).legs);
        let diameter = 2.0 * skeleton.node(node).disc.radius;
        for point in
            [control, if ink.sample(piece).leg == start { start } else { neighbours[control.index()][1] }]
        {
            let Some(along) = directions[point.index()] else { continue };
            for other in [facing[0], facing[1], neighbours[facing[1].index()][1]] {
                let offset = shape.at(other) - shape.at(point);
                let (stagger, width) = (along.dot(offset).abs(), along.cross(offset).abs());
                let is_same_kind =
                    shape.points[point.index()].on_curve == shape.points[other.index()].on_curve;
                let spans_disc = (width >= SPANS_DISC[0] * diameter) & (width < SPANS_DISC[1] * diameter);
                if is_same_kind
                    & spans_disc
                    & (width >= narrowest)
                    & (width <= widest)
                    & (stagger <= STAGGER * width)
                {
                    candidates.push(((stagger / width) as f32, Waist { sides: [point, other] }));
                }
            }
        }
    }
    let (mut taken, mut waists) = (vec![false; shape.points.len()], Vec::new());
    // The middles of the waists so far, from left to right.
    let (mut middles, closest) = (Vec::<Point>::new(), em.units(CLOSEST));
    candidates.sort_by(|a, b| a.0.total_cmp(&b.0));
    for (_, waist) in candidates {
        if waist.sides.iter().any(|point| taken[point.index()]) {
            continue;
        }
        let middle = shape.at(waist.sides[0]).midpoint(shape.at(waist.sides[1]));
        let place = |offset: f64| middles.partition_point(|other| other.x < middle.x + offset);
        let beside = &middles[place(-closest)..place(closest)];
        if beside.iter().all(|other| other.distance_squared(middle) >= closest * closest) {
            middles.insert(place(0.0), middle);
            waist.sides.iter().for_each(|point| taken[point.index()] = true);
            waists.push(waist);
        }
    }
    // Along the outline they take the fewest bytes.
    waists.sort_by_key(|waist| waist.sides);
    waists
}

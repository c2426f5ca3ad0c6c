//! Waists: discs on the stretches where a curved stroke runs across the grid.

use kurbo::{PathSeg, Point, Vec2};

use crate::analysis::outline::Ink;
use crate::analysis::skeleton::Skeleton;
use crate::font::Shape;
use crate::order::Order;
use crate::units::{Ems, PointId, UnitsPerEm};

/// A wider stroke is more than one pixel wide at every size worth reading.
const WIDEST: Ems = Ems(0.14);
/// A narrower one is thin enough already wherever it is one pixel wide.
const NARROWEST: Ems = Ems(0.02);
/// A stroke within this slope of an axis is held by the discs at its extremes.
const LEAST_SLOPE: f64 = 0.25;
/// The cosine of the angle within which a stroke's sides count as parallel.
const PARALLEL: f64 = 0.9;
/// How far along the stroke two facing points may be apart, in stroke widths.
const STAGGER: f64 = 1.0;
/// Two points are sides of a disc if they lie this many of its diameters apart.
const SPANS_DISC: std::ops::Range<f64> = 0.75..1.3;
/// Interpolation thins the stroke between two waists that are this close.
const CLOSEST: Ems = Ems(0.07);

#[derive(Clone, Copy, Debug)]
pub struct Waist {
    /// The first has its neighbours next to it in the numbering, and they give the direction.
    pub sides: [PointId; 2],
}

pub(super) fn find(shape: &Shape, ink: &Ink, skeleton: &Skeleton, em: UnitsPerEm) -> Vec<Waist> {
    let direction = |point: PointId| {
        let [before, after] = shape.neighbours(point);
        let along = shape.at(after) - shape.at(before);
        (before < point && point < after).then(|| along / along.hypot2().sqrt())
    };
    let is_slanted =
        |along: &Vec2| along.x.abs().min(along.y.abs()) > LEAST_SLOPE * along.x.abs().max(along.y.abs());
    let points = (0..shape.points.len()).map(PointId::new);
    let directions: Vec<_> = points.map(|point| direction(point).filter(is_slanted)).collect();
    let mut candidates = Vec::new();
    for (piece, reach) in ink.sample_ids().zip(&skeleton.reaches) {
        let Some((node, opposite)) = reach.ink else { continue };
        let (own, facing) = (ink.segment_of(piece), ink.segment_of(opposite));
        let (step, back) = (ink.step(piece), ink.step(opposite));
        if matches!(own.curve, PathSeg::Line(_))
            || step.dot(back) > -PARALLEL * (step.hypot2() * back.hypot2()).sqrt()
        {
            continue;
        }
        let diameter = 2.0 * skeleton.node(node).disc.radius;
        let near = [
            own.legs[1],
            if ink.sample(piece).parameter < 0.5 { own.legs[0] } else { shape.neighbours(own.legs[1])[1] },
        ];
        for point in near {
            let Some(along) = directions[point.index()] else { continue };
            for other in [facing.legs[0], facing.legs[1], shape.neighbours(facing.legs[1])[1]] {
                let offset = shape.at(other) - shape.at(point);
                let (stagger, width) = (along.dot(offset).abs(), along.cross(offset).abs());
                let is_same_kind =
                    shape.points[point.index()].on_curve == shape.points[other.index()].on_curve;
                if is_same_kind
                    && (em.units(NARROWEST)..=em.units(WIDEST)).contains(&width)
                    && stagger <= STAGGER * width
                    && SPANS_DISC.contains(&(width / diameter))
                {
                    candidates.push((stagger / width, Waist { sides: [point, other] }));
                }
            }
        }
    }
    candidates.order_by(|a, b| a.0.total_cmp(&b.0));
    let (mut taken, mut waists) = (vec![false; shape.points.len()], Vec::new());
    // The middles of the waists so far, from left to right.
    let (mut middles, closest) = (Vec::<Point>::new(), em.units(CLOSEST));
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
    waists
}

//! Crests: where the stored points run level or turn back, along one axis.

use std::ops::Range;

use crate::font::Shape;
use crate::units::{Axis, Ems, PointId, UnitsPerEm};

/// A leg of the control polygon that is flatter than this (7°) runs along the grid.
const LEVEL_SLOPE: f64 = 0.125;
/// An edge stays within this band, a third of a pixel at 20 ppem. A longer slope is drawn to be seen.
const BAND: Ems = Ems(0.016);

/// Consecutive stored points at one level, or a single turning point.
pub struct Crest {
    contour: Range<usize>,
    /// Its points' places along the contour, counted on past the contour's end.
    pub places: Range<usize>,
    /// Which way it points, 1 or -1, if the outline turns back there.
    pub turn: Option<f64>,
}

impl Crest {
    fn point(&self, place: usize) -> PointId {
        PointId::new(self.contour.start + wrapped(wrapped(place, self.contour.len()), self.contour.len()))
    }

    pub fn first(&self) -> PointId {
        self.point(self.places.start)
    }

    pub fn points(&self) -> impl Iterator<Item = PointId> {
        self.places.clone().map(|place| self.point(place))
    }
}

/// A division would be slow.
#[inline]
fn wrapped(place: usize, count: usize) -> usize {
    if place >= count { place - count } else { place }
}

pub fn crests(shape: &Shape, axis: Axis, em: UnitsPerEm) -> Vec<Crest> {
    let mut crests = Vec::with_capacity(shape.points.len() / 2);
    // Twice round a contour and a little more: each point's level, and whether the leg from it is level.
    let mut legs = Vec::with_capacity(2 * shape.points.len() + 2);
    for contour in shape.contours().filter(|contour| contour.len() > 2) {
        let (count, points) = (contour.len(), &shape.points[contour.clone()]);
        legs.clear();
        legs.extend((0..count).map(|k| {
            let leg = points[wrapped(k + 1, count)].at - points[k].at;
            let (rise, run) = (axis.of(leg).abs(), axis.other().of(leg).abs());
            (axis.of(points[k].at), (rise <= em.units(BAND)) & (rise <= LEVEL_SLOPE * run))
        }));
        legs.extend_from_within(..);
        legs.extend_from_within(..2);
        let (level, is_level) = (|k: usize| legs[k].0, |k: usize| legs[k].1);
        // Starting after a steep leg makes the result independent of the contour's first point.
        let Some(steep) = (0..count).find(|k| !is_level(*k)) else { continue };
        let mut first = steep + 1;
        while first <= steep + count {
            let (mut last, mut low, mut high) = (first, level(first), level(first));
            while is_level(last) && high.max(level(last + 1)) - low.min(level(last + 1)) <= em.units(BAND) {
                last += 1;
                (low, high) = (low.min(level(last)), high.max(level(last)));
            }
            let arrival = level(first) - level(first - 1);
            let turns = arrival * (level(last + 1) - level(last)) < 0.0;
            if turns || last > first {
                let turn = turns.then_some(arrival.signum());
                crests.push(Crest { contour: contour.clone(), places: first..last + 1, turn });
            }
            first = last + 1;
        }
    }
    crests
}

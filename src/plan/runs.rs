//! Runs: the stretches of untouched points that interpolation places from the two touched points
//! at their ends.

use std::collections::BTreeSet;
use std::ops::Range;

use super::Hint;
use crate::font::Shape;
use crate::units::{Axis, PointId};

/// For each point, the touched points before and after it on its contour. A touched point has itself.
#[derive(Clone)]
pub struct Runs(Vec<[PointId; 2]>);

/// For a contour that has no touched point. No glyph has so many points.
const NO_ENDS: [PointId; 2] = [PointId(u16::MAX); 2];

impl Runs {
    pub fn new(shape: &Shape, hints: &[Hint]) -> Self {
        let mut ends = vec![None; shape.points.len()];
        for point in hints.iter().filter_map(Hint::moved).flatten() {
            // The phantom points lie beyond the outline's.
            ends.get_mut(point.index()).into_iter().for_each(|own| *own = Some([point; 2]));
        }
        for contour in shape.contours() {
            let ends = &mut ends[contour];
            let Some(mut before) = ends.iter().rev().find_map(|own| own.map(|[point, _]| point)) else {
                continue;
            };
            let first = ends.iter().find_map(|own| own.map(|[point, _]| point)).unwrap_or(before);
            for run in ends.split_inclusive_mut(Option::is_some) {
                let last = run[run.len() - 1].map(|[point, _]| point);
                let after = last.unwrap_or(first);
                run.iter_mut().filter(|own| own.is_none()).for_each(|own| *own = Some([before, after]));
                before = after;
            }
        }
        Self(ends.into_iter().map(|own| own.unwrap_or(NO_ENDS)).collect())
    }

    pub fn touch(&mut self, shape: &Shape, point: PointId) {
        let contour = shape.contour_of(point);
        for forwards in [false, true] {
            let mut next = step(&contour, point, forwards);
            while next != point && !self.is_touched(next) {
                let mut ends = self.ends(next).unwrap_or([point; 2]);
                ends[usize::from(!forwards)] = point;
                self.0[next.index()] = ends;
                next = step(&contour, next, forwards);
            }
        }
        self.0[point.index()] = [point; 2];
    }

    /// None if no point of its contour is touched.
    pub fn ends(&self, point: PointId) -> Option<[PointId; 2]> {
        Some(self.0[point.index()]).filter(|ends| *ends != NO_ENDS)
    }

    /// The points that lie in another run in `other`.
    pub fn differences<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = PointId> + 'a {
        self.0
            .iter()
            .zip(&other.0)
            .enumerate()
            .filter(|(_, (a, b))| a != b)
            .map(|(point, _)| PointId::new(point))
    }

    pub fn is_touched(&self, point: PointId) -> bool {
        self.0[point.index()] == [point; 2]
    }

    /// The touched point that a point is, or rides along with because they were drawn equally high.
    pub fn leader_in_y(&self, shape: &Shape, point: PointId) -> Option<PointId> {
        self.ends(point)?.into_iter().find(|end| shape.at(*end).y == shape.at(point).y)
    }

    /// The untouched points that follow `point` on its contour, forwards or backwards.
    pub fn beyond<'a>(
        &'a self,
        shape: &'a Shape,
        point: PointId,
        forwards: bool,
    ) -> impl Iterator<Item = PointId> + 'a {
        let contour = shape.contour_of(point);
        let next = move |point: &PointId| Some(step(&contour, *point, forwards));
        std::iter::successors(next(&point), next)
            .take_while(move |next| *next != point && !self.is_touched(*next))
    }
}

fn step(contour: &Range<usize>, point: PointId, forwards: bool) -> PointId {
    Shape::neighbours_on(contour, point)[usize::from(forwards)]
}

/// Adds hints that put each of the points, unless it is placed, where interpolation would.
pub fn pin(points: &BTreeSet<PointId>, axis: Axis, shape: &Shape, hints: &mut Vec<Hint>) {
    let (runs, level) = (Runs::new(shape, hints), |point: PointId| axis.of(shape.at(point)));
    for &child in points.iter().filter(|point| !runs.is_touched(**point)) {
        let [a, b] = runs.ends(child).unwrap_or([child; 2]);
        let [low, high] = if level(a) <= level(b) { [a, b] } else { [b, a] };
        hints.push(match level(child) {
            own if own <= level(low) => Hint::Shift { parent: low, child },
            own if own >= level(high) => Hint::Shift { parent: high, child },
            _ => Hint::Interpolate { between: [low, high], child },
        });
    }
}

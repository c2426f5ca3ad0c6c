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
        let mut ends = vec![NO_ENDS; shape.points.len()];
        for points in hints.iter().filter_map(Hint::moved) {
            for point in points {
                // The phantom points lie beyond the outline's.
                if let Some(own) = ends.get_mut(point.index()) {
                    *own = [point; 2];
                }
            }
        }
        for contour in shape.contours() {
            let ends = &mut ends[contour];
            let touched = || ends.iter().filter(|own| **own != NO_ENDS).map(|[point, _]| *point);
            let (Some(mut after), Some(mut before)) = (touched().next(), touched().next_back()) else {
                continue;
            };
            for own in ends.iter_mut() {
                before = if own[0] == NO_ENDS[0] { before } else { own[0] };
                own[0] = before;
            }
            for own in ends.iter_mut().rev() {
                after = if own[1] == NO_ENDS[1] { after } else { own[1] };
                own[1] = after;
            }
        }
        Self(ends)
    }

    /// Adds to `changed` the points that lie in another run now.
    pub fn touch(&mut self, shape: &Shape, point: PointId, changed: &mut Vec<PointId>) {
        let contour = shape.contour_of(point);
        for forwards in [false, true] {
            let mut next = step(&contour, point, forwards);
            while next != point && !self.is_touched(next) {
                let mut ends = self.ends(next).unwrap_or([point; 2]);
                ends[usize::from(!forwards)] = point;
                self.0[next.index()] = ends;
                changed.push(next);
                next = step(&contour, next, forwards);
            }
        }
        self.0[point.index()] = [point; 2];
        changed.push(point);
    }

    /// Gives these points the runs that they have in `other`.
    pub fn copy(&mut self, other: &Self, points: &[PointId]) {
        points.iter().for_each(|point| self.0[point.index()] = other.0[point.index()]);
    }

    /// None if no point of its contour is touched.
    pub fn ends(&self, point: PointId) -> Option<[PointId; 2]> {
        Some(self.0[point.index()]).filter(|ends| *ends != NO_ENDS)
    }

    pub fn is_touched(&self, point: PointId) -> bool {
        self.0[point.index()] == [point; 2]
    }

    /// The touched point that a point is, or rides along with because they were drawn equally high.
    pub fn leader_in_y(&self, shape: &Shape, point: PointId) -> Option<PointId> {
        let ([before, after], is_level) = (self.ends(point)?, |end| shape.at(end).y == shape.at(point).y);
        if is_level(before) { Some(before) } else { is_level(after).then_some(after) }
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

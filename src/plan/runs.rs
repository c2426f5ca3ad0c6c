//! Runs: the stretches of untouched points that interpolation places from the two touched points
//! at their ends.

use std::collections::BTreeSet;
use std::ops::Range;

use super::{Hint, closing_deltas};
use crate::font::Shape;
use crate::units::{Axis, Ems, PointId, UnitsPerEm};

/// Points of two components that were drawn closer than this can meet at the smallest sizes.
pub const SHORTEST_COMPOSITE_FRAME: Ems = Ems(0.35);
/// Engines compare levels in 64ths of a pixel, so at small sizes they cannot tell those this near apart. That can
/// thin a stroke in smooth text. In x, which only black and white has, it is not worth any bytes.
const LEVEL: Ems = Ems(0.003);

/// For each point, the touched points before and after it on its contour. A touched point has itself.
#[derive(Clone)]
pub struct Runs(Vec<[PointId; 2]>);

/// For a contour that has no touched point. No glyph has so many points.
const NO_ENDS: [PointId; 2] = [PointId(u16::MAX); 2];

impl Runs {
    pub fn new(shape: &Shape, hints: &[Hint]) -> Self {
        let mut ends = vec![NO_ENDS; shape.points.len()];
        for hint in hints {
            if let Hint::Carry { contour, .. } = *hint {
                let carried = shape.contours().nth(contour.into()).unwrap_or_default();
                carried.for_each(|point| ends[point] = [PointId::new(point); 2]);
            }
        }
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

    /// The touched point that a point is, or rides along with because they were drawn level.
    pub fn leader(&self, shape: &Shape, axis: Axis, point: PointId) -> Option<PointId> {
        let ([before, after], is_level) =
            (self.ends(point)?, |end| axis.of(shape.at(end)) == axis.of(shape.at(point)));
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

/// Engines disagree on a run whose two ends were drawn level and have moved apart. With its highest
/// and lowest point tied to the nearer one, the question does not arise.
pub fn part_level_ends(hints: &mut Vec<Hint>, axis: Axis, shape: &Shape, runs: &Runs, em: UnitsPerEm) {
    let level = |point: PointId| axis.of(shape.at(point));
    let (apart, reach) =
        (|a, b| (level(a) - level(b)).abs(), if axis == Axis::Y { em.units(LEVEL) } else { 0.0 });
    let are_level = |a, b| apart(a, b) <= reach;
    let mut added = Vec::new();
    for first in (0..shape.points.len()).map(PointId::new) {
        let Some([start, end]) = runs.ends(first).filter(|[start, end]| start != end) else { continue };
        if !are_level(start, end) || shape.neighbours(first)[0] != start || move_alike(hints, [start, end]) {
            continue;
        }
        let (run, lower) =
            (|| runs.beyond(shape, start, true), |a: &PointId, b: &PointId| level(*a).total_cmp(&level(*b)));
        let mut tied: Vec<_> = [run().min_by(lower), run().max_by(lower)].into_iter().flatten().collect();
        tied.retain(|point| !are_level(*point, start));
        if tied.is_empty() {
            tied.extend(run());
        }
        tied.dedup();
        let nearer = |child| if apart(child, end) < apart(child, start) { end } else { start };
        added.extend(tied.into_iter().map(|child| Hint::Shift { parent: nearer(child), child }));
    }
    let end = closing_deltas(hints);
    hints.splice(end..end, added);
}

/// Whether two points follow the same point or zone.
fn move_alike(hints: &[Hint], points: [PointId; 2]) -> bool {
    let [a, b] = points.map(|mut point| {
        for hint in hints.iter().rev() {
            match *hint {
                _ if !hint.moved().is_some_and(|moved| moved.contains(&point)) => {}
                Hint::Shift { parent, .. } | Hint::Align { parent, .. } => point = parent,
                Hint::Zone { height, .. } => return Err(height),
                _ => break,
            }
        }
        Ok(point)
    });
    a == b
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::analysis::outline::sketches::{EM, polygon, shape};
    use crate::plan::Place;

    #[test]
    fn a_run_between_nearly_level_points_is_tied_to_one_of_them() {
        let tied = |rise: i32| {
            let shape = shape(&[polygon(&[(0, 0), (100, 200), (200, rise), (100, -200)])]);
            let mut hints =
                [0, 2].map(|point| Hint::Anchor { point: PointId(point), place: Place::Drawn }).to_vec();
            let runs = Runs::new(&shape, &hints);
            part_level_ends(&mut hints, Axis::Y, &shape, &runs, EM);
            hints.len() - 2
        };
        assert_eq!([0, 2, 20].map(tied), [2, 2, 0]);
    }

    #[test]
    fn a_point_on_one_of_two_nearly_level_edges_follows_its_own() {
        let shape = shape(&[polygon(&[(0, 0), (100, 0), (100, 2), (200, 2), (100, -200)])]);
        let anchor = |point| Hint::Anchor { point: PointId(point), place: Place::Drawn };
        let mut hints = [0, 3, 4].map(anchor).to_vec();
        let runs = Runs::new(&shape, &hints);
        part_level_ends(&mut hints, Axis::Y, &shape, &runs, EM);
        let shift = |(parent, child)| Hint::Shift { parent: PointId(parent), child: PointId(child) };
        assert_eq!(hints[3..], [(0, 1), (3, 2)].map(shift));
    }
}

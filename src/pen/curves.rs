//! Fits a polygon with few quadratic curves, with points on the curve at its corners and extremes.

use kurbo::{Line, ParamCurveNearest, Point, Rect, Vec2};

use crate::analysis::outline::bounds;
use crate::font::StoredPoint;
use crate::units::Axis;

/// How far a curve may stray, in font units: a twentieth of a pixel at 28 ppem.
const TOLERANCE: f64 = 3.5;
/// A piece that stays this near its chord becomes a line.
const STRAIGHT: f64 = TOLERANCE / 3.0;
/// The polygon is cut into pieces no longer than this.
const SPACING: f64 = 8.0;
/// An inward turn of this many radians is where two strokes meet. The pen itself leaves no corners.
const CORNER: f64 = 0.5;
/// A turn in x or y that comes back by less than this is no extreme.
const PROMINENCE: f64 = 2.0;
/// Knots nearer than this are one.
const CLOSEST_KNOTS: f64 = 5.0;
/// A piece that needs more control points is halved.
const MOST_CONTROLS: usize = 6;
const ROUNDS: usize = 24;
/// The most that a sample's parameter moves in a round, where one curve spans 1.
const LONGEST_STEP: f64 = 0.25;

/// A point that stays on the curve.
#[derive(Clone, Copy, Debug)]
struct Knot {
    index: usize,
    /// At a smooth extreme, the axis along which the curve runs.
    tangent: Option<Axis>,
}

/// The TrueType contour for a ring that has the ink on its left.
pub fn contour(ring: &[Point]) -> Vec<StoredPoint> {
    let mut places = Vec::new();
    // TrueType keeps the ink on the right.
    for (from, to) in ring.iter().rev().zip(ring.iter().rev().cycle().skip(1)) {
        let pieces = (from.distance(*to) / SPACING).ceil();
        places.extend((0..pieces as usize).map(|piece| from.lerp(*to, piece as f64 / pieces)));
    }
    let knots = knots(&places);
    let mut points = Vec::new();
    for (from, to) in knots.iter().zip(knots.iter().cycle().skip(1)) {
        let steps = (to.index + places.len() - from.index - 1) % places.len() + 1;
        let piece: Vec<_> = (0..=steps).map(|step| places[(from.index + step) % places.len()]).collect();
        fit(&piece, [from.tangent, to.tangent], &mut points);
    }
    points.iter_mut().for_each(|point| point.at = point.at.round());
    // A control point that lies on its knot does nothing.
    points.dedup_by(|next, kept| {
        let is_same = next.at == kept.at && (next.on_curve || kept.on_curve);
        kept.on_curve |= is_same;
        is_same
    });
    points
}

fn knots(places: &[Point]) -> Vec<Knot> {
    let count = places.len();
    let turn = |index: usize| {
        let here = places[index];
        let apart = |other: &Point| other.distance(here) >= 1.0;
        let before = (1..count).map(|step| places[(index + count - step) % count]).find(apart);
        let after = (1..count).map(|step| places[(index + step) % count]).find(apart);
        before.zip(after).map_or(0.0, |(before, after)| {
            (here - before).cross(after - here).atan2((here - before).dot(after - here))
        })
    };
    let mut corners: Vec<_> =
        (0..count).map(|index| (index, turn(index))).filter(|(_, turn)| *turn > CORNER).collect();
    corners.sort_by(|a, b| b.1.total_cmp(&a.1));
    let corners = corners.into_iter().map(|(index, _)| Knot { index, tangent: None });
    let extremes = [Axis::Y, Axis::X].into_iter().flat_map(|axis| {
        extremes(places, axis).into_iter().map(move |index| Knot { index, tangent: Some(axis.other()) })
    });
    let mut knots: Vec<Knot> = Vec::new();
    for knot in corners.chain(extremes) {
        let is_near = |known: &Knot| {
            let steps = known.index.abs_diff(knot.index);
            steps.min(count - steps) < count / 8 + 1
                && places[known.index].distance(places[knot.index]) < CLOSEST_KNOTS
        };
        if !knots.iter().any(is_near) {
            knots.push(knot);
        }
    }
    knots.sort_by_key(|knot| knot.index);
    knots
}

/// Where the ring turns back along an axis. A level run gives both its ends.
fn extremes(places: &[Point], axis: Axis) -> Vec<usize> {
    const LEVEL: f64 = 0.05;
    const LONG_RUN: f64 = 5.0 * SPACING;
    let count = places.len();
    let level = |index: usize| axis.of(places[index % count]);
    let Some(lowest) = (0..count).min_by(|a, b| level(*a).total_cmp(&level(*b))) else { return Vec::new() };
    let (mut found, mut best, mut sense) = (Vec::new(), lowest + count, -1.0);
    for index in lowest + count..=lowest + 2 * count {
        let gain = sense * (level(index) - level(best));
        if gain > 0.0 {
            best = index;
        } else if gain < -PROMINENCE {
            let is_level = |other: &usize| (level(*other) - level(best)).abs() <= LEVEL;
            let first = (best - count..best).rev().take_while(is_level).last().unwrap_or(best) % count;
            let last = (best..best + count).take_while(is_level).last().unwrap_or(best) % count;
            match places[first].distance(places[last]) > LONG_RUN {
                true => found.extend([first, last]),
                false => found.push(best % count),
            }
            (best, sense) = (index, -sense);
        }
    }
    found
}

/// Adds the piece's first point, and the fewest control points that follow it closely enough.
fn fit(piece: &[Point], tangents: [Option<Axis>; 2], points: &mut Vec<StoredPoint>) {
    let chord = Line::new(piece[0], piece[piece.len() - 1]);
    let is_straight = piece.iter().all(|at| chord.nearest(*at, 0.0).distance_sq <= STRAIGHT.powi(2));
    let fewest = if tangents[0].is_some() && tangents[0] == tangents[1] { 2 } else { 1 };
    let curved = || (fewest..=MOST_CONTROLS).find_map(|count| Spline::fitted(piece, tangents, count));
    match if is_straight { Some(Vec::new()) } else { curved() } {
        Some(controls) => {
            points.push(StoredPoint { at: piece[0], on_curve: true });
            points.extend(controls.into_iter().map(|at| StoredPoint { at, on_curve: false }));
        }
        None => {
            fit(&piece[..=piece.len() / 2], [tangents[0], None], points);
            fit(&piece[piece.len() / 2..], [None, tangents[1]], points);
        }
    }
}

/// A piece's two ends with control points between them, joined smoothly at their midpoints.
struct Spline(Vec<Vec2>);

impl Spline {
    /// Least squares, by moving each control point and then each sample's parameter in turn.
    fn fitted(piece: &[Point], tangents: [Option<Axis>; 2], count: usize) -> Option<Vec<Point>> {
        let mut along = vec![0.0];
        piece.windows(2).for_each(|pair| along.push(along[along.len() - 1] + pair[0].distance(pair[1])));
        let length = along[along.len() - 1];
        along.iter_mut().for_each(|parameter| *parameter *= count as f64 / length);
        let near = |parameter: f64| piece[along.partition_point(|t| *t < parameter).min(piece.len() - 1)];
        let guesses = (0..count).map(|control| near(control as f64 + 0.5));
        let (first, last) = (piece[0], piece[piece.len() - 1]);
        let mut spline =
            Spline([first].into_iter().chain(guesses).chain([last]).map(Point::to_vec2).collect());
        // Control points inside the piece's box cannot make an extreme that has no point.
        let area = bounds(piece.iter().copied());
        for _ in 0..ROUNDS {
            for control in 1..=count {
                let mut at = spline.best_place(control, piece, &along);
                for (end, tangent) in [(0, tangents[0]), (count + 1, tangents[1])] {
                    if let Some(axis) = tangent.filter(|_| end.abs_diff(control) == 1) {
                        at = spline.0[end] + axis.unit() * axis.of(at - spline.0[end]);
                    }
                }
                spline.0[control] = clamp(at, area);
            }
            for (parameter, at) in along.iter_mut().zip(piece) {
                let (place, slope) = spline.at(*parameter);
                let step = (at.to_vec2() - place).dot(slope) / slope.hypot2().max(1.0);
                *parameter = (*parameter + step.clamp(-LONGEST_STEP, LONGEST_STEP)).clamp(0.0, count as f64);
            }
        }
        let is_close =
            |(parameter, at): (&f64, &Point)| (spline.at(*parameter).0 - at.to_vec2()).hypot() <= TOLERANCE;
        along
            .iter()
            .zip(piece)
            .all(is_close)
            .then(|| spline.0[1..=count].iter().map(|at| at.to_point()).collect())
    }

    fn best_place(&self, control: usize, piece: &[Point], along: &[f64]) -> Vec2 {
        let (mut pull, mut stiffness) = (Vec2::ZERO, 1e-9);
        for (parameter, at) in along.iter().zip(piece) {
            let (first, weights, _) = self.basis(*parameter);
            if let Some(weight) = control.checked_sub(first).and_then(|index| weights.get(index)) {
                pull += (at.to_vec2() - self.at(*parameter).0) * *weight;
                stiffness += weight * weight;
            }
        }
        self.0[control] + pull / stiffness
    }

    /// The first of the three points that shape the curve at a parameter, with their weights in its
    /// place and in its slope.
    fn basis(&self, parameter: f64) -> (usize, [f64; 3], [f64; 3]) {
        let last = self.0.len() - 3;
        let first = (parameter as usize).min(last);
        let (t, s) = (parameter - first as f64, 1.0 + first as f64 - parameter);
        let [before, after] = [first == 0, first == last].map(|is_end| if is_end { 1.0 } else { 0.5 });
        let (start, end) = (before * s * s, after * t * t);
        let (leaving, arriving) = (-2.0 * before * s, 2.0 * after * t);
        (first, [start, 1.0 - start - end, end], [leaving, -leaving - arriving, arriving])
    }

    /// The place and the slope.
    fn at(&self, parameter: f64) -> (Vec2, Vec2) {
        let (first, weights, slopes) = self.basis(parameter);
        let mix = |[a, b, c]: [f64; 3]| self.0[first] * a + self.0[first + 1] * b + self.0[first + 2] * c;
        (mix(weights), mix(slopes))
    }
}

fn clamp(at: Vec2, area: Rect) -> Vec2 {
    Vec2::new(at.x.clamp(area.x0, area.x1), at.y.clamp(area.y0, area.y1))
}

#[cfg(test)]
mod tests {
    use kurbo::ParamCurve;

    use super::*;
    use crate::font::Shape;
    use crate::units::PointId;

    #[test]
    fn a_circle_takes_twelve_points_with_its_four_extremes() {
        let ring: Vec<_> = (0..360)
            .map(|degree| (Vec2::from_angle(f64::from(degree).to_radians()) * 400.0).to_point())
            .collect();
        let points = contour(&ring);
        let on_curve: Vec<_> =
            points.iter().filter(|point| point.on_curve).map(|point| point.at.into()).collect();
        assert_eq!(on_curve as Vec<(f64, f64)>, [(0.0, -400.0), (-400.0, 0.0), (0.0, 400.0), (400.0, 0.0)]);
        assert_eq!(points.len(), 12);
        let shape = Shape { points, contour_ends: vec![PointId(11)], ..Shape::default() };
        for segment in crate::analysis::outline::segments(&shape) {
            for t in [0.0, 0.25, 0.5, 0.75] {
                assert!((segment.curve.eval(t).to_vec2().hypot() - 400.0).abs() <= TOLERANCE);
            }
        }
    }
}

//! Cubic contours to quadratic ones, with a point at each extreme.

use kurbo::{BezPath, CubicBez, ParamCurve, ParamCurveExtrema, PathSeg, Point, Rect};

use crate::font::StoredPoint;

/// A curve that passes its ends by less than this does not pass them once points are rounded.
const HALF_A_UNIT: f64 = 0.5;
/// Real curves fit at once or after one halving; the limit ends the search at a cusp.
const MAX_HALVINGS: u32 = 3;

/// One closed contour in TrueType's direction and in whole units, from the same first point.
/// Before rounding, it stays within `tolerance` of the cubic one.
pub fn quadratic(contour: &BezPath, tolerance: f64) -> Vec<StoredPoint> {
    traced(contour, tolerance).into_iter().map(|(point, _)| point).collect()
}

/// As [`quadratic`], each point with the number of the segment that it comes from.
pub fn traced(contour: &BezPath, tolerance: f64) -> Vec<(StoredPoint, usize)> {
    let (mut points, mut own) = (Vec::new(), Vec::new());
    for (number, segment) in contour.segments().enumerate() {
        match segment {
            PathSeg::Line(line) => own.push(on_curve(line.p0)),
            curve => {
                for piece in between_extremes(curve.to_cubic()) {
                    fit(piece, tolerance, MAX_HALVINGS, &mut own);
                }
            }
        }
        points.extend(own.drain(..).map(|point| (StoredPoint { at: point.at.round(), ..point }, number)));
    }
    // Rounding can shrink a line to nothing.
    points.dedup_by(|(next, _), (kept, _)| next.on_curve && next == kept);
    if points.len() > 1 && points[0].0 == points[points.len() - 1].0 {
        points.pop();
    }
    if let Some((_, rest)) = points.split_first_mut() {
        rest.reverse();
    }
    points
}

fn on_curve(at: Point) -> StoredPoint {
    StoredPoint { at, on_curve: true }
}

fn off_curve(at: Point) -> StoredPoint {
    StoredPoint { at, on_curve: false }
}

fn stays_between(at: Point, start: Point, end: Point) -> bool {
    Rect::from_points(start, end).inflate(HALF_A_UNIT, HALF_A_UNIT).contains(at)
}

fn between_extremes(curve: CubicBez) -> Vec<CubicBez> {
    let (extremes, mut pieces, mut start) = (curve.extrema(), Vec::new(), 0.0);
    for (index, extreme) in extremes.iter().enumerate() {
        // It counts if the curve turns back there, on its way to any later extreme or its end.
        let turns_back =
            |later: &f64| !stays_between(curve.eval(*extreme), curve.eval(start), curve.eval(*later));
        if extremes[index + 1..].iter().chain([&1.0]).any(turns_back) {
            pieces.push(curve.subsegment(start..*extreme));
            start = *extreme;
        }
    }
    pieces.push(curve.subsegment(start..1.0));
    pieces
}

/// Adds a curve's points, all but its last. No control point lies beyond the ends, if that can be had.
fn fit(curve: CubicBez, tolerance: f64, halvings: u32, points: &mut Vec<StoredPoint>) {
    let is_inside = |at: &Point| stays_between(*at, curve.p0, curve.p3);
    match curve.approx_spline(tolerance) {
        Some(spline) if halvings == 0 || spline.points().iter().all(is_inside) => {
            let all = spline.points();
            points.push(on_curve(curve.p0));
            points.extend(all[1..all.len() - 1].iter().copied().map(off_curve));
        }
        _ if halvings > 0 => {
            let (first, second) = curve.subdivide();
            fit(first, tolerance, halvings - 1, points);
            fit(second, tolerance, halvings - 1, points);
        }
        _ => points
            .extend(curve.to_quads(tolerance).flat_map(|(.., quad)| [on_curve(quad.p0), off_curve(quad.p1)])),
    }
}

#[cfg(test)]
mod tests {
    use kurbo::{ParamCurveNearest, QuadBez, Shape};
    use proptest::prelude::*;
    use proptest::test_runner::RngSeed;

    use super::*;

    fn quads(points: &[StoredPoint]) -> Vec<QuadBez> {
        let around =
            |index: usize| [points.len() - 1, 0, 1].map(|step| points[(index + step) % points.len()]);
        let quad = |[before, own, after]: [StoredPoint; 3]| {
            let end = |other: StoredPoint| if other.on_curve { other.at } else { other.at.midpoint(own.at) };
            match own.on_curve {
                true => after.on_curve.then(|| QuadBez::new(own.at, own.at.midpoint(after.at), after.at)),
                false => Some(QuadBez::new(end(before), own.at, end(after))),
            }
        };
        (0..points.len()).map(around).filter_map(quad).collect()
    }

    #[test]
    fn a_square_keeps_its_first_point_and_turns_the_other_way() {
        let square = BezPath::from_svg("M0 0 L10 0 L10 10 L0 10 L0 0 Z").unwrap();
        let corners = [(0.0, 0.0), (0.0, 10.0), (10.0, 10.0), (10.0, 0.0)];
        assert_eq!(quadratic(&square, 0.5), corners.map(|at| on_curve(at.into())));
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: RngSeed::Fixed(7), ..ProptestConfig::default() })]

        #[test]
        fn any_curve_keeps_its_course_and_gets_its_extremes(at in prop::array::uniform8(-900i32..900)) {
            let [a, b, c, d] = [0, 2, 4, 6].map(|index| Point::new(at[index].into(), at[index + 1].into()));
            let curve = CubicBez::new(a, b, c, d);
            let mut contour = curve.to_path(0.0);
            contour.close_path();
            let points = quadratic(&contour, 0.5);

            let quads = quads(&points);
            for at in (0..=50).map(|step| curve.eval(f64::from(step) / 50.0)) {
                let nearest = quads.iter().map(|quad| quad.nearest(at, 1e-6).distance_sq.sqrt());
                prop_assert!(nearest.fold(f64::MAX, f64::min) <= 0.5 + 0.71);
            }
            let ends = points.iter().filter(|point| point.on_curve);
            let reached = ends.fold(Rect::from_points(a, a), |all, point| all.union_pt(point.at));
            prop_assert!(reached.inflate(1.0, 1.0).contains_rect(Shape::bounding_box(&curve)));
        }
    }
}

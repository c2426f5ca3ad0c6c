//! Finds where on a glyph's own path each edge of the analysis lies.

use std::ops::Range;

use kurbo::{Affine, CubicBez, ParamCurveNearest, Point};

use crate::analysis::discs::Edge;
use crate::font::Shape;
use crate::font::cff::{Number, Path, PathPoint};
use crate::units::{Axis, Ems, UnitsPerEm};

/// The analysis saw points rounded to whole font units, and so up to this far off.
const ROUNDING: f64 = 0.75;
/// Neighbouring points this near an edge's level are on it. That is deep enough for a cupped serif.
const BAND: Ems = Ems(0.012);
/// So are only those that a slope under this one (7°) leads to.
const LEVEL_SLOPE: f64 = 0.125;
/// In font units.
const ACCURACY: f64 = 0.01;

/// A glyph's path, beside the quadratic outline that was analysed.
pub struct Outline {
    pub points: Vec<PathPoint>,
    /// Each point in font units.
    places: Vec<Point>,
    contours: Vec<Range<usize>>,
    analysed: Shape,
    pub em: UnitsPerEm,
}

pub struct Contact {
    pub level: Number,
    /// The points that must move with the edge.
    pub points: Vec<usize>,
}

impl Outline {
    pub fn new(path: &Path, analysed: Shape, to_units: Affine, em: UnitsPerEm) -> Self {
        let points = path.points();
        let places = points.iter().map(|point| to_units * Point::new(point.at.x.get(), point.at.y.get()));
        let mut start = 0;
        let contours = points.chunk_by(|_, next| !next.starts_contour).map(|contour| {
            start += contour.len();
            start - contour.len()..start
        });
        Self { places: places.collect(), contours: contours.collect(), points, analysed, em }
    }

    /// The first and the last point of each contour that returns to its start by itself.
    pub fn returning_contours(&self) -> impl Iterator<Item = [usize; 2]> {
        let ends = self.contours.iter().map(|contour| [contour.start, contour.end - 1]);
        ends.filter(|[first, last]| self.places[*first] == self.places[*last])
    }

    pub fn contact(&self, edge: &Edge, axis: Axis) -> Option<Contact> {
        let at = self.analysed.at(edge.point);
        let is_there = |point: &usize| {
            self.points[*point].on_curve && self.places[*point].distance_squared(at) <= ROUNDING * ROUNDING
        };
        // Where contours touch, several points may be there, and the edge is the longest run.
        let runs = (0..self.points.len()).filter(is_there).map(|point| (point, self.level_run(point, axis)));
        match runs.max_by_key(|(_, run)| run.len()) {
            Some((point, points)) => Some(Contact { level: self.points[point].at[axis].clone(), points }),
            None => self.within_curve(at - axis.unit() * edge.overhang, axis),
        }
    }

    fn level_run(&self, first: usize, axis: Axis) -> Vec<usize> {
        let contour = &self.contours[self.contours.partition_point(|contour| contour.end <= first)];
        let mut run = vec![first];
        for stride in [1, contour.len() - 1] {
            let mut from = first;
            while run.len() < contour.len() {
                let next = contour.start + (from - contour.start + stride) % contour.len();
                let leg = self.places[next] - self.places[from];
                let is_level = axis.of(leg).abs() <= LEVEL_SLOPE * axis.other().of(leg).abs();
                if !is_level || axis.of(self.places[next] - self.places[first]).abs() > self.em.units(BAND) {
                    break;
                }
                run.push(next);
                from = next;
            }
        }
        run
    }

    /// For an extreme that has no point. Its level is a fixed blend of the curve's, in every master.
    fn within_curve(&self, at: Point, axis: Axis) -> Option<Contact> {
        let is_curve = |end: &usize| self.points[*end].on_curve && !self.points[end - 1].on_curve;
        let nearest = |end: usize| {
            let [a, b, c, d] = [3, 2, 1, 0].map(|back| self.places[end - back]);
            (end, CubicBez::new(a, b, c, d).nearest(at, ACCURACY))
        };
        let found = (3..self.points.len()).filter(is_curve).map(nearest);
        let (end, nearest) = found.min_by(|a, b| a.1.distance_sq.total_cmp(&b.1.distance_sq))?;
        let (t, s) = (nearest.t, 1.0 - nearest.t);
        let weights = [s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t];
        let terms: Vec<_> =
            weights.into_iter().zip(self.points[end - 3..].iter().map(|point| &point.at[axis])).collect();
        (nearest.distance_sq.sqrt() <= self.em.units(BAND))
            .then(|| Contact { level: Number::mix(&terms), points: vec![end - 2, end - 1] })
    }
}

//! A glyph's outline as it would be with its overlaps removed.

use kurbo::{ParamCurve, PathSeg, Point};

use crate::analysis::outline::{Ink, Sample, Sampling, Segment};
use crate::font::{Shape, StoredPoint};
use crate::limits::MAX_GLYPH_POINTS;
use crate::units::{PointId, UnitsPerEm};

/// Places this close, in font units, are one: uniting moves a point by far less.
const SAME_PLACE: f64 = 0.5;
/// Two lines that meet at an angle with a smaller sine, about 1°, are one line.
const STRAIGHT_ON: f64 = 0.02;

/// Where a point of a silhouette comes from.
#[derive(Clone, Debug)]
pub enum Origin {
    Stored(PointId),
    /// Two segments cross there. These are their stored points.
    Crossing(Vec<PointId>),
}

pub struct Silhouette {
    pub shape: Shape,
    /// One for each of its points.
    pub origins: Vec<Origin>,
    /// For each of its contours, a stored contour that it runs along.
    pub contours: Vec<usize>,
}

/// The part of a segment that bounds the ink, in the direction of the boundary.
struct Stretch<'a> {
    segment: &'a Segment,
    from: Point,
    to: Point,
}

impl Stretch<'_> {
    fn is_line(&self) -> bool {
        matches!(self.segment.curve, PathSeg::Line(_))
    }

    fn ends_at(&self, at: Point) -> bool {
        let curve = self.segment.curve;
        [curve.start(), curve.end()].iter().any(|end| end.distance(at) <= SAME_PLACE)
    }

    fn points(&self, shape: &Shape) -> [PointId; 3] {
        let [first, second] = self.segment.legs;
        [first, second, shape.neighbours(second)[1]]
    }

    fn control(&self) -> Option<Point> {
        let PathSeg::Quad(curve) = self.segment.curve else { return None };
        let [from, to] = [self.from, self.to].map(|end| self.segment.parameter_of(end));
        Some(curve.subsegment(from..to).p1)
    }

    fn runs_on_into(&self, next: &Stretch) -> bool {
        let (own, other) = (self.to - self.from, next.to - next.from);
        self.is_line()
            && next.is_line()
            && own.dot(other) > 0.0
            && own.cross(other).abs() <= STRAIGHT_ON * own.hypot() * other.hypot()
    }
}

impl Silhouette {
    /// None for a glyph without overlaps, which is its own silhouette.
    pub fn of(stored: &Shape, em: UnitsPerEm) -> Option<Self> {
        let ink = Ink::new(stored, em, Sampling::ByNeed).ok()?;
        let shape = Shape { origin: stored.origin, advance: stored.advance, ..Shape::default() };
        let mut silhouette = Self { shape, origins: Vec::new(), contours: Vec::new() };
        let (mut has_seams, mut exposed) = (false, 0);
        for ring in &ink.rings {
            let stretches = stretches(&ink, &ink.samples[ring.samples.clone()]);
            let first = silhouette.origins.len();
            for (own, next) in stretches.iter().zip(stretches.iter().cycle().skip(1)) {
                if let Some(control) = own.control() {
                    silhouette.add(control, false, Origin::Stored(own.segment.legs[1]));
                }
                has_seams |= silhouette.join(own, next, stored);
            }
            exposed += stretches.len();
            if silhouette.origins.len() > first {
                // The ink lies to the left of a ring, and to the right of a TrueType contour.
                silhouette.shape.points[first..].reverse();
                silhouette.origins[first..].reverse();
                let last = u16::try_from(silhouette.origins.len() - 1)
                    .ok()
                    .filter(|last| usize::from(*last) < MAX_GLYPH_POINTS)?;
                silhouette.shape.contour_ends.push(PointId(last));
                silhouette.contours.push(stretches[0].segment.contour);
            }
        }
        (has_seams || exposed < ink.segments.len()).then_some(silhouette)
    }

    pub fn point_ids(&self) -> impl Iterator<Item = PointId> + use<> {
        (0..self.origins.len()).map(PointId::new)
    }

    fn add(&mut self, at: Point, on_curve: bool, origin: Origin) {
        self.shape.points.push(StoredPoint { at, on_curve });
        self.origins.push(origin);
    }

    /// Adds the point between two stretches, if there is one. Tells whether an overlap made them meet.
    fn join(&mut self, own: &Stretch, next: &Stretch, stored: &Shape) -> bool {
        let (at, points) = (own.to, [own, next].map(|stretch| stretch.points(stored)).concat());
        let there = points.iter().copied().find(|point| {
            stored.points[point.index()].on_curve && stored.at(*point).distance(at) <= SAME_PLACE
        });
        let is_seam = own.segment.contour != next.segment.contour || !own.ends_at(at) || !next.ends_at(at);
        match there {
            _ if is_seam && own.runs_on_into(next) => {}
            Some(point) => self.add(stored.at(point), true, Origin::Stored(point)),
            None if is_seam => self.add(at, true, Origin::Crossing(points)),
            // It is implied between two control points, as it was.
            None => {}
        }
        is_seam
    }
}

fn stretches<'a>(ink: &'a Ink, ring: &[Sample]) -> Vec<Stretch<'a>> {
    let starts = ring.iter().filter(|sample| ink.sample(sample.previous).segment != sample.segment);
    let stretch = |(start, next): (&Sample, &Sample)| Stretch {
        segment: &ink.segments[start.segment.index()],
        from: start.at,
        to: next.at,
    };
    starts.clone().zip(starts.cycle().skip(1)).map(stretch).collect()
}

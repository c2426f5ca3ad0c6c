//! A place on the outline, given so that it can be found again when the points have moved.

use kurbo::{PathSeg, Point, Vec2};

use crate::analysis::outline::Segment;
use crate::font::Shape;
use crate::units::PointId;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Spot {
    /// The point that starts its line, or that controls its curve.
    point: PointId,
    /// How far along the segment, in 255ths.
    along: u8,
    is_curved: bool,
}

impl Spot {
    #[inline]
    pub fn new(segment: &Segment, at: Point) -> Self {
        let along = (segment.parameter_of(at) * f64::from(u8::MAX) + 0.5) as u8;
        Self { point: segment.legs[1], along, is_curved: !matches!(segment.curve, PathSeg::Line(_)) }
    }

    pub fn point(self) -> PointId {
        self.point
    }

    /// The stored points that it is a mean of.
    pub fn weights(self, shape: &Shape) -> [(PointId, f32); 3] {
        self.weights_among(shape, shape.neighbours(self.point))
    }

    /// The same, given the neighbours of its point.
    #[inline]
    pub fn weights_among(self, shape: &Shape, [before, after]: [PointId; 2]) -> [(PointId, f32); 3] {
        let t = f32::from(self.along) / f32::from(u8::MAX);
        if !self.is_curved {
            return [(before, 0.0), (self.point, 1.0 - t), (after, t)];
        }
        // Between two control points, the curve ends halfway.
        let share = |end: PointId| if shape.points[end.index()].on_curve { 1.0 } else { 0.5 };
        let (first, last) = ((1.0 - t) * (1.0 - t) * share(before), t * t * share(after));
        [(before, first), (self.point, 1.0 - first - last), (after, last)]
    }

    pub fn at(self, shape: &Shape) -> Point {
        let share = |(point, weight)| shape.at(point).to_vec2() * f64::from(weight);
        self.weights(shape).into_iter().map(share).sum::<Vec2>().to_point()
    }
}

//! What a statement leaves to the outline: where the ink is, and which corners form a side.

use kurbo::{Point, Vec2};

use crate::font::Shape;
use crate::plan::{Corner, Diagonal, Freedom};
use crate::units::{Axis, CvtId, Ems, PointId, UnitsPerEm};

/// Visual TrueType keeps no shorter distance open: on one contour, and between two.
const THINNEST_INK: [Ems; 2] = [Ems(0.01), Ems(0.02)];
/// The left and the right phantom point.
const PHANTOMS: usize = 2;

pub struct Geometry<'a> {
    pub shape: &'a Shape,
    em: UnitsPerEm,
    /// One if the ink lies to the right of the contours, as it should; else minus one.
    winding: f64,
}

impl<'a> Geometry<'a> {
    pub fn new(shape: &'a Shape, em: UnitsPerEm) -> Self {
        let swept =
            |point: PointId| shape.at(shape.neighbours(point)[1]).to_vec2().cross(shape.at(point).to_vec2());
        Self {
            shape,
            em,
            winding: (0..shape.points.len()).map(PointId::new).map(swept).sum::<f64>().signum(),
        }
    }

    pub fn point_count(&self) -> usize {
        self.shape.points.len() + PHANTOMS
    }

    pub fn at(&self, point: PointId) -> Point {
        match point.index().checked_sub(self.shape.points.len()) {
            None => self.shape.at(point),
            Some(side) => {
                Point::new(f64::from(self.shape.origin.0 + side as i32 * self.shape.advance.0), 0.0)
            }
        }
    }

    pub fn offset(&self, axis: Axis, from: PointId, to: PointId) -> f64 {
        axis.of(self.at(to) - self.at(from))
    }

    /// Whether the ink at each of two points lies towards the other.
    pub fn is_across_ink(&self, axis: Axis, a: PointId, b: PointId) -> bool {
        if a.max(b).index() >= self.shape.points.len() {
            return false;
        }
        let offset = self.offset(axis, a, b);
        let thinnest = THINNEST_INK[usize::from(self.shape.contour_of(a) != self.shape.contour_of(b))];
        let faces = |point, way: f64| {
            let [before, after] = self.shape.neighbours(point).map(|next| self.shape.at(next));
            let runs = [self.at(point) - before, after - self.at(point)];
            runs.iter().any(|run| axis.of(Vec2::new(run.y, -run.x)) * self.winding * way > 0.0)
        };
        offset.abs() >= self.em.units(thinnest) && faces(a, offset) && faces(b, -offset)
    }

    /// The stroke with these corners. Its sides join a corner of each pair, and the first corner leads.
    pub fn diagonal(&self, pairs: [[Corner; 2]; 2], width: Option<CvtId>, axis: Option<Axis>) -> Diagonal {
        let [[a, b], [c, d]] = pairs;
        let run = |from: Corner, to: Corner| self.at(to.point) - self.at(from.point);
        let skew = |one: Vec2, other: Vec2| one.normalize().cross(other.normalize()).abs();
        let is_crossed = skew(run(a, d), run(b, c)) < skew(run(a, c), run(b, d));
        let (leading, mut trailing) = if is_crossed { ([a, d], [b, c]) } else { ([a, c], [b, d]) };
        let direction = run(leading[0], leading[1]);
        if direction.dot(run(trailing[0], trailing[1])) < 0.0 {
            trailing.reverse();
        }
        let across = if direction.y.abs() >= direction.x.abs() { Axis::X } else { Axis::Y };
        Diagonal { leading, trailing, width, axis: axis.unwrap_or(across) }
    }
}

pub fn corner(point: PointId, stays: bool) -> Corner {
    Corner { point, freedom: if stays { Freedom::Fixed } else { Freedom::Across } }
}

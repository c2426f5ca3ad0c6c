//! Makes a glyph's hints safe to interpolate twice, as diagonals and waists need.

use crate::font::Shape;
use crate::plan::{GlyphPlan, Hint};
use crate::units::{Axis, PointId};

/// Engines shift a contour that has just one touched point each time they interpolate it. With a
/// second one that moves alike, they put it in the same place every time.
pub fn steady(plan: &mut GlyphPlan, shape: &Shape) {
    if plan.diagonals.is_empty() && plan.waists.is_empty() {
        return;
    }
    for axis in Axis::BOTH {
        let mut touched = plan.touched(axis);
        touched.retain(|point| point.index() < shape.points.len());
        for on_contour in touched.chunk_by(|a, b| shape.contour_of(*a).contains(&b.index())) {
            let &[parent] = on_contour else { continue };
            let distance = |point: &PointId| axis.of(shape.at(*point) - shape.at(parent)).abs();
            let others = shape.contour_of(parent).map(PointId::new).filter(|point| *point != parent);
            let farthest = others.max_by(|a, b| distance(a).total_cmp(&distance(b)));
            plan.hints[axis].extend(farthest.map(|child| Hint::Shift { parent, child }));
        }
    }
}

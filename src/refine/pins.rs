//! In a composite that is hinted as one outline, some engines interpolate by the design and others by
//! the fitted components. They agree between the points that the components' own hints placed.

use std::collections::BTreeSet;

use crate::font::Shape;
use crate::plan::{GlyphPlan, Hint, pin};
use crate::units::{Axis, PointId};

/// Places those points in the composite too. `leaves` are the plans of its simple glyphs, each with its number of points.
pub fn add(plan: &mut GlyphPlan, shape: &Shape, leaves: &[(&GlyphPlan, usize)]) {
    let is_turned = shape.parts.iter().any(|part| part.component.transform.as_coeffs()[1] != 0.0);
    for axis in Axis::BOTH {
        let (mut points, mut first) = (BTreeSet::new(), 0);
        for &(leaf, count) in leaves {
            let own = leaf.touched(if is_turned { axis.other() } else { axis });
            let own = own.into_iter().map(PointId::index).filter(|point| *point < count);
            points.extend(
                own.map(|point| first + point).filter(|point| *point < shape.points.len()).map(PointId::new),
            );
            first += count;
        }
        let hints = &mut plan.hints[axis];
        if hints.last().is_some_and(|last| !matches!(last, Hint::Delta { .. })) {
            pin(&points, axis, shape, hints);
        }
    }
}

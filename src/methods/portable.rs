//! Makes a glyph's hints safe from the quirks of interpolation, whichever method made them.

use crate::font::Shape;
use crate::plan::{GlyphPlan, Hint, Place, Runs, SHORTEST_COMPOSITE_FRAME, part_level_ends};
use crate::units::{Axis, PointId, UnitsPerEm};

pub fn make_portable(plan: &mut GlyphPlan, shape: &Shape, em: UnitsPerEm) {
    if !shape.parts.is_empty() {
        Axis::BOTH.into_iter().for_each(|axis| avoid_short_frames(&mut plan.hints[axis], axis, shape, em));
        // These measure across a slant in font units, and engines disagree on a composite's.
        plan.hints.x.retain(|hint| !matches!(hint, Hint::Slant { .. }));
        plan.diagonals.clear();
        plan.waists.clear();
    }
    for axis in Axis::BOTH {
        let runs = Runs::new(shape, &plan.hints[axis]);
        part_level_ends(&mut plan.hints[axis], axis, shape, &runs, em);
    }
}

/// A composite's program measures its components as they were fitted, and strict engines refuse to
/// interpolate between two points that have come to coincide.
fn avoid_short_frames(hints: &mut [Hint], axis: Axis, shape: &Shape, em: UnitsPerEm) {
    let level = |point: PointId| shape.points.get(point.index()).map(|point| axis.of(point.at));
    let distance = |a, b| level(a).zip(level(b)).map_or(f64::INFINITY, |(a, b)| (a - b).abs());
    let is_short = |a, b| distance(a, b) < em.units(SHORTEST_COMPOSITE_FRAME);
    for hint in hints {
        match hint {
            Hint::Anchor { place, .. } | Hint::Disc { place, .. } => {
                if matches!(*place, Place::Between(a, b) if is_short(a, b)) {
                    *place = Place::Drawn;
                }
            }
            &mut Hint::Interpolate { between: [a, b], child } if is_short(a, b) => {
                let parent = if distance(a, child) <= distance(b, child) { a } else { b };
                *hint = Hint::Shift { parent, child };
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::font::Font;

    #[test]
    fn a_composite_is_not_interpolated_between_points_that_could_meet() {
        let font = Font::new(include_bytes!("../../samples/SkelSans-Regular.ttf")).unwrap();
        let shape = font.shape(font.glyph_for('é').unwrap()).unwrap();
        let mut points: Vec<_> = (0..shape.points.len()).map(PointId::new).collect();
        points.sort_by(|a, b| shape.at(*a).y.total_cmp(&shape.at(*b).y));
        let [bottom, child, near, .., top] = points[..] else { panic!("too few points") };
        let long = Hint::Interpolate { between: [bottom, top], child };
        let mut plan = GlyphPlan::default();
        plan.hints.y = vec![long.clone(), Hint::Anchor { point: child, place: Place::Between(bottom, near) }];
        make_portable(&mut plan, &shape, font.units_per_em());
        assert_eq!(plan.hints.y, [long, Hint::Anchor { point: child, place: Place::Drawn }]);
    }
}

//! Decides which side of each diagonal leads, and which way its corners may move.

use super::Context;
use super::layout::Layout;
use crate::analysis::discs;
use crate::analysis::letter::{Edges, Letter};
use crate::analysis::survey::{Measure, SAME_SLANT};
use crate::plan::{Corner, Diagonal, Freedom, GlyphPlan, Hint, Place, Waist};
use crate::units::{Axis, Ems, PerAxis, PointId};

/// A segment within 3° of an axis runs along it.
const ALONG_AXIS: f64 = 0.05;
/// Sliding along a segment at under 15° to the stroke would carry a corner too far.
const LEAST_SINE: f64 = 0.26;
/// A corner could slide past the end of a shorter segment, such as an ink trap's floor.
const SHORTEST_RAIL: Ems = Ems(0.04);
/// An italic's stem that is this near the one before it is measured from that.
const WIDEST_COUNTER: Ems = Ems(0.4);

/// Sets the left sides of an italic's stems in step with each other. The pieces of one stem then stay
/// in line, and the counters of `n`, `m` and `u` round alike.
pub fn slants(context: Context, glyph: Letter, edges: &Edges, layout: &Layout) -> Vec<Hint> {
    let is_stem = |slope: f64| context.survey.slant.is_some_and(|slant| (slope - slant).abs() <= SAME_SLANT);
    let left_side = |stem: &discs::Diagonal| {
        let feet =
            stem.sides.map(|side| (glyph.shape.at(side[0]).x - stem.slope * glyph.shape.at(side[0]).y, side));
        feet[usize::from(feet[1].0 < feet[0].0)]
    };
    let mut stems: Vec<_> =
        glyph.structure.diagonals.iter().filter(|stroke| is_stem(stroke.slope)).map(left_side).collect();
    stems.sort_by(|a, b| a.0.total_cmp(&b.0));
    stems.dedup_by_key(|(_, side)| *side);
    let mut hints = Vec::new();
    for (place, &(foot, side @ [child, _])) in stems.iter().enumerate() {
        let before =
            stems[..place].last().filter(|(other, _)| foot - other <= context.em.units(WIDEST_COUNTER));
        if !edges.ids().any(|edge| layout.is_placed(edge) && edges[edge].point == child) {
            hints.extend(match (before, layout.place_of(edges, glyph.shape.at(child).x as i32)) {
                (Some(&(_, [parent, _])), _) => Some(Hint::Shift { parent, child }),
                (None, Place::Between(a, b)) => {
                    Some(Hint::Interpolate { between: [edges[a].point, edges[b].point], child })
                }
                (None, Place::Drawn) => None,
            });
        }
        hints.push(Hint::Slant { side });
    }
    hints
}

pub fn plan(context: Context, glyph: Letter, plan: &GlyphPlan) -> Vec<Diagonal> {
    if glyph.structure.diagonals.is_empty() {
        return Vec::new();
    }
    let touched = PerAxis::from_fn(|axis| plan.touched(axis));
    let off_centre = |side: &[Corner; 2], axis: Axis| {
        let middle = glyph.shape.at(side[0].point).midpoint(glyph.shape.at(side[1].point));
        axis.of(middle - glyph.structure.bounds.center()).abs()
    };
    let mut fitted: Vec<PointId> = Vec::new();
    let mut diagonals = Vec::new();
    for stem in &glyph.structure.diagonals {
        let freedom = |point, other_end| freedom(context, glyph, &touched, stem.axis, [point, other_end]);
        let mut sides = stem.sides.map(|[a, b]| {
            let is_fitted = fitted.contains(&a);
            [(a, b), (b, a)].map(|(point, end)| Corner {
                point,
                freedom: if is_fitted { Freedom::Fixed } else { freedom(point, end) },
            })
        });
        // The firmer side leads, or else the outer one, so that mirrored strokes are treated alike.
        let firmness = |side: &[Corner; 2]| {
            (
                fitted.contains(&side[0].point),
                side.iter().filter(|corner| corner.freedom == Freedom::Fixed).count(),
            )
        };
        sides.sort_by(|a, b| {
            firmness(b).cmp(&firmness(a)).then(off_centre(b, stem.axis).total_cmp(&off_centre(a, stem.axis)))
        });
        let [leading, mut trailing] = sides;
        if fitted.contains(&trailing[0].point) {
            continue;
        }
        for corner in trailing.iter_mut().filter(|corner| corner.freedom == Freedom::Fixed) {
            corner.freedom = Freedom::Across;
        }
        fitted.extend([leading[0].point, trailing[0].point]);
        let width = context.survey.diagonal_width(glyph.group, stem.axis, 2.0 * stem.circle.radius);
        diagonals.push(Diagonal { leading, trailing, width, axis: stem.axis });
    }
    diagonals
}

fn freedom(
    context: Context,
    glyph: Letter,
    touched: &PerAxis<Vec<PointId>>,
    axis: Axis,
    [point, other_end]: [PointId; 2],
) -> Freedom {
    let shape = glyph.shape;
    let [before, after] = shape.neighbours(point);
    let next = if before == other_end { after } else { before };
    let (side, rail) = (shape.at(other_end) - shape.at(point), shape.at(next) - shape.at(point));
    let runs_along = |axis: Axis| axis.other().of(rail).abs() <= ALONG_AXIS * axis.of(rail).abs();
    let is_touched = |axis: Axis| touched[axis].binary_search(&point).is_ok();
    let can_slide = shape.points[next.index()].on_curve
        && rail.hypot() >= context.em.units(SHORTEST_RAIL)
        && side.cross(rail).abs() >= LEAST_SINE * side.hypot() * rail.hypot();

    let holds_an_edge = rail.hypot2() > 0.0 && runs_along(axis.other());
    if can_slide && !runs_along(axis) && !is_touched(axis.other()) && (holds_an_edge || !is_touched(axis)) {
        Freedom::Toward(next)
    } else if holds_an_edge || is_touched(axis) {
        Freedom::Fixed
    } else {
        Freedom::Across
    }
}

/// The waists whose points no other hint has placed.
pub fn waists(context: Context, glyph: Letter, plan: &GlyphPlan) -> Vec<Waist> {
    let corners =
        plan.diagonals.iter().flat_map(|diagonal| diagonal.leading.iter().chain(&diagonal.trailing));
    let moved = plan.hints.x.iter().chain(&plan.hints.y).filter_map(Hint::moved).flatten();
    let mut is_placed = vec![false; glyph.shape.points.len()];
    for point in moved.chain(corners.map(|corner| corner.point)) {
        // The phantom points lie beyond the outline's.
        is_placed.get_mut(point.index()).into_iter().for_each(|is_placed| *is_placed = true);
    }
    let waists = glyph.structure.waists.iter();
    let free = waists.filter(|waist| waist.sides.iter().all(|point| !is_placed[point.index()]));
    let profile = &glyph.structure.profiles.x;
    let stem = profile.strokes.iter().find(|stroke| !stroke.is_dot);
    let stems = stem
        .and_then(|stem| context.survey.length(glyph.group, Measure::Stroke(Axis::X), profile.width(stem)));
    free.map(|waist| Waist { sides: waist.sides, stems }).collect()
}

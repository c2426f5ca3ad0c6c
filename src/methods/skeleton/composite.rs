//! Hints for composites, whose components are already fitted and only need putting in place.

use read_fonts::tables::glyf::CompositeGlyphFlags;

use super::Context;
use super::frame::OUTERMOST;
use crate::analysis::discs::Side;
use crate::analysis::letter::{Piece, Seat, stack};
use crate::analysis::survey::{Class, Group};
use crate::font::{Attachment, Part, Shape};
use crate::plan::{GlyphPlan, Hint, Place, Rules};
use crate::units::{Axis, Ems, GlyphId, PointId, Ppem, Units, UnitsPerEm};

/// An accent drawn this near the middle of its base is meant to be centred.
const CENTRED: Ems = Ems(0.012);
/// Beyond the solved sizes, rounding cannot take an accent to where Windows clips from further away.
const NEAR_LIMIT: Ems = Ems(0.03);
const EVERY_SIZE: Ppem = Ppem(255);
/// In 64ths of a pixel: how far an engine's fixed-point scale can take an offset from its exact length.
const SCALING_ERROR: f64 = 0.02;
/// A component this much lower than the tallest is an accent.
const ACCENT_SHARE: f64 = 0.45;

/// Whether a component is scaled, rotated or turned upside down. Its own hints then miss the grid
/// or the zones, so the composite is hinted again as one outline. An accent is not worth that: its
/// letter would no longer be the very same as the plain one.
pub fn is_reshaped(shape: &Shape) -> bool {
    let is_transformed = |part: &Part| {
        let [xx, yx, xy, yy, ..] = part.component.transform.as_coeffs();
        [xx.abs(), yx, xy, yy] != [1.0, 0.0, 0.0, 1.0]
    };
    if !shape.parts.iter().any(is_transformed) {
        return false;
    }
    let pieces = || shape.parts.iter().filter_map(|part| Piece::new(shape, part));
    let tallest = pieces().map(|piece| piece.bounds.height()).fold(0.0, f64::max);
    pieces().any(|piece| piece.bounds.height() >= ACCENT_SHARE * tallest && is_transformed(piece.part))
}

/// `grid_point` gives a point that a glyph's own hints put on the grid.
pub fn plan_composite(
    context: Context,
    shape: &Shape,
    group: Group,
    grid_point: impl Fn(GlyphId, Axis) -> Option<PointId>,
) -> GlyphPlan {
    let (pieces, mut plan) = (stack(shape, context.em), GlyphPlan::default());
    let is_full = context.settings.rules == Rules::Full;
    for &(piece, seat) in &pieces {
        let (base, seat) = (pieces[0].0, seat.filter(|_| is_full));
        let rounded = |axis: Axis, point: Option<PointId>| rounding(piece, axis, point, context, &grid_point);
        let leader = seat.filter(|_| context.links_accents).map(|seat| seat.child);
        let link = seat.zip(leader).map(|(Seat { parent, child, above }, point)| {
            let end = piece.end(Axis::Y, above);
            (point, Hint::Clear { parent, child, above, end, drawn: context.em.per_mille(shape.at(end).y) })
        });
        let on_line = on_zone(piece, context, group, pieces.len() == 1).filter(|_| is_full && seat.is_none());
        let in_y = on_line.or_else(|| rounded(Axis::Y, leader));
        let leader = leader.or(in_y.as_ref().map(|(point, _)| *point));
        let bound = seat.and_then(|seat| bound(piece, leader.unwrap_or(seat.child), seat.above, context));
        plan.hints.y.extend(carried_by(piece, [in_y, bound, link]));
        if !context.y_only {
            let (off_centre, mark) = (piece.bounds.center().x - base.bounds.center().x, piece.ends(Axis::X));
            let is_centred = seat.is_some() && off_centre.abs() <= context.em.units(CENTRED);
            let in_x = rounded(Axis::X, is_centred.then_some(mark[0]));
            let left = in_x.as_ref().map_or(mark[0], |(point, _)| *point);
            let link =
                is_centred.then(|| (left, Hint::Centre { base: base.ends(Axis::X), mark: [left, mark[1]] }));
            plan.hints.x.extend(carried_by(piece, [in_x, link]));
        }
    }
    plan
}

/// The hint that rounds its offset, by moving `point` or one that is level with it, or else any. The engine is left
/// to round an offset only if none of it is in x, which Windows would round in smooth text too.
fn rounding(
    piece: Piece,
    axis: Axis,
    point: Option<PointId>,
    context: Context,
    grid_point: impl Fn(GlyphId, Axis) -> Option<PointId>,
) -> Option<(PointId, Hint)> {
    let component = piece.part.component;
    let Attachment::Offset { x, y } = component.attachment else { return None };
    let own = grid_point(component.glyph, axis).filter(|_| x.0 != 0)?;
    let own = PointId::new(piece.part.points.start + own.index());
    let (point, anchor) =
        (point.unwrap_or(own), |point| Some((point, Hint::Anchor { point, place: Place::Drawn })));
    if context.settings.is_variable()
        || component.flags.contains(CompositeGlyphFlags::SCALED_COMPONENT_OFFSET)
    {
        return anchor(point);
    }
    // Rounding a point that was on the grid does the same in fewer bytes.
    let level = |point: PointId| piece.shape.points.get(point.index()).map(|point| point.at.x);
    if axis == Axis::X && level(point) == level(own) && is_scaled_alike(x, context.em) {
        return anchor(own);
    }
    let units = if axis == Axis::X { x } else { y }.0 as i16;
    (units != 0).then_some((point, Hint::Offset { point, units }))
}

/// Engines scale a negative offset differently at a tie. That shows only where the tie decides which way it rounds.
fn is_scaled_alike(offset: Units, em: UnitsPerEm) -> bool {
    let is_near_tie = |ppem: u16| {
        let pixels = f64::from(offset.0) * f64::from(ppem) / f64::from(em.0);
        (64.0 * pixels.rem_euclid(1.0) - 31.5).abs() < SCALING_ERROR
    };
    offset.0 > 0 || !(1..=EVERY_SIZE.0).any(is_near_tie)
}

/// The hint that sets a piece on the zone that it was raised or lowered to stand on: punctuation on the
/// baseline, and a figure on its own. Rounding its offset would add a second error to that of its own foot.
fn on_zone(piece: Piece, context: Context, group: Group, is_alone: bool) -> Option<(PointId, Hint)> {
    let is_shifted = !piece.part.is_unshifted();
    let stands = match group.class {
        Class::Other => is_shifted && piece.bounds.y0.abs() <= context.em.units(OUTERMOST),
        Class::Superior | Class::Inferior => is_alone,
        class => is_alone && is_shifted && (Class::Figure..Class::Superior).contains(&class),
    };
    if !stands {
        return None;
    }
    let (point, zone) =
        (piece.end(Axis::Y, false), context.survey.zone(group, Side::Low, piece.bounds.y0, true)?);
    Some((point, Hint::Zone { point, height: zone.control }))
}

/// The hint that keeps a raised or lowered accent inside the height at which Windows clips, if it is drawn just
/// inside. Its own rounding and that of its offset could add up to a row.
fn bound(piece: Piece, point: PointId, above: bool, context: Context) -> Option<(PointId, Hint)> {
    let (limit, end) = (context.survey.cell?.limits[usize::from(above)].0, piece.end(Axis::Y, above));
    let room = (f64::from(limit) - piece.shape.at(end).y) * if above { 1.0 } else { -1.0 };
    let is_near = !piece.part.is_unshifted() && (0.0..=context.em.units(NEAR_LIMIT)).contains(&room);
    is_near.then_some((point, Hint::Within { point, end, limit: limit.try_into().ok()?, until: EVERY_SIZE }))
}

/// These hints, which all move one point, and then those by which the piece follows it.
fn carried_by(piece: Piece, hints: impl IntoIterator<Item = Option<(PointId, Hint)>>) -> Vec<Hint> {
    let (points, mut hints): (Vec<_>, Vec<_>) = hints.into_iter().flatten().unzip();
    if let Some(&parent) = points.first() {
        hints.extend(
            piece.part.contours.clone().map(|contour| Hint::Carry { parent, contour: contour as u16 }),
        );
    }
    hints
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_negative_offset_that_ties_beside_half_a_pixel_is_scaled_differently() {
        // At 16 ppem, 65 units are 32.5 64ths.
        let offsets = [65, -65, -64].map(|units| is_scaled_alike(Units(units), UnitsPerEm(2048)));
        assert_eq!(offsets, [true, false, true]);
    }
}

//! Makes one sound list of hints from what the two searches found.

use super::local::Advice;
use super::patterns::{is_rounding, placing};
use super::sketch::{Knot, Sketch};
use crate::analysis::discs::{Profile, Side};
use crate::methods::transfer::Draft;
use crate::plan::{Hint, Place};
use crate::units::{Axis, PointId, UnitsPerEm};

/// Puts the glyph's own fit into its advance first. A template's side bearings say nothing of the writing's.
pub fn keep_spacing(draft: &mut Draft, own: &[Hint]) {
    let Some(span) = own.iter().find(|hint| matches!(hint, Hint::Span { .. })) else { return };
    let hints = &mut draft.plan.hints.x;
    hints.retain(|hint| !matches!(hint, Hint::Span { .. }));
    hints.insert(0, span.clone());
}

/// Keeps the translated hints that the glyph's own strokes bear out.
pub fn discard_weak(draft: &mut Draft, glyph: &Sketch, axis: Axis) {
    for hint in std::mem::take(&mut draft.plan.hints[axis]) {
        match fault(&hint, draft, glyph, axis) {
            Some(reason) => draft.drop(axis, hint, reason.to_owned()),
            None => draft.plan.hints[axis].push(hint),
        }
    }
}

fn fault(hint: &Hint, draft: &Draft, glyph: &Sketch, axis: Axis) -> Option<&'static str> {
    let is_placed = |point: PointId| {
        point.index() >= draft.shape.points.len() || placing(&draft.plan.hints[axis], point).is_some()
    };
    let is_stroke = |a, b| glyph.opposite(axis, a) == Some(b) || glyph.opposite(axis, b) == Some(a);
    let is_outermost = |point| glyph.knot(axis, point).is_some_and(|knot| knot.is_outermost);
    let opposite = |point| glyph.opposite(axis, point);
    Some(match *hint {
        _ if hint.moved()?.into_iter().any(is_placed) => "an earlier hint has placed the point",
        Hint::Link { parent: a, child: b, .. } | Hint::Disc { low: a, high: b, .. } if !is_stroke(a, b) => {
            "its points are not the sides of one stroke here"
        }
        Hint::Disc { low, high, .. } if axis == Axis::Y && (is_outermost(low) || is_outermost(high)) => {
            "the stroke sets the glyph's height here"
        }
        Hint::Span { left, right, .. } if is_stroke(left, right) => "the glyph is a single stroke here",
        Hint::Link { parent, .. }
        | Hint::Distance { parent, .. }
        | Hint::Shift { parent, .. }
        | Hint::Align { parent, .. }
            if !is_placed(parent) =>
        {
            "its parent has no hint here"
        }
        Hint::Interpolate { between, .. } if !between.into_iter().all(is_placed) => {
            "its parent has no hint here"
        }
        Hint::Link { .. } | Hint::Disc { .. } => return None,
        _ if hint.moved()?.into_iter().filter_map(opposite).any(is_placed) => {
            "its stroke hangs on the other side here"
        }
        Hint::Zone { point, .. } if opposite(point).is_some_and(is_outermost) => {
            "its stroke hangs on the other side here"
        }
        Hint::Anchor { point, .. } | Hint::Distance { child: point, .. }
            if opposite(point).is_some() && !is_outermost(point) =>
        {
            "the point is a stroke's side here"
        }
        _ => return None,
    })
}

/// Adds a hint for a knot that has none.
pub fn follow(hints: &mut Vec<Hint>, glyph: &Sketch, axis: Axis, knot: &Knot, advice: Advice) {
    if placing(hints, knot.point).is_some() {
        return;
    }
    let anchor = |point| Hint::Anchor { point, place: Place::Drawn };
    let (Some(other), Advice::Width(width)) = (knot.opposite.map(|other| glyph.knots[axis][other]), advice)
    else {
        return hints.push(anchor(knot.point));
    };
    let (low, high) = if knot.side == Side::Low { (*knot, other) } else { (other, *knot) };
    let link = |parent: Knot, child: Knot| Hint::Link { parent: parent.point, child: child.point, width };
    match (placing(hints, other.point), axis) {
        (Some(_), _) => hints.push(link(other, *knot)),
        // The glyph's top and bottom are anchored, so that they can join the font's lines.
        (None, Axis::Y) if low.is_outermost => hints.extend([anchor(low.point), link(low, high)]),
        (None, Axis::Y) if high.is_outermost => hints.extend([anchor(high.point), link(high, low)]),
        (None, _) => hints.push(Hint::Disc { low: low.point, high: high.point, width, place: Place::Drawn }),
    }
}

/// Puts the glyph's frame first, and places everything else in proportion within it.
pub fn frame(draft: &mut Draft, glyph: &Sketch, axis: Axis) {
    let is_frame = |hint: &Hint| match *hint {
        Hint::Anchor { point, .. } => glyph.knot(axis, point).is_some_and(|knot| knot.is_outermost),
        _ => matches!(hint, Hint::Zone { .. } | Hint::Span { .. }),
    };
    let mut hints = std::mem::take(&mut draft.plan.hints[axis]);
    hints.sort_by_key(|hint| !is_frame(hint));
    let count = hints.partition_point(is_frame);
    let mut frame: Vec<_> = hints[..count].iter().filter_map(Hint::moved).flatten().collect();
    let level = |point: PointId| draft.level(axis, point);
    frame.sort_by(|a, b| level(*a).total_cmp(&level(*b)));
    for (index, hint) in hints.iter_mut().enumerate() {
        let Some([low, high]) = hint.moved() else { continue };
        if let Hint::Anchor { place, .. } | Hint::Disc { place, .. } = hint {
            let above = frame.partition_point(|point| level(*point) <= level(low).midpoint(level(high)));
            let ends = above.checked_sub(1).zip(frame.get(above)).filter(|_| index >= count);
            *place = ends.map_or(Place::Drawn, |(below, above)| Place::Between(frame[below], *above));
        }
    }
    draft.plan.hints[axis] = hints;
}

/// A control point that was placed for a curve without a point at its extreme goes back out beyond it.
pub fn restore_overhangs(hints: &mut Vec<Hint>, profile: &Profile, em: UnitsPerEm) {
    for edge in profile.edges.iter().filter(|edge| edge.overhang != 0.0) {
        let is_fitted = placing(hints, edge.point).is_some_and(is_rounding);
        let is_done =
            hints.iter().any(|hint| matches!(hint, Hint::Overhang { point, .. } if *point == edge.point));
        if is_fitted && !is_done {
            hints.push(Hint::Overhang { point: edge.point, per_mille: em.per_mille(edge.overhang) });
        }
    }
}

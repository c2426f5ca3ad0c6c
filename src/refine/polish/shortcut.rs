//! Shortens the program of a trial. The points that a change cannot reach are put where they are
//! known to end before it starts, and their hints are left out.

use super::changes::{Change, Correction, with_changes};
use crate::engine::raster::{GridPoint, Outline};
use crate::plan::{GlyphPlan, Hint, Modes};
use crate::units::{Axis, PerAxis, Pixels, PointId, Ppem};

#[derive(Default)]
pub struct Shortcut {
    pub plan: GlyphPlan,
    /// As in a [`Request`](crate::engine::interpreter::Request).
    pub moved: Vec<(PointId, Axis, Pixels)>,
}

/// Makes the plans for trials at one size, in black and white.
pub struct Shortcuts<'a> {
    /// The glyph's, without what it says of other sizes and of smooth text. Each hint keeps its index.
    plan: GlyphPlan,
    ppem: Ppem,
    found: &'a [Correction],
    /// How far each axis's hints move each point, with what has been found. None where a delta hides that.
    moves: Option<PerAxis<Vec<Pixels>>>,
}

impl<'a> Shortcuts<'a> {
    /// `outline` is what the plan draws with what has been found, and `draw` runs another at that size.
    pub fn new(
        plan: &GlyphPlan,
        found: &'a [Correction],
        outline: &Outline,
        draw: impl Fn(&Shortcut) -> Option<Outline>,
    ) -> Self {
        let (mut plan, ppem) = (plan.clone(), outline.ppem);
        for hint in plan.hints.x.iter_mut().chain(&mut plan.hints.y) {
            if let Hint::Nudge { nudges, .. } = hint {
                nudges.retain(|nudge| nudge.ppem == ppem && nudge.modes != Modes::Smooth);
            }
        }
        let has_deltas =
            plan.hints.x.iter().chain(&plan.hints.y).any(|hint| matches!(hint, Hint::Delta { .. }));
        let hinted = if plan.has_slants() || Axis::BOTH.iter().any(|axis| !plan.exceptions[*axis].is_empty())
        {
            let hints = with_changes(&plan, found.iter().map(|one| (ppem, one.change))).hints;
            draw(&Shortcut {
                plan: GlyphPlan { hints, dialect: plan.dialect, ..GlyphPlan::default() },
                moved: Vec::new(),
            })
        } else {
            Some(outline.clone())
        };
        let moves = hinted.zip(draw(&Shortcut::default())).filter(|_| !has_deltas).map(|(hinted, drawn)| {
            let moves = |along: fn(&GridPoint) -> Pixels| {
                hinted.points.iter().zip(&drawn.points).map(|(to, from)| along(to) - along(from)).collect()
            };
            PerAxis { x: moves(|point| point.x), y: moves(|point| point.y) }
        });
        Self { plan, ppem, found, moves }
    }

    /// Only slanted strokes tie the two axes together. Without any, this lacks the axis that is not changed.
    pub fn trial(&self, change: Change) -> Shortcut {
        let all = self.found.iter().map(|one| one.change).chain([change]);
        let mut plan = with_changes(&self.plan, all.map(|change| (self.ppem, change)));
        let mut moved = Vec::with_capacity(2 * plan.len());
        for axis in Axis::BOTH {
            let is_needed = change.axis() == axis || plan.has_slants();
            let hints = &mut plan.hints[axis];
            hints.retain(|hint| is_needed && !is_idle(hint));
            let Some(moves) = self.moves.as_ref().filter(|_| is_needed) else { continue };
            let changed = match change {
                Change::Stroke { placed, .. } if change.axis() == axis => placed.to_vec(),
                // An italic stem's ends go sideways as they rise.
                _ => hints
                    .iter()
                    .filter(|hint| matches!(hint, Hint::Slant { .. }))
                    .flat_map(Hint::points)
                    .collect(),
            };
            let moves = &moves[axis];
            shorten(hints, &changed, moves.len(), |point| moved.push((point, axis, moves[point.index()])));
        }
        Shortcut { plan, moved }
    }
}

/// Whether a hint does nothing in black and white.
fn is_idle(hint: &Hint) -> bool {
    matches!(hint, Hint::Loosen { .. }) || matches!(hint, Hint::Nudge { nudges, .. } if nudges.is_empty())
}

/// Keeps the hints that the `changed` points of an outline with `count` points need, and tells `leave` of
/// each point that the others would have placed.
fn shorten(hints: &mut Vec<Hint>, changed: &[PointId], count: usize, mut leave: impl FnMut(PointId)) {
    let Some(moved) = hints.iter().map(Hint::moved).collect::<Option<Vec<_>>>() else { return };
    let named: Vec<_> = hints.iter().map(Hint::points).collect();
    // The phantom points lie beyond the outline's, and always follow their rules.
    let (mut by_rule, mut is_kept) = (vec![false; count], vec![false; hints.len()]);
    let is_ruled = |by_rule: &[bool], point: &PointId| by_rule.get(point.index()).is_none_or(|own| *own);
    let mark = |by_rule: &mut [bool], points: &[PointId]| {
        points
            .iter()
            .for_each(|point| by_rule.get_mut(point.index()).into_iter().for_each(|own| *own = true));
    };
    mark(&mut by_rule, changed);
    for (named, moved) in named.iter().zip(&moved) {
        if named.iter().any(|point| is_ruled(&by_rule, point)) {
            mark(&mut by_rule, moved);
        }
    }
    // What a rule works from must be as it is at that moment, and so follow its own rules.
    let mut is_growing = true;
    while std::mem::take(&mut is_growing) {
        for ((named, moved), is_kept) in named.iter().zip(&moved).zip(&mut is_kept).rev() {
            if !*is_kept && moved.iter().any(|point| is_ruled(&by_rule, point)) {
                mark(&mut by_rule, named);
                (*is_kept, is_growing) = (true, true);
            }
        }
    }
    for &point in moved.as_flattened() {
        if !is_ruled(&by_rule, &point) {
            mark(&mut by_rule, &[point]);
            leave(point);
        }
    }
    let mut is_kept = is_kept.into_iter();
    hints.retain(|_| is_kept.next() == Some(true));
}

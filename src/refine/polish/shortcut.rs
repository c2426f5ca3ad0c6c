//! Shortens the program of a trial. The points that a change cannot reach are simply put where they
//! are known to end, which takes a fraction of the instructions that their rules do.

use super::changes::{Change, Correction, with_changes};
use crate::engine::raster::{GridPoint, Outline};
use crate::plan::{GlyphPlan, Hint, Modes};
use crate::units::{Axis, PerAxis, Pixels, PointId, Ppem};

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
    /// `draw` runs a plan at this size.
    pub fn new(
        plan: &GlyphPlan,
        ppem: Ppem,
        found: &'a [Correction],
        draw: impl Fn(&GlyphPlan) -> Option<Outline>,
    ) -> Self {
        let mut plan = plan.clone();
        for hint in plan.hints.x.iter_mut().chain(&mut plan.hints.y) {
            if let Hint::Nudge { nudges, .. } = hint {
                nudges.retain(|nudge| nudge.ppem == ppem && nudge.modes != Modes::Smooth);
            }
        }
        let has_deltas =
            plan.hints.x.iter().chain(&plan.hints.y).any(|hint| matches!(hint, Hint::Delta { .. }));
        let hints = with_changes(&plan, found.iter().map(|one| (ppem, one.change))).hints;
        let hinted = draw(&GlyphPlan { hints, dialect: plan.dialect, ..GlyphPlan::default() });
        let moves = hinted.zip(draw(&GlyphPlan::default())).filter(|_| !has_deltas).map(|(hinted, drawn)| {
            let moves = |along: fn(&GridPoint) -> Pixels| {
                hinted.points.iter().zip(&drawn.points).map(|(to, from)| along(to) - along(from)).collect()
            };
            PerAxis { x: moves(|point| point.x), y: moves(|point| point.y) }
        });
        Self { plan, ppem, found, moves }
    }

    /// Only slanted strokes tie the two axes together. Without any, this lacks the axis that is not changed.
    pub fn plan_with(&self, change: Change) -> GlyphPlan {
        let all = self.found.iter().map(|one| one.change).chain([change]);
        let mut plan = with_changes(&self.plan, all.map(|change| (self.ppem, change)));
        for axis in Axis::BOTH {
            let changed = match &change {
                Change::Stroke { placed, .. } if change.axis() == axis => &placed[..],
                _ => &[],
            };
            let is_needed = change.axis() == axis || plan.has_slants();
            plan.hints[axis].retain(|hint| is_needed && !is_idle(hint));
            if let Some(moves) = self.moves.as_ref().filter(|_| is_needed) {
                plan.hints[axis] =
                    shortened(std::mem::take(&mut plan.hints[axis]), changed, self.ppem, &moves[axis]);
            }
        }
        plan
    }
}

/// Whether a hint does nothing in black and white.
fn is_idle(hint: &Hint) -> bool {
    matches!(hint, Hint::Loosen { .. }) || matches!(hint, Hint::Nudge { nudges, .. } if nudges.is_empty())
}

/// `changed` are the points that the trial nudges.
fn shortened(hints: Vec<Hint>, changed: &[PointId], ppem: Ppem, moves: &[Pixels]) -> Vec<Hint> {
    let Some(moved) = hints.iter().map(Hint::moved).collect::<Option<Vec<_>>>() else { return hints };
    let named: Vec<_> = hints.iter().map(Hint::points).collect();
    // The phantom points lie beyond the outline's, and always follow their rules.
    let (mut by_rule, mut is_kept) = (vec![false; moves.len()], vec![false; hints.len()]);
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
    let mut short = Vec::with_capacity(2 * hints.len());
    for &point in moved.as_flattened() {
        if !is_ruled(&by_rule, &point) {
            mark(&mut by_rule, &[point]);
            short.push(Hint::Delta { point, ppem, modes: Modes::Both, amount: moves[point.index()] });
        }
    }
    // Deltas that end the list would come after interpolation, so a hint that does nothing follows them.
    let last = short.last().and_then(Hint::moved);
    short.extend(last.map(|[point, _]| Hint::Align { parent: point, child: point }));
    short.extend(hints.into_iter().zip(is_kept).filter_map(|(hint, is_kept)| is_kept.then_some(hint)));
    short
}

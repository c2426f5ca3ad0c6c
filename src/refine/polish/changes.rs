//! The changes that polishing can make to a glyph's plan.

use crate::plan::{Action, Exception, GlyphPlan, Hint, Modes, Nudge};
use crate::units::{Axis, Pixels, PointId, Ppem};

#[derive(Clone, Copy, Debug)]
pub enum Change {
    /// Nudges what the hint with this index places.
    Stroke {
        axis: Axis,
        hint: usize,
        placed: [PointId; 2],
        action: Action,
    },
    Point {
        axis: Axis,
        point: PointId,
        amount: Pixels,
    },
}

impl Change {
    pub fn axis(self) -> Axis {
        let (Change::Stroke { axis, .. } | Change::Point { axis, .. }) = self;
        axis
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Correction {
    pub ppem: Ppem,
    pub change: Change,
    pub gain: f32,
}

pub fn with_changes(plan: &GlyphPlan, changes: impl Iterator<Item = (Ppem, Change)>) -> GlyphPlan {
    let (mut plan, mut nudges) = (plan.clone(), Vec::new());
    for (ppem, change) in changes {
        match change {
            Change::Point { axis, point, amount } => {
                plan.exceptions[axis].push(Exception { point, ppem, modes: Modes::Mono, amount });
            }
            Change::Stroke { axis, hint, placed, action } => {
                nudges.push((axis, hint, placed, Nudge { ppem, modes: Modes::Mono, action }));
            }
        }
    }
    // From the end, so that the indices of the hints still to come hold.
    nudges.sort_by_key(|(axis, hint, placed, _)| std::cmp::Reverse((*axis, *hint, *placed)));
    for (axis, hint, [low, high], nudge) in nudges {
        let hints = &mut plan.hints[axis];
        let own = hints[hint + 1..].iter().take_while(|next| matches!(next, Hint::Nudge { .. })).count();
        match &mut hints[hint + own] {
            Hint::Nudge { low: a, high: b, nudges } if [*a, *b] == [low, high] => nudges.push(nudge),
            _ => hints.insert(hint + own + 1, Hint::Nudge { low, high, nudges: vec![nudge] }),
        }
    }
    plan
}

/// A pixel either way for each disc and each point on the grid, the font's shared heights aside.
pub fn stroke_changes(plan: &GlyphPlan, axis: Axis) -> impl Iterator<Item = Change> {
    plan.hints[axis].iter().enumerate().flat_map(move |(hint, placing)| {
        let placed = match *placing {
            Hint::Disc { low, high, .. } => [Some([low, high]), None],
            Hint::Span { left, right, .. } => [Some([left; 2]), Some([right; 2])],
            Hint::Anchor { point, .. } | Hint::Distance { child: point, .. } => [Some([point; 2]), None],
            _ => [None; 2],
        };
        placed.into_iter().flatten().flat_map(move |placed| {
            let actions = if placed[0] == placed[1] {
                [Action::RaiseLow, Action::LowerHigh]
            } else {
                [Action::Raise, Action::Lower]
            };
            actions.map(|action| Change::Stroke { axis, hint, placed, action })
        })
    })
}

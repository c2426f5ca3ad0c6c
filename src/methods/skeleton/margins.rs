//! Keeps a margin white as the program runs, in a glyph whose small sizes cannot be solved beforehand.

use super::Context;
use super::layout::Step;
use crate::analysis::discs::Side;
use crate::analysis::letter::{Edges, Margin, REACH, TIGHT};
use crate::plan::{Hint, Place};
use crate::units::Ems;

/// These hints follow a step, and take what it has placed out of the last column.
pub fn kept_as_it_runs(context: Context, edges: &Edges, step: Step) -> Vec<Hint> {
    let [low, high] = step.placed();
    let reach = if matches!(step, Step::Disc { .. }) { REACH } else { TIGHT };
    let is_tight = |margin: &&Margin| {
        margin.edge == high
            && edges[high].side == Side::High
            && margin.bearing <= reach
            && margin.lean == Ems(0.0)
    };
    let Some(margin) = edges.margins.iter().find(is_tight) else { return Vec::new() };
    let (child, drawn) = (edges[high].point, context.em.per_mille(edges[high].level.into()));
    let clear = Hint::Clear { parent: edges[margin.phantom].point, child, above: false, end: child, drawn };
    match step {
        Step::Disc { width, place: Place::Drawn, .. } => {
            vec![clear, Hint::Link { parent: child, child: edges[low].point, width }]
        }
        Step::Disc { .. } | Step::Link { .. } => Vec::new(),
        _ => vec![clear],
    }
}

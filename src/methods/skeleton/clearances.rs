//! Keeps white open as the program runs, in a glyph whose small sizes cannot be solved beforehand.

use super::Context;
use super::layout::{Layout, Step};
use crate::analysis::discs::{EdgeId, Side, Stroke};
use crate::analysis::letter::{Edges, Margin, REACH, TIGHT};
use crate::plan::{Hint, Place};
use crate::units::Ems;

/// These hints follow a step, and take what it has placed out of the last column.
pub fn of_margin(context: Context, edges: &Edges, step: Step) -> Vec<Hint> {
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

/// These hints follow all steps in y, and lift each dot until a white row lies under it.
pub fn of_dots(context: Context, edges: &Edges, layout: &Layout) -> Vec<Hint> {
    let is_firm = |edge: EdgeId| layout.is_placed(edge) && edges[edge].overhang == 0.0;
    let lifting = |dot: &Stroke| {
        let under = edges.gaps.iter().filter(|gap| edges.parts_mark(gap) && gap.above == dot.low);
        let letter =
            under.map(|gap| gap.below).filter(|edge| is_firm(*edge)).max_by_key(|edge| edges[*edge].level)?;
        let [low, high] = dot.sides().map(|edge| edges[edge].point);
        let drawn = context.em.per_mille(edges[dot.high].level.into());
        let clear = Hint::Clear { parent: edges[letter].point, child: low, above: true, end: high, drawn };
        Some([clear, Hint::Link { parent: low, child: high, width: layout.width_of(dot) }])
    };
    let dots = edges.strokes.iter().filter(|stroke| stroke.is_dot && stroke.sides().into_iter().all(is_firm));
    dots.filter_map(lifting).flatten().collect()
}

//! Keeps dots off their letters at run time, in a variable font, whose small sizes cannot be solved beforehand.

use super::Context;
use super::layout::Layout;
use crate::analysis::discs::EdgeId;
use crate::analysis::letter::Edges;
use crate::plan::Hint;

/// Hints that lift each dot until a white row lies under it. They follow the glyph's other y hints.
pub fn clearances(context: Context, edges: &Edges, layout: &Layout, hints: &[Hint]) -> Vec<Hint> {
    let mut added = Vec::new();
    let is_firm = |edge: EdgeId| layout.is_placed(edge) && edges[edge].overhang == 0.0;
    for dot in edges.strokes.iter().filter(|stroke| stroke.is_dot && stroke.sides().into_iter().all(is_firm))
    {
        let under = edges.gaps.iter().filter(|gap| edges.parts_mark(gap) && gap.above == dot.low);
        let nearest =
            under.map(|gap| gap.below).filter(|edge| is_firm(*edge)).max_by_key(|edge| edges[*edge].level);
        let Some(letter) = nearest else { continue };
        let [low, high] = dot.sides().map(|edge| edges[edge].point);
        let drawn = context.em.per_mille(edges[dot.high].level.into());
        added.push(Hint::Clear { parent: edges[letter].point, child: low, above: true, end: high, drawn });
        added.push(Hint::Link { parent: low, child: high, width: layout.width_of(dot) });
        added.extend(hints.iter().filter_map(|hint| match *hint {
            Hint::Shift { parent, child } if parent == low || parent == high => {
                Some(Hint::Align { parent, child })
            }
            _ => None,
        }));
    }
    added
}

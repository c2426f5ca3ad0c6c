//! Which letters may take a pixel more of advance in small black-and-white text, and the composites that follow them.

use std::collections::{BTreeMap, BTreeSet};

use read_fonts::tables::glyf::CompositeGlyphFlags;

use super::analysing::Analysed;
use crate::analysis::survey::{Class, Generation, Group};
use crate::plan::{GlyphPlan, Hint};
use crate::units::{GlyphId, PointId, Units};

/// An alphabet with no more advances than this is monospaced, perhaps in cells of two widths.
const MOST_CELLS: usize = 2;

/// For each glyph, whether it is a cased letter of a proportional alphabet. Figures stand in columns.
pub fn may_widen(input: &Analysed) -> Vec<bool> {
    let mut advances = BTreeMap::<_, BTreeSet<_>>::new();
    for (id, group) in input.font.glyph_ids().zip(&input.groups) {
        if (group.class, group.generation) == (Class::Lower, Generation::Alphabet) {
            advances.entry(group.script).or_default().insert(advance(input, id));
        }
    }
    let is_free = |group: &Group| {
        group.class <= Class::Upper && advances.get(&group.script).is_some_and(|own| own.len() > MOST_CELLS)
    };
    input.groups.iter().map(is_free).collect()
}

/// The hint that keeps a composite as wide as its letter, unless it takes that letter's metrics anyway.
pub fn of_composite(input: &Analysed, id: GlyphId, plans: &[GlyphPlan]) -> Option<Hint> {
    let shape = input.font.shape(id).ok()?;
    if shape.parts.iter().any(|part| part.component.flags.contains(CompositeGlyphFlags::USE_MY_METRICS)) {
        return None;
    }
    let end = |points: usize| PointId::new(points + 1);
    let mut letters = input
        .font
        .simple_glyphs_of(id)
        .into_iter()
        .filter(|leaf| advance(input, *leaf) == Some(shape.advance));
    letters.find_map(|leaf| match plans[leaf.index()].hints.x.last()? {
        Hint::Nudge { low, nudges, .. } if *low == end(input.glyphs[leaf.index()].body().points) => {
            let own = end(shape.points.len());
            Some(Hint::Nudge { low: own, high: own, nudges: nudges.clone() })
        }
        _ => None,
    })
}

fn advance(input: &Analysed, id: GlyphId) -> Option<Units> {
    input.font.glyph(id).ok().map(|glyph| glyph.advance)
}

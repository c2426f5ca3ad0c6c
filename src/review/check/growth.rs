//! The glyphs that an earlier build draws the same, and fits otherwise.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::Finding;
use crate::engine::interpreter::{Mode, Size};
use crate::engine::measures::as_engines_draw;
use crate::font::Font;
use crate::units::{GlyphId, Pixels, Ppem};

/// A point that moves less changes no pixel by more than a faint shade.
const VISIBLE: Pixels = Pixels::new(0.125);

pub fn find(font: &Font, earlier: &Font, sizes: &[Ppem], modes: &[Mode]) -> Vec<Finding> {
    let (pairs, names) = (&drawn_alike(font, earlier), font.glyph_names());
    let changed = |&(ppem, mode): &(Ppem, Mode)| {
        let [now, then] = [font, earlier].map(|font| as_engines_draw(font, ppem, mode));
        pairs
            .iter()
            .filter(|(new, old)| differs((&now, **new), (&then, **old)))
            .map(|(new, _)| *new)
            .collect()
    };
    let runs: Vec<_> = sizes.iter().flat_map(|ppem| modes.iter().map(|mode| (*ppem, *mode))).collect();
    let mut findings = BTreeMap::new();
    for ((ppem, mode), glyphs) in runs.iter().zip(runs.par_iter().map(changed).collect::<Vec<Vec<_>>>()) {
        for glyph in glyphs {
            let new = || Finding {
                kind: "changed",
                message: "it is drawn as in the earlier build, and comes out otherwise".into(),
                glyph: Some(glyph.0),
                name: Some(names[glyph.index()].clone()),
                ..Finding::default()
            };
            findings.entry(glyph).or_insert_with(new).shows_at(*ppem, *mode);
        }
    }
    findings.into_values().collect()
}

/// Each glyph with its earlier self, which has its character or else its name, and its very outline.
fn drawn_alike(font: &Font, earlier: &Font) -> BTreeMap<GlyphId, GlyphId> {
    let by_name: BTreeMap<_, _> = earlier.glyph_names().into_iter().zip(earlier.glyph_ids()).collect();
    let by_character = BTreeMap::from_iter(earlier.characters());
    let named =
        font.glyph_ids().zip(font.glyph_names()).filter_map(|(id, name)| Some((id, *by_name.get(&name)?)));
    let mapped = font.characters().into_iter().filter_map(|(key, id)| Some((id, *by_character.get(&key)?)));
    let is_unchanged = |(new, old): &(GlyphId, GlyphId)| match (font.shape(*new), earlier.shape(*old)) {
        (Ok(new), Ok(old)) => (new.points, new.origin, new.advance) == (old.points, old.origin, old.advance),
        _ => false,
    };
    named.chain(mapped).filter(is_unchanged).collect()
}

fn differs(new: (&Size, GlyphId), old: (&Size, GlyphId)) -> bool {
    let [Ok(new), Ok(old)] = [new, old].map(|(size, id)| size.load(id)) else { return false };
    let mut points = new.outline.points.iter().zip(&old.outline.points);
    points.any(|(new, old)| (new.x - old.x).abs().max((new.y - old.y).abs()) >= VISIBLE)
}

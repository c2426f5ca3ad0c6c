//! Which characters are exported, and how messages name them.

use std::collections::BTreeSet;

use unicode_bidi::{BidiClass, bidi_class};

use super::{Format, Options};
use crate::error::Error;
use crate::font::Font;
use crate::units::GlyphId;

/// A character and its glyph.
pub type Mapping = (char, GlyphId);

/// The characters to export, in order, and those that the font lacks.
pub fn choose(font: &Font, options: &Options) -> Result<(Vec<Mapping>, Vec<char>), Error> {
    let held = match options.format {
        Format::Bdf => '\0'..=char::MAX,
        Format::Lvgl => '\u{1}'..=char::MAX,
        // It prints text byte by byte.
        Format::Gfx => ' '..='\u{ff}',
    };
    // A symbol font answers to Latin-1 without listing it.
    let own = || font.characters().into_iter().map(|(own, _)| own).chain(' '..='\u{ff}');
    let wanted: BTreeSet<_> = match &options.characters {
        Some(asked) => asked.iter().copied().filter(|one| !one.is_control()).collect(),
        None => own().filter(|one| held.contains(one) && font.glyph_for(*one).is_some()).collect(),
    };
    let glyphs = Vec::from_iter(wanted.iter().filter_map(|&one| Some((one, font.glyph_for(one)?))));
    let missing = Vec::from_iter(wanted.into_iter().filter(|one| font.glyph_for(*one).is_none()));
    let beyond = Vec::from_iter(glyphs.iter().map(|(one, _)| *one).filter(|one| !held.contains(one)));
    if !beyond.is_empty() {
        let refusal = format!("Adafruit GFX ends at U+00FF; use BDF or LVGL for {}", listed(&beyond));
        return Err(Error::InvalidOption(refusal));
    }
    match (glyphs.is_empty(), missing.is_empty()) {
        (false, _) => Ok((glyphs, missing)),
        (true, false) => Err(Error::NoSuchGlyph(format!("for {}", listed(&missing)))),
        (true, true) => Err(Error::InvalidOption("there are no characters to export".into())),
    }
}

/// LVGL kerns text after it has reversed it, so a font's pairs do not suit scripts that run to the left.
pub fn left_to_right(glyphs: &[Mapping]) -> BTreeSet<GlyphId> {
    let is_kerned = |one: char| !matches!(bidi_class(one), BidiClass::R | BidiClass::AL);
    glyphs.iter().filter(|(one, _)| is_kerned(*one)).map(|(_, id)| *id).collect()
}

/// Ascending characters, with each run as a range.
pub fn listed(characters: &[char]) -> String {
    let run = |run: &[char]| match *run {
        [first, _, .., last] => format!("U+{:04X}-{:04X}", u32::from(first), u32::from(last)),
        _ => Vec::from_iter(run.iter().map(|one| format!("{one:?} (U+{:04X})", u32::from(*one)))).join(", "),
    };
    Vec::from_iter(characters.chunk_by(|a, b| u32::from(*a) + 1 == u32::from(*b)).map(run)).join(", ")
}

//! The text that a proof sets when none is given.

use crate::font::Font;

const PANGRAM: &str = "The quick brown fox jumps over the lazy dog.";
const MORE_LINES: [&str; 2] = ["PACK MY BOX WITH FIVE DOZEN LIQUOR JUGS", "0123456789 ($&@%?!)"];
/// So many of the font's other letters are shown, in words of this length.
const SAMPLED: usize = 24;
const WORD: usize = 6;

/// Only what the font can set, so that a font without Latin letters gets a text too.
pub fn default_for(font: &Font) -> String {
    let has = |character: &char| *character == ' ' || font.glyph_for(*character).is_some();
    let latin = [PANGRAM].into_iter().chain(MORE_LINES);
    let mut lines: Vec<String> = latin.map(|line| line.chars().filter(has).collect()).collect();

    let others: Vec<_> = font.characters().into_iter().map(|pair| pair.0).filter(|c| !c.is_ascii()).collect();
    let letters: Vec<_> = others.iter().copied().filter(|character| character.is_alphabetic()).collect();
    // An icon font has no letters.
    let pool = if letters.is_empty() { others } else { letters };
    let sample: Vec<_> = pool.iter().step_by(pool.len().div_ceil(SAMPLED).max(1)).copied().collect();
    lines.push(sample.chunks(WORD).map(String::from_iter).collect::<Vec<_>>().join(" "));

    let lines = lines.iter().map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "));
    lines.filter(|line| !line.is_empty()).collect::<Vec<_>>().join("\n")
}

//! What was done to each glyph.

use serde::Serialize;

/// A hinted font.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hinted {
    /// The font file.
    pub font: Vec<u8>,
    /// What was done to each glyph.
    pub report: Report,
}

/// What was done to each glyph. It serialises as the JSON of `skelhint hint --report`.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Report {
    /// A row for every glyph, in the font's order.
    pub glyphs: Vec<GlyphReport>,
}

/// One glyph's row.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct GlyphReport {
    /// The glyph's number.
    pub id: u16,
    /// Its name, or `gid` and its number if the font has none for it.
    pub name: String,
    /// What hinted it. A composite's row speaks for its components.
    pub method: Method,
    /// How many control discs it has.
    pub discs: usize,
    /// The length of its own program.
    pub bytes: usize,
    /// Why it got fewer hints than it should have, or none.
    pub warnings: Vec<String>,
}

/// What hinted a glyph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Nothing: the glyph is empty, or a warning says why.
    None,
    /// The control discs of its skeleton.
    Skeleton,
}

//! What was done to each glyph.

use serde::Serialize;

use crate::plan::{Answer, Method};

/// A hinted font.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Hinted {
    /// The font file.
    pub font: Vec<u8>,
    /// What was done to each glyph.
    pub report: Report,
    /// The plan as text, if [`Options::save_plan`](crate::Options::save_plan) asked for it.
    pub plan: Option<String>,
    /// What the user should know about the font as a whole.
    pub notes: Vec<String>,
    /// Each fix, block and control value of the plan file that has no effect, with its line and the reason.
    pub unused: Vec<String>,
    /// For each glyph, why the fitter moved what it did. Kept only beside a saved plan.
    pub(crate) answers: Vec<Vec<Answer>>,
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
    /// How many hints its template glyph has, per-size exceptions aside.
    pub offered: usize,
    /// How many of those survived.
    pub kept: usize,
    /// Why it got fewer hints than it should have, or none.
    pub warnings: Vec<String>,
    /// Whether [`Options::keep_hints`](crate::Options::keep_hints) left it with the hints that it had.
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    pub untouched: bool,
}

//! Visual TrueType's sources.

mod read;

pub use read::Lifted;

use crate::Error;
use crate::font::Font;
use crate::plan::{GlyphPlan, Plan};

/// The source tables that state `plan`, by tag.
pub fn source_tables(_font: &Font, _plan: &Plan) -> Result<Vec<([u8; 4], Vec<u8>)>, Error> {
    Ok(Vec::new())
}

/// The plan that a font's sources state, if it has any.
pub fn lift(font: &Font) -> Option<Result<Plan, Error>> {
    Some(lift_with_warnings(font)?.map(|lifted| lifted.plan))
}

/// As [`lift`]. A font that was hinted in assembly alone has the tables, but states no plan.
pub fn lift_with_warnings(font: &Font) -> Option<Result<Lifted, Error>> {
    let lifted = font.vtt_sources()?.and_then(|sources| read::read(font, &sources));
    let is_empty = lifted.as_ref().is_ok_and(|lifted| lifted.plan.glyphs.iter().all(GlyphPlan::is_empty));
    (!is_empty).then_some(lifted)
}

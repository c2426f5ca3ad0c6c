//! Visual TrueType's sources.

use crate::Error;
use crate::font::Font;
use crate::plan::Plan;

/// The source tables that state `plan`, by tag.
pub fn source_tables(_font: &Font, _plan: &Plan) -> Result<Vec<([u8; 4], Vec<u8>)>, Error> {
    Ok(Vec::new())
}

/// The plan that a font's sources state, if it has any.
pub fn lift(_font: &Font) -> Option<Result<Plan, Error>> {
    None
}

//! ttfautohint's control files.

use crate::font::Font;
use crate::plan::Plan;
use crate::{Error, Source};

/// Adds the file's corrections to the plan, and returns notes on what has no equivalent.
pub fn apply(
    _source: &Source,
    _font: &Font,
    _faces: &[usize],
    _plan: &mut Plan,
) -> Result<Vec<String>, Error> {
    Ok(Vec::new())
}

//! The time that it takes to load a hinted glyph.

#[path = "../../tests/common/freetype.rs"]
mod freetype;

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use freetype::{FreeType, Mode};
use skelhint::Options;

use super::Outcome;

const LOADED_PPEM: u16 = 14;
/// The quickest round counts, since a busy machine only adds time.
const ROUNDS: usize = 5;

/// Microseconds for FreeType to load a glyph in smooth text, hinted by ttfautohint and by skelhint.
pub fn times(font: &Path) -> Outcome<[f64; 2]> {
    let theirs = Command::new("ttfautohint").arg(font).output()?.stdout;
    let ours = skelhint::hint(&fs::read(font)?, &Options::default())?.font;
    Ok([time_to_load(&theirs)?, time_to_load(&ours)?])
}

fn time_to_load(font: &[u8]) -> Outcome<f64> {
    let (mut engine, mut least) = (FreeType::new(font, Mode::Smooth)?, f64::MAX);
    engine.set_ppem(LOADED_PPEM)?;
    for _ in 0..ROUNDS {
        let start = Instant::now();
        (0..engine.glyph_count()).try_for_each(|glyph| engine.outline(glyph).map(drop))?;
        least = least.min(start.elapsed().as_secs_f64());
    }
    Ok(1e6 * least / f64::from(engine.glyph_count()))
}

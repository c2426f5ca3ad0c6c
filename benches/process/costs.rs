//! What the hints cost those who use the font: time to load its glyphs, and bytes to fetch it.

#[path = "../../tests/common/freetype.rs"]
mod freetype;

use std::fs;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

use freetype::{FreeType, Mode};
use skelhint::{FileOptions, Format, Options};

use super::Outcome;

const LOADED_PPEM: u16 = 14;
/// The quickest round counts, since a busy machine only adds time.
const ROUNDS: usize = 5;

/// Microseconds for FreeType to load a glyph in smooth text, hinted by ttfautohint and by skelhint.
pub fn loading(font: &Path) -> Outcome<[f64; 2]> {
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

/// The kilobytes that hints add to a font as WOFF2: by default, and in y only.
pub fn added_to_woff2(font: &Path) -> Outcome<[f64; 2]> {
    let (font, mut file) = (fs::read(font)?, FileOptions::default());
    file.format = Some(Format::Woff2);
    let bare = skelhint::dehint(&font, file, None)?.bytes.len();
    let added = |y_only| -> Outcome<f64> {
        let mut options = Options::default();
        options.y_only = y_only;
        Ok((skelhint::hint_file(&font, &options, file)?.bytes.len() - bare) as f64 / 1000.0)
    };
    Ok([added(false)?, added(true)?])
}

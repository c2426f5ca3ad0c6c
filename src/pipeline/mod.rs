//! The pipeline, from a font's bytes to the hinted font's.

mod analysing;
mod driver;
mod files;
mod fitting;
mod fixing;
mod font_options;
mod keeping;
mod options;
mod output;
mod planning;
mod refining;
mod report;
mod request;
mod stem_hints;
mod tying;
mod varying;
mod widening;

pub use files::{FontFile, dehint, hint_file, hint_file_family};
#[cfg(feature = "cli")]
pub use fixing::Unfixed;
pub use options::{Fallback, MethodChoice, Options, Progress};
pub use refining::Bitmaps;
pub use report::{GlyphReport, Hinted, Report};

use crate::error::Error;
use driver::Stopwatch;

/// Hints a TrueType font from its own geometry. Any hints that it has are replaced.
///
/// ```
/// let font = std::fs::read("samples/SkelSans-Regular.ttf")?;
/// let hinted = skelhint::hinting::hint(&font, &skelhint::hinting::Options::default())?;
/// let letter = hinted.report.glyphs.iter().find(|glyph| glyph.name == "R").unwrap();
/// assert_eq!(letter.method, skelhint::hinting::Method::Skeleton);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the bytes are not a readable TrueType font, or an option is unusable. A glyph that cannot be
/// hinted is no error: it stays as it is, and the report says why.
pub fn hint(font: &[u8], options: &Options) -> Result<Hinted, Error> {
    only(hint_family(&[font], options))
}

/// Does for the font at `place` all that [`hint_family`] does before it adds the plan file's fixes.
#[cfg(feature = "cli")]
pub fn unfixed(family: &[&[u8]], place: usize, options: &Options) -> Result<Unfixed, Error> {
    // A saved plan comes with the fitter's reasons.
    let options = &Options { save_plan: true, ..options.clone() };
    let all =
        driver::plan_and(family, options, &mut Stopwatch::default(), |input, old, settled, _| match old {
            None => Ok(fixing::leave_unfixed(input, settled)),
            Some(_) => Err(Error::InvalidOption("the editor cannot work with `keep-hints`".into())),
        });
    only(all.map(|mut all| all.split_off(place)))
}

/// The outcome for a family of one.
fn only<T>(family: Result<Vec<T>, Error>) -> Result<T, Error> {
    match family {
        Ok(mut family) => Ok(family.swap_remove(0)),
        Err(Error::InFamily { cause, .. }) => Err(*cause),
        Err(error) => Err(error),
    }
}

/// Hints the fonts of a family together, so that heights drawn alike agree at every size.
///
/// # Errors
///
/// As [`hint`]. An error in one font comes as [`Error::InFamily`], which says in which.
pub fn hint_family(fonts: &[&[u8]], options: &Options) -> Result<Vec<Hinted>, Error> {
    driver::run(fonts, options, &mut Stopwatch::default())
}

/// Hints a font, and tells how long each stage of the driver took. No part of the public API.
#[cfg(feature = "stage-benchmarks")]
pub fn time_stages(
    font: &[u8],
    options: &Options,
) -> Result<Vec<(&'static str, std::time::Duration)>, Error> {
    let mut stopwatch = Stopwatch { laps: Some(Vec::new()) };
    driver::run(&[font], options, &mut stopwatch)?;
    Ok(stopwatch.laps.unwrap_or_default())
}

//! A TrueType autohinter that works from the skeletons of glyphs.
//!
//! ```
//! let font = std::fs::read("samples/SkelSans-Regular.ttf")?;
//! let mut options = skelhint::Options::default();
//! options.y_only = true;
//! let hinted = skelhint::hint(&font, &options)?;
//! assert!(skelhint::check(&hinted.font, &Default::default())?.errors.is_empty());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Call |
//! |---|---|
//! | Hint plain TrueType | [`hint`], [`hint_family`] |
//! | Hint or dehint OTF, TTC, WOFF and WOFF2 too | [`hint_file`], [`hint_file_family`], [`dehint`] |
//! | Find errors and the worst glyphs | [`check()`] |
//! | See what hints do | [`render()`], [`Rasterizer`], [`proof()`], [`compare()`], [`Inspection`] |
//! | Make a font from handwriting | [`pen()`] |
//!
//! Everything works from bytes to bytes, and touches no file. Only the second row takes every
//! format; [`to_truetype`] prepares a font for the others. Options and reports may gain fields, so
//! start from their defaults.

mod bytecode;
mod check;
mod compare;
mod containers;
mod control_file;
mod discs;
mod error;
mod font;
mod inspect;
mod interpreter;
mod measures;
mod methods;
mod outline;
mod pen;
mod pipeline;
mod plan;
mod plan_file;
mod polish;
mod proof;
mod raster;
mod render;
mod skeleton;
mod source;
mod survey;
mod units;
mod variation;
mod vtt;

pub use check::{CheckOptions, CheckReport, CodePlace, Finding, Measures, Offender, Quality, check};
pub use compare::{
    CompareOptions, ComparedGlyph, Comparison, ComparisonReport, Contender, GlyphResult, Outcome, compare,
};
pub use containers::{
    FileOptions, FontFile, Format, MAX_FILE_BYTES, add_family_suffix, dehint, hint_file, hint_file_family,
    to_truetype, ttfautohint_table,
};
pub use error::Error;
pub use font::{GlyphQuery, Location};
pub use inspect::Inspection;
pub use interpreter::Mode;
pub use measures::Flaw;
pub use methods::model::{LetterMatch, LetterModels};
pub use methods::transfer::{Outliers, Templates};
pub use pen::{Handwriting, Nib, PenOptions, pen};
#[cfg(feature = "stage-benchmarks")]
#[doc(hidden)]
pub use pipeline::stages::each_stage;
pub use pipeline::{Fallback, GlyphReport, Hinted, Options, Progress, Report, Strategy, hint, hint_family};
pub use plan::{Method, Rules, Stems, XHeight};
pub use proof::{ProofOptions, proof};
pub use raster::Bitmap;
pub use render::{GlyphOutline, Rasterizer, RenderOptions, Rendering, Subject, render};
pub use source::Source;

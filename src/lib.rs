//! A TrueType autohinter that works from the skeletons of glyphs.
//!
//! [`hint`] takes a font's bytes and returns the hinted font's.

mod bytecode;
mod discs;
mod error;
mod font;
mod methods;
mod outline;
mod pipeline;
mod plan;
mod skeleton;
mod survey;
mod units;

pub use error::Error;
pub use font::GlyphQuery;
pub use pipeline::{GlyphReport, Hinted, Method, Options, Progress, Report, hint, hint_family};
pub use plan::{Rules, Stems, XHeight};

//! A TrueType autohinter that works from the skeletons of glyphs.

mod error;
mod font;
mod units;

pub use error::Error;
pub use font::GlyphQuery;

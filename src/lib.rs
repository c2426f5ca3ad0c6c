//! A TrueType autohinter that works from the skeletons of glyphs.
//!
//! [`hint`] takes a font's bytes and returns the hinted font's.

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

pub use check::api::*;
pub use compare::api::*;
pub use containers::api::*;
pub use error::Error;
pub use font::GlyphQuery;
pub use font::Location;
pub use inspect::Inspection;
pub use interpreter::Mode;
pub use methods::Method;
pub use methods::model::api::*;
pub use methods::transfer::api::*;
pub use pen::api::*;
#[cfg(feature = "stage-benchmarks")]
#[doc(hidden)]
pub use pipeline::stages::each_stage;
pub use pipeline::{Fallback, GlyphReport, Hinted, Options, Progress, Report, Strategy, hint, hint_family};
pub use plan::{Rules, Stems, XHeight};
pub use proof::api::*;
pub use raster::Bitmap;
pub use render::api::*;
pub use source::Source;

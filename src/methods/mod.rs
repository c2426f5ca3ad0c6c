//! The ways to get from a font to its plan. Each makes offers for the glyphs that it can serve.

pub mod best;
pub mod hybrid;
pub mod model;
pub mod skeleton;
mod steady;
pub mod transfer;

use serde::Serialize;

pub use steady::steady;

use crate::discs::Structure;
use crate::font::Font;
use crate::plan::{Control, GlyphPlan};
use crate::survey::Group;

/// What hinted a glyph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Method {
    /// Nothing: the glyph is empty, or a warning says why.
    #[default]
    None,
    /// The control discs of its skeleton.
    Skeleton,
    /// The hints of a template's glyph.
    Transfer,
    /// A letter model.
    Model,
    /// The hints of template glyphs and of their single strokes.
    Hybrid,
    /// A plan file.
    Plan,
}

/// The font to hint, and what has been learned from its geometry.
#[derive(Clone, Copy)]
pub struct Target<'a> {
    pub font: &'a Font<'a>,
    pub context: skeleton::Context<'a>,
    pub groups: &'a [Group],
    /// For each glyph that is hinted as one outline. Other composites only place their components.
    pub structures: &'a [Option<&'a Structure>],
    /// The skeleton method's plan for each such glyph, in the survey's controls.
    pub skeleton: &'a [GlyphPlan],
}

/// A method's answer for a whole font.
#[derive(Clone, Debug, Default)]
pub struct Offers {
    /// The survey's controls, in their places, and after them the method's own.
    pub controls: Vec<Control>,
    /// One for each glyph.
    pub glyphs: Vec<Offer>,
}

/// A method's answer for one glyph.
#[derive(Clone, Debug, Default)]
pub struct Offer {
    pub plan: GlyphPlan,
    pub account: Account,
}

/// What the report says of a glyph's hints.
#[derive(Clone, Debug, Default)]
pub struct Account {
    /// [`Method::None`] leaves the glyph to the fallback.
    pub method: Method,
    /// A template glyph's hints, per-size exceptions aside, and how many of them survived.
    pub offered: usize,
    pub kept: usize,
    pub warnings: Vec<String>,
}

//! The transfer method.

use super::{Offers, Target};
use crate::Error;

/// The hinted fonts to learn from, and how.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Templates {
    /// The fonts.
    pub fonts: Vec<crate::Source>,
}

pub fn offers(_target: Target, _templates: &Templates) -> Result<Offers, Error> {
    Err(Error::InvalidOption("this method is not built yet".into()))
}

/// What the crate exports.
pub mod api {
    pub use super::Templates;
}

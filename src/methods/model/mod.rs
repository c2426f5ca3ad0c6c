//! The model method.

use super::{Offers, Target};
use crate::Error;
use crate::Source;

pub fn offers(_target: Target, _models: &[Source]) -> Result<Offers, Error> {
    Err(Error::InvalidOption("this method is not built yet".into()))
}

/// What the crate exports.
pub mod api {}

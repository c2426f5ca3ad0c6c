//! The best of the other methods, glyph by glyph.

use super::{Offers, Target};
use crate::Error;

pub fn offers(_target: Target, _rivals: Vec<Offers>) -> Result<Offers, Error> {
    Err(Error::InvalidOption("this method is not built yet".into()))
}

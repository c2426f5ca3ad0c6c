//! The hybrid method.

use super::transfer::Templates;
use super::{Offers, Target};
use crate::Error;

pub fn offers(_target: Target, _templates: &Templates) -> Result<Offers, Error> {
    Err(Error::InvalidOption("this method is not built yet".into()))
}

//! Plans as text.

use crate::font::Font;
use crate::methods::Offers;
use crate::plan::{Control, Plan, Settings};
use crate::{Error, Source};

pub struct PlanFile;

impl PlanFile {
    pub fn read(source: &Source) -> Result<Self, Error> {
        Err(source.error("plan files are not built yet"))
    }

    /// Replaces the settings that the file states.
    pub fn settle(&self, _settings: &mut Settings) {}

    /// Gives the file's values to the controls of the same names, and appends its others.
    pub fn merge_controls(&self, _controls: &mut Vec<Control>) -> Result<(), Error> {
        Ok(())
    }

    /// The file's glyphs, in `controls`, which have been through [`Self::merge_controls`].
    pub fn offers(&self, _font: &Font, _controls: &[Control]) -> Result<Offers, Error> {
        Ok(Offers::default())
    }
}

pub fn write(_font: &Font, _plan: &Plan) -> String {
    String::new()
}

//! The `--at` flag, which the commands that draw share.

use crate::font::Location;

#[derive(clap::Args)]
pub struct Instance {
    /// The instance of a variable font, such as wght=700,wdth=90 [default: each axis's default]
    #[arg(long, value_name = "AXIS=VALUE,...")]
    at: Option<Location>,
}

impl Instance {
    pub fn location(&self) -> Location {
        self.at.clone().unwrap_or_default()
    }
}

//! The flags of the commands that shape text.

use crate::engine::render::Shaping;

#[derive(clap::Args)]
pub struct ShapingFlags {
    /// OpenType features to turn on or off, such as smcp,-liga,salt=2
    #[arg(long, value_name = "LIST", value_delimiter = ',', allow_hyphen_values = true)]
    features: Vec<String>,
    /// The text's language, as a BCP 47 tag such as sr or ur
    #[arg(long, value_name = "TAG")]
    language: Option<String>,
}

impl ShapingFlags {
    pub fn shaping(&self) -> Shaping {
        Shaping { features: self.features.clone(), language: self.language.clone() }
    }
}

//! Takes the hints out of a font.

use super::Font;
use super::write::{GlyphProgram, Programs, Purpose};
use crate::error::Error;

impl Font<'_> {
    /// The font without instructions and the tables that serve them. `modified` is in Unix seconds.
    pub fn without_hints(&self, modified: Option<i64>) -> Result<Vec<u8>, Error> {
        let nothing = Programs {
            font_program: Vec::new(),
            control_program: Vec::new(),
            control_values: Vec::new(),
            glyphs: vec![GlyphProgram::default(); self.glyph_count()],
            functions: 0,
            storage: 0,
            stack: 0,
            tables: Vec::new(),
        };
        self.rewritten(&nothing, Purpose::Dehint, modified)
    }
}

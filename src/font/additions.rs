//! Adds hints to those that a font has, and leaves all else as it was.

use write_fonts::from_obj::ToOwnedTable;
use write_fonts::tables::maxp::Maxp;

use super::headers::write_maxp;
use super::write::{Programs, Purpose, date, loca};
use super::{Font, Tables, words};
use crate::error::Error;
use crate::units::GlyphId;

/// What is added to, besides the glyphs.
const EXTENDED: [&[u8; 4]; 7] = [b"fpgm", b"prep", b"cvt ", b"maxp", b"hdmx", b"LTSH", b"VDMX"];

impl Font<'_> {
    /// The font, read from `file`, with these programs too. Their counts of functions and storage include
    /// the font's own, and their control values follow its own. Only the glyphs that `is_open` accepts are
    /// rewritten.
    pub fn with_added_hints(
        &self,
        file: &[u8],
        added: &Programs,
        is_open: &dyn Fn(GlyphId) -> bool,
        modified: Option<i64>,
    ) -> Result<Vec<u8>, Error> {
        let (mut font, old, limits) = (Tables::read(file)?, self.setup(), self.limits());
        let (glyf, offsets) = self.glyf_with(&added.glyphs, Purpose::Hint, is_open)?;
        let (loca, is_short) = loca(&offsets);
        let controls = self.table(b"cvt ").unwrap_or_default().as_chunks::<2>().0.as_flattened();
        // Ours goes first, in the default state, and leaves that state to the font's own.
        let prep = [&added.control_program, old.control_program].concat();
        let fpgm = [old.font_program, &added.font_program].concat();
        let lengths = added.glyphs.iter().map(|glyph| glyph.bytes.len()).chain([prep.len(), fpgm.len()]);
        let longest = u16::try_from(lengths.max().unwrap_or(0)).unwrap_or(u16::MAX);
        let maxp = write_maxp(Maxp {
            max_zones: Some(limits.zones.max(1)),
            max_storage: Some(added.storage),
            max_function_defs: Some(added.functions),
            max_stack_elements: Some(limits.stack.max(added.stack)),
            max_size_of_instructions: Some(limits.program_bytes.max(longest)),
            ..self.maxp.to_owned_table()
        })?;
        let cvt = [controls, &words(added.control_values.iter().map(|value| *value as u16))].concat();
        let tables = [
            (b"glyf", glyf),
            (b"loca", loca),
            (b"maxp", maxp),
            (b"fpgm", fpgm),
            (b"prep", prep),
            (b"cvt ", cvt),
        ];
        tables
            .into_iter()
            .filter(|(_, table)| !table.is_empty())
            .for_each(|(tag, table)| font.set(tag, table));
        font.mark_as_changed(is_short, modified)?;
        Ok(font.build())
    }

    /// Whether it has Visual TrueType's sources of its hints.
    pub fn has_hint_sources(&self) -> bool {
        self.table(b"TSI1").is_some()
    }
}

impl Tables {
    fn mark_as_changed(&mut self, has_short_loca: bool, modified: Option<i64>) -> Result<(), Error> {
        self.remove(b"DSIG");
        self.edit_head(|head| {
            head.index_to_loc_format = (!has_short_loca).into();
            date(head, modified);
        })
    }

    /// Whether one set of additions can serve both, given that they have the same glyphs.
    pub fn has_hints_of(&self, other: &Self) -> bool {
        EXTENDED.iter().all(|tag| self.get(tag) == other.get(tag))
    }

    /// Takes over what was added to another font of the collection, which had the same glyphs and hints.
    pub fn adopt_added_hints(&mut self, hinted: &Tables, modified: Option<i64>) -> Result<(), Error> {
        if self.has_glyphs_of(hinted) {
            return Ok(());
        }
        EXTENDED.into_iter().chain([b"glyf", b"loca"]).for_each(|tag| self.share(tag, hinted));
        self.mark_as_changed(hinted.head()?.index_to_loc_format == 0, modified)
    }
}

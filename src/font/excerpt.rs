//! A font cut down to a few glyphs, which takes no time to write again however large the whole is.

use read_fonts::types::Tag;
use write_fonts::FontBuilder;

use super::Font;
use super::headers::edited_head;
use crate::error::Error;
use crate::units::GlyphId;

/// Large tables that play no part in drawing a glyph.
const LEFT_OUT: [&[u8; 4]; 12] = [
    b"GSUB", b"GPOS", b"post", b"kern", b"morx", b"name", b"EBDT", b"EBLC", b"CBDT", b"CBLC", b"sbix",
    b"SVG ",
];

impl Font<'_> {
    /// Every glyph keeps its number and its metrics, but only the `kept` ones their outlines.
    pub fn excerpt(&self, kept: &[GlyphId]) -> Result<Vec<u8>, Error> {
        let (old, mut glyf, mut loca) = (self.table(b"glyf").unwrap_or_default(), Vec::new(), vec![0; 4]);
        // A font without any outline would lose its glyf table.
        let has_outline = |id: &GlyphId| self.stored_bytes(*id, old).is_ok_and(|bytes| !bytes.is_empty());
        let mut kept = Vec::from_iter(kept.iter().copied().chain(self.glyph_ids().find(has_outline)));
        kept.sort();
        for id in self.glyph_ids() {
            if kept.binary_search(&id).is_ok() {
                glyf.extend_from_slice(self.stored_bytes(id, old)?);
            }
            loca.extend_from_slice(&(glyf.len() as u32).to_be_bytes());
        }
        let mut builder = FontBuilder::new();
        for tag in self.file.table_directory().table_records().iter().map(|record| record.tag()) {
            if let Some(table) = self.file.table_data(tag).filter(|_| !LEFT_OUT.contains(&&tag.to_be_bytes()))
            {
                builder.add_raw(tag, table.as_bytes());
            }
        }
        let head = edited_head(self.table(b"head").unwrap_or_default(), |head| head.index_to_loc_format = 1)?;
        for (tag, table) in [(b"glyf", glyf), (b"loca", loca), (b"head", head)] {
            builder.add_raw(Tag::new(tag), table);
        }
        Ok(builder.build())
    }
}

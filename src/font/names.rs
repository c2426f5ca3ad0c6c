//! What glyphs are called, and which characters they stand for.

use read_fonts::TableProvider;
use read_fonts::tables::cmap::CmapIterLimits;

use super::Font;
use crate::Error;
use crate::units::GlyphId;

/// One way to point at a glyph.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GlyphQuery {
    /// The glyph that the font maps this character to.
    Char(char),
    /// The glyph with this name, as reports give it.
    Name(String),
    /// The glyph with this number.
    Id(u16),
}

impl Font<'_> {
    /// Every glyph's name. A glyph that the font does not name is `gid` and its number.
    pub fn glyph_names(&self) -> Vec<String> {
        let mut names = vec![String::new(); self.glyph_count()];
        for (id, name) in self.file.post().iter().flat_map(|post| post.glyph_names()) {
            if let Some(slot) = names.get_mut(id.to_u32() as usize) {
                name.clone_into(slot);
            }
        }
        for (id, name) in names.iter_mut().enumerate().filter(|(_, name)| name.is_empty()) {
            *name = format!("gid{id}");
        }
        names
    }

    /// The character map, in ascending order of characters.
    pub fn characters(&self) -> Vec<(char, GlyphId)> {
        let Some((.., table)) = self.file.cmap().ok().and_then(|cmap| cmap.best_subtable()) else {
            return Vec::new();
        };
        table
            .iter_with_limits(CmapIterLimits::default_for_font(&self.file))
            .take(char::MAX as usize)
            .filter_map(|(code, id)| Some((char::from_u32(code)?, self.mapped(id.to_u32())?)))
            .collect()
    }

    pub fn glyph_for(&self, character: char) -> Option<GlyphId> {
        self.mapped(self.file.cmap().ok()?.best_subtable()?.2.map_codepoint(character)?.to_u32())
    }

    pub fn find(&self, query: &GlyphQuery) -> Result<GlyphId, Error> {
        let (found, wanted) = match query {
            GlyphQuery::Char(character) => {
                (self.glyph_for(*character), format!("for {character:?} (U+{:04X})", u32::from(*character)))
            }
            GlyphQuery::Name(name) => {
                let found = self.glyph_names().iter().position(|known| known == name);
                (found.map(GlyphId::new), format!("named {name:?}"))
            }
            GlyphQuery::Id(id) => {
                let count = self.glyph_count();
                ((usize::from(*id) < count).then_some(GlyphId(*id)), format!("{id}; it has {count} glyphs"))
            }
        };
        found.ok_or(Error::NoSuchGlyph(wanted))
    }

    /// Glyph 0 is what a character map gives for characters that the font lacks.
    fn mapped(&self, id: u32) -> Option<GlyphId> {
        (1..self.glyph_count()).contains(&(id as usize)).then_some(GlyphId(id as u16))
    }
}

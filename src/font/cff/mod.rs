//! CFF and CFF2 tables: read without their hints, and written again with new ones.
//!
//! read-fonts draws charstrings, but evaluates their blends and keeps no operators. Writing a path
//! again exactly needs both, so they are decoded here.

mod decode;
mod dict;
mod encode;
mod hints;
mod layout;
mod number;
mod operators;
mod path;
mod private;
mod subroutines;
#[cfg(test)]
mod tests;
mod write;

use kurbo::Affine;
use read_fonts::ps::cff::index::Index;

pub use encode::Charstring;
pub use hints::{GlyphHints, MOST_STEMS, Mask, Stem};
pub use number::{Masters, Number};
pub use path::{Path, PathPoint};
pub use private::{Blues, Private, Zone};

use super::Tables;
use super::convert::Charstrings;
use crate::error::Error;
use crate::units::GlyphId;
use dict::Dict;
use layout::Layout;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Version {
    One,
    Two,
}

impl Version {
    fn tag(self) -> &'static [u8; 4] {
        if self == Version::One { b"CFF " } else { b"CFF2" }
    }

    fn damaged(self, part: &str) -> Error {
        let table = super::tables::tag_name(self.tag());
        Error::Damaged(format!("the {part} of its {table} table cannot be read"))
    }
}

/// The glyphs that share zones and standard stems. A name-keyed font is one such set.
struct Subfont<'a> {
    /// Empty in a name-keyed font, whose top DICT serves.
    font_dict: Dict,
    private: Private,
    subroutines: Index<'a>,
}

pub struct Cff<'a> {
    layout: Layout<'a>,
    drawn: Charstrings<'a>,
}

impl<'a> Cff<'a> {
    pub fn read(font: &'a Tables) -> Result<Self, Error> {
        let version = if font.has(b"CFF ") { Version::One } else { Version::Two };
        let table = font.get(version.tag()).unwrap_or_default();
        let layout = Layout::read(table, version).map_err(|part| version.damaged(part))?;
        let (own, stated) = (layout.charstrings.count(), font.glyph_count()?);
        if own != u32::from(stated) {
            return Err(Error::Damaged(format!(
                "its CFF table has {own} glyphs, and its maxp table {stated}"
            )));
        }
        let drawn = Charstrings::new(table, font.head()?.units_per_em);
        Ok(Self { layout, drawn: drawn.ok_or_else(|| version.damaged("top DICT"))? })
    }

    /// One for each subfont.
    pub fn privates(&self) -> Vec<Private> {
        self.layout.subfonts.iter().map(|subfont| subfont.private.clone()).collect()
    }

    pub fn has_several_subfonts(&self) -> bool {
        self.layout.subfonts.len() > 1
    }

    pub fn subfont_of(&self, id: GlyphId) -> usize {
        self.layout.subfont_of_glyph[id.index()].into()
    }

    /// From a subfont's own units to the font's.
    pub fn to_units(&self, subfont: usize) -> Affine {
        self.drawn.to_units(subfont).unwrap_or_default()
    }

    /// The places in the design space that a path's numbers have deltas for.
    pub fn masters(&self, path: &Path) -> &Masters {
        self.layout.masters(path.store)
    }

    /// The most that a number of a private DICT comes to in any master.
    pub fn most(&self, private: &Private, number: &Number) -> f64 {
        self.layout.masters(private.store).values(number).fold(f64::MIN, f64::max)
    }

    /// Whether a private DICT's zones overlap in none of its masters.
    pub fn keeps_apart(&self, private: &Private, blues: &Blues) -> bool {
        let masters = self.layout.masters(private.store);
        let in_master =
            |master| move |number: &Number| masters.values(number).nth(master).unwrap_or_default();
        (0..=masters.shares.len()).all(|master| blues.are_apart(in_master(master)))
    }

    pub fn path(&self, id: GlyphId) -> Result<Path, Error> {
        let subfont = &self.layout.subfonts[self.subfont_of(id)];
        decode::path(&self.layout, subfont, id)
            .map_err(|cause| Error::Damaged(format!("glyph {id} of its CFF table {cause}")))
    }

    pub fn charstring(&self, path: &Path, hints: &GlyphHints) -> Charstring {
        encode::charstring(path, hints, self.layout.version, self.masters(path).regions)
    }

    /// The font with these in place of its own: a charstring for each glyph, and a private DICT for
    /// each subfont.
    pub fn put_into(
        &self,
        font: &Tables,
        charstrings: Vec<Charstring>,
        privates: &[Private],
    ) -> Result<Tables, Error> {
        let shared = subroutines::share(charstrings, &self.layout)?;
        let mut font = font.clone();
        font.set(self.layout.version.tag(), write::table(&self.layout, &shared, privates));
        Ok(font)
    }
}

impl Tables {
    /// The font without its stem hints. Its zones and standard stems stay, which do nothing alone.
    pub fn without_stem_hints(&self) -> Result<Tables, Error> {
        let cff = Cff::read(self)?;
        let bare = |id| Ok(cff.charstring(&cff.path(GlyphId(id))?, &GlyphHints::default()));
        cff.put_into(self, (0..self.glyph_count()?).map(bare).collect::<Result<_, Error>>()?, &cff.privates())
    }

    /// Takes over the new charstrings of a font with the same glyphs. `modified` is in Unix seconds.
    pub fn adopt_stem_hints(&mut self, hinted: &Tables, modified: Option<i64>) -> Result<(), Error> {
        [b"CFF ", b"CFF2"].into_iter().for_each(|tag| self.share(tag, hinted));
        self.remove(b"DSIG");
        self.edit_head(|head| super::write::date(head, modified))
    }
}

//! Reading and writing fonts. No other module knows how a table is laid out.

pub mod assemble;
pub mod convert;
pub mod dehint;
mod glyph;
mod names;
mod setup;
mod shape;
mod substitutions;
pub mod vtt_sources;
mod write;

use read_fonts::tables::{glyf::Glyf, head::Head, hmtx::Hmtx, loca::Loca, maxp::Maxp};
use read_fonts::types::Tag;
use read_fonts::{FontRef, ReadError, TableProvider};

pub use glyph::{Attachment, Body, Component, Glyph, GlyphError};
pub use names::GlyphQuery;
pub use setup::{Limits, Setup, VerticalMetrics};
pub use shape::{Part, Shape, StoredPoint};
pub use write::{GlyphProgram, Programs};

use crate::Error;
use crate::units::{GlyphId, UnitsPerEm};

/// The range that the OpenType specification allows.
const UNITS_PER_EM: std::ops::RangeInclusive<u16> = 16..=16384;

/// A font with TrueType outlines, whose essential tables have been found readable.
#[derive(Clone)]
pub struct Font<'a> {
    file: FontRef<'a>,
    head: Head<'a>,
    maxp: Maxp<'a>,
    hmtx: Hmtx<'a>,
    loca: Loca<'a>,
    glyf: Glyf<'a>,
}

impl<'a> Font<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, Error> {
        check_signature(bytes)?;
        let file = FontRef::new(bytes)
            .map_err(|_| Error::Damaged("the file ends inside its table directory".into()))?;
        check_table_bounds(&file, bytes.len())?;
        if [b"CFF ", b"CFF2"].iter().any(|tag| file.table_data(Tag::new(tag)).is_some()) {
            return Err(Error::NotTrueType(CFF_OUTLINES.into()));
        }
        let head = required("head", file.head())?;
        let maxp = required("maxp", file.maxp())?;
        required("hhea", file.hhea())?;
        let font = Font {
            hmtx: required("hmtx", file.hmtx())?,
            glyf: required("glyf", file.glyf())?,
            loca: required("loca", file.loca(None))?,
            head,
            maxp,
            file,
        };
        let em = font.head.units_per_em();
        if !UNITS_PER_EM.contains(&em) {
            return Err(Error::Damaged(format!("its head table gives {em} units per em")));
        }
        if font.loca.len() < font.glyph_count() {
            let (listed, count) = (font.loca.len(), font.glyph_count());
            return Err(Error::Damaged(format!("its loca table lists {listed} of {count} glyphs")));
        }
        Ok(font)
    }

    pub fn units_per_em(&self) -> UnitsPerEm {
        UnitsPerEm(self.head.units_per_em())
    }

    pub fn glyph_count(&self) -> usize {
        self.maxp.num_glyphs().into()
    }

    pub fn glyph_ids(&self) -> impl Iterator<Item = GlyphId> + use<> {
        (0..self.maxp.num_glyphs()).map(GlyphId)
    }

    pub fn is_variable(&self) -> bool {
        self.table(b"gvar").is_some()
    }

    fn table(&self, tag: &[u8; 4]) -> Option<&'a [u8]> {
        self.file.table_data(Tag::new(tag)).map(|data| data.as_bytes())
    }
}

const CFF_OUTLINES: &str = "it has PostScript (CFF) outlines";

fn check_signature(bytes: &[u8]) -> Result<(), Error> {
    let cause = match bytes.first_chunk::<4>() {
        Some(b"\0\x01\0\0" | b"true") => return Ok(()),
        Some(b"OTTO") => CFF_OUTLINES,
        Some(b"ttcf") => "it is a font collection",
        Some(b"wOFF" | b"wOF2") => "it is a compressed web font",
        _ if bytes.is_empty() => "the file is empty",
        _ => "it does not begin with a font's signature",
    };
    Err(Error::NotTrueType(cause.into()))
}

fn check_table_bounds(file: &FontRef, file_length: usize) -> Result<(), Error> {
    let directory = file.table_directory();
    let records = directory.table_records();
    if records.len() < directory.num_tables().into() {
        return Err(Error::Damaged("the file ends inside its table directory".into()));
    }
    let cut = records
        .iter()
        .filter(|record| u64::from(record.offset()) + u64::from(record.length()) > file_length as u64)
        .min_by_key(|record| record.offset());
    match cut {
        Some(record) => Err(Error::Damaged(format!(
            "the file is truncated: it ends before its {} table does",
            record.tag().to_string().trim_end()
        ))),
        None => Ok(()),
    }
}

fn required<T>(tag: &str, table: Result<T, ReadError>) -> Result<T, Error> {
    table.map_err(|cause| match cause {
        ReadError::TableIsMissing(_) if tag == "glyf" => {
            Error::NotTrueType("it has no outlines (no glyf table)".into())
        }
        ReadError::TableIsMissing(missing) => Error::Damaged(format!("it has no {missing} table")),
        _ => Error::Damaged(format!("its {tag} table cannot be read")),
    })
}

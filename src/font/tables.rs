//! A font as a set of tables, whichever file it came from. The fonts of a collection share theirs.

use std::collections::{BTreeMap, HashMap};
use std::sync::Arc;

use read_fonts::FontRead;
use read_fonts::types::Tag;
use write_fonts::FontBuilder;

use super::limits::{check_table_count, too_many_bytes};
use super::word;
use crate::error::Error;
use crate::limits::MAX_FONT_BYTES;

pub type Table = Arc<Vec<u8>>;

/// Fonts that agree in these draw the same glyphs, and can share one set of hints.
const OUTLINE_TABLES: [&[u8; 4]; 7] = [b"glyf", b"loca", b"CFF ", b"CFF2", b"gvar", b"fvar", b"avar"];
const REWRITTEN_FOR_EACH_FONT: [&[u8; 4]; 4] = [b"head", b"name", b"hmtx", b"vmtx"];
const HEAD_ADJUSTMENT: std::ops::Range<usize> = 8..12;
const OS2_EMBEDDING: usize = 8;
/// Where several of these bits are set, the most permissive one counts.
const EMBEDDING_LEVELS: u16 = 0x000E;
const RESTRICTED_LICENCE: u16 = 0x0002;

#[derive(Clone, Default)]
pub struct Tables(BTreeMap<[u8; 4], Table>);

impl Tables {
    /// Reads the table directory at each offset of a plain font or a collection.
    pub fn read_all(file: &[u8], offsets: &[usize]) -> Result<Vec<Self>, Error> {
        let (mut known, mut total) = (HashMap::new(), 0);
        let mut read = |offset: &usize| {
            let mut tables = Self::default();
            for (tag, range) in directory(file, *offset)? {
                if !known.contains_key(&range) {
                    // Tables may overlap, so they can add up to far more than the file.
                    total += range.len();
                    if total > MAX_FONT_BYTES {
                        return Err(too_many_bytes("its tables add up to"));
                    }
                    known.insert(range.clone(), Arc::new(file[range.clone()].to_vec()));
                }
                tables.0.entry(tag).or_insert_with(|| known[&range].clone());
            }
            tables.check_size().map(|()| tables)
        };
        offsets.iter().map(&mut read).collect()
    }

    pub fn read(file: &[u8]) -> Result<Self, Error> {
        Ok(Self::read_all(file, &[0])?.swap_remove(0))
    }

    /// A plain font file.
    pub fn build(&self) -> Vec<u8> {
        let mut builder = FontBuilder::new();
        for (tag, table) in self.iter() {
            builder.add_raw(Tag::new(tag), &table[..]);
        }
        builder.build()
    }

    /// In ascending order of tags.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&[u8; 4], &Table)> {
        self.0.iter()
    }

    pub fn get(&self, tag: &[u8; 4]) -> Option<&[u8]> {
        self.0.get(tag).map(|table| &table[..])
    }

    pub fn has(&self, tag: &[u8; 4]) -> bool {
        self.0.contains_key(tag)
    }

    pub fn set(&mut self, tag: &[u8; 4], table: Vec<u8>) {
        self.0.insert(*tag, Arc::new(table));
    }

    pub fn remove(&mut self, tag: &[u8; 4]) {
        self.0.remove(tag);
    }

    /// Takes the other font's table, or drops its own if the other has none.
    pub fn share(&mut self, tag: &[u8; 4], other: &Self) {
        match other.0.get(tag) {
            Some(table) => self.0.insert(*tag, table.clone()),
            None => self.0.remove(tag),
        };
    }

    pub fn has_postscript_outlines(&self) -> bool {
        self.has(b"CFF ") || self.has(b"CFF2")
    }

    pub fn has_glyphs_of(&self, other: &Self) -> bool {
        let numbers = |font: &Self| (font.head().ok().map(|head| head.units_per_em), font.glyph_count().ok());
        numbers(self) == numbers(other)
            && OUTLINE_TABLES.iter().all(|tag| self.0.get(*tag) == other.0.get(*tag))
    }

    /// Whether the licence bits say that the font must not be changed without its owner's leave.
    pub fn is_restricted(&self) -> bool {
        let bits = self.get(b"OS/2").and_then(|table| word(table, OS2_EMBEDDING));
        bits.is_some_and(|bits| bits & EMBEDDING_LEVELS == RESTRICTED_LICENCE)
    }

    pub fn byte_count(&self) -> usize {
        self.0.values().map(|table| table.len()).sum()
    }

    /// The size of the tables that each font of a collection may get its own new copy of.
    pub fn unshared_byte_count(&self) -> usize {
        REWRITTEN_FOR_EACH_FONT.iter().filter_map(|tag| self.get(tag)).map(<[u8]>::len).sum()
    }

    fn check_size(&self) -> Result<(), Error> {
        if self.byte_count() > MAX_FONT_BYTES { Err(too_many_bytes("its tables add up to")) } else { Ok(()) }
    }
}

type Entry = ([u8; 4], std::ops::Range<usize>);

/// Each table's tag and place, all of them inside the file.
pub(super) fn directory(file: &[u8], offset: usize) -> Result<Vec<Entry>, Error> {
    let cut = || Error::Damaged("the file ends inside its table directory".into());
    let data = file.get(offset..).ok_or_else(cut)?;
    let directory = read_fonts::TableDirectory::read(data.into()).map_err(|_| cut())?;
    check_table_count(directory.num_tables().into())?;
    let records = directory.table_records();
    if records.len() < directory.num_tables().into() {
        return Err(cut());
    }
    let entry = |record: &read_fonts::TableRecord| {
        let start = record.offset() as usize;
        (record.tag().to_be_bytes(), start..start.saturating_add(record.length() as usize))
    };
    let entries: Vec<_> = records.iter().map(entry).collect();
    match entries.iter().filter(|(_, range)| range.end > file.len()).min_by_key(|(_, range)| range.start) {
        Some((tag, _)) => Err(truncated(tag)),
        None => Ok(entries),
    }
}

pub fn truncated(tag: &[u8; 4]) -> Error {
    Error::Damaged(format!("the file is truncated: it ends before its {} table does", tag_name(tag)))
}

pub(super) fn unreadable(tag: &[u8; 4]) -> Error {
    Error::Damaged(format!("its {} table is missing or cut short", tag_name(tag)))
}

pub fn tag_name(tag: &[u8; 4]) -> String {
    tag.trim_ascii_end().escape_ascii().to_string()
}

/// As a table directory lists it: head's leaves out the field that balances the whole file.
pub fn checksum(tag: &[u8; 4], table: &[u8]) -> u32 {
    let sum = read_fonts::tables::compute_checksum;
    let adjustment = table.get(HEAD_ADJUSTMENT).filter(|_| tag == b"head");
    sum(table).wrapping_sub(adjustment.map_or(0, sum))
}

//! Cuts a large font down, for the tests and the benchmark.

use read_fonts::types::Tag;
use read_fonts::{FontRef, TableProvider};
use write_fonts::FontBuilder;

/// The font with its first glyphs as they are, and all others empty.
pub fn first_glyphs(font: &[u8], count: usize) -> Vec<u8> {
    let (file, tag) = (FontRef::new(font).expect("a font"), Tag::new(b"loca"));
    let entry = if file.head().expect("a head table").index_to_loc_format() == 0 { 2 } else { 4 };
    let offsets: Vec<_> = file.table_data(tag).expect("a loca table").as_bytes().chunks(entry).collect();
    let cut: Vec<u8> = (0..offsets.len()).flat_map(|index| offsets[index.min(count)]).copied().collect();
    FontBuilder::new().add_raw(tag, cut).copy_missing_tables(file).build()
}

//! Fonts that are altered or built for a test.

use read_fonts::FontRef;
use read_fonts::tables::glyf::CurvePoint;
use read_fonts::types::Tag;
use write_fonts::FontBuilder;
use write_fonts::tables::glyf::{Contour, GlyfLocaBuilder, Glyph, SimpleGlyph};

pub const REGULAR: &[u8] = include_bytes!("../../../../samples/SkelSans-Regular.ttf");
pub const BOLD: &[u8] = include_bytes!("../../../../samples/SkelSans-Bold.ttf");

pub fn table<'a>(font: &'a [u8], tag: &[u8; 4]) -> Option<&'a [u8]> {
    FontRef::new(font).unwrap().table_data(Tag::new(tag)).map(|data| data.as_bytes())
}

/// The font with these tables in place of its own. An empty one is removed.
pub fn with_tables(font: &[u8], tables: &[(&[u8; 4], &[u8])]) -> Vec<u8> {
    let (old, mut builder) = (FontRef::new(font).unwrap(), FontBuilder::new());
    for tag in old.table_directory().table_records().iter().map(|record| record.tag()) {
        if tables.iter().all(|(new, _)| Tag::new(new) != tag) {
            builder.add_raw(tag, old.table_data(tag).unwrap().as_bytes());
        }
    }
    for (tag, table) in tables.iter().filter(|(_, table)| !table.is_empty()) {
        builder.add_raw(Tag::new(tag), *table);
    }
    builder.build()
}

pub fn with_word(font: &[u8], tag: &[u8; 4], at: usize, word: u16) -> Vec<u8> {
    let mut changed = table(font, tag).unwrap().to_vec();
    changed[at..at + 2].copy_from_slice(&word.to_be_bytes());
    with_tables(font, &[(tag, &changed)])
}

pub fn restricted() -> Vec<u8> {
    with_word(REGULAR, b"OS/2", 8, 2)
}

/// A collection in which every font has its own copy of every table.
pub fn collection(fonts: &[&[u8]]) -> Vec<u8> {
    let mut file =
        [&b"ttcf\0\x01\0\0"[..], &(fonts.len() as u32).to_be_bytes(), &vec![0; 4 * fonts.len()]].concat();
    for (index, font) in fonts.iter().enumerate() {
        let start = file.len();
        file[12 + 4 * index..][..4].copy_from_slice(&(start as u32).to_be_bytes());
        file.extend(*font);
        for (entry, record) in
            FontRef::new(font).unwrap().table_directory().table_records().iter().enumerate()
        {
            file[start + 20 + 16 * entry..][..4]
                .copy_from_slice(&(start as u32 + record.offset()).to_be_bytes());
        }
    }
    file
}

pub fn polygon(corners: impl IntoIterator<Item = (i16, i16)>) -> SimpleGlyph {
    let points: Vec<_> = corners.into_iter().map(|(x, y)| CurvePoint::on_curve(x, y)).collect();
    let mut glyph = SimpleGlyph { contours: vec![Contour::from(points)], ..SimpleGlyph::default() };
    glyph.recompute_bounding_box();
    glyph
}

/// A T, three quarters of the em high, from x = 0.
pub fn tee(em: u16) -> SimpleGlyph {
    let sixteenths = [(4, 0), (4, 10), (0, 10), (0, 12), (10, 12), (10, 10), (6, 10), (6, 0)];
    polygon(sixteenths.map(|(x, y)| (x * (em / 16) as i16, y * (em / 16) as i16)))
}

/// A font of these glyphs, with neither characters nor glyph names.
pub fn font_of(em: u16, glyphs: &[Glyph]) -> Vec<u8> {
    let mut builder = GlyfLocaBuilder::new();
    for glyph in glyphs {
        builder.add_glyph(glyph).unwrap();
    }
    let (glyf, loca, format) = builder.build();
    let (glyf, loca) = (write_fonts::dump_table(&glyf).unwrap(), write_fonts::dump_table(&loca).unwrap());
    let hmtx = [&em.to_be_bytes()[..], &vec![0; 2 * glyphs.len()]].concat();
    let tables = [(b"glyf", &glyf[..]), (b"loca", &loca), (b"hmtx", &hmtx), (b"cmap", &[]), (b"post", &[])];
    let words = [
        (b"head", 18, em),
        (b"head", 50, format as u16),
        (b"maxp", 4, glyphs.len() as u16),
        (b"hhea", 34, 1),
    ];
    words
        .into_iter()
        .fold(with_tables(REGULAR, &tables), |font, (tag, at, word)| with_word(&font, tag, at, word))
}

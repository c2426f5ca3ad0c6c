//! Collections, web fonts, CFF outlines, licence bits and the removal of hints.

pub mod fonts;
pub mod odd;

use font_test_data::{CANTARELL_VF_TRIMMED, NOTO_SANS_JP_CFF, TINOS_SUBSET};
use read_fonts::{FontRef, TableProvider};
use skelhint::{Error, FileOptions, FontFile, Format, Options, dehint, hint_file, to_truetype};

use crate::common::freetype::{FreeType, Mode, Outline};
use fonts::{BOLD, REGULAR, collection, font_of, restricted, table, tee, with_tables, with_word};

pub fn try_hint(file: &[u8], format: Option<Format>) -> Result<FontFile, Error> {
    let mut options = FileOptions::default();
    options.format = format;
    hint_file(file, &Options::default(), options)
}

pub fn hinted(file: &[u8], format: Option<Format>) -> FontFile {
    try_hint(file, format).unwrap()
}

/// Every glyph of one font in a file, as FreeType fits it.
fn fitted(file: &[u8], face: usize) -> Vec<Outline> {
    let engine = FreeType::new(&to_truetype(file, face).unwrap(), Mode::Mono).unwrap().pedantic();
    (0..engine.glyph_count()).map(|glyph| engine.outline(glyph).unwrap()).collect()
}

#[test]
fn every_format_leads_to_every_other_and_renders_alike() {
    let formats = [
        (Format::Ttf, b"\0\x01\0\0"),
        (Format::Ttc, b"ttcf"),
        (Format::Woff, b"wOFF"),
        (Format::Woff2, b"wOF2"),
    ];
    let plain = fitted(&skelhint::hint(REGULAR, &Options::default()).unwrap().font, 0);
    assert_ne!(plain, fitted(REGULAR, 0));
    for (from, own_signature) in formats {
        let input = hinted(REGULAR, Some(from)).bytes;
        assert!(hinted(&input, None).bytes.starts_with(own_signature));
        for (to, signature) in formats {
            let output = hinted(&input, Some(to)).bytes;
            assert!(output.starts_with(signature));
            assert_eq!(fitted(&output, 0), plain, "{from:?} to {to:?}");
        }
    }
}

#[test]
fn a_collection_shares_one_set_of_hints_and_keeps_each_fonts_own_tables() {
    let sibling = with_tables(REGULAR, &[(b"name", table(TINOS_SUBSET, b"name").unwrap()), (b"cmap", &[])]);
    let result = hinted(&collection(&[&sibling, BOLD, REGULAR]), None);
    assert_eq!(result.reports.len(), 2);
    let faces = [0, 1, 2].map(|face| FontRef::from_index(&result.bytes, face).unwrap());
    for tag in [b"glyf", b"loca", b"fpgm", b"prep", b"cvt ", b"maxp"] {
        let place = |face: usize| {
            faces[face].table_data(read_fonts::types::Tag::new(tag)).unwrap().as_bytes().as_ptr()
        };
        assert_eq!(place(0), place(2));
    }
    for (face, original) in [&sibling, BOLD, REGULAR].into_iter().enumerate() {
        let font = to_truetype(&result.bytes, face).unwrap();
        assert!([b"name", b"cmap", b"hmtx"].iter().all(|tag| table(&font, tag) == table(original, tag)));
        assert_eq!(table(&font, b"Sibs"), None);
    }
    // The first font has no characters, so the zones can only have come from the third's.
    assert_eq!(fitted(&result.bytes, 2), fitted(&hinted(REGULAR, None).bytes, 0));
    assert_eq!(fitted(&result.bytes, 1), fitted(&hinted(BOLD, None).bytes, 0));
}

#[test]
fn no_font_of_a_collection_is_dropped_unasked() {
    let both = collection(&[REGULAR, BOLD]);
    assert!(try_hint(&both, Some(Format::Ttf)).unwrap_err().to_string().contains("it holds 2 fonts"));
    let mut options = FileOptions::default();
    options.face = Some(1);
    assert_eq!(hint_file(&both, &Options::default(), options).unwrap().bytes, hinted(BOLD, None).bytes);
    assert!(to_truetype(&both, 2).unwrap_err().to_string().contains("no font number 2"));
}

#[test]
fn woff2_keeps_the_flag_for_overlaps() {
    let mut glyph = tee(1024);
    glyph.overlaps = true;
    let back = to_truetype(&hinted(&font_of(1024, &[glyph.into()]), Some(Format::Woff2)).bytes, 0).unwrap();
    let font = FontRef::new(&back).unwrap();
    let glyph = font.loca(None).unwrap().get(0u16.into(), &font.glyf().unwrap()).unwrap().into_glyph();
    assert!(
        matches!(glyph, Some(read_fonts::tables::glyf::Glyph::Simple(glyph)) if glyph.has_overlapping_contours())
    );
}

#[test]
fn private_data_stays_in_its_own_format_and_is_missed_aloud_in_another() {
    for (format, field) in [(Format::Woff, 36), (Format::Woff2, 40)] {
        let mut file = hinted(REGULAR, Some(format)).bytes;
        let offset = file.len() as u32;
        file.extend(b"mine");
        for (at, value) in [(8, offset + 4), (field, offset), (field + 4, 4)] {
            file[at..at + 4].copy_from_slice(&value.to_be_bytes());
        }
        let again = hinted(&file, None).bytes;
        let long = |at: usize| u32::from_be_bytes(*again[at..].first_chunk().unwrap()) as usize;
        assert_eq!((&again[long(field)..], long(field + 4), long(8)), (&b"mine"[..], 4, again.len()));
        assert_eq!(fitted(&again, 0), fitted(&file, 0));
        assert!(hinted(&file, Some(Format::Ttf)).notes[0].contains("private data"));
    }
}

#[test]
fn cff_outlines_keep_their_shapes_metrics_and_layout() {
    let result = hinted(NOTO_SANS_JP_CFF, None);
    assert!(result.notes[0].contains("converted") && result.notes[0].contains("1.21 font units"));
    assert_eq!((table(&result.bytes, b"CFF "), table(&result.bytes, b"VORG")), (None, None));
    for tag in [b"GSUB", b"GPOS", b"cmap", b"OS/2", b"name", b"hhea"] {
        assert_eq!(table(&result.bytes, tag), table(NOTO_SANS_JP_CFF, tag));
    }
    assert!(result.reports[0].glyphs.iter().any(|glyph| glyph.bytes > 0));
    let [old, new] = [NOTO_SANS_JP_CFF, &result.bytes].map(|font| {
        let mut engine = FreeType::new(font, Mode::Gray).unwrap().unhinted();
        engine.set_ppem(100).unwrap();
        engine
    });
    for glyph in 0..old.glyph_count() {
        let ((before, a), (after, b)) = (old.render(glyph).unwrap(), new.render(glyph).unwrap());
        assert_eq!(before.advance, after.advance);
        let pixels = (-20..120).flat_map(|x| (-40..120).map(move |y| (x, y)));
        // A unit is a tenth of a pixel here, and FreeType flattens curves about as coarsely.
        assert!(pixels.map(|(x, y)| a.at(x, y).abs_diff(b.at(x, y))).max() <= Some(64), "glyph {glyph}");
    }
}

#[test]
fn variable_cff_is_refused_since_converting_would_lose_its_axes() {
    assert!(try_hint(CANTARELL_VF_TRIMMED, None).unwrap_err().to_string().contains("CFF2"));
    assert!(try_hint(&with_tables(CANTARELL_VF_TRIMMED, &[(b"fvar", &[])]), None).is_ok());
}

#[test]
fn a_restricted_font_needs_leave() {
    assert!(matches!(try_hint(&restricted(), None), Err(Error::Restricted)));
    assert!(matches!(try_hint(&collection(&[BOLD, &restricted()]), None), Err(Error::Restricted)));
    let mut options = FileOptions::default();
    options.ignore_restrictions = true;
    let font = hint_file(&restricted(), &Options::default(), options).unwrap().bytes;
    assert_eq!(table(&font, b"OS/2"), table(&restricted(), b"OS/2"));
    for permissive in [4, 6, 8] {
        assert!(try_hint(&with_word(REGULAR, b"OS/2", 8, permissive), None).is_ok());
    }
}

#[test]
fn dehinting_leaves_the_outlines_and_nothing_of_the_hints() {
    let bare = |font: &[u8]| dehint(font, FileOptions::default(), None).unwrap().bytes;
    let (original, font) = (dejavu::sans_mono::regular(), bare(dejavu::sans_mono::regular()));
    assert!(
        [b"fpgm", b"prep", b"cvt "]
            .iter()
            .all(|tag| table(original, tag).is_some() && table(&font, tag).is_none())
    );
    assert_eq!(FontRef::new(&font).unwrap().maxp().unwrap().max_size_of_instructions(), Some(0));
    let [old, new] = [original, &font].map(|font| FreeType::new(font, Mode::Mono).unwrap().unhinted());
    // A glyph that still had instructions would call a function that is gone.
    let strict = FreeType::new(&font, Mode::Mono).unwrap().pedantic();
    for glyph in 0..old.glyph_count() {
        assert_eq!(old.outline(glyph), new.outline(glyph));
        strict.load(glyph).unwrap();
    }
    assert_eq!(bare(&font), font);
    assert_eq!(hinted(&bare(&hinted(REGULAR, None).bytes), None).bytes, hinted(REGULAR, None).bytes);
}

//! Plans that a release saved still open, whole, and draw the pixels that they drew.
//!
//! Between them they use every statement. Each is cut down to some of its glyphs and their components;
//! only those are compared, since the others get the default method, which is free to change.

use std::fmt::Write;

use skelhint::{GlyphReport, Method, Options, Source};

use super::record::{BOLD, FIRST, REGULAR, Release, SECOND};
use crate::common::freetype::{FreeType, Mode};
use crate::typesetting::set_line;

/// A checksum for each glyph covers these sizes. The drawings show a reader what a few of them hold.
const SUMMED_SIZES: std::ops::RangeInclusive<u16> = 6..=50;
const DRAWN_SIZES: [u16; 3] = [11, 13, 16];
const MODES: [Mode; 2] = [Mode::Mono, Mode::Smooth];

#[test]
fn the_default_settings() {
    assert_draws_as_recorded(FIRST, "regular", REGULAR, "RSagéǖ書");
}

#[test]
fn the_paper_s_rules_in_a_range_of_sizes() {
    assert_draws_as_recorded(FIRST, "bold-paper", BOLD, "Eaé目");
}

#[test]
fn natural_stems_from_the_model_method() {
    assert_draws_as_recorded(FIRST, "bold-natural", BOLD, "Bat5");
}

#[test]
fn the_statements_that_people_write() {
    assert_draws_as_recorded(FIRST, "edited", REGULAR, "AHTELoé=");
}

#[test]
fn repeated_and_quoted_glyph_names() {
    let font = replaced(&replaced(REGULAR, "uni4E8C", "uni4E09"), "uni5341", "a, \"b\"#");
    assert_draws_as_recorded(FIRST, "odd-names", &font, "二三十");
}

#[test]
fn glyphs_without_names() {
    assert_draws_as_recorded(FIRST, "no-names", &replaced(REGULAR, "post", "posu"), "H");
}

#[test]
fn version_2_with_every_kind_of_fix() {
    assert_draws_as_recorded(SECOND, "fixed", REGULAR, "HTSaeoxéǖ書");
}

#[test]
fn version_2_with_natural_stems_and_strokes_that_give_way() {
    assert_draws_as_recorded(SECOND, "bold-edited", BOLD, "HaesÄ=量");
}

fn assert_draws_as_recorded(release: Release, name: &str, font: &[u8], text: &str) {
    let (plan, mut options) = (release.read(&format!("plans/{name}.plan")), Options::default());
    options.plan = Some(Source::new(name, plan.as_str()));
    let hinted = skelhint::hint(font, &options).unwrap();
    assert_eq!(hinted.notes, [""; 0]);

    let blocks: Vec<_> = plan.lines().filter(|line| line.starts_with("glyph ")).collect();
    // A composite that the plan leaves out may report the method of its components.
    let is_stated = |glyph: &&GlyphReport| {
        let quoted = serde_json::to_string(&glyph.name).unwrap();
        let opens = |block: &&str| {
            [&glyph.name, &quoted].iter().any(|name| block.starts_with(&format!("glyph {name} ")))
        };
        blocks.iter().any(opens)
    };
    let stated: Vec<_> = hinted.report.glyphs.iter().filter(is_stated).collect();
    assert_eq!(stated.len(), blocks.len());

    let mut rendered = format!("Checksums at {SUMMED_SIZES:?} ppem, in {MODES:?}\n");
    for glyph in stated {
        assert_eq!((glyph.method, &glyph.warnings[..]), (Method::Plan, &[][..]), "{}", glyph.name);
        let [mono, smooth] = MODES.map(|mode| checksum(&hinted.font, mode, glyph.id));
        writeln!(rendered, "{mono:08x} {smooth:08x} {}", glyph.name).unwrap();
    }
    for (mode, ppem) in MODES.into_iter().flat_map(|mode| DRAWN_SIZES.map(|ppem| (mode, ppem))) {
        write!(rendered, "\n{text} at {ppem} ppem, in {mode:?}\n{}", drawing(&hinted.font, mode, ppem, text))
            .unwrap();
    }
    release.assert_same(&format!("plans/{name}.txt"), &rendered);
}

/// Of the advances and the inked pixels, so that blank margins do not count.
fn checksum(font: &[u8], mode: Mode, glyph: u16) -> u32 {
    let (mut engine, mut sum) = (FreeType::new(font, mode).unwrap().pedantic(), flate2::Crc::new());
    for ppem in SUMMED_SIZES {
        engine.set_ppem(ppem).unwrap();
        let (outline, bitmap) = engine.render(glyph).unwrap();
        sum.update(&outline.advance.to_be_bytes());
        for (place, ink) in bitmap.pixels.iter().enumerate().filter(|(_, ink)| **ink > 0) {
            let (column, row) = ((place % bitmap.width) as i32, (place / bitmap.width) as i32);
            sum.update(&[(bitmap.left + column) as u8, (bitmap.top - row) as u8, *ink]);
        }
    }
    sum.sum()
}

/// A pixel is `.` if blank, `#` if full, and otherwise its sixteenths of ink in hexadecimal.
fn drawing(font: &[u8], mode: Mode, ppem: u16, text: &str) -> String {
    let line = set_line(font, mode, ppem, text);
    let shade = |ink: &u8| char::from(b".123456789abcde#"[usize::from(ink / 16)]);
    let rows = line.chunks(line.width() as usize).map(|row| row.iter().map(shade).collect::<String>() + "\n");
    rows.collect()
}

/// The font with one name or tag replaced by another as long.
fn replaced(font: &[u8], old: &str, new: &str) -> Vec<u8> {
    let start = font.windows(old.len()).position(|bytes| bytes == old.as_bytes()).unwrap();
    let mut font = font.to_vec();
    font[start..][..old.len()].copy_from_slice(new.as_bytes());
    font
}

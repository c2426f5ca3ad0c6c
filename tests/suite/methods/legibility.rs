//! What tells letters apart in black and white, as FreeType draws them.

use skelhint::Source;
use write_fonts::tables::cmap::Cmap;
use write_fonts::types::GlyphId;

use crate::common::freetype::{Bitmap, FreeType, Mode};
use crate::common::tiny_font::{TinyFont, rectangle, simple};
use crate::methods::hinting::*;

fn rows(glyph: &Bitmap) -> impl Iterator<Item = Vec<(i32, usize)>> {
    (glyph.top - glyph.height as i32..glyph.top)
        .map(|y| runs_in_row(glyph, y))
        .filter(|runs| !runs.is_empty())
}

/// The first column with ink, and the one after the last.
fn ends(runs: &[(i32, usize)]) -> [i32; 2] {
    [runs[0].0, runs[runs.len() - 1].0 + runs[runs.len() - 1].1 as i32]
}

#[test]
fn apertures_keep_a_white_row() {
    for font in [&*SANS, &*SERIF, &*SAMPLE] {
        at_sizes(font, Mode::Mono, 9..=16, |ppem, draw| {
            let glyph = draw('c');
            let middle = glyph.left + glyph.width as i32 / 2;
            assert!(
                rows(&glyph).any(|runs| ends(&runs)[1] <= middle),
                "c at {ppem} ppem: {:#?}",
                glyph.rows()
            );
        });
    }
}

#[test]
fn arms_and_tails_stick_out_from_a_lone_stem() {
    for font in [&*SANS, &*SAMPLE] {
        at_sizes(font, Mode::Mono, 9..=16, |ppem, draw| {
            for (letter, side) in [('j', 0), ('r', 1), ('t', 1), ('f', 1)] {
                let glyph = draw(letter);
                let stem = ends(&runs_in_row(&glyph, 2))[side];
                let sticks_out = |runs: Vec<_>| (ends(&runs)[side] - stem) * [-1, 1][side] > 0;
                assert!(rows(&glyph).any(sticks_out), "{letter} at {ppem} ppem: {:#?}", glyph.rows());
            }
        });
    }
}

#[test]
fn letters_that_are_drawn_apart_keep_a_white_column() {
    let mut engine = FreeType::new(&SANS, Mode::Mono).unwrap();
    for ppem in 9..=20 {
        engine.set_ppem(ppem).unwrap();
        for letter in "ckrswxz".chars() {
            let id = engine.glyph_for(letter).unwrap();
            let (glyph, advance) = (engine.bitmap(id).unwrap(), engine.outline(id).unwrap().advance / 64);
            let is_inside = |runs: Vec<_>| ends(&runs)[0] >= 0 && ends(&runs)[1] < advance;
            assert!(rows(&glyph).all(is_inside), "{letter} at {ppem} ppem in {advance}: {:#?}", glyph.rows());
        }
    }
}

#[test]
fn a_dot_is_one_pixel_on_a_stem_of_one() {
    at_sizes(&SERIF, Mode::Mono, 9..=16, |ppem, draw| {
        let glyph = draw('i');
        let (dot, height) = *storeys(&glyph).last().unwrap();
        assert_eq!(
            [runs_in_row(&glyph, 3)[0].1, runs_in_row(&glyph, dot)[0].1, height],
            [1; 3],
            "at {ppem} ppem"
        );
    });
}

#[test]
fn hairline_faces_get_their_tips_only_once_those_can_be_drawn() {
    let stated = |font: &[u8], plan: Option<&str>| {
        let mut options = skelhint::Options::default();
        (options.save_plan, options.plan) = (true, plan.map(|text| Source::new("plan", text)));
        let plan = skelhint::hint(font, &options).unwrap().plan.unwrap();
        plan.lines().find_map(|line| line.strip_prefix("stubs from ")?.parse::<u16>().ok()).unwrap()
    };
    let face = |bar: i16| {
        let cmap = Cmap::from_mappings("LT".chars().zip((1..).map(GlyphId::new))).unwrap();
        let letter =
            |low| simple(&[rectangle([100, 190], [0, 700]), rectangle([100, 600], [low, low + bar])], &[]);
        TinyFont::new([letter(0), letter(700 - bar)])
            .table(b"cmap", write_fonts::dump_table(&cmap).unwrap())
            .build()
    };
    // A bar of 40 units in 1024 passes 0.42 px just under 11 ppem.
    assert_eq!([stated(&face(40), None), stated(&face(80), None)], [11, 0]);
    assert_eq!(stated(&face(40), Some("skelhint plan 2\nstubs from 12")), 12);
    assert_eq!(stated(&face(40), Some("skelhint plan 1")), 0);
}

#[test]
fn a_ladder_with_too_many_rungs_merges_some_and_keeps_its_frame() {
    let rungs = (0..8).map(|rung| rectangle([100, 600], [105 * rung, 105 * rung + 45]));
    let sides = [[100, 150], [550, 600]].map(|across| rectangle(across, [0, 780]));
    let cmap = Cmap::from_mappings([('書', GlyphId::new(1))]).unwrap();
    let font = TinyFont::new([simple(&rungs.chain(sides).collect::<Vec<_>>(), &[])])
        .table(b"cmap", write_fonts::dump_table(&cmap).unwrap());
    at_sizes(&hinted(&font.build(), |_| {}), Mode::Mono, 12..=16, |ppem, draw| {
        let glyph = draw('書');
        let bars = runs_in_column(&glyph, glyph.left + glyph.width as i32 / 2);
        let picture = format!("at {ppem} ppem: {:#?}", glyph.rows());
        assert_eq!(ends(&bars), bottom_and_top(&glyph), "{picture}");
        assert!(bars.len() >= glyph.height / 2 - 1 && bars.iter().all(|(_, rows)| *rows <= 2), "{picture}");
    });
}

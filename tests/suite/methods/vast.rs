//! A script with more letters than the survey reads. The others are analysed only when they are fitted.

use skelhint::{Method, Options, Source};

use super::blocks::{each_size, font, glyph};
use crate::common::tiny_font::{composite, rectangle};

const LETTERS: usize = 2400;

/// Two drawings in turn, and after each pair a glyph that is cut short. Then a composite of each of the first thirty.
fn vast() -> Vec<u8> {
    let bars = |top| glyph(&[rectangle([40, 660], [-50, 20]), rectangle([90, 610], [top - 70, top])]);
    let drawings = [bars(810), bars(555), bars(810)[..20].to_vec()];
    let copies = (1..=30).map(|letter| composite(&[&[2, letter, 0, 0]], &[]));
    let glyphs = drawings.into_iter().cycle().take(LETTERS).chain(copies);
    font(&String::from_iter(('一'..).take(LETTERS + 30)), glyphs.collect()).build()
}

#[test]
fn letters_that_are_drawn_alike_fare_alike_inside_the_sample_and_outside_it() {
    let hinted = skelhint::hint(&vast(), &Options::default()).unwrap();
    let rows = &hinted.report.glyphs[1..=LETTERS];
    assert_eq!([0, 1, 2].map(|row| rows[row].method), [Method::Skeleton, Method::Skeleton, Method::None]);
    assert!(rows[0].discs > 0 && rows[2].warnings[0].starts_with("left unhinted"));
    for (row, like) in rows.iter().zip(&rows[3..]) {
        assert_eq!(
            (row.method, row.discs, row.bytes, &row.warnings),
            (like.method, like.discs, like.bytes, &like.warnings),
            "glyph {}",
            like.id
        );
    }
    each_size(&hinted.font, 13..=13, |_, ends| {
        for glyph in (1..=LETTERS as u16 + 30).step_by(3) {
            assert_eq!([ends(glyph, 0)[0], ends(glyph, 1)[1]], [-64, 640], "glyph {glyph}");
        }
    });
}

#[test]
fn a_saved_plan_has_the_last_word_on_all_of_them() {
    let (font, mut options) = (vast(), Options::default());
    (options.save_plan, options.y_only) = (true, true);
    let (saved, mut options) = (skelhint::hint(&font, &options).unwrap(), Options::default());
    options.plan = Some(Source::new("plan", saved.plan.unwrap()));
    let again = skelhint::hint(&font, &options).unwrap();
    assert!(again.font == saved.font);
    assert!(again.report.glyphs[1..=LETTERS].iter().step_by(3).all(|row| row.method == Method::Plan));
}

//! A plan of the second release that holds only fixes still does what it did.
//!
//! The automatic hints under the fixes may improve, so what is held is how far each fix moves each point.

use std::fmt::Write;

use font_test_data::VAZIRMATN_VAR;
use skelhint::{Options, Source};

use super::record::{REGULAR, SECOND};
use crate::common::freetype::{FreeType, Mode};

/// The fixes name sizes within these, so that the record also shows where they do nothing.
const SIZES: std::ops::RangeInclusive<u16> = 11..=30;

#[test]
fn fixes_move_what_they_moved() {
    SECOND.assert_same("plans/only-fixes.txt", &moves("only-fixes", REGULAR, "HT十", &[]));
    SECOND.assert_same("plans/zones.txt", &moves("zones", REGULAR, "T", &[]));
}

#[test]
fn a_fix_keeps_to_its_weights() {
    let at = |weight| format!("wght {weight}\n{}", moves("weights", VAZIRMATN_VAR, "A", &[weight]));
    SECOND.assert_same("plans/weights.txt", &[300.0, 800.0].map(at).concat());
}

/// A line for each glyph, mode, size and move, with the points that make it. Moves are in 64ths of a pixel.
fn moves(name: &str, font: &[u8], text: &str, location: &[f64]) -> String {
    let fonts = ["skelhint plan 2".into(), SECOND.read(&format!("plans/{name}.plan"))].map(|plan| {
        let mut options = Options::default();
        (options.plan, options.strict) = (Some(Source::new(name, plan)), true);
        skelhint::hint(font, &options).unwrap().font
    });
    let mut lines = String::new();
    for (character, mode) in text.chars().flat_map(|one| [(one, Mode::Mono), (one, Mode::Smooth)]) {
        for ppem in SIZES {
            let [before, after] = fonts.each_ref().map(|font| {
                let mut engine = FreeType::new(font, mode).unwrap().pedantic();
                if !location.is_empty() {
                    engine.set_location(location).unwrap();
                }
                engine.set_ppem(ppem).unwrap();
                engine.outline(engine.glyph_for(character).unwrap()).unwrap().points
            });
            let mut moved = std::collections::BTreeMap::<_, Vec<_>>::new();
            for (point, (from, to)) in before.iter().zip(after).enumerate().filter(|(_, (a, b))| *a != b) {
                moved.entry([to[0] - from[0], to[1] - from[1]]).or_default().push(point);
            }
            for (by, points) in moved {
                writeln!(lines, "{character} in {mode:?} at {ppem}: {points:?} by {by:?}").unwrap();
            }
        }
    }
    lines
}

//! Damaged font files of every format.

use std::sync::LazyLock;

use font_test_data::{COLR_GRADIENT_RECT, CVAR, GLYF_COMPONENTS, TINOS_SUBSET, VAZIRMATN_VAR};
use skelhint::{FileOptions, Format};

use super::damage::damaged;
use super::dice::Dice;
use super::fonts::{self, HINTED, SMALL};

static FILES: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let packed = [Format::Ttc, Format::Woff, Format::Woff2].map(|format| {
        let mut options = FileOptions::default();
        options.format = Some(format);
        skelhint::dehint(&SMALL, options, None).unwrap().bytes
    });
    let plain = [&SMALL, &HINTED, TINOS_SUBSET, VAZIRMATN_VAR, CVAR, GLYF_COMPONENTS, COLR_GRADIENT_RECT];
    plain.into_iter().map(<[u8]>::to_vec).chain(packed).collect()
});

pub fn make(dice: &mut Dice) -> Vec<u8> {
    damaged(&dice.pick(&FILES), dice.seed())
}

pub fn run(file: &[u8], dice: &mut Dice) -> bool {
    let (mut options, mut file_options) = (fonts::some_options(dice), FileOptions::default());
    options.keep_hints = dice.one_in(6);
    file_options.ignore_restrictions = true;
    // Packing takes most of the time, and is other people's code.
    let packed = [Format::Ttc, Format::Woff, Format::Woff2];
    file_options.format = Some(if dice.one_in(10) { dice.pick(&packed) } else { Format::Ttf });
    drop(skelhint::dehint(file, file_options, None));
    if let Ok(font) = skelhint::to_truetype(file, 0) {
        fonts::check(&font, dice);
    }
    let reopen =
        |hinted: skelhint::FontFile| skelhint::to_truetype(&hinted.bytes, 0).expect("our output opens");
    skelhint::hint_file(file, &options, file_options).map(reopen).is_ok()
}

//! Model files of the first release still open, whole, and mean what they meant.
//!
//! A file decides which model a glyph fits, what its parts are, and which of them are hinted. Where the
//! pixels then go is for the survey and the planner, which may improve: `pictures` shows that.

use std::fmt::Write;

use skelhint::{Fallback, Hinted, LetterModels, Method, Options, Source, Strategy};

use super::record::{BOLD, FIRST, REGULAR};
use crate::common::freetype::{FreeType, Mode};

/// `words.models` has its model of each of these at U+E000 plus the letter's code.
const LETTERS_OF_WORDS: &str = "ESabeijptx";

#[test]
fn each_statement_and_mark_matches_as_it_did() {
    let pairs = ['Π', 'П', 'Þ', 'ʘ'].map(|letter| (letter, letter));
    FIRST.assert_same("letters.matches", &matches("letters.models", dejavu::sans::regular(), &pairs));
}

#[test]
fn each_word_matches_as_it_did() {
    let private = |letter| char::from_u32(0xE000 + u32::from(letter)).unwrap();
    let mut pairs: Vec<_> = LETTERS_OF_WORDS.chars().map(|letter| (letter, private(letter))).collect();
    pairs.extend([('F', private('E')), ('o', private('a')), ('l', private('i'))]);
    let fonts = [
        ("Skel Sans Regular", REGULAR),
        ("Skel Sans Bold", BOLD),
        ("DejaVu Serif", dejavu::serif::regular()),
    ];
    let found = fonts.map(|(name, font)| format!("{name}\n{}", matches("words.models", font, &pairs)));
    FIRST.assert_same("words.matches", &found.join("\n"));
}

#[test]
fn meta_hints_still_reach_the_pixels() {
    // Under their own letters' names, the stored models replace the built-in ones.
    let stored = LETTERS_OF_WORDS.chars().fold(FIRST.read("words.models"), |file, letter| {
        file.replace(&format!("U+{:X}.{letter}", 0xE000 + u32::from(letter)), &letter.to_string())
    });
    let hinted = hint_by(&stored);
    let engine = FreeType::new(&hinted.font, Mode::Mono).unwrap();
    for letter in LETTERS_OF_WORDS.chars() {
        let glyph = usize::from(engine.glyph_for(letter).unwrap());
        assert_eq!(hinted.report.glyphs[glyph].method, Method::Model, "{letter}");
    }
    for (rule, letter) in [("width", 'E'), ("diagonal", 'x')] {
        let without = hint_by(&stored.replace(&format!("hint {rule}"), "#"));
        assert_ne!(bitmaps(&hinted.font, letter), bitmaps(&without.font, letter), "hint {rule} does nothing");
    }
}

/// A line for each pair. The words of a refusal and the order of the parts may change.
fn matches(file: &str, font: &[u8], pairs: &[(char, char)]) -> String {
    let models = LetterModels::new(&[Source::new(file, FIRST.read(file))]).unwrap();
    let mut lines = String::new();
    for ((drawn, _), found) in pairs.iter().zip(models.try_on(font, pairs).unwrap()) {
        let outcome = found.map_or("is refused".into(), |mut found| {
            found.parts.sort();
            format!("fits {}: {}", found.model, found.parts.join(" "))
        });
        writeln!(lines, "{drawn} {outcome}").unwrap();
    }
    lines
}

fn hint_by(models: &str) -> Hinted {
    let mut options = Options::default();
    (options.method, options.fallback) = (Strategy::Model, Fallback::None);
    options.models = vec![Source::new("stored.models", models)];
    skelhint::hint(REGULAR, &options).unwrap()
}

fn bitmaps(font: &[u8], letter: char) -> Vec<Vec<String>> {
    let mut engine = FreeType::new(font, Mode::Mono).unwrap();
    let at_size = |ppem| {
        engine.set_ppem(ppem).unwrap();
        engine.bitmap(engine.glyph_for(letter).unwrap()).unwrap().rows()
    };
    (9..=24).map(at_size).collect()
}

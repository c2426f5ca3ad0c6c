//! The model method: matching, refusal, the hints that result, and model files.

use std::process::Command;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use skelhint::{
    Fallback, GlyphQuery, Hinted, Inspection, LetterMatch, LetterModels, Method, Options, Source, Strategy,
};
use skrifa::MetadataProvider;
use write_fonts::FontBuilder;
use write_fonts::tables::cmap::Cmap;

use crate::common::freetype::{FreeType, Mode};

const SAMPLE: &[u8] = include_bytes!("../../../samples/SkelSans-Regular.ttf");
const VERSION_1: &str = include_str!("../../fixtures/letters.models");

fn alphabet() -> impl Iterator<Item = char> + Clone {
    ('A'..='Z').chain('a'..='z').chain('0'..='9')
}

fn tried(font: &[u8], pairs: &[(char, char)]) -> Vec<Result<LetterMatch, String>> {
    LetterModels::new(&[]).unwrap().try_on(font, pairs).unwrap()
}

fn matched(font: &[u8], letter: char) -> LetterMatch {
    tried(font, &[(letter, letter)]).remove(0).unwrap_or_else(|cause| panic!("{letter}: {cause}"))
}

fn by_model(font: &[u8], fallback: Fallback) -> Hinted {
    let mut options = Options::default();
    (options.method, options.fallback) = (Strategy::Model, fallback);
    skelhint::hint(font, &options).unwrap()
}

fn glyph(font: &[u8], character: char) -> u16 {
    skrifa::FontRef::new(font).unwrap().charmap().map(character).unwrap().to_u32() as u16
}

/// The font with its alphabet alone encoded, and each first character's glyph at the second's code.
fn remapped(font: &[u8], swaps: &[(char, char)]) -> Vec<u8> {
    let drawn = |code| swaps.iter().find(|(_, at)| *at == code).map_or(code, |(drawn, _)| *drawn);
    let cmap = Cmap::from_mappings(alphabet().map(|code| (code, glyph(font, drawn(code)).into()))).unwrap();
    let mut builder = FontBuilder::new();
    builder.add_table(&cmap).unwrap();
    builder.copy_missing_tables(read_fonts::FontRef::new(font).unwrap()).build()
}

#[test]
fn every_letter_and_figure_matches_in_sans_serif_and_italic() {
    let fonts = [
        SAMPLE,
        dejavu::sans::extra_light(),
        dejavu::sans_mono::bold_oblique(),
        dejavu::serif::regular(),
        dejavu::serif::bold_italic(),
        epaint_default_fonts::HACK_REGULAR,
    ];
    let pairs: Vec<_> = alphabet().map(|letter| (letter, letter)).collect();
    for (index, font) in fonts.into_iter().enumerate() {
        let misses: Vec<_> = tried(font, &pairs).into_iter().filter_map(Result::err).collect();
        assert!(misses.is_empty(), "font {index}: {misses:?}");
    }
}

#[test]
fn the_variant_follows_the_design() {
    assert_eq!(matched(dejavu::serif::regular(), 'a').model, "a");
    assert_eq!(matched(dejavu::serif::italic(), 'a').model, "a.single");
    assert_eq!(matched(dejavu::serif::italic(), 'f').model, "f.descending");
    assert_eq!(matched(dejavu::sans::regular(), 'g').model, "g.single");
    assert_eq!(matched(dejavu::sans::regular(), '0').model, "0");
    assert_eq!(matched(dejavu::sans_mono::regular(), '0').model, "0.dotted");
}

#[test]
fn serifs_collapse_in_a_sans() {
    let parts = |font| matched(font, 'H').parts.join(" ");
    assert_eq!(parts(dejavu::serif::regular()), "stem1 stem2 bar serif1 serif2 serif3 serif4");
    assert_eq!(parts(dejavu::serif::italic()), "stem1 stem2 bar serif1 serif2 serif3 serif4");
    assert_eq!(parts(dejavu::sans::regular()), "stem1 stem2 bar terminal1 terminal2 terminal3 terminal4");
}

#[test]
fn look_alikes_and_accented_letters_borrow_models() {
    let font = dejavu::sans::regular();
    for (letter, model) in
        [('Η', "H"), ('н', "H"), ('ο', "o"), ('é', "e"), ('ё', "e"), ('ů', "u"), ('ı', "i")]
    {
        assert_eq!(matched(font, letter).model, model, "{letter}");
    }
    assert!(matched(font, 'í').parts.contains(&"accent".into()));
    assert_eq!(tried(font, &[('Ж', 'Ж')])[0].as_ref().unwrap_err(), "there is no model for 'Ж'");
}

#[test]
fn wrong_shapes_are_refused() {
    let letters =
        "BR RB RP PR EL FP HN NH MW WM AR XK KX VA SZ 8B B8 69 96 bd db pq qp nu un hn nh ec ce ée oO Pp ji";
    let icons = "☺a ☎a ★a ❤o ■l ■I ●o ▲A ✖x ⚑P";
    let pairs = letters.split(' ').chain(icons.split(' ')).map(|pair| pair.chars().collect::<Vec<_>>());
    let pairs: Vec<_> = pairs.map(|pair| (pair[0], pair[1])).collect();
    for (pair, outcome) in pairs.iter().zip(tried(dejavu::sans::regular(), &pairs)) {
        assert!(outcome.is_err_and(|cause| cause.starts_with("the nearest model is")), "{pair:?}");
    }
}

#[test]
fn nearly_all_wrong_pairs_are_refused() {
    let pairs = alphabet().flat_map(|drawn| alphabet().map(move |letter| (drawn, letter)));
    let pairs: Vec<_> = pairs.filter(|(drawn, letter)| drawn != letter).collect();
    let accepted = tried(dejavu::serif::regular(), &pairs).iter().filter(|outcome| outcome.is_ok()).count();
    assert!(accepted * 50 < pairs.len(), "{accepted} of {}", pairs.len());
}

#[test]
fn a_refused_glyph_is_reported_and_gets_the_fallback() {
    let font = remapped(SAMPLE, &[('B', 'R'), ('R', 'B'), ('一', 'a')]);
    for (fallback, expected) in [(Fallback::None, Method::None), (Fallback::Skeleton, Method::Skeleton)] {
        let report = by_model(&font, fallback).report;
        for letter in alphabet() {
            let row = &report.glyphs[usize::from(glyph(&font, letter))];
            if "BRa".contains(letter) {
                assert_eq!(
                    (row.method, row.bytes > 0),
                    (expected, fallback == Fallback::Skeleton),
                    "{letter}"
                );
                assert!(row.warnings[0].starts_with("no match: "), "{letter}");
            } else {
                assert_eq!((row.method, row.warnings.len()), (Method::Model, 0), "{letter}");
            }
        }
    }
}

#[test]
fn stems_and_bars_are_even_in_freetype() {
    let font = by_model(SAMPLE, Fallback::None).font;
    let mut engine = FreeType::new(&font, Mode::Mono).unwrap().pedantic();
    for ppem in 9..=30 {
        engine.set_ppem(ppem).unwrap();
        let rows = |letter| engine.render(glyph(&font, letter)).unwrap().1.rows();
        let runs = |row: &str| row.split('.').filter(|run| !run.is_empty()).map(str::len).collect::<Vec<_>>();
        let (h, e, o) = (rows('H'), rows('E'), rows('O'));
        let stem = runs(&h[0])[0];
        assert_eq!(runs(&h[0]), [stem; 2], "H at {ppem}");
        assert_eq!(runs(&o[o.len() / 2])[0], runs(&o[o.len() / 2])[1], "O at {ppem}");
        let column: String = e.iter().map(|row| char::from(row.as_bytes()[stem + 1])).collect();
        assert_eq!(runs(&column), [runs(&column)[0]; 3], "E at {ppem}");
        let outline = engine.outline(glyph(&font, 'H')).unwrap();
        assert!(outline.points.iter().flatten().all(|place| place % 64 == 0), "H at {ppem}");
    }
}

#[test]
fn constraints_come_from_the_meta_hints() {
    let plan = |hints: &str| {
        let text = format!("skelhint-models 1\n{hints}\nmodel I\nouter stem: b6 S b0 serif d0 N d6 serif\n");
        let mut options = Options::default();
        (options.method, options.fallback) = (Strategy::Model, Fallback::None);
        options.models = vec![Source::new("I.models", text)];
        let font = skelhint::hint(SAMPLE, &options).unwrap().font;
        let outline = FreeType::new(&font, Mode::Mono).unwrap().outline(glyph(&font, 'I')).unwrap();
        (font, outline)
    };
    let ((with, outline), (without, _)) = (plan("hint width stem"), plan(""));
    assert!(outline.points.iter().flatten().all(|place| place % 64 == 0));
    assert_ne!(with, without);
    assert_eq!(with, plan("hint width stem\nhint length serif").0, "a collapsed serif gets no hint");
}

#[test]
fn a_version_1_file_adds_letters() {
    let pairs = ['Π', 'П', 'Þ', 'ʘ'].map(|letter| (letter, letter));
    let models = LetterModels::new(&[Source::new("letters.models", VERSION_1)]).unwrap();
    let found = models.try_on(dejavu::sans::regular(), &pairs).unwrap();
    let names: Vec<_> = found.into_iter().map(|found| found.unwrap().model).collect();
    assert_eq!(names, ["Π", "Π", "U+00DE.plain", "ʘ"]);
    assert!(tried(dejavu::sans::regular(), &pairs).iter().all(Result::is_err));
}

#[test]
fn errors_name_the_line_and_column() {
    let cases = [
        ("modle a", "2:1: expected a statement"),
        ("model ab", "2:7: expected one character"),
        ("model a", "2:7: this model has no outer contour"),
        ("outer stem: a0 N a6 S", "2:1: \"outer\" needs a \"model\" line"),
        ("model l\nouter a0 N a6 S", "3:7: expected a part's label"),
        ("model l\nouter leg: a0 N a6 S", "3:7: expected a part ("),
        ("model l\nouter stem: a0 N\n  f6 S", "4:3: expected a point"),
        ("model l\nouter stem: a0<> N a6 S", "3:13: expected a point"),
        ("model l\nouter stem: a0 up a6 S", "3:16: expected a segment"),
        ("model l\nouter stem: a0@top N a6 S", "3:13: expected a reference line"),
        ("model l\nouter stem: a0 N a6", "3:18: a segment must follow"),
        ("model l\nouter stem: a0 N", "3:1: a contour has 2 to"),
        ("model l\nouter stem: a0 N a6 S\nhint width stem2", "4:12: this model has no part stem2"),
        ("model l\nouter stem: a0 N a6 S\nmodel l", "4:7: this file already has"),
        ("hint round stem", "2:6: expected a rule"),
    ];
    let error = |text: String| LetterModels::new(&[Source::new("m", text)]).unwrap_err().to_string();
    for (text, expected) in cases {
        let error = error(format!("skelhint-models 1\n{text}"));
        assert!(error.starts_with(&format!("m:{expected}")), "{error}");
    }
    assert!(error("skelhint-models 2".into()).starts_with("m:1:17: expected version 1"));
    assert!(error(String::new()).starts_with("m:1:1: a model file begins"));
}

#[test]
fn the_command_names_a_bad_file_and_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let (models, output) = (folder.path().join("bad.models"), folder.path().join("out.ttf"));
    std::fs::write(&models, "skelhint-models 1\n\nmodel a\n  outer bowl: z9 N").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_skelhint"));
    command.args(["hint", "samples/SkelSans-Regular.ttf", "--method", "model", "--models"]);
    let run = command.arg(&models).arg("-o").arg(&output).output().unwrap();
    assert_eq!((run.status.code(), output.exists()), (Some(1), false));
    assert!(String::from_utf8_lossy(&run.stderr).contains("bad.models:4:15: expected a point"));
}

#[test]
fn inspect_draws_and_lists_the_parts() {
    let inspect =
        |letter| Inspection::new(SAMPLE, &GlyphQuery::Char(letter)).unwrap().with_parts(SAMPLE, &[]).unwrap();
    let (svg, data) = (inspect('L').svg(), serde_json::to_value(inspect('L')).unwrap());
    assert!(["Model L", ">stem<", ">arm<"].iter().all(|text| svg.contains(text)) && !svg.contains("NaN"));
    assert_eq!((&data["model"], &data["parts"][0]["kind"]), (&"L".into(), &"stem".into()));
    // Both sides of the stem are upright.
    for side in data["parts"][0]["segments"].as_array().unwrap() {
        assert!(side.as_array().unwrap().iter().all(|point| point[0] == side[0][0]), "{side}");
    }
    let data = serde_json::to_value(inspect('一')).unwrap();
    assert!(data["model"].is_null() && data["no_match"] == "there is no model for this glyph");
    assert!(inspect('一').svg().contains("No match"));
}

proptest! {
    #![proptest_config(Config { cases: 200, rng_seed: RngSeed::Fixed(1991), failure_persistence: None, ..Config::default() })]

    /// A damaged file gets an error at one of its own lines, or else gives models that can be matched.
    #[test]
    fn damaged_files_never_panic(
        edits in prop::collection::vec((any::<prop::sample::Index>(), "([a-f][0-7][<>^_!]{0,2}|~?[NS]?[EW]?|join|inner|\n|\\PC{0,3})(@x)?"), 1..4),
    ) {
        let mut words: Vec<_> = VERSION_1.split(' ').collect();
        let filled: Vec<_> = (0..words.len()).filter(|index| !words[*index].is_empty()).collect();
        edits.iter().for_each(|(place, word)| words[*place.get(&filled)] = word);
        let text = words.join(" ");
        match LetterModels::new(&[Source::new("m", text.clone())]) {
            Ok(models) => {
                let pairs = [('H', 'Π'), ('P', 'Þ'), ('O', 'ʘ')];
                prop_assert_eq!(models.try_on(SAMPLE, &pairs).unwrap().len(), pairs.len());
            }
            Err(skelhint::Error::InSource { place: Some((line, column)), .. }) => {
                prop_assert!(column <= text.lines().nth(line - 1).unwrap().chars().count());
            }
            Err(other) => prop_assert!(false, "{other}"),
        }
    }
}

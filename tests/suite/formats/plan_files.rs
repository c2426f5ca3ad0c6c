//! Plans as text: saving, editing and building from them.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;
use read_fonts::FontRef;
use skelhint::{Error, Fallback, Hinted, Method, Options, Rules, Source, Stems, Strategy as Way, XHeight};
use write_fonts::tables::post::Post;

use crate::common::freetype::{FreeType, Mode};

const REGULAR: &[u8] = include_bytes!("../../../samples/SkelSans-Regular.ttf");
const BOLD: &[u8] = include_bytes!("../../../samples/SkelSans-Bold.ttf");
const VERSION_1: &str = include_str!("../../fixtures/skel-sans-v1.plan");

fn build(font: &[u8], plan: impl Into<Vec<u8>>) -> Result<Hinted, Error> {
    let mut options = Options::default();
    (options.plan, options.save_plan) = (Some(Source::new("p", plan)), true);
    skelhint::hint(font, &options)
}

fn build_lines(lines: &str) -> Result<Hinted, Error> {
    build(REGULAR, format!("skelhint plan 1\n{lines}"))
}

fn saved(font: &[u8], choose: impl FnOnce(&mut Options)) -> Hinted {
    let mut options = Options::default();
    options.save_plan = true;
    choose(&mut options);
    skelhint::hint(font, &options).unwrap()
}

fn assert_rebuilds(font: &[u8], first: &Hinted) {
    let again = build(font, first.plan.clone().unwrap()).unwrap();
    assert!(again.font == first.font, "the font differs");
}

/// A point's height in pixels.
fn height(font: &[u8], mode: Mode, ppem: u16, character: char, point: usize) -> f64 {
    let mut engine = FreeType::new(font, mode).unwrap().pedantic();
    engine.set_ppem(ppem).unwrap();
    f64::from(engine.outline(engine.glyph_for(character).unwrap()).unwrap().points[point][1]) / 64.0
}

fn planned(hinted: &Hinted) -> Vec<&str> {
    let rows = hinted.report.glyphs.iter().filter(|glyph| glyph.method == Method::Plan);
    rows.map(|glyph| glyph.name.as_str()).collect()
}

#[test]
fn a_saved_plan_rebuilds_the_same_bytes_whatever_the_options() {
    let choices: [fn(&mut Options); 6] = [
        |_| {},
        |options| options.rules = Rules::Paper,
        |options| (options.stems, options.x_height) = (Stems::Natural, XHeight::Tallest),
        |options| (options.y_only, options.sizes) = (true, 0..=u16::MAX),
        |options| options.polish = true,
        |options| options.corrections = Some(Source::new("c", "H t 2 x 1 y -.125 @ 9-11; o p 3 y 1 @ 53")),
    ];
    for choose in choices {
        assert_rebuilds(REGULAR, &saved(REGULAR, choose));
    }
    for font in [font_test_data::VAZIRMATN_VAR, epaint_default_fonts::UBUNTU_LIGHT] {
        assert_rebuilds(font, &saved(font, |_| {}));
    }
}

#[test]
fn a_saved_plan_rebuilds_the_same_bytes_whatever_the_method() {
    for method in [Way::Skeleton, Way::Transfer, Way::Model, Way::Hybrid, Way::Best] {
        let first = saved(BOLD, |options| {
            (options.method, options.fallback) = (method, Fallback::None);
            options.templates.fonts.push(Source::new("template", epaint_default_fonts::UBUNTU_LIGHT));
        });
        assert_rebuilds(BOLD, &first);
    }
}

#[test]
fn version_1_means_what_it_says() {
    let hinted = build(REGULAR, VERSION_1).unwrap();
    assert_eq!(planned(&hinted), ["A", "H", "T", "o", "Adieresis", "eacute"]);
    let at = |mode, ppem, character, point| height(&hinted.font, mode, ppem, character, point);
    // Capitals are 0.71 em high, and T's top has a delta at 11 and 12 ppem.
    assert_eq!([10, 11, 12, 13].map(|ppem| at(Mode::Smooth, ppem, 'T', 4)), [7.0, 9.0, 10.0, 9.0]);
    assert_eq!([Mode::Mono, Mode::Smooth].map(|mode| at(mode, 20, 'H', 1)), [14.0, 13.75]);
    assert_eq!(at(Mode::Smooth, 15, 'H', 10) - at(Mode::Mono, 15, 'H', 10), 1.0);
    assert_eq!([41, 42].map(|ppem| at(Mode::Mono, ppem, 'o', 0)), [0.0, -1.0]);

    assert_rebuilds(REGULAR, &hinted);
    let written = hinted.plan.unwrap();
    assert!(written.starts_with("skelhint plan 3\n") && written.contains("\n  as-version-1\n"));
    let stated = VERSION_1
        .lines()
        .skip_while(|line| !line.starts_with("skelhint"))
        .skip(1)
        .filter(|line| !line.contains('#') && !line.contains("13-14"));
    stated.for_each(|line| assert!(written.lines().any(|own| own == line), "{line}"));
}

#[test]
fn the_manual_s_example_builds() {
    let manual = include_str!("../../../docs/plan-files.md").replace("\r\n", "\n");
    let example = manual.split("```").find_map(|block| block.strip_prefix("text\n")).unwrap();
    let hinted = build(REGULAR, example).unwrap();
    assert_eq!(planned(&hinted), ["H", "T", "o"]);
    assert_eq!(hinted.notes, [""; 0]);
}

#[test]
fn glyphs_that_a_plan_leaves_out_are_hinted_as_usual() {
    let (usual, hinted) = (saved(REGULAR, |_| {}), build(REGULAR, "skelhint plan 3\nglyph H").unwrap());
    assert_eq!(planned(&hinted), ["H"]);
    let engines = [&usual, &hinted].map(|font| FreeType::new(&font.font, Mode::Mono).unwrap());
    let differs = |id: u16| engines[0].outline(id).unwrap() != engines[1].outline(id).unwrap();
    let changed: Vec<_> = hinted.report.glyphs.iter().filter(|row| differs(row.id)).collect();
    assert_eq!(changed.iter().map(|row| (row.name.as_str(), row.bytes)).collect::<Vec<_>>(), [("H", 0)]);
}

#[test]
fn a_control_value_moves_every_glyph_that_shares_it() {
    let hinted = build_lines("control latn.top.710 = height 760").unwrap();
    assert_eq!(height(&hinted.font, Mode::Smooth, 20, 'H', 1), 15.0);
    // The overshoot of O is near this height, and so goes along to the new parent.
    let hinted = build_lines("control latn.top.710 = height 710 near latn.top.760 apart-from 25").unwrap();
    assert_eq!(height(&hinted.font, Mode::Smooth, 20, 'H', 1), 15.0);
    assert_rebuilds(REGULAR, &hinted);
}

#[test]
fn changed_and_missing_outlines_are_named_and_hinted_as_usual() {
    let plan = "skelhint plan 3\nglyph H outline d6ede214\n y zone 99 at gone\nglyph lost outline 00000000";
    let hinted = build(BOLD, plan).unwrap();
    assert!(hinted.font == saved(BOLD, |_| {}).font);
    let row = hinted.report.glyphs.iter().find(|glyph| glyph.name == "H").unwrap();
    assert_eq!(row.warnings, ["its outline has changed, so its plan at p:2 is not used"]);
    let notes = [
        "p: these outlines have changed, and are hinted as usual: H",
        "p: the font lacks these glyphs: lost",
    ];
    assert_eq!(hinted.notes, notes);
}

#[test]
fn odd_and_repeated_names_survive() {
    let odd = ["two words", "#", "a,b", "\"q\\", "twin", "twin", "line\nbreak", "glyph", "outline", "12"];
    let count = FreeType::new(REGULAR, Mode::Mono).unwrap().glyph_count();
    let names = (0..usize::from(count)).map(|id| odd[id % odd.len()]);
    let mut builder = write_fonts::FontBuilder::new();
    builder.add_table(&Post::new_v2(names)).unwrap().copy_missing_tables(FontRef::new(REGULAR).unwrap());
    let font = builder.build();

    let first = saved(&font, |options| options.y_only = true);
    assert!(first.plan.as_ref().unwrap().contains("\nglyph \"two words\" occurrence 2 outline "));
    assert_rebuilds(&font, &first);
    let rows = build(&font, "skelhint plan 1\nglyph twin occurrence 3").unwrap().report.glyphs;
    assert_eq!(rows.iter().position(|glyph| glyph.method == Method::Plan), Some(14));
}

#[test]
fn encodings_and_line_ends_do_not_matter() {
    let clean = build(REGULAR, VERSION_1).unwrap().font;
    let windows = format!("\u{feff}{}", VERSION_1.replace('\n', " \r\n"));
    let forms: [Vec<u8>; 3] = [
        windows.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        windows.into(),
        VERSION_1.replace('\n', "\r").replace("  ", "\t\u{a0}").into(),
    ];
    assert!(forms.into_iter().all(|form| build(REGULAR, form).unwrap().font == clean));
}

#[test]
fn each_fault_is_located_and_explained() {
    let faults = [
        ("stems bold", "2:7: expected one of `whole`"),
        ("sizes 50-8", "2:7: expected a size or a rising range"),
        ("rules full\nrules paper", "3:1: line 2 has already stated this `rules`"),
        ("glyph H\nglyph \"H\"", "3:1: line 2 has already stated this `glyph`"),
        ("glyph \"H", "2:7: this name lacks its closing quote"),
        ("glyph Hh", "2:7: the font has no glyph Hh"),
        ("glyph H occurrence 2", "2:7: the font has no glyph H occurrence 2"),
        ("y anchor 0", "2:1: a hint needs a `glyph` line"),
        ("control é = height 40000", "2:20: expected whole font units from -32768 to 32767"),
        ("control a = height 1 near b apart-from 9", "2:27: b is no control value's name"),
        ("control a = height 1 near a apart-from 9", "2:27: a is itself near a height"),
        ("control b = length 1\ncontrol a = height 1 near b apart-from 9", "3:27: b is a length"),
        ("control latn.top.710 = length 1", "2:9: the font's other glyphs use latn.top.710 as a height"),
        ("glyph space\ny anchor 0", "3:10: glyph space: it has no outline"),
        ("glyph H\ny slant 0 1", "3:3: a slant moves points in x only"),
        ("glyph H\ny snap 0", "3:3: expected a hint"),
        ("glyph H\ny anchor 0 1", "3:12: expected the end of the line, found `1`"),
        ("glyph H\ny anchor 16", "3:10: glyph H: it has no point 16; its outline's points are 0 to 11"),
        ("glyph H\ny carry contour 1 with 0", "3:17: glyph H: it has no contour 1"),
        ("glyph H\ny zone 0 at nowhere", "3:13: glyph H: no control value is named nowhere"),
        ("glyph H\ny link 1 from 0 width latn.top.710", "3:23: glyph H: latn.top.710 is a height"),
        ("control w = length 9\nglyph H\ny zone 0 at w", "4:13: glyph H: w is a length"),
        ("glyph H\ny interpolate 3 between 1 2", "3:25: glyph H: these two points are level"),
        ("glyph H\ny anchor 3 between origin advance", "3:20: glyph H: these two points are level"),
        ("glyph H\nx diagonal 1 1 and 2 3", "3:12: glyph H: these two points lie on each other"),
        ("glyph H\nx span 0 7 from 15", "3:17: glyph H: a span needs a point after this one"),
        ("glyph H\nwaist 15 0", "3:7: glyph H: this hint needs points of the outline"),
        ("glyph H\ny nudge 0 raise at 3000", "3:20: expected a size"),
        ("glyph H\ny nudge 0 raise at 1-2047 1-2047 1-9", "3:11: a line holds at most 4096 nudges"),
        ("glyph H\ny delta 0 by NaN at 9", "3:14: expected pixels from -64 to 64"),
    ];
    for (lines, wanted) in faults {
        let error = build_lines(lines).err().unwrap_or_else(|| panic!("{lines} was accepted")).to_string();
        assert!(error.starts_with(&format!("p:{wanted}")), "{lines}: {error}");
    }
    let error = |text| build(REGULAR, text).err().unwrap().to_string();
    assert_eq!(error(""), "p:1:1: a plan file begins with `skelhint plan 3`");
    assert!(error("skelhint plan 4").starts_with("p:1:15: this plan is of version 4"));
}

/// Loads the glyphs with every bytecode error made fatal.
fn assert_sound(font: &[u8], characters: &str, plan: &str) {
    for mode in Mode::ALL {
        let mut engine = FreeType::new(font, mode).unwrap().pedantic();
        for ppem in [6, 12, 41, 200] {
            engine.set_ppem(ppem).unwrap();
            for character in characters.chars() {
                let loaded = engine.load(engine.glyph_for(character).unwrap());
                assert!(loaded.is_ok(), "{character} at {ppem} in {mode:?}: {loaded:?}\n{plan}");
            }
        }
    }
}

#[test]
fn a_huge_glyph_is_sound_or_left_unhinted() {
    let lines = [
        "x diagonal 0, 1 and 11, 2\n",
        "y disc 10 4\n",
        "y link 1 from 0\n",
        "waist 1 2\n",
        "y nudge 0 raise at 1-99\n",
        "y exception 0 by 0.125 at 12 mono\n",
    ];
    for line in lines {
        for count in [199, 990, 3300, 8000] {
            let hinted = build_lines(&format!("glyph H\n{}", line.repeat(count))).unwrap();
            assert_sound(&hinted.font, "H", &format!("{count} of {line}"));
            let row = hinted.report.glyphs.iter().find(|glyph| glyph.name == "H").unwrap();
            assert_eq!(row.bytes == 0, !row.warnings.is_empty());
        }
    }
}

#[test]
fn no_edit_causes_a_panic_or_faulty_bytecode() {
    let words: Vec<_> = VERSION_1.split(' ').collect();
    let numbers: Vec<_> =
        (0..words.len()).filter(|place| words[*place].trim().parse::<u8>().is_ok()).collect();
    let extremes =
        ["origin", "advance", "top-origin", "bottom-origin", "2047", "32767", "-32768", "65535", "1e9"];
    // Changing numbers mostly leaves a plan that builds; changing any word mostly tries the parser.
    let number = prop_oneof![5 => (0..16u8).prop_map(|n| n.to_string()), 1 => select(extremes.to_vec()).prop_map(String::from)];
    let word = prop_oneof![select(words.clone()).prop_map(String::from), "[ -~\n\"é]{0,4}"];
    let count = words.len();
    let anywhere = any::<Index>().prop_map(move |place| place.index(count));
    let edits = prop_oneof![
        prop::collection::vec((select(numbers), number), 1..5),
        prop::collection::vec((anywhere, word), 1..3),
    ];

    let (mut runner, mut built) = (TestRunner::deterministic(), 0);
    for _ in 0..200 {
        let mut edited: Vec<_> = words.iter().map(|word| word.to_string()).collect();
        for (place, word) in edits.new_tree(&mut runner).unwrap().current() {
            edited[place] = word + &words[place][words[place].trim_end().len()..];
        }
        let plan = edited.join(" ");
        match build(REGULAR, plan.clone()) {
            Ok(hinted) => {
                built += 1;
                assert_sound(&hinted.font, "AHToé", &plan);
            }
            Err(error) => assert!(matches!(error, Error::InSource { place: Some(_), .. }), "{error}"),
        }
    }
    assert!((40..160).contains(&built), "{built} of the edited plans built");
}

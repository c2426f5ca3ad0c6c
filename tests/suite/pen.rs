//! `skelhint pen`: InkML in its many forms, the fonts made of it, and ink that must be refused.

use std::process::Command;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use read_fonts::tables::glyf::{Glyph, SimpleGlyph};
use read_fonts::{FontRef, TableProvider};
use skelhint::{Error, Handwriting, Nib, PenOptions, Source};

use crate::common::freetype::{FreeType, Mode};

const SAMPLE: &str = "samples/hand.inkml";
const ELL: &str = "0 0, 0 50, 0 100, 30 100, 60 100";
const XYF: &str = r#"<traceFormat><channel name="X"/><channel name="Y"/><channel name="F"/></traceFormat>"#;

fn ink(body: &str) -> String {
    format!("<ink xmlns=\"http://www.w3.org/2003/InkML\">\n{body}</ink>")
}

fn letter(label: &str, traces: &[&str]) -> String {
    let traces: String = traces.iter().map(|trace| format!("<trace>{trace}</trace>")).collect();
    format!("<traceGroup><annotation type=\"truth\">{label}</annotation>{traces}</traceGroup>\n")
}

fn write_with(file: impl Into<Vec<u8>>, change: impl FnOnce(&mut PenOptions)) -> Result<Handwriting, Error> {
    let mut options = PenOptions::default();
    change(&mut options);
    skelhint::pen(&Source::new("ink", file), &options)
}

fn write(file: impl Into<Vec<u8>>) -> Handwriting {
    write_with(file, |_| {}).unwrap()
}

fn refusal(file: impl Into<Vec<u8>>) -> String {
    write_with(file, |_| {}).unwrap_err().to_string()
}

fn outline(font: &[u8], character: char) -> SimpleGlyph<'_> {
    let font = FontRef::new(font).unwrap();
    let id = font.cmap().unwrap().map_codepoint(character).unwrap();
    match font.loca(None).unwrap().get_glyf(id, &font.glyf().unwrap()).unwrap() {
        Some(Glyph::Simple(glyph)) => glyph,
        _ => panic!("{character} has no outline"),
    }
}

#[test]
fn every_way_to_write_a_letter_gives_the_same_font() {
    let truth = r#"<annotation type="truth">L</annotation>"#;
    let group = |inside: &str| format!("<traceGroup>{truth}{inside}</traceGroup>");
    let forms = [
        format!(
            "\n<?xml version='1.0'?><!DOCTYPE ink SYSTEM 'ink.dtd'><ink>{}</ink>",
            letter("U+004C", &[ELL])
        ),
        ink(&letter("L", &[ELL])).replace('<', "<i:").replace("<i:/", "</i:").replace("xmlns", "xmlns:i"),
        ink(&letter(" L ", &["0 0,'0'50,\"0\"0,30-50,0 0"])),
        ink(&letter("L", &["0 0, 0 50,<!-- a remark --> 0 100, <![CDATA[30 100]]>, 60 100"])),
        ink(&(XYF.to_owned() + &letter("L", &[ELL]))),
        ink(&format!(
            r##"<definitions><traceFormat xml:id="f"><channel name="Y" orientation="-ve"/><channel name="X"/>
            <intermittentChannels><channel name="B1" type="boolean"/></intermittentChannels></traceFormat>
            <context xml:id="a" traceFormatRef="#f"/><context xml:id="b" contextRef="#a"/></definitions>
            <traceGroup contextRef="#b">{}</traceGroup>"##,
            letter("L", &["0 0 T, -50 0, -100 0 ?, -100 30 F, -100 60"])
        )),
        ink(&format!(
            r#"<context><inkSource>{XYF}<channelProperties>
            <channelProperty channel="X" name="resolution" value="2"/></channelProperties></inkSource></context>{}"#,
            letter("L", &["0 0, 0 50, 0 100, 60 100, 120 100"])
        )),
        ink(&group(
            r#"<trace type="penUp">90 -90, 0 0</trace><trace continuation="begin">0 0, 0 50</trace>
            <trace continuation="end">0 100, 30 100, 60 100</trace>"#,
        )),
        ink(&format!(r#"<trace id="0">{ELL}</trace>{}"#, group(r#"<traceView traceDataRef="0"/>"#))),
        ink(&format!(
            r##"<traceGroup xml:id="g"><trace>7 7</trace><trace>9 9, {ELL}, 5 5</trace></traceGroup>
            <traceView traceDataRef="#g" from="2:2" to="2:6">{truth}</traceView>"##
        )),
        ink(&format!(
            r#"<annotation type="truth">$L$</annotation><traceGroup>{}</traceGroup>"#,
            letter("L", &[ELL])
        )),
    ];
    let expected = write(ink(&letter("L", &[ELL])));
    for form in forms {
        let written = write(form.clone());
        assert!(written.font == expected.font && written.notes.is_empty(), "{form}");
    }
}

#[test]
fn encodings_read_alike() {
    let text = |encoding: &str| {
        format!("<?xml version=\"1.0\" encoding=\"{encoding}\"?>\r\n{}", ink(&letter("é", &[ELL])))
    };
    let files: [Vec<u8>; 4] = [
        format!("\u{feff}{}", text("UTF-8")).into(),
        text("utf-16").into(),
        format!("\u{feff}{}", text("UTF-16")).encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text("ISO-8859-1").chars().map(|character| character as u8).collect(),
    ];
    for file in files {
        assert_eq!(write(file).characters, ['é']);
    }
}

#[test]
fn pressure_and_time_shape_the_stroke() {
    let width = |channel: &str, usual: [u32; 3], other: [u32; 3]| {
        let stem = |values: [u32; 3]| format!("0 0 {}, 0 50 {}, 0 100 {}", values[0], values[1], values[2]);
        let letters =
            letter("l", &[&stem(usual)]) + &letter("1", &[&stem(usual)]) + &letter("I", &[&stem(other)]);
        let font = write(ink(&(XYF.replace("\"F\"", channel) + &letters))).font;
        ['l', 'I'].map(|character| outline(&font, character)).map(|glyph| glyph.x_max() - glyph.x_min())
    };
    let ([usual, pressed], [_, hurried]) =
        (width("'F'", [100; 3], [300; 3]), width("'T'", [0, 40, 80], [0, 10, 20]));
    assert!((usual - 143).abs() <= 1 && pressed > 165 && hurried < 135, "{usual} {pressed} {hurried}");
}

#[test]
fn unlabelled_ink_says_what_to_do_and_takes_its_characters_in_order() {
    let file = ink(&format!(
        "<trace>0 40, 0 100</trace><trace>{}</trace><trace>0 10, 1 11</trace>",
        "100 0, 100 100, 160 100"
    ));
    assert!(refusal(file.clone()).contains("--chars TEXT (it has 2 separate shapes)"));
    let named = |text: &str| write_with(file.clone(), |options| options.characters = Some(text.into()));
    let font = named("i L").unwrap().font;
    assert_eq!(['i', 'L'].map(|character| outline(&font, character).number_of_contours()), [2, 1]);
    assert!(named("iLL").unwrap_err().to_string().contains("names 3 characters, but the ink has 2 separate"));
}

#[test]
fn what_is_left_out_is_told() {
    let word = letter("Tx", &["0 0, 0 100", "90 40, 140 100"]);
    let written = write(ink(&(word + &letter("x", &[ELL]) + &letter("\\pi", &[ELL]) + "<trace>1 1</trace>")));
    assert_eq!(written.characters, ['T', 'x']);
    for (note, case) in written.notes.iter().zip(["'x'", "pi", "label: 1"]) {
        assert!(note.contains(case), "{note}");
    }
    assert_eq!(written.notes.len(), 3);
}

#[test]
fn faults_name_their_line() {
    let cases = [
        (ink("\n<trace>1 2,\n 3 four</trace>"), "ink:4:4: \"four\" is not a value"),
        (ink("<trace>1 2, 3</trace>"), "ink:2:13: this point should have 2 values"),
        (ink("\n<trace></traceGroup>"), "ink:3:8: this is not XML"),
        ("<ink>\n<trace>1 2".to_owned(), "ink:2:11: the file ends"),
        ("<svg/>".to_owned(), "ink:1:1: this is not InkML"),
        (ink("<trace contextRef='other.inkml#c'>1 2</trace>"), "ink:2:1: contextRef names"),
        (
            ink("<traceFormat><channel name='X'/></traceFormat>"),
            "ink:2:1: this traceFormat has no regular channel Y",
        ),
        (ink("<trace id='t'>1 2</trace>\n<traceView traceDataRef='t' to='2'/>"), "ink:3:1: its from and to"),
        (ink(""), "ink: it has no strokes"),
    ];
    for (file, start) in cases {
        let message = refusal(file);
        assert!(message.starts_with(start), "{message}");
    }
}

#[test]
fn ink_past_a_limit_is_refused() {
    let doubling: String = (0..30)
        .map(|id| {
            format!(
                "<traceGroup id='{id}'>{}</traceGroup>",
                format!("<traceView traceDataRef='{}'/>", id + 1).repeat(2)
            )
        })
        .collect();
    let points = "1 2, ".repeat(10_000);
    let cases = [
        (" ".repeat(33 << 20), "limit of 32 MiB"),
        (ink(&("<traceGroup>".repeat(50_000) + &"</traceGroup>".repeat(50_000))), "limit of 64"),
        (ink("<context xml:id='c' contextRef='#c'/>"), "limit of 64"),
        (
            ink("<traceGroup><traceView id='v' traceDataRef='v'/></traceGroup><traceView traceDataRef='v'/>"),
            "limit of 64",
        ),
        (ink(&format!("{doubling}<trace id='30'>{points}</trace>")), "limit of 4000000 points"),
        (
            format!("<!DOCTYPE ink [<!ENTITY a SYSTEM 'a.txt'>]>{}", ink("&a;")),
            "entity declarations are not read",
        ),
        (ink(&(letter("L", &[ELL]) + &letter("-", &["0 0, 1e9 0"]))), "limit of 12 ems"),
        (ink(&letter("L", &[&"0 0, 0 100,".repeat(200)])), "limit of 100 ems"),
    ];
    for (file, limit) in cases {
        let message = refusal(file);
        assert!(message.contains(limit), "{message}");
    }
}

#[test]
fn the_sample_stands_on_its_lines_in_few_points() {
    let written = write(std::fs::read(SAMPLE).unwrap());
    let os2 = FontRef::new(&written.font).unwrap().os2().unwrap();
    let ends =
        |character| (outline(&written.font, character).y_min(), outline(&written.font, character).y_max());
    let (short, tall) = (os2.sx_height().unwrap(), os2.s_cap_height().unwrap());
    assert!("acemnorsuvwx".chars().all(|character| ends(character) == (0, short)));
    assert!("ABCHOST".chars().all(|character| ends(character) == (0, tall)));
    assert!("gpqy".chars().all(|character| ends(character).0 < -400 && ends(character).1 == short));
    assert!(ends(',').0 < 0 && ends('-').0 > short / 3 && ends('\'').0 > short * 3 / 4);
    let contours = "oBitx8".chars().map(|character| outline(&written.font, character).number_of_contours());
    assert_eq!(contours.collect::<Vec<_>>(), [2, 3, 2, 1, 1, 3]);
    for character in written.characters {
        let glyph = outline(&written.font, character);
        let on_curve = || glyph.points().filter(|point| point.on_curve);
        assert!(glyph.num_points() <= 80, "{character}");
        assert_eq!(on_curve().map(|point| point.y).min(), Some(glyph.y_min()), "{character}");
        assert_eq!(on_curve().map(|point| point.x).max(), Some(glyph.x_max()), "{character}");
    }
}

#[test]
fn the_command_writes_a_named_font_that_freetype_runs() {
    let folder = tempfile::tempdir().unwrap();
    let output = folder.path().join("hand.ttf");
    let run = |flags: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_skelhint"));
        command.args(["pen", SAMPLE, "-o"]).arg(&output).args(flags).output().unwrap().status.code()
    };
    assert_eq!(
        (run(&["--pen-width", "3"]), run(&["--chars", "ab"]), output.exists()),
        (Some(2), Some(1), false)
    );
    assert_eq!(run(&["--family-name", "Zoë's Hand", "--nib-angle", "-30"]), Some(0));

    let bytes = std::fs::read(output).unwrap();
    let table = FontRef::new(&bytes).unwrap().name().unwrap();
    let names =
        table.name_record().iter().map(|record| record.string(table.string_data()).unwrap().to_string());
    let names: Vec<_> = names.collect();
    assert_eq!([&names[0], &names[5]], ["Zoë's Hand", "ZoEBsHand-Regular"]);
    assert!(!outline(&bytes, 'a').instructions().is_empty());
    for mode in Mode::ALL {
        let mut engine = FreeType::new(&bytes, mode).unwrap().pedantic();
        engine.set_ppem(16).unwrap();
        let blank = (0..engine.glyph_count()).filter(|id| engine.outline(*id).unwrap().points.is_empty());
        assert_eq!(blank.collect::<Vec<_>>(), [' ', '\u{A0}'].map(|space| engine.glyph_for(space).unwrap()));
    }
}

/// Whatever is made must be a font that can be hinted.
fn survives(file: Vec<u8>, nib: Nib) -> bool {
    let written = write_with(file, |options| options.nib = nib);
    written.map(|written| skelhint::hint(&written.font, &Default::default()).unwrap()).is_ok()
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 96, rng_seed: RngSeed::Fixed(6), failure_persistence: None, ..Default::default() })]

    #[test]
    fn damaged_ink_never_panics(edits in prop::collection::vec((any::<prop::sample::Index>(), 0..3usize, 0..14usize), 1..4)) {
        let words = ["", "'", "\"", "*", "?", ",", " ", "-", "e19", "e-300", "99999", "é", "<trace>0 0 0</trace>", "&#0;"];
        let trace = "10 20 5, 12 60 9,'3'40'1, 30 2 0,\"0\"-9\"0, 0 0 0, !70 !20 !1";
        let mut file = ink(&(XYF.to_owned() + &letter("a", &[trace]) + &letter("j", &[trace, "5 5 5"]))).into_bytes();
        for (place, length, word) in edits {
            let numbers: Vec<_> = (0..file.len() - 2).filter(|at| b"0123456789,>".contains(&file[*at])).collect();
            let start = *place.get(&numbers);
            file.splice(start..start + length, words[word].bytes());
        }
        survives(file, Nib::Soft);
    }

    #[test]
    fn any_scribble_makes_a_font(
        strokes in prop::collection::vec(prop::collection::vec((0..6u8, 0..6u8), 1..5), 1..3),
        label in "[ajfQ.é]",
        is_rigid: bool,
    ) {
        let trace = |stroke: &Vec<(u8, u8)>| stroke.iter().map(|(x, y)| format!("{x} {y},")).collect::<String>();
        let traces: Vec<_> = strokes.iter().map(trace).collect();
        let file = ink(&letter(&label, &traces.iter().map(String::as_str).collect::<Vec<_>>()));
        let nib = if is_rigid { Nib::Rigid { angle: 45.0 } } else { Nib::Soft };
        prop_assert!(survives(file.into(), nib));
    }
}

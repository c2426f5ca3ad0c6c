//! Visual TrueType's sources, read from templates and written by `--vtt-source`.

use std::process::Command;

use read_fonts::FontRef;
use read_fonts::types::Tag;
use skelhint::{Fallback, Hinted, Method, Options, Source, Strategy};
use write_fonts::FontBuilder;

use crate::common::freetype::{FreeType, Mode};

const REGULAR: &[u8] = include_bytes!("../../../samples/SkelSans-Regular.ttf");
const BOLD: &[u8] = include_bytes!("../../../samples/SkelSans-Bold.ttf");

fn with_sources(font: &[u8]) -> Vec<u8> {
    let mut options = Options::default();
    options.vtt_source = true;
    skelhint::hint(font, &options).unwrap().font
}

fn table<'a>(font: &'a [u8], tag: &[u8; 4]) -> &'a [u8] {
    FontRef::new(font).unwrap().table_data(Tag::new(tag)).unwrap().as_bytes()
}

fn with_table(font: &[u8], tag: &[u8; 4], table: Vec<u8>) -> Vec<u8> {
    FontBuilder::new().add_raw(Tag::new(tag), table).copy_missing_tables(FontRef::new(font).unwrap()).build()
}

/// The font's sources with none of its bytecode, so that a template has nothing else to give.
fn sources_alone(font: &[u8]) -> Vec<u8> {
    let hinted = with_sources(font);
    let tags = [b"TSI0", b"TSI1", b"TSI2", b"TSI3"];
    tags.into_iter().fold(font.to_vec(), |font, tag| with_table(&font, tag, table(&hinted, tag).to_vec()))
}

fn transfer(template: Vec<u8>, target: &[u8]) -> Result<Hinted, skelhint::Error> {
    let mut options = Options::default();
    (options.method, options.fallback) = (Strategy::Transfer, Fallback::None);
    options.templates.fonts.push(Source::new("template.ttf", template));
    skelhint::hint(target, &options)
}

#[test]
fn sources_leave_the_font_s_own_hints_alone() {
    let (plain, with) = (skelhint::hint(REGULAR, &Options::default()).unwrap().font, with_sources(REGULAR));
    for tag in [b"glyf", b"fpgm", b"prep", b"cvt "] {
        assert!(table(&plain, tag) == table(&with, tag));
    }
    assert!(String::from_utf8_lossy(table(&with, b"TSI3")).contains("\rResYAnchor("));
}

#[test]
fn sources_alone_make_a_template() {
    let hinted = transfer(sources_alone(REGULAR), BOLD).unwrap();
    let row = hinted.report.glyphs.iter().find(|row| row.name == "H").unwrap();
    assert_eq!(row.method, Method::Transfer);
    let mut face = FreeType::new(&hinted.font, Mode::Mono).unwrap().pedantic();
    face.set_ppem(17).unwrap();
    let heights: Vec<_> = face.outline(row.id).unwrap().points.iter().map(|[_, y]| *y).collect();
    assert!(heights.iter().all(|y| y % 64 == 0), "{heights:?}");
}

#[test]
fn damaged_sources_are_named() {
    let template = sources_alone(REGULAR);
    let message = |tag, table| transfer(with_table(&template, tag, table), BOLD).err().unwrap().to_string();
    let misspelt =
        String::from_utf8_lossy(table(&template, b"TSI1")).replace("InstructionsOn @", "InstructionsOn #");
    let expected = "template.ttf: the control program:3:16: expected `@`, found `#`";
    assert_eq!(message(b"TSI1", misspelt.into()), expected);
    assert!(
        message(b"TSI3", table(&template, b"TSI3")[..100].to_vec()).contains("does not fit the TSI3 table")
    );
    assert!(message(b"TSI2", vec![0; 13]).contains("TSI2 table ends inside a record"));
}

/// Prints how near the compiled sources render to our own bytecode.
#[test]
#[ignore = "needs vttcompilepy on the PATH"]
fn microsoft_s_compiler_reproduces_our_rendering() {
    /// About this many glyphs are compared, evenly spread over each font.
    const SAMPLE: u16 = 200;
    /// Large enough to show a move by one font unit.
    const EXACT_PPEM: u16 = 128;
    let fonts = [
        ("Skel Sans", REGULAR),
        ("DejaVu Serif", dejavu::serif::regular()),
        ("DejaVu Sans Bold Oblique", dejavu::sans::bold_oblique()),
        ("Ubuntu Light", epaint_default_fonts::UBUNTU_LIGHT),
        ("Hack", epaint_default_fonts::HACK_REGULAR),
    ];
    let folder = tempfile::tempdir().unwrap();
    let paths = ["ours.ttf", "compiled.ttf"].map(|name| folder.path().join(name));
    let mut worst = 100f64;
    for (name, font) in fonts {
        let ours = with_sources(font);
        std::fs::write(&paths[0], &ours).unwrap();
        let run = Command::new("vttcompilepy").arg("--all").args(&paths).output().unwrap();
        assert!(run.status.success(), "{name}: {}", String::from_utf8_lossy(&run.stderr));
        let compiled = std::fs::read(&paths[1]).unwrap();
        assert!(table(&ours, b"fpgm") != table(&compiled, b"fpgm"));
        // The compiler recomputes boxes and keeps side bearings, which moves a glyph whose box was tighter.
        let mut plain = [&ours, &compiled].map(|font| FreeType::new(font, Mode::Smooth).unwrap().unhinted());
        plain.iter_mut().for_each(|face| face.set_ppem(EXACT_PPEM).unwrap());
        let count = plain[0].glyph_count();
        let (glyphs, moved): (Vec<_>, Vec<_>) = (0..count)
            .step_by(count.div_ceil(SAMPLE).into())
            .partition(|glyph| plain[0].outline(*glyph).unwrap() == plain[1].outline(*glyph).unwrap());
        print!("| {name} | {} | {} |", glyphs.len(), moved.len());
        for mode in [Mode::Mono, Mode::Smooth] {
            let mut faces = [&ours, &compiled].map(|font| FreeType::new(font, mode).unwrap().pedantic());
            let (mut cases, mut same, mut near) = (0, 0, 0);
            for ppem in 8..=50 {
                faces.iter_mut().for_each(|face| face.set_ppem(ppem).unwrap());
                for &glyph in &glyphs {
                    let [a, b] = faces.each_ref().map(|face| face.render(glyph).unwrap());
                    let mut pairs = a.0.points.as_flattened().iter().zip(b.0.points.as_flattened());
                    cases += 1;
                    same += u32::from(a.1 == b.1);
                    near += u32::from(pairs.all(|(a, b)| (a - b).abs() <= 1));
                }
            }
            let [same, near] = [same, near].map(|hits| 100.0 * f64::from(hits) / f64::from(cases));
            print!(" {same:.1}% | {near:.1}% |");
            worst = worst.min(near);
        }
        println!();
    }
    assert!(worst > 97.0);
}

//! The hybrid method, on the sample handwriting, as FreeType draws it.

use std::sync::LazyLock;

use skelhint::{Fallback, GlyphReport, Hinted, Method, Options, PenOptions, Source, Strategy};

use crate::common::freetype::{FreeType, Mode};

static HAND: LazyLock<Vec<u8>> = LazyLock::new(|| written(|ink| ink));
static HINTED: LazyLock<Hinted> = LazyLock::new(|| hybrid(&HAND, |_| {}));

fn written(change: impl FnOnce(String) -> String) -> Vec<u8> {
    let ink = change(std::fs::read_to_string("samples/hand.inkml").unwrap());
    skelhint::pen(&Source::new("hand", ink), &PenOptions::default()).unwrap().font
}

fn hybrid(font: &[u8], change: impl FnOnce(&mut Options)) -> Hinted {
    let mut options = Options::default();
    (options.method, options.fallback) = (Strategy::Hybrid, Fallback::None);
    change(&mut options);
    skelhint::hint(font, &options).unwrap()
}

fn row<'a>(hinted: &'a Hinted, name: &str) -> &'a GlyphReport {
    hinted.report.glyphs.iter().find(|glyph| glyph.name == name).unwrap()
}

/// Whether a glyph's top and bottom strokes each fill exactly one row of pixels.
fn has_sharp_ends(font: &[u8], character: char, ppem: u16) -> bool {
    let mut engine = FreeType::new(font, Mode::Mono).unwrap();
    engine.set_ppem(ppem).unwrap();
    let points = engine.outline(engine.glyph_for(character).unwrap()).unwrap().points;
    let levels: Vec<_> = points.iter().map(|point| point[1]).collect();
    let (bottom, top) = (levels.iter().min().unwrap(), levels.iter().max().unwrap());
    [bottom + 64, top - 64].iter().all(|inner| inner % 64 == 0 && levels.contains(inner))
}

#[test]
fn the_built_in_template_hints_every_character_soundly() {
    let drawn = HINTED.report.glyphs.iter().filter(|glyph| glyph.discs > 0);
    assert_eq!(drawn.filter(|glyph| glyph.method == Method::Hybrid).count(), 72);
    for mode in Mode::ALL {
        let mut hinted = FreeType::new(&HINTED.font, mode).unwrap().pedantic();
        let mut plain = FreeType::new(&HINTED.font, mode).unwrap().unhinted();
        for ppem in 9..=28 {
            hinted.set_ppem(ppem).unwrap();
            plain.set_ppem(ppem).unwrap();
            for id in 0..hinted.glyph_count() {
                let [to, from] = [&hinted, &plain].map(|engine| engine.outline(id).unwrap().points.concat());
                let farthest = to.iter().zip(from).map(|(to, from)| (to - from).abs()).max().unwrap_or(0);
                assert!(farthest <= 128, "glyph {id} moves {farthest}/64 at {ppem} in {mode:?}");
            }
        }
    }
}

#[test]
fn short_letters_share_their_lines() {
    let mut engine = FreeType::new(&HINTED.font, Mode::Mono).unwrap();
    for ppem in 10..=20 {
        engine.set_ppem(ppem).unwrap();
        let ends = |character| {
            let points = engine.outline(engine.glyph_for(character).unwrap()).unwrap().points;
            let levels = || points.iter().map(|point| (point[1] + 32).div_euclid(64));
            (levels().min().unwrap(), levels().max().unwrap())
        };
        for character in "acemnrsuvwxz".chars() {
            assert_eq!(ends(character), (0, ends('o').1), "{character} at {ppem}");
        }
    }
}

#[test]
fn a_character_that_no_template_has_takes_its_hints_from_single_strokes() {
    let font = written(|ink| ink.replace(">C<", ">\u{E000}<"));
    let hinted = hybrid(&font, |_| {});
    assert_eq!(row(&hinted, "uniE000").method, Method::Hybrid);
    for ppem in 12..=16 {
        assert_eq!(
            [&font, &hinted.font].map(|font| has_sharp_ends(font, '\u{E000}', ppem)),
            [false, true],
            "{ppem}"
        );
    }
}

#[test]
fn a_white_column_parts_a_doubled_letter() {
    let mut engine = FreeType::new(&HINTED.font, Mode::Mono).unwrap();
    for ppem in 12..=20 {
        engine.set_ppem(ppem).unwrap();
        for character in "abcdehmnosuEHNOS".chars() {
            let (outline, bitmap) = engine.render(engine.glyph_for(character).unwrap()).unwrap();
            let columns = bitmap.pixels.iter().enumerate().filter(|(_, cover)| **cover > 0);
            let columns: Vec<_> = columns.map(|(index, _)| (index % bitmap.width) as i32).collect();
            let width = columns.iter().max().unwrap() - columns.iter().min().unwrap() + 1;
            assert!(width < outline.advance / 64, "{character} at {ppem}");
        }
    }
}

#[test]
fn the_nearest_of_several_templates_is_taken() {
    let own = Source::new("own", skelhint::hint(&HAND, &Options::default()).unwrap().font);
    let other = Source::new("other", dejavu::serif::regular());
    let counts = |fonts: &[&Source]| {
        let hinted =
            hybrid(&HAND, |options| options.templates.fonts = fonts.iter().copied().cloned().collect());
        ["a", "g", "R"].map(|name| (row(&hinted, name).offered, row(&hinted, name).kept))
    };
    let alone = counts(&[&own]);
    assert_ne!(counts(&[&other]), alone);
    assert_eq!(counts(&[&other, &own]), alone);
}

#[test]
fn y_only_leaves_x_as_drawn() {
    let font = hybrid(&HAND, |options| options.y_only = true).font;
    let across = |engine: FreeType| {
        let mut engine = engine;
        engine.set_ppem(13).unwrap();
        let points = engine.outline(engine.glyph_for('H').unwrap()).unwrap().points;
        points.iter().map(|point| point[0]).collect::<Vec<_>>()
    };
    let open = |font: &[u8]| FreeType::new(font, Mode::Mono).unwrap();
    assert_eq!(across(open(&font)), across(open(&font).unhinted()));
    assert_ne!(across(open(&HINTED.font)), across(open(&font)));
}

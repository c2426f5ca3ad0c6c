//! `skelhint render`.

use std::process::{Command, Output};

use serde_json::{Value, json};

use crate::common::freetype::{FreeType, Mode};
use crate::common::tiny_font::{TinyFont, rectangle, simple};

fn render(font: &[u8], flags: &str, folder: &tempfile::TempDir) -> Output {
    std::fs::write(folder.path().join("font.ttf"), font).unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_skelhint"));
    command.current_dir(folder).args(["render", "font.ttf"]).args(flags.split(' ')).output().unwrap()
}

/// Glyph 1 is a block of 2 by 4 pixels at 16 ppem.
fn block(program: &[u8]) -> Vec<u8> {
    TinyFont::new([simple(&[rectangle([64, 192], [0, 256])], program)]).build()
}

#[test]
fn json_gives_what_freetype_gives() {
    let (font, folder) = (dejavu::sans::regular(), tempfile::tempdir().unwrap());
    let output = render(font, "--glyphs 0-99 --ppem 13 --json", &folder);
    let glyphs: Vec<Value> = serde_json::from_slice(&output.stdout).unwrap();
    assert_eq!(glyphs.len(), 100);
    let mut freetype = FreeType::new(font, Mode::Mono).unwrap();
    freetype.set_ppem(13).unwrap();
    for (id, glyph) in (0..).zip(glyphs) {
        let (outline, mut bitmap) = freetype.render(id).unwrap();
        if outline.points.is_empty() {
            bitmap = Default::default();
        }
        let expected = json!({
            "id": id, "ppem": 13, "points": outline.points, "advance": outline.advance,
            "left": bitmap.left, "top": bitmap.top, "rows": bitmap.rows(),
        });
        assert_eq!(glyph, expected);
    }
}

#[test]
fn pictures_hold_exactly_the_glyphs_ink() {
    let folder = tempfile::tempdir().unwrap();
    let output = render(&block(&[]), "--glyphs 1,1 --ppem 16,32 --zoom 3 -o out.png", &folder);
    assert!(output.status.success() && output.stdout.is_empty());
    let picture = image::open(folder.path().join("out.png")).unwrap().into_luma8();
    assert_eq!(picture.iter().filter(|&&level| level != 255).count(), 2 * (8 + 32) * 9);

    let drawn = |flags| String::from_utf8(render(&block(&[]), flags, &folder).stdout).unwrap();
    assert_eq!(drawn("--glyphs 1 --ppem 16"), "16 ppem\n  ▄▄\n  ██\n  ▀▀\n");
    assert_eq!(drawn("--glyphs 1 --ppem 4 --mode gray"), "4 ppem\n    ▒▒\n");
}

#[test]
fn trouble_is_named() {
    let folder = tempfile::tempdir().unwrap();
    let failing_prep =
        TinyFont::new([simple(&[rectangle([0, 9], [0, 9])], &[])]).table(b"prep", [0x83]).build();
    let cases = [
        (block(&[0x21]), "--glyphs 1 --ppem 9", 0, "POP (0x21) in glyph 1's program at offset 0"),
        (block(&[]), "--text é --ppem 9", 0, "no glyph for 'é'"),
        (block(&[]), "--glyphs 0-9 --ppem 9", 0, "its last glyph is 1"),
        (block(&[]), "--glyphs 2-9 --ppem 9", 1, "font.ttf: the font has no glyph 2"),
        (block(&[]), "--glyphs 1 --ppem 9 -o font.ttf", 1, "would replace the font"),
        (block(&[]), "--glyphs 1 --ppem 2048 --zoom 64 -o out.png", 1, "million pixels"),
        (failing_prep.clone(), "--glyphs 1 --ppem 9", 1, "(0x83) in prep at offset 0"),
        (failing_prep, "--glyphs 1 --ppem 9 --unhinted", 0, ""),
        (block(&[]), "--glyphs 1 --ppem 24-9", 2, "rising ranges"),
        (block(&[]), "--ppem 9", 2, "--text"),
    ];
    for (font, flags, status, words) in cases {
        let output = render(&font, flags, &folder);
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(output.status.code() == Some(status) && message.contains(words), "{flags}: {message}");
    }
}

//! Shaped text. DejaVu Sans also maps its joined forms and ligatures to characters, which give the true glyphs.

use serde_json::Value;
use skelhint::{ProofOptions, Source};

use crate::cli::builds::Build;

fn records(flags: &str) -> Vec<Value> {
    let build = Build::with(&[("font.ttf", dejavu::sans::regular())]);
    serde_json::from_slice(&build.run(&format!("skelhint render font.ttf --ppem 32 --json {flags}")).stdout)
        .unwrap()
}

fn ids(flags: &str) -> Vec<Value> {
    records(flags).iter().map(|record| record["id"].clone()).collect()
}

#[test]
fn glyphs_are_joined_and_come_from_left_to_right() {
    // Meem as it stands alone, final lam-alef and initial seen.
    let salam = "\u{645}\u{FEFC}\u{FEB3}";
    assert_eq!(ids("--shape --text سلام"), ids(&format!("--text {salam}")));
    assert_eq!(ids("--shape --text 'a سلام b'"), ids(&format!("--text 'a {salam} b'")));
    assert_eq!(ids("--shape --text 'سلام (12)'"), ids(&format!("--text '(12) {salam}'")));
}

#[test]
fn features_and_language_choose_glyphs() {
    assert_eq!(ids("--shape --text fin"), ids("--text \u{FB01}n"));
    assert_eq!(ids("--shape --text fin --features -liga"), ids("--text fin"));
    assert_ne!(ids("--shape --text б --language sr"), ids("--shape --text б --language ru"));
    let build = Build::with(&[("font.ttf", dejavu::sans::regular())]);
    for (flags, status) in [("--shape --features 'a b c'", 1), ("--features liga", 2)] {
        assert_eq!(
            build.run(&format!("skelhint render font.ttf --ppem 9 --text a {flags}")).status.code(),
            Some(status)
        );
    }
}

#[test]
fn pairs_are_kerned_by_whole_pixels_and_marks_take_no_room() {
    let glyphs = records("--shape --text AVq\u{301}");
    let kerning = glyphs[0]["step"].as_i64().unwrap() - glyphs[0]["advance"].as_i64().unwrap();
    // The pair is kerned by -131 of 2048 units.
    assert_eq!(kerning, -2 * 64);
    assert_eq!((&glyphs[3]["step"], &glyphs[3]["cluster"]), (&0.into(), &2.into()));
}

#[test]
fn a_proof_shapes_a_sample_of_each_script_that_the_font_covers() {
    let font = crate::refine::fixes::subset::subset(
        dejavu::sans::regular(),
        "aπאבגדהוחיכלםמןנסעפצקרשתזט",
        |_, _| {},
    );
    let mut options = ProofOptions::default();
    options.sizes = vec![12];
    let page = skelhint::proof(&[Source::new("font", font)], &options).unwrap();
    let data = &crate::review::proof::data_of(&page)["fonts"][0];
    let first = data["text"].as_str().unwrap().lines().next().unwrap();
    assert!(
        first.starts_with("דג סקרן") && data["text"].as_str().unwrap().matches('π').count() == 1,
        "{}",
        data["text"]
    );
    let line = &data["lines"][first];
    // Dalet, the first letter, is the font's sixth glyph and stands rightmost.
    assert_eq!(
        (&line["is_rtl"], &line["glyphs"].as_array().unwrap().last().unwrap()["id"]),
        (&true.into(), &6.into())
    );
}

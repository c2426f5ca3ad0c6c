//! `skelhint inspect`, on glyphs of the sample typeface whose dimensions are known.

use std::collections::BTreeSet;
use std::process::{Command, Output};

use approx::assert_abs_diff_eq;
use serde_json::Value;
use skelhint::{GlyphQuery, Inspection, Options};

use crate::common::freetype::{FreeType, Mode};

const SAMPLE: &str = "samples/SkelSans-Regular.ttf";

fn sample() -> Vec<u8> {
    std::fs::read(SAMPLE).unwrap()
}

fn run(arguments: &[&str]) -> Output {
    Command::new(env!("CARGO_BIN_EXE_skelhint")).arg("inspect").args(arguments).output().unwrap()
}

fn data(arguments: &[&str]) -> Value {
    serde_json::from_slice(&run(&[&[SAMPLE, "--json"], arguments].concat()).stdout).unwrap()
}

fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn discs<'a>(glyph: &'a Value, kind: &str) -> Vec<&'a Value> {
    list(&glyph["discs"]).iter().filter(|disc| disc["kind"] == kind).collect()
}

fn points(glyph: &Value) -> Vec<&Value> {
    list(&glyph["contours"]).iter().flat_map(list).collect()
}

fn trunks(glyph: &Value) -> Vec<&[Value]> {
    let trunks = list(&glyph["skeleton"]).iter().filter(|branch| branch["role"] == "trunk");
    trunks.map(|branch| list(&branch["nodes"])).collect()
}

#[test]
fn an_h_has_two_stems_and_a_bar_linked_to_their_edges() {
    let glyph = data(&["--char", "H"]);
    let stems = [("vertical-stem", "x", 92.0, vec![136, 584]), ("horizontal-stem", "y", 80.0, vec![366])];
    for (kind, axis, width, middles) in stems {
        let found: BTreeSet<_> = discs(&glyph, kind).iter().map(|disc| number(&disc[axis]) as i32).collect();
        assert_eq!(Vec::from_iter(found), middles);
        for disc in discs(&glyph, kind) {
            assert_eq!(2.0 * number(&disc["radius"]), width);
            assert_eq!(list(&disc["links"]).len(), 2);
            for link in list(&disc["links"]) {
                let point = points(&glyph)[number(link) as usize];
                assert_eq!((number(&point[axis]) - number(&disc[axis])).abs(), width / 2.0);
            }
        }
    }
    for terminal in discs(&glyph, "terminal") {
        assert_abs_diff_eq!(number(&terminal["radius"]), 46.0, epsilon = 1.0);
    }
}

#[test]
fn the_skeleton_of_a_bar_is_its_middle_line_and_that_of_a_ring_is_a_loop() {
    let bar = data(&["--char", "I"]);
    let [line] = trunks(&bar)[..] else { panic!("I has one trunk") };
    for node in line {
        assert_abs_diff_eq!(number(&node[0]), 90.0 + 46.0, epsilon = 1.0);
        assert_abs_diff_eq!(number(&node[2]), 46.0, epsilon = 1.0);
    }
    assert_eq!(list(&bar["skeleton"]).len(), 1 + 4, "a twig leads into each corner");

    let ring = data(&["--char", "O"]);
    let [line] = trunks(&ring)[..] else { panic!("O has one trunk") };
    assert_eq!(line.first(), line.last());
}

#[test]
fn a_glyph_is_found_by_character_code_name_or_number() {
    let glyph = data(&["--char", "é"]);
    assert_eq!(glyph["name"], "eacute");
    for way in [["--char", "U+00E9"], ["--glyph", "eacute"], ["--glyph", &glyph["id"].to_string()]] {
        assert_eq!(data(&way), glyph);
    }
}

#[test]
fn the_fitted_glyph_is_what_freetype_makes_of_the_hinted_font() {
    let hinted = skelhint::hint(&sample(), &Options::default()).unwrap().font;
    let mut freetype = FreeType::new(&hinted, Mode::Mono).unwrap();
    freetype.set_ppem(14).unwrap();
    for character in ['R', 'è', '書'] {
        let fitted = &data(&["--char", &character.to_string(), "--ppem", "14"])["fitted"];
        let (outline, bitmap) = freetype.render(freetype.glyph_for(character).unwrap()).unwrap();
        let in_64ths = |point: &Value| ["x", "y"].map(|axis| (64.0 * number(&point[axis])) as i32);
        assert_eq!(points(fitted).into_iter().map(in_64ths).collect::<Vec<_>>(), outline.points);
        assert_eq!(fitted["bitmap"]["rows"], serde_json::json!(bitmap.rows()));
    }
}

#[test]
fn fitted_discs_fill_whole_pixels() {
    let fitted = &data(&["--char", "H", "--ppem", "12"])["fitted"];
    for (kind, axes) in [("vertical-stem", "x"), ("horizontal-stem", "y"), ("terminal", "xy")] {
        assert!(!discs(fitted, kind).is_empty());
        for disc in discs(fitted, kind) {
            assert_abs_diff_eq!(number(&disc["radius"]), 0.5, epsilon = 0.1);
            for axis in axes.chars() {
                assert_abs_diff_eq!(number(&disc[axis.to_string()]).fract(), 0.5, epsilon = 0.1);
            }
        }
    }
}

#[test]
fn every_sample_glyph_gives_well_formed_svg() {
    let font = sample();
    for id in 0..FreeType::new(&font, Mode::Mono).unwrap().glyph_count() {
        let svg = Inspection::new(&font, &GlyphQuery::Id(id)).unwrap().svg();
        assert_eq!(roxmltree::Document::parse(&svg).unwrap().root_element().tag_name().name(), "svg");
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "glyph {id}");
    }
}

#[test]
fn a_glyph_name_stays_text() {
    let (mut font, name) = (sample(), "<b>&\u{1}\"'");
    let at = font.windows(7).position(|bytes| bytes == b"uni4E00").unwrap();
    font[at..at + 7].copy_from_slice(name.as_bytes());
    let inspection = Inspection::new(&font, &GlyphQuery::Char('一')).unwrap();
    let svg = inspection.svg();
    let document = roxmltree::Document::parse(&svg).unwrap();
    assert!(document.descendants().any(|node| node.text() == Some("<b>&\u{fffd}\"'")));
    assert!(inspection.png().is_ok());
}

#[test]
fn the_extension_picks_the_format() {
    let folder = tempfile::tempdir().unwrap();
    let written = |name: &str| {
        let path = folder.path().join(name);
        assert!(run(&[SAMPLE, "--char", "R", "-o", path.to_str().unwrap()]).status.success());
        std::fs::read(path).unwrap()
    };
    let svg = String::from_utf8(written("R.svg")).unwrap();
    assert_eq!(svg.as_bytes(), run(&[SAMPLE, "--char", "R"]).stdout.trim_ascii_end());
    assert_eq!(serde_json::from_slice::<Value>(&written("R.json")).unwrap(), data(&["--char", "R"]));

    // Both back ends paint a disc's centre in the same place and colour.
    let png = image::load_from_memory(&written("R.PNG")).unwrap().into_rgb8();
    let document = roxmltree::Document::parse(&svg).unwrap();
    let mut circles = document.descendants().filter(|node| node.has_tag_name("circle"));
    let bead = circles.rfind(|node| node.attribute("r") == Some("3.6")).unwrap();
    let [x, y] =
        ["cx", "cy"].map(|name| (2.0 * bead.attribute(name).unwrap().parse::<f64>().unwrap()) as u32);
    let [red, green, blue] = png.get_pixel(x, y).0;
    assert_eq!(bead.attribute("fill").unwrap(), format!("#{red:02x}{green:02x}{blue:02x}"));
}

#[test]
fn mistakes_are_explained() {
    let cases: [(&[&str], i32, &str); 10] = [
        (&[SAMPLE, "--char", "Ж"], 1, "SkelSans-Regular.ttf: the font has no glyph for 'Ж'"),
        (&[SAMPLE, "--glyph", "nothing"], 1, "no glyph named \"nothing\""),
        (&["missing.ttf", "--char", "R"], 1, "missing.ttf: cannot be read"),
        (&["Cargo.toml", "--char", "R"], 1, "Cargo.toml: not a TrueType font"),
        (&[SAMPLE], 2, "--char"),
        (&[SAMPLE, "--char", "RR"], 2, "one character"),
        (&[SAMPLE, "--char", "R", "--glyph", "R"], 2, "cannot be used with"),
        (&[SAMPLE, "--char", "R", "--ppem", "0"], 2, "--ppem"),
        (&[SAMPLE, "--char", "R", "-o", "R.gif"], 2, ".svg, .png or .json"),
        (&[SAMPLE, "--char", "R", "--json", "-o", "R.png"], 2, "--json"),
    ];
    for (arguments, code, words) in cases {
        let output = run(arguments);
        assert_eq!(output.status.code(), Some(code), "{arguments:?}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(words), "{output:?}");
    }
}

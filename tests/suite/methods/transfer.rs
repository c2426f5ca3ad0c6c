//! The transfer method, judged by FreeType.

#[path = "../../../tools/transfer_table/excerpt.rs"]
mod excerpt;
#[path = "../../../tools/transfer_table/success.rs"]
mod success;

use std::process::Command;

use skelhint::{Fallback, GlyphReport, Hinted, Method, Options, Outliers, Source, Strategy};

use crate::common::freetype::{FreeType, Mode};

const REGULAR: &[u8] = include_bytes!("../../../samples/SkelSans-Regular.ttf");
const BOLD: &[u8] = include_bytes!("../../../samples/SkelSans-Bold.ttf");

fn ascii(font: &[u8]) -> Vec<u8> {
    excerpt::first_glyphs(font, 100)
}

fn from(templates: &[&[u8]]) -> Options {
    let mut options = Options::default();
    (options.method, options.fallback, options.save_plan) = (Strategy::Transfer, Fallback::None, true);
    options.templates.fonts = templates.iter().map(|font| Source::new("template.ttf", *font)).collect();
    options
}

fn hint(font: &[u8], options: &Options) -> Hinted {
    skelhint::hint(font, options).unwrap()
}

fn row<'a>(hinted: &'a Hinted, name: &str) -> &'a GlyphReport {
    hinted.report.glyphs.iter().find(|row| row.name == name).unwrap()
}

fn misses(hinted: &Hinted) -> String {
    let outcomes = success::outcomes(hinted).unwrap();
    assert_eq!(outcomes.len(), 62);
    outcomes.iter().filter(|one| !one.succeeds()).map(|one| one.character).collect()
}

fn points(font: &[u8], character: char, ppem: u16) -> Vec<[i32; 2]> {
    let mut engine = FreeType::new(font, Mode::Mono).unwrap().pedantic();
    engine.set_ppem(ppem).unwrap();
    engine.outline(engine.glyph_for(character).unwrap()).unwrap().points
}

#[test]
fn bytecode_transfers_within_a_family_and_across() {
    let bold = hint(&ascii(dejavu::serif::bold()), &from(&[dejavu::serif::regular()]));
    assert!(misses(&bold).len() <= 3, "{}", misses(&bold));
    let ubuntu = hint(&ascii(epaint_default_fonts::UBUNTU_LIGHT), &from(&[dejavu::sans::regular()]));
    assert!(misses(&ubuntu).len() <= 9, "{}", misses(&ubuntu));

    for ppem in 9..30 {
        // Every point of this H is on a stem, a bar or a serif.
        assert!(points(&bold.font, 'H', ppem).as_flattened().iter().all(|at| at % 64 == 0), "{ppem} ppem");
        let top = |character| points(&bold.font, character, ppem).iter().map(|[_, y]| *y).max();
        assert!("uvwz".chars().all(|character| top(character) == top('x')), "{ppem} ppem");
    }
}

#[test]
fn a_font_keeps_its_own_hints() {
    let hinted = hint(&ascii(dejavu::sans::regular()), &from(&[dejavu::sans::regular()]));
    for name in ["H", "E", "n", "o", "l"] {
        let row = row(&hinted, name);
        assert!(row.offered >= 4 && row.kept == row.offered, "{row:?}");
    }
}

#[test]
fn points_placed_by_functions_are_lifted() {
    // Hack is hinted by ttfautohint, in y only and through the twilight zone.
    let hinted = hint(&ascii(dejavu::sans_mono::bold()), &from(&[epaint_default_fonts::HACK_REGULAR]));
    assert!(misses(&hinted).len() <= 9, "{}", misses(&hinted));
    assert!(points(&hinted.font, 'E', 13).iter().all(|[_, y]| y % 64 == 0));
}

#[test]
fn all_three_kinds_of_template_serve() {
    let mut options = Options::default();
    options.save_plan = true;
    let regular = hint(REGULAR, &options);
    options.vtt_source = true;
    let with_sources = hint(REGULAR, &options);
    let mut by_plan = from(&[REGULAR]);
    by_plan.templates.plans = vec![Source::new("regular.plan", regular.plan.unwrap())];

    for options in [by_plan, from(&[&with_sources.font]), from(&[&regular.font])] {
        let hinted = hint(BOLD, &options);
        assert!(misses(&hinted).len() <= 6, "{}", misses(&hinted));
        assert!(points(&hinted.font, 'E', 15).iter().all(|[_, y]| y % 64 == 0));
    }
}

#[test]
fn outliers_are_dropped_with_their_reason_or_clustered() {
    let (target, mut options) = (ascii(dejavu::serif::bold()), from(&[dejavu::serif::regular()]));
    let dropping = hint(&target, &options);
    options.templates.outliers = Outliers::Cluster;
    let clustering = hint(&target, &options);

    let count = |hinted: &Hinted, text: &str| hinted.plan.as_ref().unwrap().matches(text).count();
    let lost = |hinted: &Hinted| {
        let transferred = hinted.report.glyphs.iter().filter(|row| row.method == Method::Transfer);
        transferred.map(|row| row.offered - row.kept).sum::<usize>()
    };
    assert!(count(&dropping, "more than 20% from the median") > 0);
    assert_eq!(count(&clustering, "more than 20% from the median"), 0);
    assert_eq!(count(&dropping, "dropped:"), lost(&dropping));
    assert!(lost(&clustering) < lost(&dropping));
}

#[test]
fn a_control_value_takes_the_targets_size() {
    let plan = hint(&ascii(dejavu::sans::bold()), &from(&[dejavu::sans::regular()])).plan.unwrap();
    let mut stem =
        plan.lines().skip_while(|line| !line.starts_with("glyph l ")).filter(|line| line.contains("x link"));
    // The stem of the regular's l is 184 units wide, and the bold's 358.
    let name = stem.next().unwrap().split_whitespace().last().unwrap();
    assert!(plan.contains(&format!("control {name} = length 358")), "{name}");
}

#[test]
fn a_saved_plan_builds_the_same_font() {
    let (target, mut options) = (ascii(dejavu::serif::bold()), from(&[dejavu::serif::regular()]));
    options.fallback = Fallback::Skeleton;
    let (hinted, mut again) = (hint(&target, &options), Options::default());
    again.plan = Some(Source::new("saved.plan", hinted.plan.unwrap()));
    assert!(hint(&target, &again).font == hinted.font);
}

#[test]
fn each_glyph_takes_the_template_that_matches_best() {
    let (target, [serif, sans]) =
        (ascii(dejavu::sans::bold()), [dejavu::serif::regular(), dejavu::sans::regular()]);
    let offered = |templates: &[&[u8]]| {
        let hinted = hint(&target, &from(templates));
        ["H", "n", "E"].map(|name| row(&hinted, name).offered)
    };
    assert_ne!(offered(&[serif]), offered(&[sans]));
    assert_eq!([offered(&[serif, sans]), offered(&[sans, serif])], [offered(&[sans]); 2]);
}

#[test]
fn a_glyph_that_the_template_lacks_gets_the_fallback() {
    // The template ends before its lowercase.
    let template = excerpt::first_glyphs(dejavu::sans::regular(), 64);
    let (target, mut options) = (ascii(dejavu::sans::bold()), from(&[&template]));
    let bare = hint(&target, &options);
    options.fallback = Fallback::Skeleton;
    let whole = hint(&target, &options);
    assert_eq!([&bare, &whole].map(|hinted| row(hinted, "H").method), [Method::Transfer; 2]);
    assert_eq!([&bare, &whole].map(|hinted| row(hinted, "n").method), [Method::None, Method::Skeleton]);
    assert_eq!(row(&bare, "n").bytes, 0);
}

#[test]
fn an_unusable_template_is_named() {
    let error = |options: &Options| skelhint::hint(BOLD, options).unwrap_err().to_string();
    assert!(error(&from(&[b"no font"])).starts_with("template.ttf: not a TrueType font"));
    assert_eq!(error(&from(&[REGULAR])), "template.ttf: it has no hints to transfer");
    assert!(error(&from(&[])).contains("template"));
    let mut options = from(&[REGULAR]);
    options.templates.plans = vec![Source::new("a.plan", ""), Source::new("b.plan", "")];
    assert!(error(&options).starts_with("b.plan: there is no template font"));
}

#[test]
fn the_command_needs_a_template() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_skelhint"));
    let output = command.args(["hint", "in.ttf", "-o", "out.ttf", "--method", "transfer"]).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("--template"));
}

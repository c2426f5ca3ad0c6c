//! `check` and `inspect` tell where hints harm a letter, and where they give way.

use skelhint::{CheckOptions, GlyphQuery, Inspection, Options, Source};

use crate::common::tiny_font::{TinyFont, rectangle, simple};

/// Eight bars, more than there are rows for under 17 ppem.
fn grid() -> Vec<u8> {
    let bars: Vec<_> = (0..8).map(|row| rectangle([50, 650], [112 * row, 112 * row + 56])).collect();
    TinyFont::new([simple(&bars, &[])]).build()
}

/// Whole pixels leave the bars too few rows.
fn whole_stems() -> Options {
    let mut options = Options::default();
    options.stems = skelhint::Stems::Whole;
    options
}

#[test]
fn check_names_the_glyph_the_feature_and_the_sizes() {
    let harmed = |options: &Options| {
        skelhint::check(&skelhint::hint(&grid(), options).unwrap().font, &CheckOptions::default())
            .unwrap()
            .harmed
    };
    let mut options = Options::default();
    assert!(harmed(&options).is_empty());

    // At 16 ppem the lowest bar is 56 64ths of a pixel high.
    let plan = "skelhint plan 2\nglyph gid1\ny exception 1 by -0.75 at 16\ny exception 2 by -0.75 at 16";
    options.plan = Some(Source::new("plan", plan));
    let [harm] = &harmed(&options)[..] else { panic!("not one harmed glyph") };
    assert_eq!(harm.needs, ["weight", "shape"]);
    assert_eq!(
        (harm.glyph, &harm.features[..], &harm.sizes[..], harm.at[1]),
        (1, &["stroke", "stub"][..], &[16][..], 28)
    );
}

#[test]
fn check_reports_a_point_that_moves_over_two_pixels_at_any_size() {
    let harmed = |by: &str| {
        let moves = (0..32).map(|point| format!("y exception {point} by {by} at 8\n")).collect::<String>();
        let mut options = Options::default();
        options.plan = Some(Source::new("plan", format!("skelhint plan 3\nglyph gid1\n{moves}")));
        skelhint::check(&skelhint::hint(&grid(), &options).unwrap().font, &CheckOptions::default())
            .unwrap()
            .harmed
    };
    assert!(harmed("+1.875").is_empty());
    let [harm] = &harmed("+2.125")[..] else { panic!("not one harmed glyph") };
    assert_eq!(
        (&harm.features[..], &harm.needs[..], &harm.sizes[..]),
        (&["move"][..], &["place"][..], &[8][..])
    );
}

#[test]
fn check_sees_a_bar_vanish_that_runs_to_the_end_of_the_advance() {
    // Such a bar may join the next glyph, as that of đ seems to.
    let font =
        TinyFont::new([simple(&[rectangle([0, 700], [500, 540]), rectangle([300, 390], [0, 400])], &[])]);
    let mut options = Options::default();
    let plan = "skelhint plan 3\nglyph gid1\ny exception 1 by -0.5 at 13\ny exception 2 by -0.5 at 13";
    options.plan = Some(Source::new("plan", plan));
    let hinted = skelhint::hint(&font.build(), &options).unwrap().font;
    let harmed = skelhint::check(&hinted, &CheckOptions::default()).unwrap().harmed;
    assert_eq!(
        Vec::from_iter(harmed.iter().map(|harm| (harm.features[0], &harm.sizes[..]))),
        [("stroke", &[13][..])]
    );
}

#[test]
fn no_glyph_of_a_real_font_is_harmed() {
    for font in [dejavu::serif::italic(), epaint_default_fonts::UBUNTU_LIGHT] {
        let mut options = Options::default();
        options.y_only = true;
        let mut check = CheckOptions::default();
        check.modes = vec![skelhint::Mode::Smooth];
        let harmed = skelhint::check(&skelhint::hint(font, &options).unwrap().font, &check).unwrap().harmed;
        assert!(harmed.is_empty(), "{harmed:#?}");
    }
}

#[test]
fn inspect_names_the_need_that_each_move_answers() {
    let answers = |ppem| {
        let inspection = Inspection::fitted(&grid(), &GlyphQuery::Id(1), ppem, &whole_stems()).unwrap();
        serde_json::to_value(inspection).unwrap()["fitted"]["answers"].as_array().unwrap().clone()
    };
    let smooth: Vec<_> = answers(12).into_iter().filter(|answer| answer["modes"] != "mono").collect();
    assert!(!smooth.is_empty());
    assert!(
        smooth.iter().all(|answer| answer["need"] == "white" && answer["feature"] == "gap"),
        "{smooth:?}"
    );
    assert!(answers(36).is_empty());
}

#[test]
fn inspect_says_which_hints_give_way_at_a_size() {
    let hints = |ppem| {
        let inspection = Inspection::fitted(&grid(), &GlyphQuery::Id(1), ppem, &whole_stems()).unwrap();
        serde_json::to_value(inspection).unwrap()["fitted"]["hints"].as_array().unwrap().clone()
    };
    let is_loose = |hint: &serde_json::Value| {
        hint["gives_way"] == true && hint["hint"].as_str().unwrap().starts_with("loosen")
    };
    assert!(hints(12).iter().any(is_loose));
    let roomy = hints(40);
    assert!(roomy.iter().all(|hint| hint["gives_way"] == false));
    let placed =
        roomy.iter().filter(|hint| hint["axis"] == "y").flat_map(|hint| hint["points"].as_array().unwrap());
    assert_eq!(placed.count(), 16);
}

//! Glyphs as they are set: between lines, under marks, from size to size, and across a family.

use skelhint::{CheckOptions, Options, Source};

use super::blocks::*;
use crate::common::freetype::{FreeType, Mode};
use crate::common::tiny_font::{Max, TinyFont, composite, rectangle, words};

/// The bottom and top of a glyph's nth contour of four points in smooth text, in pixels.
fn ends(font: &[u8], ppem: u16, glyph: u16, contour: usize) -> [f64; 2] {
    let mut engine = FreeType::new(font, Mode::Smooth).unwrap().pedantic();
    engine.set_ppem(ppem).unwrap();
    let points = engine.outline(glyph).unwrap().points;
    let heights = || points[4 * contour..][..4].iter().map(|point| point[1]);
    [heights().min(), heights().max()].map(|end| f64::from(end.unwrap()) / 64.0)
}

fn pixels(units: i16, ppem: u16) -> f64 {
    f64::from(units) * f64::from(ppem) / 1024.0
}

/// `check` finds none of this kind with our hints, and finds it in the glyph once a point is moved.
fn assert_reported(font: &TinyFont, kind: &str, glyph: u16, spoiling: &str) {
    let found = |plan: String| {
        let (mut options, mut check) = (Options::default(), CheckOptions::default());
        (options.plan, check.sizes) =
            (Some(Source::new("p", format!("skelhint plan 3\n{plan}"))), SIZES.collect());
        let all = skelhint::check(&skelhint::hint(&font.build(), &options).unwrap().font, &check)
            .unwrap()
            .mismatches;
        Vec::from_iter(all.into_iter().filter(|one| one.kind == kind).map(|one| one.glyph.unwrap()))
    };
    assert_eq!(found(String::new()), [0; 0], "{kind}");
    assert!(found(format!("glyph gid{glyph}\n{spoiling}")).contains(&glyph), "{kind}");
}

/// A GPOS table with one lookup of one subtable.
fn positioning(kind: i16, subtable: &[i16]) -> Vec<u8> {
    words([1, 0, 10, 12, 14, 0, 0, 1, 4, kind, 0, 1, 8].into_iter().chain(subtable.iter().copied()))
}

#[test]
fn pieces_that_fill_the_line_leave_no_row_between_lines() {
    let line = words([1, 0, 950, -250].into_iter().chain([0; 13]).chain([4]));
    let pieces = [[0, 700], [305, 395]].map(|sides| glyph(&[rectangle(sides, [-250, 950])]));
    let font = font("█│╵", [pieces.into(), vec![stem([300, 950])]].concat()).table(b"hhea", line);
    let hinted = hinted(&font);
    for ppem in 9..=36 {
        let [block, bar, half] = [1, 2, 3].map(|glyph| ends(&hinted, ppem, glyph, 0));
        assert!(block[1] - block[0] >= pixels(1200, ppem).round(), "{ppem}: {block:?}");
        assert_eq!((bar, half[1]), (block, block[1]), "{ppem}");
    }
    assert_reported(&font, "line-gap", 1, "y anchor 0\ny anchor 1\ny nudge 1 lower at 12");
}

#[test]
fn a_mark_stays_clear_of_its_base_at_the_offset_that_engines_round() {
    // Lookup 4 sets a mark on a letter, and 6 on another mark.
    for (lookup, characters, base) in [(4, "กี", [0, 560]), (6, "ี่", [620, 780])] {
        for anchor in [base[1] + 45, base[1] + 70] {
            let gpos = positioning(
                lookup,
                &[1, 12, 18, 1, 24, 36, 1, 1, 2, 1, 1, 1, 1, 0, 6, 1, 345, 610, 1, 4, 1, 345, anchor],
            );
            let font = font(characters, vec![stem(base), stem([610, 790])]).table(b"GPOS", gpos);
            let hinted = hinted(&font);
            for ppem in SIZES {
                let offset = pixels(anchor - 610, ppem).round();
                let drawn = pixels(610 - base[1], ppem) + offset;
                let left = ends(&hinted, ppem, 2, 0)[0] + offset - ends(&hinted, ppem, 1, 0)[1];
                assert!(
                    drawn < 0.5 || left >= drawn.min(1.0) / 2.0 - 0.01,
                    "{lookup}, {anchor}, {ppem}: {left} of {drawn}"
                );
                let [bottom, top] = ends(&hinted, ppem, 2, 0);
                assert!(
                    top - bottom >= 0.6 * pixels(180, ppem),
                    "{lookup}, {anchor}, {ppem}: the mark is thinned"
                );
            }
            assert_reported(&font, "fused-mark", 2, "y anchor 0\ny delta 0 by -2 at 11-24");
        }
    }
}

#[test]
fn strokes_that_gpos_joins_meet_at_the_offset_that_engines_round() {
    // The first leaves at 290, and the second is entered at 0.
    let gpos = positioning(3, &[1, 14, 2, 0, 22, 28, 0, 1, 2, 1, 2, 1, 0, 290, 1, 700, 0]);
    let letter = |low: i16| glyph(&[rectangle([0, 700], [low, low + 90]), rectangle([300, 390], [low, 700])]);
    let hinted = hinted(&font("بت", vec![letter(290), letter(0)]).table(b"GPOS", gpos));
    for ppem in SIZES {
        let [exit, entry] = [1, 2].map(|glyph| ends(&hinted, ppem, glyph, 0));
        let steps = [0, 1].map(|side| (entry[side] + pixels(290, ppem).round() - exit[side]).abs());
        assert!(steps.iter().all(|step| *step <= 0.3), "{ppem}: {steps:?}");
    }
}

#[test]
fn an_accent_stands_at_one_height_on_letters_of_two() {
    let on = |letter| composite(&[&[2, letter, 0, 0], &[2, 5, 10, 190]], &[]);
    let letters = [720, 720, 720, 734].map(|top| stem([0, top]));
    let font =
        font("AEIO´ÁÉÍÓ", [letters.into(), vec![stem([600, 760])], [1, 2, 3, 4].map(on).into()].concat());
    let hinted = hinted(&font);
    for ppem in SIZES {
        let tops = [6, 7, 8, 9].map(|glyph| ends(&hinted, ppem, glyph, 1)[1]);
        assert!(tops.iter().all(|top| (top - tops[0]).abs() <= 0.4), "{ppem}: {tops:?}");
    }
    assert_reported(&font, "unlike-mark", 9, "y anchor 4\ny delta 4 by 2 at 14\ny carry contour 1 with 4");
}

#[test]
fn components_that_are_drawn_apart_keep_a_white_pixel_in_black_and_white() {
    // A bar over a bar, and a stem beside a stem, each pair 90 units apart.
    let [bar, stem] =
        [rectangle([100, 600], [200, 290]), rectangle([200, 290], [0, 700])].map(|own| glyph(&[own]));
    let pair = |part, [x, y]: [i16; 2]| composite(&[&[2, part, 0, 0], &[2, part, x, y]], &[]);
    let hinted = hinted(&font("ㅡㅣ으애", vec![bar, stem, pair(1, [0, 180]), pair(2, [180, 0])]));
    let mut engine = FreeType::new(&hinted, Mode::Mono).unwrap().pedantic();
    for ppem in 9..=28 {
        engine.set_ppem(ppem).unwrap();
        for (glyph, axis) in [(3, 1), (4, 0)] {
            let levels =
                Vec::from_iter(engine.outline(glyph).unwrap().points.iter().map(|point| point[axis]));
            let white = levels[4..].iter().min().unwrap() - levels[..4].iter().max().unwrap();
            assert!(white >= 63, "glyph {glyph} at {ppem}: {white}");
        }
    }
}

#[test]
fn parts_that_are_equally_high_by_chance_are_no_twins() {
    let diamond = |[x, y]: [i16; 2], half: i16| {
        Vec::from([(x - half, y), (x, y + 80), (x + half, y), (x, y - 80)].map(|(x, y)| (x, y, true)))
    };
    let found = |half| {
        let mut options = Options::default();
        options.plan = Some(Source::new("p", "skelhint plan 3\nglyph gid1\ny delta 1 by +1 at 14"));
        let font = font("ت", vec![glyph(&[diamond([350, 600], 80), diamond([350, 80], half)])]).build();
        let report =
            skelhint::check(&skelhint::hint(&font, &options).unwrap().font, &CheckOptions::default());
        report.unwrap().mismatches.iter().any(|one| one.kind == "uneven-twins")
    };
    assert_eq!([80, 140].map(found), [true, false]);
}

#[test]
fn a_tone_mark_stays_above_its_circumflex() {
    let letter = [
        rectangle([200, 290], [0, 520]),
        rectangle([100, 350], [600, 740]),
        rectangle([420, 520], [660, 815]),
    ];
    let font = font("ế", vec![glyph(&letter)]);
    let hinted = hinted(&font);
    for ppem in SIZES {
        let lead = ends(&hinted, ppem, 1, 2)[1] - ends(&hinted, ppem, 1, 1)[1];
        assert!(lead >= 0.5, "{ppem}: {lead}");
    }
    assert_reported(&font, "sunken-tone", 1, "y anchor 5\ny align 9 with 5");
}

#[test]
fn superiors_never_shrink_as_the_size_grows() {
    let font = font("x²³⁵", [[0, 540], [375, 790], [375, 790], [375, 790]].map(stem).into());
    let hinted = hinted(&font);
    let sizes = Vec::from_iter((9..=36).map(|ppem| [2, 3, 4].map(|glyph| ends(&hinted, ppem, glyph, 0))));
    assert!(sizes.iter().all(|all| all.iter().all(|own| *own == all[0])), "{sizes:?}");
    assert!(sizes.is_sorted_by_key(|[[bottom, top], ..]| (top - bottom).round() as i32), "{sizes:?}");
    assert_reported(&font, "shrinking", 2, "y anchor 0\ny anchor 1\ny delta 1 by -2 at 15");
}

#[test]
fn what_is_drawn_in_the_middle_stays_there() {
    let frame =
        [[[100, 190], [0, 730]], [[510, 600], [0, 730]], [[100, 600], [0, 80]], [[100, 600], [650, 730]]];
    let zero = frame.into_iter().chain([[[290, 410], [305, 425]]]).map(|[x, y]| rectangle(x, y));
    let arrow = [rectangle([60, 560], [305, 385]), rectangle([540, 620], [165, 525])];
    let font = font("0→", vec![glyph(&Vec::from_iter(zero)), glyph(&arrow)]);
    let hinted = hinted(&font);
    for (ppem, (glyph, inner, outer)) in
        SIZES.flat_map(|ppem| [(1, 4, 0), (2, 0, 1)].map(|case| (ppem, case)))
    {
        let [inner, outer] = [inner, outer].map(|contour| ends(&hinted, ppem, glyph, contour));
        let lean = (inner[0] - outer[0]) - (outer[1] - inner[1]);
        assert!(lean.abs() <= 0.55, "glyph {glyph} at {ppem}: {lean}");
    }
    assert_reported(&font, "off-centre", 1, "y anchor 16\ny delta 16 by 1 at 15");
}

#[test]
fn rings_that_are_drawn_alike_keep_equal_counters() {
    let ring = |x: i16, y: i16| {
        [
            rectangle([x, x + 280], [y, y + 330]),
            rectangle([x + 70, x + 210], [y + 70, y + 260]).into_iter().rev().collect(),
        ]
    };
    let hinted = hinted(&font("%", vec![glyph(&[ring(40, 385), ring(380, 0)].concat())]));
    for ppem in SIZES {
        let [upper, lower] =
            [1, 3].map(|counter| ends(&hinted, ppem, 1, counter)).map(|[low, high]| high - low);
        assert!((upper - lower).abs() <= 0.15 * upper.max(3.5), "{ppem}: {upper} and {lower}");
    }
}

#[test]
fn two_styles_give_a_bracket_the_same_rows() {
    // In one style the brackets lie near the ascenders' line, and in the other near none.
    let style = |ascender: i16, bracket: i16| {
        font(
            "bhl([",
            [[0, ascender], [0, ascender], [0, ascender], [-200, bracket], [-200, bracket]].map(stem).into(),
        )
        .build()
    };
    let family = skelhint::hint_family(&[&style(790, 812), &style(850, 816)], &Options::default()).unwrap();
    for ppem in SIZES {
        let [regular, bold] = [0, 1].map(|style| ends(&family[style].font, ppem, 4, 0));
        assert!(
            (0..2).all(|end| (regular[end] - bold[end]).abs() <= 0.3),
            "{ppem}: {regular:?} and {bold:?}"
        );
    }
}

#[test]
fn ideographs_that_end_near_their_square_end_in_one_row() {
    let tops = [850, 850, 850, 850, 838, 838, 826, 826, 816, 816];
    let grid = |top: i16| {
        let bars = (0..5).map(|bar| rectangle([40, 660], [140 * bar, 140 * bar + 60]));
        glyph(&Vec::from_iter(
            bars.chain((0..4).map(|stem| rectangle([70 + 165 * stem, 130 + 165 * stem], [-60, top]))),
        ))
    };
    let hinted = hinted(&font("一丁七万丈三上下不与", tops.map(grid).into()).limit(Max::Contours, 9));
    for ppem in 12..=15 {
        let rows = Vec::from_iter((1..=10).map(|glyph| ends(&hinted, ppem, glyph, 5)[1]));
        assert!(rows.iter().all(|row| *row == rows[0]), "{ppem}: {rows:?}");
    }
}

#[test]
fn letters_that_are_laid_from_one_tile_stay_as_drawn() {
    let tiles = Vec::from_iter((0..10).map(|tile| [2, 2, 60 * (tile % 2), 60 * tile]));
    let letter = composite(&Vec::from_iter(tiles.iter().map(|tile| &tile[..])), &[]);
    let hinted =
        hinted(&font("l", vec![letter, glyph(&[rectangle([0, 60], [0, 60])])]).limit(Max::Components, 10));
    for (ppem, tile) in SIZES.flat_map(|ppem| (0..10).map(move |tile| (ppem, tile))) {
        let bottom = ends(&hinted, ppem, 1, tile as usize)[0];
        assert!((bottom - pixels(60 * tile, ppem)).abs() <= 1.0 / 64.0, "tile {tile} at {ppem}");
    }
}

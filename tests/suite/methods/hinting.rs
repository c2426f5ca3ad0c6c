//! What hints are for, as FreeType draws real fonts that the skeleton method has hinted.

use std::num::NonZeroUsize;
use std::sync::LazyLock;

use skelhint::{FileOptions, Options, Rules, Stems, XHeight};

use crate::common::freetype::{Bitmap, FreeType, Mode};

pub const REGULAR: &[u8] = include_bytes!("../../../samples/SkelSans-Regular.ttf");
pub const BOLD: &[u8] = include_bytes!("../../../samples/SkelSans-Bold.ttf");
pub static SANS: LazyLock<Vec<u8>> = LazyLock::new(|| hinted(dejavu::sans::regular(), |_| {}));
pub static SERIF: LazyLock<Vec<u8>> = LazyLock::new(|| hinted(dejavu::serif::regular(), |_| {}));
pub static MONO: LazyLock<Vec<u8>> = LazyLock::new(|| hinted(dejavu::sans_mono::regular(), |_| {}));
pub static SAMPLE: LazyLock<Vec<u8>> = LazyLock::new(|| hinted(REGULAR, |_| {}));

pub fn hinted(font: &[u8], choose: impl FnOnce(&mut Options)) -> Vec<u8> {
    let mut options = Options::default();
    choose(&mut options);
    skelhint::hint(font, &options).unwrap().font
}

pub fn whole_stems(options: &mut Options) {
    options.stems = Stems::Whole;
}

/// Runs `check` at each size, with a function that draws a character.
pub fn at_sizes(
    font: &[u8],
    mode: Mode,
    sizes: impl IntoIterator<Item = u16>,
    mut check: impl FnMut(u16, &dyn Fn(char) -> Bitmap),
) {
    let mut engine = FreeType::new(font, mode).unwrap().pedantic();
    for ppem in sizes {
        engine.set_ppem(ppem).unwrap();
        check(ppem, &|character| {
            engine.bitmap(engine.glyph_for(character).expect("a character is missing")).unwrap()
        });
    }
}

/// The start and length of each run of ink.
fn runs(places: std::ops::Range<i32>, ink: impl Fn(i32) -> u8) -> Vec<(i32, usize)> {
    let places: Vec<_> = places.map(|place| (place, ink(place) >= 128)).collect();
    places.chunk_by(|a, b| a.1 == b.1).filter(|run| run[0].1).map(|run| (run[0].0, run.len())).collect()
}

pub fn runs_in_row(glyph: &Bitmap, y: i32) -> Vec<(i32, usize)> {
    runs(glyph.left..glyph.left + glyph.width as i32, |x| glyph.at(x, y))
}

pub fn runs_in_column(glyph: &Bitmap, x: i32) -> Vec<(i32, usize)> {
    runs(glyph.top - glyph.height as i32..glyph.top, |y| glyph.at(x, y))
}

/// The runs of rows that hold a pixel at least a quarter dark, from the bottom.
pub fn storeys(glyph: &Bitmap) -> Vec<(i32, usize)> {
    let darkest =
        |y| (0..glyph.width as i32).map(|x| glyph.at(glyph.left + x, y)).max().unwrap_or(0).saturating_mul(2);
    runs(glyph.top - glyph.height as i32..glyph.top, darkest)
}

pub fn bottom_and_top(glyph: &Bitmap) -> [i32; 2] {
    let storeys = storeys(glyph);
    let (last, rows) = storeys[storeys.len() - 1];
    [storeys[0].0, last + rows as i32]
}

#[track_caller]
pub fn assert_alike<T: PartialEq + std::fmt::Debug>(
    values: impl IntoIterator<Item = T>,
    what: &str,
    ppem: u16,
) {
    let values: Vec<_> = values.into_iter().collect();
    assert!(
        values.len() > 1 && values.iter().all(|value| *value == values[0]),
        "{what} at {ppem} ppem: {values:?}"
    );
}

#[test]
fn every_glyph_loads_pedantically_and_stays_near_its_design() {
    let by_paper = hinted(REGULAR, |options| options.rules = Rules::Paper);
    for (font, mode) in
        [&*SANS, &*SERIF, &*SAMPLE, &by_paper].into_iter().flat_map(|font| Mode::ALL.map(|mode| (font, mode)))
    {
        let (mut fitted, mut plain) =
            (FreeType::new(font, mode).unwrap().pedantic(), FreeType::new(font, mode).unwrap().unhinted());
        for ppem in [7, 11, 16, 48] {
            fitted.set_ppem(ppem).and(plain.set_ppem(ppem)).unwrap();
            for id in 0..fitted.glyph_count() {
                let [after, before] = [&fitted, &plain].map(|engine| engine.outline(id).unwrap().points);
                let farthest = after.iter().zip(&before).map(|(a, b)| (a[1] - b[1]).abs()).max().unwrap_or(0);
                assert!(farthest <= 4 * 64, "glyph {id} at {ppem} ppem in {mode:?} moved {farthest}/64");
            }
        }
    }
}

#[test]
fn stems_are_equal() {
    for font in [&*SANS, &*SERIF, &*SAMPLE] {
        at_sizes(font, Mode::Mono, 11..=60, |ppem, draw| {
            let middle = bottom_and_top(&draw('x'))[1] / 2;
            let stems = "hilmnu".chars().flat_map(|letter| runs_in_row(&draw(letter), middle));
            assert_alike(stems.map(|(_, width)| width), "stems", ppem);
        });
    }
}

#[test]
fn heights_are_shared_and_overshoots_appear_together() {
    for (font, mode) in
        [&*SANS, &*SERIF, &*SAMPLE].into_iter().flat_map(|font| Mode::ALL.map(|mode| (font, mode)))
    {
        at_sizes(font, mode, 9..=24, |ppem, draw| {
            for letters in ["xzvocesn", "HETOCGS"] {
                assert_alike(letters.chars().map(|letter| bottom_and_top(&draw(letter))), letters, ppem);
            }
        });
        at_sizes(font, mode, 25..=72, |ppem, draw| {
            let [flat, round] = ['z', 'o'].map(|letter| bottom_and_top(&draw(letter)));
            assert_eq!(flat[0] - round[0], round[1] - flat[1], "overshoots at {ppem} ppem");
            assert!(ppem < 72 || round[0] < 0, "no overshoot at {ppem} ppem");
        });
    }
}

#[test]
fn counters_stay_open() {
    for (font, mode) in
        [&*SANS, &*SAMPLE].into_iter().flat_map(|font| [Mode::Mono, Mode::Smooth].map(|mode| (font, mode)))
    {
        at_sizes(font, mode, 10..=24, |ppem, draw| {
            for (letter, strokes) in [('o', 2), ('e', 3), ('B', 3), ('E', 3), ('8', 3)] {
                let glyph = draw(letter);
                let crossed = runs_in_column(&glyph, glyph.left + glyph.width as i32 / 2).len();
                assert_eq!(crossed, strokes, "{letter} at {ppem} ppem in {mode:?}");
            }
        });
    }
}

#[test]
fn the_tail_of_an_e_stays_low_and_reaches_the_end_of_its_bar() {
    at_sizes(&SERIF, Mode::Mono, 13..=15, |ppem, draw| {
        let glyph = draw('e');
        let tail = |y| runs_in_row(&glyph, y).last().map(|(x, length)| x + *length as i32);
        assert!(tail(1) >= Some(glyph.left + glyph.width as i32 - 1), "{ppem} ppem");
        assert_eq!(runs_in_row(&glyph, glyph.top / 2 - 1).len(), 1, "{ppem} ppem");
    });
}

#[test]
fn similar_bowls_have_one_width_and_their_extremes_are_neither_points_nor_flats() {
    at_sizes(&SANS, Mode::Mono, 11..=28, |ppem, draw| {
        assert_alike("bdpq".chars().map(|letter| draw(letter).width), "bowls", ppem);
        let ring = draw('O');
        let (top, side) = (runs_in_row(&ring, ring.top - 1), runs_in_column(&ring, ring.left));
        for (runs, across) in [(top, ring.width), (side, ring.height)] {
            assert!(
                matches!(runs[..], [(_, run)] if run > 1 && run + 2 <= across),
                "{runs:?} of {across} at {ppem} ppem"
            );
        }
    });
}

#[test]
fn half_serifs_stay_alike() {
    at_sizes(&SERIF, Mode::Mono, 9..=28, |ppem, draw| {
        for letter in "IlT".chars() {
            let glyph = draw(letter);
            let [(foot, across), (stem, width)] = [0, glyph.top / 3].map(|y| runs_in_row(&glyph, y)[0]);
            assert_eq!(stem - foot, foot + across as i32 - stem - width as i32, "{letter} at {ppem} ppem");
        }
    });
}

#[test]
fn a_dense_glyph_keeps_every_stroke_that_has_room() {
    at_sizes(&SAMPLE, Mode::Mono, 9..=28, |ppem, draw| {
        for (character, bars, from) in
            [('日', 3, 9), ('目', 4, 9), ('量', 9, 20)].into_iter().filter(|case| ppem >= case.2)
        {
            let glyph = draw(character);
            let crossed = (0..glyph.width as i32).map(|x| runs_in_column(&glyph, glyph.left + x).len()).max();
            assert_eq!(crossed, Some(bars), "{character} at {ppem} ppem, which has room from {from}");
        }
    });
}

#[test]
fn letters_keep_a_white_column_and_smooth_modes_leave_x_alone() {
    let [mut mono, mut smooth] = [Mode::Mono, Mode::Gray].map(|mode| FreeType::new(&SANS, mode).unwrap());
    let mut plain = FreeType::new(&SANS, Mode::Gray).unwrap().unhinted();
    for ppem in 9..=24 {
        [&mut mono, &mut smooth, &mut plain].into_iter().for_each(|engine| engine.set_ppem(ppem).unwrap());
        for letter in "abdeghimnopquBDHMNOU0689".chars() {
            let id = mono.glyph_for(letter).unwrap();
            let (outline, glyph) = mono.render(id).unwrap();
            assert!(
                glyph.left >= 0 && glyph.left + (glyph.width as i32) < outline.advance / 64,
                "{letter} at {ppem} ppem"
            );
            let [fitted, drawn] = [&smooth, &plain].map(|engine| engine.outline(id).unwrap().points);
            assert!(fitted.iter().zip(&drawn).all(|(a, b)| a[0] == b[0]), "{letter} at {ppem} ppem");
        }
    }
}

#[test]
fn a_diagonal_has_one_width_and_italic_stems_step_in_the_same_rows() {
    at_sizes(&SANS, Mode::Mono, 12..=40, |ppem, draw| {
        let glyph = draw('/');
        let rows = (glyph.top - glyph.height as i32 + 1..glyph.top - 1).flat_map(|y| runs_in_row(&glyph, y));
        let mut widths: Vec<_> = rows.map(|(_, width)| width).collect();
        widths.sort_unstable();
        // Where a side passes within a 64th of a pixel's centre, that row may go either way.
        let odd = widths.iter().filter(|width| **width != widths[widths.len() / 2]).count();
        assert!(odd <= 1 + widths.len() / 16, "a slash's rows at {ppem} ppem: {widths:?}");
    });
    at_sizes(&hinted(dejavu::sans_mono::oblique(), |_| {}), Mode::Mono, 12..=24, |ppem, draw| {
        let steps = |letter| {
            let left_side: Vec<_> =
                (0..i32::from(ppem) / 3).map(|y| runs_in_row(&draw(letter), y)[0].0).collect();
            left_side.iter().map(|x| x - left_side[0]).collect::<Vec<_>>()
        };
        assert_alike("hnrHPF".chars().map(steps), "italic stems", ppem);
    });
}

#[test]
fn the_output_is_the_same_for_any_threads_and_whatever_hints_the_input_had() {
    let font = epaint_default_fonts::UBUNTU_LIGHT;
    let on = |font: &[u8], threads| hinted(font, |options| options.threads = NonZeroUsize::new(threads));
    let bare = skelhint::dehint(font, FileOptions::default(), None).unwrap().bytes;
    assert!(bare.len() < font.len());
    let expected = on(font, 1);
    assert!(on(font, 5) == expected && on(&bare, 2) == expected && on(&expected, 2) == expected);

    let polished = |threads| {
        hinted(REGULAR, |options| {
            (options.polish, options.sizes, options.threads) = (true, 11..=12, NonZeroUsize::new(threads))
        })
    };
    assert!(polished(1) == polished(3));
}

#[test]
fn a_family_shares_its_heights_and_its_bold_is_never_thinner() {
    let family = skelhint::hint_family(&[REGULAR, BOLD], &Options::default()).unwrap();
    let [regular, bold] = [0, 1].map(|member| {
        let mut sizes = Vec::new();
        at_sizes(&family[member].font, Mode::Mono, 8..=48, |_, draw| {
            let heights: Vec<_> = "xHdp1".chars().map(|letter| bottom_and_top(&draw(letter))).collect();
            let tee = draw('T');
            sizes.push((heights, runs_in_row(&tee, 0)[0].1, runs_in_column(&tee, tee.left)[0].1));
        });
        sizes
    });
    for (regular, bold) in regular.iter().zip(&bold) {
        assert!(
            regular.0 == bold.0 && regular.1 <= bold.1 && regular.2 <= bold.2,
            "{regular:?} beside {bold:?}"
        );
    }
}

#[test]
fn each_matter_of_taste_has_its_effect() {
    let x_heights = |rounding| {
        let mut sum = 0;
        at_sizes(&hinted(REGULAR, |options| options.x_height = rounding), Mode::Mono, 9..=40, |_, draw| {
            sum += draw('z').top
        });
        sum
    };
    assert!([XHeight::Nearest, XHeight::Taller, XHeight::Tallest].map(x_heights).is_sorted_by(|a, b| a < b));

    let outline = |font: &[u8], mode, ppem| {
        let mut engine = FreeType::new(font, mode).unwrap();
        engine.set_ppem(ppem).unwrap();
        engine.outline(engine.glyph_for('E').unwrap()).unwrap().points
    };
    let on_grid = |points: Vec<[i32; 2]>| [0, 1].map(|axis| points.iter().all(|point| point[axis] % 64 == 0));
    assert_eq!(on_grid(outline(&hinted(REGULAR, whole_stems), Mode::Smooth, 17)), [false, true]);
    assert_eq!(
        on_grid(outline(&hinted(REGULAR, |options| options.stems = Stems::Natural), Mode::Smooth, 17)),
        [false; 2]
    );

    let y_only = hinted(REGULAR, |options| options.y_only = true);
    assert!(y_only.len() < SAMPLE.len());
    assert_eq!(on_grid(outline(&y_only, Mode::Mono, 17)), [false, true]);

    let ranged = hinted(REGULAR, |options| options.sizes = 12..=16);
    assert_eq!(
        [11, 12, 16, 17].map(|ppem| on_grid(outline(&ranged, Mode::Mono, ppem))[1]),
        [false, true, true, false]
    );
}

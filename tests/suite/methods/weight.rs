//! Balanced stems, on bars of many thicknesses as FreeType draws them.

use std::ops::RangeInclusive;

use read_fonts::FontRef;
use skelhint::{Options, Rasterizer, Stems};
use write_fonts::FontBuilder;
use write_fonts::types::Tag;

use crate::common::freetype::{FreeType, Mode};
use crate::common::tiny_font::{TinyFont, UNITS_PER_EM, rectangle, simple, words};

/// In font units: from a hairline to a black, so near each other that they could be a variable font's instances.
const THICKNESSES: RangeInclusive<i16> = 16..=200;
const SIZES: RangeInclusive<u16> = 9..=40;
/// In pixels. Each of a bar's edges is rounded to a 64th, and its ink to a 255th.
const PRECISION: f64 = 2.5 / 64.0;
/// Between the whole pixels at which it lingers, a width must catch up with the drawn one.
const STEEPEST: f64 = 2.0;

/// A font of one bar that stands free of any reference line.
fn bar(thickness: i16, options: &Options) -> Vec<u8> {
    let stem = rectangle([50, 130], [0, 720]);
    let font = TinyFont::new([simple(&[stem, rectangle([200, 650], [300, 300 + thickness])], &[])]);
    skelhint::hint(&font.build(), options).unwrap().font
}

/// A bar at one size.
struct Sample {
    drawn: f64,
    /// The ink of each inked row, from 0 to 1.
    rows: Vec<f64>,
}

impl Sample {
    fn new(thickness: i16, ppem: u16, ink_at: impl Fn(i32, i32) -> u8) -> Self {
        let scale = f64::from(ppem) / f64::from(UNITS_PER_EM);
        let rows = (0..ppem.into()).map(|row| f64::from(ink_at((425.0 * scale) as i32, row)) / 255.0);
        Self { drawn: f64::from(thickness) * scale, rows: rows.filter(|ink| *ink > 0.0).collect() }
    }

    fn ink(&self) -> f64 {
        self.rows.iter().sum()
    }

    fn gray_rows(&self) -> usize {
        self.rows.iter().filter(|ink| **ink < 1.0).count()
    }
}

/// For each thickness, its samples at each size.
fn samples(options: &Options, mode: Mode, step: usize) -> Vec<Vec<Sample>> {
    let of_thickness = |thickness| {
        let mut engine = FreeType::new(&bar(thickness, options), mode).unwrap().pedantic();
        let at_size = |ppem| {
            engine.set_ppem(ppem).unwrap();
            let bitmap = engine.bitmap(1).unwrap();
            Sample::new(thickness, ppem, |x, y| bitmap.at(x, y))
        };
        SIZES.map(at_size).collect()
    };
    THICKNESSES.step_by(step).map(of_thickness).collect()
}

fn smooth(step: usize) -> Vec<Vec<Sample>> {
    samples(&Options::default(), Mode::Smooth, step)
}

fn rises_continuously(before: &Sample, after: &Sample) -> bool {
    (-PRECISION..=STEEPEST * (after.drawn - before.drawn) + PRECISION).contains(&(after.ink() - before.ink()))
}

#[test]
fn ink_rises_continuously_with_the_size_and_with_the_weight() {
    let weights = smooth(2);
    let by_size = weights.iter().flat_map(|sizes| sizes.iter().zip(&sizes[1..]));
    let by_weight = weights.windows(2).flat_map(|pair| pair[0].iter().zip(&pair[1]));
    for (before, after) in by_size.chain(by_weight) {
        let case = [before, after].map(|sample| (sample.drawn, sample.ink()));
        assert!(rises_continuously(before, after), "drawn and seen: {case:?}");
    }
}

#[test]
fn whole_pixels_do_not() {
    let mut options = Options::default();
    options.stems = Stems::Whole;
    let weights = samples(&options, Mode::Smooth, 60);
    assert!(!weights[1].windows(2).all(|pair| rises_continuously(&pair[0], &pair[1])));
}

#[test]
fn a_nearly_whole_stroke_is_fully_sharp_and_any_other_has_one_sharp_edge() {
    let (mut nearly_whole, mut halfway) = (0, 0);
    for sample in smooth(7).iter().flatten().filter(|sample| sample.drawn > 0.95) {
        let (off_whole, case) = ((sample.drawn - sample.drawn.round()).abs(), (sample.drawn, &sample.rows));
        assert!(sample.gray_rows() <= usize::from(off_whole > 0.05), "{case:?}");
        assert!((sample.ink() - sample.drawn).abs() <= 0.15 * sample.drawn + PRECISION, "{case:?}");
        nearly_whole += usize::from(off_whole <= 0.05);
        halfway += usize::from(off_whole > 0.4 && sample.gray_rows() == 1);
    }
    assert!(nearly_whole > 30 && halfway > 30, "{nearly_whole} and {halfway}");
}

#[test]
fn a_hairline_keeps_about_its_ink_within_one_row() {
    let hairlines: Vec<_> = smooth(7).into_iter().flatten().filter(|sample| sample.drawn < 1.0).collect();
    assert!(hairlines.len() > 100);
    for Sample { drawn, rows } in hairlines {
        assert!(rows.len() == 1 && (rows[0] - drawn).abs() <= 0.15 * drawn + PRECISION, "{drawn}: {rows:?}");
    }
}

#[test]
fn without_gray_in_y_strokes_stay_whole_pixels() {
    // At every size this table asks Windows to fit and smooth, but not in y.
    let (hinted, mut font) = (bar(96, &Options::default()), FontBuilder::new());
    font.add_raw(Tag::new(b"gasp"), words([1, 1, -1, 0b0111]));
    let font = font.copy_missing_tables(FontRef::new(&hinted).unwrap()).build();
    let mut engine = FreeType::new(&font, Mode::Mono).unwrap().pedantic();
    // The bar's own points follow the four of the stem.
    let thickness = |points: &[[i32; 2]]| points[5][1] - points[4][1];
    for ppem in SIZES {
        engine.set_ppem(ppem).unwrap();
        let in_mono = thickness(&engine.outline(1).unwrap().points);
        assert!(in_mono > 0 && in_mono % 64 == 0, "{in_mono} at {ppem}");
        let in_gdi = Rasterizer::new(&font, ppem, skelhint::Mode::ClearType).unwrap().outline(1).unwrap();
        assert_eq!(thickness(&Vec::from_iter(in_gdi.points())), in_mono, "at {ppem}");
    }
}

//! Sheets of hinted text, which show a reviewer what a change does to letters.
//!
//! They promise nothing. When a change is meant, look at it and renew them:
//! `SKELHINT_RENEW_PICTURES=1 cargo test --test suite pictures::`

use std::path::Path;

use image::{GrayImage, Luma, Rgb, RgbImage, imageops};
use skelhint::{Fallback, Options, Source, Strategy};

use crate::common::freetype::Mode;
use crate::typesetting::set_line;

const REGULAR: &[u8] = include_bytes!("../../samples/SkelSans-Regular.ttf");
const BOLD: &[u8] = include_bytes!("../../samples/SkelSans-Bold.ttf");

const RENEW: &str = "SKELHINT_RENEW_PICTURES";
const SIZES: [u16; 11] = [9, 10, 11, 12, 13, 14, 15, 16, 18, 20, 24];
const LATIN: &str = "Hamburgefonstiv BEGRSW kxyz éñüåÉ 2368 (+=<?)";
/// The samples lack these.
const MORE_SIGNS: &str = " ç&@%€";
/// Viewers blur what they enlarge, so the sheets come enlarged.
const ZOOM: u32 = 2;

#[test]
fn regular() {
    assert_sheet("regular", REGULAR, &Options::default(), LATIN);
}

#[test]
fn bold() {
    assert_sheet("bold", BOLD, &Options::default(), LATIN);
}

#[test]
fn light() {
    assert_sheet(
        "light",
        epaint_default_fonts::UBUNTU_LIGHT,
        &Options::default(),
        &[LATIN, MORE_SIGNS].concat(),
    );
}

#[test]
fn serif() {
    assert_sheet("serif", dejavu::serif::regular(), &Options::default(), &[LATIN, MORE_SIGNS].concat());
}

#[test]
fn han() {
    assert_sheet("han", REGULAR, &Options::default(), "一二三十口日田目中王大木書量");
}

/// A model file names parts and leaves their pixels to the planner, so these may improve too.
#[test]
fn letters_of_a_stored_model_file() {
    let mut options = Options::default();
    (options.method, options.fallback) = (Strategy::Model, Fallback::None);
    options.models =
        vec![Source::new("letters.models", include_str!("../fixtures/release-1/letters.models"))];
    assert_sheet("models", dejavu::sans::regular(), &options, "ΠПÞʘ");
}

fn assert_sheet(name: &str, font: &[u8], options: &Options, text: &str) {
    let drawn = sheet(&skelhint::hint(font, options).unwrap().font, text);
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("tests/fixtures/pictures/{name}.png"));
    let reference = image::open(&path).map(|picture| picture.into_luma8()).unwrap_or_default();
    if drawn == reference {
        return;
    }
    if std::env::var_os(RENEW).is_some() {
        return drawn.save(&path).unwrap();
    }
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("pictures");
    std::fs::create_dir_all(&folder).unwrap();
    let [new, changes] = ["new", "difference"].map(|kind| folder.join(format!("{name}-{kind}.png")));
    drawn.save(&new).unwrap();
    difference(&reference, &drawn).save(&changes).unwrap();
    panic!(
        "the letters differ from {}\n  now: {}\n  ink gained (blue) and lost (red): {}\n\
         If that is meant, run: {RENEW}=1 cargo test --test suite pictures::",
        path.display(),
        new.display(),
        changes.display(),
    );
}

/// A waterfall in black and white, above the same in smooth.
fn sheet(font: &[u8], text: &str) -> GrayImage {
    let waterfall = |mode| SIZES.map(|ppem| set_line(font, mode, ppem, text));
    let lines = [Mode::Mono, Mode::Smooth].map(waterfall).concat();
    let width = lines.iter().map(GrayImage::width).max().unwrap();
    let (mut ink, mut top) = (GrayImage::new(width, lines.iter().map(GrayImage::height).sum()), 0);
    for line in &lines {
        imageops::replace(&mut ink, line, 0, top);
        top += i64::from(line.height());
    }
    let on_white = |x, y| Luma([255 - ink[(x / ZOOM, y / ZOOM)][0]]);
    GrayImage::from_fn(ink.width() * ZOOM, ink.height() * ZOOM, on_white)
}

/// Unchanged ink is pale, and even the slightest change has a clear colour.
fn difference(old: &GrayImage, new: &GrayImage) -> RgbImage {
    RgbImage::from_fn(old.width().max(new.width()), old.height().max(new.height()), |x, y| {
        let [old, new] = [old, new].map(|sheet| sheet.get_pixel_checked(x, y).map_or(255, |pixel| pixel[0]));
        let tint = 160u8.saturating_sub(old.abs_diff(new));
        Rgb(match new.cmp(&old) {
            std::cmp::Ordering::Less => [tint, tint, 255],
            std::cmp::Ordering::Greater => [255, tint, tint],
            std::cmp::Ordering::Equal => [192 + new / 4; 3],
        })
    })
}

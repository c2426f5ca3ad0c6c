//! The hinter itself, on sound fonts with outlines that nobody would draw.

use read_fonts::tables::glyf::SimpleGlyph;
use read_fonts::{FontData, FontRead};
use skelhint::Strategy;

use super::super::tiny_font::{Point, composite, rectangle, simple};
use super::dice::Dice;
use super::fonts::{self, HINTED, table, with_tables};

/// The step between any two points then fits in a word.
const REACH: i16 = 16_000;
/// The place of unitsPerEm in `head`.
const UNITS_PER_EM: usize = 18;
/// A component's flags: it has an offset, and a two-by-two transform.
const OFFSET_AND_MATRIX: i16 = 0x82;

pub fn make(dice: &mut Dice) -> Vec<u8> {
    let font = fonts::redrawn(|glyph| match dice.below(8) {
        0 => composite(&dice.several(3, component).iter().map(|own| &own[..]).collect::<Vec<_>>(), &[]),
        1..4 => simple(&shaken(glyph, dice), &[]),
        4..7 => simple(&dice.several(5, contour), &[]),
        _ => Vec::new(),
    });
    let mut head = table(&font, b"head").to_vec();
    let units: u16 = if dice.one_in(8) { dice.pick(&[16, 100, 2048, 16_384]) } else { 1000 };
    head[UNITS_PER_EM..][..2].copy_from_slice(&units.to_be_bytes());
    with_tables(&font, &[(b"head", &head)])
}

pub fn run(font: &[u8], dice: &mut Dice) -> bool {
    let mut options =
        if dice.one_in(4) { fonts::learning_from(&HINTED, dice) } else { fonts::some_options(dice) };
    match dice.below(20) {
        0 => options.method = Strategy::Best,
        1..4 if options.templates.fonts.is_empty() => options.method = Strategy::Model,
        _ => {}
    }
    fonts::hints_soundly(font, &options, dice)
}

fn component(dice: &mut Dice) -> [i16; 8] {
    let [xx, yy] = [(); 2].map(|()| dice.pick(&[0x4000, 0x4000, 0x4000, -0x4000, 0, 0x2000, i16::MAX]));
    let [xy, yx] = [(); 2].map(|()| dice.pick(&[0, 0, 0, 0, 0x4000, -0x1000]));
    let glyph = dice.pick(&fonts::letter_ids()) as i16;
    [OFFSET_AND_MATRIX, glyph, dice.within(500), dice.within(800), xx, xy, yx, yy]
}

/// A real letter, with points moved, and contours doubled or reversed.
fn shaken(glyph: &[u8], dice: &mut Dice) -> Vec<Vec<Point>> {
    let glyph = SimpleGlyph::read(FontData::new(glyph)).unwrap();
    let mut points: Vec<Point> = glyph.points().map(|point| (point.x, point.y, point.on_curve)).collect();
    let reach = dice.pick(&[1, 10, 60, 300]);
    dice.several(8, |dice| {
        let (at, other) = (dice.below(points.len()), dice.pick(&points));
        let (x, y, on_curve) = points[at];
        let moved = (x + dice.within(reach), y + dice.within(reach), on_curve);
        points[at] = dice.pick(&[moved, moved, other, (x, other.1, on_curve), (x, y, !on_curve)]);
    });
    let (mut contours, mut start) = (Vec::new(), 0);
    for end in glyph.end_pts_of_contours().iter().map(|end| usize::from(end.get()) + 1) {
        let mut contour = points[std::mem::replace(&mut start, end)..end].to_vec();
        if dice.one_in(10) {
            contours.push(contour.clone());
        }
        if dice.one_in(10) {
            contour.reverse();
        }
        contours.push(contour);
    }
    contours
}

/// A coarse grid makes points coincide and edges overlap.
fn contour(dice: &mut Dice) -> Vec<Point> {
    let (grid, reach) =
        (dice.pick(&[1, 1, 50, 200]), if dice.one_in(20) { REACH } else { dice.pick(&[3, 800, 800]) });
    let place = |dice: &mut Dice| dice.within(reach) / grid * grid;
    if dice.one_in(2) {
        let (x, y, long, thick) =
            (place(dice) / 2, place(dice) / 2, place(dice) / 2, dice.pick(&[0, 1, 30, 80]));
        let (width, height) = dice.pick(&[(long, thick), (thick, long)]);
        return rectangle([x, x + width], [y, y + height]);
    }
    let (most, curviness) = (dice.pick(&[3, 8, 8, 40]), dice.pick(&[1, 2, 100]));
    dice.several(most, |dice| (place(dice), place(dice), !dice.one_in(curviness)))
}

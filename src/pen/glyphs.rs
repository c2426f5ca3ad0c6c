//! Draws each character, and gives it room on both sides.

use kurbo::{Affine, Point, Rect};
use rayon::prelude::*;

use super::labels::Written;
use super::layout::{Layout, Setting};
use super::nib::{Pen, Ring};
use super::path::{self, Motion};
use super::{EM, PenOptions, curves};
use crate::analysis::outline::bounds;
use crate::font::StoredPoint;
use crate::font::assemble::{NewFont, NewGlyph};
use crate::units::{Axis, Ems, Units};

/// No character reaches further from its origin, or takes a longer path. A page of ink does.
const FARTHEST: Ems = Ems(12.0);
const LONGEST_PATH: Ems = Ems(100.0);
/// A counter under this share of the pen's square is a speck that real ink would fill.
const SPECK: f64 = 0.04;
/// The white beside a straight stem. A side that recedes gets less, down to the second.
const BEARING: Ems = Ems(0.065);
const LEAST_BEARING: Ems = Ems(0.025);
/// White deeper than this inside a letter's box does not count as space beside it.
const DEEPEST_WHITE: Ems = Ems(0.1);
/// A bearing gives up this share of the mean depth of the white that its side already has.
const WHITE_CREDIT: f64 = 0.6;
/// How far a tail or a hook may reach over its neighbour.
const OVERHANG: Ems = Ems(0.04);
const SPACE: Ems = Ems(0.3);

/// The font of some writing, or why a character cannot be drawn.
pub fn font(writing: &[Written], options: &PenOptions) -> Result<NewFont, String> {
    let width = EM.units(Ems(options.width));
    let layout = Layout::new(writing, width, options.keep_sizes);
    let motions = |written: &Written| written.strokes.iter().map(|stroke| path::motions(stroke)).collect();
    let motions: Vec<Vec<_>> = writing.iter().map(motions).collect();
    for ((written, strokes), setting) in writing.iter().zip(&motions).zip(&layout.settings) {
        check_size(strokes, setting.transform)
            .map_err(|cause| format!("the ink of {:?} {cause}", written.character))?;
    }
    let pen = Pen::new(options.nib, width, motions.iter().flatten().flatten());
    let draw = |((written, strokes), setting): ((&Written, &Vec<Vec<Motion>>), &Setting)| {
        let paths: Vec<_> = strokes.iter().map(|stroke| path::smooth(stroke, setting.transform)).collect();
        let mut rings = pen.draw(&paths);
        rings.retain(|ring| area(ring).abs() >= SPECK * width * width);
        settle(&mut rings, *setting, width);
        let body = if written.character.is_lowercase() { layout.x_height } else { layout.cap_height };
        let advance = space(&mut rings, body);
        let contours = rings.iter().map(|ring| curves::contour(ring)).filter(|points| points.len() > 2);
        NewGlyph { character: Some(written.character), contours: contours.collect(), advance }
    };
    let blank = |character| NewGlyph {
        character: Some(character),
        contours: Vec::new(),
        advance: Units::nearest(EM.units(SPACE)),
    };
    let mut glyphs = vec![missing(layout.cap_height, width), blank(' '), blank('\u{A0}')];
    glyphs.par_extend(writing.par_iter().zip(&motions).zip(&layout.settings).map(draw));
    Ok(NewFont {
        family: options.family_name.trim().to_owned(),
        em: EM,
        x_height: Units::nearest(layout.x_height),
        cap_height: Units::nearest(layout.cap_height),
        stroke: Units::nearest(width),
        created: options.created,
        glyphs,
    })
}

fn check_size(strokes: &[Vec<Motion>], transform: Affine) -> Result<(), String> {
    let is_near = |motion: &Motion| (transform * motion.at).to_vec2().hypot() <= EM.units(FARTHEST);
    if !strokes.iter().flatten().all(is_near) {
        return Err(format!("is far larger than the rest: it passes the limit of {} ems", FARTHEST.0));
    }
    let steps = strokes.iter().flat_map(|stroke| stroke.windows(2));
    let length: f64 = steps.map(|pair| (transform * pair[0].at).distance(transform * pair[1].at)).sum();
    match length + strokes.len() as f64 * EM.units(path::STEP) <= EM.units(LONGEST_PATH) {
        true => Ok(()),
        false => Err(format!("is too long for one character: it passes the limit of {} ems", LONGEST_PATH.0)),
    }
}

fn area(ring: &Ring) -> f64 {
    ring.iter().zip(ring.iter().cycle().skip(1)).map(|(a, b)| a.to_vec2().cross(b.to_vec2())).sum::<f64>()
        / 2.0
}

fn transform(rings: &mut [Ring], by: Affine) {
    rings.iter_mut().flatten().for_each(|at| *at = by * *at);
}

/// Smoothing and the tip's changing shape leave the ink a little off its lines.
fn settle(rings: &mut [Ring], setting: Setting, pen: f64) {
    let ink = bounds(rings.iter().flatten().copied());
    let (stretch, shift) = match (setting.bottom, setting.top) {
        (Some(bottom), Some(top)) if ink.height() > 2.0 * pen => {
            let stretch = (top - bottom) / ink.height();
            (stretch, bottom - stretch * ink.y0)
        }
        (Some(bottom), _) => (1.0, bottom - ink.y0),
        (None, top) => (1.0, top.map_or(0.0, |top| top - ink.y1)),
    };
    transform(rings, Affine::new([1.0, 0.0, 0.0, stretch, 0.0, shift]));
}

/// Moves the ink to its left bearing and returns the advance. Each side is spaced by the white that
/// it already has between the baseline and `body`.
fn space(rings: &mut [Ring], body: f64) -> Units {
    const ROWS: i32 = 24;
    let ink = bounds(rings.iter().flatten().copied());
    let sides = || rings.iter().flat_map(|ring| ring.iter().zip(ring.iter().cycle().skip(1)));
    let [left, right] = [(-1.0, ink.x0), (1.0, ink.x1)].map(|(outward, end): (f64, f64)| {
        let reach = |row: i32| {
            let y = body * (f64::from(row) + 0.5) / f64::from(ROWS);
            let crossing = sides().filter(|(a, b)| (a.y <= y) != (b.y <= y));
            crossing.map(|(a, b)| outward * Axis::X.of(a.lerp(*b, (y - a.y) / (b.y - a.y)))).reduce(f64::max)
        };
        let reaches: Vec<_> = (0..ROWS).filter_map(reach).collect();
        let edge = reaches.iter().copied().reduce(f64::max).unwrap_or(outward * end);
        let white: f64 = reaches.iter().map(|reach| (edge - reach).min(EM.units(DEEPEST_WHITE))).sum();
        let credit = WHITE_CREDIT * white / reaches.len().max(1) as f64;
        let bearing = (EM.units(BEARING) - credit).max(EM.units(LEAST_BEARING));
        outward * (edge + bearing).max(outward * end - EM.units(OVERHANG))
    });
    transform(rings, Affine::translate((-left, 0.0)));
    Units::nearest(right - left)
}

/// The box that stands for a character that the font lacks.
fn missing(height: f64, pen: f64) -> NewGlyph {
    let bearing = EM.units(BEARING);
    let outer = Rect::new(bearing, 0.0, bearing + 0.6 * height, height).round();
    let inner = outer.inset(-pen.min(0.2 * height)).round();
    let corners = |Rect { x0, y0, x1, y1 }| {
        [(x0, y0), (x0, y1), (x1, y1), (x1, y0)].map(|at| StoredPoint { at: Point::from(at), on_curve: true })
    };
    let contours = vec![corners(outer).to_vec(), corners(inner).into_iter().rev().collect()];
    NewGlyph { character: None, contours, advance: Units::nearest(outer.x1 + bearing) }
}

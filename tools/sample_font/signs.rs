//! Punctuation, arithmetic, accents and box drawing.

use crate::figures;
use crate::lowercase::dot_radius;
use crate::pen::Spacing::{Bearings, Centred, Fixed};
use crate::pen::{ASCENDER, CAP, Drawings, EM, LINE_BOTTOM, LINE_TOP, OVERSHOOT, Pen, X_HEIGHT};
use crate::stroke::{Cut, aim, down, end, left, right, up};

/// The height of the middle of arithmetic signs.
const AXIS: f64 = 330.0;

/// The two glyphs that a font begins with.
pub fn draw_first(set: &mut Drawings) {
    let (v, h) = set.take_nib((50.0, 50.0), (70.0, 70.0));
    let missing = set.glyph(".notdef", None, Centred(560.0)).stem(0.0, 0.0, CAP).stem(400.0 - v, 0.0, CAP);
    missing.bar(0.0, 0.0, 400.0).bar(CAP - h, 0.0, 400.0);
    set.glyph("space", ' ', Fixed(260.0));
}

pub fn draw(set: &mut Drawings) {
    set.take_nib((84.0, 72.0), (140.0, 112.0));
    stops(set);
    set.take_nib((76.0, 72.0), (116.0, 108.0));
    fences(set);
    arithmetic(set);
    accents(set);
    boxes(set);
}

/// A tapering tick, as in a comma, that hangs from `top`.
fn tick(pen: &mut Pen, x: f64, top: f64, lean: f64) -> &mut Pen {
    let (v, bottom) = (pen.nib.vertical, top - 250.0);
    let foot = x - lean;
    pen.polygon(&[
        (x - 0.58 * v, top),
        (x + 0.58 * v, top),
        (foot + 0.36 * v, bottom),
        (foot - 0.36 * v, bottom),
    ])
}

fn stops(set: &mut Drawings) {
    let (v, h) = (set.nib.vertical, set.nib.horizontal);
    let radius = dot_radius(v) + 4.0;
    let (low, high, narrow) = (radius - OVERSHOOT, X_HEIGHT + OVERSHOOT - radius, Bearings(66.0, 66.0));
    set.glyph("period", '.', narrow).dot(0.0, low, radius);
    set.glyph("colon", ':', narrow).dot(0.0, low, radius).dot(0.0, high, radius);
    tick(set.glyph("comma", ',', Bearings(40.0, 66.0)), 0.0, low + radius, 60.0);
    tick(set.glyph("semicolon", ';', Bearings(40.0, 66.0)), 0.0, low + radius, 60.0).dot(0.0, high, radius);
    tick(set.glyph("quotesingle", '\'', narrow), 0.0, ASCENDER, 0.0);
    tick(tick(set.glyph("quotedbl", '"', narrow), 0.0, ASCENDER, 0.0), v + 80.0, ASCENDER, 0.0);
    tick(set.glyph("quoteright", '’', Bearings(46.0, 46.0)), 0.0, ASCENDER, 60.0);
    tick(set.glyph("quoteleft", '‘', Bearings(46.0, 46.0)), 0.0, ASCENDER, 60.0).turn(2.0 * ASCENDER - 250.0);
    let foot = low + radius + 96.0;
    let exclam = set.glyph("exclam", '!', Bearings(80.0, 80.0)).dot(0.0, low, radius);
    exclam.polygon(&[(-0.58 * v, CAP), (0.58 * v, CAP), (0.4 * v, foot), (-0.4 * v, foot)]);
    let (top, x) = (CAP + OVERSHOOT - h / 2.0, 176.0);
    set.glyph("question", '?', Bearings(36.0, 44.0)).dot(x, low, radius).stroke(&[
        end(20.0, top - 70.0),
        right(x + 16.0, top),
        down(x + 168.0, 544.0),
        aim(x + 84.0, 404.0, -1.0, -0.85).weight(0.96),
        down(x, foot).weight(0.9),
    ]);
}

fn fences(set: &mut Drawings) {
    let (v, h) = (set.nib.vertical, set.nib.horizontal);
    let (top, bottom) = (ASCENDER + 10.0, -160.0);
    let tip = |y| end(150.0, y).cut(Cut::Level).weight(0.9);
    let curve = [tip(top), down(0.0, (top + bottom) / 2.0).weight(1.08), tip(bottom)];
    set.glyph("parenleft", '(', Bearings(64.0, 28.0)).stroke(&curve);
    set.glyph("parenright", ')', Bearings(28.0, 64.0)).stroke(&curve).mirror();
    let w = v + 126.0;
    let left = set.glyph("bracketleft", '[', Bearings(88.0, 28.0));
    left.stem(0.0, bottom, top).bar(bottom, 0.0, w).bar(top - h, 0.0, w);
    let right = set.glyph("bracketright", ']', Bearings(28.0, 88.0));
    right.stem(0.0, bottom, top).bar(bottom, 0.0, w).bar(top - h, 0.0, w).mirror();
    set.glyph("slash", '/', Bearings(14.0, 14.0)).slant((0.0, -100.0), (290.0, top), 1.0);
    set.glyph("backslash", '\\', Bearings(14.0, 14.0)).slant((290.0, -100.0), (0.0, top), 1.0);
    set.glyph("bar", '|', Bearings(96.0, 96.0)).stem(0.0, bottom, top);
    let dash = 286.0 - h / 2.0;
    set.glyph("hyphen", '-', Bearings(50.0, 50.0)).bar(dash, 0.0, 260.0);
    set.glyph("endash", '–', Centred(EM / 2.0 + 40.0)).bar(dash, 0.0, 460.0);
    set.glyph("emdash", '—', Centred(EM)).bar(dash, 0.0, 920.0);
    set.glyph("underscore", '_', Fixed(500.0)).bar(-80.0 - h, 0.0, 500.0);
}

fn arithmetic(set: &mut Drawings) {
    let (h, spacing) = (set.nib.horizontal, Centred(figures::advance(set)));
    let (y, reach) = (AXIS - h / 2.0, 230.0);
    let plus = set.glyph("plus", '+', spacing).bar(y, -reach, reach);
    plus.rect(-h / 2.0, AXIS - reach, h / 2.0, AXIS + reach);
    set.glyph("minus", '−', spacing).bar(y, -reach, reach);
    let gap = 64.0 + h / 2.0;
    set.glyph("equal", '=', spacing).bar(y - gap, -reach, reach).bar(y + gap, -reach, reach);
    let (spread, tip, cut) = (244.0, 0.46 * h, 1.1 * h);
    let crotch = reach - 2.0 * reach * (spread - cut) / (spread - tip);
    let upper = [(-reach, tip), (reach, spread), (reach, spread - cut)];
    let lower = upper.iter().rev().map(|(x, y)| (*x, -y));
    let corners = upper.into_iter().chain([(crotch, 0.0)]).chain(lower);
    let corners: Vec<_> = corners.map(|(x, y)| (x, AXIS + y)).collect();
    set.glyph("less", '<', spacing).polygon(&corners);
    set.glyph("greater", '>', spacing).polygon(&corners).mirror();
}

/// Accents are drawn at their height over lowercase letters.
fn accents(set: &mut Drawings) {
    let (v, h) = (set.nib.vertical, set.nib.horizontal);
    let (low, high, spacing) = (X_HEIGHT + 74.0, ASCENDER, Centred(400.0));
    let acute = [(0.0, low), (96.0, high), (96.0 + 1.4 * v, high), (0.96 * v, low)];
    set.glyph("acute", '´', spacing).polygon(&acute);
    set.glyph("circumflex", 'ˆ', spacing).chevron(116.0 + v / 2.0, low, high, 0.8);
    let radius = dot_radius(v) - 2.0;
    let (x, y) = (radius + 44.0, low + 16.0 + radius);
    set.glyph("dieresis", '¨', spacing).dot(-x, y, radius).dot(x, y, radius);
    set.glyph("macron", '¯', spacing).rect(0.0, low + 20.0, 300.0, low + 20.0 + (0.9 * h).round());
    let (crest, trough) = (low + 112.0, low + 52.0);
    let wave = [end(-150.0, trough - 4.0), right(-70.0, crest), right(70.0, trough), end(150.0, crest + 4.0)];
    set.glyph("tilde", '˜', spacing).stroke(&wave.map(|knot| knot.weight(0.82)));
    let (y, radius) = (low + 76.0, 74.0);
    let ring = [up(-radius, y), right(0.0, y + radius), down(radius, y), left(0.0, y - radius)];
    set.glyph("ring", '˚', spacing).ring(&ring.map(|knot| knot.weight(0.64)));
}

/// The arms reach the edges of the line, so that neighbours join.
fn boxes(set: &mut Drawings) {
    const WIDTH: f64 = 600.0;
    let (v, _) = set.take_nib((76.0, 76.0), (116.0, 116.0));
    let (x, y) = ((WIDTH - v) / 2.0, (LINE_TOP + LINE_BOTTOM - v) / 2.0);
    for character in "─│┌┐└┘├┤┬┴┼".chars() {
        let pen = set.coded(character, Fixed(WIDTH));
        let arms = [
            ("─┐┘┤┬┴┼", [0.0, y, x + v, y + v]),
            ("─┌└├┬┴┼", [x, y, WIDTH, y + v]),
            ("│└┘├┤┴┼", [x, y, x + v, LINE_TOP]),
            ("│┌┐├┤┬┼", [x, LINE_BOTTOM, x + v, y + v]),
        ];
        for (_, [x0, y0, x1, y1]) in arms.into_iter().filter(|(owners, _)| owners.contains(character)) {
            pen.rect(x0, y0, x1, y1);
        }
    }
}

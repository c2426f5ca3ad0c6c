//! a to z.

use crate::capitals::{arm_and_leg, double_vee, ess};
use crate::pen::{
    ASCENDER, DESCENDER, Drawings, FLAT, OPEN, OVERSHOOT, POINTED, Pen, ROUND, SWELL, Spacing, X_HEIGHT,
};
use crate::stroke::{Cut, Knot, aim, down, end, left, right, up};

/// A curve thins to this share of a stem where it joins one, so that the joint does not clot.
const JOINT: f64 = 0.5;
const MIDDLE: f64 = X_HEIGHT / 2.0;

pub fn draw(set: &mut Drawings) {
    set.take_nib((84.0, 72.0), (140.0, 112.0));
    arched(set);
    bowled(set);
    hooked(set);
    diagonal(set);
}

/// The middle lines of curves that touch the x-height and the baseline.
fn curve_levels(horizontal: f64) -> (f64, f64) {
    (X_HEIGHT + OVERSHOOT - horizontal / 2.0, horizontal / 2.0 - OVERSHOOT)
}

/// Where a curve leaves the right edge of a stem whose left edge is at `x`.
fn joint(pen: &Pen, x: f64, y: f64) -> Knot {
    up(x + pen.nib.vertical * (1.0 - JOINT / 2.0), y).weight(JOINT)
}

/// From a stem at `from` over to one at `to`, and down that to the baseline.
fn arch(pen: &mut Pen, from: f64, to: f64) -> &mut Pen {
    let (v, (top, _)) = (pen.nib.vertical, curve_levels(pen.nib.horizontal));
    let (crown, x) = (right((from + to + v) / 2.0 + 0.26 * v, top), to + v / 2.0);
    pen.stroke(&[joint(pen, from, 290.0), crown, down(x, 336.0), down(x, 0.0)])
}

/// The bowl of b and p, to the right of a stem at zero.
fn bowl(pen: &mut Pen, width: f64) -> &mut Pen {
    let (v, (top, bottom)) = (pen.nib.vertical, curve_levels(pen.nib.horizontal));
    let (x, side) = (width / 2.0 + 0.17 * v, down(width - SWELL * v / 2.0, MIDDLE).weight(SWELL));
    pen.ring(&[joint(pen, 0.0, MIDDLE), right(x, top), side, left(x, bottom)])
}

fn arched(set: &mut Drawings) {
    let (v, (top, _)) = (set.nib.vertical, curve_levels(set.nib.horizontal));
    let (second, shoulder) = (set.wide(434.0) - v, FLAT - 6.0);
    arch(set.letter('n', FLAT, shoulder).stem(0.0, 0.0, X_HEIGHT), 0.0, second);
    arch(set.letter('h', FLAT, shoulder).stem(0.0, 0.0, ASCENDER), 0.0, second);
    arch(set.letter('u', shoulder, FLAT).stem(0.0, 0.0, X_HEIGHT), 0.0, second).turn(X_HEIGHT);
    let second = second - 26.0;
    let m = arch(set.letter('m', FLAT, shoulder).stem(0.0, 0.0, X_HEIGHT), 0.0, second);
    arch(m, second, 2.0 * second);
    let w = set.wide(290.0);
    let r = set.letter('r', FLAT, POINTED + 4.0).stem(0.0, 0.0, X_HEIGHT);
    let ear = |x| right(x, top - 0.08 * r.nib.horizontal).weight(1.16);
    r.stroke(&[joint(r, 0.0, 270.0), ear(w - 36.0), ear(w)]);
    set.letter('l', FLAT, FLAT).stem(0.0, 0.0, ASCENDER);
    let radius = dot_radius(v);
    let i = set.letter('i', FLAT - 12.0, FLAT - 12.0).stem(0.0, 0.0, X_HEIGHT);
    let advance = i.dot(v / 2.0, ASCENDER - radius, radius).placement().1;
    set.glyph("dotlessi", 'ı', Spacing::Centred(advance)).stem(0.0, 0.0, X_HEIGHT);
}

pub fn dot_radius(stem: f64) -> f64 {
    (0.42 * stem + 22.0).round()
}

fn bowled(set: &mut Drawings) {
    let (v, h) = (set.nib.vertical, set.nib.horizontal);
    let (top, bottom) = curve_levels(h);
    let w = set.wide(472.0);
    bowl(set.letter('b', FLAT, ROUND).stem(0.0, 0.0, ASCENDER), w);
    bowl(set.letter('d', ROUND, FLAT).stem(0.0, 0.0, ASCENDER), w).mirror();
    bowl(set.letter('p', FLAT, ROUND).stem(0.0, DESCENDER, X_HEIGHT), w);
    bowl(set.letter('q', ROUND, FLAT).stem(0.0, DESCENDER, X_HEIGHT), w).mirror();
    let low = DESCENDER - OVERSHOOT + h / 2.0;
    let tail =
        [down(v / 2.0, X_HEIGHT), down(v / 2.0, 10.0), right(0.51 * w, low), end(0.89 * w, low + 56.0)];
    bowl(set.letter('g', ROUND, FLAT).stroke(&tail), w).mirror();
    set.letter('o', ROUND, ROUND).oval(0.0, -OVERSHOOT, w + 12.0, X_HEIGHT + OVERSHOOT);

    let (back, x) = (down(SWELL * v / 2.0, MIDDLE).weight(SWELL), 0.52 * w);
    let tip = 0.86 * w - 0.15 * v;
    let c = [end(tip, top - 64.0), left(x, top), back, right(x, bottom), end(tip, bottom + 64.0)];
    set.letter('c', ROUND, OPEN).stroke(&c);
    let (east, bar) = (w - 8.0 - v / 2.0, (276.0 - 0.44 * h).round());
    let e = set.letter('e', ROUND, ROUND).rect(v / 2.0, bar, east, bar + (0.88 * h).round());
    let foot = end(0.88 * w - 0.1 * v, bottom + 54.0).weight(0.94);
    e.stroke(&[up(east, bar), up(east, 286.0), left(0.5 * w, top), back, right(x, bottom), foot]);

    let w = set.wide(432.0);
    let (east, waist) = (w - v / 2.0, 280.0);
    let a = set.letter('a', ROUND - 4.0, FLAT - 6.0);
    a.stroke(&[
        end(0.13 * w, top - 54.0).weight(0.96),
        right(0.52 * w, top),
        down(east, 346.0),
        down(east, 0.0),
    ]);
    a.stroke(&[
        left(east, waist).weight(0.86),
        left(0.55 * w, waist).weight(0.86),
        down(v / 2.0, 148.0),
        right(0.4 * w, bottom),
        up(w - v * (1.0 - JOINT / 2.0), 216.0).weight(JOINT),
    ]);
    let w = set.wide(396.0);
    let s = set.letter('s', ROUND - 8.0, ROUND - 4.0);
    s.nib.horizontal -= 2.0 * (h / 50.0).floor();
    ess(s, w, X_HEIGHT);
}

fn hooked(set: &mut Drawings) {
    let (v, h) = (set.nib.vertical, set.nib.horizontal);
    let (x, reach, high) = (v / 2.0, v + 146.0, ASCENDER - h / 2.0);
    let f = set.letter('f', OPEN - 8.0, POINTED - 4.0).bar(X_HEIGHT - h, -86.0, reach - 10.0);
    f.stroke(&[up(x, 0.0), up(x, 596.0), right(x + 128.0, high), right(reach + 6.0, high)]);
    let t = set.letter('t', OPEN - 10.0, OPEN + 4.0).bar(X_HEIGHT - h, -86.0, reach - 6.0);
    t.stroke(&[down(x, 676.0), down(x, 160.0), right(x + 124.0, h / 2.0), right(reach - 6.0, h / 2.0)]);
    let (low, radius) = (DESCENDER + h / 2.0, dot_radius(v));
    let j = set.letter('j', -30.0, FLAT - 12.0).dot(x, ASCENDER - radius, radius);
    j.stroke(&[down(x, X_HEIGHT), down(x, -56.0), left(x - 116.0, low), left(-104.0, low)]);
}

fn diagonal(set: &mut Drawings) {
    let (v, h) = (set.nib.vertical, set.nib.horizontal);
    let half = set.wide(480.0) / 2.0;
    set.letter('v', POINTED, POINTED).chevron(half, X_HEIGHT, 0.0, 0.96);
    let (tip, low) = (half - v / 2.0, DESCENDER + h / 2.0);
    let along = |y: f64| aim(tip * y / X_HEIGHT, y, -tip, -X_HEIGHT).weight(0.96);
    let y = set.letter('y', POINTED, POINTED).slant((-tip, X_HEIGHT), (0.0, 0.0), 0.96);
    y.stroke(&[along(X_HEIGHT).cut(Cut::Level), along(-66.0), left(-148.0, low), left(36.0 - half, low)]);
    let half = set.wide(366.0);
    double_vee(set.letter('w', POINTED + 4.0, POINTED + 4.0), half, X_HEIGHT);
    let w = set.wide(470.0);
    let x = set.letter('x', POINTED, POINTED).diagonal((0.0, 0.0), (w - 12.0, X_HEIGHT), 0.96);
    x.diagonal((w, 0.0), (12.0, X_HEIGHT), 0.96);
    let w = set.wide(440.0);
    arm_and_leg(set.letter('k', FLAT, POINTED).stem(0.0, 0.0, ASCENDER), w, X_HEIGHT);
    let w = set.wide(400.0) - 10.0;
    let z = set.letter('z', OPEN + 8.0, OPEN + 8.0).bar(0.0, 0.0, w).bar(X_HEIGHT - h, 12.0, w - 8.0);
    z.diagonal((0.0, h), (w - 8.0, X_HEIGHT - h), 1.0);
}

//! A to Z.

use crate::pen::{CAP, Drawings, FLAT, OPEN, OVERSHOOT, POINTED, Pen, ROUND, SWELL};
use crate::stroke::{Cut, aim, down, end, left, right, up};

const STEM_SIDE: f64 = FLAT + 12.0;

pub fn draw(set: &mut Drawings) {
    set.take_nib((92.0, 80.0), (152.0, 126.0));
    straight(set);
    diagonal(set);
    round(set);
}

fn straight(set: &mut Drawings) {
    let (v, h) = (set.nib.vertical, set.nib.horizontal);
    let waist = 366.0 - h / 2.0;
    let w = set.wide(420.0) - 20.0;
    let e = set.letter('E', STEM_SIDE, ROUND + 8.0).stem(0.0, 0.0, CAP).bar(CAP - h, 0.0, w);
    e.bar(waist, 0.0, w - 26.0).bar(0.0, 0.0, w + 8.0);
    let f = set.letter('F', STEM_SIDE, OPEN).stem(0.0, 0.0, CAP).bar(CAP - h, 0.0, w);
    f.bar(waist - 20.0, 0.0, w - 26.0);
    set.letter('L', STEM_SIDE, OPEN).stem(0.0, 0.0, CAP).bar(0.0, 0.0, w);
    let w = set.wide(540.0);
    set.letter('H', STEM_SIDE, STEM_SIDE).stem(0.0, 0.0, CAP).stem(w - v, 0.0, CAP).bar(waist, 0.0, w);
    set.letter('I', STEM_SIDE, STEM_SIDE).stem(0.0, 0.0, CAP);
    set.letter('T', 22.0, 22.0).stem((w - v) / 2.0, 0.0, CAP).bar(CAP - h, 0.0, w);
}

fn diagonal(set: &mut Drawings) {
    let (v, h) = (set.nib.vertical, set.nib.horizontal);
    let half = set.wide(620.0) / 2.0;
    let a = set.letter('A', POINTED, POINTED).chevron(half, 0.0, CAP, 0.96);
    a.bar(228.0 - 0.6 * h, -0.6 * half, 0.6 * half);
    set.letter('V', POINTED, POINTED).chevron(half, CAP, 0.0, 0.96);
    let half = set.wide(450.0);
    double_vee(set.letter('W', POINTED + 6.0, POINTED + 6.0), half, CAP);
    let w = set.wide(580.0);
    let x = set.letter('X', POINTED, POINTED).diagonal((0.0, 0.0), (w - 16.0, CAP), 0.98);
    x.diagonal((w, 0.0), (16.0, CAP), 0.98);
    let (half, fork, arm) = (w / 2.0, 276.0, 1.12 * v);
    let crotch = CAP - (half - arm) * (CAP - fork) / (half - v / 2.0);
    let side = [(v / 2.0, 0.0), (v / 2.0, fork), (half, CAP), (half - arm, CAP)];
    let other = side.iter().rev().map(|(x, y)| (-x, *y));
    let corners: Vec<_> = side.into_iter().chain([(0.0, crotch)]).chain(other).collect();
    set.letter('Y', POINTED, POINTED).polygon(&corners);
    let w = set.wide(500.0) - 10.0;
    let z = set.letter('Z', ROUND, ROUND).bar(0.0, 0.0, w).bar(CAP - h, 14.0, w - 8.0);
    z.diagonal((0.0, h), (w - 8.0, CAP - h), 1.0);
    let w = set.wide(556.0);
    let n = set.letter('N', STEM_SIDE, STEM_SIDE).stem(0.0, 0.0, CAP).stem(w - v, 0.0, CAP);
    n.diagonal((0.12 * v, CAP), (w - 0.12 * v, 0.0), 0.94);
    let half = set.wide(356.0);
    let m = set.letter('M', STEM_SIDE, STEM_SIDE).stem(-half, 0.0, CAP).stem(half - v, 0.0, CAP);
    m.chevron(half - 0.46 * v, CAP, 0.0, 0.84);
    let w = set.wide(530.0);
    arm_and_leg(set.letter('K', STEM_SIDE, POINTED).stem(0.0, 0.0, CAP), w, CAP);
}

pub fn double_vee(pen: &mut Pen, half: f64, height: f64) {
    let (foot, spread) = (0.51 * half, 0.1 * pen.nib.vertical);
    for side in [-1.0, 1.0] {
        pen.slant((side * (half - pen.nib.vertical / 2.0), height), (side * (foot + spread), 0.0), 0.92);
        pen.slant((side * (foot - spread), 0.0), (side * spread, height), 0.82);
    }
}

pub fn arm_and_leg(pen: &mut Pen, width: f64, height: f64) {
    let v = pen.nib.vertical;
    let (root, tip) = ((0.6 * v, 0.29 * height), (width - 0.62 * v - 16.0, height));
    pen.stroke(
        &[end(root.0, root.1).cut(Cut::Upright), end(tip.0, tip.1).cut(Cut::Level)].map(|k| k.weight(0.96)),
    );
    let on_arm = |share: f64| (root.0 + share * (tip.0 - root.0), root.1 + share * (tip.1 - root.1));
    pen.slant(on_arm(0.4), (width - 0.6 * v, 0.0), 0.98);
}

/// The bowl of B, D, P or R, by the middle lines of its top and bottom.
fn bowl(pen: &mut Pen, width: f64, top: f64, bottom: f64) {
    let v = pen.nib.vertical;
    let x = width - SWELL * v / 2.0;
    let shoulder = x - 0.56 * (top - bottom).min(560.0) - 12.0;
    let side = down(x, (top + bottom) / 2.0).weight(SWELL);
    pen.stroke(&[
        right(v / 2.0, top),
        right(shoulder, top),
        side,
        left(shoulder, bottom),
        left(v / 2.0, bottom),
    ]);
}

pub fn ess(pen: &mut Pen, width: f64, height: f64) {
    let (v, h) = (pen.nib.vertical, pen.nib.horizontal);
    let (top, bottom) = (height + OVERSHOOT - h / 2.0, h / 2.0 - OVERSHOOT);
    let level = |share: f64| bottom + share * (top - bottom);
    pen.stroke(&[
        end(0.95 * width - 0.3 * v, level(0.89)),
        left(0.51 * width, top),
        down(0.04 * width + v / 2.0, level(0.765)),
        aim(0.51 * width, level(0.512), 1.0, -0.31).weight(1.06),
        down(width - v / 2.0, level(0.245)),
        left(0.49 * width, bottom),
        end(0.3 * v, level(0.135)),
    ]);
}

fn round(set: &mut Drawings) {
    let (v, h) = (set.nib.vertical, set.nib.horizontal);
    let (top, bottom) = (CAP + OVERSHOOT - h / 2.0, h / 2.0 - OVERSHOOT);
    let (roof, floor) = (CAP - h / 2.0, h / 2.0);
    let w = set.wide(480.0);
    let b = set.letter('B', STEM_SIDE, ROUND + 4.0).stem(0.0, 0.0, CAP);
    bowl(b, w - 26.0, roof, 366.0);
    bowl(b, w, 366.0, floor);
    bowl(set.letter('P', STEM_SIDE, OPEN).stem(0.0, 0.0, CAP), w - 10.0, roof, 304.0);
    let r = set.letter('R', STEM_SIDE, OPEN - 8.0).stem(0.0, 0.0, CAP);
    bowl(r, w - 10.0, roof, 332.0);
    r.slant((0.55 * w, 332.0), (w + 22.0 - 0.58 * v, 0.0), 1.0);
    let w = set.wide(560.0) - 8.0;
    bowl(set.letter('D', STEM_SIDE, ROUND + 6.0).stem(0.0, 0.0, CAP), w, roof, floor);

    let (w, side) = (set.wide(640.0) - 10.0, ROUND + 6.0);
    set.letter('O', side, side).oval(0.0, -OVERSHOOT, w, CAP + OVERSHOOT);
    let q = set.letter('Q', side, side).oval(0.0, -OVERSHOOT, w, CAP + OVERSHOOT);
    q.slant((0.55 * w, 210.0), (0.88 * w, -90.0), 0.92).keeps_overlaps = true;
    let (back, x) = (down(SWELL * v / 2.0, CAP / 2.0).weight(SWELL), 0.52 * w);
    let (head, tip) = (left(x, top), 0.89 * w - 0.2 * v);
    set.letter('C', side, OPEN).stroke(&[
        end(tip, top - 106.0),
        head,
        back,
        right(x, bottom),
        end(tip, bottom + 106.0),
    ]);
    let east = 0.95 * w - v / 2.0;
    let g = set.letter('G', side, side + 6.0).bar(340.0 - h / 2.0, 0.5 * w, east);
    g.stroke(&[
        end(tip, top - 106.0),
        head,
        back,
        right(x, bottom),
        up(east, 290.0),
        up(east, 340.0 + h / 2.0),
    ]);

    let w = set.wide(536.0);
    let (west, east) = (v / 2.0, w - v / 2.0);
    let cup = [down(west, CAP), down(west, 256.0), right(w / 2.0, bottom), up(east, 256.0), up(east, CAP)];
    set.letter('U', FLAT + 4.0, FLAT + 4.0).stroke(&cup);
    let east = set.wide(350.0) - v / 2.0;
    let hook = [down(east, CAP), down(east, 210.0), left(0.48 * east, bottom), end(0.0, bottom + 76.0)];
    set.letter('J', OPEN - 8.0, FLAT + 4.0).stroke(&hook);
    let w = set.wide(490.0);
    ess(set.letter('S', ROUND - 6.0, ROUND), w, CAP);
}

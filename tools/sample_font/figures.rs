//! Lining figures of one width.

use crate::pen::{CAP, Drawings, OVERSHOOT, Pen, SWELL, Spacing};
use crate::stroke::{Cut, aim, down, end, left, right, up};

pub fn advance(set: &Drawings) -> f64 {
    set.wide(580.0) - set.weight.pick(0.0, 12.0)
}

pub fn draw(set: &mut Drawings) {
    let (v, h) = set.take_nib((88.0, 76.0), (144.0, 118.0));
    let (top, bottom) = (CAP + OVERSHOOT - h / 2.0, h / 2.0 - OVERSHOOT);
    let (w, spacing) = (set.wide(460.0), Spacing::Centred(advance(set)));
    let (middle, east) = (w / 2.0, w - v / 2.0);

    set.glyph("zero", '0', spacing).oval(0.0, -OVERSHOOT, w + 16.0, CAP + OVERSHOOT);

    let (x, flag) = (middle + 16.0 - v / 2.0, 1.2 * h);
    let one = set.glyph("one", '1', spacing).stem(x, 0.0, CAP).bar(0.0, 24.0, w - 14.0);
    one.polygon(&[(x + 8.0, CAP), (34.0, CAP - 110.0), (34.0, CAP - 110.0 - flag), (x + 8.0, CAP - flag)]);

    let (knee, foot) = ((0.64 * w, 322.0), (0.66 * v + 10.0, h));
    let slope = |(x, y): (f64, f64)| aim(x, y, foot.0 - knee.0, foot.1 - knee.1);
    let head = [end(0.3 * v + 10.0, top - 96.0), right(middle - 6.0, top), down(east - 20.0, 512.0)];
    let two = set.glyph("two", '2', spacing);
    let heading = kurbo::Vec2::new(foot.0 - knee.0, foot.1 - knee.1).normalize();
    two.bar(0.0, foot.0 + two.nib.width(heading) / heading.y / 2.0, w - 6.0);
    two.stroke(&[head[0], head[1], head[2], slope(knee), slope(foot).cut(Cut::Level)]);

    let waist = |x: f64| left(x, 368.0).weight(0.96);
    let three = set.glyph("three", '3', spacing);
    let head = [end(0.3 * v + 14.0, top - 72.0), right(middle - 6.0, top), down(east - 24.0, 528.0)];
    three.stroke(&[head[0], head[1], head[2], waist(0.42 * w), waist(0.3 * w)]);
    let (belly, tail) = (down(east, 200.0), end(0.3 * v, bottom + 76.0));
    three.stroke(&[right(0.42 * w, 368.0).weight(0.96), belly, left(middle - 10.0, bottom), tail]);

    let (x, bar) = (w - 58.0 - v, 196.0 - h / 2.0);
    let four = set.glyph("four", '4', spacing).stem(x, 0.0, CAP).bar(bar, -20.0, w + 30.0);
    four.diagonal((-20.0, bar + h), (x + 0.8 * v, CAP), 0.86);

    let corner = 0.1 * w;
    let five = set.glyph("five", '5', spacing).bar(CAP - h, corner, w - 36.0);
    five.stem(corner, 420.0 - h / 2.0, CAP);
    let (belly, tail) = (down(east, 228.0), end(0.3 * v + 4.0, bottom + 76.0));
    five.stroke(&[right(corner, 420.0), right(0.47 * w, 420.0), belly, left(middle - 10.0, bottom), tail]);

    six(set.glyph("six", '6', spacing), w + 8.0);
    let seven = set.glyph("seven", '7', spacing).bar(CAP - h, 0.0, w);
    seven.diagonal((0.2 * w, 0.0), (w, CAP - h), 1.0);

    let eight = set.glyph("eight", '8', spacing);
    let (west, waist) = (v / 2.0, 370.0);
    let upper = [up(west + 22.0, 528.0), right(middle, top), down(east - 22.0, 528.0)];
    eight.ring(&[upper[0], upper[1], upper[2], left(middle, waist).weight(0.94)]);
    let lower = [down(east + 4.0, 196.0), left(middle, bottom), up(west - 4.0, 196.0)];
    eight.ring(&[lower[0], lower[1], lower[2], right(middle, waist).weight(0.94)]);

    six(set.glyph("nine", '9', spacing), w + 8.0).turn(CAP);
}

fn six(pen: &mut Pen, w: f64) -> &mut Pen {
    let (v, h) = (pen.nib.vertical, pen.nib.horizontal);
    let (top, bottom, y) = (CAP + OVERSHOOT - h / 2.0, h / 2.0 - OVERSHOOT, 232.0);
    pen.stroke(&[
        end(0.86 * w, top - 44.0),
        left(0.58 * w, top),
        down(SWELL * v / 2.0, 320.0).weight(SWELL),
        down(SWELL * v / 2.0, y + 20.0).weight(SWELL),
        right(0.51 * w, bottom),
        up(w - v / 2.0, y),
        left(0.54 * w, 426.0).weight(0.96),
        down((SWELL - 0.25) * v, y + 20.0).weight(0.5),
    ])
}

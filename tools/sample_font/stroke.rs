//! Turns a middle line through a few knots into a quadratic outline.

use kurbo::{BezPath, Point, Vec2};

/// Curves bulge this much more than an ellipse, which keeps counters open.
const FULLNESS: f64 = 1.08;
/// A curve that turns less than this, in radians, needs only one control point.
const GENTLE_TURN: f64 = 0.6;

/// The widths of vertical and horizontal strokes.
#[derive(Clone, Copy)]
pub struct Nib {
    pub vertical: f64,
    pub horizontal: f64,
}

impl Nib {
    /// The width of a stroke that runs along a unit vector.
    pub fn width(self, heading: Vec2) -> f64 {
        (self.vertical * heading.y).hypot(self.horizontal * heading.x)
    }
}

/// How a stroke's end is cut.
#[derive(Clone, Copy)]
pub enum Cut {
    Square,
    Level,
    Upright,
}

/// A place on a stroke's middle line. Each side of the outline gets an on-curve point there.
#[derive(Clone, Copy)]
pub struct Knot {
    at: Point,
    heading: Option<Vec2>,
    weight: f64,
    cut: Cut,
}

/// An end of a stroke, which heads wherever its neighbour's curve leads.
pub fn end(x: f64, y: f64) -> Knot {
    Knot { at: Point::new(x, y), heading: None, weight: 1.0, cut: Cut::Square }
}

pub fn aim(x: f64, y: f64, dx: f64, dy: f64) -> Knot {
    Knot { heading: Some(Vec2::new(dx, dy).normalize()), ..end(x, y) }
}

pub fn up(x: f64, y: f64) -> Knot {
    aim(x, y, 0.0, 1.0)
}

pub fn down(x: f64, y: f64) -> Knot {
    aim(x, y, 0.0, -1.0)
}

pub fn left(x: f64, y: f64) -> Knot {
    aim(x, y, -1.0, 0.0)
}

pub fn right(x: f64, y: f64) -> Knot {
    aim(x, y, 1.0, 0.0)
}

impl Knot {
    /// Scales the stroke's width here.
    pub fn weight(self, weight: f64) -> Self {
        Self { weight, ..self }
    }

    pub fn cut(self, cut: Cut) -> Self {
        Self { cut, ..self }
    }

    fn heading_beside(&self, neighbour: &Knot, chord: Vec2) -> Vec2 {
        let chord = chord.normalize();
        let mirrored = |other: Vec2| 2.0 * other.dot(chord) * chord - other;
        self.heading.unwrap_or_else(|| neighbour.heading.map_or(chord, mirrored))
    }

    /// From the middle line to the left side.
    fn offset(&self, heading: Vec2, nib: Nib) -> Vec2 {
        let half = self.weight * nib.width(heading) / 2.0;
        match self.cut {
            Cut::Square => half * heading.turn_90(),
            Cut::Level => Vec2::new(-half / heading.y, 0.0),
            Cut::Upright => Vec2::new(0.0, half / heading.x),
        }
    }
}

/// A point on one side of a stroke, and the direction of that side.
type Rail = (Point, Vec2);

/// The left side, forwards, and the right side, backwards: together they run clockwise.
fn sides(knots: &[Knot], nib: Nib) -> [Vec<Rail>; 2] {
    let (mut left, mut right) = (Vec::new(), Vec::new());
    for (index, knot) in knots.iter().enumerate() {
        let heading = match index.checked_sub(1) {
            Some(before) => knot.heading_beside(&knots[before], knot.at - knots[before].at),
            None => knot.heading_beside(&knots[1], knots[1].at - knot.at),
        };
        let offset = knot.offset(heading, nib);
        left.push((knot.at + offset, heading));
        right.insert(0, (knot.at - offset, -heading));
    }
    [left, right]
}

pub fn open(knots: &[Knot], nib: Nib) -> BezPath {
    let [left, right] = sides(knots, nib);
    let mut path = BezPath::new();
    path.move_to(left[0].0);
    left.windows(2).for_each(|pair| join(&mut path, pair[0], pair[1]));
    path.line_to(right[0].0);
    right.windows(2).for_each(|pair| join(&mut path, pair[0], pair[1]));
    path.close_path();
    path
}

pub fn closed(knots: &[Knot], nib: Nib) -> BezPath {
    let mut path = BezPath::new();
    for side in sides(knots, nib) {
        path.move_to(side[0].0);
        (0..side.len()).for_each(|index| join(&mut path, side[index], side[(index + 1) % side.len()]));
        path.close_path();
    }
    path
}

fn join(path: &mut BezPath, (from, leaving): Rail, (to, arriving): Rail) {
    let chord = to - from;
    let sine = leaving.cross(arriving);
    if sine.abs() < 1e-6 && leaving.cross(chord.normalize()).abs() < 0.1 {
        return path.line_to(to);
    }
    // How far the two tangents run before they meet. Those of an S-bend never do.
    let (out, back) = (chord.cross(arriving) / sine, leaving.cross(chord) / sine);
    let turn = sine.abs().atan2(leaving.dot(arriving));
    let (out, back) = if !(out > 0.0 && back > 0.0) {
        (chord.hypot() / 4.0, chord.hypot() / 4.0)
    } else if turn < GENTLE_TURN {
        return path.quad_to(from + out * leaving, to);
    } else {
        let share = FULLNESS * (turn / 4.0).tan() / (turn / 2.0).tan();
        (share * out, share * back)
    };
    let (first, second) = (from + out * leaving, to - back * arriving);
    path.quad_to(first, first.midpoint(second));
    path.quad_to(second, to);
}

//! A glyph's contours as rings of knots, with the features that matching compares.

use std::f64::consts::FRAC_PI_4;

use kurbo::{Point, Rect, Vec2};

use crate::analysis::discs::Side;
use crate::font::Shape;
use crate::units::{Axis, PerAxis, PointId};

/// The paper's scores: for each eighth of a turn short of a right angle between two directions,
/// for the same extremum, and for the same straightness.
const DIRECTION_STEP: f64 = 100.0;
const EXTREMUM: f64 = 150.0;
const STRAIGHTNESS: f64 = 100.0;
/// A tangent within 6° of an axis runs along it.
const ALONG_AXIS: f64 = 0.1;
/// A point faces along an axis if the outline there is within 50° of square to it.
const FACING: f64 = 0.64;

/// An on-curve point, or a curve's extreme that the font leaves implied between two off-curve ones.
#[derive(Clone, Copy, Debug)]
pub struct Knot {
    /// For an implied knot, the off-curve point before it, which is level with it.
    pub point: PointId,
    /// Its place in the ring's points.
    pub position: usize,
    /// Its place in the glyph's box, from zero to one each way.
    pub at: Point,
    /// The share of the contour's length that lies before it.
    pub arc: f64,
    /// Incoming and outgoing, in eighths of a turn.
    directions: [i32; 2],
    straight: [bool; 2],
    /// One for a local maximum, minus one for a minimum.
    extremum: PerAxis<i32>,
}

impl Knot {
    /// The paper's local-feature score.
    pub fn likeness(&self, other: &Knot) -> f64 {
        let way = |way: usize| {
            let turn = (self.directions[way] - other.directions[way]).rem_euclid(8);
            DIRECTION_STEP * f64::from(2 - turn.min(8 - turn))
                + STRAIGHTNESS * f64::from(self.straight[way] == other.straight[way])
        };
        let extrema = self.extremum.x * other.extremum.x + self.extremum.y * other.extremum.y;
        way(0) + way(1) + EXTREMUM * f64::from(extrema)
    }
}

/// One contour, followed with the ink on the right.
pub struct Ring {
    pub number: usize,
    pub points: Vec<PointId>,
    pub knots: Vec<Knot>,
    /// In the glyph's box.
    pub bounds: Rect,
    pub is_hole: bool,
}

/// A glyph made ready for matching.
pub struct Figure<'a> {
    pub shape: &'a Shape,
    bounds: Rect,
    is_reversed: bool,
}

impl<'a> Figure<'a> {
    pub fn new(shape: &'a Shape) -> Self {
        // Some fonts keep anchors far from the ink as one-point contours.
        let inked = shape.contours().filter(|contour| contour.len() > 2).flatten();
        let boxes = inked.map(|point| Rect::from_origin_size(shape.points[point].at, (0.0, 0.0)));
        let bounds = boxes.reduce(|all, one| all.union(one)).unwrap_or_default();
        let area: f64 = shape.contours().map(|contour| area(shape, contour)).sum();
        Self { shape, bounds, is_reversed: area > 0.0 }
    }

    /// A point's place in the glyph's box.
    pub fn place(&self, point: PointId) -> Point {
        self.in_box(self.shape.at(point))
    }

    fn in_box(&self, at: Point) -> Point {
        let offset = at - self.bounds.origin();
        Point::new(offset.x / self.bounds.width().max(1.0), offset.y / self.bounds.height().max(1.0))
    }

    /// The side of the ink that a point lies on, if the outline there faces along `axis`.
    pub fn side(&self, point: PointId, axis: Axis) -> Option<Side> {
        self.facing(point, axis).filter(|(_, cosine)| *cosine >= FACING).map(|(side, _)| side)
    }

    /// The side of the ink that a point lies on, if it is on a flat edge or at a curve's extreme.
    pub fn edge(&self, point: PointId, axis: Axis) -> Option<Side> {
        let is_square = |cosine: f64| 1.0 - cosine * cosine <= ALONG_AXIS * ALONG_AXIS;
        self.facing(point, axis).filter(|(_, cosine)| is_square(*cosine)).map(|(side, _)| side)
    }

    fn facing(&self, point: PointId, axis: Axis) -> Option<(Side, f64)> {
        self.shape.points.get(point.index())?;
        let outward = self.tangents(point).map(|tangent| axis.of(tangent.turn_90()));
        let most = if outward[0].abs() >= outward[1].abs() { outward[0] } else { outward[1] };
        Some((if most > 0.0 { Side::High } else { Side::Low }, most.abs()))
    }

    /// The nearest points before and after that do not coincide with this one.
    pub fn neighbours(&self, point: PointId) -> [PointId; 2] {
        // More coincident points than this make no edge worth finding, and would take long.
        const MOST_COINCIDENT: usize = 4;
        let ways = if self.is_reversed { [1, 0] } else { [0, 1] };
        ways.map(|way| {
            let onward = std::iter::successors(Some(point), |from| Some(self.shape.neighbours(*from)[way]));
            let mut near = onward.take(MOST_COINCIDENT + 1);
            near.find(|other| self.shape.at(*other) != self.shape.at(point)).unwrap_or(point)
        })
    }

    /// The incoming and outgoing directions: unit vectors, or zero.
    fn tangents(&self, point: PointId) -> [Vec2; 2] {
        let ([before, after], at) = (self.neighbours(point), self.shape.at(point));
        [at - self.shape.at(before), self.shape.at(after) - at].map(unit)
    }

    pub fn rings(&self) -> Vec<Ring> {
        let ring = |(number, contour): (usize, std::ops::Range<usize>)| {
            let mut points: Vec<_> = contour.clone().map(PointId::new).collect();
            if self.is_reversed {
                points.reverse();
            }
            let first = Rect::from_origin_size(self.place(points[0]), (0.0, 0.0));
            Ring {
                number,
                bounds: points.iter().fold(first, |all, point| all.union_pt(self.place(*point))),
                is_hole: contour.len() > 2 && (area(self.shape, contour) > 0.0) != self.is_reversed,
                knots: self.knots(&points),
                points,
            }
        };
        self.shape.contours().enumerate().map(ring).collect()
    }

    fn knots(&self, points: &[PointId]) -> Vec<Knot> {
        let is_on = |point: PointId| self.shape.points[point.index()].on_curve;
        let has_knots = points.iter().any(|point| is_on(*point));
        let (mut knots, mut length) = (Vec::new(), 0.0);
        for (position, &point) in points.iter().enumerate() {
            let next = points[(position + 1) % points.len()];
            let (at, step) = (self.place(point), self.place(next) - self.place(point));
            let mut add = |at, arc, tangents: [Vec2; 2], straight| {
                let directions = tangents.map(|tangent| (tangent.atan2() / FRAC_PI_4).round() as i32);
                let extremum = PerAxis::from_fn(|axis| extremum(tangents, axis, self.is_convex(point)));
                knots.push(Knot { point, position, at, arc, directions, straight, extremum });
            };
            let tangent = unit(self.shape.at(next) - self.shape.at(point));
            if is_on(point) {
                add(at, length, self.tangents(point), self.neighbours(point).map(is_on));
            } else if !is_on(next) && (!has_knots || (tangent.x == 0.0) != (tangent.y == 0.0)) {
                add(at + step / 2.0, length + step.hypot() / 2.0, [tangent; 2], [false; 2]);
            }
            length += step.hypot();
        }
        knots.iter_mut().for_each(|knot| knot.arc /= length.max(f64::MIN_POSITIVE));
        knots
    }

    /// Whether the outline bends towards the ink around a point.
    fn is_convex(&self, point: PointId) -> bool {
        let turn = |point| {
            let [incoming, outgoing] = self.tangents(point);
            incoming.cross(outgoing)
        };
        let own = turn(point);
        (if own.abs() > ALONG_AXIS { own } else { self.neighbours(point).map(turn).iter().sum() }) < 0.0
    }
}

/// The ends of a flat edge count as extrema, like the top of a curve.
fn extremum(tangents: [Vec2; 2], axis: Axis, is_convex: bool) -> i32 {
    let sign = |value: f64| i32::from(value > ALONG_AXIS) - i32::from(value < -ALONG_AXIS);
    match tangents.map(|tangent| sign(axis.of(tangent))) {
        [0, 0] => sign(axis.of(tangents[1].turn_90())) * if is_convex { 1 } else { -1 },
        [rise, onward] => (rise - onward).signum(),
    }
}

fn unit(vector: Vec2) -> Vec2 {
    if vector == Vec2::ZERO { vector } else { vector.normalize() }
}

/// Twice the area within a contour's points; positive if they run anticlockwise.
fn area(shape: &Shape, contour: std::ops::Range<usize>) -> f64 {
    let points = &shape.points[contour];
    let pairs = points.iter().zip(points.iter().cycle().skip(1));
    pairs.map(|(from, to)| from.at.to_vec2().cross(to.at.to_vec2())).sum()
}

//! How well a piece of outline agrees with a model's segment.
//!
//! A *misfit* is a length of outline that contradicts the model. A *reluctance* only settles which
//! of two segments gets a piece that both could take.

use kurbo::{Point, Rect, Vec2};

use super::figure::{Node, Ring, angle_from};
use super::frame::{Frame, SLACK, beyond};
use crate::analysis::outline::bounds;
use crate::methods::model::description::{Cell, Contour, Course, Ending};

/// How far from its compass direction a segment may head, in degrees. A stem or a bar may flare or
/// bow this much and still count as straight.
const NEARLY_STRAIGHT: f64 = 12.0;
/// A diagonal keeps clear of the axes, a curve may fill its quadrant, and a sweep may fill half of
/// each neighbouring one.
const DIAGONAL: f64 = 40.0;
const QUADRANT: f64 = 48.0;
const SWEEP: f64 = 55.0;
/// A piece counts in full once it heads this much further off, or lies this far out of its place.
const WRONG_WAY: f64 = 30.0;
const WRONG_PLACE: f64 = 0.1;
/// However far off it heads, that counts for at most this many times its length.
const MOST_WRONG_WAY: f64 = 1.5;
/// How far the free segments may reach from their cells.
const SERIF_REACH: Vec2 = Vec2::new(0.2, 0.17);
const TERMINAL_REACH: Vec2 = Vec2::new(0.17, 0.17);
const JOIN_REACH: Vec2 = Vec2::new(0.14, 0.12);
/// A turn around ink that is sharper than this is a corner, and a right angle within a curve
/// counts as this much misfit.
const CORNER: f64 = 45.0;
const CORNER_IN_CURVE: f64 = 0.1;
/// At a model's corner the outline turns by this many degrees within this distance either way,
/// which allows for rounded corners. A smooth curve there has this misfit.
const SHARP_TURN: f64 = 65.0;
const CORNER_RADIUS: f64 = 0.04;
const BLUNT: f64 = 0.5;
/// Straight segments have the first claim on a piece, then curves, then the free ones.
const CURVE_RELUCTANCE: f64 = 0.02;
const FREE_RELUCTANCE: f64 = 0.2;
/// A sharp turn around white is a junction, which belongs at a point and not within a curve.
const NOTCH_RELUCTANCE: f64 = 0.02;
const RELUCTANCE_PER_DEGREE: f64 = 0.004;

/// A segment must cover this share of the way between its cells. One that is missing altogether
/// has this misfit for each cell that it should cross, up to two.
const LEAST_TRAVEL: f64 = 0.4;
const MISSING: f64 = 0.085;
/// Cells count as at least this far apart, or a bare stem would pass for any letter made narrow.
const SMALLEST_CELL: f64 = 0.07;
/// A straight segment may bow by this share of its length, as a flared stem does.
const NEARLY_FLAT: f64 = 0.05;
/// The misfit for each unit that it bows beyond that.
const BOWED: f64 = 5.0;
/// The share of a straight segment, at each end, that may be a serif's bracket.
const BRACKET: f64 = 0.12;
/// The serifs of a typewriter's `i` are the largest ending, and reach farthest from their stem.
const LARGEST_ENDING: f64 = 0.52;
const LONGEST_REACH: f64 = 0.25;
/// The misfit for each unit by which an ending passes those limits.
const OVERSIZED: f64 = 2.5;

/// A model's segment, laid over a glyph.
pub struct Track {
    course: Course,
    cells: [Cell; 2],
    area: Rect,
    slack: Vec2,
    /// Whether the outline enters it without a corner, as it does at a bowl's extreme.
    starts_smoothly: bool,
}

impl Track {
    pub fn new(contour: &Contour, step: usize, frame: &Frame) -> Self {
        let own = &contour.steps[step];
        let slack = match own.course {
            Course::Free(Ending::Serif) => SERIF_REACH,
            Course::Free(Ending::Terminal) => TERMINAL_REACH,
            Course::Free(Ending::Join) => JOIN_REACH,
            _ => SLACK,
        };
        let is_curved = |course| matches!(course, Course::Curved(_));
        Self {
            course: own.course,
            cells: [own.cell, contour.after(step).cell],
            area: Rect::from_points(frame.place(own.cell), frame.place(contour.after(step).cell)),
            slack: frame.widened(slack),
            starts_smoothly: own.extrema != [None; 2]
                && (is_curved(own.course) || is_curved(contour.before(step).course)),
        }
    }

    pub fn misfit(&self, piece: &Node) -> f64 {
        let astray = beyond(self.area, self.slack, piece.at) / WRONG_PLACE;
        piece.length * ((deviation(self.course, piece) / WRONG_WAY).min(MOST_WRONG_WAY) + astray)
    }

    /// The misfit of a corner at the segment's first point, or within it.
    pub fn corner_misfit(&self, node: &Node, is_first: bool) -> f64 {
        let is_smooth =
            if is_first { self.starts_smoothly } else { matches!(self.course, Course::Curved(_)) };
        if is_smooth { CORNER_IN_CURVE * (node.turn / CORNER - 1.0).clamp(0.0, 1.0) } else { 0.0 }
    }

    /// The misfit of the whole segment, which no single piece shows: missing, bowed or oversized.
    pub fn shape_misfit(&self, points: &[Point]) -> f64 {
        let Some(heading) = self.course.heading() else {
            let (whole, roots) =
                (bounds(points.iter().copied()), Rect::from_points(points[0], points[points.len() - 1]));
            let reach = (roots.x0 - whole.x0).max(whole.x1 - roots.x1);
            return OVERSIZED
                * (whole.size().max_side() - LARGEST_ENDING).max(reach - LONGEST_REACH).max(0.0);
        };
        let (chord, [from, to]) = (points[points.len() - 1] - points[0], self.cells);
        let shortfall = |way: f64, cells: u8, wanted: f64, travel: f64| {
            let lack =
                1.0 - way.signum() * travel / (LEAST_TRAVEL * wanted.max(SMALLEST_CELL * f64::from(cells)));
            if way.abs() < 0.5 || wanted <= 0.0 {
                0.0
            } else {
                f64::from(cells.min(2)) * lack.clamp(0.0, 1.0)
            }
        };
        let across = shortfall(heading.unit().x, from.column.abs_diff(to.column), self.area.width(), chord.x);
        let up = shortfall(heading.unit().y, from.row.abs_diff(to.row), self.area.height(), chord.y);
        let is_straight = matches!(self.course, Course::Straight(_));
        MISSING * across.max(up) + if is_straight { BOWED * bow(points) } else { 0.0 }
    }

    pub fn notch_reluctance(&self, node: &Node) -> f64 {
        if matches!(self.course, Course::Curved(_)) && node.turn < -CORNER { NOTCH_RELUCTANCE } else { 0.0 }
    }

    pub fn reluctance(&self, piece: &Node) -> f64 {
        let rate = match self.course {
            Course::Straight(heading) if heading.is_oblique() => {
                // Without this a diagonal would take the level cut at its end for its own.
                if deviation(self.course, piece) > 0.0 { 2.0 * FREE_RELUCTANCE } else { 0.0 }
            }
            Course::Straight(heading) => {
                RELUCTANCE_PER_DEGREE
                    * angle_from(heading.degrees(), piece.degrees).abs().min(NEARLY_STRAIGHT)
            }
            Course::Curved(_) => CURVE_RELUCTANCE,
            Course::Free(_) => FREE_RELUCTANCE,
        };
        rate * piece.length
    }
}

/// By how many degrees a piece heads outside what a course allows.
pub fn deviation(course: Course, piece: &Node) -> f64 {
    let (heading, allowed) = match course {
        Course::Straight(heading) => (heading, if heading.is_oblique() { DIAGONAL } else { NEARLY_STRAIGHT }),
        Course::Curved(heading) => (heading, if heading.is_oblique() { QUADRANT } else { SWEEP }),
        Course::Free(_) => return 0.0,
    };
    (angle_from(heading.degrees(), piece.degrees).abs() - allowed).max(0.0)
}

/// The misfit of taking a node for a corner.
pub fn bluntness(ring: &Ring, index: usize) -> f64 {
    let (corner, lap) = (ring.node(index), ring.nodes.len());
    let is_near = |node: &&Node| node.at.distance(corner.at) <= CORNER_RADIUS;
    let after = (0..lap / 2).map(|step| ring.node(index + step)).take_while(is_near);
    let before = (1..lap / 2).map(|step| ring.node(index + lap - step)).take_while(is_near);
    BLUNT * (1.0 - after.chain(before).map(|node| node.turn).sum::<f64>().abs() / SHARP_TURN).max(0.0)
}

/// How much further than a straight stroke may the points bow. Their ends, where the brackets of
/// serifs begin, are left out.
fn bow(points: &[Point]) -> f64 {
    let length: f64 = points.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
    let is_clear = |at: &&Point| {
        [points[0], points[points.len() - 1]].iter().all(|end| end.distance(**at) >= BRACKET * length)
    };
    let middle: Vec<_> = points.iter().filter(is_clear).collect();
    let [first, .., last] = middle[..] else { return 0.0 };
    let chord = *last - *first;
    let depth = middle.iter().map(|at| chord.cross(**at - *first).abs()).fold(0.0, f64::max);
    (depth / chord.length().max(f64::MIN_POSITIVE) - NEARLY_FLAT * chord.length()).max(0.0)
}

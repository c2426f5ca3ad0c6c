//! Removes overlaps while keeping curves as curves, and rounds the result to stored points.

use kurbo::{BezPath, Line, ParamCurve, ParamCurveNearest, PathSeg, Point, Shape};
use read_fonts::tables::glyf::CurvePoint;

/// Places closer than this, in font units, are one place.
const SAME_PLACE: f64 = 0.3;
/// How far to either side of a piece to look for ink.
const PROBE: f64 = 0.02;
/// Chords for each curve when looking for crossings, which are then well within `SAME_PLACE`.
const CHORDS: usize = 48;

/// The boundary of the shapes' ink, each contour a chain of segments with the ink on its right.
pub fn unite(shapes: &[BezPath]) -> Vec<Vec<PathSeg>> {
    let segments: Vec<PathSeg> = shapes.iter().flat_map(BezPath::segments).collect();
    let inked = |point: Point| shapes.iter().any(|shape| shape.winding(point) != 0);
    let mut pieces: Vec<PathSeg> = Vec::new();
    for piece in segments.iter().flat_map(|segment| split(segment, &segments)) {
        let (middle, side) = (piece.eval(0.47), (piece.eval(0.48) - piece.eval(0.46)).normalize().turn_90());
        let piece = match (inked(middle + PROBE * side), inked(middle - PROBE * side)) {
            (false, true) => piece,
            (true, false) => piece.reverse(),
            _ => continue,
        };
        let same = |other: &PathSeg| [0.0, 0.5, 1.0].iter().all(|t| near(other.eval(*t), piece.eval(*t)));
        if !pieces.iter().any(same) {
            pieces.push(piece);
        }
    }
    chain(pieces)
}

fn near(a: Point, b: Point) -> bool {
    a.distance(b) < SAME_PLACE
}

/// Cuts a segment wherever another crosses it or ends on it.
fn split(segment: &PathSeg, all: &[PathSeg]) -> Vec<PathSeg> {
    let mut cuts = Vec::new();
    for other in all.iter().filter(|other| *other != segment) {
        let nearest = segment.nearest(other.start(), 1e-9);
        if nearest.distance_sq < PROBE * PROBE {
            cuts.push(nearest.t);
        }
        let chords = if matches!(other, PathSeg::Line(_)) { 1 } else { CHORDS };
        for chord in 0..chords {
            let [from, to] = [chord, chord + 1].map(|step| other.eval(step as f64 / chords as f64));
            cuts.extend(segment.intersect_line(Line::new(from, to)).iter().map(|hit| hit.segment_t));
        }
    }
    cuts.retain(|t| !near(segment.eval(*t), segment.end()));
    cuts.extend([0.0, 1.0]);
    cuts.sort_by(f64::total_cmp);
    cuts.dedup_by(|a, b| near(segment.eval(*a), segment.eval(*b)));
    cuts.windows(2).map(|pair| segment.subsegment(pair[0]..pair[1])).collect()
}

fn chain(mut pieces: Vec<PathSeg>) -> Vec<Vec<PathSeg>> {
    let mut contours = Vec::new();
    while !pieces.is_empty() {
        let mut contour = vec![pieces.remove(0)];
        loop {
            let end = contour[contour.len() - 1].end();
            let gap = |piece: &PathSeg| piece.start().distance(end);
            match (0..pieces.len()).min_by(|a, b| gap(&pieces[*a]).total_cmp(&gap(&pieces[*b]))) {
                Some(next) if gap(&pieces[next]) < gap(&contour[0]) => contour.push(pieces.remove(next)),
                _ => break,
            }
        }
        contours.push(contour);
    }
    contours
}

/// The fewest stored points that draw a contour, but with a point at every extreme.
pub fn stored_points(contour: &[PathSeg]) -> Vec<CurvePoint> {
    // The nudge makes both sides of a stroke round the same way from a half.
    let round = |at: Point, on_curve| {
        CurvePoint::new((at.x + 1e-3).round() as i16, (at.y + 1e-3).round() as i16, on_curve)
    };
    let mut points = Vec::new();
    for (index, segment) in contour.iter().enumerate() {
        let (before, at) = (&contour[(index + contour.len() - 1) % contour.len()], segment.start());
        let implied = match (before, segment) {
            (PathSeg::Line(a), PathSeg::Line(b)) => {
                (a.p1 - a.p0).normalize().dot((b.p1 - b.p0).normalize()) > 0.99999
            }
            (PathSeg::Quad(a), PathSeg::Quad(b)) => {
                let leg = b.p1 - a.p1;
                near(a.p1.midpoint(b.p1), at) && leg.x.abs().min(leg.y.abs()) > SAME_PLACE
            }
            _ => false,
        };
        if !implied {
            points.push(round(at, true));
        }
        if let PathSeg::Quad(quad) = segment {
            points.push(round(quad.p1, false));
        }
    }
    points.dedup_by(|later, kept| {
        let same = (later.x, later.y) == (kept.x, kept.y);
        kept.on_curve |= same && later.on_curve;
        same
    });
    let start = (0..points.len()).min_by_key(|at| (!points[*at].on_curve, points[*at].y, points[*at].x));
    points.rotate_left(start.unwrap_or(0));
    points
}

//! The lines and quadratic curves that stored points stand for.

use kurbo::{Line, ParamCurve, PathEl, PathSeg, Point, QuadBez};

use super::Chord;
use crate::font::Shape;
use crate::units::{PointId, index_type};

/// A curve whose control point is this close to its chord, in font units, is a line.
const STRAIGHT: f64 = 1e-6;

index_type! {
    /// A line or curve of a glyph's outline.
    SegmentId(u32)
}

#[derive(Clone, Copy, Debug)]
pub struct Segment {
    pub curve: PathSeg,
    pub contour: usize,
    /// The stored points that start the control polygon's legs along the segment's two halves.
    /// For a curve, the second is its control point.
    pub legs: [PointId; 2],
}

impl Segment {
    /// The parameter of a place on the segment, or on one of its chords.
    #[inline]
    pub fn parameter_of(&self, place: Point) -> f64 {
        let (start, end) = (self.curve.start(), self.curve.end());
        let (chord, offset) = (end - start, place - start);
        if let PathSeg::Quad(quad) = self.curve {
            let arm = quad.p1 - start;
            let area = arm.cross(chord);
            if area.abs() > STRAIGHT {
                // In barycentric terms a parabola's point is ((1-t)², 2t(1-t), t²).
                return ((offset.cross(chord) / 2.0 + arm.cross(offset)) / area).clamp(0.0, 1.0);
            }
        }
        (offset.dot(chord) / chord.hypot2().max(STRAIGHT)).clamp(0.0, 1.0)
    }
}

/// Every segment that has a length, contour by contour.
pub fn segments(shape: &Shape) -> Vec<Segment> {
    let mut segments = Vec::with_capacity(shape.points.len());
    for (contour, range) in shape.contours().enumerate().filter(|(_, range)| range.len() > 2) {
        for index in range.clone() {
            let before = if index == range.start { range.end - 1 } else { index - 1 };
            let after = if index + 1 == range.end { range.start } else { index + 1 };
            let [previous, point, next] = [shape.points[before], shape.points[index], shape.points[after]];
            if !point.on_curve {
                let [start, end] =
                    [previous, next].map(|end| if end.on_curve { end.at } else { end.at.midpoint(point.at) });
                if start != point.at || end != point.at {
                    let curve = QuadBez::new(start, point.at, end).into();
                    segments.push(Segment { curve, contour, legs: [before, index].map(PointId::new) });
                }
            } else if next.on_curve && next.at != point.at {
                let curve = Line::new(point.at, next.at).into();
                segments.push(Segment { curve, contour, legs: [PointId::new(index); 2] });
            }
        }
    }
    segments
}

/// Each contour as chords that stay within `tolerance` of it.
pub(super) fn flatten(segments: &[Segment], tolerance: f64) -> Vec<Vec<Chord>> {
    let mut next_id = 0;
    let flatten_contour = |contour: &[Segment]| {
        let mut chords = Vec::with_capacity(2 * contour.len());
        for Segment { curve, .. } in contour {
            let (segment, mut from) = (SegmentId::new(next_id), curve.start());
            next_id += 1;
            if let PathSeg::Line(line) = *curve {
                chords.push(Chord { line, segment });
                continue;
            }
            kurbo::flatten([PathEl::MoveTo(from), curve.as_path_el()], tolerance, |element| match element {
                PathEl::LineTo(to) if to.is_finite() && to != from => {
                    chords.push(Chord { line: Line::new(from, to), segment });
                    from = to;
                }
                _ => {}
            });
        }
        chords
    };
    segments.chunk_by(|a, b| a.contour == b.contour).map(flatten_contour).collect()
}

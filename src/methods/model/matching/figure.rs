//! A glyph as the matcher sees it: upright, at a standard size, and in short straight pieces.

use kurbo::{Affine, Point, Rect, Vec2};

use crate::analysis::outline::{Ink, OutlineError, Sampling, Segment, bounds};
use crate::font::Shape;
use crate::units::UnitsPerEm;

/// Pieces are at most this long, so that a segment can end wherever its course does.
const LONGEST_PIECE: f64 = 0.035;
/// A ring with less area is a speck left by overlapping strokes: a square of 0.02 a side.
const SPECK: f64 = 0.0004;

/// A place on the boundary, and the piece from it to the next.
#[derive(Clone, Copy, Debug)]
pub struct Node {
    /// In font units, as drawn.
    pub drawn: Point,
    pub at: Point,
    pub length: f64,
    pub degrees: f64,
    /// How far the boundary turns here, in degrees: positive around ink.
    pub turn: f64,
    pub segment: Segment,
}

#[derive(Clone, Debug)]
pub struct Ring {
    pub nodes: Vec<Node>,
    pub bounds: Rect,
    /// Negative for a counter.
    pub area: f64,
}

/// The rings, largest first.
pub fn rings(shape: &Shape, em: UnitsPerEm, upright: Affine) -> Result<Vec<Ring>, OutlineError> {
    let ink = Ink::new(shape, em, Sampling::ByNeed)?;
    let mut rings = Vec::new();
    for ring in &ink.rings {
        let mut nodes = Vec::new();
        for sample in &ink.samples[ring.samples.clone()] {
            let (from, to) = (sample.at, ink.sample(sample.next).at);
            let step = upright * to - upright * from;
            let pieces = (step.hypot() / LONGEST_PIECE).ceil();
            nodes.extend((0..pieces as usize).map(|piece| {
                let drawn = from.lerp(to, piece as f64 / pieces);
                let (length, degrees) = (step.hypot() / pieces, step.atan2().to_degrees());
                let segment = ink.segments[sample.segment.index()];
                Node { drawn, at: upright * drawn, length, degrees, turn: 0.0, segment }
            }));
        }
        let (count, mut area) = (nodes.len(), 0.0);
        for index in 0..count {
            let before = nodes[(index + count - 1) % count];
            nodes[index].turn = angle_from(before.degrees, nodes[index].degrees);
            area += before.at.to_vec2().cross(nodes[index].at.to_vec2()) / 2.0;
        }
        if area.abs() >= SPECK {
            rings.push(Ring { bounds: bounds(nodes.iter().map(|node| node.at)), nodes, area });
        }
    }
    rings.sort_by(|a, b| b.area.abs().total_cmp(&a.area.abs()));
    Ok(rings)
}

impl Ring {
    /// Counts on round the ring.
    pub fn node(&self, index: usize) -> &Node {
        &self.nodes[index % self.nodes.len()]
    }

    pub fn before(&self, index: usize) -> &Node {
        self.node(index + self.nodes.len() - 1)
    }

    /// Whether no neighbour lies further along `way`.
    pub fn is_extreme(&self, index: usize, way: Vec2) -> bool {
        let own = self.node(index).at;
        [self.before(index), self.node(index + 1)].iter().all(|other| (other.at - own).dot(way) <= 1e-9)
    }
}

/// From -180° to 180°.
pub fn angle_from(from: f64, to: f64) -> f64 {
    match to - from {
        angle if angle > 180.0 => angle - 360.0,
        angle if angle < -180.0 => angle + 360.0,
        angle => angle,
    }
}

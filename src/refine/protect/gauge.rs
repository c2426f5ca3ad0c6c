//! A feature of the graph as a sum over stored points, in one instance of a glyph.

use crate::analysis::graph::{Feature, Need};
use crate::font::Shape;
use crate::units::PointId;

/// Three for each end.
pub const MOST_TERMS: usize = 6;

#[derive(Clone, Copy)]
pub struct Gauge {
    terms: [(PointId, f32); MOST_TERMS],
    count: u8,
    /// In font units: its size, and the height of its lower end.
    pub drawn: f32,
    pub floor: f32,
    pub need: Need,
}

impl Gauge {
    pub fn new(feature: &Feature, shape: &Shape) -> Self {
        let (mut terms, mut count, mut drawn, mut floor) = ([(PointId(0), 0.0); MOST_TERMS], 0, 0.0, 0.0);
        for (end, way) in feature.ends.into_iter().zip([-1.0, 1.0]) {
            for (point, weight) in end.weights(shape) {
                let (x, y) = (shape.at(point).x as f32, shape.at(point).y as f32);
                floor += f32::from(way < 0.0) * weight * y;
                drawn += way * weight * (x * feature.across[0] + y * feature.across[1]);
                terms[usize::from(count)] = (point, way * weight);
                count += u8::from(weight > 0.0);
            }
        }
        Self { terms, count, drawn, floor, need: feature.need(drawn) }
    }

    /// Each point with its weight, which is negative at the lower end.
    pub fn terms(&self) -> &[(PointId, f32)] {
        &self.terms[..self.count.into()]
    }
}

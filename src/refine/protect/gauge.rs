//! A feature of the graph as a sum over stored points, in one instance of a glyph.

use wide::f32x8;

use super::floats::{self, Floats};
use crate::analysis::graph::{Feature, FeatureKind};
use crate::font::Shape;
use crate::units::PointId;

/// Three for each end.
pub const MOST_TERMS: usize = 6;
/// The least growth of a feature that does not show at a size, and so may shrink at will.
pub const NO_NEED: f32 = -1e6;

pub struct Gauge {
    /// In pixels: any less growth harms it.
    pub least_growth: Floats,
    terms: [(PointId, f32); MOST_TERMS],
    count: u8,
    pub is_stroke: bool,
    /// How much of y the direction has that it is measured in.
    pub upright: f32,
    /// In font units: its size, and the height of its lower end.
    pub drawn: f32,
    pub floor: f32,
}

impl Gauge {
    /// `neighbours` are those of each point, and `scales` are the pixels for each font unit.
    pub fn new(feature: &Feature, shape: &Shape, neighbours: &[[PointId; 2]], scales: &Floats) -> Self {
        let (mut terms, mut count, mut drawn, mut floor) = ([(PointId(0), 0.0); MOST_TERMS], 0, 0.0, 0.0);
        let [sideways, upright] = feature.across;
        for (end, way) in [(feature.ends[0], -1.0), (feature.ends[1], 1.0)] {
            for (point, weight) in end.weights_among(shape, neighbours[end.point().index()]) {
                let (x, y) = (shape.at(point).x as f32, shape.at(point).y as f32);
                floor += f32::from(way < 0.0) * weight * y;
                drawn += way * weight * (x * sideways + y * upright);
                terms[usize::from(count)] = (point, way * weight * upright);
                count += u8::from(weight > 0.0);
            }
        }
        let need = feature.need(drawn);
        let least_growth = floats::each(|part| {
            let drawn = scales[part] * drawn;
            let least = need.least_of_each(drawn);
            least.simd_gt(0.0).select(least - drawn, f32x8::splat(NO_NEED))
        });
        Self {
            least_growth,
            terms,
            count,
            is_stroke: feature.kind == FeatureKind::Stroke,
            upright,
            drawn,
            floor,
        }
    }

    /// Each point with how much the feature grows as it rises.
    #[inline]
    pub fn terms(&self) -> &[(PointId, f32)] {
        &self.terms[..self.count.into()]
    }
}

/// How much a sum grows with these moves of its points.
#[inline(always)]
pub fn growth(terms: &[(PointId, f32)], moves: &[Floats]) -> Floats {
    terms.iter().fold(floats::ZEROS, |sum, (point, say)| {
        let moves = &moves[point.index()];
        floats::each(|part| sum[part] + moves[part] * *say)
    })
}

//! Each feature of the graph as a sum over the moves of the touched points.
//!
//! Interpolation is linear, so the sums hold at every size, and trying a fit costs little.

use std::ops::Range;

use super::foresee::Fit;
use crate::analysis::graph::{Feature, FeatureKind, Graph};
use crate::font::Shape;
use crate::plan::{Hint, Runs};
use crate::units::PointId;

/// A point with less say than this cannot change a feature visibly.
const LEAST_SAY: f32 = 0.01;
/// Two ends cannot come nearer by more than this many pixels.
const MOST_LOSS: f32 = 2.6;
/// No point should end further than this from where it was drawn, in pixels.
pub const FARTHEST_MOVE: f32 = 1.6;
/// A gap is level if its normal has this much of y. From this many pixels on it deserves a white
/// row, which may be tinted this much from either side.
const LEVEL: f32 = 0.98;
const ROW_FROM: f32 = 0.55;
const TINT: f32 = 0.15;

pub struct Probe {
    /// Its place among the graph's features.
    pub index: usize,
    feature: Feature,
    /// In font units.
    drawn: f32,
    /// The height of its lower end, in font units.
    floor: f32,
    terms: Range<usize>,
}

pub struct Probes {
    pub list: Vec<Probe>,
    terms: Vec<(PointId, f32)>,
}

/// What one size demands of a feature, in pixels.
pub struct Demand<'p> {
    pub probe: &'p Probe,
    drawn: f32,
    least: f32,
    wants_row: bool,
}

impl Probes {
    pub fn new(graph: &Graph, shape: &Shape, hints: &[Hint]) -> Self {
        let runs = Runs::new(shape, hints);
        let mut probes = Self {
            list: Vec::with_capacity(graph.features.len()),
            terms: Vec::with_capacity(4 * graph.features.len()),
        };
        let mut own: Vec<(PointId, f32)> = Vec::new();
        for (index, feature) in graph.features.iter().enumerate() {
            let (mut drawn, mut floor) = (0.0, 0.0);
            for (end, way) in feature.ends.into_iter().zip([-1.0, 1.0]) {
                for (point, weight) in end.weights(shape).into_iter().filter(|(_, weight)| *weight > 0.0) {
                    let at = shape.at(point);
                    floor += f32::from(way < 0.0) * weight * at.y as f32;
                    drawn +=
                        way * weight * (at.x as f32 * feature.across[0] + at.y as f32 * feature.across[1]);
                    for (anchor, share) in shares(shape, &runs, point).into_iter().flatten() {
                        let say = way * weight * share * feature.across[1];
                        match own.iter_mut().find(|(known, _)| *known == anchor) {
                            Some((_, sum)) => *sum += say,
                            None => own.push((anchor, say)),
                        }
                    }
                }
            }
            let first = probes.terms.len();
            probes.terms.extend(own.drain(..).filter(|(_, say)| say.abs() >= LEAST_SAY));
            if probes.terms.len() > first {
                probes.list.push(Probe {
                    index,
                    feature: *feature,
                    drawn,
                    floor,
                    terms: first..probes.terms.len(),
                });
            }
        }
        probes
    }

    /// The touched points that move a feature, each with how much it grows as the point rises.
    pub fn terms(&self, probe: &Probe) -> &[(PointId, f32)] {
        &self.terms[probe.terms.clone()]
    }

    /// By how many pixels the fit enlarges a feature.
    fn growth(&self, probe: &Probe, fit: &Fit) -> f32 {
        self.terms(probe).iter().map(|(point, say)| say * fit.moves[point.index()]).sum()
    }

    /// The features that show at the fit's size, and are small enough to be harmed.
    pub fn demands<'p>(&'p self, fit: &Fit) -> impl Iterator<Item = Demand<'p>> + use<'p> {
        let scale = fit.scale();
        self.list.iter().filter_map(move |probe| {
            let drawn = probe.drawn * scale;
            let least = probe.feature.least(drawn, scale);
            let Feature { kind, across, length, .. } = probe.feature;
            let wants_row =
                kind == FeatureKind::Gap && across[1] >= LEVEL && drawn >= ROW_FROM && length * scale >= 1.0;
            (least > 0.0 && drawn - least < MOST_LOSS).then_some(Demand { probe, drawn, least, wants_row })
        })
    }

    /// Whether a gap between level strokes, wide enough to be seen, is left without a white row.
    pub fn is_gray(&self, demand: &Demand, fit: &Fit) -> bool {
        if !demand.wants_row {
            return false;
        }
        let [mut low, mut high] = [0.0, demand.drawn].map(|above| demand.probe.floor * fit.scale() + above);
        for (point, say) in self.terms(demand.probe) {
            *(if *say < 0.0 { &mut low } else { &mut high }) += say.abs() * fit.moves[point.index()];
        }
        // Offset, so that truncation rounds down for any height in a glyph.
        let first_row = (low - TINT + 1024.0) as i32 + 1 - 1024;
        first_row as f32 + 1.0 > high + TINT
    }

    /// Zero if the demand is met. Any failure counts one, and then by how much.
    pub fn harm(&self, demand: &Demand, fit: &Fit) -> f32 {
        let lacking = demand.least - demand.drawn - self.growth(demand.probe, fit);
        if lacking > 0.0 { 1.0 + lacking } else { 0.0 }
    }
}

/// The points that the fit has carried too far, each with its harm.
pub fn strays<'f>(fit: &'f Fit) -> impl Iterator<Item = (PointId, f32)> + 'f {
    let excess = fit.named.iter().map(|point| (*point, fit.moves[point.index()].abs() - FARTHEST_MOVE));
    excess.filter(|(_, excess)| *excess > 0.0).map(|(point, excess)| (point, 1.0 + excess))
}

/// The touched points whose moves a point takes the mean of.
fn shares(shape: &Shape, runs: &Runs, point: PointId) -> Option<[(PointId, f32); 2]> {
    let [a, b] = runs.ends(point)?;
    let [from, to, level] = [a, b, point].map(|point| shape.at(point).y as f32);
    let share =
        if from == to { f32::from(level > from) } else { ((level - from) / (to - from)).clamp(0.0, 1.0) };
    Some([(a, 1.0 - share), (b, share)])
}

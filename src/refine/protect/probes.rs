//! Each feature of the graph as a sum over the moves of the touched points.
//!
//! Interpolation is linear, so the sums hold at every size, and trying a fit costs little.

use std::ops::Range;

use super::foresee::Fit;
use crate::analysis::graph::{Graph, Need};
use crate::font::Shape;
use crate::plan::{Hint, Runs};
use crate::units::PointId;

/// A point with less say than this cannot change a feature visibly.
const LEAST_SAY: f32 = 0.01;
/// Lacking less than this share of its need is a near miss, and not worth a heavy remedy.
const NEAR_MISS: f32 = 0.08;
/// No point should end further than this from where it was drawn, in pixels.
pub const FARTHEST_MOVE: f32 = 1.6;

pub struct Probe {
    /// Its place among the graph's features.
    pub index: usize,
    /// In font units: its size, and the height of its lower end.
    pub drawn: f32,
    pub floor: f32,
    pub need: Need,
    terms: Range<usize>,
}

pub struct Probes {
    pub list: Vec<Probe>,
    terms: Vec<(PointId, f32)>,
}

impl Probes {
    pub fn new(graph: &Graph, shape: &Shape, hints: &[Hint]) -> Self {
        let (runs, leaders) = (Runs::new(shape, hints), leaders(shape, hints));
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
                        let anchor = leaders[anchor.index()];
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
                    need: feature.need(drawn),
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

    /// Zero if enough is left of the feature. A plain failure counts one, and then by how many pixels.
    #[inline]
    pub fn harm(&self, probe: &Probe, fit: &Fit) -> f32 {
        let drawn = probe.drawn * fit.scale;
        let least = probe.need.least(drawn);
        if least == 0.0 {
            return 0.0;
        }
        let growth: f32 = self.terms(probe).iter().map(|(point, say)| say * fit.moves[point.index()]).sum();
        let lacking = least - drawn - growth;
        if lacking > 0.0 { (lacking / (NEAR_MISS * least)).min(1.0) + lacking } else { 0.0 }
    }
}

/// For each point, the one that it moves with to the end.
fn leaders(shape: &Shape, hints: &[Hint]) -> Vec<PointId> {
    let mut leaders: Vec<_> = (0..shape.points.len()).map(PointId::new).collect();
    let mut last_moved = vec![0; leaders.len()];
    for (index, hint) in hints.iter().enumerate() {
        hint.moved().into_iter().flatten().for_each(|point| last_moved[point.index()] = index);
    }
    for (index, hint) in hints.iter().enumerate() {
        if let Hint::Shift { parent, child } | Hint::Rib { sides: [parent, child], .. } = *hint
            && last_moved[parent.index()] <= index
            && last_moved[child.index()] == index
        {
            leaders[child.index()] = leaders[parent.index()];
        }
    }
    leaders
}

/// The touched points whose moves a point takes the mean of.
fn shares(shape: &Shape, runs: &Runs, point: PointId) -> Option<[(PointId, f32); 2]> {
    let [a, b] = runs.ends(point)?;
    let [from, to, level] = [a, b, point].map(|point| shape.at(point).y as f32);
    let share =
        if from == to { f32::from(level > from) } else { ((level - from) / (to - from)).clamp(0.0, 1.0) };
    Some([(a, 1.0 - share), (b, share)])
}

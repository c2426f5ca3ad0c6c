//! Each feature of the graph as a sum over the moves of the touched points.
//!
//! Interpolation is linear, so the sums hold at every size, and trying a fit costs little.

use std::ops::Range;

use super::Instance;
use super::foresee::Fit;
use super::gauge::{Gauge, MOST_TERMS};
use crate::analysis::graph::{Graph, Need};
use crate::font::Shape;
use crate::plan::{Hint, Runs};
use crate::units::PointId;

/// A point with less say than this cannot change a feature visibly.
const LEAST_SAY: f32 = 0.01;
/// Says are whole multiples of this, and moves of 1/64, so that their sums are exact.
const SAY_STEP: f32 = 1.0 / 1024.0;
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
    pub fn new(graph: &Graph, Instance { shape, gauges, .. }: Instance, hints: &[Hint]) -> Self {
        let (runs, leaders) = (Runs::new(shape, hints), leaders(shape, hints));
        let shares_of = |point: usize| {
            let shares = shares(shape, &runs, PointId::new(point)).unwrap_or_default();
            shares.map(|(anchor, share)| (leaders[anchor.index()], share))
        };
        let shares: Vec<_> = (0..shape.points.len()).map(shares_of).collect();
        let mut probes =
            Self { list: Vec::with_capacity(gauges.len()), terms: Vec::with_capacity(4 * gauges.len()) };
        let mut says = vec![0.0; shape.points.len()];
        for (index, (gauge, feature)) in gauges.iter().zip(&graph.features).enumerate() {
            let (mut anchors, mut count) = ([PointId(0); 2 * MOST_TERMS + 1], 0);
            for (point, weight) in gauge.terms() {
                for (anchor, share) in shares[point.index()] {
                    anchors[count] = anchor;
                    count += usize::from((says[anchor.index()] == 0.0) & (share != 0.0));
                    says[anchor.index()] += weight * share;
                }
            }
            let first = probes.terms.len();
            for anchor in &anchors[..count] {
                let say = std::mem::take(&mut says[anchor.index()]) * feature.across[1];
                if say.abs() >= LEAST_SAY {
                    probes
                        .terms
                        .push((*anchor, (say / SAY_STEP + 0.5_f32.copysign(say)) as i32 as f32 * SAY_STEP));
                }
            }
            if probes.terms.len() > first {
                let Gauge { need, drawn, floor, .. } = *gauge;
                probes.list.push(Probe { index, need, drawn, floor, terms: first..probes.terms.len() });
            }
        }
        probes
    }

    /// The touched points that move a feature, each with how much it grows as the point rises.
    pub fn terms(&self, probe: &Probe) -> &[(PointId, f32)] {
        &self.terms[probe.terms.clone()]
    }

    /// Zero if enough is left of the feature.
    #[inline]
    pub fn harm(&self, probe: &Probe, fit: &Fit) -> f32 {
        let drawn = probe.drawn * fit.scale;
        let least = probe.need.least(drawn);
        if least == 0.0 {
            return 0.0;
        }
        let growth: f32 = self.terms(probe).iter().map(|(point, say)| say * fit.moves[point.index()]).sum();
        let lacking = least - drawn - growth;
        if lacking > 0.0 { harm(lacking, least) } else { 0.0 }
    }
}

/// Of a feature that lacks some of the `least` pixels. A plain failure counts one, and then by how many.
#[inline]
pub fn harm(lacking: f32, least: f32) -> f32 {
    let share = lacking / (NEAR_MISS * least);
    lacking + if share < 1.0 { share } else { 1.0 }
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

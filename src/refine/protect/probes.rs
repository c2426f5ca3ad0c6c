//! Each feature of the graph as a sum over the moves of the touched points.
//!
//! Interpolation is linear, so the sums hold at every size, and trying a fit costs little.

use std::ops::Range;

use wide::f32x8;

use super::Measured;
use super::floats::{self, Floats};
use super::gauge::{self, MOST_TERMS};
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
    terms: Range<usize>,
}

pub struct Probes {
    pub list: Vec<Probe>,
    terms: Vec<(PointId, f32)>,
    /// For each point, the one that it moves with to the end. Only those have a say.
    pub leaders: Vec<PointId>,
}

impl Probes {
    pub fn new(Measured { shape, gauges, .. }: &Measured, hints: &[Hint], runs: &Runs) -> Self {
        let leaders = leaders(shape, hints);
        let shares_of = |point: usize| {
            let [(a, first), (b, second)] = shares(shape, runs, PointId::new(point)).unwrap_or_default();
            [(leaders[a.index()], first), (leaders[b.index()], second)]
        };
        let shares: Vec<_> = (0..shape.points.len()).map(shares_of).collect();
        let (mut list, mut terms) = (Vec::with_capacity(gauges.len()), Vec::with_capacity(4 * gauges.len()));
        let mut says = vec![0.0; shape.points.len()];
        for (index, gauge) in gauges.iter().enumerate() {
            let (mut anchors, mut count) = ([PointId(0); 2 * MOST_TERMS + 1], 0);
            for (point, weight) in gauge.terms() {
                for (anchor, share) in &shares[point.index()] {
                    let say = &mut says[anchor.index()];
                    anchors[count] = *anchor;
                    count += usize::from((*say == 0.0) & (*share != 0.0));
                    *say += weight * share;
                }
            }
            let first = terms.len();
            for anchor in &anchors[..count] {
                let say = std::mem::take(&mut says[anchor.index()]);
                if say.abs() >= LEAST_SAY {
                    terms.push((*anchor, (say / SAY_STEP + 0.5_f32.copysign(say)) as i32 as f32 * SAY_STEP));
                }
            }
            if terms.len() > first {
                list.push(Probe { index, terms: first..terms.len() });
            }
        }
        Self { list, terms, leaders }
    }

    /// The touched points that move a feature, each with how much it grows as the point rises.
    pub fn terms(&self, probe: &Probe) -> &[(PointId, f32)] {
        &self.terms[probe.terms.clone()]
    }

    /// What these moves of the points do to a feature, at each size. Zero where enough is left of it.
    pub fn harms(&self, probe: &Probe, instance: &Measured, moves: &[Floats]) -> Floats {
        let (gauge, growth) = (&instance.gauges[probe.index], gauge::growth(self.terms(probe), moves));
        floats::each(|part| {
            let least_growth = gauge.least_growth[part];
            harm(least_growth - growth[part], steepness(least_growth, instance.scales[part] * gauge.drawn))
        })
    }
}

/// Of a feature that lacks some of the pixels that it needs. A plain failure counts one, and then by how many.
#[inline]
pub fn harm(lacking: f32x8, steepness: f32x8) -> f32x8 {
    let lacking = lacking.fast_max(f32x8::ZERO);
    lacking + (lacking * steepness).fast_min(f32x8::ONE)
}

/// How fast a near miss becomes a plain failure, for a feature that is drawn so many pixels large.
#[inline]
pub fn steepness(least_growth: f32x8, drawn: f32x8) -> f32x8 {
    f32x8::splat(1.0 / NEAR_MISS) / (drawn + least_growth).abs()
}

fn leaders(shape: &Shape, hints: &[Hint]) -> Vec<PointId> {
    let mut leaders: Vec<_> = (0..shape.points.len()).map(PointId::new).collect();
    let mut last_moved = vec![0; leaders.len()];
    for (index, hint) in hints.iter().enumerate() {
        if let Some([a, b]) = hint.moved() {
            (last_moved[a.index()], last_moved[b.index()]) = (index, index);
        }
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
    let [from, to, level] = [shape.at(a).y as f32, shape.at(b).y as f32, shape.at(point).y as f32];
    let share =
        if from == to { f32::from(level > from) } else { ((level - from) / (to - from)).clamp(0.0, 1.0) };
    Some([(a, 1.0 - share), (b, share)])
}

//! How far a fit distorts a glyph's features and bends its outline, at all sizes at once.

use std::array::from_fn;

use super::CHECKED_SIZES;
use super::foresee::Fit;
use super::probes::FARTHEST_MOVE;
use crate::analysis::graph::{Feature, FeatureKind, Graph, Need};
use crate::font::Shape;
use crate::plan::{Hint, Runs, SizeSet};
use crate::units::{PointId, Ppem};

/// A stroke is strained once it keeps less than this share of its weight, or of a pixel.
const THINNED: f32 = 0.8;
/// Or once its height changes by more pixels than rounding a level stroke's would.
const RESIZED: f32 = 0.65;
/// What a harmed feature counts beyond the pixels that it lacks.
const HARMED: f32 = 0.25;
/// A leg of the outline is bent once its ends move apart by this share of its length.
const BENT: f32 = 0.2;
const BEND_WEIGHT: f32 = 0.5;

/// One value for each checked size, padded to whole vectors of the processor.
const LANES: usize = ((*CHECKED_SIZES.end() - *CHECKED_SIZES.start() + 1) as usize).next_multiple_of(4);
type Lanes = [f32; LANES];

/// A set of points that errs on the side of holding more, and is quick to compare.
#[derive(Clone, Copy)]
struct PointBits(u128);

impl PointBits {
    fn may_meet(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

impl FromIterator<PointId> for PointBits {
    fn from_iter<I: IntoIterator<Item = PointId>>(points: I) -> Self {
        Self(points.into_iter().fold(0, |bits, point| bits | 1 << (u32::from(point.0) % u128::BITS)))
    }
}

/// A feature as a sum over stored points.
struct Gauge {
    terms: [(PointId, f32); 6],
    drawn: f32,
    need: Need,
    points: PointBits,
}

/// One instance of a glyph.
pub struct Strain<'a> {
    shape: &'a Shape,
    features: &'a [Feature],
    gauges: Vec<Gauge>,
    /// Pixels for each font unit. Zero for a size that is not hinted.
    scale: Lanes,
    /// Each point's move, in pixels.
    moves: Vec<Lanes>,
    /// Each feature's strain, over all sizes.
    pub strains: Vec<f32>,
    /// What the last trial has overwritten.
    saved: Vec<(PointId, Lanes)>,
    has_changed: Vec<bool>,
}

impl<'a> Strain<'a> {
    pub fn new(graph: &'a Graph, shape: &'a Shape) -> Self {
        let gauge = |feature: &Feature| {
            let [low, high] = feature.ends.map(|end| end.weights(shape));
            let terms: [_; 6] =
                from_fn(|index| if index < 3 { (low[index].0, -low[index].1) } else { high[index - 3] });
            let along = |point| {
                shape.at(point).x as f32 * feature.across[0] + shape.at(point).y as f32 * feature.across[1]
            };
            let drawn = terms.iter().map(|(point, weight)| weight * along(*point)).sum();
            let points = terms.iter().filter(|(_, weight)| *weight != 0.0).map(|(point, _)| *point).collect();
            Gauge { drawn, need: feature.need(drawn), points, terms }
        };
        Self {
            shape,
            features: &graph.features,
            gauges: graph.features.iter().map(gauge).collect(),
            scale: [0.0; LANES],
            moves: vec![[0.0; LANES]; shape.points.len()],
            strains: Vec::new(),
            saved: Vec::new(),
            has_changed: vec![false; shape.points.len()],
        }
    }

    /// Takes the touched points' moves at one size.
    pub fn take(&mut self, fit: &Fit) {
        let lane = usize::from(fit.grid.ppem.0 - CHECKED_SIZES.start());
        self.scale[lane] = fit.scale;
        fit.named.iter().for_each(|point| self.moves[point.index()][lane] = fit.moves[point.index()]);
    }

    /// Lets the other points follow, once all sizes are taken.
    pub fn interpolate(&mut self, runs: &Runs) {
        for point in (0..self.moves.len()).map(PointId::new).filter(|point| !runs.is_touched(*point)) {
            if let Some(ends) = runs.ends(point) {
                self.moves[point.index()] = self.between(ends, self.level(point), true);
            }
        }
        self.strains = (0..self.gauges.len()).map(|index| self.of_feature(index)).collect();
    }

    /// Applies more hints, and returns how much strain they relieve. `before` and `after` are the
    /// runs without and with them. [`Self::keep`] or [`Self::undo`] must follow.
    pub fn try_hints(&mut self, hints: &[Hint], [before, after]: [&Runs; 2]) -> f32 {
        let points = || (0..self.shape.points.len()).map(PointId::new);
        let changed: Vec<_> = points().filter(|point| before.ends(*point) != after.ends(*point)).collect();
        for &point in &changed {
            self.saved.push((point, self.moves[point.index()]));
            self.has_changed[point.index()] = true;
        }
        let bent = self.bend(&changed);
        for hint in hints {
            let (moved, to) = match *hint {
                Hint::Shift { parent, child } => ([child; 2], self.moves[parent.index()]),
                Hint::Interpolate { between, child } => {
                    ([child; 2], self.between(between, self.level(child), false))
                }
                Hint::Rib { sides: [a, b], between } => {
                    ([a, b], self.between(between, self.level(a).midpoint(self.level(b)), false))
                }
                _ => continue,
            };
            moved.into_iter().for_each(|point| self.moves[point.index()] = to);
        }
        for &point in changed.iter().filter(|point| !after.is_touched(**point)) {
            if let Some(ends) = after.ends(point) {
                self.moves[point.index()] = self.between(ends, self.level(point), true);
            }
        }
        let relieved: f32 = self.affected().map(|index| self.strains[index] - self.of_feature(index)).sum();
        relieved + BEND_WEIGHT * (bent - self.bend(&changed))
    }

    pub fn keep(&mut self) {
        let strains: Vec<_> = self.affected().map(|index| (index, self.of_feature(index))).collect();
        strains.into_iter().for_each(|(index, strain)| self.strains[index] = strain);
        self.saved.drain(..).for_each(|(point, _)| self.has_changed[point.index()] = false);
    }

    pub fn undo(&mut self) {
        for (point, moves) in self.saved.drain(..) {
            (self.moves[point.index()], self.has_changed[point.index()]) = (moves, false);
        }
    }

    /// The sizes at which a feature is harmed, or a point has moved too far.
    pub fn doubtful_sizes(&self) -> SizeSet {
        let mut worst = [0.0; LANES];
        for (gauge, feature) in self
            .gauges
            .iter()
            .zip(self.features)
            .zip(&self.strains)
            .filter(|(_, strain)| **strain > 0.0)
            .map(|(gauge, _)| gauge)
        {
            let growth = self.growth(gauge, feature);
            worst = from_fn(|lane| {
                let drawn = gauge.drawn * self.scale[lane];
                larger(worst[lane], gauge.need.least(drawn) - drawn - growth[lane])
            });
        }
        self.moves
            .iter()
            .for_each(|moves| worst = from_fn(|lane| larger(worst[lane], moves[lane].abs() - FARTHEST_MOVE)));
        CHECKED_SIZES.zip(worst).filter(|(_, worst)| *worst > 0.0).map(|(ppem, _)| Ppem(ppem)).collect()
    }

    fn affected(&self) -> impl Iterator<Item = usize> {
        let changed: PointBits = self.saved.iter().map(|(point, _)| *point).collect();
        (0..self.gauges.len()).filter(move |index| self.gauges[*index].points.may_meet(changed))
    }

    fn level(&self, point: PointId) -> f32 {
        self.shape.at(point).y as f32
    }

    /// The move at a level between two points. Beyond them, a run moves with the nearer one.
    fn between(&self, [a, b]: [PointId; 2], level: f32, is_run: bool) -> Lanes {
        let (from, to) = (self.level(a), self.level(b));
        let share = if from == to { f32::from(level > from) } else { (level - from) / (to - from) };
        let (share, [a, b]) =
            (if is_run { share.clamp(0.0, 1.0) } else { share }, [a, b].map(|end| &self.moves[end.index()]));
        from_fn(|lane| a[lane] + share * (b[lane] - a[lane]))
    }

    fn growth(&self, gauge: &Gauge, feature: &Feature) -> Lanes {
        let mut growth = [0.0; LANES];
        for (point, weight) in gauge.terms.iter().filter(|(_, weight)| *weight != 0.0) {
            let (say, moves) = (weight * feature.across[1], &self.moves[point.index()]);
            growth.iter_mut().zip(moves).for_each(|(sum, by)| *sum += say * by);
        }
        growth
    }

    fn of_feature(&self, index: usize) -> f32 {
        let (feature, gauge) = (&self.features[index], &self.gauges[index]);
        let (is_stroke, slack) =
            (f32::from(feature.kind == FeatureKind::Stroke), RESIZED * feature.across[1]);
        let mut strains = self.growth(gauge, feature);
        for (strain, scale) in strains.iter_mut().zip(&self.scale) {
            let (drawn, growth) = (gauge.drawn * scale, *strain);
            let (least, left) = (gauge.need.least(drawn), drawn + growth);
            let thinned = THINNED * if drawn < 1.0 { drawn } else { 1.0 } - left;
            let resized = larger(larger(thinned, growth.abs() - slack), 0.0);
            let harm = if left < least { HARMED + least - left } else { 0.0 };
            *strain = if least > 0.0 { harm + is_stroke * resized } else { 0.0 };
        }
        total(&strains)
    }

    /// Of the legs that start or end at these points.
    fn bend(&self, points: &[PointId]) -> f32 {
        let of_leg = |a: PointId, b: PointId| {
            let slack = BENT * (self.shape.at(a) - self.shape.at(b)).hypot2().sqrt() as f32;
            let [a, b] = [a, b].map(|end| &self.moves[end.index()]);
            let bends: Lanes =
                from_fn(|lane| larger((a[lane] - b[lane]).abs() - slack * self.scale[lane], 0.0));
            total(&bends)
        };
        let of_point = |&point: &PointId| {
            let [before, after] = self.shape.neighbours(point);
            of_leg(point, after) + if self.has_changed[before.index()] { 0.0 } else { of_leg(before, point) }
        };
        points.iter().map(of_point).sum()
    }
}

/// Unlike `max`, this is one instruction for a whole vector.
#[inline]
fn larger(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// Adds vector by vector, which a plain sum's order forbids.
#[inline]
fn total(lanes: &Lanes) -> f32 {
    let sums =
        lanes.as_chunks::<4>().0.iter().fold([0.0; 4], |sums, next| from_fn(|lane| sums[lane] + next[lane]));
    (sums[0] + sums[1]) + (sums[2] + sums[3])
}

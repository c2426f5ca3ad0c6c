//! How far a fit distorts a glyph's features and bends its outline, at all sizes at once.

use std::array::from_fn;

use fixedbitset::FixedBitSet;

use super::foresee::Fit;
use super::gauge::Gauge;
use super::lists::Lists;
use super::probes::FARTHEST_MOVE;
use super::{CHECKED_SIZES, Instance};
use crate::analysis::graph::{Feature, FeatureKind, Graph};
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

/// One instance of a glyph.
pub struct Strain<'a> {
    shape: &'a Shape,
    features: &'a [Feature],
    gauges: &'a [Gauge],
    gauges_of_point: Lists<u32>,
    /// The points before and after each.
    neighbours: Vec<[PointId; 2]>,
    /// Pixels for each font unit. Zero for a size that is not hinted.
    scale: Lanes,
    /// Each point's move, in pixels.
    moves: Vec<Lanes>,
    /// Each feature's strain, over all sizes.
    pub strains: Vec<f32>,
    /// What the last trial has overwritten.
    saved: Vec<(PointId, Lanes)>,
    /// The strains that it has made.
    tried: Vec<(usize, f32)>,
    /// The features, and then the legs, that it reaches. A leg goes by the point that starts it.
    reached: [FixedBitSet; 2],
    /// How far each leg is bent, once that is known.
    bends: Vec<Option<f32>>,
}

impl<'a> Strain<'a> {
    pub fn new(graph: &'a Graph, Instance { shape, gauges, .. }: Instance<'a>) -> Self {
        let points = shape.points.len();
        let links = (0..)
            .zip(gauges)
            .flat_map(|(index, gauge)| gauge.terms().iter().map(move |(point, _)| (point.index(), index)));
        Self {
            shape,
            features: &graph.features,
            gauges,
            gauges_of_point: Lists::new(points, links),
            neighbours: (0..points).map(|point| shape.neighbours(PointId::new(point))).collect(),
            scale: [0.0; LANES],
            moves: vec![[0.0; LANES]; points],
            strains: Vec::new(),
            saved: Vec::new(),
            tried: Vec::new(),
            reached: [gauges.len(), points].map(FixedBitSet::with_capacity),
            bends: vec![None; points],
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

    /// Applies more hints, and returns how much strain they relieve, or a bound on that if it is no more
    /// than `wanted`. `before` and `after` are the runs without and with them. [`Self::keep`] or
    /// [`Self::undo`] must follow.
    pub fn try_hints(&mut self, hints: &[Hint], [before, after]: [&Runs; 2], wanted: f32) -> f32 {
        self.reached.iter_mut().for_each(FixedBitSet::clear);
        for point in before.differences(after) {
            let [features, legs] = &mut self.reached;
            self.saved.push((point, self.moves[point.index()]));
            self.gauges_of_point.of(point.index()).iter().for_each(|index| features.insert(*index as usize));
            [point, self.neighbours[point.index()][0]].iter().for_each(|start| legs.insert(start.index()));
        }
        let mut bent = 0.0;
        for leg in self.reached[1].ones() {
            let bend = self.bends[leg].unwrap_or_else(|| self.bend(leg));
            (self.bends[leg], bent) = (Some(bend), bent + bend);
        }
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
        for &(point, _) in self.saved.iter().filter(|(point, _)| !after.is_touched(*point)) {
            if let Some(ends) = after.ends(point) {
                self.moves[point.index()] = self.between(ends, self.level(point), true);
            }
        }
        self.tried.clear();
        let mut relieved = 0.0;
        for index in self.reached[0].ones() {
            let strain = self.of_feature(index);
            relieved += self.strains[index] - strain;
            self.tried.push((index, strain));
        }
        // Most trials are plainly useless, even if they should straighten every leg.
        if relieved + BEND_WEIGHT * bent <= wanted {
            return relieved + BEND_WEIGHT * bent;
        }
        relieved + BEND_WEIGHT * (bent - self.reached[1].ones().map(|leg| self.bend(leg)).sum::<f32>())
    }

    /// How many points the last trial has moved.
    pub fn moved(&self) -> usize {
        self.saved.len()
    }

    pub fn keep(&mut self) {
        self.tried.iter().for_each(|(index, strain)| self.strains[*index] = *strain);
        self.reached[1].ones().for_each(|leg| self.bends[leg] = None);
        self.saved.clear();
    }

    pub fn undo(&mut self) {
        self.saved.drain(..).for_each(|(point, moves)| self.moves[point.index()] = moves);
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
        for (point, weight) in gauge.terms() {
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

    fn bend(&self, leg: usize) -> f32 {
        let [a, b] = [PointId::new(leg), self.neighbours[leg][1]];
        let slack = BENT * (self.shape.at(a) - self.shape.at(b)).hypot2().sqrt() as f32;
        let [a, b] = [a, b].map(|end| &self.moves[end.index()]);
        total(&from_fn(|lane| larger((a[lane] - b[lane]).abs() - slack * self.scale[lane], 0.0)))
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

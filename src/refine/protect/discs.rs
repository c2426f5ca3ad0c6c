//! Adds discs at the terminals, junctions and runs that interpolation would distort.
//!
//! Interpolation stretches each side of a stroke by itself. A disc moves the points on both sides
//! together, so the stroke keeps its weight wherever the fit takes it.

use super::strain::Strain;
use super::{Instance, Subject};
use crate::analysis::graph::{Feature, Graph};
use crate::font::Shape;
use crate::methods::part_level_ends;
use crate::plan::{Hint, Runs, SizeSet};
use crate::units::{Axis, Ems, PointId, UnitsPerEm};

/// What each hint must relieve to be worth its bytes, in pixels summed over the sizes.
const LEAST_RELIEF: f32 = 0.2;
/// A feature with less is not worth a trial, even with its neighbours.
const LEAST_STRAIN: f32 = 0.08;
/// A disc changes how its neighbours are interpolated, so the features are gone through twice.
const ROUNDS: usize = 2;
/// Two points further apart than this many stroke widths are not sides of one disc.
const WIDEST_STAGGER: f64 = 3.0;
/// A point with less of a share in a place on the outline cannot stand for it.
const LEAST_SHARE: f32 = 0.12;
/// A shorter frame would magnify its own rounding.
const SHORTEST_FRAME: Ems = Ems(0.05);
/// Trials may move this many points, and so many more for each that the glyph has. That is far more than
/// a letter needs, and keeps the time for a picture with very long runs in step with its points.
const EFFORT: [usize; 2] = [20_000, 30];
/// A trial also copies the runs, which is this many times cheaper for a point than moving it.
const COPIES_A_MOVE: usize = 16;

/// Returns the sizes at which harm is left, for each instance.
pub fn add<'a>(hints: &mut Vec<Hint>, glyph: &Subject<'a>) -> Vec<SizeSet> {
    let (shape, graph, count) = (glyph.shape(), glyph.graph, hints.len());
    let effort = EFFORT[0] + EFFORT[1] * shape.points.len();
    let mut placer = Placer { shape, graph, em: glyph.em, runs: Runs::new(shape, hints), effort };
    let strain = |instance: &Instance<'a>| {
        let mut strain = Strain::new(graph, *instance);
        glyph.each_size(*instance, hints, SizeSet::ALL, |fit| strain.take(fit));
        strain.interpolate(&placer.runs);
        strain
    };
    let mut strains: Vec<Strain> = glyph.instances.iter().map(strain).collect();
    // Each feature's strain when it was last tried.
    let mut known = vec![0.0; graph.features.len()];
    for _ in 0..ROUNDS {
        let of_feature = |strains: &[Strain], index: usize| {
            strains.iter().map(|one| one.strains[index]).fold(0.0, f32::max)
        };
        let mut strained: Vec<_> =
            (0..graph.features.len()).map(|index| (of_feature(&strains, index), index)).collect();
        strained.retain(|(strain, _)| *strain > LEAST_STRAIN);
        strained.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (before, mut tried) = (hints.len(), Vec::new());
        for (_, index) in strained {
            let strain = of_feature(&strains, index);
            if placer.effort > 0
                && strain > LEAST_STRAIN
                && std::mem::replace(&mut known[index], strain) != strain
            {
                let mut options = placer.options(&graph.features[index]);
                options.retain(|option| !tried.contains(option));
                tried.extend(options.iter().cloned());
                hints.extend(placer.take_best(options, &mut strains));
            }
        }
        if hints.len() == before {
            break;
        }
    }
    if hints.len() > count {
        part_level_ends(hints, Axis::Y, shape);
    }
    strains.iter().map(Strain::doubtful_sizes).collect()
}

struct Placer<'a> {
    shape: &'a Shape,
    graph: &'a Graph,
    em: UnitsPerEm,
    runs: Runs,
    /// What is left of it.
    effort: usize,
}

impl Placer<'_> {
    fn take_best(&mut self, options: Vec<Vec<Hint>>, strains: &mut [Strain]) -> Vec<Hint> {
        let (mut most, mut best, mut is_in_place) = (0.0, None, false);
        for mut option in options {
            strains.iter_mut().for_each(Strain::undo);
            let runs = self.with_riders(&mut option);
            let price = LEAST_RELIEF * option.len() as f32;
            let wanted = if strains.len() == 1 { most + price } else { f32::MIN };
            let relieve = |strain: &mut Strain| strain.try_hints(&option, [&self.runs, &runs], wanted);
            let gain = strains.iter_mut().map(relieve).sum::<f32>() / strains.len() as f32 - price;
            self.effort =
                self.effort.saturating_sub(strains[0].moved() + self.shape.points.len() / COPIES_A_MOVE);
            is_in_place = gain > most;
            if is_in_place {
                (most, best) = (gain, Some((option, runs)));
            }
        }
        if !is_in_place {
            strains.iter_mut().for_each(Strain::undo);
        }
        let Some((option, runs)) = best else { return Vec::new() };
        for strain in strains {
            if !is_in_place {
                strain.try_hints(&option, [&self.runs, &runs], f32::MAX);
            }
            strain.keep();
        }
        self.runs = runs;
        option
    }

    fn level(&self, point: PointId) -> f64 {
        self.shape.at(point).y
    }

    /// The touched point that a point is, or lies on one edge with.
    fn leader(&self, point: PointId) -> Option<PointId> {
        self.runs.leader_in_y(self.shape, point)
    }

    /// The ways to move a feature's two ends together.
    fn options(&self, feature: &Feature) -> Vec<Vec<Hint>> {
        let [lows, highs] = feature.ends.map(|end| end.weights(self.shape));
        let pairs = lows.into_iter().flat_map(|low| highs.map(|high| (low, high)));
        let pairs = pairs.filter(|((a, low), (b, high))| a != b && low.min(*high) >= LEAST_SHARE);
        let (mut options, mut reach) = (Vec::new(), None);
        for sides in pairs.map(|((a, _), (b, _))| [a, b]) {
            let leaders = sides.map(|side| self.leader(side));
            if leaders.iter().all(Option::is_some) {
                continue;
            }
            let reach = *reach.get_or_insert_with(|| WIDEST_STAGGER * f64::from(feature.size(self.shape)));
            let are_facing =
                self.shape.at(sides[0]).distance_squared(self.shape.at(sides[1])) <= reach * reach;
            let free = || sides.into_iter().filter(|side| self.leader(*side).is_none());
            let frame = self.frame(sides);
            let option: Vec<_> = match (leaders[0].or(leaders[1]), frame) {
                (None, Some(between)) if are_facing => vec![Hint::Rib { sides, between }],
                (_, Some(between)) if !are_facing => {
                    free().map(|child| Hint::Interpolate { between, child }).collect()
                }
                (leader, _) => {
                    let Some(parent) = leader.or_else(|| self.nearest_anchor(sides)) else { continue };
                    free().map(|child| Hint::Shift { parent, child }).collect()
                }
            };
            options.extend(free().next().and_then(|side| self.with_joint(&option, side)));
            options.push(option);
        }
        options
    }

    fn anchors(&self, points: [PointId; 2]) -> impl Iterator<Item = PointId> + '_ {
        points.into_iter().filter_map(|point| self.runs.ends(point)).flatten()
    }

    fn nearest_anchor(&self, [a, b]: [PointId; 2]) -> Option<PointId> {
        let away = |end: &PointId| (2.0 * self.level(*end) - self.level(a) - self.level(b)).abs();
        self.anchors([a, b]).min_by(|p, q| away(p).total_cmp(&away(q)))
    }

    /// The nearest placed points below and above a disc, along the stroke that it lies on.
    fn frame(&self, [a, b]: [PointId; 2]) -> Option<[PointId; 2]> {
        let middle = self.level(a).midpoint(self.level(b));
        let lower = |p: &PointId, q: &PointId| self.level(*p).total_cmp(&self.level(*q));
        let below = self.anchors([a, b]).filter(|end| self.level(*end) <= middle).max_by(lower)?;
        let above = self.anchors([a, b]).filter(|end| self.level(*end) > middle).min_by(lower)?;
        (self.level(above) - self.level(below) >= self.em.units(SHORTEST_FRAME)).then_some([below, above])
    }

    /// A terminal or a junction moves as one disc, with all the corners that it touches.
    fn with_joint(&self, option: &[Hint], parent: PointId) -> Option<Vec<Hint>> {
        let joint = self.graph.joint_at(self.shape.at(parent))?;
        let is_moved =
            |link: &PointId| option.iter().filter_map(Hint::moved).flatten().any(|moved| moved == *link);
        let corners =
            joint.corners(self.shape).filter(|link| !is_moved(link) && self.leader(*link).is_none());
        let mut carried = corners.map(|child| Hint::Shift { parent, child }).peekable();
        carried.peek()?;
        Some(option.iter().cloned().chain(carried).collect())
    }

    /// A point that rode along with a level neighbour would be cut off from it by the new discs, so it
    /// is tied to it. Returns the runs that result.
    fn with_riders(&self, option: &mut Vec<Hint>) -> Runs {
        let (mut runs, moved) =
            (self.runs.clone(), option.iter().filter_map(Hint::moved).flatten().collect::<Vec<_>>());
        moved.iter().for_each(|point| runs.touch(self.shape, *point));
        for (point, side) in moved.into_iter().flat_map(|point| [(point, 0), (point, 1)]) {
            let Some(parent) = self.runs.ends(point).map(|ends| ends[side]) else { continue };
            let rider = runs
                .beyond(self.shape, point, side == 0)
                .find(|next| self.level(*next) == self.level(parent));
            if let Some(child) = rider {
                option.push(Hint::Shift { parent, child });
                runs.touch(self.shape, child);
            }
        }
        runs
    }
}

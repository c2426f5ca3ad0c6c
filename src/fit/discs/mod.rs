//! Adds discs at the terminals, junctions and runs that interpolation would distort.
//!
//! Interpolation stretches each side of a stroke by itself. A disc moves the points on both sides
//! together, so the stroke keeps its weight wherever the fit takes it.

mod feature_sum;
mod floats;
mod strain;

use std::cell::OnceCell;
use std::collections::BTreeSet;

use smallvec::{SmallVec, smallvec};

use super::FontRules;
use super::simulation::Simulation;
use super::tally::float;
use crate::analysis::graph::{Feature, Graph, Joints};
use crate::analysis::letter::Letter;
use crate::font::Shape;
use crate::plan::rules::Rendering;
use crate::plan::{Hint, Runs, SHORTEST_COMPOSITE_FRAME, part_level_ends};
use crate::units::{Axis, Ems, PointId};
use feature_sum::FeatureSum;
use floats::{Floats, LANES};
use strain::{Contact, Strain};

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
/// Trials may move this many points, and so many more for each that the glyph has. A letter needs far
/// fewer, but each trial on a picture's very long run moves all of it.
const EFFORT: [usize; 2] = [20_000, 8];
/// Of two options whose gains differ by less, the first is taken.
const EQUAL_GAINS: f32 = 1e-3;

/// One way to move a feature's two ends together.
type Disc = SmallVec<[Contact; 4]>;

/// A glyph with its features measured.
struct Measured<'a> {
    shape: &'a Shape,
    /// The points before and after each.
    neighbours: &'a [[PointId; 2]],
    /// Pixels for each font unit. Zero for a size that is not hinted.
    scales: Floats,
    /// One for each feature of the graph.
    feature_sums: Vec<FeatureSum>,
}

/// How far the hints move each touched point.
fn moves(rules: FontRules, shape: &Shape, hints: &[Hint], runs: &Runs) -> Vec<Floats> {
    let touched: Vec<_> =
        (0..shape.points.len()).map(PointId::new).filter(|point| runs.is_touched(*point)).collect();
    let (mut simulation, mut moves) =
        (Simulation::new(shape, Axis::Y, hints), vec![floats::ZEROS; shape.points.len()]);
    for (lane, size) in rules.sizes(Rendering::Smooth).take(LANES).enumerate() {
        simulation.begin(size);
        touched.iter().for_each(|point| {
            *floats::lane(&mut moves[point.index()], lane) = float(simulation.moved(*point))
        });
    }
    moves
}

/// `hints` are the letter's y hints.
pub fn add(hints: &mut Vec<Hint>, rules: FontRules, letter: Letter) {
    let (shape, graph, count) = (letter.shape, &letter.structure.graph, hints.len());
    let (features, neighbours, runs) = (&graph.features, &shape.all_neighbours(), Runs::new(shape, hints));
    let mut scales = floats::ZEROS;
    rules
        .sizes(Rendering::Smooth)
        .take(LANES)
        .enumerate()
        .for_each(|(lane, size)| *floats::lane(&mut scales, lane) = size.scale);
    let feature_sums =
        features.iter().map(|feature| FeatureSum::new(feature, shape, neighbours, &scales)).collect();
    let measured = Measured { shape, neighbours, scales, feature_sums };
    let mut strain = Strain::new(&measured, moves(rules, shape, hints, &runs), &runs);
    let mut placer = Placer {
        shape,
        graph,
        shortest_frame: rules.em.units(if shape.parts.is_empty() {
            SHORTEST_FRAME
        } else {
            SHORTEST_COMPOSITE_FRAME
        }),
        joints: OnceCell::new(),
        tried_runs: runs.clone(),
        runs,
        changed: Vec::with_capacity(shape.points.len()),
        effort: EFFORT[0] + EFFORT[1] * shape.points.len(),
    };
    // Each feature's strain when it was last tried.
    let (mut known, mut options) = (vec![0.0; features.len()], Vec::new());
    for _ in 0..ROUNDS {
        let mut strained: Vec<_> = strain.strains.iter().copied().zip(0..).collect();
        strained.retain(|(strain, _)| *strain > LEAST_STRAIN);
        let (before, mut tried) = (hints.len(), BTreeSet::new());
        strained.sort_by(|a, b| b.0.total_cmp(&a.0));
        for (_, index) in strained {
            let own = strain.strains[index];
            if placer.effort > 0 && own > LEAST_STRAIN && std::mem::replace(&mut known[index], own) != own {
                placer.add_options(&features[index], &mut options);
                options.retain(|option| tried.insert(Disc::from_slice(option)));
                hints.extend(placer.take_best(&mut options, &mut strain).into_iter().map(Contact::hint));
            }
        }
        if hints.len() == before {
            break;
        }
    }
    if hints.len() > count {
        part_level_ends(hints, Axis::Y, shape, &placer.runs, rules.em);
    }
}

struct Placer<'a> {
    shape: &'a Shape,
    graph: &'a Graph,
    shortest_frame: f64,
    joints: OnceCell<Joints<'a>>,
    runs: Runs,
    /// The runs with the option under trial, and the points for which they differ.
    tried_runs: Runs,
    changed: Vec<PointId>,
    /// How many more points the trials may move.
    effort: usize,
}

impl Placer<'_> {
    /// Uses up the options.
    fn take_best(&mut self, options: &mut Vec<Disc>, strain: &mut Strain) -> Disc {
        let (mut most, mut best, mut is_in_place) = (0.0, Disc::new(), false);
        for mut option in options.drain(..) {
            self.undo(strain);
            self.touch(&option);
            self.add_riders(&mut option);
            let price = LEAST_RELIEF * option.len() as f32;
            let gain = self.relief(&option, strain, most + price) - price;
            self.effort = self.effort.saturating_sub(strain.moved());
            is_in_place = gain > most + EQUAL_GAINS;
            if is_in_place {
                (most, best) = (gain, option);
            }
        }
        if !is_in_place {
            self.undo(strain);
        }
        if !best.is_empty() {
            if !is_in_place {
                self.touch(&best);
                self.relief(&best, strain, f32::MIN);
            }
            strain.keep();
            self.runs.copy(&self.tried_runs, &self.changed);
            self.changed.clear();
        }
        best
    }

    /// How much strain the contacts take away, or a bound on that if it is no more than `wanted`.
    fn relief(&self, contacts: &[Contact], strain: &mut Strain, wanted: f32) -> f32 {
        let at_stake = strain.reach(&self.changed);
        strain.try_disc(contacts, &self.tried_runs, at_stake, wanted)
    }

    fn touch(&mut self, contacts: &[Contact]) {
        for contact in contacts {
            contact
                .moved()
                .iter()
                .for_each(|point| self.tried_runs.touch(self.shape, *point, &mut self.changed));
        }
    }

    fn undo(&mut self, strain: &mut Strain) {
        strain.undo();
        self.tried_runs.copy(&self.runs, &self.changed);
        self.changed.clear();
    }

    fn level(&self, point: PointId) -> f64 {
        self.shape.at(point).y
    }

    /// The touched point that a point is, or lies on one edge with.
    fn leader(&self, point: PointId) -> Option<PointId> {
        self.runs.leader(self.shape, Axis::Y, point)
    }

    fn add_options(&self, feature: &Feature, options: &mut Vec<Disc>) {
        let [lows, highs] = feature.ends.map(|end| {
            end.weights(self.shape)
                .map(|(point, share)| (share >= LEAST_SHARE).then(|| (point, self.leader(point))))
        });
        let reach = OnceCell::new();
        for (&low, &high) in
            lows.iter().flatten().flat_map(|low| highs.iter().flatten().map(move |high| (low, high)))
        {
            let (sides, leader) = ([low.0, high.0], low.1.or(high.1));
            let mut free =
                [low, high].into_iter().filter(|(_, leader)| leader.is_none()).map(|(side, _)| side);
            let Some(first) = free.next().filter(|_| sides[0] != sides[1]) else { continue };
            let free = [first].into_iter().chain(free);
            let reach = reach.get_or_init(|| WIDEST_STAGGER * f64::from(feature.size(self.shape)));
            let are_facing =
                self.shape.at(sides[0]).distance_squared(self.shape.at(sides[1])) <= reach * reach;
            let frame = (leader.is_none() || !are_facing).then(|| self.frame(sides)).flatten();
            let option: Disc = match frame {
                Some(between) if are_facing => smallvec![Contact::Rib { sides, between }],
                Some(between) => free.map(|child| Contact::Interpolate { between, child }).collect(),
                None => {
                    let Some(parent) = leader.or_else(|| self.nearest_anchor(sides)) else { continue };
                    free.map(|child| Contact::Shift { parent, child }).collect()
                }
            };
            options.extend(self.with_joint(&option, first));
            options.push(option);
        }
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
        (self.level(above) - self.level(below) >= self.shortest_frame).then_some([below, above])
    }

    /// A terminal or a junction moves as one disc, with all the corners that it touches.
    fn with_joint(&self, option: &Disc, parent: PointId) -> Option<Disc> {
        let joints = self.joints.get_or_init(|| Joints::new(self.graph, self.shape));
        let is_moved = |link: &PointId| option.iter().any(|contact| contact.moved().contains(link));
        let mut carried = None;
        for &child in &joints.corners(joints.at(parent)?) {
            if !is_moved(&child) && self.leader(child).is_none() {
                carried
                    .get_or_insert_with(|| Disc::from_slice(option))
                    .push(Contact::Shift { parent, child });
            }
        }
        carried
    }

    /// A point that rode along with a level neighbour would be cut off from it by the new discs, so it
    /// is tied to it.
    fn add_riders(&mut self, option: &mut Disc) {
        for place in 0..option.len() {
            let contact = option[place];
            for (point, side) in contact.moved().iter().flat_map(|point| [(*point, 0), (*point, 1)]) {
                let Some(parent) = self.runs.ends(point).map(|ends| ends[side]) else { continue };
                let is_level = |next: &PointId| self.level(*next) == self.level(parent);
                let rider = self.tried_runs.beyond(self.shape, point, side == 0).find(is_level);
                if let Some(child) = rider {
                    option.push(Contact::Shift { parent, child });
                    self.tried_runs.touch(self.shape, child, &mut self.changed);
                }
            }
        }
    }
}

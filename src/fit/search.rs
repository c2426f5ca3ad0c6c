//! Finds the cheapest moves for a glyph's steps at one size.
//!
//! The search starts from the rules' answer and takes its faults one by one, the worst first. For each it tries
//! the moves of the steps behind it, and lets whatever such a move runs into move in turn. Where harm or a
//! missed tie is left, it searches again from the other end: from the glyph as it was drawn. Most sizes need no move at all.

use smallvec::SmallVec;

use super::corrections::Corrections;
use super::kinds::{Hold, Kind};
use super::needs::Needs;
use super::simulation::{self, Simulation, Size};
use super::steps::{Ease, Move, Steps};
use super::tally::{GaugeId, Outcome, Tally};
use crate::analysis::graph::ramp;
use crate::plan::rules::Rendering;
use crate::plan::{Hint, Place, Rest, SizeSet};
use crate::units::{Pixels, PointId, Ppem};

/// The prices of bytes: of a nudge, of a size's bit in a loosening, of a delta, and of taking a component apart.
const NUDGE: f32 = 0.08;
const LOOSENING: f32 = 0.15;
const DELTA: f32 = 0.25;
const IN_COMPONENT: f32 = 1.2;
/// A cheaper fault is not worth the bytes and the straying of any move. That grows between these sizes, as a pixel
/// becomes a smaller share of the letter.
const LEAST_FAULT: [f32; 2] = [0.25, 2.0];
const GROWING_SIZES: [f32; 2] = [16.0, 30.0];
/// For leaving a row that the neighbouring letters share, beyond the blur.
const OFF_SHARED: f32 = 0.8;
/// A move makes at most this many others follow: in black and white, and in smooth text, which has other ways.
const LONGEST_CHAIN: [usize; 2] = [5, 3];
/// A move may mend other faults on its way, but hardly more than this many times the one that it is for.
const WINDFALL: f32 = 2.0;
/// A point with less influence in a need is not worth moving for it.
const LEAST_INFLUENCE: f32 = 0.12;
/// No step goes further from its rule than this many nudges.
const MOST_ROWS: i8 = 3;
/// With more harms than this for each step, a dense character has too few rows for moves to mend it.
const TANGLE: f32 = 0.3;
/// Up to this size nobody reads a dense character stroke by stroke, so only its dear faults count.
const LARGEST_TANGLED: Ppem = Ppem(10);
/// Bounds the work on a picture: the hints that the trials of one size may run.
const EFFORT: usize = 40_000;
/// Of two moves whose gains differ by less, the first is kept.
const TIE: f32 = 1e-4;

/// What the moves are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reach {
    Glyph,
    /// Its components are fitted already, and it leaves the grid by deltas.
    Composite,
}

type Options = SmallVec<[(usize, Move); 12]>;

struct Search<'a> {
    steps: &'a Steps,
    simulation: Simulation<'a>,
    tally: Tally<'a>,
    is_smooth: bool,
    reach: Reach,
    is_dense: bool,
    /// Whether an ease takes deltas at this size.
    by_deltas: bool,
    moves: Vec<Move>,
    /// In a composite, the steps that the rules leave off the grid at this size.
    off_grid: Vec<usize>,
    /// For each step, the need that its move answers.
    reasons: Vec<Kind>,
    /// The most that a trial may spend on bytes and on straying.
    budget: f32,
    /// The steps that the trial has changed, with the moves that were kept for them.
    changed: Vec<(usize, Move)>,
    /// The best remedy for the fault in hand, and its gain.
    best: (f32, Vec<(usize, Move)>),
    effort: usize,
    /// At this size, no cheaper need of the letter's own asks for a move.
    least_fault: f32,
}

/// Adds the corrections for those of the sizes that are open. They are all in one mode, or have black and white first.
pub fn solve(
    hints: &[Hint],
    steps: &Steps,
    needs: &Needs,
    sizes: &[Size],
    reach: Reach,
    corrections: &mut Corrections,
) {
    let sizes = Vec::from_iter(sizes.iter().copied().filter(|size| corrections.is_open(size)));
    corrections.take_steps(steps);
    for sizes in sizes.chunk_by(|a, b| a.grid.rendering == b.grid.rendering) {
        let mut search = Search::new(hints, steps, needs, sizes[0].grid.rendering, reach);
        sizes.iter().for_each(|size| search.solve(*size, corrections));
    }
}

impl<'a> Search<'a> {
    fn new(
        hints: &'a [Hint],
        steps: &'a Steps,
        needs: &'a Needs<'a>,
        rendering: Rendering,
        reach: Reach,
    ) -> Self {
        let is_leader = |point: PointId| steps.leaders[point.index()] == point;
        Self {
            steps,
            simulation: Simulation::with_steps(needs.shape, needs.axis, hints, &steps.list, is_leader),
            tally: Tally::new(needs, steps, rendering, None),
            is_smooth: rendering == Rendering::Smooth,
            reach,
            is_dense: needs.is_dense,
            by_deltas: false,
            moves: vec![Move::NONE; steps.list.len()],
            off_grid: Vec::new(),
            reasons: vec![Kind::Reach; steps.list.len()],
            budget: 0.0,
            changed: Vec::new(),
            best: (0.0, Vec::new()),
            effort: 0,
            least_fault: 0.0,
        }
    }

    /// Adds the moves for this size to the corrections.
    fn solve(&mut self, size: Size<'a>, corrections: &mut Corrections) {
        let ppem = size.grid.ppem;
        self.least_fault = match self.is_dense && ppem <= LARGEST_TANGLED {
            true => LEAST_FAULT[1],
            false => LEAST_FAULT[0] + (LEAST_FAULT[1] - LEAST_FAULT[0]) * ramp(ppem.0.into(), GROWING_SIZES),
        };
        self.simulation.begin(size);
        self.tally.begin(&size, &self.simulation);
        let mut faults = self.faults();
        let Some(worst) = faults.first().map(|(fault, _)| self.tally.kind(*fault)) else { return };
        self.reasons.fill(worst);
        // While components only move as wholes, it does not matter how their points are interpolated.
        let is_rigid = !self.is_smooth && self.steps.list.last().is_some_and(|step| step.is_in_component);
        if !is_rigid && self.tally.follow_components(&size) {
            self.tally.begin(&size, &self.simulation);
            faults = self.faults();
        }
        self.tally.add_limits_and_wishes(&size, &mut self.simulation);
        self.moves.fill(Move::NONE);
        let is_off_grid = |step: &usize| !self.simulation.is_on_grid(self.steps.list[*step].points[0]);
        self.off_grid =
            (0..self.moves.len()).filter(|_| self.reach == Reach::Composite).filter(is_off_grid).collect();
        self.by_deltas = self.reach == Reach::Composite || !SizeSet::RANGE.contains(&size.grid.ppem.0);
        self.effort = EFFORT;
        let is_tangle = self.is_dense
            && self.reach == Reach::Glyph
            && self.tally.harms() as f32 >= TANGLE * self.moves.len() as f32 + 2.0;
        if !is_tangle && self.mend_all(&faults) {
            // A move can make a fault, or open the way for one that it has changed.
            let mut changed = self.faults();
            changed.retain(|fault| !faults.contains(fault));
            self.mend_all(&changed);
        }
        // Such a glyph is gray whatever is put back.
        self.effort = if is_tangle && ppem <= LARGEST_TANGLED { 0 } else { EFFORT };
        for spares_shared in [true, false].into_iter().take(if self.is_smooth { 2 } else { 0 }) {
            if self.tally.harms() > 0 {
                self.start_from_drawing(spares_shared);
            } else if self.tally.misses_tie() {
                self.try_from_drawing(spares_shared);
            }
        }
        if self.is_smooth && self.tally.harms() > 0 {
            return corrections.add_unsolved(size.grid.ppem, worst);
        }
        let (moves, reasons, by_deltas) = (&self.moves, &self.reasons, self.by_deltas);
        self.simulation.run(moves, |step, before, after| {
            corrections.add(
                step,
                &size,
                (moves[step], reasons[step]),
                by_deltas.then(|| [0, 1].map(|side| after[side] - before[side])),
            );
        });
    }

    /// The needs that are worth a move with their prices, the dearest first.
    fn faults(&self) -> Vec<(GaugeId, f32)> {
        let asking = self
            .tally
            .dearer(LEAST_FAULT[0])
            .filter(|gauge| self.tally.asks(*gauge) && self.is_fault(*gauge));
        let mut faults = Vec::from_iter(asking.map(|gauge| (gauge, self.tally.price(gauge))));
        faults.sort_by(|a, b| b.1.total_cmp(&a.1));
        faults
    }

    fn is_fault(&self, gauge: GaugeId) -> bool {
        self.tally.price(gauge)
            > if self.tally.kind(gauge).is_of_setting() { LEAST_FAULT[0] } else { self.least_fault }
    }

    /// Returns whether anything has moved.
    fn mend_all(&mut self, faults: &[(GaugeId, f32)]) -> bool {
        let (mut failed, mut has_moved) = (Options::new(), false);
        for &(fault, _) in faults {
            if !self.is_fault(fault) {
                continue;
            }
            // The many ribs of a gap ask for the same moves, and the dearest fault has had the most to spend.
            let mut options = self.options(fault);
            options.retain(|option| !failed.contains(option));
            (self.best.0, self.budget) = (0.0, WINDFALL * self.tally.price(fault));
            self.best.1.clear();
            self.explore(fault, &options);
            if self.tally.kind(fault).moves_whole_glyph() {
                [-1, 1].into_iter().for_each(|way| self.try_whole_glyph(way));
            }
            if self.best.1.is_empty() {
                self.tally.discard();
                failed.extend(options);
            } else {
                for (step, own) in std::mem::take(&mut self.best.1) {
                    self.change(step, own);
                    self.reasons[step] = self.tally.kind(fault);
                }
                self.budget = f32::INFINITY;
                self.try_out();
                self.keep();
                has_moved = true;
            }
        }
        has_moved
    }

    /// Engines interpolate a composite differently, which inside a component would show in black and white.
    fn may_move(&self, number: usize) -> bool {
        let step = &self.steps.list[number];
        step.hold != Hold::Standing
            && (self.is_smooth || !step.is_in_component)
            && self.changed.iter().all(|(changed, _)| *changed != number)
    }

    /// The moves that would help a need: whole strokes first, then single sides, then ways off the grid.
    fn options(&self, fault: GaugeId) -> Options {
        let (mut rows, mut sides, mut eases) = (Options::new(), Options::new(), Options::new());
        let kind = self.tally.kind(fault);
        let is_met_either_way = matches!(kind, Kind::Blot { .. } | Kind::Ladder | Kind::EqualGaps { .. });
        let ways: &[f32] = if is_met_either_way { &[1.0, -1.0] } else { &[1.0] };
        for (point, influence) in
            self.tally.influences(fault).filter(|(_, influence)| influence.abs() >= LEAST_INFLUENCE)
        {
            let behind = self.steps.behind(point);
            let lineage = behind
                .flat_map(|step| std::iter::successors(Some(step), |step| self.steps.parents[*step]).take(3));
            for number in lineage.filter(|step| self.may_move(*step)) {
                let (step, now) = (&self.steps.list[number], self.moves[number]);
                for way in ways.iter().filter(|_| now.ease.is_none()) {
                    let is_up = influence * way > 0.0;
                    let moved = Move { rows: now.rows + if is_up { 1 } else { -1 }, ..now };
                    let is_whole = self.steps.parents[number].is_none() && step.hold != Hold::Shared;
                    if moved.rows.abs() <= MOST_ROWS && (kind.is_vital() || !step.is_link) {
                        if is_whole { &mut rows } else { &mut sides }.push((number, moved));
                    }
                    // A component that is off the grid spends its first nudge on getting there.
                    if is_whole && now.rows == 0 && self.off_grid.contains(&number) {
                        sides.push((number, Move { rows: 2 * moved.rows, ..now }));
                    }
                    let side = usize::from(!is_up);
                    if !step.is_point()
                        && step.points[side] == point
                        && !now.thinned[side]
                        && kind.is_vital()
                        && self.simulation.width(step.points) > Pixels::ONE
                    {
                        let mut thinned = now;
                        thinned.thinned[side] = true;
                        sides.push((number, thinned));
                    }
                }
                if self.is_smooth && now.ease != Some(Ease::Loosen) && kind.is_vital() {
                    let is_soft = !step.is_point() && now.ease.is_none();
                    eases.push((number, Move::eased(if is_soft { Ease::Soften } else { Ease::Loosen })));
                }
            }
        }
        let mut options = Options::new();
        for option in rows.into_iter().chain(sides).chain(eases) {
            if !options.contains(&option) {
                options.push(option);
            }
        }
        options
    }

    /// Tries each of these moves, and after it what the need that it leaves dearest asks for.
    fn explore(&mut self, fault: GaugeId, options: &[(usize, Move)]) {
        for &(step, own) in options {
            if self.effort == 0 {
                return;
            }
            self.change(step, own);
            let Outcome { gain, relief, fault: made, added } = self.try_out();
            if gain == Outcome::HOPELESS.gain {
                self.take_back(1);
                continue;
            }
            self.note(gain);
            // A cheaper move may bring the same relief, however many faults that has turned out to mend.
            self.budget = self.budget.max(relief);
            let left = self.tally.tried_price(fault);
            let next = made.filter(|_| added > left).or((left > NUDGE).then_some(fault));
            let is_promising = gain + added + left - NUDGE > self.best.0
                && self.changed.len() <= LONGEST_CHAIN[usize::from(self.is_smooth)];
            if let Some(next) =
                next.filter(|next| is_promising && !matches!(self.tally.kind(*next), Kind::Reach))
            {
                let mut options = self.options(next);
                // What follows moves as its leader did. Only a mirror image is worth looking for.
                options.retain(|(_, other)| other.ease.is_some() == own.ease.is_some());
                if !matches!(self.tally.kind(next), Kind::Mirror) || self.changed.len() > 1 {
                    options.truncate(1);
                }
                self.explore(next, &options);
            }
            self.take_back(1);
        }
    }

    fn try_whole_glyph(&mut self, way: i8) {
        for (number, step) in self.steps.list.iter().enumerate() {
            let is_root =
                self.steps.parents[number].is_none() && !matches!(step.rest, Rest::At(Place::Between(..)));
            let is_ink = step.points[0].index() + simulation::PHANTOMS < self.steps.leaders.len();
            if is_root && is_ink && self.reach == Reach::Glyph && self.moves[number].ease.is_none() {
                self.change(number, Move { rows: self.moves[number].rows + way, ..self.moves[number] });
            }
        }
        let gain = self.try_out().gain;
        self.note(gain);
        self.take_back(self.changed.len());
    }

    /// Keeps the moves that it has, unless starting from the drawing does better.
    fn try_from_drawing(&mut self, spares_shared: bool) {
        let before = self.moves.clone();
        if self.start_from_drawing(spares_shared) <= 0.0 || self.tally.harms() > 0 {
            before.into_iter().enumerate().for_each(|(step, own)| self.change(step, own));
            self.try_out();
            self.keep();
        }
    }

    /// Takes every step off the grid, or all but the shared ones, and then puts back each that can go. Returns the gain.
    fn start_from_drawing(&mut self, spares_shared: bool) -> f32 {
        self.budget = f32::INFINITY;
        let steps = &self.steps.list;
        for (number, step) in steps.iter().enumerate() {
            let is_spared = spares_shared && step.hold >= Hold::Shared && matches!(step.rest, Rest::At(_));
            self.change(number, if is_spared { Move::NONE } else { Move::eased(Ease::Loosen) });
        }
        let mut gain = self.try_out().gain;
        self.keep();
        if spares_shared && self.tally.harms() > 0 {
            return gain;
        }
        for (number, step) in steps.iter().enumerate() {
            for own in [Some(Move::NONE), (!step.is_point()).then_some(Move::eased(Ease::Soften))]
                .into_iter()
                .flatten()
            {
                if self.moves[number].ease.is_some() && self.effort > 0 {
                    self.change(number, own);
                    match self.try_out().gain {
                        own if own > 0.0 && !self.tally.adds_harm() => {
                            gain += own;
                            self.keep();
                        }
                        _ => self.take_back(1),
                    }
                }
            }
        }
        self.tally.discard();
        gain
    }

    fn change(&mut self, step: usize, own: Move) {
        self.changed.push((step, std::mem::replace(&mut self.moves[step], own)));
    }

    fn take_back(&mut self, changes: usize) {
        for (step, kept) in self.changed.drain(self.changed.len() - changes..).rev() {
            self.moves[step] = kept;
        }
    }

    fn keep(&mut self) {
        self.tally.keep();
        self.changed.clear();
    }

    fn note(&mut self, gain: f32) {
        if gain > self.best.0 + TIE {
            self.best.0 = gain;
            self.best.1.clear();
            self.best.1.extend(self.changed.iter().map(|(step, _)| (*step, self.moves[*step])));
        }
    }

    fn try_out(&mut self) -> Outcome {
        let bytes = self
            .changed
            .iter()
            .map(|&(step, kept)| self.price(step, self.moves[step]) - self.price(step, kept))
            .sum::<f32>();
        if bytes >= self.budget - self.best.0 {
            return Outcome::HOPELESS;
        }
        self.effort = self.effort.saturating_sub(self.simulation.len());
        self.simulation.run(&self.moves, |_, _, _| {});
        let outcome = self.tally.try_out(&self.simulation, self.budget - self.best.0 - bytes);
        Outcome { gain: outcome.gain - bytes, ..outcome }
    }

    /// What a move costs by itself.
    fn price(&self, step: usize, own: Move) -> f32 {
        let step = &self.steps.list[step];
        let bytes = match own.ease {
            None => NUDGE * own.actions(step.is_point()).count() as f32,
            Some(_) if self.by_deltas => DELTA * if step.is_point() { 1.0 } else { 2.0 },
            Some(_) => LOOSENING,
        };
        let leaves_row = own.ease.is_some() && step.hold == Hold::Shared;
        bytes
            + f32::from(leaves_row) * OFF_SHARED
            + f32::from(step.is_in_component && own != Move::NONE) * IN_COMPONENT
    }
}

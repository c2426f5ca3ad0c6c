//! Finds the best placement of a glyph's edges at one size.
//!
//! The search starts from the rules' answer and takes its faults one by one, the worst first. For
//! each it tries moving the strokes concerned by a pixel, pushing along those in the way, or
//! thinning one. Most glyphs at most sizes need no move at all.

use super::costs::Judge;
use super::edges::Edges;
use super::fit::Fit;
use super::layout::{Layout, Step};
use super::terms::Term;
use crate::analysis::discs::EdgeId;
use crate::order::Order;
use crate::plan::Action;
use crate::plan::rules::nudged;
use crate::units::{Axis, Pixels};

/// Each stroke that a move displaces must earn this much, since it costs a byte.
const LEAST_GAIN: f32 = 0.08;
/// A move pushes along at most this many strokes.
const LONGEST_CHAIN: usize = 6;
/// A move may mend other faults on its way, but hardly more than this many times the one it is for.
const WINDFALL: f32 = 2.0;
/// A move can open the way for an earlier fault, so faults are taken up to this many times.
const PASSES: usize = 3;

/// What stays the same from size to size.
pub struct Problem {
    terms: Vec<Term>,
    terms_of_edge: Vec<Vec<usize>>,
    /// For each edge, the spurs that hang on it.
    spurs: Vec<Vec<EdgeId>>,
    /// For each edge, all that move with it as one stroke. Empty for the phantoms.
    strokes: Vec<Vec<EdgeId>>,
    /// Whether an edge is a side of a stroke, and not of a dot or a spur.
    is_side: Vec<bool>,
    mirror_of: Vec<Option<EdgeId>>,
    placed: Vec<EdgeId>,
}

/// The search's memory, which is used again for each size.
#[derive(Default)]
pub struct State {
    pub fit: Fit,
    costs: Vec<f32>,
    /// What each edge pays for lying where it does.
    strays: Vec<f32>,
    /// The edges that the move under trial has displaced, and where they were.
    moved: Vec<(EdgeId, Pixels)>,
    /// The best move so far for the fault in hand: its gain, and where it puts the edges.
    best: (f32, Vec<(EdgeId, Pixels)>),
    /// The trial in which each term was last priced.
    priced: Vec<u32>,
    trial: u32,
    faults: Vec<usize>,
}

impl Problem {
    pub fn new(edges: &Edges, layout: &Layout, terms: Vec<Term>) -> Self {
        let count = edges.list.len();
        let mut terms_of_edge = vec![Vec::new(); count];
        for (index, term) in terms.iter().enumerate() {
            term.edges().iter().for_each(|edge| terms_of_edge[edge.index()].push(index));
        }
        let is_phantom = |edge: EdgeId| edges.phantoms.is_some_and(|phantoms| phantoms.contains(&edge));
        let (mut root, mut spurs): (Vec<_>, Vec<Vec<_>>) = ((0..count).collect(), vec![Vec::new(); count]);
        for step in &layout.steps {
            match *step {
                Step::Disc { low: parent, high: child, .. } | Step::Link { parent, child, .. } => {
                    root[child.index()] = root[parent.index()];
                    // A stroke that hangs on a measured edge, as a tilde's trough does, goes where that goes.
                    if spurs.iter().flatten().any(|tip| *tip == parent) {
                        spurs[parent.index()].push(child);
                    }
                }
                Step::Distance { parent, child, .. } if !is_phantom(parent) => {
                    root[child.index()] = root[parent.index()];
                    spurs[parent.index()].push(child);
                }
                _ => {}
            }
        }
        let stroke = |of: usize| edges.ids().filter(|edge| root[edge.index()] == root[of]).collect();
        let (mut is_side, mut mirror_of) = (vec![false; count], vec![None; count]);
        let sides = edges.strokes.iter().filter(|stroke| !stroke.is_dot).flat_map(|stroke| stroke.sides());
        sides.for_each(|edge| is_side[edge.index()] = true);
        for [a, b] in edges.mirrors.iter().filter(|_| edges.axis == Axis::X) {
            (mirror_of[a.index()], mirror_of[b.index()]) = (Some(*b), Some(*a));
        }
        let placed = edges.ids().filter(|edge| layout.is_placed(*edge)).collect();
        Self {
            terms,
            terms_of_edge,
            spurs,
            strokes: (0..count).map(stroke).collect(),
            is_side,
            mirror_of,
            placed,
        }
    }

    /// Whether the rules' answer leaves anything to mend.
    pub fn finds_fault(&self, judge: &Judge, state: &mut State) -> bool {
        state.costs.clear();
        state.costs.extend(self.terms.iter().map(|term| judge.cost(term, judge.by_rule)));
        state.faults.clear();
        state.faults.extend((0..self.terms.len()).filter(|index| state.costs[*index] > LEAST_GAIN));
        !state.faults.is_empty()
    }

    /// Mends the faults just found. Leaves the best fit in `state`, and says whether it differs
    /// from the rules'.
    pub fn solve(&self, judge: &Judge, state: &mut State) -> bool {
        state.fit.0.clone_from(&judge.by_rule.0);
        state.strays.clear();
        state.strays.extend((0..).map(EdgeId).zip(&state.fit.0).map(|(edge, at)| judge.stray(edge, *at)));
        state.priced.resize(self.terms.len(), 0);
        let mut faults = std::mem::take(&mut state.faults);
        let mut has_moved = false;
        for _ in 0..PASSES {
            faults.order_by(|a, b| state.costs[*b].total_cmp(&state.costs[*a]).then(a.cmp(b)));
            faults.dedup();
            let pending = faults.len();
            for next in 0..pending {
                if state.costs[faults[next]] > LEAST_GAIN {
                    self.try_moves(faults[next], judge, state);
                    has_moved |= self.make_best(judge, state, &mut faults);
                }
            }
            faults.drain(..pending);
        }
        state.faults = faults;
        has_moved
    }

    /// Adds to `faults` those that the move has changed or made.
    fn make_best(&self, judge: &Judge, state: &mut State, faults: &mut Vec<usize>) -> bool {
        let moves = &state.best.1;
        for &(edge, at) in moves {
            (state.fit[edge], state.strays[edge.index()]) = (at, judge.stray(edge, at));
        }
        for &index in moves.iter().flat_map(|(edge, _)| &self.terms_of_edge[edge.index()]) {
            state.costs[index] = judge.cost(&self.terms[index], &state.fit);
            faults.extend((state.costs[index] > LEAST_GAIN).then_some(index));
        }
        !moves.is_empty()
    }

    fn try_moves(&self, fault: usize, judge: &Judge, state: &mut State) {
        state.best.0 = 0.0;
        state.best.1.clear();
        let mut trial = Trial { problem: self, judge, budget: WINDFALL * state.costs[fault], state };
        match self.terms[fault] {
            Term::Gap([low, high], ..)
            | Term::Rise([low, high])
            | Term::Opening([low, high])
            | Term::Stroke([low, high])
            | Term::Accent([low, high]) => {
                [(low, -1), (high, 1)].into_iter().for_each(|(edge, way)| trial.move_edge(edge, way, true));
                // Two serifs that meet go together.
                if !self.is_side[low.index()] && !self.is_side[high.index()] {
                    trial.go_alone(low, -1);
                    trial.go_alone(high, 1);
                    trial.weigh(2, 1);
                    trial.state.undo();
                }
            }
            // No stroke is thinned for the sake of mere evenness.
            ref term => {
                for (edge, way) in term.edges().iter().flat_map(|edge| [(*edge, -1), (*edge, 1)]) {
                    trial.move_edge(edge, way, !self.is_side[edge.index()]);
                }
                if let Term::EqualGaps([_, first, _, second]) = *term {
                    [first, second].into_iter().for_each(|above| trial.move_all_from(above));
                }
                for way in [-1, 1].into_iter().filter(|_| {
                    matches!(term, Term::Spacing(_) | Term::Margin(..) | Term::Arm(_) | Term::Clear(..))
                }) {
                    trial.state.shift(&self.placed, Pixels::ONE * way);
                    trial.weigh(2, way);
                    trial.state.undo();
                }
            }
        }
    }
}

/// The moves for one fault.
struct Trial<'a> {
    problem: &'a Problem,
    judge: &'a Judge<'a>,
    state: &'a mut State,
    /// The most that a move can hope to win.
    budget: f32,
}

impl Trial<'_> {
    /// Tries each move that takes an edge one way: alone, with its stroke, and with its mirror image.
    fn move_edge(&mut self, edge: EdgeId, way: i32, may_go_alone: bool) {
        let problem = self.problem;
        let (stroke, step) = (|edge: EdgeId| &problem.strokes[edge.index()][..], Pixels::ONE * way);
        let mirror = problem.mirror_of[edge.index()];
        if may_go_alone && stroke(edge).len() > 1 {
            self.go_alone(edge, way);
            self.weigh(1, way);
            if let Some(mirror) = mirror.filter(|mirror| problem.placed.contains(mirror)) {
                self.go_alone(mirror, -way);
                self.weigh(2, way);
            }
            self.state.undo();
        }
        let mut next = Some(edge).filter(|edge| !stroke(*edge).is_empty());
        for strokes in 1..=LONGEST_CHAIN {
            let Some(pushed) = next else { break };
            self.state.shift(stroke(pushed), step);
            next = self.weigh(strokes, way);
        }
        self.state.undo();
        if let Some(mirror) = mirror.filter(|mirror| !stroke(edge).contains(mirror)) {
            self.state.shift(stroke(edge), step);
            self.state.shift(stroke(mirror), -step);
            self.weigh(2, way);
            self.state.undo();
        }
    }

    /// Tries widening and narrowing a gap alone, by moving all that lies over it.
    fn move_all_from(&mut self, lowest: EdgeId) {
        let edges = self.judge.edges;
        let over: Vec<_> =
            self.problem.placed.iter().copied().filter(|edge| edges.distance(lowest, *edge) >= 0).collect();
        for way in [-1, 1] {
            self.state.shift(&over, Pixels::ONE * way);
            self.weigh(over.len().div_ceil(2), way);
            self.state.undo();
        }
    }

    /// Takes an edge to the next grid line, and its spurs with it.
    fn go_alone(&mut self, edge: EdgeId, way: i32) {
        let (from, side) = (self.state.fit[edge], usize::from(way < 0));
        let to = nudged([from; 2], [Action::RaiseLow, Action::LowerHigh][side])[side];
        self.state.shift(&[edge], to - from);
        self.state.shift(&self.problem.spurs[edge.index()], to - from.round());
    }

    /// Keeps the move so far if it is the best. Returns an edge that it runs into, if pushing that
    /// one along could still pay.
    fn weigh(&mut self, strokes: usize, way: i32) -> Option<EdgeId> {
        let (problem, judge, state) = (self.problem, self.judge, &mut *self.state);
        let strayed = state
            .moved
            .iter()
            .map(|(edge, _)| judge.stray(*edge, state.fit[*edge]) - state.strays[edge.index()]);
        let mut gain = -strayed.sum::<f32>() - LEAST_GAIN * strokes as f32;
        if gain + self.budget <= state.best.0 {
            return None;
        }
        state.trial += 1;
        let mut in_the_way = None;
        for &index in state.moved.iter().flat_map(|(edge, _)| &problem.terms_of_edge[edge.index()]) {
            if std::mem::replace(&mut state.priced[index], state.trial) == state.trial {
                continue;
            }
            let (term, before) = (&problem.terms[index], state.costs[index]);
            let saved = before - judge.cost(term, &state.fit);
            gain += saved;
            if saved < -LEAST_GAIN
                && let Term::Gap(edges, ..) | Term::Rise(edges) = term
            {
                let ahead = edges[usize::from(way > 0)];
                in_the_way =
                    in_the_way.or(state.moved.iter().all(|(edge, _)| *edge != ahead).then_some(ahead));
            }
        }
        if gain > state.best.0 + 1e-4 {
            state.best.0 = gain;
            state.best.1.clear();
            state.best.1.extend(state.moved.iter().map(|(edge, _)| (*edge, state.fit[*edge])));
        }
        in_the_way
    }
}

impl State {
    fn shift(&mut self, edges: &[EdgeId], by: Pixels) {
        for &edge in edges {
            self.moved.push((edge, self.fit[edge]));
            self.fit[edge] += by;
        }
    }

    fn undo(&mut self) {
        while let Some((edge, before)) = self.moved.pop() {
            self.fit[edge] = before;
        }
    }
}

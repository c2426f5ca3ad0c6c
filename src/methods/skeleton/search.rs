//! Finds the best placement of a glyph's edges at each size.
//!
//! The search starts from the rules' answer and takes its faults one by one, the worst first. For
//! each it tries moving the strokes concerned by a pixel, pushing along those in the way, or
//! thinning one. Most glyphs at most sizes need no move at all.

use super::costs::Judge;
use super::fit::Fit;
use super::problem::{Problem, Role, TermId};
use super::terms::Term;
use crate::analysis::discs::EdgeId;
use crate::lists::Lists;
use crate::plan::SizeSet;
use crate::plan::lanes::LANES;
use crate::units::Pixels;

/// Each stroke that a move displaces must earn this much, since it costs a byte.
const LEAST_GAIN: f32 = 0.08;
/// A move pushes along at most this many strokes.
const LONGEST_CHAIN: usize = 6;
/// A move may mend other faults on its way, but hardly more than this many times the one it is for.
const WINDFALL: f32 = 2.0;
/// A move can open the way for an earlier fault, so faults are taken up to this many times.
const PASSES: usize = 3;
/// Of two moves whose gains differ by less, the first is kept.
const TIE: f32 = 1e-4;

/// The best fit at each of these sizes, and the sizes at which it differs from the rules'.
pub fn solve(problem: &Problem, mut judge: Judge, sizes: SizeSet) -> (Fit, SizeSet) {
    let (mut costs, mut faults) =
        (vec![[0.0; LANES]; problem.terms.len()], Vec::with_capacity(problem.terms.len()));
    for ((id, term), costs) in (0..).zip(&problem.terms).zip(&mut costs) {
        for lane in (judge.doubts(term, judge.by_rule, 0..LANES) & sizes).lanes() {
            judge.lane = lane;
            costs[lane] = judge.price(term, judge.by_rule);
            if costs[lane] > LEAST_GAIN {
                faults.push((lane as u32, id));
            }
        }
    }
    if faults.is_empty() {
        return (Fit(Vec::new()), SizeSet::default());
    }
    let mut search = Search::new(problem, judge, costs);
    let (faults, mut moved, mut pending) = (Lists::new(LANES, &faults), [false; LANES], Vec::new());
    for lane in sizes.lanes().filter(|lane| !faults.of(*lane).is_empty()) {
        pending.clear();
        pending.extend_from_slice(faults.of(lane));
        moved[lane] = search.mend(lane, &mut pending);
    }
    (search.fit, SizeSet::of_lanes(0..LANES, |lane| moved[lane]))
}

struct Search<'a> {
    problem: &'a Problem,
    judge: Judge<'a>,
    fit: Fit,
    costs: Vec<[f32; LANES]>,
    /// The move under trial: the edges that it has displaced and where they were, what they pay for
    /// that, and the terms that it may have changed.
    moved: Vec<(EdgeId, Pixels)>,
    strayed: f32,
    reached: Vec<&'a [TermId]>,
    /// The most that a move for the fault in hand can hope to win.
    budget: f32,
    /// The best move for it so far: its gain, and where it puts the edges.
    best: (f32, Vec<(EdgeId, Pixels)>),
    /// The trial in which each term was last priced.
    priced: Vec<u32>,
    trial: u32,
    /// For each root, down and up: the placement from which its stroke was last moved, and the budget then.
    tried: Vec<[(u32, f32); 2]>,
    placement: u32,
}

impl<'a> Search<'a> {
    fn new(problem: &'a Problem, judge: Judge<'a>, costs: Vec<[f32; LANES]>) -> Self {
        let edges = problem.roles.len();
        Self {
            problem,
            judge,
            fit: judge.by_rule.clone(),
            costs,
            moved: Vec::with_capacity(edges),
            strayed: 0.0,
            reached: Vec::with_capacity(edges),
            budget: 0.0,
            best: (0.0, Vec::with_capacity(edges)),
            priced: vec![0; problem.terms.len()],
            trial: 0,
            tried: vec![[(0, 0.0); 2]; edges],
            placement: 0,
        }
    }

    fn cost(&self, term: TermId) -> f32 {
        self.costs[term as usize][self.judge.lane]
    }

    /// Takes up the faults of one size, and says whether anything has moved.
    fn mend(&mut self, lane: usize, faults: &mut Vec<TermId>) -> bool {
        self.judge.lane = lane;
        self.placement += 1;
        let by_rule = self.placement;
        for _ in 0..PASSES {
            faults.sort_by(|a, b| self.cost(*b).total_cmp(&self.cost(*a)).then(a.cmp(b)));
            faults.dedup();
            let pending = faults.len();
            for next in 0..pending {
                if self.cost(faults[next]) > LEAST_GAIN {
                    self.try_moves(faults[next]);
                    self.make_best(faults);
                }
            }
            faults.drain(..pending);
        }
        self.placement != by_rule
    }

    /// Adds to `faults` those that the move has changed or made.
    fn make_best(&mut self, faults: &mut Vec<TermId>) {
        let (problem, lane, moves) = (self.problem, self.judge.lane, &self.best.1);
        self.placement += u32::from(!moves.is_empty());
        moves.iter().for_each(|&(edge, at)| self.fit[edge][lane] = at);
        for (edge, _) in moves {
            for &id in problem.terms_of_edge.of(edge.index()) {
                let cost = self.judge.cost(&problem.terms[id as usize], &self.fit);
                self.costs[id as usize][lane] = cost;
                if cost > LEAST_GAIN {
                    faults.push(id);
                }
            }
        }
    }

    fn try_moves(&mut self, fault: TermId) {
        let problem = self.problem;
        let is_side = |edge: EdgeId| problem.roles[edge.index()].is_side;
        (self.best.0, self.budget) = (0.0, WINDFALL * self.cost(fault));
        self.best.1.clear();
        match problem.terms[fault as usize] {
            Term::Gap([low, high], ..)
            | Term::Rise([low, high])
            | Term::Opening([low, high])
            | Term::Stroke([low, high])
            | Term::Accent([low, high]) => {
                self.move_edge(low, -1, true);
                self.move_edge(high, 1, true);
                // Two serifs that meet go together.
                if !is_side(low) && !is_side(high) {
                    self.go_alone(low, -1);
                    self.go_alone(high, 1);
                    self.weigh(2, 1);
                    self.undo();
                }
            }
            // No stroke is thinned for the sake of mere evenness.
            ref term => {
                for &edge in term.edges() {
                    [-1, 1].into_iter().for_each(|way| self.move_edge(edge, way, !is_side(edge)));
                }
                if let Term::EqualGaps([_, first, _, second]) = *term {
                    [first, second].into_iter().for_each(|above| self.move_all_from(above));
                }
                if matches!(term, Term::Spacing(_) | Term::Margin(..) | Term::Arm(_) | Term::Clear(..)) {
                    for way in [-1, 1] {
                        self.shift(&problem.placed, Pixels::ONE * way);
                        self.reached.push(&problem.terms_of_glyph);
                        self.weigh(2, way);
                        self.undo();
                    }
                }
            }
        }
    }

    /// Tries each move that takes an edge one way: alone, with its stroke, and with its mirror image.
    fn move_edge(&mut self, edge: EdgeId, way: i32, may_go_alone: bool) {
        let problem = self.problem;
        let (Role { root, mirror, .. }, stroke) = (problem.roles[edge.index()], problem.stroke(edge));
        if may_go_alone && stroke.len() > 1 {
            self.go_alone(edge, way);
            self.weigh(1, way);
            if let Some(mirror) = mirror.filter(|mirror| problem.placed.contains(mirror)) {
                self.go_alone(mirror, -way);
                self.weigh(2, way);
            }
            self.undo();
        }
        // Several faults often ask for the same move.
        let (placement, budget) = &mut self.tried[root.index()][usize::from(way > 0)];
        if !stroke.is_empty() && (*placement != self.placement || *budget < self.budget) {
            (*placement, *budget) = (self.placement, self.budget);
            let mut next = Some(edge);
            for strokes in 1..=LONGEST_CHAIN {
                let Some(pushed) = next else { break };
                self.shift_stroke(pushed, way);
                next = self.weigh(strokes, way);
            }
            self.undo();
        }
        if let Some(mirror) = mirror.filter(|mirror| !stroke.contains(mirror)) {
            self.shift_stroke(edge, way);
            self.shift_stroke(mirror, -way);
            self.weigh(2, way);
            self.undo();
        }
    }

    /// Tries widening and narrowing a gap alone, by moving all that lies over it.
    fn move_all_from(&mut self, lowest: EdgeId) {
        let (edges, placed) = (self.judge.edges, self.problem.placed.iter().copied());
        let over: Vec<_> = placed.filter(|edge| edges.distance(lowest, *edge) >= 0).collect();
        for way in [-1, 1] {
            self.shift_singly(&over, Pixels::ONE * way);
            self.weigh(over.len().div_ceil(2), way);
            self.undo();
        }
    }

    /// Takes an edge to the next grid line, and its spurs with it.
    fn go_alone(&mut self, edge: EdgeId, way: i32) {
        let from = self.fit[edge][self.judge.lane];
        let to = if way > 0 { from.floor() + Pixels::ONE } else { from.ceil() - Pixels::ONE };
        self.shift_singly(&[edge], to - from);
        self.shift_singly(self.problem.spurs.of(edge.index()), to - from.round());
    }

    #[inline]
    fn shift_stroke(&mut self, edge: EdgeId, way: i32) {
        let (problem, root) = (self.problem, self.problem.roles[edge.index()].root.index());
        self.shift(problem.strokes.of(root), Pixels::ONE * way);
        self.reached.push(problem.terms_of_stroke.of(root));
    }

    #[inline]
    fn shift_singly(&mut self, edges: &[EdgeId], by: Pixels) {
        self.shift(edges, by);
        edges.iter().for_each(|edge| self.reached.push(self.problem.terms_of_edge.of(edge.index())));
    }

    #[inline]
    fn shift(&mut self, edges: &[EdgeId], by: Pixels) {
        for &edge in edges {
            let at = &mut self.fit[edge][self.judge.lane];
            self.moved.push((edge, *at));
            self.strayed += self.judge.stray(edge, *at, *at + by);
            *at += by;
        }
    }

    #[inline]
    fn undo(&mut self) {
        self.moved.iter().rev().for_each(|&(edge, before)| self.fit[edge][self.judge.lane] = before);
        self.moved.clear();
        self.reached.clear();
        self.strayed = 0.0;
    }

    /// Keeps the move so far if it is the best. Returns an edge that it runs into, if pushing that
    /// one along could still pay.
    #[inline]
    fn weigh(&mut self, strokes: usize, way: i32) -> Option<EdgeId> {
        let price = self.strayed + LEAST_GAIN * strokes as f32;
        if self.budget - price <= self.best.0 { None } else { self.weigh_terms(-price, way) }
    }

    fn weigh_terms(&mut self, mut gain: f32, way: i32) -> Option<EdgeId> {
        let (judge, lane, mut in_the_way) = (self.judge, self.judge.lane, None);
        self.trial += 1;
        for terms in &self.reached {
            for id in terms.iter().map(|id| *id as usize) {
                if std::mem::replace(&mut self.priced[id], self.trial) == self.trial {
                    continue;
                }
                let term = &self.problem.terms[id];
                let saved = self.costs[id][lane] - judge.cost(term, &self.fit);
                gain += saved;
                if saved < -LEAST_GAIN
                    && in_the_way.is_none()
                    && let Term::Gap(edges, ..) | Term::Rise(edges) = term
                {
                    let ahead = edges[usize::from(way > 0)];
                    in_the_way = self.moved.iter().all(|(edge, _)| *edge != ahead).then_some(ahead);
                }
            }
        }
        if gain > self.best.0 + TIE {
            self.best.0 = gain;
            self.best.1.clear();
            self.best.1.extend(self.moved.iter().map(|(edge, _)| (*edge, self.fit[*edge][lane])));
        }
        in_the_way
    }
}

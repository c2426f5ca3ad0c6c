//! Solves the placement of a glyph's lines at each small size, and keeps only the differences from
//! what the run-time rules give.
//!
//! The search starts from the rules' answer. Where that does harm, it tries moving the strokes
//! concerned by a pixel, pushing along those in the way, or thinning one, and takes the best move
//! until none helps. Most glyphs at most sizes need no move at all.

use std::ops::RangeInclusive;

use super::Context;
use super::costs::{Judge, Term, terms};
use super::fit::Fit;
use super::layout::{Hold, Layout, Step};
use super::lines::{LineId, Lines};
use crate::plan::rules::{Grid, Rendering, nudged};
use crate::plan::{Action, Modes, Nudge, Place};
use crate::units::{Axis, Pixels, Ppem};

/// Below these sizes nothing is legible; above them a pixel is too small to make a fault.
const SOLVED_SIZES: RangeInclusive<u16> = 9..=28;
/// Each stroke that a move displaces must earn this much, since it costs a byte.
const LEAST_GAIN: f32 = 0.08;
/// A move pushes along at most this many strokes.
const LONGEST_CHAIN: usize = 6;

/// A nudge for the disc that a step places, or for its low or high line alone.
#[derive(Clone, Copy, Debug)]
pub struct StepNudge {
    pub step: usize,
    pub lines: [LineId; 2],
    pub nudge: Nudge,
}

pub fn nudges(context: Context, lines: &Lines, layout: &Layout) -> Vec<StepNudge> {
    let mut nudges = Vec::new();
    let problem = Problem::new(context, lines, layout);
    let renderings: &[_] =
        if lines.axis == Axis::X { &[Rendering::Mono] } else { &[Rendering::Mono, Rendering::Smooth] };
    let (mut by_rule, mut ideal, mut state) = (Fit::default(), Fit::default(), State::default());
    for ppem in SOLVED_SIZES.map(Ppem).filter(|ppem| context.settings.sizes.contains(ppem)) {
        let first = nudges.len();
        for rendering in renderings {
            let grid = Grid::new(context.settings, &context.survey.controls, context.em, ppem, *rendering);
            by_rule.run(&grid, lines, layout, |_, sides| sides);
            find_ideal(&mut ideal, &grid, lines, layout, &by_rule);
            let judge = Judge { grid: &grid, lines, layout, by_rule: &by_rule, ideal: &ideal };
            if problem.solve(&judge, &mut state) {
                record(&judge, &state.fit, &mut nudges, first);
            }
        }
    }
    nudges.sort_by_key(|nudge| (nudge.step, nudge.lines));
    nudges
}

fn find_ideal(ideal: &mut Fit, grid: &Grid, lines: &Lines, layout: &Layout, by_rule: &Fit) {
    ideal.clone_from(by_rule);
    for step in &layout.steps {
        let (place, [low, high]) = (
            if let Step::Anchor { place, .. } | Step::Disc { place, .. } = *step {
                place
            } else {
                Place::Drawn
            },
            step.placed(),
        );
        let wanted = |line| by_rule.place(grid, lines, line, place);
        match *step {
            _ if layout.holds[low.index()] != Hold::Loose => {}
            Step::Link { parent, child, .. } | Step::Distance { parent, child, .. } => {
                ideal[child] = by_rule[child] + ideal[parent] - by_rule[parent];
            }
            Step::Span { .. } => [ideal[low], ideal[high]] = [low, high].map(wanted),
            _ => {
                let error = (wanted(low) + wanted(high) - by_rule[low] - by_rule[high]).half();
                [ideal[low], ideal[high]] = [low, high].map(|side| by_rule[side] + error);
            }
        }
    }
}

/// Adds the nudges that lead the rules to `goal`. Those from `first` on are for this size too.
fn record(judge: &Judge, goal: &Fit, nudges: &mut Vec<StepNudge>, first: usize) {
    let (grid, layout) = (judge.grid, judge.layout);
    let mut add = |step: usize, lines: [LineId; 2], action: Action| {
        let mut nudge = Nudge { ppem: grid.ppem, modes: Modes::Mono, action };
        if grid.rendering == Rendering::Smooth {
            // Repeats of one action commute, but a shared nudge must not overtake a smooth one.
            let mut earlier =
                nudges[first..].iter_mut().filter(|other| (other.step, other.lines) == (step, lines));
            if let Some(twin) = earlier.find(|other| other.nudge == nudge) {
                return twin.nudge.modes = Modes::Both;
            }
            nudge.modes = Modes::Smooth;
        }
        nudges.push(StepNudge { step, lines, nudge });
    };
    Fit::default().run(grid, judge.lines, layout, |index, mut sides| {
        let placed = layout.steps[index].placed();
        let wanted = placed.map(|line| goal[line]);
        if let Step::Disc { .. } = layout.steps[index] {
            while let Some(action) = next_disc_action(sides, wanted) {
                add(index, placed, action);
                sides = nudged(sides, action);
            }
            return sides;
        }
        for side in 0..if placed[0] == placed[1] { 1 } else { 2 } {
            while let Some((action, at)) = next_point_action(sides[side], wanted[side]) {
                add(index, [placed[side]; 2], action);
                sides[side] = at;
            }
        }
        if placed[0] == placed[1] { [sides[0]; 2] } else { sides }
    });
}

fn next_disc_action(sides: [Pixels; 2], wanted: [Pixels; 2]) -> Option<Action> {
    let error = |at: [Pixels; 2]| (at[0] - wanted[0]).abs() + (at[1] - wanted[1]).abs();
    let actions = [Action::Raise, Action::Lower, Action::RaiseLow, Action::LowerHigh].into_iter();
    let keeps_ink = |at: [Pixels; 2]| at[1] - at[0] >= (sides[1] - sides[0]).min(Pixels::ONE);
    let best = actions
        .filter(|action| keeps_ink(nudged(sides, *action)))
        .min_by_key(|action| error(nudged(sides, *action)));
    best.filter(|action| error(nudged(sides, *action)) < error(sides))
}

fn next_point_action(at: Pixels, wanted: Pixels) -> Option<(Action, Pixels)> {
    let (action, side) = if wanted > at { (Action::RaiseLow, 0) } else { (Action::LowerHigh, 1) };
    let next = nudged([at; 2], action)[side];
    ((next - wanted).abs() < (at - wanted).abs()).then_some((action, next))
}

/// What stays the same from size to size.
struct Problem {
    terms: Vec<Term>,
    terms_of_line: Vec<Vec<usize>>,
    /// For each line, the spurs that hang on it.
    spurs: Vec<Vec<LineId>>,
    /// For each line, all that move with it as one stroke. Empty for the phantoms.
    strokes: Vec<Vec<LineId>>,
    mirror_of: Vec<Option<LineId>>,
    placed: Vec<LineId>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Move {
    /// One line goes to the next grid line.
    Line(LineId, i32),
    /// A line's stroke moves a pixel, and so do this many that are in its way.
    Stroke(LineId, i32, usize),
    /// A line's stroke and its mirror image move a pixel in opposite directions.
    Mirrored(LineId, i32),
    Glyph(i32),
}

#[derive(Default)]
struct State {
    fit: Fit,
    costs: Vec<f32>,
    /// The lines that the move under trial has displaced, and where they were.
    moved: Vec<(LineId, Pixels)>,
    /// The trial in which each term was last priced.
    priced: Vec<u32>,
    trial: u32,
    suspects: Vec<(LineId, i32)>,
}

impl Problem {
    fn new(context: Context, lines: &Lines, layout: &Layout) -> Self {
        let (count, terms) = (lines.list.len(), terms(lines, layout, context.em));
        let mut terms_of_line = vec![Vec::new(); count];
        for (index, term) in terms.iter().enumerate() {
            term.lines().iter().for_each(|line| terms_of_line[line.index()].push(index));
        }
        let is_phantom = |line: LineId| lines.phantoms.is_some_and(|phantoms| phantoms.contains(&line));
        let (mut root, mut spurs): (Vec<_>, _) = ((0..count).collect(), vec![Vec::new(); count]);
        for step in &layout.steps {
            match *step {
                Step::Disc { low: parent, high: child, .. } | Step::Link { parent, child, .. } => {
                    root[child.index()] = root[parent.index()];
                }
                Step::Distance { parent, child, .. } if !is_phantom(parent) => {
                    root[child.index()] = root[parent.index()];
                    spurs[parent.index()].push(child);
                }
                _ => {}
            }
        }
        let stroke = |of: usize| lines.ids().filter(|line| root[line.index()] == root[of]).collect();
        let mut mirror_of = vec![None; count];
        for [a, b] in
            lines.mirrors.iter().filter(|[a, b]| lines.axis == Axis::X && root[a.index()] != root[b.index()])
        {
            (mirror_of[a.index()], mirror_of[b.index()]) = (Some(*b), Some(*a));
        }
        let placed = lines.ids().filter(|line| layout.is_placed(*line)).collect();
        Self { terms, terms_of_line, spurs, strokes: (0..count).map(stroke).collect(), mirror_of, placed }
    }

    /// Leaves the best fit found in `state`, and says whether it differs from the rules'.
    fn solve(&self, judge: &Judge, state: &mut State) -> bool {
        state.fit.clone_from(judge.by_rule);
        state.priced.resize(self.terms.len(), 0);
        for round in 0..self.placed.len() {
            state.costs.clear();
            state.costs.extend(self.terms.iter().map(|term| judge.cost(term, &state.fit)));
            let Some(best) = self.best_move(judge, state) else { return round > 0 };
            self.make(best, judge, state);
        }
        true
    }

    fn best_move(&self, judge: &Judge, state: &mut State) -> Option<Move> {
        let mut suspects = std::mem::take(&mut state.suspects);
        suspects.clear();
        let mut is_misspaced = false;
        for (term, _) in self.terms.iter().zip(&state.costs).filter(|(_, cost)| **cost > LEAST_GAIN) {
            match *term {
                Term::Gap([low, high], _) | Term::Order([low, high]) | Term::Stroke([low, high]) => {
                    suspects.extend([(low, -1), (high, 1)]);
                }
                _ => suspects.extend(term.lines().iter().flat_map(|line| [(*line, -1), (*line, 1)])),
            }
            is_misspaced |= matches!(term, Term::Spacing(_));
        }
        suspects.sort_unstable();
        suspects.dedup();

        let mut best = (0.0, None);
        let mut consider = |candidate: Move, state: &mut State| {
            let strokes = self.make(candidate, judge, state);
            let gain = self.gain(judge, state) - LEAST_GAIN * strokes as f32;
            if gain > best.0 + 1e-4 {
                best = (gain, Some(candidate));
            }
            state.moved.iter().rev().for_each(|(line, before)| state.fit[*line] = *before);
            strokes
        };
        for &(line, way) in suspects.iter().filter(|(line, _)| !self.strokes[line.index()].is_empty()) {
            if self.strokes[line.index()].len() > 1 {
                consider(Move::Line(line, way), state);
            }
            // The chain ends where no further stroke is in the way.
            let _ = (0..LONGEST_CHAIN)
                .find(|pushed| consider(Move::Stroke(line, way, *pushed), state) <= *pushed);
            if self.mirror_of[line.index()].is_some() {
                consider(Move::Mirrored(line, way), state);
            }
        }
        if is_misspaced {
            [-1, 1].into_iter().for_each(|way| _ = consider(Move::Glyph(way), state));
        }
        state.suspects = suspects;
        best.1
    }

    /// Makes a move, and says how many strokes it displaced.
    fn make(&self, change: Move, judge: &Judge, state: &mut State) -> usize {
        state.moved.clear();
        let stroke = |line: LineId| &self.strokes[line.index()][..];
        match change {
            Move::Line(line, way) => {
                let (from, side) = (state.fit[line], usize::from(way < 0));
                let to = nudged([from; 2], [Action::RaiseLow, Action::LowerHigh][side])[side];
                state.shift(&[line], to - from);
                state.shift(&self.spurs[line.index()], to - from.round());
                1
            }
            Move::Stroke(line, way, pushed) => {
                state.shift(stroke(line), Pixels::ONE * way);
                let mut strokes = 1;
                while let Some(next) =
                    (strokes <= pushed).then(|| self.in_the_way(judge, state, way)).flatten()
                {
                    state.shift(stroke(next), Pixels::ONE * way);
                    strokes += 1;
                }
                strokes
            }
            Move::Mirrored(line, way) => {
                state.shift(stroke(line), Pixels::ONE * way);
                state.shift(stroke(self.mirror_of[line.index()].unwrap_or(line)), Pixels::ONE * -way);
                2
            }
            Move::Glyph(way) => {
                state.shift(&self.placed, Pixels::ONE * way);
                2
            }
        }
    }

    /// A line that has not moved, beyond white that the move so far has closed.
    fn in_the_way(&self, judge: &Judge, state: &State, way: i32) -> Option<LineId> {
        let terms = state.moved.iter().flat_map(|(line, _)| &self.terms_of_line[line.index()]);
        terms.into_iter().find_map(|index| {
            let (Term::Gap(lines, _) | Term::Order(lines)) = self.terms[*index] else { return None };
            let ahead = lines[usize::from(way > 0)];
            let is_harmed = || judge.cost(&self.terms[*index], &state.fit) > state.costs[*index] + LEAST_GAIN;
            (state.moved.iter().all(|(line, _)| *line != ahead) && is_harmed()).then_some(ahead)
        })
    }

    fn gain(&self, judge: &Judge, state: &mut State) -> f32 {
        state.trial += 1;
        let mut gain = 0.0;
        for &(line, before) in &state.moved {
            gain += judge.stray(line, before) - judge.stray(line, state.fit[line]);
            for &index in &self.terms_of_line[line.index()] {
                if std::mem::replace(&mut state.priced[index], state.trial) != state.trial {
                    gain += state.costs[index] - judge.cost(&self.terms[index], &state.fit);
                }
            }
        }
        gain
    }
}

impl State {
    fn shift(&mut self, lines: &[LineId], by: Pixels) {
        for &line in lines {
            self.moved.push((line, self.fit[line]));
            self.fit[line] += by;
        }
    }
}

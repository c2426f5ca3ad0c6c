//! Solves the placement of a glyph's edges at each small size, and keeps only the differences from
//! what the run-time rules give.

use std::ops::RangeInclusive;

use super::costs::Judge;
use super::edges::Edges;
use super::fit::Fit;
use super::layout::{Hold, Layout, Step};
use super::search::{Problem, State};
use super::terms::{Term, terms};
use super::{Context, Subject};
use crate::analysis::discs::EdgeId;
use crate::order::Order;
use crate::plan::rules::{Grid, Rendering, nudged};
use crate::plan::{Action, Modes, Nudge, Place};
use crate::units::{Axis, Pixels, Ppem};

/// Below these sizes nothing is legible; above them a pixel is too small to make a fault.
const SOLVED_SIZES: RangeInclusive<u16> = 9..=28;
/// Under this size a dense character gives up its rows in smooth text, so they are not solved for.
const SMALLEST_DENSE: Ppem = Ppem(11);

/// A nudge for the disc that a step places, or for its low or high edge alone.
#[derive(Clone, Copy, Debug)]
pub struct StepNudge {
    pub step: usize,
    pub edges: [EdgeId; 2],
    pub nudge: Nudge,
}

pub fn nudges(context: Context, glyph: Subject, edges: &Edges, layout: &Layout) -> Vec<StepNudge> {
    let terms = terms(context, glyph, edges, layout);
    let modes_differ = glyph.is_dense()
        || terms.iter().any(|term| matches!(term, Term::Hook(_) | Term::Opening(_) | Term::Dot(..)));
    let (problem, mut state, mut nudges) = (Problem::new(edges, layout, terms), State::default(), Vec::new());
    let [mut drawn, mut in_mono, mut in_smooth, mut ideal] = <[Fit; 4]>::default();
    for ppem in SOLVED_SIZES.map(Ppem).filter(|ppem| context.settings.sizes.contains(ppem)) {
        let grid_for =
            |rendering| Grid::new(context.settings, &context.survey.controls, context.em, ppem, rendering);
        let (first, mono) = (nudges.len(), grid_for(Rendering::Mono));
        drawn.draw(&mono, edges);
        let mut solve = |grid: &Grid, by_rule: &Fit, nudges: &mut Vec<StepNudge>| {
            let mut judge = Judge {
                grid,
                may_merge: glyph.is_dense() && grid.rendering == Rendering::Mono,
                edges,
                layout,
                drawn: &drawn,
                by_rule,
                ideal: by_rule,
            };
            if problem.finds_fault(&judge, &mut state) {
                find_ideal(&mut ideal, &drawn, edges, layout, by_rule);
                judge.ideal = &ideal;
                if problem.solve(&judge, &mut state) {
                    record(grid, &judge, &state.fit, nudges, first);
                }
            }
        };
        in_mono.run(&mono, &drawn, edges, layout, |_, sides| sides);
        solve(&mono, &in_mono, &mut nudges);
        if edges.axis == Axis::Y && (ppem >= SMALLEST_DENSE || !glyph.is_dense()) {
            let smooth = grid_for(Rendering::Smooth);
            in_smooth.run(&smooth, &drawn, edges, layout, |_, sides| sides);
            if in_smooth == in_mono && !modes_differ {
                nudges[first..].iter_mut().for_each(|entry| entry.nudge.modes = Modes::Both);
            } else {
                solve(&smooth, &in_smooth, &mut nudges);
            }
        }
    }
    nudges.order_by_key(|nudge| (nudge.step, nudge.edges));
    nudges
}

fn find_ideal(ideal: &mut Fit, drawn: &Fit, edges: &Edges, layout: &Layout, by_rule: &Fit) {
    ideal.0.clone_from(&by_rule.0);
    for step in &layout.steps {
        let (place, [low, high]) = (
            if let Step::Anchor { place, .. } | Step::Disc { place, .. } = *step {
                place
            } else {
                Place::Drawn
            },
            step.placed(),
        );
        let wanted = |edge| by_rule.place(drawn, edges, edge, place);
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
fn record(grid: &Grid, judge: &Judge, goal: &Fit, nudges: &mut Vec<StepNudge>, first: usize) {
    let layout = judge.layout;
    let mut add = |step: usize, edges: [EdgeId; 2], action: Action| {
        let mut nudge = Nudge { ppem: grid.ppem, modes: Modes::Mono, action };
        if grid.rendering == Rendering::Smooth {
            // Repeats of one action commute, but a shared nudge must not overtake a smooth one.
            let mut earlier =
                nudges[first..].iter_mut().filter(|other| (other.step, other.edges) == (step, edges));
            if let Some(twin) = earlier.find(|other| other.nudge == nudge) {
                return twin.nudge.modes = Modes::Both;
            }
            nudge.modes = Modes::Smooth;
        }
        nudges.push(StepNudge { step, edges, nudge });
    };
    Fit::default().run(grid, judge.drawn, judge.edges, layout, |index, mut sides| {
        let placed = layout.steps[index].placed();
        let wanted = placed.map(|edge| goal[edge]);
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

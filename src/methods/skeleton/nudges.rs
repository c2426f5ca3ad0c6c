//! Solves the placement of a glyph's edges at each small size, and keeps only the differences from
//! what the run-time rules give.

use super::costs::Judge;
use super::edges::Edges;
use super::fit::{Fit, Foresight};
use super::layout::{Layout, Step};
use super::problem::Problem;
use super::search;
use super::terms::{Term, terms};
use super::{Context, Subject};
use crate::analysis::discs::EdgeId;
use crate::plan::lanes::{Grids, LANES, size_of_lane};
use crate::plan::rules::{Rendering, nudged};
use crate::plan::{Action, Modes, Nudge, SizeSet};
use crate::units::{Axis, Pixels, Ppem};

/// Under this size no choice of rows makes a letter legible.
const SMALLEST_SOLVED: Ppem = Ppem(9);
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
    let (problem, mut nudges) =
        (Problem::new(edges, layout, terms), Vec::with_capacity(4 * layout.steps.len()));
    let solve = |steps: &Foresight, by_rule: &Fit, sizes: SizeSet, nudges: &mut Vec<StepNudge>| {
        let ideal = steps.ideal(by_rule);
        let (goal, moved) =
            search::solve(&problem, Judge::new(steps, by_rule, &ideal, glyph.is_dense()), sizes);
        if !moved.is_empty() {
            record(steps, &goal, moved, nudges);
        }
    };
    let grids = |rendering| Grids::new(context.settings, &context.survey.controls, context.em, rendering);
    let (mono, from) = (grids(Rendering::Mono), |first| SizeSet::between(first, Ppem(u16::MAX)));
    let (drawn, sizes) = (Fit::drawn(&mono, edges, layout), mono.sizes & from(SMALLEST_SOLVED));
    let steps = Foresight::new(&mono, edges, layout, &drawn);
    let in_mono = steps.run(|_, _| {});
    solve(&steps, &in_mono, sizes, &mut nudges);

    if edges.axis == Axis::Y {
        let smooth = grids(Rendering::Smooth);
        let steps = Foresight::new(&smooth, edges, layout, &drawn);
        let in_smooth = steps.run(|_, _| {});
        let agree = |sizes: SizeSet, (a, b): (&[Pixels; LANES], &[Pixels; LANES])| {
            sizes & SizeSet::of_lanes(0..LANES, |lane| a[lane] == b[lane])
        };
        let alike = if modes_differ {
            SizeSet::default()
        } else {
            in_mono.0.iter().zip(&in_smooth.0).fold(sizes, agree)
        };
        for entry in nudges.iter_mut().filter(|entry| alike.contains(entry.nudge.ppem)) {
            entry.nudge.modes = Modes::Both;
        }
        let sizes = if glyph.is_dense() { sizes & from(SMALLEST_DENSE) } else { sizes - alike };
        if !sizes.is_empty() {
            solve(&steps, &in_smooth, sizes, &mut nudges);
        }
    }
    // By step, edge and size.
    let key = |StepNudge { step, edges, nudge }: &StepNudge| {
        (*step, edges[0] != layout.steps[*step].placed()[0], nudge.ppem)
    };
    nudges.sort_by_key(key);
    nudges
}

/// Adds the nudges that lead the rules to `goal` at these sizes. Those for black and white come first.
fn record(steps: &Foresight, goal: &Fit, sizes: SizeSet, nudges: &mut Vec<StepNudge>) {
    let in_mono = nudges.len();
    let mut add = |step: usize, edges: [EdgeId; 2], lane: usize, action: Action| {
        let mut nudge = Nudge { ppem: size_of_lane(lane), modes: Modes::Mono, action };
        if steps.grids.rendering() == Rendering::Smooth {
            // Repeats of one action commute, but a shared nudge must not overtake a smooth one.
            let first = nudges[..in_mono].partition_point(|other| other.step < step);
            let mut earlier = nudges[first..in_mono].iter_mut().take_while(|other| other.step == step);
            if let Some(twin) = earlier.find(|other| (other.edges, other.nudge) == (edges, nudge)) {
                return twin.nudge.modes = Modes::Both;
            }
            nudge.modes = Modes::Smooth;
        }
        nudges.push(StepNudge { step, edges, nudge });
    };
    steps.run(|index, fit| {
        let step = steps.layout.steps[index];
        let placed @ [low, high] = step.placed();
        let off_goal = |edge: EdgeId, fit: &Fit| {
            let (at, wanted) = (&fit[edge], &goal[edge]);
            sizes & SizeSet::of_lanes(0..LANES, |lane| at[lane] != wanted[lane])
        };
        if let Step::Disc { .. } = step {
            for lane in (off_goal(low, fit) | off_goal(high, fit)).lanes() {
                let (mut sides, wanted) =
                    ([fit[low][lane], fit[high][lane]], [goal[low][lane], goal[high][lane]]);
                while let Some(action) = next_disc_action(sides, wanted) {
                    add(index, placed, lane, action);
                    sides = nudged(sides, action);
                }
                [fit[low][lane], fit[high][lane]] = sides;
            }
            return;
        }
        for &edge in &placed[..if low == high { 1 } else { 2 }] {
            for lane in off_goal(edge, fit).lanes() {
                while let Some((action, at)) = next_point_action(fit[edge][lane], goal[edge][lane]) {
                    add(index, [edge; 2], lane, action);
                    fit[edge][lane] = at;
                }
            }
        }
    });
}

fn next_disc_action(sides: [Pixels; 2], wanted: [Pixels; 2]) -> Option<Action> {
    if sides == wanted {
        return None;
    }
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

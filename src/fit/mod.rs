//! The fitter: what each size needs, for the plan of any method.
//!
//! A method says what holds what. The fitter has one list of the letter's [`needs`], one [`simulation`] of the
//! rules, and one [`search`], which emits the difference from the rules once. Smooth text and black and white
//! are two tables of [`prices`].

mod composite;
mod corrections;
mod discs;
mod needs;
mod prices;
mod search;
mod simulation;
mod steps;
mod tally;
#[cfg(test)]
mod tests;
mod weights;

use std::ops::RangeInclusive;

pub use composite::{Heights, fit_composite};

use crate::analysis::discs::Structure;
use crate::analysis::letter::Letter;
use crate::analysis::survey::Survey;
use crate::font::Shape;
use crate::plan::rules::{Grid, Rendering};
use crate::plan::{Answer, Control, GlyphPlan, Hint, Modes, Settings, SizeSet};
use crate::units::{Axis, Ppem, UnitsPerEm};
use corrections::Corrections;
use needs::Needs;
use search::{Reach, Search};
use simulation::Size;
use steps::Steps;

/// Smooth text is solved at each of these sizes, and at the sizes of headings that `check` tries.
pub const TEXT_SIZES: RangeInclusive<u16> = SizeSet::RANGE;
/// Under them nothing is legible, and points are only kept from straying far.
const TINY_SIZES: RangeInclusive<u16> = 6..=7;
const HEADING_SIZES: [u16; 2] = [48, 72];
/// Under these sizes no choice of pixels makes a letter legible; over them a pixel is too small to break one.
const MONO_SIZES: RangeInclusive<u16> = 9..=28;
/// Each instance of a variable font costs as much as a static font, so it is solved only at these.
const VARIED_SIZES: RangeInclusive<u16> = 8..=28;
/// A glyph with more edges than this on one axis is a picture. It is only kept from harm.
const MOST_EDGES: usize = 200;

/// What the fitter knows of the font.
#[derive(Clone, Copy)]
pub struct FontRules<'a> {
    pub em: UnitsPerEm,
    pub settings: &'a Settings,
    /// Those that the hints name, which need not be the survey's.
    pub controls: &'a [Control],
    pub survey: &'a Survey,
    /// Whether to say what each move is for.
    pub explains: bool,
}

/// A glyph, and the font's control values, in one instance.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub shape: &'a Shape,
    pub controls: &'a [Control],
}

impl<'a> FontRules<'a> {
    /// The solved sizes at which the font is hinted.
    fn sizes(self, rendering: Rendering) -> impl Iterator<Item = Size<'a>> {
        let is_solved = move |ppem: &u16| rendering == Rendering::Smooth || MONO_SIZES.contains(ppem);
        let sizes = TEXT_SIZES.chain(HEADING_SIZES).chain(TINY_SIZES).filter(is_solved).map(Ppem);
        sizes.filter(|ppem| self.settings.sizes.contains(ppem)).map(move |ppem| Size {
            grid: Grid::new(self.settings, self.controls, self.em, ppem, rendering),
            surveyed: Grid::new(self.settings, &self.survey.controls, self.em, ppem, rendering),
            scale: f32::from(ppem.0) / f32::from(self.em.0),
            start: None,
        })
    }
}

/// Why a glyph is fitted less well than others, if it is.
pub fn shortcoming(structure: &Structure) -> Option<&'static str> {
    let is_intricate = Axis::BOTH.into_iter().any(|axis| structure.profiles[axis].edges.len() > MOST_EDGES);
    is_intricate
        .then_some("it has too many edges to solve each small size, so only the general rules place them")
}

/// Fits a simple glyph of a static font.
pub fn fit_glyph(rules: FontRules, letter: Letter, plan: &mut GlyphPlan) -> Vec<Answer> {
    let mut answers = Vec::new();
    let is_picture = shortcoming(letter.structure).is_some();
    for axis in Axis::BOTH.into_iter().filter(|axis| *axis == Axis::Y || !is_picture) {
        with_simulated_hints(plan, axis, letter.shape, |hints, is_foreseen| {
            let renderings: &[Rendering] = match axis {
                Axis::X => &[Rendering::Mono],
                Axis::Y => {
                    discs::add(
                        hints,
                        rules,
                        letter,
                        &[Instance { shape: letter.shape, controls: rules.controls }],
                    );
                    &[Rendering::Mono, Rendering::Smooth][usize::from(is_picture)..]
                }
            };
            let needs = if is_picture {
                Needs::of_graph(rules, letter, letter.shape)
            } else {
                Needs::new(rules, letter, axis)
            };
            let steps = Steps::of_hints(hints, &needs);
            let mut corrections = Corrections::new(&steps);
            for &rendering in renderings {
                let mut search = Search::new(hints, &steps, &needs, rendering, Reach::Glyph);
                for size in rules.sizes(rendering).filter(|size| is_foreseen(size.grid.ppem, rendering)) {
                    search.solve(size, &mut corrections);
                }
            }
            corrections.insert(hints, None);
            corrections.leave_unsolved_as_drawn(hints, letter.shape);
            answers.extend(corrections.answers(rules, axis));
        });
    }
    answers
}

/// Fits a glyph of a variable font in these instances, the default first. Another row would be right for one
/// instance only, so its strokes can only leave the grid.
pub fn fit_instances(
    rules: FontRules,
    letter: Letter,
    instances: &[Instance],
    plan: &mut GlyphPlan,
) -> Vec<Answer> {
    let mut answers = Vec::new();
    with_simulated_hints(plan, Axis::Y, letter.shape, |hints, _| {
        discs::add(hints, rules, letter, instances);
        for (Instance { shape, controls }, only) in weights::in_turn(hints, rules.em, instances) {
            let needs = Needs::of_graph(rules, letter, shape);
            let steps = Steps::of_hints(hints, &needs);
            let mut corrections = Corrections::new(&steps);
            let mut search = Search::new(hints, &steps, &needs, Rendering::Smooth, Reach::Instance);
            let sizes = FontRules { controls, ..rules }.sizes(Rendering::Smooth);
            for size in sizes.filter(|size| VARIED_SIZES.contains(&size.grid.ppem.0)) {
                search.solve(size, &mut corrections);
            }
            corrections.insert(hints, only);
            answers.extend(corrections.answers(rules, Axis::Y).into_iter().filter(|_| only.is_none()));
        }
    });
    answers
}

/// Lets `fit` change the hints that come before interpolation, if they can be simulated. It also learns at
/// which sizes nothing moves the points after that.
fn with_simulated_hints(
    plan: &mut GlyphPlan,
    axis: Axis,
    shape: &Shape,
    fit: impl FnOnce(&mut Vec<Hint>, &dyn Fn(Ppem, Rendering) -> bool),
) {
    let [mut hints, late] =
        plan.around_interpolation(axis).map(|hints| Vec::from_iter(hints.into_iter().cloned()));
    if hints.is_empty() || !simulation::can_run(&hints, shape) {
        return;
    }
    let deltas = late.iter().filter_map(|hint| match *hint {
        Hint::Delta { ppem, modes, .. } => Some((ppem, modes)),
        _ => None,
    });
    let stated: Vec<(Ppem, Modes)> = deltas
        .chain(plan.exceptions[axis].iter().map(|exception| (exception.ppem, exception.modes)))
        .collect();
    fit(&mut hints, &|ppem, rendering| {
        !stated.iter().any(|(own, modes)| *own == ppem && modes.include(rendering))
    });
    hints.extend(late);
    // A whole font's plans are held at once.
    hints.shrink_to_fit();
    plan.hints[axis] = hints;
}

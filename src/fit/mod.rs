//! The fitter: what each size needs, for the plan of any method.
//!
//! A method says what holds what. The fitter has one list of the letter's [`needs`], one [`simulation`] of the
//! rules, and one [`search`], which emits the difference from the rules once. Smooth text and black and white
//! are two tables of [`prices`].

mod aim;
mod composite;
mod corrections;
mod discs;
mod fitted;
mod gauges;
mod kinds;
mod needs;
mod prices;
mod search;
mod simulation;
mod steps;
mod tally;
#[cfg(test)]
mod tests;

use std::ops::RangeInclusive;

pub use composite::fit_composite;
pub use corrections::Corrections;
pub use fitted::{ComponentFit, measure};

use crate::analysis::discs::Structure;
use crate::analysis::letter::Letter;
use crate::analysis::setting::{Demand, Tie};
use crate::analysis::survey::Survey;
use crate::font::Shape;
use crate::plan::rules::{Grid, Rendering};
use crate::plan::{Answer, Control, GlyphPlan, Hint, Runs, Settings, SizeSet};
use crate::units::{Axis, Pixels, Ppem, UnitsPerEm};
use needs::Needs;
use search::Reach;
use simulation::{Simulation, Size};
use steps::Steps;

/// Smooth text is solved at each of these sizes, and at the sizes of headings that `check` tries.
pub const SMOOTH_SIZES: RangeInclusive<u16> = SizeSet::RANGE;
/// Under them nothing is legible, and points are only kept from straying far.
const TINY_SIZES: RangeInclusive<u16> = 6..=7;
/// A composite pays for each size, and so does a tie, so neither is mended under this one.
const LEGIBLE: Ppem = Ppem(9);
const HEADING_SIZES: [u16; 2] = [48, 72];
/// Under these sizes no choice of pixels makes a letter legible; over them a pixel is too small to break one.
const MONO_SIZES: RangeInclusive<u16> = 9..=28;
/// A glyph with more edges than this on one axis is a picture. It is only kept from harm.
const MOST_EDGES: usize = 200;

/// What the fitter knows of the font.
#[derive(Clone, Copy)]
pub struct FontRules<'a> {
    pub em: UnitsPerEm,
    pub settings: &'a Settings,
    /// The control values that the hints name, which need not be the survey's.
    pub controls: &'a [Control],
    pub survey: &'a Survey,
    /// Whether to say what each move is for.
    pub explains: bool,
    /// Of the glyph in hand.
    pub ties: &'a [Bound],
    /// Whether it may take a wider advance in black and white.
    pub may_widen: bool,
}

/// A tie, with what other glyphs demand of it at each of [`FontRules::tied_sizes`], once that is known.
#[derive(Clone)]
pub struct Bound {
    pub tie: Tie,
    pub demands: Vec<(Ppem, Demand)>,
}

impl Bound {
    fn range(&self, ppem: Ppem) -> [f32; 2] {
        let demand = self.demands.iter().find(|(own, _)| *own == ppem);
        demand.map_or_else(|| self.tie.own_range(ppem), |(_, demand)| demand.range)
    }
}

impl<'a> FontRules<'a> {
    /// The sizes at which glyphs heed each other, in ascending order.
    pub fn tied_sizes(self) -> Vec<Ppem> {
        self.sizes(Rendering::Smooth).map(|size| size.grid.ppem).filter(|ppem| *ppem >= LEGIBLE).collect()
    }

    /// The sizes and modes that are solved along an axis, black and white first.
    fn solved(self, axis: Axis) -> impl Iterator<Item = Size<'a>> {
        self.sizes(Rendering::Mono).chain(self.sizes(Rendering::Smooth).filter(move |_| axis == Axis::Y))
    }

    /// The solved sizes at which the font is hinted.
    fn sizes(self, rendering: Rendering) -> impl Iterator<Item = Size<'a>> {
        let is_solved = move |ppem: &u16| rendering == Rendering::Smooth || MONO_SIZES.contains(ppem);
        let sizes = SMOOTH_SIZES.chain(HEADING_SIZES).chain(TINY_SIZES).filter(is_solved).map(Ppem);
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
    is_intricate.then_some(
        "it has too many edges to solve each small size, so it is only kept from harm in smooth text",
    )
}

/// Fits a simple glyph, of a static font or in one instance. `in_y` gets what is found for that axis.
pub fn fit_glyph(
    rules: FontRules,
    letter: Letter,
    plan: &mut GlyphPlan,
    in_y: &mut Corrections,
) -> Vec<Answer> {
    let mut answers = fit_heights(rules, letter, plan, in_y);
    if !plan.hints.x.is_empty() && shortcoming(letter.structure).is_none() {
        let sizes = Vec::from_iter(rules.solved(Axis::X));
        let needs = Needs::new(rules, letter, Axis::X);
        answers.extend(fit_outline(rules, letter, &needs, &sizes, plan, &mut Corrections::default()));
    }
    answers
}

/// The same in y alone.
pub fn fit_heights(
    rules: FontRules,
    letter: Letter,
    plan: &mut GlyphPlan,
    corrections: &mut Corrections,
) -> Vec<Answer> {
    let is_picture = shortcoming(letter.structure).is_some();
    let sizes = rules.solved(Axis::Y).filter(|size| !is_picture || size.grid.rendering == Rendering::Smooth);
    let needs = if is_picture { Needs::of_graph(rules, letter) } else { Needs::new(rules, letter, Axis::Y) };
    fit_outline(rules, letter, &needs, &Vec::from_iter(sizes), plan, corrections)
}

/// Fits the hints of one axis, at those sizes at which nothing moves the points after them.
fn fit_outline(
    rules: FontRules,
    letter: Letter,
    needs: &Needs,
    sizes: &[Size],
    plan: &mut GlyphPlan,
    corrections: &mut Corrections,
) -> Vec<Answer> {
    let (axis, shape) = (needs.axis, letter.shape);
    let [mut hints, late] = plan.parted(axis);
    if hints.is_empty() || !simulation::can_run(&hints, shape) {
        return Vec::new();
    }
    let deltas = late.iter().filter_map(|hint| {
        if let Hint::Delta { ppem, modes, .. } = *hint { Some((ppem, modes)) } else { None }
    });
    let stated = Vec::from_iter(deltas.chain(plan.exceptions[axis].iter().map(|one| (one.ppem, one.modes))));
    let is_open = |Size { grid, .. }: &Size| {
        !stated.iter().any(|(ppem, modes)| *ppem == grid.ppem && modes.include(grid.rendering))
    };
    let sizes = Vec::from_iter(sizes.iter().copied().filter(is_open));
    if axis == Axis::Y {
        discs::add(&mut hints, rules, letter);
    }
    let (steps, reach) = (
        Steps::of_hints(&hints, needs),
        if shape.parts.is_empty() { Reach::Glyph } else { Reach::Composite },
    );
    search::solve(&hints, &steps, needs, &sizes, reach, corrections);
    corrections.insert(&mut hints);
    corrections.leave_unsolved_as_drawn(&mut hints, shape, &sizes);
    // A whole font's plans are held at once, so they have no spare room.
    plan.hints[axis] = hints.into_iter().chain(late).collect::<Box<[_]>>().into();
    corrections.answers(rules, axis)
}

/// Where these hints put every point at each of the sizes, in the mode in which their axis matters most.
pub fn foresee(
    rules: FontRules,
    shape: &Shape,
    axis: Axis,
    hints: &[Hint],
    sizes: &[Ppem],
) -> Option<Vec<Vec<Pixels>>> {
    let mut simulation = simulation::can_run(hints, shape).then(|| Simulation::new(shape, axis, hints))?;
    let (runs, all) = (
        Runs::new(shape, hints),
        rules.sizes(if axis == Axis::X { Rendering::Mono } else { Rendering::Smooth }),
    );
    let outline = |size| {
        simulation.begin(size);
        simulation.outline(&runs)
    };
    Some(all.filter(|size| sizes.contains(&size.grid.ppem)).map(outline).collect())
}

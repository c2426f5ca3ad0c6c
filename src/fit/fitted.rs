//! Where a fitted glyph's points end: for the composites that are made of it, and for its ties.

use read_fonts::tables::glyf::CompositeGlyphFlags;

use super::simulation::{self, Simulation, Size};
use super::tally::float;
use super::{FontRules, LEGIBLE};
use crate::analysis::setting::Tie;
use crate::font::{Attachment, Part, Shape};
use crate::plan::rules::{Grid, Rendering};
use crate::plan::{Dialect, GlyphPlan, Hint, Place, Runs};
use crate::units::{Axis, GlyphId, PerAxis, Pixels, PointId};

/// A glyph that others are made of: where its hints leave each point at each solved size.
pub struct ComponentFit {
    /// Size after size, how far each point has moved, in 64ths. A Han font holds these for thousands of components.
    moves: PerAxis<Vec<i16>>,
    drawn: PerAxis<Vec<i32>>,
    /// The hints of its simple glyphs, with the points numbered as its own.
    hints: PerAxis<Vec<Hint>>,
}

impl ComponentFit {
    /// None if its y hints, or a component's, cannot be simulated.
    pub fn new<'a>(
        rules: FontRules,
        shape: &Shape,
        plan: &GlyphPlan,
        components: impl Fn(GlyphId) -> Option<&'a ComponentFit>,
    ) -> Option<Self> {
        let (parts, points) = (parts_of(shape, components)?, || (0..shape.points.len()).map(PointId::new));
        let drawn =
            PerAxis::from_fn(|axis| Vec::from_iter(points().map(|at| simulation::level(shape, axis, at))));
        let mut fit = Self { moves: PerAxis::default(), drawn, hints: PerAxis::default() };
        for axis in Axis::BOTH {
            let (moves, sizes) = (&mut fit.moves[axis], Vec::from_iter(rules.solved(axis).enumerate()));
            moves.reserve_exact(shape.points.len() * sizes.len());
            let hints = run(shape, (plan, axis), &parts, &sizes, |simulation, runs, Size { grid, .. }| {
                let moved = |(point, drawn): (_, &i32)| simulation.end(runs, point) - grid.scaled(*drawn);
                let moved = points().zip(&fit.drawn[axis]).map(moved);
                moves.extend(moved.map(|moved| moved.0.clamp(i16::MIN.into(), i16::MAX.into()) as i16));
            });
            // Black and white can make do with x as it is drawn.
            let hints = hints.or_else(|| (axis == Axis::X).then(Vec::new))?;
            let inner = shape.parts.iter().zip(&parts).flat_map(|(part, own)| own.hints_in(part, axis));
            fit.hints[axis] = if parts.is_empty() { hints } else { inner.collect() };
        }
        Some(fit)
    }

    /// Where each point is at the solved size of this place. Smooth text leaves x as drawn.
    pub(super) fn at(&self, axis: Axis, place: usize, grid: Grid) -> impl Iterator<Item = Pixels> {
        let drawn = &self.drawn[axis];
        let moves = self.moves[axis].get(place * drawn.len()..).unwrap_or_default();
        let moves = moves.iter().chain(std::iter::repeat(&0));
        moves.zip(drawn).map(move |(moved, drawn)| grid.scaled(*drawn) + Pixels((*moved).into()))
    }

    /// The rules, numbered as in the composite. What they hang on an end of the advance is anchored instead.
    pub(super) fn hints_in(&self, part: &Part, axis: Axis) -> Vec<Hint> {
        let (is_inside, mut hints) = (|point: &PointId| point.index() < part.points.len(), Vec::new());
        let rules = self.hints[axis]
            .iter()
            .filter(|hint| !hint.is_correction() && !matches!(hint, Hint::Slant { .. }));
        for hint in rules {
            if hint.points().iter().all(is_inside) {
                hints.push(hint.clone());
            } else {
                let moved = hint.moved().into_iter().flatten().filter(is_inside);
                hints.extend(moved.map(|point| Hint::Anchor { point, place: Place::Drawn }));
            }
        }
        for point in hints.iter_mut().flat_map(Hint::points_mut) {
            *point = PointId::new(part.points.start + point.index());
        }
        hints
    }
}

/// Each tie's value at each of the tied sizes. None if the hints cannot be simulated.
pub fn measure<'a, 't>(
    rules: FontRules,
    (shape, plan): (&Shape, &GlyphPlan),
    components: impl Fn(GlyphId) -> Option<&'a ComponentFit>,
    ties: impl Iterator<Item = &'t Tie>,
) -> Option<Vec<Vec<f32>>> {
    let mut all = Vec::from_iter(ties.map(|tie| (tie, Vec::new())));
    let is_tied =
        |(_, Size { grid, .. }): &(_, Size)| grid.rendering == Rendering::Smooth && grid.ppem >= LEGIBLE;
    let sizes = Vec::from_iter(rules.solved(Axis::Y).enumerate().filter(is_tied));
    run(
        shape,
        (plan, Axis::Y),
        &parts_of(shape, components)?,
        &sizes,
        |simulation, runs, Size { grid, .. }| {
            let moved = |point| {
                float(simulation.end(runs, point) - grid.scaled(simulation::level(shape, Axis::Y, point)))
            };
            all.iter_mut().for_each(|(tie, values)| values.push(tie.value(grid.ppem, moved)));
        },
    )?;
    Some(all.into_iter().map(|(_, values)| values).collect())
}

/// Shows `each` these of the solved sizes, which come with their places, and returns the hints that it ran.
fn run(
    shape: &Shape,
    (plan, axis): (&GlyphPlan, Axis),
    parts: &[&ComponentFit],
    sizes: &[(usize, Size)],
    mut each: impl FnMut(&Simulation, &Runs, Size),
) -> Option<Vec<Hint>> {
    let [hints, _] = plan.parted(axis);
    let start = |&(place, size): &(usize, Size)| start(shape, parts, (plan.dialect, axis), place, size.grid);
    let starts = Vec::from_iter(sizes.iter().filter(|_| !parts.is_empty()).map(start));
    let mut simulation = simulation::can_run(&hints, shape).then(|| Simulation::new(shape, axis, &hints))?;
    let runs = Runs::new(shape, &hints);
    for (number, &(_, size)) in sizes.iter().enumerate() {
        simulation.begin(Size { start: starts.get(number).map(Vec::as_slice), ..size });
        each(&simulation, &runs, size);
    }
    drop(simulation);
    Some(hints)
}

pub(super) fn parts_of<'a>(
    shape: &Shape,
    components: impl Fn(GlyphId) -> Option<&'a ComponentFit>,
) -> Option<Vec<&'a ComponentFit>> {
    let fit =
        |part: &Part| components(part.component.glyph).filter(|own| own.drawn.y.len() == part.points.len());
    shape.parts.iter().map(fit).collect()
}

/// Where the composite's program finds its points, at the solved size of this place.
pub(super) fn start(
    shape: &Shape,
    parts: &[&ComponentFit],
    (dialect, axis): (Dialect, Axis),
    place: usize,
    grid: Grid,
) -> Vec<Pixels> {
    let mut start: Vec<Pixels> = Vec::with_capacity(shape.points.len());
    for (Part { component, points, .. }, own) in shape.parts.iter().zip(parts) {
        let [xx, yx, xy, yy, ..] = component.transform.as_coeffs();
        let [along, across] = if axis == Axis::X { [xx, xy] } else { [yy, yx] };
        let scaled = |at| if along == 1.0 { at } else { Grid::transformed(at, along) };
        start.extend(own.at(axis, place, grid).map(scaled));
        if across != 0.0 {
            let turned = start[points.clone()].iter_mut().zip(own.at(axis.other(), place, grid));
            turned.for_each(|(at, other)| *at += Grid::transformed(other, across));
        }
        let offset = match component.attachment {
            Attachment::Points { base, own } => start[base.index()] - start[points.start + own.index()],
            Attachment::Offset { x, y } => {
                let units = if axis == Axis::X { x.0 } else { y.0 };
                let is_scaled = component.flags.contains(CompositeGlyphFlags::SCALED_COMPONENT_OFFSET);
                let offset = grid.scaled(if is_scaled {
                    Grid::transformed(Pixels(units), along.hypot(across)).0
                } else {
                    units
                });
                let is_rounded = x.0 == 0 || dialect == Dialect::Version1;
                if is_rounded { (offset + Pixels::new(0.5)).floor() } else { offset }
            }
        };
        start[points.clone()].iter_mut().for_each(|at| *at += offset);
    }
    start
}

//! Where the rules put a glyph's points along one axis, at one size. A test holds this to the bytecode.

use super::steps::{Ease, Move, Step};
use crate::font::Shape;
use crate::plan::rules::{self, Grid, Proportion, Rendering};
use crate::plan::{Hint, Place, Rest, Runs};
use crate::units::{Axis, Pixels, PointId};

/// The ends of the advance follow the outline's points.
pub const PHANTOMS: usize = 2;

#[derive(Clone, Copy)]
pub struct Size<'a> {
    pub grid: Grid<'a>,
    /// The same rules with the survey's control values.
    pub surveyed: Grid<'a>,
    /// Pixels for each font unit.
    pub scale: f32,
    /// In a composite: where the components' own hints leave each point.
    pub start: Option<&'a [Pixels]>,
}

/// The paper's rule for x and stated minimums are not simulated, nor are the vertical phantom points.
pub fn can_run(hints: &[Hint], shape: &Shape) -> bool {
    let is_known = |hint: &Hint| match *hint {
        Hint::DiscAfter { .. } | Hint::Keep { .. } => false,
        Hint::Carry { contour, .. } => usize::from(contour) < shape.contour_ends.len(),
        Hint::Span { origin, .. } => origin.index() == shape.points.len(),
        _ => true,
    };
    let is_inside = |point: &PointId| point.index() < shape.points.len() + PHANTOMS;
    hints.iter().all(|hint| is_known(hint) && hint.points().iter().all(is_inside))
}

/// A point's level in whole font units.
pub fn level(shape: &Shape, axis: Axis, point: PointId) -> i32 {
    match (shape.points.get(point.index()), axis) {
        (Some(point), _) => {
            // Rounds as `floor` would, without calling it.
            let level = axis.of(point.at) + 0.5;
            level as i32 - i32::from(level < f64::from(level as i32))
        }
        (None, Axis::X) => shape.origin.0 + shape.advance.0 * i32::from(point.index() > shape.points.len()),
        (None, Axis::Y) => 0,
    }
}

/// The same in 64ths of a unit, which engines keep in an instance of a variable font.
fn fine_level(shape: &Shape, axis: Axis, point: PointId) -> i32 {
    let whole = level(shape, axis, point);
    match shape.points.get(point.index()).map(|point| axis.of(point.at)) {
        Some(at) if at != f64::from(whole) && shape.parts.is_empty() => (at * 64.0 + 0.5).floor() as i32,
        _ => whole.saturating_mul(64),
    }
}

#[derive(Clone, Copy)]
enum Work<'a> {
    Hint(&'a Hint),
    Step(usize, &'a Step),
}

struct Task<'a> {
    work: Work<'a>,
    /// Where its points lie in its frame.
    shares: [Proportion; 2],
    /// The heights, widths or lengths that it works with at this size.
    measures: [Pixels; 2],
}

pub struct Simulation<'a> {
    shape: &'a Shape,
    axis: Axis,
    tasks: Vec<Task<'a>>,
    /// The points that the tasks name, with their fine levels.
    named: Vec<(PointId, i32)>,
    size: Option<Size<'a>>,
    /// For each named point: where it is drawn, where the program finds it, and where it is now.
    drawn: Vec<Pixels>,
    original: Vec<Pixels>,
    at: Vec<Pixels>,
}

impl<'a> Simulation<'a> {
    /// Follows every point that the hints move.
    pub fn new(shape: &'a Shape, axis: Axis, hints: &'a [Hint]) -> Self {
        Self::with_steps(shape, axis, hints, &[], |_| true)
    }

    /// Follows the `wanted` points only. Each of the steps can make a move.
    pub fn with_steps(
        shape: &'a Shape,
        axis: Axis,
        hints: &'a [Hint],
        steps: &'a [Step],
        wanted: impl Fn(PointId) -> bool,
    ) -> Self {
        let count = shape.points.len() + PHANTOMS;
        let (mut is_named, mut tasks) = (vec![false; count], Vec::with_capacity(hints.len() + steps.len()));
        let mut steps = steps.iter().enumerate().rev().peekable();
        let task = |work, points: [PointId; 2], frame: Option<[PointId; 2]>| {
            let frame = frame.map(|ends| ends.map(|end| level(shape, axis, end)));
            let share = |point| frame.map(|frame| Proportion::new(level(shape, axis, point), frame));
            Task {
                work,
                shares: points.map(|point| share(point).unwrap_or_default()),
                measures: [Pixels::ZERO; 2],
            }
        };
        // Backwards, since a point is needed if a later task reads it.
        for before in (0..=hints.len()).rev() {
            while let Some((number, step)) = steps.next_if(|(_, step)| step.after == before) {
                step.points
                    .into_iter()
                    .chain(step.rest.parents())
                    .for_each(|point| is_named[point.index()] = true);
                tasks.push(task(Work::Step(number, step), step.points, step.rest.frame()));
            }
            let Some(hint) = hints[..before].last().filter(|hint| !matches!(hint, Hint::Slant { .. })) else {
                continue;
            };
            let moved = hint.moved();
            if moved.is_none_or(|points| points.iter().any(|point| is_named[point.index()] || wanted(*point)))
            {
                hint.points().into_iter().for_each(|point| is_named[point.index()] = true);
                if let Hint::Carry { contour, .. } = *hint {
                    is_named[shape.contours().nth(contour.into()).unwrap_or_default()].fill(true);
                }
                tasks.push(task(Work::Hint(hint), moved.unwrap_or_default(), hint.frame()));
            }
        }
        tasks.reverse();
        is_named[shape.points.len()..].fill(true);
        let named = (0..count).filter(|point| is_named[*point]).map(PointId::new);
        let zeros = || vec![Pixels::ZERO; count];
        Self {
            shape,
            axis,
            tasks,
            named: named.map(|point| (point, fine_level(shape, axis, point))).collect(),
            size: None,
            drawn: zeros(),
            original: zeros(),
            at: zeros(),
        }
    }

    /// How much work a run is.
    pub fn len(&self) -> usize {
        self.tasks.len()
    }

    /// Takes up a size, and runs the rules alone.
    pub fn begin(&mut self, size: Size<'a>) {
        for &(point, level) in &self.named {
            let drawn = size.grid.finely_scaled(level);
            self.drawn[point.index()] = drawn;
            self.original[point.index()] =
                size.start.and_then(|start| start.get(point.index())).map_or(drawn, |at| *at);
        }
        for task in 0..self.tasks.len() {
            if let Work::Hint(hint) = self.tasks[task].work {
                self.tasks[task].measures = self.measures(hint, size);
            }
        }
        self.size = Some(size);
        self.run(&[], |_, _, _| {});
    }

    fn measures(&self, hint: &Hint, Size { grid, start, .. }: Size) -> [Pixels; 2] {
        let units = |point: PointId| level(self.shape, self.axis, point);
        let offset = |from: PointId, to: PointId| match start {
            Some(_) => self.original[to.index()] - self.original[from.index()],
            None => grid.scaled(units(to) - units(from)),
        };
        let when = |applies: bool| Pixels(applies.into());
        let measure = match *hint {
            Hint::Zone { height, .. } => grid.height(height),
            Hint::Disc { low, high, width, .. } => grid.width(offset(low, high).abs(), width),
            Hint::Link { parent, child, width } => {
                let drawn = offset(parent, child);
                rules::with_sign(grid.width(drawn.abs(), width), drawn)
            }
            Hint::Distance { parent, child, length } => {
                let advance = grid.scaled(self.shape.advance.0 * i32::from(self.axis == Axis::X));
                return [grid.length(offset(parent, child), length), advance];
            }
            Hint::Rib { sides: [from, to], .. } => offset(from, to),
            Hint::Span { left, right, origin } => {
                let end = PointId(origin.0 + 1);
                let lengths = [offset(origin, left), offset(left, right), offset(origin, end)];
                return rules::span(lengths, [origin, end].map(|phantom| self.original[phantom.index()]));
            }
            Hint::Delta { ppem, modes, amount, .. } if ppem == grid.ppem && modes.include(grid.rendering) => {
                amount
            }
            Hint::Overhang { per_mille, .. } => grid.overhang(per_mille),
            Hint::Clear { drawn, .. } => grid.per_mille(drawn.into()),
            Hint::Offset { units, .. } => {
                let length = grid.component_length(units);
                (length + Pixels::new(0.5)).floor() - length
            }
            Hint::Within { limit, .. } => grid.component_length(limit).round(),
            Hint::Nudge { ref nudges, .. } => when(nudges.iter().any(|nudge| nudge.ppem == grid.ppem)),
            Hint::Loosen { sizes, only, .. } => when(
                grid.rendering == Rendering::Smooth
                    && sizes.contains(grid.ppem)
                    && only.is_none_or(|weight| {
                        grid.has_weight(weight, offset(weight.sides[0], weight.sides[1]))
                    }),
            ),
            _ => Pixels::ZERO,
        };
        [measure; 2]
    }

    /// Runs the hints with one move for each step, or with none. `watch` gets each step's number, and where
    /// its points are before its move and after it.
    #[inline]
    pub fn run(&mut self, moves: &[Move], mut watch: impl FnMut(usize, [Pixels; 2], [Pixels; 2])) {
        let Some(Size { grid, start, .. }) = self.size else { return };
        for (point, _) in &self.named {
            self.at[point.index()] = self.original[point.index()];
        }
        self.at[self.shape.points.len()..].iter_mut().for_each(|phantom| *phantom = phantom.round());
        let mut points = Points { at: &mut self.at, original: &self.original, is_composite: start.is_some() };
        let (mut carried, leash) = (Pixels::ZERO, grid.leash());
        for task in &self.tasks {
            match task.work {
                Work::Hint(hint) => {
                    points.follow(hint, task, grid, self.shape, &mut carried);
                    if let Some(leash) =
                        leash.filter(|_| !matches!(hint, Hint::Delta { .. } | Hint::Shift { .. }))
                    {
                        hint.moved().into_iter().flatten().for_each(|point| points.hold(point, leash));
                    }
                }
                Work::Step(number, step) => {
                    let Some(own) = moves.get(number).filter(|own| **own != Move::NONE) else { continue };
                    let before = points.sides(step.points);
                    let after = match own.ease {
                        None => own
                            .actions(step.is_point())
                            .fold(before, |sides, action| grid.nudged(sides, step.is_point(), action)),
                        Some(ease) => {
                            // A composite's step eases to the drawing, and not to its components' fits.
                            let drawn = Points { at: points.at, original: &self.drawn, is_composite: false };
                            drawn.at_rest(step.points, step.rest, task.shares, ease == Ease::Soften)
                        }
                    };
                    points.put(step.points, after);
                    if let Some(leash) = leash.filter(|_| own.ease.is_none()) {
                        step.points.into_iter().for_each(|point| points.hold(point, leash));
                    }
                    watch(number, before, after);
                }
            }
        }
    }

    /// How far a named point is from where the program found it.
    #[inline]
    pub fn moved(&self, point: PointId) -> Pixels {
        self.at[point.index()] - self.original[point.index()]
    }

    pub fn is_on_grid(&self, point: PointId) -> bool {
        self.at[point.index()] == self.at[point.index()].floor()
    }

    pub fn width(&self, [low, high]: [PointId; 2]) -> Pixels {
        self.at[high.index()] - self.at[low.index()]
    }

    /// How far a named point is from where it was drawn.
    pub fn strayed(&self, point: PointId) -> Pixels {
        self.at[point.index()] - self.drawn[point.index()]
    }

    /// For each step, how far its middle has to go to where it would lie without rounding.
    pub fn roundings(&mut self) -> impl Iterator<Item = Pixels> {
        let points = Points { at: &mut self.at, original: &self.drawn, is_composite: false };
        self.tasks.iter().filter_map(move |task| {
            let Work::Step(_, step) = task.work else { return None };
            let (now, rest) =
                (points.sides(step.points), points.at_rest(step.points, step.rest, task.shares, false));
            Some((rest[0] + rest[1] - now[0] - now[1]).half())
        })
    }

    pub fn outline(&self, runs: &Runs) -> Vec<Pixels> {
        (0..self.shape.points.len()).map(|point| self.end(runs, PointId::new(point))).collect()
    }

    /// Where a point of the outline ends, once the others are interpolated between the touched ones.
    #[inline]
    pub fn end(&self, runs: &Runs, point: PointId) -> Pixels {
        let Some(Size { grid, start, .. }) = &self.size else { return Pixels::ZERO };
        let units = |point: PointId| level(self.shape, self.axis, point);
        let original = |point: PointId| {
            start.map_or_else(
                || grid.finely_scaled(fine_level(self.shape, self.axis, point)),
                |start| start[point.index()],
            )
        };
        let unscaled = |point: PointId| start.map_or_else(|| units(point), |start| start[point.index()].0);
        let Some([a, b]) = runs.ends(point) else { return original(point) };
        let [low, high] = if unscaled(a) > unscaled(b) { [b, a] } else { [a, b] };
        match original(point) {
            own if own <= original(low) => own + self.moved(low),
            own if own >= original(high) => own + self.moved(high),
            _ => Proportion::new(unscaled(point), [unscaled(low), unscaled(high)])
                .between(self.at[low.index()], self.at[high.index()]),
        }
    }
}

struct Points<'a> {
    at: &'a mut [Pixels],
    original: &'a [Pixels],
    is_composite: bool,
}

impl Points<'_> {
    #[inline(always)]
    fn at(&self, point: PointId) -> Pixels {
        self.at[point.index()]
    }

    #[inline(always)]
    fn moved(&self, point: PointId) -> Pixels {
        self.at(point) - self.original[point.index()]
    }

    #[inline(always)]
    fn sides(&self, [low, high]: [PointId; 2]) -> [Pixels; 2] {
        [self.at(low), self.at(high)]
    }

    #[inline(always)]
    fn put(&mut self, [low, high]: [PointId; 2], sides: [Pixels; 2]) {
        (self.at[low.index()], self.at[high.index()]) = (sides[0], sides[1]);
    }

    #[inline(always)]
    fn hold(&mut self, point: PointId, leash: Pixels) {
        if self.moved(point).abs() > leash {
            self.at[point.index()] = self.at(point) - rules::held_back(self.moved(point), leash);
        }
    }

    /// Where a point belongs before it is rounded.
    #[inline(always)]
    fn place(&self, point: PointId, place: Place, share: Proportion) -> Pixels {
        let Place::Between(from, to) = place else { return self.at(point) };
        if !self.is_composite {
            return share.between(self.at(from), self.at(to));
        }
        let original = [from, point, to].map(|point| self.original[point.index()]);
        rules::between_components(original, self.sides([from, to]))
    }

    fn at_rest(
        &self,
        points: [PointId; 2],
        rest: Rest,
        shares: [Proportion; 2],
        keeps_width: bool,
    ) -> [Pixels; 2] {
        let loose = |side: usize| match rest {
            Rest::At(Place::Drawn) | Rest::Around(Place::Drawn) => self.original[points[side].index()],
            Rest::At(place) | Rest::Around(place) => self.place(points[side], place, shares[side]),
            Rest::With(parent) => self.original[points[side].index()] + self.moved(parent),
        };
        let ([low, high], width) = ([loose(0), loose(1)], self.at(points[1]) - self.at(points[0]));
        if keeps_width { around(low + high, width) } else { [low, high] }
    }

    /// `carried` is how far the component in hand has yet to follow its first point.
    #[inline(always)]
    fn follow(&mut self, hint: &Hint, task: &Task, grid: Grid, shape: &Shape, carried: &mut Pixels) {
        let ([measure, _], shares) = (task.measures, task.shares);
        let (point, to) = match *hint {
            Hint::Zone { point, .. } => (point, rules::in_zone(self.at(point), measure)),
            Hint::Anchor { point, place } => (point, self.place(point, place, shares[0]).round()),
            Hint::Link { parent, child, .. } => (child, self.at(parent) + measure),
            Hint::Distance { parent, child, .. } => {
                // The compiler first puts the end of the advance a whole number of pixels from the origin.
                if parent.index() > shape.points.len() {
                    self.at[parent.index()] = grid.distance(self.at[shape.points.len()], task.measures[1]);
                }
                (child, grid.distance(self.at(parent), measure))
            }
            Hint::Shift { parent, child } => (child, self.at(child) + self.moved(parent)),
            Hint::Align { parent, child } => (child, self.at(parent)),
            Hint::Delta { point, .. } | Hint::Overhang { point, .. } => (point, self.at(point) + measure),
            Hint::Interpolate { between: [a, b], child } => {
                (child, self.place(child, Place::Between(a, b), shares[0]))
            }
            Hint::Disc { low, high, place, .. } => {
                let at = rules::disc(
                    self.place(low, place, shares[0]),
                    self.place(high, place, shares[1]),
                    measure,
                );
                return self.put([low, high], [at, at + measure]);
            }
            Hint::Span { left, right, .. } => return self.put([left, right], task.measures),
            Hint::Rib { sides, between: [a, b] } => {
                let side = |side: usize| self.place(sides[side], Place::Between(a, b), shares[side]);
                return self.put(sides, around(side(0) + side(1), measure));
            }
            Hint::Nudge { low, high, ref nudges } if measure != Pixels::ZERO => {
                let own = nudges
                    .iter()
                    .filter(|nudge| nudge.ppem == grid.ppem && nudge.modes.include(grid.rendering));
                let sides = own.fold(self.sides([low, high]), |sides, nudge| {
                    grid.nudged(sides, low == high, nudge.action)
                });
                return self.put([low, high], sides);
            }
            Hint::Loosen { low, high, to, .. } if measure != Pixels::ZERO => {
                return self
                    .put([low, high], self.at_rest([low, high], to, shares, matches!(to, Rest::Around(_))));
            }
            Hint::Clear { parent, child, above, end, .. } => (
                child,
                grid.cleared([self.at(parent), self.at(child), self.at(end) + *carried], above, measure),
            ),
            Hint::Centre { base: [a, b], mark: [left, right] } => {
                let twice = self.at(a) + self.at(b) - self.at(left) - self.at(right) - self.moved(left);
                (left, self.at(left) + rules::centring(twice))
            }
            Hint::Offset { point, .. } => {
                *carried = measure;
                (point, self.at(point) + measure)
            }
            Hint::Within { point, end, limit, until } if grid.ppem <= until => {
                let beyond = self.original[end.index()] + self.moved(point) - measure;
                let back = grid.taken_back(beyond, limit);
                *carried = self.moved(point) - back;
                (point, self.at(point) - back)
            }
            Hint::Carry { parent, contour } => {
                let (by, points) =
                    (self.moved(parent), shape.contours().nth(contour.into()).unwrap_or_default());
                points.filter(|point| *point != parent.index()).for_each(|point| self.at[point] += by);
                return *carried = Pixels::ZERO;
            }
            _ => return,
        };
        self.at[point.index()] = to;
    }
}

/// The sides of a disc of this width, given twice its middle.
#[inline(always)]
fn around(twice: Pixels, width: Pixels) -> [Pixels; 2] {
    let low = (twice - width).half();
    [low, low + width]
}

#[cfg(test)]
mod tests;

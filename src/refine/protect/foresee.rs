//! Foresees where a glyph's y hints put the points that they touch, in smooth modes.

use fixedbitset::FixedBitSet;

use crate::font::Shape;
use crate::plan::rules::{self, Grid};
use crate::plan::{Action, Hint, Modes, Place, Rest};
use crate::units::{Pixels, PointId, UnitsPerEm};

/// A way in which a disc or a point can give way at one size.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ease {
    /// To another row.
    Nudge(Action),
    /// Off the grid.
    Loosen(Rest),
}

/// Hints that only composites and x have are not foreseen, nor are phantom points.
pub fn can_foresee(hints: &[Hint], shape: &Shape) -> bool {
    let is_known = |hint: &Hint| {
        use Hint::*;
        !matches!(
            hint,
            Span { .. }
                | DiscAfter { .. }
                | Slant { .. }
                | Centre { .. }
                | Carry { .. }
                | Offset { .. }
                | Within { .. }
        )
    };
    let is_on_outline = |hint: &Hint| {
        let weighed =
            if let Hint::Loosen { only: Some(weight), .. } = hint { Some(weight.sides) } else { None };
        let mut points = parents(hint).chain(hint.moved().into_iter().chain(weighed).flatten());
        points.all(|point| point.index() < shape.points.len())
    };
    hints.iter().all(|hint| is_known(hint) && is_on_outline(hint))
}

/// The placed points that a hint works from.
pub fn parents(hint: &Hint) -> impl Iterator<Item = PointId> + use<> {
    parent_pair(hint).into_iter().flatten()
}

pub fn parent_pair(hint: &Hint) -> [Option<PointId>; 2] {
    match *hint {
        Hint::Loosen { to, .. } => parents_at_rest(to),
        Hint::Anchor { place: Place::Between(a, b), .. }
        | Hint::Disc { place: Place::Between(a, b), .. }
        | Hint::Interpolate { between: [a, b], .. }
        | Hint::Rib { between: [a, b], .. }
        | Hint::Clear { parent: a, end: b, .. } => [Some(a), Some(b)],
        Hint::Link { parent, .. }
        | Hint::Distance { parent, .. }
        | Hint::Shift { parent, .. }
        | Hint::Align { parent, .. }
        | Hint::Keep { parent, .. } => [Some(parent), None],
        _ => [None; 2],
    }
}

pub fn parents_at_rest(rest: Rest) -> [Option<PointId>; 2] {
    match rest {
        Rest::At(Place::Between(a, b)) | Rest::Around(Place::Between(a, b)) => [Some(a), Some(b)],
        Rest::With(parent) => [Some(parent), None],
        _ => [None; 2],
    }
}

/// One glyph at one size. Its points are placed once it has run.
pub struct Fit<'a> {
    pub grid: Grid<'a>,
    em: UnitsPerEm,
    hints: &'a [Hint],
    /// The points that the hints name. The lists below have all points, but only these are kept up.
    pub named: Vec<PointId>,
    levels: Vec<i32>,
    drawn: Vec<Pixels>,
    at: Vec<Pixels>,
    /// In pixels.
    pub moves: Vec<f32>,
    /// Pixels for each font unit.
    pub scale: f32,
}

impl<'a> Fit<'a> {
    pub fn new(shape: &Shape, hints: &'a [Hint], grid: Grid<'a>, em: UnitsPerEm) -> Self {
        let mut is_named = FixedBitSet::with_capacity(shape.points.len());
        for hint in hints {
            parents(hint)
                .chain(hint.moved().into_iter().flatten())
                .for_each(|point| is_named.insert(point.index()));
        }
        let named = is_named.ones().map(PointId::new).collect();
        let levels: Vec<_> = shape.points.iter().map(|point| (point.at.y + 0.5).floor() as i32).collect();
        let (zeros, moves) = (vec![Pixels::ZERO; levels.len()], vec![0.0; levels.len()]);
        let mut fit =
            Self { grid, em, hints, named, levels, drawn: zeros.clone(), at: zeros, moves, scale: 0.0 };
        fit.resize(grid);
        fit
    }

    pub fn resize(&mut self, grid: Grid<'a>) {
        (self.grid, self.scale) = (grid, f32::from(grid.ppem.0) / f32::from(self.em.0));
        for point in self.named.iter().map(|point| point.index()) {
            self.drawn[point] = grid.scaled(self.levels[point]);
        }
    }

    pub fn run(&mut self) {
        self.named.iter().for_each(|point| self.at[point.index()] = self.drawn[point.index()]);
        self.hints.iter().for_each(|hint| self.apply(hint));
        for point in self.named.iter().map(|point| point.index()) {
            self.moves[point] = (self.at[point] - self.drawn[point]).0 as f32 / 64.0;
        }
    }

    pub fn drawn(&self, point: PointId) -> Pixels {
        self.drawn[point.index()]
    }

    pub fn at(&self, point: PointId) -> Pixels {
        self.at[point.index()]
    }

    pub fn put(&mut self, point: PointId, at: Pixels) {
        self.at[point.index()] = at;
    }

    fn offset(&self, from: PointId, to: PointId) -> Pixels {
        self.grid.scaled(self.levels[to.index()] - self.levels[from.index()])
    }

    fn place(&self, point: PointId, place: Place) -> Pixels {
        let Place::Between(a, b) = place else { return self.at(point) };
        rules::interpolated(
            self.levels[point.index()],
            [a, b].map(|end| (self.levels[end.index()], self.at(end))),
        )
    }

    fn shifted(&self, point: PointId, parent: PointId) -> Pixels {
        self.drawn[point.index()] + self.at(parent) - self.drawn[parent.index()]
    }

    pub fn ease(&mut self, points: [PointId; 2], ease: Ease) {
        match ease {
            Ease::Nudge(action) => {
                let [low, high] = rules::nudged(points.map(|point| self.at(point)), action);
                // A single point takes the side that the action moves.
                let order =
                    if action == Action::RaiseLow { [(1, high), (0, low)] } else { [(0, low), (1, high)] };
                order.into_iter().for_each(|(side, at)| self.put(points[side], at));
            }
            Ease::Loosen(Rest::Around(place)) => {
                let [low, high] = points;
                let width = self.at(high) - self.at(low);
                self.ease(points, Ease::Loosen(Rest::At(place)));
                self.put(low, (self.at(low) + self.at(high) - width).half());
                self.put(high, self.at(low) + width);
            }
            Ease::Loosen(to) => {
                for point in points {
                    let at = match to {
                        Rest::At(Place::Drawn) => self.drawn[point.index()],
                        Rest::At(place) | Rest::Around(place) => self.place(point, place),
                        Rest::With(parent) => self.shifted(point, parent),
                    };
                    self.put(point, at);
                }
            }
        }
    }

    pub fn apply(&mut self, hint: &Hint) {
        let (grid, size) = (self.grid, self.grid.ppem);
        let applies = |ppem, modes| ppem == size && modes != Modes::Mono;
        match *hint {
            Hint::Shift { parent, child } => {
                self.put(child, self.at(child) + self.at(parent) - self.drawn[parent.index()])
            }
            Hint::Zone { point, height } => self.put(point, grid.zone(self.at(point), height)),
            Hint::Anchor { point, place } => self.put(point, self.place(point, place).round()),
            Hint::Disc { low, high, width, place } => {
                let width = grid.width(self.offset(low, high).abs(), width);
                let at = rules::disc(self.place(low, place), self.place(high, place), width);
                self.put(low, at);
                self.put(high, at + width);
            }
            Hint::Link { parent, child, width } => {
                let drawn = self.offset(parent, child);
                self.put(child, self.at(parent) + grid.width(drawn.abs(), width) * rules::sign(drawn));
            }
            Hint::Distance { parent, child, length } => {
                self.put(child, grid.distance(self.at(parent), self.offset(parent, child), length));
            }
            Hint::Align { parent, child } => self.put(child, self.at(parent)),
            Hint::Interpolate { between: [a, b], child } => {
                self.put(child, self.place(child, Place::Between(a, b)))
            }
            Hint::Rib { sides: [a, b], between: [from, to] } => {
                let (frame, drawn) = (Place::Between(from, to), self.offset(a, b));
                let at = (self.place(a, frame) + self.place(b, frame) - drawn).half();
                self.put(a, at);
                self.put(b, at + drawn);
            }
            Hint::Nudge { low, high, ref nudges } => {
                for nudge in nudges.iter().filter(|nudge| applies(nudge.ppem, nudge.modes)) {
                    self.ease([low, high], Ease::Nudge(nudge.action));
                }
            }
            Hint::Loosen { low, high, to, sizes, only }
                if sizes.contains(size)
                    && only.is_none_or(|weight| {
                        grid.has_weight(weight, self.offset(weight.sides[0], weight.sides[1]))
                    }) =>
            {
                self.ease([low, high], Ease::Loosen(to))
            }
            Hint::Keep { parent, child, with } => {
                let by = rules::kept(self.offset(parent, child), self.at(child) - self.at(parent));
                let moved = [child, with].map(|point| (point, self.at(point) + by));
                moved.into_iter().for_each(|(point, at)| self.put(point, at));
            }
            Hint::Delta { point, ppem, modes, amount } if applies(ppem, modes) => {
                self.put(point, self.at(point) + amount)
            }
            Hint::Overhang { point, per_mille } => self.put(point, self.at(point) + grid.overhang(per_mille)),
            Hint::Clear { parent, child, above, end, drawn } => {
                self.put(child, grid.cleared([parent, child, end].map(|point| self.at(point)), above, drawn));
            }
            _ => {}
        }
    }
}

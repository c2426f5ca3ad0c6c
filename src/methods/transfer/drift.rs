//! Foresees how far a chain of rounded distances carries a point from where it was drawn.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use super::translate::level;
use crate::font::Shape;
use crate::methods::skeleton::Context;
use crate::plan::rules::{self, Grid, Rendering};
use crate::plan::{Hint, Place};
use crate::units::{Axis, Pixels, PointId, Ppem};

/// Rounding errors do not shrink with the size, but these show a chain's worst well enough.
const SIZES: RangeInclusive<u16> = 9..=50;

/// Where the hints so far put each point, at each size. Shared widths are left out.
pub struct Drift<'a> {
    shape: &'a Shape,
    axis: Axis,
    grids: Vec<Grid<'a>>,
    fitted: HashMap<PointId, Vec<Pixels>>,
}

impl<'a> Drift<'a> {
    pub fn new(context: Context<'a>, shape: &'a Shape, axis: Axis) -> Self {
        let grids =
            SIZES.map(|ppem| Grid::new(context.settings, &[], context.em, Ppem(ppem), Rendering::Mono));
        Self { shape, axis, grids: grids.collect(), fitted: HashMap::new() }
    }

    /// The furthest that this hint would leave its point from its drawn place.
    pub fn of(&self, hint: &Hint) -> Pixels {
        let Some([point, _]) = hint.moved() else { return Pixels::ZERO };
        let drifts = self.grids.iter().enumerate();
        let drifts =
            drifts.map(|(size, grid)| self.outcome(hint, point, size) - grid.scaled(self.level(point)));
        drifts.map(Pixels::abs).max().unwrap_or_default()
    }

    pub fn add(&mut self, hint: &Hint) {
        for point in hint.moved().into_iter().flatten() {
            let places = (0..self.grids.len()).map(|size| self.outcome(hint, point, size)).collect();
            self.fitted.insert(point, places);
        }
    }

    fn level(&self, point: PointId) -> i32 {
        level(self.shape, self.axis, point).round() as i32
    }

    fn outcome(&self, hint: &Hint, point: PointId, size: usize) -> Pixels {
        let grid = &self.grids[size];
        let rounded = |point| grid.scaled(self.level(point)).round();
        let at = |point| self.fitted.get(&point).map_or_else(|| rounded(point), |places| places[size]);
        let offset = |parent| grid.scaled(self.level(point) - self.level(parent));
        let between = |ends: [PointId; 2]| {
            rules::Proportion::new(self.level(point), ends.map(|end| self.level(end)))
                .between(at(ends[0]), at(ends[1]))
        };
        match *hint {
            Hint::Link { parent, .. } => {
                at(parent) + rules::with_sign(grid.width(offset(parent).abs(), None), offset(parent))
            }
            Hint::Distance { parent, .. } => grid.distance(at(parent), offset(parent)),
            Hint::Shift { parent, .. } | Hint::Align { parent, .. } => at(parent) + offset(parent),
            Hint::Interpolate { between: ends, .. } => between(ends),
            Hint::Anchor { place: Place::Between(a, b), .. } => between([a, b]).round(),
            _ => rounded(point),
        }
    }
}

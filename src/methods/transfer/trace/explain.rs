//! Says in hints why each point was placed.

use super::super::matching::Figure;
use super::super::translate::{LEVEL, level};
use super::placements::Cause;
use crate::analysis::discs::Side;
use crate::plan::{Hint, Place};
use crate::units::{Axis, CvtId, Ems, PointId, UnitsPerEm};

/// Two edges further apart than this are not the sides of one stroke.
const WIDEST_STROKE: Ems = Ems(0.25);

pub fn hints(placed: &[(PointId, Cause)], figure: &Figure, axis: Axis, em: UnitsPerEm) -> Vec<Hint> {
    let mut explainer = Explainer { figure, axis, em, fitted: Vec::new() };
    let (mut hints, mut loose) = (Vec::new(), Vec::new());
    let is_computed = placed.iter().any(|(_, cause)| *cause == Cause::Computed);
    for &(child, cause) in placed {
        let hint = match cause {
            Cause::Height(height) if axis == Axis::Y => Hint::Zone { point: child, height },
            Cause::Height(_) => Hint::Anchor { point: child, place: Place::Drawn },
            Cause::Rounded { between } => Hint::Anchor {
                point: child,
                place: between.map_or(Place::Drawn, |[a, b]| Place::Between(a, b)),
            },
            Cause::Measured { parent, control } => explainer.measured(parent, child, control),
            Cause::Shifted(parent) => Hint::Shift { parent, child },
            Cause::Aligned(parent) => Hint::Align { parent, child },
            Cause::Interpolated(between) => Hint::Interpolate { between, child },
            // Functions touch a point to measure from it, and an edge that is held does not move.
            Cause::Held if !is_computed && figure.edge(child, axis).is_none() => continue,
            Cause::Held | Cause::Computed if explainer.is_implied(child, placed) => continue,
            Cause::Held | Cause::Computed => match explainer.fit(child) {
                Some(hint) => hint,
                None => {
                    loose.extend(explainer.is_on_curve(child).then_some(child));
                    continue;
                }
            },
        };
        if !matches!(hint, Hint::Shift { .. } | Hint::Align { .. } | Hint::Interpolate { .. }) {
            explainer.fitted.push(child);
        }
        hints.push(hint);
    }
    hints.extend(loose.into_iter().filter_map(|point| explainer.follow(point)));
    hints
}

struct Explainer<'a> {
    figure: &'a Figure<'a>,
    axis: Axis,
    em: UnitsPerEm,
    /// The points put on the grid so far.
    fitted: Vec<PointId>,
}

impl Explainer<'_> {
    fn level(&self, point: PointId) -> f64 {
        level(self.figure.shape, self.axis, point)
    }

    fn is_on_curve(&self, point: PointId) -> bool {
        self.figure.shape.points[point.index()].on_curve
    }

    /// Autohinters touch every point of an edge, where interpolation needs only one: an on-curve
    /// point if there is any, and else the first.
    fn is_implied(&self, point: PointId, placed: &[(PointId, Cause)]) -> bool {
        let rank = |point: PointId| (!self.is_on_curve(point), point);
        let is_parent = placed.iter().any(|(_, cause)| cause.follows(point));
        let leads = |other: PointId| {
            rank(other) < rank(point)
                && (self.level(other) - self.level(point)).abs() <= self.em.units(LEVEL)
                && placed.iter().any(|(known, _)| *known == other)
        };
        !is_parent && self.figure.neighbours(point).into_iter().any(leads)
    }

    fn is_stroke(&self, a: PointId, b: PointId) -> bool {
        let [low, high] = if self.level(a) <= self.level(b) { [a, b] } else { [b, a] };
        let width = self.level(high) - self.level(low);
        [low, high].map(|point| self.figure.side(point, self.axis)) == Side::BOTH.map(Some)
            && (self.em.units(LEVEL)..=self.em.units(WIDEST_STROKE)).contains(&width)
    }

    fn measured(&self, parent: PointId, child: PointId, control: Option<CvtId>) -> Hint {
        if self.is_stroke(parent, child) {
            Hint::Link { parent, child, width: control }
        } else if let Some(height) = control.filter(|_| self.axis == Axis::Y && self.level(parent) == 0.0) {
            // A shared distance from the baseline is a height.
            Hint::Zone { point: child, height }
        } else if self.level(parent) == self.level(child) {
            Hint::Shift { parent, child }
        } else {
            // A side bearing belongs to its glyph: two that agree in one font need not in another.
            let is_bearing = parent.index() >= self.figure.shape.points.len();
            Hint::Distance { parent, child, length: control.filter(|_| !is_bearing) }
        }
    }

    /// A computed point on an edge goes with a fitted point level with it, or with one across its
    /// stroke, or else is fitted by itself.
    fn fit(&self, child: PointId) -> Option<Hint> {
        let side = self.figure.edge(child, self.axis)?;
        let fitted = || self.fitted.iter().copied();
        let is_level = |other: &PointId| {
            (self.level(*other) - self.level(child)).abs() <= self.em.units(LEVEL)
                && self.figure.side(*other, self.axis) == Some(side)
        };
        let width = |other: &PointId| (self.level(*other) - self.level(child)).abs();
        let across = || {
            fitted()
                .filter(|other| self.is_stroke(*other, child))
                .min_by(|a, b| width(a).total_cmp(&width(b)))
        };
        let shift = fitted().find(is_level).map(|parent| Hint::Shift { parent, child });
        let link = || across().map(|parent| Hint::Link { parent, child, width: None });
        Some(shift.or_else(link).unwrap_or(Hint::Anchor { point: child, place: Place::Drawn }))
    }

    /// Any other computed point keeps its place among the fitted points around it.
    fn follow(&self, child: PointId) -> Option<Hint> {
        let nearest = |way: f64| {
            let beyond = |other: &PointId| way * (self.level(*other) - self.level(child));
            self.fitted
                .iter()
                .copied()
                .filter(|other| beyond(other) >= 0.0)
                .min_by(|a, b| beyond(a).total_cmp(&beyond(b)))
        };
        match (nearest(-1.0), nearest(1.0)) {
            (Some(a), Some(b)) if self.level(a) < self.level(b) => {
                Some(Hint::Interpolate { between: [a, b], child })
            }
            (a, b) => a.or(b).map(|parent| Hint::Shift { parent, child }),
        }
    }
}

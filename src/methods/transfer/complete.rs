//! Makes translated hints whole. This is all that the target's skeleton adds to them.

use super::matching::Figure;
use super::translate::{Draft, LEVEL, across, level};
use crate::methods::skeleton::Subject;
use crate::methods::{Account, Method, Offer, Target};
use crate::plan::{Diagonal, Hint, Place};
use crate::units::{Axis, PointId};

/// Finishes a draft whose controls have been settled.
pub fn complete(target: Target, mut draft: Draft, method: Method) -> Offer {
    let id = draft.glyph.index();
    if let Some(structure) = target.structures[id] {
        let glyph = Subject { shape: &draft.shape, structure, group: target.groups[id] };
        for axis in Axis::BOTH {
            let stated = std::mem::take(&mut draft.plan.hints[axis]);
            draft.plan.hints[axis] = if stated.is_empty() {
                target.skeleton[id].hints[axis].clone()
            } else {
                Mender { target, glyph, figure: Figure::new(glyph.shape), axis, hints: Vec::new() }
                    .mend(stated)
            };
        }
        if !target.context.y_only {
            fit_diagonals(target, &mut draft);
            draft.plan.waists.clone_from(&target.skeleton[id].waists);
        }
    }
    let account = Account { method, offered: draft.offered, kept: draft.kept(), warnings: Vec::new() };
    Offer { plan: draft.plan, account }
}

/// A diagonal needs corners that are free to move, so the target's own strokes stand for the
/// template's, and take their widths.
fn fit_diagonals(target: Target, draft: &mut Draft) {
    let own = target.skeleton[draft.glyph.index()].diagonals.clone();
    let corners =
        |stroke: &Diagonal| [stroke.leading, stroke.trailing].map(|side| side.map(|corner| corner.point));
    for stated in std::mem::replace(&mut draft.plan.diagonals, own) {
        let shared = |own: &Diagonal| {
            corners(own)
                .as_flattened()
                .iter()
                .filter(|point| corners(&stated).as_flattened().contains(point))
                .count()
        };
        match draft.plan.diagonals.iter_mut().max_by_key(|own| shared(own)).filter(|own| shared(own) >= 2) {
            Some(own) => own.width = stated.width.or(own.width),
            None => {
                let hint = across(&stated);
                let is_listed = draft.plan.dropped.iter().any(|dropped| dropped.hint == hint);
                if !is_listed {
                    draft.drop(stated.axis, hint, "there is no straight diagonal stroke here".into());
                }
            }
        }
    }
}

struct Mender<'a> {
    target: Target<'a>,
    glyph: Subject<'a>,
    figure: Figure<'a>,
    axis: Axis,
    hints: Vec<Hint>,
}

impl Mender<'_> {
    fn mend(mut self, stated: Vec<Hint>) -> Vec<Hint> {
        let mut stated: Vec<_> = stated.into_iter().map(|hint| self.in_zone(hint)).collect();
        stated.sort_by_key(|hint| !matches!(hint, Hint::Zone { .. }));
        for hint in stated {
            let moved = hint.moved();
            if moved.is_some_and(|[point, _]| self.is_placed(point))
                && !matches!(hint, Hint::Clear { .. } | Hint::Centre { .. })
            {
                continue;
            }
            // A parent whose own hint was dropped must still be on the grid.
            for point in hint.clone().points_mut().into_iter().map(|point| *point) {
                if !self.is_placed(point) && !moved.is_some_and(|moved| moved.contains(&point)) {
                    self.push(self.in_zone(Hint::Anchor { point, place: Place::Drawn }));
                }
            }
            self.push(hint);
        }
        self.level_edges();
        self.hints
    }

    fn level(&self, point: PointId) -> f64 {
        level(self.glyph.shape, self.axis, point)
    }

    fn placed(&self) -> impl Iterator<Item = PointId> {
        self.hints.iter().filter_map(Hint::moved).flatten()
    }

    fn is_placed(&self, point: PointId) -> bool {
        point.index() >= self.glyph.shape.points.len() || self.placed().any(|other| other == point)
    }

    /// A point that is merely rounded would miss a reference line that the font has moved.
    fn in_zone(&self, hint: Hint) -> Hint {
        let (Hint::Anchor { point, .. }, Axis::Y) = (&hint, self.axis) else { return hint };
        let (at, ink) = (self.level(*point), self.glyph.structure.bounds);
        let is_outermost = (at - ink.y0).min(ink.y1 - at) <= self.target.context.em.units(LEVEL);
        let side = self.figure.side(*point, self.axis);
        let zone =
            side.and_then(|side| self.target.context.survey.zone(self.glyph.group, side, at, is_outermost));
        zone.map_or(hint.clone(), |zone| Hint::Zone { point: *point, height: zone.control })
    }

    fn push(&mut self, mut hint: Hint) {
        if let Hint::Anchor { point, place: place @ Place::Drawn } = &mut hint {
            *place = self.between_zones(*point);
        }
        self.hints.push(hint);
    }

    fn between_zones(&self, point: PointId) -> Place {
        let nearest = |way: f64| {
            let beyond = |other: &PointId| way * (self.level(*other) - self.level(point));
            let zones = self
                .hints
                .iter()
                .filter_map(|hint| if let Hint::Zone { point, .. } = hint { Some(*point) } else { None });
            zones.filter(|other| beyond(other) > 0.0).min_by(|a, b| beyond(a).total_cmp(&beyond(b)))
        };
        nearest(-1.0).zip(nearest(1.0)).map_or(Place::Drawn, |(a, b)| Place::Between(a, b))
    }

    /// An edge that the template lacks goes with a hinted one that was drawn level with it.
    fn level_edges(&mut self) {
        let tolerance = self.target.context.em.units(LEVEL);
        for edge in &self.glyph.structure.profiles[self.axis].edges {
            let is_level = |other: &PointId| (self.level(*other) - edge.level).abs() <= tolerance;
            let is_held =
                self.figure.neighbours(edge.point).iter().any(|near| is_level(near) && self.is_placed(*near));
            let parent = self
                .placed()
                .find(|other| is_level(other) && self.figure.side(*other, self.axis) == Some(edge.side));
            if let Some(parent) = parent.filter(|_| !is_held && !self.is_placed(edge.point)) {
                self.hints.push(Hint::Shift { parent, child: edge.point });
            }
        }
    }
}

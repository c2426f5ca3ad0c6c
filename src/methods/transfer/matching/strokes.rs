//! Corrects a match with what the target's skeleton knows: which edges face each other.

use super::super::library::Example;
use super::super::translate::{LEVEL, level};
use super::{Figure, Match};
use crate::analysis::discs::{Edge, Structure};
use crate::font::Shape;
use crate::plan::Hint;
use crate::units::{Axis, Ems, PointId, UnitsPerEm};

/// A point belongs to an edge at its level that passes this near.
const ON_EDGE: Ems = Ems(0.03);

impl Match {
    /// Where the template links the two sides of a stroke, and the match has put one on the side of
    /// a stroke and the other somewhere else, the far side of that stroke stands in.
    pub fn follow_strokes(
        &mut self,
        example: &Example,
        target: &Shape,
        structure: &Structure,
        em: UnitsPerEm,
    ) {
        let template = Figure::new(&example.shape);
        for axis in Axis::BOTH {
            let profile = &structure.profiles[axis];
            let is_level =
                |edge: &Edge, point| (edge.level - level(target, axis, point)).abs() <= em.units(LEVEL);
            let is_on = |edge: &Edge, point: PointId| {
                let (along, reach) = (level(target, axis.other(), point), em.units(ON_EDGE));
                is_level(edge, point)
                    && (edge.extent()[0] - reach..=edge.extent()[1] + reach).contains(&along)
            };
            for hint in &example.plan.hints[axis] {
                let Hint::Link { parent, child, .. } = *hint else { continue };
                let (Some(from), Some(side)) = (self.along(axis, parent), template.edge(child, axis)) else {
                    continue;
                };
                let strokes =
                    profile.strokes.iter().map(|stroke| [stroke.low, stroke.high].map(|id| profile.edge(id)));
                let strokes =
                    strokes.map(|[low, high]| if high.side == side { [low, high] } else { [high, low] });
                let to = self.along(axis, child);
                let is_right =
                    |[near, far]: [&Edge; 2]| is_level(near, from) && to.is_some_and(|to| is_level(far, to));
                if !strokes.clone().any(is_right)
                    && let Some([_, far]) = strokes.into_iter().find(|[near, _]| is_on(near, from))
                {
                    self.stand_ins[axis][child.index()] = Some(far.point);
                }
            }
        }
    }
}

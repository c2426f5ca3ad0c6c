//! When a zone moves outwards, the accents of composites go along.

use kurbo::Affine;

use super::Fixer;
use super::motion::Occasion;
use super::zones::Zone;
use crate::analysis::discs::Side;
use crate::analysis::letter::{self, Seat};
use crate::font::{Part, Shape};
use crate::methods::skeleton;
use crate::plan::{GlyphPlan, Hint, Rules};
use crate::units::{GlyphId, Pixels, PointId};

impl Fixer<'_> {
    /// Each accent is placed as it was before, and then moved as far as the letter.
    pub(super) fn carry_accents(
        &self,
        plan: &mut GlyphPlan,
        id: GlyphId,
        zone: &Zone,
        amount: Pixels,
        occasion: Occasion,
    ) {
        let Some(shape) = self.font.components(id).and_then(|_| self.font.shape(id).ok()) else { return };
        let deltas = |point, amount| {
            occasion.sizes.iter().map(move |&ppem| Hint::Delta { point, ppem, modes: occasion.modes, amount })
        };
        let hints = &mut plan.hints.y;
        for part in self.accents(id, &shape, zone) {
            let is_own = |point: &PointId| part.points.contains(&point.index());
            let link = hints.iter().enumerate().find_map(|(place, hint)| match hint {
                Hint::Clear { parent, child, .. } if is_own(child) => Some((place, *parent, hint.clone())),
                _ => None,
            });
            if let Some((place, parent, link)) = link {
                hints.splice(
                    place..=place,
                    deltas(parent, -amount).chain([link]).chain(deltas(parent, amount)),
                );
            }
            let following = hints.iter().enumerate().find_map(|(place, hint)| match *hint {
                Hint::Carry { parent: point, .. }
                | Hint::Shift { parent: point, .. }
                | Hint::Offset { point, units: 0 } => is_own(&point).then_some((place, point)),
                _ => None,
            });
            let (place, parent) = following.unwrap_or((0, PointId::new(part.points.start)));
            let contours = part.contours.clone().filter(|_| following.is_none());
            let carried = contours.map(|contour| Hint::Carry { parent, contour: contour as u16 });
            hints.splice(place..place, deltas(parent, amount).chain(carried));
        }
    }

    /// The components that stand on something that moves with the zone. A plan that links its accents names them.
    fn accents<'s>(&self, id: GlyphId, shape: &'s Shape, zone: &Zone) -> Vec<&'s Part> {
        let linked = |hint: &Hint| match *hint {
            Hint::Clear { parent, child, above, .. } => Some(Seat { parent, child, above }),
            _ => None,
        };
        let mut seats = Vec::from_iter(self.plan.glyphs[id.index()].hints.y.iter().filter_map(linked));
        if seats.is_empty() && self.plan.settings.rules == Rules::Full && !skeleton::is_reshaped(shape) {
            seats = letter::seats(shape, self.font.units_per_em());
        }
        let mut accents = Vec::new();
        for Seat { parent, child, above } in seats {
            if above == (zone.side == Side::High) && self.moves_in_composite(shape, parent, &accents, zone) {
                accents.extend(shape.parts.iter().find(|part| part.points.contains(&child.index())));
            }
        }
        accents
    }

    fn moves_in_composite(&self, shape: &Shape, point: PointId, accents: &[&Part], zone: &Zone) -> bool {
        let Some(part) = shape.parts.iter().find(|part| part.points.contains(&point.index())) else {
            return false;
        };
        let (id, own) = (part.component.glyph, PointId::new(point.index() - part.points.start));
        let moves_by_itself = || match self.font.shape(id) {
            Ok(inner) if !inner.parts.is_empty() => {
                self.moves_in_composite(&inner, own, &self.accents(id, &inner, zone), zone)
            }
            _ => self.zone_points(zone, id, true).is_some_and(|(_, points)| points.contains(&own)),
        };
        accents.iter().any(|accent| accent.points == part.points)
            || part.component.transform == Affine::IDENTITY && moves_by_itself()
    }
}

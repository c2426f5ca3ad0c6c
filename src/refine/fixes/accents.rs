//! When a zone moves outwards, the accents of composites go along.
//!
//! Their own hints would clear them of the letter only so far from where they were drawn.

use kurbo::Affine;

use super::Fixer;
use super::motion::Occasion;
use super::zones::Zone;
use crate::analysis::discs::Side;
use crate::font::Shape;
use crate::plan::{GlyphPlan, Hint};
use crate::units::{GlyphId, Pixels, PointId};

impl Fixer<'_> {
    /// Each accent is cleared of the letter as that was before, and then moved as far as the letter.
    pub(super) fn carry_accents(
        &self,
        plan: &mut GlyphPlan,
        id: GlyphId,
        zone: &Zone,
        amount: Pixels,
        occasion: Occasion,
    ) {
        let Some(shape) = self.font.components(id).and_then(|_| self.font.shape(id).ok()) else { return };
        let accents = self.accents(id, &shape, zone);
        let deltas = |point, amount| {
            occasion.sizes.iter().map(move |&ppem| Hint::Delta { point, ppem, modes: occasion.modes, amount })
        };
        let mut waiting = None;
        for hint in std::mem::take(&mut plan.hints.y) {
            let hints = &mut plan.hints.y;
            match hint {
                Hint::Clear { parent, child, .. } if accents.contains(&child) => {
                    hints.extend(deltas(parent, -amount).chain([hint]).chain(deltas(parent, amount)));
                    waiting = Some(child);
                }
                Hint::Carry { parent, .. } | Hint::Shift { parent, .. } if waiting.take() == Some(parent) => {
                    hints.extend(deltas(parent, amount).chain([hint]));
                }
                _ => hints.push(hint),
            }
        }
    }

    /// The leading point of each component that stands on something that moves with the zone.
    fn accents(&self, id: GlyphId, shape: &Shape, zone: &Zone) -> Vec<PointId> {
        let mut accents = Vec::new();
        for hint in &self.plan.glyphs[id.index()].hints.y {
            if let Hint::Clear { parent, child, above, .. } = *hint
                && above == (zone.side == Side::High)
                && self.moves_in_composite(shape, parent, &accents, zone)
            {
                accents.push(child);
            }
        }
        accents
    }

    fn moves_in_composite(&self, shape: &Shape, point: PointId, accents: &[PointId], zone: &Zone) -> bool {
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
        accents.iter().any(|accent| part.points.contains(&accent.index()))
            || part.component.transform == Affine::IDENTITY && moves_by_itself()
    }
}

//! Superiors and inferiors that are another glyph, raised or lowered.
//!
//! Rounding such a component's offset adds a second error to that of its own foot. Figures made from
//! different glyphs would then stand on different rows, so each is set on the zone that it is drawn on.

use kurbo::Affine;

use super::Context;
use crate::analysis::discs::Side;
use crate::analysis::survey::{Class, Group};
use crate::font::{Attachment, Font, Shape};
use crate::plan::{GlyphPlan, Hint, Rules};
use crate::units::{GlyphId, PointId, Units};

pub struct Raised {
    /// The one simple glyph that has all the ink.
    pub leaf: GlyphId,
    pub rise: Units,
    first_point: usize,
}

impl Raised {
    pub fn new(font: &Font, shape: &Shape, group: Group) -> Option<Self> {
        let is_figure = (Class::Figure..=Class::Inferior).contains(&group.class);
        is_figure.then(|| Self::within(font, shape))?.filter(|raised| raised.rise != Units(0))
    }

    fn within(font: &Font, shape: &Shape) -> Option<Self> {
        // Some fonts keep anchors as components of one point.
        let mut inked = shape.parts.iter().filter(|part| part.points.len() > 2);
        let part = inked.next().filter(|part| part.component.transform == Affine::IDENTITY);
        let part = part.filter(|_| inked.next().is_none())?;
        let Attachment::Offset { y, .. } = part.component.attachment else { return None };
        let (leaf, inner) = (part.component.glyph, font.shape(part.component.glyph).ok()?);
        let inner = match inner.parts.is_empty() {
            true => Self { leaf, rise: Units(0), first_point: 0 },
            false => Self::within(font, &inner)?,
        };
        Some(Self {
            rise: Units(inner.rise.0 + y.0),
            first_point: part.points.start + inner.first_point,
            ..inner
        })
    }

    /// Its y hints, given the plan of the leaf. None if its foot is in no zone.
    pub fn hints(
        &self,
        context: Context,
        shape: &Shape,
        group: Group,
        leaf: &GlyphPlan,
    ) -> Option<Vec<Hint>> {
        if context.is_variable || context.settings.rules == Rules::Paper {
            return None;
        }
        let on_grid = leaf.hints.y.iter().filter_map(|hint| match *hint {
            Hint::Zone { point, .. } | Hint::Anchor { point, .. } => Some(self.first_point + point.index()),
            _ => None,
        });
        let on_grid = on_grid.filter(|point| *point < shape.points.len()).map(PointId::new);
        let point = on_grid.min_by(|a, b| shape.at(*a).y.total_cmp(&shape.at(*b).y))?;
        let height = context.survey.zone(group, Side::Low, shape.at(point).y, true)?.control;
        let carried = |contour| Hint::Carry { parent: point, contour };
        let contours = (0..).take(shape.contour_ends.len());
        Some([Hint::Zone { point, height }].into_iter().chain(contours.map(carried)).collect())
    }
}

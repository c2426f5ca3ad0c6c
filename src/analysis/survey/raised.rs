//! Superiors and inferiors that are another glyph, raised or lowered. They vote for the zones too.

use kurbo::Affine;

use super::{Class, Group};
use crate::font::{Attachment, Font, Shape};
use crate::units::{GlyphId, Units};

/// The one simple glyph that has all of a figure's ink, and how far it is raised.
pub fn raised_figure(
    font: &Font,
    shape: impl FnOnce() -> Option<Shape>,
    group: Group,
) -> Option<(GlyphId, Units)> {
    let is_figure = (Class::Figure..=Class::Inferior).contains(&group.class);
    is_figure.then(|| only_leaf(font, &shape()?))?.filter(|(_, rise)| *rise != Units(0))
}

fn only_leaf(font: &Font, shape: &Shape) -> Option<(GlyphId, Units)> {
    // Some fonts keep anchors as components of one point.
    let mut inked = shape.parts.iter().filter(|part| part.points.len() > 2);
    let part = inked.next().filter(|part| part.component.transform == Affine::IDENTITY);
    let component = part.filter(|_| inked.next().is_none())?.component;
    let Attachment::Offset { y, .. } = component.attachment else { return None };
    let inner = font.shape(component.glyph).ok()?;
    let (leaf, rise) =
        if inner.parts.is_empty() { (component.glyph, Units(0)) } else { only_leaf(font, &inner)? };
    Some((leaf, Units(rise.0 + y.0)))
}

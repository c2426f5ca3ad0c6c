//! One glyph's match, in font units, for showing.

use kurbo::Point;

use super::description::PartName;
use super::library::Library;
use super::matching::{self, Face, Feature};
use crate::error::Error;
use crate::font::{Font, Shape};
use crate::source::Source;
use crate::units::GlyphId;

#[derive(Clone, Debug)]
pub struct Labels {
    pub model: String,
    pub parts: Vec<LabelledPart>,
}

#[derive(Clone, Debug)]
pub struct LabelledPart {
    pub name: PartName,
    /// One line for each of its segments, from a characteristic point to the next.
    pub segments: Vec<Vec<Point>>,
}

/// The glyph's labels, or why it has none.
pub fn labels(
    font: &Font,
    id: GlyphId,
    shape: &Shape,
    models: &[Source],
) -> Result<Result<Labels, String>, Error> {
    let (library, face) = (Library::new(models)?, Face::new(font));
    let candidates = library.for_glyphs(font).into_iter().nth(id.index()).unwrap_or_default();
    let attempt = || -> Result<_, Box<dyn std::error::Error>> {
        let rings = face.rings(shape)?;
        let found =
            matching::best(&candidates, &rings, &face).ok_or("there is no model for this glyph")??;
        let parts = found.parts.iter().map(|part| {
            let segments =
                part.stretches.iter().filter(|stretch| matches!(stretch.feature, Feature::Segment(_)));
            let segments = segments.map(|stretch| stretch.nodes(&rings).map(|node| node.drawn).collect());
            LabelledPart { name: part.name, segments: segments.collect() }
        });
        let parts = parts.filter(|part| !part.segments.is_empty()).collect();
        Ok(Labels { model: found.model.name.clone(), parts })
    };
    Ok(attempt().map_err(|cause| cause.to_string()))
}

//! Text as outlines of the sample typeface, so that a PNG needs no font from the system.

use kurbo::{Affine, BezPath, Point};

use super::plot::outline;
use super::scene::{Anchor, Type};
use crate::error::Error;
use crate::font::Font;
use crate::units::GlyphId;

const REGULAR: &[u8] = include_bytes!("../../../samples/SkelSans-Regular.ttf");
const BOLD: &[u8] = include_bytes!("../../../samples/SkelSans-Bold.ttf");

/// A character that the typeface lacks is drawn as a box.
pub fn set(text: &str, at: Point, style: Type) -> Result<BezPath, Error> {
    let font = Font::new(if style.bold { BOLD } else { REGULAR })?;
    let (mut line, mut width) = (BezPath::new(), 0.0);
    for character in text.chars() {
        let shape = font.shape(font.glyph_for(character).unwrap_or(GlyphId(0))).unwrap_or_default();
        line.extend(Affine::translate((width, 0.0)) * outline(&shape));
        width += f64::from(shape.advance.0);
    }
    let indent = match style.anchor {
        Anchor::Start => 0.0,
        Anchor::Middle => width / 2.0,
        Anchor::End => width,
    };
    let scale = style.size / f64::from(font.units_per_em().0);
    Ok(Affine::new([scale, 0.0, 0.0, -scale, at.x - scale * indent, at.y]) * line)
}

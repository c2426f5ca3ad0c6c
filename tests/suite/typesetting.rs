//! Sets a line of text in real FreeType.

use image::{GrayImage, Luma};

use crate::common::freetype::{FreeType, Mode};

/// The line's ink, from 0 for none to 255. The picture's height and baseline depend on the size alone,
/// so that a changed letter moves no other. It leaves room for stacked accents and for descenders.
pub fn set_line(font: &[u8], mode: Mode, ppem: u16, text: &str) -> GrayImage {
    let mut engine = FreeType::new(font, mode).unwrap().pedantic();
    engine.set_ppem(ppem).unwrap();
    let (mut pen, mut placed) = (1, Vec::new());
    for character in text.chars() {
        let glyph = engine.glyph_for(character).unwrap_or_else(|| panic!("the font lacks {character}"));
        let (outline, bitmap) = engine.render(glyph).unwrap();
        placed.push((pen, bitmap));
        pen += (outline.advance + 32) / 64;
    }
    let (above, below) = (u32::from(ppem) + 2, u32::from(ppem) / 4 + 1);
    GrayImage::from_fn(pen as u32 + 1, above + below, |column, row| {
        let (x, y) = (column as i32, above as i32 - 1 - row as i32);
        Luma([placed.iter().fold(0, |ink: u8, (pen, bitmap)| ink.saturating_add(bitmap.at(x - pen, y)))])
    })
}

//! A picture of the typeface, rendered by FreeType from the finished files.

use std::error::Error;

use freetype::face::LoadFlag;
use image::{GrayImage, Luma};

const LINES: [&str; 5] = [
    "ABCDEFGHIJKLMNOPQRSTU",
    "VWXYZ 0123456789 +−=<>",
    "abcdefghijklmnopqrstuvwxyz",
    ".,:;!?\"‘’()[]/-– ÄÉáåéèêíñšǖ ┌┼┤",
    "一二三十口日田目中王大木書量",
];
const PPEM: u32 = 64;
const LEADING: u32 = PPEM * 5 / 4;
const MARGIN: u32 = PPEM / 2;

pub fn picture(fonts: &[Vec<u8>]) -> Result<GrayImage, Box<dyn Error>> {
    let height = (fonts.len() * LINES.len()) as u32 * LEADING + 2 * MARGIN;
    let mut page = GrayImage::from_pixel(31 * PPEM / 2, height, Luma([255]));
    let (library, mut baseline) = (freetype::Library::init()?, MARGIN + PPEM - LEADING / 8);
    for font in fonts {
        let face = library.new_memory_face(font.clone(), 0)?;
        face.set_pixel_sizes(0, PPEM)?;
        for line in LINES {
            let mut pen = MARGIN as i32;
            for character in line.chars() {
                face.load_char(character as usize, LoadFlag::RENDER | LoadFlag::NO_HINTING)?;
                paint(&mut page, face.glyph(), pen, baseline as i32);
                pen += (face.glyph().advance().x as i32 + 32) / 64;
            }
            baseline += LEADING;
        }
    }
    Ok(page)
}

fn paint(page: &mut GrayImage, glyph: &freetype::GlyphSlot, pen: i32, baseline: i32) {
    let bitmap = glyph.bitmap();
    for (row, column) in
        (0..bitmap.rows()).flat_map(|row| (0..bitmap.width()).map(move |column| (row, column)))
    {
        let (x, y) = (pen + glyph.bitmap_left() + column, baseline - glyph.bitmap_top() + row);
        if let Some(Luma([light])) = page.get_pixel_mut_checked(x as u32, y as u32) {
            *light = light.saturating_sub(bitmap.buffer()[(row * bitmap.pitch() + column) as usize]);
        }
    }
}

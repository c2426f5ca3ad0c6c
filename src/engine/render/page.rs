//! Sets drawn glyphs in lines, as a picture or for a terminal.

use image::codecs::png::PngEncoder;
use image::{ExtendedColorType, ImageEncoder};

use super::rendering::{Line, MAX_PIXELS, too_many_pixels};
use crate::engine::raster::Bitmap;
use crate::error::Error;

/// The white around a picture and between glyphs that are not text, in pixels.
const MARGIN: i64 = 2;

/// Ink from 0 to 255, top row first.
pub struct Page {
    width: usize,
    ink: Vec<u8>,
}

/// A bitmap, and the column of its left edge.
type Placed<'a> = (&'a Bitmap, i64);

impl Page {
    /// Lines wrap before they pass `line_length` pixels.
    pub fn new(lines: &[Line], line_length: usize) -> Result<Page, Error> {
        let mut placed = Vec::new();
        let (mut width, mut height) = (0, MARGIN);
        for line in lines {
            for row in wrap(line, (line_length as i64).saturating_sub(2 * MARGIN)) {
                let top = row.iter().map(|(bitmap, _)| bitmap.top).fold(line.extent[0].max(0), i32::max);
                let bottom =
                    row.iter().map(|(bitmap, _)| bitmap.bottom()).fold(line.extent[1].min(0), i32::min);
                // Ink may hang left of the first glyph's origin.
                let indent = MARGIN.max(row.iter().map(|(_, x)| -x).max().unwrap_or(0));
                for (bitmap, x) in row {
                    width = width.max(indent + x + bitmap.width as i64);
                    placed.push((
                        bitmap,
                        (indent + x) as usize,
                        (height + i64::from(top - bitmap.top)) as usize,
                    ));
                }
                height += i64::from(top - bottom);
            }
        }
        let (width, height) = ((width + MARGIN) as usize, (height + MARGIN) as usize);
        let mut ink = vec![0u8; checked_area(width, height)?];
        for (bitmap, x, y) in placed {
            for (row, pixels) in bitmap.rows().enumerate() {
                let under = &mut ink[(y + row) * width + x..];
                under.iter_mut().zip(pixels).for_each(|(under, &over)| *under = under.saturating_add(over));
            }
        }
        Ok(Page { width, ink })
    }

    pub fn png(&self, zoom: usize) -> Result<Vec<u8>, Error> {
        let (width, height) = (self.width * zoom, self.ink.len() / self.width * zoom);
        let mut pixels = Vec::with_capacity(checked_area(width, height)?);
        for row in self.ink.chunks(self.width).flat_map(|row| std::iter::repeat_n(row, zoom)) {
            pixels.extend(row.iter().flat_map(|ink| std::iter::repeat_n(255 - ink, zoom)));
        }
        let mut png = Vec::new();
        PngEncoder::new(&mut png)
            .write_image(&pixels, width as u32, height as u32, ExtendedColorType::L8)
            .map_err(|cause| Error::System(format!("the picture cannot be encoded: {cause}")))?;
        Ok(png)
    }

    /// Two pixels to a character, which makes them about square.
    pub fn half_blocks(&self) -> String {
        lines_of_text(self.ink.chunks(2 * self.width).map(|pair| {
            let lit = |index: usize| usize::from(pair.get(index).is_some_and(|&ink| ink > 0));
            (0..self.width).map(|x| [' ', '▀', '▄', '█'][lit(x) + 2 * lit(x + self.width)]).collect()
        }))
    }

    /// Two characters to a pixel, in five shades.
    pub fn shades(&self) -> String {
        let shade = |&ink: &u8| ["  ", "░░", "▒▒", "▓▓", "██"][(usize::from(ink) + 32) / 64];
        lines_of_text(self.ink.chunks(self.width).map(|row| row.iter().map(shade).collect()))
    }
}

fn lines_of_text(lines: impl Iterator<Item = String>) -> String {
    let lines: Vec<_> = lines.map(|line| line.trim_end().to_owned()).collect();
    lines.join("\n").trim_matches('\n').to_owned()
}

fn checked_area(width: usize, height: usize) -> Result<usize, Error> {
    width.checked_mul(height).filter(|&area| area <= MAX_PIXELS).ok_or_else(too_many_pixels)
}

/// Each glyph starts on a whole pixel, as on a screen without subpixel positioning.
fn wrap(line: &Line, length: i64) -> Vec<Vec<Placed<'_>>> {
    let (mut rows, mut row) = (Vec::new(), Vec::new());
    // In 64ths of a pixel, so that unhinted advances do not add up their rounding.
    let mut pen = 0;
    for (outline, bitmap) in &line.glyphs {
        let (bearing, advance) = match line.is_text {
            true => (bitmap.left.into(), outline.advance().into()),
            false => (0, (bitmap.width as i64 + MARGIN) * 64),
        };
        let left = |pen: i64| ((pen + 32) >> 6) + bearing;
        if !row.is_empty() && left(pen) + bitmap.width as i64 > length {
            rows.push(std::mem::take(&mut row));
            pen = 0;
        }
        row.push((bitmap, left(pen)));
        pen += advance;
    }
    rows.push(row);
    rows
}

//! Glyphs' pixels and fitted outlines, as short strings for the page.

use std::collections::HashMap;
use std::fmt::Write;

use crate::engine::interpreter::Loaded;
use crate::error::Error;

/// Browsers still read a page of this many bytes in about a second.
pub const LARGEST_PAGE: usize = 64 << 20;
/// Only broken hints spread a glyph over more square ems than this.
const MOST_SQUARE_EMS: usize = 64;

pub fn too_large() -> Error {
    let advice = "choose fewer fonts, sizes or glyphs, or smaller sizes";
    Error::InvalidOption(format!("the proof would take over {} MiB; {advice}", LARGEST_PAGE >> 20))
}

/// Holds each string once: modes and methods often draw a glyph alike.
#[derive(Default)]
pub struct Pool {
    places: HashMap<String, usize>,
    bytes: usize,
}

impl Pool {
    pub fn add(&mut self, text: String) -> Result<usize, Error> {
        let next = self.places.len();
        let place = *self.places.entry(text).or_insert_with_key(|text| {
            self.bytes += text.len();
            next
        });
        if self.bytes > LARGEST_PAGE { Err(too_large()) } else { Ok(place) }
    }

    pub fn into_strings(self) -> Vec<String> {
        let mut strings = vec![String::new(); self.places.len()];
        self.places.into_iter().for_each(|(text, place)| strings[place] = text);
        strings
    }
}

/// `advance left top width pixels`, with the advance in 64ths. A pixel is `.` for white, `#` for
/// black, or two hexadecimal digits. None if the glyph is too large to draw.
pub fn pixels(glyph: &Loaded) -> Option<String> {
    // At the smallest sizes a glyph's margins outweigh its ems.
    let most = MOST_SQUARE_EMS * (usize::from(glyph.outline.ppem.0) + 2).pow(2);
    let bitmap = glyph.bitmap().ok().filter(|bitmap| bitmap.pixels.len() <= most)?;
    let mut text = format!("{} {} {} {} ", glyph.advance.0, bitmap.left, bitmap.top, bitmap.width);
    for ink in bitmap.pixels {
        match ink {
            0 => text.push('.'),
            255 => text.push('#'),
            _ => write!(text, "{ink:02x}").ok()?,
        }
    }
    Some(text)
}

/// Each point's x and y, in 64ths of a pixel.
pub fn points(glyph: &Loaded) -> String {
    let pairs = glyph.outline.points.iter().map(|point| format!("{} {}", point.x.0, point.y.0));
    pairs.collect::<Vec<_>>().join(" ")
}

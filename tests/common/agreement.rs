//! Counts how often skelhint's rasterizer and FreeType agree.

#![allow(dead_code, reason = "the tests and the tool each use a part")]

use std::ops::AddAssign;

use skelhint::{Bitmap, Mode, Rasterizer};

use super::freetype::{self, FreeType};

#[derive(Clone, Debug, Default)]
pub struct Agreement {
    pub loads: usize,
    /// The glyph and size of each load that differs. A glyph that only one engine loads differs in all.
    pub other_points: Vec<(u16, u16)>,
    pub other_advances: Vec<(u16, u16)>,
    /// In mono only.
    pub other_bitmaps: Vec<(u16, u16)>,
    /// The summed difference of the pixels that either engine inks, and their number.
    pub ink_difference: u64,
    pub inked_pixels: u64,
    /// In the gray modes: the largest difference in any pixel, and its glyph and size.
    pub worst_gray: (u8, u16, u16),
}

/// No gray pixel may differ by more, in levels out of 255.
pub const MOST_GRAY_DIFFERENCE: u8 = 24;

impl AddAssign for Agreement {
    fn add_assign(&mut self, other: Agreement) {
        self.loads += other.loads;
        self.other_points.extend(other.other_points);
        self.other_advances.extend(other.other_advances);
        self.other_bitmaps.extend(other.other_bitmaps);
        self.ink_difference += other.ink_difference;
        self.inked_pixels += other.inked_pixels;
        self.worst_gray = self.worst_gray.max(other.worst_gray);
    }
}

impl Agreement {
    /// Compares every `stride`th glyph at one size.
    pub fn measure(font: &[u8], mode: Mode, ppem: u16, stride: usize) -> Result<Agreement, freetype::Error> {
        let mut theirs = FreeType::new(font, freetype_mode(mode))?;
        theirs.set_ppem(ppem)?;
        let ours = Rasterizer::new(font, ppem, mode).ok();
        let mut agreement = Agreement::default();
        for glyph in (0..theirs.glyph_count()).step_by(stride) {
            let outline = ours.as_ref().and_then(|ours| ours.outline(glyph).ok());
            let drawn = outline.and_then(|outline| Some((outline.bitmap().ok()?, outline)));
            let [points, advance, pixels] = match (drawn, theirs.render(glyph).ok()) {
                (Some((bitmap, outline)), Some((their_outline, their_bitmap))) => {
                    let worst = agreement.add_pixels(&bitmap, &their_bitmap);
                    if mode != Mode::Mono {
                        agreement.worst_gray = agreement.worst_gray.max((worst, glyph, ppem));
                    }
                    [
                        outline.points().eq(their_outline.points),
                        outline.advance() == their_outline.advance,
                        worst == 0,
                    ]
                }
                (ours, theirs) => [ours.is_none() && theirs.is_none(); 3],
            };
            let load = |same: bool| (!same).then_some((glyph, ppem));
            agreement.loads += 1;
            agreement.other_points.extend(load(points));
            agreement.other_advances.extend(load(advance));
            agreement.other_bitmaps.extend(load(pixels || mode != Mode::Mono));
        }
        Ok(agreement)
    }

    /// The share of loads that are not among `others`, in percent.
    pub fn percent_same(&self, others: &[(u16, u16)]) -> f64 {
        100.0 * (1.0 - others.len() as f64 / self.loads.max(1) as f64)
    }

    /// In levels out of 255.
    pub fn mean_ink_difference(&self) -> f64 {
        self.ink_difference as f64 / self.inked_pixels.max(1) as f64
    }

    /// Returns the largest difference in any pixel.
    fn add_pixels(&mut self, ours: &Bitmap, theirs: &freetype::Bitmap) -> u8 {
        let mut worst = 0;
        let right = (ours.left + ours.width as i32).max(theirs.left + theirs.width as i32);
        for y in ours.bottom().min(theirs.top - theirs.height as i32)..ours.top.max(theirs.top) {
            for x in ours.left.min(theirs.left)..right {
                let (a, b) = (ours.at(x, y), theirs.at(x, y));
                self.ink_difference += u64::from(a.abs_diff(b));
                worst = worst.max(a.abs_diff(b));
                self.inked_pixels += u64::from(a.max(b) > 0);
            }
        }
        worst
    }
}

pub fn freetype_mode(mode: Mode) -> freetype::Mode {
    match mode {
        Mode::Mono => freetype::Mode::Mono,
        Mode::Gray => freetype::Mode::Gray,
        _ => freetype::Mode::Smooth,
    }
}

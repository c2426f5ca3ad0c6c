//! A glyph's pixels.

/// Enough for a glyph four ems wide at the largest size; only broken hints reach further.
const MAX_SIDE: i64 = 8192;
const MAX_AREA: i64 = 1 << 25;

/// The outline is too large or too intricate to draw.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("its outline is too large to draw")]
pub struct TooLarge;

/// A glyph's pixels, and their place beside its origin.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bitmap {
    /// How many pixels the left edge lies right of the origin.
    pub left: i32,
    /// How many pixels the top edge lies above the baseline.
    pub top: i32,
    /// The number of columns.
    pub width: usize,
    /// The number of rows.
    pub height: usize,
    /// The ink in each pixel from 0 to 255, top row first.
    pub pixels: Vec<u8>,
}

impl Bitmap {
    /// A blank bitmap between these pixel edges.
    pub(crate) fn blank([left, right]: [i64; 2], [bottom, top]: [i64; 2]) -> Result<Bitmap, TooLarge> {
        let (width, height) = (right - left, top - bottom);
        let reach = [left, right, bottom, top].map(i64::abs).into_iter().max().unwrap_or(0);
        if width.max(height) > MAX_SIDE || width * height > MAX_AREA || reach > i16::MAX.into() {
            return Err(TooLarge);
        }
        let (width, height) = (width as usize, height as usize);
        Ok(Bitmap { left: left as i32, top: top as i32, width, height, pixels: vec![0; width * height] })
    }

    /// The height of the bottom edge above the baseline.
    pub fn bottom(&self) -> i32 {
        self.top - self.height as i32
    }

    /// The ink in the pixel whose lower left corner is at (`x`, `y`); zero outside the bitmap.
    #[inline]
    pub fn at(&self, x: i32, y: i32) -> u8 {
        let (column, row) = (i64::from(x) - i64::from(self.left), i64::from(self.top) - 1 - i64::from(y));
        let inside = (0..self.width as i64).contains(&column) && (0..self.height as i64).contains(&row);
        if inside { self.pixels[row as usize * self.width + column as usize] } else { 0 }
    }

    /// The pixels that have ink, from the bottom row up.
    pub(crate) fn inked(&self) -> Vec<(i32, i32)> {
        let (mut inked, mut count) = (vec![(0, 0); self.pixels.len() + 1], 0);
        for (y, row) in (self.bottom()..).zip(self.pixels.chunks(self.width.max(1)).rev()) {
            for (x, ink) in (self.left..).zip(row) {
                // A branch would be guessed wrong at every edge.
                inked[count] = (x, y);
                count += usize::from(*ink > 0);
            }
        }
        inked.truncate(count);
        inked
    }

    /// The x of the first and of the last column that has ink.
    pub(crate) fn inked_columns(&self) -> Option<[i32; 2]> {
        let inked = || (0..self.width).filter(|column| self.rows().any(|row| row[*column] > 0));
        Some([inked().next()?, inked().next_back()?].map(|column| self.left + column as i32))
    }

    /// The rows, from the top.
    pub fn rows(&self) -> impl Iterator<Item = &[u8]> {
        self.pixels.chunks(self.width.max(1))
    }
}

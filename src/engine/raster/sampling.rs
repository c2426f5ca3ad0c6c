//! The ways to turn an outline into pixels, and ClearType's among them.

use super::gray::gray;
use super::{Bitmap, GridPoint, Outline, TooLarge, mono};
use crate::units::Pixels;

/// ClearType's samples across a pixel, and down it when it smooths in y.
const COLUMNS: i32 = 6;
const SYMMETRIC_ROWS: i32 = 5;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sampling {
    /// Black and white.
    Centres,
    /// The exact area covered.
    Area,
    /// ClearType without y smoothing.
    Asymmetric,
    /// ClearType with it.
    Symmetric,
}

impl Sampling {
    pub fn scan(self, outline: &Outline) -> Result<Bitmap, TooLarge> {
        match self {
            Sampling::Centres => mono(outline),
            Sampling::Area => gray(outline),
            // A glyph too large for its samples to fit is far too large for them to show.
            Sampling::Asymmetric => oversampled(outline, 1).or_else(|_| gray(outline)),
            Sampling::Symmetric => oversampled(outline, SYMMETRIC_ROWS).or_else(|_| gray(outline)),
        }
    }
}

/// Scans in black and white on a finer grid, dropout control included. Ink is the share of samples lit.
fn oversampled(outline: &Outline, rows: i32) -> Result<Bitmap, TooLarge> {
    let enlarge = |point: &GridPoint| GridPoint {
        x: Pixels(point.x.0.saturating_mul(COLUMNS)),
        y: Pixels(point.y.0.saturating_mul(rows)),
        ..*point
    };
    let points = outline.points.iter().map(enlarge).collect();
    let samples = mono(&Outline { points, contours: outline.contours.clone(), ..*outline })?;
    let edges = |low: i32, count: usize, per_pixel: i32| {
        [low, low + count as i32 + per_pixel - 1].map(|edge| i64::from(edge.div_euclid(per_pixel)))
    };
    let mut bitmap = Bitmap::blank(
        edges(samples.left, samples.width, COLUMNS),
        edges(samples.bottom(), samples.height, rows),
    )?;
    let (left, top, all) = (bitmap.left, bitmap.top, COLUMNS * rows);
    for (row, pixels) in (0..).zip(bitmap.pixels.chunks_mut(bitmap.width.max(1))) {
        for (column, pixel) in (0..).zip(pixels) {
            let (x, y) = ((left + column) * COLUMNS, (top - 1 - row) * rows);
            let ink: i32 = (0..all).map(|at| i32::from(samples.at(x + at % COLUMNS, y + at / COLUMNS))).sum();
            *pixel = ((ink + all / 2) / all) as u8;
        }
    }
    Ok(bitmap)
}

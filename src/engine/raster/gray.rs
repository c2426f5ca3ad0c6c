//! Grayscale, by the area that the outline covers in each pixel.

use super::coverage::{Corner, Coverage};
use super::outline::{GridPoint, Outline, Place, Segment, for_each_segment};
use super::{Bitmap, TooLarge};

/// A curve is halved until no chord strays from it by more than this many whole 1024ths of a cell. FreeType stops
/// here too, and finer chords would change a pixel by up to an eighth for each edge in it.
const FLATNESS: u32 = 64;
/// Areas add up where edges overlap within a pixel. Finer cells confine that error.
const OVERLAP_CELLS: usize = 4;
/// Beyond this many pixels, the finer cells would cost more memory than their edges are worth.
const MAX_REFINED_AREA: usize = 1 << 20;

pub fn gray(outline: &Outline) -> Result<Bitmap, TooLarge> {
    let Some(bounds) = outline.bounds() else { return Ok(Bitmap::default()) };
    let edges = |[low, high]: [i64; 2]| [low >> 6, (high + 63) >> 6];
    let mut bitmap = Bitmap::blank(edges(bounds.x), edges(bounds.y))?;
    if bitmap.pixels.is_empty() {
        return Ok(bitmap);
    }
    let cells = if outline.overlaps && bitmap.pixels.len() <= MAX_REFINED_AREA { OVERLAP_CELLS } else { 1 };
    let mut coverage = Coverage::new(bitmap.width * cells, bitmap.height * cells);
    // In 64ths of a cell.
    let place = |at: &GridPoint| {
        [at.x.0 - bitmap.left * 64, at.y.0 - bitmap.bottom() * 64].map(|offset| offset * cells as i32)
    };
    for (points, _) in outline.contour_points() {
        for_each_segment(points, place, |Segment { from, control, to }| match control {
            Some(control) => add_curve(&mut coverage, [from, control, to]),
            None => coverage.add_edge(in_cells(from), in_cells(to)),
        });
    }
    let (mut rows, mut sums) = (coverage.rows(), vec![0.0; bitmap.width]);
    let full_cell = 255.0 / (cells * cells) as f32;
    for pixels in bitmap.pixels.chunks_mut(bitmap.width) {
        for mut row in rows.by_ref().take(cells) {
            sums.iter_mut().for_each(|sum| *sum += row.by_ref().take(cells).sum::<f32>());
        }
        for (pixel, sum) in pixels.iter_mut().zip(&mut sums) {
            *pixel = (std::mem::take(sum) * full_cell + 0.5) as u8;
        }
    }
    Ok(bitmap)
}

fn in_cells(place: Place) -> Corner {
    place.map(|offset| offset as f32 / 64.0)
}

fn add_curve(coverage: &mut Coverage, curve: [Place; 3]) {
    let bend = |axis: usize| (curve[0][axis] - 2 * curve[1][axis] + curve[2][axis]).unsigned_abs();
    // One chord strays by a quarter of the bend, and each halving leaves a quarter of that.
    let (mut chords, mut astray) = (1, bend(0).max(bend(1)) * (1024 / 64 / 4));
    while astray > FLATNESS {
        (chords, astray) = (chords * 2, astray / 4);
    }
    let between = |a: Corner, b: Corner, t: f32| [a[0] + (b[0] - a[0]) * t, a[1] + (b[1] - a[1]) * t];
    let [from, control, to] = curve.map(in_cells);
    let mut last = from;
    for chord in 1..chords {
        let t = chord as f32 / chords as f32;
        let next = between(between(from, control, t), between(control, to, t), t);
        coverage.add_edge(std::mem::replace(&mut last, next), next);
    }
    coverage.add_edge(last, to);
}

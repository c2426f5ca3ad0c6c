//! Grayscale, by the exact area that the outline covers in each pixel.

use ab_glyph_rasterizer::{Point, Rasterizer, point};

use super::outline::{GridPoint, Outline, Place, Segment, for_each_segment};
use super::{Bitmap, TooLarge};

/// How far, in pixels, the chords may stray from a curve: one step of the points' own precision.
const FLATNESS: f32 = 1.0 / 64.0;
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
    let mut areas = Rasterizer::new(bitmap.width * cells, bitmap.height * cells);
    // In 128ths of a pixel, so that implied points are exact.
    let place = |at: &GridPoint| [2 * (at.x.0 - bitmap.left * 64), 2 * (bitmap.top * 64 - at.y.0)];
    let in_cells =
        |[x, y]: Place| point(x as f32 * (cells as f32 / 128.0), y as f32 * (cells as f32 / 128.0));
    for (points, _) in outline.contour_points() {
        for_each_segment(points, place, |Segment { from, control, to }| match control {
            Some(control) => draw_curve(&mut areas, [from, control, to].map(in_cells)),
            None => areas.draw_line(in_cells(from), in_cells(to)),
        });
    }
    let level = |area: f32| (area * 255.0 + 0.5) as u8;
    if cells == 1 {
        areas.for_each_pixel(|index, area| bitmap.pixels[index] = level(area));
    } else {
        let mut sums = vec![0.0; bitmap.pixels.len()];
        areas.for_each_pixel_2d(|x, y, area| {
            sums[y as usize / cells * bitmap.width + x as usize / cells] += area.min(1.0)
        });
        bitmap.pixels = sums.into_iter().map(|sum| level(sum / (cells * cells) as f32)).collect();
    }
    Ok(bitmap)
}

/// The crate's own flattening is made for speed, and loses a visible share of a small bowl.
fn draw_curve(areas: &mut Rasterizer, [from, control, to]: [Point; 3]) {
    let bend = (from.x - 2.0 * control.x + to.x).abs().max((from.y - 2.0 * control.y + to.y).abs());
    let chords = (bend / (4.0 * FLATNESS)).sqrt() as u32 + 1;
    let between = |a: Point, b: Point, t: f32| point(a.x + (b.x - a.x) * t, a.y + (b.y - a.y) * t);
    let mut last = from;
    for chord in 1..chords {
        let t = chord as f32 / chords as f32;
        let next = between(between(from, control, t), between(control, to, t), t);
        areas.draw_line(std::mem::replace(&mut last, next), next);
    }
    areas.draw_line(last, to);
}

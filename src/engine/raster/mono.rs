//! Black and white: traces an outline along the rows and the columns, and sweeps each.

use super::crossings::{Crossing, Precision, Run, Tracer};
use super::outline::{GridPoint, Outline, for_each_segment};
use super::sweep::{Room, Sweep};
use super::{Bitmap, TooLarge};
use crate::units::{Axis, PerAxis, Ppem};

/// Room for this many on each line of an em spares most glyphs a second allocation.
const USUAL_CROSSINGS: usize = 6;

pub fn mono(outline: &Outline) -> Result<Bitmap, TooLarge> {
    Scanner::new(outline.ppem).scan(outline)
}

/// Draws outlines of one size.
pub struct Scanner {
    grid: Precision,
    tracers: PerAxis<Tracer>,
    room: Room,
    /// How many crossings and runs there were before each contour of the last outline, and after them all.
    starts: PerAxis<Vec<[usize; 2]>>,
    model: Option<Model>,
}

/// An outline whose contours need not be traced again.
struct Model {
    outline: Outline,
    /// The left and bottom edges of its bitmap, which its crossings count from.
    corner: [i32; 2],
    traces: PerAxis<(Vec<Crossing>, Vec<Run>)>,
    starts: PerAxis<Vec<[usize; 2]>>,
}

impl Scanner {
    fn new(ppem: Ppem) -> Self {
        let grid = Precision::at(ppem);
        let tracers = PerAxis::from_fn(|_| Tracer::new(grid, USUAL_CROSSINGS * usize::from(ppem.0)));
        Self { grid, tracers, room: Room::default(), starts: PerAxis::default(), model: None }
    }

    /// An outline's bitmap, and a scanner that is quick at others which differ little from it.
    pub fn with_model(outline: &Outline) -> Result<(Bitmap, Self), TooLarge> {
        let mut scanner = Self::new(outline.ppem);
        Axis::BOTH.into_iter().for_each(|axis| scanner.tracers[axis].remember(outline.points.len() + 2));
        let bitmap = scanner.scan(outline)?;
        let trace =
            |axis: Axis| (scanner.tracers[axis].crossings.clone(), scanner.tracers[axis].runs.clone());
        scanner.model = Some(Model {
            outline: outline.clone(),
            corner: [bitmap.left, bitmap.bottom()],
            traces: PerAxis::from_fn(trace),
            starts: scanner.starts.clone(),
        });
        Ok((bitmap, scanner))
    }

    pub fn scan(&mut self, outline: &Outline) -> Result<Bitmap, TooLarge> {
        let Some(bounds) = outline.bounds() else { return Ok(Bitmap::default()) };
        let mut bitmap = Bitmap::blank(pixel_edges(bounds.x), pixel_edges(bounds.y))?;
        let (grid, corner @ [left, bottom]) = (self.grid, [bitmap.left, bitmap.bottom()]);
        let model = self.model.as_ref().filter(|model| {
            (model.corner, model.outline.dropout, &model.outline.contours)
                == (corner, outline.dropout, &outline.contours)
        });
        // As in FreeType, the rule that the rows end with is the one that the columns begin with.
        let mut rule = outline.dropout;
        // Rows fill the glyph. Columns then find the horizontal strokes that fell between two rows.
        for along in Axis::BOTH {
            let (tracer, starts) = (&mut self.tracers[along], &mut self.starts[along]);
            let fine = |at: i32| (at << (grid.bits - 6)) - grid.half();
            let place = |point: &GridPoint| {
                let (x, y) = (fine(point.x.0 - 64 * left), fine(point.y.0 - 64 * bottom));
                if along == Axis::X { [x, y] } else { [y, x] }
            };
            tracer.clear();
            starts.clear();
            let mut first = 0;
            for (contour, (points, dropout)) in outline.contour_points().enumerate() {
                rule = dropout.unwrap_or(rule);
                starts.push([tracer.crossings.len(), tracer.runs.len()]);
                let own = first..first + points.len();
                if let Some(model) = model.filter(|model| model.outline.points.get(own) == Some(points)) {
                    let (crossings, runs) = &model.traces[along];
                    let (from, to) = (model.starts[along][contour], model.starts[along][contour + 1]);
                    tracer.repeat_contour(&crossings[from[0]..to[0]], &runs[from[1]..to[1]], from[1]);
                } else {
                    tracer.begin_contour(rule, first);
                    for_each_segment(points, place, |segment| tracer.add(segment));
                    tracer.end_contour()?;
                }
                first += points.len();
            }
            starts.push([tracer.crossings.len(), tracer.runs.len()]);
            Sweep { bitmap: &mut bitmap, along, grid, runs: &tracer.runs }
                .run(&tracer.crossings, &mut self.room);
        }
        Ok(bitmap)
    }
}

/// The edges of the pixels whose centres lie in a range, or of the nearest pixel if none does.
fn pixel_edges([low, high]: [i64; 2]) -> [i64; 2] {
    match [(low + 31) >> 6, (high + 32) >> 6] {
        [start, end] if start < end => [start, end],
        [edge, _] if low + high < edge * 128 => [edge - 1, edge],
        [edge, _] => [edge, edge + 1],
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::engine::interpreter::{Mode, Size};
    use crate::font::Font;
    use crate::units::Pixels;

    #[test]
    fn a_scanner_that_remembers_draws_each_variant_as_a_fresh_one_does() {
        let font = Font::new(dejavu::serif::regular()).unwrap();
        let size = Size::unhinted(&font, Ppem(15), Mode::Mono);
        for glyph in "ag&@".chars().map(|character| font.glyph_for(character).unwrap()) {
            let outline = size.load(glyph).unwrap().outline;
            let (_, mut scanner) = Scanner::with_model(&outline).unwrap();
            for (point, by) in (0..outline.points.len()).flat_map(|point| [(point, -48), (point, 24)]) {
                let mut variant = outline.clone();
                variant.points[point].x += Pixels(by);
                variant.points[point / 2].y += Pixels(by);
                assert_eq!(scanner.scan(&variant), mono(&variant), "glyph {glyph}, point {point}");
            }
        }
    }
}

//! Black and white, by flag fill with dropout control.
//!
//! Each span of ink flags its first pixel and the one after its last, and a sweep fills between the flags.
//! The flags count instead of toggling, so that overlapping contours fill by non-zero winding.

use super::crossings::{Crossing, Precision, Run, Tracer};
use super::outline::{Dropout, GridPoint, Outline, for_each_segment};
use super::{Bitmap, TooLarge};
use crate::order::Order;
use crate::units::{Axis, PerAxis, Ppem};

const INK: u8 = 255;
/// Room for this many on each line of an em spares most glyphs a second allocation.
const USUAL_CROSSINGS: usize = 6;

pub fn mono(outline: &Outline) -> Result<Bitmap, TooLarge> {
    Scanner::new(outline.ppem).scan(outline)
}

/// Draws outlines of one size.
pub struct Scanner {
    grid: Precision,
    tracers: PerAxis<Tracer>,
    sorter: Sorter,
    /// Room for a sweep to work in.
    flags: Vec<i32>,
    dropouts: Vec<Span>,
}

impl Scanner {
    fn new(ppem: Ppem) -> Self {
        let grid = Precision::at(ppem);
        let tracers = PerAxis::from_fn(|_| Tracer::new(grid, USUAL_CROSSINGS * usize::from(ppem.0)));
        Self { grid, tracers, sorter: Sorter::default(), flags: Vec::new(), dropouts: Vec::new() }
    }

    /// One that is quicker at many outlines which differ little from this one.
    pub fn for_variants_of(outline: &Outline) -> Self {
        let mut scanner = Self::new(outline.ppem);
        let segments = outline.points.len() + outline.contours.len() + 1;
        Axis::BOTH.into_iter().for_each(|axis| scanner.tracers[axis].remember(segments));
        scanner
    }

    pub fn scan(&mut self, outline: &Outline) -> Result<Bitmap, TooLarge> {
        let Some(bounds) = outline.bounds() else { return Ok(Bitmap::default()) };
        let mut bitmap = Bitmap::blank(pixel_edges(bounds.x), pixel_edges(bounds.y))?;
        let (grid, left, bottom) = (self.grid, bitmap.left * 64, bitmap.bottom() * 64);
        // As in FreeType, the rule that the rows end with is the one that the columns begin with.
        let mut rule = outline.dropout;
        // Rows fill the glyph. Columns then find the horizontal strokes that fell between two rows.
        for along in Axis::BOTH {
            let (tracer, fine) = (&mut self.tracers[along], |at: i32| (at << (grid.bits - 6)) - grid.half());
            let place = |point: &GridPoint| {
                let (x, y) = (fine(point.x.0 - left), fine(point.y.0 - bottom));
                if along == Axis::X { [x, y] } else { [y, x] }
            };
            tracer.clear();
            for (points, dropout) in outline.contour_points() {
                rule = dropout.unwrap_or(rule);
                tracer.begin_contour(rule);
                for_each_segment(points, place, |segment| tracer.add(segment));
                tracer.end_contour()?;
            }
            let mut sweep = Sweep { bitmap: &mut bitmap, along, grid, runs: &tracer.runs };
            sweep.run(&tracer.crossings, &mut self.sorter, &mut self.flags, &mut self.dropouts);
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

/// Groups crossings by scan line and direction.
#[derive(Default)]
struct Sorter {
    sorted: Vec<Crossing>,
    /// Where each group ends in `sorted`: for each line, its rising crossings and then its falling ones.
    ends: Vec<usize>,
}

impl Sorter {
    fn sort(&mut self, crossings: &[Crossing], runs: &[Run], lines: usize) {
        let group = |crossing: &Crossing| {
            2 * crossing.line as usize + usize::from(!runs[crossing.run as usize].rises)
        };
        let inside = || crossings.iter().filter(|crossing| (crossing.line as usize) < lines);
        self.ends.clear();
        self.ends.resize(2 * lines, 0);
        inside().for_each(|crossing| self.ends[group(crossing)] += 1);
        let mut total = 0;
        for slot in &mut self.ends {
            total += std::mem::replace(slot, total);
        }
        self.sorted.resize(total, Crossing::default());
        for crossing in inside() {
            let end = &mut self.ends[group(crossing)];
            self.sorted[*end] = *crossing;
            *end += 1;
        }
    }
}

/// The ink between a rising and a falling crossing.
#[derive(Clone, Copy)]
struct Span {
    line: i32,
    low: i32,
    high: i32,
    rising: u32,
    falling: u32,
}

struct Sweep<'a> {
    bitmap: &'a mut Bitmap,
    along: Axis,
    grid: Precision,
    runs: &'a [Run],
}

impl Sweep<'_> {
    fn run(
        &mut self,
        crossings: &[Crossing],
        sorter: &mut Sorter,
        flags: &mut Vec<i32>,
        dropouts: &mut Vec<Span>,
    ) {
        let Bitmap { width, height, .. } = *self.bitmap;
        sorter.sort(crossings, self.runs, if self.along == Axis::X { height } else { width });
        flags.clear();
        flags.resize(width + 1, 0);
        let mut start = 0;
        for (line, &[middle, end]) in sorter.ends.as_chunks().0.iter().enumerate() {
            let (rising, falling) = sorter.sorted[start..end].split_at_mut(middle - start);
            start = end;
            rising.order_by_key(|crossing| crossing.x);
            falling.order_by_key(|crossing| crossing.x);
            // The winding number is non-zero just between the nth rising and the nth falling crossing.
            for (up, down) in rising.iter().zip(&*falling) {
                let (low, high) = (up.x.min(down.x), up.x.max(down.x));
                let span = Span { line: up.line, low, high, rising: up.run, falling: down.run };
                if self.grid.ceiling(low) > self.grid.floor(high) {
                    dropouts.push(span);
                } else if self.along == Axis::X {
                    self.flag(span, flags);
                } else {
                    self.light_centres_on_edges(span);
                }
            }
            if self.along == Axis::X {
                let mut winding = 0;
                let row = &mut self.bitmap.pixels[(height - 1 - line) * width..][..width];
                for (pixel, flag) in row.iter_mut().zip(flags.iter_mut()) {
                    winding += std::mem::take(flag);
                    *pixel = if winding == 0 { 0 } else { INK };
                }
            }
        }
        dropouts.drain(..).for_each(|span| self.mend(span));
    }

    fn flag(&self, Span { low, high, rising, .. }: Span, flags: &mut [i32]) {
        let grid = self.grid;
        let (first, mut last) = (grid.ceiling(low), grid.floor(high));
        // A stroke one pixel wide, give or take rounding, must not become two.
        if high - low <= grid.pixel() + grid.tolerance
            && grid.fraction(low) != 0
            && grid.fraction(high) != 0
            && self.runs[rising as usize].dropout != Dropout::Off
        {
            last = first;
        }
        let inside = |pixel: i32| pixel.clamp(0, self.bitmap.width as i32) as usize;
        flags[inside(first)] += 1;
        flags[inside(last + 1)] -= 1;
    }

    /// A centre on the outline is lit, but rows cannot see a horizontal edge that runs through it.
    fn light_centres_on_edges(&mut self, span: Span) {
        for edge in [span.low, span.high] {
            if self.grid.fraction(edge) == 0 {
                self.light(span.line, self.grid.floor(edge));
            }
        }
    }

    /// Lights one of the two pixels that a span passes between.
    fn mend(&mut self, span: Span) {
        let Dropout::On { smart, stubs } = self.runs[span.rising as usize].dropout else { return };
        if !stubs && self.is_stub(span) {
            return;
        }
        let grid = self.grid;
        let (before, after) = (grid.floor(span.high), grid.ceiling(span.low));
        // Within a 128th of a pixel of a tie, the left or lower pixel wins.
        let nearest = grid.floor((span.low + span.high + grid.pixel() * 63 / 64) >> 1);
        let wanted = if smart { nearest } else { before };
        let other = before + after - wanted;
        let (chosen, other) =
            if self.index(span.line, wanted).is_some() { (wanted, other) } else { (other, wanted) };
        if self.index(span.line, other).is_none_or(|index| self.bitmap.pixels[index] == 0) {
            self.light(span.line, chosen);
        }
    }

    /// Whether the span is a tip, where its two runs join before the next scan line.
    /// A tip that is half a pixel both long and wide counts as a stroke.
    fn is_stub(&self, span: Span) -> bool {
        let (rising, falling) = (&self.runs[span.rising as usize], &self.runs[span.falling as usize]);
        let wide = span.high - span.low >= self.grid.half();
        let ends_here = |end: usize| rising.lines[end] == span.line && !(wide && rising.overshoots[end]);
        (rising.next == span.falling && ends_here(1)) || (falling.next == span.rising && ends_here(0))
    }

    fn index(&self, line: i32, pixel: i32) -> Option<usize> {
        let (x, y) = if self.along == Axis::X { (pixel, line) } else { (line, pixel) };
        let (x, y, Bitmap { width, height, .. }) = (x as usize, y as usize, &*self.bitmap);
        (x < *width && y < *height).then(|| (height - 1 - y) * width + x)
    }

    fn light(&mut self, line: i32, pixel: i32) {
        if let Some(index) = self.index(line, pixel) {
            self.bitmap.pixels[index] = INK;
        }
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
            let mut scanner = Scanner::for_variants_of(&outline);
            for (point, by) in (0..outline.points.len()).flat_map(|point| [(point, -48), (point, 24)]) {
                let mut variant = outline.clone();
                variant.points[point].x += Pixels(by);
                variant.points[point / 2].y += Pixels(by);
                assert_eq!(scanner.scan(&variant), mono(&variant), "glyph {glyph}, point {point}");
            }
        }
    }
}

//! From the crossings of the rows or of the columns to pixels, by flag fill with dropout control.
//!
//! Each span of ink flags its first pixel and the one after its last, and a sweep fills between the flags.
//! The flags count instead of toggling, so that overlapping contours fill by non-zero winding.

use super::Bitmap;
use super::crossings::{Crossing, Precision, Run};
use super::outline::Dropout;
use crate::units::Axis;

const INK: u8 = 255;

/// What a sweep works in.
#[derive(Default)]
pub struct Room {
    sorter: Sorter,
    flags: Vec<i32>,
    dropouts: Vec<Span>,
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

pub struct Sweep<'a> {
    pub bitmap: &'a mut Bitmap,
    pub along: Axis,
    pub grid: Precision,
    pub runs: &'a [Run],
}

impl Sweep<'_> {
    pub fn run(&mut self, crossings: &[Crossing], Room { sorter, flags, dropouts }: &mut Room) {
        let Bitmap { width, height, .. } = *self.bitmap;
        sorter.sort(crossings, self.runs, if self.along == Axis::X { height } else { width });
        flags.clear();
        flags.resize(width + 1, 0);
        let mut start = 0;
        for (line, &[middle, end]) in sorter.ends.as_chunks().0.iter().enumerate() {
            if start == end {
                continue;
            }
            let (rising, falling) = sorter.sorted[start..end].split_at_mut(middle - start);
            start = end;
            rising.sort_by_key(|crossing| crossing.x);
            falling.sort_by_key(|crossing| crossing.x);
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

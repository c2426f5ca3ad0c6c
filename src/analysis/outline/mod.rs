//! From stored points to the sampled boundary of a glyph's ink.

mod nesting;
mod segments;
#[cfg(test)]
pub mod sketches;
mod union;

use std::ops::Range;

use kurbo::{Line, PathSeg, Point, Rect, Vec2};

pub use segments::{Segment, SegmentId, segments};

use crate::font::Shape;
use crate::units::{Ems, PointId, UnitsPerEm, index_type};

/// How far a chord may stray from its curve: a sixteenth of a pixel at 20 ppem.
pub const FLATNESS: Ems = Ems(0.003);
/// Straight runs get a sample at this many stroke widths. Further apart, short stems go unseen.
const WIDTHS_A_SAMPLE: f64 = 2.0;
/// Even solid shapes are sampled this densely, so that their small features reach the skeleton.
const WIDEST_SPACING: Ems = Ems(0.125);
/// Bounds the work on slivers, whose mean width is near zero.
const CLOSEST_SPACING: Ems = Ems(0.015);
/// No real glyph has a longer outline; one that does would take too long to unite and sample.
const LONGEST_OUTLINE: Ems = Ems(600.0);
/// Twice the range of stored coordinates, for scaled components.
const FARTHEST_POINT: f64 = 65536.0;

/// Why a glyph's geometry cannot be analysed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum OutlineError {
    #[error("its outline is too large or too tangled to analyse")]
    TooLarge,
    #[error("its outline could not be triangulated")]
    Degenerate,
}

index_type! {
    /// A sample, and the piece of boundary that runs from it to the next.
    SampleId(u32)
}

index_type! {
    /// An island of ink, with its counters: one connected piece of the stroke graph.
    PartId(u32)
}

/// A place on the boundary, and where in the stored outline its piece comes from.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub at: Point,
    /// From here to the next sample.
    step: Vec2,
    length: f64,
    pub segment: SegmentId,
    pub is_curved: bool,
    /// The leg of the control polygon that the piece follows, by the stored point that starts it.
    pub leg: PointId,
    pub next: SampleId,
    pub previous: SampleId,
}

/// How densely to sample straight runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sampling {
    /// In step with the stroke width: hairlines get many, bold stems few.
    ByNeed,
    /// Enough for the skeleton to look smooth in a picture.
    Fine,
}

/// The boundary of the ink, with overlaps united. Ink lies to the left of every piece.
#[derive(Clone, Debug, Default)]
pub struct Ink {
    pub segments: Vec<Segment>,
    pub samples: Vec<Sample>,
    pub rings: Vec<Ring>,
}

/// One closed boundary: the outside of an island of ink, or a counter.
#[derive(Clone, Debug)]
pub struct Ring {
    pub samples: Range<usize>,
    /// True for the outside of an island that has no counters.
    pub solid: bool,
    pub is_counter: bool,
    pub part: PartId,
}

/// A straight piece of the flattened outline.
#[derive(Clone, Copy, Debug)]
struct Chord {
    line: Line,
    segment: SegmentId,
}

impl Chord {
    fn length(&self) -> f64 {
        (self.line.p1 - self.line.p0).hypot2().sqrt()
    }
}

impl Ink {
    pub fn new(shape: &Shape, em: UnitsPerEm, sampling: Sampling) -> Result<Self, OutlineError> {
        if shape.points.iter().any(|point| point.at.x.abs().max(point.at.y.abs()) > FARTHEST_POINT) {
            return Err(OutlineError::TooLarge);
        }
        let segments = segments(shape);
        let flatness = em.units(FLATNESS) / if sampling == Sampling::Fine { 12.0 } else { 1.0 };
        let contours = segments::flatten(&segments, flatness);
        if perimeter(contours.iter().flatten()) > em.units(LONGEST_OUTLINE) {
            return Err(OutlineError::TooLarge);
        }
        let islands = nesting::nest(&contours).unwrap_or_else(|| union::unite(&contours, em));
        let chords = || islands.iter().flatten().flatten();
        let length = perimeter(chords());
        let mean_width = twice_area(chords()) / length.max(f64::MIN_POSITIVE);
        let spacing =
            (WIDTHS_A_SAMPLE * mean_width).clamp(em.units(CLOSEST_SPACING), em.units(WIDEST_SPACING));
        let spacing = if sampling == Sampling::Fine { spacing / 18.0 } else { spacing };

        let samples = Vec::with_capacity(chords().count() + (length / spacing) as usize);
        let mut ink = Ink { segments, samples, rings: Vec::new() };
        for (part, island) in islands.iter().enumerate() {
            for (place, ring) in island.iter().enumerate() {
                let samples = ink.add_samples(ring, spacing);
                ink.rings.push(Ring {
                    samples,
                    solid: island.len() == 1,
                    is_counter: place > 0,
                    part: PartId::new(part),
                });
            }
        }
        Ok(ink)
    }

    fn add_samples(&mut self, chords: &[Chord], spacing: f64) -> Range<usize> {
        let first = self.samples.len();
        for chord @ &Chord { line, segment } in chords {
            let pieces = 1 + (chord.length() / spacing) as u32;
            let (step, source) = ((line.p1 - line.p0) / f64::from(pieces), &self.segments[segment.index()]);
            let (length, is_curved) = (step.hypot2().sqrt(), !matches!(source.curve, PathSeg::Line(_)));
            for piece in 0..pieces {
                let along =
                    |offset: f64| line.p0.lerp(line.p1, (f64::from(piece) + offset) / f64::from(pieces));
                let (index, is_late) =
                    (self.samples.len(), is_curved && source.parameter_of(along(0.5)) >= 0.5);
                self.samples.push(Sample {
                    at: along(0.0),
                    step,
                    length,
                    segment,
                    is_curved,
                    leg: source.legs[usize::from(is_late)],
                    next: SampleId::new(index + 1),
                    previous: SampleId::new(index.saturating_sub(1)),
                });
            }
        }
        let last = self.samples.len() - 1;
        self.samples[last].next = SampleId::new(first);
        self.samples[first].previous = SampleId::new(last);
        first..last + 1
    }

    pub fn part_of(&self, id: SampleId) -> PartId {
        self.rings[self.rings.partition_point(|ring| ring.samples.end <= id.index())].part
    }

    pub fn sample(&self, id: SampleId) -> &Sample {
        &self.samples[id.index()]
    }

    pub fn sample_ids(&self) -> impl Iterator<Item = SampleId> + use<> {
        (0..self.samples.len()).map(SampleId::new)
    }

    /// The piece of boundary that starts at a sample.
    pub fn step(&self, id: SampleId) -> Vec2 {
        self.sample(id).step
    }

    pub fn segment_of(&self, id: SampleId) -> &Segment {
        &self.segments[self.sample(id).segment.index()]
    }

    pub fn length(&self, piece: SampleId) -> f64 {
        self.sample(piece).length
    }
}

/// The box around some points; empty and at the origin if there are none.
pub fn bounds(mut points: impl Iterator<Item = Point>) -> Rect {
    let first = points.next().unwrap_or_default();
    // `min` and `max` spend most of their time on values that are no numbers.
    let (least, most) = (|a, b| if a < b { a } else { b }, |a, b| if a > b { a } else { b });
    points.fold(Rect::new(first.x, first.y, first.x, first.y), |all, Point { x, y }| {
        Rect::new(least(all.x0, x), least(all.y0, y), most(all.x1, x), most(all.y1, y))
    })
}

fn perimeter<'a>(chords: impl Iterator<Item = &'a Chord>) -> f64 {
    chords.map(Chord::length).sum()
}

/// Positive for anticlockwise rings.
fn twice_area<'a>(chords: impl Iterator<Item = &'a Chord>) -> f64 {
    chords.map(|chord| chord.line.p0.to_vec2().cross(chord.line.p1.to_vec2())).sum()
}

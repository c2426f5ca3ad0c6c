//! What makes a letter, and how much of each such thing must be left at a size.

use kurbo::Vec2;

use super::Spot;
use crate::font::Shape;
use crate::plan::Theme;
use crate::units::PointId;

/// All lengths here are in pixels. A thinner stroke is too faint to be missed.
const FAINTEST_STROKE: f32 = 0.3;
/// A stroke keeps this share of its weight, or of a pixel.
const STROKE_SHARE: f32 = 0.65;
/// A lower stub, hole or wave is only a shade of gray when unhinted, so it may go.
const LOWEST_RISE: f32 = 0.6;
/// A taller one keeps this much, which still shows as a shade.
const RISE_LEFT: f32 = 0.35;
/// In one row all accents look alike. A part that is drawn just over a row high keeps nearly all of
/// that, so that it cannot round to one.
const LOWEST_PART: f32 = 1.1;
const LOW_PART_SHARE: f32 = 0.95;
/// From this height on it keeps this share of it, or of the height that two rows can show.
const TWO_ROWS_FROM: f32 = 2.0;
const PART_SHARE: f32 = 0.76;
const TWO_ROWS: f32 = 2.5;
/// White this wide reads as an opening, and keeps half of itself, or of a pixel.
const OPEN_GAP: f32 = 0.6;
const OPEN_SHARE: f32 = 0.48;
/// Narrower white still parts two strokes that run side by side: two rows that touch are a blot.
const NARROWEST_GAP: f32 = 0.2;
const NARROW_SHARE: f32 = 0.38;
/// The middle line of a small part shows a bend from this height on, and keeps this share of it.
const LOWEST_BEND: f32 = 0.32;
const BEND_SHARE: f32 = 0.62;
/// A minimum fades in from this share of the size at which it holds in full.
const FADE_IN: f32 = 0.8;
/// A feature is harmed below this share of its minimum, so that a near miss does not bury the letters that are
/// really damaged. Engines round each of its ends to a 64th.
const HARMED_SHARE: f32 = 0.75;
const ROUNDING: f32 = 1.0 / 64.0;

/// Rises from 0 to 1 as `value` goes from one bound to the other.
#[inline]
pub fn ramp(value: f32, [from, to]: [f32; 2]) -> f32 {
    ((value - from) / (to - from)).clamp(0.0, 1.0)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum FeatureKind {
    /// A stroke's width: the diameter of one disc along a branch.
    Stroke,
    /// The diameter of a disc of the white: an aperture, or the room between two strokes.
    Gap,
    /// How far a terminal sticks out.
    Stub,
    /// The height of a loop's hole.
    Hole,
    /// How far a stroke rises between its turns.
    Wave,
    /// The same for the middle line of a small part.
    Bend,
    /// The height of a small part that is more than one stroke high, such as an accent.
    Part,
}

impl FeatureKind {
    pub fn theme(self) -> Theme {
        match self {
            FeatureKind::Stroke => Theme::Weight,
            FeatureKind::Gap | FeatureKind::Hole => Theme::White,
            _ => Theme::Shape,
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            FeatureKind::Stroke => "stroke",
            FeatureKind::Gap => "gap",
            FeatureKind::Stub => "stub",
            FeatureKind::Hole => "hole",
            FeatureKind::Wave | FeatureKind::Bend => "wave",
            FeatureKind::Part => "part",
        }
    }
}

/// A distance between two places on the outline that the letter depends on.
#[derive(Clone, Copy, Debug)]
pub struct Feature {
    pub kind: FeatureKind,
    /// The lower one first.
    pub ends: [Spot; 2],
    /// The unit vector that it is measured along. It points upwards.
    pub across: [f32; 2],
    /// For a stroke or a gap: how far it runs on like this, in font units.
    pub length: f32,
    /// From 0 to 1: how plainly it is a feature of its kind.
    pub strength: f32,
}

impl Feature {
    /// One that is measured straight up.
    pub fn upright(kind: FeatureKind, ends: [Spot; 2]) -> Self {
        Self { kind, ends, across: [0.0, 1.0], length: 0.0, strength: 1.0 }
    }

    /// Its size in font units, in the glyph or in another instance of it.
    pub fn size(&self, shape: &Shape) -> f32 {
        let [low, high] = self.ends.map(|end| end.at(shape));
        (high - low).dot(Vec2::new(self.across[0].into(), self.across[1].into())) as f32
    }

    /// The same, given each point's neighbours. `term` gets its points, each with how much it grows as that rises.
    #[inline]
    pub fn measure(
        &self,
        shape: &Shape,
        neighbours: &[[PointId; 2]],
        mut term: impl FnMut(PointId, f32),
    ) -> f32 {
        let ([sideways, upright], mut size) = (self.across, 0.0);
        for (end, way) in [(self.ends[0], -1.0), (self.ends[1], 1.0)] {
            let weights = end.weights_among(shape, neighbours[end.point().index()]);
            for (point, weight) in weights.into_iter().filter(|(_, weight)| *weight > 0.0) {
                size +=
                    way * weight * (shape.at(point).x as f32 * sideways + shape.at(point).y as f32 * upright);
                term(point, way * weight * upright);
            }
        }
        size
    }

    /// What must be left of it, given its size in font units.
    pub fn minimum(&self, size: f32) -> Minimum {
        let plain = |from: f32, share: f32, full: f32| ([from; 2], [share; 2], full);
        let (from, shares, full) = match self.kind {
            FeatureKind::Stroke => plain(FAINTEST_STROKE, STROKE_SHARE, 1.0),
            // It runs for a pixel once it is `size / length` pixels wide.
            FeatureKind::Gap => (
                [(size / self.length).clamp(NARROWEST_GAP, OPEN_GAP), OPEN_GAP],
                [NARROW_SHARE, OPEN_SHARE],
                1.0,
            ),
            FeatureKind::Stub | FeatureKind::Hole | FeatureKind::Wave => {
                plain(LOWEST_RISE, RISE_LEFT / LOWEST_RISE, LOWEST_RISE)
            }
            FeatureKind::Bend => plain(LOWEST_BEND, BEND_SHARE, TWO_ROWS),
            FeatureKind::Part => ([LOWEST_PART, TWO_ROWS_FROM], [LOW_PART_SHARE, PART_SHARE], TWO_ROWS),
        };
        Minimum { from, shares: shares.map(|share| share * self.strength), full }
    }
}

/// In pixels: a feature shows from one size on, and keeps a share of itself. From a second size on it keeps
/// another share, of itself or of `full`.
#[derive(Clone, Copy, Debug)]
pub struct Minimum {
    from: [f32; 2],
    shares: [f32; 2],
    full: f32,
}

impl Minimum {
    /// The numbers in which minimums differ.
    pub fn numbers(self) -> [f32; 3] {
        [self.from[0], self.shares[1], self.full]
    }

    /// From 0 to 1: how well a feature shows that is `drawn` so large.
    #[inline]
    pub fn visibility(self, drawn: f32) -> f32 {
        ramp(drawn, [FADE_IN * self.from[0], self.from[0]])
    }

    /// The pixels that must be left of it.
    #[inline]
    pub fn least(self, drawn: f32) -> f32 {
        let [first, second] = self.shares;
        let share = if drawn >= self.from[1] {
            second
        } else {
            first + (second - first) * ramp(drawn, [FADE_IN * self.from[1], self.from[1]])
        };
        share * if drawn < self.full { drawn } else { self.full }
    }

    /// How many pixels it lacks to be unharmed, if it shows and lacks any.
    pub fn harm(self, drawn: f32, fitted: f32) -> Option<f32> {
        Some(HARMED_SHARE * self.least(drawn) - ROUNDING - fitted)
            .filter(|lacking| drawn >= self.from[0] && *lacking > 0.0)
    }
}

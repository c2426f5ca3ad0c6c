//! What makes a letter, and how much of each such thing must be left at a size.

use kurbo::Vec2;
use wide::f32x8;

use super::Spot;
use crate::font::Shape;

/// All lengths here are in pixels. A thinner stroke is too faint to be missed.
const FAINTEST_STROKE: f32 = 0.3;
/// A stroke keeps this share of its weight, or of a pixel. Rounding a 1.6 px stroke down leaves as much.
const STROKE_SHARE: f32 = 0.6;
/// A lower stub, hole or wave is only a shade of gray when unhinted, so it may go.
const LOWEST_RISE: f32 = 0.6;
/// A taller one keeps this much, which still shows as a shade.
const RISE_LEFT: f32 = 0.35;
/// In one row all accents look alike. A part that is drawn just over a row high keeps nearly all of
/// that, so that it cannot round to one.
const LOWEST_PART: f32 = 1.1;
const LOW_PART_SHARE: f32 = 0.95;
/// From this height on it keeps this share of it, or of the height that two rows can show.
const ROUNDS_TO_TWO: f32 = 1.5;
const PART_SHARE: f32 = 0.76;
const TWO_ROWS: f32 = 2.5;
/// White this wide reads as an opening, and keeps half of itself, or of a pixel.
const OPEN_GAP: f32 = 0.6;
const OPEN_SHARE: f32 = 0.48;
/// Narrower white still parts two strokes that run side by side: two rows that touch are a blot.
const NARROWEST_GAP: f32 = 0.2;
const NARROW_SHARE: f32 = 0.3;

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
    /// The height of a small part that is more than one stroke high, such as an accent.
    Part,
}

impl FeatureKind {
    pub fn word(self) -> &'static str {
        match self {
            FeatureKind::Stroke => "stroke",
            FeatureKind::Gap => "gap",
            FeatureKind::Stub => "stub",
            FeatureKind::Hole => "hole",
            FeatureKind::Wave => "wave",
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
}

impl Feature {
    /// Its size in font units, in the glyph or in another instance of it.
    pub fn size(&self, shape: &Shape) -> f32 {
        let [low, high] = self.ends.map(|end| end.at(shape));
        (high - low).dot(Vec2::new(self.across[0].into(), self.across[1].into())) as f32
    }

    /// What must be left of it, given its size in font units.
    pub fn need(&self, size: f32) -> Need {
        let plain =
            |from: f32, share: f32, full: f32| Need { faint_from: from, faint_share: 0.0, from, share, full };
        match self.kind {
            FeatureKind::Stroke => plain(FAINTEST_STROKE, STROKE_SHARE, 1.0),
            // It runs for a pixel once it is `size / length` pixels wide.
            FeatureKind::Gap => Need {
                faint_from: (size / self.length).clamp(NARROWEST_GAP, OPEN_GAP),
                faint_share: NARROW_SHARE,
                ..plain(OPEN_GAP, OPEN_SHARE, 1.0)
            },
            FeatureKind::Stub | FeatureKind::Hole | FeatureKind::Wave => {
                plain(LOWEST_RISE, RISE_LEFT / LOWEST_RISE, LOWEST_RISE)
            }
            FeatureKind::Part => Need {
                faint_from: LOWEST_PART,
                faint_share: LOW_PART_SHARE,
                ..plain(ROUNDS_TO_TWO, PART_SHARE, TWO_ROWS)
            },
        }
    }
}

/// In pixels: from one size on a feature keeps `faint_share` of itself, and from another `share` of
/// itself or of `full`.
#[derive(Clone, Copy, Debug)]
pub struct Need {
    faint_from: f32,
    faint_share: f32,
    from: f32,
    share: f32,
    full: f32,
}

impl Need {
    /// The pixels that must be left where the feature is `drawn` so large; zero if it does not show.
    #[inline]
    pub fn least(self, drawn: f32) -> f32 {
        let share = if drawn >= self.faint_from { self.faint_share } else { 0.0 };
        (if drawn >= self.from { self.share } else { share })
            * if drawn < self.full { drawn } else { self.full }
    }

    /// The same at several sizes.
    #[inline]
    pub fn least_of_each(self, drawn: f32x8) -> f32x8 {
        let share = drawn.simd_ge(self.faint_from) & f32x8::splat(self.faint_share);
        drawn.simd_ge(self.from).select(f32x8::splat(self.share), share) * drawn.fast_min(self.full.into())
    }
}

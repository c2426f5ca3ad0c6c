//! What a charstring can say of its stems.

use super::Number;
use crate::units::PerAxis;

/// A glyph's limit, on both axes together.
pub const MOST_STEMS: usize = 96;
/// The widths that make a stem an edge hint, which has one side only.
const BOTTOM_EDGE: f64 = -21.0;
const TOP_EDGE: f64 = -20.0;

/// Two levels, as they are stored. A glyph lists its stems in their order.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Stem {
    pub from: Number,
    pub to: Number,
}

impl Stem {
    pub fn bottom_edge(level: Number) -> Self {
        Self { from: &level - &BOTTOM_EDGE.into(), to: level }
    }

    pub fn top_edge(level: Number) -> Self {
        Self { to: &level + &TOP_EDGE.into(), from: level }
    }
}

/// A set of a glyph's stems, numbered first through those in y and then those in x.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Mask(u128);

impl Mask {
    pub const ALL: Self = Self(u128::MAX);

    pub fn with(self, stem: usize) -> Self {
        Self(self.0 | 1 << 127 >> stem)
    }

    pub fn has(self, stem: usize) -> bool {
        self.with(stem) == self
    }

    pub fn meets(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }

    pub fn union(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    pub(super) fn bytes(self, stems: usize) -> impl Iterator<Item = u8> {
        self.0.to_be_bytes().into_iter().take(stems.div_ceil(8))
    }
}

#[derive(Clone, Debug, Default)]
pub struct GlyphHints {
    pub stems: PerAxis<Vec<Stem>>,
    /// Groups of stems whose counters an engine should keep equal, the most important first.
    pub counters: Vec<Mask>,
    /// The stems that apply from a step of the path on. Without any, all apply throughout.
    pub masks: Vec<(usize, Mask)>,
}

impl GlyphHints {
    pub fn stem_count(&self) -> usize {
        self.stems.x.len() + self.stems.y.len()
    }
}

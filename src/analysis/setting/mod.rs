//! A glyph as it is set: the *ties* that hold it to the line, to its marks, to other glyphs and to itself.
//!
//! A tie is a sum of heights, which must stay in a range. The fitter meets them in smooth text, and `check`
//! reports those that a font misses.

mod accord;
mod marks;
mod ties;

use std::collections::HashMap;

use smallvec::SmallVec;

pub use accord::{Demand, Member, Round, demands, foresee_growth};

use super::discs::Side;
use super::survey::{Group, ScriptTag};
use crate::font::Font;
use crate::units::{GlyphId, PointId, Ppem, UnitsPerEm};

/// All lengths here are in pixels. Heights that differ by no more than this are one.
const UNSEEN: f32 = 0.2;
/// Two halves or gaps that differ by less only have their gray fringes on other sides.
const FRINGE: f32 = 0.45;
/// Wider gaps may differ by this share, and those under this width are too narrow to be compared.
const UNSEEN_SHARE: f32 = 0.15;
const NARROWEST_GAP: f32 = 0.65;
/// An accent that is drawn so much higher than another keeps this share of that, or of a pixel.
const PLAINLY_HIGHER: f32 = 0.6;
const LEAD_SHARE: f32 = 0.75;
/// If both its ends round outwards from this fraction on, a piece is as high as the rounded line.
const FILLS_FROM: f32 = 0.25;

/// Each comment says what the sum is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Bond {
    /// The bottom or top of a glyph in one piece, which shares a row with others of its group.
    End(Group, Side),
    /// The top of an ideograph in several pieces.
    Skyline(Group),
    /// The place of an accent that is so many font units high.
    Accent(i32, Support),
    /// A side of a stroke that runs into the next glyph between these heights.
    Port(ScriptTag, [i32; 2], Side),
    /// A side of a stroke that GPOS joins to the next glyph's, less the anchor.
    Cursive(Side),
    /// The bottom or top of a character, which other styles of the family have too.
    Style(char, Side),
    /// The glyph's height, which does not shrink as the size grows. It is `true` in a mark or an accented letter.
    Height(bool),
    /// How far the place that faces a class of marks lies towards them. It is `true` in a glyph that is a mark too.
    Base(usize, bool),
    /// How far the near end of a mark of this class lies from the bases.
    Mark(usize),
    /// How far out the end of a piece lies that is drawn to fill the line.
    Fill,
    /// Twice the distance of a stroke from the middle of its glyph.
    Centre,
    /// The difference of two gaps, or of two small parts, that are drawn equal.
    Gaps,
    Twins,
    /// How far an accent rises above the one under it.
    Tone,
}

/// What an accent stands on, and may have to make room for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Support {
    Nothing,
    Letter,
    Accent,
}

#[derive(Clone, Debug)]
pub struct Tie {
    pub bond: Bond,
    /// Each point with its factor.
    pub terms: SmallVec<[(PointId, f32); 4]>,
    /// The sum as drawn, in ems.
    pub drawn: f32,
    /// In ems: the anchor of a base, a mark or a join, the limit of the line, or the width of two gaps.
    pub detail: f32,
}

impl Tie {
    /// Whether its range depends on how other glyphs or sizes were fitted.
    pub fn is_mutual(&self) -> bool {
        self.bond < Bond::Fill
    }

    /// The range that it must keep at a size by itself.
    pub fn own_range(&self, ppem: Ppem) -> [f32; 2] {
        let [drawn, detail] = [self.drawn, self.detail].map(|ems| ems * f32::from(ppem.0));
        let around = |slack: f32| [drawn - slack, drawn + slack];
        match self.bond {
            Bond::Fill => [(detail - FILLS_FROM).ceil(), f32::MAX],
            Bond::Centre => around(FRINGE),
            Bond::Gaps if detail >= NARROWEST_GAP => around(FRINGE.max(UNSEEN_SHARE * detail)),
            Bond::Twins => around(UNSEEN),
            Bond::Tone if drawn >= PLAINLY_HIGHER => [LEAD_SHARE * drawn.min(1.0), f32::MAX],
            _ => Demand::NONE.range,
        }
    }

    /// The sum at a size, given how far each point has moved.
    pub fn value(&self, ppem: Ppem, moved: impl Fn(PointId) -> f32) -> f32 {
        self.terms
            .iter()
            .fold(self.drawn * f32::from(ppem.0), |sum, (point, factor)| sum + factor * moved(*point))
    }
}

/// What a font says of the places where its glyphs are set.
pub struct Surroundings {
    em: UnitsPerEm,
    /// How far the line reaches below and above the baseline, and the gap between two, in font units.
    line: [f64; 2],
    line_gap: f64,
    anchorings: HashMap<GlyphId, Vec<marks::Anchoring>>,
    /// Empty unless it has other styles.
    characters: HashMap<GlyphId, char>,
}

impl Surroundings {
    pub fn new(font: &Font, is_in_family: bool) -> Self {
        let [ascent, descent] = font.line_extent().map(|height| f64::from(height.0));
        let characters = if is_in_family { font.characters() } else { Vec::new() };
        Self {
            em: font.units_per_em(),
            line: [-descent, ascent],
            line_gap: font.line_gap().0.into(),
            anchorings: marks::anchorings(font),
            characters: characters.into_iter().rev().map(|(character, id)| (id, character)).collect(),
        }
    }
}

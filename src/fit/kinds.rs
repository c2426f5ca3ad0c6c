//! The kinds of need that a letter has.

use crate::analysis::graph::{FeatureKind, Minimum};
use crate::plan::Theme;
use crate::units::CvtId;

/// What a piece of white does for its letter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum White {
    /// It parts two strokes.
    Plain,
    /// It parts a dot or an accent from its letter.
    UnderMark,
    /// It lies beside a terminal.
    Aperture,
    /// In a dense character: one of several like it, which a reader does not count.
    Rung,
    /// In a dense character: the only one of its kind in its part, whose shape depends on it.
    Counter,
}

/// How much a place matters beyond its own glyph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Hold {
    Loose,
    /// The far end of a mark or a symbol, which may leave its zone to make room.
    Floating,
    /// A height or a joint that other glyphs share.
    Shared,
    /// The letter among a composite's components. It never leaves the line as a whole.
    Standing,
}

/// Each comment says what the need's first sum is, and then its second. Lengths are in ems.
#[derive(Clone, Copy, Debug)]
pub enum Kind {
    /// A feature of the stroke graph.
    Feature(FeatureKind, Minimum),
    /// The width of a level stroke of this length.
    Stroke { length: f32 },
    /// The width of a dot that goes with stems so wide.
    Dot { stems: f32 },
    /// The width of white between level edges, and where it starts. `share` is for its length, and `strokes`
    /// is the width of the thinner stroke beside it.
    Gap { white: White, share: f32, strokes: f32, may_merge: bool },
    /// The height of an aperture.
    Opening,
    /// In a dense character: the gap between two strokes, which must not lie on neighbouring rows.
    Blot { white: White, share: f32 },
    /// The same for the gaps on both sides of a rung.
    Ladder,
    /// The white between an edge and its margin, which lies a column or none inside the advance, and leans.
    /// It counts once the glyph's `white` shows.
    Margin { columns: f32, lean: f32, white: f32 },
    /// How far the start of the advance lies from its end.
    Advance,
    /// All the white beside the glyph.
    Spacing,
    /// A letter's width without its serifs. Its diagonals take so many columns, with white between them.
    Body { columns: f32 },
    /// The width of a letter's counter.
    Counter,
    /// How far a serif or a foot sticks out.
    Spur,
    /// How far a beak, ball or tail turns in from the outside of its bar.
    Hook,
    /// How far a tip sticks out from a lone stem.
    Arm,
    /// The height of an accent, and where it starts.
    Accent,
    /// The width of a bowl that other letters draw so wide.
    Bowl { shared: f32 },
    /// How far the outline climbs from one edge to the next.
    Rise { spans_ink: bool, is_stub: bool },
    /// The difference of the gaps on both sides of a stroke, which are drawn about alike.
    EvenGaps { are_counters: bool },
    /// The difference of two gaps of a symbol, which are both drawn so wide.
    EqualGaps { width: f32 },
    /// The difference in height of two parts that are drawn alike.
    Twins { in_symbol: bool },
    /// The difference in how far two edges that mirror each other lie from the ends.
    Mirror,
    /// How far in an end of the glyph lies, which is drawn inside the `limit` where Windows clips.
    Clip { limit: f32, is_strict: bool, is_mark: bool },
    /// How far a mark's near end lies along `way`. It is drawn `gap` from the zone in which its letters end.
    Clear { zone: CvtId, way: f32, gap: f32 },
    /// The glyph's tie of this number.
    Tie { number: u32, is_mutual: bool },
    /// How far two components have slid where they cross.
    Crossing,
    /// How far a placed point is from where it was drawn.
    Reach,
    /// The same, and how far it would be without rounding.
    Stray { hold: Hold, is_dense: bool },
    /// Where a level edge of this length lies, and the other side of its stroke.
    Sharp { length: f32 },
}

impl Kind {
    /// Its theme, and a word for what it is about.
    pub fn name(self) -> (Theme, &'static str) {
        use Kind::*;
        match self {
            Feature(kind, _) => (kind.theme(), kind.word()),
            Stroke { .. } => (Theme::Weight, "stroke"),
            Dot { .. } | Twins { .. } => (Theme::Weight, "dot"),
            Gap { .. } | Blot { .. } | Ladder | EvenGaps { .. } | EqualGaps { .. } => (Theme::White, "gap"),
            Opening => (Theme::White, "aperture"),
            Margin { .. } | Advance | Spacing => (Theme::White, "margin"),
            Spur | Hook | Arm | Rise { .. } => (Theme::Shape, "stub"),
            Accent => (Theme::Shape, "part"),
            Bowl { .. } => (Theme::Shape, "bowl"),
            Body { .. } => (Theme::Shape, "width"),
            Counter => (Theme::White, "counter"),
            Mirror => (Theme::Shape, "symmetry"),
            Clip { .. } => (Theme::Place, "clipping"),
            Tie { is_mutual: true, .. } => (Theme::Place, "neighbour"),
            Tie { .. } => (Theme::Shape, "balance"),
            Crossing => (Theme::Place, "join"),
            Clear { .. } => (Theme::Place, "clearance"),
            Reach | Stray { .. } => (Theme::Place, "move"),
            Sharp { .. } => (Theme::Sharpness, "edge"),
        }
    }
}

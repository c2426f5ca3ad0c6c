//! What each need aims at in smooth text and in black and white, and what missing it costs.
//!
//! Lengths are in pixels. The unit of price is about one closed counter of ordinary size. Prices are
//! continuous: a need fades in as the thing that it guards becomes visible.

use super::aim::{Aim, Measure, NOISE, floor};
use super::kinds::{Hold, Kind, White};
use super::simulation::Size;
use super::{Bound, LEGIBLE};
use crate::analysis::graph::{FeatureKind, ramp};
use crate::analysis::setting::Bond;
use crate::plan::rules::{ONE_PIXEL_UNTIL, Rendering, WHITE_KEPT_FROM};
use crate::units::nearest;

/// A price that no gain can outweigh.
const FORBIDDEN: f32 = 50.0;
/// For a feature of the graph that falls short of its minimum by `NEAR_MISS` of it. From `HARMFUL` on no
/// fit is written, so that none comes near what `check` calls harmed.
const HARM: f32 = 12.0;
const NEAR_MISS: f32 = 0.15;
pub const HARMFUL: f32 = 0.7 * HARM;
/// A rise may grow to this share of itself and so many pixels more, which lets a low accent take two rows.
const MOST_RISE: [f32; 2] = [1.2, 0.75];
const STRETCHED: f32 = 3.0;
/// No move takes a point further than this from where it was drawn.
const FARTHEST: f32 = 1.44;
/// For each square pixel that a point strays: loose, floating, and shared with other glyphs.
const STRAY: [f32; 3] = [0.22, 0.5, 4.0];
/// In black and white, a dense character is read by where its parts lie more than by the count of its strokes.
const DENSE_STRAY: f32 = 1.2;
/// For each pixel taken from a stroke's width. In smooth text each em of its length adds `REWEIGHTED`,
/// which is more than the sharpness that it could gain.
const THINNED: f32 = 0.75;
const REWEIGHTED: f32 = 6.0;
/// No move leaves a level stroke less than the first share of itself or of a pixel, or the second of itself.
const LEAST_WEIGHT: [f32; 2] = [0.7, 0.62];
/// For each pixel that an em of level edge lies off the grid.
const BLURRED: f32 = 1.5;
/// Between these widths, white or an arm becomes worth a pixel.
const VISIBLE: [f32; 2] = [0.3, 0.65];
/// A mark that touches makes another letter, so its white counts sooner.
const VISIBLE_UNDER_MARK: [f32; 2] = [0.2, 0.45];
/// Black and white has no gray to hint at the white under a dot, or between two serifs.
const VISIBLE_IN_MONO: [f32; 2] = [0.1, 0.25];
const CLOSED: f32 = 1.6;
/// An aperture that closes, or a mark that touches, makes another character, however short the white.
const CLOSED_APERTURE: f32 = 2.0;
const JOINED_MARK: f32 = 2.4;
/// In black and white, a dense character can spare one gap of a ladder, but not a part's only counter.
const RUNG_SHARE: f32 = 0.7;
const COUNTER_SHARE: f32 = 1.5;
/// There, two strokes on neighbouring rows are a blot, which costs this share more than merging them.
const BLOT_SHARE: f32 = 0.5;
/// Three side by side are a solid block, and cost this much more.
const BLOCK: f32 = 3.0;
/// In smooth text a gap reads as white if one row has this much of it, or of a pixel. A mark needs that much
/// of a pixel however little is drawn.
const CLEAR_ROW: f32 = 0.85;
/// For each pixel by which two strokes run into each other, or pass each other once merged.
const OVERLAPPED: f32 = 0.3;
const CROSSED: f32 = 2.0;
/// In black and white an aperture rounds up from this fraction, to at most so many rows.
const OPENING_FROM: f32 = 0.3;
const WIDEST_OPENING: f32 = 3.0;
const NARROWED: f32 = 1.0;
/// A hook under three pixels rounds up only from this fraction, since each pixel is taken from an aperture.
const HOOK_FROM: f32 = 0.85;
const SHORT_HOOKS_UNTIL: f32 = 16.0;
const LONG_HOOK: f32 = 0.6;
/// Beside stems of one pixel, a dot that is drawn under this many is one too.
const SMALL_DOT: f32 = 1.9;
const CLOTTED_DOT: f32 = 1.5;
/// Two gaps that differ by less only have their gray fringes on other sides. Two dots must be more alike.
const FRINGE: f32 = 0.45;
const UNSEEN: f32 = 0.15;
/// For each pixel between two gaps that were drawn alike. In a symbol that is worth moving an end for, once
/// each gap can have a row.
const UNEVEN: f32 = 0.6;
/// With one counter wider than the other, `m` reads as `rn`.
const UNEVEN_COUNTERS: f32 = 2.0;
const UNEQUAL: f32 = 2.4;
const ROW_EACH: [f32; 2] = [0.65, 0.9];
/// For each pixel by which the outline doubles back, and for a stub that no longer sticks out.
const REVERSED: f32 = 1.0;
const LOST_STUB: f32 = 0.3;
/// For each pixel that a serif or a foot gains or loses.
const RESIZED_SPUR: f32 = 0.35;
/// A serif may vanish, but `t`, `r`, `j` and a bracket without their arms are all a bar.
const LOST_ARM: f32 = 3.0;
/// An arm of one pixel reads as a serif, so it takes a second once it is drawn within this of two.
const PLAIN_ARM: f32 = 2.0;
const ARM_ROUNDING: f32 = 0.3;
const SHORT_ARM: f32 = 1.2;
/// For the share of its width that a letter loses. It rounds down a little more readily than up.
const NARROWED_BODY: f32 = 5.0;
const BODY_SLACK: f32 = 0.15;
/// For each column that its diagonals lack to stand apart, if it need not grow by more than this for them.
const CLOTTED: f32 = 3.0;
const MOST_SPREAD: f32 = 0.85;
/// Stems that are thickened to a pixel must not leave a slit of a counter that is drawn nearer two.
const PLAIN_COUNTER: f32 = 2.0;
const SLIT: f32 = 1.7;
/// In one row all accents look alike. For each pixel that one lacks of a second: in smooth text, where
/// it never lacks all, and in black and white.
const FLATTENED: [f32; 2] = [4.5, 2.0];
/// For each pixel by which a bowl, or a dot or bar, differs from those drawn like it.
const ODD_BOWL: f32 = 0.6;
const ODD_TWIN: f32 = 0.9;
/// For each pixel that Windows would clip: less than a mark that touches, or else more than any tie. In smooth text a
/// faint fringe can go unmissed, and what is beyond that is worth a gray gap under an accent. A mark by itself needs all
/// the room that it can get.
const CLIPPED: [f32; 2] = [1.0, 20.0];
const UNMISSED: f32 = 0.3;
const CLIPPED_ROW: f32 = 25.0;
/// Under this size such a gap does not show.
const GRAY_GAP_FROM: f32 = 11.0;
/// For each pixel by which an accent lies further out than its like. It may have to, to clear its letter.
const LIFTED_ACCENT: f32 = 3.0;
/// For each pixel that the white under a mark lacks. That goes before any other tie, but for the first `UNSEEN`,
/// which is not worth lifting the mark by a row.
const FUSED: f32 = 28.0;
/// For each pixel by which a tie is missed: enough to leave the grid; enough to leave a zone; and enough for a
/// whole group to leave one.
const TIES: [f32; 3] = [4.0, 8.0, 14.0];
/// A step in a joining stroke shows more than an uneven height.
const BROKEN_JOIN: f32 = 11.0;
const LOPSIDED: f32 = 2.0;
const TOUCHING: f32 = 2.2;
/// For side space that is off by more than so many pixels.
const MISSPACED: f32 = 3.0;
const SPACING_SLACK: f32 = 1.1;
/// For an advance that is rounded up and not down. Over this size a letter can spare the column itself.
const WIDENED: f32 = 0.2;
const WIDENED_UNTIL: f32 = 14.0;

impl Aim {
    /// In black and white only the line must be filled, since its other ties were measured in smooth text.
    pub fn of_tie(bound: &Bound, ruled: f32, Size { grid, .. }: &Size) -> Self {
        let price = match bound.tie.bond {
            Bond::Fill | Bond::Height(false) | Bond::Base(_, true) => TIES[2],
            Bond::Height(true) | Bond::Base(..) | Bond::Centre | Bond::Gaps | Bond::Twins => TIES[0],
            Bond::Port(..) | Bond::Cursive(_) => BROKEN_JOIN,
            _ => TIES[1],
        };
        let counts =
            grid.ppem >= LEGIBLE && (grid.rendering == Rendering::Smooth || bound.tie.bond == Bond::Fill);
        // The rules give equal ports equal rows, so until others ask otherwise, one stays there.
        let stays = matches!(bound.tie.bond, Bond::Port(..)) && bound.demands.is_empty();
        let [low, high] = if stays { [ruled; 2] } else { bound.range(grid.ppem) };
        let mut aim = Self { low, high, under: price, over: price, ..Self::FREE };
        if matches!(bound.tie.bond, Bond::Accent(..)) {
            *(if bound.tie.drawn > 0.0 { &mut aim.over } else { &mut aim.under }) = LIFTED_ACCENT;
        }
        if matches!(bound.tie.bond, Bond::Mark(_)) {
            aim = Self::at_least(low, TIES[0]).beyond(UNSEEN, FUSED);
        }
        if counts { aim } else { Self::FREE }
    }
}

impl Kind {
    pub fn counts_in(self, rendering: Rendering) -> bool {
        use Kind::*;
        match self {
            Feature(..) | Sharp { .. } => rendering == Rendering::Smooth,
            Dot { .. } | Opening | Blot { .. } | Ladder | Spur | Hook | Arm | Body { .. } | Counter => {
                rendering == Rendering::Mono
            }
            _ => true,
        }
    }

    pub fn measure(self, rendering: Rendering) -> Measure {
        match (self, rendering) {
            (Kind::Stray { .. }, _) => Measure::SquaredDifference,
            (Kind::Sharp { .. }, _) => Measure::Blur,
            (Kind::Blot { .. } | Kind::Ladder, _) => Measure::Apart,
            (Kind::Accent, _) => Measure::OutsideFullestRow,
            (Kind::Gap { .. }, Rendering::Smooth) => Measure::ClearestRow,
            (Kind::Reach | Kind::Tie { .. }, _) | (_, Rendering::Smooth) => Measure::Length,
            (_, Rendering::Mono) => Measure::Whole,
        }
    }

    /// Whether it comes from the glyph's setting, where a row shows at any size and no component has weighed it.
    pub fn is_of_setting(self) -> bool {
        matches!(self, Kind::Clip { .. } | Kind::Tie { .. })
    }

    /// No stroke is thinned or leaves the grid for the sake of mere evenness or spacing.
    pub fn is_vital(self) -> bool {
        let is_even =
            matches!(self, Kind::EvenGaps { .. } | Kind::EqualGaps { .. } | Kind::Mirror | Kind::Ladder);
        !is_even && !self.moves_whole_glyph() && !matches!(self, Kind::Bowl { .. } | Kind::Spur | Kind::Hook)
    }

    /// Whether it may be met by moving everything a pixel.
    pub fn moves_whole_glyph(self) -> bool {
        matches!(self, Kind::Margin { .. } | Kind::Spacing | Kind::Arm | Kind::Clear { .. })
    }

    /// Whether missing it can make the letter worse than unhinted.
    pub fn can_harm(self) -> bool {
        matches!(self, Kind::Feature(..) | Kind::Reach)
    }

    /// `drawn` is the need's first sum as drawn, and `ruled` as the rules leave it.
    #[inline]
    pub fn aim(self, drawn: f32, ruled: f32, size: &Size) -> Aim {
        let (ppem, is_mono) = (f32::from(size.grid.ppem.0), size.grid.rendering == Rendering::Mono);
        let worth = |length: f32| ramp(length, VISIBLE);
        match self {
            Kind::Feature(kind, minimum) => {
                let (least, price) =
                    (minimum.least(drawn) + NOISE / 2.0, HARM * minimum.visibility(drawn).powi(3));
                let knee = NEAR_MISS * least + f32::EPSILON;
                let is_rise = !matches!(kind, FeatureKind::Stroke | FeatureKind::Gap);
                let high = if is_rise { MOST_RISE[0] * drawn + MOST_RISE[1] } else { f32::MAX };
                Aim { high, over: STRETCHED, ..Aim::at_least(least, price / knee).beyond(knee, price) }
            }
            Kind::Reach => {
                let reach = if is_mono { FARTHEST.max(ruled.abs()) } else { FARTHEST };
                Aim::around(0.0, reach + NOISE, FORBIDDEN)
            }
            Kind::Stray { hold, is_dense } => {
                let is_dense = is_dense && is_mono && hold != Hold::Shared;
                let price = if is_dense { DENSE_STRAY } else { STRAY[hold.min(Hold::Shared) as usize] };
                Aim::at_most(0.0, price)
            }
            Kind::Sharp { length } => Aim::at_most(0.0, BLURRED * length),
            Kind::Stroke { .. } if is_mono => {
                let width = nearest(ruled).max(1.0);
                Aim { over: FORBIDDEN, ..Aim::around(width, 0.0, THINNED) }.beyond(width - 1.0, FORBIDDEN)
            }
            Kind::Stroke { length } => {
                let slack = (ruled - drawn).abs() / 2.0 + NOISE;
                let spare =
                    ruled.min(drawn) - (LEAST_WEIGHT[0] * drawn.min(1.0)).max(LEAST_WEIGHT[1] * drawn);
                Aim::around(ruled.midpoint(drawn), slack, THINNED + REWEIGHTED * length)
                    .beyond(spare.max(0.0), FORBIDDEN)
            }
            Kind::Dot { stems } if stems * ppem < ONE_PIXEL_UNTIL.get() as f32 && drawn < SMALL_DOT => {
                Aim::at_most(1.0, CLOTTED_DOT)
            }
            Kind::Dot { .. } | Kind::Tie { .. } => Aim::FREE,
            Kind::Gap { white, share, strokes, may_merge } => {
                let visible = match white {
                    White::UnderMark | White::Aperture if is_mono => VISIBLE_IN_MONO,
                    White::UnderMark => VISIBLE_UNDER_MARK,
                    _ => VISIBLE,
                };
                let closed = closing(white, share, is_mono) * ramp(drawn, visible);
                match (is_mono, may_merge) {
                    (true, true) => Aim::at_least(1.0, closed / 2.0).beyond(2.0, CROSSED),
                    (true, false) => Aim::at_least(1.0, closed).beyond(1.0, OVERLAPPED),
                    (false, _) if white == White::UnderMark => {
                        let knee = CLEAR_ROW / 2.0;
                        Aim::at_least(CLEAR_ROW, closed / knee).beyond(knee, OVERLAPPED)
                    }
                    (false, _) => {
                        // A hairline leaves some white in its own row, and only what is beyond that parts it.
                        let ink = (strokes * ppem).clamp(VISIBLE[0], 1.0);
                        let clear = ink * CLEAR_ROW * drawn.clamp(VISIBLE[0], 1.0);
                        Aim::at_least(1.0 - ink + clear, closed / clear).beyond(clear, OVERLAPPED)
                    }
                }
            }
            Kind::Blot { white, share } => {
                let price = closing(white, share, true) * (BLOT_SHARE + worth(drawn) / 2.0);
                Aim::at_least(1.0, price)
            }
            Kind::Ladder => Aim::at_least(1.0, BLOCK),
            Kind::Opening => Aim::at_least(floor(drawn + 1.0 - OPENING_FROM).min(WIDEST_OPENING), NARROWED),
            Kind::Margin { columns, lean, white } => {
                let shows = white * ppem >= WHITE_KEPT_FROM.get() as f32;
                Aim::at_least(columns + nearest(lean * ppem), TOUCHING * f32::from(shows))
            }
            Kind::Advance => {
                let room = f32::from(ruled >= drawn && ppem <= WIDENED_UNTIL);
                Aim { over: FORBIDDEN, ..Aim::around(nearest(ruled), 0.0, WIDENED) }.beyond(room, FORBIDDEN)
            }
            Kind::Spacing => Aim::around(drawn, SPACING_SLACK, MISSPACED),
            Kind::Hook if ppem <= SHORT_HOOKS_UNTIL => {
                Aim::around(floor(drawn + 1.0 - HOOK_FROM).max(1.0), 0.0, LONG_HOOK)
            }
            Kind::Spur | Kind::Hook => Aim::around(nearest(ruled), 0.0, RESIZED_SPUR),
            Kind::Arm => {
                let pixels = floor(drawn + ARM_ROUNDING).clamp(1.0, PLAIN_ARM);
                Aim::at_least(pixels, SHORT_ARM).beyond(pixels - 1.0, LOST_ARM * worth(drawn))
            }
            Kind::Body { columns } => {
                let (width, needed) = (nearest(drawn - BODY_SLACK), columns.min(floor(drawn + MOST_SPREAD)));
                let narrowed = NARROWED_BODY / drawn.max(1.0);
                Aim::at_least(width.max(needed), narrowed)
                    .beyond((width - needed).max(0.0), narrowed.max(CLOTTED))
            }
            Kind::Counter => Aim::at_least(nearest(drawn).min(PLAIN_COUNTER), SLIT),
            Kind::Accent => Aim::at_least(1.0, FLATTENED[usize::from(is_mono)]),
            Kind::Bowl { shared } => Aim::around(nearest(shared * ppem), 0.0, ODD_BOWL),
            Kind::Rise { spans_ink, is_stub } if is_mono => {
                let lost = f32::from(spans_ink) * REVERSED / 2.0 + f32::from(is_stub) * LOST_STUB;
                Aim::at_least(1.0, lost * ramp(drawn, [0.5, VISIBLE[1]])).beyond(1.0, REVERSED)
            }
            Kind::Rise { .. } => Aim::at_least(-UNSEEN, REVERSED),
            Kind::EvenGaps { are_counters } => {
                Aim::around(0.0, FRINGE, if are_counters { UNEVEN_COUNTERS } else { UNEVEN })
            }
            Kind::EqualGaps { width } => Aim::around(0.0, FRINGE, UNEQUAL * ramp(width * ppem, ROW_EACH)),
            // A bar is not thinned to even out the gaps on its two sides.
            Kind::Twins { in_symbol } => Aim::around(0.0, UNSEEN, ODD_TWIN + f32::from(in_symbol) * UNEQUAL),
            Kind::Crossing => Aim::around(drawn, FRINGE, STRETCHED),
            Kind::Mirror => Aim::around(0.0, 0.0, LOPSIDED),
            Kind::Clip { limit, is_strict, is_mark } => {
                let aim = Aim::at_least(-nearest(limit * ppem) - NOISE, CLIPPED[usize::from(is_strict)]);
                if is_mono || is_strict || is_mark || ppem < GRAY_GAP_FROM {
                    aim
                } else {
                    aim.beyond(UNMISSED, CLIPPED_ROW)
                }
            }
            Kind::Clear { zone, way, gap } => {
                let white = if is_mono { 1.0 } else { CLEAR_ROW };
                let (least, worth) =
                    (way * size.surveyed.height(zone).get() as f32 + white, worth(gap * ppem));
                let aim = Aim::at_least(least, JOINED_MARK * worth / white);
                if is_mono { aim } else { aim.beyond(white / 2.0, FUSED * worth) }
            }
        }
    }
}

/// The price of white that closes, once it is wide enough to be seen.
fn closing(white: White, share: f32, is_mono: bool) -> f32 {
    match white {
        White::UnderMark => JOINED_MARK,
        White::Aperture => CLOSED_APERTURE,
        White::Rung if is_mono => CLOSED * share * RUNG_SHARE,
        White::Counter if is_mono => CLOSED * share * COUNTER_SHARE,
        _ => CLOSED * share,
    }
}

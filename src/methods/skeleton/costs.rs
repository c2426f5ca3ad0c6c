//! What a placement costs. The unit is about one closed counter of ordinary size.

use std::ops::Range;

use super::edges::Edges;
use super::fit::{Fit, Foresight};
use super::layout::{Hold, Layout};
use super::terms::{Term, White};
use crate::analysis::discs::{EdgeId, Side};
use crate::plan::SizeSet;
use crate::plan::lanes::{Grids, LANES, size_of_lane};
use crate::plan::rules::{ONE_PIXEL_UNTIL, Rendering, WHITE_KEPT_FROM};
use crate::units::{Axis, Ems, Pixels, Ppem};

/// A cost that no gain can outweigh.
const FORBIDDEN: f32 = 50.0;
/// No correction takes an edge further than this from where it was drawn.
const FARTHEST: Pixels = Pixels::new(1.44);
/// For each square pixel that an edge strays: loose, floating, and shared with other glyphs.
const STRAY: [f32; 3] = [0.22, 0.5, 4.0];
/// A dense character is read by where its parts lie, more than by the count of its strokes.
const DENSE_STRAY: f32 = 1.2;
/// For each pixel taken from a stroke's width.
const THINNED: f32 = 0.75;
/// White narrower than the first of these widths, in pixels, is not worth a row; from the second
/// on it is worth all it can be.
const VISIBLE_GAP: [f32; 2] = [0.3, 0.65];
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
/// A row counts as white if a smooth rendering leaves this much of it so.
const CLEAR_ROW: Pixels = Pixels::new(0.75);
/// For each pixel by which two strokes run into each other, or pass each other once merged.
const OVERLAPPED: f32 = 0.3;
const CROSSED: f32 = 2.0;
/// In black and white an aperture rounds up from this fraction, to at most so many rows.
const OPENING_FROM: f32 = 0.3;
const WIDEST_OPENING: f32 = 3.0;
/// For each row that it lacks.
const NARROWED: f32 = 1.0;
/// Up to this size a hook rounds up only from this fraction, since each of its pixels is taken from
/// an aperture. And what each pixel too many costs.
const SHORT_HOOKS_UNTIL: Ppem = Ppem(16);
const HOOK_FROM: f32 = 0.85;
const LONG_HOOK: f32 = 0.6;
/// Beside stems of one pixel, a dot that is drawn under this many is one too. And what more costs.
const SMALL_DOT: f32 = 1.9;
const CLOTTED_DOT: f32 = 1.5;
/// For each pixel between two gaps that were drawn alike.
const UNEVEN: f32 = 0.3;
/// In a symbol that is worth moving an end for, but not closing a gap.
const UNEQUAL: f32 = 1.3;
/// It counts while they lack no more pixels than this between them, for a row each.
const MOST_LACKING: f32 = 0.6;
/// For each pixel by which the outline doubles back.
const REVERSED: f32 = 1.0;
/// A terminal that is drawn this many pixels beyond its neighbour must still stick out, in y.
const VISIBLE_STUB: f32 = 0.65;
/// Less than any gap costs, since a stub can still be kept as a shade.
const LOST_STUB: f32 = 0.3;
/// For each pixel that a serif or a foot gains or loses.
const RESIZED_SPUR: f32 = 0.35;
/// A serif may vanish, but `t`, `r`, `j` and a bracket without their arms are all a bar.
const LOST_ARM: f32 = 3.0;
/// In one row all accents look alike. For each pixel that one is lower than two.
const LEAST_ACCENT: f32 = 2.0;
const FLATTENED: f32 = 2.0;
/// For each pixel by which a bowl is wider or narrower than those drawn like it.
const ODD_BOWL: f32 = 0.6;
/// For each pixel between the heights of two dots or bars that were drawn alike.
const ODD_TWIN: f32 = 0.9;
/// For each pixel that Windows would clip: less than a mark that touches, or else more than anything.
const CLIPPED: [f32; 2] = [1.0, 8.0];
const LOPSIDED: f32 = 1.4;
/// For touching a neighbour, or for side space that is off by more than this many pixels.
const MISSPACED: f32 = 1.5;
const SPACING_SLACK: f32 = 1.3;

/// Prices placements of one glyph's edges at one size.
#[derive(Clone, Copy)]
pub struct Judge<'a> {
    grids: &'a Grids<'a>,
    /// That of the size.
    pub lane: usize,
    /// Whether it is a dense character in black and white, whose strokes may merge.
    may_merge: bool,
    /// The sizes at which a symbol's equal gaps can each have a row. Those that cannot would be made
    /// equal by closing.
    with_rows_enough: SizeSet,
    pub edges: &'a Edges,
    layout: &'a Layout,
    drawn: &'a Fit,
    /// What the run-time rules give.
    pub by_rule: &'a Fit,
    /// Where each edge would lie if there were no grid, given the frame.
    ideal: &'a Fit,
}

fn float(length: Pixels) -> f32 {
    length.0 as f32 / 64.0
}

fn pixels(length: Ems, lane: usize) -> f32 {
    length.0 as f32 * f32::from(size_of_lane(lane).0)
}

/// How much it matters, from 0 to 1, that something of so many pixels keeps one.
fn worth(drawn: f32) -> f32 {
    ((drawn - VISIBLE_GAP[0]) / (VISIBLE_GAP[1] - VISIBLE_GAP[0])).clamp(0.0, 1.0)
}

impl<'a> Judge<'a> {
    pub fn new(steps: &Foresight<'a>, by_rule: &'a Fit, ideal: &'a Fit, is_dense: bool) -> Self {
        let Foresight { grids, edges, layout, drawn, .. } = *steps;
        let mut lacking = [0.0; LANES];
        for &[below, above, ..] in &layout.equal_gaps {
            let [below, above] = [below, above].map(|side| grids.scaled(edges[side].level));
            for (lane, sum) in lacking.iter_mut().enumerate() {
                *sum += (1.0 - float(above[lane] - below[lane])).max(0.0);
            }
        }
        let with_rows_enough = SizeSet::of_lanes(0..LANES, |lane| lacking[lane] <= MOST_LACKING);
        let may_merge = is_dense && grids.rendering() == Rendering::Mono;
        Self { grids, lane: 0, may_merge, with_rows_enough, edges, layout, drawn, by_rule, ideal }
    }

    /// What an edge pays for going from one place to another.
    #[inline]
    pub fn stray(&self, edge: EdgeId, from: Pixels, to: Pixels) -> f32 {
        let (drawn, ideal) = (self.drawn[edge][self.lane], self.ideal[edge][self.lane]);
        let reach = FARTHEST.max((self.by_rule[edge][self.lane] - drawn).abs());
        let weight = match self.layout.holds[edge.index()] {
            Hold::Shared => STRAY[2],
            _ if self.may_merge => DENSE_STRAY,
            Hold::Unplaced | Hold::Loose => STRAY[0],
            Hold::Floating => STRAY[1],
            Hold::Yielding => STRAY[if self.has_rows_enough() { 1 } else { 2 }],
        };
        let price = |at: Pixels| {
            if (at - drawn).abs() > reach { FORBIDDEN } else { weight * float(at - ideal).powi(2) }
        };
        price(to) - price(from)
    }

    #[inline]
    pub fn cost(&self, term: &Term, fit: &Fit) -> f32 {
        if self.doubts(term, fit, self.lane..self.lane + 1).is_empty() { 0.0 } else { self.price(term, fit) }
    }

    /// The sizes of these lanes at which a term may cost anything. Nearly every term is plainly met.
    #[inline(always)]
    pub fn doubts(&self, term: &Term, fit: &Fit, lanes: Range<usize>) -> SizeSet {
        match *term {
            Term::Gap([below, above], ..) => {
                let (below, above) = (&fit[below], &fit[above]);
                SizeSet::of_lanes(lanes, |lane| above[lane] - below[lane].ceil() < Pixels::ONE)
            }
            Term::Rise([low, high]) => {
                let (low, high) = (&fit[low], &fit[high]);
                SizeSet::of_lanes(lanes, |lane| high[lane] - low[lane] < Pixels::new(0.5))
            }
            Term::Ladder([below, above, ..]) => {
                let (below, above) = (&fit[below], &fit[above]);
                SizeSet::of_lanes(lanes, |lane| above[lane] == below[lane])
            }
            Term::Stroke([a, b]) | Term::Spur([a, b]) => {
                let (from, to, ruled) = (&fit[a], &fit[b], [&self.by_rule[a], &self.by_rule[b]]);
                let is_stroke = matches!(term, Term::Stroke(_));
                SizeSet::of_lanes(lanes, |lane| {
                    let length = to[lane] - from[lane];
                    (length != ruled[1][lane] - ruled[0][lane]) | (is_stroke & (length <= Pixels::ZERO))
                })
            }
            Term::EvenGaps([a, b, c, d]) | Term::EqualGaps([a, b, c, d]) | Term::Twins([a, b, c, d]) => {
                let (a, b, c, d) = (&fit[a], &fit[b], &fit[c], &fit[d]);
                SizeSet::of_lanes(lanes, |lane| b[lane] - a[lane] != d[lane] - c[lane])
            }
            Term::Mirror([a, b, left, right]) => {
                let (a, b, left, right) = (&fit[a], &fit[b], &fit[left], &fit[right]);
                SizeSet::of_lanes(lanes, |lane| a[lane] - left[lane] != right[lane] - b[lane])
            }
            Term::Clip([end], limit, _) => {
                let (at, way) = (&fit[end], self.outward(end));
                // Rounding takes the limit half a pixel inwards at most.
                SizeSet::of_lanes(lanes, |lane| way * (float(at[lane]) - pixels(limit, lane)) > -0.5)
            }
            Term::Opening(_) | Term::Dot(..) if !self.is_mono() => SizeSet::default(),
            _ => SizeSet::ALL,
        }
    }

    fn has_rows_enough(&self) -> bool {
        self.with_rows_enough.has_lane(self.lane)
    }

    fn is_mono(&self) -> bool {
        self.grids.rendering() == Rendering::Mono
    }

    fn pixels(&self, length: Ems) -> f32 {
        pixels(length, self.lane)
    }

    /// The nearest whole number of them. `f32::round` is a slow call on many processors.
    fn whole_pixels(&self, length: Ems) -> f32 {
        let pixels = self.pixels(length);
        (pixels + 0.5_f32.copysign(pixels)) as i32 as f32
    }

    fn outward(&self, edge: EdgeId) -> f32 {
        self.edges[edge].side.outward() as f32
    }

    pub fn price(&self, term: &Term, fit: &Fit) -> f32 {
        let lane = self.lane;
        let drawn = |a, b| float(self.drawn[b][lane] - self.drawn[a][lane]);
        let fitted = |a, b| float(fit[b][lane] - fit[a][lane]);
        let ruled = |a, b| float(self.by_rule[b][lane] - self.by_rule[a][lane]);
        match *term {
            Term::Stroke([low, high]) => {
                let (width, wanted) = (fitted(low, high), ruled(low, high).max(drawn(low, high).min(0.2)));
                if width < wanted.min(1.0) {
                    FORBIDDEN
                } else {
                    (wanted - width).max(0.0) * THINNED + (width - wanted.max(1.0)).max(0.0) * FORBIDDEN
                }
            }
            Term::Hook([bar, tip]) if self.is_mono() && size_of_lane(lane) <= SHORT_HOOKS_UNTIL => {
                let wanted = (drawn(bar, tip).abs() + 1.0 - HOOK_FROM).floor().max(1.0);
                LONG_HOOK * (fitted(bar, tip).abs() - wanted).abs()
            }
            Term::Spur([parent, child]) | Term::Hook([parent, child]) => {
                RESIZED_SPUR * (fitted(parent, child) - ruled(parent, child)).abs()
            }
            Term::Arm([stem, tip]) => {
                let way = self.outward(tip);
                LOST_ARM * worth(way * drawn(stem, tip)) * (1.0 - way * fitted(stem, tip)).max(0.0)
            }
            Term::Bowl([left, right], shared) => {
                ODD_BOWL * (fitted(left, right) - self.whole_pixels(shared)).abs()
            }
            Term::Accent([bottom, top]) => FLATTENED * (LEAST_ACCENT - fitted(bottom, top)).max(0.0),
            Term::Gap(sides, white, share) => self.of_gap(sides, white, share, fit),
            Term::Opening([below, above]) if self.is_mono() => {
                let wanted = (drawn(below, above) + 1.0 - OPENING_FROM).floor().min(WIDEST_OPENING);
                NARROWED * (wanted - fitted(below, above)).max(0.0)
            }
            Term::Dot([low, high], stem)
                if self.is_mono()
                    && self.pixels(stem) < float(ONE_PIXEL_UNTIL)
                    && drawn(low, high) < SMALL_DOT =>
            {
                CLOTTED_DOT * (fitted(low, high) - 1.0).max(0.0)
            }
            Term::Opening(_) | Term::Dot(..) => 0.0,
            Term::EvenGaps([a, b, c, d]) => {
                UNEVEN * ((fitted(a, b) - fitted(c, d)).abs() - 0.5).max(0.0) * 2.0
            }
            Term::EqualGaps([a, b, c, d]) if self.has_rows_enough() && drawn(a, b) >= VISIBLE_GAP[1] => {
                UNEQUAL * ((fitted(a, b) - fitted(c, d)).abs() * 2.0 - 1.0).clamp(0.0, 1.0)
            }
            Term::EqualGaps(_) => 0.0,
            Term::Ladder([a, b, c, d]) => {
                BLOCK * f32::from(self.may_merge && fitted(a, b) == 0.0 && fitted(c, d) == 0.0)
            }
            Term::Rise([low, high]) => {
                let spans_ink = self.edges[low].side == Side::Low && self.edges[high].side == Side::High;
                let is_stub = self.edges.axis == Axis::Y
                    && [low, high].iter().any(|end| self.edges[*end].is_terminal)
                    && drawn(low, high) >= VISIBLE_STUB;
                let least = if spans_ink && drawn(low, high) > 0.5 { 0.5 } else { 0.0 };
                REVERSED * (least - fitted(low, high)).max(0.0)
                    + if is_stub && fitted(low, high) <= 0.0 { LOST_STUB } else { 0.0 }
            }
            Term::Twins([a, b, c, d]) => {
                // A bar is not thinned to even out the gaps on its two sides.
                let against_gaps = if self.layout.equal_gaps.is_empty() { 0.0 } else { 2.0 * UNEQUAL };
                (ODD_TWIN + against_gaps) * (fitted(a, b) - fitted(c, d)).abs()
            }
            Term::Clip([end], limit, is_strict) => {
                let beyond = float(fit[end][lane]) - self.whole_pixels(limit);
                CLIPPED[usize::from(is_strict)] * (beyond * self.outward(end)).max(0.0)
            }
            Term::Clear([end], zone, gap) => {
                let white = float(self.grids.at(lane).height(zone) - fit[end][lane]) * self.outward(end);
                JOINED_MARK * worth(self.pixels(gap)) * (1.0 - white).max(0.0)
            }
            Term::Mirror([a, b, left, right]) => LOPSIDED * (fitted(left, a) - fitted(b, right)).abs(),
            Term::Margin([edge, phantom], lean) => {
                let beyond = fitted(phantom, edge) - self.whole_pixels(lean);
                MISSPACED * if self.edges[edge].side == Side::High { beyond + 1.0 } else { -beyond }.max(0.0)
            }
            Term::Spacing([left, right, origin, end]) => {
                let bearings = [drawn(origin, left), drawn(right, end)];
                let (wanted, white) = (bearings[0] + bearings[1], fitted(origin, left) + fitted(right, end));
                // A letter's margins say more exactly what it must keep.
                let lacking = if wanted < float(WHITE_KEPT_FROM) || !self.layout.margins.is_empty() {
                    0.0
                } else if bearings.iter().all(|bearing| *bearing > 0.0) {
                    (-fitted(origin, left)).max(0.0) + (1.0 - fitted(right, end)).max(0.0)
                } else {
                    (1.0 - white).max(0.0)
                };
                MISSPACED * (lacking + f32::from((white - wanted).abs() > SPACING_SLACK))
            }
        }
    }

    fn of_gap(&self, [below, above]: [EdgeId; 2], white: White, share: f32, fit: &Fit) -> f32 {
        let (low, high) = (fit[below][self.lane], fit[above][self.lane]);
        let clearest = (high.min(low.floor() + Pixels::ONE) - low).max(high - low.floor() - Pixels::ONE);
        if clearest >= if self.is_mono() { Pixels::ONE } else { CLEAR_ROW } {
            return 0.0;
        }
        let weight = match white {
            White::UnderMark => JOINED_MARK,
            White::Aperture => CLOSED_APERTURE,
            White::Rung if self.may_merge => CLOSED * share * RUNG_SHARE,
            White::Counter if self.may_merge => CLOSED * share * COUNTER_SHARE,
            _ => CLOSED * share,
        };
        let (closed, overlap) = (
            weight * worth(float(self.drawn[above][self.lane] - self.drawn[below][self.lane])),
            float(low - high).max(0.0),
        );
        if self.may_merge && !self.edges[below].is_lone && !self.edges[above].is_lone {
            closed + weight * BLOT_SHARE * (1.0 - overlap).max(0.0) + CROSSED * (overlap - 1.0).max(0.0)
        } else {
            closed + OVERLAPPED * overlap
        }
    }
}

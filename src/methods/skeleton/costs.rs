//! What a placement costs. The unit is one closed counter of ordinary size.

use super::Context;
use super::edges::Edges;
use super::fit::Fit;
use super::layout::{Hold, Layout, Step};
use crate::analysis::discs::{EdgeId, Side};
use crate::analysis::survey::{Class, Group};
use crate::plan::rules::{Grid, Rendering, WHITE_KEPT_FROM};
use crate::units::{Axis, CvtId, Ems, Pixels};

/// A cost that no gain can outweigh.
const FORBIDDEN: f32 = 50.0;
/// No correction takes an edge further than this from where it was drawn, in pixels.
const FARTHEST: f32 = 1.45;
/// For each square pixel that an edge strays: loose, floating, and shared with other glyphs.
const STRAY: [f32; 3] = [0.22, 0.5, 4.0];
/// For each pixel taken from a stroke's width.
const THINNED: f32 = 0.75;
/// White narrower than the first of these widths, in pixels, is not worth a row; from the second
/// on it is worth all it can be.
const VISIBLE_GAP: [f32; 2] = [0.3, 0.65];
/// White that is this long counts in full, and the shortest this share of that.
const LONG_GAP: Ems = Ems(0.25);
const SHORT_GAP_SHARE: f32 = 0.5;
const CLOSED: f32 = 1.6;
/// A mark that touches its neighbour makes another character, however short the white between them.
const JOINED_MARK: f32 = 2.4;
/// A row counts as white if a smooth rendering leaves this much of it so.
const CLEAR_ROW: Pixels = Pixels::new(0.75);
/// For each pixel by which two strokes run into each other.
const OVERLAPPED: f32 = 0.3;
/// For each pixel between two gaps that were drawn alike, within this share.
const UNEVEN: f32 = 0.3;
const ALIKE_GAPS: f64 = 0.07;
/// For each pixel by which the outline doubles back.
const REVERSED: f32 = 1.0;
/// A terminal that is drawn this many pixels beyond its neighbour must still stick out, in y.
const VISIBLE_STUB: f32 = 0.65;
/// Less than any gap costs, since a stub can still be kept as a shade.
const LOST_STUB: f32 = 0.3;
/// For each pixel that a serif or a foot gains or loses.
const RESIZED_SPUR: f32 = 0.35;
/// A serif may vanish, but a bracket without its arms is a bar.
const LOST_ARM: f32 = 1.5;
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

/// A relation between edges that a fit can harm.
#[derive(Clone, Copy, Debug)]
pub enum Term {
    Stroke([EdgeId; 2]),
    /// Also what it costs if the spur vanishes.
    Spur([EdgeId; 2], f32),
    Accent([EdgeId; 2]),
    /// Also the width that it shares.
    Bowl([EdgeId; 2], Ems),
    Gap([EdgeId; 2], f32),
    EvenGaps([EdgeId; 4]),
    Rise([EdgeId; 2]),
    /// The ends of two parts that are drawn equally high.
    Twins([EdgeId; 4]),
    /// An end of the glyph, the limit that it was drawn inside, and what passing that costs.
    Clip([EdgeId; 1], Ems, f32),
    /// A mark's near end, the zone in which its letters end, and the gap that is drawn between them.
    Clear([EdgeId; 1], CvtId, Ems),
    /// Two edges, and the ends that they should lie equally far from.
    Mirror([EdgeId; 4]),
    /// The ends, and the phantom points.
    Spacing([EdgeId; 4]),
}

impl Term {
    pub fn edges(&self) -> &[EdgeId] {
        match self {
            Term::Stroke(edges)
            | Term::Bowl(edges, _)
            | Term::Accent(edges)
            | Term::Spur(edges, _)
            | Term::Gap(edges, _)
            | Term::Rise(edges) => edges,
            Term::Clip(edges, ..) | Term::Clear(edges, ..) => edges,
            Term::Twins(edges) | Term::EvenGaps(edges) | Term::Mirror(edges) | Term::Spacing(edges) => edges,
        }
    }
}

pub fn terms(edges: &Edges, layout: &Layout, context: Context, group: Group) -> Vec<Term> {
    let em = context.em;
    let mut terms: Vec<_> = edges.strokes.iter().map(|stroke| Term::Stroke(stroke.sides())).collect();
    terms.extend(layout.steps.iter().filter_map(|step| match *step {
        Step::Distance { parent, child, length } => {
            let is_arm = length.is_none() && edges.strokes.len() == 1 && edges.stroke_of(parent).is_some();
            Some(Term::Spur([parent, child], if is_arm { LOST_ARM } else { 0.0 }))
        }
        _ => None,
    }));
    terms.extend(edges.accents.iter().map(|ends| Term::Accent(*ends)));
    terms.extend(edges.twins.iter().copied().map(Term::Twins));
    if let (Axis::Y, Some(cell), Some(ends)) = (edges.axis, context.survey.cell, edges.ends) {
        let inside = ends.into_iter().zip(cell.limits).filter(|(end, limit)| {
            edges[*end].side.outward() * f64::from(limit.0 - edges[*end].level) >= 0.0
        });
        terms.extend(inside.map(|(end, limit)| {
            Term::Clip([end], em.ems(limit.0.into()), CLIPPED[usize::from(cell.is_strict)])
        }));
    }
    // GPOS cannot clear a mark as a composite's hints do, so the mark clears its letters by itself.
    for end in
        edges.ends.into_iter().flatten().filter(|_| edges.axis == Axis::Y && group.class == Class::Mark)
    {
        let facing = if edges[end].side == Side::Low { Side::High } else { Side::Low };
        let letters = context.survey.under_mark(group, facing, edges[end].surface());
        terms.extend(letters.map(|(zone, gap)| Term::Clear([end], zone, em.ems(gap))));
    }
    let bowl = |(sides, shared)| Term::Bowl(sides, em.ems(shared));
    terms.extend(layout.bowl.map(bowl));
    for gap in &edges.gaps {
        let share = (gap.length / em.units(LONG_GAP)).min(1.0) as f32;
        let closed = CLOSED * (SHORT_GAP_SHARE + (1.0 - SHORT_GAP_SHARE) * share);
        terms.push(Term::Gap(
            [gap.below, gap.above],
            if edges.parts_mark(gap) { JOINED_MARK } else { closed },
        ));
    }
    let long_gaps = || edges.gaps.iter().filter(|gap| gap.length >= em.units(LONG_GAP) / 2.0);
    for stroke in &edges.strokes {
        for under in long_gaps().filter(|gap| gap.above == stroke.low) {
            for over in long_gaps().filter(|gap| gap.below == stroke.high) {
                let [a, b] = [under, over].map(|gap| f64::from(edges.distance(gap.below, gap.above)));
                if (a - b).abs() <= ALIKE_GAPS * a.max(b) {
                    terms.push(Term::EvenGaps([under.below, under.above, over.below, over.above]));
                }
            }
        }
    }
    let is_gap = |[a, b]: [EdgeId; 2]| edges.gaps.iter().any(|gap| (gap.below, gap.above) == (a, b));
    let is_stroke = |pair: [EdgeId; 2]| edges.strokes.iter().any(|stroke| stroke.sides() == pair);
    terms.extend(
        edges.rises.iter().filter(|pair| !is_gap(**pair) && !is_stroke(**pair)).map(|pair| Term::Rise(*pair)),
    );
    if let (Some([left, right]), Some([origin, end])) = (edges.ends, edges.phantoms) {
        let inner = edges.mirrors.iter().filter(|pair| **pair != [left, right]);
        terms.extend(inner.map(|[a, b]| Term::Mirror([*a, *b, left, right])));
        terms.extend((edges.distance(origin, end) > 0).then_some(Term::Spacing([left, right, origin, end])));
    }
    terms.retain(|term| term.edges().iter().all(|edge| layout.is_placed(*edge)));
    terms
}

/// Prices placements of one glyph's edges at one size.
pub struct Judge<'a> {
    pub grid: &'a Grid<'a>,
    pub edges: &'a Edges,
    pub layout: &'a Layout,
    pub drawn: &'a Fit,
    /// What the run-time rules give.
    pub by_rule: &'a Fit,
    /// Where each edge would lie if there were no grid, given the frame.
    pub ideal: &'a Fit,
}

fn float(length: Pixels) -> f32 {
    length.0 as f32 / 64.0
}

/// How much it matters, from 0 to 1, that white of so many pixels keeps a row.
fn worth(drawn: f32) -> f32 {
    ((drawn - VISIBLE_GAP[0]) / (VISIBLE_GAP[1] - VISIBLE_GAP[0])).clamp(0.0, 1.0)
}

impl Judge<'_> {
    pub fn stray(&self, edge: EdgeId, at: Pixels) -> f32 {
        let from_drawn = |at: Pixels| float(at - self.drawn[edge]).abs();
        if from_drawn(at) > FARTHEST && from_drawn(at) > from_drawn(self.by_rule[edge]) {
            return FORBIDDEN;
        }
        let weight = match self.layout.holds[edge.index()] {
            Hold::Unplaced | Hold::Loose => STRAY[0],
            Hold::Floating => STRAY[1],
            Hold::Shared => STRAY[2],
        };
        weight * float(at - self.ideal[edge]).powi(2)
    }

    /// Nearly every term is plainly met, and this part is kept small for those.
    #[inline]
    pub fn cost(&self, term: &Term, fit: &Fit) -> f32 {
        let is_met = match *term {
            Term::Gap([below, above], _) => fit[above] - fit[below].ceil() >= Pixels::ONE,
            Term::Rise([low, high]) => fit[high] - fit[low] >= Pixels::ONE,
            Term::Stroke([low, high]) => {
                fit[high] - fit[low] == self.by_rule[high] - self.by_rule[low] && fit[high] > fit[low]
            }
            _ => false,
        };
        if is_met { 0.0 } else { self.price(term, fit) }
    }

    fn price(&self, term: &Term, fit: &Fit) -> f32 {
        let drawn = |a, b| float(self.drawn[b] - self.drawn[a]);
        let fitted = |a, b| float(fit[b] - fit[a]);
        let ruled = |a, b| float(self.by_rule[b] - self.by_rule[a]);
        match *term {
            Term::Stroke([low, high]) => {
                let (width, wanted) = (fitted(low, high), ruled(low, high).max(drawn(low, high).min(0.2)));
                if width < wanted.min(1.0) {
                    FORBIDDEN
                } else {
                    (wanted - width).max(0.0) * THINNED + (width - wanted.max(1.0)).max(0.0) * FORBIDDEN
                }
            }
            Term::Spur([parent, child], if_lost) => {
                let (length, by_rule) = (fitted(parent, child), ruled(parent, child));
                RESIZED_SPUR * (length - by_rule).abs()
                    + if length * by_rule <= 0.0 && by_rule != 0.0 { if_lost } else { 0.0 }
            }
            Term::Bowl([left, right], shared) => {
                ODD_BOWL
                    * (fitted(left, right) - (shared.0 as f32 * f32::from(self.grid.ppem.0)).round()).abs()
            }
            Term::Accent([bottom, top]) => FLATTENED * (LEAST_ACCENT - fitted(bottom, top)).max(0.0),
            Term::Gap([below, above], weight) => {
                let (low, high) = (fit[below], fit[above]);
                let clearest =
                    (high.min(low.floor() + Pixels::ONE) - low).max(high - low.floor() - Pixels::ONE);
                let needed = if self.grid.rendering == Rendering::Mono { Pixels::ONE } else { CLEAR_ROW };
                if clearest >= needed {
                    0.0
                } else {
                    weight * worth(drawn(below, above)) + OVERLAPPED * float(low - high).max(0.0)
                }
            }
            Term::EvenGaps([a, b, c, d]) => {
                UNEVEN * ((fitted(a, b) - fitted(c, d)).abs() - 0.5).max(0.0) * 2.0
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
            Term::Twins([a, b, c, d]) => ODD_TWIN * (fitted(a, b) - fitted(c, d)).abs(),
            Term::Clip([end], limit, weight) => {
                let beyond = float(fit[end]) - (limit.0 as f32 * f32::from(self.grid.ppem.0)).round();
                weight * (beyond * self.edges[end].side.outward() as f32).max(0.0)
            }
            Term::Clear([end], zone, gap) => {
                let white = float(self.grid.height(zone) - fit[end]) * self.edges[end].side.outward() as f32;
                JOINED_MARK * worth(gap.0 as f32 * f32::from(self.grid.ppem.0)) * (1.0 - white).max(0.0)
            }
            Term::Mirror([a, b, left, right]) => LOPSIDED * (fitted(left, a) - fitted(b, right)).abs(),
            Term::Spacing([left, right, origin, end]) => {
                debug_assert_eq!(self.edges.axis, Axis::X);
                let bearings = [drawn(origin, left), drawn(right, end)];
                let (wanted, white) = (bearings[0] + bearings[1], fitted(origin, left) + fitted(right, end));
                let lacking = if wanted < float(WHITE_KEPT_FROM) {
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
}

//! The relations between a glyph's edges that make its letter, and that a fit can harm.

use super::edges::Edges;
use super::layout::{Layout, Step};
use super::{Context, Subject};
use crate::analysis::discs::{EdgeId, Form, Gap, Side, Stroke};
use crate::analysis::survey::Class;
use crate::units::{Axis, CvtId, Ems, UnitsPerEm};

/// White that is this long counts in full, and the shortest this share of that.
const LONG_GAP: Ems = Ems(0.25);
const SHORT_GAP_SHARE: f32 = 0.5;
/// Two gaps were drawn alike if their widths are within this share.
const ALIKE_GAPS: f64 = 0.07;
/// In a symbol they were drawn equal if within this, which allows for a coarse em.
const EQUAL_GAPS: Ems = Ems(0.003);
/// Two gaps are rungs of one ladder if their lengths are within this factor.
const ALIKE_RUNGS: f64 = 1.65;
/// Arms that reach no further than this share beyond those on the other side are serifs or a crossbar.
const LONGER_ARM: f64 = 1.15;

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

#[derive(Clone, Copy, Debug)]
pub enum Term {
    Stroke([EdgeId; 2]),
    /// The sides of a dot, and the width of the stems that it goes with.
    Dot([EdgeId; 2], Ems),
    /// An edge, and another that is measured from it.
    Spur([EdgeId; 2]),
    /// The outside of a bar, and the tip of a beak, ball or tail that turns in from it.
    Hook([EdgeId; 2]),
    /// A side of a lone stem, and a tip that must stick out from it.
    Arm([EdgeId; 2]),
    Accent([EdgeId; 2]),
    /// Also the width that it shares.
    Bowl([EdgeId; 2], Ems),
    /// Also how much it counts for its length, up to one.
    Gap([EdgeId; 2], White, f32),
    /// An aperture in y, which keeps more than one row if it is drawn with more.
    Opening([EdgeId; 2]),
    /// The gaps on both sides of a stroke, if they are drawn about alike.
    EvenGaps([EdgeId; 4]),
    /// In a symbol, two gaps that are drawn equal.
    EqualGaps([EdgeId; 4]),
    /// In a dense character, the gaps on both sides of a rung.
    Ladder([EdgeId; 4]),
    Rise([EdgeId; 2]),
    /// The ends of two parts that are drawn equally high.
    Twins([EdgeId; 4]),
    /// An end of the glyph, the limit that it was drawn inside, and whether that is strict.
    Clip([EdgeId; 1], Ems, bool),
    /// A mark's near end, the zone in which its letters end, and the gap that is drawn between them.
    Clear([EdgeId; 1], CvtId, Ems),
    /// Two edges, and the ends that they should lie equally far from.
    Mirror([EdgeId; 4]),
    /// An edge, the end of the advance that it faces, and how far its margin leans from that.
    Margin([EdgeId; 2], Ems),
    /// The ends, and the phantom points.
    Spacing([EdgeId; 4]),
}

impl Term {
    pub fn edges(&self) -> &[EdgeId] {
        use Term::*;
        match self {
            Clip(edges, ..) | Clear(edges, ..) => edges,
            Stroke(edges) | Spur(edges) | Hook(edges) | Arm(edges) | Accent(edges) | Opening(edges)
            | Rise(edges) => edges,
            Bowl(edges, _) | Dot(edges, _) | Gap(edges, ..) | Margin(edges, _) => edges,
            Twins(edges) | EvenGaps(edges) | EqualGaps(edges) | Ladder(edges) | Mirror(edges)
            | Spacing(edges) => edges,
        }
    }

    /// Whether it stays as it is when just the edges that pass the test move by a whole pixel.
    pub fn moves_with(&self, is_moved: impl Fn(EdgeId) -> bool) -> bool {
        !matches!(self, Term::Clip(..) | Term::Clear(..)) && self.edges().iter().all(|edge| is_moved(*edge))
    }
}

pub fn terms(context: Context, glyph: Subject, edges: &Edges, layout: &Layout) -> Vec<Term> {
    let mut terms = Vec::with_capacity(3 * edges.list.len());
    terms.extend(edges.strokes.iter().map(|stroke| Term::Stroke(stroke.sides())));
    terms.extend(layout.steps.iter().filter_map(|step| measured(edges, *step)));
    let dot = |dot: &Stroke| {
        let stem = context.survey.dot_width(glyph.group, edges.distance(dot.low, dot.high).into())?;
        Some(Term::Dot(dot.sides(), context.em.ems(context.survey.controls[stem.index()].value.0.into())))
    };
    terms.extend(edges.strokes.iter().filter(|stroke| stroke.is_dot && glyph.is_spelling()).filter_map(dot));
    terms.extend(arms(edges).map(Term::Arm));
    terms.extend(edges.accents.iter().copied().map(Term::Accent));
    terms.extend(edges.twins.iter().copied().map(Term::Twins));
    terms.extend(layout.bowl.map(|(sides, shared)| Term::Bowl(sides, context.em.ems(shared))));
    add_white(context, glyph, edges, &mut terms);
    terms.extend(layout.equal_gaps.iter().copied().map(Term::EqualGaps));
    let sides = |[a, b]: [EdgeId; 2]| [edges[a].side, edges[b].side];
    let is_gap = |pair: [EdgeId; 2]| {
        sides(pair) == [Side::High, Side::Low] && edges.gaps.iter().any(|gap| [gap.below, gap.above] == pair)
    };
    let is_stroke = |pair: [EdgeId; 2]| {
        sides(pair) == Side::BOTH && edges.strokes.iter().any(|stroke| stroke.sides() == pair)
    };
    terms.extend(
        edges.rises.iter().copied().filter(|pair| !is_gap(*pair) && !is_stroke(*pair)).map(Term::Rise),
    );
    match (edges.ends, edges.phantoms) {
        (Some([left, right]), Some([origin, end])) => {
            let inner = edges.mirrors.iter().filter(|pair| **pair != [left, right]);
            terms.extend(inner.map(|[a, b]| Term::Mirror([*a, *b, left, right])));
            terms.extend(
                (edges.distance(origin, end) > 0).then_some(Term::Spacing([left, right, origin, end])),
            );
            terms.extend(
                layout.margins.iter().map(|margin| Term::Margin([margin.edge, margin.phantom], margin.lean)),
            );
        }
        (Some(ends), None) => add_heights(context, glyph, edges, ends, &mut terms),
        _ => {}
    }
    terms.retain(|term| term.edges().iter().all(|edge| layout.is_placed(*edge)));
    terms
}

/// In y, the sides of each two level gaps of a sign or an icon that are drawn equal.
pub fn equal_gaps(glyph: Subject, edges: &Edges, em: UnitsPerEm) -> Vec<[EdgeId; 4]> {
    if edges.axis == Axis::X || glyph.group.class < Class::Other {
        return Vec::new();
    }
    let sides = edges.gaps.iter().map(|gap| [gap.below, gap.above]);
    let mut gaps: Vec<_> =
        sides.filter(|gap| gap.iter().all(|side| edges[*side].form == Form::Flat)).collect();
    let width = |[below, above]: &[EdgeId; 2]| edges.distance(*below, *above);
    gaps.sort_by_key(width);
    let is_equal = |pair: &&[[EdgeId; 2]]| {
        f64::from(width(&pair[1]) - width(&pair[0])) <= em.units(EQUAL_GAPS)
            && edges[pair[0][0]].level != edges[pair[1][0]].level
    };
    gaps.windows(2).filter(is_equal).map(|pair| [pair[0][0], pair[0][1], pair[1][0], pair[1][1]]).collect()
}

fn measured(edges: &Edges, step: Step) -> Option<Term> {
    let Step::Distance { parent, child, .. } = step else { return None };
    let turns_in = edges.axis == Axis::Y && edges[parent].side != edges[child].side;
    let is_hook = turns_in && !edges[parent].is_lone && edges[child].is_lone;
    Some(if is_hook { Term::Hook([parent, child]) } else { Term::Spur([parent, child]) })
}

/// The tips on the side of a lone stem to which the glyph reaches further, each with that side.
fn arms(edges: &Edges) -> impl Iterator<Item = [EdgeId; 2]> + '_ {
    let root = edges.lone_stem().zip(edges.ends).and_then(|(stem, [first, last])| {
        let [before, after] =
            [(first, stem.low), (stem.high, last)].map(|(a, b)| f64::from(edges.distance(a, b)));
        (before.max(after) > LONGER_ARM * before.min(after))
            .then_some(stem.sides()[usize::from(after > before)])
    });
    root.into_iter().flat_map(move |root| {
        let side = edges[root].side;
        let sticks_out = move |tip: &EdgeId| {
            edges[*tip].side == side && side.outward() * f64::from(edges.distance(root, *tip)) > 0.0
        };
        edges.ids().filter(sticks_out).map(move |tip| [root, tip])
    })
}

fn add_white(context: Context, glyph: Subject, edges: &Edges, terms: &mut Vec<Term>) {
    let (long, width) =
        (context.em.units(LONG_GAP), |gap: &Gap| f64::from(edges.distance(gap.below, gap.above)));
    let mut is_rung = vec![false; edges.gaps.len()];
    for stroke in &edges.strokes {
        let gaps = || edges.gaps.iter().enumerate();
        for (first, under) in gaps().filter(|(_, gap)| gap.above == stroke.low) {
            for (second, over) in gaps().filter(|(_, gap)| gap.below == stroke.high) {
                let [shorter, longer] = [under.length.min(over.length), under.length.max(over.length)];
                if longer <= ALIKE_RUNGS * shorter && edges[under.below].part == edges[over.above].part {
                    (is_rung[first], is_rung[second]) = (true, true);
                    let sides = [under.below, under.above, over.below, over.above];
                    terms.extend((glyph.is_dense() && shorter >= long / 2.0).then_some(Term::Ladder(sides)));
                }
                if shorter >= long / 2.0
                    && (width(under) - width(over)).abs() <= ALIKE_GAPS * width(under).max(width(over))
                {
                    terms.push(Term::EvenGaps([under.below, under.above, over.below, over.above]));
                }
            }
        }
    }
    for (gap, is_rung) in edges.gaps.iter().zip(is_rung) {
        let sides = [gap.below, gap.above];
        let is_within_part = edges[gap.below].part == edges[gap.above].part;
        let white = match () {
            () if edges.parts_mark(gap) => White::UnderMark,
            () if glyph.is_dense() && is_within_part => {
                if is_rung {
                    White::Rung
                } else {
                    White::Counter
                }
            }
            () if glyph.is_spelling() && sides.iter().any(|side| edges.is_tip(*side)) => White::Aperture,
            () => White::Plain,
        };
        let share = (gap.length / long).min(1.0) as f32;
        terms.push(Term::Gap(sides, white, SHORT_GAP_SHARE + (1.0 - SHORT_GAP_SHARE) * share));
        terms.extend((white == White::Aperture && edges.axis == Axis::Y).then_some(Term::Opening(sides)));
    }
}

/// What a glyph's bottom and top owe to the line and to other glyphs.
fn add_heights(context: Context, glyph: Subject, edges: &Edges, ends: [EdgeId; 2], terms: &mut Vec<Term>) {
    for (place, end) in ends.into_iter().enumerate() {
        let edge = &edges[end];
        if let Some(cell) = context.survey.cell {
            let limit = cell.limits[place].0;
            let is_inside = edge.side.outward() * f64::from(limit - edge.level) >= 0.0;
            terms.extend(is_inside.then(|| Term::Clip([end], context.em.ems(limit.into()), cell.is_strict)));
        }
        // GPOS cannot clear a mark as a composite's hints do, so the mark clears its letters by itself.
        if glyph.group.class == Class::Mark {
            let letters = context.survey.under_mark(glyph.group, Side::BOTH[1 - place], edge.surface());
            terms.extend(letters.map(|(zone, gap)| Term::Clear([end], zone, context.em.ems(gap))));
        }
    }
}

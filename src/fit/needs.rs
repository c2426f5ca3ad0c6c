//! What makes a letter: one list of distances, from its stroke graph and its edges.

use std::ops::Range;

use super::kinds::{Hold, Kind, White};
use super::{Bound, FontRules};
use crate::analysis::discs::{EdgeId, Form, Gap, Side, Stroke};
use crate::analysis::graph::{Feature, FeatureKind};
use crate::analysis::letter::{Edges, Letter, Seat, seats};
use crate::analysis::setting::Bond;
use crate::analysis::survey::Class;
use crate::font::Shape;
use crate::units::{Axis, Ems, PointId};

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

/// One or two sums over the levels of stored points.
pub struct Need {
    pub kind: Kind,
    pub sums: [Range<usize>; 2],
    /// What they come to as drawn, in font units.
    pub drawn: [f32; 2],
}

/// A letter's needs along one axis.
pub struct Needs<'a> {
    pub shape: &'a Shape,
    pub axis: Axis,
    pub is_dense: bool,
    neighbours: Vec<[PointId; 2]>,
    pub list: Vec<Need>,
    /// The points of the sums, each with its factor.
    pub terms: Vec<(PointId, f32)>,
    pub holds: Vec<(PointId, Hold)>,
    pub ties: &'a [Bound],
}

/// Edges, each with its factor.
type Sum<'a> = &'a [(EdgeId, f32)];

struct Lister<'a, 'b> {
    rules: FontRules<'b>,
    letter: Letter<'b>,
    edges: &'b Edges,
    needs: Needs<'a>,
}

impl<'a> Needs<'a> {
    pub fn new(rules: FontRules<'a>, letter: Letter<'a>, axis: Axis) -> Self {
        Self::list(rules, letter, axis, |lister| {
            lister.weights();
            lister.white();
            lister.places();
            lister.ties();
            if axis == Axis::Y && !letter.is_dense() {
                lister.seats();
            }
            // A composite's strokes have their shapes from its components.
            if letter.shape.parts.is_empty() {
                lister.shapes();
            }
            for ends in &letter.structure.graph.crossings {
                lister.needs.add_feature(&Feature::upright(FeatureKind::Wave, *ends), |_| Kind::Crossing);
            }
        })
    }

    /// Only the stroke graph's, which keep the letter from harm.
    pub fn of_graph(rules: FontRules<'a>, letter: Letter<'a>) -> Self {
        Self::list(rules, letter, Axis::Y, |_| {})
    }

    fn list(rules: FontRules<'a>, letter: Letter<'a>, axis: Axis, add: impl FnOnce(&mut Lister)) -> Self {
        let shape = letter.shape;
        let edges = &Edges::new(letter, axis, rules.survey);
        let features = if axis == Axis::Y { &letter.structure.graph.features[..] } else { &[] };
        let count = features.len() + 4 * edges.list.len();
        let (list, terms) = (Vec::with_capacity(count), Vec::with_capacity(4 * count));
        let mut needs = Needs {
            shape,
            axis,
            neighbours: shape.all_neighbours(),
            is_dense: letter.is_dense(),
            list,
            terms,
            holds: Vec::new(),
            ties: rules.ties,
        };
        features.iter().for_each(|feature| {
            needs.add_feature(feature, |drawn| Kind::Feature(feature.kind, feature.minimum(drawn)))
        });
        let mut lister = Lister { rules, letter, edges, needs };
        add(&mut lister);
        lister.holds();
        lister.sharpness();
        lister.needs
    }

    /// Whether a need is about what lies between two components.
    pub fn spans_components(&self, need: &Need) -> bool {
        let part = |(point, _): &(PointId, f32)| {
            self.shape.parts.iter().position(|part| part.points.contains(&point.index()))
        };
        let terms = &self.terms[need.sums[0].clone()];
        terms.first().and_then(part).zip(terms.last().and_then(part)).is_some_and(|(a, b)| a != b)
    }

    /// The end of the advance, if it may move.
    pub fn free_end(&self) -> Option<PointId> {
        let advance = self.list.iter().find(|need| matches!(need.kind, Kind::Advance))?;
        Some(self.terms[advance.sums[0].start].0)
    }

    fn add_feature(&mut self, feature: &Feature, kind: impl FnOnce(f32) -> Kind) {
        let first = self.terms.len();
        let drawn =
            feature.measure(self.shape, &self.neighbours, |point, factor| self.terms.push((point, factor)));
        let end = self.terms.len();
        self.list.push(Need { kind: kind(drawn), sums: [first..end, end..end], drawn: [drawn, 0.0] });
    }
}

impl Lister<'_, '_> {
    fn ems(&self, units: f64) -> f32 {
        self.rules.em.ems(units).0 as f32
    }

    fn add(&mut self, kind: Kind, sums: [Sum; 2]) {
        let (needs, mut drawn) = (&mut self.needs, [0.0; 2]);
        let sums = [0, 1].map(|place| {
            let first = needs.terms.len();
            for &(edge, factor) in sums[place] {
                let edge = &self.edges[edge];
                let level = f64::from(super::simulation::level(needs.shape, needs.axis, edge.point));
                drawn[place] += factor * (level - edge.overhang) as f32;
                needs.terms.push((edge.point, factor));
            }
            first..needs.terms.len()
        });
        needs.list.push(Need { kind, sums, drawn });
    }

    fn distance(&mut self, kind: Kind, [from, to]: [EdgeId; 2]) {
        self.add(kind, [&[(from, -1.0), (to, 1.0)], &[]]);
    }

    /// The distance, and where it starts.
    fn stretch(&mut self, kind: Kind, [from, to]: [EdgeId; 2]) {
        self.add(kind, [&[(from, -1.0), (to, 1.0)], &[(from, 1.0)]]);
    }

    /// The distance, whichever edge is the higher.
    fn length(&mut self, kind: Kind, [a, b]: [EdgeId; 2]) {
        self.distance(kind, if self.edges.distance(a, b) >= 0 { [a, b] } else { [b, a] });
    }

    fn difference(&mut self, kind: Kind, [a, b, c, d]: [EdgeId; 4]) {
        self.add(kind, [&[(a, -1.0), (b, 1.0), (c, 1.0), (d, -1.0)], &[]]);
    }

    fn weights(&mut self) {
        let (edges, survey) = (self.edges, self.rules.survey);
        for stroke in &edges.strokes {
            self.distance(Kind::Stroke { length: self.ems(stroke.length) }, stroke.sides());
            let is_dot = stroke.is_dot && self.letter.is_spelling();
            let stems = is_dot
                .then(|| survey.dot_width(self.letter.group, edges.distance(stroke.low, stroke.high).into()));
            if let Some(stems) = stems.flatten() {
                self.distance(
                    Kind::Dot { stems: self.ems(survey.controls[stems.index()].value.0.into()) },
                    stroke.sides(),
                );
            }
        }
        let in_symbol = !self.equal_gaps().is_empty();
        edges.twins.iter().for_each(|ends| self.difference(Kind::Twins { in_symbol }, *ends));
    }

    fn white(&mut self) {
        let (edges, letter, long) = (self.edges, self.letter, self.rules.em.units(LONG_GAP));
        let width = |gap: &Gap| f64::from(edges.distance(gap.below, gap.above));
        let mut is_rung = vec![false; edges.gaps.len()];
        for stroke in &edges.strokes {
            let gaps = || edges.gaps.iter().enumerate();
            for (first, under) in gaps().filter(|(_, gap)| gap.above == stroke.low) {
                for (second, over) in gaps().filter(|(_, gap)| gap.below == stroke.high) {
                    let [shorter, longer] = [under.length.min(over.length), under.length.max(over.length)];
                    let sides @ [a, b, c, d] = [under.below, under.above, over.below, over.above];
                    if longer <= ALIKE_RUNGS * shorter && edges[a].part == edges[d].part {
                        (is_rung[first], is_rung[second]) = (true, true);
                        if letter.is_dense() && shorter >= long / 2.0 {
                            self.add(Kind::Ladder, [&[(a, -1.0), (b, 1.0)], &[(c, -1.0), (d, 1.0)]]);
                        }
                    }
                    let is_alike =
                        (width(under) - width(over)).abs() <= ALIKE_GAPS * width(under).max(width(over));
                    if shorter >= long / 2.0 && is_alike {
                        self.difference(
                            Kind::EvenGaps { are_counters: edges.axis == Axis::X && letter.is_spelling() },
                            sides,
                        );
                    }
                }
            }
        }
        for (gap, is_rung) in edges.gaps.iter().zip(is_rung) {
            let sides @ [below, above] = [gap.below, gap.above];
            let white = match (letter.is_dense() && edges[below].part == edges[above].part, is_rung) {
                _ if edges.parts_mark(gap) && !letter.is_dense() => White::UnderMark,
                (true, true) => White::Rung,
                (true, false) => White::Counter,
                _ if letter.is_spelling() && sides.iter().any(|side| edges.is_tip(*side)) => White::Aperture,
                _ => White::Plain,
            };
            let share = SHORT_GAP_SHARE + (1.0 - SHORT_GAP_SHARE) * (gap.length / long).min(1.0) as f32;
            let widths = sides.iter().filter_map(|side| edges.stroke_of(*side));
            let strokes = widths
                .map(|stroke| self.ems(edges.distance(stroke.low, stroke.high).into()))
                .fold(1.0, f32::min);
            let may_merge = letter.is_dense() && !edges[below].is_lone && !edges[above].is_lone;
            self.stretch(Kind::Gap { white, share, strokes, may_merge }, sides);
            if may_merge {
                self.distance(Kind::Blot { white, share }, sides);
            }
            if white == White::Aperture && edges.axis == Axis::Y {
                self.distance(Kind::Opening, sides);
            }
            if white == White::Plain && edges.axis == Axis::X && letter.is_spelling() {
                self.distance(Kind::Counter, sides);
            }
        }
        for sides in self.equal_gaps() {
            self.difference(
                Kind::EqualGaps { width: self.ems(edges.distance(sides[0], sides[1]).into()) },
                sides,
            );
        }
    }

    /// In y, the sides of each two level gaps of a sign or an icon that are drawn equal.
    fn equal_gaps(&self) -> Vec<[EdgeId; 4]> {
        let edges = self.edges;
        if edges.axis == Axis::X || self.letter.group.class < Class::Other {
            return Vec::new();
        }
        let sides = edges.gaps.iter().map(|gap| [gap.below, gap.above]);
        let mut gaps: Vec<_> =
            sides.filter(|gap| gap.iter().all(|side| edges[*side].form == Form::Flat)).collect();
        let width = |[below, above]: &[EdgeId; 2]| edges.distance(*below, *above);
        gaps.sort_by_key(width);
        let is_equal = |pair: &&[[EdgeId; 2]]| {
            f64::from(width(&pair[1]) - width(&pair[0])) <= self.rules.em.units(EQUAL_GAPS)
                && edges[pair[0][0]].level != edges[pair[1][0]].level
        };
        gaps.windows(2)
            .filter(is_equal)
            .map(|pair| [pair[0][0], pair[0][1], pair[1][0], pair[1][1]])
            .collect()
    }

    fn shapes(&mut self) {
        let edges = self.edges;
        for tip in edges.ids() {
            let Some(stem) = edges.stem_of(tip) else { continue };
            match edges.outer_side(stem) {
                Some(outside) => self.length(Kind::Hook, [outside, tip]),
                None => self.length(Kind::Spur, [stem, tip]),
            }
        }
        self.arms();
        edges.accents.iter().for_each(|ends| self.stretch(Kind::Accent, *ends));
        for &pair @ [low, high] in &edges.rises {
            let sides = [edges[low].side, edges[high].side];
            let is_gap = sides == [Side::High, Side::Low]
                && edges.gaps.iter().any(|gap| [gap.below, gap.above] == pair);
            let spans_ink = sides == Side::BOTH;
            let is_stroke = spans_ink && edges.strokes.iter().any(|stroke| stroke.sides() == pair);
            if !is_gap && !is_stroke {
                let is_stub = edges.axis == Axis::Y && pair.iter().any(|end| edges[*end].is_terminal);
                self.distance(Kind::Rise { spans_ink, is_stub }, pair);
            }
        }
        let Some([left, right]) = edges.ends.filter(|_| edges.axis == Axis::X) else { return };
        for &[a, b] in edges.mirrors.iter().filter(|pair| **pair != [left, right]) {
            self.difference(Kind::Mirror, [left, a, b, right]);
        }
        let body = [left, right].map(|end| edges.stem_of(end).unwrap_or(end));
        if self.letter.is_spelling() && edges.distance(body[0], body[1]) > 0 {
            let diagonals = self.diagonals_abreast() * usize::from(self.rules.survey.slant.is_none());
            self.distance(Kind::Body { columns: 2.0 * diagonals as f32 - 1.0 }, body);
        }
        let (group, bowls) = (self.letter.group, &self.rules.survey.bowls);
        let shared = (group.class <= Class::Upper).then(|| bowls.shared(group.script, self.letter.structure));
        let (strokes, level) =
            (|| edges.strokes.iter().filter(|stroke| !stroke.is_dot), |edge: &EdgeId| edges[*edge].level);
        let sides = strokes()
            .map(|stroke| stroke.low)
            .min_by_key(level)
            .zip(strokes().map(|stroke| stroke.high).max_by_key(level));
        if let Some((shared, (low, high))) = shared.flatten().zip(sides) {
            self.distance(Kind::Bowl { shared: self.ems(shared) }, [low, high]);
        }
    }

    /// The most diagonals that lie side by side: four in `w`, and two in `x`.
    fn diagonals_abreast(&self) -> usize {
        let Letter { shape, structure, .. } = self.letter;
        let heights = || structure.diagonals.iter().map(|stroke| stroke.sides[0].map(|end| shape.at(end).y));
        let crossing = |height: f64| heights().filter(|[a, b]| (a - height) * (b - height) <= 0.0).count();
        heights().map(|[a, b]| crossing(a.midpoint(b))).max().unwrap_or(0)
    }

    /// The tips on the side of a lone stem to which the glyph reaches further.
    fn arms(&mut self) {
        let edges = self.edges;
        let Some((stem, [first, last])) = edges.lone_stem().zip(edges.ends) else { return };
        let [before, after] =
            [(first, stem.low), (stem.high, last)].map(|(a, b)| f64::from(edges.distance(a, b)));
        let root = stem.sides()[usize::from(after > before)];
        let (side, is_lopsided) = (edges[root].side, before.max(after) > LONGER_ARM * before.min(after));
        let sticks_out = |tip: &EdgeId| {
            edges[*tip].side == side && side.outward() * f64::from(edges.distance(root, *tip)) > 0.0
        };
        edges
            .ids()
            .filter(|tip| is_lopsided && sticks_out(tip))
            .for_each(|tip| self.length(Kind::Arm, [root, tip]));
    }

    fn places(&mut self) {
        match (self.edges.ends, self.edges.phantoms) {
            (Some(ends), Some(phantoms)) => self.spacing(ends, phantoms),
            (Some(ends), None) => self.heights(ends),
            _ => {}
        }
    }

    /// The white under an accent, which may have no level edge for a gap to be found at.
    fn seats(&mut self) {
        let (needs, shape) = (&mut self.needs, self.letter.shape);
        for Seat { parent, child, above } in seats(shape, self.rules.em) {
            let ([low, high], first) =
                (if above { [parent, child] } else { [child, parent] }, needs.terms.len());
            let [from, to] = [low, high].map(|point| shape.at(point).y as f32);
            needs.terms.extend([(low, -1.0), (high, 1.0), (low, 1.0)]);
            needs.list.push(Need {
                kind: Kind::Gap { white: White::UnderMark, share: 1.0, strokes: 0.0, may_merge: false },
                sums: [first..first + 2, first + 2..first + 3],
                drawn: [to - from, from],
            });
        }
    }

    fn ties(&mut self) {
        let (needs, em) = (&mut self.needs, f32::from(self.rules.em.0));
        for (number, Bound { tie, demands }) in needs.ties.iter().enumerate() {
            if needs.axis == Axis::Y
                && (!tie.is_mutual() || !demands.is_empty() || matches!(tie.bond, Bond::Port(..)))
            {
                let first = needs.terms.len();
                needs.terms.extend_from_slice(&tie.terms);
                let (end, kind) =
                    (needs.terms.len(), Kind::Tie { number: number as u32, is_mutual: tie.is_mutual() });
                needs.list.push(Need { kind, sums: [first..end, end..end], drawn: [tie.drawn * em, 0.0] });
            }
        }
    }

    fn spacing(&mut self, [left, right]: [EdgeId; 2], [origin, end]: [EdgeId; 2]) {
        let edges = self.edges;
        for margin in &edges.margins {
            let (lean, white) = (margin.lean.0 as f32, 1.0);
            match edges[margin.edge].side {
                Side::Low => {
                    self.distance(Kind::Margin { columns: 0.0, lean, white }, [margin.phantom, margin.edge])
                }
                Side::High => self.distance(
                    Kind::Margin { columns: 1.0, lean: -lean, white },
                    [margin.edge, margin.phantom],
                ),
            }
        }
        if edges.distance(origin, end) <= 0 {
            return;
        }
        if self.rules.may_widen && !edges.margins.is_empty() {
            self.distance(Kind::Advance, [end, origin]);
        }
        let beside = [(origin, -1.0), (left, 1.0), (right, -1.0), (end, 1.0)];
        self.add(Kind::Spacing, [&beside, &[]]);
        // A letter's margins say more exactly what it must keep.
        if edges.margins.is_empty() {
            let bearings = [edges.distance(origin, left), edges.distance(right, end)];
            let white = self.ems((bearings[0] + bearings[1]).into());
            let margin = |columns| Kind::Margin { columns, lean: 0.0, white };
            if bearings.iter().all(|bearing| *bearing > 0) {
                self.distance(margin(0.0), [origin, left]);
                self.distance(margin(1.0), [right, end]);
            } else {
                self.add(margin(1.0), [&beside, &[]]);
            }
        }
    }

    /// What a glyph's bottom and top owe to the line and to other glyphs.
    fn heights(&mut self, ends: [EdgeId; 2]) {
        let (survey, group) = (self.rules.survey, self.letter.group);
        // A piece that fills the line is meant to reach past it.
        let fills = self.needs.ties.iter().any(|own| own.tie.bond == Bond::Fill);
        let cell = survey.cell.filter(|cell| cell.is_strict || !fills);
        for (place, end) in ends.into_iter().enumerate() {
            let (edge, outward) = (&self.edges[end], self.edges[end].side.outward());
            if let Some(cell) =
                cell.filter(|cell| outward * f64::from(cell.limits[place].0 - edge.level) >= 0.0)
            {
                let limit = self.ems(outward * f64::from(cell.limits[place].0));
                self.add(
                    Kind::Clip { limit, is_strict: cell.is_strict, is_mark: group.class == Class::Mark },
                    [&[(end, -outward as f32)], &[]],
                );
            }
            // GPOS cannot clear a mark as a composite's hints do, so the mark clears its letters by itself.
            let letters = (group.class == Class::Mark)
                .then(|| survey.under_mark(group, Side::BOTH[1 - place], edge.surface()));
            if let Some((zone, gap)) = letters.flatten() {
                let way = -outward as f32;
                self.add(Kind::Clear { zone, way, gap: self.ems(gap) }, [&[(end, way)], &[]]);
            }
        }
    }

    fn holds(&mut self) {
        let (edges, class) = (self.edges, self.letter.group.class);
        let Some(ends @ [_, top]) = edges.ends else { return };
        let is_even_symbol = !self.equal_gaps().is_empty();
        let has_tie = |bond| self.needs.ties.iter().any(|own| own.tie.bond == bond);
        let (is_centred, is_tall) = (has_tie(Bond::Centre), has_tie(Bond::Fill));
        let is_bar = |stroke: &Stroke| stroke.sides().iter().all(|side| edges[*side].form == Form::Flat);
        let hold = |id: EdgeId| {
            let (edge, stroke) = (&edges[id], edges.stroke_of(id));
            if edges.axis == Axis::X {
                let joins = ends.iter().zip(edges.joins).any(|(end, joins)| *end == id && joins);
                let is_rail = class == Class::Sign && edges.is_piece && stroke.is_some_and(is_bar);
                return ((joins && class > Class::Upper) || is_rail).then_some(Hold::Shared);
            }
            let floats = class == Class::Mark
                || edge.is_in_mark
                || (is_even_symbol && edge.level == edges[top].level && !edges.is_piece)
                || (is_centred && class == Class::Sign && ends.contains(&id) && !is_tall)
                || (class == Class::Sign && edges.strokes.len() == 2 && !edges.is_piece);
            let is_port = edge.is_port
                && self
                    .letter
                    .structure
                    .graph
                    .ports
                    .iter()
                    .any(|port| self.letter.shape.at(*port).y == self.letter.shape.at(edge.point).y);
            if is_port { Some(Hold::Shared) } else { floats.then_some(Hold::Floating) }
        };
        self.needs.holds = edges.ids().filter_map(|id| Some((edges[id].point, hold(id)?))).collect();
    }

    fn sharpness(&mut self) {
        let edges = self.edges;
        for id in edges.ids().filter(|_| edges.axis == Axis::Y) {
            let other =
                edges.stroke_of(id).and_then(|stroke| stroke.sides().into_iter().find(|side| *side != id));
            let other = other.map(|side| (side, 1.0));
            self.add(Kind::Sharp { length: self.ems(edges[id].length) }, [&[(id, 1.0)], other.as_slice()]);
        }
    }
}

//! What is fitted along one axis: the edges that the graph's discs touch, and the strokes,
//! gaps and rises between them.
//!
//! Edges drawn level are joined into one, so that paired strokes stay level. Separate parts of a
//! glyph are not tied together like that: each finds its own rows.

use smallvec::SmallVec;

use super::Letter;
use super::margins::{self, Margin};
use super::parts::Parts;
use crate::analysis::discs::{EdgeId, Form, Gap, Side, Stroke, TALLEST_TWIN};
use crate::analysis::outline::PartId;
use crate::analysis::survey::{Class, Survey};
use crate::units::{Axis, Ems, PointId, UnitsPerEm};

/// Edges this close together are meant to be level: under a tenth of a pixel at 28 ppem.
const SAME_LEVEL: Ems = Ems(0.003);
/// Edges mirror each other if they do so within this.
const MIRRORED: Ems = Ems(0.007);
/// They must also start and end within this of each other, unless they hang on one stem.
const ALONGSIDE: Ems = Ems(0.06);
/// Two tips that are further apart keep a white pixel between them at any text size.
const NEAR_TIPS: Ems = Ems(0.2);
/// A stem stands alone if it is this many times as long as any other stroke.
const LONE_STEM: f64 = 2.0;
/// A glyph that comes this near the end of its advance may be meant to join its neighbour.
const JOINS: Ems = Ems(0.002);

#[derive(Clone, Debug)]
pub struct Edge {
    pub side: Side,
    pub level: i32,
    /// How far its point lies beyond the outline.
    pub overhang: f64,
    /// The point of the longest edge, which the hints place.
    pub point: PointId,
    /// The points of the other edges, which follow it.
    pub followers: SmallVec<[PointId; 8]>,
    pub length: f64,
    /// From where to where its edges run, on the other axis.
    pub extent: [f64; 2],
    pub form: Form,
    pub part: PartId,
    pub is_in_mark: bool,
    /// Whether a stroke ends at it.
    pub is_terminal: bool,
    pub is_port: bool,
    /// Whether it is the side of no stroke.
    pub is_lone: bool,
}

impl Edge {
    pub fn surface(&self) -> f64 {
        f64::from(self.level) - self.overhang
    }
}

pub struct Edges {
    pub axis: Axis,
    pub list: Vec<Edge>,
    /// Longest first.
    pub strokes: Vec<Stroke>,
    pub gaps: Vec<Gap>,
    /// Whether separate parts are a letter and its marks.
    may_have_marks: bool,
    /// Each spur's tip and stem, shortest first.
    pub spurs: Vec<[EdgeId; 2]>,
    /// Edges that follow each other around the ink, the lower first. The outline rises between them.
    pub rises: Vec<[EdgeId; 2]>,
    /// On y, the bottom and top of each accent that is more than a dot or a bar.
    pub accents: Vec<[EdgeId; 2]>,
    /// On y, the ends of two parts that are drawn equally high.
    pub twins: Vec<[EdgeId; 4]>,
    /// The lowest and the highest edge.
    pub ends: Option<[EdgeId; 2]>,
    /// On x, the two phantom points. They come last in the list.
    pub phantoms: Option<[EdgeId; 2]>,
    /// The pairs of edges that mirror each other, if all do.
    pub mirrors: Vec<[EdgeId; 2]>,
    /// On x, the edges that face a neighbouring letter.
    pub margins: Vec<Margin>,
    /// Whether the ink reaches the start and the end of the advance.
    pub joins: [bool; 2],
    /// Whether it is a sign that runs on in other glyphs, beside it or in other lines.
    pub is_piece: bool,
}

impl std::ops::Index<EdgeId> for Edges {
    type Output = Edge;

    fn index(&self, id: EdgeId) -> &Edge {
        &self.list[id.index()]
    }
}

impl Edges {
    pub fn new(glyph: Letter, axis: Axis, survey: &Survey) -> Self {
        let (profile, em) = (&glyph.structure.profiles[axis], survey.em);
        let parts = Parts::new(glyph, axis, em);
        let (list, joined_of) = join_edges(glyph, axis, &parts, em);
        let edge = |edge: EdgeId| joined_of[edge.index()];
        let level = |id: EdgeId| list[id.index()].level;

        let strokes = profile.strokes.iter().map(|stroke| Stroke {
            low: edge(stroke.low),
            high: edge(stroke.high),
            length: stroke.length,
            is_dot: stroke.is_dot,
            rank: stroke.rank,
        });
        let mut strokes: Vec<_> = strokes.filter(|stroke| level(stroke.low) < level(stroke.high)).collect();
        merge(&mut strokes, Stroke::sides, |kept, same| {
            kept.length += same.length;
            kept.is_dot &= same.is_dot;
        });
        strokes.sort_by(|a, b| b.length.total_cmp(&a.length));

        let gaps =
            profile.gaps.iter().map(|gap| Gap { below: edge(gap.below), above: edge(gap.above), ..*gap });
        let mut gaps: Vec<_> = gaps.collect();
        merge(&mut gaps, |gap| [gap.below, gap.above], |kept, same| kept.length += same.length);

        let mut spurs: Vec<_> = profile.spurs.iter().map(|spur| [spur.tip, spur.stem].map(edge)).collect();
        spurs.retain(|[tip, stem]| tip != stem);
        spurs.sort_by_key(|[tip, stem]| (level(*tip) - level(*stem)).abs());

        let ascending = |[a, b]: [EdgeId; 2]| if level(a) <= level(b) { [a, b] } else { [b, a] };
        let mut rises: Vec<_> = profile.successions.iter().map(|pair| ascending(pair.map(edge))).collect();
        rises.retain(|[a, b]| level(*a) < level(*b));
        merge(&mut rises, |pair| *pair, |_, _| {});

        let highs_from = list.partition_point(|edge| edge.side == Side::Low);
        let ends = (1..list.len()).contains(&highs_from).then(|| [0, list.len() - 1].map(EdgeId::new));
        let ends = ends.filter(|[low, high]| level(*low) < level(*high));

        let mut accents: Vec<_> = parts.accents().map(|ends| ends.map(edge)).collect();
        accents.retain(|ends| strokes.iter().all(|stroke| stroke.sides() != *ends));

        let sets = if axis == Axis::Y { profile.twins(em, TALLEST_TWIN) } else { Vec::new() };
        let pairs = sets
            .iter()
            .flat_map(|set| set.windows(2))
            .map(|pair| [pair[0][0], pair[0][1], pair[1][0], pair[1][1]].map(edge));
        let twins = pairs.filter(|[a, b, c, d]| [a, b] != [c, d]).collect();

        let mut edges = Self {
            axis,
            list,
            strokes,
            gaps,
            may_have_marks: parts.may_have_marks,
            spurs,
            rises,
            accents,
            twins,
            ends,
            phantoms: None,
            mirrors: Vec::new(),
            margins: Vec::new(),
            joins: [false; 2],
            is_piece: false,
        };
        for side in edges.strokes.iter().flat_map(Stroke::sides) {
            edges.list[side.index()].is_lone = false;
        }
        if axis == Axis::X && glyph.is_spelling() {
            edges.gaps.extend(edges.gaps_between_tips(em));
        }
        edges.mirrors = edges.find_mirrors(em).unwrap_or_default();
        if axis == Axis::X {
            edges.add_phantoms(glyph);
            edges.margins = margins::find(glyph, &edges, survey);
        }
        edges.joins = edges.find_joins(glyph, em);
        let is_tall = glyph.structure.bounds.height() >= em.units(Ems(1.0));
        edges.is_piece = glyph.group.class == Class::Sign && (is_tall || edges.joins.contains(&true));
        edges
    }

    /// The skeleton of the white passes pointed tips by, though each takes a whole pixel.
    fn gaps_between_tips(&self, em: UnitsPerEm) -> Vec<Gap> {
        let tips = |side: Side| self.ids().filter(move |id| self[*id].side == side && self[*id].is_lone);
        let faces = |[below, above]: [&Edge; 2]| {
            let apart = below.extent[0].max(above.extent[0]) - below.extent[1].min(above.extent[1]);
            (1..=em.units(NEAR_TIPS) as i32).contains(&(above.level - below.level))
                && apart <= em.units(ALONGSIDE)
        };
        let nearest = |below: EdgeId| {
            let above = tips(Side::Low).find(|above| faces([&self[below], &self[*above]]))?;
            let is_new = self.gaps.iter().all(|gap| [gap.below, gap.above] != [below, above]);
            is_new.then_some(Gap { below, above, length: 0.0 })
        };
        tips(Side::High).filter_map(nearest).collect()
    }

    fn find_joins(&self, Letter { shape, structure, .. }: Letter, em: UnitsPerEm) -> [bool; 2] {
        let (start, end) = (f64::from(shape.origin.0), f64::from(shape.origin.0 + shape.advance.0));
        let is_spaced =
            |side| self.margins.iter().any(|margin| self.ends.is_some_and(|ends| ends[side] == margin.edge));
        let bearings = [structure.bounds.x0 - start, end - structure.bounds.x1];
        [0, 1].map(|side| shape.advance.0 > 0 && bearings[side] <= em.units(JOINS) && !is_spaced(side))
    }

    /// The stroke's side that an edge sticks out from, if the edge is a spur's tip.
    pub fn stem_of(&self, edge: EdgeId) -> Option<EdgeId> {
        let stem = self.spurs.iter().find(|[tip, _]| *tip == edge).map(|[_, stem]| *stem);
        stem.filter(|_| self[edge].is_lone)
    }

    /// In y, the side of a hook's stroke that faces away from its tip. Measured from the inside, the
    /// tail of an `e` would rise as its stroke is thickened, and close the letter.
    pub fn outer_side(&self, inner: EdgeId) -> Option<EdgeId> {
        self.stroke_of(inner)
            .filter(|_| self.axis == Axis::Y)?
            .sides()
            .into_iter()
            .find(|side| *side != inner)
    }

    /// The edges of the outline, without the phantoms.
    pub fn ids(&self) -> impl Iterator<Item = EdgeId> + use<> {
        (0..self.phantoms.map_or(self.list.len(), |[origin, _]| origin.index())).map(EdgeId::new)
    }

    pub fn distance(&self, from: EdgeId, to: EdgeId) -> i32 {
        self[to].level - self[from].level
    }

    /// Whether a gap parts a dot or an accent from its letter, or from another.
    pub fn parts_mark(&self, gap: &Gap) -> bool {
        let is_dot = |side| self.axis == Axis::Y && self.stroke_of(side).is_some_and(|stroke| stroke.is_dot);
        (self.may_have_marks || is_dot(gap.below) || is_dot(gap.above))
            && self[gap.below].part != self[gap.above].part
    }

    /// The longest stroke that an edge bounds.
    pub fn stroke_of(&self, edge: EdgeId) -> Option<&Stroke> {
        self.strokes.iter().find(|stroke| stroke.sides().contains(&edge))
    }

    /// Whether an edge lies between the two sides of its dot, which take it along.
    pub fn is_within_dot(&self, id: EdgeId) -> bool {
        let edge = &self[id];
        let holds = |dot: &Stroke| dot.is_dot && dot.sides().iter().all(|side| self[*side].part == edge.part);
        self.axis == Axis::Y && edge.is_lone && edge.followers.is_empty() && self.strokes.iter().any(holds)
    }

    /// Whether an edge ends a stroke or a serif.
    pub fn is_tip(&self, edge: EdgeId) -> bool {
        self[edge].is_lone && (self[edge].is_terminal || self.spurs.iter().any(|[tip, _]| *tip == edge))
    }

    /// The stroke that is far longer than any other, as in `t` and `r`.
    pub fn lone_stem(&self) -> Option<&Stroke> {
        let mut strokes = self.strokes.iter().filter(|stroke| !stroke.is_dot);
        strokes.next().filter(|stem| strokes.all(|other| LONE_STEM * other.length <= stem.length))
    }

    fn find_mirrors(&self, em: UnitsPerEm) -> Option<Vec<[EdgeId; 2]>> {
        let [first, last] = self.ends?;
        let twice_centre = self[first].level + self[last].level;
        let mut mirrors = Vec::new();
        for id in self.ids() {
            let error = |other: &EdgeId| (self[id].level + self[*other].level - twice_centre).abs();
            let nearest = self.ids().filter(|other| self[*other].side != self[id].side).min_by_key(error)?;
            let is_alongside =
                |end: usize| (self[id].extent[end] - self[nearest].extent[end]).abs() <= em.units(ALONGSIDE);
            if f64::from(error(&nearest)) <= em.units(MIRRORED)
                && (self.strokes.len() == 1 || (is_alongside(0) && is_alongside(1)))
            {
                mirrors.extend((self[id].side == Side::Low).then_some([id, nearest]));
            } else if self[id].form != Form::Pointed {
                return None;
            }
        }
        Some(mirrors)
    }

    fn add_phantoms(&mut self, glyph: Letter) {
        let (first, origin) = (self.list.len(), glyph.shape.origin.0);
        for (offset, level, side) in [(0, origin, Side::Low), (1, origin + glyph.shape.advance.0, Side::High)]
        {
            let point = PointId::new(glyph.shape.points.len() + offset);
            self.list.push(Edge {
                side,
                level,
                overhang: 0.0,
                point,
                followers: SmallVec::new(),
                length: 0.0,
                extent: [0.0; 2],
                form: Form::Pointed,
                part: PartId::default(),
                is_in_mark: false,
                is_terminal: false,
                is_port: false,
                is_lone: true,
            });
        }
        self.phantoms = Some([first, first + 1].map(EdgeId::new));
    }
}

/// The joined edges, low sides first and then by level, and the one that each of the profile's is in.
fn join_edges(glyph: Letter, axis: Axis, parts: &Parts, em: UnitsPerEm) -> (Vec<Edge>, Vec<EdgeId>) {
    let found = &glyph.structure.profiles[axis].edges;
    // Single precision leaves edges in their order if only the noise of arithmetic tells them apart.
    // Adding zero makes a negative zero positive.
    let level = |index: usize| found[index].level as f32 + 0.0;
    let mut order: Vec<_> = (0..found.len()).collect();
    order.sort_by(|a, b| found[*a].side.cmp(&found[*b].side).then(level(*a).total_cmp(&level(*b))));

    let (mut joined, mut ids, mut rest) =
        (Vec::with_capacity(found.len() + 2), vec![EdgeId(0); found.len()], &mut order[..]);
    while let Some(first) = rest.first().map(|index| &found[*index]) {
        let is_level = |index: &&usize| {
            found[**index].side == first.side && found[**index].level - first.level <= em.units(SAME_LEVEL)
        };
        let (level, after) = rest.split_at_mut(rest.iter().take_while(is_level).count());
        let kin = |index: &usize| parts.kin(&found[*index]);
        level.sort_by_key(kin);
        for members in level.chunk_by(|a, b| kin(a) == kin(b)) {
            let all = || members.iter().map(|index| &found[*index]);
            let longest = all().max_by(|a, b| a.length.total_cmp(&b.length)).unwrap_or(first);
            let mut edge = Edge {
                side: longest.side,
                level: (longest.level + 0.5_f64.copysign(longest.level)) as i32,
                overhang: longest.overhang,
                point: longest.point,
                followers: SmallVec::new(),
                length: 0.0,
                extent: longest.extent(),
                form: longest.form,
                part: longest.part,
                is_in_mark: parts.is_in_mark(longest),
                is_terminal: false,
                is_port: false,
                is_lone: true,
            };
            for (index, member) in members.iter().zip(all()) {
                ids[*index] = EdgeId::new(joined.len());
                if member.point != longest.point {
                    edge.followers.push(member.point);
                }
                edge.length += member.length;
                edge.extent =
                    [edge.extent[0].min(member.extent()[0]), edge.extent[1].max(member.extent()[1])];
                edge.is_terminal |= member.is_terminal;
                edge.is_port |= member.is_port;
            }
            joined.push(edge);
        }
        rest = after;
    }
    (joined, ids)
}

/// Leaves one item for each key.
fn merge<T: Copy>(items: &mut Vec<T>, key: impl Fn(&T) -> [EdgeId; 2], absorb: impl Fn(&mut T, &T)) {
    items.sort_by_key(&key);
    items.dedup_by(|same, kept| {
        let is_same = key(same) == key(kept);
        if is_same {
            absorb(kept, same);
        }
        is_same
    });
}

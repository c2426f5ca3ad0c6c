//! Lines: the levels along one axis at which a glyph's discs touch its outline.
//!
//! Edges drawn at one level are fitted as one line, so that paired strokes stay level.

use super::Subject;
use crate::analysis::discs::{EdgeId, Form, Side};
use crate::analysis::survey::Class;
use crate::units::{Axis, Ems, PointId, UnitsPerEm, index_type};

/// Edges this close together are meant to be level: under a tenth of a pixel at 28 ppem.
const SAME_LEVEL: Ems = Ems(0.003);
/// Lines mirror each other if they do so within this.
const MIRRORED: Ems = Ems(0.007);
/// They must also start and end within this of each other, unless they hang on one stem.
const ALONGSIDE: Ems = Ems(0.06);
/// A lower accent is a bar, and a taller one has rows enough. Any above a letter starts this high.
const ACCENT_HEIGHTS: std::ops::Range<Ems> = Ems(0.085)..Ems(0.26);
const ABOVE_LETTERS: Ems = Ems(0.45);

index_type! {
    /// A line of one glyph on one axis.
    LineId(u32)
}

#[derive(Clone, Debug)]
pub struct Line {
    pub side: Side,
    pub level: i32,
    /// How far its point lies beyond the outline.
    pub overhang: f64,
    /// The point of the longest edge, which the hints place.
    pub point: PointId,
    /// The points of the other edges, which follow it.
    pub followers: Vec<PointId>,
    pub length: f64,
    /// From where to where its edges run, on the other axis.
    pub extent: [f64; 2],
    pub form: Form,
}

impl Line {
    pub fn surface(&self) -> f64 {
        f64::from(self.level) - self.overhang
    }
}

/// The strokes that lie between the same two lines.
#[derive(Clone, Copy, Debug)]
pub struct Band {
    pub low: LineId,
    pub high: LineId,
    pub length: f64,
    pub is_dot: bool,
    pub rank: u32,
}

impl Band {
    pub fn sides(&self) -> [LineId; 2] {
        [self.low, self.high]
    }
}

/// The white between the same two lines.
#[derive(Clone, Copy, Debug)]
pub struct Space {
    pub below: LineId,
    pub above: LineId,
    pub length: f64,
    /// Whether it parts a dot or an accent from its letter, or from another.
    pub parts_mark: bool,
}

pub struct Lines {
    pub axis: Axis,
    pub list: Vec<Line>,
    /// Longest first.
    pub bands: Vec<Band>,
    pub spaces: Vec<Space>,
    /// Each spur's tip and stem, shortest first.
    pub spurs: Vec<[LineId; 2]>,
    /// Lines that follow each other around the ink, the lower first.
    pub successions: Vec<[LineId; 2]>,
    /// On y, the bottom and top of each accent that is more than a dot or a bar.
    pub accents: Vec<[LineId; 2]>,
    /// The lowest and the highest line.
    pub ends: Option<[LineId; 2]>,
    /// On x, the two phantom points. They come last in the list.
    pub phantoms: Option<[LineId; 2]>,
    /// The pairs of lines that mirror each other, if all do.
    pub mirrors: Vec<[LineId; 2]>,
}

impl std::ops::Index<LineId> for Lines {
    type Output = Line;

    fn index(&self, id: LineId) -> &Line {
        &self.list[id.index()]
    }
}

impl Lines {
    pub fn new(glyph: Subject, axis: Axis, em: UnitsPerEm) -> Self {
        let profile = &glyph.structure.profiles[axis];
        let (list, line_of_edge) = merge_edges(glyph, axis, em);
        let line = |edge: EdgeId| line_of_edge[edge.index()];
        let level = |id: LineId| list[id.index()].level;

        let bands = profile.strokes.iter().map(|stroke| Band {
            low: line(stroke.low),
            high: line(stroke.high),
            length: stroke.length,
            is_dot: stroke.is_dot,
            rank: stroke.rank,
        });
        let mut bands: Vec<_> = bands.filter(|band| level(band.low) < level(band.high)).collect();
        merge(&mut bands, Band::sides, |kept, same| {
            kept.length += same.length;
            kept.is_dot &= same.is_dot;
        });
        bands.sort_by(|a, b| b.length.total_cmp(&a.length));

        let contour = |edge| glyph.shape.contour_of(profile.edge(edge).point);
        let spaces = profile.gaps.iter().map(|gap| Space {
            below: line(gap.below),
            above: line(gap.above),
            length: gap.length,
            parts_mark: may_have_marks(glyph, axis) && contour(gap.below) != contour(gap.above),
        });
        let mut spaces: Vec<_> = spaces.collect();
        merge(&mut spaces, |space| [space.below, space.above], |kept, same| kept.length += same.length);

        let mut spurs: Vec<_> = profile.spurs.iter().map(|spur| [spur.tip, spur.stem].map(line)).collect();
        spurs.retain(|[tip, stem]| tip != stem);
        spurs.sort_by_key(|[tip, stem]| (level(*tip) - level(*stem)).abs());

        let ascending = |[a, b]: [LineId; 2]| if level(a) <= level(b) { [a, b] } else { [b, a] };
        let mut successions: Vec<_> =
            profile.successions.iter().map(|pair| ascending(pair.map(line))).collect();
        successions.retain(|[a, b]| level(*a) < level(*b));
        merge(&mut successions, |pair| *pair, |_, _| {});

        let of_side = |side| {
            (0..list.len()).map(LineId::new).filter(|id| list[id.index()].side == side).collect::<Vec<_>>()
        };
        let ends = of_side(Side::Low).first().copied().zip(of_side(Side::High).last().copied());
        let ends = ends.map(<[LineId; 2]>::from).filter(|[low, high]| level(*low) < level(*high));

        let mut accents: Vec<_> = accents(glyph, axis, em).into_iter().map(|ends| ends.map(line)).collect();
        accents.retain(|ends| bands.iter().all(|band| band.sides() != *ends));

        let mut lines = Self {
            axis,
            list,
            bands,
            spaces,
            spurs,
            successions,
            accents,
            ends,
            phantoms: None,
            mirrors: Vec::new(),
        };
        lines.mirrors = lines.find_mirrors(em).unwrap_or_default();
        if axis == Axis::X {
            lines.add_phantoms(glyph);
        }
        lines
    }

    /// The lines of the outline, without the phantoms.
    pub fn ids(&self) -> impl Iterator<Item = LineId> + use<> {
        (0..self.phantoms.map_or(self.list.len(), |[origin, _]| origin.index())).map(LineId::new)
    }

    pub fn distance(&self, from: LineId, to: LineId) -> i32 {
        self[to].level - self[from].level
    }

    /// The longest band that a line bounds.
    pub fn band_of(&self, line: LineId) -> Option<&Band> {
        self.bands.iter().find(|band| band.sides().contains(&line))
    }

    fn find_mirrors(&self, em: UnitsPerEm) -> Option<Vec<[LineId; 2]>> {
        let [first, last] = self.ends?;
        let twice_centre = self[first].level + self[last].level;
        let mut mirrors = Vec::new();
        for id in self.ids() {
            let error = |other: &LineId| (self[id].level + self[*other].level - twice_centre).abs();
            let nearest = self.ids().filter(|other| self[*other].side != self[id].side).min_by_key(error)?;
            let is_alongside =
                |end: usize| (self[id].extent[end] - self[nearest].extent[end]).abs() <= em.units(ALONGSIDE);
            if f64::from(error(&nearest)) <= em.units(MIRRORED)
                && (self.bands.len() == 1 || (is_alongside(0) && is_alongside(1)))
            {
                mirrors.extend((self[id].side == Side::Low).then_some([id, nearest]));
            } else if self[id].form != Form::Pointed {
                return None;
            }
        }
        Some(mirrors)
    }

    fn add_phantoms(&mut self, glyph: Subject) {
        let (first, origin) = (self.list.len(), glyph.shape.origin.0);
        for (offset, level, side) in [(0, origin, Side::Low), (1, origin + glyph.shape.advance.0, Side::High)]
        {
            let point = PointId::new(glyph.shape.points.len() + offset);
            self.list.push(Line {
                side,
                level,
                overhang: 0.0,
                point,
                followers: Vec::new(),
                length: 0.0,
                extent: [0.0; 2],
                form: Form::Pointed,
            });
        }
        self.phantoms = Some([first, first + 1].map(LineId::new));
    }
}

fn may_have_marks(glyph: Subject, axis: Axis) -> bool {
    axis == Axis::Y && matches!(glyph.group.class, Class::Lower | Class::Upper | Class::Mark)
}

/// The lowest and highest edges of each small contour that lies above or below a letter.
fn accents(glyph: Subject, axis: Axis, em: UnitsPerEm) -> Vec<[EdgeId; 2]> {
    if !may_have_marks(glyph, axis) {
        return Vec::new();
    }
    let edges = &glyph.structure.profiles.y.edges;
    let ends = |contour: std::ops::Range<usize>| {
        let own = || (0..edges.len()).filter(|edge| contour.contains(&edges[*edge].point.index()));
        let lower = |a: &usize, b: &usize| edges[*a].level.total_cmp(&edges[*b].level);
        let ends = [own().min_by(lower)?, own().max_by(lower)?];
        let [bottom, top] = ends.map(|edge| em.ems(edges[edge].level));
        let is_ink = ends.map(|edge| edges[edge].side) == Side::BOTH;
        let is_accent =
            ACCENT_HEIGHTS.contains(&Ems(top.0 - bottom.0)) && (bottom >= ABOVE_LETTERS || top <= Ems(0.0));
        (is_ink && is_accent).then_some(ends.map(EdgeId::new))
    };
    glyph.shape.contours().filter_map(ends).collect()
}

/// The lines, low sides first and then by level, and each edge's line.
fn merge_edges(glyph: Subject, axis: Axis, em: UnitsPerEm) -> (Vec<Line>, Vec<LineId>) {
    let edges = &glyph.structure.profiles[axis].edges;
    let mut order: Vec<_> = (0..edges.len()).collect();
    order.sort_by(|a, b| {
        edges[*a].side.cmp(&edges[*b].side).then(edges[*a].level.total_cmp(&edges[*b].level))
    });

    let (mut lines, mut line_of_edge, mut rest) = (Vec::new(), vec![LineId(0); edges.len()], &order[..]);
    while let Some(first) = rest.first().map(|index| &edges[*index]) {
        let level = |index: &&usize| {
            edges[**index].side == first.side && edges[**index].level - first.level <= em.units(SAME_LEVEL)
        };
        let (members, after) = rest.split_at(rest.iter().take_while(level).count());
        let members_edges = || members.iter().map(|index| &edges[*index]);
        let longest = members_edges().max_by(|a, b| a.length.total_cmp(&b.length)).unwrap_or(first);
        members.iter().for_each(|index| line_of_edge[*index] = LineId::new(lines.len()));
        lines.push(Line {
            side: longest.side,
            level: longest.level.round() as i32,
            overhang: longest.overhang,
            point: longest.point,
            followers: members_edges()
                .map(|edge| edge.point)
                .filter(|point| *point != longest.point)
                .collect(),
            length: members_edges().map(|edge| edge.length).sum(),
            extent: members_edges()
                .fold(longest.extent, |[from, to], edge| [from.min(edge.extent[0]), to.max(edge.extent[1])]),
            form: longest.form,
        });
        rest = after;
    }
    (lines, line_of_edge)
}

/// Leaves one item for each key.
fn merge<T>(items: &mut Vec<T>, key: impl Fn(&T) -> [LineId; 2], absorb: impl Fn(&mut T, &T)) {
    items.sort_by_key(&key);
    items.dedup_by(|same, kept| {
        let is_same = key(same) == key(kept);
        if is_same {
            absorb(kept, same);
        }
        is_same
    });
}

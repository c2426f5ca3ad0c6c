//! The separate parts of a glyph: which are accents, and which must keep level with each other.

use super::Letter;
use crate::analysis::discs::{Edge, EdgeId, Side};
use crate::analysis::survey::Class;
use crate::units::{Axis, Ems, UnitsPerEm};

/// Parts whose bottoms and tops agree within this stand side by side, as do the dots of a dieresis.
const ALIKE: Ems = Ems(0.004);
/// A lower accent is a bar, and a taller one has rows enough. Any above a letter starts this high.
const ACCENT_HEIGHTS: std::ops::Range<Ems> = Ems(0.085)..Ems(0.26);
const ABOVE_LETTERS: Ems = Ems(0.45);

pub struct Parts<'a> {
    edges: &'a [Edge],
    em: UnitsPerEm,
    /// Each part's lowest and highest edge. Empty in x, where a column runs through all parts.
    ends: Vec<Option<[EdgeId; 2]>>,
    /// For each part, the first that is drawn between the same heights.
    kins: Vec<usize>,
    /// Whether separate parts are a letter and its marks.
    pub may_have_marks: bool,
}

impl<'a> Parts<'a> {
    pub fn new(glyph: Letter<'a>, axis: Axis, em: UnitsPerEm) -> Self {
        let edges = &glyph.structure.profiles[axis].edges;
        let level = |id: EdgeId| edges[id.index()].level;
        let ends = if axis == Axis::Y { glyph.structure.profiles.y.part_ends() } else { Vec::new() };
        let are_alike = |a: [EdgeId; 2], b: [EdgeId; 2]| {
            (0..2).all(|end| (level(a[end]) - level(b[end])).abs() <= em.units(ALIKE))
        };
        let kin = |own: &Option<[EdgeId; 2]>| {
            ends.iter().position(|other| own.zip(*other).is_some_and(|(a, b)| are_alike(a, b)))
        };
        let kins = ends.iter().map(kin).map(Option::unwrap_or_default).collect();
        let may_have_marks =
            axis == Axis::Y && matches!(glyph.group.class, Class::Lower | Class::Upper | Class::Mark);
        Self { edges, em, ends, kins, may_have_marks }
    }

    /// Level edges are fitted as one if they have the same kin. Only the inside of a part is its
    /// own: a reader sees at once whether two parts begin and end level.
    pub fn kin(&self, edge: &Edge) -> Option<usize> {
        let ends = (*self.ends.get(edge.part.index())?)?;
        let is_end =
            ends.iter().any(|end| (self.edges[end.index()].level - edge.level).abs() <= self.em.units(ALIKE));
        (!is_end).then(|| self.kins[edge.part.index()])
    }

    /// Whether an edge is that of a part which lies wholly above or below the letter.
    pub fn is_in_mark(&self, edge: &Edge) -> bool {
        let ends = self.ends.get(edge.part.index()).copied().flatten().filter(|_| self.may_have_marks);
        let ends = ends.map(|ends| ends.map(|end| self.em.ems(self.edges[end.index()].level)));
        ends.is_some_and(|[low, high]| low >= ABOVE_LETTERS || high <= Ems(0.0))
    }

    /// The lowest and highest edges of each mark that needs two rows.
    pub fn accents(&self) -> impl Iterator<Item = [EdgeId; 2]> {
        self.ends.iter().flatten().copied().filter(|ends| {
            let [bottom, top] = ends.map(|end| &self.edges[end.index()]);
            ACCENT_HEIGHTS.contains(&self.em.ems(top.level - bottom.level))
                && self.is_in_mark(top)
                && [bottom.side, top.side] == Side::BOTH
        })
    }
}

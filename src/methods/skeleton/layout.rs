//! Chooses the rule that places each edge, and their order: the frame first, then the strokes
//! within it, then what hangs on the strokes.

use super::edges::Edges;
use super::margins::{self, Margin};
use super::terms::equal_gaps;
use super::{Context, Subject};
use crate::analysis::discs::{EdgeId, Stroke};
use crate::analysis::survey::{Class, Measure};
use crate::plan::Place;
use crate::units::{Axis, CvtId, Ems};

/// A glyph that comes this near the end of its advance may be meant to join its neighbour.
const JOINS: Ems = Ems(0.002);
/// Each link of a chain adds its rounding error, so after this many an edge is rounded afresh.
const LONGEST_LINKAGE: u8 = 3;

/// A hint, in terms of edges.
#[derive(Clone, Copy, Debug)]
pub enum Step {
    Zone { edge: EdgeId, height: CvtId },
    Stay { edge: EdgeId },
    Anchor { edge: EdgeId, place: Place<EdgeId> },
    Disc { low: EdgeId, high: EdgeId, width: Option<CvtId>, place: Place<EdgeId> },
    DiscAfter { low: EdgeId, high: EdgeId, previous: [EdgeId; 2] },
    Link { parent: EdgeId, child: EdgeId, width: Option<CvtId> },
    Distance { parent: EdgeId, child: EdgeId, length: Option<CvtId> },
    Span { left: EdgeId, right: EdgeId },
}

impl Step {
    /// The lowest and highest edge that it places.
    pub fn placed(self) -> [EdgeId; 2] {
        match self {
            Step::Zone { edge, .. } | Step::Stay { edge } | Step::Anchor { edge, .. } => [edge; 2],
            Step::Link { child, .. } | Step::Distance { child, .. } => [child; 2],
            Step::Disc { low, high, .. } | Step::DiscAfter { low, high, .. } => [low, high],
            Step::Span { left, right } => [left, right],
        }
    }

    /// Where they belong before they are rounded.
    pub fn place(self) -> Place<EdgeId> {
        if let Step::Anchor { place, .. } | Step::Disc { place, .. } = self { place } else { Place::Drawn }
    }
}

/// How much an edge's place matters beyond its own glyph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hold {
    Unplaced,
    Loose,
    /// The top of a dot or accent, which may rise to clear its letter.
    Floating,
    /// The top of a symbol, which may leave its zone to keep the gaps under it equal.
    Yielding,
    /// A height or a joint that other glyphs share.
    Shared,
}

pub struct Layout {
    pub steps: Vec<Step>,
    /// One for each edge.
    pub holds: Vec<Hold>,
    /// The edges that the others are interpolated between, ascending.
    pub frame: Vec<EdgeId>,
    /// The outer sides of a bowl, and the width in font units that it shares with other letters.
    pub bowl: Option<([EdgeId; 2], f64)>,
    pub margins: Vec<Margin>,
    /// The sides of each two gaps of a symbol that are drawn equal, the narrowest first.
    pub equal_gaps: Vec<[EdgeId; 4]>,
}

impl Layout {
    pub fn empty(edges: &Edges) -> Self {
        let mut holds = vec![Hold::Unplaced; edges.list.len()];
        edges.phantoms.iter().flatten().for_each(|phantom| holds[phantom.index()] = Hold::Shared);
        Self {
            steps: Vec::with_capacity(edges.list.len()),
            holds,
            frame: Vec::with_capacity(edges.list.len()),
            bowl: None,
            margins: Vec::new(),
            equal_gaps: Vec::new(),
        }
    }

    pub fn new(context: Context, glyph: Subject, edges: &Edges) -> Self {
        let mut builder = Builder { context, glyph, edges, layout: Self::empty(edges) };
        if let Some(ends) = edges.ends {
            builder.layout.margins = margins::find(context, glyph, edges);
            builder.layout.equal_gaps = equal_gaps(glyph, edges, context.em);
            builder.place_ports();
            builder.place_slanted_joins();
            builder.place_ladder();
            builder.place_rails();
            let hub = builder.hub();
            match edges.axis {
                Axis::X => builder.frame_x(ends, hub),
                Axis::Y => builder.frame_y(ends, hub),
            }
            builder.layout.frame.sort_by_key(|edge| edges[*edge].level);
            builder.place_strokes();
            builder.layout.bowl = builder.bowl();
            builder.place_lone_edges(ends, hub);
        }
        builder.layout
    }

    pub fn is_placed(&self, edge: EdgeId) -> bool {
        self.holds[edge.index()] != Hold::Unplaced
    }

    /// The shared width that a stroke is fitted to.
    pub fn width_of(&self, stroke: &Stroke) -> Option<CvtId> {
        self.steps.iter().find_map(|step| match *step {
            Step::Disc { low: a, high: b, width, .. } | Step::Link { parent: a, child: b, width } => {
                width.filter(|_| [[a, b], [b, a]].contains(&stroke.sides()))
            }
            _ => None,
        })
    }

    pub fn push(&mut self, step: Step, hold: Hold) {
        step.placed().into_iter().for_each(|edge| self.holds[edge.index()] = hold);
        self.steps.push(step);
    }

    /// The frame edges on either side of a level.
    pub fn place_of(&self, edges: &Edges, level: i32) -> Place<EdgeId> {
        let above = self.frame.partition_point(|edge| edges[*edge].level <= level);
        match (above.checked_sub(1), self.frame.get(above)) {
            (Some(below), Some(above)) => Place::Between(self.frame[below], *above),
            _ => Place::Drawn,
        }
    }
}

pub(super) struct Builder<'a> {
    pub context: Context<'a>,
    pub glyph: Subject<'a>,
    pub edges: &'a Edges,
    pub layout: Layout,
}

impl Builder<'_> {
    pub fn units(&self, length: Ems) -> f64 {
        self.context.em.units(length)
    }

    pub fn is_free(&self, stroke: &Stroke) -> bool {
        !stroke.sides().into_iter().any(|edge| self.layout.is_placed(edge))
    }

    pub fn width(&self, stroke: &Stroke) -> Option<CvtId> {
        let (survey, group) = (self.context.survey, self.glyph.group);
        let drawn = self.edges[stroke.high].surface() - self.edges[stroke.low].surface();
        if stroke.is_dot {
            survey.dot_width(group, drawn)
        } else {
            survey.length(group, Measure::Stroke(self.edges.axis), drawn)
        }
    }

    pub fn place_disc(&mut self, stroke: &Stroke, place: Place<EdgeId>, hold: Hold) {
        self.layout
            .push(Step::Disc { low: stroke.low, high: stroke.high, width: self.width(stroke), place }, hold);
    }

    pub fn push_frame(&mut self, step: Step, hold: Hold) {
        self.layout.push(step, hold);
        self.layout.frame.extend(step.placed());
        self.layout.frame.dedup();
    }

    /// Whether the ink reaches the start and the end of the advance.
    pub fn joins(&self) -> [bool; 2] {
        let (shape, ink) = (self.glyph.shape, self.glyph.structure.bounds);
        let (start, end) = (f64::from(shape.origin.0), f64::from(shape.origin.0 + shape.advance.0));
        let is_spaced = |side| {
            self.layout
                .margins
                .iter()
                .any(|margin| self.edges.ends.is_some_and(|ends| ends[side] == margin.edge))
        };
        let bearings = [ink.x0 - start, end - ink.x1];
        [0, 1].map(|side| shape.advance.0 > 0 && bearings[side] <= self.units(JOINS) && !is_spaced(side))
    }

    fn bowl(&self) -> Option<([EdgeId; 2], f64)> {
        let (edges, group) = (self.edges, self.glyph.group);
        let is_wanted = edges.axis == Axis::X && group.class <= Class::Upper;
        let width =
            is_wanted.then(|| self.context.survey.bowls.shared(group.script, self.glyph.structure))??;
        let (strokes, level) =
            (|| edges.strokes.iter().filter(|stroke| !stroke.is_dot), |edge: &EdgeId| edges[*edge].level);
        Some((
            [
                strokes().map(|stroke| stroke.low).min_by_key(level)?,
                strokes().map(|stroke| stroke.high).max_by_key(level)?,
            ],
            width,
        ))
    }

    fn place_strokes(&mut self) {
        let edges = self.edges;
        let mut links = vec![0; edges.list.len()];
        for stroke in &edges.strokes {
            let width = self.width(stroke);
            let (parent, child) = match stroke.sides().map(|edge| self.layout.is_placed(edge)) {
                [true, true] => continue,
                [true, false] => (stroke.low, stroke.high),
                [false, true] => (stroke.high, stroke.low),
                [false, false] => {
                    let middle = i32::midpoint(edges[stroke.low].level, edges[stroke.high].level);
                    self.place_disc(stroke, self.layout.place_of(edges, middle), Hold::Loose);
                    continue;
                }
            };
            let step = if links[parent.index()] < LONGEST_LINKAGE {
                links[child.index()] = links[parent.index()] + 1;
                Step::Link { parent, child, width }
            } else {
                Step::Anchor { edge: child, place: self.layout.place_of(edges, edges[child].level) }
            };
            self.layout.push(step, Hold::Loose);
        }
    }
}

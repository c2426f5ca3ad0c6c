//! Chooses the rule that places each edge, and their order: the frame first, then the strokes
//! within it, then what hangs on the strokes.

use super::Context;
use crate::analysis::discs::{EdgeId, Stroke};
use crate::analysis::letter::{Edges, Letter};
use crate::analysis::survey::Measure;
use crate::plan::Place;
use crate::units::{Axis, CvtId, Ems};

/// Each link of a chain adds its rounding error, so after this many an edge is rounded afresh.
const LONGEST_LINKAGE: u8 = 3;
/// A step's parent is looked for so many steps back, which bounds the work on a picture.
const FARTHEST_PARENT: usize = 64;

/// A hint, in terms of edges.
#[derive(Clone, Copy, Debug)]
pub enum EdgeHint {
    Zone { edge: EdgeId, height: CvtId },
    Stay { edge: EdgeId },
    Anchor { edge: EdgeId, place: Place<EdgeId> },
    Disc { low: EdgeId, high: EdgeId, width: Option<CvtId>, place: Place<EdgeId> },
    DiscAfter { low: EdgeId, high: EdgeId, previous: [EdgeId; 2] },
    Link { parent: EdgeId, child: EdgeId, width: Option<CvtId> },
    Distance { parent: EdgeId, child: EdgeId, length: Option<CvtId> },
    Span { left: EdgeId, right: EdgeId },
}

impl EdgeHint {
    /// The lowest and highest edge that it places.
    pub fn placed(self) -> [EdgeId; 2] {
        match self {
            EdgeHint::Zone { edge, .. } | EdgeHint::Stay { edge } | EdgeHint::Anchor { edge, .. } => {
                [edge; 2]
            }
            EdgeHint::Link { child, .. } | EdgeHint::Distance { child, .. } => [child; 2],
            EdgeHint::Disc { low, high, .. } | EdgeHint::DiscAfter { low, high, .. } => [low, high],
            EdgeHint::Span { left, right } => [left, right],
        }
    }

    fn hangs_on(self, other: Self) -> bool {
        let (EdgeHint::Link { parent, .. } | EdgeHint::Distance { parent, .. }) = self else { return false };
        other.placed().contains(&parent)
    }
}

pub struct Layout {
    pub steps: Vec<EdgeHint>,
    /// One for each edge.
    is_placed: Vec<bool>,
    /// The edges that the others are interpolated between, ascending.
    pub frame: Vec<EdgeId>,
}

impl Layout {
    pub fn empty(edges: &Edges) -> Self {
        let mut is_placed = vec![false; edges.list.len()];
        edges.phantoms.iter().flatten().for_each(|phantom| is_placed[phantom.index()] = true);
        Self {
            steps: Vec::with_capacity(edges.list.len()),
            is_placed,
            frame: Vec::with_capacity(edges.list.len()),
        }
    }

    pub fn new(context: Context, glyph: Letter, edges: &Edges) -> Self {
        let mut builder = Builder { context, glyph, edges, layout: Self::empty(edges) };
        if let Some(ends) = edges.ends {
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
            builder.place_lone_edges(ends, hub);
        }
        builder.layout
    }

    pub fn is_placed(&self, edge: EdgeId) -> bool {
        self.is_placed[edge.index()]
    }

    /// A step goes right after the one that it hangs on, if that place is free, where it need not name its parent.
    pub fn push(&mut self, step: EdgeHint) {
        step.placed().into_iter().for_each(|edge| self.is_placed[edge.index()] = true);
        let steps = &mut self.steps;
        let is_free =
            |parent: &usize| steps.get(parent + 1).is_none_or(|next| !next.hangs_on(steps[*parent]));
        let mut recent = (0..steps.len()).rev().take(FARTHEST_PARENT);
        let parent = recent.find(|other| step.hangs_on(steps[*other])).filter(is_free);
        steps.insert(parent.map_or(steps.len(), |parent| parent + 1), step);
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
    pub glyph: Letter<'a>,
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

    pub fn place_disc(&mut self, stroke: &Stroke, place: Place<EdgeId>) {
        self.layout.push(EdgeHint::Disc {
            low: stroke.low,
            high: stroke.high,
            width: self.width(stroke),
            place,
        });
    }

    pub fn push_frame(&mut self, step: EdgeHint) {
        self.layout.push(step);
        self.layout.frame.extend(step.placed());
        self.layout.frame.dedup();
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
                    self.place_disc(stroke, self.layout.place_of(edges, middle));
                    continue;
                }
            };
            let step = if links[parent.index()] < LONGEST_LINKAGE {
                links[child.index()] = links[parent.index()] + 1;
                EdgeHint::Link { parent, child, width }
            } else {
                EdgeHint::Anchor { edge: child, place: self.layout.place_of(edges, edges[child].level) }
            };
            self.layout.push(step);
        }
    }
}

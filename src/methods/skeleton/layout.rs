//! Chooses the rule that places each edge, and their order: the frame first, then the strokes
//! within it, then what hangs on the strokes.

use super::edges::Edges;
use super::margins::{self, Margin};
use super::{Context, Subject};
use crate::analysis::discs::{EdgeId, Form, Side, Stroke};
use crate::analysis::survey::{Class, Measure};
use crate::plan::Place;
use crate::units::{Axis, CvtId, Ems};

/// An edge this near the glyph's top or bottom counts as it: about an overshoot.
pub const OUTERMOST: Ems = Ems(0.016);
/// A shorter edge covers under half a pixel at text sizes, so nobody sees it blur.
const SHORTEST_EDGE: Ems = Ems(0.024);
/// A shorter spur never reaches a pixel of its own at text sizes.
const SHORTEST_SPUR: Ems = Ems(0.02);
/// A lone edge is fitted in x if white this narrow lies beside it.
const NARROW_GAP: Ems = Ems(0.13);
/// A glyph that comes this near the end of its advance may be meant to join its neighbour.
const JOINS: Ems = Ems(0.002);
/// A tip this near the end of its glyph is drawn in line with it.
const OVER_END: Ems = Ems(0.03);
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
}

/// How much an edge's place matters beyond its own glyph.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hold {
    Unplaced,
    Loose,
    /// The top of a dot or accent, which may rise to clear its letter.
    Floating,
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
}

impl Layout {
    pub fn empty(edges: &Edges) -> Self {
        let mut holds = vec![Hold::Unplaced; edges.list.len()];
        edges.phantoms.iter().flatten().for_each(|phantom| holds[phantom.index()] = Hold::Shared);
        Self { steps: Vec::new(), holds, frame: Vec::new(), bowl: None, margins: Vec::new() }
    }

    pub fn new(context: Context, glyph: Subject, edges: &Edges) -> Self {
        let mut builder = Builder { context, glyph, edges, layout: Self::empty(edges) };
        if let Some(ends) = edges.ends {
            builder.layout.margins = margins::find(context, glyph, edges);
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

    /// The middle stroke of a symmetric glyph with bare arms, such as `T` or `+`. Measuring both
    /// arms from it keeps them equal at every size.
    fn hub(&self) -> Option<Stroke> {
        let edges = self.edges;
        let is_wanted = edges.axis == Axis::X || self.glyph.group.class == Class::Sign;
        let middle = edges.strokes.iter().find(|stroke| edges.mirrors.contains(&stroke.sides()))?;
        let is_only = edges.strokes.iter().all(|stroke| edges.mirrors.contains(&stroke.sides()));
        (is_wanted && is_only && !self.joins().contains(&true)).then_some(*middle)
    }

    fn frame_y(&mut self, ends: [EdgeId; 2], hub: Option<Stroke>) {
        let edges = self.edges;
        if hub.is_some_and(|hub| self.layout.is_placed(hub.low)) {
            return;
        }
        let is_outermost = |id: EdgeId| {
            let end = ends[usize::from(edges[id].side == Side::High)];
            f64::from(edges.distance(id, end).abs()) <= self.units(OUTERMOST)
        };
        let is_piece = self.is_piece();
        let zone_of = |id: EdgeId| {
            let edge = &edges[id];
            let joins = self.joins().contains(&true)
                && self.glyph.group.class == Class::Letter
                && edge.form == Form::Flat;
            let zone = self.context.survey.zone(
                self.glyph.group,
                edge.side,
                edge.surface(),
                is_outermost(id) || joins,
            )?;
            (is_outermost(id) || edge.form != Form::Pointed).then_some((id, zone))
        };
        let mut in_zones: Vec<_> = edges.ids().filter(|_| !is_piece).filter_map(zone_of).collect();
        in_zones.sort_by_key(|(id, zone)| (edges[*id].level.abs() > self.units(OUTERMOST) as i32, zone.rank));
        let outermost: Vec<_> = edges
            .ids()
            .filter(|id| {
                is_outermost(*id) || (is_piece && edges[*id].is_port && edges[*id].form != Form::Pointed)
            })
            .collect();

        let zones = in_zones.into_iter().map(|(edge, zone)| Step::Zone { edge, height: zone.control });
        let mut steps: Vec<_> = zones
            .chain(outermost.into_iter().map(|edge| Step::Anchor { edge, place: Place::Drawn }))
            .collect();
        // A mark goes wherever its letter needs it, so its height matters more than its place. Its
        // near end is measured from its far one.
        if self.glyph.group.class == Class::Mark && edges.accents.contains(&ends) {
            let [child, parent] = if edges[ends[0]].level > 0 { ends } else { [ends[1], ends[0]] };
            steps.retain(|step| step.placed()[0] != child);
            steps.push(Step::Distance { parent, child, length: None });
        }
        for step in steps {
            let [edge, _] = step.placed();
            if matches!(step, Step::Distance { parent, .. } if !self.layout.is_placed(parent)) {
                continue;
            }
            // A stroke hangs on one side only, or its width would be left to chance.
            if edges.stroke_of(edge).map_or(!self.layout.is_placed(edge), |stroke| self.is_free(stroke)) {
                let floats = self.floats(edge, ends)
                    || self.glyph.group.class == Class::Mark
                    || matches!(step, Step::Distance { .. });
                let hold = if floats { Hold::Floating } else { Hold::Shared };
                self.push_frame(step, hold);
            }
        }
    }

    /// Whether an edge is the far end of a dot or an accent.
    fn floats(&self, edge: EdgeId, [bottom, top]: [EdgeId; 2]) -> bool {
        let is_outer = |ends: &[EdgeId; 2]| edge == ends[usize::from(self.edges[edge].level > 0)];
        self.edges.accents.iter().any(is_outer)
            || (edge == top
                && self.glyph.group.class <= Class::Upper
                && self.edges[top].part != self.edges[bottom].part)
    }

    fn frame_x(&mut self, ends: [EdgeId; 2], hub: Option<Stroke>) {
        let (edges, joins) = (self.edges, self.joins());
        if let Some(hub) = hub.filter(|hub| self.is_free(hub)) {
            self.place_disc(&hub, Place::Drawn, Hold::Loose);
            return self.layout.frame.extend(hub.sides());
        }
        // The body runs between the stems, and leaves their serifs out.
        // But arms that are measured from their stem could end in a margin, with no nudge to mend it.
        let is_bare_tip = |end: &EdgeId| {
            edges[*end].is_lone && self.layout.margins.iter().any(|margin| margin.edge == *end)
        };
        let whole = self.context.is_variable && edges.lone_stem().is_some() && ends.iter().all(is_bare_tip);
        let body = ends.map(|end| self.stem_of(end).filter(|_| !whole).unwrap_or(end));
        let body = if edges.distance(body[0], body[1]) > 0 { body } else { ends };
        let only_stroke = edges.strokes.iter().find(|stroke| stroke.sides() == body);
        if !joins.contains(&true) && self.layout.steps.is_empty() {
            match only_stroke {
                Some(stroke) => self.place_disc(stroke, Place::Drawn, Hold::Loose),
                None => self.layout.push(Step::Span { left: body[0], right: body[1] }, Hold::Loose),
            }
            return self.layout.frame.extend(body);
        }
        for (((end, body), joins), phantom) in
            ends.into_iter().zip(body).zip(joins).zip(edges.phantoms.into_iter().flatten())
        {
            let child = if joins { end } else { body };
            if edges.stroke_of(child).map_or(!self.layout.is_placed(child), |stroke| self.is_free(stroke)) {
                let hold =
                    if joins && self.glyph.group.class > Class::Upper { Hold::Shared } else { Hold::Loose };
                self.push_frame(Step::Distance { parent: phantom, child, length: None }, hold);
            }
        }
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

    /// The stroke's side that an edge sticks out from, if the edge is a spur's tip.
    fn stem_of(&self, edge: EdgeId) -> Option<EdgeId> {
        let stem = self.edges.spurs.iter().find(|[tip, _]| *tip == edge).map(|[_, stem]| *stem);
        stem.filter(|_| self.edges[edge].is_lone)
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

    fn place_lone_edges(&mut self, ends: [EdgeId; 2], hub: Option<Stroke>) {
        let edges = self.edges;
        let is_end = |edge| edges.accents.iter().chain([&ends]).any(|ends| ends.contains(&edge));
        let mut spurs = Vec::new();
        for edge in edges.ids() {
            if self.layout.is_placed(edge) || !(is_end(edge) || self.is_worth_fitting(edge)) {
                continue;
            }
            let arm = hub.map(|hub| hub.sides()[usize::from(edges[edge].level > edges[hub.high].level)]);
            // Tips that end one above the other, as an `x`'s do, stay so.
            let end = ends[usize::from(edges[edge].side == Side::High)];
            let is_over_end =
                self.layout.margins.iter().any(|margin| margin.edge == edge && margin.lean == Ems(0.0))
                    && f64::from(edges.distance(edge, end).abs()) <= self.units(OVER_END);
            let parent = self
                .stem_of(edge)
                .or(arm)
                .or(is_over_end.then_some(end))
                .filter(|parent| self.layout.is_placed(*parent));
            let Some(parent) = parent else {
                let place = self.layout.place_of(edges, edges[edge].level);
                self.layout.push(Step::Anchor { edge, place }, Hold::Loose);
                continue;
            };
            let drawn = edges.distance(parent, edge).abs().into();
            let parent = self.outer_side(parent, edge).unwrap_or(parent);
            let is_serif = edges.axis == Axis::X
                && self.glyph.group.class <= Class::SmallCapital
                && self.glyph.group.class != Class::Letter;
            spurs.push((
                self.context.survey.length(self.glyph.group, Measure::Serif, drawn).filter(|_| is_serif),
                parent,
                edge,
            ));
        }
        spurs.sort();
        for (length, parent, child) in spurs {
            self.layout.push(Step::Distance { parent, child, length }, Hold::Loose);
        }
    }

    /// In y, the side of a hook's stroke that faces away from its tip. Measured from the inside, the
    /// tail of an `e` would rise as its stroke is thickened, and close the letter.
    fn outer_side(&self, inner: EdgeId, tip: EdgeId) -> Option<EdgeId> {
        let edges = self.edges;
        let stroke =
            edges.stroke_of(inner).filter(|_| edges.axis == Axis::Y && self.stem_of(tip) == Some(inner))?;
        stroke.sides().into_iter().find(|side| *side != inner && self.layout.is_placed(*side))
    }

    fn is_worth_fitting(&self, id: EdgeId) -> bool {
        let edges = self.edges;
        // In black and white every edge is sharp, so x needs only those that keep a shape or a gap.
        let borders_narrow_gap = || {
            let mut beside = edges.gaps.iter().filter(|gap| gap.below == id || gap.above == id);
            beside.any(|gap| f64::from(edges.distance(gap.below, gap.above)) <= self.units(NARROW_GAP))
        };
        if edges[id].length < self.units(SHORTEST_EDGE) {
            // But even the thinnest tip lights a pixel, which may close an aperture or touch a neighbour.
            let sticks_out = |stem| f64::from(edges.distance(stem, id).abs()) >= self.units(SHORTEST_SPUR);
            let may_close = self.stem_of(id).is_some_and(sticks_out)
                || (edges.axis == Axis::X && edges[id].is_terminal && borders_narrow_gap());
            // An italic's stems have no edges that such tips could be measured from.
            let is_upright = edges.axis == Axis::Y || self.context.survey.slant.is_none();
            return (may_close && is_upright && self.glyph.is_spelling())
                || self.layout.margins.iter().any(|margin| margin.edge == id && margin.is_tight());
        }
        // Fitting a diagonal drags along whatever no hint holds.
        edges.axis == Axis::Y
            || !self.glyph.structure.diagonals.is_empty()
            || !edges.mirrors.is_empty()
            || self.stem_of(id).is_some()
            || borders_narrow_gap()
    }
}

//! Edges: the places where a disc can touch the outline and take a stored point with it.
//!
//! An edge knows nothing of what lies across the ink. The skeleton says that.

use kurbo::{ParamCurve, ParamCurveExtrema, PathSeg, Vec2};

use super::crests::{Crest, crests};
use crate::analysis::outline::{Ink, PartId, SampleId};
use crate::font::Shape;
use crate::lists::Lists;
use crate::units::{Axis, Ems, PointId, UnitsPerEm, index_type};

/// The outline counts as part of a neighbouring edge until it is steeper than this (27°).
const SHOULDER_SLOPE: f64 = 0.5;
/// A control point this near its curve's extreme can stand in for the point that is missing there.
const STAND_IN: Ems = Ems(0.04);
/// A smaller overhang is not worth a hint: a twentieth of a pixel at 25 ppem.
const LEAST_OVERHANG: Ems = Ems(0.002);
/// A corner is a turn of the boundary if it is this near one.
const AT_TURN: Ems = Ems(0.008);
/// The length of a round edge is that of the part this near its extreme.
const CREST_DEPTH: Ems = Ems(0.004);
/// So little weight on a distance along the edge tells a tip from a crossing of two contours.
const ALONG_EDGE: f64 = 0.05;

index_type! {
    /// An edge of one glyph on one axis.
    EdgeId(u32)
}

/// Which side of its ink an edge bounds: bottom or left, top or right.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Side {
    Low,
    High,
}

impl Side {
    pub const BOTH: [Side; 2] = [Side::Low, Side::High];

    /// The direction that leads out of the ink.
    pub fn outward(self) -> f64 {
        if self == Side::Low { -1.0 } else { 1.0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Flat,
    Round,
    /// A corner, or a turn too tight to have a length.
    Pointed,
}

#[derive(Clone, Copy, Debug)]
pub struct Edge {
    /// The one stored point that needs moving; interpolation brings the edge's others along.
    pub point: PointId,
    /// The level of that point.
    pub level: f64,
    /// How far the point lies beyond the outline, in a curve that has no point at its extreme.
    pub overhang: f64,
    pub side: Side,
    pub form: Form,
    /// In single precision, since a whole font's edges are held at once.
    extent: [f32; 2],
    pub length: f64,
    pub part: PartId,
    /// Whether it is the end of a stroke.
    pub is_terminal: bool,
    /// In y: whether it is cut off at an end of the advance, to run on in the next glyph.
    pub is_port: bool,
}

impl Edge {
    /// The level of the outline itself.
    pub fn surface(&self) -> f64 {
        self.level - self.overhang
    }

    /// From where to where it runs, on the other axis.
    pub fn extent(&self) -> [f64; 2] {
        [self.extent[0].into(), self.extent[1].into()]
    }

    /// How far two edges run alongside each other; negative where they pass each other by.
    pub fn overlap(&self, other: &Edge) -> f64 {
        f64::from(self.extent[1].min(other.extent[1]) - self.extent[0].max(other.extent[0]))
    }
}

/// A glyph's edges on one axis.
pub(super) struct Edges {
    pub list: Vec<Edge>,
    /// The edge that each piece of boundary belongs to, shoulders included.
    pub of_piece: Vec<Option<EdgeId>>,
    /// One piece of each edge.
    pub pieces: Vec<SampleId>,
    /// Turning points that an overlap hides. They must move with the ink around them.
    pub hidden: Vec<PointId>,
}

pub(super) fn find(shape: &Shape, ink: &Ink, axis: Axis, em: UnitsPerEm) -> Edges {
    let crests = crests(shape, axis, em);
    let mut crest_of_leg = vec![None; shape.points.len()];
    for (index, crest) in (0_u32..).zip(&crests) {
        // Each point but the last starts one of its legs.
        crest.points().take(crest.places.len() - 1).for_each(|leg| crest_of_leg[leg.index()] = Some(index));
    }
    let (mut on_crests, mut count) = (vec![(0, SampleId(0)); ink.samples.len() + 1], 0);
    for piece in ink.sample_ids() {
        let crest = crest_of_leg[ink.sample(piece).leg.index()];
        on_crests[count] = (crest.unwrap_or(0), piece);
        count += usize::from(crest.is_some());
    }
    let pieces = Lists::new(crests.len(), &on_crests[..count]);

    let mut edges = Edges {
        list: Vec::with_capacity(crests.len()),
        of_piece: vec![None; ink.samples.len()],
        pieces: Vec::with_capacity(crests.len()),
        hidden: Vec::new(),
    };
    let sides = ink.sample_ids().map(|piece| side_of(ink.step(piece), axis)).collect();
    let glyph = Glyph { shape, ink, axis, em, sides };
    for (index, crest) in crests.iter().enumerate().filter(|(_, crest)| crest.places.len() > 1) {
        edges.add_level(&glyph, crest, pieces.of(index));
    }
    edges.add_shoulders(&glyph, 0);
    let first_turn = edges.list.len();
    edges.add_turns(&glyph, &crests);
    edges.add_shoulders(&glyph, first_turn);
    edges
}

struct Glyph<'a> {
    shape: &'a Shape,
    ink: &'a Ink,
    axis: Axis,
    em: UnitsPerEm,
    sides: Vec<Option<Side>>,
}

/// The side of the ink that a piece bounds, if it is flat enough to bound one.
fn side_of(step: Vec2, axis: Axis) -> Option<Side> {
    let inward = axis.of(step.turn_90());
    let side = if inward > 0.0 { Side::Low } else { Side::High };
    (axis.of(step).abs() <= SHOULDER_SLOPE * inward.abs()).then_some(side)
}

impl Glyph<'_> {
    fn side_of(&self, piece: SampleId) -> Option<Side> {
        self.sides[piece.index()]
    }

    /// The farthest level that the segments of these pieces reach, upwards if `way` is 1.
    fn extreme(&self, pieces: &[SampleId], way: f64) -> f64 {
        let reach = |piece: &SampleId| {
            let curve = self.ink.segment_of(*piece).curve;
            let [start, end] = [curve.start(), curve.end()].map(|at| way * self.axis.of(at));
            let PathSeg::Quad(quad) = curve else { return start.max(end) };
            let control = way * self.axis.of(quad.p1);
            if control <= start.max(end) {
                return start.max(end);
            }
            // The apex of the parabola.
            start + (control - start).powi(2) / (2.0 * control - start - end)
        };
        let segments = pieces.chunk_by(|a, b| self.ink.sample(*a).segment == self.ink.sample(*b).segment);
        way * segments.map(|same| reach(&same[0])).fold(f64::MIN, f64::max)
    }

    /// `surface` is the level of the outline at `piece`.
    fn edge(
        &self,
        point: PointId,
        surface: f64,
        piece: SampleId,
        side: Side,
        form: Form,
        (extent, length): ([f64; 2], f64),
    ) -> Edge {
        let (level, overhang, part) =
            (self.level(point), self.overhang(point, surface), self.ink.part_of(piece));
        let extent = extent.map(|end| end as f32);
        Edge { point, level, overhang, side, form, extent, length, part, is_terminal: false, is_port: false }
    }

    fn overhang(&self, point: PointId, surface: f64) -> f64 {
        let overhang = self.level(point) - surface;
        let range = self.em.units(LEAST_OVERHANG)..=self.em.units(STAND_IN);
        if range.contains(&overhang.abs()) { overhang } else { 0.0 }
    }

    fn level(&self, point: PointId) -> f64 {
        self.axis.of(self.shape.at(point))
    }
}

impl Edges {
    fn push(&mut self, edge: Edge, piece: SampleId) -> Option<EdgeId> {
        self.list.push(edge);
        self.pieces.push(piece);
        Some(EdgeId::new(self.list.len() - 1))
    }

    fn add_level(&mut self, glyph: &Glyph, crest: &Crest, pieces: &[SampleId]) {
        let Glyph { shape, ink, axis, em, .. } = *glyph;
        let sided = || pieces.iter().filter_map(|piece| Some((*piece, glyph.side_of(*piece)?)));
        let Some((middle, side)) = sided().nth(sided().count() / 2) else {
            if crest.turn.is_some() && pieces.is_empty() {
                self.hidden.push(crest.first());
            }
            return;
        };
        let rank = |point: &PointId| {
            (shape.points[point.index()].on_curve, crest.turn.unwrap_or(side.outward()) * glyph.level(*point))
        };
        let outer =
            |a: &PointId, b: &PointId| rank(a).partial_cmp(&rank(b)).unwrap_or(std::cmp::Ordering::Equal);
        let Some(point) = crest.points().max_by(outer) else { return };

        let (level, id) = (glyph.level(point), Some(EdgeId::new(self.list.len())));
        let surface = crest.turn.map_or(level, |way| glyph.extreme(pieces, way));
        let (mut extent, mut straight, mut curved) = ([f64::INFINITY, f64::NEG_INFINITY], 0.0, 0.0);
        for (piece, _) in sided().filter(|(_, other)| *other == side) {
            self.of_piece[piece.index()] = id;
            let (from, step) = (ink.sample(piece).at, ink.step(piece));
            let [start, end] = [from, from + step].map(|at| axis.other().of(at));
            extent = [extent[0].min(start).min(end), extent[1].max(start).max(end)];
            let [first, last] = [from, from + step].map(|at| (axis.of(at) - surface).abs());
            match ink.segment_of(piece).curve {
                PathSeg::Line(_) => straight += (end - start).abs(),
                _ => {
                    let share = (em.units(CREST_DEPTH) - first.min(last)) / (first - last).abs().max(1e-9);
                    curved += (end - start).abs() * share.clamp(0.0, 1.0);
                }
            }
        }
        let form = if straight >= curved / 2.0 { Form::Flat } else { Form::Round };
        let length = straight + curved;
        self.push(glyph.edge(point, surface, middle, side, form, (extent, length)), middle);
    }

    /// Lets each edge from this one on take in the gentle slopes next to it: a slanted bowl's disc touches there.
    fn add_shoulders(&mut self, glyph: &Glyph, first_edge: usize) {
        if first_edge == self.list.len() {
            return;
        }
        let (mut front, mut count) = (vec![SampleId(0); self.of_piece.len() + 1], 0);
        for (piece, sample) in glyph.ink.sample_ids().zip(&glyph.ink.samples) {
            let is_open =
                |next: SampleId| self.of_piece[next.index()].is_none() & glyph.ink.sample(next).is_curved;
            let is_new = self.of_piece[piece.index()].is_some_and(|edge| edge.index() >= first_edge);
            front[count] = piece;
            count += usize::from(is_new & (is_open(sample.next) | is_open(sample.previous)));
        }
        front.truncate(count);
        let mut done = 0;
        while let Some(&piece) = front.get(done) {
            done += 1;
            let Some(edge) = self.of_piece[piece.index()] else { continue };
            for next in [glyph.ink.sample(piece).next, glyph.ink.sample(piece).previous] {
                let is_alike = glyph.side_of(next) == Some(self.list[edge.index()].side);
                if self.of_piece[next.index()].is_none() & is_alike & glyph.ink.sample(next).is_curved {
                    self.of_piece[next.index()] = Some(edge);
                    front.push(next);
                }
            }
        }
    }

    /// Adds the turning points that have no level leg: tips, and curves without a point at their extreme.
    fn add_turns(&mut self, glyph: &Glyph, crests: &[Crest]) {
        let Glyph { shape, ink, axis, em, .. } = *glyph;
        let level_of = |sample: SampleId| axis.of(ink.sample(sample).at);
        let lone = || crests.iter().filter(|crest| crest.places.len() == 1).map(Crest::first);
        let mut is_hidden = vec![false; shape.points.len()];
        lone().for_each(|point| is_hidden[point.index()] = shape.points[point.index()].on_curve);
        for sample in ink.sample_ids() {
            let before = ink.sample(sample).previous;
            let (arriving, leaving) = (ink.step(before), ink.step(sample));
            if (axis.of(arriving) * axis.of(leaving) > 0.0) | (axis.of(arriving) == 0.0) {
                continue;
            }
            let free = [before, sample].iter().all(|piece| self.of_piece[piece.index()].is_none());
            let legs = ink.segment_of(sample).legs;
            let candidates = [legs[0], legs[1], shape.neighbours(legs[1])[1]];
            if !free && !candidates.iter().any(|point| is_hidden[point.index()]) {
                continue;
            }
            let Some((point, surface, error)) = turning_point(glyph, sample, candidates) else { continue };
            is_hidden[point.index()] = false;
            let convex = arriving.cross(leaving) > 0.0;
            let smooth = glyph.side_of(before).is_some() && glyph.side_of(sample).is_some();
            let rounded = smooth && ink.sample(before).is_curved && ink.sample(sample).is_curved;
            if !free || error > em.units(if rounded { STAND_IN } else { AT_TURN }) || !(convex || smooth) {
                continue;
            }
            let side = if (level_of(sample) > level_of(before)) == convex { Side::High } else { Side::Low };
            let along = axis.other().of(ink.sample(sample).at);
            let length = if rounded { arriving.hypot2().min(leaving.hypot2()).sqrt() } else { 0.0 };
            let form = if rounded { Form::Round } else { Form::Pointed };
            let extent = [along - length / 2.0, along + length / 2.0];
            let id = self.push(glyph.edge(point, surface, sample, side, form, (extent, length)), sample);
            self.of_piece[sample.index()] = id;
            if rounded {
                self.of_piece[before.index()] = id;
            }
        }
        self.hidden.extend(lone().filter(|point| is_hidden[point.index()]));
    }
}

/// The candidate that best stands for a turn of the boundary, the turn's level, and how far off
/// the point is.
fn turning_point(glyph: &Glyph, sample: SampleId, candidates: [PointId; 3]) -> Option<(PointId, f64, f64)> {
    let Glyph { shape, ink, axis, .. } = *glyph;
    let (at, segment) = (ink.sample(sample).at, ink.segment_of(sample));
    let inside = segment.curve.extrema().into_iter().map(|t| segment.curve.eval(t));
    let turn = inside.min_by(|a, b| a.distance_squared(at).total_cmp(&b.distance_squared(at)));
    let turn =
        turn.filter(|turn| (axis.of(*turn) - axis.of(at)).abs() <= glyph.em.units(AT_TURN)).unwrap_or(at);
    let error = |point: PointId| {
        let offset = shape.at(point) - turn;
        axis.of(offset).abs() + ALONG_EDGE * axis.other().of(offset).abs()
    };
    candidates
        .into_iter()
        .map(|point| (point, axis.of(turn), error(point)))
        .min_by(|a, b| a.2.total_cmp(&b.2))
}

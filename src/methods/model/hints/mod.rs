//! Turns a matched model's meta-hints into strokes, serifs and diagonals on the glyph's own points.
//!
//! The result has the form that the skeleton gives, so one planner orders the constraints of both
//! methods and solves their small sizes. Nothing in it comes from the skeleton.

mod claims;
mod diagonals;

use super::description::{Model, PartKind, Rule};
use super::matching::{Match, Part, Ring};
use crate::analysis::discs::{Edge, EdgeId, Form, Gap, Profile, Side, Spur, Stroke, Structure};
use crate::font::Shape;
use crate::units::{Ems, PerAxis, UnitsPerEm};
use claims::Claims;

/// Edges further apart than this are not the sides of one stroke, or of a counter that could close.
const FARTHEST_SIDES: Ems = Ems(0.3);
/// Within a serif or a terminal, two edges must face each other along this share of their distance.
const LEAST_FACING: f64 = 0.2;

/// `drawn` lends only its list of the outline's edges, which are what hints can move.
pub fn translate(
    found: &Match,
    rings: &[Ring],
    shape: &Shape,
    drawn: &Structure,
    em: UnitsPerEm,
) -> Structure {
    let profiles = PerAxis::from_fn(|axis| {
        let claims = Claims::new(&drawn.profiles[axis].edges, axis, rings, shape, em);
        let hidden = drawn.profiles[axis].hidden.clone();
        Profile { hidden, ..profile(found.model, &found.parts, &claims, em) }
    });
    let slanted = found.parts.iter().filter(|part| found.model.asks(Rule::Diagonal, part.name));
    let mut diagonals: Vec<_> = slanted.flat_map(|part| diagonals::of_part(part, rings, shape, em)).collect();
    diagonals.sort_by(|a, b| b.length.total_cmp(&a.length));
    Structure { profiles, diagonals, bounds: drawn.bounds, ..Structure::default() }
}

fn profile(model: &Model, parts: &[Part], claims: &Claims, em: UnitsPerEm) -> Profile {
    let claimed: Vec<_> = parts.iter().map(|part| claims.of(part)).collect();
    let mut kept = claimed.concat();
    kept.sort();
    kept.dedup();
    let renumbered = |edge: EdgeId| kept.binary_search(&edge).ok().map(EdgeId::new);
    let asking = |rule| {
        let parts = parts.iter().zip(&claimed).filter(move |(part, _)| model.asks(rule, part.name));
        parts.map(|(part, edges)| {
            (part.name.kind, edges.iter().copied().filter_map(renumbered).collect::<Vec<_>>())
        })
    };
    let mut profile =
        Profile { edges: kept.iter().map(|edge| *claims.edge(*edge)).collect(), ..Profile::default() };

    for walk in claims.walks() {
        let walk: Vec<_> = walk.filter_map(renumbered).collect();
        let steps = walk.iter().zip(walk.iter().cycle().skip(1));
        profile.successions.extend(steps.filter(|(a, b)| a != b).map(|(a, b)| [*a, *b]));
    }
    for (kind, edges) in asking(Rule::Width) {
        add_strokes(&mut profile, kind, &edges, em);
    }
    profile.strokes.sort_by(|a, b| b.length.total_cmp(&a.length));
    for (_, edges) in asking(Rule::Length) {
        add_spurs(&mut profile, &edges, em);
    }
    add_gaps(&mut profile, em);
    profile
}

/// The pairs, low first, of an edge on side `first` and one of the other side above it, where one
/// is the other's nearest.
fn facing(profile: &Profile, among: &[EdgeId], first: Side, em: UnitsPerEm) -> Vec<[EdgeId; 2]> {
    let distance = |[low, high]: [EdgeId; 2]| {
        let (low, high) = (profile.edge(low), profile.edge(high));
        let (width, offset) = (high.surface() - low.surface(), (-low.overlap(high)).max(0.0));
        let is_pair = low.side == first && high.side != first && width > 0.0;
        (is_pair && width <= em.units(FARTHEST_SIDES) && offset <= width).then_some(width + offset)
    };
    let all = among.iter().flat_map(|low| among.iter().map(move |high| [*low, *high]));
    let all: Vec<_> = all.filter_map(|pair| Some((pair, distance(pair)?))).collect();
    let is_chosen = |(pair, distance): &&([EdgeId; 2], f64)| {
        let is_nearest =
            [0, 1].map(|end| all.iter().all(|(other, own)| other[end] != pair[end] || own >= distance));
        is_nearest == [true; 2]
            || (is_nearest.contains(&true) && profile.edge(pair[0]).overlap(profile.edge(pair[1])) > 0.0)
    };
    all.iter().filter(is_chosen).map(|(pair, _)| *pair).collect()
}

/// How far two edges count as running side by side.
fn shared_length(low: &Edge, high: &Edge) -> f64 {
    low.overlap(high).max(low.length.min(high.length))
}

/// The `width` meta-hint: the part's facing edges are a stroke.
fn add_strokes(profile: &mut Profile, kind: PartKind, edges: &[EdgeId], em: UnitsPerEm) {
    let is_dot = kind == PartKind::Dot;
    let is_free_form = matches!(kind, PartKind::Serif | PartKind::Terminal | PartKind::Accent);
    for [low, high] in facing(profile, edges, Side::Low, em) {
        let (bottom, top) = (profile.edge(low), profile.edge(high));
        let is_pointed = bottom.form == Form::Pointed || top.form == Form::Pointed;
        let is_chance =
            is_free_form && bottom.overlap(top) < LEAST_FACING * (top.surface() - bottom.surface());
        let is_known = profile.strokes.iter().any(|stroke| (stroke.low, stroke.high) == (low, high));
        if is_dot || !(is_pointed || is_chance || is_known) {
            let (length, rank) = (shared_length(bottom, top), bottom.level.max(0.0) as u32);
            profile.strokes.push(Stroke { low, high, length, is_dot, rank });
        }
    }
}

/// The `length` meta-hint: a serif's tip keeps its distance from the stroke that it grows from.
/// Where the serif collapsed there is no tip, and so no hint.
fn add_spurs(profile: &mut Profile, edges: &[EdgeId], em: UnitsPerEm) {
    let in_stroke = |edge| profile.strokes.iter().any(|stroke| stroke.low == edge || stroke.high == edge);
    let neighbours = profile.successions.iter().flat_map(|&[a, b]| [[a, b], [b, a]]);
    let spurs = neighbours.filter(|&[tip, stem]| edges.contains(&tip) && !in_stroke(tip) && in_stroke(stem));
    let spurs: Vec<_> = spurs.filter_map(|ends| Spur::between(ends, &profile.edges, em)).collect();
    profile.spurs.extend(spurs);
}

/// The white between any two parts, which the planner keeps open.
fn add_gaps(profile: &mut Profile, em: UnitsPerEm) {
    let all: Vec<_> = (0..profile.edges.len()).map(EdgeId::new).collect();
    for [below, above] in facing(profile, &all, Side::High, em) {
        let (bottom, top) = (profile.edge(below), profile.edge(above));
        if bottom.overlap(top) >= 0.0 || (bottom.form == Form::Round && top.form == Form::Round) {
            profile.gaps.push(Gap { below, above, length: shared_length(bottom, top) });
        }
    }
}

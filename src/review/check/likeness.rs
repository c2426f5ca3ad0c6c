//! What is drawn alike or drawn to join, and comes out otherwise.

use std::collections::BTreeMap;

use rayon::prelude::*;
use unicode_normalization::char::{decompose_canonical, is_combining_mark};

use super::{Finding, LEGIBLE};
use crate::analysis::discs::{Edge, Form, Structure};
use crate::analysis::survey::{self, Class, Group, ScriptTag};
use crate::engine::interpreter::{Mode, Size};
use crate::engine::measures::as_engines_draw;
use crate::font::{Font, Shape};
use crate::units::{Ems, GlyphId, PointId, Ppem};

/// Two things differ visibly from this many pixels on.
const VISIBLE: f64 = 0.55;
/// Ends that are drawn within this many pixels read as one height.
const ONE_HEIGHT: f64 = 0.2;
/// Edges that must meet are drawn to the very same height, but for the rounding of a coordinate.
const ONE_UNIT: f64 = 1.0;
/// Parts and gaps that differ by no more than this are drawn equal.
const EQUAL: Ems = Ems(0.002);

const HEIGHTS: &str = "uneven-heights";
const TWINS: &str = "uneven-twins";
const GAPS: &str = "uneven-gaps";
const JOIN: &str = "broken-join";
const SEAM: &str = "layer-seam";
const MARK: &str = "unlike-mark";
const CLIPPED: &str = "clipped";

/// The things that should agree with each other.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Set {
    /// The bottoms or the tops of a group's glyphs.
    Ends(Group, bool),
    /// The ports of a script with these two heights; their low sides or their high ones.
    Ports(ScriptTag, [i32; 2], bool),
    /// The edges at one height in the layers of a colour glyph.
    Seam(GlyphId, i32),
    /// The bottom or the top of a combining mark, and of the accented letters that draw it where it stands.
    Mark(GlyphId, bool),
    Twins(GlyphId),
    Gaps(GlyphId),
}

/// A point's height, or the distance between two.
struct Member {
    glyph: GlyphId,
    from: Option<PointId>,
    to: PointId,
    /// In font units.
    drawn: f64,
}

/// One finding for each glyph and kind. Only y is looked at, in one mode: a smooth one if any is chosen.
pub fn find(font: &Font, sizes: &[Ppem], modes: &[Mode]) -> Vec<Finding> {
    let Some(&mode) = modes.iter().find(|mode| **mode >= Mode::Smooth).or(modes.last()) else {
        return Vec::new();
    };
    let shapes: Vec<_> = font.glyph_ids().map(|id| font.shape(id).unwrap_or_default()).collect();
    let (sets, names) = (sets(font, &shapes), font.glyph_names());
    let at_size = |ppem: &Ppem| (*ppem, faults(font, &shapes, &sets, &as_engines_draw(font, *ppem, mode)));
    let mut findings: BTreeMap<_, Finding> = BTreeMap::new();
    for (ppem, faults) in sizes.par_iter().filter(|ppem| **ppem >= LEGIBLE).map(at_size).collect::<Vec<_>>() {
        for (kind, glyph, other) in faults {
            let new = || Finding {
                kind,
                message: message(kind, &names[other.index()]),
                glyph: Some(glyph.0),
                name: Some(names[glyph.index()].clone()),
                ..Finding::default()
            };
            findings.entry((glyph, kind)).or_insert_with(new).shows_at(ppem, mode);
        }
    }
    findings.into_values().collect()
}

fn message(kind: &str, other: &str) -> String {
    match kind {
        HEIGHTS => format!("it ends on another row than {other:?}, which is drawn to the same height"),
        TWINS => "parts that are drawn equally high come out different".into(),
        GAPS => "gaps that are drawn equal come out different".into(),
        JOIN => format!("a stroke that runs into the next glyph does not meet that of {other:?}"),
        MARK => format!("its accent lies on other rows than that of {other:?}, which is drawn the same"),
        SEAM => format!("an edge that it shares with the layer {other:?} parts from it"),
        _ => "ink that is drawn inside usWinAscent and usWinDescent passes them".into(),
    }
}

fn sets(font: &Font, shapes: &[Shape]) -> BTreeMap<Set, Vec<Member>> {
    let (groups, em) = (survey::groups(font), font.units_per_em());
    let edges_of =
        |shape: &Shape| Structure::new(shape, em).map(|structure| structure.profiles.y).unwrap_or_default();
    let profiles: Vec<_> = shapes.par_iter().map(edges_of).collect();
    let mut sets: BTreeMap<Set, Vec<Member>> = BTreeMap::new();
    let height = |glyph, edge: &Edge| Member { glyph, from: None, to: edge.point, drawn: edge.level };
    for ((glyph, profile), group) in font.glyph_ids().zip(&profiles).zip(groups) {
        let mut add = |set, member| sets.entry(set).or_default().push(member);
        let span = |[low, high]: [&Edge; 2]| Member {
            glyph,
            from: Some(low.point),
            to: high.point,
            drawn: high.level - low.level,
        };
        // An accent may have to move to clear its letter, so only glyphs in one piece are compared.
        if let Some(ends) =
            ends(profile.edges.iter()).filter(|_| profile.part_ends().len() == 1 && group.class < Class::Mark)
        {
            [false, true]
                .into_iter()
                .zip(ends)
                .for_each(|(is_top, end)| add(Set::Ends(group.whole(), is_top), height(glyph, end)));
        }
        profile
            .twins(em)
            .into_iter()
            .flatten()
            .for_each(|ends| add(Set::Twins(glyph), span(ends.map(|end| profile.edge(end)))));
        for sides in profile.gaps.iter().map(|gap| [gap.below, gap.above].map(|side| profile.edge(side))) {
            if group.class >= Class::Other && sides.iter().all(|side| side.form == Form::Flat) {
                add(Set::Gaps(glyph), span(sides));
            }
        }
        for (stroke, heights) in
            profile.ports().filter(|_| !matches!(group.class, Class::Upper | Class::Figure))
        {
            for (is_high, side) in [false, true].into_iter().zip(stroke.sides()) {
                add(Set::Ports(group.script, heights, is_high), height(glyph, profile.edge(side)));
            }
        }
    }
    for (letter, mark) in precomposed(font) {
        let Some(drawn) = ends(profiles[mark.index()].edges.iter()) else { continue };
        let profile = &profiles[letter.index()];
        let is_alike = |part: &[&Edge; 2]| {
            (0..2).all(|end| (part[end].level - drawn[end].level).abs() <= em.units(EQUAL))
        };
        let mut parts =
            profile.part_ends().into_iter().flatten().map(|ends| ends.map(|end| profile.edge(end)));
        for (is_top, end) in [false, true].into_iter().zip(parts.find(is_alike).into_iter().flatten()) {
            let members = sets.entry(Set::Mark(mark, is_top));
            members
                .or_insert_with(|| vec![height(mark, drawn[usize::from(is_top)])])
                .push(height(letter, end));
        }
    }
    for (base, layers) in font.colour_glyphs() {
        for (layer, edge) in layers
            .into_iter()
            .flat_map(|layer| profiles[layer.index()].edges.iter().map(move |edge| (layer, edge)))
        {
            sets.entry(Set::Seam(base, edge.level as i32)).or_default().push(height(layer, edge));
        }
    }
    sets.retain(|_, members| members.len() > 1);
    sets.values_mut().for_each(|members| members.sort_by(|a, b| a.drawn.total_cmp(&b.drawn)));
    sets
}

/// Each accented letter, with each combining mark that it is made of.
fn precomposed(font: &Font) -> Vec<(GlyphId, GlyphId)> {
    let (characters, mut pairs) = (BTreeMap::from_iter(font.characters()), Vec::new());
    for (character, letter) in &characters {
        decompose_canonical(*character, |part| {
            let mark = characters.get(&part).filter(|mark| is_combining_mark(part) && *mark != letter);
            pairs.extend(mark.map(|mark| (*letter, *mark)));
        });
    }
    pairs
}

fn ends<'e>(edges: impl Iterator<Item = &'e Edge> + Clone) -> Option<[&'e Edge; 2]> {
    let edges = edges.filter(|edge| edge.overhang == 0.0);
    let lower = |a: &&Edge, b: &&Edge| a.level.total_cmp(&b.level);
    Some([edges.clone().min_by(lower)?, edges.max_by(lower)?])
}

/// Each fault's kind, its glyph, and the glyph that it disagrees with.
fn faults(
    font: &Font,
    shapes: &[Shape],
    sets: &BTreeMap<Set, Vec<Member>>,
    size: &Size,
) -> Vec<(&'static str, GlyphId, GlyphId)> {
    let (em, mut faults) = (font.units_per_em(), Vec::new());
    let scale = f64::from(size.ppem().0) / f64::from(em.0);
    let load = |id| {
        size.load(id)
            .map_or(Vec::new(), |glyph| glyph.outline.points.iter().map(|point| point.y.get()).collect())
    };
    let heights: Vec<Vec<f64>> = font.glyph_ids().map(load).collect();
    let fitted = |member: &Member| {
        let at = |point: PointId| heights[member.glyph.index()].get(point.index()).copied();
        Some(at(member.to)? - member.from.map_or(Some(0.0), at)?)
    };
    for (set, members) in sets {
        let (kind, alike) = match set {
            Set::Ends(..) => (HEIGHTS, ONE_HEIGHT / scale),
            Set::Ports(..) => (JOIN, ONE_UNIT),
            Set::Mark(..) => (MARK, em.units(EQUAL)),
            Set::Seam(..) => (SEAM, ONE_UNIT),
            Set::Twins(_) => (TWINS, em.units(EQUAL)),
            Set::Gaps(_) => (GAPS, em.units(EQUAL)),
        };
        let mut rest = &members[..];
        while let Some(first) = rest.first() {
            let (kin, others) =
                rest.split_at(rest.partition_point(|member| member.drawn - first.drawn <= alike));
            let mut results: Vec<_> =
                kin.iter().filter_map(|member| Some((fitted(member)?, member.glyph))).collect();
            results.sort_by(|a, b| a.0.total_cmp(&b.0));
            if let Some(&(usual, other)) = results.get(results.len() / 2) {
                faults.extend(
                    results
                        .iter()
                        .filter(|(result, _)| (result - usual).abs() >= VISIBLE)
                        .map(|(_, glyph)| (kind, *glyph, other)),
                );
            }
            rest = others;
        }
    }
    for (limit, way) in font.windows_cell().into_iter().flatten().zip([-1.0, 1.0]) {
        let (limit, row) = (way * f64::from(limit.0), (way * f64::from(limit.0) * scale).round());
        let is_clipped = |id: &GlyphId| {
            let points = shapes[id.index()]
                .points
                .iter()
                .zip(&heights[id.index()])
                .filter(|(point, _)| point.on_curve);
            points.clone().all(|(point, _)| way * point.at.y <= limit)
                && points.clone().any(|(_, height)| way * height - row >= VISIBLE)
        };
        faults.extend(font.glyph_ids().filter(is_clipped).map(|id| (CLIPPED, id, id)));
    }
    faults
}

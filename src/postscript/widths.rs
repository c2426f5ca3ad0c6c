//! A subfont's standard stems: its own if its letters have them, and else the survey's.

use std::collections::BTreeMap;

use super::Hinter;
use crate::analysis::discs::Edge;
use crate::analysis::survey::{Class, Measure};
use crate::font::cff::{Number, Private};
use crate::units::{Axis, GlyphId, Units};

/// A font's own standard stem is good if a shared width is within this share of it. Those of several
/// subfonts were each chosen with care, and are not judged.
const NEAR: f64 = 0.25;
/// A main width has this share of the commonest one's strokes.
const LEAST_SHARE: f64 = 0.1;
/// A DICT holds twelve, but engines snap to any of them, and more than a few snap nothing.
const MOST_WIDTHS: usize = 4;

/// The strokes that share one width.
#[derive(Default)]
struct Kind<'a> {
    length: f64,
    strokes: Vec<(GlyphId, [&'a Edge; 2])>,
}

pub fn settle(hinter: &Hinter, subfont: usize, axis: Axis, private: &mut Private) {
    let kinds = kinds(hinter, subfont, axis);
    let main = kinds.iter().take(MOST_WIDTHS).filter(|kind| kind.length >= LEAST_SHARE * kinds[0].length);
    let measured = |kind: &Kind| {
        hinter.commonest(private, axis, kind.strokes.iter().copied(), |[low, high]| Some(&high? - &low?))
    };
    let mut widths: Vec<_> = main.filter_map(measured).filter(|width| width.get() > 0.0).collect();
    let is_good = |own: f64| {
        let is_near = |width: Number| (width.get() - own).abs() <= NEAR * own;
        own > 0.0 && (hinter.cff.has_several_subfonts() || kinds.iter().filter_map(measured).any(is_near))
    };
    if let Some(standard) =
        widths.first().cloned().filter(|_| !private.standard_stem(axis).is_some_and(is_good))
    {
        widths.sort();
        widths.dedup_by_key(|width| width.get());
        private.set_stems(axis, &standard, &widths);
    }
}

/// The commonest first. Letters and figures decide, if the subfont has any.
fn kinds<'a>(hinter: &'a Hinter, subfont: usize, axis: Axis) -> Vec<Kind<'a>> {
    let (survey, mut kinds) = (hinter.surveyed.survey, BTreeMap::<Units, Kind>::new());
    let has_letters = hinter.glyphs_of(subfont).any(|(_, group, _)| group.class <= Class::Figure);
    for (id, group, structure) in hinter.glyphs_of(subfont) {
        let profile = &structure.profiles[axis];
        for stroke in profile.strokes.iter().filter(|_| group.class <= Class::Figure || !has_letters) {
            let Some(shared) = survey.length(group, Measure::Stroke(axis), profile.width(stroke)) else {
                continue;
            };
            let shared = survey.controls[shared.index()].value;
            let kind = kinds.entry(shared).or_default();
            kind.length += stroke.length;
            if Units::nearest(profile.width(stroke)) == shared {
                kind.strokes.push((id, stroke.sides().map(|side| profile.edge(side))));
            }
        }
    }
    let mut kinds: Vec<_> = kinds.into_values().collect();
    kinds.sort_by(|a, b| b.length.total_cmp(&a.length));
    kinds
}

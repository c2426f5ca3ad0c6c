//! The widths that letters with bowls share, such as `o`, `b`, `d`, `p` and `q`.

use std::collections::BTreeMap;

use super::peaks::{Vote, peaks};
use super::{Class, Generation, ScriptTag, Specimen};
use crate::analysis::discs::{Form, Structure};

/// Bowls whose widths' logarithms are this near were drawn to one width.
const ALIKE: f64 = 0.025;
/// Fewer letters than this share nothing worth keeping.
const LEAST_LETTERS: f64 = 3.0;
const MOST_WIDTHS: usize = 8;

/// The shared widths of each script, in font units.
#[derive(Default)]
pub struct Bowls(BTreeMap<ScriptTag, Vec<f64>>);

impl Bowls {
    pub fn find(specimen: &Specimen) -> Self {
        let mut votes: BTreeMap<_, Vec<Vote>> = BTreeMap::new();
        for (group, structure) in specimen
            .glyphs()
            .filter(|(group, _)| group.class <= Class::Upper && group.generation == Generation::Alphabet)
        {
            votes
                .entry(group.script)
                .or_default()
                .extend(width(structure).map(|width| Vote { value: width.ln(), weight: 1.0 }));
        }
        let shared = |votes| {
            let found = peaks(votes, ALIKE, ALIKE, MOST_WIDTHS).into_iter();
            found.filter(|peak| peak.weight >= LEAST_LETTERS).map(|peak| peak.value.exp()).collect()
        };
        Self(votes.into_iter().map(|(script, votes)| (script, shared(votes))).collect())
    }

    /// The width that this letter shares with others.
    pub fn shared(&self, script: ScriptTag, structure: &Structure) -> Option<f64> {
        let own = width(structure)?;
        self.0.get(&script)?.iter().copied().find(|shared| (own / shared).ln().abs() <= ALIKE)
    }
}

/// The width across the two outermost strokes, if either is round.
fn width(structure: &Structure) -> Option<f64> {
    let profile = &structure.profiles.x;
    let strokes = || profile.strokes.iter().filter(|stroke| !stroke.is_dot);
    let left = strokes().map(|stroke| profile.edge(stroke.low)).min_by(|a, b| a.level.total_cmp(&b.level))?;
    let right =
        strokes().map(|stroke| profile.edge(stroke.high)).max_by(|a, b| a.level.total_cmp(&b.level))?;
    let widest = strokes().map(|stroke| profile.width(stroke)).fold(0.0, f64::max);
    let width = right.surface() - left.surface();
    (width > 2.0 * widest && [left.form, right.form].contains(&Form::Round)).then_some(width)
}

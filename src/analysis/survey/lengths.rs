//! Shared stroke widths and serif lengths.

use std::collections::BTreeMap;

use super::peaks::{Vote, peaks};
use super::{Class, Generation, Group, Specimen, Survey};
use crate::plan::ControlKind;
use crate::units::{Axis, CvtId, Ems, Units};

/// Lengths are compared by their logarithms. These are alike, distinct, and near enough to share.
const ALIKE: f64 = 0.04;
const DISTINCT: f64 = 0.22;
const SHARED: f64 = 0.2;
/// Capitals share the lowercase letters' stems and serifs unless they were drawn this much heavier.
/// They always share the bars, which a line of text shows side by side at one height.
const HEAVIER_CAPITALS: f64 = 0.11;
/// Diagonals are drawn thinner than stems in order to look the same.
const DIAGONAL_SHARED: f64 = 0.3;
/// Serifs vary more than stems, and are still seen as the same.
const SERIF_LATITUDE: f64 = 1.6;
/// A shared length needs this share of the strongest one's weight.
const LEAST_SHARE: f64 = 0.06;
const MOST_LENGTHS: usize = 4;
/// Keeps a few very long strokes from outvoting the many.
const LONGEST_VOTE: Ems = Ems(0.5);
/// Symbols and accents follow the letters, in a font that has any.
const SYMBOL_S_SAY: f64 = 0.05;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Measure {
    Stroke(Axis),
    Serif,
}

impl Measure {
    fn latitude(self) -> f64 {
        if self == Measure::Serif { SERIF_LATITUDE } else { 1.0 }
    }

    fn noun(self) -> &'static str {
        match self {
            Measure::Stroke(Axis::X) => "stem",
            Measure::Stroke(Axis::Y) => "bar",
            Measure::Serif => "serif",
        }
    }
}

/// Lengths that are clustered together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Pool {
    script: &'static str,
    measure: Measure,
    capitals: bool,
}

impl Pool {
    fn of(group: Group, measure: Measure) -> Self {
        Self {
            script: group.script,
            measure,
            capitals: group.class == Class::Upper && measure != Measure::Stroke(Axis::Y),
        }
    }
}

impl Survey {
    /// The shared width or length that is near `drawn`.
    pub fn length(&self, group: Group, measure: Measure, drawn: f64) -> Option<CvtId> {
        self.nearest(Pool::of(group, measure), group.generation, drawn, SHARED * measure.latitude())
    }

    /// The width for a diagonal: that of the main stems, unless it was drawn to contrast with them.
    pub fn diagonal_width(&self, group: Group, axis: Axis, drawn: f64) -> Option<CvtId> {
        let main = self.lengths.get(&Pool::of(group, Measure::Stroke(axis)))?.first();
        main.filter(|(main, since)| {
            *since <= group.generation && self.contrast(*main, drawn) <= DIAGONAL_SHARED
        })
        .map(|(main, _)| *main)
        .or_else(|| self.length(group, Measure::Stroke(axis), drawn))
    }

    fn contrast(&self, control: CvtId, drawn: f64) -> f64 {
        (drawn / f64::from(self.controls[control.index()].value.0)).ln().abs()
    }

    fn nearest(&self, pool: Pool, generation: Generation, drawn: f64, within: f64) -> Option<CvtId> {
        let known = self.lengths.get(&pool)?.iter().filter(|(_, since)| *since <= generation);
        let contrasts = known.map(|(id, _)| (self.contrast(*id, drawn), *id));
        contrasts
            .filter(|(contrast, _)| *contrast <= within)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, id)| id)
    }

    pub(super) fn add_lengths(&mut self, specimen: &Specimen) {
        for ((generation, pool), votes) in votes(specimen) {
            let latitude = pool.measure.latitude();
            let found = peaks(votes, ALIKE * latitude, DISTINCT * latitude, MOST_LENGTHS);
            for peak in found.iter().filter(|peak| peak.weight >= LEAST_SHARE * found[0].weight) {
                let drawn = peak.value.exp().max(1.0);
                let earlier = self.nearest(pool, generation, drawn, DISTINCT * latitude);
                let is_earlier =
                    |(id, since): &(CvtId, Generation)| Some(*id) == earlier && *since < generation;
                if self.lengths.get(&pool).is_some_and(|known| known.iter().any(is_earlier)) {
                    continue;
                }
                let lowercase = self.nearest(
                    Pool { capitals: false, ..pool },
                    generation,
                    drawn,
                    HEAVIER_CAPITALS * latitude,
                );
                let control = lowercase.unwrap_or_else(|| {
                    self.control(pool.script, pool.measure.noun(), Units::nearest(drawn), ControlKind::Length)
                });
                self.lengths.entry(pool).or_default().push((control, generation));
            }
        }
    }
}

fn votes(specimen: &Specimen) -> BTreeMap<(Generation, Pool), Vec<Vote>> {
    let (mut votes, longest) = (BTreeMap::<_, Vec<_>>::new(), specimen.em.units(LONGEST_VOTE));
    for (group, structure) in specimen.glyphs() {
        let say = if group.class <= Class::Figure { 1.0 } else { SYMBOL_S_SAY };
        let vote = |drawn: f64, weight: f64| Vote { value: drawn.ln(), weight: say * weight };
        for axis in Axis::BOTH {
            let profile = &structure.profiles[axis];
            let strokes = profile.strokes.iter().filter(|stroke| !stroke.is_dot);
            let diagonals =
                structure.diagonals.iter().filter(|diagonal| axis == Axis::X && diagonal.axis == axis);
            let pool = votes.entry((group.generation, Pool::of(group, Measure::Stroke(axis)))).or_default();
            pool.extend(strokes.map(|stroke| vote(profile.width(stroke), stroke.length.min(longest))));
            pool.extend(
                diagonals.map(|stroke| vote(2.0 * stroke.circle.radius, stroke.length.min(longest) / 2.0)),
            );
        }
        let serifs = structure.profiles.x.spurs.iter().map(|spur| vote(spur.length, 1.0));
        votes.entry((group.generation, Pool::of(group, Measure::Serif))).or_default().extend(serifs);
    }
    votes
}

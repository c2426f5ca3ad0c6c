//! Shared stroke widths and serif lengths.

use std::collections::BTreeMap;

use super::peaks::{Vote, peaks};
use super::{Class, Generation, Group, ScriptTag, Specimen, Survey};
use crate::plan::ControlKind;
use crate::units::{Axis, CvtId, Ems, Ppem, Units};

/// Lengths are compared by their logarithms. These are alike, distinct, and near enough to share.
const ALIKE: f64 = 0.04;
const DISTINCT: f64 = 0.22;
const SHARED: f64 = 0.2;
/// Capitals share the lowercase letters' stems and serifs unless they were drawn this much heavier.
/// They always share the bars, which a line of text shows side by side at one height.
const HEAVIER_CAPITALS: f64 = 0.11;
/// Diagonals are drawn thinner than stems in order to look the same.
const DIAGONAL_SHARED: f64 = 0.3;
/// And dots are drawn wider.
const DOT_SHARED: f64 = 0.45;
/// Serifs vary more than stems, and are still seen as the same.
const SERIF_LATITUDE: f64 = 1.6;
/// A shared length needs this share of the strongest one's weight.
const LEAST_SHARE: f64 = 0.06;
const MOST_LENGTHS: usize = 4;
/// Keeps a few very long strokes from outvoting the many.
const LONGEST_VOTE: Ems = Ems(0.5);
/// Symbols and accents follow the letters, in a font that has any.
const SYMBOL_STANDING: f64 = 0.05;
/// Bars are hairlines where the stems are this many times as thick.
const HAIRLINE_CONTRAST: f64 = 1.5;
/// While hairlines are thinner than this, in pixels, a pixel for each serif's tip only clutters a letter.
/// A script with case needs its serifs sooner, to look like itself; others have less room for them.
const THINNEST_WITH_STUBS: f64 = 0.55;
const THINNEST_IN_CASED: f64 = 0.42;
/// From here on a serif is several pixels long, and would be missed however thin it is.
const LATEST_STUBS: Ppem = Ppem(18);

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
    script: ScriptTag,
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
        self.main_width(group, axis, drawn, DIAGONAL_SHARED)
    }

    /// Dots take a stem's width both ways, and so stay as round or square as they were drawn.
    pub fn dot_width(&self, group: Group, drawn: f64) -> Option<CvtId> {
        self.main_width(group, Axis::X, drawn, DOT_SHARED)
    }

    fn main_width(&self, group: Group, axis: Axis, drawn: f64, within: f64) -> Option<CvtId> {
        let &(main, since) = self.lengths.get(&Pool::of(group, Measure::Stroke(axis)))?.first()?;
        let is_near = since <= group.generation && self.ratio(main, drawn).ln() <= within;
        if is_near { Some(main) } else { self.length(group, Measure::Stroke(axis), drawn) }
    }

    /// Judged by the script that has the most letters. Scripts with case are drawn to match, so the first
    /// speaks for them all. A face without hairlines always has stubs.
    pub(super) fn size_for_stubs(&self, specimen: &Specimen) -> Option<Ppem> {
        let mut letters = BTreeMap::<_, usize>::new();
        let mut first_cased = None;
        for (group, _) in specimen.glyphs().filter(|(group, _)| group.class < Class::Figure) {
            let is_cased = group.class <= Class::Upper;
            let script = if is_cased { *first_cased.get_or_insert(group.script) } else { group.script };
            *letters.entry(script).or_default() += 1;
        }
        let (script, _) = letters.into_iter().max_by_key(|(_, count)| *count)?;
        let [stem, bar] = Axis::BOTH.map(|axis| {
            let pool =
                |capitals| self.lengths.get(&Pool { script, measure: Measure::Stroke(axis), capitals });
            let pool = pool(false).or(pool(true))?;
            Some(f64::from(self.controls[pool.first()?.0.index()].value.0))
        });
        let thinnest = if first_cased == Some(script) { THINNEST_IN_CASED } else { THINNEST_WITH_STUBS };
        let size = thinnest * self.em.units(Ems(1.0)) / bar?;
        (stem? >= HAIRLINE_CONTRAST * bar?).then(|| Ppem(size.ceil() as u16).min(LATEST_STUBS))
    }

    /// How many times the greater of the two lengths is the smaller.
    fn ratio(&self, control: CvtId, drawn: f64) -> f64 {
        let ratio = drawn / f64::from(self.controls[control.index()].value.0);
        if ratio > 0.0 { ratio.max(1.0 / ratio) } else { f64::INFINITY }
    }

    fn nearest(&self, pool: Pool, generation: Generation, drawn: f64, within: f64) -> Option<CvtId> {
        let known = self.lengths.get(&pool)?.iter().filter(|(_, since)| *since <= generation);
        let (ratio, id) =
            known.map(|(id, _)| (self.ratio(*id, drawn), *id)).min_by(|a, b| a.0.total_cmp(&b.0))?;
        (ratio.ln() <= within).then_some(id)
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
        let standing = if group.class <= Class::Figure { 1.0 } else { SYMBOL_STANDING };
        let vote = |drawn: f64, weight: f64| Vote { value: drawn.ln(), weight: standing * weight };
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

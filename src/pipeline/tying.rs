//! Lets glyphs that were fitted by themselves heed each other.

use rayon::prelude::*;

use super::analysing::Analysis;
use crate::analysis::discs::Structure;
use crate::analysis::setting::{self, Bond, Demand, Member, Round};
use crate::analysis::survey::Group;
use crate::fit::{Bound, Corrections};
use crate::plan::{Answer, GlyphPlan, Hint};
use crate::units::{GlyphId, Ppem};

/// A mark that gives way may press on the next, and a group that grows must then agree again.
const ROUNDS: usize = 3;
/// A tie that is missed by fewer pixels is not worth another fit.
const LEAST_MISS: f32 = 0.1;

#[derive(Default)]
pub struct Fitted {
    pub id: GlyphId,
    pub is_composite: bool,
    pub plan: GlyphPlan,
    pub answers: Vec<Answer>,
    /// If it was deferred.
    pub analysis: Option<Box<Analysis>>,
    pub structure: Option<Box<Structure>>,
    pub tied: Option<Box<Tied>>,
}

/// What a glyph with mutual ties keeps, to be fitted again.
#[derive(Default)]
pub struct Tied {
    /// Its y hints before they were fitted.
    pub rules: Vec<Hint>,
    pub corrections: Corrections,
    pub ties: Vec<Bound>,
    /// For each mutual tie, its value at each size.
    pub values: Vec<Vec<f32>>,
}

impl Tied {
    /// Takes the demands on each mutual tie, and reopens the sizes at which it newly misses one. Returns whether it does.
    fn heed(&mut self, demands: Vec<Vec<Demand>>, sizes: &[Ppem]) -> bool {
        let (ties, mut missed) = (self.ties.iter_mut().filter(|own| own.tie.is_mutual()), Vec::new());
        for ((bound, values), demands) in ties.zip(&self.values).zip(demands) {
            let misses = |demand: Demand, size: usize| demand.missed_by(values[size]) > LEAST_MISS;
            let is_new = |size: usize| bound.demands.get(size).is_none_or(|(_, old)| !misses(*old, size));
            let newly = (0..demands.len()).filter(|size| misses(demands[*size], *size) && is_new(*size));
            missed.extend(newly.map(|size| sizes[size]));
            bound.demands = sizes.iter().copied().zip(demands).collect();
        }
        let misses = !missed.is_empty();
        if misses {
            self.corrections.reopen(missed);
        }
        misses
    }
}

fn members(own: &Fitted, style: usize, groups: &[Group]) -> Vec<Member> {
    let Some(tied) = &own.tied else { return Vec::new() };
    let member = |(bound, values): (&Bound, &Vec<f32>)| Member {
        glyph: own.id,
        style,
        is_composite: own.is_composite,
        group: groups[own.id.index()],
        tie: bound.tie.clone(),
        values: values.clone(),
    };
    tied.ties.iter().filter(|own| own.tie.is_mutual()).zip(&tied.values).map(member).collect()
}

/// The glyphs that are fitted for good, which others must go along with.
#[derive(Default)]
pub struct Company {
    pub is_family: bool,
    members: Vec<Member>,
    style: usize,
}

impl Company {
    pub fn new(is_family: bool) -> Self {
        Self { is_family, ..Self::default() }
    }

    /// Has each of these glyphs fitted again at the sizes at which it misses a demand that it has not met with before.
    pub fn agree(
        &mut self,
        glyphs: &mut [Fitted],
        sizes: &[Ppem],
        groups: &[Group],
        refit: impl Fn(&mut Fitted) + Sync,
    ) {
        let known = self.members.len();
        for round in std::iter::once(Round::First).chain([Round::Later; ROUNDS - 1]) {
            let foreseen = |own: &Fitted| {
                let mut members = members(own, self.style, groups);
                setting::foresee_growth(&mut members, sizes);
                members
            };
            self.members.par_extend(glyphs.par_iter().flat_map_iter(foreseen));
            let mut demands = setting::demands(&self.members, sizes, round).into_iter().skip(known);
            self.members.par_drain(known..).for_each(drop);
            let count = |own: &Fitted| own.tied.as_ref().map_or(0, |tied| tied.values.len());
            let demands =
                Vec::from_iter(glyphs.iter().map(|own| Vec::from_iter(demands.by_ref().take(count(own)))));
            let misses = |(own, demands): (&mut Fitted, _)| {
                own.tied.as_mut().is_some_and(|tied| tied.heed(demands, sizes))
            };
            let misses: Vec<bool> = glyphs.par_iter_mut().zip(demands).map(misses).collect();
            let missing = Vec::from_iter(
                glyphs.iter_mut().zip(misses).filter_map(|(own, misses)| misses.then_some(own)),
            );
            if missing.is_empty() {
                break;
            }
            missing.into_par_iter().with_max_len(1).for_each(&refit);
        }
    }

    /// From now on the glyph stays as it is.
    pub fn join(&mut self, own: &Fitted, groups: &[Group]) {
        self.members.extend(members(own, self.style, groups));
    }

    /// The next style has only its characters in common with this one.
    pub fn end_style(&mut self) {
        self.members.retain(|member| matches!(member.tie.bond, Bond::Style(..)));
        self.style += 1;
    }
}

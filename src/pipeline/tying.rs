//! Lets glyphs that were fitted by themselves heed each other.

use rayon::prelude::*;

use super::analysing::Analysis;
use crate::analysis::discs::Structure;
use crate::analysis::setting::{self, Bond, Member, Round};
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
            for own in &*glyphs {
                let first = self.members.len();
                self.join(own, groups);
                setting::foresee_growth(&mut self.members[first..], sizes);
            }
            let mut demands = setting::demands(&self.members, sizes, round).into_iter().skip(known);
            self.members.truncate(known);
            let mut missing = Vec::new();
            for own in glyphs.iter_mut() {
                let (Some(tied), mut missed) = (own.tied.as_deref_mut(), Vec::new()) else { continue };
                let ties = tied.ties.iter_mut().filter(|own| own.tie.is_mutual());
                for ((bound, values), demands) in ties.zip(&tied.values).zip(&mut demands) {
                    let is_new = |size: usize| {
                        bound
                            .demands
                            .get(size)
                            .is_none_or(|(_, old)| old.missed_by(values[size]) <= LEAST_MISS)
                    };
                    let is_missed =
                        |size: &usize| demands[*size].missed_by(values[*size]) > LEAST_MISS && is_new(*size);
                    missed.extend((0..demands.len()).filter(is_missed).map(|size| sizes[size]));
                    bound.demands = sizes.iter().copied().zip(demands).collect();
                }
                if !missed.is_empty() {
                    tied.corrections.reopen(missed);
                    missing.push(own);
                }
            }
            if missing.is_empty() {
                break;
            }
            missing.into_par_iter().with_max_len(1).for_each(&refit);
        }
    }

    /// From now on the glyph stays as it is.
    pub fn join(&mut self, own: &Fitted, groups: &[Group]) {
        let Some(tied) = &own.tied else { return };
        let member = |(bound, values): (&Bound, &Vec<f32>)| Member {
            glyph: own.id,
            style: self.style,
            is_composite: own.is_composite,
            group: groups[own.id.index()],
            tie: bound.tie.clone(),
            values: values.clone(),
        };
        self.members.extend(tied.ties.iter().filter(|own| own.tie.is_mutual()).zip(&tied.values).map(member));
    }

    /// The next style has only its characters in common with this one.
    pub fn end_style(&mut self) {
        self.members.retain(|member| matches!(member.tie.bond, Bond::Style(..)));
        self.style += 1;
    }
}

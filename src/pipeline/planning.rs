//! From an analysed font to its plan, by the chosen method.

use rayon::prelude::*;

use super::job::{Analysis, GLYPHS_A_TASK, Job, Meter};
use super::{Fallback, Options, Strategy};
use crate::discs::Structure;
use crate::methods::skeleton::{self, Context, Subject};
use crate::methods::{Target, best, hybrid, model, steady, transfer};
use crate::plan::{Account, GlyphPlan, Method, Offer, Offers, Plan, Settings};
use crate::plan_file::PlanFile;
use crate::survey::Survey;
use crate::units::{GlyphId, PointId};
use crate::{Error, control_file};

pub struct Planned {
    pub plan: Plan,
    /// One for each glyph.
    pub accounts: Vec<Account>,
    pub notes: Vec<String>,
}

impl Job<'_> {
    pub fn plan(
        &mut self,
        mut survey: Survey,
        settings: &Settings,
        plan_file: Option<&PlanFile>,
        options: &Options,
        meter: &Meter,
    ) -> Result<Planned, Error> {
        plan_file.map(|file| file.merge_controls(&mut survey.controls)).transpose()?;
        let (font, em, is_variable) = (self.font, self.font.units_per_em(), self.font.is_variable());
        let context = Context { em, settings, survey: &survey, y_only: options.y_only, is_variable };
        let by_skeleton = self.plan_by_skeleton(context, options.method != Strategy::Skeleton, meter);
        let structures: Vec<_> = self.structures.iter().map(Option::as_deref).collect();
        let target =
            Target { font, context, groups: &self.groups, structures: &structures, skeleton: &by_skeleton };

        let Offers { controls, glyphs: mut offers } = offers(target, options.method, options)?;
        for (id, offer) in font.glyph_ids().zip(&mut offers).filter(|(_, offer)| !offer.plan.is_empty()) {
            font.shape(id).into_iter().for_each(|shape| steady(&mut offer.plan, &shape, em));
        }
        if options.method == Strategy::Skeleton || options.fallback == Fallback::Skeleton {
            for ((offer, plan), glyph) in offers.iter_mut().zip(by_skeleton).zip(&self.glyphs) {
                if offer.account.method == Method::None && !plan.is_empty() {
                    (offer.plan, offer.account.method) = (plan, Method::Skeleton);
                    offer.account.warnings.extend(glyph.shortcoming().map(String::from));
                }
            }
        }
        if let Some(file) = plan_file {
            overlay(&mut offers, file.offers(font, &controls)?);
        }
        self.assemble(context, &mut offers);

        let (glyphs, accounts) = offers.into_iter().map(|offer| (offer.plan, offer.account)).unzip();
        let mut plan = Plan { settings: settings.clone(), controls, glyphs };
        let notes = options
            .corrections
            .as_ref()
            .map(|file| control_file::apply(file, font, &options.faces, &mut plan));
        let mut notes = notes.transpose()?.unwrap_or_default();
        notes.extend(plan_file.iter().flat_map(|file| file.notes(font)));
        Ok(Planned { plan, accounts, notes })
    }

    /// Unless another method needs them, the structures make room for the plans one by one.
    fn plan_by_skeleton(
        &mut self,
        context: Context,
        keeps_structures: bool,
        meter: &Meter,
    ) -> Vec<GlyphPlan> {
        let plan = |(id, kept): (usize, &mut Option<Box<Structure>>)| {
            meter.tick();
            // Reading the points again costs less than keeping those of a whole font.
            let (structure, shape) = (kept.as_deref()?, &self.font.shape(GlyphId::new(id)).ok()?);
            let plan = skeleton::plan_glyph(context, Subject { shape, structure, group: self.groups[id] });
            kept.take_if(|_| !keeps_structures);
            Some(plan)
        };
        let structures = self.structures.par_iter_mut().with_max_len(GLYPHS_A_TASK);
        structures.enumerate().map(plan).map(Option::unwrap_or_default).collect()
    }

    /// Puts the components of each composite in place, once they have their own hints.
    fn assemble(&self, context: Context, offers: &mut [Offer]) {
        let plan = |(id, glyph): (usize, &Analysis)| {
            let Analysis::Assembly(shape) = glyph else { return None };
            if offers[id].account.method == Method::Plan {
                return None;
            }
            let is_hinted =
                |glyph: GlyphId| self.leaves(glyph).iter().any(|leaf| !offers[leaf.index()].plan.is_empty());
            let grid_point = |component| self.grid_point(component, offers);
            is_hinted(GlyphId::new(id)).then(|| (id, skeleton::plan_composite(context, shape, grid_point)))
        };
        let plans: Vec<_> = self.glyphs.par_iter().enumerate().filter_map(plan).collect();
        plans.into_iter().for_each(|(id, plan)| offers[id].plan = plan);
    }

    /// A point that the glyph's hints put on the grid in x.
    fn grid_point(&self, id: GlyphId, offers: &[Offer]) -> Option<PointId> {
        let first = *self.leaves(id).first()?;
        offers[first.index()].plan.hints.x.first()?.moved().map(|[point, _]| point)
    }
}

fn offers(target: Target, strategy: Strategy, options: &Options) -> Result<Offers, Error> {
    match strategy {
        Strategy::Skeleton => Ok(Offers {
            controls: target.context.survey.controls.clone(),
            glyphs: vec![Offer::default(); target.font.glyph_count()],
        }),
        Strategy::Transfer => transfer::offers(target, &options.templates),
        Strategy::Model => model::offers(target, &options.models),
        Strategy::Hybrid => hybrid::offers(target, &options.templates),
        Strategy::Best => {
            let rivals = [Strategy::Transfer, Strategy::Model].into_iter();
            let rivals =
                rivals.filter(|rival| *rival != Strategy::Transfer || !options.templates.fonts.is_empty());
            best::offers(
                target,
                rivals.map(|rival| offers(target, rival, options)).collect::<Result<_, _>>()?,
            )
        }
    }
}

/// A plan file's word is final. Where it has none, its warnings still count.
fn overlay(offers: &mut [Offer], from_file: Offers) {
    for (offer, stated) in offers.iter_mut().zip(from_file.glyphs) {
        if stated.account.method == Method::None {
            offer.account.warnings.extend(stated.account.warnings);
        } else {
            *offer = stated;
        }
    }
}

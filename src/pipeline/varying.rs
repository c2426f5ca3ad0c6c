//! Takes each region of a variable font through the fitter, as if it were a static font.

use rayon::prelude::*;

use super::analysing::{Analysed, Analysis, GLYPHS_A_TASK, Structures, analyse_instance};
use super::planning::{self, Draft};
use super::tying::Company;
use super::{MethodChoice, fitting};
use crate::analysis::letter::Letter;
use crate::analysis::survey::Survey;
use crate::error::Error;
use crate::methods::skeleton::Context;
use crate::plan::{GlyphPlan, Method, Plan, Provenance};
use crate::refine::variation::DesignSpace;
use crate::refine::variation::suiting::Tailor;
use crate::units::{GlyphId, RegionId};

pub fn survey_masters(input: &Analysed, Draft { plan, provenances, .. }: &mut Draft) -> Option<DesignSpace> {
    DesignSpace::survey(input.font, plan, |id| provenances[id.index()].method != Method::Plan)
}

/// For each glyph of a variable font, the rules that put its components in place, before the fitter takes them apart.
pub fn placings(input: &Analysed, Draft { plan, .. }: &Draft) -> Vec<GlyphPlan> {
    let placing = |(glyph, plan): (&Analysis, &GlyphPlan)| match glyph {
        Analysis::Assembly { .. } => plan.clone(),
        _ => GlyphPlan::default(),
    };
    input.glyphs.iter().zip(&plan.glyphs).filter(|_| input.font.is_variable()).map(placing).collect()
}

/// The default's region is fitted already. The others follow from there outwards, each after its nearest.
pub fn fit_regions(
    input: &Analysed,
    survey: &Survey,
    space: Option<&DesignSpace>,
    placings: &[GlyphPlan],
    draft: &mut Draft,
) -> Result<(), Error> {
    let Some(space) = space else { return Ok(()) };
    let (settings, is_open) = (draft.plan.settings.clone(), fitting::open_glyphs(input, draft));
    let regions = &settings.regions;
    if regions.reaches.is_empty() {
        draft
            .plan
            .glyphs
            .iter_mut()
            .zip(&is_open)
            .filter(|(_, is_open)| **is_open)
            .for_each(|(plan, _)| plan.generalise());
        return Ok(());
    }
    let (positions, mut fitted) = (regions.positions(input.font), vec![regions.home()]);
    let distance = |a: RegionId, b: RegionId| positions[a.index()].distance(&positions[b.index()]);
    let mut others = Vec::from_iter(regions.ids().filter(|region| *region != regions.home()));
    others.sort_by_key(|region| distance(*region, regions.home()));
    for region in others.into_iter().filter(|_| is_open.contains(&true)) {
        input.request.options.go_on()?;
        let beside = fitted.iter().copied().min_by_key(|other| distance(region, *other)).unwrap_or(region);
        let font = &input.font.clone().at(&regions.centres[region.index()])?.remembering();
        let (instance, structures, survey) = analyse_instance(input, font, survey);
        let controls = space.controls_in(font, &draft.plan.controls);
        let context = planning::context(&instance, &settings, &survey);
        let cut = Cut { instance: &instance, context, draft, is_open: &is_open, region, beside };
        let glyphs = cut.rules(&Tailor::new(context, &controls, space), &structures, placings);

        let provenance =
            |provenance: &Provenance| Provenance { method: provenance.method, ..Provenance::default() };
        let mut own = Draft {
            plan: Plan { settings: settings.clone(), controls, glyphs },
            provenances: draft.provenances.iter().map(provenance).collect(),
            notes: Vec::new(),
            layers: draft.layers.clone(),
        };
        fitting::fit(&instance, structures, (&survey, false), &mut Company::default(), &mut own);
        let plans = draft.plan.glyphs.par_iter_mut().zip(own.plan.glyphs).zip(&is_open);
        plans
            .filter(|(_, is_open)| **is_open)
            .for_each(|((plan, own), _)| plan.set_region(region, beside, &own));
        for (provenance, own) in draft.provenances.iter_mut().zip(own.provenances) {
            provenance
                .answers
                .extend(own.answers.into_iter().map(|answer| crate::plan::Answer { region, ..answer }));
        }
        fitted.push(region);
    }
    Ok(())
}

/// A variable font at the centre of a region.
struct Cut<'a> {
    instance: &'a Analysed<'a>,
    context: Context<'a>,
    draft: &'a Draft,
    is_open: &'a [bool],
    region: RegionId,
    /// The nearest region that is fitted.
    beside: RegionId,
}

impl Cut<'_> {
    /// Each glyph's rules, without corrections.
    fn rules(&self, tailor: &Tailor, structures: &Structures, placings: &[GlyphPlan]) -> Vec<GlyphPlan> {
        let Self { instance, draft, .. } = *self;
        let outline = |(id, plan): (usize, &GlyphPlan)| {
            if !self.is_open[id] {
                return plan.in_region(self.region);
            }
            let mut rules = plan.in_region(self.beside);
            [&mut rules.hints.x, &mut rules.hints.y]
                .into_iter()
                .for_each(|hints| hints.retain(|hint| !hint.is_correction()));
            // A glyph may have no ink at the default, and so no method.
            let is_by_skeleton = match draft.provenances[id].method {
                Method::None => instance.request.options.method == MethodChoice::Skeleton,
                method => method == Method::Skeleton,
            };
            let own = structures[id].as_deref().filter(|_| is_by_skeleton);
            match own.and_then(|structure| Some((structure, instance.font.shape(GlyphId::new(id)).ok()?))) {
                Some((structure, shape)) => {
                    tailor.outline(Letter { shape: &shape, structure, group: instance.groups[id] }, rules)
                }
                None => rules,
            }
        };
        let mut plans: Vec<_> =
            draft.plan.glyphs.par_iter().with_max_len(GLYPHS_A_TASK).enumerate().map(outline).collect();
        let assembly = |id: usize| {
            let own = self.is_open[id].then(|| {
                planning::placing(instance, self.context, GlyphId::new(id), |leaf| &plans[leaf.index()])
            });
            Some((id, tailor.assembly(&placings[id], own??)))
        };
        let assemblies: Vec<_> = (0..plans.len()).into_par_iter().filter_map(assembly).collect();
        assemblies.into_iter().for_each(|(id, plan)| plans[id] = plan);
        plans
    }
}

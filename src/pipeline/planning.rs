//! From an analysed font to its plan, by the chosen method.

use std::collections::BTreeSet;

use rayon::prelude::*;

use super::analysing::{Analysed, Analysis, GLYPHS_A_TASK, Structures};
use super::{Fallback, MethodChoice, Options};
use crate::analysis::discs::Structure;
use crate::analysis::letter::Letter;
use crate::analysis::survey::Survey;
use crate::error::Error;
use crate::font::Font;
use crate::formats::control_file;
use crate::methods::skeleton::{self, Context};
use crate::methods::{Target, best, colour_layers, hybrid, make_portable, model, mosaics, transfer};
use crate::plan::{GlyphPlan, Method, Plan, Proposal, Proposals, Provenance, Settings};
use crate::units::{Axis, GlyphId};

/// A whole font's plan, while it is being refined.
pub struct Draft {
    pub plan: Plan,
    /// One for each glyph.
    pub provenances: Vec<Provenance>,
    pub notes: Vec<String>,
    /// The glyphs that are fitted as colour layers or as tiles.
    pub layers: BTreeSet<GlyphId>,
}

pub fn context<'s>(input: &Analysed, settings: &'s Settings, survey: &'s Survey) -> Context<'s> {
    let (em, y_only) = (input.font.units_per_em(), input.request.options.y_only);
    Context { em, settings, survey, y_only, links_all: false, links_accents: settings.is_variable() }
}

/// A plan file's control values take the place of the survey's, for every method.
pub fn take_stated_controls(input: &Analysed, survey: &mut Survey) -> Result<(), Error> {
    input.request.plan_file.iter().try_for_each(|file| file.merge_controls(&mut survey.controls))
}

pub fn plan_by_skeleton(input: &Analysed, structures: &Structures, context: Context) -> Vec<GlyphPlan> {
    let plan = |(id, structure): (usize, &Option<Box<Structure>>)| {
        plan_outline(input, context, GlyphId::new(id), structure.as_deref()?)
    };
    let in_tasks = structures.par_iter().with_max_len(GLYPHS_A_TASK);
    in_tasks.enumerate().map(plan).map(Option::unwrap_or_default).collect()
}

pub fn plan_outline(
    input: &Analysed,
    context: Context,
    id: GlyphId,
    structure: &Structure,
) -> Option<GlyphPlan> {
    input.request.options.go_on().ok()?;
    // Reading the points again costs less than keeping those of a whole font.
    let shape = &input.font.shape(id).ok()?;
    Some(skeleton::plan_glyph(context, Letter { shape, structure, group: input.groups[id.index()] }))
}

/// Records that the glyph has the skeleton's plan.
pub fn credit_skeleton(provenance: &mut Provenance, glyph: &Analysis) {
    provenance.method = Method::Skeleton;
    provenance.warnings.extend(glyph.shortcoming().map(String::from));
}

/// The chosen method's proposals, with the fallback's for the glyphs that it leaves.
pub fn plan_by_method(
    input: &Analysed,
    structures: &Structures,
    context: Context,
    by_skeleton: Vec<GlyphPlan>,
) -> Result<Proposals, Error> {
    let (font, options) = (input.font, input.request.options);
    let structures: Vec<_> = structures.iter().map(Option::as_deref).collect();
    let target =
        Target { font, context, groups: &input.groups, structures: &structures, skeleton: &by_skeleton };
    let mut proposals = proposals(target, options.method, options)?;
    for (id, proposal) in
        font.glyph_ids().zip(&mut proposals.glyphs).filter(|(_, proposal)| !proposal.plan.is_empty())
    {
        font.shape(id).into_iter().for_each(|shape| make_portable(&mut proposal.plan, &shape, context.em));
    }
    if options.method == MethodChoice::Skeleton || options.fallback == Fallback::Skeleton {
        for ((proposal, plan), glyph) in proposals.glyphs.iter_mut().zip(by_skeleton).zip(&input.glyphs) {
            if proposal.provenance.method == Method::None && !plan.is_empty() {
                proposal.plan = plan;
                credit_skeleton(&mut proposal.provenance, glyph);
            }
        }
    }
    Ok(proposals)
}

/// The layers of a colour glyph must move alike, and so must the tiles of a mosaic. No later stage may change the
/// glyphs that this returns.
pub fn fit_layers(font: &Font, proposals: &mut Proposals) -> BTreeSet<GlyphId> {
    let take = |(id, proposal): (GlyphId, Proposal)| {
        proposals.glyphs[id.index()] = proposal;
        id
    };
    mosaics::proposals(font).into_iter().chain(colour_layers::proposals(font)).map(take).collect()
}

/// A plan file's word is final. Where it has none, its warnings still count.
pub fn take_stated_hints(input: &Analysed, proposals: &mut Proposals) -> Result<(), Error> {
    let Some(file) = &input.request.plan_file else { return Ok(()) };
    for (proposal, stated) in
        proposals.glyphs.iter_mut().zip(file.proposals(input.font, &proposals.controls)?.glyphs)
    {
        if stated.provenance.method == Method::None {
            proposal.provenance.warnings.extend(stated.provenance.warnings);
        } else {
            *proposal = stated;
        }
    }
    Ok(())
}

/// Puts the components of each composite in place, once they have their own hints.
pub fn place_components(
    input: &Analysed,
    context: Context,
    Proposals { controls, glyphs: mut proposals }: Proposals,
    layers: BTreeSet<GlyphId>,
) -> Draft {
    let plan = |id: usize| {
        let is_open = proposals[id].provenance.method != Method::Plan;
        Some((
            id,
            is_open
                .then(|| placing(input, context, GlyphId::new(id), |leaf| &proposals[leaf.index()].plan))??,
        ))
    };
    let plans: Vec<_> = (0..input.glyphs.len()).into_par_iter().filter_map(plan).collect();
    plans.into_iter().for_each(|(id, plan)| proposals[id].plan = plan);
    let (glyphs, provenances) =
        proposals.into_iter().map(|proposal| (proposal.plan, proposal.provenance)).unzip();
    let mut settings = context.settings.clone();
    settings.stubs_from = settings.stubs_from.or(context.survey.stubs_from);
    Draft { plan: Plan { settings, controls, glyphs }, provenances, notes: Vec::new(), layers }
}

/// Adds a control file's corrections, and what the user should know of both files.
pub fn correct(input: &Analysed, draft: &mut Draft) -> Result<(), Error> {
    let options = input.request.options;
    if let Some(file) = &options.corrections {
        draft.notes.extend(control_file::apply(file, input.font, &options.faces, &mut draft.plan)?);
    }
    draft.notes.extend(input.request.plan_file.iter().flat_map(|file| file.notes(input.font)));
    Ok(())
}

/// The hints that put a composite's components in place, if any of them has hints of its own.
pub fn placing<'p>(
    input: &Analysed,
    context: Context,
    id: GlyphId,
    plan_of: impl Fn(GlyphId) -> &'p GlyphPlan,
) -> Option<GlyphPlan> {
    let shape = &input.assembly(id)?;
    let grid_point = |component, axis: Axis| {
        plan_of(*input.leaves(component).first()?).hints[axis].first()?.moved().map(|[point, _]| point)
    };
    let is_hinted = input.leaves(id).into_iter().any(|leaf| !plan_of(leaf).is_empty());
    is_hinted.then(|| skeleton::plan_composite(context, shape, input.groups[id.index()], grid_point))
}

fn proposals(target: Target, strategy: MethodChoice, options: &Options) -> Result<Proposals, Error> {
    match strategy {
        MethodChoice::Skeleton => Ok(Proposals {
            controls: target.context.survey.controls.clone(),
            glyphs: vec![Proposal::default(); target.font.glyph_count()],
        }),
        MethodChoice::Transfer => transfer::proposals(target, &options.templates),
        MethodChoice::Model => model::proposals(target, &options.models),
        MethodChoice::Hybrid => hybrid::proposals(target, &options.templates),
        MethodChoice::Best => {
            let rivals = [MethodChoice::Transfer, MethodChoice::Model].into_iter();
            let rivals = rivals
                .filter(|rival| *rival != MethodChoice::Transfer || !options.templates.fonts.is_empty());
            best::proposals(
                target,
                rivals.map(|rival| proposals(target, rival, options)).collect::<Result<_, _>>()?,
            )
        }
    }
}

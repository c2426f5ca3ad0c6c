//! Takes every glyph through the fitter, components before their composites.

use std::convert::Infallible;

use rayon::prelude::*;

use super::analysing::{Analysed, Analysis, GLYPHS_A_TASK, Structures, analyse_glyph};
use super::planning::{self, Draft};
use super::tying::{Company, Fitted, Tied};
use super::widening;
use crate::analysis::discs::Structure;
use crate::analysis::letter::Letter;
use crate::analysis::setting::{Bond, Surroundings};
use crate::analysis::survey::Survey;
use crate::fit::{self, Bound, ComponentFit, Corrections, FontRules};
use crate::limits::MAX_COMPONENT_DEPTH;
use crate::plan::{GlyphPlan, Hint, Method, Plan, Provenance, Rules};
use crate::refine::pins;
use crate::units::{Axis, GlyphId};

/// In a font of more glyphs, structures take too much memory to be held for those few that are fitted again.
const MOST_HELD: usize = 8000;

struct Fitter<'a> {
    input: &'a Analysed<'a>,
    rules: FontRules<'a>,
    provenances: &'a [Provenance],
    is_open: Vec<bool>,
    may_widen: Vec<bool>,
    surroundings: Surroundings,
    /// The fit of each component that has one. They cannot be known beside old hints.
    fits: Vec<Option<Box<ComponentFit>>>,
}

/// For each glyph, whether it is fitted. The user's own hints, the paper's, and those of colour layers stay as they are.
pub fn open_glyphs(input: &Analysed, Draft { plan, provenances, layers, .. }: &Draft) -> Vec<bool> {
    let is_open = |id: GlyphId| {
        plan.settings.rules == Rules::Full
            && provenances[id.index()].method != Method::Plan
            && !layers.contains(&id)
    };
    input.font.glyph_ids().map(is_open).collect()
}

/// `keeps_hints` says whether the font's old hints stay. The `company` has the earlier styles of its family.
/// Returns the analyses of the glyphs that were deferred.
pub fn fit(
    input: &Analysed,
    mut structures: Structures,
    (survey, keeps_hints): (&Survey, bool),
    company: &mut Company,
    draft: &mut Draft,
) -> Vec<(GlyphId, Analysis)> {
    let (is_open, (depths, is_component)) = (open_glyphs(input, draft), nesting(input));
    let Draft { plan: Plan { settings, controls, glyphs }, provenances, .. } = draft;
    let (em, explains) = (input.font.units_per_em(), input.request.options.save_plan);
    let mut fitter = Fitter {
        input,
        rules: FontRules { em, settings, controls, survey, explains, ties: &[], may_widen: false },
        provenances,
        is_open,
        // Old hints may come with tables of advances.
        may_widen: widening::may_widen(input).into_iter().map(|may| may && !keeps_hints).collect(),
        surroundings: Surroundings::new(input.font, company.is_family),
        fits: glyphs.iter().map(|_| None).collect(),
    };
    let (mut answers, sizes) = (vec![Vec::new(); glyphs.len()], fitter.rules.tied_sizes());
    let (deepest, mut fitted, mut deferred) =
        (depths.iter().copied().max().unwrap_or(0), Vec::new(), Vec::new());
    for depth in 0..=deepest {
        let (due, first) =
            (Vec::from_iter((0..depths.len()).filter(|id| depths[*id] == depth)), fitted.len());
        fitted.extend(due.into_iter().map(|id| Fitted {
            id: GlyphId::new(id),
            is_composite: input.glyphs[id].body().is_composite,
            plan: std::mem::take(&mut glyphs[id]),
            structure: structures[id].take(),
            ..Fitted::default()
        }));
        fitted[first..].par_iter_mut().with_max_len(GLYPHS_A_TASK).for_each(|own| {
            input.request.meter.tick();
            if matches!(input.glyphs[own.id.index()], Analysis::Deferred) {
                fitter.catch_up(own);
            }
            fitter.fit(own, glyphs);
            if own.is_composite && fitter.is_open[own.id.index()] {
                own.plan.hints.x.extend(widening::of_composite(input, own.id, glyphs));
            }
        });
        // Beside old hints, the rows of other glyphs are not known here.
        if !keeps_hints {
            company.agree(&mut fitted, &sizes, &input.groups, |own: &mut Fitted| {
                fitter.fit(own, glyphs);
            });
        }
        let measure = |Fitted { id, plan, .. }: &Fitted| {
            let shape = (!keeps_hints && is_component[id.index()]).then(|| input.font.shape(*id).ok())??;
            let fit =
                ComponentFit::new(fitter.rules, &shape, plan, |part| fitter.fits[part.index()].as_deref())?;
            Some((*id, Box::new(fit)))
        };
        for (id, fit) in fitted.par_iter().filter_map(measure).collect::<Vec<_>>() {
            fitter.fits[id.index()] = Some(fit);
        }
        // A glyph that nothing is made of can still go along with later ones.
        let is_done =
            |own: &mut Fitted| depth == deepest || is_component[own.id.index()] || own.tied.is_none();
        for own in fitted.extract_if(.., is_done) {
            company.join(&own, &input.groups);
            deferred.extend(own.analysis.map(|analysis| (own.id, *analysis)));
            (glyphs[own.id.index()], answers[own.id.index()]) = (own.plan, own.answers);
        }
    }
    company.end_style();
    let Fitter { is_open, .. } = fitter;
    provenances.iter_mut().zip(answers).for_each(|(provenance, answers)| provenance.answers = answers);
    for (id, analysis) in
        deferred.iter().filter(|(id, _)| is_open[id.index()] && !glyphs[id.index()].is_empty())
    {
        planning::credit_skeleton(&mut provenances[id.index()], analysis);
    }
    deferred
}

impl Fitter<'_> {
    /// Takes a deferred glyph through the stages before this one.
    fn catch_up(&self, own: &mut Fitted) {
        let (input, FontRules { settings, survey, .. }) = (self.input, self.rules);
        let (analysis, structure) = analyse_glyph(input.request, input.font, own.id);
        own.analysis = Some(Box::new(analysis));
        if let Some(structure) = structure.filter(|_| self.is_open[own.id.index()]) {
            let context = planning::context(input, settings, survey);
            own.plan = planning::plan_outline(input, context, own.id, &structure).unwrap_or_default();
            own.structure = Some(Box::new(structure));
        }
    }

    /// Fits a glyph by itself, or, once it has ties, again in y as others demand. `plans` are those of its components.
    fn fit(&self, own: &mut Fitted, plans: &[GlyphPlan]) -> Option<()> {
        let (input, id, plan, is_first) = (self.input, own.id, &mut own.plan, own.tied.is_none());
        let Tied { rules: unfitted, mut corrections, ties, .. } = *own.tied.take().unwrap_or_default();
        if !is_first {
            plan.hints.y = unfitted;
        }
        let (analysis, structure) = (&input.glyphs[id.index()], own.structure.take());
        let (shape, is_one_outline) =
            (&input.font.shape(id).ok()?, matches!(analysis, Analysis::Outline { .. }));
        let leaves = if shape.parts.is_empty() { Vec::new() } else { leaves(input, id, plans) };
        if is_first
            && is_one_outline
            && !leaves.is_empty()
            && self.provenances[id.index()].method != Method::Plan
        {
            pins::add_placed(plan, shape, &leaves);
            pins::add_retouched(plan, shape, &leaves);
        }
        let is_hinted = leaves.iter().any(|(leaf, _)| !leaf.is_empty()) || !plan.is_empty();
        // A lone component that is not raised stays just as it was fitted.
        let is_copy = !is_one_outline
            && plan.hints.y.is_empty()
            && matches!(&shape.parts[..], [only] if only.is_unshifted());
        let components = |part: GlyphId| self.fits[part.index()].as_deref();
        let is_known = shape.parts.iter().all(|part| components(part.component.glyph).is_some());
        (is_hinted && is_known && !is_copy && self.is_open[id.index()])
            .then(|| input.request.options.go_on().ok())??;

        let structure = structure.or_else(|| Structure::new(shape, self.rules.em).ok().map(Box::new))?;
        let letter = Letter { shape, structure: &structure, group: input.groups[id.index()] };
        // Ideographs are too many to be fitted twice, and their zones keep them in line.
        let found = || {
            self.surroundings.ties(id, letter).into_iter().filter(|tie| !matches!(tie.bond, Bond::Skyline(_)))
        };
        let ties =
            if is_first { found().map(|tie| Bound { tie, demands: Vec::new() }).collect() } else { ties };
        let (rules, mutual) = (
            FontRules {
                ties: &ties,
                may_widen: self.may_widen[id.index()] && leaves.is_empty(),
                ..self.rules
            },
            || ties.iter().map(|own| &own.tie).filter(|tie| tie.is_mutual()),
        );
        let unfitted = mutual().next().map(|_| plan.hints.y.clone());
        let pin = |hints: &mut Vec<Hint>, axis: Axis| {
            let mut plan = GlyphPlan::default();
            plan.hints[axis] = std::mem::take(hints);
            pins::add_retouched(&mut plan, shape, &leaves);
            *hints = std::mem::take(&mut plan.hints[axis]);
        };
        let answers = match (shape.parts.is_empty(), is_first) {
            (true, true) => fit::fit_glyph(rules, letter, plan, &mut corrections),
            (true, false) => fit::fit_heights(rules, letter, plan, &mut corrections),
            (false, _) => {
                let mut fit = |axis, corrections: &mut Corrections| {
                    fit::fit_composite(
                        rules,
                        (letter, axis),
                        is_one_outline,
                        plan,
                        components,
                        pin,
                        corrections,
                    )
                };
                let mut answers = fit(Axis::Y, &mut corrections);
                if is_first && leaves.iter().any(|(leaf, _)| !leaf.hints.x.is_empty()) {
                    answers.extend(fit(Axis::X, &mut Corrections::default()));
                }
                answers
            }
        };
        own.answers.retain(|answer| answer.axis == Axis::X);
        own.answers.extend(answers);
        let (unfitted, values) = (unfitted?, fit::measure(rules, (shape, &own.plan), components, mutual())?);
        own.structure = Some(structure).filter(|_| input.glyphs.len() <= MOST_HELD);
        own.tied = Some(Box::new(Tied { rules: unfitted, corrections, ties, values }));
        Some(())
    }
}

/// Makes engines agree on the composites again, if their components have been corrected since they were fitted.
pub fn pin_composites(input: &Analysed, Draft { plan, provenances, .. }: &mut Draft) {
    if !input.request.options.polish && input.request.options.corrections.is_none() {
        return;
    }
    let pinned = |(id, own): (usize, &GlyphPlan)| {
        let is_open =
            input.glyphs[id].body().is_composite && !own.is_empty() && provenances[id].method != Method::Plan;
        let (shape, mut own) =
            is_open.then(|| Some((input.font.shape(GlyphId::new(id)).ok()?, own.clone())))??;
        let leaves = leaves(input, GlyphId::new(id), &plan.glyphs);
        let Ok(()) = own.change_everywhere(|own| {
            pins::add_retouched(own, &shape, &leaves);
            Ok::<_, Infallible>(())
        });
        Some((id, own))
    };
    let pinned: Vec<_> = plan.glyphs.par_iter().enumerate().filter_map(pinned).collect();
    pinned.into_iter().for_each(|(id, own)| plan.glyphs[id] = own);
}

/// The plans of a composite's simple glyphs, each with its number of points.
fn leaves<'a>(input: &Analysed, id: GlyphId, plans: &'a [GlyphPlan]) -> Vec<(&'a GlyphPlan, usize)> {
    let leaf = |leaf: GlyphId| (&plans[leaf.index()], input.glyphs[leaf.index()].body().points);
    input.font.simple_glyphs_of(id).into_iter().map(leaf).collect()
}

/// For each glyph, how deeply its components are nested, and whether it is a component itself.
fn nesting(input: &Analysed) -> (Vec<usize>, Vec<bool>) {
    let components = |(id, glyph): (GlyphId, &Analysis)| {
        let parts = glyph.body().is_composite.then(|| input.font.components(id)).flatten();
        Vec::from_iter(parts.into_iter().flatten().map(|part| part.glyph.index()))
    };
    let components: Vec<_> = input.font.glyph_ids().zip(&input.glyphs).map(components).collect();
    let (mut depths, mut is_component) = (vec![0; components.len()], vec![false; components.len()]);
    components.iter().flatten().for_each(|part| is_component[*part] = true);
    for _ in 0..=MAX_COMPONENT_DEPTH {
        for (id, parts) in components.iter().enumerate() {
            depths[id] = parts.iter().map(|part| depths[*part] + 1).max().unwrap_or(0);
        }
    }
    (depths, is_component)
}

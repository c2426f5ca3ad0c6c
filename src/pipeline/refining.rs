//! The stages that improve a finished plan.

use std::borrow::Cow;

use rayon::prelude::*;

use super::job::{Analysis, GLYPHS_A_TASK, Job};
use super::planning::Draft;
use crate::analysis::discs::Structure;
use crate::analysis::letter::Letter;
use crate::analysis::survey::Survey;
use crate::bytecode::Compiler;
use crate::error::Error;
use crate::fit::{self, Heights, Instance};
use crate::limits::MAX_COMPONENT_DEPTH;
use crate::plan::{GlyphPlan, Method, Plan, Rules};
use crate::refine::pins;
use crate::refine::polish::{self, Role};
use crate::refine::variation::DesignSpace;
use crate::units::GlyphId;

impl<'a> Job<'a> {
    /// Makes a variable font's plan hold across its design space.
    pub fn vary(&self, Draft { plan, accounts, .. }: &mut Draft) -> Option<DesignSpace<'a>> {
        let space = DesignSpace::of(self.font)?;
        space.adapt(plan, |id| accounts[id.index()].method != Method::Plan);
        Some(space)
    }

    /// Fits every method's hints to each size. The user's own, and the paper's, stay as they are.
    pub fn fit(&mut self, survey: &Survey, Draft { plan, accounts, .. }: &mut Draft, space: Option<&DesignSpace>) {
        let mut structures = std::mem::take(&mut self.structures);
        let samples = space.map_or(Vec::new(), |space| space.samples(plan));
        let (em, Plan { settings, controls, glyphs }) = (self.font.units_per_em(), plan);
        let rules = fit::Rules { em, settings, controls, survey };
        let is_open = |id: GlyphId| {
            settings.rules == Rules::Full
                && accounts[id.index()].method != Method::Plan
                && !self.layers.contains(&id)
                && self.brief.options.go_on().is_ok()
        };
        // A composite starts from its components' fits, where those can be known.
        let is_foreseen = space.is_none() && self.old_hints.is_none();
        let fit_outline = |(id, (plan, kept)): (usize, (&mut GlyphPlan, &mut Option<Box<Structure>>))| {
            self.brief.meter.tick();
            let is_simple = !self.glyphs[id].body().is_composite;
            let structure = &kept.take_if(|_| is_simple || !is_foreseen).filter(|_| is_open(GlyphId::new(id)))?;
            let shape = &self.font.shape(GlyphId::new(id)).ok()?;
            let letter = Letter { shape, structure, group: self.groups[id] };
            if is_simple && space.is_none() {
                return Some(fit::fit_glyph(rules, letter, plan));
            }
            let shapes = Vec::from_iter(samples.iter().map_while(|(font, _)| font.shape(GlyphId::new(id)).ok()));
            let others = shapes.iter().zip(&samples).map(|(shape, (_, controls))| Instance { shape, controls });
            Some(fit::fit_instances(rules, letter, &Vec::from_iter([Instance { shape, controls }].into_iter().chain(others)), plan))
        };
        glyphs.par_iter_mut().zip(&mut structures).with_max_len(GLYPHS_A_TASK).enumerate().for_each(|glyph| _ = fit_outline(glyph));

        let (depths, is_component) = self.nesting();
        let mut heights: Vec<Option<Heights>> = self.glyphs.iter().map(|_| None).collect();
        for depth in 1..=depths.iter().copied().max().unwrap_or(0) {
            let measure = |id: usize| {
                let shape = (is_foreseen && is_component[id] && depths[id] + 1 == depth).then(|| self.font.shape(GlyphId::new(id)).ok())??;
                Some((id, Heights::new(rules, &shape, &glyphs[id], |part| heights[part.index()].as_ref())?))
            };
            let measured: Vec<_> = (0..glyphs.len()).into_par_iter().filter_map(measure).collect();
            measured.into_iter().for_each(|(id, own)| heights[id] = Some(own));

            let fit_composite = |id: GlyphId| {
                let (shape, mut plan) = (&self.font.shape(id).ok()?, glyphs[id.index()].clone());
                let is_one_outline = matches!(self.glyphs[id.index()], Analysis::Outline { .. });
                let leaves = self.font.simple_glyphs_of(id);
                if is_one_outline && accounts[id.index()].method != Method::Plan {
                    let leaves = leaves.iter().map(|leaf| (&glyphs[leaf.index()], self.glyphs[leaf.index()].body().points));
                    pins::add(&mut plan, shape, &Vec::from_iter(leaves));
                }
                let is_hinted = if is_one_outline { !plan.is_empty() } else { leaves.iter().any(|leaf| !glyphs[leaf.index()].is_empty()) };
                if is_foreseen && is_hinted && is_open(id) && (is_one_outline || shape.parts.len() > 1) {
                    let whole = structures[id.index()].as_deref().map(Cow::Borrowed);
                    let structure = &*whole.or_else(|| Structure::new(shape, em).ok().map(Cow::Owned))?;
                    let letter = Letter { shape, structure, group: self.groups[id.index()] };
                    fit::fit_composite(rules, letter, is_one_outline, &mut plan, |part| heights[part.index()].as_ref());
                }
                Some((id, plan))
            };
            let ids: Vec<_> = self.font.glyph_ids().filter(|id| depths[id.index()] == depth).collect();
            let fitted: Vec<_> = ids.into_par_iter().with_max_len(GLYPHS_A_TASK).filter_map(fit_composite).collect();
            fitted.into_iter().for_each(|(id, plan)| glyphs[id.index()] = plan);
        }
    }

    /// For each glyph, how deeply its components are nested, and whether it is a component itself.
    fn nesting(&self) -> (Vec<usize>, Vec<bool>) {
        let components = |id: GlyphId| {
            let parts = self.glyphs[id.index()].body().is_composite.then(|| self.font.components(id)).flatten();
            Vec::from_iter(parts.into_iter().flatten().map(|part| part.glyph.index()))
        };
        let components: Vec<_> = self.font.glyph_ids().map(components).collect();
        let (mut depths, mut is_component) = (vec![0; components.len()], vec![false; components.len()]);
        components.iter().flatten().for_each(|part| is_component[*part] = true);
        for _ in 0..=MAX_COMPONENT_DEPTH {
            for (id, parts) in components.iter().enumerate() {
                depths[id] = parts.iter().map(|part| depths[*part] + 1).max().unwrap_or(0);
            }
        }
        (depths, is_component)
    }

    pub fn polish(&self, Draft { plan, accounts, notes }: &mut Draft) -> Result<(), Error> {
        if !self.brief.options.polish {
            return Ok(());
        }
        if self.font.is_variable() {
            notes.push(
                "not polished: corrections for one instance of a variable font would harm the others".into(),
            );
            return Ok(());
        }
        let role = |id: GlyphId| match (&self.glyphs[id.index()], accounts[id.index()].method) {
            (Analysis::Outline { is_simple: true, .. }, _) if self.layers.contains(&id) => Role::Fixed,
            (Analysis::Outline { is_simple: true, .. }, Method::None | Method::Plan) => Role::Fixed,
            (Analysis::Outline { is_simple: true, .. }, _) => Role::Open,
            _ => Role::MadeOf(self.font.simple_glyphs_of(id)),
        };
        polish::polish(plan, &self.font.glyph_ids().map(role).collect::<Vec<_>>(), &self.groups, |plan| {
            let compiler = Compiler::new(self.font, &plan.settings, &plan.controls);
            let compile = |(plan, glyph): (&GlyphPlan, &Analysis)| {
                compiler.glyph(plan, glyph.body()).unwrap_or_default()
            };
            let glyphs = plan.glyphs.par_iter().zip(&self.glyphs).map(compile).collect();
            self.font.with_hints(&compiler.programs(glyphs), None)
        })
    }
}

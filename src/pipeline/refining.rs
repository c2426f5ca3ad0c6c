//! The stages that improve a finished plan.

use rayon::prelude::*;

use super::job::{Analysis, GLYPHS_A_TASK, Job};
use super::planning::Draft;
use crate::analysis::graph::Graph;
use crate::bytecode::Compiler;
use crate::error::Error;
use crate::plan::lanes::Grids;
use crate::plan::rules::Rendering;
use crate::plan::{GlyphPlan, Method, Rules};
use crate::refine::pins;
use crate::refine::polish::{self, Role};
use crate::refine::protect::{self, Instance, Subject};
use crate::refine::variation::DesignSpace;
use crate::units::GlyphId;

impl<'a> Job<'a> {
    /// Makes a variable font's plan hold across its design space.
    pub fn vary(&self, Draft { plan, accounts, .. }: &mut Draft) -> Option<DesignSpace<'a>> {
        let space = DesignSpace::of(self.font)?;
        space.adapt(plan, |id| accounts[id.index()].method != Method::Plan);
        Some(space)
    }

    /// Keeps every method's hints from harming a letter. The user's own, and the paper's, stay as they are.
    pub fn protect(&mut self, Draft { plan, accounts, .. }: &mut Draft, space: Option<&DesignSpace>) {
        let graphs = std::mem::take(&mut self.graphs);
        if plan.settings.rules == Rules::Paper {
            return;
        }
        let samples = space.map_or(Vec::new(), |space| space.samples(plan));
        let masters = samples.iter().map(|(font, controls)| (*font, &controls[..]));
        let fonts = [(self.font, &plan.controls[..])].into_iter().chain(masters);
        let (settings, em) = (&plan.settings, self.font.units_per_em());
        let fonts: Vec<_> = fonts
            .map(|(font, controls)| (font, Grids::new(settings, controls, em, Rendering::Smooth)))
            .collect();
        let protect = |(id, (glyph, graph)): (usize, (&mut GlyphPlan, Graph))| {
            if graph.features.is_empty()
                || accounts[id].method == Method::Plan
                || self.layers.contains(&GlyphId::new(id))
            {
                return;
            }
            let shapes = fonts.iter().map_while(|(font, _)| font.shape(GlyphId::new(id)).ok());
            let shapes: Vec<_> = shapes.collect();
            let instances = shapes.iter().zip(&fonts).map(|(shape, (_, grids))| Instance { shape, grids });
            let Some(is_exact) = shapes.first().map(|shape| space.is_none() && shape.parts.is_empty()) else {
                return;
            };
            let instances = &instances.collect::<Vec<_>>();
            protect::protect(&mut glyph.hints.y, &Subject { graph: &graph, instances, em, is_exact });
        };
        plan.glyphs.par_iter_mut().zip(graphs).with_max_len(GLYPHS_A_TASK).enumerate().for_each(protect);
    }

    pub fn pin_composites(&self, Draft { plan, accounts, .. }: &mut Draft) {
        for id in self.font.glyph_ids() {
            let is_reshaped = matches!(self.glyphs[id.index()], Analysis::Outline { is_simple: false, .. });
            let is_open = is_reshaped && accounts[id.index()].method != Method::Plan;
            let Some(shape) = is_open.then(|| self.font.shape(id).ok()).flatten() else { continue };
            let leaves: Vec<_> = self
                .font
                .simple_glyphs_of(id)
                .into_iter()
                .map(|leaf| (leaf, self.glyphs[leaf.index()].body().points))
                .collect();
            pins::add(&mut plan.glyphs, id, &shape, &leaves);
        }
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

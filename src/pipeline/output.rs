//! From a plan to the font's bytes and the report.

use rayon::prelude::*;

use super::fixing::Settled;
use super::job::{Analysis, Job};
use super::planning::Draft;
use super::{GlyphReport, Hinted, Report};
use crate::bytecode::{Body, Compiler, ProgramTooLong};
use crate::error::Error;
use crate::font::{GlyphProgram, Programs, TaggedTable};
use crate::formats::vtt;
use crate::keep::Role;
use crate::plan::{Account, GlyphPlan, Method, Plan};
use crate::units::GlyphId;

/// All that goes into the hinted font, and beside it.
pub struct Compiled {
    pub programs: Programs,
    pub report: Report,
    pub text: Option<String>,
    pub notes: Vec<String>,
    pub unused: Vec<String>,
}

impl<'a> Job<'a> {
    /// The plan's programs, and for each glyph that is left without one, why.
    pub fn programs(&self, plan: &Plan, variations: Option<TaggedTable>) -> (Programs, Vec<Option<String>>) {
        let compiler = Compiler::new(self.font, &plan.settings, &plan.controls);
        let (glyphs, failures) = self.compile_glyphs(plan, |plan, body| compiler.glyph(plan, body));
        (Programs { tables: Vec::from_iter(variations), ..compiler.programs(glyphs) }, failures)
    }

    pub fn compile_glyphs(
        &self,
        plan: &Plan,
        compile: impl Fn(&GlyphPlan, Body) -> Result<GlyphProgram, ProgramTooLong> + Sync,
    ) -> (Vec<GlyphProgram>, Vec<Option<String>>) {
        let compile = |(plan, glyph): (&GlyphPlan, &Analysis)| {
            let program = match glyph {
                Analysis::Failed(cause) if plan.is_empty() => Err(cause.clone()),
                _ => compile(plan, glyph.body()).map_err(|cause| cause.to_string()),
            };
            program.map_or_else(|cause| (GlyphProgram::default(), Some(cause)), |program| (program, None))
        };
        plan.glyphs.par_iter().zip(&self.glyphs).map(compile).unzip()
    }

    pub fn compile(&self, mut settled: Settled) -> Result<Compiled, Error> {
        let variations = settled.variations.take();
        let compile = || match &self.old_hints {
            Some(old) => self.programs_beside(old, &settled.draft.plan),
            None => Ok(self.programs(&settled.draft.plan, variations)),
        };
        let (compiled, names) = rayon::join(compile, || self.font.glyph_names());
        let (mut programs, failures) = compiled?;
        let unused = self.unused(&settled, &programs)?;
        let Settled { draft: Draft { plan, mut accounts, mut notes }, text, .. } = settled;
        // Beside old hints, the stems follow those.
        let plan_file = self.brief.plan_file.as_ref().filter(|_| self.old_hints.is_none());
        notes.extend(plan_file.and_then(|file| file.upgrade_note(self.brief.options.states_stems())));
        for (account, cause) in
            accounts.iter_mut().zip(failures).filter_map(|(one, cause)| Some((one, cause?)))
        {
            account.method = Method::None;
            account.warnings.push(format!("left unhinted: {cause}"));
        }

        let row = |(id, (name, program))| self.row(GlyphId::new(id), name, program, &accounts);
        let rows = names.into_par_iter().zip(&programs.glyphs).enumerate().map(row);
        let report = Report { glyphs: rows.collect() };

        if self.brief.options.vtt_source {
            vtt::add_sources(self.font, &plan, &mut programs)?;
        }
        plan.glyphs.into_par_iter().for_each(drop);
        Ok(Compiled { programs, report, text, notes, unused })
    }

    pub fn write(&self, compiled: Compiled) -> Result<Hinted, Error> {
        if let Some(old) = &self.old_hints {
            return self.write_beside(old, compiled);
        }
        let Compiled { programs, report, text, notes, unused } = compiled;
        Ok(Hinted {
            font: self.font.with_hints(&programs, self.brief.options.modified)?,
            report,
            plan: text,
            notes,
            unused,
        })
    }

    fn row(&self, id: GlyphId, name: String, program: &GlyphProgram, accounts: &[Account]) -> GlyphReport {
        let leaves = self.leaves(id);
        let parts = || leaves.iter().map(|leaf| &accounts[leaf.index()]);
        let methods = [&accounts[id.index()]].into_iter().chain(parts()).map(|account| account.method);
        GlyphReport {
            id: id.0,
            name,
            method: methods.into_iter().find(|method| *method != Method::None).unwrap_or_default(),
            discs: leaves.iter().map(|leaf| self.glyphs[leaf.index()].discs()).sum(),
            bytes: program.bytes.len(),
            offered: parts().map(|account| account.offered).sum(),
            kept: parts().map(|account| account.kept).sum(),
            warnings: accounts[id.index()].warnings.clone(),
            untouched: self.old_hints.as_ref().is_some_and(|old| old.roles.role(id) == Role::Kept),
        }
    }
}

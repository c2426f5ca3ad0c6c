//! From a plan to the font's bytes and the report.

use rayon::prelude::*;

use super::job::{Analysis, Job};
use super::planning::Draft;
use super::{GlyphReport, Hinted, Report};
use crate::bytecode::Compiler;
use crate::error::Error;
use crate::font::{GlyphProgram, Programs};
use crate::formats::{plan_file, vtt};
use crate::plan::{Account, GlyphPlan, Method};
use crate::refine::variation::DesignSpace;
use crate::units::GlyphId;

/// All that goes into the hinted font, and beside it.
pub struct Compiled {
    programs: Programs,
    report: Report,
    text: Option<String>,
    notes: Vec<String>,
}

impl<'a> Job<'a> {
    pub fn compile(&self, draft: Draft, space: Option<&DesignSpace>) -> Result<Compiled, Error> {
        let (Draft { mut plan, mut accounts, notes }, options) = (draft, self.brief.options);
        let text = options.save_plan.then(|| plan_file::write(self.font, &plan));
        plan.compact();
        let compiler = Compiler::new(self.font, &plan.settings, &plan.controls);
        let compile = |((plan, glyph), account): ((&GlyphPlan, &Analysis), &mut Account)| {
            let program = match glyph {
                Analysis::Failed(cause) if plan.is_empty() => Err(cause.clone()),
                _ => compiler.glyph(plan, glyph.body()).map_err(|cause| cause.to_string()),
            };
            program.unwrap_or_else(|cause| {
                account.method = Method::None;
                account.warnings.push(format!("left unhinted: {cause}"));
                GlyphProgram::default()
            })
        };
        let glyphs: Vec<_> =
            plan.glyphs.par_iter().zip(&self.glyphs).zip(&mut accounts).map(compile).collect();

        let row = |(id, (name, program))| self.row(GlyphId::new(id), name, program, &accounts);
        let rows = self.font.glyph_names().into_par_iter().zip(&glyphs).enumerate().map(row);
        let report = Report { glyphs: rows.collect() };

        let mut programs = compiler.programs(glyphs);
        if let Some(space) = space {
            programs.tables.extend(space.control_variations(&plan)?);
        }
        if options.vtt_source {
            vtt::add_sources(self.font, &plan, &mut programs)?;
        }
        plan.glyphs.into_par_iter().for_each(drop);
        Ok(Compiled { programs, report, text, notes })
    }

    pub fn write(&self, Compiled { programs, report, text, notes }: Compiled) -> Result<Hinted, Error> {
        Ok(Hinted {
            font: self.font.with_hints(&programs, self.brief.options.modified)?,
            report,
            plan: text,
            notes,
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
        }
    }
}

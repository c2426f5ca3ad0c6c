//! From a plan to the font's bytes and the report.

use std::collections::BTreeMap;

use kurbo::Affine;
use rayon::prelude::*;

use super::analysing::{Analysed, Analysis};
use super::fixing::{Settled, unused};
use super::keeping::{OldHints, programs_beside, write_beside};
use super::planning::Draft;
use super::{GlyphReport, Hinted, Report};
use crate::bytecode::{Body, Compiler, ProgramTooLong};
use crate::error::Error;
use crate::font::{GlyphProgram, Offsets, Programs, TaggedTable};
use crate::formats::vtt;
use crate::old_hints::Standing;
use crate::plan::{Answer, GlyphPlan, Method, Plan, Provenance};
use crate::refine::fixes::exemptions::Exemptions;
use crate::units::GlyphId;

/// Few glyphs have any exemptions.
pub type AllExemptions = BTreeMap<GlyphId, Exemptions>;

/// All that goes into the hinted font, and beside it.
pub struct Compiled {
    pub programs: Programs,
    pub report: Report,
    pub text: Option<String>,
    pub notes: Vec<String>,
    pub unused: Vec<String>,
    pub answers: Vec<Vec<Answer>>,
}

/// The plan's programs, and for each glyph that is left without one, why.
pub fn programs(
    input: &Analysed,
    plan: &Plan,
    exemptions: &AllExemptions,
    variations: Option<TaggedTable>,
) -> (Programs, Vec<Option<String>>) {
    let compiler = Compiler::new(input.font, &plan.settings, &plan.controls);
    let (mut glyphs, failures) =
        compile_glyphs(input, plan, exemptions, |plan, body| compiler.glyph(plan, body));
    // Components that are off the grid gain nothing from offsets that are on it.
    let is_bare = |id: GlyphId| plan.glyphs[id.index()].is_empty();
    for (id, program) in input.font.glyph_ids().zip(&mut glyphs) {
        if program.offsets == Offsets::WithoutX && is_bare(id) && input.leaves(id).into_iter().all(is_bare) {
            program.offsets = Offsets::None;
        }
    }
    (Programs { tables: Vec::from_iter(variations), ..compiler.final_programs(glyphs) }, failures)
}

pub fn compile_glyphs(
    input: &Analysed,
    plan: &Plan,
    exemptions: &AllExemptions,
    compile: impl Fn(&GlyphPlan, Body) -> Result<GlyphProgram, ProgramTooLong> + Sync,
) -> (Vec<GlyphProgram>, Vec<Option<String>>) {
    let compile = |(id, (plan, glyph)): (usize, (&GlyphPlan, &Analysis))| {
        let program = match (glyph, exemptions.get(&GlyphId::new(id))) {
            (Analysis::Failed(cause), _) if plan.is_empty() => Err(cause.clone()),
            (_, Some(own)) => own.program(plan, glyph.body(), &compile).map_err(|cause| cause.to_string()),
            (_, None) => compile(plan, glyph.body()).map_err(|cause| cause.to_string()),
        };
        program.map_or_else(|cause| (GlyphProgram::default(), Some(cause)), |program| (program, None))
    };
    plan.glyphs.par_iter().zip(&input.glyphs).enumerate().map(compile).unzip()
}

pub fn compile(input: &Analysed, old: Option<&OldHints>, mut settled: Settled) -> Result<Compiled, Error> {
    let variations = settled.variations.take();
    let compile = || match old {
        Some(old) => programs_beside(input, old, &settled.draft.plan, &settled.exemptions),
        None => Ok(programs(input, &settled.draft.plan, &settled.exemptions, variations)),
    };
    let (compiled, names) = rayon::join(compile, || input.font.glyph_names());
    let (mut programs, failures) = compiled?;
    let unused = unused(input, &settled, &programs)?;
    let Settled { draft: Draft { plan, mut provenances, mut notes, .. }, text, .. } = settled;
    notes.extend_from_slice(&input.request.chosen.notes);
    // Beside old hints, the stems follow those.
    let plan_file = input.request.plan_file.as_ref().filter(|_| old.is_none());
    notes.extend(plan_file.and_then(|file| file.upgrade_note(input.request.options.states_stems())));
    notes.extend(transformed_components(input, &names));
    if input.request.options.vtt_source && plan.settings.is_variable() {
        notes.push(
            "its Visual TrueType sources hold the default's rules, and no corrections for regions".into(),
        );
    }
    for (provenance, cause) in
        provenances.iter_mut().zip(failures).filter_map(|(one, cause)| Some((one, cause?)))
    {
        provenance.method = Method::None;
        provenance.warnings.push(format!("left unhinted: {cause}"));
    }

    if input.request.options.vtt_source {
        vtt::add_sources(input.font, &plan, &mut programs)?;
    }
    // The plans are most of the memory, which the report and the font can then use.
    plan.glyphs.into_par_iter().for_each(drop);

    let row = |(id, (name, program))| row(input, old, GlyphId::new(id), name, program, &provenances);
    let rows = names.into_par_iter().zip(&programs.glyphs).enumerate().map(row);
    let report = Report { glyphs: rows.collect() };
    let answers = provenances.into_iter().map(|provenance| provenance.answers).collect();
    Ok(Compiled { programs, report, text, notes, unused, answers })
}

/// Font Bakery lets a scaled or turned component pass only in a font without hints. A mirrored one fails in any.
fn transformed_components(input: &Analysed, names: &[String]) -> Option<String> {
    let is_transformed = |id: &GlyphId| {
        input
            .font
            .components(*id)
            .into_iter()
            .flatten()
            .any(|part| part.transform != Affine::IDENTITY && part.transform.determinant() > 0.0)
    };
    let mut glyphs = input.font.glyph_ids().filter(is_transformed);
    let first = &names[glyphs.next()?.index()];
    let others = Some(glyphs.count()).filter(|count| *count > 0).map(|count| format!(" and {count} more"));
    Some(format!(
        "Font Bakery's transformed_components fails in a hinted font with scaled or turned components, as in \
         {first:?}{}; fontmake decomposes them with --filter DecomposeTransformedComponentsFilter",
        others.unwrap_or_default()
    ))
}

pub fn write(input: &Analysed, old: Option<&OldHints>, compiled: Compiled) -> Result<Hinted, Error> {
    if let Some(old) = old {
        return write_beside(input, old, compiled);
    }
    let Compiled { programs, report, text, notes, unused, answers } = compiled;
    Ok(Hinted {
        font: input.font.with_hints(&programs, input.request.options.modified)?,
        report,
        plan: text,
        notes,
        unused,
        answers,
    })
}

fn row(
    input: &Analysed,
    old: Option<&OldHints>,
    id: GlyphId,
    name: String,
    program: &GlyphProgram,
    provenances: &[Provenance],
) -> GlyphReport {
    let leaves = input.leaves(id);
    let parts = || leaves.iter().map(|leaf| &provenances[leaf.index()]);
    let methods = [&provenances[id.index()]].into_iter().chain(parts()).map(|provenance| provenance.method);
    GlyphReport {
        id: id.0,
        name,
        method: methods.into_iter().find(|method| *method != Method::None).unwrap_or_default(),
        discs: leaves.iter().map(|leaf| input.glyphs[leaf.index()].discs()).sum(),
        bytes: program.bytes.len(),
        offered: parts().map(|provenance| provenance.offered).sum(),
        kept: parts().map(|provenance| provenance.kept).sum(),
        warnings: provenances[id.index()].warnings.clone(),
        untouched: old.is_some_and(|old| old.standings.standing(id) == Standing::Kept),
    }
}

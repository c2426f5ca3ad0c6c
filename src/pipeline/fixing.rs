//! A plan file's fixes, which go on top of the finished plan, and its lines that come to nothing.

use std::collections::HashSet;
use std::sync::OnceLock;

use super::analysing::Analysed;
use super::output::{AllExemptions, programs};
use super::planning::Draft;
use crate::error::Error;
use crate::font::{Programs, TaggedTable};
use crate::formats::plan_file::{self, PlanFile, Unused};
use crate::refine::fixes::atlas::Atlas;
use crate::refine::fixes::{FixedGlyph, Fixer};
use crate::refine::variation::DesignSpace;

/// A plan whose control values are final. So a fix changes the programs of its glyphs, and nothing else.
pub struct Settled {
    pub draft: Draft,
    /// The plan as text, if it was asked for.
    pub text: Option<String>,
    pub variations: Option<TaggedTable>,
    /// The names of the plan file's control values that hints use.
    pub controls_in_use: HashSet<String>,
    pub unused_fixes: Vec<Unused>,
    pub exemptions: AllExemptions,
}

/// A font that is hinted but for its fixes, which can then be tried without planning it again.
#[cfg(feature = "cli")]
pub struct Unfixed {
    pub plan: crate::plan::Plan,
    pub programs: Programs,
    /// For each glyph, why the fitter moved what it did.
    pub answers: Vec<Vec<crate::plan::Answer>>,
    /// As in [`Settled`].
    pub controls_in_use: HashSet<String>,
    /// As in [`Fixer`].
    pub is_for_sources: bool,
}

pub fn settle(input: &Analysed, mut draft: Draft, space: Option<&DesignSpace>) -> Result<Settled, Error> {
    let (file, plan) = (input.request.plan_file.as_ref(), &mut draft.plan);
    let fixes = file.map_or(&[][..], PlanFile::fixes);
    let text = input.request.options.save_plan.then(|| plan_file::write(input.font, plan, fixes));
    let controls_in_use = file.map(|file| file.controls_in_use(plan)).unwrap_or_default();
    let numbers = plan.compact();
    let variations = space.map(|space| space.cvar(input.font, plan, &numbers)).transpose()?.flatten();
    Ok(Settled {
        draft,
        text,
        variations,
        controls_in_use,
        unused_fixes: Vec::new(),
        exemptions: AllExemptions::new(),
    })
}

pub fn fix(input: &Analysed, settled: &mut Settled) {
    let Some(file) = input.request.plan_file.as_ref().filter(|file| !file.fixes().is_empty()) else {
        return;
    };
    let (font, plan, bytes) = (input.font, &settled.draft.plan, OnceLock::new());
    let build = || {
        font.with_hints(&programs(input, plan, &settled.exemptions, settled.variations.clone()).0, None).ok()
    };
    let hinted = &|| bytes.get_or_init(build).as_deref();
    let fixer = Fixer {
        font,
        atlas: &Atlas::new(font),
        plan,
        hinted,
        is_for_sources: input.request.options.vtt_source,
    };
    let fixed = fixer.apply(file.fixes(), &Vec::from_iter(font.glyph_ids()));
    for (id, FixedGlyph { plan, exemptions }) in fixed.glyphs {
        settled.draft.plan.glyphs[id.index()] = plan;
        settled.exemptions.extend((!exemptions.is_empty()).then_some((id, exemptions)));
    }
    settled.unused_fixes = fixed.unused;
}

#[cfg(feature = "cli")]
pub fn leave_unfixed(
    input: &Analysed,
    Settled { draft, variations, controls_in_use, exemptions, .. }: Settled,
) -> Unfixed {
    let answers = draft.provenances.into_iter().map(|provenance| provenance.answers).collect();
    Unfixed {
        answers,
        programs: programs(input, &draft.plan, &exemptions, variations).0,
        is_for_sources: input.request.options.vtt_source,
        plan: draft.plan,
        controls_in_use,
    }
}

/// A sentence for each line of the plan file that has no effect. A strict build ends with them.
pub fn unused(input: &Analysed, settled: &Settled, programs: &Programs) -> Result<Vec<String>, Error> {
    let Some(file) = &input.request.plan_file else { return Ok(Vec::new()) };
    let mut unused = file.unused(input.font, &settled.draft.plan, programs, &settled.controls_in_use);
    unused.extend_from_slice(&settled.unused_fixes);
    unused.extend_from_slice(&input.request.chosen.unmatched);
    unused.sort();
    let sentences = unused.iter().map(|Unused { line, reason }| format!("{}:{line}: {reason}", file.name()));
    match sentences.collect::<Vec<_>>() {
        sentences if input.request.options.strict && !sentences.is_empty() => Err(Error::Unused(sentences)),
        sentences => Ok(sentences),
    }
}

//! The stages that add to a font's own hints.

use super::analysing::{Analysed, Analysis, Structures};
use super::output::{AllExemptions, Compiled, compile_glyphs};
use super::planning::Draft;
use super::{Hinted, Options};
use crate::analysis::letter::Letter;
use crate::analysis::survey::Survey;
use crate::bytecode::Beside;
use crate::error::Error;
use crate::fit;
use crate::font::{Font, Programs};
use crate::methods::skeleton::{self, Context};
use crate::old_hints::{self, Solutions, Standing, Standings, Witnesses};
use crate::plan::{GlyphPlan, Method, Plan, Provenance, Regions, Rules, Settings};
use crate::units::GlyphId;

/// Browsers refuse a prep table from this size on.
const LARGEST_PREP: usize = 128 << 10;

/// The hints that a font has, and that stay.
pub struct OldHints {
    pub standings: Standings,
    witnesses: Witnesses,
}

impl Options {
    pub(super) fn check_for_keeping(&self) -> Result<(), Error> {
        let unusable = [("--polish", self.polish), ("--vtt-source", self.vtt_source)];
        match unusable.into_iter().find(|(_, is_given)| self.keep_hints && *is_given) {
            Some((option, _)) => Err(Error::InvalidOption(format!("{option} cannot go with --keep-hints"))),
            None if self.renew_composites && !self.keep_hints => {
                Err(Error::InvalidOption("--renew-composites needs --keep-hints".into()))
            }
            None => Ok(()),
        }
    }
}

/// None unless they are to be kept. A font in which no glyph has instructions is hinted as usual.
pub fn find_old_hints(input: &Analysed, structures: &Structures, survey: &Survey) -> Option<OldHints> {
    let options = input.request.options;
    let standings = options.keep_hints.then(|| Standings::of(input.font, options.renew_composites))??;
    let witnesses = Witnesses::find(input.font, &standings, &input.groups, structures, survey);
    Some(OldHints { standings, witnesses })
}

/// The request's, as far as hints that are kept do not ask for others.
pub fn settings(input: &Analysed, regions: &Regions, old: Option<&OldHints>) -> Settings {
    let (asked, font) = (&input.request.settings, input.font);
    Settings {
        stems: old.and_then(|old| old_hints::stems_like(font, asked, &old.witnesses)).unwrap_or(asked.stems),
        // The font's own cvar has no values that would tell regions apart.
        regions: if old.is_some() && font.is_variable() { Regions::single() } else { regions.clone() },
        ..asked.clone()
    }
}

/// Until now the glyphs that stay had plans too, by which composites were put together from them.
pub fn spare_old_glyphs(
    input: &Analysed,
    old: Option<&OldHints>,
    Draft { plan, provenances, notes, .. }: &mut Draft,
) {
    let Some(OldHints { standings, .. }) = old else { return };
    let (names, mut bare) = (input.font.glyph_names(), 0);
    for id in input.font.glyph_ids().filter(|id| !standings.is_open(*id)) {
        (plan.glyphs[id.index()], provenances[id.index()]) = (GlyphPlan::default(), Provenance::default());
        if let Standing::PartOf(owner) = standings.standing(id) {
            let why = format!("it is part of {:?}, which has instructions", names[owner.index()]);
            provenances[id.index()].warnings.push(format!("left unhinted: {why}"));
            bare += 1;
        }
    }
    if bare > 0 {
        notes.push(format!(
            "left {bare} glyphs unhinted, since composites with instructions are made from them and would \
             change; --renew-composites hints those glyphs, and their composites anew"
        ));
    }
}

/// Fits the glyphs once more for each size at which the old hints put a line on another row.
pub fn solve_on_old_rows(
    input: &Analysed,
    old: Option<&OldHints>,
    structures: &Structures,
    survey: &mut Survey,
    Draft { plan, provenances, layers, .. }: &Draft,
) -> Solutions {
    let is_solved = !input.font.is_variable() && plan.settings.rules == Rules::Full;
    let Some(old) = old.filter(|_| is_solved) else { return Solutions::default() };
    let is_by_skeleton = |id: &GlyphId| {
        provenances[id.index()].method == Method::Skeleton
            && matches!(input.glyphs[id.index()], Analysis::Outline { is_simple: true, .. })
            && !layers.contains(id)
    };
    let glyphs = input.font.glyph_ids().filter(is_by_skeleton).map(|id| (id, &plan.glyphs[id.index()]));
    let solve = |id: GlyphId, settings: &Settings, survey: &Survey| {
        let (shape, em) = (&input.font.shape(id).ok()?, input.font.units_per_em());
        let context = Context { em, settings, survey, y_only: true, links_all: false, links_accents: true };
        let (structure, group) = (structures[id.index()].as_deref()?, input.groups[id.index()]);
        let letter = Letter { shape, structure, group };
        let mut plan = skeleton::plan_glyph(context, letter);
        fit::fit_glyph(
            fit::FontRules {
                em,
                settings,
                controls: &survey.controls,
                survey,
                explains: false,
                ties: &[],
                may_widen: false,
            },
            letter,
            &mut plan,
            &mut Default::default(),
        );
        Some(plan.hints.y)
    };
    Solutions::find(input.font, &old.witnesses, (&plan.settings, survey), &glyphs.collect::<Vec<_>>(), solve)
}

/// The programs to add, and for each glyph that is left without one, why.
pub fn programs_beside(
    input: &Analysed,
    old: &OldHints,
    plan: &Plan,
    exemptions: &AllExemptions,
) -> Result<(Programs, Vec<Option<String>>), Error> {
    let (mut plan, mut exemptions) = (plan.clone(), exemptions.clone());
    exemptions.retain(|id, _| old.standings.is_open(*id));
    input
        .font
        .glyph_ids()
        .filter(|id| !old.standings.is_open(*id))
        .for_each(|id| plan.glyphs[id.index()] = GlyphPlan::default());
    let (taken, juries) = (old_hints::taken(input.font)?, old.witnesses.adopt(input.font, &mut plan));
    let overrides = if input.font.is_variable() {
        old_hints::link(input.font, &mut plan, &juries);
        Vec::new()
    } else {
        [old_hints::overrides, old_hints::fractional_overrides]
            .map(|find| find(input.font, &plan.settings, &plan.controls, &juries))
            .concat()
    };
    let refusal = |why: &str| Error::CannotKeepHints(why.into());
    let compiler = Beside::new(input.font, taken, &plan.settings, &plan.controls, &overrides)
        .ok_or_else(|| refusal("they leave too few numbers for functions, storage or control values"))?;
    let (glyphs, mut failures) =
        compile_glyphs(input, &plan, &exemptions, |plan, body| compiler.glyph(plan, body));
    input
        .font
        .glyph_ids()
        .filter(|id| !old.standings.is_open(*id))
        .for_each(|id| failures[id.index()] = None);
    let (programs, own) = (compiler.programs(glyphs), input.font.setup());
    let lengths =
        [[&programs.control_program[..], own.control_program], [&programs.font_program, own.font_program]];
    if lengths.iter().any(|[new, old]| new.len() + old.len() >= LARGEST_PREP) {
        return Err(refusal("prep or fpgm would grow past the 128 KiB that browsers accept"));
    }
    Ok((programs, failures))
}

pub fn write_beside(input: &Analysed, old: &OldHints, compiled: Compiled) -> Result<Hinted, Error> {
    let Compiled { programs, report, text, mut notes, unused, answers } = compiled;
    let font = if programs.glyphs.iter().all(|glyph| glyph.bytes.is_empty()) {
        input.bytes.to_vec()
    } else {
        let is_open = &|id| old.standings.is_open(id);
        let font =
            input.font.with_added_hints(input.bytes, &programs, is_open, input.request.options.modified)?;
        let font = old_hints::with_true_devices(font, &old.standings)?;
        old_hints::verify(input.font, &Font::new(&font)?, &old.standings)?;
        let note = "kept its Visual TrueType sources, which lack the new hints: compiling them removes those";
        notes.extend(input.font.has_hint_sources().then(|| note.into()));
        font
    };
    Ok(Hinted { font, report, plan: text, notes, unused, answers })
}

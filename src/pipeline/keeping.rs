//! The stages that add to a font's own hints.

use super::job::{Analysis, Job};
use super::output::Compiled;
use super::planning::Draft;
use super::{Hinted, Options};
use crate::analysis::letter::Letter;
use crate::analysis::survey::Survey;
use crate::bytecode::Beside;
use crate::error::Error;
use crate::fit;
use crate::font::{Font, Programs};
use crate::keep::{self, Role, Roles, Solutions, Witnesses};
use crate::methods::skeleton::{self, Context};
use crate::plan::{Account, GlyphPlan, Method, Plan, Rules, Settings};
use crate::units::GlyphId;

/// Browsers refuse a prep table from this size on.
const LARGEST_PREP: usize = 128 << 10;

/// The hints that a font has, and that stay.
pub struct OldHints {
    pub roles: Roles,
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

impl Job<'_> {
    /// A font in which no glyph has instructions is hinted as usual.
    pub fn find_old_hints(&mut self, survey: &Survey) {
        let options = self.brief.options;
        let Some(roles) =
            options.keep_hints.then(|| Roles::of(self.font, options.renew_composites)).flatten()
        else {
            return;
        };
        let witnesses = Witnesses::find(self.font, &roles, &self.groups, &self.structures, survey);
        self.settings.stems =
            keep::stems_like(self.font, &self.settings, &witnesses).unwrap_or(self.settings.stems);
        self.old_hints = Some(OldHints { roles, witnesses });
    }

    /// Until now the glyphs that stay had plans too, by which composites were put together from them.
    pub fn spare_old_glyphs(&self, Draft { plan, accounts, notes }: &mut Draft) {
        let Some(OldHints { roles, .. }) = &self.old_hints else { return };
        let (names, mut bare) = (self.font.glyph_names(), 0);
        for id in self.font.glyph_ids().filter(|id| !roles.is_open(*id)) {
            (plan.glyphs[id.index()], accounts[id.index()]) = (GlyphPlan::default(), Account::default());
            if let Role::PartOf(owner) = roles.role(id) {
                let why = format!("it is part of {:?}, which has instructions", names[owner.index()]);
                accounts[id.index()].warnings.push(format!("left unhinted: {why}"));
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

    /// This must come before [`Job::protect`], which uses up the graphs.
    pub fn solve_on_old_rows(&self, survey: &mut Survey, Draft { plan, accounts, .. }: &Draft) -> Solutions {
        let is_solved = !self.font.is_variable() && self.settings.rules == Rules::Full;
        let Some(old) = self.old_hints.as_ref().filter(|_| is_solved) else { return Solutions::default() };
        let is_by_skeleton = |id: &GlyphId| {
            accounts[id.index()].method == Method::Skeleton
                && matches!(self.glyphs[id.index()], Analysis::Outline { is_simple: true, .. })
                && !self.layers.contains(id)
        };
        let glyphs = self.font.glyph_ids().filter(is_by_skeleton).map(|id| (id, &plan.glyphs[id.index()]));
        let solve = |id: GlyphId, settings: &Settings, survey: &Survey| {
            let (shape, em) = (&self.font.shape(id).ok()?, self.font.units_per_em());
            let context = Context { em, settings, survey, y_only: true, is_variable: false };
            let (structure, group) = (self.structures[id.index()].as_deref()?, self.groups[id.index()]);
            let letter = Letter { shape, structure, group };
            let mut plan = skeleton::plan_glyph(context, letter);
            fit::fit_glyph(fit::Rules { em, settings, controls: &survey.controls, survey }, letter, &mut plan);
            Some(plan.hints.y)
        };
        Solutions::find(
            self.font,
            &old.witnesses,
            (&plan.settings, survey),
            &glyphs.collect::<Vec<_>>(),
            solve,
        )
    }

    /// The programs to add, and for each glyph that is left without one, why.
    pub fn programs_beside(
        &self,
        old: &OldHints,
        plan: &Plan,
    ) -> Result<(Programs, Vec<Option<String>>), Error> {
        let mut plan = plan.clone();
        self.font
            .glyph_ids()
            .filter(|id| !old.roles.is_open(*id))
            .for_each(|id| plan.glyphs[id.index()] = GlyphPlan::default());
        let (taken, juries) = (keep::taken(self.font)?, old.witnesses.adopt(self.font, &mut plan));
        let overrides = if self.font.is_variable() {
            keep::link(self.font, &mut plan, &juries);
            Vec::new()
        } else {
            keep::overrides(self.font, &plan.settings, &plan.controls, &juries)
        };
        let refusal = |why: &str| Error::CannotKeepHints(why.into());
        let compiler = Beside::new(self.font, taken, &plan.settings, &plan.controls, &overrides)
            .ok_or_else(|| refusal("they leave too few numbers for functions, storage or control values"))?;
        let (glyphs, mut failures) = self.compile_glyphs(&plan, |plan, body| compiler.glyph(plan, body));
        self.font.glyph_ids().filter(|id| !old.roles.is_open(*id)).for_each(|id| failures[id.index()] = None);
        let (programs, own) = (compiler.programs(glyphs), self.font.setup());
        let lengths = [
            [&programs.control_program[..], own.control_program],
            [&programs.font_program, own.font_program],
        ];
        if lengths.iter().any(|[new, old]| new.len() + old.len() >= LARGEST_PREP) {
            return Err(refusal("prep or fpgm would grow past the 128 KiB that browsers accept"));
        }
        Ok((programs, failures))
    }

    pub fn write_beside(&self, old: &OldHints, compiled: Compiled) -> Result<Hinted, Error> {
        let Compiled { programs, report, text, mut notes, unused } = compiled;
        let font = if programs.glyphs.iter().all(|glyph| glyph.bytes.is_empty()) {
            self.bytes.to_vec()
        } else {
            let is_open = &|id| old.roles.is_open(id);
            let font =
                self.font.with_added_hints(self.bytes, &programs, is_open, self.brief.options.modified)?;
            let font = keep::keep_true(font, &old.roles)?;
            keep::verify(self.font, &Font::new(&font)?, &old.roles)?;
            let note =
                "kept its Visual TrueType sources, which lack the new hints: compiling them removes those";
            notes.extend(self.font.has_hint_sources().then(|| note.into()));
            font
        };
        Ok(Hinted { font, report, plan: text, notes, unused })
    }
}

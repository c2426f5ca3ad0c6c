//! Every stage, in order.

use std::time::{Duration, Instant};

use super::analysing::{Analysed, Structures, analyse_family, survey_family};
use super::fixing::{self, Settled};
use super::font_options::FontOptions;
use super::keeping::{self, OldHints};
use super::request::Request;
use super::tying::Company;
use super::{Hinted, Options, fitting, output, planning, refining, stem_hints, varying};
use crate::analysis::survey::Survey;
use crate::error::Error;
use crate::font::Tables;
use crate::plan::Regions;

pub fn run(fonts: &[&[u8]], options: &Options, watch: &mut Stopwatch) -> Result<Vec<Hinted>, Error> {
    plan_and(fonts, options, watch, |input, old, mut settled, watch| {
        watch.stage("fixes", || fixing::fix(input, &mut settled));
        let compiled = watch.stage("compile", || output::compile(input, old, settled))?;
        watch.stage("write", || output::write(input, old, compiled))
    })
}

/// The stages before the fixes. `finish` takes each font from there.
pub fn plan_and<T: Send>(
    fonts: &[&[u8]],
    options: &Options,
    watch: &mut Stopwatch,
    finish: impl Fn(&Analysed, Option<&OldHints>, Settled, &mut Stopwatch) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let all_chosen = watch.stage("options", || FontOptions::all(fonts, options))?;
    let requests = watch.stage("read", || Request::read(fonts, &all_chosen, options))?;
    options.on_threads(|| {
        // Outline, skeleton and discs, glyph by glyph.
        let family = watch.stage("analyse", || analyse_family(&requests, true));
        // Zones and widths, from all the discs.
        let surveys = watch.stage("survey", || survey_family(&family));
        let mut company = Company::new(family.len() > 1);
        let hint = |(place, ((mut input, structures), survey)): (usize, _)| {
            let planned = plan(&mut input, &requests[place].regions, structures, survey, &mut company, watch);
            planned
                .and_then(|(old, settled)| finish(&input, old.as_ref(), settled, watch))
                .map_err(Error::in_family(place))
        };
        family.into_iter().zip(surveys).enumerate().map(hint).collect()
    })
}

/// One font's plan, and the old hints that it goes beside.
fn plan(
    input: &mut Analysed,
    regions: &Regions,
    structures: Structures,
    mut survey: Survey,
    company: &mut Company,
    watch: &mut Stopwatch,
) -> Result<(Option<OldHints>, Settled), Error> {
    let options = input.request.options;
    watch.stage("stated controls", || planning::take_stated_controls(input, &mut survey))?;
    let old_hints = watch.stage("old hints", || keeping::find_old_hints(input, &structures, &survey));
    let old = old_hints.as_ref();
    let settings = keeping::settings(input, regions, old);

    let mut context = planning::context(input, &settings, &survey);
    context.links_accents |= old.is_some();
    let by_skeleton = watch.stage("skeleton", || planning::plan_by_skeleton(input, &structures, context));
    options.go_on()?;
    let mut proposals =
        watch.stage("method", || planning::plan_by_method(input, &structures, context, by_skeleton))?;
    let layers = watch.stage("colour layers", || planning::fit_layers(input.font, &mut proposals));
    watch.stage("plan file", || planning::take_stated_hints(input, &mut proposals))?;
    let mut draft =
        watch.stage("composites", || planning::place_components(input, context, proposals, layers));
    watch.stage("old glyphs", || keeping::spare_old_glyphs(input, old, &mut draft));
    let on_old_rows = watch.stage("solve on old rows", || {
        keeping::solve_on_old_rows(input, old, &structures, &mut survey, &draft)
    });
    options.go_on()?;

    let space = watch.stage("variation", || varying::survey_masters(input, &mut draft));
    let placings = varying::placings(input, &draft);
    let deferred =
        watch.stage("fit", || fitting::fit(input, structures, (&survey, old.is_some()), company, &mut draft));
    deferred.into_iter().for_each(|(id, analysis)| input.glyphs[id.index()] = analysis);
    watch.stage("regions", || varying::fit_regions(input, &survey, space.as_ref(), &placings, &mut draft))?;
    watch.stage("take old rows", || on_old_rows.apply(&mut draft.plan.glyphs));
    options.go_on()?;
    watch.stage("corrections", || planning::correct(input, &mut draft))?;
    watch.stage("polish", || refining::polish(input, &mut draft))?;
    watch.stage("pins", || fitting::pin_composites(input, &mut draft));
    options.go_on()?;
    let settled = watch.stage("settle", || fixing::settle(input, draft, space.as_ref()))?;
    Ok((old_hints, settled))
}

/// The other back end. `fonts` are the `originals` converted, to be analysed.
pub fn run_for_stem_hints(
    fonts: &[&[u8]],
    originals: &[&Tables],
    options: &Options,
) -> Result<Vec<Hinted>, Error> {
    options.check_for_stem_hints()?;
    let all_chosen = FontOptions::all(fonts, options)?;
    let requests = Request::read(fonts, &all_chosen, options)?;
    options.on_threads(|| {
        let (family, mut blues) = (analyse_family(&requests, false), None);
        let mut hinted = Vec::with_capacity(family.len());
        for (place, (survey, original)) in survey_family(&family).iter().zip(originals).enumerate() {
            options.go_on()?;
            let (input, structures) = &family[place];
            hinted.push(
                stem_hints::hint_stems(input, structures, survey, original, &mut blues)
                    .map_err(Error::in_family(place))?,
            );
        }
        Ok(hinted)
    })
}

/// Times the stages, for their benchmark.
#[derive(Default)]
pub struct Stopwatch {
    /// None while nobody is timing.
    pub laps: Option<Vec<(&'static str, Duration)>>,
}

impl Stopwatch {
    fn stage<T>(&mut self, name: &'static str, work: impl FnOnce() -> T) -> T {
        let Some(laps) = &mut self.laps else { return work() };
        let (start, result) = (Instant::now(), work());
        laps.push((name, start.elapsed()));
        result
    }
}

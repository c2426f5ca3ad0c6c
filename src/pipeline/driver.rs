//! Every stage, in order.

use std::time::{Duration, Instant};

use super::fixing::Settled;
use super::job::{Brief, Job, survey_family};
use super::{Hinted, Options};
use crate::error::Error;
use crate::font::Tables;

pub fn run(fonts: &[&[u8]], options: &Options, watch: &mut Stopwatch) -> Result<Vec<Hinted>, Error> {
    plan_and(fonts, options, watch, |job, mut settled, watch| {
        watch.stage("fixes", || job.fix(&mut settled));
        let compiled = watch.stage("compile", || job.compile(settled))?;
        watch.stage("write", || job.write(compiled))
    })
}

/// The stages before the fixes. `finish` takes each font from there.
pub fn plan_and<T: Send>(
    fonts: &[&[u8]],
    options: &Options,
    watch: &mut Stopwatch,
    finish: impl Fn(&Job, Settled, &mut Stopwatch) -> Result<T, Error> + Sync,
) -> Result<Vec<T>, Error> {
    let brief = watch.stage("read", || Brief::read(fonts, options))?;
    options.on_threads(|| {
        // Outline, skeleton and discs, glyph by glyph.
        let jobs = watch.stage("analyse", || Job::analyse_family(&brief));
        // Zones and widths, from all the discs.
        let surveys = watch.stage("survey", || survey_family(&brief, &jobs));

        let mut hint = |mut job: Job, mut survey| {
            watch.stage("stated controls", || job.take_stated_controls(&mut survey))?;
            watch.stage("old hints", || job.find_old_hints(&survey));
            let by_skeleton = watch.stage("skeleton", || job.plan_by_skeleton(&survey));
            options.go_on()?;
            let mut offers = watch.stage("method", || job.plan_by_method(&survey, by_skeleton))?;
            watch.stage("colour layers", || job.fit_layers(&mut offers));
            watch.stage("plan file", || job.take_stated_hints(&mut offers))?;
            let mut draft = watch.stage("composites", || job.place_components(&survey, offers));
            watch.stage("old glyphs", || job.spare_old_glyphs(&mut draft));
            let on_old_rows = watch.stage("solve on old rows", || job.solve_on_old_rows(&mut survey, &draft));
            options.go_on()?;
            let space = watch.stage("variation", || job.vary(&mut draft));
            watch.stage("fit", || job.fit(&survey, &mut draft, space.as_ref()));
            watch.stage("take old rows", || on_old_rows.apply(&mut draft.plan.glyphs));
            options.go_on()?;
            watch.stage("corrections", || job.correct(&mut draft))?;
            watch.stage("polish", || job.polish(&mut draft))?;
            options.go_on()?;
            let settled = watch.stage("settle", || job.settle(draft, space.as_ref()))?;
            finish(&job, settled, watch)
        };
        let in_turn = jobs.into_iter().zip(surveys).enumerate();
        in_turn.map(|(place, (job, survey))| hint(job, survey).map_err(Error::in_family(place))).collect()
    })
}

/// The other back end. `fonts` are the `originals` converted, to be analysed.
pub fn run_for_stem_hints(
    fonts: &[&[u8]],
    originals: &[&Tables],
    options: &Options,
) -> Result<Vec<Hinted>, Error> {
    options.check_for_stem_hints()?;
    let brief = Brief::read(fonts, options)?;
    options.on_threads(|| {
        let (jobs, mut family) = (Job::analyse_family(&brief), None);
        let in_turn = jobs.iter().zip(survey_family(&brief, &jobs)).zip(originals).enumerate();
        let hint = |(place, ((job, survey), original)): (usize, ((&Job, _), &&Tables))| {
            options.go_on()?;
            job.hint_stems(&survey, original, &mut family).map_err(Error::in_family(place))
        };
        in_turn.map(hint).collect()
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

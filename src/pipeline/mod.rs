//! The pipeline, from a font's bytes to the hinted font's.

mod job;
mod options;
mod output;
mod planning;
mod report;
#[cfg(feature = "stage-benchmarks")]
pub mod stages;

pub use options::{Fallback, Options, Progress, Strategy};
pub use report::{GlyphReport, Hinted, Report};

use crate::Error;
use crate::font::Font;
use crate::plan_file::PlanFile;
use crate::survey::{Specimen, Survey};
use job::{Job, Meter};

/// Hints a TrueType font from its own geometry. Any hints that it has are replaced.
///
/// ```
/// let font = std::fs::read("samples/SkelSans-Regular.ttf")?;
/// let hinted = skelhint::hint(&font, &skelhint::Options::default())?;
/// let letter = hinted.report.glyphs.iter().find(|glyph| glyph.name == "R").unwrap();
/// assert_eq!(letter.method, skelhint::Method::Skeleton);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If the bytes are not a readable TrueType font, or an option is unusable. A glyph that cannot be
/// hinted is no error: it stays as it is, and the report says why.
pub fn hint(font: &[u8], options: &Options) -> Result<Hinted, Error> {
    match hint_family(&[font], options) {
        Ok(mut family) => Ok(family.swap_remove(0)),
        Err(Error::InFamily { cause, .. }) => Err(*cause),
        Err(error) => Err(error),
    }
}

/// Hints the fonts of a family together, so that heights drawn alike agree at every size.
///
/// # Errors
///
/// As [`hint`]. An error in one font comes as [`Error::InFamily`], which says in which.
pub fn hint_family(fonts: &[&[u8]], options: &Options) -> Result<Vec<Hinted>, Error> {
    let mut settings = options.settings()?;
    let plan_file = options.plan.as_ref().map(PlanFile::read).transpose()?;
    plan_file.iter().for_each(|file| file.settle(&mut settings));
    let in_font = |font: usize| move |cause| Error::InFamily { font, cause: Box::new(cause) };
    let fonts = fonts.iter().enumerate().map(|(index, bytes)| Font::new(bytes).map_err(in_font(index)));
    let fonts = fonts.collect::<Result<Vec<_>, _>>()?;
    let reference =
        options.reference.as_ref().map(|font| Font::new(&font.bytes).map_err(|cause| font.error(cause)));
    let reference = reference.transpose()?;
    let meter = Meter::new(&fonts, options);

    options.on_threads(|| {
        // Outline, skeleton and discs, glyph by glyph.
        let jobs: Vec<_> = fonts.iter().map(|font| Job::analyse(font, &meter)).collect();
        // Zones and widths, from all the discs.
        let reference = reference.as_ref().map(|font| Job::analyse(font, &Meter::default()));
        let leader = reference.iter().map(|job| Specimen { leads: true, ..job.specimen() });
        let specimens: Vec<_> = jobs.iter().map(Job::specimen).chain(leader).collect();
        let surveys = Survey::of_family(&specimens, settings.rules);
        // Plan, bytecode and font.
        let finish = |(index, (mut job, survey)): (usize, (Job, Survey))| {
            let planned = job.plan(survey, &settings, plan_file.as_ref(), options, &meter);
            planned.and_then(|planned| job.build(planned, options)).map_err(in_font(index))
        };
        jobs.into_iter().zip(surveys).enumerate().map(finish).collect()
    })
}

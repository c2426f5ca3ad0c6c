//! The default method's stages one by one, for `benches/stages.rs`. No part of the public API.

use std::hint::black_box;

use super::Options;
use super::job::{Job, Meter};
use crate::Error;
use crate::bytecode::Compiler;
use crate::discs::Structure;
use crate::font::Font;
use crate::methods::skeleton::{Context, Subject, plan_glyph};
use crate::outline::{Ink, Sampling};
use crate::skeleton::Skeleton;
use crate::survey::Survey;
use crate::units::GlyphId;

/// Gives `measure` each stage's name, and a function that runs it on the whole font.
pub fn each_stage(font: &[u8], mut measure: impl FnMut(&str, &(dyn Fn() + Sync))) -> Result<(), Error> {
    fn stage<T>(
        measure: &mut impl FnMut(&str, &(dyn Fn() + Sync)),
        name: &str,
        run: impl Fn() -> T + Sync,
    ) -> T {
        measure(name, &|| drop(black_box(run())));
        run()
    }
    let (font, options, measure) = (&Font::new(font)?, &Options::default(), &mut measure);
    let (em, settings, meter) = (font.units_per_em(), &options.settings()?, &Meter::default());

    let shapes: Vec<_> = stage(measure, "read", || font.glyph_ids().flat_map(|id| font.shape(id)).collect());
    let simple = || shapes.iter().filter(|shape| shape.parts.is_empty());
    let inks: Vec<_> = stage(measure, "outline", || {
        simple().filter_map(|shape| Some((shape, Ink::new(shape, em, Sampling::ByNeed).ok()?))).collect()
    });
    let skeletons: Vec<_> =
        stage(measure, "skeleton", || inks.iter().map(|(_, ink)| Skeleton::new(ink, em).ok()).collect());
    stage(measure, "discs", || {
        let analysed =
            inks.iter().zip(&skeletons).filter_map(|(glyph, found)| Some((glyph, found.as_ref()?)));
        analysed
            .map(|((shape, ink), skeleton)| Structure::of_skeleton(shape, ink, skeleton, em))
            .collect::<Vec<_>>()
    });

    let job = Job::analyse(font, meter);
    let survey = stage(measure, "survey", || Survey::of_family(&[job.specimen()], settings.rules).remove(0));
    let context = Context { em, settings, survey: &survey, y_only: false, is_variable: false };
    let plans: Vec<_> = stage(measure, "plan", || {
        let plan = |id: GlyphId| {
            let (shape, structure) = (&font.shape(id).ok()?, job.structures[id.index()].as_deref()?);
            Some(plan_glyph(context, Subject { shape, structure, group: job.groups[id.index()] }))
        };
        font.glyph_ids().map(plan).map(Option::unwrap_or_default).collect()
    });
    let programs = stage(measure, "bytecode", || {
        let compiler = Compiler::new(settings, &survey.controls);
        let glyphs = plans.iter().zip(&job.glyphs);
        compiler.programs(
            glyphs.map(|(plan, glyph)| compiler.glyph(plan, glyph.points()).unwrap_or_default()).collect(),
        )
    });
    stage(measure, "write", || font.with_hints(&programs, None)).map(drop)
}

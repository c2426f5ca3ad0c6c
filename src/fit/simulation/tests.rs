//! Holds the simulation to the bytecode.

use crate::analysis::outline::sketches::united;
use crate::engine::interpreter::{Mode, Size};
use crate::fit::tests::{SAMPLE, font_of, random_strokes, runner, survey_of_nothing};
use crate::fit::*;
use crate::font::Font;
use crate::formats::plan_file::PlanFile;
use crate::pipeline::{Options, hint};
use crate::plan::Stems;
use crate::source::Source;
use crate::units::{GlyphId, PointId};

/// Compares the simulation of a font's saved plan with its bytecode, and returns how many hints it met of
/// the kinds that only the fitter writes. Interpolated points may be a 64th off.
fn simulate(bytes: &[u8], options: Options, every: usize) -> usize {
    let (font, options) = (Font::new(bytes).unwrap(), Options { save_plan: true, ..options });
    let (hinted, settings) = (hint(bytes, &options).unwrap(), &options.settings().unwrap());
    let (file, mut controls) =
        (PlanFile::read(&Source::new("plan", hinted.plan.unwrap())).unwrap(), Vec::new());
    file.merge_controls(&mut controls).unwrap();
    let (proposals, compiled) = (file.proposals(&font, &controls).unwrap(), Font::new(&hinted.font).unwrap());
    let survey = &survey_of_nothing(&font);
    let rules = FontRules {
        em: font.units_per_em(),
        settings,
        controls: &controls,
        survey,
        explains: false,
        may_widen: false,
        ties: &[],
    };
    let sizes = |rendering, mode| {
        Vec::from_iter(
            rules.sizes(rendering).map(|size| (size, Size::new(&compiled, size.grid.ppem, mode).unwrap())),
        )
    };
    let (mono, smooth, mut met) =
        (sizes(Rendering::Mono, Mode::Mono), sizes(Rendering::Smooth, Mode::Smooth), 0);

    fn fit_of(rules: FontRules, font: &Font, plans: &[crate::plan::Proposal], id: GlyphId) -> ComponentFit {
        let shape = font.shape(id).unwrap();
        let parts = Vec::from_iter(
            shape
                .parts
                .iter()
                .map(|part| (part.component.glyph, fit_of(rules, font, plans, part.component.glyph))),
        );
        ComponentFit::new(rules, &shape, &plans[id.index()].plan, |id| {
            parts.iter().find(|(own, _)| *own == id).map(|(_, own)| own)
        })
        .unwrap()
    }
    for id in font.glyph_ids().step_by(every) {
        let (shape, plan) = (&font.shape(id).unwrap(), &proposals.glyphs[id.index()].plan);
        met += plan
            .hints
            .y
            .iter()
            .filter(|hint| {
                matches!(
                    hint,
                    Hint::Rib { .. } | Hint::Loosen { .. } | Hint::Nudge { .. } | Hint::Delta { .. }
                )
            })
            .count();
        let runs = Runs::new(shape, &plan.hints.y);
        let fit = fit_of(rules, &font, &proposals.glyphs, id);
        for (place, (own, size)) in smooth.iter().enumerate() {
            for (point, (foreseen, run)) in fit
                .at(Axis::Y, mono.len() + place, own.grid)
                .zip(size.load(id).unwrap().outline.points)
                .enumerate()
            {
                let slack =
                    if shape.parts.is_empty() { i32::from(!runs.is_touched(PointId::new(point))) } else { 3 };
                assert!(
                    (foreseen - run.y).abs().0 <= slack,
                    "glyph {id}, point {point}, {} ppem: {foreseen:?}, {:?}",
                    size.ppem(),
                    run.y
                );
            }
        }
        let is_upright = |id: &GlyphId| {
            let plan = &proposals.glyphs[id.index()].plan;
            !plan.has_slants() && !plan.hints.x.iter().any(|hint| matches!(hint, Hint::Slant { .. }))
        };
        let is_upright = font.simple_glyphs_of(id).iter().all(is_upright);
        for (place, (own, size)) in mono.iter().enumerate().filter(|_| !shape.parts.is_empty() && is_upright)
        {
            let [x, y] = Axis::BOTH.map(|axis| fit.at(axis, place, own.grid));
            let origin = own.grid.scaled(shape.origin.0).round();
            for ((x, y), run) in x.zip(y).zip(size.load(id).unwrap().outline.points) {
                let off = [x - origin - run.x, y - run.y];
                assert!(off.iter().all(|off| off.abs().0 <= 3), "glyph {id}, {} ppem: {off:?}", size.ppem());
            }
        }
        for axis in Axis::BOTH.into_iter().filter(|_| shape.parts.is_empty() && is_upright) {
            let mut simulation = Simulation::new(shape, axis, &plan.hints[axis]);
            for (foreseen, size) in &mono {
                simulation.begin(*foreseen);
                let points = size.load(id).unwrap().outline.points;
                // The engine measures x from the origin, once that is on the grid.
                let origin = foreseen.grid.scaled(shape.origin.0).round();
                for point in plan.touched(axis).into_iter().filter(|point| point.index() < points.len()) {
                    let run = if axis == Axis::X {
                        points[point.index()].x + origin
                    } else {
                        points[point.index()].y
                    };
                    let drawn = foreseen.grid.scaled(simulation::level(shape, axis, point));
                    assert_eq!(
                        drawn + simulation.moved(point),
                        run,
                        "glyph {id}, {axis:?} of point {point}, {} ppem",
                        size.ppem()
                    );
                }
            }
        }
    }
    met
}

#[test]
fn the_simulation_puts_every_point_where_the_bytecode_does() {
    for stems in [Stems::Balanced, Stems::Whole, Stems::Natural] {
        simulate(SAMPLE, Options { stems, ..Options::default() }, 1);
    }
    let met = simulate(dejavu::sans_mono::oblique(), Options::default(), 3);
    assert!(met > 100, "only {met} of the fitter's hints were met");
}

#[test]
fn the_simulation_holds_for_random_figures_and_their_composites() {
    let outcome = runner(25).run(&(random_strokes(), random_strokes()), |(first, second)| {
        simulate(&font_of(&[united(&first), united(&second)]), Options::default(), 1);
        Ok(())
    });
    outcome.unwrap();
}

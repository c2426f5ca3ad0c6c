//! One font on its way through the stages, with its glyphs in parallel.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::{GlyphReport, Hinted, Method, Options, Progress, Report};
use crate::Error;
use crate::bytecode::Compiler;
use crate::discs::Structure;
use crate::font::{Font, GlyphProgram, Shape};
use crate::methods::skeleton::{self, Context, Subject};
use crate::plan::{GlyphPlan, Plan, Settings};
use crate::survey::{self, Group, Specimen, Survey};
use crate::units::{GlyphId, PointId};

/// Counts each glyph twice: analysed, then planned.
pub struct Meter<'a> {
    done: AtomicUsize,
    total: usize,
    listener: Option<&'a Progress>,
}

impl<'a> Meter<'a> {
    pub fn new(fonts: &[Font], options: &'a Options) -> Self {
        let total = 2 * fonts.iter().map(Font::glyph_count).sum::<usize>();
        Self { done: AtomicUsize::new(0), total, listener: options.progress.as_ref() }
    }

    fn tick(&self) {
        if let Some(Progress(report)) = self.listener {
            report(self.done.fetch_add(1, Ordering::Relaxed) + 1, self.total);
        }
    }
}

/// What analysis made of a glyph.
enum Analysis {
    /// A simple glyph, or a composite that is hinted as one outline.
    Outline {
        structure: Box<Structure>,
        points: usize,
        is_simple: bool,
    },
    /// A composite whose components keep their own fit.
    Assembly(Shape),
    Failed(String),
}

pub struct Job<'a> {
    font: &'a Font<'a>,
    groups: Vec<Group>,
    glyphs: Vec<Analysis>,
}

impl<'a> Job<'a> {
    pub fn analyse(font: &'a Font<'a>, meter: &Meter) -> Self {
        let analyse = |id: usize| {
            meter.tick();
            analyse_glyph(font, GlyphId::new(id))
                .unwrap_or_else(|cause| Analysis::Failed(format!("left unhinted: {cause}")))
        };
        let (groups, glyphs) = rayon::join(
            || survey::groups(font),
            || (0..font.glyph_count()).into_par_iter().map(analyse).collect(),
        );
        Self { font, groups, glyphs }
    }

    pub fn specimen(&self) -> Specimen<'_> {
        let structures = self.glyphs.iter().map(|glyph| match glyph {
            Analysis::Outline { structure, is_simple: true, .. } => Some(&**structure),
            _ => None,
        });
        Specimen { em: self.font.units_per_em(), groups: &self.groups, structures: structures.collect() }
    }

    pub fn plan(&self, survey: &Survey, settings: &Settings, options: &Options, meter: &Meter) -> Plan {
        let (em, is_variable) = (self.font.units_per_em(), self.font.is_variable());
        let context = Context { em, settings, survey, y_only: options.y_only, is_variable };
        let plan_outline = |(id, glyph): (usize, &Analysis)| {
            meter.tick();
            // Reading the points again costs less than keeping those of a whole font.
            let (Analysis::Outline { structure, .. }, Ok(shape)) =
                (glyph, &self.font.shape(GlyphId::new(id)))
            else {
                return GlyphPlan::default();
            };
            skeleton::plan_glyph(context, Subject { shape, structure, group: self.groups[id] })
        };
        let mut glyphs: Vec<_> = self.glyphs.par_iter().enumerate().map(plan_outline).collect();

        let plan_assembly = |(id, glyph): (usize, &Analysis)| {
            let Analysis::Assembly(shape) = glyph else { return None };
            Some((
                id,
                skeleton::plan_composite(context, shape, |component| self.grid_point(component, &glyphs)),
            ))
        };
        let assemblies: Vec<_> = self.glyphs.par_iter().enumerate().filter_map(plan_assembly).collect();
        assemblies.into_iter().for_each(|(id, plan)| glyphs[id] = plan);
        Plan { settings: settings.clone(), controls: survey.controls.clone(), glyphs }
    }

    /// A point that the glyph's hints put on the grid in x.
    fn grid_point(&self, id: GlyphId, plans: &[GlyphPlan]) -> Option<PointId> {
        match &self.glyphs[id.index()] {
            Analysis::Assembly(shape) => self.grid_point(shape.parts.first()?.component.glyph, plans),
            _ => plans[id.index()].hints.x.first()?.moved().map(|[point, _]| point),
        }
    }

    pub fn build(&self, plan: &Plan, options: &Options) -> Result<Hinted, Error> {
        let compiler = Compiler::new(&plan.settings, &plan.controls);
        let compile = |(plan, glyph): (&GlyphPlan, &Analysis)| match glyph {
            Analysis::Outline { points, .. } => {
                compiler.glyph(plan, *points).map_err(|cause| format!("left unhinted: {cause}"))
            }
            Analysis::Assembly(shape) => {
                compiler.glyph(plan, shape.points.len()).map_err(|cause| cause.to_string())
            }
            Analysis::Failed(warning) => Err(warning.clone()),
        };
        let (programs, warnings): (Vec<_>, Vec<_>) = (plan.glyphs.par_iter().zip(&self.glyphs).map(compile))
            .map(|outcome| {
                outcome.map_or_else(
                    |warning| (GlyphProgram::default(), Some(warning)),
                    |program| (program, None),
                )
            })
            .unzip();

        let row = |((id, name), warning): ((GlyphId, String), Option<String>)| {
            let (method, discs) = self.outcome(id, &programs);
            GlyphReport {
                id: id.0,
                name,
                method,
                discs,
                bytes: programs[id.index()].bytes.len(),
                warnings: warning.into_iter().collect(),
            }
        };
        let report = Report {
            glyphs: self.font.glyph_ids().zip(self.font.glyph_names()).zip(warnings).map(row).collect(),
        };
        Ok(Hinted { font: self.font.with_hints(&compiler.programs(programs), options.modified)?, report })
    }

    /// What hinted a glyph, and its number of discs.
    fn outcome(&self, id: GlyphId, programs: &[GlyphProgram]) -> (Method, usize) {
        match &self.glyphs[id.index()] {
            Analysis::Outline { structure, .. } if !programs[id.index()].bytes.is_empty() => {
                (Method::Skeleton, structure.discs.len())
            }
            Analysis::Assembly(shape) => {
                let parts = shape.parts.iter().map(|part| self.outcome(part.component.glyph, programs));
                parts.fold((Method::None, 0), |all, part| {
                    (if part.0 == Method::None { all.0 } else { part.0 }, all.1 + part.1)
                })
            }
            _ => (Method::None, 0),
        }
    }
}

fn analyse_glyph(font: &Font, id: GlyphId) -> Result<Analysis, Box<dyn std::error::Error>> {
    let shape = font.shape(id)?;
    let is_simple = shape.parts.is_empty();
    if !is_simple && !skeleton::is_reshaped(&shape) {
        return Ok(Analysis::Assembly(shape));
    }
    let structure = Box::new(Structure::new(&shape, font.units_per_em())?);
    Ok(Analysis::Outline { structure, points: shape.points.len(), is_simple })
}

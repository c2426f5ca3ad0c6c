//! One font on its way through the stages, starting with the analysis of its glyphs.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::keeping::OldHints;
use super::{Options, Progress};
use crate::analysis::discs::Structure;
use crate::analysis::survey::{self, Cell, Group, Specimen, Survey};
use crate::bytecode::Body;
use crate::error::Error;
use crate::fit;
use crate::font::{Font, Shape};
use crate::formats::plan_file::PlanFile;
use crate::methods::skeleton;
use crate::plan::{Rules, Settings};
use crate::units::GlyphId;

/// Left to itself, rayon cuts a font into so few tasks that threads wait for the last one.
pub const GLYPHS_A_TASK: usize = 16;

/// Counts each glyph twice: analysed, then planned.
#[derive(Default)]
pub struct Meter<'a> {
    done: AtomicUsize,
    total: usize,
    listener: Option<&'a Progress>,
}

impl<'a> Meter<'a> {
    fn new(fonts: &[Font], options: &'a Options) -> Self {
        let total = 2 * fonts.iter().map(Font::glyph_count).sum::<usize>();
        Self { done: AtomicUsize::new(0), total, listener: options.progress.as_ref() }
    }

    pub fn tick(&self) {
        if let Some(Progress(report)) = self.listener {
            report(self.done.fetch_add(1, Ordering::Relaxed) + 1, self.total);
        }
    }
}

/// What the caller asked for, read and found usable.
pub struct Brief<'a> {
    fonts: Vec<Font<'a>>,
    /// What each font was read from.
    bytes: Vec<&'a [u8]>,
    reference: Option<Font<'a>>,
    pub options: &'a Options,
    pub settings: Settings,
    pub plan_file: Option<PlanFile>,
    pub meter: Meter<'a>,
}

impl<'a> Brief<'a> {
    pub fn read(fonts: &[&'a [u8]], options: &'a Options) -> Result<Self, Error> {
        options.check_for_keeping()?;
        let mut settings = options.settings()?;
        let plan_file = options.plan.as_ref().map(PlanFile::read).transpose()?;
        plan_file.iter().for_each(|file| file.settle(&mut settings, options.states_stems()));
        let bytes = fonts.to_vec();
        let fonts =
            fonts.iter().enumerate().map(|(place, bytes)| Font::new(bytes).map_err(Error::in_family(place)));
        let fonts = fonts.collect::<Result<Vec<_>, _>>()?;
        let reference =
            options.reference.as_ref().map(|font| Font::new(&font.bytes).map_err(|cause| font.error(cause)));
        Ok(Self {
            meter: Meter::new(&fonts, options),
            fonts,
            bytes,
            reference: reference.transpose()?,
            options,
            settings,
            plan_file,
        })
    }
}

/// One survey for each job. A reference font is analysed here, only to lead it.
pub fn survey_family(brief: &Brief, jobs: &[Job]) -> Vec<Survey> {
    let reference = brief.reference.as_ref().zip(brief.options.reference.as_ref());
    let reference =
        reference.map(|(font, source)| Job::analyse(brief, font, &source.bytes, &Meter::default()));
    let leader = reference.iter().map(|job| Specimen { leads: true, ..job.specimen() });
    let specimens: Vec<_> = jobs.iter().map(Job::specimen).chain(leader).collect();
    let mut surveys = Survey::of_family(&specimens, brief.settings.rules);
    for (survey, job) in surveys.iter_mut().zip(jobs) {
        survey.cell =
            job.font.windows_cell().map(|limits| Cell { limits, is_strict: brief.options.never_clip });
    }
    surveys
}

/// What analysis made of a glyph.
pub enum Analysis {
    /// A simple glyph, or a composite that is hinted as one outline.
    Outline {
        discs: usize,
        points: usize,
        is_simple: bool,
        shortcoming: Option<&'static str>,
    },
    /// A composite whose components keep their own fit.
    Assembly(Shape),
    Failed(String),
}

impl Analysis {
    pub fn shortcoming(&self) -> Option<&'static str> {
        if let Analysis::Outline { shortcoming, .. } = self { *shortcoming } else { None }
    }

    pub fn discs(&self) -> usize {
        if let Analysis::Outline { discs, .. } = self { *discs } else { 0 }
    }

    pub fn body(&self) -> Body {
        match *self {
            Analysis::Outline { points, is_simple, .. } => Body { points, is_composite: !is_simple },
            Analysis::Assembly(ref shape) => shape.into(),
            Analysis::Failed(_) => Body::default(),
        }
    }
}

pub struct Job<'a> {
    pub brief: &'a Brief<'a>,
    pub font: &'a Font<'a>,
    pub bytes: &'a [u8],
    pub groups: Vec<Group>,
    pub glyphs: Vec<Analysis>,
    /// For each glyph that is hinted as one outline, until planning has used it.
    pub structures: Vec<Option<Box<Structure>>>,
    /// The glyphs that are fitted as colour layers.
    pub layers: BTreeSet<GlyphId>,
    /// The brief's, as far as hints that are kept do not ask for others.
    pub settings: Settings,
    pub old_hints: Option<OldHints>,
}

impl<'a> Job<'a> {
    pub fn analyse_family(brief: &'a Brief<'a>) -> Vec<Self> {
        brief
            .fonts
            .iter()
            .zip(&brief.bytes)
            .map(|(font, bytes)| Self::analyse(brief, font, bytes, &brief.meter))
            .collect()
    }

    fn analyse(brief: &'a Brief<'a>, font: &'a Font<'a>, bytes: &'a [u8], meter: &Meter) -> Self {
        let analyse = |id: usize| {
            meter.tick();
            let failed = |cause: Box<dyn std::error::Error>| (Analysis::Failed(cause.to_string()), None);
            let go_on = brief.options.go_on().map_err(Into::into);
            go_on
                .and_then(|()| analyse_glyph(font, GlyphId::new(id), brief.settings.rules))
                .unwrap_or_else(failed)
        };
        let (groups, (glyphs, structures)): (_, (_, Vec<Option<Box<Structure>>>)) = rayon::join(
            || survey::groups(font),
            || (0..font.glyph_count()).into_par_iter().with_max_len(GLYPHS_A_TASK).map(analyse).unzip(),
        );
        Self {
            brief,
            font,
            bytes,
            groups,
            glyphs,
            structures,
            layers: BTreeSet::new(),
            settings: brief.settings.clone(),
            old_hints: None,
        }
    }

    /// The glyphs with outlines and hints of their own that a glyph is made of, in order.
    pub fn leaves(&self, id: GlyphId) -> Vec<GlyphId> {
        let Analysis::Assembly(shape) = &self.glyphs[id.index()] else { return vec![id] };
        let parts = shape.parts.iter().filter(|part| !part.points.is_empty());
        parts.flat_map(|part| self.leaves(part.component.glyph)).collect()
    }

    fn specimen(&self) -> Specimen<'_> {
        let structures = self.glyphs.iter().zip(&self.structures).map(|(glyph, structure)| {
            structure.as_deref().filter(|_| matches!(glyph, Analysis::Outline { is_simple: true, .. }))
        });
        let raised = |id: GlyphId| {
            let Analysis::Assembly(shape) = &self.glyphs[id.index()] else { return None };
            skeleton::Raised::new(self.font, shape, self.groups[id.index()])
                .map(|own| (id, own.leaf, own.rise))
        };
        Specimen {
            raised: self.font.glyph_ids().filter_map(raised).collect(),
            ..Specimen::new(self.font.units_per_em(), &self.groups, structures.collect())
        }
    }
}

type Analysed = (Analysis, Option<Box<Structure>>);

fn analyse_glyph(font: &Font, id: GlyphId, rules: Rules) -> Result<Analysed, Box<dyn std::error::Error>> {
    let shape = font.shape(id)?;
    let is_simple = shape.parts.is_empty();
    if !is_simple && !skeleton::is_reshaped(&shape) {
        return Ok((Analysis::Assembly(shape), None));
    }
    let mut structure = Structure::for_rules(&shape, font.units_per_em(), rules)?;
    // A whole font's structures are held at once. Planning needs no more of the discs than their
    // profiles, and a copy has no spare capacity.
    let discs = std::mem::take(&mut structure.discs).len();
    let (points, shortcoming) = (shape.points.len(), fit::shortcoming(&structure));
    Ok((Analysis::Outline { discs, points, is_simple, shortcoming }, Some(Box::new(structure.clone()))))
}

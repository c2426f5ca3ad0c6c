//! The first stages: each glyph's structure, and each font's survey.

use std::collections::HashMap;
use std::f64::consts::GOLDEN_RATIO;

use rayon::prelude::*;

use super::MethodChoice;
use super::request::{Meter, Request};
use crate::analysis::discs::Structure;
use crate::analysis::survey::{self, Cell, Class, Group, Specimen, Survey};
use crate::bytecode::Body;
use crate::fit;
use crate::font::{Font, Shape};
use crate::methods::skeleton;
use crate::plan::Rules;
use crate::units::GlyphId;

/// Left to itself, rayon cuts a font into so few tasks that threads wait for the last one.
pub const GLYPHS_A_TASK: usize = 16;
/// About so many letters of a script tell the survey all that the others would. No alphabet has more.
const SURVEYED: usize = 1500;

/// For each glyph that is hinted as one outline. They take most of the memory, so the fitter uses them up.
pub type Structures = Vec<Option<Box<Structure>>>;

/// `is_fitted` says whether the fonts will go through the fitter, which can analyse a glyph when it gets to it.
pub fn analyse_family<'a>(requests: &'a [Request<'a>], is_fitted: bool) -> Vec<(Analysed<'a>, Structures)> {
    let of_font = |request: &'a Request| {
        let (Request { font, bytes, options, meter, .. }, groups) = (request, survey::groups(&request.font));
        // The other methods, old hints and regions read the whole font before it is fitted.
        let may_defer = is_fitted
            && (options.method, request.settings.rules) == (MethodChoice::Skeleton, Rules::Full)
            && !options.keep_hints
            && !font.is_variable();
        let deferred = if may_defer { deferred(font, &groups) } else { Vec::new() };
        analyse(request, (font, bytes), meter, groups, &deferred)
    };
    requests.iter().map(of_font).collect()
}

/// For each glyph, whether nothing needs it before it is fitted: it is a simple letter of a vast script, outside
/// that script's sample, and no composite is made of it.
fn deferred(font: &Font, groups: &[Group]) -> Vec<bool> {
    let mut may_wait = Vec::from_iter(groups.iter().map(|group| group.class == Class::Letter));
    for (id, components) in font.glyph_ids().filter_map(|id| Some((id, font.components(id)?))) {
        for glyph in components.iter().map(|component| component.glyph).chain([id]) {
            may_wait.get_mut(glyph.index()).into_iter().for_each(|own| *own = false);
        }
    }
    // Only characters count, since the many forms of a small script must all be seen to keep their joins.
    let mut counts = HashMap::<Group, usize>::new();
    for (_, id) in font.characters().into_iter().filter(|(_, id)| may_wait[id.index()]) {
        *counts.entry(groups[id.index()]).or_default() += 1;
    }
    let count = |id: usize| counts.get(&groups[id]).map_or(0.0, |count| *count as f64);
    // No period in the order of the glyphs, such as that of Hangul, can keep step with the golden ratio.
    let is_sampled = |id: usize| (id as f64 * GOLDEN_RATIO).fract() * count(id) <= SURVEYED as f64;
    (0..groups.len()).map(|id| may_wait[id] && !is_sampled(id)).collect()
}

/// Another instance of an analysed font, with a survey of its own.
pub fn analyse_instance<'a>(
    input: &'a Analysed,
    font: &'a Font,
    usual: &Survey,
) -> (Analysed<'a>, Structures, Survey) {
    let Analysed { request, bytes, .. } = *input;
    let (instance, structures) = analyse(request, (font, bytes), &request.meter, input.groups.clone(), &[]);
    let mut survey =
        Survey::of_family(&[instance.specimen(&structures)], request.settings.rules).swap_remove(0);
    survey.cell = usual.cell;
    (instance, structures, survey)
}

/// One survey for each font. A reference font is analysed here, only to lead it.
pub fn survey_family(family: &[(Analysed, Structures)]) -> Vec<Survey> {
    let Some(request) = family.first().map(|(input, _)| input.request) else { return Vec::new() };
    let reference = request.reference.as_ref().zip(request.options.reference.as_ref());
    let reference = reference.map(|(font, source)| {
        analyse(request, (font, &source.bytes), &Meter::default(), survey::groups(font), &[])
    });
    let leader =
        reference.iter().map(|(input, structures)| Specimen { leads: true, ..input.specimen(structures) });
    let specimens: Vec<_> =
        family.iter().map(|(input, structures)| input.specimen(structures)).chain(leader).collect();
    let mut surveys = Survey::of_family(&specimens, request.settings.rules);
    for (survey, (input, _)) in surveys.iter_mut().zip(family) {
        survey.cell =
            input.font.windows_cell().map(|limits| Cell { limits, is_strict: request.options.never_clip });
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
    /// A composite whose components keep their own fit. Those without points are not listed.
    Assembly {
        points: usize,
        components: Vec<GlyphId>,
    },
    Failed(String),
    /// Nothing yet. It is analysed, planned and fitted in one go, so that its structure is never held.
    Deferred,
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
            Analysis::Assembly { points, .. } => Body { points, is_composite: true },
            Analysis::Failed(_) | Analysis::Deferred => Body::default(),
        }
    }
}

/// A font, and what analysis made of its glyphs.
pub struct Analysed<'a> {
    pub request: &'a Request<'a>,
    pub font: &'a Font<'a>,
    pub bytes: &'a [u8],
    pub groups: Vec<Group>,
    pub glyphs: Vec<Analysis>,
}

fn analyse<'a>(
    request: &'a Request<'a>,
    (font, bytes): (&'a Font<'a>, &'a [u8]),
    meter: &Meter,
    groups: Vec<Group>,
    deferred: &[bool],
) -> (Analysed<'a>, Structures) {
    let analyse = |id: usize| {
        meter.tick();
        if deferred.get(id) == Some(&true) {
            return (Analysis::Deferred, None);
        }
        let (analysis, structure) = analyse_glyph(request, font, GlyphId::new(id));
        // These are all held at once, and a copy has no spare capacity.
        (analysis, structure.as_ref().cloned().map(Box::new))
    };
    let (glyphs, structures) =
        (0..font.glyph_count()).into_par_iter().with_max_len(GLYPHS_A_TASK).map(analyse).unzip();
    (Analysed { request, font, bytes, groups, glyphs }, structures)
}

impl Analysed<'_> {
    /// The glyphs with outlines and hints of their own that a glyph is made of, in order.
    pub fn leaves(&self, id: GlyphId) -> Vec<GlyphId> {
        let Analysis::Assembly { components, .. } = &self.glyphs[id.index()] else { return vec![id] };
        components.iter().flat_map(|component| self.leaves(*component)).collect()
    }

    /// None unless its components keep their own fit.
    pub fn assembly(&self, id: GlyphId) -> Option<Shape> {
        matches!(self.glyphs[id.index()], Analysis::Assembly { .. }).then(|| self.font.shape(id).ok())?
    }

    fn specimen<'s>(&'s self, structures: &'s Structures) -> Specimen<'s> {
        let structures = self.glyphs.iter().zip(structures).map(|(glyph, structure)| {
            structure.as_deref().filter(|_| matches!(glyph, Analysis::Outline { is_simple: true, .. }))
        });
        let raised = |id: GlyphId| {
            let (leaf, rise) =
                survey::raised_figure(self.font, || self.assembly(id), self.groups[id.index()])?;
            Some((id, leaf, rise))
        };
        Specimen {
            raised: self.font.glyph_ids().filter_map(raised).collect(),
            ..Specimen::new(self.font.units_per_em(), &self.groups, structures.collect())
        }
    }
}

pub fn analyse_glyph(request: &Request, font: &Font, id: GlyphId) -> (Analysis, Option<Structure>) {
    let analyse = || -> Result<_, Box<dyn std::error::Error>> {
        request.options.go_on()?;
        let shape = font.shape(id)?;
        let is_simple = shape.parts.is_empty();
        if !is_simple && !skeleton::is_reshaped(&shape) {
            let parts = shape.parts.iter().filter(|part| !part.points.is_empty());
            let components = parts.map(|part| part.component.glyph).collect();
            return Ok((Analysis::Assembly { points: shape.points.len(), components }, None));
        }
        let mut structure = Structure::for_rules(&shape, font.units_per_em(), request.settings.rules)?;
        // Planning needs no more of the discs than their profiles.
        let discs = std::mem::take(&mut structure.discs).len();
        let (points, shortcoming) = (shape.points.len(), fit::shortcoming(&structure));
        Ok((Analysis::Outline { discs, points, is_simple, shortcoming }, Some(structure)))
    };
    analyse().unwrap_or_else(|cause| (Analysis::Failed(cause.to_string()), None))
}

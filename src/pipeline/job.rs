//! One font on its way through the stages, starting with the analysis of its glyphs.

use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use super::{Options, Progress};
use crate::discs::Structure;
use crate::font::{Font, Shape};
use crate::methods::skeleton;
use crate::survey::{self, Group, Specimen};
use crate::units::GlyphId;

/// Counts each glyph twice: analysed, then planned.
#[derive(Default)]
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

    pub fn tick(&self) {
        if let Some(Progress(report)) = self.listener {
            report(self.done.fetch_add(1, Ordering::Relaxed) + 1, self.total);
        }
    }
}

/// What analysis made of a glyph.
pub enum Analysis {
    /// A simple glyph, or a composite that is hinted as one outline.
    Outline {
        structure: Box<Structure>,
        discs: usize,
        points: usize,
        is_simple: bool,
    },
    /// A composite whose components keep their own fit.
    Assembly(Shape),
    Failed(String),
}

impl Analysis {
    pub fn structure(&self) -> Option<&Structure> {
        if let Analysis::Outline { structure, .. } = self { Some(structure) } else { None }
    }

    pub fn discs(&self) -> usize {
        if let Analysis::Outline { discs, .. } = self { *discs } else { 0 }
    }

    pub fn points(&self) -> usize {
        match self {
            Analysis::Outline { points, .. } => *points,
            Analysis::Assembly(shape) => shape.points.len(),
            Analysis::Failed(_) => 0,
        }
    }
}

pub struct Job<'a> {
    pub font: &'a Font<'a>,
    pub groups: Vec<Group>,
    pub glyphs: Vec<Analysis>,
}

impl<'a> Job<'a> {
    pub fn analyse(font: &'a Font<'a>, meter: &Meter) -> Self {
        let analyse = |id: usize| {
            meter.tick();
            analyse_glyph(font, GlyphId::new(id)).unwrap_or_else(|cause| Analysis::Failed(cause.to_string()))
        };
        let (groups, glyphs) = rayon::join(
            || survey::groups(font),
            || (0..font.glyph_count()).into_par_iter().map(analyse).collect(),
        );
        Self { font, groups, glyphs }
    }

    /// The glyphs with outlines and hints of their own that a glyph is made of, in order.
    pub fn leaves(&self, id: GlyphId) -> Vec<GlyphId> {
        let Analysis::Assembly(shape) = &self.glyphs[id.index()] else { return vec![id] };
        let parts = shape.parts.iter().filter(|part| !part.points.is_empty());
        parts.flat_map(|part| self.leaves(part.component.glyph)).collect()
    }

    pub fn specimen(&self) -> Specimen<'_> {
        let structures = self.glyphs.iter().map(|glyph| match glyph {
            Analysis::Outline { structure, is_simple: true, .. } => Some(&**structure),
            _ => None,
        });
        Specimen {
            em: self.font.units_per_em(),
            groups: &self.groups,
            structures: structures.collect(),
            leads: false,
        }
    }
}

/// Freeing a large font's analyses takes long enough to be worth sharing out.
impl Drop for Job<'_> {
    fn drop(&mut self) {
        self.glyphs.par_drain(..).for_each(drop);
    }
}

fn analyse_glyph(font: &Font, id: GlyphId) -> Result<Analysis, Box<dyn std::error::Error>> {
    let shape = font.shape(id)?;
    let is_simple = shape.parts.is_empty();
    if !is_simple && !skeleton::is_reshaped(&shape) {
        return Ok(Analysis::Assembly(shape));
    }
    let mut structure = Structure::new(&shape, font.units_per_em())?;
    // A whole font's structures are held at once. Planning needs no more of the discs than their
    // profiles, and a copy has no spare capacity.
    let discs = std::mem::take(&mut structure.discs).len();
    let structure = Box::new(structure.clone());
    Ok(Analysis::Outline { structure, discs, points: shape.points.len(), is_simple })
}

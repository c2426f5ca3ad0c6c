//! Lifts any font's bytecode into a plan, by watching our interpreter run it.
//!
//! An instruction that relates two of the glyph's points says what it means, whether the glyph's
//! program holds it or a function does. A point that is placed by arithmetic or from the twilight
//! zone, as autohinters do it, is explained by the glyph's geometry instead.
//!
//! Not lifted: deltas, moves of the advance, ISECT, slanted moves that size no straight stroke, a composite's
//! own program, and whatever follows an axis's last IUP except diagonals. Rounding states and cut-ins give
//! way to our own rules.

mod explain;
mod placements;

use super::matching::Figure;
use crate::engine::interpreter::{Fault, Mode, Request, Size, Watch};
use crate::font::{Font, Shape};
use crate::plan::GlyphPlan;
use crate::units::{Axis, GlyphId, Ppem};

/// Above most per-size exceptions. Some fonts have stopped hinting by then, so the second is tried next.
const TRACED_SIZES: [Ppem; 2] = [Ppem(47), Ppem(19)];

pub struct Tracer<'a> {
    sizes: Vec<Size<'a>>,
}

impl<'a> Tracer<'a> {
    pub fn new(font: &Font<'a>) -> Result<Self, Fault> {
        // Only black and white runs the hints of both axes.
        let sizes = TRACED_SIZES.into_iter().map(|ppem| Size::new(font, ppem, Mode::Mono));
        Ok(Self { sizes: sizes.collect::<Result<_, _>>()? })
    }

    /// A simple glyph's hints, with the font's own control value numbers.
    pub fn lift(&self, id: GlyphId, shape: &Shape) -> GlyphPlan {
        let mut plans = self.sizes.iter().filter_map(|size| {
            let steps = size.load_with(id, Request { watch: Watch::Trace, ..Request::default() }).ok()?.steps;
            let (figure, em) = (Figure::new(shape), size.font().units_per_em());
            let mut plan =
                GlyphPlan { diagonals: placements::diagonals(&steps, &figure, em), ..GlyphPlan::default() };
            for axis in Axis::BOTH {
                plan.hints[axis] = explain::hints(&placements::along(axis, &steps, shape), &figure, axis, em);
            }
            Some(plan)
        });
        plans.find(|plan| !plan.is_empty()).unwrap_or_default()
    }
}

//! The skeleton method: from a glyph's control discs and the font's survey to its plan.

mod composite;
mod diagonals;
mod emit;
mod frame;
mod joins;
mod layout;
mod lone;
mod paper;

pub use composite::{is_reshaped, plan_composite};
pub use diagonals::waists as plan_waists;

use crate::analysis::letter::{Edges, Letter};
use crate::analysis::survey::Survey;
use crate::plan::{GlyphPlan, Rules, Settings};
use crate::units::{Axis, UnitsPerEm};
use layout::Layout;

/// What the method knows of the font.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub em: UnitsPerEm,
    pub settings: &'a Settings,
    pub survey: &'a Survey,
    pub y_only: bool,
    /// Whether to link every point of an edge, and not only those that interpolation would leave behind.
    pub links_all: bool,
    /// Whether accents hang on their letters at run time, since the fitter cannot know where those will end: between
    /// the regions of a variable font, and beside old hints.
    pub links_accents: bool,
}

pub fn plan_glyph(context: Context, glyph: Letter) -> GlyphPlan {
    // Whether the program will meet the very points that were analysed.
    let is_exact = !context.links_all && glyph.shape.parts.is_empty();
    let mut plan = GlyphPlan::default();
    for axis in Axis::BOTH.into_iter().filter(|axis| *axis == Axis::Y || !context.y_only) {
        let edges = Edges::new(glyph, axis, context.survey);
        let layout = match context.settings.rules {
            Rules::Paper => paper::layout(context, glyph, &edges),
            Rules::Full => Layout::new(context, glyph, &edges),
        };
        plan.hints[axis] = emit::hints(context, glyph, &edges, &layout, is_exact);
        if axis == Axis::X {
            plan.hints.x.extend(diagonals::slants(context, glyph, &edges, &layout));
        }
    }
    if !context.y_only {
        plan.diagonals = diagonals::plan(context, glyph, &plan);
        if context.settings.rules == Rules::Full && !glyph.is_dense() {
            plan.waists = diagonals::waists(context, glyph, &plan);
        }
    }
    super::make_portable(&mut plan, glyph.shape, context.em);
    plan
}

//! The skeleton method: from a glyph's control discs and the font's survey to its plan.

mod composite;
mod costs;
mod diagonals;
mod dots;
mod edges;
mod emit;
mod fit;
mod frame;
mod joins;
mod layout;
mod lone;
mod margins;
mod nudges;
mod paper;
mod parts;
mod problem;
mod raised;
mod search;
mod terms;

pub use composite::{is_reshaped, plan_composite};
pub use diagonals::waists as plan_waists;
pub use raised::Raised;

use crate::analysis::discs::Structure;
use crate::analysis::survey::{Class, Group, Survey};
use crate::font::Shape;
use crate::plan::{GlyphPlan, Rules, Settings};
use crate::units::{Axis, UnitsPerEm};
use edges::Edges;
use layout::Layout;

/// A glyph with more edges than this on one axis is a picture, and the search would be slow.
const MOST_EDGES: usize = 200;
/// A character with this many stems and bars has more strokes than small sizes have rows.
const DENSE_STROKES: usize = 9;

/// What the method knows of the font.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub em: UnitsPerEm,
    pub settings: &'a Settings,
    pub survey: &'a Survey,
    pub y_only: bool,
    pub is_variable: bool,
}

/// A glyph to hint.
#[derive(Clone, Copy)]
pub struct Subject<'a> {
    pub shape: &'a Shape,
    pub structure: &'a Structure,
    pub group: Group,
}

impl Subject<'_> {
    fn is_dense(&self) -> bool {
        let profiles = &self.structure.profiles;
        self.group.class == Class::Letter
            && profiles.x.strokes.len() + profiles.y.strokes.len() >= DENSE_STROKES
    }

    /// Whether it is a letter or figure of few strokes, which its terminals tell from others.
    fn is_spelling(&self) -> bool {
        self.group.class <= Class::OldStyleFigure && !self.is_dense()
    }
}

/// Why a glyph gets fewer hints than others, if it does.
pub fn shortcoming(structure: &Structure) -> Option<&'static str> {
    let is_intricate = Axis::BOTH.into_iter().any(|axis| structure.profiles[axis].edges.len() > MOST_EDGES);
    is_intricate
        .then_some("it has too many edges to solve each small size, so only the general rules place them")
}

pub fn plan_glyph(context: Context, glyph: Subject) -> GlyphPlan {
    // The fit can be foreseen only where the program will meet the very points that were analysed.
    let is_exact = !context.is_variable && glyph.shape.parts.is_empty();
    let mut plan = GlyphPlan::default();
    for axis in Axis::BOTH.into_iter().filter(|axis| *axis == Axis::Y || !context.y_only) {
        let edges = Edges::new(glyph, axis, context.em);
        let (layout, nudges) = if context.settings.rules == Rules::Paper {
            (paper::layout(context, glyph, &edges), Vec::new())
        } else {
            let layout = Layout::new(context, glyph, &edges);
            let nudges = if is_exact && shortcoming(glyph.structure).is_none() {
                nudges::nudges(context, glyph, &edges, &layout)
            } else {
                Vec::new()
            };
            (layout, nudges)
        };
        plan.hints[axis] = emit::hints(context, glyph, &edges, &layout, &nudges, is_exact);
        if axis == Axis::Y && context.is_variable && context.settings.rules == Rules::Full {
            let clearances = dots::clearances(context, &edges, &layout, &plan.hints.y);
            plan.hints.y.extend(clearances);
        }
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
    super::steady(&mut plan, glyph.shape, context.em);
    // A whole font's plans are held at once.
    for axis in Axis::BOTH {
        plan.hints[axis] = plan.hints[axis].drain(..).collect();
    }
    plan
}

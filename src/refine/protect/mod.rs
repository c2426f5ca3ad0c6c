//! Holds each glyph's fit against its stroke graph at each size, and gives way where the fit would
//! break the letter.
//!
//! First, discs are added where interpolation alone does the harm; they hold at every size. What
//! is left is the harm of rounding. It is undone for that stroke and size alone. A variable font,
//! whose instances cannot all be foreseen, first gets minimums that apply as it runs.

mod discs;
mod foresee;
mod gauge;
mod give_way;
mod lists;
mod minimums;
mod probes;
mod replay;
mod search;
mod steps;
mod strain;
mod tally;
#[cfg(test)]
mod tests;
mod weights;

use std::ops::RangeInclusive;

use crate::analysis::graph::Graph;
use crate::font::Shape;
use crate::plan::rules::{Grid, Rendering};
use crate::plan::{Control, Hint, Settings, SizeSet, closing_deltas};
use crate::units::{Ppem, UnitsPerEm};
use foresee::Fit;
pub use gauge::Gauge;

/// Below these sizes nothing is legible; above them a pixel is too small to break a letter.
const CHECKED_SIZES: RangeInclusive<u16> = 8..=28;

/// A glyph and the control values, in one instance of a font.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub shape: &'a Shape,
    pub controls: &'a [Control],
    /// One for each feature of the graph.
    pub gauges: &'a [Gauge],
}

/// A glyph to protect.
pub struct Subject<'a> {
    pub graph: &'a Graph,
    /// The default first.
    pub instances: &'a [Instance<'a>],
    pub settings: &'a Settings,
    pub em: UnitsPerEm,
    /// Whether the program will meet just the points of the default instance.
    pub is_exact: bool,
}

impl<'a> Subject<'a> {
    fn shape(&self) -> &'a Shape {
        self.instances[0].shape
    }

    /// Calls `look` with the fit of one instance at each of these sizes.
    fn each_size(&self, instance: Instance, hints: &[Hint], sizes: SizeSet, mut look: impl FnMut(&mut Fit)) {
        self.before_each_size(instance, hints, sizes, |fit| {
            fit.run();
            look(fit);
        });
    }

    /// The same, with fits that have not run yet.
    fn before_each_size(
        &self,
        instance: Instance,
        hints: &[Hint],
        sizes: SizeSet,
        mut look: impl FnMut(&mut Fit),
    ) {
        let mut sizes = CHECKED_SIZES
            .map(Ppem)
            .filter(|ppem| sizes.contains(*ppem) && self.settings.sizes.contains(ppem));
        let grid = |ppem| Grid::new(self.settings, instance.controls, self.em, ppem, Rendering::Smooth);
        let Some(first) = sizes.next() else { return };
        let mut fit = Fit::new(instance.shape, hints, grid(first), self.em);
        look(&mut fit);
        for ppem in sizes {
            fit.resize(grid(ppem));
            look(&mut fit);
        }
    }
}

pub fn gauges(graph: &Graph, shape: &Shape) -> Vec<Gauge> {
    graph.features.iter().map(|feature| Gauge::new(feature, shape)).collect()
}

/// `hints` are a glyph's y hints.
pub fn protect(hints: &mut Vec<Hint>, glyph: &Subject) {
    // Closing deltas must stay last.
    let deltas = hints.split_off(closing_deltas(hints));
    if !hints.is_empty() && foresee::can_foresee(hints, glyph.shape()) {
        let doubtful = discs::add(hints, glyph);
        if glyph.is_exact {
            give_way::give_way(hints, glyph, glyph.instances[0], doubtful[0], None);
        } else if doubtful.iter().any(|sizes| *sizes != SizeSet::default()) {
            let sizes = doubtful.into_iter().flat_map(SizeSet::iter).collect();
            minimums::add(hints, glyph, sizes);
            for (instance, only) in weights::in_turn(hints, glyph) {
                give_way::give_way(hints, glyph, instance, sizes, only);
            }
        }
    }
    hints.extend(deltas);
}

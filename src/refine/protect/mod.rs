//! Holds each glyph's fit against its stroke graph at each size, and gives way where the fit would
//! break the letter.
//!
//! First, discs are added where interpolation alone does the harm; they hold at every size. What
//! is left is the harm of rounding. It is undone for that stroke and size alone. A variable font,
//! whose instances cannot all be foreseen, first gets minimums that apply as it runs.

mod discs;
mod floats;
mod foresee;
mod gauge;
mod give_way;
mod minimums;
mod probes;
mod replay;
mod search;
mod steps;
mod strain;
mod tally;
mod tasks;
#[cfg(test)]
mod tests;
mod trial;
mod weights;

use crate::analysis::graph::Graph;
use crate::font::Shape;
use crate::plan::lanes::Grids;
use crate::plan::{Hint, Runs, SizeSet, closing_deltas};
use crate::units::{PointId, UnitsPerEm};
use floats::Floats;
use gauge::Gauge;

/// A glyph and the rules for smooth modes, in one instance of a font.
#[derive(Clone, Copy)]
pub struct Instance<'a> {
    pub shape: &'a Shape,
    pub grids: &'a Grids<'a>,
}

/// A glyph to protect.
pub struct Subject<'a> {
    pub graph: &'a Graph,
    /// The default first.
    pub instances: &'a [Instance<'a>],
    pub em: UnitsPerEm,
    /// Whether the program will meet just the points of the default instance.
    pub is_exact: bool,
}

impl<'a> Subject<'a> {
    fn shape(&self) -> &'a Shape {
        self.instances[0].shape
    }
}

/// An instance with its features measured.
struct Measured<'a> {
    shape: &'a Shape,
    grids: &'a Grids<'a>,
    /// The points before and after each.
    neighbours: &'a [[PointId; 2]],
    /// Pixels for each font unit. Zero for a size that is not hinted.
    scales: Floats,
    /// One for each feature of the graph.
    gauges: Vec<Gauge>,
}

/// `hints` are a glyph's y hints.
pub fn protect(hints: &mut Vec<Hint>, glyph: &Subject) {
    // Closing deltas must stay last.
    let deltas = hints.split_off(closing_deltas(hints));
    if !hints.is_empty() && foresee::can_foresee(hints, glyph.shape()) {
        let neighbours = &glyph.shape().all_neighbours();
        let measure = |&Instance { shape, grids }| {
            let scales = floats::scales(grids.sizes, glyph.em);
            let gauges =
                glyph.graph.features.iter().map(|feature| Gauge::new(feature, shape, neighbours, &scales));
            Measured { shape, grids, neighbours, scales, gauges: gauges.collect() }
        };
        let instances: Vec<_> = glyph.instances.iter().map(measure).collect();
        let doubtful = discs::add(hints, glyph, &instances);
        if !doubtful.is_empty() {
            mend_rounding(hints, glyph, &instances, doubtful);
        }
    }
    hints.extend(deltas);
}

fn mend_rounding(hints: &mut Vec<Hint>, glyph: &Subject, instances: &[Measured], sizes: SizeSet) {
    // No remedy touches a new point, so these hold throughout.
    let runs = &Runs::new(glyph.shape(), hints);
    if glyph.is_exact {
        return give_way::give_way(hints, glyph, &instances[0], runs, sizes, None);
    }
    minimums::add(hints, glyph, instances, runs, sizes);
    for (instance, only) in weights::in_turn(hints, glyph.em, instances) {
        give_way::give_way(hints, glyph, instance, runs, sizes, only);
    }
}

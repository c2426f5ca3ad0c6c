//! What a font usually makes of a width or a height at one size, so that the odd one out shows.

use std::collections::BTreeMap;

use crate::analysis::discs::Side;
use crate::median::median;
use crate::units::Axis;

/// Widths within this share of each other, and heights within this many pixels, were drawn alike.
const ALIKE_WIDTHS: f64 = 0.05;
const ALIKE_HEIGHTS: f64 = 0.2;
/// Fewer peers than this set no norm.
const LEAST_PEERS: usize = 3;
/// A difference shows from the first of these, in pixels, and shows fully from the second.
const VISIBLE: [f64; 2] = [0.2, 0.6];

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Quantity {
    Width(Axis),
    Height(Side),
}

impl Quantity {
    /// Drawn values fall into classes half as wide as "alike".
    fn class(self, drawn: f64) -> (Quantity, i32) {
        let steps = match self {
            Quantity::Width(_) => drawn.ln() / ALIKE_WIDTHS,
            Quantity::Height(_) => drawn / ALIKE_HEIGHTS,
        };
        (self, (2.0 * steps).round() as i32)
    }
}

/// The median that is seen for each class of drawn values.
#[derive(Clone, Debug, Default)]
pub struct Norms(BTreeMap<(Quantity, i32), f64>);

impl Norms {
    /// From values as drawn and as seen, in pixels.
    pub(super) fn new(values: impl IntoIterator<Item = (Quantity, [f64; 2])>) -> Self {
        let mut classes: BTreeMap<_, Vec<f64>> = BTreeMap::new();
        for (kind, [drawn, seen]) in values {
            classes.entry(kind.class(drawn)).or_default().push(seen);
        }
        let usual = |&(kind, class): &(Quantity, i32)| {
            let near = classes.range((kind, class.saturating_sub(1))..=(kind, class.saturating_add(1)));
            let peers: Vec<f64> = near.flat_map(|(_, seen)| seen).copied().collect();
            (peers.len() >= LEAST_PEERS).then(|| Some(((kind, class), median(peers)?)))?
        };
        Self(classes.keys().filter_map(usual).collect())
    }

    /// Zero or less for a value like its peers', one or more for one that plainly is not.
    pub(super) fn oddness(&self, kind: Quantity, [drawn, seen]: [f64; 2]) -> f64 {
        let Some(usual) = self.0.get(&kind.class(drawn)) else { return 0.0 };
        ((seen - usual).abs() - VISIBLE[0]) / (VISIBLE[1] - VISIBLE[0])
    }
}

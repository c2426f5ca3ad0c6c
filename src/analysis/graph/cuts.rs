//! Cuts: ribs across the ink and across the white in every direction, for judging whole pixels.

use kurbo::Point;

use super::ribs::foot;
use super::{Graph, JointKind, Spot};
use crate::analysis::outline::Ink;
use crate::analysis::skeleton::Skeleton;
use crate::units::{Ems, UnitsPerEm};

/// Wider white is over two pixels at any text size, and cannot close.
const WIDEST_WHITE: Ems = Ems(0.25);
/// Under a pixel at the smaller text sizes.
const SPACING: Ems = Ems(0.06);

/// The diameter of one disc of a skeleton.
#[derive(Clone, Copy, Debug)]
pub struct Cut {
    pub is_ink: bool,
    pub ends: [Spot; 2],
    /// In font units: its own length, and that of the stretch of skeleton that it stands for.
    pub width: f64,
    pub run: f64,
    /// In the ink it is then a tip or a tail, and in the white an aperture.
    pub is_at_terminal: bool,
}

impl Graph {
    pub fn cuts(&self, ink: &Ink, skeleton: &Skeleton, em: UnitsPerEm) -> Vec<Cut> {
        let terminals = || self.joints.iter().filter(|joint| joint.kind == JointKind::Terminal);
        let mut cuts: Vec<Cut> = Vec::new();
        for is_ink in [true, false] {
            let mut last: Option<Point> = None;
            for (piece, reach) in ink.sample_ids().zip(&skeleton.reaches) {
                let opposite = if is_ink { reach.ink.map(|(_, sample)| sample) } else { reach.white };
                let Some((facing, [near, far])) = opposite.and_then(|sample| foot(ink, piece, sample)) else {
                    continue;
                };
                let (width, middle, run) = (near.distance(far), near.midpoint(far), ink.length(piece));
                // Each disc is met from both its sides.
                if facing < piece || (!is_ink && width > em.units(WIDEST_WHITE)) {
                    continue;
                }
                let is_at_terminal = terminals().any(|joint| joint.touches(near) || joint.touches(far));
                let is_near = last.is_some_and(|last| last.distance(middle) < em.units(SPACING));
                match cuts.last_mut().filter(|cut| is_near && cut.is_at_terminal >= is_at_terminal) {
                    Some(cut) => cut.run += run,
                    None => {
                        let ends =
                            [Spot::new(ink.segment_of(piece), near), Spot::new(ink.segment_of(facing), far)];
                        cuts.push(Cut { is_ink, ends, width, run, is_at_terminal });
                        last = Some(middle);
                    }
                }
            }
        }
        cuts
    }
}

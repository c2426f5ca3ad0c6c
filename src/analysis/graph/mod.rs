//! The stroke graph: where strokes end and meet, and the features that make a glyph its letter.

mod branches;
pub mod crossings;
mod cuts;
mod feature;
mod joints;
mod ribs;
mod rises;
mod spot;
#[cfg(test)]
mod tests;

pub use cuts::Cut;
pub use feature::{Feature, FeatureKind, Minimum, ramp};
pub use joints::{Joint, JointKind, Joints};
pub use spot::Spot;

use crate::analysis::outline::Ink;
use crate::analysis::skeleton::{Role, Skeleton};
use crate::font::Shape;
use crate::units::{PointId, UnitsPerEm};

#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub joints: Vec<Joint>,
    /// The features that a move in y can harm, which is all that smooth modes allow.
    pub features: Vec<Feature>,
    /// The points of the edges that run on in the next glyph: the low and the high one of each stroke.
    pub ports: Vec<PointId>,
    pub crossings: Vec<[Spot; 2]>,
}

impl Graph {
    pub fn new(ink: &Ink, skeleton: &Skeleton, em: UnitsPerEm) -> Self {
        let mut joints = Vec::with_capacity(skeleton.nodes.len() / 2);
        for node in skeleton.nodes.iter().filter(|node| (node.role == Role::Trunk) & (node.branches != 2)) {
            let kind = if node.branches < 2 { JointKind::Terminal } else { JointKind::Junction };
            joints.push(Joint::new(kind, node.disc));
        }
        let mut features = Vec::with_capacity(ink.samples.len());
        ribs::add(ink, skeleton, em, &mut features);
        rises::add(ink, &joints, em, &mut features);
        rises::add_parts(ink, skeleton, em, &mut features);
        branches::add(ink, skeleton, em, &mut features);
        Self { joints, features, ..Self::default() }
    }

    /// Where a light port meets a heavy one, as in box drawing, the step between them is whatever
    /// their own rows leave. Keeping it would break both joins.
    pub fn leave_steps_to_ports(&mut self, shape: &Shape) {
        if self.ports.is_empty() {
            return;
        }
        let is_at = |end: Spot, port: PointId| (shape.at(port).y - end.at(shape).y).abs() < 1.0;
        let is_step = |Feature { kind, ends: [low, high], .. }: &Feature| {
            let is_one_port =
                || self.ports.chunks_exact(2).any(|sides| is_at(*low, sides[0]) && is_at(*high, sides[1]));
            !matches!(kind, FeatureKind::Gap | FeatureKind::Hole)
                && [low, high].iter().all(|end| self.ports.iter().any(|port| is_at(**end, *port)))
                && !is_one_port()
        };
        self.features.retain(|feature| !is_step(feature));
    }
}

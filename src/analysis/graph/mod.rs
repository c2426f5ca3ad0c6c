//! The stroke graph: where strokes end and meet, and the features that make a glyph its letter.

mod feature;
mod ribs;
mod rises;
mod spot;
#[cfg(test)]
mod tests;

use kurbo::{Circle, Point};
use serde::Serialize;

pub use feature::{Feature, FeatureKind};
pub use spot::Spot;

use crate::analysis::outline::Ink;
use crate::analysis::skeleton::{Role, Skeleton};
use crate::font::Shape;
use crate::units::{PointId, UnitsPerEm};

/// The corners of a square end lie 1.41 radii from its disc's centre, and those of a slanted one further.
const TERMINAL_REACH: f64 = 1.8;
/// A junction's disc touches its corners, but the skeleton is sampled coarsely.
const JUNCTION_REACH: f64 = 1.3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum JointKind {
    Terminal,
    Junction,
}

/// A node of the graph.
#[derive(Clone, Copy, Debug)]
pub struct Joint {
    pub kind: JointKind,
    pub disc: Circle,
}

impl Joint {
    pub fn touches(&self, at: Point) -> bool {
        let reach = if self.kind == JointKind::Terminal { TERMINAL_REACH } else { JUNCTION_REACH };
        at.distance_squared(self.disc.center) <= (reach * self.disc.radius).powi(2)
    }

    /// The stored points that its disc is linked to.
    pub fn links<'a>(&'a self, shape: &'a Shape) -> impl Iterator<Item = PointId> + 'a {
        (0..shape.points.len()).map(PointId::new).filter(|point| self.touches(shape.at(*point)))
    }
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub joints: Vec<Joint>,
    /// Those that a move in y can harm, which is all that smooth modes allow.
    pub features: Vec<Feature>,
}

impl Graph {
    pub fn new(ink: &Ink, skeleton: &Skeleton, em: UnitsPerEm) -> Self {
        let joint = |id| {
            let node = skeleton.node(id);
            let kind = match (node.role, skeleton.neighbours(id, Role::Trunk).count()) {
                (Role::Trunk, 0 | 1) => JointKind::Terminal,
                (Role::Trunk, 3) => JointKind::Junction,
                _ => return None,
            };
            Some(Joint { kind, disc: node.disc })
        };
        let joints: Vec<_> = skeleton.node_ids().filter_map(joint).collect();
        let mut features = Vec::with_capacity(ink.samples.len());
        ribs::add(ink, skeleton, em, &mut features);
        rises::add(ink, &joints, em, &mut features);
        Self { joints, features }
    }

    /// The joint whose disc a stored point belongs to.
    pub fn joint_at(&self, at: Point) -> Option<&Joint> {
        let distance = |joint: &&Joint| at.distance_squared(joint.disc.center);
        self.joints
            .iter()
            .filter(|joint| joint.touches(at))
            .min_by(|a, b| distance(a).total_cmp(&distance(b)))
    }
}

//! The stroke graph: where strokes end and meet, and the features that make a glyph its letter.

mod cuts;
mod feature;
mod ribs;
mod rises;
mod spot;
#[cfg(test)]
mod tests;

use kurbo::{Circle, Point};

pub use cuts::Cut;
pub use feature::{Feature, FeatureKind, Need};
pub use spot::Spot;

use crate::analysis::outline::{Ink, OutlineError, Sampling};
use crate::analysis::skeleton::{Role, Skeleton};
use crate::font::Shape;
use crate::units::{PointId, UnitsPerEm};

/// The corners of a square end lie 1.41 radii from its disc's centre, and those of a slanted one further.
const TERMINAL_REACH: f64 = 1.8;
/// A junction's disc touches its corners, but the skeleton is sampled coarsely.
const JUNCTION_REACH: f64 = 1.3;
/// The cosine of the 30° by which the outline turns at a corner.
const CORNER: f64 = 0.866;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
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

    /// The corners that its disc is linked to.
    pub fn corners<'a>(&'a self, shape: &'a Shape) -> impl Iterator<Item = PointId> + 'a {
        (0..shape.points.len())
            .map(PointId::new)
            .filter(|point| self.touches(shape.at(*point)) && is_corner(shape, *point))
    }
}

fn is_corner(shape: &Shape, point: PointId) -> bool {
    let [before, after] = shape.neighbours(point).map(|next| shape.at(next));
    let (arriving, leaving) = (shape.at(point) - before, after - shape.at(point));
    shape.points[point.index()].on_curve
        && arriving.dot(leaving) < CORNER * (arriving.hypot2() * leaving.hypot2()).sqrt()
}

#[derive(Clone, Debug, Default)]
pub struct Graph {
    pub joints: Vec<Joint>,
    /// Those that a move in y can harm, which is all that smooth modes allow.
    pub features: Vec<Feature>,
    /// The points of the edges that run on in the next glyph.
    pub ports: Vec<PointId>,
    /// Each set of equally high small parts, as the points of their bottoms and tops.
    pub twins: Vec<Vec<[PointId; 2]>>,
}

impl Graph {
    pub fn of(shape: &Shape, em: UnitsPerEm) -> Result<Self, OutlineError> {
        let ink = Ink::new(shape, em, Sampling::ByNeed)?;
        Ok(Self::new(&ink, &Skeleton::new(&ink, em)?, em))
    }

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
        rises::add_parts(ink, skeleton, em, &mut features);
        Self { joints, features, ..Self::default() }
    }

    /// Where a light port meets a heavy one, as in box drawing, the step between them is whatever
    /// their own rows leave. Keeping it would break both joins.
    pub fn leave_steps_to_ports(&mut self, shape: &Shape) {
        let is_port =
            |end: &Spot| self.ports.iter().any(|port| (shape.at(*port).y - end.at(shape).y).abs() < 1.0);
        let is_white = |feature: &Feature| matches!(feature.kind, FeatureKind::Gap | FeatureKind::Hole);
        self.features.retain(|feature| is_white(feature) || !feature.ends.iter().all(is_port));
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

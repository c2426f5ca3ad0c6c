//! Joints: the discs at which strokes end or meet, and the corners of the outline that they touch.

use kurbo::{Circle, Point};
use smallvec::SmallVec;

use super::Graph;
use crate::font::Shape;
use crate::units::PointId;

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
    /// In single precision, since a whole font's joints are held at once.
    centre: [f32; 2],
    radius: f32,
}

impl Joint {
    pub fn new(kind: JointKind, Circle { center, radius }: Circle) -> Self {
        Self { kind, centre: [center.x as f32, center.y as f32], radius: radius as f32 }
    }

    pub fn disc(&self) -> Circle {
        Circle::new((f64::from(self.centre[0]), f64::from(self.centre[1])), self.radius.into())
    }

    fn reach(&self) -> f64 {
        self.disc().radius * if self.kind == JointKind::Terminal { TERMINAL_REACH } else { JUNCTION_REACH }
    }

    pub fn touches(&self, at: Point) -> bool {
        at.distance_squared(self.disc().center) <= self.reach().powi(2)
    }
}

fn is_corner(shape: &Shape, point: PointId, [before, after]: [PointId; 2]) -> bool {
    let (arriving, leaving) = (shape.at(point) - shape.at(before), shape.at(after) - shape.at(point));
    shape.points[point.index()].on_curve
        && arriving.dot(leaving) < CORNER * (arriving.hypot2() * leaving.hypot2()).sqrt()
}

/// A glyph's joints and corners, each from left to right, so that those near a place are soon found.
pub struct Joints<'a> {
    shape: &'a Shape,
    joints: Vec<Joint>,
    widest_reach: f64,
    corners: Vec<(Point, PointId)>,
}

impl<'a> Joints<'a> {
    pub fn new(Graph { joints, .. }: &Graph, shape: &'a Shape) -> Self {
        let mut corners = Vec::with_capacity(shape.points.len());
        for (point, neighbours) in (0..).map(PointId::new).zip(shape.all_neighbours()) {
            if is_corner(shape, point, neighbours) {
                corners.push((shape.at(point), point));
            }
        }
        let (mut joints, widest_reach) =
            (joints.clone(), joints.iter().map(Joint::reach).fold(0.0, f64::max));
        joints.sort_by(|a, b| (a.disc().center.x as f32).total_cmp(&(b.disc().center.x as f32)));
        corners.sort_by(|a, b| a.0.x.total_cmp(&b.0.x));
        Self { shape, joints, widest_reach, corners }
    }

    /// The joint whose disc a stored point belongs to.
    pub fn at(&self, point: PointId) -> Option<&Joint> {
        let (at, mut nearest) = (self.shape.at(point), None::<(f64, &Joint)>);
        for joint in beside(&self.joints, |joint| joint.disc().center.x, at.x, self.widest_reach) {
            let distance = at.distance_squared(joint.disc().center);
            if joint.touches(at) && nearest.is_none_or(|(least, _)| distance < least) {
                nearest = Some((distance, joint));
            }
        }
        nearest.map(|(_, joint)| joint)
    }

    /// The corners that a joint's disc is linked to, ascending.
    pub fn corners(&self, joint: &Joint) -> SmallVec<[PointId; 8]> {
        let mut links = SmallVec::new();
        for (at, point) in beside(&self.corners, |(at, _)| at.x, joint.disc().center.x, joint.reach()) {
            if joint.touches(*at) {
                links.push(*point);
            }
        }
        links.sort();
        links
    }
}

/// Those of the items, which run from left to right, that lie within `reach` of `x` or a unit more.
fn beside<T>(items: &[T], x_of: impl Fn(&T) -> f64, x: f64, reach: f64) -> impl Iterator<Item = &T> {
    let first = items.partition_point(|item| x_of(item) < x - reach - 1.0);
    items[first..].iter().take_while(move |item| x_of(item) <= x + reach + 1.0)
}

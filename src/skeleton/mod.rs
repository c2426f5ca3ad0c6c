//! The medial axis of the ink: the Voronoi vertices of its boundary samples, joined as a graph.

mod prune;

use kurbo::{Circle, Point, Vec2};
use spade::{ConstrainedDelaunayTriangulation, HasPosition, Point2, Triangulation};

use crate::outline::{FLATNESS, Ink, OutlineError, SampleId};
use crate::units::{UnitsPerEm, index_type};

index_type! {
    /// A node of the skeleton.
    NodeId(u32)
}

/// An empty disc inside the ink.
#[derive(Clone, Debug)]
pub struct Node {
    pub disc: Circle,
    /// The places where it touches the outline.
    pub touches: [SampleId; 3],
    pub neighbours: [Option<NodeId>; 3],
    pub role: Role,
    /// The trunk node that this one was pruned back to; itself, on the trunk.
    pub root: NodeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    /// An artefact of flattening, and no part of the skeleton.
    Weed,
    /// On a short branch into a corner.
    Corner,
    /// On a stroke's middle line.
    Trunk,
}

/// What the empty discs on either side of one piece of boundary reach.
#[derive(Clone, Copy, Debug, Default)]
pub struct Reach {
    /// The disc in the ink, and the sample that it touches opposite the piece.
    pub ink: Option<(NodeId, SampleId)>,
    /// The sample opposite the piece across white, by the outer skeleton.
    pub white: Option<SampleId>,
}

#[derive(Clone, Debug, Default)]
pub struct Skeleton {
    pub nodes: Vec<Node>,
    /// One for each sample.
    pub reaches: Vec<Reach>,
}

struct Site(Point, SampleId);

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        Point2::new(self.0.x, self.0.y)
    }
}

type Mesh = ConstrainedDelaunayTriangulation<Site>;

impl Skeleton {
    pub fn new(ink: &Ink, em: UnitsPerEm) -> Result<Self, OutlineError> {
        let mut skeleton = Self::from_mesh(&triangulate(ink)?, ink);
        prune::prune(&mut skeleton.nodes, em.units(FLATNESS));
        Ok(skeleton)
    }

    /// A triangle is in the ink if it lies left of a boundary piece, or is reached from such a
    /// triangle without crossing the boundary. Its circumcircle is a node.
    fn from_mesh(mesh: &Mesh, ink: &Ink) -> Self {
        let mut beside = vec![(None, None); ink.samples.len()];
        let mut node_of_face = vec![None; mesh.num_all_faces()];
        let mut faces = Vec::with_capacity(ink.samples.len());
        let mut enter = |face: spade::handles::FixedFaceHandle<spade::handles::InnerTag>,
                         faces: &mut Vec<_>| {
            *node_of_face[face.index()].get_or_insert_with(|| {
                faces.push(face);
                NodeId::new(faces.len() - 1)
            })
        };
        for edge in mesh.directed_edges() {
            let (from, to) = (edge.from().data().1, edge.to().data().1);
            if ink.sample(from).next == to {
                let node = edge.face().as_inner().map(|face| enter(face.fix(), &mut faces));
                beside[from.index()] = (node, edge.rev().opposite_vertex().map(|vertex| vertex.data().1));
            }
        }
        let mut nodes = Vec::with_capacity(faces.len());
        while let Some(&face) = faces.get(nodes.len()) {
            let face = mesh.face(face);
            let neighbours = face.adjacent_edges().map(|edge| {
                let beyond = edge.rev().face().as_inner().filter(|_| !edge.is_constraint_edge());
                beyond.map(|face| enter(face.fix(), &mut faces))
            });
            let touches = face.vertices().map(|vertex| vertex.data().1);
            let disc = empty_disc(touches.map(|sample| ink.sample(sample).at));
            nodes.push(Node { disc, touches, neighbours, role: Role::Trunk, root: NodeId::new(nodes.len()) });
        }
        let reach = |(piece, (node, white)): (SampleId, (Option<NodeId>, _))| {
            let is_opposite = |touch: &SampleId| *touch != piece && *touch != ink.sample(piece).next;
            let opposite = node.and_then(|node| nodes[node.index()].touches.into_iter().find(is_opposite));
            Reach { ink: node.zip(opposite), white }
        };
        Self { reaches: ink.sample_ids().zip(beside).map(reach).collect(), nodes }
    }

    pub fn node(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    pub fn node_ids(&self) -> impl Iterator<Item = NodeId> + use<> {
        (0..self.nodes.len()).map(NodeId::new)
    }

    /// The neighbours that have at least this role.
    pub fn neighbours(&self, id: NodeId, role: Role) -> impl Iterator<Item = NodeId> + '_ {
        self.node(id).neighbours.into_iter().flatten().filter(move |next| self.node(*next).role >= role)
    }

    /// Whether a stroke ends at this node.
    pub fn is_terminal(&self, id: NodeId) -> bool {
        self.node(id).role == Role::Trunk && self.neighbours(id, Role::Trunk).count() <= 1
    }

    /// Each node's place in a walk along the skeleton that starts from its leftmost trunk node.
    pub fn walk(&self) -> Vec<u32> {
        let mut starts: Vec<_> = self.node_ids().filter(|id| self.node(*id).role == Role::Trunk).collect();
        starts.sort_by(|a, b| self.node(*b).disc.center.x.total_cmp(&self.node(*a).disc.center.x));
        let (mut places, mut visited) = (vec![u32::MAX; self.nodes.len()], 0);
        while let Some(id) = starts.pop() {
            if places[id.index()] == u32::MAX {
                places[id.index()] = visited;
                visited += 1;
                starts.extend(self.neighbours(id, Role::Trunk));
            }
        }
        self.nodes.iter().map(|node| places[node.root.index()]).collect()
    }
}

/// The boundary is kept as constraints, so that ink and white stay apart however coarse the sampling.
fn triangulate(ink: &Ink) -> Result<Mesh, OutlineError> {
    // Rings may touch at a corner. Drawing each corner a hair back into itself parts them, unless
    // one lies within the other; then drawing both into the ink does.
    triangulate_with(ink, |before, after| after - before)
        .or_else(|_| triangulate_with(ink, |before, after| (before + after).turn_90()))
}

/// `retreat` gives a sample's way from the directions of the boundary before and after it.
fn triangulate_with(ink: &Ink, retreat: impl Fn(Vec2, Vec2) -> Vec2) -> Result<Mesh, OutlineError> {
    const HAIR: f64 = 1e-5;
    const GOLDEN: f64 = 0.618_033_988_75;
    let sites = ink.sample_ids().map(|id| {
        let [before, after] = [ink.sample(id).previous, id].map(|piece| ink.step(piece).normalize());
        // Evenly spaced samples lie four to a circle, which takes slow exact arithmetic to decide.
        let jitter = after * (f64::from(id.0).powi(2) * GOLDEN).fract() / 100.0;
        Site(ink.sample(id).at + HAIR * (retreat(before, after) + jitter), id)
    });
    let pieces = ink.sample_ids().map(|id| [id.index(), ink.sample(id).next.index()]);
    let mut crossed = false;
    let mesh = Mesh::try_bulk_load_cdt(sites.collect(), pieces.collect(), |_| crossed = true);
    mesh.ok().filter(|_| !crossed).ok_or(OutlineError::Degenerate)
}

/// The circle through three samples. Three that are all but in line have none worth the name,
/// and get a point, which pruning then removes.
fn empty_disc([a, b, c]: [Point; 3]) -> Circle {
    const IN_LINE: f64 = 16.0;
    let (u, v) = (b - a, c - a);
    let offset = (v * u.hypot2() - u * v.hypot2()).turn_90() / (-2.0 * u.cross(v));
    let longest = u.hypot2().max(v.hypot2()).max((c - b).hypot2()).sqrt();
    let radius = offset.hypot2().sqrt();
    if radius <= IN_LINE * longest {
        Circle::new(a + offset, radius)
    } else {
        Circle::new(a + (u + v) / 3.0, 0.0)
    }
}

#[cfg(test)]
mod tests;

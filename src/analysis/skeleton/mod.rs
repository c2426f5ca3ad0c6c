//! The medial axis of the ink: the Voronoi vertices of its boundary samples, joined as a graph.

mod mesh;
mod prune;

use kurbo::{Circle, Point};
use spade::Triangulation;
use spade::handles::{FixedDirectedEdgeHandle, FixedFaceHandle, InnerTag};

use crate::analysis::outline::{FLATNESS, Ink, OutlineError, SampleId};
use crate::units::{UnitsPerEm, index_type};
use mesh::Mesh;

index_type! {
    /// A node of the skeleton.
    NodeId(u32)
}

/// An empty disc inside the ink.
#[derive(Clone, Debug)]
pub struct Node {
    pub disc: Circle,
    pub neighbours: [Option<NodeId>; 3],
    pub role: Role,
    /// How many of its neighbours are on the trunk, if it is itself.
    pub branches: u8,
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

impl Skeleton {
    pub fn new(ink: &Ink, em: UnitsPerEm) -> Result<Self, OutlineError> {
        let mut skeleton = Self::from_mesh(&Mesh::new(ink)?, ink);
        prune::prune(&mut skeleton.nodes, em.units(FLATNESS));
        Ok(skeleton)
    }

    /// A triangle is in the ink if it lies left of a boundary piece, or is reached from such a
    /// triangle without crossing the boundary. Its circumcircle is a node.
    fn from_mesh(Mesh { triangles, pieces }: &Mesh, ink: &Ink) -> Self {
        let mut node_of_face = vec![None; triangles.num_all_faces()];
        let mut faces = Vec::with_capacity(ink.samples.len() + 2 * ink.rings.len());
        let mut enter = |face: FixedFaceHandle<InnerTag>, faces: &mut Vec<_>| {
            *node_of_face[face.index()].get_or_insert_with(|| {
                faces.push(face);
                NodeId::new(faces.len() - 1)
            })
        };
        let reach = |piece: &FixedDirectedEdgeHandle| {
            let edge = triangles.directed_edge(*piece);
            let (inside, white) = (edge.opposite_vertex(), edge.rev().opposite_vertex());
            let node = edge.face().as_inner().map(|face| enter(face.fix(), &mut faces));
            Reach {
                ink: node.zip(inside.map(|at| at.data().sample)),
                white: white.map(|at| at.data().sample),
            }
        };
        let reaches = pieces.iter().map(reach).collect();

        let mut nodes = Vec::with_capacity(faces.capacity());
        while let Some(&face) = faces.get(nodes.len()) {
            let (mut touches, mut neighbours) = ([Point::ZERO; 3], [None; 3]);
            for (side, edge) in triangles.face(face).adjacent_edges().into_iter().enumerate() {
                let sample = edge.from().data().sample;
                touches[side] = ink.sample(sample).at;
                if pieces[sample.index()] != edge.fix() {
                    neighbours[side] = edge.rev().face().as_inner().map(|face| enter(face.fix(), &mut faces));
                }
            }
            let disc = empty_disc(touches);
            nodes.push(Node {
                disc,
                neighbours,
                role: Role::Trunk,
                branches: 0,
                root: NodeId::new(nodes.len()),
            });
        }
        Self { nodes, reaches }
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
        (self.node(id).role == Role::Trunk) & (self.node(id).branches <= 1)
    }

    /// Each node's place in a walk along the skeleton that starts from its leftmost trunk node.
    pub fn walk(&self) -> Vec<u32> {
        // The leftmost node of a piece has no neighbour further left, and few nodes are like that.
        let x = |id: NodeId| self.node(id).disc.center.x;
        let may_start = |id: &NodeId| {
            self.node(*id).role == Role::Trunk
                && self.neighbours(*id, Role::Trunk).all(|next| x(next) >= x(*id))
        };
        let mut starts: Vec<_> = self.node_ids().filter(may_start).collect();
        starts.sort_by(|a, b| x(*b).total_cmp(&x(*a)));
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

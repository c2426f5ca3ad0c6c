//! Sorts the skeleton's branches into weeds, corners and the trunk.
//!
//! A branch is pruned from its tip inwards for as long as the discs removed stick out only a
//! little from the disc that remains. Loops have no tips, so the ink's topology is kept.

use kurbo::Circle;

use super::{Node, NodeId, Role};

/// A disc of a flattened curve strays by the flatness on each side, and a little for sampling.
const WEED_FLATNESSES: f64 = 2.5;
/// A right-angled corner sticks out 0.41 radii from its stroke's disc, and one of 75° this far.
const CORNER_RADII: f64 = 0.65;
/// Towards a corner the discs shrink by at least this much for each unit that they go.
const LEAST_TAPER: f64 = 0.15;
/// Four samples on one circle give two discs that differ by no more than this, in font units.
const SAME_DISC: f64 = 1e-3;

/// What pruning has left at a node.
struct Remains {
    /// The removed disc that sticks out most from it.
    farthest: Circle,
    /// The exclusive or of its neighbours on the trunk, and so the last one itself.
    neighbours: u32,
}

pub(super) fn prune(nodes: &mut [Node], flatness: f64) {
    let mut remains = Vec::with_capacity(nodes.len());
    for node in nodes.iter_mut() {
        node.branches = node.neighbours.iter().map(|next| u8::from(next.is_some())).sum();
        let neighbours = node.neighbours.iter().fold(0, |all, next| all ^ next.map_or(0, |next| next.0));
        remains.push(Remains { farthest: node.disc, neighbours });
    }
    let mut pruned = Vec::with_capacity(nodes.len());
    peel(nodes, &mut remains, Role::Weed, |_| WEED_FLATNESSES * flatness, &mut pruned);
    peel(nodes, &mut remains, Role::Corner, |radius| CORNER_RADII * radius, &mut pruned);
    for (leaf, parent) in pruned.into_iter().rev() {
        nodes[leaf.index()].root = nodes[parent.index()].root;
    }
}

/// Gives `role` to the leaves that stick out less than `allowed`, and lists them with their parents.
fn peel(
    nodes: &mut [Node],
    remains: &mut [Remains],
    role: Role,
    allowed: impl Fn(f64) -> f64,
    pruned: &mut Vec<(NodeId, NodeId)>,
) {
    for start in 0..nodes.len() {
        let mut leaf = NodeId::new(start);
        while nodes[leaf.index()].branches == 1 {
            let parent = NodeId(remains[leaf.index()].neighbours);
            let (removed, kept) = (remains[leaf.index()].farthest, nodes[parent.index()].disc);
            // A leaf about as large as its parent is a stroke's end, not a branch off it.
            let own = nodes[leaf.index()].disc;
            let shrinking = role == Role::Weed
                || kept.radius - own.radius
                    >= LEAST_TAPER * own.center.distance_squared(kept.center).sqrt() - SAME_DISC;
            if !shrinking || protrusion(removed, kept) > allowed(kept.radius) {
                break;
            }
            let left = &mut remains[parent.index()];
            if protrusion(removed, kept) > protrusion(left.farthest, kept) {
                left.farthest = removed;
            }
            left.neighbours ^= leaf.0;
            nodes[parent.index()].branches = nodes[parent.index()].branches.saturating_sub(1);
            (nodes[leaf.index()].role, nodes[leaf.index()].branches) = (role, 0);
            pruned.push((leaf, parent));
            leaf = parent;
        }
    }
}

fn protrusion(disc: Circle, from: Circle) -> f64 {
    (disc.center - from.center).hypot2().sqrt() + disc.radius - from.radius
}

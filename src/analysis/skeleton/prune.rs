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

pub(super) fn prune(nodes: &mut [Node], flatness: f64) {
    let mut farthest: Vec<Circle> = nodes.iter().map(|node| node.disc).collect();
    let mut pruned = peel(nodes, &mut farthest, Role::Weed, |_| WEED_FLATNESSES * flatness);
    pruned.extend(peel(nodes, &mut farthest, Role::Corner, |radius| CORNER_RADII * radius));
    for (leaf, parent) in pruned.into_iter().rev() {
        nodes[leaf.index()].root = nodes[parent.index()].root;
    }
}

/// Gives `role` to the leaves that stick out less than `allowed`, and lists them with their parents.
/// `farthest` holds, for each node, the removed disc that sticks out most from it.
fn peel(
    nodes: &mut [Node],
    farthest: &mut [Circle],
    role: Role,
    allowed: impl Fn(f64) -> f64,
) -> Vec<(NodeId, NodeId)> {
    let mut pruned = Vec::with_capacity(nodes.len());
    for start in 0..nodes.len() {
        let mut leaf = NodeId::new(start);
        while let Some(parent) = only_neighbour(nodes, leaf) {
            let (removed, kept) = (farthest[leaf.index()], nodes[parent.index()].disc);
            // A leaf about as large as its parent is a stroke's end, not a branch off it.
            let own = nodes[leaf.index()].disc;
            let shrinking = role == Role::Weed
                || kept.radius - own.radius
                    >= LEAST_TAPER * own.center.distance_squared(kept.center).sqrt() - SAME_DISC;
            if !shrinking || protrusion(removed, kept) > allowed(kept.radius) {
                break;
            }
            if protrusion(removed, kept) > protrusion(farthest[parent.index()], kept) {
                farthest[parent.index()] = removed;
            }
            nodes[leaf.index()].role = role;
            pruned.push((leaf, parent));
            leaf = parent;
        }
    }
    pruned
}

fn only_neighbour(nodes: &[Node], id: NodeId) -> Option<NodeId> {
    let on_trunk = |id: &NodeId| nodes[id.index()].role == Role::Trunk;
    let mut neighbours = nodes[id.index()].neighbours.into_iter().flatten().filter(on_trunk);
    neighbours.next().filter(|_| on_trunk(&id) && neighbours.next().is_none())
}

fn protrusion(disc: Circle, from: Circle) -> f64 {
    (disc.center - from.center).hypot2().sqrt() + disc.radius - from.radius
}

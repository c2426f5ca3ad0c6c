//! Follows the skeleton to learn which parts of the outline its discs touch at the same time.

use kurbo::Vec2;

use crate::analysis::outline::{Ink, SampleId};
use crate::analysis::skeleton::{NodeId, Reach, Skeleton};

/// The golden ratio of all 64-bit numbers. Its multiples lie evenly spread.
const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;

/// Two parts of the outline, and the stretch of skeleton whose discs touch both.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair<Part> {
    pub ends: [Part; 2],
    pub length: f64,
    /// Across ink, the node nearest the middle of the stretch.
    pub node: NodeId,
}

/// `parts` has the one that each piece of boundary belongs to.
pub(super) fn across_ink<Part: Copy + Ord + Into<usize>>(
    ink: &Ink,
    skeleton: &Skeleton,
    parts: &[Option<Part>],
) -> Vec<Pair<Part>> {
    let mut touches = Vec::with_capacity(parts.len());
    let opposite = |reach: &Reach| reach.ink.map(|(_, opposite)| opposite);
    let mut pairs =
        across(ink, skeleton, parts, opposite, |pair, node, length| touches.push((pair, node, length)));
    let centre = |node: NodeId| skeleton.node(node).disc.center.to_vec2();
    // For each pair, the sum of its centres, and how near to their mean a node has come.
    let mut middles = vec![(Vec2::ZERO, f64::INFINITY); pairs.len()];
    touches.iter().for_each(|&(pair, node, length)| middles[pair].0 += centre(node) * length);
    for (pair, node, _) in touches {
        let (pair, (sum, least)) = (&mut pairs[pair], &mut middles[pair]);
        let off_middle = (centre(node) - *sum / pair.length).hypot2();
        (*least, pair.node) = if off_middle < *least { (off_middle, node) } else { (*least, pair.node) };
    }
    pairs.sort_by_key(|pair| pair.ends);
    pairs
}

pub(super) fn across_white<Part: Copy + Ord + Into<usize>>(
    ink: &Ink,
    skeleton: &Skeleton,
    parts: &[Option<Part>],
) -> Vec<Pair<Part>> {
    let mut pairs = across(ink, skeleton, parts, |reach| reach.white, |_, _, _| {});
    pairs.sort_by_key(|pair| pair.ends);
    pairs
}

/// Tells `note` of each piece that adds to a pair: the pair's place, the piece's node, and the length.
fn across<Part: Copy + Ord + Into<usize>>(
    ink: &Ink,
    skeleton: &Skeleton,
    parts: &[Option<Part>],
    opposite: impl Fn(&Reach) -> Option<SampleId>,
    mut note: impl FnMut(usize, NodeId, f64),
) -> Vec<Pair<Part>> {
    let mut pairs: Vec<Pair<Part>> = Vec::with_capacity(parts.len() / 4);
    // A hash table of the pairs' places. A piece makes two pairs at most, so it is never full.
    let mut places = vec![u32::MAX; (2 * parts.len() + 1).next_power_of_two()];
    let last = places.len() - 1;
    for ((piece, reach), near) in ink.sample_ids().zip(&skeleton.reaches).zip(parts) {
        let (Some(near), Some(sample), Some((node, _))) = (*near, opposite(reach), reach.ink) else {
            continue;
        };
        // A sample lies between two pieces, and may end one part and start another.
        let (after, before) = (parts[sample.index()], parts[ink.sample(sample).previous.index()]);
        for far in [after, before.filter(|_| before != after)] {
            let Some(far) = far.filter(|far| *far != near) else { continue };
            let ends = [near.min(far), near.max(far)];
            let key = (ends[0].into() as u64) << 20 ^ ends[1].into() as u64;
            let mut slot = (key.wrapping_mul(MIXER) >> 32) as usize & last;
            while pairs.get(places[slot] as usize).is_some_and(|pair| pair.ends != ends) {
                slot = (slot + 1) & last;
            }
            if places[slot] == u32::MAX {
                places[slot] = pairs.len() as u32;
                pairs.push(Pair { ends, length: 0.0, node });
            }
            // Both sides count their pieces, so each gives half the length.
            let (place, length) = (places[slot] as usize, ink.length(piece) / 2.0);
            pairs[place].length += length;
            note(place, node, length);
        }
    }
    pairs
}

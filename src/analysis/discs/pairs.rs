//! Follows the skeleton to learn which parts of the outline its discs touch at the same time.

use crate::analysis::outline::{Ink, SampleId};
use crate::analysis::skeleton::{NodeId, Reach, Skeleton};

/// Two parts of the outline, and the stretch of skeleton whose discs touch both.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pair<Part> {
    pub ends: [Part; 2],
    pub length: f64,
    /// The ink's node nearest the middle of the stretch.
    pub node: NodeId,
}

pub(super) fn across_ink<Part: Copy + Ord>(
    ink: &Ink,
    skeleton: &Skeleton,
    part_of: impl Fn(SampleId) -> Option<Part>,
) -> Vec<Pair<Part>> {
    across(ink, skeleton, part_of, |reach| reach.ink.map(|(_, opposite)| opposite))
}

pub(super) fn across_white<Part: Copy + Ord>(
    ink: &Ink,
    skeleton: &Skeleton,
    part_of: impl Fn(SampleId) -> Option<Part>,
) -> Vec<Pair<Part>> {
    across(ink, skeleton, part_of, |reach| reach.white)
}

fn across<Part: Copy + Ord>(
    ink: &Ink,
    skeleton: &Skeleton,
    part_of: impl Fn(SampleId) -> Option<Part>,
    opposite: impl Fn(&Reach) -> Option<SampleId>,
) -> Vec<Pair<Part>> {
    let mut touches = Vec::with_capacity(ink.samples.len());
    for (piece, reach) in ink.sample_ids().zip(&skeleton.reaches) {
        let (Some(near), Some(sample), Some((node, _))) = (part_of(piece), opposite(reach), reach.ink) else {
            continue;
        };
        // A sample lies between two pieces, and may end one part and start another.
        let (after, before) = (part_of(sample), part_of(ink.sample(sample).previous));
        for far in after.into_iter().chain(before.filter(|_| before != after)).filter(|far| *far != near) {
            // Both sides count their pieces, so each gives half the length.
            let length = ink.step(piece).hypot2().sqrt() / 2.0;
            touches.push(Pair { ends: [near.min(far), near.max(far)], length, node });
        }
    }
    touches.sort_by_key(|touch| touch.ends);
    let merged = |stretch: &[Pair<Part>]| {
        let centre_of = |touch: &Pair<Part>| skeleton.node(touch.node).disc.center.to_vec2();
        let length: f64 = stretch.iter().map(|touch| touch.length).sum();
        let middle =
            stretch.iter().fold(kurbo::Vec2::ZERO, |sum, touch| sum + centre_of(touch) * touch.length)
                / length;
        let off_middle = |touch: &&Pair<Part>| (centre_of(touch) - middle).hypot2();
        let central = stretch.iter().min_by(|a, b| off_middle(a).total_cmp(&off_middle(b)));
        Pair { length, ..*central.unwrap_or(&stretch[0]) }
    };
    touches.chunk_by(|a, b| a.ends == b.ends).map(merged).collect()
}

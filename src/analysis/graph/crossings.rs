//! Crossings: the corners of the ink at which one component of a composite runs into another.

use super::Spot;
use crate::analysis::outline::Ink;
use crate::font::Shape;

/// Each as its place on the two components.
pub fn find(ink: &Ink, shape: &Shape) -> Vec<[Spot; 2]> {
    let part = |spot: Spot| shape.parts.iter().position(|part| part.points.contains(&spot.point().index()));
    let corners = ink.sample_ids().filter(|_| shape.parts.len() > 1).map(|piece| {
        let sample = ink.sample(piece);
        [sample.previous, piece].map(|side| Spot::new(ink.segment_of(side), sample.at))
    });
    corners.filter(|[before, after]| part(*before) != part(*after)).collect()
}

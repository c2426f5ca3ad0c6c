//! Finds the stored points for a part's matched points and segments.
//!
//! Hints move edges: the level runs and turning points of the outline as it is drawn. In an italic
//! those lie some way from the extrema of the upright figure, so they are sought along the contour.

use crate::analysis::discs::{Edge, EdgeId, Side};
use crate::font::Shape;
use crate::methods::model::description::{Compass, Course};
use crate::methods::model::matching::{Feature, Part, Ring, Stretch};
use crate::units::{Axis, Ems, UnitsPerEm};

/// A piece this near an edge's level lies on the edge.
const ON_EDGE: Ems = Ems(0.017);
/// A piece steeper than this (27°) has left the edge.
const STEEPEST: f64 = 0.5;

/// The outline's edges on one axis, by where they lie on the rings.
pub struct Claims<'a> {
    pub edges: &'a [Edge],
    axis: Axis,
    /// For each ring and node, the edges there.
    at: Vec<Vec<Vec<EdgeId>>>,
}

impl<'a> Claims<'a> {
    pub fn new(edges: &'a [Edge], axis: Axis, rings: &[Ring], shape: &Shape, em: UnitsPerEm) -> Self {
        let mut at: Vec<_> = rings.iter().map(|ring| vec![Vec::new(); ring.nodes.len()]).collect();
        let places = || {
            rings
                .iter()
                .enumerate()
                .flat_map(|(ring, own)| (0..own.nodes.len()).map(move |node| (ring, node)))
        };
        for (id, edge) in edges.iter().enumerate() {
            let lies_on = |&(ring, node): &(usize, usize)| {
                let [from, to] = [node, node + 1].map(|node| rings[ring].node(node).drawn);
                let (middle, inward) = (from.midpoint(to), axis.of((to - from).turn_90()));
                (axis.of(middle) - edge.surface()).abs() <= em.units(ON_EDGE)
                    && (edge.extent()[0]..=edge.extent()[1]).contains(&axis.other().of(middle))
                    && axis.of(to - from).abs() <= -STEEPEST * inward * edge.side.outward()
            };
            let mut own: Vec<_> = places().filter(lies_on).collect();
            if own.is_empty() {
                let distance = |&(ring, node): &(usize, usize)| {
                    rings[ring].nodes[node].drawn.distance_squared(shape.at(edge.point))
                };
                own.extend(places().min_by(|a, b| distance(a).total_cmp(&distance(b))));
            }
            own.into_iter().for_each(|(ring, node)| at[ring][node].push(EdgeId::new(id)));
        }
        Self { edges, axis, at }
    }

    pub fn edge(&self, id: EdgeId) -> &Edge {
        &self.edges[id.index()]
    }

    /// Each ring's edges in the order of a walk round it.
    pub fn walks(&self) -> impl Iterator<Item = impl Iterator<Item = EdgeId>> {
        self.at.iter().map(|ring| ring.iter().flatten().copied())
    }

    /// The edges that a part's points and segments stand for. One that collapsed stands for none.
    pub fn of(&self, part: &Part) -> Vec<EdgeId> {
        let mut claimed: Vec<_> =
            part.stretches.iter().flat_map(|stretch| self.of_stretch(stretch)).collect();
        claimed.sort();
        claimed.dedup();
        claimed
    }

    fn of_stretch(&self, stretch: &Stretch) -> Vec<EdgeId> {
        let ring = &self.at[stretch.ring];
        let within = |from: usize, to: usize| {
            (from..to).flat_map(|node| ring[node % ring.len()].iter().map(move |edge| (node, *edge)))
        };
        let (start, end) = (stretch.pieces.start, stretch.pieces.end);
        let facing = |heading| {
            within(start, end).filter(move |(_, edge)| Some(self.edge(*edge).side) == self.side(heading))
        };
        match stretch.feature {
            // A serif's faces may have begun in the segments on either side of it.
            Feature::Segment(Course::Free(_)) => {
                within(start + ring.len() - 1, end + ring.len() + 1).map(|(_, edge)| edge).collect()
            }
            Feature::Segment(Course::Straight(heading) | Course::Curved(heading)) if heading.is_oblique() => {
                // A bowl may run level for a while before it reaches its extremum.
                let is_curved = stretch.feature == Feature::Segment(Course::Curved(heading));
                facing(heading).map(|(_, edge)| edge).filter(|_| is_curved).collect()
            }
            Feature::Segment(Course::Straight(heading) | Course::Curved(heading)) => {
                facing(heading).map(|(_, edge)| edge).collect()
            }
            Feature::Extremum { at, heading } => facing(heading)
                .min_by_key(|(node, _)| node.abs_diff(at))
                .map(|(_, edge)| edge)
                .into_iter()
                .collect(),
        }
    }

    /// The side of the ink, on this axis, that an outline with this heading bounds.
    fn side(&self, heading: Compass) -> Option<Side> {
        let inward = self.axis.of(heading.unit().turn_90());
        (inward.abs() > 0.5).then_some(if inward > 0.0 { Side::Low } else { Side::High })
    }
}

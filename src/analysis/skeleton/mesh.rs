//! The Delaunay triangulation of the ink's samples, with an edge along every piece of boundary.

use kurbo::{Point, Vec2};
use spade::handles::{FixedDirectedEdgeHandle, FixedVertexHandle};
use spade::{ConstrainedDelaunayTriangulation, DelaunayTriangulation, HasPosition, Point2, Triangulation};

use crate::analysis::outline::{Ink, OutlineError, SampleId};

/// How far a sample is moved to part it from another in the same place, in font units.
const HAIR: f64 = 1e-5;
/// Its multiples never repeat, and so serve as a jitter that is the same in every run.
const GOLDEN: f64 = 0.618_033_988_75;
/// At most this many samples, evenly spread, give the first rough triangulation.
const FIRST_SITES: usize = 24;

pub struct Site {
    at: Point,
    pub sample: SampleId,
}

impl HasPosition for Site {
    type Scalar = f64;

    fn position(&self) -> Point2<f64> {
        Point2::new(self.at.x, self.at.y)
    }
}

type Triangles = ConstrainedDelaunayTriangulation<Site>;

pub struct Mesh {
    pub triangles: Triangles,
    /// For each sample, the edge to the next. These keep ink and white apart however coarse the sampling.
    pub pieces: Vec<FixedDirectedEdgeHandle>,
}

impl Mesh {
    pub fn new(ink: &Ink) -> Result<Self, OutlineError> {
        // Rings may touch at a corner. Drawing each corner a hair back into itself parts them, unless
        // one lies within the other; then drawing both into the ink does.
        Self::with(ink, |before, after| after - before)
            .or_else(|| Self::with(ink, |before, after| (before + after).turn_90()))
            .ok_or(OutlineError::Degenerate)
    }

    /// `retreat` gives a sample's way from the directions of the boundary before and after it.
    fn with(ink: &Ink, retreat: impl Fn(Vec2, Vec2) -> Vec2) -> Option<Self> {
        let direction = |piece| ink.step(piece) / ink.length(piece);
        let directions: Vec<_> = ink.sample_ids().map(direction).collect();
        let site = |sample: SampleId| {
            let (before, after) =
                (directions[ink.sample(sample).previous.index()], directions[sample.index()]);
            // Evenly spaced samples lie four to a circle, which takes slow exact arithmetic to decide.
            let turns = f64::from(sample.0).powi(2) * GOLDEN;
            let jitter = after * (turns - turns as i64 as f64) / 100.0;
            Site { at: ink.sample(sample).at + HAIR * (retreat(before, after) + jitter), sample }
        };
        let (free, vertices) = triangulate(ink.samples.len(), |index| site(SampleId::new(index)))?;
        let mut triangles = Triangles::from(free);
        let ends = |piece: SampleId| [vertices[piece.index()], vertices[ink.sample(piece).next.index()]];
        let edge_of = |triangles: &Triangles, [from, to]: [FixedVertexHandle; 2]| {
            triangles.get_edge_from_neighbors(from, to).map(|edge| edge.fix())
        };
        let mut pieces = Vec::with_capacity(vertices.len());
        for [from, to] in ink.sample_ids().map(ends) {
            // Ninety-nine pieces in a hundred are Delaunay edges anyway, and need no constraint.
            pieces.push(edge_of(&triangles, [from, to]).or_else(|| {
                triangles.try_add_constraint(from, to);
                edge_of(&triangles, [from, to])
            })?);
        }
        // Where pieces cross, a later one's constraint has taken an earlier one's edge.
        let is_intact = |(piece, edge): (SampleId, &FixedDirectedEdgeHandle)| {
            triangles.directed_edge(*edge).vertices().map(|end| end.fix()) == ends(piece)
        };
        (triangles.num_constraints() == 0 || ink.sample_ids().zip(&pieces).all(is_intact))
            .then_some(Self { triangles, pieces })
    }
}

/// Inserts the sites coarse to fine, each beside one that is in already. Along an outline that takes
/// fewer flips than bulk loading does. Fails if two sites coincide.
fn triangulate(
    count: usize,
    site: impl Fn(usize) -> Site,
) -> Option<(DelaunayTriangulation<Site>, Vec<FixedVertexHandle>)> {
    let mut triangles = DelaunayTriangulation::with_capacity(count, 3 * count, 2 * count);
    let mut vertices = vec![FixedVertexHandle::from_index(0); count];
    let mut stride = (count / FIRST_SITES).next_power_of_two();
    for index in (0..count).step_by(stride) {
        vertices[index] = triangles.insert(site(index)).ok()?;
    }
    while stride > 1 {
        for index in (stride / 2..count).step_by(stride) {
            vertices[index] = triangles.insert_with_hint(site(index), vertices[index - stride / 2]).ok()?;
        }
        stride /= 2;
    }
    (triangles.num_vertices() == count).then_some((triangles, vertices))
}

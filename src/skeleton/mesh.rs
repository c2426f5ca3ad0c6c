//! The Delaunay triangulation of the ink's samples, with an edge along every piece of boundary.

use kurbo::{Point, Vec2};
use spade::handles::FixedDirectedEdgeHandle;
use spade::{ConstrainedDelaunayTriangulation, DelaunayTriangulation, HasPosition, Point2, Triangulation};

use crate::outline::{Ink, OutlineError, SampleId};

/// How far a sample is moved to part it from another in the same place, in font units.
const HAIR: f64 = 1e-5;
/// Its multiples never repeat, and so serve as a jitter that is the same in every run.
const GOLDEN: f64 = 0.618_033_988_75;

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
        let direction = |piece| ink.step(piece) / ink.step(piece).hypot2().sqrt();
        let directions: Vec<_> = ink.sample_ids().map(direction).collect();
        let site = |sample: SampleId| {
            let [before, after] =
                [ink.sample(sample).previous, sample].map(|piece| directions[piece.index()]);
            // Evenly spaced samples lie four to a circle, which takes slow exact arithmetic to decide.
            let turns = f64::from(sample.0).powi(2) * GOLDEN;
            let jitter = after * (turns - turns as u64 as f64) / 100.0;
            Site { at: ink.sample(sample).at + HAIR * (retreat(before, after) + jitter), sample }
        };
        // Ninety-nine pieces in a hundred are Delaunay edges anyway, and a constraint costs more than a point.
        let free = DelaunayTriangulation::<Site>::bulk_load(ink.sample_ids().map(site).collect()).ok()?;
        let mut triangles = Triangles::from(free);
        let mut pieces = find_pieces(&triangles, ink);
        if pieces.contains(&None) {
            let mut vertices = vec![None; pieces.len()];
            triangles
                .vertices()
                .for_each(|vertex| vertices[vertex.data().sample.index()] = Some(vertex.fix()));
            for missing in ink.sample_ids().filter(|piece| pieces[piece.index()].is_none()) {
                triangles.try_add_constraint(
                    vertices[missing.index()]?,
                    vertices[ink.sample(missing).next.index()]?,
                );
            }
            pieces = find_pieces(&triangles, ink);
        }
        Some(Self { triangles, pieces: pieces.into_iter().collect::<Option<_>>()? })
    }
}

fn find_pieces(triangles: &Triangles, ink: &Ink) -> Vec<Option<FixedDirectedEdgeHandle>> {
    let mut pieces = vec![None; ink.samples.len()];
    for edge in triangles.undirected_edges().map(|edge| edge.as_directed()) {
        let [from, to] = edge.vertices().map(|vertex| vertex.data().sample);
        if ink.sample(from).next == to {
            pieces[from.index()] = Some(edge.fix());
        } else if ink.sample(to).next == from {
            pieces[to.index()] = Some(edge.rev().fix());
        }
    }
    pieces
}

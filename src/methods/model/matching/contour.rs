//! Matches one contour's characteristic points to the nodes of one ring.
//!
//! The paper strikes out candidates criterion by criterion and checks the rest for coherence each
//! time. Here coherence is settled for all points at once: of the choices that keep the model's
//! order, dynamic programming takes the one with the least misfit and the best ranks.

use kurbo::{Point, Rect};

use super::criteria::demerit;
use super::figure::Ring;
use super::frame::{Frame, SLACK, beyond};
use super::segments::{Track, bluntness};
use crate::analysis::outline::bounds;
use crate::methods::model::description::{Contour, Reference};

/// A node further than this outside a point's cell and its slack is no candidate.
const CANDIDATE_REACH: f64 = 0.16;
/// The misfit for each unit that a point lies outside its cell and slack, or off its line.
const MISPLACED: f64 = 1.0;
const OFF_LINE: f64 = 2.0;
/// A letter may miss a reference line by this much: an overshoot, and a sloping serif.
const LINE_SLACK: f64 = 0.06;
/// Between candidates of equal rank, the one nearer its cell wins.
const NEARNESS: f64 = 0.002;
/// The search is run from at most this many of one point's candidates, evenly spread.
const STARTS: usize = 10;

#[derive(Clone, Debug)]
pub struct Trace {
    /// Each point's node, ascending and counted on round the ring, and then the first a lap later.
    pub nodes: Vec<usize>,
    /// For each point and the segment after it.
    pub misfits: Vec<f64>,
}

/// The best match, or the point that has no candidate in the model's order.
pub fn trace(contour: &Contour, ring: &Ring, frame: &Frame) -> Result<Trace, usize> {
    let (steps, count) = (contour.steps.len(), ring.nodes.len());
    let tracks: Vec<_> = (0..steps).map(|step| Track::new(contour, step, frame)).collect();
    let outside = |step: usize, index: usize| {
        let place = frame.place(contour.steps[step].cell);
        beyond(Rect::from_points(place, place), frame.widened(SLACK), ring.node(index).at)
    };
    let point_misfit = |step: usize, index: usize| {
        let blunt = if contour.steps[step].is_corner { bluntness(ring, index) } else { 0.0 };
        blunt + MISPLACED * outside(step, index) + tracks[step].corner_misfit(ring.node(index), true)
    };
    let point_cost = |step: usize, index: usize| {
        if outside(step, index) > CANDIDATE_REACH {
            return f64::INFINITY;
        }
        let distance = frame.place(contour.steps[step].cell).distance(ring.node(index).at);
        point_misfit(step, index) + demerit(contour, step, ring, index, frame) + NEARNESS * distance
    };
    let mut table = Table { points: Vec::new(), pieces: Vec::new(), corners: Vec::new() };
    for (step, track) in tracks.iter().enumerate() {
        table.points.push((0..count).map(|index| point_cost(step, index)).collect());
        if table.candidates(step).next().is_none() {
            return Err(step);
        }
        table
            .pieces
            .push(ring.nodes.iter().map(|node| track.misfit(node) + track.reluctance(node)).collect());
        table.corners.push(
            ring.nodes
                .iter()
                .map(|node| track.corner_misfit(node, false) + track.notch_reluctance(node))
                .collect(),
        );
    }
    let nodes = table.best()?;

    let misfit = |(step, ends): (usize, &[usize])| {
        let (own, track, pieces) = (&contour.steps[step], &tracks[step], ends[0]..ends[1]);
        let points: Vec<_> = (ends[0]..=ends[1]).map(|index| ring.node(index).at).collect();
        let off_line = |line: Option<Reference>, points: &[Point]| {
            let Some(height) = line.and_then(|line| frame.line(line)) else { return 0.0 };
            let reach = bounds(points.iter().copied());
            let end = if line <= Some(Reference::Baseline) { reach.y0 } else { reach.y1 };
            OFF_LINE * ((end - height).abs() - LINE_SLACK).max(0.0)
        };
        let corners = pieces.clone().skip(1).map(|index| track.corner_misfit(ring.node(index), false));
        let along: f64 = pieces.map(|index| track.misfit(ring.node(index))).chain(corners).sum();
        let off_lines = off_line(own.point_line, &points[..1]) + off_line(own.segment_line, &points);
        along + point_misfit(step, ends[0]) + track.shape_misfit(&points) + off_lines
    };
    Ok(Trace { misfits: nodes.windows(2).enumerate().map(misfit).collect(), nodes })
}

/// For each step and node: the cost of the point there, of the piece after it, and of passing it.
struct Table {
    points: Vec<Vec<f64>>,
    pieces: Vec<Vec<f64>>,
    corners: Vec<Vec<f64>>,
}

impl Table {
    fn candidates(&self, step: usize) -> impl Iterator<Item = usize> {
        (0..self.points[step].len()).filter(move |index| self.points[step][*index].is_finite())
    }

    fn best(&self) -> Result<Vec<usize>, usize> {
        let (steps, count) = (self.points.len(), self.points[0].len());
        // A first run from anywhere near one point shows where the opposite point belongs, since
        // a poor start is forgotten within a few segments. A second run from there mends the start.
        let first = (0..steps).min_by_key(|step| self.candidates(*step).count()).unwrap_or(0);
        let candidates: Vec<_> = self.candidates(first).collect();
        let starts = candidates.iter().step_by(candidates.len().div_ceil(STARTS));
        let runs = starts.map(|start| self.run(first, *start));
        let (_, rough) =
            runs.min_by(|a, b| a.0.total_cmp(&b.0)).filter(|run| run.0.is_finite()).ok_or(first)?;
        let opposite = (first + steps / 2) % steps;
        let (_, mut nodes) = self.run(opposite, rough[steps / 2] % count);

        // Back to the model's own first point.
        nodes.pop();
        nodes[..steps - opposite].iter_mut().for_each(|node| *node += count);
        nodes.rotate_left(steps - opposite);
        nodes.push(nodes[0] + count);
        Ok(nodes)
    }

    /// The cheapest lap with point `first` at node `start`, and the nodes from that point on.
    fn run(&self, first: usize, start: usize) -> (f64, Vec<usize>) {
        let (steps, count) = (self.points.len(), self.points[0].len());
        let mut reached = vec![f64::INFINITY; count + 1];
        reached[0] = 0.0;
        // Where the segment began that ends at each node, by step.
        let mut origins = vec![0; steps * (count + 1)];
        for (order, origins) in origins.chunks_mut(count + 1).enumerate() {
            let step = (first + order) % steps;
            let (points, pieces, corners) = (&self.points[step], &self.pieces[step], &self.corners[step]);
            let (mut running, mut origin) = (f64::INFINITY, 0);
            for (offset, index) in (start..count).chain(0..=start).enumerate() {
                let (begun, passing) = (reached[offset] + points[index], running + corners[index]);
                (reached[offset], origins[offset]) =
                    if begun < running { (begun, offset) } else { (running, origin) };
                (running, origin) = if begun < passing { (begun, offset) } else { (passing, origin) };
                running += pieces[index];
            }
        }
        let mut offsets = vec![count; steps + 1];
        for order in (0..steps).rev() {
            offsets[order] = origins[order * (count + 1) + offsets[order + 1]];
        }
        (reached[count], offsets.into_iter().map(|offset| start + offset).collect())
    }
}

//! The global search: the correspondence of least energy between a glyph's knots and a template glyph's.

use kurbo::Point;
use pathfinding::prelude::{Matrix, kuhn_munkres_min};

use super::patterns::Pattern;
use super::sketch::Sketch;
use super::strokes::{self, PLACES, Stroke};
use crate::methods::transfer::Match;
use crate::units::{Axis, PerAxis, PointId};

/// Distances here are shares of the glyph's box, and energies their squares. A weaker match than
/// this is discarded.
const WEAK: f64 = 0.3 * 0.3;
/// The glyph's four regions overlap by this, so that a knot on a border finds its partner.
const MARGIN: f64 = 0.12;
/// What it adds to pair knots of strokes that are not paired, or a stroke's side with a stroke's end.
const OTHER_STROKE: f64 = WEAK / 3.0;
const OTHER_KIND: f64 = WEAK / 3.0;
/// A hint minds less where along its edge a knot lies than at which level.
const ALONG_EDGE: f64 = 0.5;

/// The cost is the mean energy of all knots, from zero for the same glyph to one where none is paired.
pub fn search(pattern: &Pattern, glyph: &Sketch, point_count: usize) -> Match {
    let sketches = [&pattern.sketch, glyph];
    let mut balanced = sketches.map(|sketch| sketch.strokes.clone());
    strokes::balance(&mut balanced);
    let stroke_partners = pair_strokes(sketches, &balanced);

    let mut partners = vec![None; pattern.example.shape.points.len()];
    partners.extend([0, 1].map(|phantom| Some(PointId::new(point_count + phantom))));
    let mut stand_ins = PerAxis::from_fn(|_| partners.clone());
    let (mut saved, mut knots) = (0.0, 0);
    for axis in Axis::BOTH {
        let [from, to] = [0, 1].map(|side| {
            let located = sketches[side].knots[axis].iter().map(|knot| {
                (knot, sketches[side].to_box * knot.at, strokes::nearest(&balanced[side], knot.at))
            });
            located.collect::<Vec<_>>()
        });
        let energy = |row: usize, column: usize| {
            let ((a, here, own), (b, there, other)) = (from[row], to[column]);
            if a.side != b.side || !share_region(here, there) {
                return WEAK;
            }
            let offset = there - here;
            let is_other_stroke = own.and_then(|own| stroke_partners[own]) != other;
            axis.of(offset).powi(2)
                + (ALONG_EDGE * axis.other().of(offset)).powi(2)
                + OTHER_STROKE * f64::from(is_other_stroke)
                + OTHER_KIND * f64::from(a.opposite.is_some() != b.opposite.is_some())
        };
        for (row, column) in assign(from.len(), to.len(), energy) {
            stand_ins[axis][from[row].0.point.index()] = Some(to[column].0.point);
            saved += 2.0 * (1.0 - energy(row, column) / WEAK);
        }
        knots += from.len() + to.len();
    }
    Match { cost: 1.0 - saved / knots.max(1) as f64, partners, stand_ins, contours: Vec::new() }
}

fn share_region(a: Point, b: Point) -> bool {
    Axis::BOTH.into_iter().all(|axis| {
        let [a, b] = [a, b].map(|at| axis.of(at) - 0.5);
        a * b >= 0.0 || a.abs().min(b.abs()) <= MARGIN
    })
}

/// For each of the template's strokes, the glyph's, whichever way each was walked.
fn pair_strokes(sketches: [&Sketch; 2], strokes: &[Vec<Stroke>; 2]) -> Vec<Option<usize>> {
    let [from, to] = [0, 1].map(|side| {
        let in_box = |stroke: &Stroke| stroke.places().map(|at| sketches[side].to_box * at);
        strokes[side].iter().map(in_box).collect::<Vec<_>>()
    });
    let energy = |row: usize, column: usize| {
        let square = |(a, b): (&Point, &Point)| a.distance_squared(*b);
        let onward: f64 = from[row].iter().zip(&to[column]).map(square).sum();
        onward.min(from[row].iter().rev().zip(&to[column]).map(square).sum()) / PLACES as f64
    };
    let mut partners = vec![None; from.len()];
    assign(from.len(), to.len(), energy).into_iter().for_each(|(row, column)| partners[row] = Some(column));
    partners
}

/// The pairs of least energy in all, without the weak ones. The assignment algorithm finds what
/// trying every permutation would.
fn assign(rows: usize, columns: usize, energy: impl Fn(usize, usize) -> f64) -> Vec<(usize, usize)> {
    const STEPS: f64 = 1e7;
    if rows == 0 {
        return Vec::new();
    }
    let bounded = |(row, column)| if column < columns { energy(row, column).min(WEAK) } else { WEAK };
    let costs = Matrix::from_fn(rows, rows.max(columns), |cell| (bounded(cell) * STEPS) as i64);
    kuhn_munkres_min(&costs).1.into_iter().enumerate().filter(|cell| bounded(*cell) < WEAK).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_least_energy_in_all_beats_the_nearest_pair_and_weak_pairs_go() {
        let (from, to) = ([0.1, 0.2, 0.9], [0.19, 0.3_f64]);
        assert_eq!(assign(3, 2, |row, column| (from[row] - to[column]).powi(2)), [(0, 0), (1, 1)]);
        assert_eq!(assign(1, 2, |_, column| (from[2] - to[column]).powi(2)), []);
    }

    #[test]
    fn regions_meet_only_near_their_borders() {
        assert!(share_region(Point::new(0.45, 0.9), Point::new(0.7, 0.6)));
        assert!(!share_region(Point::new(0.36, 0.9), Point::new(0.64, 0.9)));
    }
}

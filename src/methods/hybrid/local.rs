//! The local search: hints for single strokes, from whichever template stroke maps onto them best.

use kurbo::{Affine, Point};
use nalgebra::{Matrix2, SMatrix, Vector2};

use super::patterns::{Pattern, Patterns, is_rounding};
use super::sketch::{Knot, Sketch};
use super::strokes::{self, PLACES, Stroke};
use crate::plan::Hint;
use crate::units::{Axis, CvtId};

/// Distances here are in ems, and energies their squares. A stroke that fits worse lends nothing.
const WEAK: f64 = 0.06 * 0.06;
/// What it costs to change a stroke's size or slant by as much as itself. It also settles the map
/// across a straight stroke, of which the places say nothing.
const STIFFNESS: f64 = 0.06 * 0.06;
/// A mapped knot finds a partner this near.
const KNOT_REACH: f64 = 0.11;
/// How many of the best-fitting strokes are asked for a stroke's knots.
const CANDIDATES: usize = 8;
/// A template's strokes are stocked whole and in halves; a glyph's are sought in quarters too.
const STOCKED_DIVISIONS: usize = 2;
const SOUGHT_DIVISIONS: usize = 3;

/// What a template says of a knot.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Advice {
    /// It belongs on the grid.
    Round,
    /// Its stroke has a fitted width.
    Width(Option<CvtId>),
}

/// A template's stroke, or half of one.
struct Piece {
    places: [Point; PLACES],
    knots: Vec<(Axis, Knot, Advice)>,
}

/// The strokes of all templates.
pub struct Stock(Vec<Piece>);

impl Stock {
    pub fn new(patterns: &Patterns) -> Self {
        let mut pieces = Vec::new();
        for pattern in patterns.lenders.iter().map(|index| &patterns.all[*index]) {
            for strokes in divisions(&pattern.sketch).take(STOCKED_DIVISIONS) {
                for (stroke, knots) in strokes.iter().zip(knots_by_stroke(&pattern.sketch, &strokes)) {
                    let advised = |(axis, knot)| Some((axis, knot, advice(pattern, axis, knot)?));
                    pieces.push(Piece {
                        places: stroke.places(),
                        knots: knots.into_iter().filter_map(advised).collect(),
                    });
                }
            }
        }
        pieces.retain(|piece| !piece.knots.is_empty());
        Self(pieces)
    }

    /// Advice for the knots that are `wanted`. A stroke that no template has is tried again in halves.
    pub fn search(&self, glyph: &Sketch, wanted: impl Fn(Axis, &Knot) -> bool) -> Vec<(Axis, Knot, Advice)> {
        let mut found: Vec<(Axis, Knot, Advice)> = Vec::new();
        for strokes in divisions(glyph).take(SOUGHT_DIVISIONS) {
            for (stroke, mut knots) in strokes.iter().zip(knots_by_stroke(glyph, &strokes)) {
                knots.retain(|(axis, knot)| {
                    wanted(*axis, knot)
                        && !found.iter().any(|(on, done, _)| (*on, done.point) == (*axis, knot.point))
                });
                if knots.is_empty() {
                    continue;
                }
                let fits = self.fits(stroke);
                for (axis, knot) in knots {
                    // Whether a stroke's end is worth a hint is for the best fit alone to say.
                    let asked = if knot.opposite.is_some() || knot.is_outermost { CANDIDATES } else { 1 };
                    let advice =
                        fits.iter().take(asked).find_map(|(_, map, piece)| piece.advice(*map, axis, &knot));
                    found.extend(advice.map(|advice| (axis, knot, advice)));
                }
            }
        }
        found
    }

    /// The pieces that map onto a stroke, the best first.
    fn fits(&self, stroke: &Stroke) -> Vec<(f64, Affine, &Piece)> {
        let onward = stroke.places();
        let mut backward = onward;
        backward.reverse();
        let mut fits = Vec::new();
        for piece in &self.0 {
            let [a, b] = [&onward, &backward].map(|places| affine_map(&piece.places, places));
            let (energy, map) = if a.0 <= b.0 { a } else { b };
            fits.extend((energy < WEAK).then_some((energy, map, piece)));
        }
        fits.sort_by(|a, b| a.0.total_cmp(&b.0));
        fits
    }
}

impl Piece {
    /// The advice of the like knot that the map brings nearest.
    fn advice(&self, map: Affine, axis: Axis, knot: &Knot) -> Option<Advice> {
        let kind = |knot: &Knot| (knot.side, knot.opposite.is_some());
        let alike = self.knots.iter().filter(|(on, own, _)| *on == axis && kind(own) == kind(knot));
        let distances = alike.map(|(_, own, advice)| {
            let offset = map * own.at - knot.at;
            let beyond = (axis.other().of(offset).abs() - own.reach - knot.reach).max(0.0);
            (axis.of(offset).hypot(beyond), *advice)
        });
        distances
            .filter(|(distance, _)| *distance <= KNOT_REACH)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|near| near.1)
    }
}

/// The glyph's strokes as written, then in halves, and so on.
fn divisions(sketch: &Sketch) -> impl Iterator<Item = Vec<Stroke>> {
    let halved = |stroke: &Stroke| stroke.halves().map_or_else(|| vec![stroke.clone()], Vec::from);
    std::iter::successors(Some(strokes::as_written(&sketch.strokes)), move |coarser| {
        Some(coarser.iter().flat_map(halved).collect())
    })
}

fn knots_by_stroke(sketch: &Sketch, strokes: &[Stroke]) -> Vec<Vec<(Axis, Knot)>> {
    let mut lists = vec![Vec::new(); strokes.len()];
    for axis in Axis::BOTH {
        for knot in &sketch.knots[axis] {
            strokes::nearest(strokes, knot.at)
                .into_iter()
                .for_each(|stroke| lists[stroke].push((axis, *knot)));
        }
    }
    lists
}

/// What is left of a knot's hints once its stroke is taken out of its glyph.
fn advice(pattern: &Pattern, axis: Axis, knot: Knot) -> Option<Advice> {
    let sides = [Some(knot.point), pattern.sketch.opposite(axis, knot.point)];
    let hints = sides.map(|side| pattern.hint_of(axis, side?));
    let width = hints.iter().flatten().find_map(|hint| match hint {
        Hint::Link { width, .. } | Hint::Disc { width, .. } => Some(Advice::Width(*width)),
        _ => None,
    });
    width.or(hints[0].filter(|hint| is_rounding(hint)).map(|_| Advice::Round))
}

/// The map of least energy from one stroke's places to another's, with that energy: the mean
/// squared miss, and the stiffness times the squared change.
fn affine_map(from: &[Point; PLACES], to: &[Point; PLACES]) -> (f64, Affine) {
    type Places = SMatrix<f64, 2, PLACES>;
    let count = PLACES as f64;
    let centred = |places: &[Point; PLACES]| {
        let columns = Places::from_columns(&places.map(|at| Vector2::new(at.x, at.y)));
        let centre = columns.column_mean();
        (centre, columns - Places::from_columns(&[centre; PLACES]))
    };
    let ((start, from), (end, to)) = (centred(from), centred(to));
    let moments = |places: Places| Matrix2::identity() * STIFFNESS + places * from.transpose() / count;
    // The stiffness makes the matrix regular.
    let linear: Matrix2<f64> = moments(to) * moments(from).try_inverse().unwrap_or_default();
    let miss = (linear * from - to).norm_squared() / count;
    let (change, shift) = ((linear - Matrix2::identity()).norm_squared(), end - linear * start);
    (
        miss + STIFFNESS * change,
        Affine::new([linear.m11, linear.m21, linear.m12, linear.m22, shift.x, shift.y]),
    )
}

#[cfg(test)]
mod tests {
    use kurbo::Vec2;

    use super::*;

    #[test]
    fn a_slanted_bowl_fits_a_bowl_and_a_turned_one_does_not() {
        let bowl = std::array::from_fn(|index| (Vec2::from_angle(0.4 * index as f64) * 0.3).to_point());
        let slant = Affine::new([0.9, 0.0, 0.25, 1.1, 0.4, -0.2]);
        let (energy, map) = affine_map(&bowl, &bowl.map(|at| slant * at));
        assert!(energy < WEAK / 4.0);
        assert!(bowl.iter().all(|at| (map * *at).distance(slant * *at) < 0.02));
        assert!(affine_map(&bowl, &bowl.map(|at| Affine::rotate(1.6) * at)).0 > WEAK);
    }
}

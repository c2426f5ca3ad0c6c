//! Sorts contours that do not meet into islands and counters. Most glyphs are like that, and this
//! costs a sixth of what uniting them would.

use kurbo::{Line, Point, Rect};

use super::Chord;

/// With more contours, comparing each with each is no longer the cheaper way.
const MOST_CONTOURS: usize = 64;
/// Nor is it once the chords have this many others beside them, on average.
const MOST_NEIGHBOURS: usize = 40;
/// Chords nearer to each other than this, in font units, may be meant to meet.
const NEAR: f64 = 0.05;

/// As [`unite`](super::union::unite), or none if any contours meet, or cover the same ink.
pub(super) fn nest(contours: &[Vec<Chord>]) -> Option<Vec<Vec<Vec<Chord>>>> {
    if contours.len() > MOST_CONTOURS || contours.iter().any(|chords| chords.len() < 3) || may_meet(contours)
    {
        return None;
    }
    let areas: Vec<f64> = contours.iter().map(|chords| super::twice_area(chords.iter())).collect();
    let mut largest_first: Vec<_> = (0..contours.len()).collect();
    largest_first.sort_by(|a, b| areas[*b].abs().total_cmp(&areas[*a].abs()));

    let (mut islands, mut placed) = (Vec::<Vec<_>>::new(), Vec::<Placed>::new());
    for index in largest_first {
        let (chords, is_anticlockwise) = (&contours[index], areas[index] > 0.0);
        let start = chords[0].line.p0;
        let parent =
            placed.iter().rev().find(|other| other.bounds.contains(start) && surrounds(other.chords, start));
        let counter_in = match parent {
            Some(parent) if parent.is_outer && parent.is_anticlockwise == is_anticlockwise => return None,
            Some(parent) if parent.is_outer => Some(parent.island),
            _ => None,
        };
        let (is_outer, island) = (counter_in.is_none(), counter_in.unwrap_or(islands.len()));
        islands.resize_with(islands.len().max(island + 1), Vec::new);
        islands[island].push(if is_anticlockwise == is_outer { chords.clone() } else { reversed(chords) });
        let bounds = super::bounds(chords.iter().map(|chord| chord.line.p0));
        placed.push(Placed { chords, bounds, is_anticlockwise, is_outer, island });
    }
    Some(islands)
}

struct Placed<'a> {
    chords: &'a [Chord],
    bounds: Rect,
    is_anticlockwise: bool,
    is_outer: bool,
    island: usize,
}

fn reversed(chords: &[Chord]) -> Vec<Chord> {
    chords.iter().rev().map(|chord| Chord { line: chord.line.reversed(), ..*chord }).collect()
}

fn surrounds(chords: &[Chord], point: Point) -> bool {
    let passes_right = |Chord { line: Line { p0, p1 }, .. }: &&Chord| {
        (p0.y > point.y) != (p1.y > point.y) && ((*p1 - *p0).cross(point - *p0) > 0.0) == (p1.y > p0.y)
    };
    chords.iter().filter(passes_right).count() % 2 == 1
}

/// A chord with its box, and the numbers of itself and the next chord.
#[derive(Clone, Copy)]
struct Boxed<'a> {
    left: f32,
    right: f32,
    bottom: f32,
    top: f32,
    own: u32,
    next: u32,
    line: &'a Line,
}

/// A sweep from left to right over the chords' boxes.
fn may_meet(contours: &[Vec<Chord>]) -> bool {
    let mut chords = Vec::with_capacity(contours.iter().map(Vec::len).sum());
    for contour in contours {
        let first = chords.len();
        for (place, Chord { line, .. }) in contour.iter().enumerate() {
            let next = if place + 1 == contour.len() { 0 } else { place + 1 };
            if line.p1 != contour[next].line.p0 || doubles_back(*line, contour[next].line) {
                return true;
            }
            let Rect { x0, y0, x1, y1 } = super::bounds([line.p0, line.p1].into_iter());
            let (left, right) = ((x0 - NEAR) as f32, (x1 + NEAR) as f32);
            let (bottom, top) = ((y0 - NEAR) as f32, (y1 + NEAR) as f32);
            let (own, next) = ((first + place) as u32, (first + next) as u32);
            chords.push(Boxed { left, right, bottom, top, own, next, line });
        }
    }
    chords.sort_by(|a, b| a.left.total_cmp(&b.left));
    let mut work = 0;
    for (place, chord) in chords.iter().enumerate() {
        for other in chords[place + 1..].iter().take_while(|other| other.left <= chord.right) {
            work += 1;
            // One test that rarely passes is quicker than four that often do.
            let may_touch = (other.bottom <= chord.top)
                & (chord.bottom <= other.top)
                & (chord.next != other.own)
                & (other.next != chord.own);
            if may_touch && !lies_beside(*chord.line, *other.line) && !lies_beside(*other.line, *chord.line) {
                return true;
            }
        }
        if work > MOST_NEIGHBOURS * chords.len() {
            return true;
        }
    }
    false
}

fn doubles_back(first: Line, second: Line) -> bool {
    let (a, b) = (first.p1 - first.p0, second.p1 - second.p0);
    a.dot(b) <= 0.0 && a.cross(b).powi(2) <= NEAR * NEAR * a.hypot2().max(b.hypot2())
}

/// Whether `other` lies clearly on one side of the line through `line`.
fn lies_beside(line: Line, other: Line) -> bool {
    let along = line.p1 - line.p0;
    let [a, b] = [other.p0, other.p1].map(|end| along.cross(end - line.p0));
    a * b > 0.0 && a.abs().min(b.abs()).powi(2) > NEAR * NEAR * along.hypot2()
}

#[cfg(test)]
mod tests {
    use super::super::{segments, twice_area, union};
    use crate::font::Font;

    #[test]
    fn where_it_answers_it_finds_the_islands_that_uniting_finds() {
        let font = Font::new(dejavu::sans::regular()).unwrap();
        let mut answers = [0; 2];
        for shape in font.glyph_ids().map(|id| font.shape(id).unwrap()) {
            let contours = segments::flatten(&segments(&shape), 6.0);
            let nested = super::nest(&contours);
            answers[usize::from(nested.is_some())] += 1;
            let Some(nested) = nested else { continue };
            let [nested, united] = [nested, union::unite(&contours, font.units_per_em())].map(|islands| {
                let mut rings: Vec<_> = (islands.iter())
                    .flat_map(|rings| rings.iter().map(|ring| (rings.len(), twice_area(ring.iter()))))
                    .collect();
                rings.sort_by(|a, b| a.partial_cmp(b).unwrap());
                rings
            });
            assert_eq!(nested.len(), united.len());
            for (a, b) in nested.into_iter().zip(united) {
                assert!(a.0 == b.0 && (a.1 - b.1).abs() < 0.01 * a.1.abs() + 1.0, "{a:?} and {b:?}");
            }
        }
        assert!(answers[0] > 50 && answers[1] > 5000, "{answers:?}");
    }
}

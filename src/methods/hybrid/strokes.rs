//! The strokes of any outline: runs of its medial axis, which can be joined and split.

use kurbo::{Point, Vec2};

use crate::analysis::skeleton::{NodeId, Role, Skeleton};
use crate::units::UnitsPerEm;

/// Strokes are compared at this many places, evenly spaced.
pub const PLACES: usize = 12;
/// All lengths here are in ems. A shorter run is a junction's inside, or a stroke's blunt end.
const SHORTEST: f64 = 0.07;
/// Only a stroke longer than this is halved, so that each half is about twice the shortest.
const SHORTEST_HALVED: f64 = 4.0 * SHORTEST;
/// A stroke's points are evenly spaced, at most this far apart.
const STEP: f64 = 0.02;
/// A stroke's direction is taken over this length, which is more than the skeleton's wobble.
const REACH: f64 = 0.08;
/// Ends this near meet in one junction.
const MEETING: f64 = 0.12;
/// Strokes that meet within 35° of a straight line are one, and a turn of over 70° is a corner.
const COLLINEAR_COSINE: f64 = 0.82;
const CORNER_COSINE: f64 = 0.34;

/// A stroke's middle line, in ems. It has at least one place.
#[derive(Clone, Debug)]
pub struct Stroke(Vec<Point>);

impl Stroke {
    pub fn length(&self) -> f64 {
        self.0.windows(2).map(|pair| pair[0].distance(pair[1])).sum()
    }

    fn at(&self, mut along: f64) -> Point {
        for pair in self.0.windows(2) {
            let step = pair[0].distance(pair[1]);
            if along < step {
                return pair[0].lerp(pair[1], along.max(0.0) / step.max(f64::MIN_POSITIVE));
            }
            along -= step;
        }
        self.0[self.0.len() - 1]
    }

    pub fn places(&self) -> [Point; PLACES] {
        let step = self.length() / (PLACES - 1) as f64;
        std::array::from_fn(|index| self.at(step * index as f64))
    }

    pub fn distance(&self, to: Point) -> f64 {
        self.0.iter().map(|at| at.distance_squared(to)).fold(f64::INFINITY, f64::min).sqrt()
    }

    fn reversed(&self) -> Stroke {
        Stroke(self.0.iter().rev().copied().collect())
    }

    /// Where it ends, and which way it is heading there; first its start.
    fn ends(&self) -> [(Point, Vec2); 2] {
        let length = self.length();
        [(0.0, REACH), (length, length - REACH)]
            .map(|(end, inner)| (self.at(end), (self.at(end) - self.at(inner)).normalize()))
    }

    fn cut(&self, index: usize) -> [Stroke; 2] {
        [Stroke(self.0[..=index].to_vec()), Stroke(self.0[index..].to_vec())]
    }

    /// Its halves, if they are long enough to be strokes.
    pub fn halves(&self) -> Option<[Stroke; 2]> {
        (self.length() > SHORTEST_HALVED).then(|| self.cut(self.0.len() / 2))
    }

    /// The cosine and the index of its sharpest corner.
    fn corner(&self) -> Option<(f64, usize)> {
        let span = (REACH / STEP).round() as usize;
        let turn = |(first, around): (usize, &[Point])| {
            let (before, after) = (around[span] - around[0], around[2 * span] - around[span]);
            (before.normalize().dot(after.normalize()), first + span)
        };
        let turns = self.0.windows(2 * span + 1).enumerate().map(turn);
        turns.filter(|(cosine, _)| *cosine < CORNER_COSINE).min_by(|a, b| a.0.total_cmp(&b.0))
    }

    fn evenly_spaced(places: Vec<Point>) -> Stroke {
        let stroke = Stroke(places);
        let length = stroke.length();
        let steps = (length / STEP).ceil().max(1.0);
        Stroke((0..=steps as usize).map(|step| stroke.at(length * step as f64 / steps)).collect())
    }
}

/// The trunk's runs from each end or junction to the next, its loops, and its dots.
pub fn of_skeleton(skeleton: &Skeleton, em: UnitsPerEm) -> Vec<Stroke> {
    let onward = |id: NodeId| skeleton.neighbours(id, Role::Trunk);
    let place = |id: NodeId| (skeleton.node(id).disc.center.to_vec2() / f64::from(em.0)).to_point();
    let mut starts: Vec<_> =
        skeleton.node_ids().filter(|id| skeleton.node(*id).role == Role::Trunk).collect();
    // What is left after the ends and junctions is loops, which are opened at their tops.
    let is_inner = |id: NodeId| onward(id).count() == 2;
    starts.sort_by(|a, b| is_inner(*a).cmp(&is_inner(*b)).then(place(*b).y.total_cmp(&place(*a).y)));
    let (mut is_walked, mut strokes) = (vec![false; skeleton.nodes.len()], Vec::new());
    for start in starts {
        if std::mem::replace(&mut is_walked[start.index()], true) {
            continue;
        }
        if onward(start).next().is_none() {
            strokes.push(Stroke(vec![place(start)]));
        }
        for first in onward(start) {
            if is_walked[first.index()] {
                continue;
            }
            let (mut places, mut before, mut here) = (vec![place(start), place(first)], start, first);
            while is_inner(here) && !std::mem::replace(&mut is_walked[here.index()], true) {
                (before, here) = (here, onward(here).find(|next| *next != before).unwrap_or(before));
                places.push(place(here));
            }
            let stroke = Stroke::evenly_spaced(places);
            let is_alone = skeleton.is_terminal(start) && skeleton.is_terminal(here);
            strokes.extend((is_alone || stroke.length() >= SHORTEST).then_some(stroke));
        }
    }
    strokes
}

/// Joins the two strokes that run on into each other most nearly straight. False if none do.
pub fn join(strokes: &mut Vec<Stroke>) -> bool {
    let ends: Vec<_> = strokes.iter().flat_map(Stroke::ends).collect();
    let pairs = (0..ends.len()).flat_map(|a| (0..a - a % 2).map(move |b| (a, b)));
    let meeting = pairs.filter(|(a, b)| ends[*a].0.distance(ends[*b].0) <= MEETING);
    let straight =
        meeting.map(|(a, b)| (-ends[a].1.dot(ends[b].1), a, b)).filter(|joint| joint.0 >= COLLINEAR_COSINE);
    let Some((_, later, earlier)) = straight.max_by(|a, b| a.0.total_cmp(&b.0)) else { return false };
    let (tail, head) = (strokes.remove(later / 2), &strokes[earlier / 2]);
    let head = if earlier % 2 == 1 { head.clone() } else { head.reversed() };
    let tail = if later % 2 == 0 { tail } else { tail.reversed() };
    strokes[earlier / 2] = Stroke::evenly_spaced([head.0, tail.0].concat());
    true
}

/// Splits the stroke with the sharpest corner. False if none has one.
pub fn split(strokes: &mut Vec<Stroke>) -> bool {
    let corners = strokes.iter().enumerate().filter_map(|(index, stroke)| Some((stroke.corner()?, index)));
    let Some(((_, place), index)) = corners.min_by(|a, b| a.0.0.total_cmp(&b.0.0)) else { return false };
    let [head, tail] = strokes[index].cut(place);
    strokes[index] = head;
    strokes.push(tail);
    true
}

/// Brings two glyphs' numbers of strokes together, as far as their shapes allow.
pub fn balance([a, b]: &mut [Vec<Stroke>; 2]) {
    let (more, fewer) = if a.len() > b.len() { (a, b) } else { (b, a) };
    while more.len() > fewer.len() && join(more) {}
    while more.len() > fewer.len() && split(fewer) {}
}

/// The strokes as a pen would make them: on through crossings, and lifted at corners.
pub fn as_written(strokes: &[Stroke]) -> Vec<Stroke> {
    let mut strokes = strokes.to_vec();
    while join(&mut strokes) {}
    while split(&mut strokes) {}
    strokes
}

/// Which of the strokes passes nearest a place.
pub fn nearest(strokes: &[Stroke], to: Point) -> Option<usize> {
    let distances = strokes.iter().map(|stroke| stroke.distance(to)).enumerate();
    distances.min_by(|a, b| a.1.total_cmp(&b.1)).map(|(index, _)| index)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn stroke(places: &[(f64, f64)]) -> Stroke {
        Stroke::evenly_spaced(places.iter().copied().map(Point::from).collect())
    }

    fn lengths(strokes: &[Stroke]) -> Vec<f64> {
        strokes.iter().map(|stroke| (10.0 * stroke.length()).round()).collect()
    }

    #[test]
    fn the_arms_of_a_t_join_and_the_corner_of_an_l_splits() {
        let t = [(-0.3, 0.7), (0.0, 0.0), (0.3, 0.7)].map(|end| stroke(&[(0.0, 0.7), end])).to_vec();
        let l = vec![stroke(&[(0.0, 0.7), (0.0, 0.0), (0.4, 0.0)])];
        let mut both = [t, l];
        balance(&mut both);
        assert_eq!(both.map(|strokes| lengths(&strokes)), [[6.0, 7.0], [7.0, 4.0]]);
    }
}

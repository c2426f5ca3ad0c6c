//! Branches: the middle lines of the strokes of small parts, and how they rise and fall between their turns.
//!
//! A tilde or a hook is told from a bar by its middle line. The outline hides that, since it also climbs
//! around the stroke's own thickness.

use kurbo::Point;

use super::ribs::foot;
use super::{Feature, FeatureKind, Spot, ramp};
use crate::analysis::outline::{Ink, Ring, SampleId, bounds};
use crate::analysis::skeleton::Skeleton;
use crate::units::{Ems, UnitsPerEm};

/// A part up to the first height is read by its bends. From the second on it has strokes enough to do without.
const SMALL_PART: [Ems; 2] = [Ems(0.3), Ems(0.4)];
/// A middle line that falls back by less only wavers: under a third of a pixel at 28 ppem.
const LEAST_TURN: Ems = Ems(0.012);

/// A disc along a branch.
#[derive(Clone, Copy)]
struct Station {
    centre: Point,
    radius: f64,
    /// Where it touches the side that the branch is followed along.
    contact: (SampleId, Point),
}

pub(super) fn add(ink: &Ink, skeleton: &Skeleton, em: UnitsPerEm, features: &mut Vec<Feature>) {
    let mut strength = 0.0;
    for ring in &ink.rings {
        // A part's counters follow its outside.
        if !ring.is_counter {
            let height = bounds(ink.samples[ring.samples.clone()].iter().map(|sample| sample.at)).height();
            strength = 1.0 - ramp(height as f32, SMALL_PART.map(|height| em.units(height) as f32));
        }
        if strength == 0.0 {
            continue;
        }
        for branch in branches(ink, skeleton, ring) {
            for pair in turns(&branch, em.units(LEAST_TURN)).windows(2) {
                let [low, high] =
                    if pair[0].centre.y < pair[1].centre.y { [pair[0], pair[1]] } else { [pair[1], pair[0]] };
                if high.contact.1.y - low.contact.1.y >= em.units(LEAST_TURN) {
                    let ends = [low, high]
                        .map(|Station { contact: (piece, at), .. }| Spot::new(ink.segment_of(piece), at));
                    features.push(Feature { strength, ..Feature::upright(FeatureKind::Bend, ends) });
                }
            }
        }
    }
}

/// The branches that run along a ring. Each stroke is met once from either side.
fn branches(ink: &Ink, skeleton: &Skeleton, ring: &Ring) -> Vec<Vec<Station>> {
    let station = |piece: SampleId| {
        let (_, [near, far]) = foot(ink, piece, skeleton.reaches[piece.index()].ink?.1)?;
        Some(Station { centre: near.midpoint(far), radius: near.distance(far) / 2.0, contact: (piece, near) })
    };
    let stations: Vec<_> = ring.samples.clone().map(SampleId::new).filter_map(station).collect();
    // At a terminal the side turns back, and at a junction it leaves for another branch.
    let runs_on = |a: &Station, b: &Station| {
        let (along, reach) = (ink.step(a.contact.0), ink.length(a.contact.0) + ink.length(b.contact.0));
        along.dot(ink.step(b.contact.0)) > 0.0
            && a.contact.1.distance(b.contact.1) <= reach + a.radius.min(b.radius)
    };
    let mut branches: Vec<Vec<_>> = stations.chunk_by(runs_on).map(Vec::from).collect();
    if let [first, .., last] = &mut branches[..]
        && runs_on(&last[last.len() - 1], &first[0])
    {
        last.append(first);
    }
    branches
}

/// A branch's ends, and the crests and troughs between them.
fn turns(branch: &[Station], least: f64) -> Vec<Station> {
    let mut turns = Vec::from_iter(branch.first().copied());
    for &station in branch {
        let count = turns.len();
        let step = station.centre.y - turns[count - 1].centre.y;
        if count > 1 && step * (turns[count - 1].centre.y - turns[count - 2].centre.y) > 0.0 {
            turns[count - 1] = station;
        } else if step.abs() >= least {
            turns.push(station);
        }
    }
    turns
}

//! Measures each stroke between points that face each other.
//!
//! At the default, any point of a stem's side will do. Once an axis slants the stem, only two points
//! at one height are still its width apart.

use std::collections::{HashMap, HashSet};

use super::masters::{Drawing, Masters};
use crate::plan::{GlyphPlan, Hint};
use crate::units::{Axis, Ems, PointId, UnitsPerEm};

/// A follower drawn this near its leader's level can lead in its place.
const SAME_LEVEL: Ems = Ems(0.0005);
/// Two pairs of points that measure a stroke this alike in all masters are equally good.
const ALIKE: Ems = Ems(0.02);
/// Bounds the pairs that are tried.
const MOST_STAND_INS: usize = 16;

pub fn face_each_other(plan: &mut GlyphPlan, masters: &Masters, em: UnitsPerEm) {
    for axis in Axis::BOTH {
        let hints = &mut plan.hints[axis];
        bring_far_ends(hints, axis, masters, em);
        let mut stand_ins = stand_ins(hints, axis, &masters.default, em);
        let mut swaps = HashMap::new();
        for hint in hints.iter() {
            let Some([a, b]) = sides(hint) else { continue };
            // A side that an earlier stroke has measured from is settled.
            let sides = [a, b].map(|side| swaps.get(&side).copied().unwrap_or(side));
            let [lows, highs] = [0, 1].map(|end| {
                let others = stand_ins.remove(&[a, b][end]).unwrap_or_default();
                [sides[end]].into_iter().chain(others).take(MOST_STAND_INS).collect::<Vec<_>>()
            });
            let askew = |[low, high]: &[PointId; 2]| masters.default.offset(axis.other(), *low, *high).abs();
            let pairs = lows.iter().flat_map(|low| highs.iter().map(|high| [*low, *high]));
            let best = pairs.min_by(|a, b| askew(a).total_cmp(&askew(b))).unwrap_or(sides);
            let error = |master: &Drawing| {
                master.offset(axis, sides[0], sides[1]) - master.offset(axis, best[0], best[1])
            };
            if masters.drift(error) > em.units(ALIKE) {
                for (old, new) in sides.into_iter().zip(best).filter(|(old, new)| old != new) {
                    swaps.extend([(old, new), (new, old)]);
                }
            }
        }
        for point in hints.iter_mut().flat_map(Hint::points_mut) {
            *point = swaps.get(point).copied().unwrap_or(*point);
        }
    }
}

fn sides(hint: &Hint) -> Option<[PointId; 2]> {
    match *hint {
        Hint::Disc { low, high, .. } | Hint::DiscAfter { low, high, .. } => Some([low, high]),
        Hint::Link { parent, child, .. } => Some([parent, child]),
        _ => None,
    }
}

/// Interpolation brings the far end of a stroke's side along only while the two ends are level.
fn bring_far_ends(hints: &mut Vec<Hint>, axis: Axis, masters: &Masters, em: UnitsPerEm) {
    let mut placed: HashSet<_> = hints.iter().filter_map(Hint::moved).flatten().collect();
    let parents: Vec<_> = hints.iter().filter_map(sides).flatten().collect();
    for parent in parents.into_iter().filter(|point| point.index() < masters.shape.points.len()) {
        for child in masters.shape.neighbours(parent) {
            let offset = |master: &Drawing| master.offset(axis, parent, child);
            if offset(&masters.default).abs() <= em.units(SAME_LEVEL)
                && masters.shape.points[child.index()].on_curve
                && masters.drift(offset) > em.units(ALIKE)
                && placed.insert(child)
            {
                hints.push(Hint::Shift { parent, child });
            }
        }
    }
}

/// For each point, the followers that are drawn level with it and that no other hint names.
fn stand_ins(hints: &[Hint], axis: Axis, drawn: &Drawing, em: UnitsPerEm) -> HashMap<PointId, Vec<PointId>> {
    let (mut seen, mut named_twice) = (HashSet::new(), HashSet::new());
    for mut hint in hints.iter().cloned() {
        named_twice
            .extend(hint.points_mut().into_iter().map(|point| *point).filter(|point| !seen.insert(*point)));
    }
    let mut stand_ins = HashMap::<_, Vec<_>>::new();
    for hint in hints {
        if let Hint::Shift { parent, child } = *hint
            && !named_twice.contains(&child)
            && drawn.offset(axis, parent, child).abs() <= em.units(SAME_LEVEL)
        {
            stand_ins.entry(parent).or_default().push(child);
        }
    }
    stand_ins
}

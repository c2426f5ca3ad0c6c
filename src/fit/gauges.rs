//! A letter's needs in terms of its leading points.
//!
//! Interpolation is linear, so each need is a sum over the few points that lead all others.

use std::collections::HashSet;
use std::ops::Range;

use super::kinds::{Kind, White};
use super::needs::{Need, Needs};
use super::simulation::level;
use super::steps::Steps;
use crate::plan::rules::Rendering;
use crate::units::{Pixels, PointId};

/// A point with less influence than this cannot change a need visibly.
const LEAST_INFLUENCE: f32 = 0.005;
/// A point whose share of a run is off by less than this is followed well enough.
const SHARE_SLACK: f32 = 0.08;

/// What a need may do in a search.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Voice {
    Asks,
    /// This and the next are for what a component has weighed already.
    AsksIfHarmed,
    Limits,
    /// It only decides between moves.
    Wishes,
}

impl Voice {
    fn of(kind: Kind, is_new: bool) -> Self {
        match kind {
            Kind::Sharp { .. } | Kind::Stray { .. } => Voice::Wishes,
            _ if is_new || kind.is_of_setting() => Voice::Asks,
            _ if kind.can_harm() => Voice::AsksIfHarmed,
            _ => Voice::Limits,
        }
    }
}

#[derive(Clone)]
pub struct Gauge<'a> {
    pub kind: Kind,
    pub voice: Voice,
    /// None for the needs of a leader's own place.
    pub need: Option<&'a Need>,
    sums: [Range<u32>; 2],
}

/// The leaders whose moves a point takes the mean of.
type Shares = [(PointId, f32); 2];

pub struct Gauges<'a> {
    pub list: Vec<Gauge<'a>>,
    pub leaders: Vec<PointId>,
    terms: Vec<(PointId, f32)>,
    shares: Vec<Shares>,
}

impl<'a> Gauges<'a> {
    /// A composite is interpolated by where its components' hints left its points: the `start`, if that is known.
    pub fn new(needs: &'a Needs<'a>, steps: &Steps, rendering: Rendering, start: Option<&[Pixels]>) -> Self {
        let (shape, shares) = (needs.shape, Vec::from_iter(shares(needs, steps, start)));
        let is_phantom = |point: PointId| point.index() >= shape.points.len();
        let leaders: Vec<_> = (0..steps.leaders.len())
            .map(PointId::new)
            .filter(|point| is_phantom(*point) || steps.runs.is_touched(*point))
            .filter(|point| steps.leaders[point.index()] == *point)
            .collect();
        let mut list = Vec::with_capacity(needs.list.len() + 2 * leaders.len());
        let mut terms = Vec::with_capacity(3 * list.capacity());
        let is_simple = shape.parts.is_empty();
        let mut add_place = |kind, point: PointId| {
            terms.push((point, 1.0));
            let end = terms.len() as u32;
            list.push(Gauge {
                kind,
                voice: Voice::of(kind, is_simple),
                need: None,
                sums: [end - 1..end, end..end],
            });
        };
        leaders.iter().filter(|point| !is_phantom(**point)).for_each(|point| add_place(Kind::Reach, *point));
        for (number, step) in steps.list.iter().enumerate() {
            let sides = &step.points[..if step.is_point() { 1 } else { 2 }];
            for side in sides.iter().filter(|side| steps.behind(**side).next() == Some(number)) {
                add_place(Kind::Stray { hold: step.hold, is_dense: needs.is_dense }, *side);
            }
        }
        let is_on_grid = |(point, _): &(PointId, f32)| {
            is_phantom(*point) || steps.runs.leader(shape, needs.axis, *point).is_some()
        };
        let mut known = HashSet::with_capacity(if is_simple && rendering == Rendering::Smooth {
            needs.list.len()
        } else {
            0
        });
        for need in needs.list.iter().filter(|need| need.kind.counts_in(rendering)) {
            // What no hint places has no row of its own, and is left to the graph's features.
            let is_feature = matches!(need.kind, Kind::Feature(..) | Kind::Crossing);
            if is_feature
                || matches!(need.kind, Kind::Tie { .. })
                || (!is_simple && matches!(need.kind, Kind::Gap { white: White::UnderMark, .. }))
                || needs.terms[need.sums[0].clone()].iter().all(is_on_grid)
            {
                let sums =
                    need.sums.clone().map(|sum| add_influences(&needs.terms[sum], &shares, &mut terms));
                let mut is_new =
                    || !is_feature || known.insert(likeness(need, &terms[sums[0].start as usize..]));
                // In a composite each need starts from where its own points were fitted.
                if !is_simple || (sums.iter().any(|sum| !sum.is_empty()) && is_new()) {
                    let voice = Voice::of(need.kind, is_simple || needs.spans_components(need));
                    list.push(Gauge { kind: need.kind, voice, need: Some(need), sums });
                }
            }
        }
        Self { list, leaders, terms, shares }
    }

    /// Whether the sums still hold for a composite that starts so. They do not where the ends of a run have met.
    pub fn suit(&self, needs: &Needs, steps: &Steps, start: &[Pixels]) -> bool {
        let mut pairs = shares(needs, steps, Some(start)).zip(&self.shares);
        pairs.all(|(a, b)| a[0].0 == a[1].0 || (a[0].1 - b[0].1).abs() <= SHARE_SLACK)
    }

    /// The leaders in a gauge's first or second sum, each with its influence.
    #[inline]
    pub fn terms(&self, gauge: &Gauge, sum: usize) -> &[(PointId, f32)] {
        &self.terms[gauge.sums[sum].start as usize..gauge.sums[sum].end as usize]
    }
}

/// Each point's shares, by its drawn level or by where a composite's program finds it.
fn shares(needs: &Needs, steps: &Steps, start: Option<&[Pixels]>) -> impl Iterator<Item = Shares> {
    let level = move |point: PointId| match start.and_then(|start| start.get(point.index())) {
        Some(at) => at.0,
        None => level(needs.shape, needs.axis, point),
    };
    (0..steps.leaders.len()).map(PointId::new).map(move |point| {
        let ends =
            if point.index() < needs.shape.points.len() { steps.runs.ends(point) } else { Some([point; 2]) };
        let Some([a, b]) = ends else { return [(point, 0.0); 2] };
        let [from, to, own] = [level(a) as f32, level(b) as f32, level(point) as f32];
        let share =
            if from == to { f32::from(own > from) } else { ((own - from) / (to - from)).clamp(0.0, 1.0) };
        [(steps.leaders[a.index()], 1.0 - share), (steps.leaders[b.index()], share)]
    })
}

/// Adds a sum over stored points to `terms`, as one over the leaders.
fn add_influences(sum: &[(PointId, f32)], shares: &[Shares], terms: &mut Vec<(PointId, f32)>) -> Range<u32> {
    let first = terms.len();
    for (point, factor) in sum {
        for &(leader, share) in shares[point.index()].iter().filter(|(_, share)| *share != 0.0) {
            match terms[first..].iter_mut().find(|(known, _)| *known == leader) {
                Some((_, influence)) => *influence += factor * share,
                None => terms.push((leader, factor * share)),
            }
        }
    }
    terms.extract_if(first.., |(_, influence)| influence.abs() < LEAST_INFLUENCE).for_each(drop);
    first as u32..terms.len() as u32
}

/// The same for features that fare alike, such as the many ribs between two level edges.
fn likeness(need: &Need, terms: &[(PointId, f32)]) -> u64 {
    const FACTOR: u64 = 0x9E37_79B9_7F4A_7C15;
    let mix = |hash: u64, value: i32| (hash.rotate_left(23) ^ value as u64).wrapping_mul(FACTOR);
    let minimum =
        if let Kind::Feature(_, minimum) = need.kind { minimum.numbers() } else { Default::default() };
    let terms = terms.iter().flat_map(|(point, influence)| [point.0.into(), (influence * 64.0) as i32]);
    terms.chain(minimum.map(|number| (number * 64.0) as i32)).fold(mix(0, (need.drawn[0] * 2.0) as i32), mix)
}

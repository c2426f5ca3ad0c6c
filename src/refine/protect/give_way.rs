//! Undoes the rounding that harms a letter, for that disc and size alone.

use super::foresee::Fit;
use super::probes::Probes;
use super::replay::Replay;
use super::search::Search;
use super::steps::{Step, Steps};
use super::tally::Tally;
use super::tasks::Ease;
use super::trial::Trial;
use super::{Measured, Subject};
use crate::lists::Lists;
use crate::plan::lanes::size_of_lane;
use crate::plan::{Hint, Modes, Nudge, Rest, Runs, SizeSet, Weight};
use crate::units::PointId;

/// In a variable font, `only` is the weight that the instance stands for.
pub(super) fn give_way(
    hints: &mut Vec<Hint>,
    glyph: &Subject,
    instance: &Measured,
    runs: &Runs,
    sizes: SizeSet,
    only: Option<Weight>,
) {
    let (steps, probes) = (&Steps::new(hints, glyph), &Probes::new(instance, hints, runs));
    let placed = |point: PointId| runs.leader_in_y(instance.shape, point);
    let sides = |[low, high]: &[PointId; 2]| Some([placed(*low)?, placed(*high)?]);
    let twins: Vec<_> =
        glyph.graph.twins.iter().map(|twins| twins.iter().filter_map(sides).collect()).collect();
    let replay = Replay::new(Fit::new(instance.shape, instance.grids, hints, &steps.list), &probes.leaders);
    let trial = Trial::new(steps, &probes.leaders, replay, Tally::new(glyph.graph, instance, probes));

    let mut search = Search::new(steps, probes, &twins, trial, glyph.is_exact);
    let mut eases = Vec::with_capacity(4 * steps.list.len());
    for lane in sizes.lanes() {
        let eased = (0..).zip(search.solve(lane)).filter(|(_, ease)| ease.is_some());
        eases.extend(eased.map(|(step, ease)| (step, (lane, *ease))));
    }
    let eases = Lists::new(steps.list.len(), &eases);
    for (number, step) in steps.list.iter().enumerate().rev().filter(|(step, _)| !eases.of(*step).is_empty())
    {
        record(hints, *step, eases.of(number), only);
    }
}

/// Each ease comes with the lane of its size.
fn record(hints: &mut Vec<Hint>, step: Step, eases: &[(usize, Option<Ease>)], only: Option<Weight>) {
    let Step { end: after, points: [low, high], rest, .. } = step;
    let (mut added, mut rests) = (Vec::new(), Vec::<(Rest, SizeSet)>::new());
    for &(lane, ease) in eases {
        let (ppem, to) = match (ease, rest) {
            (Some(Ease::Nudge(action)), _) => {
                added.push(Nudge { ppem: size_of_lane(lane), modes: Modes::Smooth, action });
                continue;
            }
            (Some(Ease::Soften), Rest::At(place)) => (size_of_lane(lane), Rest::Around(place)),
            _ => (size_of_lane(lane), rest),
        };
        match rests.iter_mut().find(|(known, _)| *known == to) {
            Some((_, sizes)) => sizes.insert(ppem),
            None => rests.push((to, [ppem].into_iter().collect())),
        }
    }
    // Where the disc is loosened, its row no longer matters.
    let is_moot = |nudge: &Nudge| {
        let loosens =
            |(to, sizes): &(Rest, SizeSet)| !matches!(to, Rest::Around(_)) && sizes.contains(nudge.ppem);
        nudge.modes == Modes::Smooth && only.is_none() && rests.iter().any(loosens)
    };
    hints.splice(
        after + 1..after + 1,
        rests.iter().map(|&(to, sizes)| Hint::Loosen { low, high, to, sizes, only }),
    );
    match &mut hints[after] {
        Hint::Nudge { low: a, high: b, nudges } if [*a, *b] == [low, high] => {
            nudges.retain(|nudge| !is_moot(nudge));
            nudges.extend(added);
            if nudges.is_empty() {
                hints.remove(after);
            }
        }
        _ if added.is_empty() => {}
        _ => hints.insert(after + 1, Hint::Nudge { low, high, nudges: added }),
    }
}

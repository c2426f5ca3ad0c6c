//! Undoes the rounding that harms a letter, for that disc and size alone.

use std::collections::BTreeMap;

use super::foresee::Ease;
use super::probes::Probes;
use super::replay::Replay;
use super::search::Search;
use super::steps::{Step, Steps};
use super::tally::Tally;
use super::{Instance, Subject};
use crate::plan::{Hint, Modes, Nudge, Rest, Runs, SizeSet, Weight};
use crate::units::{PointId, Ppem};

/// In a variable font, `only` is the weight that the instance stands for.
pub fn give_way(
    hints: &mut Vec<Hint>,
    glyph: &Subject,
    instance: Instance,
    sizes: SizeSet,
    only: Option<Weight>,
) {
    if sizes == SizeSet::default() {
        return;
    }
    let steps = Steps::new(hints, glyph);
    let mut eases: BTreeMap<usize, Vec<(Ppem, Ease)>> = BTreeMap::new();
    let probes = &Probes::new(glyph.graph, instance, hints);
    let runs = Runs::new(instance.shape, hints);
    let placed = |point: PointId| runs.leader_in_y(instance.shape, point);
    let sides = |[low, high]: &[PointId; 2]| Some([placed(*low)?, placed(*high)?]);
    let twins: &Vec<_> =
        &glyph.graph.twins.iter().map(|twins| twins.iter().filter_map(sides).collect()).collect();
    let points = instance.shape.points.len();
    let (mut tally, mut replay) =
        (Tally::new(glyph.graph, probes, points), Replay::new(hints, &steps, points));
    glyph.before_each_size(instance, hints, sizes, |fit| {
        let (ppem, tally, replay) = (fit.grid.ppem, &mut tally, &mut replay);
        let search = Search { steps: &steps, twins, probes, tally, fit, replay, may_nudge: glyph.is_exact };
        search.solve().into_iter().for_each(|(step, ease)| eases.entry(step).or_default().push((ppem, ease)));
    });
    eases.into_iter().rev().for_each(|(step, eases)| record(hints, steps.list[step], &eases, only));
}

fn record(hints: &mut Vec<Hint>, step: Step, eases: &[(Ppem, Ease)], only: Option<Weight>) {
    let Step { end: after, points: [low, high], .. } = step;
    let (mut added, mut rests) = (Vec::new(), Vec::<(Rest, SizeSet)>::new());
    for &(ppem, ease) in eases {
        match ease {
            Ease::Nudge(action) => added.push(Nudge { ppem, modes: Modes::Smooth, action }),
            Ease::Loosen(to) => match rests.iter_mut().find(|(known, _)| *known == to) {
                Some((_, sizes)) => sizes.insert(ppem),
                None => rests.push((to, [ppem].into_iter().collect())),
            },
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

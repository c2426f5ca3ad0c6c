//! Undoes the rounding that harms a letter, for that disc and size alone.
//!
//! The steps, from the mildest: another row, a stroke at its drawn weight, a stroke off the grid,
//! both, the zones only, and at last no fit at all.

use std::collections::BTreeMap;

use super::foresee::{Ease, Fit, Trial};
use super::probes::{Demand, Probes, strays};
use super::steps::{Step, Steps};
use super::{Instance, Subject};
use crate::plan::{Action, Hint, Modes, Nudge, Rest, SizeSet, Weight};
use crate::units::{PointId, Ppem};

/// What each way of giving way costs, where the least harm to a feature costs one. Another row is
/// as sharp as the first, and a zone is shared with the neighbouring letters.
const NUDGED: f32 = 0.05;
const LOOSE_TIP: f32 = 0.06;
const LIGHTENED: f32 = 0.15;
const SOFTENED: f32 = 0.25;
const OFF_GRID: f32 = 0.3;
const OFF_SHARED: f32 = 0.9;
/// For each gap that has no white row.
const GRAY_GAP: f32 = 0.2;
/// A stroke that takes another row pushes along at most this many others.
const LONGEST_CHAIN: usize = 3;
/// A point with less say in a feature is not worth moving for it.
const LEAST_SAY: f32 = 0.12;
/// No other row is taken that lies further than this from the drawn place, in pixels.
const FARTHEST_ROW: f32 = 1.1;
/// Bounds the work on a tangle. The last resorts still apply to it.
const MOST_FAULTS: usize = 24;

/// In a variable font, `only` is the weight that the instance stands for.
pub fn give_way(hints: &mut Vec<Hint>, glyph: &Subject, instance: Instance, only: Option<Weight>) {
    let steps = Steps::new(hints, glyph);
    let mut eases: BTreeMap<usize, Vec<(Ppem, Trial)>> = BTreeMap::new();
    let probes = &Probes::new(glyph.graph, instance.shape, hints);
    glyph.each_size(instance, hints, |fit| {
        if strays(fit).next().is_none() && probes.demands(fit).all(|demand| probes.harm(&demand, fit) == 0.0)
        {
            return;
        }
        let (ppem, demands) = (fit.grid.ppem, probes.demands(fit).collect());
        for (_, trial) in
            (Search { steps: &steps, probes, demands, fit, trials: Vec::new(), may_nudge: glyph.is_exact })
                .solve()
        {
            eases.entry(trial.after).or_default().push((ppem, trial));
        }
    });
    eases.into_iter().rev().for_each(|(after, trials)| record(hints, after, &trials, only));
}

/// `trials` are one step's.
fn record(hints: &mut Vec<Hint>, after: usize, trials: &[(Ppem, Trial)], only: Option<Weight>) {
    let [low, high] = trials[0].1.points;
    let (mut added, mut rests) = (Vec::new(), Vec::<(Rest, SizeSet)>::new());
    for &(ppem, trial) in trials {
        match trial.ease {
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

/// How steps give way, in the order of the steps.
type Choice = Vec<(usize, Trial)>;

struct Search<'a, 'f> {
    steps: &'a Steps,
    probes: &'a Probes,
    demands: Vec<Demand<'a>>,
    fit: &'a mut Fit<'f>,
    trials: Vec<Trial>,
    /// Another row is right for one instance only.
    may_nudge: bool,
}

impl Search<'_, '_> {
    fn solve(mut self) -> Choice {
        let (mut choice, mut tried) = (Choice::new(), Vec::new());
        let mut best = self.price(&choice);
        while tried.len() < MOST_FAULTS {
            let Some(culprits) = self.worst_fault(&tried) else { break };
            let (options, harms) = (self.options(&choice, &culprits), self.harms());
            tried.push(culprits);
            for option in options {
                let (price, option) = self.follow_up(option, &harms);
                if price < best {
                    (best, choice) = (price, option);
                }
            }
            self.price(&choice);
        }
        for spares_shared in [true, false] {
            if self.harm() > 0.0 {
                let all = (0..self.steps.list.len())
                    .filter(|step| !(spares_shared && self.steps.list[*step].is_shared));
                let mut option = self.loosened(&[], all);
                let price = self.tighten(&mut option);
                if price < best {
                    (best, choice) = (price, option);
                }
                self.price(&choice);
            }
        }
        self.keep_weights(&mut choice, best);
        choice
    }

    /// Another row may crowd what lies there. This lets that give way in turn, and returns the best
    /// point of the chain. `before` holds each demand's harm without the option.
    fn follow_up(&mut self, mut option: Choice, before: &[f32]) -> (f32, Choice) {
        let mut best = (self.price(&option), option.clone());
        for _ in 0..if self.may_nudge { LONGEST_CHAIN } else { 0 } {
            let is_new = |(demand, before): &(&Demand, &f32)| {
                **before == 0.0 && self.probes.harm(demand, self.fit) > 0.0
            };
            let Some((demand, _)) = self.demands.iter().zip(before).find(is_new) else { break };
            let culprits = self.culprits(self.probes.terms(demand.probe));
            let is_free = |(step, _): &(usize, bool)| {
                !self.steps.list[*step].is_shared && option.iter().all(|(known, _)| known != step)
            };
            let Some((step, up)) = culprits.into_iter().find(is_free) else { break };
            let Step { points: [low, high], rest, .. } = self.steps.list[step];
            let ease = if low == high {
                Ease::Loosen(rest)
            } else {
                Ease::Nudge(if up { Action::Raise } else { Action::Lower })
            };
            option = self.with(&option, [(step, ease)]);
            match self.price(&option) {
                price if price < best.0 => best = (price, option.clone()),
                f32::INFINITY => break,
                _ => {}
            }
        }
        best
    }

    fn harms(&self) -> Vec<f32> {
        self.demands.iter().map(|demand| self.probes.harm(demand, self.fit)).collect()
    }

    /// The steps that have a say in a sum, each with the way that would enlarge it.
    fn culprits(&self, terms: &[(PointId, f32)]) -> Vec<(usize, bool)> {
        let strong = terms.iter().filter(|(_, say)| say.abs() >= LEAST_SAY);
        let mut steps: Vec<_> = strong
            .flat_map(|(point, say)| self.steps.behind(*point).map(|step| (step, *say > 0.0)))
            .collect();
        steps.sort_unstable();
        steps.dedup();
        steps
    }

    /// Gives each loosened stroke its fitted weight again where that does no harm, for an even page.
    fn keep_weights(&mut self, choice: &mut Choice, mut best: f32) {
        for place in 0..choice.len() {
            let Trial { points: [low, high], ease: loose @ Ease::Loosen(Rest::At(at)), .. } = choice[place].1
            else {
                continue;
            };
            if low != high {
                choice[place].1.ease = Ease::Loosen(Rest::Around(at));
                match self.price(choice) {
                    price if price < best => best = price,
                    _ => choice[place].1.ease = loose,
                }
            }
        }
    }

    /// Takes back each ease that the others make needless, and returns the price.
    fn tighten(&mut self, choice: &mut Choice) -> f32 {
        let mut best = self.price(choice);
        let mut place = 0;
        while place < choice.len() {
            let taken = choice.remove(place);
            let price = self.price(choice);
            if price < best {
                best = price;
            } else {
                choice.insert(place, taken);
                place += 1;
            }
        }
        best
    }

    /// Leaves the fit as `choice` has it.
    fn price(&mut self, choice: &[(usize, Trial)]) -> f32 {
        self.trials.clear();
        self.trials.extend(choice.iter().map(|(_, trial)| *trial));
        self.fit.run(&self.trials);
        let cost = |(step, trial): &(usize, Trial)| match (trial.ease, self.steps.list[*step]) {
            (Ease::Nudge(_), Step { points: [low, high], .. }) => {
                let moved = self.fit.moves[low.index()].midpoint(self.fit.moves[high.index()]);
                if moved.abs() > FARTHEST_ROW { f32::INFINITY } else { NUDGED }
            }
            (_, Step { is_shared: true, .. }) => OFF_SHARED,
            (_, Step { is_link: true, .. }) => LIGHTENED,
            (_, Step { points: [low, high], .. }) if low == high => LOOSE_TIP,
            (Ease::Loosen(Rest::Around(_)), _) => SOFTENED,
            _ => OFF_GRID,
        };
        let gray = self.demands.iter().filter(|demand| self.probes.is_gray(demand, self.fit)).count();
        self.harm() + GRAY_GAP * gray as f32 + choice.iter().map(cost).sum::<f32>()
    }

    fn harm(&self) -> f32 {
        let of_features = self.demands.iter().map(|demand| self.probes.harm(demand, self.fit));
        of_features.chain(strays(self.fit).map(|(_, harm)| harm)).sum()
    }

    /// The steps behind the worst harm that has not been `tried`, each with the way that would help.
    fn worst_fault(&self, tried: &[Vec<(usize, bool)>]) -> Option<Vec<(usize, bool)>> {
        let culprits = |terms: &[(PointId, f32)]| self.culprits(terms);
        let harms = self.demands.iter().map(|demand| (self.probes.harm(demand, self.fit), demand));
        let of_features = harms
            .filter(|(harm, _)| *harm > 0.0)
            .map(|(harm, demand)| (harm, culprits(self.probes.terms(demand.probe))));
        let of_points = strays(self.fit)
            .map(|(point, harm)| (harm, culprits(&[(point, -self.fit.moves[point.index()])])));
        let faults = of_features.chain(of_points).filter(|(_, steps)| !tried.contains(steps));
        faults.max_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, steps)| steps)
    }

    fn options(&self, choice: &Choice, culprits: &[(usize, bool)]) -> Vec<Choice> {
        let is_free = |step: &usize| choice.iter().all(|(known, _)| known != step);
        let is_inner = |step: &usize| !self.steps.list[*step].is_shared;
        let mut options = Vec::new();
        for &(step, up) in culprits.iter().filter(|(step, _)| is_free(step) && is_inner(step)) {
            let Step { points: [low, high], is_link, .. } = self.steps.list[step];
            let actions = if low == high {
                [Action::LowerHigh, Action::RaiseLow]
            } else {
                [Action::Lower, Action::Raise]
            };
            if self.may_nudge && !is_link {
                options.push(self.with(choice, [(step, Ease::Nudge(actions[usize::from(up)]))]));
            }
        }
        let own = || culprits.iter().map(|(step, _)| *step);
        let with_parents = || own().flat_map(|step| [Some(step), self.steps.parent(step)]).flatten();
        options.extend(own().map(|step| self.loosened(choice, [step])));
        options.push(self.loosened(choice, own().filter(is_inner)));
        options.push(self.loosened(choice, with_parents().filter(is_inner)));
        options.push(self.loosened(choice, with_parents()));
        options.dedup();
        options
    }

    fn loosened(&self, choice: &[(usize, Trial)], steps: impl IntoIterator<Item = usize>) -> Choice {
        self.with(choice, steps.into_iter().map(|step| (step, Ease::Loosen(self.steps.list[step].rest))))
    }

    fn with(&self, choice: &[(usize, Trial)], eases: impl IntoIterator<Item = (usize, Ease)>) -> Choice {
        let mut choice = choice.to_vec();
        for (step, ease) in eases {
            let Step { end: after, points, .. } = self.steps.list[step];
            let entry = (step, Trial { after, points, ease });
            match choice.binary_search_by_key(&step, |(step, _)| *step) {
                Ok(place) => choice[place] = entry,
                Err(place) => choice.insert(place, entry),
            }
        }
        choice
    }
}

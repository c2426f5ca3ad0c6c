//! Finds the mildest way for a glyph's fit to give way at one size.
//!
//! The steps, from the mildest: another row, a stroke off the grid, a stroke at its drawn weight,
//! both, the zones only, and at last no fit at all.

use super::foresee::{Ease, Fit};
use super::probes::Probes;
use super::replay::Replay;
use super::steps::{Step, Steps};
use super::tally::Tally;
use crate::order::Order;
use crate::plan::{Action, Rest};
use crate::units::{PointId, Ppem};

/// What the least harm to a feature costs: more than any one way of giving way, and as much as two
/// strokes off the grid.
const HARM: f32 = 1.35;
/// What each way costs. Another row is as sharp as the first, a change of weight shows beside other
/// strokes, and a zone is shared with the neighbouring letters.
const NUDGED: f32 = 0.05;
const LOOSE_TIP: f32 = 0.06;
const LIGHTENED: f32 = 0.35;
const SOFTENED: f32 = 0.25;
const OFF_GRID: f32 = 0.65;
const OFF_SHARED: f32 = 0.9;
/// For each gap that has no white row.
const GRAY_GAP: f32 = 0.35;
/// A stroke that takes another row pushes along at most this many others.
const LONGEST_CHAIN: usize = 3;
/// A point with less say in a feature is not worth moving for it.
const LEAST_SAY: f32 = 0.12;
/// No other row is taken that lies further than this from the drawn place, in pixels.
const FARTHEST_ROW: f32 = 1.1;
/// Less harm than this is left, rather than searched for from the other end.
const WORTH_A_RESORT: f32 = 0.5;
/// Twins that differ by more pixels than this look unlike.
const ODD_TWINS: f32 = 0.3;
/// A glyph with this many faults at such a size is gray whatever is done, and gets no search.
const TANGLE: usize = 4;
const LARGEST_TANGLED: Ppem = Ppem(10);
/// With more steps than such a size has rows, its zones are not worth a search either.
const MANY_STEPS: usize = 12;
/// Bounds the work on a tangle. The last resorts still apply to it.
const MOST_FAULTS: usize = 24;

/// How steps give way, in the order of the steps.
type Choice = Vec<(usize, Ease)>;

pub struct Search<'a, 'g, 'f> {
    pub steps: &'a Steps,
    pub probes: &'a Probes,
    pub twins: &'a [Vec<[PointId; 2]>],
    pub tally: &'a mut Tally<'g>,
    pub fit: &'a mut Fit<'f>,
    pub replay: &'a mut Replay<'g>,
    /// Another row is right for one instance only.
    pub may_nudge: bool,
}

impl Search<'_, '_, '_> {
    pub fn solve(mut self) -> Choice {
        let (mut choice, mut tried) = (Choice::new(), Vec::new());
        self.replay.start(self.fit);
        self.tally.start(self.fit);
        if self.harm() == 0.0 {
            return choice;
        }
        if self.tally.faults().count() >= TANGLE
            && self.fit.grid.ppem <= LARGEST_TANGLED
            && let Some(choice) = self.untangle()
        {
            return choice;
        }
        let mut best = self.price(&choice);
        while tried.len() < MOST_FAULTS {
            let Some(culprits) = self.worst_fault(&tried) else { break };
            let (options, known): (_, Vec<_>) =
                (self.options(&choice, &culprits), self.tally.faults().map(|(place, _)| place).collect());
            let kept = self.beyond_reach(&culprits);
            tried.push(culprits);
            for option in options {
                if kept + self.cost(&option) >= best {
                    continue;
                }
                let (price, option) = self.follow_up(option, &known, kept, best);
                if price < best {
                    (best, choice) = (price, option);
                }
            }
            self.price(&choice);
        }
        for spares_shared in [true, false] {
            if self.harm() > WORTH_A_RESORT {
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
        self.match_twins(&mut choice);
        choice
    }

    /// The zones alone, or for a glyph of many strokes no fit at all, if that does no harm.
    fn untangle(&mut self) -> Option<Choice> {
        let steps = &self.steps.list;
        let zones_only = self.loosened(&[], (0..steps.len()).filter(|step| !steps[*step].is_shared));
        let nothing = (steps.len() >= MANY_STEPS).then(|| self.loosened(&[], 0..steps.len()));
        [zones_only].into_iter().chain(nothing).find(|choice| {
            self.price(choice);
            self.harm() == 0.0
        })
    }

    /// Another row may crowd what lies there. This lets that give way in turn, and returns the best
    /// point of the chain. `known` holds the faults that there are without the option, and `kept`
    /// is the price that it cannot lower.
    fn follow_up(&mut self, mut option: Choice, known: &[usize], kept: f32, to_beat: f32) -> (f32, Choice) {
        let mut best = (self.price(&option), option.clone());
        for _ in 0..if self.may_nudge { LONGEST_CHAIN } else { 0 } {
            let Some((fault, _)) = self.tally.faults().find(|(place, _)| !known.contains(place)) else {
                break;
            };
            let culprits = self.culprits(self.probes.terms(&self.probes.list[fault]));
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
            if self.cost(&option) >= to_beat.min(best.0) - kept {
                break;
            }
            match self.price(&option) {
                price if price < best.0 => best = (price, option.clone()),
                f32::INFINITY => break,
                _ => {}
            }
        }
        best
    }

    /// The price of the faults and gray gaps that these steps have no say in.
    fn beyond_reach(&self, culprits: &[(usize, bool)]) -> f32 {
        let is_reached = |place: usize| {
            let mut steps = self
                .probes
                .terms(&self.probes.list[place])
                .iter()
                .flat_map(|(point, _)| self.steps.behind(*point));
            steps.any(|step| culprits.iter().any(|(culprit, _)| *culprit == step))
        };
        let harm: f32 =
            self.tally.faults().filter(|(place, _)| !is_reached(*place)).map(|(_, harm)| harm).sum();
        HARM * harm + GRAY_GAP * self.tally.gray_gaps().filter(|place| !is_reached(*place)).count() as f32
    }

    /// The steps that have a say in a sum, each with the way that would enlarge it.
    fn culprits(&self, terms: &[(PointId, f32)]) -> Vec<(usize, bool)> {
        let strong = terms.iter().filter(|(_, say)| say.abs() >= LEAST_SAY);
        let mut steps: Vec<_> = strong
            .flat_map(|(point, say)| self.steps.behind(*point).map(|step| (step, *say > 0.0)))
            .collect();
        steps.order();
        steps.dedup();
        steps
    }

    /// Where one of several equal parts has given way, all take the height that they were drawn with.
    fn match_twins(&mut self, choice: &mut Choice) {
        for twins in self.twins {
            self.price(choice);
            let growths =
                twins.iter().map(|[low, high]| self.fit.moves[high.index()] - self.fit.moves[low.index()]);
            let spread = growths.clone().fold(f32::MIN, f32::max) - growths.fold(f32::MAX, f32::min);
            if spread > ODD_TWINS {
                let (harm, steps) =
                    (self.harm(), twins.iter().flatten().flat_map(|point| self.steps.behind(*point)));
                let alike = self.loosened(choice, steps.filter(|step| !self.steps.list[*step].is_shared));
                self.price(&alike);
                if self.harm() <= harm.max(WORTH_A_RESORT) {
                    *choice = alike;
                }
            }
        }
    }

    /// Gives each loosened stroke its fitted weight again where that does no harm, for an even page.
    fn keep_weights(&mut self, choice: &mut Choice, mut best: f32) {
        for place in 0..choice.len() {
            let (step, loose @ Ease::Loosen(Rest::At(at))) = choice[place] else { continue };
            let [low, high] = self.steps.list[step].points;
            if low != high {
                choice[place].1 = Ease::Loosen(Rest::Around(at));
                match self.price(choice) {
                    price if price < best => best = price,
                    _ => choice[place].1 = loose,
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
    fn price(&mut self, choice: &[(usize, Ease)]) -> f32 {
        self.replay.run(self.fit, choice);
        self.tally.update(self.fit, &self.replay.changed);
        let goes_too_far = |(step, ease): &(usize, Ease)| {
            let [low, high] = self.steps.list[*step].points.map(|point| self.fit.moves[point.index()]);
            matches!(ease, Ease::Nudge(_)) && low.midpoint(high).abs() > FARTHEST_ROW
        };
        if choice.iter().any(goes_too_far) {
            return f32::INFINITY;
        }
        HARM * self.harm() + GRAY_GAP * self.tally.gray as f32 + self.cost(choice)
    }

    /// What the giving way itself costs, which no price can be under.
    fn cost(&self, choice: &[(usize, Ease)]) -> f32 {
        let cost = |(step, ease): &(usize, Ease)| match (ease, &self.steps.list[*step]) {
            (Ease::Nudge(_), _) => NUDGED,
            (_, Step { is_shared: true, .. }) => OFF_SHARED,
            (_, Step { is_link: true, .. }) => LIGHTENED,
            (_, Step { points: [low, high], .. }) if low == high => LOOSE_TIP,
            (Ease::Loosen(Rest::Around(_)), _) => SOFTENED,
            _ => OFF_GRID,
        };
        choice.iter().map(cost).sum()
    }

    fn harm(&self) -> f32 {
        let of_features = self.tally.faults().map(|(_, harm)| harm);
        of_features.chain(self.tally.strays().map(|(_, harm)| harm)).sum()
    }

    /// The steps behind the worst harm that has not been `tried`, each with the way that would help.
    fn worst_fault(&self, tried: &[Vec<(usize, bool)>]) -> Option<Vec<(usize, bool)>> {
        let mut worst: Option<(f32, Vec<_>)> = None;
        let mut weigh = |harm: f32, terms: &[(PointId, f32)]| {
            if worst.as_ref().is_none_or(|(most, _)| harm >= *most) {
                let culprits = Some(self.culprits(terms)).filter(|steps| !tried.contains(steps));
                worst = culprits.map(|steps| (harm, steps)).or(worst.take());
            }
        };
        self.tally
            .faults()
            .for_each(|(place, harm)| weigh(harm, self.probes.terms(&self.probes.list[place])));
        self.tally.strays().for_each(|(point, harm)| weigh(harm, &[(point, -self.fit.moves[point.index()])]));
        worst.map(|(_, steps)| steps)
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

    fn loosened(&self, choice: &[(usize, Ease)], steps: impl IntoIterator<Item = usize>) -> Choice {
        self.with(choice, steps.into_iter().map(|step| (step, Ease::Loosen(self.steps.list[step].rest))))
    }

    fn with(&self, choice: &[(usize, Ease)], eases: impl IntoIterator<Item = (usize, Ease)>) -> Choice {
        // With room for what a chain adds.
        let (known, mut choice) = (choice, Vec::with_capacity(choice.len() + LONGEST_CHAIN + 1));
        choice.extend_from_slice(known);
        for entry @ (step, _) in eases {
            match choice.binary_search_by_key(&step, |(step, _)| *step) {
                Ok(place) => choice[place] = entry,
                Err(place) => choice.insert(place, entry),
            }
        }
        choice
    }
}

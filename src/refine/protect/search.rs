//! Finds the mildest way for a glyph's fit to give way at one size.
//!
//! The steps, from the mildest: another row, a stroke off the grid, a stroke at its drawn weight,
//! both, the zones only, and at last no fit at all.

use smallvec::SmallVec;

use super::probes::Probes;
use super::steps::{Step, Steps};
use super::tasks::Ease;
use super::trial::{GRAY_GAP, HARM, Trial};
use crate::plan::lanes::size_of_lane;
use crate::plan::{Action, Rest};
use crate::units::{PointId, Ppem};

/// A stroke that takes another row pushes along at most this many others.
const LONGEST_CHAIN: usize = 3;
/// A point with less say in a feature is not worth moving for it.
const LEAST_SAY: f32 = 0.12;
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

/// The steps that have a say in a fault, ascending, each with whether raising it would help.
type Culprits = SmallVec<[(usize, bool); 6]>;

pub struct Search<'a> {
    steps: &'a Steps,
    probes: &'a Probes,
    twins: &'a [Vec<[PointId; 2]>],
    /// Another row is right for one instance only.
    may_nudge: bool,
    trial: Trial<'a>,
    /// The lowest price so far.
    best: f32,
    /// For the fault in hand: the price that no remedy can lower, the remedy under trial, and the best one.
    beyond_reach: f32,
    remedy: Vec<(usize, Ease)>,
    best_remedy: Vec<(usize, Ease)>,
    tried: Vec<Culprits>,
}

impl<'a> Search<'a> {
    pub fn new(
        steps: &'a Steps,
        probes: &'a Probes,
        twins: &'a [Vec<[PointId; 2]>],
        trial: Trial<'a>,
        may_nudge: bool,
    ) -> Self {
        let [remedy, best_remedy] = [(); 2].map(|()| Vec::with_capacity(steps.list.len()));
        let tried = Vec::with_capacity(steps.list.len());
        Self {
            steps,
            probes,
            twins,
            may_nudge,
            trial,
            best: 0.0,
            beyond_reach: 0.0,
            remedy,
            best_remedy,
            tried,
        }
    }

    /// How each step gives way at the size of this lane.
    pub fn solve(&mut self, lane: usize) -> &[Option<Ease>] {
        self.best = self.trial.start(lane);
        if self.trial.harm() > 0.0 && !(size_of_lane(lane) <= LARGEST_TANGLED && self.untangle()) {
            self.tried.clear();
            while let Some(culprits) = self.worst_fault().filter(|_| self.tried.len() < MOST_FAULTS) {
                self.mend(&culprits);
                self.tried.push(culprits);
            }
            for spares_shared in [true, false] {
                if self.trial.harm() > WORTH_A_RESORT {
                    self.resort(spares_shared);
                }
            }
            self.keep_weights();
            self.match_twins();
        }
        self.trial.eases()
    }

    /// Takes every step off the grid, or every one but the zones.
    fn loosen_all(&mut self, spares_shared: bool) {
        for (number, step) in self.steps.list.iter().enumerate() {
            self.trial.set(number, (!(spares_shared && step.is_shared)).then_some(Ease::Loosen));
        }
    }

    /// Keeps the trial if it is the best so far, and takes it back otherwise.
    fn keep_if_better(&mut self) {
        let price = self.trial.price();
        if price < self.best {
            self.best = price;
            self.trial.keep();
        } else {
            self.trial.undo();
        }
    }

    /// Leaves a tangle its zones alone, or for a glyph of many strokes no fit at all, if that does no harm.
    fn untangle(&mut self) -> bool {
        let mut faults = 0;
        self.trial.tally.each_fault(|_, _| faults += 1);
        if faults < TANGLE {
            return false;
        }
        for spares_shared in [true, false] {
            if spares_shared || self.steps.list.len() >= MANY_STEPS {
                self.loosen_all(spares_shared);
                self.trial.price();
                if self.trial.harm() == 0.0 {
                    return true;
                }
            }
        }
        self.trial.undo();
        false
    }

    /// The steps behind the worst harm that has not been tried.
    fn worst_fault(&self) -> Option<Culprits> {
        let (mut most, mut worst) = (0.0, None);
        let mut weigh = |harm: f32, terms: &[(PointId, f32)]| {
            if harm >= most {
                let culprits = self.culprits(terms);
                if !self.tried.contains(&culprits) {
                    (most, worst) = (harm, Some(culprits));
                }
            }
        };
        if self.trial.harm() > 0.0 {
            self.trial.tally.each_fault(|place, harm| weigh(harm, self.terms(place)));
            self.trial.strays().for_each(|(point, harm)| weigh(harm, &[(point, -self.trial.moved(point))]));
        }
        worst
    }

    fn terms(&self, probe: usize) -> &'a [(PointId, f32)] {
        self.probes.terms(&self.probes.list[probe])
    }

    fn culprits(&self, terms: &[(PointId, f32)]) -> Culprits {
        let mut culprits = Culprits::new();
        for (point, say) in terms.iter().filter(|(_, say)| say.abs() >= LEAST_SAY) {
            for step in self.steps.behind(*point) {
                if !culprits.contains(&(step, *say > 0.0)) {
                    culprits.push((step, *say > 0.0));
                }
            }
        }
        culprits.sort();
        culprits
    }

    /// Tries each remedy that these steps offer, and keeps the best.
    fn mend(&mut self, culprits: &[(usize, bool)]) {
        let steps = self.steps;
        self.beyond_reach = self.price_beyond(culprits);
        self.best_remedy.clear();
        for &(step, up) in culprits {
            let Step { points: [low, high], is_link, is_shared, .. } = steps.list[step];
            let actions = if low == high {
                [Action::LowerHigh, Action::RaiseLow]
            } else {
                [Action::Lower, Action::Raise]
            };
            if self.may_nudge && !is_link && !is_shared && self.trial.eases()[step].is_none() {
                self.add_to_remedy(step, Ease::Nudge(actions[usize::from(up)]));
                self.follow_up();
            }
        }
        for same in culprits.chunk_by(|a, b| a.0 == b.0) {
            self.add_to_remedy(same[0].0, Ease::Loosen);
            self.follow_up();
        }
        // Each of these sets holds the one before it, so one that is no larger is the same.
        let mut largest = 0;
        for (with_parents, with_shared) in [(false, false), (true, false), (true, true)] {
            for &(step, _) in culprits {
                for step in [Some(step), steps.parent(step).filter(|_| with_parents)].into_iter().flatten() {
                    if with_shared || !steps.list[step].is_shared {
                        self.add_to_remedy(step, Ease::Loosen);
                    }
                }
            }
            let is_single =
                matches!(self.remedy[..], [(only, _)] if culprits.iter().any(|(step, _)| *step == only));
            if std::mem::replace(&mut largest, self.remedy.len()) == largest || is_single {
                self.drop_remedy();
            } else {
                self.follow_up();
            }
        }
        if !self.best_remedy.is_empty() {
            self.best_remedy.iter().for_each(|&(step, ease)| self.trial.set(step, Some(ease)));
            self.trial.price();
            self.trial.keep();
        }
    }

    #[inline]
    fn add_to_remedy(&mut self, step: usize, ease: Ease) {
        if self.trial.eases()[step] != Some(ease) {
            self.trial.set(step, Some(ease));
            self.remedy.push((step, ease));
        }
    }

    fn drop_remedy(&mut self) {
        self.remedy.clear();
        self.trial.undo();
    }

    /// Prices the remedy. Another row may crowd what lies there, so this lets that give way in turn.
    fn follow_up(&mut self) {
        let mut links = if self.may_nudge { LONGEST_CHAIN } else { 0 };
        while !self.remedy.is_empty() && self.beyond_reach + self.trial.cost() < self.best {
            let price = self.trial.price();
            if price < self.best {
                self.best = price;
                self.best_remedy.clone_from(&self.remedy);
            }
            let goes_on = links > 0 && price < f32::INFINITY;
            let Some((step, ease)) = goes_on.then(|| self.next_in_chain()).flatten() else { break };
            self.add_to_remedy(step, ease);
            links -= 1;
        }
        self.drop_remedy();
    }

    /// How the first step that can would give way to a fault that the remedy has made.
    fn next_in_chain(&self) -> Option<(usize, Ease)> {
        let mut first = None;
        for (point, say) in self.terms(self.trial.tally.new_fault()?) {
            for step in self.steps.behind(*point).filter(|_| say.abs() >= LEAST_SAY) {
                let is_free = !self.steps.list[step].is_shared && self.trial.eases()[step].is_none();
                if is_free && first.is_none_or(|first| (step, *say > 0.0) < first) {
                    first = Some((step, *say > 0.0));
                }
            }
        }
        let (step, up) = first?;
        let ([low, high], action) =
            (self.steps.list[step].points, if up { Action::Raise } else { Action::Lower });
        Some((step, if low == high { Ease::Loosen } else { Ease::Nudge(action) }))
    }

    /// The price of the faults and gray gaps that these steps have no say in.
    fn price_beyond(&self, culprits: &[(usize, bool)]) -> f32 {
        let is_beyond = |probe: usize| {
            let is_culprit = |step: usize| culprits.iter().any(|(culprit, _)| *culprit == step);
            !self.terms(probe).iter().any(|(point, _)| self.steps.behind(*point).any(is_culprit))
        };
        let (mut harm, mut gray) = (0.0, 0.0);
        self.trial.tally.each_fault(|probe, own| harm += if is_beyond(probe) { own } else { 0.0 });
        self.trial.tally.each_gray_gap(|probe| gray += f32::from(is_beyond(probe)));
        HARM * harm + GRAY_GAP * gray
    }

    /// Searches from the other end: loosens all, and takes back each ease that the others make needless.
    fn resort(&mut self, spares_shared: bool) {
        let (before, price) = (self.trial.eases().to_vec(), self.best);
        self.loosen_all(spares_shared);
        self.best = self.trial.price();
        self.trial.keep();
        for step in 0..before.len() {
            if self.trial.eases()[step].is_some() {
                self.trial.set(step, None);
                self.keep_if_better();
            }
        }
        if self.best >= price {
            before.into_iter().enumerate().for_each(|(step, ease)| self.trial.set(step, ease));
            self.best = self.trial.price();
            self.trial.keep();
        }
    }

    /// Gives each loosened stroke its fitted weight again where that does no harm, for an even page.
    fn keep_weights(&mut self) {
        for (number, step) in self.steps.list.iter().enumerate() {
            let is_disc = matches!(step.rest, Rest::At(_)) && step.points[0] != step.points[1];
            if self.trial.eases()[number] == Some(Ease::Loosen) && is_disc {
                self.trial.set(number, Some(Ease::Soften));
                self.keep_if_better();
            }
        }
    }

    /// Where one of several equal parts has given way, all take the height that they were drawn with.
    fn match_twins(&mut self) {
        for twins in self.twins {
            let growths = twins.iter().map(|[low, high]| self.trial.moved(*high) - self.trial.moved(*low));
            let spread = growths.clone().fold(f32::MIN, f32::max) - growths.fold(f32::MAX, f32::min);
            if spread > ODD_TWINS {
                let (harm, steps) = (self.trial.harm(), self.steps);
                let behind = twins.iter().flatten().flat_map(|point| steps.behind(*point));
                let inner = behind.filter(|step| !steps.list[*step].is_shared);
                inner.for_each(|step| self.trial.set(step, Some(Ease::Loosen)));
                if self.trial.price() < f32::INFINITY && self.trial.harm() <= harm.max(WORTH_A_RESORT) {
                    self.trial.keep();
                } else {
                    self.trial.undo();
                }
            }
        }
    }
}

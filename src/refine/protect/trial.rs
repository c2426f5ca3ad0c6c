//! Tries out how a glyph's steps give way at one size, and prices the result.

use super::floats::float;
use super::probes::FARTHEST_MOVE;
use super::replay::Replay;
use super::steps::{Step, Steps};
use super::tally::Tally;
use super::tasks::Ease;
use crate::units::{Pixels, PointId};

/// Prices are whole numbers where they can be, so that equal choices tie exactly.
///
/// What the least harm to a feature costs: more than any one way of giving way, and as much as two
/// strokes off the grid.
pub const HARM: f32 = 135.0;
/// For each gap that has no white row.
pub const GRAY_GAP: f32 = 35.0;
/// What each way costs. Another row is as sharp as the first, a change of weight shows beside other
/// strokes, and a zone is shared with the neighbouring letters.
const NUDGED: f32 = 5.0;
const LOOSE_TIP: f32 = 6.0;
const LIGHTENED: f32 = 35.0;
const SOFTENED: f32 = 25.0;
const OFF_GRID: f32 = 65.0;
const OFF_SHARED: f32 = 90.0;
/// No other row is taken that lies further than this from the drawn place, in pixels.
const FARTHEST_ROW: f32 = 1.1;

/// Changes count from the last [`Self::keep`], and [`Self::undo`] takes them all back.
pub struct Trial<'a> {
    steps: &'a Steps,
    leaders: &'a [PointId],
    /// Each point that leads others or itself, and how many.
    movers: Vec<(PointId, f32)>,
    replay: Replay<'a>,
    pub tally: Tally<'a>,
    now: Standing,
    kept: Standing,
    /// The steps that have taken another row at some time.
    nudged: Vec<usize>,
    changed: Vec<(PointId, Pixels)>,
    is_tally_kept: bool,
}

#[derive(Clone, Copy, Default)]
struct Standing {
    cost: f32,
    harm: f32,
    /// How many movers have gone too far.
    strays: usize,
    /// The length of that list.
    nudged: usize,
}

impl<'a> Trial<'a> {
    pub fn new(steps: &'a Steps, leaders: &'a [PointId], replay: Replay<'a>, tally: Tally<'a>) -> Self {
        let mut led = vec![0.0; leaders.len()];
        replay.fit.named.iter().for_each(|point| led[leaders[point.index()].index()] += 1.0);
        let mut movers: Vec<_> = replay.fit.named.iter().map(|point| (*point, led[point.index()])).collect();
        movers.retain(|(_, count)| *count > 0.0);
        Self {
            steps,
            leaders,
            changed: Vec::with_capacity(movers.len()),
            movers,
            replay,
            tally,
            now: Standing::default(),
            kept: Standing::default(),
            nudged: Vec::with_capacity(steps.list.len()),
            is_tally_kept: true,
        }
    }

    /// Takes up a new size, with no step giving way, and returns the price.
    pub fn start(&mut self, lane: usize) -> f32 {
        self.replay.start(lane);
        self.tally.start(lane);
        self.nudged.clear();
        self.now = Standing::default();
        for (point, _) in &self.movers {
            let moved = self.replay.fit.moved(*point, lane);
            self.tally.add_move(*point, moved);
            self.now.strays += usize::from(is_too_far(moved));
        }
        let price = self.add_up();
        self.keep();
        price
    }

    pub fn eases(&self) -> &[Option<Ease>] {
        &self.replay.eases
    }

    /// The fit and the harm follow with the next [`Self::price`].
    #[inline]
    pub fn set(&mut self, step: usize, ease: Option<Ease>) {
        let (before, own) = (self.replay.eases[step], &self.steps.list[step]);
        if before != ease {
            self.now.cost += cost(own, ease) - cost(own, before);
            self.replay.set(step, ease);
            if let Some(Ease::Nudge(_)) = ease {
                self.nudged.push(step);
            }
        }
    }

    /// What the giving way itself costs, which no price can be under.
    pub fn cost(&self) -> f32 {
        self.now.cost
    }

    pub fn harm(&self) -> f32 {
        self.now.harm
    }

    /// Infinite if a stroke has gone too far from its place. Only [`Self::undo`] may follow then.
    pub fn price(&mut self) -> f32 {
        self.changed.clear();
        self.replay.run(&mut self.changed);
        let goes_too_far = |step: &usize| {
            let [low, high] = self.steps.list[*step].points;
            (self.moved(low) + self.moved(high)).abs() > 2.0 * FARTHEST_ROW
                && matches!(self.replay.eases[*step], Some(Ease::Nudge(_)))
        };
        if self.nudged.iter().any(goes_too_far) {
            return f32::INFINITY;
        }
        for &(point, by) in &self.changed {
            let moved = self.replay.fit.moved(point, self.replay.lane);
            self.now.strays =
                self.now.strays + usize::from(is_too_far(moved)) - usize::from(is_too_far(moved - by));
            self.tally.add_move(point, by);
        }
        self.add_up()
    }

    fn add_up(&mut self) -> f32 {
        self.is_tally_kept = false;
        self.now.harm = self.tally.harm() + self.strays().map(|(_, harm)| harm).sum::<f32>();
        HARM * self.now.harm + (GRAY_GAP * self.tally.gray_count() + self.now.cost)
    }

    /// A named point's move, in pixels.
    #[inline]
    pub fn moved(&self, point: PointId) -> f32 {
        float(self.replay.fit.moved(self.leaders[point.index()], self.replay.lane))
    }

    /// The points that the fit has carried too far, each with its harm.
    pub fn strays(&self) -> impl Iterator<Item = (PointId, f32)> {
        let movers = if self.now.strays == 0 { &[] } else { &self.movers[..] };
        movers.iter().filter_map(|&(point, count)| {
            let excess = self.moved(point).abs() - FARTHEST_MOVE;
            (excess > 0.0).then_some((point, count * (1.0 + excess)))
        })
    }

    pub fn keep(&mut self) {
        self.replay.keep();
        self.tally.keep();
        self.now.nudged = self.nudged.len();
        (self.kept, self.is_tally_kept) = (self.now, true);
    }

    pub fn undo(&mut self) {
        self.replay.undo();
        if !std::mem::replace(&mut self.is_tally_kept, true) {
            self.tally.undo();
        }
        self.nudged.truncate(self.kept.nudged);
        self.now = self.kept;
    }
}

fn is_too_far(moved: Pixels) -> bool {
    float(moved.abs()) > FARTHEST_MOVE
}

#[inline]
fn cost(step: &Step, ease: Option<Ease>) -> f32 {
    match (ease, step) {
        (None, _) => 0.0,
        (Some(Ease::Nudge(_)), _) => NUDGED,
        (_, Step { is_shared: true, .. }) => OFF_SHARED,
        (_, Step { is_link: true, .. }) => LIGHTENED,
        (_, Step { points: [low, high], .. }) if low == high => LOOSE_TIP,
        (Some(Ease::Soften), _) => SOFTENED,
        (Some(Ease::Loosen), _) => OFF_GRID,
    }
}

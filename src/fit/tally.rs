//! Prices a letter's needs as its points move. A trial prices only the needs of the points that it has moved.

use std::ops::Range;

use wide::f32x4;

use super::aim::{Aim, LANES, Measure};
use super::gauges::{Gauge, Gauges, Voice};
use super::kinds::{Hold, Kind};
use super::needs::Needs;
use super::prices::HARMFUL;
use super::simulation::{PHANTOMS, Simulation, Size, level};
use super::steps::Steps;
use super::{LEGIBLE, SMOOTH_SIZES};
use crate::lists::Lists;
use crate::plan::rules::Rendering;
use crate::units::{Pixels, PointId};

/// The price of a quarter of a pixel, in the cheapest tie.
const PLAIN_MISS: f32 = 1.0;
/// A lone edge has no other side in its row, at any size. This is in font units.
const NO_SIDE: f32 = -1e6;

pub fn float(length: Pixels) -> f32 {
    length.0 as f32 / 64.0
}

/// Gauges of one measure that are priced together, each in its lane.
struct Batch {
    /// Their sums as drawn, in font units.
    drawn: [f32x4; 2],
    /// At this size: their sums and prices as they were kept, and what they aim at.
    sums: [f32x4; 2],
    prices: f32x4,
    aims: Aim<f32x4>,
    /// What the last trial adds to the sums, and the prices then.
    changes: [f32x4; 2],
    tried_prices: f32x4,
    measure: Measure,
    is_tried: bool,
    gauges: Range<u32>,
}

impl Batch {
    #[inline(always)]
    fn tried_values(&self) -> f32x4 {
        self.measure.of([self.sums[0] + self.changes[0], self.sums[1] + self.changes[1]])
    }
}

/// A gauge, by its batch and its lane.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GaugeId(usize, usize);

/// What a trial changes.
pub struct Outcome {
    pub gain: f32,
    /// What it would gain if its moves were free.
    pub relief: f32,
    /// The need that it makes dearest, wishes aside, and how much it adds to all those.
    pub fault: Option<GaugeId>,
    pub added: f32,
}

impl Outcome {
    /// That of a trial which costs more than it could gain, and is not priced to the end.
    pub const HOPELESS: Self = Self { gain: f32::MIN, relief: 0.0, fault: None, added: 0.0 };
}

pub struct Tally<'a> {
    needs: &'a Needs<'a>,
    steps: &'a Steps,
    gauges: Gauges<'a>,
    /// In the order of their parts in the search: the mere limits start at `limits`, and the wishes at `wishes`.
    batches: Vec<Batch>,
    limits: usize,
    wishes: usize,
    /// For each leader, its influences on the sums of each batch: for the needs of its own place, and for its others.
    influences: [Lists<(u32, [f32x4; 2])>; 2],
    /// Each leader's move as it was kept.
    kept: Vec<f32>,
    /// In a composite, how far the components' own hints have moved each point.
    fitted: Vec<f32>,
    /// The leaders that the last trial has moved on, each with how far, and the batches that it has priced.
    displaced: Vec<(PointId, f32)>,
    tried: Vec<u32>,
}

impl<'a> Tally<'a> {
    pub fn new(
        needs: &'a Needs<'a>,
        steps: &'a Steps,
        rendering: Rendering,
        start: Option<&[Pixels]>,
    ) -> Self {
        let mut gauges = Gauges::new(needs, steps, rendering, start);
        let mut list = std::mem::take(&mut gauges.list);
        let class = |gauge: &Gauge| (gauge.voice, gauge.need.is_some(), gauge.kind.measure(rendering));
        // Needs of the same points should share a batch.
        list.sort_by_cached_key(|gauge| {
            (class(gauge), gauges.terms(gauge, 0).first().map(|(point, _)| *point))
        });
        let (mut batches, mut links) = (Vec::<Batch>::new(), [Vec::new(), Vec::new()]);
        for own in list.chunk_by(|a, b| class(a) == class(b)).flat_map(|alike| alike.chunks(LANES)) {
            let (links, mut drawn) = (&mut links[usize::from(own[0].need.is_some())], [f32x4::ZERO; 2]);
            let first_link = links.len();
            for (lane, gauge, sum) in
                own.iter().enumerate().flat_map(|(lane, gauge)| [0, 1].map(|sum| (lane, gauge, sum)))
            {
                drawn[sum].as_mut_array()[lane] = gauge.need.map_or(0.0, |need| match need.kind {
                    Kind::Sharp { .. } if need.sums[sum].is_empty() => NO_SIDE,
                    _ => need.drawn[sum],
                });
                for &(point, influence) in gauges.terms(gauge, sum) {
                    let known = links[first_link..].iter().position(|(own, _)| *own == u32::from(point.0));
                    let link = known.map_or(links.len(), |known| first_link + known);
                    links.extend(
                        known.is_none().then_some((point.0.into(), (batches.len() as u32, [f32x4::ZERO; 2]))),
                    );
                    links[link].1.1[sum].as_mut_array()[lane] = influence;
                }
            }
            let first = batches.last().map_or(0, |last| last.gauges.end);
            batches.push(Batch {
                drawn,
                sums: drawn,
                prices: f32x4::ZERO,
                aims: Aim::of_lanes([Aim::FREE; LANES]),
                changes: [f32x4::ZERO; 2],
                tried_prices: f32x4::ZERO,
                measure: own[0].kind.measure(rendering),
                is_tried: false,
                gauges: first..first + own.len() as u32,
            });
        }
        let first = |voice| batches.partition_point(|batch| list[batch.gauges.start as usize].voice < voice);
        let [limits, wishes] = [Voice::Limits, Voice::Wishes].map(first);
        gauges.list = list;
        Self {
            needs,
            steps,
            limits,
            wishes,
            gauges,
            influences: links.map(|links| Lists::new(steps.leaders.len(), &links)),
            kept: vec![0.0; steps.leaders.len()],
            fitted: Vec::new(),
            displaced: Vec::new(),
            tried: Vec::with_capacity(batches.len()),
            batches,
        }
    }

    /// Makes the sums afresh if a composite needs that at this size. Returns whether it did.
    pub fn follow_components(&mut self, size: &Size) -> bool {
        let differs = size.start.is_some_and(|start| !self.gauges.suit(self.needs, self.steps, start));
        if differs {
            *self = Self::new(self.needs, self.steps, size.grid.rendering, size.start);
        }
        differs
    }

    /// Prices what the rules do at a size, for the needs that can ask for a move.
    pub fn begin(&mut self, size: &Size, simulation: &Simulation) {
        self.discard();
        for batch in &mut self.batches {
            batch.sums = [batch.drawn[0] * size.scale, batch.drawn[1] * size.scale];
        }
        for point in &self.gauges.leaders {
            let moved = float(simulation.moved(*point));
            self.kept[point.index()] = moved;
            for (batch, [first, second]) in self.influences[1].of(point.index()) {
                let sums = &mut self.batches[*batch as usize].sums;
                *sums = [sums[0] + *first * moved, sums[1] + *second * moved];
            }
        }
        let drawn = |point| level(self.needs.shape, self.needs.axis, PointId::new(point)) as f32 * size.scale;
        let start = size.start.unwrap_or_default().iter().enumerate();
        self.fitted.clear();
        self.fitted.extend(start.map(|(point, at)| float(*at) - drawn(point)).chain([0.0; PHANTOMS]));
        self.take_aim(0..self.limits, size, simulation, &[]);
    }

    /// Prices the others too, which only a search needs.
    pub fn add_limits_and_wishes(&mut self, size: &Size, simulation: &mut Simulation) {
        // How far each step is from where it would be without a grid, given the heights that are shared.
        let mut roundings: Vec<_> = simulation.roundings().map(float).collect();
        for (number, step) in self.steps.list.iter().enumerate() {
            let inherited = self.steps.parents[number].filter(|_| !step.is_in_component);
            roundings[number] = match (step.hold, inherited) {
                (Hold::Loose, None) => roundings[number],
                (Hold::Loose, Some(parent)) => roundings[parent],
                _ => 0.0,
            };
        }
        self.take_aim(self.limits..self.batches.len(), size, simulation, &roundings);
    }

    fn take_aim(&mut self, batches: Range<usize>, size: &Size, simulation: &Simulation, roundings: &[f32]) {
        // At a size that nobody reads, only a point that strays far is a fault.
        let is_read =
            size.grid.ppem.0 >= if size.start.is_some() { LEGIBLE.0 } else { *SMOOTH_SIZES.start() };
        for batch in &mut self.batches[batches] {
            let gauges = &self.gauges.list[batch.gauges.start as usize..batch.gauges.end as usize];
            let (drawn, mut aims) = ((batch.drawn[0] * size.scale).to_array(), [Aim::FREE; LANES]);
            let mut sums = [batch.sums[0].to_array(), batch.sums[1].to_array()];
            for (lane, gauge) in gauges.iter().take(LANES).enumerate() {
                match gauge.need {
                    Some(_) if !is_read && gauge.voice != Voice::Wishes => break,
                    Some(need) if size.start.is_some() => {
                        for (sum, terms) in sums.iter_mut().zip(&need.sums) {
                            for (point, factor) in &self.needs.terms[terms.clone()] {
                                sum[lane] += factor * self.fitted[point.index()];
                            }
                        }
                    }
                    Some(_) => {}
                    None => {
                        let point = self.gauges.terms(gauge, 0)[0].0;
                        let rounding = self.steps.behind(point).next().and_then(|step| roundings.get(step));
                        sums[0][lane] = float(simulation.strayed(point));
                        sums[1][lane] = sums[0][lane] + rounding.unwrap_or(&0.0);
                    }
                }
                aims[lane] = match gauge.kind {
                    Kind::Tie { number, .. } => {
                        Aim::of_tie(&self.needs.ties[number as usize], sums[0][lane], size)
                    }
                    kind => kind.aim(drawn[lane], sums[0][lane], size),
                };
            }
            (batch.sums, batch.aims) = ([sums[0].into(), sums[1].into()], Aim::of_lanes(aims));
            batch.prices = batch.aims.price(batch.measure.of(batch.sums));
            batch.tried_prices = batch.prices;
        }
    }

    /// Prices where the simulation has put the points, against what was last kept. Gives up if their straying
    /// alone costs more than the `budget`.
    pub fn try_out(&mut self, simulation: &Simulation, budget: f32) -> Outcome {
        self.discard();
        // Without a branch, which the processor could not foresee.
        let mut count = 0;
        self.displaced.resize(self.gauges.leaders.len(), Default::default());
        for &point in &self.gauges.leaders {
            let further = float(simulation.moved(point)) - self.kept[point.index()];
            self.displaced[count] = (point, further);
            count += usize::from(further != 0.0);
        }
        self.displaced.truncate(count);
        let ([mut all, mut added, mut most], mut dearest) = ([f32x4::ZERO; 3], f32x4::ZERO);
        let mut straying = 0.0;
        for (order, influences) in self.influences.iter().enumerate() {
            straying = total(all);
            if order > 0 && straying >= budget {
                return Outcome::HOPELESS;
            }
            let first_new = self.tried.len();
            for &(point, further) in &self.displaced {
                for (number, [first, second]) in influences.of(point.index()) {
                    let batch = &mut self.batches[*number as usize];
                    batch.changes =
                        [batch.changes[0] + *first * further, batch.changes[1] + *second * further];
                    if !std::mem::replace(&mut batch.is_tried, true) {
                        self.tried.push(*number);
                    }
                }
            }
            for &number in &self.tried[first_new..] {
                let batch = &mut self.batches[number as usize];
                batch.tried_prices = batch.aims.price(batch.tried_values());
                let more = batch.tried_prices - batch.prices;
                let in_limits = more.fast_max(f32x4::ZERO) * f32::from((number as usize) < self.wishes);
                dearest = in_limits.simd_gt(most).select(f32x4::splat(number as f32), dearest);
                (all, added, most) = (all + more, added + in_limits, most.fast_max(in_limits));
            }
        }
        let most = most.to_array();
        let lane = (1..LANES).fold(0, |best, lane| if most[lane] > most[best] { lane } else { best });
        let fault = (most[lane] > 0.0).then(|| GaugeId(dearest.to_array()[lane] as usize, lane));
        Outcome { gain: -total(all), relief: straying - total(all), fault, added: total(added) }
    }

    pub fn keep(&mut self) {
        self.displaced.iter().for_each(|(point, further)| self.kept[point.index()] += further);
        for number in &self.tried {
            let batch = &mut self.batches[*number as usize];
            batch.sums = [batch.sums[0] + batch.changes[0], batch.sums[1] + batch.changes[1]];
            batch.prices = batch.tried_prices;
        }
        self.discard();
    }

    /// Forgets the last trial.
    #[inline]
    pub fn discard(&mut self) {
        for number in self.tried.drain(..) {
            let batch = &mut self.batches[number as usize];
            (batch.changes, batch.tried_prices, batch.is_tried) = ([f32x4::ZERO; 2], batch.prices, false);
        }
        self.displaced.clear();
    }

    fn gauge(&self, GaugeId(batch, lane): GaugeId) -> &Gauge<'a> {
        &self.gauges.list[self.batches[batch].gauges.start as usize + lane]
    }

    pub fn kind(&self, gauge: GaugeId) -> Kind {
        self.gauge(gauge).kind
    }

    pub fn price(&self, GaugeId(batch, lane): GaugeId) -> f32 {
        self.batches[batch].prices.to_array()[lane]
    }

    /// A need's price in the last trial.
    pub fn tried_price(&self, GaugeId(batch, lane): GaugeId) -> f32 {
        self.batches[batch].tried_prices.to_array()[lane]
    }

    /// The needs that can ask for a move, and cost more than this.
    pub fn dearer(&self, than: f32) -> impl Iterator<Item = GaugeId> {
        let batches = self.batches[..self.limits].iter().enumerate();
        let batches = batches.filter(move |(_, batch)| batch.prices.simd_gt(f32x4::splat(than)).any());
        let gauges = batches.flat_map(|(batch, _)| (0..LANES).map(move |lane| GaugeId(batch, lane)));
        gauges.filter(move |gauge| self.price(*gauge) > than)
    }

    /// Whether a need is missed so badly that the letter is harmed.
    pub fn is_harmed(&self, gauge: GaugeId) -> bool {
        self.price(gauge) > HARMFUL && self.kind(gauge).can_harm()
    }

    pub fn harms(&self) -> usize {
        self.dearer(HARMFUL).filter(|gauge| self.is_harmed(*gauge)).count()
    }

    pub fn misses_tie(&self) -> bool {
        self.dearer(PLAIN_MISS).any(|gauge| matches!(self.kind(gauge), Kind::Tie { .. }))
    }

    /// Whether the last trial harms the letter in a new way.
    pub fn adds_harm(&self) -> bool {
        let mut gauges =
            self.tried.iter().flat_map(|batch| (0..LANES).map(|lane| GaugeId(*batch as usize, lane)));
        gauges.any(|gauge| {
            self.tried_price(gauge) > HARMFUL && self.price(gauge) <= HARMFUL && self.kind(gauge).can_harm()
        })
    }

    pub fn asks(&self, gauge: GaugeId) -> bool {
        self.gauge(gauge).voice == Voice::Asks || self.is_harmed(gauge)
    }

    /// The leaders that have an influence on a need, each with how much raising it would help after the last trial.
    pub fn influences(&self, id @ GaugeId(batch, lane): GaugeId) -> impl Iterator<Item = (PointId, f32)> {
        let (batch, terms) = (&self.batches[batch], |sum| self.gauges.terms(self.gauge(id), sum));
        let way =
            if batch.tried_values().to_array()[lane] < batch.aims.low.to_array()[lane] { 1.0 } else { -1.0 };
        let second = if batch.measure == Measure::Apart { terms(1) } else { &[] };
        terms(0).iter().chain(second).map(move |(point, influence)| (*point, influence * way))
    }
}

/// The crate's own sum adds in an order that depends on the processor.
#[inline(always)]
fn total(lanes: f32x4) -> f32 {
    let [a, b, c, d] = lanes.to_array();
    (a + c) + (b + d)
}

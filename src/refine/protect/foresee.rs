//! Foresees where a glyph's y hints put the points that they touch, in smooth modes.

use super::floats::{self, Floats};
use super::steps::Step;
use super::tasks::{Base, Ease, Rule, Slot, Task};
use crate::font::Shape;
use crate::plan::lanes::{Grids, LANES, Lanes, size_of_lane};
use crate::plan::rules::{Proportion, each};
use crate::plan::{Hint, Modes, Place, Rest, SizeSet};
use crate::units::{Pixels, PointId};

/// Hints that only composites and x have are not foreseen, nor are phantom points.
pub fn can_foresee(hints: &[Hint], shape: &Shape) -> bool {
    let is_known = |hint: &Hint| {
        use Hint::*;
        !matches!(
            hint,
            Span { .. }
                | DiscAfter { .. }
                | Slant { .. }
                | Centre { .. }
                | Carry { .. }
                | Offset { .. }
                | Within { .. }
        )
    };
    let is_outside = |point: &PointId| point.index() >= shape.points.len();
    let is_on_outline = |hint: &Hint| {
        let weighed =
            if let Hint::Loosen { only: Some(weight), .. } = hint { Some(weight.sides) } else { None };
        !parent_pair(hint).iter().flatten().any(is_outside)
            && ![hint.moved(), weighed].iter().flatten().any(|points| points.iter().any(is_outside))
    };
    hints.iter().all(|hint| is_known(hint) && is_on_outline(hint))
}

/// The placed points that a hint works from.
pub fn parents(hint: &Hint) -> impl Iterator<Item = PointId> + use<> {
    parent_pair(hint).into_iter().flatten()
}

fn parent_pair(hint: &Hint) -> [Option<PointId>; 2] {
    match *hint {
        Hint::Loosen { to, .. } => parents_at_rest(to),
        Hint::Anchor { place: Place::Between(a, b), .. }
        | Hint::Disc { place: Place::Between(a, b), .. }
        | Hint::Interpolate { between: [a, b], .. }
        | Hint::Rib { between: [a, b], .. }
        | Hint::Clear { parent: a, end: b, .. } => [Some(a), Some(b)],
        Hint::Link { parent, .. }
        | Hint::Distance { parent, .. }
        | Hint::Shift { parent, .. }
        | Hint::Align { parent, .. }
        | Hint::Keep { parent, .. } => [Some(parent), None],
        _ => [None; 2],
    }
}

fn parents_at_rest(rest: Rest) -> [Option<PointId>; 2] {
    match rest {
        Rest::At(Place::Between(a, b)) | Rest::Around(Place::Between(a, b)) => [Some(a), Some(b)],
        Rest::With(parent) => [Some(parent), None],
        _ => [None; 2],
    }
}

/// The first slot holds zeros, and stands for "none".
const NONE: Slot = Slot(0);

/// One glyph at all text sizes.
pub struct Fit<'a> {
    pub tasks: Vec<Task<'a>>,
    pub values: Vec<Lanes>,
    /// The points that the hints name.
    pub named: Vec<PointId>,
    /// For each of those, where it is drawn and where it ends.
    slots: Vec<[Slot; 2]>,
    shape: &'a Shape,
    grids: &'a Grids<'a>,
}

impl<'a> Fit<'a> {
    /// Runs the hints. Each of the steps gets a task too, by which it can give way later.
    pub fn new(shape: &'a Shape, grids: &'a Grids<'a>, hints: &'a [Hint], steps: &[Step]) -> Self {
        let mut fit = Self {
            tasks: Vec::with_capacity(hints.len() + steps.len()),
            values: Vec::with_capacity(1 + 5 * hints.len() + 2 * steps.len()),
            named: Vec::with_capacity(2 * hints.len()),
            slots: vec![[NONE; 2]; shape.points.len()],
            shape,
            grids,
        };
        fit.values.push([Pixels::ZERO; LANES]);
        let mut steps = (0..).zip(steps).peekable();
        for (index, hint) in hints.iter().enumerate() {
            fit.take(hint);
            if let Some((number, step)) = steps.next_if(|(_, step)| step.end == index) {
                fit.add(Rule::Step(number), step.points, parents_at_rest(step.rest), None);
            }
        }
        fit
    }

    /// Where a named point ends.
    pub fn end(&self, point: PointId) -> Slot {
        self.slots[point.index()][1]
    }

    #[inline]
    pub fn moved(&self, point: PointId, lane: usize) -> Pixels {
        let [drawn, end] = self.slots[point.index()];
        self.values[end.index()][lane] - self.values[drawn.index()][lane]
    }

    /// Each point's move at these sizes. Those that no hint names have none.
    pub fn moves(&self, sizes: SizeSet) -> Vec<Floats> {
        let (mut moves, factors) = (vec![floats::ZEROS; self.slots.len()], floats::pixel_factors(sizes));
        for point in &self.named {
            let [drawn, end] = self.slots[point.index()];
            let (drawn, end) = (&self.values[drawn.index()], &self.values[end.index()]);
            moves[point.index()] = floats::from_lanes(&each(|lane| end[lane] - drawn[lane]), &factors);
        }
        moves
    }

    fn level(&self, point: PointId) -> i32 {
        // Rounds as `floor` would, without calling it.
        let level = self.shape.at(point).y + 0.5;
        level as i32 - i32::from(level < f64::from(level as i32))
    }

    fn store(&mut self, value: Lanes) -> Slot {
        self.values.push(value);
        Slot::new(self.values.len() - 1)
    }

    /// Where a point is drawn, and where it is now.
    #[inline]
    fn name(&mut self, point: PointId) -> [Slot; 2] {
        if self.slots[point.index()][0] == NONE {
            self.slots[point.index()] = [self.store(self.grids.scaled(self.level(point))); 2];
            self.named.push(point);
        }
        self.slots[point.index()]
    }

    fn take(&mut self, hint: &'a Hint) {
        let (grids, units) = (self.grids, |from, to| self.level(to) - self.level(from));
        let (rule, measure) = match *hint {
            Hint::Shift { .. } => (Rule::Shift, None),
            Hint::Zone { height, .. } => (Rule::Zone, Some(grids.height(height))),
            Hint::Anchor { .. } => (Rule::Anchor, None),
            Hint::Disc { low, high, width, .. } => (Rule::Disc, Some(grids.width(units(low, high), width))),
            Hint::Link { parent, child, width } => {
                (Rule::Link, Some(grids.link(units(parent, child), width)))
            }
            Hint::Align { .. } => (Rule::Link, Some([Pixels::ZERO; LANES])),
            Hint::Distance { parent, child, length } => {
                (Rule::Distance, Some(grids.length(units(parent, child), length)))
            }
            Hint::Interpolate { .. } => (Rule::Interpolate, None),
            Hint::Rib { sides: [a, b], .. } => (Rule::Rib, Some(grids.scaled(units(a, b)))),
            Hint::Keep { parent, child, .. } => (Rule::Keep, Some(grids.scaled(units(parent, child)))),
            Hint::Nudge { ref nudges, .. } => (Rule::Nudge(nudges), None),
            Hint::Loosen { to, sizes, only, .. } => {
                let weighing = only.map_or(SizeSet::ALL, |weight| {
                    let drawn = grids.scaled(units(weight.sides[0], weight.sides[1]));
                    SizeSet::of_lanes(0..LANES, |lane| grids.at(lane).has_weight(weight, drawn[lane]))
                });
                let ease = if matches!(to, Rest::Around(_)) { Ease::Soften } else { Ease::Loosen };
                (Rule::Loosen(ease, sizes & weighing), None)
            }
            Hint::Delta { ppem, modes: Modes::Smooth | Modes::Both, amount, .. } => (
                Rule::Move,
                Some(each(|lane| if size_of_lane(lane) == ppem { amount } else { Pixels::ZERO })),
            ),
            Hint::Overhang { per_mille, .. } => {
                (Rule::Move, Some(each(|lane| grids.at(lane).overhang(per_mille))))
            }
            Hint::Clear { above, drawn, .. } => {
                (Rule::Clear { above }, Some(each(|lane| grids.at(lane).per_mille(drawn.into()))))
            }
            _ => return,
        };
        if let Some(points) = hint.moved() {
            let measure = measure.map(|measure| self.store(measure));
            self.add(rule, points, parent_pair(hint), measure);
        }
    }

    fn add(
        &mut self,
        rule: Rule<'a>,
        points: [PointId; 2],
        parents: [Option<PointId>; 2],
        measure: Option<Slot>,
    ) {
        let (low, high) = (self.name(points[0]), self.name(points[1]));
        let (base, first, second) = match parents {
            [Some(a), Some(b)] => {
                let frame = [self.level(a), self.level(b)];
                let share = |side: usize| Proportion::new(self.level(points[side]), frame);
                (Base::Frame([share(0), share(1)]), self.name(a), self.name(b))
            }
            [Some(parent), None] => (Base::Parent, self.name(parent), [NONE; 2]),
            _ => (Base::Nothing, [NONE; 2], [NONE; 2]),
        };
        let next = self.values.len();
        let task = Task {
            rule,
            points,
            base,
            drawn: [low[0], high[0]],
            own: [low[1], high[1]],
            parents: [first[1], second[1]],
            leaves: [Slot::new(next), Slot::new(next + usize::from(points[0] != points[1]))],
            measure: measure.unwrap_or(first[0]),
        };
        let [mut low, mut high] = task.outcome(|slot| &self.values[slot.index()]);
        for lane in (task.eased_sizes() & self.grids.sizes).lanes() {
            let read = |slot: Slot| self.values[slot.index()][lane];
            [low[lane], high[lane]] = task.eased_by_hint([low[lane], high[lane]], size_of_lane(lane), read);
        }
        if points[0] != points[1] {
            self.slots[points[0].index()][1] = self.store(low);
        }
        self.slots[points[1].index()][1] = self.store(high);
        self.tasks.push(task);
    }
}

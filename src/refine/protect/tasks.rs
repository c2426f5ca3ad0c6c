//! A y hint as a task: it reads some values and leaves two, and no value is ever overwritten. So any
//! task can be done again by itself.

use crate::plan::rules::{self, Proportion, each};
use crate::plan::{Action, Modes, Nudge, SizeSet};
use crate::units::{Pixels, PointId, Ppem, index_type};

index_type! {
    /// A value: where a point is drawn or has been put, or a measure that a task works with.
    Slot(u32)
}

/// A way in which a disc or a point can give way at one size.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ease {
    /// To another row.
    Nudge(Action),
    /// Off the grid.
    Loosen,
    /// Off the grid, but at the width that it was given.
    Soften,
}

/// These are named for the hints.
#[derive(Clone, Copy)]
pub enum Rule<'a> {
    /// By its measure.
    Move,
    Shift,
    Zone,
    Anchor,
    Disc,
    Link,
    Distance,
    Interpolate,
    Rib,
    Keep,
    Clear {
        above: bool,
    },
    Nudge(&'a [Nudge]),
    Loosen(Ease, SizeSet),
    /// Where the step of this number may give way.
    Step(u32),
}

/// What a task's points are placed by.
#[derive(Clone, Copy)]
pub enum Base {
    Nothing,
    Parent,
    Frame([Proportion; 2]),
}

pub struct Task<'a> {
    pub rule: Rule<'a>,
    /// The two that it moves, or the one twice.
    pub points: [PointId; 2],
    pub base: Base,
    /// Where its points were drawn, where it finds them and its parents, and where it leaves them.
    pub drawn: [Slot; 2],
    pub own: [Slot; 2],
    pub parents: [Slot; 2],
    pub leaves: [Slot; 2],
    /// A height, width or length. For a point that follows its parent, where that was drawn.
    pub measure: Slot,
}

impl Task<'_> {
    /// Where it puts its points, at as many sizes as `read` gives. Eases come after that.
    #[inline(always)]
    pub fn outcome<'v, const N: usize>(&self, read: impl Fn(Slot) -> &'v [Pixels; N]) -> [[Pixels; N]; 2] {
        let (own, parent, measure) = (read(self.own[0]), read(self.parents[0]), read(self.measure));
        let place = |side: usize| match self.base {
            Base::Frame(shares) => {
                let end = read(self.parents[1]);
                each::<N>(|lane| shares[side].between(parent[lane], end[lane]))
            }
            _ => *read(self.own[side]),
        };
        let with_far_side = |low: [Pixels; N]| [low, each(|lane| low[lane] + measure[lane])];
        let alone = match self.rule {
            Rule::Move => each(|lane| own[lane] + measure[lane]),
            Rule::Shift => each(|lane| own[lane] + parent[lane] - measure[lane]),
            Rule::Zone => each(|lane| rules::in_zone(own[lane], measure[lane])),
            Rule::Anchor => {
                let wanted = place(0);
                each(|lane| wanted[lane].round())
            }
            Rule::Link => each(|lane| parent[lane] + measure[lane]),
            Rule::Distance => each(|lane| rules::distance(parent[lane], measure[lane])),
            Rule::Interpolate => place(0),
            Rule::Clear { above } => {
                let end = read(self.parents[1]);
                each(|lane| rules::cleared([parent[lane], own[lane], end[lane]], above, measure[lane]))
            }
            Rule::Disc => {
                let (low, high) = (place(0), place(1));
                return with_far_side(each(|lane| rules::disc(low[lane], high[lane], measure[lane])));
            }
            Rule::Rib => {
                let (low, high) = (place(0), place(1));
                return with_far_side(each(|lane| (low[lane] + high[lane] - measure[lane]).half()));
            }
            Rule::Keep => {
                let by = each::<N>(|lane| rules::kept(measure[lane], own[lane] - parent[lane]));
                return [own, read(self.own[1])].map(|side| each(|lane| side[lane] + by[lane]));
            }
            Rule::Nudge(_) | Rule::Loosen(..) | Rule::Step(_) => return [*own, *read(self.own[1])],
        };
        [alone; 2]
    }

    /// The sizes at which its hint gives way.
    pub fn eased_sizes(&self) -> SizeSet {
        match self.rule {
            Rule::Nudge(nudges) => {
                nudges.iter().filter(|nudge| nudge.modes != Modes::Mono).map(|nudge| nudge.ppem).collect()
            }
            Rule::Loosen(_, sizes) => sizes,
            _ => SizeSet::default(),
        }
    }

    /// Its sides at one of those sizes.
    pub fn eased_by_hint(
        &self,
        sides: [Pixels; 2],
        ppem: Ppem,
        read: impl Fn(Slot) -> Pixels,
    ) -> [Pixels; 2] {
        match self.rule {
            Rule::Nudge(nudges) => {
                let own = nudges.iter().filter(|nudge| nudge.ppem == ppem && nudge.modes != Modes::Mono);
                own.fold(sides, |sides, nudge| self.nudged(sides, nudge.action))
            }
            Rule::Loosen(ease, _) => self.eased(sides, ease, read),
            _ => sides,
        }
    }

    #[inline]
    pub fn eased(&self, [low, high]: [Pixels; 2], ease: Ease, read: impl Fn(Slot) -> Pixels) -> [Pixels; 2] {
        if let Ease::Nudge(action) = ease {
            return self.nudged([low, high], action);
        }
        let parent = read(self.parents[0]);
        let at_rest = |side: usize| match self.base {
            Base::Nothing => read(self.drawn[side]),
            Base::Parent => read(self.drawn[side]) + parent - read(self.measure),
            Base::Frame(shares) => shares[side].between(parent, read(self.parents[1])),
        };
        if ease == Ease::Loosen {
            return [at_rest(0), at_rest(1)];
        }
        let centred = (at_rest(0) + at_rest(1) - (high - low)).half();
        [centred, centred + high - low]
    }

    #[inline]
    fn nudged(&self, sides: [Pixels; 2], action: Action) -> [Pixels; 2] {
        let sides = rules::nudged(sides, action);
        // A single point takes the side that the action moves.
        if self.points[0] == self.points[1] {
            [sides[usize::from(action != Action::RaiseLow)]; 2]
        } else {
            sides
        }
    }
}

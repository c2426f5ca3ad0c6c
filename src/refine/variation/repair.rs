//! Replaces each hint that fails in some master with the strongest that holds in all.

use kurbo::Vec2;

use super::masters::{Drawing, Masters};
use crate::plan::{Diagonal, Dropped, GlyphPlan, Hint, Place, Waist};
use crate::units::{Axis, Ems, PointId, UnitsPerEm};

/// Points that part by more than this are no longer meant to be level, or centred on each other.
const PARTED: Ems = Ems(0.02);
/// Pieces that overlap by more than this are meant to, and clearing them would take several pixels.
const OVERLAP: Ems = Ems(0.02);
/// A point may leave its frame by this share of the frame. Beyond it, the frame's rounding is magnified.
const BEYOND_FRAME: f64 = 0.5;
/// A diagonal whose ends differ in width by this much more than at the default is drawn tapered.
const TAPERED: Ems = Ems(0.04);
/// The cosine of the 45° that a side may turn and still be fitted along the same axis.
const TURNED: f64 = std::f64::consts::FRAC_1_SQRT_2;

pub fn repair(plan: &mut GlyphPlan, masters: &Masters, em: UnitsPerEm) {
    for axis in Axis::BOTH {
        let judge = Judge { masters, axis, em };
        let mut unmoved = Vec::new();
        for mut hint in std::mem::take(&mut plan.hints[axis]) {
            judge.bound_clearance(&mut hint);
            let Some((reason, instead)) = judge.remedy(&hint) else {
                plan.hints[axis].push(hint);
                continue;
            };
            unmoved.extend(hint.moved().filter(|_| instead.is_empty()).into_iter().flatten());
            plan.hints[axis].extend(instead);
            plan.dropped.push(Dropped { axis, hint, reason: format!("{reason} in a master") });
        }
        let touched = plan.touched(axis);
        unmoved.retain(|point| touched.binary_search(point).is_err());
        plan.hints[axis]
            .retain(|hint| !matches!(hint, Hint::Carry { parent, .. } if unmoved.contains(parent)));
    }
    plan.diagonals.retain(|diagonal| diagonal_holds(diagonal, masters, em));
    plan.waists.retain(|Waist { sides, .. }| !turns(*sides, masters));
}

struct Judge<'m> {
    masters: &'m Masters,
    axis: Axis,
    em: UnitsPerEm,
}

impl Judge<'_> {
    /// Why a hint fails and what takes its place, unless it holds.
    fn remedy(&self, hint: &Hint) -> Option<(&'static str, Vec<Hint>)> {
        const CROSS: &str = "its sides cross";
        const LEAVES: &str = "it leaves its frame";
        let (masters, axis) = (self.masters, self.axis);
        let anchor = |point| Hint::Anchor { point, place: Place::Drawn };
        Some(match *hint {
            // A link keeps the sign of its distance, where a disc would put its sides in order.
            Hint::Disc { low, high, width, place } if self.cross(low, high) => {
                let place = if self.leaves(place, low) { Place::Drawn } else { place };
                (
                    CROSS,
                    vec![Hint::Anchor { point: low, place }, Hint::Link { parent: low, child: high, width }],
                )
            }
            Hint::DiscAfter { low, high, .. } if self.cross(low, high) => {
                (CROSS, vec![anchor(low), Hint::Link { parent: low, child: high, width: None }])
            }
            Hint::Span { left, right, .. } if self.cross(left, right) => {
                (CROSS, vec![anchor(left), Hint::Distance { parent: left, child: right, length: None }])
            }
            Hint::Disc { low, high, width, place } if self.leaves(place, low) || self.leaves(place, high) => {
                (LEAVES, vec![Hint::Disc { low, high, width, place: Place::Drawn }])
            }
            Hint::Anchor { point, place } if self.leaves(place, point) => (LEAVES, vec![anchor(point)]),
            Hint::Interpolate { between: [a, b], child } if self.leaves(Place::Between(a, b), child) => {
                let away = |end| masters.default.offset(axis, end, child).abs();
                (LEAVES, vec![Hint::Shift { parent: if away(a) <= away(b) { a } else { b }, child }])
            }
            Hint::Align { parent, child } if self.parts(|master| master.offset(axis, parent, child)) => {
                ("its points part", vec![Hint::Shift { parent, child }])
            }
            Hint::Centre { base: [a, b], mark: [c, d] }
                if self.parts(|master| (master.offset(axis, a, c) + master.offset(axis, b, d)) / 2.0) =>
            {
                ("the mark is off centre", Vec::new())
            }
            Hint::Clear { parent, child, above, .. }
                if self.overlap(if above { [parent, child] } else { [child, parent] }) =>
            {
                ("the pieces overlap", Vec::new())
            }
            Hint::Slant { side } if turns(side, masters) => ("the side turns away", Vec::new()),
            _ => return None,
        })
    }

    /// The limit on an accent's move is one height for all instances, so it must be the strictest.
    fn bound_clearance(&self, hint: &mut Hint) {
        let Hint::Clear { above, end, ref mut drawn, .. } = *hint else { return };
        for master in &self.masters.others {
            let height = self.em.per_mille(self.axis.of(master.at(end)));
            *drawn = if above { height.min(*drawn) } else { height.max(*drawn) };
        }
    }

    fn cross(&self, low: PointId, high: PointId) -> bool {
        self.masters.collapses(|master| master.offset(self.axis, low, high))
    }

    fn parts(&self, offset: impl Fn(&Drawing) -> f64) -> bool {
        self.masters.drift(offset) > self.em.units(PARTED)
    }

    fn overlap(&self, [lower, upper]: [PointId; 2]) -> bool {
        self.masters
            .others
            .iter()
            .any(|master| master.offset(self.axis, upper, lower) > self.em.units(OVERLAP))
    }

    fn leaves(&self, place: Place, point: PointId) -> bool {
        let Place::Between(a, b) = place else { return false };
        let outside = |master: &Drawing| {
            let share = master.offset(self.axis, a, point) / master.offset(self.axis, a, b);
            (-share).max(share - 1.0).max(0.0)
        };
        let most = outside(&self.masters.default) + BEYOND_FRAME;
        self.cross(a, b) || self.masters.others.iter().any(|master| outside(master) > most)
    }
}

/// Whether the line between two points shrinks to nothing, or turns far, in any master.
fn turns([from, to]: [PointId; 2], masters: &Masters) -> bool {
    let line = |master: &Drawing| -> Vec2 { master.at(to) - master.at(from) };
    let usual = line(&masters.default);
    masters.others.iter().map(line).any(|line| line.dot(usual) <= TURNED * line.length() * usual.length())
}

fn diagonal_holds(diagonal: &Diagonal, masters: &Masters, em: UnitsPerEm) -> bool {
    let [leading, trailing] =
        [diagonal.leading, diagonal.trailing].map(|side| side.map(|corner| corner.point));
    let width = |end: usize| move |master: &Drawing| master.thickness(leading, trailing)[end];
    !turns(leading, masters)
        && !turns(trailing, masters)
        && !(0..2).any(|end| masters.collapses(width(end)))
        && masters.drift(|master| width(0)(master) - width(1)(master)) <= em.units(TAPERED)
}

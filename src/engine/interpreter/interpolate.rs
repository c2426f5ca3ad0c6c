//! IP and IUP.

use std::ops::Range;

use super::machine::{Machine, Outcome};
use super::math::{Scale, mul_div, mul_div_truncated};
use super::mode::Compatibility;
use super::points::{Point, Slot};
use super::{Habit, Problem};
use crate::units::{Axis, PerAxis};

impl<const WATCH: bool> Machine<'_, '_, WATCH> {
    /// IP.
    pub fn interpolate_points(&mut self) -> Outcome {
        let (count, first) = (self.take_repeats()?, self.read_reference(0, 1)?);
        let second = self.read_reference(1, 2);
        let second = self.tolerate(second);
        // Font units give the truer ratio, but twilight points have none.
        let (uses_twilight, dual) = (self.uses_twilight(), self.vectors.dual);
        let arithmetic = self.environment.scale.arithmetic;
        let drawn = |point: &Point| match uses_twilight {
            true => arithmetic.measure(dual, point.original - first.original),
            false => arithmetic.measure(dual, point.unscaled - first.unscaled),
        };
        let (drawn_span, span) =
            second.map_or((0, 0), |end| (drawn(&end), self.project(end.now - first.now)));
        self.object_if(second.is_some() && drawn_span == 0, Problem::CoincidentReferences);
        let first_slot = self.zones[0].start + usize::from(self.references[1].unwrap_or(0));
        self.for_each_popped(count, self.zones[2], |machine, slot| {
            let distance = drawn(&machine.space.points[slot]);
            let distance = if drawn_span == 0 { distance } else { mul_div(distance, span, drawn_span) };
            // The reference point may itself be among those that move.
            machine.move_to(slot, machine.space.points[first_slot].now, distance);
        })
    }

    /// IUP.
    pub fn interpolate_untouched(&mut self, axis: Axis) -> Outcome {
        self.object_if(self.zones[2].is_twilight, Problem::TwilightInterpolation);
        self.object_if(self.glyph_zone.len == 0, Problem::NoGlyphZone);
        self.note_habit_if(self.interpolated[axis], Habit::RepeatsIup);
        if self.is_frozen() {
            return Ok(());
        }
        self.interpolated[axis] = true;
        self.frozen[axis] |= self.space.compatibility == Compatibility::FreeType;
        self.spend(self.glyph_zone.len)?;
        let mut number = 0;
        while let Some(contour) = self.contour(number) {
            match axis {
                Axis::X => self.interpolate_contour(contour, Axis::X),
                Axis::Y => self.interpolate_contour(contour, Axis::Y),
            }
            number += 1;
        }
        Ok(())
    }

    #[inline(always)]
    fn interpolate_contour(&mut self, contour: Range<Slot>, axis: Axis) {
        let Some(first) = contour.clone().find(|&slot| self.space.points[slot].touched[axis]) else {
            return;
        };
        self.record_read(first);
        let mut last = first;
        for slot in first + 1..contour.end {
            if self.space.points[slot].touched[axis] {
                self.record_read(slot);
                self.interpolate_between(last + 1..slot, [last, slot], axis);
                last = slot;
            }
        }
        if last == first {
            let anchor = self.space.points[first];
            let by = (anchor.now - anchor.original)[axis];
            for slot in contour.filter(|&slot| slot != first) {
                self.follow(slot, axis, self.space.points[slot].now[axis].wrapping_add(by));
            }
        } else {
            self.interpolate_between(last + 1..contour.end, [last, first], axis);
            self.interpolate_between(contour.start..first, [last, first], axis);
        }
    }

    #[inline(always)]
    fn interpolate_between(&mut self, slots: Range<Slot>, anchors: [Slot; 2], axis: Axis) {
        if slots.is_empty() {
            return;
        }
        let [a, b] = anchors.map(|slot| self.space.points[slot]);
        let (low, high) = if a.unscaled[axis] > b.unscaled[axis] { (b, a) } else { (a, b) };
        if self.environment.mode.is_windows() {
            for slot in slots {
                self.follow(slot, axis, as_on_windows(&self.space.points[slot], [&low, &high], &b, axis));
            }
            return;
        }
        let mut stretch = None;
        for slot in slots {
            let point = &self.space.points[slot];
            let coordinate = if point.original[axis] <= low.original[axis] {
                (point.original + low.now - low.original)[axis]
            } else if point.original[axis] >= high.original[axis] {
                (point.original + high.now - high.original)[axis]
            } else {
                let stretch = stretch.get_or_insert_with(|| match (high.unscaled - low.unscaled)[axis] {
                    0 => Scale(0),
                    drawn => Scale::ratio((high.now - low.now)[axis], drawn),
                });
                low.now[axis].wrapping_add(stretch.apply((point.unscaled - low.unscaled)[axis]))
            };
            self.follow(slot, axis, coordinate);
        }
    }

    #[inline(always)]
    fn follow(&mut self, slot: Slot, axis: Axis, coordinate: i32) {
        let mut at = self.space.points[slot].now;
        at[axis] = coordinate;
        self.place(slot, at, PerAxis::from_fn(|along| along == axis), false);
    }
}

/// Where Windows' IUP puts a point. `end` is the anchor that follows it on the contour.
fn as_on_windows(point: &Point, [low, high]: [&Point; 2], end: &Point, axis: Axis) -> i32 {
    let (offset, range) = ((point.unscaled - low.unscaled)[axis], (high.unscaled - low.unscaled)[axis]);
    if range == 0 {
        // This starts from where the point is now, so a second IUP shifts it again.
        (point.now + end.now - end.original)[axis]
    } else if offset <= 0 {
        (point.original + low.now - low.original)[axis]
    } else if offset >= range {
        (point.original + high.now - high.original)[axis]
    } else {
        low.now[axis].wrapping_add(mul_div_truncated(offset, (high.now - low.now)[axis], range))
    }
}

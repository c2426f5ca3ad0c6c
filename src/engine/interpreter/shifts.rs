//! The instructions that shift or flip points, and the deltas.

use std::ops::Range;

use super::machine::{Machine, Outcome};
use super::math::Vector;
use super::points::Slot;
use super::{Habit, Problem};

impl<const WATCH: bool> Machine<'_, '_, WATCH> {
    /// The reference point of SHP, SHC and SHZ, and the shift that repeats its move.
    fn reference_shift(&mut self, uses_rp1: bool) -> Outcome<(Slot, Vector)> {
        let (pointer, which) = if uses_rp1 { (0, 1) } else { (1, 2) };
        let point = self.read_reference(pointer, which)?;
        let slot = self.zones[pointer].start + usize::from(self.references[which].unwrap_or(0));
        Ok((slot, self.displacement(self.project(point.now - point.original))))
    }

    /// SHP.
    pub fn shift_points(&mut self, uses_rp1: bool) -> Outcome {
        let repeats = self.repeats;
        let count = self.take_repeats()?;
        let (_, by) = self.reference_shift(uses_rp1).inspect_err(|_| self.repeats = repeats)?;
        self.for_each_popped(count, self.zones[2], |machine, slot| machine.shift(slot, by, true))
    }

    /// SHC. The twilight zone counts as one contour.
    pub fn shift_contour(&mut self, uses_rp1: bool) -> Outcome {
        let [number] = self.pop();
        let contour = match self.zones[2].is_twilight {
            true => (number == 0).then_some(0..self.twilight.len),
            false => self.contour(number as usize),
        };
        self.shift_range(contour.ok_or(Problem::NoSuchContour(number))?, uses_rp1, true)
    }

    /// SHZ. Engines shift the zone in zp2, whichever the argument names, and leave the phantom points.
    pub fn shift_zone(&mut self, uses_rp1: bool) -> Outcome {
        let [number] = self.pop();
        self.zone(number)?;
        let zone = self.zones[2];
        let len = if zone.is_twilight { zone.len } else { zone.len.saturating_sub(4) };
        self.shift_range(zone.start..zone.start + len, uses_rp1, false)
    }

    fn shift_range(&mut self, slots: Range<Slot>, uses_rp1: bool, touches: bool) -> Outcome {
        let (reference, by) = self.reference_shift(uses_rp1)?;
        self.spend(slots.len())?;
        slots.filter(|&slot| slot != reference).for_each(|slot| self.shift(slot, by, touches));
        Ok(())
    }

    /// The points of one of the running glyph's contours.
    pub fn contour(&self, number: usize) -> Option<Range<Slot>> {
        let ends = &self.space.contour_ends[self.job.first_contour..];
        let end = *ends.get(number)?;
        Some(number.checked_sub(1).map_or(self.glyph_zone.start, |before| ends[before])..end)
    }

    /// SHPIX.
    pub fn shift_by_pixels(&mut self) -> Outcome {
        let [amount] = self.pop();
        let (count, by) = (self.take_repeats()?, self.vectors.freedom.times(amount));
        self.for_each_popped(count, self.zones[2], |machine, slot| {
            if machine.accepts_shift(slot) {
                machine.shift(slot, by, true);
            }
        })
    }

    /// DELTAP1 to 3, whose sizes begin `first_size` above the delta base.
    pub fn delta_points(&mut self, first_size: i32) -> Outcome {
        self.for_each_delta(first_size, |machine, number, amount| {
            let slot = machine.find(0, number)?;
            if let Some(amount) = amount.filter(|_| machine.accepts_delta(slot)) {
                machine.move_by(slot, amount);
            }
            Ok(())
        })
    }

    /// DELTAC1 to 3.
    pub fn delta_control_values(&mut self, first_size: i32) -> Outcome {
        self.for_each_delta(first_size, |machine, index, amount| match amount {
            Some(amount) => {
                let value = machine.control_value(index)?;
                machine.set_control_value(index, value.wrapping_add(amount))
            }
            None if (index as usize) < machine.memory.control_values.len() => Ok(()),
            None => Err(Problem::NoSuchControlValue(index)),
        })
    }

    /// Passes each exception's target to `apply`, with its amount if it is for this size.
    #[inline]
    fn for_each_delta(
        &mut self,
        first_size: i32,
        apply: impl Fn(&mut Self, i32, Option<i32>) -> Outcome,
    ) -> Outcome {
        let [count] = self.pop();
        let inherited = self.memory.inherited;
        let size = i32::from(self.environment.ppem.0) - i32::from(inherited.delta_base) - first_size;
        let mut later_size = i32::MAX;
        for _ in 0..count as u32 {
            if self.stack.len() < 2 {
                self.stack.clear();
                return Err(Problem::StackUnderflow);
            }
            let [exception, target] = self.pop();
            let own_size = exception >> 4 & 15;
            // The last exception that was pushed comes first.
            self.note_habit_if(own_size > later_size, Habit::UnsortedDeltas);
            later_size = own_size;
            let amount = (own_size == size).then(|| {
                // There is no step of zero: the codes run from -8 to -1, then from 1 to 8.
                let steps = (exception & 15) - 8;
                (steps + i32::from(steps >= 0)) * (64 >> inherited.delta_shift)
            });
            let outcome = apply(self, target, amount);
            self.tolerate(outcome);
        }
        self.spend(count as usize)
    }

    /// FLIPPT.
    pub fn flip_points(&mut self) -> Outcome {
        let count = self.take_repeats()?;
        if self.is_frozen() {
            return Ok(());
        }
        self.for_each_popped(count, self.glyph_zone, |machine, slot| {
            machine.space.points[slot].on_curve ^= true
        })
    }

    /// FLIPRGON and FLIPRGOFF.
    pub fn flip_range(&mut self, on_curve: bool) -> Outcome {
        let [low, high] = self.pop();
        if self.is_frozen() {
            return Ok(());
        }
        let slots = self.find_in(self.glyph_zone, low)?..self.find_in(self.glyph_zone, high)? + 1;
        self.spend(slots.len())?;
        slots.for_each(|slot| self.space.points[slot].on_curve = on_curve);
        Ok(())
    }
}

//! The instructions that measure points or place one at a distance.

use super::Problem;
use super::machine::{Machine, Outcome};
use super::math::{Vector, mul_div};
use super::points::Slot;
use crate::units::PerAxis;

/// The flags in the opcodes of MDRP and MIRP.
const SETS_RP0: u8 = 0x10;
const KEEPS_MINIMUM: u8 = 0x08;
const ROUNDS: u8 = 0x04;
pub const DISTANCE_TYPE: u8 = 0x03;

/// ISECT takes lines as parallel below a slope of one in this many, about three degrees.
const PARALLEL_SLOPE: i64 = 19;

impl<const WATCH: bool> Machine<'_, '_, WATCH> {
    /// GC.
    pub fn coordinate(&mut self, number: i32, original: bool) -> Outcome<i32> {
        let point = self.read(2, number)?;
        Ok(if original { self.project_original(point.original) } else { self.project(point.now) })
    }

    /// MD.
    pub fn distance(&mut self, [to, from]: [i32; 2], original: bool) -> Outcome<i32> {
        let (to, from) = (self.read(0, to)?, self.read(1, from)?);
        Ok(if original { self.original_distance(&from, &to) } else { self.project(to.now - from.now) })
    }

    /// SCFS.
    pub fn set_coordinate(&mut self) -> Outcome {
        let [number, coordinate] = self.pop();
        let slot = self.find(2, number)?;
        self.move_to(slot, Vector::default(), coordinate);
        if self.zones[2].is_twilight {
            self.create(slot, self.space.points[slot].now);
        }
        Ok(())
    }

    /// MDAP.
    pub fn move_direct_absolute(&mut self, rounds: bool) -> Outcome {
        let [number] = self.pop();
        let slot = self.find(0, number)?;
        let present = self.project(self.space.points[slot].now);
        self.move_by(slot, if rounds { self.round(present).wrapping_sub(present) } else { 0 });
        self.references[..2].fill(Some(number as u16));
        Ok(())
    }

    /// MIAP.
    pub fn move_indirect_absolute(&mut self, rounds: bool) -> Outcome {
        let [number, index] = self.pop();
        self.references[..2].fill(Some(number as u16));
        let (slot, mut target) = (self.find(0, number)?, self.control_value(index)?);
        if self.zones[0].is_twilight {
            self.create(slot, self.vectors.freedom.times(target));
        }
        let present = self.project(self.space.points[slot].now);
        if rounds {
            target = self.round(self.cut_in(target, present));
        }
        self.move_by(slot, target.wrapping_sub(present));
        Ok(())
    }

    /// MDRP and MIRP. The reference points advance even if the move fails.
    #[inline]
    pub fn move_relative(&mut self, flags: u8, number: i32, control_value: Option<i32>) -> Outcome {
        self.object_if(flags & DISTANCE_TYPE == DISTANCE_TYPE, Problem::ReservedDistanceType);
        let outcome = match control_value {
            Some(index) => self.move_indirect_relative(flags, number, index),
            None => self.move_direct_relative(flags, number),
        };
        self.advance_references(number, flags & SETS_RP0 != 0);
        outcome
    }

    fn move_direct_relative(&mut self, flags: u8, number: i32) -> Outcome {
        let (slot, base) = (self.find(1, number)?, self.read_reference(0, 0)?);
        let original = self.single_width(self.original_distance(&base, &self.space.points[slot]));
        self.finish_relative(flags, slot, base.now, original, original);
        Ok(())
    }

    fn move_indirect_relative(&mut self, flags: u8, number: i32, index: i32) -> Outcome {
        let (slot, base) = (self.find(1, number)?, self.read_reference(0, 0)?);
        // Fonts rely on control value -1 reading as zero.
        let value = if index == -1 { 0 } else { self.control_value(index)? };
        let mut wanted = self.single_width(value);
        if self.zones[1].is_twilight {
            self.create(slot, base.original + self.vectors.freedom.times(wanted));
        }
        let original = self.project_original(self.space.points[slot].original - base.original);
        if self.memory.inherited.auto_flip && (original < 0) != (wanted < 0) {
            wanted = wanted.wrapping_neg();
        }
        if (flags & ROUNDS != 0 || self.always_cuts_in())
            && self.zones[0].is_twilight == self.zones[1].is_twilight
        {
            wanted = self.cut_in(wanted, original);
        }
        self.finish_relative(flags, slot, base.now, wanted, original);
        Ok(())
    }

    #[inline]
    fn finish_relative(&mut self, flags: u8, slot: Slot, base: Vector, wanted: i32, original: i32) {
        let mut distance = if flags & ROUNDS != 0 { self.round(wanted) } else { wanted };
        if flags & KEEPS_MINIMUM != 0 {
            let minimum = self.minimum_distance();
            distance =
                if original >= 0 { distance.max(minimum) } else { distance.min(minimum.wrapping_neg()) };
        }
        self.move_to(slot, base, distance);
    }

    /// MSIRP.
    pub fn move_stack_relative(&mut self, sets_rp0: bool) -> Outcome {
        let [number, mut distance] = self.pop();
        let (slot, base) = (self.find(1, number)?, self.read_reference(0, 0)?);
        if self.zones[1].is_twilight {
            self.create(slot, base.original + self.displacement(distance));
        }
        if self.always_cuts_in() {
            let drawn = self.project_original(self.space.points[slot].original - base.original);
            distance = if drawn == 0 { distance } else { self.cut_in(distance, drawn) };
        }
        self.move_to(slot, base.now, distance);
        self.advance_references(number, sets_rp0);
        Ok(())
    }

    fn advance_references(&mut self, number: i32, sets_rp0: bool) {
        let (base, moved) = (self.references[0], Some(number as u16));
        self.references = [if sets_rp0 { moved } else { base }, base, moved];
    }

    /// The control value, unless the outline differs from it by more than the cut-in.
    fn cut_in(&self, wanted: i32, outline: i32) -> i32 {
        if wanted.wrapping_sub(outline).wrapping_abs() > self.cut_in_limit() { outline } else { wanted }
    }

    fn single_width(&self, distance: i32) -> i32 {
        let (width, cut_in) = (self.memory.inherited.single_width, self.memory.inherited.single_width_cut_in);
        match (distance.wrapping_sub(width).wrapping_abs() < cut_in, distance >= 0) {
            (false, _) => distance,
            (true, true) => width,
            (true, false) => width.wrapping_neg(),
        }
    }

    /// ALIGNRP.
    pub fn align_to_reference(&mut self) -> Outcome {
        let (count, base) = (self.take_repeats()?, self.read_reference(0, 0)?);
        self.for_each_popped(count, self.zones[1], |machine, slot| machine.move_to(slot, base.now, 0))
    }

    /// ALIGNPTS.
    pub fn align_points(&mut self) -> Outcome {
        let [first, second] = self.pop();
        let half = (self.read(0, second)?.now) - self.read(1, first)?.now;
        let half = self.project(half) / 2;
        let (first, second) = (self.find(1, first)?, self.find(0, second)?);
        self.move_by(first, half);
        self.move_by(second, -half);
        Ok(())
    }

    /// ISECT.
    pub fn intersect(&mut self) -> Outcome {
        let [number, a0, a1, b0, b1] = self.pop();
        let slot = self.find(2, number)?;
        let (a0, a1) = (self.read(1, a0)?.now, self.read(1, a1)?.now);
        let (b0, b1) = (self.read(0, b0)?.now, self.read(0, b1)?.now);
        let (a, b) = (a1 - a0, b1 - b0);
        let cross_b = |v: Vector| mul_div(v.y, b.x, 64).wrapping_sub(mul_div(v.x, b.y, 64));
        let (sine, cosine) = (cross_b(a), mul_div(a.x, b.x, 64).wrapping_add(mul_div(a.y, b.y, 64)));
        let at = if PARALLEL_SLOPE * i64::from(sine).abs() > i64::from(cosine).abs() {
            let reach = cross_b(b0 - a0);
            a0 + Vector { x: mul_div(reach, a.x, sine), y: mul_div(reach, a.y, sine) }
        } else {
            let sum = a0 + a1 + b0 + b1;
            Vector { x: sum.x / 4, y: sum.y / 4 }
        };
        self.place(slot, at, PerAxis { x: true, y: true }, true);
        Ok(())
    }

    /// UTP.
    pub fn untouch(&mut self) -> Outcome {
        let [number] = self.pop();
        let slot = self.find(0, number)?;
        let touched = &mut self.space.points[slot].touched;
        touched.x &= self.vectors.freedom.x == 0;
        touched.y &= self.vectors.freedom.y == 0;
        Ok(())
    }
}

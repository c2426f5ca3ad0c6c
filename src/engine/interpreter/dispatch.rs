//! What each opcode does. The stack and arithmetic instructions are short enough to stand here.

use read_fonts::tables::glyf::bytecode::Opcode::{self, *};

use super::machine::{Machine, Outcome};
use super::math::{Direction, round_divide, wide};
use super::moves::DISTANCE_TYPE;
use super::state::{Rounding, Vectors};
use super::{Mode, Problem};
use crate::units::Axis;

/// What GETDATA answers in a variable font.
const GETDATA_ANSWER: i32 = 17;

impl<const WATCH: bool> Machine<'_, '_, WATCH> {
    #[inline(always)]
    pub fn execute(&mut self, byte: u8) -> Outcome {
        let (opcode, flag) = (Opcode::from_byte(byte), byte & 1 != 0);
        let after = |first: Opcode| byte - first as u8;
        let axis = || if flag { Direction::X } else { Direction::Y };
        match opcode {
            NPUSHB | NPUSHW => {
                let count = self.inline_data(1)?[0];
                self.spend(count.into())?;
                self.push_inline(count, opcode == NPUSHW)?;
            }
            PUSHB000 => {
                let value = self.inline_data(1)?[0];
                self.push([value.into()])?;
            }
            PUSHB001 | PUSHB010 | PUSHB011 | PUSHB100 | PUSHB101 | PUSHB110 | PUSHB111 => {
                self.push_inline(after(PUSHB000) + 1, false)?
            }
            PUSHW000 | PUSHW001 | PUSHW010 | PUSHW011 | PUSHW100 | PUSHW101 | PUSHW110 | PUSHW111 => {
                self.push_inline(after(PUSHW000) + 1, true)?
            }
            DUP => self.replace(|[a]| [a, a])?,
            POP | SANGW | AA => drop(self.pop::<1>()),
            CLEAR => self.stack.clear(),
            SWAP => self.replace(|[a, b]| [b, a])?,
            ROLL => self.replace(|[a, b, c]| [b, c, a])?,
            DEPTH => self.push([self.stack.len() as i32])?,
            CINDEX => {
                let value = self.pop_depth().map(|index| self.stack[index]);
                self.push_or_zero(value)?;
            }
            MINDEX => {
                let index = self.pop_depth()?;
                self.spend(self.stack.len() - index)?;
                let value = self.stack.remove(index);
                self.stack.push(value);
            }

            LT => self.replace(|[a, b]| [(a < b).into()])?,
            LTEQ => self.replace(|[a, b]| [(a <= b).into()])?,
            GT => self.replace(|[a, b]| [(a > b).into()])?,
            GTEQ => self.replace(|[a, b]| [(a >= b).into()])?,
            EQ => self.replace(|[a, b]| [(a == b).into()])?,
            NEQ => self.replace(|[a, b]| [(a != b).into()])?,
            AND => self.replace(|[a, b]| [(a != 0 && b != 0).into()])?,
            OR => self.replace(|[a, b]| [(a != 0 || b != 0).into()])?,
            NOT => self.replace(|[a]| [(a == 0).into()])?,
            ODD | EVEN => {
                let (rounding, remainder) = (self.rounding, if opcode == ODD { 64 } else { 0 });
                self.replace(|[a]| [(rounding.apply(a) & 127 == remainder).into()])?;
            }
            MAX => self.replace(|[a, b]| [a.max(b)])?,
            MIN => self.replace(|[a, b]| [a.min(b)])?,
            FLOOR | CEILING => {
                self.note_rounding();
                let lift = if opcode == CEILING { 63 } else { 0 };
                self.calculate(|[a]| (i64::from(a) + lift) & !63)?;
            }
            ADD => self.calculate(|[a, b]| i64::from(a) + i64::from(b))?,
            SUB => self.calculate(|[a, b]| i64::from(a) - i64::from(b))?,
            MUL => self.calculate(|[a, b]| round_divide(wide(a, b), 64))?,
            DIV if self.stack.len() < 2 || self.stack.last() == Some(&0) => {
                self.pop::<2>();
                return Err(Problem::DivisionByZero);
            }
            DIV => self.calculate(|[a, b]| wide(a, 64) / i64::from(b))?,
            ABS => self.calculate(|[a]| i64::from(a).abs())?,
            NEG => self.calculate(|[a]| -i64::from(a))?,
            ROUND00 | ROUND01 | ROUND10 | ROUND11 | NROUND00 | NROUND01 | NROUND10 | NROUND11 => {
                self.object_if(byte & DISTANCE_TYPE == DISTANCE_TYPE, Problem::ReservedDistanceType);
                if opcode < NROUND00 {
                    self.note_rounding();
                }
                self.look_up(|machine, a| Ok(if opcode < NROUND00 { machine.round(a) } else { a }))?;
            }

            IF => {
                if self.pop() == [0] {
                    self.skip_branch(true)?;
                }
            }
            ELSE => self.skip_branch(false)?,
            EIF => {}
            JMPR => self.with(Self::jump)?,
            JROT | JROF => {
                let [distance, condition] = self.pop();
                if (condition != 0) == (opcode == JROT) {
                    self.jump(distance)?;
                }
            }
            FDEF => self.define_function()?,
            IDEF => self.define_instruction()?,
            ENDF => self.end_function()?,
            CALL => self.with(|machine, number| machine.call(number, 1))?,
            LOOPCALL => self.loop_call()?,
            DEBUG => return Err(Problem::Debug),

            RS => self.look_up(Self::stored)?,
            RCVT => self.look_up(Self::control_value)?,
            WS => {
                let [index, value] = self.pop();
                self.store(index, value)?;
            }
            WCVTP | WCVTF => {
                let [index, value] = self.pop();
                let value = if opcode == WCVTF { self.environment.scale.apply(value) } else { value };
                self.set_control_value(index, value)?;
                self.note_control_value_written(index, value);
            }

            SVTCA0 | SVTCA1 => self.vectors = Vectors::along(axis()),
            SPVTCA0 | SPVTCA1 => self.set_projection(axis()),
            SFVTCA0 | SFVTCA1 => self.vectors.freedom = axis(),
            SPVTL0 | SPVTL1 => {
                self.pop_line(flag).map(|line| self.set_projection(line))?;
                self.vectors.follows_line = true;
            }
            SFVTL0 | SFVTL1 => self.vectors.freedom = self.pop_line(flag)?,
            SDPVTL0 | SDPVTL1 => self.set_dual_projection(flag)?,
            SPVFS => {
                let direction = self.pop_direction().unwrap_or(self.vectors.projection);
                self.set_projection(direction);
            }
            SFVFS => self.vectors.freedom = self.pop_direction().unwrap_or(self.vectors.freedom),
            SFVTPV => self.vectors.freedom = self.vectors.projection,
            GPV => self.push([self.vectors.projection.x, self.vectors.projection.y])?,
            GFV => self.push([self.vectors.freedom.x, self.vectors.freedom.y])?,
            SRP0 | SRP1 | SRP2 => self.references[usize::from(after(SRP0))] = Some(self.pop_one() as u16),
            SZP0 | SZP1 | SZP2 => self.zones[usize::from(after(SZP0))] = self.pop_zone()?,
            SZPS => self.zones = [self.pop_zone()?; 3],
            SLOOP => self.set_repeats()?,
            RTG => self.rounding = Rounding::GRID,
            RTHG => self.rounding = Rounding::HALF_GRID,
            RTDG => self.rounding = Rounding::DOUBLE_GRID,
            RDTG => self.rounding = Rounding::DOWN,
            RUTG => self.rounding = Rounding::UP,
            ROFF => self.rounding = Rounding::OFF,
            SROUND | S45ROUND => self.rounding = Rounding::custom(self.pop_one(), opcode == S45ROUND),
            SMD => self.memory.inherited.minimum_distance = self.pop_one(),
            SCVTCI => self.memory.inherited.cut_in = self.pop_one(),
            SSWCI => self.memory.inherited.single_width_cut_in = self.pop_one(),
            SSW => self.memory.inherited.single_width = self.environment.scale.apply(self.pop_one()),
            FLIPON | FLIPOFF => self.memory.inherited.auto_flip = opcode == FLIPON,
            SDB => self.memory.inherited.delta_base = self.pop_one() as u16,
            SDS => self.set_delta_shift()?,
            SCANCTRL => self.scan_control(),
            SCANTYPE => {
                if let rule @ 0.. = self.pop_one() {
                    self.memory.inherited.scan_type = rule;
                }
            }
            INSTCTRL => self.instruction_control()?,

            MPPEM => self.push([self.environment.ppem.0.into()])?,
            MPS => {
                // At 72 dots an inch a point is a pixel. Interpreter 40 answers in 64ths.
                let unit = if self.environment.mode == Mode::Smooth { 64 } else { 1 };
                self.push([i32::from(self.environment.ppem.0) * unit])?;
            }
            GETINFO => self.look_up(|machine, selector| {
                machine.note_question(selector);
                Ok(machine.environment.identity.answer(selector))
            })?,
            GETVARIATION if !self.environment.location.is_empty() => self.push_location()?,
            GETDATA if !self.environment.location.is_empty() => self.push([GETDATA_ANSWER])?,
            GC0 | GC1 => self.look_up(|machine, number| machine.coordinate(number, flag))?,
            MD0 | MD1 => {
                let ends = self.pop();
                let distance = self.distance(ends, opcode == MD1);
                self.push_or_zero(distance)?;
            }

            SCFS => self.set_coordinate()?,
            MDAP0 | MDAP1 => self.move_direct_absolute(flag)?,
            MIAP0 | MIAP1 => self.move_indirect_absolute(flag)?,
            MSIRP0 | MSIRP1 => self.move_stack_relative(flag)?,
            ALIGNRP => self.align_to_reference()?,
            ALIGNPTS => self.align_points()?,
            ISECT => self.intersect()?,
            UTP => self.untouch()?,
            IP => self.interpolate_points()?,
            IUP0 | IUP1 => self.interpolate_untouched(if flag { Axis::X } else { Axis::Y })?,
            SHP0 | SHP1 => self.shift_points(flag)?,
            SHC0 | SHC1 => self.shift_contour(flag)?,
            SHZ0 | SHZ1 => self.shift_zone(flag)?,
            SHPIX => self.shift_by_pixels()?,
            DELTAP1 => self.delta_points(0)?,
            DELTAP2 => self.delta_points(16)?,
            DELTAP3 => self.delta_points(32)?,
            DELTAC1 | DELTAC2 | DELTAC3 => self.delta_control_values(16 * i32::from(after(DELTAC1)))?,
            FLIPPT => self.flip_points()?,
            FLIPRGON | FLIPRGOFF => self.flip_range(opcode == FLIPRGON)?,
            _ if opcode >= MIRP00000 => {
                let [number, index] = self.pop();
                self.move_relative(byte, number, Some(index))?;
            }
            _ if opcode >= MDRP00000 => {
                self.with(|machine, number| machine.move_relative(byte, number, None))?
            }
            _ => self.call_instruction(byte)?,
        }
        Ok(())
    }

    #[inline]
    fn push_inline(&mut self, count: u8, words: bool) -> Outcome {
        let data = self.inline_data(usize::from(count) << u8::from(words))?;
        self.make_room(count.into())?;
        if words {
            self.stack.extend(data.as_chunks().0.iter().map(|&word| i32::from(i16::from_be_bytes(word))));
        } else {
            self.stack.extend(data.iter().map(|&byte| i32::from(byte)));
        }
        Ok(())
    }

    #[inline(always)]
    fn pop_one(&mut self) -> i32 {
        self.pop::<1>()[0]
    }

    #[inline(always)]
    fn with(&mut self, act: impl FnOnce(&mut Self, i32) -> Outcome) -> Outcome {
        let argument = self.pop_one();
        act(self, argument)
    }

    /// Pops a depth in the stack, and turns it into an index.
    #[inline]
    fn pop_depth(&mut self) -> Outcome<usize> {
        let depth = self.pop_one();
        self.stack.len().checked_sub(depth as usize).filter(|_| depth > 0).ok_or(Problem::StackUnderflow)
    }

    #[inline(always)]
    fn replace<const IN: usize, const OUT: usize>(
        &mut self,
        rule: impl FnOnce([i32; IN]) -> [i32; OUT],
    ) -> Outcome {
        if OUT <= IN
            && let Some(top) = self.stack.last_chunk_mut::<IN>()
        {
            // Most instructions can work in place, where there is sure to be room.
            let values = rule(*top);
            top[..OUT].copy_from_slice(&values);
            self.stack.truncate(self.stack.len() + OUT - IN);
            return Ok(());
        }
        let values = rule(self.pop());
        self.push(values)
    }

    #[inline(always)]
    fn calculate<const IN: usize>(&mut self, rule: impl FnOnce([i32; IN]) -> i64) -> Outcome {
        let mut exact = 0;
        self.replace(|arguments| {
            exact = rule(arguments);
            [exact as i32]
        })?;
        self.object_if(i32::try_from(exact).is_err(), Problem::Overflow);
        Ok(())
    }

    /// Replaces the top value with what `find` gives for it.
    #[inline(always)]
    fn look_up(&mut self, find: impl FnOnce(&mut Self, i32) -> Outcome<i32>) -> Outcome {
        let key = self.pop_one();
        let value = find(self, key);
        self.push_or_zero(value)
    }

    #[inline(always)]
    fn push_or_zero(&mut self, value: Outcome<i32>) -> Outcome {
        let value = self.tolerate(value).unwrap_or(0);
        self.push([value])
    }
}

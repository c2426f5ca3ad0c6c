//! The instructions that set vectors, zones and controls, or ask about the engine.

use super::machine::{Machine, Outcome};
use super::math::{Direction, Vector};
use super::mode::Compatibility;
use super::points::Zone;
use super::state::Inherited;
use super::{Problem, Program};

impl<const WATCH: bool> Machine<'_, '_, WATCH> {
    pub fn set_projection(&mut self, direction: Direction) {
        (self.vectors.projection, self.vectors.dual) = (direction, direction);
        self.vectors.follows_line = false;
    }

    /// The direction for SPVTL and SFVTL.
    pub fn pop_line(&mut self, perpendicular: bool) -> Outcome<Direction> {
        let [to, from] = self.pop();
        let line = self.read(1, to)?.now - self.read(2, from)?.now;
        Ok(direction_of(line, perpendicular))
    }

    /// SDPVTL.
    pub fn set_dual_projection(&mut self, perpendicular: bool) -> Outcome {
        let [to, from] = self.pop();
        let (to, from) = (self.read(1, to)?, self.read(2, from)?);
        self.vectors.follows_line = false;
        self.vectors.dual = direction_of(to.original - from.original, perpendicular);
        self.vectors.projection =
            direction_of(to.now - from.now, perpendicular && to.original != from.original);
        Ok(())
    }

    /// The direction for SPVFS and SFVFS.
    pub fn pop_direction(&mut self) -> Option<Direction> {
        let [x, y] = self.pop().map(|part| i32::from(part as i16));
        Direction::of(Vector { x, y })
    }

    pub fn zone(&self, number: i32) -> Outcome<Zone> {
        match number {
            0 => Ok(self.twilight),
            1 => Ok(self.glyph_zone),
            _ => Err(Problem::NoSuchZone(number)),
        }
    }

    pub fn pop_zone(&mut self) -> Outcome<Zone> {
        let [number] = self.pop();
        self.zone(number)
    }

    /// SLOOP.
    pub fn set_repeats(&mut self) -> Outcome {
        let [count] = self.pop();
        self.object_if(self.repeats.is_some_and(|count| count != 1), Problem::UnusedLoop);
        self.repeats = Some(usize::try_from(count).map_err(|_| Problem::OutOfRange(count))?.min(0xFFFF));
        Ok(())
    }

    /// SDS.
    pub fn set_delta_shift(&mut self) -> Outcome {
        let [shift] = self.pop();
        if !(0..=6).contains(&shift) {
            return Err(Problem::OutOfRange(shift));
        }
        self.memory.inherited.delta_shift = shift as u8;
        Ok(())
    }

    /// SCANCTRL. Glyphs are never rotated or stretched here, so the bits for those do nothing.
    pub fn scan_control(&mut self) {
        const ON_UP_TO_THRESHOLD: i32 = 1 << 8;
        const OFF_ABOVE_THRESHOLD: i32 = 1 << 11;
        let [flags] = self.pop();
        let (threshold, ppem) = (flags & 0xFF, i32::from(self.environment.ppem.0));
        let enabled = &mut self.memory.inherited.controls_dropouts;
        *enabled = match threshold {
            0 => false,
            0xFF => true,
            _ if ppem <= threshold => *enabled || flags & ON_UP_TO_THRESHOLD != 0,
            _ => *enabled && flags & OFF_ABOVE_THRESHOLD == 0,
        };
    }

    /// INSTCTRL.
    pub fn instruction_control(&mut self) -> Outcome {
        let [value, selector] = self.pop();
        let bit =
            if (1..=3).contains(&selector) { 1 << (selector - 1) } else { return Err(Problem::BadControl) };
        if value != 0 && value != bit {
            return Err(Problem::BadControl);
        }
        match self.job.program {
            Program::ControlValue => {
                self.memory.inherited.controls = self.memory.inherited.controls & !bit | value
            }
            Program::Glyph if bit == Inherited::NATIVE_CLEARTYPE => {
                self.object_if(true, Problem::GlyphControl);
                self.space.compatibility = Compatibility::new(self.environment.mode, value != 0);
            }
            _ => return Err(Problem::MisplacedControl),
        }
        Ok(())
    }

    /// GETVARIATION.
    pub fn push_location(&mut self) -> Outcome {
        let location = &self.environment.location;
        self.make_room(location.len())?;
        self.stack.extend(location.iter().map(|&coordinate| i32::from(coordinate)));
        self.spend(location.len())
    }
}

/// A line without length gives the x axis.
fn direction_of(line: Vector, perpendicular: bool) -> Direction {
    let turned = if perpendicular { Vector { x: line.y.wrapping_neg(), y: line.x } } else { line };
    Direction::of(turned).unwrap_or(Direction::X)
}

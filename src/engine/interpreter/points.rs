//! Points, and the few ways in which instructions find, measure and move them.

use super::machine::{Machine, Outcome};
use super::math::{Direction, Vector};
use super::mode::Compatibility;
use super::{Move, PointRef, Problem, Program};
use crate::units::{PerAxis, Pixels, PointId};

#[derive(Clone, Copy, Debug, Default)]
pub struct Point {
    pub now: Vector,
    /// Scaled but not hinted.
    pub original: Vector,
    /// In font units; for a composite's program, the same as `original`.
    pub unscaled: Vector,
    pub touched: PerAxis<bool>,
    pub on_curve: bool,
    /// Whether a twilight point has been given a place. Only watched runs keep this.
    pub placed: bool,
}

/// A stretch of the workspace's points.
#[derive(Clone, Copy, Debug)]
pub struct Zone {
    pub start: usize,
    pub len: usize,
    pub is_twilight: bool,
}

/// The index in the workspace of a point that exists.
pub type Slot = usize;

impl<const WATCH: bool> Machine<'_, '_, WATCH> {
    /// Finds a point in the zone that zone pointer `pointer` names.
    #[inline]
    pub fn find(&mut self, pointer: usize, number: i32) -> Outcome<Slot> {
        self.find_in(self.zones[pointer], number)
    }

    #[inline]
    pub fn find_in(&mut self, zone: Zone, number: i32) -> Outcome<Slot> {
        // Engines keep 16 bits of a point's number.
        let index = usize::from(number as u16);
        if index >= zone.len {
            return Err(match (zone.is_twilight, self.job.program) {
                (true, _) => Problem::NoSuchTwilightPoint(number),
                (false, Program::Glyph) => Problem::NoSuchPoint(number),
                (false, _) => Problem::NoGlyphZone,
            });
        }
        if WATCH && zone.is_twilight {
            let limits = self.environment.limits;
            self.object_if(index >= limits.twilight_points.into(), Problem::BeyondTwilightLimit(number));
            self.object_if(limits.zones < 2, Problem::BeyondZoneLimit);
        }
        Ok(zone.start + index)
    }

    /// Finds a point to measure from.
    #[inline]
    pub fn read(&mut self, pointer: usize, number: i32) -> Outcome<Point> {
        let slot = self.find(pointer, number)?;
        self.record_read(slot);
        Ok(self.space.points[slot])
    }

    /// Reads reference point `which` through zone pointer `pointer`.
    #[inline]
    pub fn read_reference(&mut self, pointer: usize, which: usize) -> Outcome<Point> {
        self.object_if(self.references[which].is_none(), Problem::UnsetReference(which as i32));
        self.read(pointer, self.references[which].unwrap_or(0).into())
    }

    #[inline]
    pub fn record_read(&mut self, slot: Slot) {
        if WATCH {
            let point = self.name(slot);
            let unset = matches!(point, PointRef::Twilight(_)) && !self.space.points[slot].placed;
            self.object_if(unset, Problem::UnsetTwilightPoint(slot as i32));
            if let Some(step) = self.step() {
                step.points_read.push(point);
            }
        }
    }

    fn name(&self, slot: Slot) -> PointRef {
        match slot.checked_sub(self.glyph_zone.start) {
            Some(index) => PointRef::Glyph(PointId(index as u16)),
            None => PointRef::Twilight(PointId(slot as u16)),
        }
    }

    #[inline]
    pub fn project(&self, vector: Vector) -> i32 {
        self.environment.scale.arithmetic.measure(self.vectors.projection, vector)
    }

    #[inline]
    pub fn project_original(&self, vector: Vector) -> i32 {
        self.environment.scale.arithmetic.measure(self.vectors.dual, vector)
    }

    #[inline]
    pub fn displacement(&self, distance: i32) -> Vector {
        self.vectors.displacement(distance, self.environment.scale.arithmetic)
    }

    /// How far `to` lay from `from` before hinting, where zp0 and zp1 hold the two.
    #[inline]
    pub fn original_distance(&self, from: &Point, to: &Point) -> i32 {
        if self.zones[0].is_twilight || self.zones[1].is_twilight {
            self.project_original(to.original - from.original)
        } else {
            self.outline_scale.apply(self.project_original(to.unscaled - from.unscaled))
        }
    }

    pub fn uses_twilight(&self) -> bool {
        self.zones.iter().any(|zone| zone.is_twilight)
    }

    /// Under FreeType's backward compatibility, the outline is final once both IUPs have run.
    #[inline]
    pub fn is_frozen(&self) -> bool {
        self.space.compatibility == Compatibility::FreeType && self.frozen.x && self.frozen.y
    }

    /// Whether a delta may move this point.
    pub fn accepts_delta(&self, slot: Slot) -> bool {
        let fitted =
            self.space.points[slot].touched.y || (self.job.is_composite && self.vectors.freedom.y != 0);
        match self.space.compatibility {
            Compatibility::Off => true,
            Compatibility::FreeType => fitted && !self.is_frozen(),
            Compatibility::Windows => self.windows_accepts_delta(slot),
        }
    }

    /// Whether SHPIX may.
    pub fn accepts_shift(&self, slot: Slot) -> bool {
        match self.space.compatibility {
            _ if self.uses_twilight() => true,
            Compatibility::Windows => self.windows_accepts_shift(slot),
            _ => self.accepts_delta(slot),
        }
    }

    /// Moves and touches a point so that its projection changes by `distance`.
    #[inline]
    pub fn move_by(&mut self, slot: Slot, distance: i32) {
        let freedom = self.vectors.freedom;
        let mut axes = PerAxis { x: freedom.x != 0, y: freedom.y != 0 };
        if axes.x && axes.y && self.vectors.cosine() == Direction::UNIT {
            // A vector within a hair of an axis counts as that axis.
            axes = PerAxis { x: freedom.y != Direction::UNIT, y: freedom.x != Direction::UNIT };
        }
        self.displace(slot, self.displacement(distance), axes, true);
    }

    /// Moves a point so that its projection lies `distance` from that of `from`.
    #[inline]
    pub fn move_to(&mut self, slot: Slot, from: Vector, distance: i32) {
        let present = self.project(self.space.points[slot].now - from);
        self.move_by(slot, distance.wrapping_sub(present));
    }

    /// Shifts a point along the axes that the freedom vector has a share in.
    #[inline]
    pub fn shift(&mut self, slot: Slot, by: Vector, touches: bool) {
        let freedom = self.vectors.freedom;
        self.displace(slot, by, PerAxis { x: freedom.x != 0, y: freedom.y != 0 }, touches);
    }

    #[inline]
    fn displace(&mut self, slot: Slot, by: Vector, axes: PerAxis<bool>, touches: bool) {
        let x = if axes.x && self.space.compatibility != Compatibility::FreeType { by.x } else { 0 };
        let y = if axes.y && !self.is_frozen() { by.y } else { 0 };
        self.place(slot, self.space.points[slot].now + Vector { x, y }, axes, touches);
    }

    /// Every change to a point's position ends here.
    #[inline]
    pub fn place(&mut self, slot: Slot, at: Vector, axes: PerAxis<bool>, touches: bool) {
        let point = &mut self.space.points[slot];
        let by = at - std::mem::replace(&mut point.now, at);
        if touches {
            point.touched.x |= axes.x;
            point.touched.y |= axes.y;
        }
        if WATCH {
            point.placed = true;
            let point = self.name(slot);
            if let Some(step) = self.step() {
                let by = PerAxis::from_fn(|axis| axes[axis].then_some(Pixels(by[axis])));
                step.moved.push(Move { point, by, touches });
            }
        }
    }

    /// Gives a twilight point its original position.
    pub fn create(&mut self, slot: Slot, at: Vector) {
        let point = &mut self.space.points[slot];
        (point.original, point.now) = (at, at);
    }

    /// Uses up the loop count, if the stack holds as many points.
    #[inline]
    pub fn take_repeats(&mut self) -> Outcome<usize> {
        let count = self.repeats.take().unwrap_or(1);
        if count > self.stack.len() { Err(Problem::StackUnderflow) } else { Ok(count) }
    }

    /// Pops `count` point numbers, and acts on those that exist.
    #[inline]
    pub fn for_each_popped(
        &mut self,
        count: usize,
        zone: Zone,
        mut act: impl FnMut(&mut Self, Slot),
    ) -> Outcome {
        for _ in 0..count {
            let [number] = self.pop();
            match self.find_in(zone, number) {
                Ok(slot) => act(self, slot),
                Err(problem) => self.note(problem),
            }
        }
        self.spend(count)
    }
}

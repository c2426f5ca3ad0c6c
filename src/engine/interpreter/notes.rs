//! What a watched run notes for the portability check: legal code that engines take differently.

use std::collections::{BTreeMap, BTreeSet};

use super::Program;
use super::machine::Machine;
use super::math::Direction;
use super::mode::Identity;
use crate::units::{CvtId, GlyphId};

/// The locations that ClearType's backward compatibility may answer with 0.
const RESERVED_STORAGE: [i32; 3] = [8, 22, 24];
/// A broken program can hold thousands; the first few tell the story.
const MAX_HABITS: usize = 64;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Habit {
    ReadsReservedStorage(i32),
    RepeatsIup,
    UnsortedDeltas,
    /// Harmless in itself, but it is where a test for black and white begins.
    AsksForGrayscale,
}

/// A running instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Site {
    /// The glyph whose program was running: in a composite, perhaps a component.
    pub glyph: Option<GlyphId>,
    pub program: Program,
    pub offset: usize,
    pub opcode: u8,
    /// The function that holds it, and the offset of the outermost call.
    pub function: Option<u16>,
    pub called_at: Option<usize>,
}

#[derive(Clone, Debug, Default)]
pub struct Notes {
    pub habits: BTreeSet<(Site, Habit)>,
    /// The control values that glyph programs read, and whether along y.
    pub control_values: BTreeMap<CvtId, bool>,
    /// The control values that prep made whole pixels with the vector on x, and where it rounded them.
    pub rounded_along_x: BTreeMap<CvtId, Site>,
    /// A rounding along x whose result prep has not yet written.
    last_rounding: Option<Site>,
}

impl<const WATCH: bool> Machine<'_, '_, WATCH> {
    fn site(&self) -> Site {
        Site {
            glyph: self.job.glyph,
            program: self.program,
            offset: self.offset,
            opcode: self.code.get(self.offset).copied().unwrap_or(0),
            function: self.frames.last().and_then(|frame| frame.function()),
            called_at: self.frames.first().map(|frame| frame.resume - 1),
        }
    }

    #[inline]
    pub fn note_habit_if(&mut self, condition: bool, habit: Habit) {
        if WATCH && condition && self.space.notes.habits.len() < MAX_HABITS {
            let site = self.site();
            self.space.notes.habits.insert((site, habit));
        }
    }

    #[inline]
    pub fn note_storage_read(&mut self, index: i32) {
        self.note_habit_if(RESERVED_STORAGE.contains(&index), Habit::ReadsReservedStorage(index));
    }

    #[inline]
    pub fn note_question(&mut self, selector: i32) {
        self.note_habit_if(selector & Identity::GRAYSCALE != 0, Habit::AsksForGrayscale);
    }

    #[inline]
    pub fn note_control_value_read(&mut self, index: i32) {
        if WATCH && self.job.program == Program::Glyph {
            let along_y = self.vectors.projection == Direction::Y;
            *self.space.notes.control_values.entry(CvtId(index as u16)).or_default() |= along_y;
        }
    }

    #[inline]
    pub fn note_rounding(&mut self) {
        if WATCH && self.job.program == Program::ControlValue {
            self.space.notes.last_rounding = (self.vectors.projection == Direction::X).then(|| self.site());
        }
    }

    #[inline]
    pub fn note_control_value_written(&mut self, index: i32, value: i32) {
        if WATCH && self.job.program == Program::ControlValue {
            let (notes, id) = (&mut self.space.notes, CvtId(index as u16));
            let rounding = notes.last_rounding.take();
            if self.vectors.projection != Direction::X {
                notes.rounded_along_x.remove(&id);
            // Zero is zero at every scale.
            } else if let Some(site) = rounding.filter(|_| value != 0 && value % 64 == 0) {
                notes.rounded_along_x.insert(id, site);
            }
        }
    }
}

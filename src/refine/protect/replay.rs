//! Runs a glyph's hints again at one size as steps give way, redoing only those that a change reaches.

use std::array::from_ref;

use fixedbitset::FixedBitSet;

use super::foresee::Fit;
use super::tasks::{Ease, Rule, Slot};
use crate::lists::Lists;
use crate::plan::SizeSet;
use crate::plan::lanes::size_of_lane;
use crate::units::{Pixels, PointId};

pub struct Replay<'a> {
    pub fit: Fit<'a>,
    /// That of the size.
    pub lane: usize,
    /// For each task, those that read what it leaves.
    readers: Lists<u32>,
    /// For each task, the sizes at which its hint gives way, and whether a leader ends where it leaves each side.
    notes: Vec<(SizeSet, [bool; 2])>,
    task_of_step: Vec<u32>,
    /// How each step gives way.
    pub eases: Vec<Option<Ease>>,
    stale: FixedBitSet,
    /// What has been overwritten since the last [`Self::keep`].
    old_values: Vec<(Slot, Pixels)>,
    old_eases: Vec<(usize, Option<Ease>)>,
}

impl<'a> Replay<'a> {
    /// Of the points that move together, only the one that `leaders` names is kept up.
    pub fn new(fit: Fit<'a>, leaders: &[PointId]) -> Self {
        const NO_TASK: u32 = u32::MAX;
        let (mut writers, mut task_of_step) =
            (vec![NO_TASK; fit.values.len()], Vec::with_capacity(fit.tasks.len()));
        let mut notes = Vec::with_capacity(fit.tasks.len());
        for (index, task) in (0..).zip(&fit.tasks) {
            let is_end = |side: usize| {
                let point = task.points[side];
                fit.end(point) == task.leaves[side] && leaders[point.index()] == point
            };
            notes.push((task.eased_sizes(), [is_end(0), is_end(1)]));
            (writers[task.leaves[0].index()], writers[task.leaves[1].index()]) = (index, index);
            if let Rule::Step(_) = task.rule {
                task_of_step.push(index);
            }
        }
        let mut is_needed: Vec<_> = notes.iter().map(|(_, ends)| ends[0] | ends[1]).collect();
        let mut links = Vec::with_capacity(2 * fit.tasks.len());
        for (reader, task) in fit.tasks.iter().enumerate().rev() {
            if is_needed[reader] {
                let mut last = NO_TASK;
                for slot in [task.own[0], task.own[1], task.parents[0], task.parents[1]] {
                    let writer = writers[slot.index()];
                    if writer != NO_TASK && writer != std::mem::replace(&mut last, writer) {
                        is_needed[writer as usize] = true;
                        links.push((writer, reader as u32));
                    }
                }
            }
        }
        Self {
            lane: 0,
            readers: Lists::new(fit.tasks.len(), &links),
            notes,
            eases: vec![None; task_of_step.len()],
            stale: FixedBitSet::with_capacity(fit.tasks.len()),
            old_values: Vec::with_capacity(fit.values.len()),
            old_eases: Vec::with_capacity(task_of_step.len()),
            task_of_step,
            fit,
        }
    }

    /// Takes up a size that has not been replayed yet.
    pub fn start(&mut self, lane: usize) {
        self.lane = lane;
        self.eases.fill(None);
        self.keep();
    }

    /// The fit follows with the next [`Self::run`].
    #[inline]
    pub fn set(&mut self, step: usize, ease: Option<Ease>) {
        self.old_eases.push((step, std::mem::replace(&mut self.eases[step], ease)));
        self.stale.insert(self.task_of_step[step] as usize);
    }

    /// Adds to `changed` each leader that moves, and how far.
    pub fn run(&mut self, changed: &mut Vec<(PointId, Pixels)>) {
        let (lane, values, stale) = (self.lane, &mut self.fit.values[..], self.stale.as_mut_slice());
        // A task is read only by later ones.
        for word in 0..stale.len() {
            while let bits @ 1.. = stale[word] {
                stale[word] = bits & (bits - 1);
                let index = word * usize::BITS as usize + bits.trailing_zeros() as usize;
                let (task, (eased_sizes, ends)) = (&self.fit.tasks[index], self.notes[index]);
                let [[low], [high]] = task.outcome(|slot| from_ref(&values[slot.index()][lane]));
                let (mut sides, read) = ([low, high], |slot: Slot| values[slot.index()][lane]);
                if let Rule::Step(step) = task.rule {
                    sides = self.eases[step as usize].map_or(sides, |ease| task.eased(sides, ease, read));
                } else if eased_sizes.has_lane(lane) {
                    sides = task.eased_by_hint(sides, size_of_lane(lane), read);
                }
                let known = self.old_values.len();
                for side in [1, 0] {
                    let (slot, value) = (task.leaves[side], &mut values[task.leaves[side].index()][lane]);
                    if *value != sides[side] {
                        self.old_values.push((slot, *value));
                        if ends[side] {
                            changed.push((task.points[side], sides[side] - *value));
                        }
                        *value = sides[side];
                    }
                    if task.leaves[0] == task.leaves[1] {
                        break;
                    }
                }
                if self.old_values.len() > known {
                    for reader in self.readers.of(index) {
                        stale[(reader / usize::BITS) as usize] |= 1 << (reader % usize::BITS);
                    }
                }
            }
        }
    }

    pub fn keep(&mut self) {
        self.old_values.clear();
        self.old_eases.clear();
    }

    /// Goes back to the last [`Self::keep`].
    pub fn undo(&mut self) {
        let (values, lane) = (&mut self.fit.values, self.lane);
        self.old_values.iter().rev().for_each(|&(slot, value)| values[slot.index()][lane] = value);
        self.old_eases.iter().rev().for_each(|&(step, ease)| self.eases[step] = ease);
        self.stale.clear();
        self.keep();
    }
}

//! Runs a glyph's hints again as steps give way, redoing only those that a change reaches.

use fixedbitset::FixedBitSet;

use super::foresee::{Ease, Fit, parent_pair, parents_at_rest};
use super::lists::Lists;
use super::steps::Steps;
use crate::plan::Hint;
use crate::units::{Pixels, PointId};

#[derive(Clone, Copy)]
enum Work<'a> {
    Hint(&'a Hint),
    /// Where a step may give way, and how it does now.
    Step(Option<Ease>),
}

struct Task<'a> {
    work: Work<'a>,
    /// The two that it moves, and the two that it works from.
    points: [PointId; 4],
    /// Where in the values it finds them.
    sources: [u32; 4],
    /// Whether no later task moves its two points.
    is_last: [bool; 2],
}

pub struct Replay<'a> {
    tasks: Vec<Task<'a>>,
    /// For each task, those that read what it leaves.
    readers: Lists<u32>,
    task_of_step: Vec<usize>,
    /// Each point as drawn, then the two that each task leaves.
    values: Vec<Pixels>,
    stale: FixedBitSet,
    /// The steps that give way now.
    eased: Vec<usize>,
    /// The points whose moves the last run changed.
    pub changed: Vec<PointId>,
}

impl<'a> Replay<'a> {
    pub fn new(hints: &'a [Hint], steps: &Steps, points: usize) -> Self {
        let mut latest: Vec<u32> = (0..points as u32).collect();
        let mut tasks = Vec::with_capacity(hints.len() + steps.list.len());
        let mut add = |work, [a, b]: [PointId; 2], parents: [Option<PointId>; 2]| {
            let named = [a, b, parents[0].unwrap_or(a), parents[1].unwrap_or(a)];
            let (sources, first) =
                (named.map(|point| latest[point.index()]), (points + 2 * tasks.len()) as u32);
            (latest[a.index()], latest[b.index()]) = (first, first + 1);
            tasks.push(Task { work, points: named, sources, is_last: [false; 2] });
            tasks.len() - 1
        };
        let mut task_of_step = Vec::with_capacity(steps.list.len());
        for (index, hint) in hints.iter().enumerate() {
            if let Some(moved) = hint.moved() {
                add(Work::Hint(hint), moved, parent_pair(hint));
            }
            if let Some(step) = steps.list.get(task_of_step.len()).filter(|step| step.end == index) {
                task_of_step.push(add(Work::Step(None), step.points, parents_at_rest(step.rest)));
            }
        }
        for value in latest.into_iter().filter_map(|value| (value as usize).checked_sub(points)) {
            tasks[value / 2].is_last[value % 2] = true;
        }
        let links = tasks.iter().enumerate().flat_map(|(reader, task)| {
            task.sources
                .into_iter()
                .filter_map(move |value| Some(((value as usize).checked_sub(points)? / 2, reader as u32)))
        });
        Self {
            readers: Lists::new(tasks.len(), links),
            task_of_step,
            values: vec![Pixels::ZERO; points + 2 * tasks.len()],
            stale: FixedBitSet::with_capacity(tasks.len()),
            eased: Vec::new(),
            changed: Vec::new(),
            tasks,
        }
    }

    /// Runs all the hints at the size that `fit` has now, with no step giving way.
    pub fn start(&mut self, fit: &mut Fit) {
        for step in self.eased.drain(..) {
            self.tasks[self.task_of_step[step]].work = Work::Step(None);
        }
        fit.named.iter().for_each(|point| self.values[point.index()] = fit.drawn(*point));
        (0..self.tasks.len()).for_each(|task| _ = self.redo(task, fit));
    }

    /// Brings the fit's moves to what they are when just these steps give way. They ascend.
    pub fn run(&mut self, fit: &mut Fit, eases: &[(usize, Ease)]) {
        let mut set = |step: usize, ease: Option<Ease>| {
            let task = self.task_of_step[step];
            if !matches!(self.tasks[task].work, Work::Step(known) if known == ease) {
                self.tasks[task].work = Work::Step(ease);
                self.stale.insert(task);
            }
        };
        let ended =
            self.eased.drain(..).filter(|step| eases.binary_search_by_key(step, |ease| ease.0).is_err());
        ended.for_each(|step| set(step, None));
        eases.iter().for_each(|(step, ease)| set(*step, Some(*ease)));
        self.eased.extend(eases.iter().map(|(step, _)| *step));

        self.changed.clear();
        // A task is read only by later ones.
        for word in 0..self.stale.as_slice().len() {
            while let bits @ 1.. = self.stale.as_slice()[word] {
                self.stale.as_mut_slice()[word] = bits & (bits - 1);
                let task = word * usize::BITS as usize + bits.trailing_zeros() as usize;
                if self.redo(task, fit) {
                    self.readers.of(task).iter().for_each(|reader| self.stale.insert(*reader as usize));
                }
            }
        }
    }

    /// Says whether the task leaves anything else than before.
    fn redo(&mut self, index: usize, fit: &mut Fit) -> bool {
        let task = &self.tasks[index];
        let moved = [task.points[0], task.points[1]];
        let left = if let Work::Step(None) = task.work {
            [0, 1].map(|side| self.values[task.sources[side] as usize])
        } else {
            (0..4).for_each(|place| fit.put(task.points[place], self.values[task.sources[place] as usize]));
            match task.work {
                Work::Hint(hint) => fit.apply(hint),
                Work::Step(ease) => ease.into_iter().for_each(|ease| fit.ease(moved, ease)),
            }
            moved.map(|point| fit.at(point))
        };
        let first = self.values.len() - 2 * (self.tasks.len() - index);
        let mut differs = false;
        for side in 0..2 {
            let is_new = std::mem::replace(&mut self.values[first + side], left[side]) != left[side];
            if task.is_last[side] {
                fit.moves[moved[side].index()] = (left[side] - fit.drawn(moved[side])).0 as f32 / 64.0;
                self.changed.extend(is_new.then_some(moved[side]));
            }
            differs |= is_new;
        }
        differs
    }
}

//! Undo and redo, as the plan file's earlier and later contents.

use std::collections::VecDeque;

/// The oldest steps are forgotten beyond this. Only a plan that states a whole font comes near it.
const MOST_BYTES: usize = 64 << 20;

#[derive(Clone, Copy)]
pub enum Direction {
    Back,
    Forward,
}

#[derive(Default)]
pub struct History {
    /// By direction, the nearest last.
    stacks: [VecDeque<Vec<u8>>; 2],
}

impl History {
    /// Notes what the file held before an edit.
    pub fn record(&mut self, before: Vec<u8>) {
        let [earlier, later] = &mut self.stacks;
        later.clear();
        earlier.push_back(before);
        while earlier.len() > 1 && earlier.iter().map(Vec::len).sum::<usize>() > MOST_BYTES {
            earlier.pop_front();
        }
    }

    pub fn next(&self, direction: Direction) -> Option<&[u8]> {
        self.stacks[direction as usize].back().map(Vec::as_slice)
    }

    /// Notes that the file has gone from `left` to the next content in this direction.
    pub fn step(&mut self, direction: Direction, left: Vec<u8>) {
        self.stacks[direction as usize].pop_back();
        self.stacks[1 - direction as usize].push_back(left);
    }
}

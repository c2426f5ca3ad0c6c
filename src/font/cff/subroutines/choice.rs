//! Chooses which repeats become subroutines, and where they are called.
//!
//! A repeat's price is a call, and its users' share of its body. Each charstring is cut the cheapest
//! way at those prices; then the uses are counted, and the prices follow.

use std::cmp::Reverse;
use std::ops::Range;

use rayon::prelude::*;

use super::repeats::{Repeats, Text};

/// A call takes two bytes for the commonest subroutines, three for four thousand more, and then four.
const CALL_BYTES: [(usize, usize); 2] = [(430, 2), (4526, 3)];
const LONGEST_CALL: usize = 4;
/// A subroutine's offset in its INDEX, and its `return`.
const UPKEEP: usize = 3;
/// The size hardly falls after so many rounds.
const ROUNDS: usize = 6;

/// Whether a repeat of so many bytes could save any, at best.
pub fn may_pay(bytes: usize, count: usize) -> bool {
    saving(bytes, count, if count > 3 { CALL_BYTES[0].1 } else { CALL_BYTES[1].1 }) > 0
}

fn saving(bytes: usize, uses: usize, call: usize) -> isize {
    (uses * bytes) as isize - (uses * call + bytes + UPKEEP) as isize
}

/// The calls in a charstring or a subroutine: the place of each, and its repeat.
pub type Calls = Vec<(u32, u32)>;

#[derive(Clone, Default)]
pub struct Candidate {
    pub calls: Calls,
    pub uses: usize,
    /// With its own calls made.
    bytes: usize,
    call_bytes: usize,
    /// None once it has been given up.
    price: Option<f32>,
}

impl Candidate {
    pub fn saving(&self) -> isize {
        saving(self.bytes, self.uses, self.call_bytes)
    }
}

pub struct Choice<'a> {
    text: &'a Text,
    repeats: &'a Repeats,
    /// One for each repeat.
    pub candidates: Vec<Candidate>,
    pub glyphs: Vec<Calls>,
    /// The repeats that are still in the running, each before those that it can call.
    pub longest_first: Vec<usize>,
}

impl<'a> Choice<'a> {
    pub fn make(text: &'a Text, repeats: &'a Repeats) -> Self {
        let candidates = repeats.list.iter().map(|repeat| {
            let bytes = text.bytes(repeat.tokens.clone()).len();
            Candidate { uses: repeat.count, bytes, ..Candidate::default() }
        });
        let mut longest_first: Vec<_> = (0..repeats.list.len()).collect();
        longest_first.sort_by_key(|repeat| Reverse(repeats.list[*repeat].tokens.len()));
        let mut choice =
            Self { text, repeats, candidates: candidates.collect(), glyphs: Vec::new(), longest_first };
        for round in 0..ROUNDS {
            choice.set_prices(round);
            choice.cut_all();
        }
        choice
    }

    fn set_prices(&mut self, round: usize) {
        let mut commonest = self.longest_first.clone();
        commonest.sort_by_key(|repeat| Reverse(self.candidates[*repeat].uses));
        for (rank, repeat) in commonest.into_iter().enumerate() {
            let own = &mut self.candidates[repeat];
            // At first most repeats overlap others, and their ranks say little.
            let rank = if round == 0 { rank.min(CALL_BYTES[0].0) } else { rank };
            own.call_bytes =
                CALL_BYTES.iter().find(|(most, _)| rank < *most).map_or(LONGEST_CALL, |call| call.1);
            // In the last round the bodies are paid for, and every call that saves a byte is welcome.
            let share = if round + 1 == ROUNDS { 0.0 } else { (own.bytes + UPKEEP) as f32 / own.uses as f32 };
            let stays = if round < 2 { own.uses > 0 } else { own.saving() > 0 };
            own.price = stays.then_some(own.call_bytes as f32 + share);
        }
        self.longest_first.retain(|repeat| self.candidates[*repeat].price.is_some());
    }

    fn cut_all(&mut self) {
        self.glyphs = self.text.glyphs.par_iter().map(|glyph| self.cut(glyph.clone(), None).0).collect();
        let body = |repeat: &usize| self.cut(self.repeats.list[*repeat].tokens.clone(), Some(*repeat));
        let bodies: Vec<_> = self.longest_first.par_iter().map(body).collect();

        self.candidates.iter_mut().for_each(|candidate| candidate.uses = 0);
        self.glyphs.iter().flatten().for_each(|(_, called)| self.candidates[*called as usize].uses += 1);
        for (&repeat, (calls, bytes)) in self.longest_first.iter().zip(bodies) {
            if self.candidates[repeat].uses > 0 {
                calls.iter().for_each(|(_, called)| self.candidates[*called as usize].uses += 1);
            }
            (self.candidates[repeat].calls, self.candidates[repeat].bytes) = (calls, bytes);
        }
    }

    /// The cheapest calls for these tokens, and the bytes that they then take.
    fn cut(&self, tokens: Range<usize>, itself: Option<usize>) -> (Calls, usize) {
        let length = |repeat: usize| self.repeats.list[repeat].tokens.len();
        let own_bytes = |place: usize| self.text.bytes(place..place + 1).len();
        // From each token on: the least price, and the repeat to call there.
        let mut best = vec![(0.0, None); tokens.len() + 1];
        for (at, place) in tokens.clone().enumerate().rev() {
            best[at] = (own_bytes(place) as f32 + best[at + 1].0, None);
            for repeat in self.repeats.at(place).filter(|repeat| Some(*repeat) != itself) {
                if let Some((price, (rest, _))) =
                    self.candidates[repeat].price.zip(best.get(at + length(repeat)))
                    && price + rest < best[at].0
                {
                    best[at] = (price + rest, Some(repeat));
                }
            }
        }
        let (mut calls, mut bytes, mut place) = (Vec::new(), 0, tokens.start);
        while place < tokens.end {
            let called = best[place - tokens.start].1;
            calls.extend(called.map(|repeat| (place as u32, repeat as u32)));
            bytes += called.map_or(own_bytes(place), |repeat| self.candidates[repeat].call_bytes);
            place += called.map_or(1, length);
        }
        (calls, bytes)
    }
}

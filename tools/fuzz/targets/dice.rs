//! Numbers from a seed.

/// A linear congruential generator, whose high bits are good enough to pick places. It is ours so that
/// no update changes what a seed gives.
pub struct Dice(u64);

impl Dice {
    pub fn new(seed: u64) -> Self {
        Self(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15))
    }

    pub fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit.max(1)
    }

    pub fn one_in(&mut self, throws: usize) -> bool {
        self.below(throws) == 0
    }

    pub fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    /// From `-reach` to `reach`.
    pub fn within(&mut self, reach: i16) -> i16 {
        (self.below(2 * reach as usize + 1) as i32 - i32::from(reach)) as i16
    }

    pub fn seed(&mut self) -> u64 {
        self.below(usize::MAX) as u64
    }

    /// From one to `most` of something.
    pub fn several<T>(&mut self, most: usize, mut make: impl FnMut(&mut Self) -> T) -> Vec<T> {
        (0..=self.below(most)).map(|_| make(self)).collect()
    }
}

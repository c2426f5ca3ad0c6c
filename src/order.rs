//! Stable sorting for short or rarely sorted lists.
//!
//! The standard sorts are compiled anew for each comparison, at some ten kilobytes each. That was a
//! fifth of this crate's code. These share one.

use std::cmp::Ordering;

/// Up to this length, inserting each item in its place is the quickest way.
const SHORT: usize = 32;
/// Up to this length it even beats sorting whole numbers, which needs room.
const FEW: usize = 8;

pub trait Order<T> {
    fn order_by(&mut self, compare: impl FnMut(&T, &T) -> Ordering);

    fn order_by_key<K: Ord>(&mut self, mut key: impl FnMut(&T) -> K) {
        self.order_by(|a, b| key(a).cmp(&key(b)));
    }

    fn order(&mut self)
    where
        T: Ord,
    {
        self.order_by(T::cmp);
    }
}

impl<T> Order<T> for [T] {
    fn order_by(&mut self, mut compare: impl FnMut(&T, &T) -> Ordering) {
        if self.len() > SHORT {
            let swaps = swaps(self.len(), &mut |a, b| compare(&self[a], &self[b]));
            return swaps.into_iter().enumerate().for_each(|(place, from)| self.swap(place, from));
        }
        for mut place in 1..self.len() {
            while place > 0 && compare(&self[place - 1], &self[place]).is_gt() {
                self.swap(place - 1, place);
                place -= 1;
            }
        }
    }
}

/// For lists that are sorted for every glyph. Whole numbers are sorted without branches, which is quicker
/// than comparing the items.
pub fn order_by_number<T: Copy>(items: &mut Vec<T>, key: impl Fn(&T) -> u32) {
    if items.len() <= FEW {
        return items.order_by_key(key);
    }
    let mut keyed: Vec<_> =
        items.iter().zip(0_u64..).map(|(item, place)| u64::from(key(item)) << 32 | place).collect();
    keyed.sort_unstable();
    *items = keyed.iter().map(|keyed| items[*keyed as u32 as usize]).collect();
}

/// A key that ascends as the number does.
#[inline]
pub fn key_of(number: f32) -> u32 {
    // Adding zero makes a negative zero positive.
    let bits = (number + 0.0).to_bits();
    bits ^ ((bits as i32 >> 31) as u32 | 1 << 31)
}

/// For each place in turn, where the item that belongs there lies by then.
fn swaps(count: usize, compare: &mut dyn FnMut(usize, usize) -> Ordering) -> Vec<usize> {
    let mut sources: Vec<_> = (0..count).collect();
    sources.sort_by(|a, b| compare(*a, *b));
    for place in 0..count {
        // An item that lay further forward has been swapped away, to where that swap's item came from.
        while sources[place] < place {
            sources[place] = sources[sources[place]];
        }
    }
    sources
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn agrees_with_the_standard_stable_sort(keys in prop::collection::vec(0_u8..20, 0..4 * SHORT)) {
            let mut ours: Vec<_> = keys.into_iter().zip(0..).collect();
            let mut standard = ours.clone();
            ours.order_by_key(|item| item.0);
            standard.sort_by_key(|item| item.0);
            prop_assert_eq!(ours, standard);
        }

        #[test]
        fn keys_order_numbers_as_a_stable_sort_does(numbers in prop::collection::vec(-9_i8..9, 0..SHORT)) {
            let mut standard: Vec<_> = (0..numbers.len()).collect();
            standard.sort_by_key(|place| numbers[*place]);
            let mut ours: Vec<_> = (0..numbers.len()).collect();
            order_by_number(&mut ours, |place| key_of(f32::from(numbers[*place]) / 3.0));
            prop_assert_eq!(ours, standard);
        }
    }
}

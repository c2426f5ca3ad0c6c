//! The connected regions of a black-and-white bitmap, found by joining the stretches of its rows.

use crate::engine::raster::Bitmap;

/// A counter's size, and one of its pixels.
pub type Counter = (usize, (i32, i32));

/// Pixels of one colour side by side.
#[derive(Clone, Copy)]
struct Stretch {
    /// Its first column, the one after its last, and its row.
    from: i32,
    to: i32,
    y: i32,
    is_ink: bool,
    /// An earlier stretch of its region, or itself.
    joined: usize,
}

/// The number of pieces of ink, and the counters. Ink connects across corners, so white does not.
pub fn regions(bitmap: &Bitmap) -> (usize, Vec<Counter>) {
    // A white margin joins up the outside, which is the region of the first stretch.
    let (first, last) = (-1, bitmap.width as i32 + 1);
    let mut stretches = Vec::with_capacity(8 * (bitmap.height + 2));
    stretches.push(Stretch { from: first, to: last, y: bitmap.top, is_ink: false, joined: 0 });
    let (mut changes, mut above) = (vec![0; bitmap.width + 2], 0);
    for (y, row) in (0..).map(|row| bitmap.top - 1 - row).zip(bitmap.rows().chain([&[][..]])) {
        let (mut count, mut was_ink) = (0, false);
        for (x, is_ink) in (0..).zip(row.iter().map(|pixel| *pixel > 0)) {
            changes[count] = x;
            count += usize::from(std::mem::replace(&mut was_ink, is_ink) != is_ink);
        }
        changes[count] = last - 1;
        count += usize::from(was_ink);
        changes[count] = last;

        let (row_start, mut from) = (stretches.len(), first);
        for (place, &to) in changes[..=count].iter().enumerate() {
            let (own, is_ink) = (stretches.len(), place % 2 == 1);
            stretches.push(Stretch { from, to, y, is_ink, joined: own });
            let reach = i32::from(is_ink);
            while stretches[above].to < from {
                above += 1;
            }
            // Colours alternate along a row.
            let mut other = above + usize::from(stretches[above].is_ink != is_ink);
            while other < row_start && stretches[other].from < to + reach {
                if stretches[other].to > from - reach {
                    join(&mut stretches, other, own);
                }
                other += 2;
            }
            from = to;
        }
        above = row_start;
    }
    let mut sizes = vec![0; stretches.len()];
    for index in 0..stretches.len() {
        let Stretch { from, to, joined, .. } = stretches[index];
        stretches[index].joined = stretches[joined].joined;
        sizes[stretches[index].joined] += (to - from) as usize;
    }
    let (mut pieces, mut counters) = (0, Vec::new());
    for (first, size) in stretches.iter().zip(sizes).skip(1).filter(|(_, size)| *size > 0) {
        if first.is_ink {
            pieces += 1;
        } else {
            counters.push((size, (bitmap.left + first.from, first.y)));
        }
    }
    (pieces, counters)
}

fn join(stretches: &mut [Stretch], a: usize, b: usize) {
    let mut first_of = |mut index: usize| {
        while stretches[index].joined != index {
            stretches[index].joined = stretches[stretches[index].joined].joined;
            index = stretches[index].joined;
        }
        index
    };
    let (a, b) = (first_of(a), first_of(b));
    stretches[a.max(b)].joined = a.min(b);
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use proptest::prelude::*;

    use super::*;

    #[test]
    fn ink_connects_across_corners_and_encloses_counters() {
        let pixels =
            [".#...", "#.#.#", ".#..."].concat().bytes().map(|pixel| u8::from(pixel == b'#')).collect();
        let bitmap = Bitmap { left: 10, top: 3, width: 5, height: 3, pixels };
        assert_eq!(regions(&bitmap), (2, vec![(1, (11, 1))]));
    }

    /// The sizes of the regions of one colour, by flooding a bitmap that has a white margin.
    fn flooded(bitmap: &Bitmap, is_ink: bool) -> Vec<usize> {
        let all = (-1..=bitmap.height as i32).flat_map(|y| (-1..=bitmap.width as i32).map(move |x| (y, x)));
        let mut left: BTreeSet<_> = all.filter(|(y, x)| (bitmap.at(*x, -1 - y) > 0) == is_ink).collect();
        let mut sizes = Vec::new();
        while let Some(first) = left.pop_first() {
            let (mut region, mut done) = (vec![first], 0);
            while let Some(&(y, x)) = region.get(done) {
                let steps = [(0, 1), (1, 0), (0, -1), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)];
                let around = steps[..if is_ink { 8 } else { 4 }].iter().map(|(dy, dx)| (y + dy, x + dx));
                region.extend(around.filter(|next| left.remove(next)));
                done += 1;
            }
            sizes.push(region.len());
        }
        sizes
    }

    proptest! {
        #![proptest_config(ProptestConfig { rng_seed: prop::test_runner::RngSeed::Fixed(1), ..Default::default() })]

        #[test]
        fn agrees_with_flooding(pixels in prop::collection::vec(0_u8..2, 63)) {
            let bitmap = Bitmap { left: 0, top: 0, width: 9, height: 7, pixels };
            let (pieces, counters) = regions(&bitmap);
            prop_assert_eq!(pieces, flooded(&bitmap, true).len());
            prop_assert_eq!(&counters.iter().map(|(size, _)| *size).collect::<Vec<_>>(), &flooded(&bitmap, false)[1..]);
        }
    }
}

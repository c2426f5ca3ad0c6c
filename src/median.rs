//! The median, for every layer.

/// Which of two middle values is the median, when the weight parts evenly between them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Middle {
    Lower,
    Upper,
}

/// The item that parts the weight of an ascending list in two.
pub fn of_sorted<T>(items: &[T], weight: impl Fn(&T) -> f64, middle: Middle) -> Option<&T> {
    of_known_weight(items, items.iter().map(&weight).sum(), weight, middle)
}

/// As [`of_sorted`], for a caller that has summed the weights already.
pub fn of_known_weight<T>(items: &[T], total: f64, weight: impl Fn(&T) -> f64, middle: Middle) -> Option<&T> {
    let (half, mut below) = (total / 2.0, 0.0);
    items.iter().find(|item| {
        below += weight(item);
        below > half || (below == half && middle == Middle::Lower)
    })
}

/// The median of values that count alike; the upper of two.
pub fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<_> = values.into_iter().collect();
    values.sort_unstable_by(f64::total_cmp);
    of_sorted(&values, |_| 1.0, Middle::Upper).copied()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn weights_and_ties_decide_the_middle() {
        assert_eq!([median([]), median([9.0, 1.0, 4.0]), median([2.0, 1.0])], [None, Some(4.0), Some(2.0)]);
        assert_eq!(of_sorted(&[1.0, 2.0], |_| 1.0, Middle::Lower), Some(&1.0));
        assert_eq!(of_sorted(&[1.0, 2.0, 7.0], |value| *value, Middle::Lower), Some(&7.0));
    }
}

//! Finds the values that many measurements share.

use rayon::prelude::*;

use crate::median::{self, Middle};

/// A value, and how much it counts.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Vote {
    pub value: f64,
    pub weight: f64,
}

/// The heaviest clusters, heaviest first, each as its median and its weight.
///
/// A cluster holds the votes within `radius` of a centre, and silences those within `separation`.
pub fn peaks(mut votes: Vec<Vote>, radius: f64, separation: f64, most: usize) -> Vec<Vote> {
    votes.par_sort_by(|a, b| a.value.total_cmp(&b.value));
    let mut peaks = Vec::new();
    while peaks.len() < most && !votes.is_empty() {
        let (mut best, mut start, mut weight) = ((0.0, 0..1), 0, 0.0);
        for (end, vote) in votes.iter().enumerate() {
            weight += vote.weight;
            while vote.value - votes[start].value > 2.0 * radius {
                weight -= votes[start].weight;
                start += 1;
            }
            if weight > best.0 {
                best = (weight, start..end + 1);
            }
        }
        let (weight, cluster) = (best.0, &votes[best.1]);
        let middle = median::of_known_weight(cluster, weight, |vote| vote.weight, Middle::Lower);
        let value = middle.unwrap_or(&cluster[0]).value;
        peaks.push(Vote { value, weight });
        votes.retain(|vote| (vote.value - value).abs() > separation);
    }
    peaks
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_the_median_of_each_cluster_heaviest_first() {
        let votes = [10.0, 11.0, 11.0, 12.0, 14.0, 50.0, 50.0].map(|value| Vote { value, weight: 1.0 });
        let found = peaks(votes.to_vec(), 1.0, 5.0, 9);
        assert_eq!(found, [Vote { value: 11.0, weight: 4.0 }, Vote { value: 50.0, weight: 2.0 }]);
    }
}

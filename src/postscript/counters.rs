//! Counter masks: three or more stems side by side, drawn with equal white between them.

use super::stems::{Found, Stems};
use crate::analysis::discs::{Profile, Structure};
use crate::font::cff::Mask;
use crate::units::PerAxis;

/// Counters within this share of each other were drawn to look equal.
const ALIKE: f64 = 0.1;
const LEAST_STEMS: usize = 3;

/// Each mask has a group in y and one in x, as far as there are any. No stem is in two.
pub fn groups(stems: &PerAxis<Stems>, structure: &Structure) -> Vec<Mask> {
    let PerAxis { x, y } = PerAxis::from_fn(|axis| ladders(&stems[axis], &structure.profiles[axis]));
    let both =
        |place| [&x, &y].into_iter().filter_map(|groups| groups.get(place)).copied().reduce(Mask::union);
    (0..).map_while(both).collect()
}

/// The longest first.
fn ladders(stems: &Stems, profile: &Profile) -> Vec<Mask> {
    let owner = |edge| stems.list.iter().find(|stem| stem.is_stroke() && stem.edges.contains(&edge));
    let facing = profile.gaps.iter().filter_map(|gap| Some([owner(gap.below)?, owner(gap.above)?]));
    let facing: Vec<_> = facing
        .filter(|[below, above]| below.span()[0] < above.span()[0] && !below.clashes_with(above))
        .collect();
    let white = |[below, above]: &[&Found; 2]| above.span()[0] - below.span()[1];

    let climb = |first: &[&Found; 2]| {
        let is_alike = |pair: &&[&Found; 2]| (white(pair) - white(first)).abs() <= ALIKE * white(first);
        let next = |last: &&[&Found; 2]| {
            facing.iter().filter(is_alike).find(|pair| pair[0].number == last[1].number)
        };
        let rungs = std::iter::successors(Some(first), next).map(|pair| pair[1].number);
        [first[0].number].into_iter().chain(rungs).collect::<Vec<_>>()
    };
    let mut ladders: Vec<_> = facing.iter().map(climb).filter(|ladder| ladder.len() >= LEAST_STEMS).collect();
    ladders.sort_by_key(|ladder| std::cmp::Reverse(ladder.len()));

    let mut masks = Vec::<Mask>::new();
    for ladder in ladders {
        let mask = ladder.into_iter().fold(Mask::default(), Mask::with);
        if !masks.iter().any(|other| other.meets(mask)) {
            masks.push(mask);
        }
    }
    masks
}

//! Which strokes run from glyph to glyph. All that share their heights are fitted as one group
//! would fit them, so they land on the same rows whatever else their glyphs hold.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use super::{Class, Generation, Group, ScriptTag, Specimen};
use crate::analysis::discs::Edge;
use crate::units::Ems;

/// In a connected script this share of the letters reach the end of their advance with a stroke.
/// In an italic a few do, with a hook or a tail.
const CONNECTED_SHARE: f64 = 0.55;
/// A joining stroke leaves its letter on the right at these heights. An italic overhangs higher up.
const EXITS: Range<Ems> = Ems(0.0)..Ems(0.38);
const PAST_START: Ems = Ems(0.1);

#[derive(Default)]
pub struct Ports {
    /// For the heights of a port's two sides, the group that has most such ports.
    groups: BTreeMap<[i32; 2], Group>,
    /// The scripts whose letters run into each other.
    connected: BTreeSet<ScriptTag>,
}

impl Ports {
    pub(super) fn find(specimen: &Specimen) -> Self {
        let mut counts: BTreeMap<([i32; 2], Group), usize> = BTreeMap::new();
        let mut letters: BTreeMap<_, [f64; 2]> = BTreeMap::new();
        let is_exit = |edge: &Edge| {
            edge.is_port
                && specimen.em.ems(edge.extent()[0]) > PAST_START
                && EXITS.contains(&specimen.em.ems(edge.level))
        };
        for (group, structure) in specimen.glyphs() {
            let profile = &structure.profiles.y;
            profile.ports().for_each(|(_, heights)| *counts.entry((heights, group)).or_default() += 1);
            if may_connect(group) && group.generation == Generation::Alphabet {
                let [all, reaching] = letters.entry(group.script).or_default();
                *all += 1.0;
                *reaching += f64::from(profile.ports().next().is_some() || profile.edges.iter().any(is_exit));
            }
        }
        letters.retain(|_, [all, reaching]| *reaching >= CONNECTED_SHARE * *all);
        let mut counts = Vec::from_iter(counts);
        // The last for each pair of heights stays.
        counts.sort_by_key(|((_, group), count)| (Reverse(group.generation), *count, Reverse(*group)));
        let mut groups = BTreeMap::new();
        groups.extend(counts.into_iter().map(|(port, _)| port));
        // A serif may touch the next letter without being meant to run into it.
        groups.retain(|_, group: &mut Group| !matches!(group.class, Class::Upper | Class::Figure));
        Self { groups, connected: letters.into_keys().collect() }
    }

    pub fn group(&self, heights: [i32; 2]) -> Option<Group> {
        self.groups.get(&heights).copied()
    }

    /// Whether the glyphs of a group are drawn to run into each other.
    pub fn connects(&self, group: Group) -> bool {
        may_connect(group) && self.connected.contains(&group.script)
    }
}

fn may_connect(group: Group) -> bool {
    matches!(group.class, Class::Lower | Class::Letter)
}

//! Which strokes run from glyph to glyph. All that share their heights are fitted as one group
//! would fit them, so they land on the same rows whatever else their glyphs hold.

use std::collections::BTreeMap;

use super::{Class, Group, Specimen};

/// For the heights of a port's two sides, the group that has most such ports.
#[derive(Default)]
pub struct Ports(BTreeMap<[i32; 2], Group>);

impl Ports {
    pub(super) fn find(specimen: &Specimen) -> Self {
        let mut counts: BTreeMap<([i32; 2], Group), usize> = BTreeMap::new();
        for (group, structure) in specimen.glyphs() {
            structure
                .profiles
                .y
                .ports()
                .for_each(|(_, heights)| *counts.entry((heights, group)).or_default() += 1);
        }
        let mut counts = Vec::from_iter(counts);
        // The last for each pair of heights stays.
        counts.sort_by_key(|((_, group), count)| (*count, std::cmp::Reverse(*group)));
        let mut ports = BTreeMap::new();
        ports.extend(counts.into_iter().map(|(port, _)| port));
        // A serif may touch the next letter without being meant to run into it.
        ports.retain(|_, group: &mut Group| !matches!(group.class, Class::Upper | Class::Figure));
        Self(ports)
    }

    pub fn group(&self, heights: [i32; 2]) -> Option<Group> {
        self.0.get(&heights).copied()
    }
}

//! The regions of a variable font: the instances in which it is fitted, each standing for those nearest to it.

use std::hash::Hash;
use std::ops::RangeInclusive;

use similar::{Algorithm, DiffOp, capture_diff_slices};

use crate::font::{Font, Location};
use crate::units::RegionId;

/// A normalised coordinate of 1, as a font's program has it.
pub const AXIS_END: i32 = 1 << 12;
/// A coordinate is multiplied by its axis's reach and divided by this.
pub const REACH_DIVISOR: i32 = 64;

/// A static font has none.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Regions {
    /// One is the default. Neighbours are numbered in a row, as far as that can be.
    pub centres: Vec<Location>,
    /// For each axis of the font: how far it takes the outlines towards its two ends, in thousandths of an em.
    /// Empty if the font's program cannot tell where it is.
    pub reaches: Vec<[u8; 2]>,
}

impl Regions {
    /// One region for all instances.
    pub fn single() -> Self {
        Self { centres: vec![Location::default()], reaches: Vec::new() }
    }

    pub fn ids(&self) -> impl Iterator<Item = RegionId> + use<> {
        (0..self.centres.len()).map(RegionId::new)
    }

    /// The default's.
    pub fn home(&self) -> RegionId {
        RegionId::new(self.centres.iter().position(Location::is_default).unwrap_or(0))
    }

    /// Where an instance lies, with each axis as long as it reaches.
    pub fn position(&self, instance: &Font) -> Position {
        let along = |(at, reach): (i16, &[u8; 2])| {
            i32::from(at) / ((1 << 14) / AXIS_END) * i32::from(reach[usize::from(at > 0)]) / REACH_DIVISOR
        };
        Position(instance.normalised_location().into_iter().zip(&self.reaches).map(along).collect())
    }

    /// The positions of the centres, in a font at its default.
    pub fn positions(&self, font: &Font) -> Vec<Position> {
        let position = |centre| self.position(font.clone().at(centre).as_ref().unwrap_or(font));
        self.centres.iter().map(position).collect()
    }

    /// The one that an instance lies in.
    pub fn of(&self, instance: &Font) -> RegionId {
        let (own, centres) = (self.position(instance), self.positions(&instance.at_coordinates(&[])));
        self.ids().min_by_key(|id| centres[id.index()].distance(&own)).unwrap_or_default()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Position(pub Vec<i32>);

impl Position {
    /// This distance stands for outlines that are a thousandth of an em apart.
    pub const PER_MILLE: i32 = AXIS_END / REACH_DIVISOR;

    pub fn distance(&self, other: &Self) -> i32 {
        self.0.iter().zip(&other.0).map(|(a, b)| (a - b).abs()).sum()
    }
}

/// A stretch of one axis, from one normalised coordinate to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct AxisRange {
    pub axis: u16,
    /// On the scale of [`AXIS_END`].
    pub ends: [i16; 2],
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct RegionSet(u64);

impl RegionSet {
    pub const CAPACITY: usize = u64::BITS as usize;

    pub fn contains(self, region: RegionId) -> bool {
        self.0 >> region.0 & 1 == 1
    }

    pub fn iter(self) -> impl Iterator<Item = RegionId> {
        (0..Self::CAPACITY).map(RegionId::new).filter(move |region| self.contains(*region))
    }

    pub fn insert(&mut self, region: RegionId) {
        self.0 |= 1 << region.0;
    }

    /// Its runs of consecutive regions.
    pub fn runs(self) -> impl Iterator<Item = RangeInclusive<u16>> {
        let mut rest = self.0;
        std::iter::from_fn(move || {
            let first = (rest != 0).then_some(rest.trailing_zeros())?;
            let end = first + (rest >> first).trailing_ones();
            rest &= u64::MAX.checked_shl(end).unwrap_or(0);
            Some(first as u16..=end as u16 - 1)
        })
    }
}

impl FromIterator<RegionId> for RegionSet {
    fn from_iter<I: IntoIterator<Item = RegionId>>(regions: I) -> Self {
        Self(regions.into_iter().fold(0, |all, region| all | 1 << region.0))
    }
}

/// A list for each of several regions. What they have in common is held once.
#[derive(Clone, Debug, PartialEq)]
pub struct ByRegion<T>(pub Vec<(RegionSet, T)>);

impl<T> Default for ByRegion<T> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<T: Eq + Hash> ByRegion<T> {
    pub fn of(&self, region: RegionId) -> impl Iterator<Item = &T> {
        self.0.iter().filter(move |(regions, _)| regions.contains(region)).map(|(_, item)| item)
    }

    /// Adds a new region's list, which is much `like` that of one that it has.
    pub fn add(&mut self, region: RegionId, like: RegionId, items: Vec<T>) {
        let places = Vec::from_iter((0..self.0.len()).filter(|place| self.0[*place].0.contains(like)));
        let mut shared = vec![None; items.len()];
        let lists = [Vec::from_iter(self.of(like)), Vec::from_iter(&items)];
        for step in capture_diff_slices(Algorithm::Myers, &lists[0], &lists[1]) {
            if let DiffOp::Equal { old_index, new_index, len } = step {
                (0..len).for_each(|next| shared[new_index + next] = Some(places[old_index + next]));
            }
        }
        let mut old = std::mem::take(&mut self.0).into_iter();
        let count = old.len();
        for (number, item) in items.into_iter().enumerate() {
            // Up to the next item that the two share, a third region may have this one.
            let (passed, next) = (count - old.len(), shared[number..].iter().find_map(|place| *place));
            let between = &old.as_slice()[..next.unwrap_or(count) - passed];
            let ahead = shared[number].map(|place| place - passed);
            match ahead.or_else(|| between.iter().position(|(_, known)| *known == item)) {
                Some(ahead) => self.0.extend(old.by_ref().take(ahead + 1)),
                None => self.0.push((RegionSet::default(), item)),
            }
            self.0.last_mut().into_iter().for_each(|(regions, _)| regions.insert(region));
        }
        self.0.extend(old);
    }
}

impl<T: Eq + Hash> FromIterator<(RegionId, Vec<T>)> for ByRegion<T> {
    /// Each list is taken to be like the one before it.
    fn from_iter<I: IntoIterator<Item = (RegionId, Vec<T>)>>(lists: I) -> Self {
        let (mut all, mut last) = (Self::default(), None);
        for (region, items) in lists {
            all.add(region, last.replace(region).unwrap_or(region), items);
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lists_come_back_whole_and_share_what_they_can() {
        let lists = ["abcdef", "abXcdf", "", "abcdef", "YabXcdfZ"];
        let numbered = || (0..).map(RegionId).zip(lists);
        let all: ByRegion<char> = numbered().map(|(id, list)| (id, list.chars().collect())).collect();
        numbered().for_each(|(id, list)| assert_eq!(all.of(id).collect::<String>(), list));
        assert_eq!(all.0.len(), "abcdefXYZ".len());
    }

    #[test]
    fn a_set_knows_its_runs() {
        let set: RegionSet = [0, 1, 5, 62, 63].map(RegionId).into_iter().collect();
        assert_eq!(Vec::from_iter(set.runs()), [0..=1, 5..=5, 62..=63]);
    }
}

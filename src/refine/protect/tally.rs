//! What a fit does to each feature at one size, kept up to date as trials change the fit.

use fixedbitset::FixedBitSet;

use super::foresee::Fit;
use super::lists::Lists;
use super::probes::{FARTHEST_MOVE, Probes, harm};
use crate::analysis::graph::{FeatureKind, Graph};
use crate::units::PointId;

/// Two ends cannot come nearer by more than this many pixels.
const MOST_LOSS: f32 = 2.6;
/// A gap is level if its normal has this much of y. From this many pixels on it deserves a white
/// row, which may be tinted this much from either side.
const LEVEL: f32 = 0.98;
const ROW_FROM: f32 = 0.55;
const TINT: f32 = 0.15;
/// It must also run this many pixels.
const SHORTEST_ROW: f32 = 1.0;

/// A probe at this size, in pixels.
#[derive(Clone, Copy, Default)]
struct Entry {
    growth: f32,
    /// Any less growth harms it.
    least_growth: f32,
    least: f32,
}

/// A level gap.
#[derive(Clone, Copy, Default)]
struct Row {
    probe: usize,
    length: f32,
    /// Its floor and ceiling at this size, with the tint that they may have.
    drawn: [f32; 2],
    moves: [f32; 2],
    is_wanted: bool,
    is_gray: bool,
}

/// Only what a point's move adds to each sum is applied. The says are such that no rounding builds up.
pub struct Tally<'p> {
    probes: &'p Probes,
    /// For each point, the probes and the rows that it has a say in.
    says: [Lists<(u32, f32)>; 2],
    entries: Vec<Entry>,
    rows: Vec<Row>,
    /// The moves that the sums hold.
    moves: Vec<f32>,
    harmed: FixedBitSet,
    /// The points that have been carried too far.
    strays: FixedBitSet,
    /// How many gaps have no white row.
    pub gray: usize,
}

impl<'p> Tally<'p> {
    pub fn new(graph: &Graph, probes: &'p Probes, points: usize) -> Self {
        let row = |place: usize| {
            let feature = &graph.features[probes.list[place].index];
            let is_level_gap = feature.kind == FeatureKind::Gap && feature.across[1] >= LEVEL;
            is_level_gap.then(|| Row { probe: place, length: feature.length, ..Row::default() })
        };
        let rows: Vec<_> = (0..probes.list.len()).filter_map(row).collect();
        let says = |(number, probe): (u32, usize)| {
            probes.terms(&probes.list[probe]).iter().map(move |(point, say)| (point.index(), (number, *say)))
        };
        Self {
            probes,
            says: [
                Lists::new(points, (0..).zip(0..probes.list.len()).flat_map(says)),
                Lists::new(points, (0..).zip(rows.iter().map(|row| row.probe)).flat_map(says)),
            ],
            entries: vec![Entry::default(); probes.list.len()],
            rows,
            moves: vec![0.0; points],
            harmed: FixedBitSet::with_capacity(probes.list.len()),
            strays: FixedBitSet::with_capacity(points),
            gray: 0,
        }
    }

    /// Takes up a new size.
    pub fn start(&mut self, fit: &Fit) {
        for (entry, probe) in self.entries.iter_mut().zip(&self.probes.list) {
            let drawn = probe.drawn * fit.scale;
            let least = probe.need.least(drawn);
            let is_watched = least > 0.0 && drawn - least < MOST_LOSS;
            *entry =
                Entry { growth: 0.0, least_growth: if is_watched { least - drawn } else { f32::MIN }, least };
        }
        for row in &mut self.rows {
            let probe = &self.probes.list[row.probe];
            let (floor, drawn) = (probe.floor * fit.scale, probe.drawn * fit.scale);
            let is_watched = self.entries[row.probe].least_growth > f32::MIN;
            row.is_wanted = is_watched & (drawn >= ROW_FROM) & (row.length * fit.scale >= SHORTEST_ROW);
            (row.drawn, row.moves, row.is_gray) = ([floor - TINT, floor + drawn + TINT], [0.0; 2], false);
        }
        self.gray = 0;
        self.moves.fill(0.0);
        self.update(fit, &fit.named);
    }

    pub fn update(&mut self, fit: &Fit, changed: &[PointId]) {
        let harmed = self.harmed.as_mut_slice();
        for point in changed.iter().map(|point| point.index()) {
            let now = fit.moves[point];
            let by = now - std::mem::replace(&mut self.moves[point], now);
            self.strays.set(point, now.abs() > FARTHEST_MOVE);
            for &(place, say) in self.says[0].of(point) {
                let entry = &mut self.entries[place as usize];
                entry.growth += say * by;
                let (word, bit) = (&mut harmed[(place / usize::BITS) as usize], place % usize::BITS);
                *word = *word & !(1 << bit) | usize::from(entry.growth < entry.least_growth) << bit;
            }
            for &(place, say) in self.says[1].of(point) {
                let row = &mut self.rows[place as usize];
                row.moves[usize::from(say > 0.0)] += say.abs() * by;
                let is_gray = row.is_wanted & row.lacks_white();
                self.gray = self.gray + usize::from(is_gray) - usize::from(row.is_gray);
                row.is_gray = is_gray;
            }
        }
    }

    /// The harmed probes, each by its place and with its harm.
    pub fn faults(&self) -> impl Iterator<Item = (usize, f32)> {
        let with_harm = |place: usize| {
            let Entry { growth, least_growth, least } = self.entries[place];
            (place, harm(least_growth - growth, least))
        };
        self.harmed.ones().map(with_harm)
    }

    /// The places of the probes that lack a white row.
    pub fn gray_gaps(&self) -> impl Iterator<Item = usize> {
        self.rows.iter().filter(|row| row.is_gray).map(|row| row.probe)
    }

    /// The points that the fit has carried too far, each with its harm.
    pub fn strays(&self) -> impl Iterator<Item = (PointId, f32)> {
        self.strays.ones().map(|point| (PointId::new(point), 1.0 + self.moves[point].abs() - FARTHEST_MOVE))
    }
}

impl Row {
    fn lacks_white(&self) -> bool {
        // Offset, so that truncation rounds down for any height in a glyph.
        let first_row = (self.drawn[0] + self.moves[0] + 1024.0) as i32 + 1 - 1024;
        first_row as f32 + 1.0 > self.drawn[1] + self.moves[1]
    }
}

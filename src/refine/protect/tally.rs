//! What a fit does to each feature at one size, kept up to date as trials change the fit.

use super::foresee::Fit;
use super::probes::{PointBits, Probe, Probes};
use crate::analysis::graph::{FeatureKind, Graph};

/// Two ends cannot come nearer by more than this many pixels.
const MOST_LOSS: f32 = 2.6;
/// A gap is level if its normal has this much of y. From this many pixels on it deserves a white
/// row, which may be tinted this much from either side.
const LEVEL: f32 = 0.98;
const ROW_FROM: f32 = 0.55;
const TINT: f32 = 0.15;
/// It must also run this many pixels.
const SHORTEST_ROW: f32 = 1.0;

pub struct Entry<'p> {
    pub probe: &'p Probe,
    pub harm: f32,
    wants_row: bool,
    is_gray: bool,
}

pub struct Tally<'p> {
    probes: &'p Probes,
    /// The features that show at this size, and are small enough to be harmed.
    pub entries: Vec<Entry<'p>>,
    /// Each entry's points, side by side so that they are quick to go through.
    points: Vec<PointBits>,
    /// The moves of the fit's named points that the entries are up to date with.
    moves: Vec<f32>,
    /// How many entries are harmed, and how many gaps have no white row.
    pub harmed: usize,
    pub gray: usize,
}

impl<'p> Tally<'p> {
    pub fn new(graph: &Graph, probes: &'p Probes, fit: &Fit) -> Self {
        let entry = |probe: &'p Probe| {
            let (feature, drawn) = (&graph.features[probe.index], probe.drawn * fit.scale);
            let is_level_gap = feature.kind == FeatureKind::Gap && feature.across[1] >= LEVEL;
            let wants_row = is_level_gap && drawn >= ROW_FROM && feature.length * fit.scale >= SHORTEST_ROW;
            let least = probe.need.least(drawn);
            (least > 0.0 && drawn - least < MOST_LOSS).then_some(Entry {
                probe,
                harm: 0.0,
                wants_row,
                is_gray: false,
            })
        };
        let mut entries = Vec::with_capacity(probes.list.len());
        entries.extend(probes.list.iter().filter_map(entry));
        let points = entries.iter().map(|entry| entry.probe.points).collect();
        let mut tally =
            Self { probes, entries, points, moves: vec![f32::INFINITY; fit.named.len()], harmed: 0, gray: 0 };
        tally.update(fit);
        tally
    }

    pub fn update(&mut self, fit: &Fit) {
        let moved = fit.named.iter().zip(&mut self.moves).filter_map(|(point, known)| {
            let now = fit.moves[point.index()];
            (std::mem::replace(known, now) != now).then_some(*point)
        });
        let moved: PointBits = moved.collect();
        for index in (0..self.points.len()).filter(|index| self.points[*index].may_meet(moved)) {
            let entry = &mut self.entries[index];
            let (harm, is_gray) = (
                self.probes.harm(entry.probe, fit),
                entry.wants_row && lacks_row(self.probes, entry.probe, fit),
            );
            self.harmed = self.harmed + usize::from(harm > 0.0) - usize::from(entry.harm > 0.0);
            self.gray = self.gray + usize::from(is_gray) - usize::from(entry.is_gray);
            (entry.harm, entry.is_gray) = (harm, is_gray);
        }
    }

    /// The harmed entries, each with its place.
    pub fn faults(&self) -> impl Iterator<Item = (usize, &Entry<'p>)> {
        self.entries.iter().enumerate().filter(|(_, entry)| entry.harm > 0.0).take(self.harmed)
    }
}

fn lacks_row(probes: &Probes, probe: &Probe, fit: &Fit) -> bool {
    let [mut low, mut high] = [probe.floor, probe.floor + probe.drawn].map(|level| level * fit.scale);
    for (point, say) in probes.terms(probe) {
        *(if *say < 0.0 { &mut low } else { &mut high }) += say.abs() * fit.moves[point.index()];
    }
    // Offset, so that truncation rounds down for any height in a glyph.
    let first_row = (low - TINT + 1024.0) as i32 + 1 - 1024;
    first_row as f32 + 1.0 > high + TINT
}

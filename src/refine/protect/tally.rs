//! What a fit does to each feature at one size, kept up to date as trials change the fit.

use fixedbitset::FixedBitSet;

use super::foresee::Fit;
use super::lists::Lists;
use super::probes::{FARTHEST_MOVE, Probe, Probes};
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

#[derive(Clone, Copy, Default)]
struct Entry {
    /// Whether the feature shows at this size, and is small enough to be harmed.
    is_watched: bool,
    wants_row: bool,
    is_gray: bool,
    harm: f32,
    /// The update that last looked at it.
    seen: u32,
}

pub struct Tally<'p> {
    graph: &'p Graph,
    probes: &'p Probes,
    /// For each point, the probes that it has a say in.
    probes_of_point: Lists,
    entries: Vec<Entry>,
    update: u32,
    harmed: FixedBitSet,
    /// The points that have been carried too far.
    strays: FixedBitSet,
    /// How many gaps have no white row.
    pub gray: usize,
}

impl<'p> Tally<'p> {
    pub fn new(graph: &'p Graph, probes: &'p Probes, points: usize) -> Self {
        let says = probes.list.iter().enumerate().flat_map(|(place, probe)| {
            probes.terms(probe).iter().map(move |(point, _)| (point.index(), place))
        });
        Self {
            graph,
            probes,
            probes_of_point: Lists::new(points, says),
            entries: vec![Entry::default(); probes.list.len()],
            update: 0,
            harmed: FixedBitSet::with_capacity(probes.list.len()),
            strays: FixedBitSet::with_capacity(points),
            gray: 0,
        }
    }

    /// Takes up a new size.
    pub fn start(&mut self, fit: &Fit) {
        self.gray = 0;
        self.harmed.clear();
        for (place, probe) in self.probes.list.iter().enumerate() {
            let (feature, drawn) = (&self.graph.features[probe.index], probe.drawn * fit.scale);
            let is_level_gap = feature.kind == FeatureKind::Gap && feature.across[1] >= LEVEL;
            let wants_row = is_level_gap && drawn >= ROW_FROM && feature.length * fit.scale >= SHORTEST_ROW;
            let least = probe.need.least(drawn);
            let is_watched = least > 0.0 && drawn - least < MOST_LOSS;
            self.entries[place] = Entry { is_watched, wants_row, ..Entry::default() };
            if is_watched {
                self.look_at(place, fit);
            }
        }
        fit.named.iter().for_each(|point| self.strays.set(point.index(), excess(fit, *point) > 0.0));
    }

    pub fn update(&mut self, fit: &Fit, changed: &[PointId]) {
        self.update += 1;
        for point in changed {
            self.strays.set(point.index(), excess(fit, *point) > 0.0);
            for next in 0..self.probes_of_point.of(point.index()).len() {
                let place = self.probes_of_point.of(point.index())[next] as usize;
                let entry = &mut self.entries[place];
                if entry.is_watched && std::mem::replace(&mut entry.seen, self.update) != self.update {
                    self.look_at(place, fit);
                }
            }
        }
    }

    fn look_at(&mut self, place: usize, fit: &Fit) {
        let (entry, probe) = (&mut self.entries[place], &self.probes.list[place]);
        let (harm, is_gray) =
            (self.probes.harm(probe, fit), entry.wants_row && lacks_row(self.probes, probe, fit));
        if (harm > 0.0) != (entry.harm > 0.0) {
            self.harmed.toggle(place);
        }
        self.gray = self.gray + usize::from(is_gray) - usize::from(entry.is_gray);
        (entry.harm, entry.is_gray) = (harm, is_gray);
    }

    /// The harmed probes, each by its place and with its harm.
    pub fn faults(&self) -> impl Iterator<Item = (usize, f32)> {
        self.harmed.ones().map(|place| (place, self.entries[place].harm))
    }

    /// The points that the fit has carried too far, each with its harm.
    pub fn strays(&self, fit: &Fit) -> impl Iterator<Item = (PointId, f32)> {
        self.strays.ones().map(PointId::new).map(|point| (point, 1.0 + excess(fit, point)))
    }
}

fn excess(fit: &Fit, point: PointId) -> f32 {
    fit.moves[point.index()].abs() - FARTHEST_MOVE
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

//! What a fit does to each feature at one size, kept up to date as trials change the fit.
//!
//! The probes stand in blocks as wide as a vector. Neighbours on the outline share a block, so a point
//! has a say in few.

use wide::f32x8;

use super::Measured;
use super::floats::{self, WIDTH};
use super::gauge::NO_NEED;
use super::probes::{self, Probes};
use crate::analysis::graph::{FeatureKind, Graph};
use crate::lists::Lists;
use crate::units::{Pixels, PointId};

/// Two ends cannot come nearer by more than this many pixels.
const MOST_LOSS: f32 = 2.6;
/// A gap is level if its normal has this much of y. From this many pixels on it deserves a white
/// row, which may be tinted this much from either side.
const LEVEL: f32 = 0.98;
const ROW_FROM: f32 = 0.55;
const TINT: f32 = 0.15;
/// It must also run this many pixels.
const SHORTEST_ROW: f32 = 1.0;
/// No glyph reaches this many pixels under the baseline. Added to a height, it makes truncation round down.
const BELOW_ALL: f32 = 1024.0;

/// What a block of probes needs at this size.
#[derive(Clone, Copy)]
struct Needs {
    least_growth: f32x8,
    steepness: f32x8,
}

/// Only what a point's move adds to each sum is applied. The says are such that no rounding builds up.
pub struct Tally<'a> {
    instance: &'a Measured<'a>,
    probes: &'a Probes,
    /// The level gaps, each as its probe and its length.
    rows: Vec<(usize, f32)>,
    /// For each point, the blocks of sums that it has a say in.
    says: Lists<u32>,
    blocks: Vec<Says>,
    /// The probes' growths, and then the moves of the level gaps' floors and ceilings, block by block.
    sums: Vec<f32x8>,
    /// The same as of the last [`Self::keep`].
    kept: Vec<f32x8>,
    needs: Vec<Needs>,
    /// The level gaps' floors and ceilings at this size, with the tint that they may have.
    drawn_rows: Vec<[f32x8; 2]>,
}

/// One point's says in a block of sums.
struct Says {
    block: usize,
    says: f32x8,
}

impl<'a> Tally<'a> {
    pub fn new(graph: &Graph, instance: &'a Measured<'a>, probes: &'a Probes) -> Self {
        let row = |(place, probe): (usize, &probes::Probe)| {
            let feature = &graph.features[probe.index];
            (feature.kind == FeatureKind::Gap && feature.across[1] >= LEVEL)
                .then_some((place, feature.length))
        };
        let mut rows = Vec::with_capacity(probes.list.len());
        rows.extend(probes.list.iter().enumerate().filter_map(row));
        let (of_probes, of_rows) = (probes.list.len().div_ceil(WIDTH), rows.len().div_ceil(WIDTH));

        let (points, room) = (instance.shape.points.len(), 2 * probes.list.len());
        let (mut blocks, mut links) = (Vec::<Says>::with_capacity(room), Vec::with_capacity(room));
        // Each point's last entry, for an even block and for an odd one.
        let mut latest = vec![[usize::MAX; 2]; points];
        let mut add = |point: PointId, block: usize, place: usize, say: f32| {
            let entry = &mut latest[point.index()][block % 2];
            if blocks.get(*entry).is_none_or(|known| known.block != block) {
                *entry = blocks.len();
                links.push((point.0.into(), blocks.len() as u32));
                blocks.push(Says { block, says: f32x8::ZERO });
            }
            blocks[*entry].says.as_mut_array()[place % WIDTH] = say;
        };
        for (place, probe) in probes.list.iter().enumerate() {
            probes.terms(probe).iter().for_each(|&(point, say)| add(point, place / WIDTH, place, say));
        }
        for (place, (probe, _)) in rows.iter().enumerate() {
            for &(point, say) in probes.terms(&probes.list[*probe]) {
                add(point, of_probes + 2 * (place / WIDTH) + usize::from(say > 0.0), place, say.abs());
            }
        }
        let sums = vec![f32x8::ZERO; of_probes + 2 * of_rows];
        Self {
            instance,
            probes,
            rows,
            says: Lists::new(points, &links),
            blocks,
            kept: sums.clone(),
            sums,
            needs: vec![Needs { least_growth: f32x8::splat(NO_NEED), steepness: f32x8::ONE }; of_probes],
            drawn_rows: vec![[f32x8::ZERO, f32x8::splat(f32::MAX)]; of_rows],
        }
    }

    /// Takes up a new size, with no point moved.
    pub fn start(&mut self, lane: usize) {
        let (gauges, scale) = (&self.instance.gauges, floats::in_lane(&self.instance.scales, lane));
        for (needs, probes) in self.needs.iter_mut().zip(self.probes.list.chunks(WIDTH)) {
            let (mut least_growth, mut drawn) = ([NO_NEED; WIDTH], [0.0; WIDTH]);
            for ((probe, least_growth), drawn) in probes.iter().zip(&mut least_growth).zip(&mut drawn) {
                let gauge = &gauges[probe.index];
                (*least_growth, *drawn) = (floats::in_lane(&gauge.least_growth, lane), gauge.drawn);
            }
            let (least_growth, drawn) = (f32x8::from(least_growth), f32x8::from(drawn) * scale);
            let least_growth = least_growth.simd_gt(-MOST_LOSS).select(least_growth, f32x8::splat(NO_NEED));
            *needs = Needs { least_growth, steepness: probes::steepness(least_growth, drawn) };
        }
        for (place, &(probe, length)) in self.rows.iter().enumerate() {
            let gauge = &gauges[self.probes.list[probe].index];
            let (floor, drawn) = (gauge.floor * scale, gauge.drawn * scale);
            let is_watched = floats::in_lane(&gauge.least_growth, lane) > -MOST_LOSS;
            let is_wanted = is_watched & (drawn >= ROW_FROM) & (length * scale >= SHORTEST_ROW);
            let [floors, ceilings] = &mut self.drawn_rows[place / WIDTH];
            floors.as_mut_array()[place % WIDTH] = floor - TINT;
            ceilings.as_mut_array()[place % WIDTH] = if is_wanted { floor + drawn + TINT } else { f32::MAX };
        }
        self.sums.fill(f32x8::ZERO);
    }

    #[inline]
    pub fn add_move(&mut self, point: PointId, by: Pixels) {
        let by = f32x8::splat(floats::float(by));
        for entry in self.says.of(point.index()) {
            let Says { block, says } = &self.blocks[*entry as usize];
            self.sums[*block] += *says * by;
        }
    }

    pub fn keep(&mut self) {
        self.kept.copy_from_slice(&self.sums);
    }

    pub fn undo(&mut self) {
        self.sums.copy_from_slice(&self.kept);
    }

    pub fn harm(&self) -> f32 {
        let harms = self.needs.iter().zip(&self.sums).map(|(needs, growth)| needs.harm(*growth));
        floats::total(harms.fold(f32x8::ZERO, |sum, harm| sum + harm))
    }

    /// Visits the harmed probes, each by its place and with its harm.
    #[inline]
    pub fn each_fault(&self, mut visit: impl FnMut(usize, f32)) {
        for (block, (needs, growth)) in self.needs.iter().zip(&self.sums).enumerate() {
            for place in floats::places(growth.simd_lt(needs.least_growth)) {
                visit(block * WIDTH + place, needs.harm(*growth).as_array()[place]);
            }
        }
    }

    /// The first probe that has been harmed since the last [`Self::keep`].
    pub fn new_fault(&self) -> Option<usize> {
        let blocks = self.needs.iter().zip(&self.sums).zip(&self.kept).enumerate();
        blocks.into_iter().find_map(|(block, ((needs, now), before))| {
            let is_new = now.simd_lt(needs.least_growth) & before.simd_ge(needs.least_growth);
            floats::places(is_new).next().map(|place| block * WIDTH + place)
        })
    }

    /// For each block of level gaps, which of them have no white row.
    fn gray(&self) -> impl Iterator<Item = f32x8> {
        let moves = self.sums[self.needs.len()..].as_chunks::<2>().0;
        self.drawn_rows.iter().zip(moves).map(|([floor, ceiling], [lifted, raised])| {
            let row_under = (*floor + *lifted + BELOW_ALL).fast_trunc_int().round_float() - BELOW_ALL;
            (row_under + 2.0).simd_gt(*ceiling + *raised)
        })
    }

    pub fn gray_count(&self) -> f32 {
        floats::total(self.gray().fold(f32x8::ZERO, |count, is_gray| count + (is_gray & f32x8::ONE)))
    }

    /// Visits the probes that lack a white row.
    #[inline]
    pub fn each_gray_gap(&self, mut visit: impl FnMut(usize)) {
        for (block, is_gray) in self.gray().enumerate() {
            floats::places(is_gray).for_each(|place| visit(self.rows[block * WIDTH + place].0));
        }
    }
}

impl Needs {
    #[inline]
    fn harm(&self, growth: f32x8) -> f32x8 {
        probes::harm(self.least_growth - growth, self.steepness)
    }
}

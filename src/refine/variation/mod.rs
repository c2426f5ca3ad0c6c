//! Makes a plan that was found at a variable font's default hold over its whole design space.
//!
//! The font program measures each instance's own distances, so most hints hold as they are. This
//! stage looks at every glyph in every master, mends the hints that would not, and writes cvar.

mod controls;
mod masters;
mod repair;
mod strokes;
mod tracks;
pub mod weights;

use rayon::prelude::*;
use read_fonts::types::F2Dot14;

use crate::bytecode::ControlTable;
use crate::error::Error;
use crate::font::{Coordinates, Font, Region, TaggedTable};
use crate::plan::{Control, GlyphPlan, Plan};
use crate::units::{GlyphId, Units};
use masters::Masters;
use tracks::Use;

/// Bounds the work. The rarest masters beyond this, which serve single glyphs, are not looked at.
const MOST_MASTERS: usize = 128;
/// Letters are fitted in this many instances. Each costs as much as a static font.
const MOST_SAMPLES: usize = 6;
/// The control values follow a master that has this share of the commonest one's glyphs.
const COMMON: f64 = 0.05;
/// cvar counts the bytes of its headers, and of each master's deltas, in 16 bits.
const MOST_AXES: usize = 64;
const MOST_CONTROLS: usize = 16_000;

/// A variable font at the places where its hints must hold.
pub struct DesignSpace<'a> {
    default: &'a Font<'a>,
    /// Those that cvar uses. Their peaks are the first instances.
    regions: Vec<Region>,
    instances: Vec<Font<'a>>,
    /// Where letters are fitted.
    samples: Vec<Font<'a>>,
}

impl<'a> DesignSpace<'a> {
    /// None if the font's outlines do not vary.
    pub fn of(font: &'a Font<'a>) -> Option<Self> {
        let mut all = font.regions();
        all.truncate(MOST_MASTERS);
        let least_users = COMMON * all.first()?.1 as f64;
        let mut regions: Vec<Region> = Vec::new();
        for (region, _) in all.iter().filter(|(_, users)| *users as f64 >= least_users) {
            // Of two masters that each reach the other's peak, neither could be given its own value.
            let is_entangled =
                |other: &Region| other.share_at(&region.peak()) > 0.0 && region.share_at(&other.peak()) > 0.0;
            if !regions.iter().any(is_entangled) {
                regions.push(region.clone());
            }
        }
        let mut places: Vec<Coordinates> = regions.iter().map(Region::peak).collect();
        for place in all.iter().map(|(region, _)| region.peak()).chain(font.corners().into_iter().skip(1)) {
            if !places.contains(&place) {
                places.push(place);
            }
        }
        // Between the masters, strokes round differently again.
        let halfway = places
            .iter()
            .map(|place| place.iter().map(|along| F2Dot14::from_bits(along.to_bits() / 2)).collect());
        let samples = places.iter().cloned().chain(halfway).take(MOST_SAMPLES);
        let samples = samples.map(|place: Coordinates| font.at_coordinates(&place)).collect();
        let instances = places.iter().map(|place| font.at_coordinates(place)).collect();
        Some(Self { default: font, regions, instances, samples })
    }

    /// Mends the hints of the glyphs that are open to it, and parts the controls whose users part.
    pub fn adapt(&self, plan: &mut Plan, is_open: impl Fn(GlyphId) -> bool + Sync) {
        let em = self.default.units_per_em();
        let mend = |(id, glyph): (usize, &mut GlyphPlan)| {
            let id = GlyphId::new(id);
            let Some(masters) = self.masters(id, glyph, &self.instances).filter(|_| is_open(id)) else {
                return Vec::new();
            };
            strokes::face_each_other(glyph, &masters, em);
            repair::repair(glyph, &masters, em);
            tracks::uses(id, glyph, &masters)
        };
        let uses: Vec<Use> = plan.glyphs.par_iter_mut().enumerate().flat_map_iter(mend).collect();
        controls::regroup(plan, &uses, em);
    }

    /// The cvar table. It depends on the plan alone, so that a saved plan gives the same one.
    pub fn control_variations(&self, plan: &Plan) -> Result<Option<TaggedTable>, Error> {
        if self.default.variation_axis_count() > MOST_AXES || plan.controls.len() > MOST_CONTROLS {
            return Ok(None);
        }
        let shares: Vec<Vec<f64>> = (self.regions.iter().map(Region::peak))
            .map(|peak| self.regions.iter().map(|region| region.share_at(&peak)).collect())
            .collect();
        let tracks = self.tracks(plan, &self.instances[..self.regions.len()]);
        let deltas: Vec<_> = tracks.iter().map(|track| deltas(track, &shares)).collect();
        let table = ControlTable::new(self.default, &plan.controls);
        let of_region = |(index, region)| {
            (region, table.deltas(deltas.iter().map(|control: &Vec<i16>| control[index]).collect()))
        };
        self.default.cvar(self.regions.iter().enumerate().map(of_region))
    }

    /// The commonest masters and the places halfway to them, each with the plan's control values as they are there.
    pub fn samples(&self, plan: &Plan) -> Vec<(&Font<'a>, Vec<Control>)> {
        let tracks = self.tracks(plan, &self.samples);
        let controls = |master: usize| {
            let varied = |(control, track): (&Control, &Vec<f64>)| Control {
                value: Units::nearest(f64::from(control.value.0) + track[master]),
                ..control.clone()
            };
            plan.controls.iter().zip(&tracks).map(varied).collect()
        };
        self.samples.iter().enumerate().map(|(master, font)| (font, controls(master))).collect()
    }

    /// How each control changes in these instances.
    fn tracks(&self, plan: &Plan, instances: &[Font]) -> Vec<Vec<f64>> {
        let measure = |(id, glyph): (usize, &GlyphPlan)| {
            let id = GlyphId::new(id);
            self.masters(id, glyph, instances).map_or(Vec::new(), |masters| tracks::uses(id, glyph, &masters))
        };
        let users = plan.glyphs.par_iter().enumerate().filter(|(_, glyph)| tracks::has_uses(glyph));
        let uses: Vec<Use> = users.flat_map_iter(measure).collect();
        tracks::of_controls(&plan.controls, &uses, instances.len())
    }

    /// A glyph that has hints, in these instances.
    fn masters(&self, id: GlyphId, plan: &GlyphPlan, instances: &[Font]) -> Option<Masters> {
        if plan.is_empty() { None } else { Masters::new(self.default, instances, id) }
    }
}

/// The deltas that add up to `track` at each peak, given each region's share there. A region's
/// delta is what the others leave over, and each sweep settles at least one more.
fn deltas(track: &[f64], shares: &[Vec<f64>]) -> Vec<i16> {
    let mut deltas = vec![0_i16; track.len()];
    for _ in 0..track.len() {
        let before = deltas.clone();
        for (index, (wanted, shares)) in track.iter().zip(shares).enumerate() {
            deltas[index] = 0;
            let given: f64 = shares.iter().zip(&deltas).map(|(share, delta)| share * f64::from(*delta)).sum();
            deltas[index] = (wanted - given).round() as i16;
        }
        if deltas == before {
            break;
        }
    }
    deltas
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_corner_master_gets_what_its_axes_leave_over() {
        // The corner comes first, before the two masters that it depends on.
        let shares = [vec![1.0, 1.0, 1.0], vec![0.0, 1.0, 0.0], vec![0.0, 0.0, 1.0]];
        assert_eq!(super::deltas(&[100.0, 70.0, -10.0], &shares), [40, 70, -10]);
    }
}

//! A variable font's design space: its regions, the rules that suit each, and control values that follow the masters.

pub mod centres;
mod controls;
mod masters;
mod strokes;
pub mod suiting;
mod tracks;

use rayon::prelude::*;

use crate::bytecode::ControlTable;
use crate::error::Error;
use crate::font::{Coordinates, Font, Master, TaggedTable};
use crate::plan::{Control, GlyphPlan, Plan};
use crate::units::{CvtId, GlyphId, Units};
use masters::Masters;
use tracks::Use;

/// Bounds the work. The rarest masters beyond this, which serve single glyphs, are not looked at.
const MOST_MASTERS: usize = 128;
/// The control values follow a master that has this share of the commonest one's glyphs.
const COMMON: f64 = 0.05;
/// cvar counts the bytes of its headers, and of each master's deltas, in 16 bits.
const MOST_AXES: usize = 64;
const MOST_CONTROLS: usize = 16_000;

/// How a plan's control values vary.
pub struct DesignSpace {
    /// The masters that cvar uses.
    masters: Vec<Master>,
    /// For each control, a delta for each master. None for one that no hint of the default names.
    deltas: Vec<Option<Vec<i16>>>,
}

impl DesignSpace {
    /// Looks at every glyph in every master. The strokes of the glyphs that are open to it are measured between
    /// points that stay opposite, and the controls whose users part are parted. None for a static font.
    pub fn survey(font: &Font, plan: &mut Plan, is_open: impl Fn(GlyphId) -> bool + Sync) -> Option<Self> {
        let (em, masters) = (font.units_per_em(), font.is_variable().then(|| common_masters(font))?);
        let mut places: Vec<Coordinates> = masters.iter().map(Master::peak).collect();
        // Deltas add up at the corners, even where no master is.
        for corner in font.corners().iter().skip(1).filter_map(|corner| font.clone().at(corner).ok()) {
            if !places.iter().any(|known| known == corner.location()) {
                places.push(corner.location().into());
            }
        }
        let instances = Vec::from_iter(places.iter().map(|place| font.at_coordinates(place)));
        let measure = |(id, glyph): (usize, &mut GlyphPlan)| {
            let id = GlyphId::new(id);
            let drawings = tracks::has_uses(glyph).then(|| Masters::new(font, &instances, id)).flatten();
            let Some(drawings) = drawings else { return Vec::new() };
            if is_open(id) {
                strokes::face_each_other(glyph, &drawings, em);
            }
            tracks::uses(id, glyph, &drawings)
        };
        let mut uses: Vec<Use> = plan.glyphs.par_iter_mut().enumerate().flat_map_iter(measure).collect();
        controls::regroup(plan, &mut uses, is_open, em);

        let shares = Vec::from_iter(places[..masters.len()].iter().map(|peak| shares_at(&masters, peak)));
        let is_varied = font.variation_axis_count() <= MOST_AXES && plan.controls.len() <= MOST_CONTROLS;
        let of_track = |track: Vec<f64>| deltas(&track[..if is_varied { masters.len() } else { 0 }], &shares);
        let deltas = tracks::of_controls(&plan.controls, &uses).into_iter().map(|track| track.map(of_track));
        Some(Self { deltas: deltas.collect(), masters })
    }

    /// The control values as the font's program finds them in an instance.
    pub fn controls_in(&self, instance: &Font, controls: &[Control]) -> Vec<Control> {
        let shares = shares_at(&self.masters, instance.location());
        let varied = |(control, deltas): (&Control, &Option<Vec<i16>>)| {
            let change = deltas.iter().flatten().zip(&shares).map(|(delta, share)| f64::from(*delta) * share);
            Control {
                value: Units::nearest(f64::from(control.value.0) + change.sum::<f64>()),
                ..control.clone()
            }
        };
        controls.iter().zip(&self.deltas).map(varied).collect()
    }

    /// Whether a control value is known away from the default.
    pub fn follows(&self, control: CvtId) -> bool {
        self.deltas[control.index()].is_some()
    }

    /// The cvar table of a compacted plan, whose controls have these `numbers` now.
    pub fn cvar(
        &self,
        font: &Font,
        plan: &Plan,
        numbers: &[Option<CvtId>],
    ) -> Result<Option<TaggedTable>, Error> {
        let (table, reaches) =
            (ControlTable::new(font, &plan.controls, &plan.settings.regions), &plan.settings.regions.reaches);
        let column = |(place, master): (usize, &Master)| {
            let mut column = vec![0; plan.controls.len()];
            for (number, deltas) in numbers.iter().zip(&self.deltas) {
                if let Some((number, delta)) =
                    number.zip(deltas.as_ref().and_then(|deltas| deltas.get(place)))
                {
                    column[number.index()] = *delta;
                }
            }
            (master.clone(), table.deltas(column))
        };
        let mut columns = Vec::from_iter(self.masters.iter().enumerate().map(column));
        for (axis, is_high) in (0..reaches.len()).flat_map(|axis| [(axis, false), (axis, true)]) {
            let (master, own) =
                (Master::at_end(axis, reaches.len(), is_high), table.axis_deltas(axis, is_high));
            match columns.iter_mut().find(|(known, _)| *known == master) {
                Some((_, column)) => column.iter_mut().zip(own).for_each(|(delta, own)| *delta += own),
                None => columns.extend((reaches[axis][usize::from(is_high)] > 0).then_some((master, own))),
            }
        }
        font.cvar(columns.iter().map(|(master, column)| (master, column.clone())))
    }
}

fn common_masters(font: &Font) -> Vec<Master> {
    let (all, mut masters) = (font.masters(), Vec::<Master>::new());
    let least_users = COMMON * all.first().map_or(0.0, |(_, users)| *users as f64);
    for (master, _) in all.into_iter().take(MOST_MASTERS).filter(|(_, users)| *users as f64 >= least_users) {
        // Of two masters that each reach the other's peak, neither could be given its own value.
        let is_entangled =
            |other: &Master| other.share_at(&master.peak()) > 0.0 && master.share_at(&other.peak()) > 0.0;
        if !masters.iter().any(is_entangled) {
            masters.push(master);
        }
    }
    masters
}

fn shares_at(masters: &[Master], place: &[read_fonts::types::F2Dot14]) -> Vec<f64> {
    masters.iter().map(|master| if place.is_empty() { 0.0 } else { master.share_at(place) }).collect()
}

/// The deltas that add up to `track` at each peak, given each master's share there. A master's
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

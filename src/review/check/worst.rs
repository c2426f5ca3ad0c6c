//! The glyphs to look at first.

use std::collections::BTreeMap;

use serde::Serialize;

use super::scorecard::{Measures, Scorecard, largest, rounded};
use crate::engine::interpreter::Mode;
use crate::engine::measures::{self, Flaw, Flaws, measures_at};
use crate::font::Font;
use crate::units::Ppem;

/// How well a font renders in one mode, and where it does worst.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Quality {
    /// The mean of all glyphs that have ink.
    #[serde(flatten)]
    pub measures: Measures,
    /// The sizes that were measured.
    pub sizes: Vec<u16>,
    /// The glyphs that lose most points in all, the worst first.
    pub worst: Vec<Offender>,
    /// The glyphs that lose most to each fault.
    pub worst_by_fault: BTreeMap<Flaw, Vec<Offender>>,
}

/// A glyph that renders badly.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Offender {
    /// The glyph's number.
    pub glyph: u16,
    /// Its name.
    pub name: String,
    /// The points that it loses, as a mean over the sizes.
    pub points: f64,
    /// The size at which it loses most.
    pub ppem: u16,
}

pub fn find(font: &Font, sizes: &[Ppem], modes: &[Mode], count: usize) -> Vec<Quality> {
    if count == 0 {
        return Vec::new();
    }
    let gauges = measures::gauges(font, &font.glyph_ids().collect::<Vec<_>>());
    let (sizes, names) = (measures_at(sizes), font.glyph_names());
    let quality = |mode: &Mode| {
        let card = Scorecard::new(font, &gauges, &sizes, *mode);
        let means: Vec<_> = (0..gauges.len()).map(|glyph| card.mean_of(glyph)).collect();
        let worst = |points: &dyn Fn(&Flaws) -> f32| -> Vec<Offender> {
            let offender = |glyph: usize| {
                let size = largest(card.sizes_of(glyph).map(|flaws| points(&flaws).into()), 1).pop()?;
                let id = gauges[glyph].0;
                let (name, points) = (names[id.index()].clone(), rounded(points(&means[glyph])));
                Some(Offender { glyph: id.0, name, points, ppem: sizes[size].0 })
            };
            let ranked = largest(means.iter().map(|mean| rounded(points(mean))), count);
            ranked.into_iter().filter_map(offender).collect()
        };
        let by_fault = Flaw::ALL.into_iter().map(|flaw| (flaw, worst(&|flaws| flaws.points(flaw))));
        Quality {
            measures: card.of_font(),
            sizes: sizes.iter().map(|size| size.0).collect(),
            worst: worst(&Flaws::score),
            worst_by_fault: by_fault.filter(|(_, glyphs)| !glyphs.is_empty()).collect(),
        }
    };
    modes.iter().map(quality).collect()
}

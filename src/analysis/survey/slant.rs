//! Tells an italic by its stems.

use super::peaks::{Vote, peaks};
use super::{Class, Specimen};
use crate::analysis::discs::Form;
use crate::units::Axis;

/// Slopes within this, about two degrees, are one slant.
pub const SAME_SLANT: f64 = 0.04;
/// No italic leans further than this, 30°.
const MOST_SLANT: f64 = 0.58;

/// The slope that the letters' straight strokes share, unless most of them are upright.
pub fn find(specimen: &Specimen) -> Option<f64> {
    let (mut votes, mut upright) = (Vec::new(), 0.0);
    let letters = || specimen.glyphs().filter(|(group, _)| group.class <= Class::Letter);
    let first = letters().map(|(group, _)| group.generation).min()?;
    for (_, structure) in letters().filter(|(group, _)| group.generation == first) {
        let stems = &structure.profiles.x;
        let straight = stems.strokes.iter().filter(|stem| stems.edge(stem.low).form == Form::Flat);
        upright += straight.map(|stem| stem.length).sum::<f64>();
        let steep = structure
            .diagonals
            .iter()
            .filter(|stroke| stroke.axis == Axis::X && stroke.slope.abs() <= MOST_SLANT);
        votes.extend(steep.map(|stroke| Vote { value: stroke.slope, weight: stroke.length }));
    }
    peaks(votes, SAME_SLANT / 2.0, 0.0, 1).first().filter(|peak| peak.weight > upright).map(|peak| peak.value)
}

//! What matching needs to know of the whole font: its slant, its size and its reference lines.

use kurbo::Affine;

use super::figure::{self, Ring};
use crate::analysis::outline::OutlineError;
use crate::font::{Font, Shape};
use crate::median::{self, Middle};
use crate::methods::model::description::Reference;
use crate::units::UnitsPerEm;

/// Glyphs are scaled until capitals are this tall, so that the matcher's lengths are ems of a
/// usual text face.
const CAPITAL_HEIGHT: f64 = 0.7;
/// Capitals outside this range, in ems, are not believed.
const LIKELY_CAPITALS: [f64; 2] = [0.3, 1.2];
/// Letters whose upright strokes are stems, in Latin, Cyrillic and Greek.
const STEMMED: &str = "BDEFHILPRTbdhilmnpqruНПТЕнΗΠΤ";
/// No italic leans further than this, in degrees.
const STEEPEST_SLANT: f64 = 35.0;
/// The letters that end at each line. The median of several is safe from an odd one.
const WITNESSES: [(Reference, &str); 4] = [
    (Reference::Descender, "pqgyjру"),
    (Reference::XHeight, "xzuvwnroонх"),
    (Reference::Capital, "HETZFLDНЕТΗΕΤ"),
    (Reference::Ascender, "bdhkl"),
];

#[derive(Clone, Debug)]
pub struct Face {
    em: UnitsPerEm,
    /// From font units to the matcher's upright plane.
    upright: Affine,
    /// The lines that the font has letters to show, in that plane.
    lines: Vec<(Reference, f64)>,
}

impl Face {
    pub fn new(font: &Font) -> Self {
        let em = font.units_per_em();
        let shapes = |letters: &'static str| {
            letters.chars().filter_map(|letter| font.shape(font.glyph_for(letter)?).ok())
        };
        let mut lines = vec![(Reference::Baseline, 0.0)];
        for (line, letters) in WITNESSES {
            let boxes = shapes(letters).filter_map(|shape| shape.bounds());
            let ends = boxes.map(|ink| (if line == Reference::Descender { ink.y0 } else { ink.y1 }, 1.0));
            lines.extend(usual(ends.collect()).map(|height| (line, height)));
        }
        let capitals = lines.iter().find(|(line, _)| *line == Reference::Capital).map(|(_, height)| *height);
        let capitals = capitals.map(|height| em.ems(height).0);
        let capitals = capitals.filter(|height| (LIKELY_CAPITALS[0]..=LIKELY_CAPITALS[1]).contains(height));
        let scale = CAPITAL_HEIGHT / capitals.unwrap_or(CAPITAL_HEIGHT) / f64::from(em.0);
        lines.iter_mut().for_each(|(_, height)| *height *= scale);

        let rings = shapes(STEMMED).filter_map(|shape| figure::rings(&shape, em, Affine::scale(scale)).ok());
        let pieces = rings.flatten().flat_map(|ring| ring.nodes);
        let leans = pieces.map(|node| (90.0 - node.degrees.rem_euclid(180.0), node.length));
        let slant = usual(leans.filter(|(lean, _)| lean.abs() <= STEEPEST_SLANT).collect()).unwrap_or(0.0);
        Self { em, upright: Affine::scale(scale) * Affine::skew(-slant.to_radians().tan(), 0.0), lines }
    }

    pub fn rings(&self, shape: &Shape) -> Result<Vec<Ring>, OutlineError> {
        figure::rings(shape, self.em, self.upright)
    }

    pub fn line(&self, wanted: Reference) -> Option<f64> {
        self.lines.iter().find(|(line, _)| *line == wanted).map(|(_, height)| *height)
    }
}

/// Of values, each with its weight.
fn usual(mut values: Vec<(f64, f64)>) -> Option<f64> {
    values.sort_by(|a, b| a.0.total_cmp(&b.0));
    median::of_sorted(&values, |(_, weight)| *weight, Middle::Lower).map(|(value, _)| *value)
}

//! The model method: match each letter to a model of it, and make the model's meta-hints the glyph's.

mod description;
mod hints;
mod library;
mod matching;
mod parse;
mod trial;

pub mod api {
    pub use super::trial::{LetterMatch, LetterModels};
}

use rayon::prelude::*;

use super::skeleton::{self, Subject};
use super::{Account, Method, Offer, Offers, Target};
use crate::font::Font;
use crate::units::GlyphId;
use crate::{Error, Source};
use library::{Candidate, Library};
use matching::Face;

pub fn offers(target: Target, models: &[Source]) -> Result<Offers, Error> {
    let (library, face) = (Library::new(models)?, Face::new(target.font));
    let candidates = candidates(target.font, &library, |id| target.structures[id.index()].is_some());
    let offer = |(index, candidates): (usize, &Vec<Candidate>)| {
        let drawn = target.structures[index].filter(|_| !candidates.is_empty())?;
        let shape = &target.font.shape(GlyphId::new(index)).ok()?;
        let rings = face.rings(shape).ok().filter(|rings| !rings.is_empty())?;
        Some(match matching::best(candidates, &rings, &face)? {
            Ok(found) => {
                let structure = &hints::translate(&found, &rings, shape, drawn, target.context.em);
                let plan = skeleton::plan_glyph(
                    target.context,
                    Subject { shape, structure, group: target.groups[index] },
                );
                Offer { plan, account: Account { method: Method::Model, ..Account::default() } }
            }
            Err(contradiction) => {
                let warnings = vec![format!("no match: {contradiction}")];
                Offer { account: Account { warnings, ..Account::default() }, ..Offer::default() }
            }
        })
    };
    let glyphs = candidates.par_iter().enumerate().map(offer).map(Option::unwrap_or_default).collect();
    Ok(Offers { controls: target.context.survey.controls.clone(), glyphs })
}

/// The models that each glyph may fit. `is_outline` tells a glyph with hints of its own from a
/// composite that only places its components.
fn candidates<'a>(
    font: &Font,
    library: &'a Library,
    is_outline: impl Fn(GlyphId) -> bool,
) -> Vec<Vec<Candidate<'a>>> {
    let mut of_glyph = vec![Vec::new(); font.glyph_count()];
    let mut is_encoded = vec![false; font.glyph_count()];
    let characters = font.characters();
    for &(character, id) in &characters {
        of_glyph[id.index()].extend(library.candidates(character));
        is_encoded[id.index()] = true;
    }
    // A base that has no character of its own is the letter that is built on it.
    for (_, id) in characters.into_iter().filter(|(_, id)| !is_outline(*id)) {
        let components = font.components(id).unwrap_or_default();
        let is_nameless = |base: &usize| is_encoded.get(*base) == Some(&false) && of_glyph[*base].is_empty();
        let area = |glyph: &GlyphId| {
            font.shape(*glyph).ok().and_then(|shape| shape.bounds()).map_or(0.0, |ink| ink.area())
        };
        if of_glyph[id.index()].is_empty() {
            continue;
        }
        let largest =
            components.iter().map(|component| component.glyph).max_by(|a, b| area(a).total_cmp(&area(b)));
        if let Some(base) = largest.map(GlyphId::index).filter(is_nameless) {
            let bare =
                |candidate: &Candidate<'a>| Candidate { is_dotless: true, is_accented: true, ..*candidate };
            of_glyph[base] = of_glyph[id.index()].iter().map(bare).collect();
        }
    }
    of_glyph
}

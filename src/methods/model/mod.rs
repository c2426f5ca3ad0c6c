//! The model method: match each letter to a model of it, and make the model's meta-hints the glyph's.

mod description;
mod hints;
mod labels;
mod library;
mod matching;
mod parse;
mod trial;

pub use description::{PartKind, Word};
pub use labels::{LabelledPart, Labels, labels};

use rayon::prelude::*;

use super::Target;
use super::skeleton;
use crate::analysis::letter::Letter;
use crate::error::Error;
use crate::plan::{Account, Method, Offer, Offers};
use crate::source::Source;
use crate::units::GlyphId;
use library::{Candidate, Library};
use matching::Face;
pub use trial::{LetterMatch, LetterModels};

pub fn offers(target: Target, models: &[Source]) -> Result<Offers, Error> {
    let (library, face) = (Library::new(models)?, Face::new(target.font));
    let candidates = library.for_glyphs(target.font);
    let offer = |(index, candidates): (usize, &Vec<Candidate>)| {
        let drawn = target.structures[index].filter(|_| !candidates.is_empty())?;
        let shape = &target.font.shape(GlyphId::new(index)).ok()?;
        let rings = face.rings(shape).ok().filter(|rings| !rings.is_empty())?;
        Some(match matching::best(candidates, &rings, &face)? {
            Ok(found) => {
                let structure = &hints::translate(&found, &rings, shape, drawn, target.context.em);
                let plan = skeleton::plan_glyph(
                    target.context,
                    Letter { shape, structure, group: target.groups[index] },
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

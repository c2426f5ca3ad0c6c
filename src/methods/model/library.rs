//! The built-in models and the user's, and which of them a character may use.

use std::collections::BTreeSet;

use unicode_normalization::char::{decompose_canonical, is_combining_mark};

use super::description::{Dot, Model};
use super::parse::{ModelFile, parse};
use crate::error::Error;
use crate::font::Font;
use crate::source::Source;
use crate::units::GlyphId;

const BUILT_IN: [(&str, &str); 3] = [
    ("capitals.models", include_str!("letters/capitals.models")),
    ("lowercase.models", include_str!("letters/lowercase.models")),
    ("figures.models", include_str!("letters/figures.models")),
];
/// The letters that are `i` and `j` without their dots.
const DOTLESS: [(char, char); 2] = [('ı', 'i'), ('ȷ', 'j')];

#[derive(Debug)]
pub struct Library {
    all: ModelFile,
}

/// A model to try on a glyph, and how the glyph may differ from it.
#[derive(Clone, Copy, Debug)]
pub struct Candidate<'a> {
    pub model: &'a Model,
    pub is_accented: bool,
    pub is_dotless: bool,
    pub is_small_capital: bool,
}

impl Library {
    /// A later model replaces an earlier one of the same name.
    pub fn new(sources: &[Source]) -> Result<Self, Error> {
        let built_in = BUILT_IN.map(|(name, text)| Source::new(name, text));
        let mut all = ModelFile::default();
        for source in built_in.iter().chain(sources) {
            let file = parse(source)?;
            let names: BTreeSet<_> = file.models.iter().map(|model| &model.name).collect();
            all.models.retain(|old| !names.contains(&old.name));
            // Of two that fit equally well the first wins, which should be the user's.
            all.models.splice(..0, file.models);
            all.alike.extend(file.alike);
        }
        Ok(Self { all })
    }

    /// The models that each glyph of a font may fit.
    pub fn for_glyphs(&self, font: &Font) -> Vec<Vec<Candidate<'_>>> {
        let mut of_glyph = vec![Vec::new(); font.glyph_count()];
        let mut is_named = vec![false; font.glyph_count()];
        for (character, id) in font.characters() {
            of_glyph[id.index()].extend(self.candidates(character));
            is_named[id.index()] = true;
        }
        // A base with no character of its own is the letter that is built on it, without the marks.
        let area = |id: &GlyphId| {
            font.shape(*id).ok().and_then(|shape| shape.bounds()).map_or(0.0, |ink| ink.area())
        };
        for id in font.glyph_ids() {
            let components = (!of_glyph[id.index()].is_empty()).then(|| font.components(id)).flatten();
            let glyphs = components.into_iter().flatten().map(|component| component.glyph);
            let base = glyphs.max_by(|a, b| area(a).total_cmp(&area(b))).map(GlyphId::index);
            if let Some(base) = base.filter(|base| is_named.get(*base) == Some(&false)) {
                let bare = of_glyph[id.index()].iter().map(|own| Candidate {
                    is_accented: true,
                    is_dotless: true,
                    ..*own
                });
                (of_glyph[base], is_named[base]) = (bare.collect(), true);
            }
        }
        of_glyph
    }

    /// A character's own models and its look-alikes', then those of the letter under its accents.
    pub fn candidates(&self, character: char) -> Vec<Candidate<'_>> {
        let (mut base, mut is_accented) = (character, false);
        decompose_canonical(character, |part| {
            if is_combining_mark(part) { is_accented = true } else { base = part }
        });
        let mut candidates: Vec<_> = self.of_letter(character, false).collect();
        if base != character {
            candidates.extend(self.of_letter(base, is_accented));
        }
        candidates
    }

    fn of_letter(&self, letter: char, is_accented: bool) -> impl Iterator<Item = Candidate<'_>> {
        let dotted = DOTLESS.iter().find(|(dotless, _)| *dotless == letter).map(|(_, dotted)| *dotted);
        let alike = self.all.alike.iter().filter(|(own, _)| *own == letter).map(|(_, lender)| *lender);
        let lenders: Vec<_> = alike.chain(dotted).chain([letter]).collect();
        let models = self.all.models.iter().filter(move |model| lenders.contains(&model.letter));
        models.map(move |model| Candidate {
            model,
            is_accented,
            is_dotless: model.dot == Some(Dot::Above) && (is_accented || dotted.is_some()),
            is_small_capital: letter.is_lowercase() && model.letter.is_uppercase(),
        })
    }
}

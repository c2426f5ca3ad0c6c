//! Sorts glyphs into groups that may share heights, by Unicode properties and GSUB alone.

use std::collections::{BTreeMap, BTreeSet};

use unicode_normalization::char::decompose_canonical;
use unicode_properties::{GeneralCategory as Category, UnicodeGeneralCategory};
use unicode_script::{Script, UnicodeScript};

use crate::font::Font;

/// Substitutions chain this deep at most in practice: a form of a ligature of alternates.
const INHERITANCE_ROUNDS: usize = 3;
/// An alphabet has at least this many letters, and a script without case about that many.
const FIRST_CASED: usize = 26;
const FIRST_CASELESS: usize = 40;
/// No few glyphs can outvote a script with more letters than this, and its first few are not typical.
const VAST: usize = 2000;

/// Listed in the order in which they get to set the font's reference lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Class {
    Lower,
    Upper,
    /// A letter of a script without case, or an ideograph.
    Letter,
    Figure,
    SmallCapital,
    OldStyleFigure,
    Superior,
    Inferior,
    Mark,
    Other,
    /// An operator, dash or line-drawing piece: its bars must meet those of its neighbours.
    Sign,
}

/// When a font gets such a glyph, as it grows. A glyph is fitted by the evidence of its own
/// generation and the earlier ones, so later ones cannot change it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Generation {
    /// A script's first letters without accents, and the figures.
    Alphabet,
    /// The rest of ASCII.
    Keyboard,
    Later,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Group {
    /// The script's four-letter name.
    pub script: &'static str,
    pub class: Class,
    pub generation: Generation,
}

impl Group {
    /// The same for all its generations.
    pub fn whole(self) -> Self {
        Self { generation: Generation::Later, ..self }
    }
}

/// Every glyph's group.
pub fn groups(font: &Font) -> Vec<Group> {
    let characters = font.characters();
    // Figures, punctuation and accents are drawn to go with the first alphabet in the font.
    let scripts = characters.iter().map(|(character, _)| character.script());
    let host = scripts.into_iter().find(|script| !is_shared(*script)).unwrap_or(Script::Common).short_name();

    let mut groups: Vec<Option<Group>> = vec![None; font.glyph_count()];
    let alphabets = alphabets(characters.iter().map(|(character, _)| *character));
    for (character, glyph) in characters {
        let script = if is_shared(character.script()) { host } else { character.script().short_name() };
        let is_first = alphabets.contains(&character)
            || character.to_lowercase().all(|small| alphabets.contains(&small));
        let generation = match character {
            _ if is_first || character.is_ascii_alphanumeric() => Generation::Alphabet,
            _ if character.is_ascii() => Generation::Keyboard,
            _ => Generation::Later,
        };
        groups[glyph.index()].get_or_insert(Group { script, class: class_of(character), generation });
    }

    for part in font.assembly_parts() {
        let piece = Group { script: host, class: Class::Sign, generation: Generation::Later };
        // A part that is also a letter or a bracket of the text stays one.
        groups[part.index()].get_or_insert(piece);
    }

    let mut substitutions = font.substitutions();
    substitutions.sort_by_key(|substitution| substitution.feature.and_then(class_made_by).is_none());
    for _ in 0..INHERITANCE_ROUNDS {
        for substitution in &substitutions {
            if let Some(from) = groups[substitution.from.index()] {
                let made = substitution.feature.and_then(class_made_by).filter(|_| from.class < Class::Mark);
                // Small capitals are an alphabet too, and so are the forms of a joining letter.
                let is_peer = made.is_some() || from.class == Class::Letter;
                let generation = if is_peer { from.generation } else { Generation::Later };
                groups[substitution.to.index()].get_or_insert(Group {
                    class: made.unwrap_or(from.class),
                    generation,
                    ..from
                });
            }
        }
    }
    // A base that is only ever used as a component belongs with the letters made from it.
    for id in font.glyph_ids() {
        if let (Some(group), Some(components)) = (groups[id.index()], font.components(id)) {
            for (place, component) in components.iter().enumerate() {
                let class = if place == 0 { group.class } else { Class::Mark };
                if let Some(slot) = groups.get_mut(component.glyph.index()) {
                    let own = slot.get_or_insert(Group { class, ..group });
                    own.generation = own.generation.min(group.generation);
                }
            }
        }
    }
    let stray = Group { script: host, class: Class::Other, generation: Generation::Later };
    groups.into_iter().map(|group| group.unwrap_or(stray)).collect()
}

/// The first letters of each script, capitals aside. `characters` ascend.
fn alphabets(characters: impl Iterator<Item = char>) -> BTreeSet<char> {
    let mut letters: BTreeMap<_, Vec<char>> = BTreeMap::new();
    for character in characters {
        if let class @ (Class::Lower | Class::Letter | Class::Figure) = class_of(character) {
            letters.entry((character.script().short_name(), class)).or_default().push(character);
        }
    }
    let is_plain = |letter: &char| {
        let mut is_plain = true;
        decompose_canonical(*letter, |part| is_plain &= part == *letter);
        is_plain
    };
    let first = |((_, class), all): ((_, Class), Vec<char>)| {
        all.into_iter().filter(is_plain).take(if class == Class::Letter {
            FIRST_CASELESS
        } else {
            FIRST_CASED
        })
    };
    letters.into_iter().filter(|(_, all)| all.len() <= VAST).flat_map(first).collect()
}

fn is_shared(script: Script) -> bool {
    matches!(script, Script::Common | Script::Inherited | Script::Unknown)
}

fn class_of(character: char) -> Class {
    match character.general_category() {
        Category::LowercaseLetter => Class::Lower,
        Category::UppercaseLetter | Category::TitlecaseLetter => Class::Upper,
        Category::OtherLetter if !character.is_lowercase() => Class::Letter,
        Category::DecimalNumber => Class::Figure,
        // Such as the circumflex and the caron.
        Category::ModifierLetter if is_shared(character.script()) => Class::Mark,
        Category::ModifierLetter | Category::OtherLetter | Category::OtherNumber => Class::Superior,
        Category::NonspacingMark | Category::ModifierSymbol => Class::Mark,
        Category::SpacingMark => Class::Letter,
        Category::MathSymbol
        | Category::OtherSymbol
        | Category::DashPunctuation
        | Category::ConnectorPunctuation => Class::Sign,
        _ => Class::Other,
    }
}

fn class_made_by(feature: [u8; 4]) -> Option<Class> {
    match &feature {
        b"smcp" | b"c2sc" | b"pcap" | b"c2pc" => Some(Class::SmallCapital),
        b"onum" => Some(Class::OldStyleFigure),
        b"sups" | b"numr" | b"ordn" => Some(Class::Superior),
        b"subs" | b"sinf" | b"dnom" => Some(Class::Inferior),
        _ => None,
    }
}

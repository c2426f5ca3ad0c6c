//! Sorts glyphs into groups that may share heights, by Unicode properties and GSUB alone.

use std::collections::{BTreeMap, BTreeSet};

use unicode_normalization::char::decompose_canonical;
use unicode_properties::{GeneralCategory as Category, UnicodeGeneralCategory};
use unicode_script::{Script, UnicodeScript};

use super::ScriptTag;
use crate::analysis::outline::bounds;
use crate::font::{Font, Part, Shape};
use crate::units::{Ems, UnitsPerEm};

/// A letter has ink at this height, just over the baseline, and an accent has none.
const IN_LINE: Ems = Ems(0.05);
/// Substitutions chain this deep at most in practice: a form of a ligature of alternates.
const INHERITANCE_ROUNDS: usize = 3;
/// An alphabet has at least this many letters, and a script without case about that many.
const FIRST_CASED: usize = 26;
const FIRST_CASELESS: usize = 40;
const FIGURES: usize = 10;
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
    /// Small capitals, superiors and the like, which GSUB makes from an alphabet.
    Forms,
    Later,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Group {
    pub script: ScriptTag,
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
    let host = scripts.into_iter().find(|script| !is_shared(*script)).unwrap_or(Script::Common).into();

    let mut groups: Vec<Option<Group>> = vec![None; font.glyph_count()];
    let alphabets = alphabets(characters.iter().map(|(character, _)| *character));
    for (character, glyph) in characters {
        let script = Some(character.script()).filter(|own| !is_shared(*own)).map_or(host, ScriptTag::from);
        let is_first = alphabets.contains(&character)
            || (is_plain(character) && character.to_lowercase().all(|small| alphabets.contains(&small)));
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
                let generation = match from.class {
                    _ if made.is_some() => from.generation.max(Generation::Forms),
                    // A joining letter has no more right to one of its forms than to another.
                    Class::Letter => from.generation,
                    _ => Generation::Later,
                };
                groups[substitution.to.index()].get_or_insert(Group {
                    class: made.unwrap_or(from.class),
                    generation,
                    ..from
                });
            }
        }
    }
    adopt_components(font, &mut groups);
    let stray = Group { script: host, class: Class::Other, generation: Generation::Later };
    groups.into_iter().map(|group| group.unwrap_or(stray)).collect()
}

/// A component belongs with the earliest glyph of its script that is made from it. It was in the font
/// for that glyph's sake, whatever character or feature it serves since.
fn adopt_components(font: &Font, groups: &mut [Option<Group>]) {
    let mut ids: Vec<_> = font.glyph_ids().collect();
    ids.sort_by_key(|id| groups[id.index()].map_or(Generation::Later, |group| group.generation));
    for id in ids {
        let (Some(group), Some(components)) = (groups[id.index()], font.components(id)) else { continue };
        let is_open = |own: Option<Group>| {
            own.is_none_or(|own| own.script == group.script && own.generation > group.generation)
        };
        if !components
            .iter()
            .any(|component| groups.get(component.glyph.index()).is_some_and(|own| is_open(*own)))
        {
            continue;
        }
        let Ok(shape) = font.shape(id) else { continue };
        let base = base_of(&shape, font.units_per_em());
        for (place, part) in shape.parts.iter().enumerate() {
            let own = &mut groups[part.component.glyph.index()];
            if is_open(*own) {
                *own = Some(Group {
                    class: if Some(place) == base { group.class } else { Class::Mark },
                    ..group
                });
            }
        }
    }
}

/// The first component that stands in the line, or else the first that has ink.
fn base_of(shape: &Shape, em: UnitsPerEm) -> Option<usize> {
    let inked = shape.parts.iter().enumerate().filter(|(_, part)| part.points.len() > 2);
    let ink = |part: &Part| bounds(shape.points[part.points.clone()].iter().map(|point| point.at));
    inked.min_by_key(|(_, part)| !is_in_line(ink(part), em)).map(|(place, _)| place)
}

pub fn is_in_line(ink: kurbo::Rect, em: UnitsPerEm) -> bool {
    (ink.y0..=ink.y1).contains(&em.units(IN_LINE))
}

/// The first letters and figures of each script, capitals aside. `characters` ascend.
fn alphabets(characters: impl Iterator<Item = char>) -> BTreeSet<char> {
    let mut letters: BTreeMap<_, Vec<char>> = BTreeMap::new();
    for character in characters.filter(|character| !is_shared(character.script())) {
        if let class @ (Class::Lower | Class::Letter | Class::Figure) = class_of(character) {
            letters.entry((ScriptTag::from(character.script()), class)).or_default().push(character);
        }
    }
    let first = |(&(script, class), all): (_, &Vec<char>)| {
        let count = match class {
            _ if all.len() > VAST => 0,
            Class::Figure => FIGURES,
            // A script with case has a few letters without, such as the clicks.
            Class::Letter if letters.contains_key(&(script, Class::Lower)) => 0,
            Class::Letter => FIRST_CASELESS,
            _ => FIRST_CASED,
        };
        all.iter().copied().filter(|letter| is_plain(*letter)).take(count).collect::<Vec<_>>()
    };
    letters.iter().flat_map(first).collect()
}

fn is_plain(letter: char) -> bool {
    let mut is_plain = true;
    decompose_canonical(letter, |part| is_plain &= part == letter);
    is_plain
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

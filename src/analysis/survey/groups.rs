//! Sorts glyphs into groups that may share heights, by Unicode properties and GSUB alone.

use unicode_properties::{GeneralCategory as Category, UnicodeGeneralCategory};
use unicode_script::{Script, UnicodeScript};

use crate::font::Font;

/// Substitutions chain this deep at most in practice: a form of a ligature of alternates.
const INHERITANCE_ROUNDS: usize = 3;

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Group {
    /// The script's four-letter name.
    pub script: &'static str,
    pub class: Class,
}

/// Every glyph's group.
pub fn groups(font: &Font) -> Vec<Group> {
    let characters = font.characters();
    // Figures, punctuation and accents are drawn to go with the first alphabet in the font.
    let scripts = characters.iter().map(|(character, _)| character.script());
    let host = scripts.into_iter().find(|script| !is_shared(*script)).unwrap_or(Script::Common).short_name();

    let mut groups: Vec<Option<Group>> = vec![None; font.glyph_count()];
    for (character, glyph) in characters {
        let script = if is_shared(character.script()) { host } else { character.script().short_name() };
        groups[glyph.index()].get_or_insert(Group { script, class: class_of(character) });
    }

    let mut substitutions = font.substitutions();
    substitutions.sort_by_key(|substitution| substitution.feature.and_then(class_made_by).is_none());
    for _ in 0..INHERITANCE_ROUNDS {
        for substitution in &substitutions {
            if let Some(from) = groups[substitution.from.index()] {
                let made = substitution.feature.and_then(class_made_by).filter(|_| from.class < Class::Mark);
                groups[substitution.to.index()]
                    .get_or_insert(Group { class: made.unwrap_or(from.class), ..from });
            }
        }
    }
    // A base that is only ever used as a component belongs with the letters made from it.
    for id in font.glyph_ids() {
        if let (Some(group), Some(components)) = (groups[id.index()], font.components(id)) {
            for (place, component) in components.iter().enumerate() {
                let class = if place == 0 { group.class } else { Class::Mark };
                if let Some(slot) = groups.get_mut(component.glyph.index()) {
                    slot.get_or_insert(Group { class, ..group });
                }
            }
        }
    }
    groups.into_iter().map(|group| group.unwrap_or(Group { script: host, class: Class::Other })).collect()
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

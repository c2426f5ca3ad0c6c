//! Damage to text, word by word, so that much of it still parses.

use super::dice::Dice;

#[rustfmt::skip]
pub const EDGE_NUMBERS: [&str; 24] = [
    "0", "1", "-1", "0.5", "0.001", "63", "64", "255", "256", "2047", "4096", "32767", "32768", "-32768", "65535",
    "65536", "2147483647", "-2147483648", "4294967296", "18446744073709551615", "1e19", "1e308", "1e-308", "NaN",
];
const ODD_TEXT: [&str; 14] =
    ["\"", "\\", "#", "\n", "\r", "\0", "é", "\u{10FFFF}", "\u{301}", "(", "/*", "-", ",", "<"];

/// One of the samples, with a few mistakes. The others lend it words and lines.
pub fn mistyped(samples: &[&str], dice: &mut Dice) -> String {
    let mut text = dice.pick(samples).to_owned();
    let most = dice.pick(&[1, 1, 2, 6]);
    dice.several(most, |dice| {
        let donor = dice.pick(samples);
        text = if dice.one_in(4) {
            with_line_changed(&text, donor, dice)
        } else {
            with_word_changed(&text, donor, dice)
        };
    });
    text
}

fn with_line_changed(text: &str, donor: &str, dice: &mut Dice) -> String {
    let mut lines: Vec<_> = text.split('\n').collect();
    let (at, other) = (dice.below(lines.len()), dice.below(lines.len()));
    match dice.below(8) {
        0 | 1 => drop(lines.remove(at)),
        2 | 3 => lines.swap(at, other),
        4 => drop(lines.splice(at..at, vec![lines[at]; dice.pick(&[1, 2, 20, 300])])),
        _ => lines.insert(at, dice.pick(&donor.split('\n').collect::<Vec<_>>())),
    }
    lines.join("\n")
}

fn with_word_changed(text: &str, donor: &str, dice: &mut Dice) -> String {
    let mut words = words_of(text);
    // Numbers are changed most, since that keeps the grammar.
    let kind = dice.pick(&[Kind::Number, Kind::Number, Kind::Number, Kind::Name, Kind::Name, Kind::Mark]);
    let is_of_kind = |word: &str| word.chars().next().map(Kind::of) == Some(kind);
    let places: Vec<_> = (0..words.len()).filter(|at| is_of_kind(words[*at])).collect();
    let lent: Vec<_> = words_of(donor).into_iter().filter(|word| is_of_kind(word)).chain([""]).collect();
    if places.is_empty() {
        return donor.to_owned();
    }
    let at = dice.pick(&places);
    let new = match dice.below(20) {
        0 => format!("{}{}", words[at], dice.pick(&ODD_TEXT)),
        1 => words[at..words.len().min(at + 1 + dice.below(4))].concat().repeat(dice.pick(&[2, 20, 300])),
        2 => return words[..at].concat(),
        3..10 if kind == Kind::Number => dice.pick(&EDGE_NUMBERS).to_owned(),
        10..15 if kind == Kind::Number => dice.below(14).to_string(),
        _ => dice.pick(&lent).to_owned(),
    };
    words[at] = &new;
    words.concat()
}

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Number,
    Name,
    Mark,
}

impl Kind {
    fn of(character: char) -> Self {
        match character {
            '0'..='9' => Kind::Number,
            _ if character.is_alphabetic() => Kind::Name,
            _ => Kind::Mark,
        }
    }
}

fn words_of(mut text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    while let Some(first) = text.chars().next() {
        let length = match Kind::of(first) {
            Kind::Mark => first.len_utf8(),
            kind => text.find(|next| Kind::of(next) != kind).unwrap_or(text.len()),
        };
        words.push(&text[..length]);
        text = &text[length..];
    }
    words
}

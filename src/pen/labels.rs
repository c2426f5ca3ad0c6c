//! Which strokes make which character.

use std::collections::BTreeMap;

use kurbo::Rect;

use super::inkml::{Group, Stroke};
use crate::analysis::outline::bounds;
use crate::error::Error;
use crate::median::median;
use crate::source::{Source, typed_character};

/// Strokes this near side by side, or one above the other, are one character. Both are in shares
/// of a stroke's usual size; the second reaches the dot of an `i`.
const BESIDE: f64 = 0.1;
const ABOVE: f64 = 0.6;
/// Bounds the search for neighbours, which compares all pairs.
const MOST_LOOSE_STROKES: usize = 10_000;
/// A note names this many cases.
const EXAMPLES: usize = 5;

/// A character as it was written. It has at least one stroke.
#[derive(Clone, Debug)]
pub struct Written {
    pub character: char,
    pub strokes: Vec<Stroke>,
}

/// The characters in the order of their codes, from `text` if there is one and else from the labels.
pub fn characters(
    source: &Source,
    ink: &Group,
    text: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<Vec<Written>, Error> {
    if ink.strokes().is_empty() {
        return Err(source.error("it has no strokes"));
    }
    let mut found = Found::default();
    match text {
        Some(text) => found.written = in_order(ink, text).map_err(|cause| source.error(cause))?,
        None => found.visit(ink),
    }
    if found.written.is_empty() {
        let cause = match found.unusable.first() {
            Some(label) => {
                format!("its ink cannot be divided among the characters of labels such as {label}")
            }
            None => "the ink has no labels".to_owned(),
        };
        return Err(source.error(format_args!(
            "{cause}: name its characters in order with --chars TEXT (it has {}), or give each \
             character's traceGroup an <annotation type=\"truth\">",
            counts(&divisions(ink))
        )));
    }
    let (mut kept, mut repeated) = (BTreeMap::new(), Vec::new());
    for written in found.written {
        match kept.contains_key(&written.character) {
            true => repeated.push(format!("{:?}", written.character)),
            false => drop(kept.insert(written.character, written)),
        }
    }
    for (what, mut cases) in [
        ("written more than once, and the first is used", repeated),
        ("left out, since their ink is not one piece for each character", found.unusable),
    ] {
        cases.sort();
        cases.dedup();
        let more = if cases.len() > EXAMPLES {
            format!(" and {} more", cases.len() - EXAMPLES)
        } else {
            String::new()
        };
        cases.truncate(EXAMPLES);
        notes.extend((!cases.is_empty()).then(|| format!("{what}: {}{more}", cases.join(", "))));
    }
    notes.extend(
        (found.unlabelled > 0).then(|| format!("strokes left out for want of a label: {}", found.unlabelled)),
    );
    Ok(kept.into_values().collect())
}

#[derive(Default)]
struct Found {
    written: Vec<Written>,
    unusable: Vec<String>,
    unlabelled: usize,
}

impl Found {
    fn visit(&mut self, group: &Group) {
        let label = group.label.as_deref();
        if let Some(character) = label.and_then(one_character).filter(|_| !group.parts.iter().any(has_label))
        {
            match group.strokes() {
                strokes if strokes.is_empty() => self.unusable.push(format!("{character:?}")),
                strokes => self.written.push(Written { character, strokes }),
            }
        } else if let Some(label) = label.filter(|_| !group.parts.iter().any(has_label)) {
            // A backslash begins the name of a symbol, as in TeX.
            match in_order(group, label).ok().filter(|_| !label.starts_with('\\')) {
                Some(word) => self.written.extend(word),
                None => self.unusable.push(format!("{:?}", label.chars().take(20).collect::<String>())),
            }
        } else {
            self.unlabelled += usize::from(group.stroke.as_ref().is_some_and(|stroke| !stroke.is_empty()));
            group.parts.iter().for_each(|part| self.visit(part));
        }
    }
}

fn has_label(group: &Group) -> bool {
    group.label.is_some() || group.parts.iter().any(has_label)
}

fn is_drawn(character: &char) -> bool {
    !character.is_whitespace() && !character.is_control() && !matches!(character, '\u{FFFE}' | '\u{FFFF}')
}

fn one_character(label: &str) -> Option<char> {
    typed_character(label).filter(is_drawn)
}

/// Deals the ink out to the characters of a text, by the first division that comes out even.
fn in_order(ink: &Group, text: &str) -> Result<Vec<Written>, String> {
    let characters: Vec<_> = text.chars().filter(is_drawn).collect();
    let divisions = divisions(ink);
    let summary = counts(&divisions);
    let mut divisions = divisions.into_iter();
    let pieces =
        divisions.find(|pieces| pieces.len() == characters.len() && !pieces.is_empty()).ok_or_else(|| {
            let count = characters.len();
            format!(
                "--chars names {count} characters, but the ink has {summary}: name one for each, in order"
            )
        })?;
    Ok(characters
        .into_iter()
        .zip(pieces)
        .map(|(character, strokes)| Written { character, strokes })
        .collect())
}

/// The ink by its innermost groups, and by the shapes that stand apart.
fn divisions(ink: &Group) -> [Vec<Vec<Stroke>>; 2] {
    let mut groups = Vec::new();
    innermost(ink, &mut groups);
    [groups, shapes(ink.strokes())]
}

fn counts([groups, shapes]: &[Vec<Vec<Stroke>>; 2]) -> String {
    let count = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    match groups.len() {
        0 | 1 => count(shapes.len(), "separate shape"),
        _ => format!("{} and {}", count(groups.len(), "group"), count(shapes.len(), "separate shape")),
    }
}

fn innermost(group: &Group, found: &mut Vec<Vec<Stroke>>) {
    if group.parts.iter().all(|part| part.stroke.is_some() && part.label.is_none()) {
        found.extend(Some(group.strokes()).filter(|strokes| !strokes.is_empty()));
    } else {
        group.parts.iter().for_each(|part| innermost(part, found));
    }
}

/// Strokes that lie together, in the order in which each shape was begun.
fn shapes(strokes: Vec<Stroke>) -> Vec<Vec<Stroke>> {
    if strokes.len() > MOST_LOOSE_STROKES {
        return Vec::new();
    }
    let boxes: Vec<Rect> =
        strokes.iter().map(|stroke| bounds(stroke.iter().map(|sample| sample.at))).collect();
    let size = median(boxes.iter().map(|area| area.size().max_side())).unwrap_or(0.0);
    // Only a mark reaches far up or down; whole letters would join the next line.
    let is_mark = |area: Rect| area.height() < ABOVE * size;
    let touches = |a: Rect, b: Rect| {
        let reach = if is_mark(a) || is_mark(b) { ABOVE } else { BESIDE };
        a.inflate(BESIDE * size, reach * size).overlaps(b)
    };
    let mut is_taken = vec![false; strokes.len()];
    let mut shapes = Vec::new();
    for first in 0..strokes.len() {
        if std::mem::replace(&mut is_taken[first], true) {
            continue;
        }
        let (mut members, mut done) = (vec![first], 0);
        while let Some(&member) = members.get(done) {
            done += 1;
            for other in first..strokes.len() {
                if !is_taken[other] && touches(boxes[member], boxes[other]) {
                    is_taken[other] = true;
                    members.push(other);
                }
            }
        }
        members.sort();
        shapes.push(members.into_iter().map(|member| strokes[member].clone()).collect());
    }
    shapes
}

//! Keeps dots off their letters at run time, in a variable font, whose small sizes cannot be solved beforehand.

use super::Context;
use super::layout::Layout;
use super::lines::{LineId, Lines};
use crate::plan::Hint;

/// Hints that lift each dot until a white row lies under it. They follow the glyph's other y hints.
pub fn clearances(context: Context, lines: &Lines, layout: &Layout, hints: &[Hint]) -> Vec<Hint> {
    let mut added = Vec::new();
    let is_firm = |line: LineId| layout.is_placed(line) && lines[line].overhang == 0.0;
    for dot in lines.bands.iter().filter(|band| band.is_dot && band.sides().into_iter().all(is_firm)) {
        let under = lines.spaces.iter().filter(|space| space.parts_mark && space.above == dot.low);
        let nearest = under
            .map(|space| space.below)
            .filter(|line| is_firm(*line))
            .max_by_key(|line| lines[*line].level);
        let Some(letter) = nearest else { continue };
        let [low, high] = dot.sides().map(|line| lines[line].point);
        let drawn = context.em.per_mille(lines[dot.high].level.into());
        added.push(Hint::Clear { parent: lines[letter].point, child: low, above: true, end: high, drawn });
        added.push(Hint::Link { parent: low, child: high, width: layout.width_of(dot) });
        added.extend(hints.iter().filter_map(|hint| match *hint {
            Hint::Shift { parent, child } if parent == low || parent == high => {
                Some(Hint::Align { parent, child })
            }
            _ => None,
        }));
    }
    added
}

//! The skeleton paper's placement rules, as the baseline that the full rules are measured against.

use super::layout::{Hold, Layout, Step};
use super::lines::{LineId, Lines};
use super::{Context, Subject};
use crate::analysis::discs::Form;
use crate::plan::Place;
use crate::units::Axis;

/// In y, discs keep contact with the basic lines, and the rest go to the nearest raster line.
/// In x, each disc is set from the one before it in a walk along the skeleton.
pub fn layout(context: Context, glyph: Subject, lines: &Lines) -> Layout {
    let mut layout = Layout::empty(lines);
    let is_end = |line: LineId| lines.ends.is_some_and(|ends| ends.contains(&line));
    let mut bands = lines.bands.clone();
    if lines.axis == Axis::Y {
        for line in lines.ids() {
            let zone =
                context.survey.zone(glyph.group, lines[line].side, lines[line].surface(), is_end(line));
            let taken = lines
                .band_of(line)
                .is_some_and(|band| band.sides().iter().any(|side| layout.is_placed(*side)));
            if let Some(zone) = zone.filter(|_| !taken) {
                layout.push(Step::Zone { line, height: zone.control }, Hold::Shared);
            }
        }
    } else {
        bands.sort_by_key(|band| band.rank);
    }

    let mut previous = None;
    for band in bands {
        let [low, high] = band.sides();
        let step = match (band.sides().map(|line| layout.is_placed(line)), previous) {
            ([true, true], _) => continue,
            ([true, false], _) => Step::Link { parent: low, child: high, width: None },
            ([false, true], _) => Step::Link { parent: high, child: low, width: None },
            ([false, false], Some(previous)) => Step::DiscAfter { low, high, previous },
            ([false, false], None) => Step::Disc { low, high, width: None, place: Place::Drawn },
        };
        layout.push(step, Hold::Loose);
        previous = (lines.axis == Axis::X).then_some([low, high]);
    }

    // An end disc touches the outline on one side only.
    let strokes: Vec<_> = lines.ids().filter(|line| layout.is_placed(*line)).collect();
    for line in lines
        .ids()
        .filter(|line| !strokes.contains(line) && (is_end(*line) || lines[*line].form != Form::Pointed))
    {
        let step = match strokes.iter().min_by_key(|stroke| lines.distance(**stroke, line).abs()) {
            Some(&parent) if lines.axis == Axis::X => Step::Distance { parent, child: line, length: None },
            _ => Step::Anchor { line, place: Place::Drawn },
        };
        layout.push(step, Hold::Loose);
    }
    layout.frame.extend(lines.ends.into_iter().flatten());
    layout
}

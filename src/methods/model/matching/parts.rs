//! Labels the structural parts of a matched glyph, and checks that they are what they claim to be.

use std::collections::BTreeMap;
use std::ops::Range;

use kurbo::Vec2;

use super::contour::Trace;
use super::figure::{Node, Ring};
use crate::methods::model::description::{Compass, Contour, Course, Ending, PartKind, PartName};

/// A serif that sticks out less than this from its stroke has collapsed, as in a sans.
const LEAST_SERIF: f64 = 0.025;
/// The blackest text faces have strokes under this width.
const WIDEST_STROKE: f64 = 0.33;

#[derive(Clone, Debug)]
pub struct Part {
    pub name: PartName,
    pub stretches: Vec<Stretch>,
}

/// A run of one ring's pieces, counted on round the ring.
#[derive(Clone, Debug)]
pub struct Stretch {
    pub ring: usize,
    pub pieces: Range<usize>,
    pub feature: Feature,
}

/// What the model says of a stretch.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Feature {
    Segment(Course),
    /// The two segments around an extremum. The outline passes node `at` heading as given.
    Extremum {
        at: usize,
        heading: Compass,
    },
}

impl Stretch {
    pub fn nodes<'a>(&self, rings: &'a [Ring]) -> impl Iterator<Item = &'a Node> + use<'a> {
        let ring = &rings[self.ring];
        (self.pieces.start..=self.pieces.end).map(|index| ring.node(index))
    }
}

/// The parts, by kind and number. Serifs that collapsed are left as plain terminals.
pub fn label(
    traces: &[(&Contour, usize, Trace)],
    marks: &[(PartKind, usize)],
    rings: &[Ring],
) -> Result<Vec<Part>, String> {
    let mut parts: BTreeMap<PartName, Vec<Stretch>> = BTreeMap::new();
    let next_name = |parts: &BTreeMap<PartName, _>, kind| {
        let count = parts.keys().filter(|name| name.kind == kind).count();
        PartName { kind, number: u8::try_from(count + 1).ok() }
    };
    for &(contour, ring, ref trace) in traces {
        let (nodes, lap) = (&trace.nodes, rings[ring].nodes.len());
        for (index, step) in contour.steps.iter().enumerate() {
            let stretch = Stretch {
                ring,
                pieces: nodes[index]..nodes[index + 1],
                feature: Feature::Segment(step.course),
            };
            let name = match step.course {
                Course::Free(Ending::Serif) if sticks_out(&stretch, rings) => {
                    next_name(&parts, PartKind::Serif)
                }
                Course::Free(Ending::Serif | Ending::Terminal) => next_name(&parts, PartKind::Terminal),
                _ => step.part,
            };
            if !stretch.pieces.is_empty() {
                parts.entry(name).or_default().push(stretch);
            }
            // A lap is added so that the segment before the first point has numbers too.
            let from = if index == 0 { nodes[nodes.len() - 2] } else { nodes[index - 1] + lap };
            for heading in step.extrema.into_iter().flatten().filter_map(|way| passing(contour, index, way)) {
                let feature = Feature::Extremum { at: nodes[index] + lap, heading };
                parts.entry(step.part).or_default().push(Stretch {
                    ring,
                    pieces: from..nodes[index + 1] + lap,
                    feature,
                });
            }
        }
    }
    for &(kind, ring) in marks {
        let feature = Feature::Segment(Course::Free(Ending::Terminal));
        let whole = Stretch { ring, pieces: 0..rings[ring].nodes.len(), feature };
        parts.entry(PartName { kind, number: None }).or_default().push(whole);
    }
    let parts: Vec<_> = parts.into_iter().map(|(name, stretches)| Part { name, stretches }).collect();
    match parts.iter().find(|part| is_too_wide(part, rings)) {
        Some(part) => Err(format!("its {} would be too wide for a stroke", part.name)),
        None => Ok(parts),
    }
}

/// Which way the outline heads as it passes an extremum towards `way`.
fn passing(contour: &Contour, step: usize, way: Compass) -> Option<Compass> {
    let across = if matches!(way, Compass::N | Compass::S) {
        [Compass::E, Compass::W]
    } else {
        [Compass::N, Compass::S]
    };
    let courses = [contour.steps[step].course, contour.before(step).course];
    let mut headings = courses.into_iter().filter_map(Course::heading);
    headings.find_map(|heading| across.into_iter().find(|way| way.unit().dot(heading.unit()) > 0.5))
}

/// Whether a stroke's end is wider than the stroke, on either side.
fn sticks_out(end: &Stretch, rings: &[Ring]) -> bool {
    let ring = &rings[end.ring];
    let sides = [
        (ring.before(end.pieces.start), ring.node(end.pieces.start)),
        (ring.node(end.pieces.end), ring.node(end.pieces.end)),
    ];
    let is_beyond = |node: &Node| {
        sides.iter().any(|(side, root)| {
            (node.at - root.at).cross(Vec2::from_angle(side.degrees.to_radians())) > LEAST_SERIF
        })
    };
    end.nodes(rings).any(is_beyond)
}

/// Whether the two straight sides of a part lie too far apart, as those of a filled box do.
fn is_too_wide(part: &Part, rings: &[Ring]) -> bool {
    let side = |heading: Compass| {
        let is_side = |stretch: &&Stretch| stretch.feature == Feature::Segment(Course::Straight(heading));
        let stretch = part.stretches.iter().filter(is_side).max_by_key(|stretch| stretch.pieces.len())?;
        Some(rings[stretch.ring].node(stretch.pieces.start.midpoint(stretch.pieces.end)).at)
    };
    let is_straight = matches!(part.name.kind, PartKind::Stem | PartKind::Bar | PartKind::Arm);
    is_straight
        && [[Compass::N, Compass::S], [Compass::E, Compass::W]].into_iter().any(|[way, back]| {
            side(way).zip(side(back)).is_some_and(|(a, b)| (b - a).cross(way.unit()).abs() > WIDEST_STROKE)
        })
}

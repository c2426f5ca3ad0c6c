//! Ports: strokes that are cut off at an end of the advance, so that the next glyph carries them on.

use super::{Edge, Form, Profile, Stroke};
use crate::font::Shape;
use crate::units::{Ems, UnitsPerEm};

/// A port stops at most this short of the advance's end, and overlaps the next glyph by at most that.
const SHORT: Ems = Ems(0.002);
const OVERLAP: Ems = Ems(0.13);

pub(super) fn mark(profile: &mut Profile, shape: &Shape, em: UnitsPerEm) {
    let (start, end) = (f64::from(shape.origin.0), f64::from(shape.origin.0 + shape.advance.0));
    let is_cut = |beyond: f64| (-em.units(SHORT)..=em.units(OVERLAP)).contains(&beyond);
    for edge in profile.edges.iter_mut().filter(|_| end > start) {
        edge.is_port = is_cut(start - edge.extent()[0]) || is_cut(edge.extent()[1] - end);
    }
    // A short extender is as square as a dot.
    let runs_on = |side: &Edge| side.is_port && side.form == Form::Flat;
    for stroke in &mut profile.strokes {
        stroke.is_dot &= !stroke.sides().iter().all(|side| runs_on(&profile.edges[side.index()]));
    }
}

impl Profile {
    /// The strokes whose two sides are ports, each with the heights of those sides in whole units.
    pub fn ports(&self) -> impl Iterator<Item = (&Stroke, [i32; 2])> {
        let is_port =
            |stroke: &&Stroke| !stroke.is_dot && stroke.sides().iter().all(|side| self.edge(*side).is_port);
        self.strokes
            .iter()
            .filter(is_port)
            .map(|stroke| (stroke, stroke.sides().map(|side| self.edge(side).level.round() as i32)))
    }
}

//! The hints that round a disc or a point, which are the ones that can give way.

use super::Subject;
use super::foresee::parents;
use crate::plan::{Hint, Place, Rest};
use crate::units::PointId;

#[derive(Clone, Copy, Debug)]
pub struct Step {
    /// The index of its hint, or of the last correction that belongs to it.
    pub end: usize,
    pub points: [PointId; 2],
    /// Where it would lie without rounding.
    pub rest: Rest,
    /// Whether other glyphs share its row.
    pub is_shared: bool,
    /// Whether it is the far side of a stroke whose near side is placed.
    pub is_link: bool,
}

pub struct Steps {
    pub list: Vec<Step>,
    /// For each point, the steps that place it or that it follows.
    behind: Vec<[Option<u32>; 2]>,
}

impl Steps {
    pub fn new(hints: &[Hint], glyph: &Subject) -> Self {
        let (shape, ports) = (glyph.shape(), &glyph.graph.ports);
        let is_port = |point: PointId| ports.iter().any(|port| shape.at(*port).y == shape.at(point).y);
        let mut steps =
            Self { list: Vec::with_capacity(hints.len()), behind: vec![[None; 2]; shape.points.len()] };
        let mut far_sides = vec![None; shape.points.len()];
        for (end, hint) in hints.iter().enumerate() {
            let Some(points) = hint.moved() else { continue };
            if let Hint::Disc { low: a, high: b, .. } | Hint::Link { parent: a, child: b, .. } = *hint {
                (far_sides[a.index()], far_sides[b.index()]) = (Some(b), Some(a));
            }
            let rest = match *hint {
                Hint::Zone { .. } => Rest::At(Place::Drawn),
                Hint::Anchor { place, .. } | Hint::Disc { place, .. } => Rest::At(place),
                Hint::Link { parent, .. } => Rest::With(parent),
                // A tip that is measured across its stroke regains its length from the side that it stands on.
                Hint::Distance { parent, child, .. } => {
                    let level = |point: PointId| shape.at(point).y;
                    let is_between =
                        |side: &PointId| (level(*side) - level(parent)) * (level(child) - level(*side)) > 0.0;
                    Rest::With(far_sides[parent.index()].filter(is_between).unwrap_or(parent))
                }
                Hint::Nudge { .. } | Hint::Loosen { .. } | Hint::Keep { .. } => {
                    steps
                        .list
                        .last_mut()
                        .filter(|last| last.end + 1 == end)
                        .into_iter()
                        .for_each(|last| last.end = end);
                    continue;
                }
                Hint::Overhang { .. } | Hint::Delta { .. } | Hint::Clear { .. } => continue,
                _ => {
                    let mut followed = parents(hint).map(|parent| steps.behind[parent.index()][0]);
                    let followed = [(); 2].map(|()| followed.next().flatten());
                    points.into_iter().for_each(|point| steps.behind[point.index()] = followed);
                    continue;
                }
            };
            points
                .into_iter()
                .for_each(|point| steps.behind[point.index()] = [Some(steps.list.len() as u32), None]);
            let (is_shared, is_link) =
                (matches!(hint, Hint::Zone { .. }) || is_port(points[0]), matches!(hint, Hint::Link { .. }));
            steps.list.push(Step { end, points, rest, is_shared, is_link });
        }
        steps
    }

    #[inline]
    pub fn behind(&self, point: PointId) -> impl Iterator<Item = usize> + use<> {
        let [first, second] = self.behind[point.index()];
        first.into_iter().chain(second).map(|step| step as usize)
    }

    /// The step that a step is measured from.
    pub fn parent(&self, step: usize) -> Option<usize> {
        let Rest::With(parent) = self.list[step].rest else { return None };
        self.behind(parent).find(|parent| *parent < step)
    }
}

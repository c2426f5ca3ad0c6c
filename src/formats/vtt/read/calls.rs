//! Reads back the `Call` statements of sources that we wrote.

use super::geometry::Geometry;
use super::glyph::{Argument, Lifter};
use super::scanner::Fault;
use crate::bytecode::vtt::Routine;
use crate::formats::vtt::axis_number;
use crate::plan::{
    Action, Corner, Diagonal, Dialect, Freedom, Hint, Modes, Nudge, Place, Rest, SizeSet, Waist, Weight,
};
use crate::units::{Axis, PointId, Ppem};

impl Lifter<'_, '_> {
    /// Returns whether the arguments are those of the routine.
    pub fn call(&mut self, routine: Routine, arguments: &[Argument]) -> Result<bool, Fault> {
        if let (Routine::Waist, &[a, b, stems]) = (routine, arguments) {
            let stems = self.length(Some(&stems).filter(|(_, number)| *number >= 0.0))?;
            self.plan.waists.push(Waist { sides: [self.point(a)?, self.point(b)?], stems });
            return Ok(true);
        }
        let Some((&(_, axis), arguments)) = arguments.split_first() else { return Ok(false) };
        let Some(axis) = Axis::BOTH.into_iter().find(|one| f64::from(axis_number(*one)) == axis) else {
            return Ok(false);
        };
        let point = |argument| self.point(argument);
        let hint = match (routine, arguments) {
            (Routine::Span, &[left, right, origin]) if is_origin(&self.geometry, point(origin)?) => {
                Hint::Span { left: point(left)?, right: point(right)?, origin: point(origin)? }
            }
            (Routine::DiscAfter, &[low, high, a, b]) => {
                Hint::DiscAfter { low: point(low)?, high: point(high)?, previous: [point(a)?, point(b)?] }
            }
            (Routine::Align, &[parent, child]) => {
                Hint::Align { parent: point(parent)?, child: point(child)? }
            }
            (Routine::Overhang, &[moved, (_, amount)]) => {
                Hint::Overhang { point: point(moved)?, per_mille: amount as i16 }
            }
            (
                Routine::Snap | Routine::Step,
                &[
                    ref sides @ ..,
                    (_, up),
                    (_, first @ 1.0..=255.0),
                    (_, last @ 1.0..=255.0),
                    (_, modes @ 0.0..=2.0),
                ],
            ) if sides.len() == 1 + usize::from(routine == Routine::Step) => {
                let ways = if routine == Routine::Step {
                    [Action::Lower, Action::Raise]
                } else {
                    [Action::LowerHigh, Action::RaiseLow]
                };
                let action = ways[usize::from(up != 0.0)];
                let modes = [Modes::Mono, Modes::Both, Modes::Smooth][modes as usize];
                let nudges = (first as u16..=last as u16)
                    .map(|size| Nudge { ppem: Ppem(size), modes, action })
                    .collect();
                Hint::Nudge { low: point(sides[0])?, high: point(sides[sides.len() - 1])?, nudges }
            }
            (Routine::Clear, &[parent, child, (_, above), end, (_, drawn)]) => Hint::Clear {
                parent: point(parent)?,
                child: point(child)?,
                above: above != 0.0,
                end: point(end)?,
                drawn: drawn as i16,
            },
            (Routine::Offset, &[moved, (_, units)]) => {
                Hint::Offset { point: point(moved)?, units: units as i16 }
            }
            (Routine::Within, &[moved, end, (_, limit), (_, until @ 1.0..=2047.0)]) => Hint::Within {
                point: point(moved)?,
                end: point(end)?,
                limit: limit as i16,
                until: Ppem(until as u16),
            },
            (Routine::Rib, &[a, b, c, d]) => {
                Hint::Rib { sides: [point(a)?, point(b)?], between: [point(c)?, point(d)?] }
            }
            (Routine::Keep, &[parent, child, with]) => {
                Hint::Keep { parent: point(parent)?, child: point(child)?, with: point(with)? }
            }
            (
                Routine::Loosen,
                &[low, high, a, b, (_, word), (_, keeps_width), c, d, (_, weight @ -1000.0..=1000.0)],
            ) => {
                let rest = if keeps_width == 0.0 { Rest::At } else { Rest::Around };
                let to = match (a.1 < 0.0, b.1 < 0.0) {
                    (true, _) => rest(Place::Drawn),
                    (false, true) => Rest::With(point(a)?),
                    (false, false) => rest(Place::Between(point(a)?, point(b)?)),
                };
                let only = Weight {
                    sides: [point(c)?, point(d)?],
                    is_heavier: weight > 0.0,
                    per_mille: weight.abs() as u16,
                };
                let (sizes, only) =
                    (SizeSet::from_word(word as i16), Some(only).filter(|only| only.per_mille > 0));
                Hint::Loosen { low: point(low)?, high: point(high)?, to, sizes, only }
            }
            (Routine::Slant, &[a, b]) => Hint::Slant { side: [point(a)?, point(b)?] },
            (Routine::Centre, &[a, b, c, d]) => {
                Hint::Centre { base: [point(a)?, point(b)?], mark: [point(c)?, point(d)?] }
            }
            (Routine::Carry, &[parent, (_, contour)])
                if (0.0..self.geometry.shape.contour_ends.len() as f64).contains(&contour) =>
            {
                Hint::Carry { parent: point(parent)?, contour: contour as u16 }
            }
            (Routine::Settle, [_]) => {
                self.plan.dialect = Dialect::Version1;
                return Ok(true);
            }
            (Routine::Diagonal, [corners @ .., width]) if corners.len() == 8 => {
                let points = self.points(corners)?;
                let [leading, trailing] = [&points[..4], &points[4..]].map(side);
                let width = self.length(Some(width).filter(|(_, number)| *number >= 0.0))?;
                self.plan.diagonals.push(Diagonal { leading, trailing, width, axis });
                return Ok(true);
            }
            _ => return Ok(false),
        };
        self.plan.hints[axis].push(hint);
        Ok(true)
    }
}

fn is_origin(geometry: &Geometry, point: PointId) -> bool {
    point.index() == geometry.shape.points.len()
}

/// From two corners, each followed by the point that it slides towards.
fn side(points: &[PointId]) -> [Corner; 2] {
    [0, 2].map(|at| {
        let freedom = match points[at + 1] {
            toward if toward == points[at] => Freedom::Across,
            toward if toward == points[2 - at] => Freedom::Fixed,
            toward => Freedom::Toward(toward),
        };
        Corner { point: points[at], freedom }
    })
}

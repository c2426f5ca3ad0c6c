//! Fits a composite. It starts from its components' fits, and stores only what it must change: a whole component
//! if that is enough, and otherwise, in smooth text, the strokes inside one.

use std::ops::Range;

use super::corrections::Corrections;
use super::fitted::{ComponentFit, parts_of, start};
use super::kinds::Hold;
use super::needs::Needs;
use super::search::{self, Reach};
use super::simulation::{self, Size};
use super::steps::{Step, Steps};
use super::{FontRules, fit_outline};
use crate::analysis::letter::Letter;
use crate::font::{Part, Shape};
use crate::plan::{Answer, GlyphPlan, Hint, Place, Rest, Runs};
use crate::units::{Axis, GlyphId, PointId};

/// `is_one_outline` says whether the plan hints its strokes afresh, or only puts its components in place. `pin` adds
/// the hints that any component needs once it is taken apart.
pub fn fit_composite<'a>(
    rules: FontRules,
    (letter, axis): (Letter, Axis),
    is_one_outline: bool,
    plan: &mut GlyphPlan,
    components: impl Fn(GlyphId) -> Option<&'a ComponentFit>,
    pin: impl Fn(&mut Vec<Hint>, Axis),
    corrections: &mut Corrections,
) -> Vec<Answer> {
    let shape = letter.shape;
    let Some(parts) = parts_of(shape, components).filter(|_| simulation::can_run(&plan.hints[axis], shape))
    else {
        return Vec::new();
    };
    let needs = Needs::new(rules, letter, axis);
    if axis == Axis::X && !needs.list.iter().any(|need| needs.spans_components(need)) {
        return Vec::new();
    }
    // The last resort is written afresh each time, so it needs the sizes that are not reopened too.
    let open = Vec::from_iter(
        rules
            .solved(axis)
            .enumerate()
            .filter(|(_, size)| corrections.is_open(size) || !corrections.is_solved()),
    );
    let start = |&(place, size): &(usize, Size)| start(shape, &parts, (plan.dialect, axis), place, size.grid);
    let starts = Vec::from_iter(open.iter().map(start));
    let sizes = Vec::from_iter(
        open.iter().zip(&starts).map(|((_, size), start)| Size { start: Some(start), ..*size }),
    );
    if is_one_outline {
        return fit_outline(rules, letter, &needs, &sizes, plan, corrections);
    }
    let pieces = Piece::all(shape, &parts, &plan.hints[axis], axis);
    let (mut hints, steps) = taken_apart(&pieces, letter.is_spelling());
    pin(&mut hints, axis);
    let steps = Steps::new(&hints, steps, &needs);
    search::solve(&hints, &steps, &needs, &sizes, Reach::Composite, corrections);
    let hints = &mut plan.hints[axis];
    *hints = corrected(&pieces, corrections);
    pin(hints, axis);
    corrections.leave_unsolved_as_drawn(hints, shape, &sizes);
    corrections.answers(rules, axis)
}

/// A component, ready to be moved as a whole or stroke by stroke.
struct Piece {
    /// The hints that put it in place, by moving its `leader`.
    placing: Vec<Hint>,
    leader: PointId,
    contours: Range<usize>,
    /// Whether its own hints put it on the baseline.
    stands: bool,
    strokes: Vec<([PointId; 2], Hold)>,
    /// The points that must follow the leader at once: the sides of the strokes, and those that other hints read.
    held: Vec<PointId>,
    /// The hints by which its other touched points follow the strokes.
    following: Vec<Hint>,
}

impl Piece {
    /// The pieces that no hint moves come first, since the others are cleared of them.
    fn all(shape: &Shape, parts: &[&ComponentFit], hints: &[Hint], axis: Axis) -> Vec<Self> {
        let piece = |(part, own): (&Part, &&ComponentFit)| {
            let is_own =
                |hint: &&Hint| hint.moved().is_some_and(|[point, _]| part.points.contains(&point.index()));
            let read = hints.iter().flat_map(|hint| match *hint {
                Hint::Clear { parent, child, .. } => [Some(parent), Some(child), None],
                Hint::Centre { base: [left, right], mark: [mark, _] } => [left, right, mark].map(Some),
                _ => [hint.moved().map(|[point, _]| point), None, None],
            });
            let read = read.flatten().filter(|point| part.points.contains(&point.index()));
            let order = hints.iter().position(|hint| is_own(&hint));
            let placing = hints.iter().filter(is_own).cloned().collect();
            Some((order, Self::new(shape, (part, own), axis, placing, read)?))
        };
        let mut pieces: Vec<_> = shape.parts.iter().zip(parts).filter_map(piece).collect();
        pieces.sort_by_key(|(order, _)| *order);
        pieces.into_iter().map(|(_, piece)| piece).collect()
    }

    fn new(
        shape: &Shape,
        (part, own): (&Part, &ComponentFit),
        axis: Axis,
        placing: Vec<Hint>,
        read: impl Iterator<Item = PointId>,
    ) -> Option<Self> {
        let (hints, level) = (own.hints_in(part, axis), |point: PointId| axis.of(shape.at(point)));
        let (mut strokes, mut followers) = (Vec::<([PointId; 2], Hold)>::new(), Vec::<[PointId; 2]>::new());
        let mut seen = vec![false; shape.points.len()];
        for hint in &hints {
            let Some(mut points @ [first, second]) = hint.moved() else { continue };
            if seen[first.index()] || seen[second.index()] {
                continue;
            }
            let is_nearer =
                |a: PointId, b: PointId| (level(a) - level(first)).abs() <= (level(b) - level(first)).abs();
            let parent = match *hint {
                Hint::Shift { parent, .. } | Hint::Align { parent, .. } => Some(parent),
                Hint::Interpolate { between: [a, b], .. } | Hint::Rib { between: [a, b], .. } => {
                    Some(if is_nearer(a, b) { a } else { b })
                }
                _ => None,
            };
            let near_side = |parent: PointId| strokes.iter().position(|(sides, _)| *sides == [parent; 2]);
            match (parent.filter(|parent| seen[parent.index()]), hint) {
                (Some(parent), _) => {
                    followers.extend(
                        points[..if first == second { 1 } else { 2 }].iter().map(|child| [parent, *child]),
                    );
                }
                (None, &Hint::Link { parent, child, .. }) if near_side(parent).is_some() => {
                    points = if level(parent) <= level(child) { [parent, child] } else { [child, parent] };
                    near_side(parent).into_iter().for_each(|stroke| strokes[stroke].0 = points);
                }
                (None, _) => {
                    points.sort_by(|a, b| level(*a).total_cmp(&level(*b)));
                    let is_shared = part.is_unshifted() && matches!(hint, Hint::Zone { .. });
                    strokes.push((points, if is_shared { Hold::Shared } else { Hold::Loose }));
                }
            }
            (seen[first.index()], seen[second.index()]) = (true, true);
        }
        let leader = placing.first().and_then(Hint::moved).or(strokes.first().map(|(sides, _)| *sides));
        let leader = leader
            .map(|[point, _]| point)
            .or((!part.points.is_empty()).then(|| PointId::new(part.points.start)))?;

        // Each contour needs a touched point to follow.
        let contours = shape.contours().take(part.contours.end).skip(part.contours.start);
        let bare = contours
            .filter(|points| !seen[points.clone()].contains(&true))
            .map(|points| PointId::new(points.start));
        let mut held: Vec<_> = strokes.iter().flat_map(|(sides, _)| *sides).collect();
        let (runs, mut following) = (Runs::new(shape, &hints), Vec::new());
        for child in read.chain([leader]).chain(bare.collect::<Vec<_>>()) {
            if held.contains(&child) {
                continue;
            }
            // It has moved with the leader already, so it can only be put level with the side that it rides on.
            let mut side = runs.leader(shape, axis, child);
            while let Some([parent, _]) = followers.iter().find(|[_, own]| Some(*own) == side) {
                side = Some(*parent);
            }
            followers.retain(|[_, own]| *own != child);
            match side.filter(|side| level(*side) == level(child) && held.contains(side)) {
                Some(parent) => following.push(Hint::Align { parent, child }),
                None => strokes.push(([child; 2], Hold::Loose)),
            }
            held.push(child);
        }
        following.extend(followers.into_iter().map(|[parent, child]| Hint::Shift { parent, child }));
        // Black and white moves whole components only, and x has no other mode.
        strokes.retain(|_| axis == Axis::Y);
        held.sort();
        held.dedup();
        held.retain(|point| *point != leader);
        let stands = strokes.iter().any(|([low, _], hold)| *hold == Hold::Shared && level(*low) <= 0.0)
            && part.points.clone().any(|point| level(PointId::new(point)) > 0.0);
        Some(Self { placing, stands, leader, contours: part.contours.clone(), strokes, held, following })
    }

    /// Takes the held points along. The empty offset touches the leader, and ends the piece as carrying would. It comes
    /// first, so that the shifts need not name their parent.
    fn shifts(&self) -> impl Iterator<Item = Hint> {
        let shifts = self.held.iter().map(|&child| Hint::Shift { parent: self.leader, child });
        std::iter::once(Hint::Offset { point: self.leader, units: 0 }).chain(shifts)
    }
}

/// The hints with every component taken apart, and their steps: first one for each piece, then those of the strokes.
fn taken_apart(pieces: &[Piece], is_letter: bool) -> (Vec<Hint>, Vec<Step>) {
    let (mut hints, mut steps) = (Vec::new(), Vec::new());
    let step = |after, points, hold, is_in_component| Step {
        after,
        points,
        rest: Rest::At(Place::Drawn),
        hold,
        is_link: false,
        is_in_component,
    };
    for piece in pieces {
        hints.extend(piece.placing.iter().cloned());
        let stands = is_letter && piece.stands;
        steps.push(step(
            hints.len(),
            [piece.leader; 2],
            if stands { Hold::Standing } else { Hold::Loose },
            false,
        ));
        hints.extend(piece.shifts());
    }
    for piece in pieces {
        steps.extend(piece.strokes.iter().map(|&(sides, hold)| step(hints.len(), sides, hold, true)));
        hints.extend(piece.following.iter().cloned());
    }
    (hints, steps)
}

/// The hints with their corrections. A component that only moves as a whole is carried, which is shorter.
fn corrected(pieces: &[Piece], corrections: &Corrections) -> Vec<Hint> {
    let (mut hints, mut inner, mut next) = (Vec::new(), Vec::new(), pieces.len());
    for (number, piece) in pieces.iter().enumerate() {
        let strokes = next..next + piece.strokes.len();
        next = strokes.end;
        let (whole, own) =
            (corrections.of_step(number), Vec::from_iter(strokes.flat_map(|step| corrections.of_step(step))));
        if own.is_empty() && corrections.is_solved() {
            let contours = piece.contours.clone().filter(|_| piece.placing.len() + whole.len() > 0);
            let carried = Vec::from_iter(
                contours.map(|contour| Hint::Carry { parent: piece.leader, contour: contour as u16 }),
            );
            hints.extend(piece.placing.iter().cloned().chain(whole).chain(carried));
        } else {
            hints.extend(piece.placing.iter().cloned().chain(whole).chain(piece.shifts()));
            inner.extend(own.into_iter().chain(piece.following.iter().cloned()));
        }
    }
    hints.extend(inner);
    hints
}

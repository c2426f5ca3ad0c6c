//! Hint masks: where stems overlap, each stretch of the path gets those that it needs.

use super::contacts::Outline;
use super::stems::{Found, Stems};
use crate::font::cff::Mask;
use crate::units::PerAxis;

/// A stem, and those that no mask may hold with it.
struct Member<'a> {
    stem: &'a Found,
    clashes: Mask,
}

/// The mask that applies from each of some steps on. None are needed if no stems clash.
pub fn along(stems: &PerAxis<Stems>, outline: &Outline, steps: usize) -> Vec<(usize, Mask)> {
    let members: Vec<_> = [&stems.y, &stems.x].into_iter().flat_map(members).collect();
    if members.iter().all(|member| member.clashes == Mask::default()) {
        return Vec::new();
    }
    // A step needs the stems of the points on the outline that it ends at. It would also like
    // those of its control points, which keep its tangents level.
    let [mut needs, mut wishes] = [(); 2].map(|()| vec![Mask::default(); steps]);
    for Member { stem, .. } in &members {
        let is_within_curve = stem.points.iter().all(|point| !outline.points[*point].on_curve);
        for point in stem.points.iter().map(|point| &outline.points[*point]) {
            let list = if point.on_curve || is_within_curve { &mut needs } else { &mut wishes };
            list[point.step] = list[point.step].with(stem.number);
        }
    }

    let mut masks = Vec::with_capacity(steps);
    while let Some(first) = needs.get(masks.len()) {
        let (mut mask, mut end) = (joined(Mask::default(), *first, &members), masks.len() + 1);
        while let Some(need) =
            needs.get(end).filter(|need| joined(mask, **need, &members) == mask.union(**need))
        {
            (mask, end) = (mask.union(*need), end + 1);
        }
        let wished = wishes[masks.len()..end].iter().copied().fold(Mask::default(), Mask::union);
        // With all other stems that fit, the points between stems keep their places from mask to mask.
        masks.resize(end, joined(joined(mask, wished, &members), Mask::ALL, &members));
    }
    // A start that no stem holds in y lies where its mask puts it, and the contour must end there too.
    for [first, last] in outline.returning_contours() {
        let is_held = stems.y.list.iter().any(|stem| stem.points.contains(&first));
        let (start, last) = (masks[outline.points[first].step], outline.points[last].step);
        if !is_held && start.union(needs[last]) == start {
            masks[last] = start;
        }
    }
    let mut changes: Vec<_> = masks.into_iter().enumerate().collect();
    changes.dedup_by_key(|(_, mask)| *mask);
    changes
}

fn members(stems: &Stems) -> impl Iterator<Item = Member<'_>> {
    stems.list.iter().map(|stem| {
        let others =
            stems.list.iter().filter(|other| other.number != stem.number && other.clashes_with(stem));
        Member { stem, clashes: others.fold(Mask::default(), |mask, other| mask.with(other.number)) }
    })
}

/// `mask` with as many of `more` as fit, the strongest first.
fn joined(mask: Mask, more: Mask, members: &[Member]) -> Mask {
    let wanted = members.iter().filter(|member| more.has(member.stem.number));
    wanted.fold(
        mask,
        |mask, member| if member.clashes.meets(mask) { mask } else { mask.with(member.stem.number) },
    )
}

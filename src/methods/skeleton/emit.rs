//! Turns steps on lines into hints on points, with only the links that interpolation cannot replace.

use super::layout::{Layout, Step};
use super::lines::{LineId, Lines};
use super::nudges::StepNudge;
use super::{Context, Subject};
use crate::plan::{Hint, Place};
use crate::units::{Ems, PointId};

/// A hidden corner follows a line this near: half of a bold stroke.
const HIDDEN_REACH: Ems = Ems(0.1);
/// A tip that lies this far beyond the placed points on both its sides belongs to another part of the glyph.
const STRANDED: Ems = Ems(0.2);

/// A point that moves with a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Rider {
    point: PointId,
    /// Whether it is the line's own point.
    leads: bool,
    line: LineId,
}

pub fn hints(
    context: Context,
    glyph: Subject,
    lines: &Lines,
    layout: &Layout,
    nudges: &[StepNudge],
    is_exact: bool,
) -> Vec<Hint> {
    let mut riders = riders(context, glyph, lines, layout);
    if is_exact {
        riders = without_needless(glyph, lines, &riders);
    }
    let mut followers: Vec<_> = riders.iter().filter(|rider| !rider.leads).collect();
    followers.sort_by_key(|rider| rider.line);

    let shifts = |line: LineId| {
        let own = followers[followers.partition_point(|rider| rider.line < line)..].iter();
        let own = own.take_while(move |rider| rider.line == line);
        own.map(move |rider| Hint::Shift { parent: lines[line].point, child: rider.point })
    };

    let mut hints = Vec::with_capacity(2 * layout.steps.len());
    let mut nudges = nudges.chunk_by(|a, b| (a.step, a.lines) == (b.step, b.lines)).peekable();
    for (index, step) in layout.steps.iter().enumerate() {
        hints.push(hint(lines, *step));
        while let Some(same) = nudges.next_if(|same| same[0].step == index) {
            let [low, high] = same[0].lines.map(|line| lines[line].point);
            hints.push(Hint::Nudge { low, high, nudges: same.iter().map(|entry| entry.nudge).collect() });
        }
        let [low, high] = step.placed();
        let placed = std::iter::once(low).chain((high != low).then_some(high));
        hints.extend(placed.filter(|line| lines[*line].overhang == 0.0).flat_map(shifts));
    }
    // Until here an overhanging point has stood where its curve should.
    for line in lines.ids().filter(|line| layout.is_placed(*line) && lines[*line].overhang != 0.0) {
        let per_mille = context.em.per_mille(lines[line].overhang);
        hints.push(Hint::Overhang { point: lines[line].point, per_mille });
        hints.extend(shifts(line));
    }
    hints.extend(stranded_tips(context, glyph, lines, layout, &riders));
    hints.extend(loose_contours(glyph, lines, layout, &riders));
    hints
}

fn hint(lines: &Lines, step: Step) -> Hint {
    let point = |line: LineId| lines[line].point;
    let place_of = |place| match place {
        Place::Drawn => Place::Drawn,
        Place::Between(a, b) => Place::Between(point(a), point(b)),
    };
    match step {
        Step::Zone { line, height } => Hint::Zone { point: point(line), height },
        Step::Anchor { line, place } => Hint::Anchor { point: point(line), place: place_of(place) },
        Step::Disc { low, high, width, place } => {
            Hint::Disc { low: point(low), high: point(high), width, place: place_of(place) }
        }
        Step::DiscAfter { low, high, previous } => {
            Hint::DiscAfter { low: point(low), high: point(high), previous: previous.map(point) }
        }
        Step::Link { parent, child, width } => {
            Hint::Link { parent: point(parent), child: point(child), width }
        }
        Step::Distance { parent, child, length } => {
            Hint::Distance { parent: point(parent), child: point(child), length }
        }
        Step::Span { left, right } => {
            let [origin, _] = lines.phantoms.unwrap_or([left, right]);
            Hint::Span { left: point(left), right: point(right), origin: point(origin) }
        }
    }
}

/// Every point on a placed line, and the hidden corners near one, in the outline's order.
fn riders(context: Context, glyph: Subject, lines: &Lines, layout: &Layout) -> Vec<Rider> {
    let placed = || lines.ids().filter(|line| layout.is_placed(*line));
    let mut riders = Vec::new();
    for line in placed() {
        riders.push(Rider { point: lines[line].point, leads: true, line });
        riders.extend(lines[line].followers.iter().map(|point| Rider { point: *point, leads: false, line }));
    }
    for &point in &glyph.structure.profiles[lines.axis].hidden {
        let distance =
            |line: &LineId| (lines.axis.of(glyph.shape.at(point)) - f64::from(lines[*line].level)).abs();
        let nearest = placed().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let near = nearest.filter(|line| distance(line) <= context.em.units(HIDDEN_REACH));
        riders.extend(near.map(|line| Rider { point, leads: false, line }));
    }
    // A point can follow one line only, and none if it leads another.
    riders.sort_by_key(|rider| (rider.point, !rider.leads));
    riders.dedup_by_key(|rider| rider.point);
    riders
}

/// Interpolation gives a point the very place of a neighbouring touched point that was drawn level
/// with it, so of a run of such points one is enough.
fn without_needless(glyph: Subject, lines: &Lines, riders: &[Rider]) -> Vec<Rider> {
    let level = |rider: &Rider| lines.axis.of(glyph.shape.at(rider.point));
    let contour = |rider: &Rider| glyph.shape.contour_of(rider.point).start;
    let same = |a: &Rider, b: &Rider| a.line == b.line && level(a) == level(b);
    let mut kept = Vec::with_capacity(riders.len());
    for on_contour in riders.chunk_by(|a, b| contour(a) == contour(b)) {
        let first = kept.len();
        kept.extend(
            on_contour.chunk_by(same).map(|run| *run.iter().find(|rider| rider.leads).unwrap_or(&run[0])),
        );
        if let [start, .., end] = kept[first..]
            && same(&start, &end)
        {
            kept.remove(if end.leads { first } else { kept.len() - 1 });
        }
    }
    kept
}

/// Interpolation would drag such a tip along with the stroke that it starts from, so it gets its
/// place in the frame.
fn stranded_tips(
    context: Context,
    glyph: Subject,
    lines: &Lines,
    layout: &Layout,
    riders: &[Rider],
) -> Vec<Hint> {
    let level = |point: PointId| lines.axis.of(glyph.shape.at(point));
    let from = |index: usize| riders.partition_point(|rider| rider.point.index() < index);
    let stranded = |line: LineId| {
        let (child, way) = (lines[line].point, lines[line].side.outward());
        let contour = glyph.shape.contour_of(child);
        let (first, next, end) = (from(contour.start), from(child.index()), from(contour.end));
        let (before, after) = (&riders[first..next], &riders[next..end]);
        let around = [before.last().or(after.last())?, after.first().or(before.first())?];
        let is_far = |rider: &&Rider| way * (level(child) - level(rider.point)) >= context.em.units(STRANDED);
        let Place::Between(a, b) = layout.place_of(lines, lines[line].level) else { return None };
        around
            .iter()
            .all(is_far)
            .then(|| Hint::Interpolate { between: [lines[a].point, lines[b].point], child })
    };
    lines.ids().filter(|line| !layout.is_placed(*line)).filter_map(stranded).collect()
}

/// A contour with no touched point would stay behind, so its ends are interpolated in the frame.
fn loose_contours(glyph: Subject, lines: &Lines, layout: &Layout, riders: &[Rider]) -> Vec<Hint> {
    let level = |point: &PointId| lines.axis.of(glyph.shape.at(*point));
    let mut hints = Vec::new();
    for contour in glyph.shape.contours().filter(|contour| contour.len() > 2) {
        let next = riders.get(riders.partition_point(|rider| rider.point.index() < contour.start));
        if next.is_some_and(|rider| contour.contains(&rider.point.index())) {
            continue;
        }
        let (points, lower) =
            (contour.map(PointId::new), |a: &PointId, b: &PointId| level(a).total_cmp(&level(b)));
        for child in [points.clone().min_by(lower), points.max_by(lower)].into_iter().flatten() {
            if let Place::Between(a, b) = layout.place_of(lines, level(&child) as i32) {
                hints.push(Hint::Interpolate { between: [lines[a].point, lines[b].point], child });
            }
        }
    }
    hints
}

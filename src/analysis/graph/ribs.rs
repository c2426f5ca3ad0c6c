//! Ribs: the diameters of the discs along the skeletons of the ink and of the white.

use kurbo::{Point, Vec2};

use super::{Feature, FeatureKind, Spot, ramp};
use crate::analysis::outline::{Ink, SampleId};
use crate::analysis::skeleton::Skeleton;
use crate::units::{Ems, UnitsPerEm};

/// Wider ink or white is over two pixels at any size, and no fit takes that much away.
const WIDEST: Ems = Ems(0.28);
/// The cosine within which two sides face each other. Beyond it they make a corner.
const FACING: f64 = 0.6;
/// A move in y hardly changes a stroke whose normal has less of y than this.
const LEAST_UPRIGHT_INK: f64 = 0.25;
/// Steeper white is parted by the smoothing in x, and from the second share on it is not.
const LEAST_UPRIGHT_WHITE: f64 = 0.4;
const UPRIGHT_WHITE: f32 = 0.55;

pub(super) fn add(ink: &Ink, skeleton: &Skeleton, em: UnitsPerEm, features: &mut Vec<Feature>) {
    // The segments that the last ribs joined, and how many ribs in a row did.
    let mut run = (None, 0);
    let mut crotches = Vec::new();
    for (piece, reach) in ink.sample_ids().zip(&skeleton.reaches) {
        crotches.extend(reach.ink.and_then(|(_, opposite)| over_crotch(ink, piece, opposite, em)));
        // Each other rib is found from its lower end: a floor of ink, or a floor of white.
        let (step, length) = (ink.step(piece), ink.length(piece));
        let (kind, opposite, least) = match step.x > 0.0 {
            true => (FeatureKind::Stroke, reach.ink.map(|(_, sample)| sample), LEAST_UPRIGHT_INK),
            false => (FeatureKind::Gap, reach.white, LEAST_UPRIGHT_WHITE),
        };
        let Some(opposite) = opposite.filter(|_| step.x.abs() > least * length) else { continue };
        let up = step.turn_90() * (step.x.signum() / length);
        let Some((facing, [low, high])) = foot(ink, piece, opposite) else { continue };
        if !(0.0..=em.units(WIDEST)).contains(&(high - low).dot(up)) {
            continue;
        }
        let segments = [ink.segment_of(piece), ink.segment_of(facing)];
        let mut rib = Feature {
            kind,
            ends: [Spot::new(segments[0], low), Spot::new(segments[1], high)],
            across: [up.x as f32, up.y as f32],
            length: length as f32,
            strength: if kind == FeatureKind::Gap {
                ramp(up.y as f32, [least as f32, UPRIGHT_WHITE])
            } else {
                1.0
            },
        };
        // Between two straight sides the first and the last rib say all, and between level ones either.
        let sides = Some([ink.sample(piece).segment, ink.sample(facing).segment]);
        let is_straight = !(ink.sample(piece).is_curved | ink.sample(facing).is_curved);
        run = (sides, if is_straight && run.0 == sides { run.1 + 1 } else { 1 });
        let is_level = step.y == 0.0 && ink.step(facing).y == 0.0;
        if run.1 > if is_level { 1 } else { 2 } {
            rib.length += features.pop().map_or(0.0, |last| last.length);
        }
        features.push(rib);
    }
    features.extend(crotches);
}

/// The rib from a side straight to the corner that it faces, where a stroke is thinnest.
fn over_crotch(ink: &Ink, piece: SampleId, corner: SampleId, em: UnitsPerEm) -> Option<Feature> {
    let (before, step, length) = (ink.sample(corner).previous, ink.step(piece), ink.length(piece));
    let (arriving, leaving) = (ink.step(before), ink.step(corner));
    let is_crotch = (arriving.cross(leaving) < 0.0)
        & (arriving.dot(leaving) < FACING * ink.length(before) * ink.length(corner));
    let (start, at) = (ink.sample(piece).at, ink.sample(corner).at);
    let (share, width) = ((at - start).dot(step) / step.hypot2(), step.cross(at - start) / length);
    let is_rib = (0.0..=1.0).contains(&share) & (step.x.abs() > LEAST_UPRIGHT_INK * length);
    if !(is_crotch & is_rib & (width <= em.units(WIDEST))) {
        return None;
    }
    // Where two contours cross, the corner slides along the side of the stroke that it is measured across.
    let is_nearer = arriving.dot(step) * ink.length(corner) < leaving.dot(step) * ink.length(before);
    let side = if is_nearer { before } else { corner };
    let mut ends =
        [Spot::new(ink.segment_of(piece), start + step * share), Spot::new(ink.segment_of(side), at)];
    if step.x < 0.0 {
        ends.reverse();
    }
    let up = step.turn_90() * (step.x.signum() / length);
    Some(Feature {
        kind: FeatureKind::Stroke,
        ends,
        across: [up.x as f32, up.y as f32],
        length: length as f32,
        strength: 1.0,
    })
}

/// The piece beside `opposite` that faces `piece`, and the places on the two that are across from each other.
pub(super) fn foot(ink: &Ink, piece: SampleId, opposite: SampleId) -> Option<(SampleId, [Point; 2])> {
    let nearest = |on: SampleId, to: Point| {
        let (from, step): (Point, Vec2) = (ink.sample(on).at, ink.step(on));
        from + step * ((to - from).dot(step) / step.hypot2()).clamp(0.0, 1.0)
    };
    let (step, middle) = (ink.step(piece), ink.sample(piece).at + ink.step(piece) / 2.0);
    let faces = |other: &SampleId| {
        let along = step.dot(ink.step(*other));
        along < 0.0 && along * along > FACING * FACING * step.hypot2() * ink.step(*other).hypot2()
    };
    let foot_on = |side: SampleId| faces(&side).then(|| (side, nearest(side, middle)));
    let (facing, far) = match (foot_on(ink.sample(opposite).previous), foot_on(opposite)) {
        (Some(a), Some(b)) if b.1.distance_squared(middle) < a.1.distance_squared(middle) => b,
        (a, b) => a.or(b)?,
    };
    let near = nearest(piece, far);
    // Sides that only pass each other by do not face.
    let offset = far - near;
    (offset.dot(step).abs() <= offset.cross(step).abs()).then_some((facing, [near, far]))
}

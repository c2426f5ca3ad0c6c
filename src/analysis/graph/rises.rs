//! Rises: the stretches over which the outline climbs or falls, named by what the graph has there.

use kurbo::Vec2;

use super::{Feature, FeatureKind, Joint, JointKind, Spot, ramp};
use crate::analysis::outline::{Ink, Ring, SampleId, bounds};
use crate::analysis::skeleton::Skeleton;
use crate::units::{Ems, UnitsPerEm};

/// A gentler slope (10°) reads as level.
const LEAST_SLOPE: f64 = 0.18;
/// A lower rise is under half a pixel at the text sizes, and a taller one is beyond any fit's reach.
const HEIGHTS: [Ems; 2] = [Ems(0.018), Ems(0.36)];
/// A part as high as its stroke is wide is a dot or a bar, whose height is only a weight. Between these
/// numbers of widths it becomes a shape.
const PART_WIDTHS: [f32; 2] = [1.1, 1.38];
/// So it does as it leaves this much of its box unfilled. A round dot leaves a fifth, and a diamond, which
/// reads as a dash once it is flattened, a half.
const POINTED: [f32; 2] = [0.3, 0.45];
/// Such a dot is still fitted as a stroke, and may lose the sixteenth that a balanced one does.
const POINTED_SHARE: f32 = 0.93;

pub(super) fn add(ink: &Ink, joints: &[Joint], em: UnitsPerEm, features: &mut Vec<Feature>) {
    let way_of = |step: Vec2| {
        let least = LEAST_SLOPE * step.x.abs();
        i8::from(step.y > least) - i8::from(step.y < -least)
    };
    let ways: Vec<_> = ink.sample_ids().map(|piece| way_of(ink.step(piece))).collect();
    let way = |piece: SampleId| ways[piece.index()];
    let terminals: Vec<_> = joints.iter().filter(|joint| joint.kind == JointKind::Terminal).collect();
    let [lowest, tallest] = HEIGHTS.map(|height| em.units(height));
    for ring in &ink.rings {
        let pieces = ring.samples.clone().map(SampleId::new);
        for first in
            pieces.filter(|piece| (way(*piece) != 0) & (way(ink.sample(*piece).previous) != way(*piece)))
        {
            let mut last = first;
            while way(ink.sample(last).next) == way(first) {
                last = ink.sample(last).next;
            }
            let mut ends = [(first, ink.sample(first).at), (last, ink.sample(ink.sample(last).next).at)];
            if way(first) < 0 {
                ends.reverse();
            }
            if !(lowest..=tallest).contains(&(ends[1].1.y - ends[0].1.y)) {
                continue;
            }
            let kind = match ring.is_counter {
                true => FeatureKind::Hole,
                false if terminals.iter().any(|end| end.touches(ends[0].1) | end.touches(ends[1].1)) => {
                    FeatureKind::Stub
                }
                false => FeatureKind::Wave,
            };
            let ends = ends.map(|(piece, at)| Spot::new(ink.segment_of(piece), at));
            features.push(Feature::upright(kind, ends));
        }
    }
}

/// The whole height of each small part.
pub(super) fn add_parts(ink: &Ink, skeleton: &Skeleton, em: UnitsPerEm, features: &mut Vec<Feature>) {
    let part = |ring: &Ring| {
        if bounds(ink.samples[ring.samples.clone()].iter().map(|sample| sample.at)).height()
            > em.units(HEIGHTS[1])
        {
            return None;
        }
        let (samples, lower) = (ring.samples.clone().map(SampleId::new), |a: &SampleId, b: &SampleId| {
            ink.sample(*a).at.y.total_cmp(&ink.sample(*b).at.y)
        });
        let ends = [samples.clone().min_by(lower)?, samples.max_by(lower)?];
        let height = ink.sample(ends[1]).at.y - ink.sample(ends[0]).at.y;
        let discs = skeleton.reaches[ring.samples.clone()].iter().filter_map(|reach| reach.ink);
        let radius =
            discs.map(|(node, _)| skeleton.node(skeleton.node(node).root).disc.radius).fold(0.0, f64::max);
        let ends = ends.map(|end| Spot::new(ink.segment_of(end), ink.sample(end).at));
        let around = &ink.samples[ring.samples.clone()];
        let area = around
            .iter()
            .map(|from| from.at.to_vec2().cross(ink.sample(from.next).at.to_vec2()))
            .sum::<f64>()
            / 2.0;
        let unfilled = 1.0 - area.abs() / bounds(around.iter().map(|sample| sample.at)).area();
        let strength = ramp((height / (2.0 * radius)) as f32, PART_WIDTHS)
            .max(POINTED_SHARE * ramp(unfilled as f32, POINTED));
        (strength > 0.0).then(|| Feature { strength, ..Feature::upright(FeatureKind::Part, ends) })
    };
    features.extend(ink.rings.iter().filter(|ring| !ring.is_counter).filter_map(part));
}

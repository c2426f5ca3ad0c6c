//! Run-time minimums, for glyphs whose points cannot be foreseen: those of variable fonts, and
//! composites that are hinted as one outline.
//!
//! The masters at each size serve as samples of what can happen. A minimum acts only where it is
//! needed, so it covers the instances between them too, and costs the others no sharpness.

use super::foresee::Fit;
use super::probes::Probes;
use super::steps::Steps;
use super::{Measured, Subject, floats};
use crate::plan::{Hint, Runs, SizeSet};
use crate::units::PointId;

/// Bounds the work and the bytes for one glyph.
const MOST_FAULTS: usize = 10;
/// A minimum must mend about one feature at one size.
const LEAST_GAIN: f32 = 0.9;

pub(super) fn add(
    hints: &mut Vec<Hint>,
    glyph: &Subject,
    instances: &[Measured],
    runs: &Runs,
    sizes: SizeSet,
) {
    let probes: Vec<_> = instances.iter().map(|instance| Probes::new(instance, hints, runs)).collect();
    let mut samples: Vec<_> = instances
        .iter()
        .zip(&probes)
        .map(|(instance, probes)| Sample { instance, probes, harm: 0.0 })
        .collect();
    let mut harms = vec![0.0; instances[0].gauges.len()];
    for sample in &mut samples {
        sample.harm = sample.add_harms(hints, sizes, &mut harms);
    }
    // Most options plainly fail, which the worst samples show first.
    samples.sort_by(|a, b| b.harm.total_cmp(&a.harm));
    let mut tried = Vec::new();
    while tried.len() < MOST_FAULTS {
        let (probes, steps) = (&probes[0], Steps::new(hints, glyph));
        let harmed = probes.list.iter().filter(|probe| harms[probe.index] > 0.0);
        let faults = harmed.filter_map(|probe| Some((harms[probe.index], leaders(probes.terms(probe))?)));
        let worst = faults.filter(|(_, ends)| !tried.contains(ends)).max_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, ends)) = worst else { return };
        tried.push(ends);

        let (mut least, mut best) = (harms.iter().sum::<f32>() - LEAST_GAIN, None);
        for (place, minimum) in options(ends, &steps) {
            hints.insert(place, minimum);
            let mut left = vec![0.0; harms.len()];
            let sum = samples.iter().try_fold(0.0, |sum, sample| {
                Some(sum + sample.add_harms(hints, sizes, &mut left)).filter(|sum| *sum < least)
            });
            let minimum = hints.remove(place);
            if let Some(sum) = sum {
                (least, best) = (sum, Some((place, minimum, left)));
            }
        }
        if let Some((place, minimum, left)) = best {
            hints.insert(place, minimum);
            harms = left;
        }
    }
}

struct Sample<'a> {
    instance: &'a Measured<'a>,
    probes: &'a Probes,
    /// Without any minimum.
    harm: f32,
}

impl Sample<'_> {
    /// Adds to each feature's harm over all sizes, and returns the sum that was added.
    fn add_harms(&self, hints: &[Hint], sizes: SizeSet, harms: &mut [f32]) -> f32 {
        let Self { instance, probes, .. } = self;
        let (moves, mut sum) = (Fit::new(instance.shape, instance.grids, hints, &[]).moves(sizes), 0.0);
        for probe in &probes.list {
            let harm = floats::sum(probes.harms(probe, instance, &moves));
            harms[probe.index] += harm;
            sum += harm;
        }
        sum
    }
}

/// The two placed points that have most say in a feature's ends.
fn leaders(terms: &[(PointId, f32)]) -> Option<[PointId; 2]> {
    let by_say = |a: &&(PointId, f32), b: &&(PointId, f32)| a.1.total_cmp(&b.1);
    let [low, high] = [terms.iter().min_by(by_say)?, terms.iter().max_by(by_say)?].map(|(point, _)| *point);
    (low != high).then_some([low, high])
}

/// Either end may give way to the other, alone or with the far side of its stroke. The hint comes
/// as soon as both are placed, so that what follows them moves too.
fn options(ends: [PointId; 2], steps: &Steps) -> Vec<(usize, Hint)> {
    let own =
        |point: PointId| steps.behind(point).next().filter(|step| steps.list[*step].points.contains(&point));
    let mut options = Vec::new();
    for [parent, child] in [ends, [ends[1], ends[0]]] {
        let (Some(first), Some(second)) = (steps.behind(parent).max(), own(child)) else { continue };
        let step = steps.list[second];
        if first > second || step.is_shared {
            continue;
        }
        let far_sides = step.points.into_iter().filter(|side| *side != child && *side != parent);
        options
            .extend(far_sides.chain([child]).map(|with| (step.end + 1, Hint::Keep { parent, child, with })));
    }
    options
}

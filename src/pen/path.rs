//! From a tablet's uneven, jittery samples to a smooth path in even steps.

use std::ops::{Add, Mul};

use kurbo::{Affine, CubicBez, ParamCurve, Point, Vec2};

use super::EM;
use super::inkml::Sample;
use crate::units::Ems;

/// The path's step: a twelfth of the usual pen.
pub const STEP: Ems = Ems(0.006);
/// Wiggles of about this size are the tablet's, not the writer's.
const JITTER: Ems = Ems(0.014);
/// A turn of over 60° at one sample is a corner; the path is not curved through it.
const CORNER_COSINE: f64 = 0.5;
/// A blur ends this many standard deviations out, which leaves out about a hundredth of its weight.
const BLUR_REACH: f64 = 2.5;

/// The pen at one place of its path.
#[derive(Clone, Copy, Debug)]
pub struct Motion {
    pub at: Point,
    /// In the ink's own units, so that it compares across characters.
    pub speed: f64,
    pub pressure: Option<f64>,
}

/// A stroke's distinct places. Without times, samples are taken to come at a steady rate.
pub fn motions(stroke: &[Sample]) -> Vec<Motion> {
    let mut places = stroke.to_vec();
    places.dedup_by_key(|sample| sample.at);
    // Clocks are often coarser than the sampling, so speed is taken over several samples.
    const SPAN: usize = 2;
    let motion = |index: usize| {
        let around = &places[index.saturating_sub(SPAN)..places.len().min(index + SPAN + 1)];
        let length: f64 = around.windows(2).map(|pair| pair[0].at.distance(pair[1].at)).sum();
        let times = around[0].time.zip(around[around.len() - 1].time);
        let duration = times.map_or((around.len() - 1) as f64, |(start, end)| end - start);
        let speed = if duration > 0.0 { length / duration } else { f64::NAN };
        Motion { at: places[index].at, speed, pressure: places[index].pressure }
    };
    (0..places.len()).map(motion).collect()
}

/// The stroke in font units, curved through its samples and smoothed.
pub fn smooth(stroke: &[Motion], transform: Affine) -> Vec<Motion> {
    let places: Vec<_> = stroke.iter().map(|motion| transform * motion.at).collect();
    let step = EM.units(STEP);
    let mut path = vec![Motion { at: places[0], ..stroke[0] }];
    let mut travelled = 0.0;
    for (index, pair) in places.windows(2).enumerate() {
        let chord = pair[1] - pair[0];
        let before = index.checked_sub(1).map(|before| pair[0] - places[before]);
        let after = places.get(index + 2).map(|after| *after - pair[1]);
        let curve =
            CubicBez::new(pair[0], pair[0] + arm(chord, before), pair[1] - arm(chord, after), pair[1]);
        let length = chord.hypot();
        while travelled + length >= step * path.len() as f64 {
            let share = (step * path.len() as f64 - travelled) / length;
            path.push(Motion { at: curve.eval(share), ..stroke[index + usize::from(share > 0.5)] });
        }
        travelled += length;
    }
    if travelled > step / 2.0 {
        path.truncate((travelled / step).round().max(1.0) as usize);
        path.push(Motion { at: places[places.len() - 1], ..stroke[stroke.len() - 1] });
    }
    let raw: Vec<_> = path.iter().map(|motion| motion.at.to_vec2()).collect();
    // Mirroring the path through its ends keeps them in place.
    let smoothed = blur(&raw, JITTER, |end, inner| end * 2.0 - inner);
    path.iter().zip(smoothed).map(|(motion, at)| Motion { at: at.to_point(), ..*motion }).collect()
}

/// The Bézier arm at the end of `chord` where it meets `neighbour`.
fn arm(chord: Vec2, neighbour: Option<Vec2>) -> Vec2 {
    let flows = |other: &Vec2| chord.dot(*other) > CORNER_COSINE * chord.hypot() * other.hypot();
    neighbour.filter(flows).map_or(chord, |other| {
        // The longer chord sets the direction, so that a long straight stroke stays straight.
        (chord + other).normalize() * chord.hypot()
    }) / 3.0
}

/// A Gaussian mean along a path. `beyond` gives the value past an end, from the end's and the one as far inside.
pub fn blur<T>(values: &[T], spread: Ems, beyond: impl Fn(T, T) -> T) -> Vec<T>
where
    T: Copy + Default + Add<Output = T> + Mul<f64, Output = T>,
{
    let (sigma, last) = (spread.0 / STEP.0, values.len() as isize - 1);
    let reach = ((BLUR_REACH * sigma) as isize).min(last);
    let weights: Vec<_> = (-reach..=reach).map(|away| (-0.5 * (away as f64 / sigma).powi(2)).exp()).collect();
    let total: f64 = weights.iter().sum();
    let value = |index: isize| match index.clamp(0, last) {
        inside if inside == index => values[index as usize],
        end => beyond(values[end as usize], values[(2 * end - index) as usize]),
    };
    let mean = |index: isize| {
        (index - reach..)
            .zip(&weights)
            .fold(T::default(), |sum, (other, weight)| sum + value(other) * (weight / total))
    };
    (0..=last).map(mean).collect()
}

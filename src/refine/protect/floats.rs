//! Lengths in pixels at all text sizes, as vectors of the processor.

use std::array::from_fn;

use wide::{f32x8, i32x8};

use crate::plan::SizeSet;
use crate::plan::lanes::{LANES, Lanes, size_of_lane};
use crate::units::{Pixels, UnitsPerEm};

/// How many numbers a vector holds.
pub const WIDTH: usize = 8;
pub const VECTORS: usize = LANES / WIDTH;

pub type Floats = [f32x8; VECTORS];
pub const ZEROS: Floats = [f32x8::ZERO; VECTORS];

#[inline(always)]
pub fn each(value: impl Fn(usize) -> f32x8) -> Floats {
    let mut floats = ZEROS;
    for (part, own) in floats.iter_mut().enumerate() {
        *own = value(part);
    }
    floats
}

fn of_sizes(sizes: SizeSet, value: impl Fn(usize) -> f32) -> Floats {
    let mut floats = ZEROS;
    sizes.lanes().for_each(|lane| floats[lane / WIDTH].as_mut_array()[lane % WIDTH] = value(lane));
    floats
}

/// Pixels for each font unit. Zero for the other sizes.
pub fn scales(sizes: SizeSet, em: UnitsPerEm) -> Floats {
    of_sizes(sizes, |lane| f32::from(size_of_lane(lane).0) / f32::from(em.0))
}

/// Turns 64ths into pixels at these sizes, and into zero at the others.
pub fn pixel_factors(sizes: SizeSet) -> Floats {
    of_sizes(sizes, |_| float(Pixels(1)))
}

#[inline]
pub fn float(length: Pixels) -> f32 {
    length.0 as f32 / 64.0
}

#[inline]
pub fn from_lanes(lanes: &Lanes, factors: &Floats) -> Floats {
    each(|part| i32x8::from(from_fn(|at| lanes[part * WIDTH + at].0)).round_float() * factors[part])
}

#[inline]
pub fn in_lane(floats: &Floats, lane: usize) -> f32 {
    floats[lane / WIDTH].as_array()[lane % WIDTH]
}

/// The crate's own sum adds in an order that depends on the processor.
#[inline]
pub fn total(vector: f32x8) -> f32 {
    let [a, b, c, d, e, f, g, h] = vector.to_array();
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}

#[inline]
pub fn sum(floats: Floats) -> f32 {
    total(floats[1..].iter().fold(floats[0], |sum, part| sum + *part))
}

/// The places in a vector at which a comparison holds.
#[inline]
pub fn places(mask: f32x8) -> impl Iterator<Item = usize> {
    let first = Some(mask.to_bitmask()).filter(|bits| *bits != 0);
    std::iter::successors(first, |bits| Some(bits & (bits - 1)).filter(|rest| *rest != 0))
        .map(|bits| bits.trailing_zeros() as usize)
}

//! Lengths in pixels at the smaller text sizes, as vectors of the processor. Each size has a *lane*.

use wide::f32x8;

/// How many numbers a vector holds.
const WIDTH: usize = 8;
const VECTORS: usize = 3;
pub const LANES: usize = VECTORS * WIDTH;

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

#[inline(always)]
pub fn lane(floats: &mut Floats, lane: usize) -> &mut f32 {
    &mut floats[lane / WIDTH].as_mut_array()[lane % WIDTH]
}

/// The crate's own sum adds in an order that depends on the processor.
#[inline]
pub fn sum(floats: Floats) -> f32 {
    let [a, b, c, d, e, f, g, h] = floats[1..].iter().fold(floats[0], |sum, part| sum + *part).to_array();
    ((a + e) + (c + g)) + ((b + f) + (d + h))
}

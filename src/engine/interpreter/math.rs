//! Fixed-point arithmetic. Halves round away from zero, except in Windows' arithmetic.
//! Results wrap as 32-bit engines' do.

use std::num::Wrapping;
use std::ops::{Add, Index, IndexMut, Sub};

use crate::units::Axis;

/// A place or a distance, in 64ths of a pixel or in font units.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Vector {
    pub x: i32,
    pub y: i32,
}

impl Add for Vector {
    type Output = Vector;

    fn add(self, other: Vector) -> Vector {
        Vector { x: self.x.wrapping_add(other.x), y: self.y.wrapping_add(other.y) }
    }
}

impl Sub for Vector {
    type Output = Vector;

    fn sub(self, other: Vector) -> Vector {
        Vector { x: self.x.wrapping_sub(other.x), y: self.y.wrapping_sub(other.y) }
    }
}

impl Index<Axis> for Vector {
    type Output = i32;

    fn index(&self, axis: Axis) -> &i32 {
        if axis == Axis::X { &self.x } else { &self.y }
    }
}

impl IndexMut<Axis> for Vector {
    fn index_mut(&mut self, axis: Axis) -> &mut i32 {
        if axis == Axis::X { &mut self.x } else { &mut self.y }
    }
}

/// A unit vector, in 2.14 fixed point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Direction {
    pub x: i32,
    pub y: i32,
}

impl Direction {
    pub const UNIT: i32 = 1 << 14;
    pub const X: Direction = Direction { x: Self::UNIT, y: 0 };
    pub const Y: Direction = Direction { x: 0, y: Self::UNIT };

    /// None for the zero vector.
    ///
    /// Engines find one over the length by Newton's method in 16.16, and its last bit shows: with an exact
    /// square root, some points of hinted italics differ from FreeType's.
    pub fn of(vector: Vector) -> Option<Direction> {
        const ONE: i64 = 1 << 16;
        let signs = [vector.x.signum(), vector.y.signum()];
        let signed =
            |[x, y]: [i64; 2]| Direction { x: signs[0] * (x / 4) as i32, y: signs[1] * (y / 4) as i32 };
        if signs.contains(&0) {
            return (signs != [0, 0]).then(|| signed([ONE; 2]));
        }
        let rough_length = |[x, y]: [i64; 2]| x.max(y) + x.min(y) / 2;
        let parts = [vector.x, vector.y].map(|part| i64::from(part).abs());
        // A power of two brings the length between 2/3 and 4/3, where two minus it is a fair first guess.
        let length = rough_length(parts);
        let magnitude = (3 * length + 2).ilog2() - 1;
        let fit = |value: i64| (value << 16) >> magnitude;
        let parts = parts.map(fit);
        let mut reciprocal = 2 * ONE - if magnitude < 16 { rough_length(parts) } else { fit(length) };
        loop {
            let [x, y] = parts.map(|part| part * reciprocal / ONE);
            let shortfall = ONE * ONE - (x * x + y * y);
            match shortfall / 512 * (reciprocal >> 8) / ONE {
                ..=0 => return Some(signed([x, y])),
                step => reciprocal += step,
            }
        }
    }

    /// How far `vector` reaches in this direction.
    #[inline]
    pub fn measure(self, vector: Vector) -> i32 {
        if self.x == Self::UNIT {
            vector.x
        } else if self.y == Self::UNIT {
            vector.y
        } else {
            round_shift(wide(vector.x, self.x) + wide(vector.y, self.y), 14)
        }
    }

    pub fn times(self, length: i32) -> Vector {
        Vector { x: round_shift(wide(length, self.x), 14), y: round_shift(wide(length, self.y), 14) }
    }
}

/// A factor, in 16.16 fixed point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale(pub i64);

impl Scale {
    pub const ONE: Scale = Scale(1 << 16);

    pub fn new(factor: f64) -> Scale {
        Scale((factor * 65536.0).round() as i64)
    }

    pub fn ratio(numerator: i32, denominator: i32) -> Scale {
        Scale(round_divide(i64::from(numerator) << 16, denominator.into()))
    }

    #[inline]
    pub fn apply(self, value: i32) -> i32 {
        round_shift(self.0.wrapping_mul(value.into()), 16)
    }
}

/// Whose way of rounding products.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Arithmetic {
    FreeType,
    /// Halves go upwards, and a projection rounds its two products apart.
    Windows,
}

impl Arithmetic {
    /// How far `vector` reaches in `direction`.
    #[inline]
    pub fn measure(self, direction: Direction, vector: Vector) -> i32 {
        let part = |length, share| round_up_shift(wide(length, share), 14);
        match self {
            Self::FreeType => direction.measure(vector),
            Self::Windows => part(vector.x, direction.x).wrapping_add(part(vector.y, direction.y)),
        }
    }
}

/// Takes font units to 64ths of a pixel.
#[derive(Clone, Copy, Debug)]
pub struct Scaler {
    pub factor: Scale,
    pub arithmetic: Arithmetic,
}

impl Scaler {
    pub fn with(self, factor: Scale) -> Scaler {
        Scaler { factor, ..self }
    }

    #[inline]
    pub fn apply(self, value: i32) -> i32 {
        match self.arithmetic {
            Arithmetic::FreeType => self.factor.apply(value),
            Arithmetic::Windows => round_up_shift(self.factor.0.wrapping_mul(value.into()), 16),
        }
    }

    #[inline]
    pub fn apply_to(self, vector: Vector) -> Vector {
        Vector { x: self.apply(vector.x), y: self.apply(vector.y) }
    }
}

/// How an engine scales control values.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ControlScaling {
    /// FreeType up to 2.13.2, and skrifa, drop the scale's low six bits.
    Coarse,
    /// Later versions of FreeType keep them.
    Exact,
    /// So does Windows, where halves go upwards.
    HalvesUp,
}

impl ControlScaling {
    pub const ALL: [Self; 3] = [Self::Coarse, Self::Exact, Self::HalvesUp];

    /// `value` is in 64ths of a font unit.
    pub(super) fn apply(self, scale: Scale, value: i32) -> i32 {
        let product = scale.0.wrapping_mul(value.into());
        match self {
            Self::Coarse => Scale(scale.0 >> 6).apply(value),
            Self::Exact => round_shift(product, 22),
            Self::HalvesUp => round_up_shift(product, 22),
        }
    }
}

/// `a * b / c` as Windows divides: it adds half of `c`, and truncates towards zero.
pub fn mul_div_truncated(a: i32, b: i32, c: i32) -> i32 {
    (wide(a, b) + i64::from(c / 2)).checked_div(c.into()).unwrap_or(0) as i32
}

/// `a * b / c`, rounded.
#[inline]
pub fn mul_div(a: i32, b: i32, c: i32) -> i32 {
    round_divide(wide(a, b), c.into()) as i32
}

/// The nearest whole pixel, with halves going up: the rounding of phantom points and offsets.
pub fn nearest_pixel(value: i32) -> i32 {
    value.wrapping_add(32) & !63
}

#[inline]
pub fn wide(a: i32, b: i32) -> i64 {
    i64::from(a) * i64::from(b)
}

#[inline]
pub fn round_divide(numerator: i64, denominator: i64) -> i64 {
    let size = (numerator.abs() + denominator.abs() / 2).checked_div(denominator.abs());
    let size = size.unwrap_or(i32::MAX.into());
    if (numerator < 0) == (denominator < 0) { size } else { -size }
}

#[inline]
fn round_shift(value: i64, bits: usize) -> i32 {
    ((Wrapping(value) + Wrapping((1 << (bits - 1)) + (value >> 63))) >> bits).0 as i32
}

#[inline]
fn round_up_shift(value: i64, bits: usize) -> i32 {
    (value.wrapping_add(1 << (bits - 1)) >> bits) as i32
}

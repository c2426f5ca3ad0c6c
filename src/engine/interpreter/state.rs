//! The graphics state.

use super::math::{Arithmetic, Direction, Vector, mul_div, mul_div_truncated};

/// The part of the graphics state that glyphs inherit from prep. Lengths are in 64ths of a pixel.
#[derive(Clone, Copy, Debug)]
pub struct Inherited {
    pub minimum_distance: i32,
    pub cut_in: i32,
    pub single_width: i32,
    pub single_width_cut_in: i32,
    pub delta_base: u16,
    pub delta_shift: u8,
    pub auto_flip: bool,
    pub controls_dropouts: bool,
    pub scan_type: i32,
    /// One bit for each selector of INSTCTRL.
    pub controls: i32,
}

impl Inherited {
    pub const NO_GLYPH_PROGRAMS: i32 = 1;
    pub const DEFAULT_STATE: i32 = 2;
    pub const NATIVE_CLEARTYPE: i32 = 4;

    pub const DEFAULT: Inherited = Inherited {
        minimum_distance: 64,
        cut_in: 68,
        single_width: 0,
        single_width_cut_in: 0,
        delta_base: 9,
        delta_shift: 3,
        auto_flip: true,
        controls_dropouts: false,
        scan_type: 0,
        controls: 0,
    };
}

#[derive(Clone, Copy, Debug)]
pub struct Vectors {
    pub projection: Direction,
    /// Measures the original outline.
    pub dual: Direction,
    pub freedom: Direction,
    /// Whether SPVTL set the projection vector.
    pub follows_line: bool,
}

impl Vectors {
    pub const fn along(axis: Direction) -> Vectors {
        Vectors { projection: axis, dual: axis, freedom: axis, follows_line: false }
    }

    /// The move along the freedom vector that changes a point's projection by `distance`.
    #[inline]
    pub fn displacement(&self, distance: i32, arithmetic: Arithmetic) -> Vector {
        let Vectors { projection, freedom, .. } = *self;
        if projection == freedom && freedom == Direction::Y {
            return Vector { x: 0, y: distance };
        }
        if projection == freedom && freedom == Direction::X {
            return Vector { x: distance, y: 0 };
        }
        // Nearly perpendicular vectors would throw the point far away, so they count as parallel.
        let cosine = Some(self.cosine())
            .filter(|cosine| cosine.abs() >= Direction::UNIT / 16)
            .unwrap_or(Direction::UNIT);
        let along_x = if arithmetic == Arithmetic::Windows { mul_div_truncated } else { mul_div };
        Vector { x: along_x(distance, freedom.x, cosine), y: mul_div(distance, freedom.y, cosine) }
    }

    pub fn cosine(&self) -> i32 {
        match (self.freedom, self.projection) {
            (Direction { x: Direction::UNIT, .. }, projection) => projection.x,
            (Direction { y: Direction::UNIT, .. }, projection) => projection.y,
            (freedom, projection) => (freedom.x * projection.x + freedom.y * projection.y) >> 14,
        }
    }
}

/// Every round state is a grid with a period and phase, and a threshold above which values go up.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rounding {
    period: i32,
    phase: i32,
    threshold: i32,
    /// S45ROUND's grid is not a power of two.
    diagonal: bool,
}

impl Rounding {
    pub const GRID: Rounding = Rounding::new(64, 0, 32);
    pub const HALF_GRID: Rounding = Rounding::new(64, 32, 32);
    pub const DOUBLE_GRID: Rounding = Rounding::new(32, 0, 16);
    pub const DOWN: Rounding = Rounding::new(64, 0, 0);
    pub const UP: Rounding = Rounding::new(64, 0, 63);
    pub const OFF: Rounding = Rounding::new(1, 0, 0);

    const fn new(period: i32, phase: i32, threshold: i32) -> Rounding {
        Rounding { period, phase, threshold, diagonal: false }
    }

    /// The state that the argument of SROUND or S45ROUND describes.
    pub fn custom(selector: i32, diagonal: bool) -> Rounding {
        // In 2.14 pixels, so that the parts of √2/2 keep their precision until the end.
        let grid = if diagonal { 0x2D41 } else { 0x4000 };
        let period = [grid / 2, grid, grid * 2, grid][(selector >> 6 & 3) as usize];
        let phase = period * (selector >> 4 & 3) / 4;
        let threshold = if selector & 15 == 0 { period - 1 } else { ((selector & 15) - 4) * period / 8 };
        Rounding { period: period >> 8, phase: phase >> 8, threshold: threshold >> 8, diagonal }
    }

    /// Rounds the magnitude and keeps the sign.
    #[inline]
    pub fn apply(self, distance: i32) -> i32 {
        let raised = distance.wrapping_abs().wrapping_add(self.threshold - self.phase);
        let line = if self.diagonal { raised / self.period * self.period } else { raised & -self.period };
        let size = Some(line.wrapping_add(self.phase)).filter(|&size| size >= 0).unwrap_or(self.phase);
        if distance < 0 { -size } else { size }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn round_states_follow_the_specification() {
        let all = |rounding: Rounding| [0, 15, 16, 32, 63, 65, -32, -100].map(|value| rounding.apply(value));
        assert_eq!(all(Rounding::GRID), [0, 0, 0, 64, 64, 64, -64, -128]);
        assert_eq!(all(Rounding::HALF_GRID), [32, 32, 32, 32, 32, 96, -32, -96]);
        assert_eq!(all(Rounding::DOUBLE_GRID), [0, 0, 32, 32, 64, 64, -32, -96]);
        assert_eq!(all(Rounding::DOWN), [0, 0, 0, 0, 0, 64, 0, -64]);
        assert_eq!(all(Rounding::UP), [0, 64, 64, 64, 64, 128, -64, -128]);
        assert_eq!(all(Rounding::custom(0x48, false)), all(Rounding::GRID));
        assert_eq!(all(Rounding::custom(0x68, false)), all(Rounding::HALF_GRID));
    }
}

//! Linear maps are worked out with nalgebra and applied to kurbo's curves. These pass between the two.

use kurbo::{Affine, Vec2};
use nalgebra::{Matrix2, Vector2};

pub fn vector(place: impl Into<(f64, f64)>) -> Vector2<f64> {
    let (x, y) = place.into();
    Vector2::new(x, y)
}

pub fn offset(vector: Vector2<f64>) -> Vec2 {
    Vec2::new(vector.x, vector.y)
}

pub fn affine(linear: Matrix2<f64>, shift: Vector2<f64>) -> Affine {
    Affine::new([linear.m11, linear.m21, linear.m12, linear.m22, shift.x, shift.y])
}

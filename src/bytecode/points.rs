//! Reading and placing points along the current axis.

use super::assembler::{Code, Expr, Value, Var, apply};
use super::opcodes as op;
use crate::units::Pixels;

pub fn position(point: Var) -> Expr {
    apply(op::GC, [point.into()])
}

/// How far `to` was drawn from `from`, scaled.
pub fn drawn_offset(from: impl Into<Expr>, to: impl Into<Expr>) -> Expr {
    apply(op::MD_ORIGINAL, [to.into(), from.into()])
}

/// Where a point was before the program began.
pub fn original(point: impl Into<Expr>) -> Expr {
    apply(op::GC_ORIGINAL, [point.into()])
}

/// Thousandths of an em in pixels.
pub fn scaled(per_mille: Var) -> Expr {
    apply(op::MPPEM, []).times(Pixels::ONE.0 * Pixels::ONE.0).times(per_mille).over(1000)
}

pub fn put(code: &mut Code, point: Var, position: impl Into<Expr>) {
    code.run(op::SCFS, [point.into(), position.into()]);
}

pub fn copy_sign(code: &mut Code, value: Var, sign: impl Value) {
    code.when(sign.below(0), |code| code.set(value, -value));
}

//! The font program's rule for diagonals.
//!
//! A stroke has the same number of pixels in every row when its sides are parallel and a whole
//! number of pixels apart along the rows. Corners slide along their other segment, so fitting one
//! side leaves all others as they were.

use super::assembler::{Code, Expr, Function, Library, Value, Var, apply};
use super::opcodes as op;
use super::points::{copy_sign, drawn_offset, position, put};
use super::runtime::{LONGEST_LIST, Registers};
use crate::plan::Rules;
use crate::units::{Axis, PerAxis, Pixels};

/// One, in the 2.14 format of unit vectors.
const UNIT: i32 = 1 << 14;
/// A corner that would slide further than this, as in a sharp crotch, goes only this far.
const LONGEST_SLIDE: Pixels = Pixels::new(1.2);
/// A one-pixel diagonal is kept just under a pixel, or a side that meets a pixel's centre would
/// double a row. Dropout control fills the rows that it then misses.
const THINNEST_ROW: Pixels = Pixels::new(0.96);
/// A diagonal looks heavier than a stem of the same width, so its rows round up only from 0.7.
const ROW_ROUNDING: Pixels = Pixels::new(0.3);
/// Matching the stems never makes a diagonal's rows longer than drawn by more than this.
const MOST_GAIN: Pixels = Pixels::new(0.6);
/// A stroke at 45° has one pixel in each row when it is this wide.
const WAIST: Pixels = Pixels::new(0.8);
/// Each side of a waist moves at most this far.
const MOST_THINNING: Pixels = Pixels::new(0.45);

/// It is added to a diagonal's steps, since most are to a neighbour.
pub const STEP_BIAS: i32 = 1;

pub struct Diagonals {
    /// No arguments. An extra interpolation, which only version 1 plans have.
    pub settle: PerAxis<Function>,
    /// Four corners, each a point and the point that it slides towards: itself to move along the
    /// axis, the other end of its side to stay.
    pub fit: PerAxis<Function>,
    /// The same as the starts of both sides, and then three steps for each: to where its start slides, to its end, and
    /// from there to where that slides.
    pub fit_by_steps: PerAxis<Function>,
    /// One to eight waists, the first on top, as its two points. Each other is two steps from the one before: on along
    /// the first side, and back along the second.
    pub waists: [Function; LONGEST_LIST],
    /// The two ends of an italic stem's side.
    pub slant: Function,
}

fn offset(from: Var, to: Var) -> Expr {
    apply(op::MD, [to.into(), from.into()])
}

pub fn define(
    library: &mut Library,
    [fit_width, signed]: [Function; 2],
    r: Registers,
    rules: Rules,
) -> Diagonals {
    let [steep, px, py, fx, fy, drawn, cosine, along, stem, target] = library.vars();
    let free_along_axis = |code: &mut Code| {
        code.either(steep, |code| code.op(op::SFVTCA_X), |code| code.op(op::SFVTCA_Y));
    };
    let look_across = |code: &mut Code, a: Var, b: Var| {
        code.run(op::SDPVTL_PERPENDICULAR, [a.into(), b.into()]);
        code.op(op::GPV);
        [py, px].into_iter().for_each(|part| code.pop_into(part));
    };

    let slide = library.define(|code, [point, toward, other_end, distance]| {
        free_along_axis(code);
        code.when(toward.differs(other_end), |code| {
            code.when(toward.differs(point), |code| code.run(op::SFVTL, [point.into(), toward.into()]));
            code.op(op::GFV);
            [fy, fx].into_iter().for_each(|part| code.pop_into(part));
            let alignment = (fx.times(px) + fy.times(py)).abs().over(UNIT);
            code.set(fx, alignment.over(UNIT * Pixels::ONE.0 / LONGEST_SLIDE.0));
            put(code, point, position(point) + distance.at_most(fx).at_least(-fx));
        });
        code.run(op::MDAP, [point.into()]);
    });

    let fit = library.define(|code, [a, a_toward, b, b_toward, c, c_toward, d, d_toward]| {
        look_across(code, a, b);
        code.set(drawn, (drawn_offset(a, c) + drawn_offset(b, d)).half());
        code.either(steep, |code| code.set(cosine, px.abs()), |code| code.set(cosine, py.abs()));
        // The stroke may have collapsed at a tiny size, and division by zero is fatal.
        code.set(cosine, cosine.at_least(UNIT / 4));
        let along_axis = |width: Expr| width.times(UNIT).over(cosine);
        code.set(along, along_axis(drawn.abs()));
        if rules == Rules::Paper {
            code.set(target, along.floor().at_least(Pixels::ONE));
        } else {
            code.set(stem, fit_width.of([drawn.abs()]));
            let matched = (along_axis(stem.into()) + ROW_ROUNDING).at_most(along + MOST_GAIN);
            code.set(target, matched.floor().at_least(stem));
            code.when(target.equals(Pixels::ONE), |code| code.set(target, along.at_most(THINNEST_ROW)));
        }
        // Back from the axis to the perpendicular, rounding where DIV would truncate.
        code.set(target, (target.times(cosine) + UNIT / Pixels::ONE.0 / 2).over(UNIT));
        copy_sign(code, target, drawn);

        code.set(along, ((offset(a, c) + offset(b, d)).half() - target).half());
        code.eval(slide.of([a.into(), a_toward.into(), b.into(), along.into()]));
        code.eval(slide.of([b.into(), b_toward.into(), a.into(), along.into()]));
        look_across(code, a, b);
        code.eval(slide.of([c.into(), c_toward.into(), d.into(), target - offset(a, c)]));
        code.eval(slide.of([d.into(), d_toward.into(), c.into(), target - offset(b, d)]));
    });

    let [a, b] = library.vars();
    let waist = library.define(|code, []| {
        code.run(op::SDPVTL_PERPENDICULAR, [(a - 1).at_least(0), a + 1]);
        code.op(op::SFVTPV);
        code.when(fit_width.of([drawn_offset(a, b).abs().at_least(r.width)]).equals(Pixels::ONE), |code| {
            code.set(along, (offset(a, b).abs() - WAIST).at_least(0).half().at_most(MOST_THINNING));
            copy_sign(code, along, offset(a, b));
            put(code, a, position(a) + along);
            put(code, b, position(b) - along);
        });
    });

    let next_waist = library.define(|code, [on, back]| {
        code.set(a, a + signed.of([on.into()]));
        code.set(b, b - signed.of([back.into()]));
        code.call(waist);
    });
    let waists = std::array::from_fn(|more| {
        library.define(|code, []| {
            [b, a].into_iter().for_each(|side| code.pop_into(side));
            code.call(waist);
            (0..more).for_each(|_| code.call(next_waist));
        })
    });
    let slant = library.define(|code, [a, b]| {
        let ([run, rise], [a_height, b_height], foot) = ([px, py], [fx, fy], target);
        code.set(run, drawn_offset(a, b));
        code.op(op::SVTCA_Y);
        code.set(rise, drawn_offset(a, b));
        code.set(a_height, position(a));
        code.set(b_height, position(b));
        code.op(op::SVTCA_X);
        code.when(rise, |code| {
            let lean = |height: Var| height.times(run).over(rise);
            code.set(foot, (position(a) - lean(a_height)).round());
            put(code, a, foot + lean(a_height));
            put(code, b, foot + lean(b_height));
            r.hold(code, &[a, b]);
        });
    });

    let after = |point: Var, step: Var| point + step - STEP_BIAS;
    let by_steps = library.define(|code, [a, c, a_toward, b, b_toward, c_toward, d, d_toward]| {
        for ([start, end], [start_toward, end_toward]) in
            [([a, b], [a_toward, b_toward]), ([c, d], [c_toward, d_toward])]
        {
            code.set(end, after(start, end));
            [start.into(), after(start, start_toward), end.into(), after(end, end_toward)]
                .into_iter()
                .for_each(|value| code.eval(value));
        }
        code.call(fit);
    });
    let [fit, fit_by_steps] = [(fit, 0), (by_steps, 6)].map(|(form, operands)| {
        PerAxis::from_fn(|axis| {
            library.define_reading(operands, |code, []| {
                code.set(steep, i32::from(axis == Axis::X));
                code.call(form);
            })
        })
    });
    let [settle_x, settle_y] = [op::IUP_X, op::IUP_Y].map(|iup| library.define(|code, []| code.op(iup)));
    Diagonals { settle: PerAxis { x: settle_x, y: settle_y }, fit, fit_by_steps, waists, slant }
}

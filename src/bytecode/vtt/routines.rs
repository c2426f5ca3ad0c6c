//! The functions for the hints that VTT Talk has no statement for. Sources reach them with `Call`.

use super::{Writer, call, set_axis, share, where_hinted};
use crate::bytecode::assembler::{Code, Value, Var, apply};
use crate::bytecode::points::{position, put};
use crate::bytecode::{opcodes as op, prep};
use crate::plan::rules::NO_WIDTH;
use crate::plan::{Modes, Settings};
use crate::units::Pixels;

/// Saved sources name these by number, so no number may change its meaning.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Routine {
    Prepare = 160,
    RoundXHeight,
    Span,
    DiscAfter,
    Align,
    Overhang,
    Snap,
    Clear,
    Centre,
    Carry,
    Settle,
    Diagonal,
    Waist,
    Slant,
    Offset,
    Rib,
    /// Its bits count sizes from 8, or if negated from 23. Its weight is the two sides' distance in
    /// thousandths of an em, negated for "under".
    Loosen,
    Keep,
    Within,
    Step,
}

impl Routine {
    pub fn numbered(number: i32) -> Option<Self> {
        use Routine::*;
        let in_glyphs = [
            Span, DiscAfter, Align, Overhang, Snap, Clear, Centre, Carry, Settle, Diagonal, Waist, Slant,
            Offset, Rib, Loosen, Keep, Within, Step,
        ];
        in_glyphs.into_iter().find(|routine| *routine as i32 == number)
    }

    /// Its name, and its arguments. An axis is 0 for x and 1 for y.
    pub fn signature(self) -> (&'static str, &'static str) {
        match self {
            Routine::Prepare => ("prepare", "none"),
            Routine::RoundXHeight => ("round the x-height", "cvt"),
            Routine::Span => ("span", "axis, left, right, left phantom"),
            Routine::DiscAfter => ("disc after", "axis, low, high, previous low, previous high"),
            Routine::Align => ("align", "axis, parent, child"),
            Routine::Overhang => ("overhang", "axis, point, thousandths of an em"),
            Routine::Snap => (
                "snap",
                "axis, point, 1 for up, first ppem, last ppem, 0 for bi-level or 1 for all or 2 for smooth",
            ),
            Routine::Step => ("step", "axis, low, high, and then as for snap"),
            Routine::Clear => (
                "clear",
                "axis, parent, child, 1 for above, far end, its drawn height in thousandths of an em",
            ),
            Routine::Centre => ("centre", "axis, base left, base right, mark left, mark right"),
            Routine::Carry => ("carry", "axis, parent, contour"),
            Routine::Settle => ("settle", "axis, 1 for bi-level only"),
            Routine::Diagonal => ("diagonal", "axis, four times a corner and where it slides, cvt or -1"),
            Routine::Slant => ("slant", "axis, the two ends of a stem's side"),
            Routine::Offset => ("offset", "axis, point, font units"),
            Routine::Rib => ("rib", "axis, the two sides, the two points that it lies between"),
            Routine::Loosen => (
                "loosen",
                "axis, low, high, parent or -1, second parent or -1, a bit for each size, 1 to keep the width, two sides and a weight or 0",
            ),
            Routine::Within => ("within", "axis, point, far end, its limit in font units, last ppem"),
            Routine::Keep => ("keep", "axis, parent, child, the point that moves with it"),
            Routine::Waist => ("waist", "two points that face each other, the stems' cvt or -1"),
        }
    }
}

fn routine<const N: usize>(writer: &mut Writer, routine: Routine, body: impl Fn(&mut Code, [Var; N])) {
    let (name, arguments) = routine.signature();
    writer.define(routine as i32, &format!("{name} ({arguments})"), body);
}

/// A routine whose first argument is its axis.
fn hint<const N: usize>(writer: &mut Writer, which: Routine, body: impl Fn(&mut Code, [Var; N])) {
    let runtime = writer.runtime;
    routine(writer, which, |code, arguments: [Var; N]| {
        set_axis(code, arguments[0]);
        where_hinted(code, runtime, |code| body(code, arguments));
    });
}

pub fn define(writer: &mut Writer, settings: &Settings) {
    let (runtime, r) = (writer.runtime, writer.runtime.registers);
    routine(writer, Routine::Prepare, |code, []| prep::set_registers(code, r, settings));
    routine(writer, Routine::RoundXHeight, |code, [height]| {
        let lifted = apply(op::RCVT, [height.into()]) + settings.x_height_lift();
        code.run(op::WCVTP, [height.into(), lifted.round()]);
    });
    hint(writer, Routine::Span, |code, [_, left, right, origin]| {
        call(code, runtime.span, [left, right, origin])
    });
    hint(writer, Routine::DiscAfter, |code, [_, low, high, previous_low, previous_high]| {
        code.set(r.width, NO_WIDTH);
        call(code, runtime.select, [previous_low, previous_high]);
        call(code, runtime.disc_after, [low, high]);
    });
    hint(writer, Routine::Align, |code, [_, parent, child]| {
        call(code, runtime.align.from_any, [parent, child])
    });
    hint(writer, Routine::Overhang, |code, [_, point, per_mille]| {
        let [down, up] = runtime.overhang.map(|function| function.of([point.into(), per_mille.abs()]));
        code.either(per_mille.above(0), |code| code.eval(up), |code| code.eval(down));
    });
    let applies = |[first, last, modes]: [Var; 3]| {
        let in_mode =
            modes.equals(Modes::Both as i32).or(modes.equals(Modes::Mono as i32).equals(r.whole_rows));
        prep::ppem().not_below(first).and(prep::ppem().up_to(last)).and(in_mode)
    };
    hint(writer, Routine::Step, |code, [_, low, high, up, first, last, modes]| {
        call(code, runtime.select, [low, high]);
        let [lower, raise] = runtime.step.map(|function| move |code: &mut Code| call(code, function, []));
        code.when(applies([first, last, modes]), |code| code.either(up, raise, lower));
    });
    hint(writer, Routine::Snap, |code, [_, point, up, first, last, modes]| {
        code.when(applies([first, last, modes]), |code| {
            code.either(
                up,
                |code| put(code, point, position(point).floor() + Pixels::ONE),
                |code| put(code, point, position(point).ceil() - Pixels::ONE),
            );
        });
    });
    hint(writer, Routine::Clear, |code, [_, parent, child, is_above, end, drawn]| {
        call(code, runtime.select_point, [child]);
        code.set(r.end, end);
        let [below, above] =
            runtime.clear.map(|function| move |code: &mut Code| call(code, function, [parent, drawn]));
        code.either(is_above, above, below);
    });
    hint(writer, Routine::Centre, |code, [_, base_left, base_right, left, right]| {
        call(code, runtime.select_point, [left]);
        call(code, runtime.centre, [base_left, base_right, right]);
    });
    hint(writer, Routine::Slant, |code, [_, a, b]| call(code, runtime.diagonals.slant, [a, b]));
    hint(writer, Routine::Carry, |code, [_, parent, contour]| {
        call(code, runtime.select_point, [parent]);
        call(code, runtime.carry, [contour]);
    });
    hint(writer, Routine::Offset, |code, [_, point, units]| call(code, runtime.offset, [point, units]));
    hint(writer, Routine::Within, |code, [_, point, end, limit, until]| {
        call(code, runtime.select_point, [point]);
        code.set(r.end, end);
        call(code, runtime.within, [until, limit]);
    });
    easing(writer);
    slants(writer);
}

fn easing(writer: &mut Writer) {
    let (runtime, rules) = (writer.runtime, &writer.runtime.easing);
    hint(writer, Routine::Rib, |code, [_, a, b, from, to]| {
        call(code, runtime.set_frame, [from, to]);
        call(code, rules.rib, [a, b]);
    });
    hint(writer, Routine::Loosen, |code, [_, low, high, from, to, sizes, keeps_width, a, b, weight]| {
        call(code, runtime.select, [low, high]);
        call(code, runtime.set_frame, [from, to]);
        code.when(weight, |code| call(code, rules.weigh, [a, b, weight]));
        code.when(from.not_below(0).and(to.below(0)), |code| call(code, rules.loosen_with, [from, sizes]));
        for (form, applies) in [from.below(0), to.not_below(0)].into_iter().enumerate() {
            let [soften, loosen] = [rules.soften, rules.loosen]
                .map(|forms| move |code: &mut Code| call(code, forms[form], [sizes]));
            code.when(applies, |code| code.either(keeps_width, soften, loosen));
        }
    });
    hint(writer, Routine::Keep, |code, [_, parent, child, with]| {
        call(code, rules.keep, [parent, child, with])
    });
}

/// Diagonals and waists are fitted in black and white only, whatever their axis.
fn slants(writer: &mut Writer) {
    let (rules, r) = (&writer.runtime.diagonals, writer.runtime.registers);
    hint(writer, Routine::Settle, |code, [axis, mono_only]| {
        code.when(mono_only.not().or(r.mono), |code| {
            code.either(axis, |code| call(code, rules.settle.y, []), |code| call(code, rules.settle.x, []));
        });
    });
    routine(writer, Routine::Diagonal, |code, [axis, corners @ .., width]: [Var; 10]| {
        share(code, r.width, width);
        code.when(r.mono, |code| {
            code.either(
                axis,
                |code| call(code, rules.fit.y, corners),
                |code| call(code, rules.fit.x, corners),
            );
        });
    });
    routine(writer, Routine::Waist, |code, [a, b, stems]| {
        share(code, r.width, stems);
        code.when(r.mono, |code| call(code, rules.waists[0], [a, b]));
    });
}

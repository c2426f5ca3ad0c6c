//! The functions that Visual TrueType's compiler calls by number.

use super::{Writer, call, set_axis, share, where_hinted};
use crate::bytecode::assembler::{Code, Expr, Value, Var, apply};
use crate::bytecode::opcodes as op;
use crate::bytecode::points::{copy_sign, position, put};
use crate::bytecode::prep::{ppem, read, write};
use crate::plan::rules::NO_WIDTH;
use crate::units::Pixels;

/// The compiled control program looks here for one under greyscale, and two under ClearType.
const RENDERING: Var = Var(2);
/// GETINFO's selectors.
const GREYSCALE: i32 = 32;
const CLEAR_TYPE: i32 = 64;

/// The compiler counts on each function to leave the reference points in a certain way.
fn leave_references(code: &mut Code, points: [Var; 3]) {
    for (opcode, point) in [op::SRP0, op::SRP1, op::SRP2].into_iter().zip(points) {
        code.run(opcode, [point.into()]);
    }
}

pub fn define(writer: &mut Writer) {
    control_values(writer);
    deltas(writer);
    links(writer);
    anchors(writer);
}

fn control_values(writer: &mut Writer) {
    writer.define(31, "child, parent, ppem: `=` in the control program", |code, [child, parent, until]| {
        code.when(ppem().below(until), |code| write(code, child, read(parent)));
    });
    writer.define(84, "notes the rendering mode", |code, []| {
        let is = |selector: i32| apply(op::GETINFO, [selector.into()]).differs(0);
        code.set(RENDERING, is(GREYSCALE).at_least(is(CLEAR_TYPE) + is(CLEAR_TYPE)));
    });
    let [offset] = writer.library.vars();
    writer.define(85, "child, ppem, parent: `~` in the control program", |code, [child, until, parent]| {
        code.set(offset, read(child).abs().round().at_least(Pixels::ONE));
        copy_sign(code, offset, read(child));
        code.when(ppem().below(until), |code| code.set(offset, 0));
        write(code, child, read(parent).round() + offset);
    });
    writer.define(89, "cvt: rounds a height", |code, [height]| write(code, height, read(height).round()));
}

fn deltas(writer: &mut Writer) {
    let mono = writer.runtime.registers.mono;
    let within = |low: Var, high: Var| ppem().not_below(low).and(ppem().up_to(high));
    let in_mode = |is_grey: Var| is_grey.differs(mono);
    let change = |code: &mut Code, applies: Expr, control: Var, amount: Var| {
        code.when(applies, |code| write(code, control, read(control) + amount));
    };
    let shift = |code: &mut Code, applies: Expr, point: Var, amount: Var| {
        code.when(applies, |code| put(code, point, position(point) + amount));
    };
    writer.define(70, "amount, cvt, low ppem, high ppem: Delta", |code, [amount, control, low, high]| {
        change(code, within(low, high), control, amount);
    });
    writer.define(71, "amount, cvt, ppem: Delta", |code, [amount, control, size]| {
        change(code, within(size, size), control, amount);
    });
    writer.define(72, "point, amount, low ppem, high ppem: Delta", |code, [point, amount, low, high]| {
        shift(code, within(low, high), point, amount);
    });
    writer.define(73, "point, amount, ppem: Delta", |code, [point, amount, size]| {
        shift(code, within(size, size), point, amount);
    });
    writer.define(
        74,
        "as 70, then 0 for BDelta or 1 for GDelta",
        |code, [amount, control, low, high, grey]| {
            change(code, within(low, high).and(in_mode(grey)), control, amount);
        },
    );
    writer.define(75, "as 71, then 0 for BDelta or 1 for GDelta", |code, [amount, control, size, grey]| {
        change(code, within(size, size).and(in_mode(grey)), control, amount);
    });
    writer.define(
        76,
        "as 72, then 0 for BDelta or 1 for GDelta",
        |code, [point, amount, low, high, grey]| {
            shift(code, within(low, high).and(in_mode(grey)), point, amount);
        },
    );
    writer.define(77, "as 73, then 0 for BDelta or 1 for GDelta", |code, [point, amount, size, grey]| {
        shift(code, within(size, size).and(in_mode(grey)), point, amount);
    });
}

fn links(writer: &mut Writer) {
    let (runtime, r) = (writer.runtime, writer.runtime.registers);
    let kinds = [(105, "<", runtime.distance, r.length), (106, ">=", runtime.link, r.width)];
    for (number, minimum, rule, register) in kinds {
        let link = |code: &mut Code, parent: Var, child: Var| {
            where_hinted(code, runtime, |code| call(code, rule.from_any, [parent, child]));
            leave_references(code, [child, parent, child]);
        };
        writer.define(number, &format!("parent, child: ResDist with {minimum}"), |code, [parent, child]| {
            code.set(register, NO_WIDTH);
            link(code, parent, child);
        });
        let purpose = format!("parent, child, cvt: ResLink with {minimum}");
        writer.define(number + 2, &purpose, |code, [parent, child, control]| {
            share(code, register, control);
            link(code, parent, child);
        });
    }
}

fn anchors(writer: &mut Writer) {
    let runtime = writer.runtime;
    let ([drawn_anchor, framed_anchor], [drawn_disc, framed_disc]) = (runtime.anchor, runtime.disc);
    writer.define(114, "point, cvt or -1: ResAnchor", |code, [point, height]| {
        where_hinted(code, runtime, |code| {
            code.either(
                height.below(0),
                |code| call(code, drawn_anchor, [point]),
                |code| call(code, runtime.zone, [point, height]),
            );
        });
        leave_references(code, [point; 3]);
    });
    writer.define(115, "axis, a, point, b: ResIPAnchor", |code, [axis, a, point, b]| {
        set_axis(code, axis);
        call(code, runtime.set_frame, [a, b]);
        where_hinted(code, runtime, |code| call(code, framed_anchor, [point]));
        leave_references(code, [point, a, point]);
    });
    let purpose = "axis, a, low, high, cvt or -1, b, unused: ResIPDist and ResIPLink";
    writer.define(116, purpose, |code, [axis, a, low, high, width, b, _]| {
        set_axis(code, axis);
        share(code, runtime.registers.width, width);
        call(code, runtime.set_frame, [a, b]);
        where_hinted(code, runtime, |code| {
            code.either(
                a.equals(low).and(b.equals(high)),
                |code| call(code, drawn_disc, [low, high]),
                |code| call(code, framed_disc, [low, high]),
            );
        });
        leave_references(code, [low; 3]);
    });
}

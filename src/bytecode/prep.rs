//! The control value program: dropout control, the rendering mode, and the reference lines.

use super::assembler::{Code, Expr, Library, Value, Var, apply};
use super::controls::ControlTable;
use super::easing::set_size_bit;
use super::opcodes as op;
use super::points::copy_sign;
use super::runtime::{FIRST_NUDGED_PPEM, NUDGE_ACTIONS, NUDGES_PER_PPEM, Registers};
use crate::plan::rules::ZONE_CUT_IN;
use crate::plan::{Control, ControlKind, Settings, Stems};
use crate::units::{Pixels, Ppem};

/// SCANCTRL: dropout control at every size. SCANTYPE: smart, with stubs or without.
const ALWAYS: i32 = 0x01FF;
const SMART_WITH_STUBS: i32 = 4;
const SMART_WITHOUT_STUBS: i32 = 5;
/// GETINFO's selectors for grayscale and ClearType. Black and white is neither.
const SMOOTHING: i32 = 32 | CLEARTYPE;
pub const CLEARTYPE: i32 = 64;
/// Its selector for ClearType's smoothing in y.
const SYMMETRIC: i32 = 2048;
/// Its selectors for the version, for rotation and for stretching.
const VERSION: i32 = 1;
const ROTATION: i32 = 2;
const STRETCH: i32 = 4;
/// An older engine, such as Apple's, sets no smoothing bit even though it smooths.
const FIRST_TO_TELL_SMOOTHING: i32 = 34;
/// INSTCTRL's selector that turns glyph programs off.
const INHIBIT: i32 = 1;
/// Bounds the stack.
const CALLS_A_PUSH: usize = 80;

pub fn read(control: Var) -> Expr {
    apply(op::RCVT, [control.into()])
}

pub fn write(code: &mut Code, control: Var, value: Expr) {
    code.run(op::WCVTP, [control.into(), value]);
}

pub fn ppem() -> Expr {
    apply(op::MPPEM, [])
}

fn size(ppem: Ppem) -> i32 {
    i32::from(ppem.0).min(i16::MAX.into())
}

fn info(selector: i32) -> Expr {
    apply(op::GETINFO, [selector.into()])
}

/// Tells the glyphs' functions the mode and the size. Leaves the vectors along y, since control
/// values and the size are read along them.
pub fn set_registers(code: &mut Code, r: Registers, settings: &Settings) {
    code.set(r.mono, info(SMOOTHING).not().and(info(VERSION).not_below(FIRST_TO_TELL_SMOOTHING)));
    if settings.stems == Stems::Balanced {
        code.set(r.whole_rows, r.mono.or(info(CLEARTYPE).and(info(SYMMETRIC).not())));
    } else {
        code.set(r.whole_rows, r.mono);
    }
    code.op(op::SVTCA_Y);
    code.set(r.in_composite, 0);
    code.set(r.carried, 0);
    code.set(r.other_weight, 0);
    code.set(r.frame[1], 0);
    set_size_bit(code, r);
    let block = (apply(op::MPPEM, []) - FIRST_NUDGED_PPEM).times(Pixels::ONE * NUDGES_PER_PPEM);
    code.set(r.first_nudge, block + r.whole_rows.not().times(Pixels::ONE * NUDGE_ACTIONS));
}

/// Adds the functions that it needs to `library`. Engines may run it twice for one size, so every
/// register is assigned on every path.
pub fn compile(
    library: &mut Library,
    r: Registers,
    settings: &Settings,
    controls: &[Control],
    table: ControlTable,
) -> Code {
    let ([scratch], mut code) = (library.vars(), Code::default());
    control_dropouts(&mut code, settings);
    let unhinted = is_unhinted(&mut code, settings, scratch);
    code.run(op::INSTCTRL, [unhinted, INHIBIT.into()]);
    code.run(op::SCVTCI, [ZONE_CUT_IN.into()]);
    set_registers(&mut code, r, settings);
    place_controls(library, &mut code, settings, (controls, table), scratch);
    code
}

pub fn control_dropouts(code: &mut Code, settings: &Settings) {
    // Font checkers look for these two instructions, with their pushes apart.
    code.run(op::SCANCTRL, [ALWAYS.into()]);
    code.run(op::SCANTYPE, [SMART_WITH_STUBS.into()]);
    if let Some(from) = settings.stubs_from.filter(|from| from.0 > 0) {
        code.when(ppem().below(size(from)), |code| code.run(op::SCANTYPE, [SMART_WITHOUT_STUBS.into()]));
    }
}

/// Whether the size is outside the hinted range, or the text distorted.
pub fn is_unhinted(code: &mut Code, settings: &Settings, scratch: Var) -> Expr {
    let outside = ppem().below(size(*settings.sizes.start())).or(ppem().above(size(*settings.sizes.end())));
    // Hints are made for square, upright pixels.
    code.op(op::SVTCA_X);
    code.set(scratch, ppem());
    code.op(op::SVTCA_Y);
    let is_distorted = scratch.differs(ppem()).or(info(ROTATION | STRETCH));
    outside.or(is_distorted)
}

/// Scales the control values, and puts the heights on the grid. Each function steps from one control to the next,
/// since steps repeat and numbers do not.
pub fn place_controls(
    library: &mut Library,
    code: &mut Code,
    settings: &Settings,
    (controls, table): (&[Control], ControlTable),
    offset: Var,
) {
    let [own] = library.vars();
    let round = library.define(|code, [lift, step]| {
        code.set(own, own + step);
        write(code, own, (read(own) + lift).round());
    });
    // It takes the same arguments as the next, so that their second list compresses to nothing.
    let measure = library.define(|code, [parent, _, step]| {
        code.set(own, own + step);
        write(code, own, read(own) - read(parent));
    });
    let attach = library.define(|code, [parent, apart_from, step]| {
        code.set(own, own + step);
        code.set(offset, read(own).abs().round().at_least(Pixels::ONE));
        copy_sign(code, offset, read(own));
        code.when(ppem().below(apart_from), |code| code.set(offset, 0));
        write(code, own, read(parent) + offset);
    });

    table.scale(library, code, controls);

    let (mut heights, mut relatives) = (Vec::new(), Vec::new());
    for (number, control) in (table.first..).zip(controls) {
        match control.kind {
            ControlKind::Height => heights.push((number, vec![0])),
            ControlKind::XHeight => heights.push((number, vec![settings.x_height_lift().0])),
            ControlKind::Relative { parent, apart_from } => {
                relatives.push((number, vec![table.number(parent), size(apart_from)]))
            }
            ControlKind::Length => {}
        }
    }
    for (function, calls) in [(measure, &relatives), (round, &heights), (attach, &relatives)] {
        for calls in calls.chunks(CALLS_A_PUSH) {
            code.set(own, calls[0].0);
            for (place, (number, arguments)) in calls.iter().enumerate().rev() {
                arguments.iter().for_each(|argument| code.push(*argument));
                code.push(number - calls[place.saturating_sub(1)].0);
            }
            calls.iter().for_each(|_| code.call(function));
        }
    }
}

//! The font program: one function for each kind of hint.
//!
//! A glyph's program pushes its hints as a [list](super::list), and makes one call.
//! Hints share a few registers, so that what the last hint touched need not be named again.

use super::assembler::{Code, Expr, Function, Library, Value, Var};
use super::diagonals::{self, Diagonals};
use super::easing::{self, Easing};
use super::list::{self, Runner};
use super::opcodes as op;
use super::points::{copy_sign, drawn_offset, original, position, put};
use super::regions::{self, Gates};
use super::rules::Writer;
use crate::plan::rules::{LEASH, NO_WIDTH};
use crate::plan::{Modes, Nudge, Settings};
use crate::units::{Axis, PerAxis, UnitsPerEm};

/// Nudge codes count sizes from here, so that those for 8 to 28 ppem fit in a byte.
pub const FIRST_NUDGED_PPEM: i32 = 8;
pub const NUDGE_ACTIONS: i32 = 4;
/// Each size has a block of actions for black and white, one for both modes, and one for smooth.
pub const NUDGES_PER_PPEM: i32 = 3 * NUDGE_ACTIONS;
/// One call takes at most so many nudges, or waists.
pub const LONGEST_LIST: usize = 8;

pub fn nudge_code(nudge: Nudge) -> i32 {
    let block = match nudge.modes {
        Modes::Mono => 0,
        Modes::Both => 1,
        Modes::Smooth => 2,
    };
    (i32::from(nudge.ppem.0) - FIRST_NUDGED_PPEM) * NUDGES_PER_PPEM
        + block * NUDGE_ACTIONS
        + nudge.action as i32
}

#[derive(Clone, Copy)]
pub struct Registers {
    /// Whether the glyph will be drawn in black and white. Set by prep.
    pub mono: Var,
    /// Whether strokes are whole pixels and take the corrections of black and white. With balanced
    /// stems that is wherever the engine has no gray in y. Set by prep.
    pub whole_rows: Var,
    /// Whether the glyph is a composite. Engines disagree on what its points' font units are, so it is
    /// measured by where its components' own hints left them.
    pub in_composite: Var,
    /// Whether each axis is still to be interpolated.
    is_open: PerAxis<Var>,
    /// How far the component in hand has yet to follow its first point.
    pub carried: Var,
    /// Whether the next loosening is for another weight. It clears this.
    pub other_weight: Var,
    /// The bit of a word of sizes that applies. Set by prep.
    pub size_bit: Var,
    /// The first nudge code that applies at this size and in this mode. Set by prep.
    pub first_nudge: Var,
    /// The points that the last hint placed.
    pub low: Var,
    pub high: Var,
    /// The far end of the component in hand.
    pub end: Var,
    /// The points that `Place::Between` refers to. A span, or the last two zones, set them unasked.
    pub frame: [Var; 2],
    /// The shared width of the strokes that follow, and the shared length of the distances.
    pub width: Var,
    pub length: Var,
    /// In a variable font: the function that takes a point back if it has gone too far.
    leash: Option<Function>,
}

/// The functions that glyph programs call. Each comment lists the arguments.
pub struct Runtime {
    pub library: Library,
    pub registers: Registers,
    /// Its kinds of list are exceptions, after which no point is interpolated, and hints.
    pub runner: Runner,
    /// None: the rest of the list is in x, and for black and white only; for exceptions, and for others
    pub along_x: [Function; 2],
    /// None: the rest of the black-and-white list moves points in y.
    pub along_y: Function,
    /// None: it interpolates the axis now, and not when its list ends.
    pub close: PerAxis<Function>,
    /// None: the list is a composite's.
    pub as_composite: Function,
    /// low, high; or one point for both
    pub select: Function,
    pub select_point: Function,
    /// None: it selects an end of the frame.
    pub select_end: [Function; 2],
    /// point
    pub set_end: Function,
    /// a, b
    pub set_frame: Function,
    /// A control value, or none for the drawn width or length.
    pub set_width: [Function; 2],
    pub set_length: [Function; 2],
    /// point, height
    pub zone: Function,
    /// point; as drawn or in the frame
    pub anchor: [Function; 2],
    /// low, high; as drawn or in the frame
    pub disc: [Function; 2],
    /// low, high; after the selected disc
    pub disc_after: Function,
    pub link: Relative,
    pub distance: Relative,
    pub shift: Relative,
    pub align: Relative,
    /// point, thousandths of an em; down or up
    pub overhang: [Function; 2],
    /// point, amount, ppem; in black and white, in both modes, or in smooth ones; down or up
    pub delta: [[Function; 2]; 3],
    /// Pairs of a DELTAP code and a point, count; for the first or the second sixteen sizes
    pub mono_deltas: [Function; 2],
    /// left, right, origin
    pub span: Function,
    /// child
    pub interpolate: Function,
    /// None: it takes the selected disc to its next place; down or up
    pub step: [Function; 2],
    pub nudges: Nudges,
    /// parent, the far end's drawn height; the selected point goes below or above
    pub clear: [Function; 2],
    /// base left, base right, mark right; the mark's left is selected
    pub centre: Function,
    /// contour; or none, for the next
    pub carry: Function,
    pub carry_next: Function,
    /// point, font units
    pub offset: Function,
    /// The last size, font units; for the selected point
    pub within: Function,
    pub diagonals: Diagonals,
    pub easing: Easing,
    pub gates: Option<Gates>,
}

/// For the selected points.
pub struct Nudges {
    /// One code or more, the first on top. Each other is given as its step from the one before, since those repeat.
    pub lists: [Function; LONGEST_LIST],
    /// As many further steps as the longest has.
    pub more: Function,
    /// How far a code lies beyond [`Registers::first_nudge`]; it does nothing unless the code applies.
    pub carry_out: Function,
}

/// A hint from a parent to a child.
#[derive(Clone, Copy)]
pub struct Relative {
    /// child; from either selected point, or either end of the frame
    pub from_known: [Function; 4],
    /// parent, child
    pub from_any: Function,
}

impl Registers {
    fn new(library: &mut Library, settings: &Settings) -> Self {
        let [mono, whole_rows, in_composite, carried, other_weight, size_bit, first_nudge] = library.vars();
        let ([low, high, end, width, length], frame, [x, y]) =
            (library.vars(), library.vars(), library.vars());
        let leash = settings.is_variable().then(|| define_leash(library, whole_rows));
        Self {
            mono,
            whole_rows,
            in_composite,
            is_open: PerAxis { x, y },
            carried,
            other_weight,
            size_bit,
            first_nudge,
            low,
            high,
            end,
            frame,
            width,
            length,
            leash,
        }
    }

    pub fn select(&self, code: &mut Code, low: Var, high: Var) {
        code.set(self.low, low);
        code.set(self.high, high);
        self.hold(code, &[low, high]);
    }

    /// Every rule ends with this, so none can throw a point in an instance that it was not made for.
    pub fn hold(&self, code: &mut Code, points: &[Var]) {
        for (place, point) in points.iter().enumerate() {
            let is_new = points[..place].iter().all(|other| other.0 != point.0);
            self.leash
                .filter(|_| is_new)
                .into_iter()
                .for_each(|leash| code.eval(leash.of([(*point).into()])));
        }
    }

    pub fn interpolate(&self, code: &mut Code, points: &[Var]) {
        let [from, to] = self.frame;
        let by_positions = |code: &mut Code| {
            let span = || original(to) - original(from);
            for &point in points {
                let offset = || original(point) - original(from);
                // Between two points that have come to coincide, it moves with the first.
                code.either(
                    span(),
                    |code| {
                        put(
                            code,
                            point,
                            position(from) + offset().times(position(to) - position(from)).over(span()),
                        )
                    },
                    |code| put(code, point, position(from) + offset()),
                );
            }
        };
        // In some instance of a variable font the two may be drawn level, which engines call an error.
        let is_by_positions = match self.leash {
            Some(_) => self.in_composite.or(drawn_offset(from, to).not()),
            None => self.in_composite.into(),
        };
        code.either(is_by_positions, by_positions, |code| {
            code.run(op::SRP1, [from.into()]);
            code.run(op::SRP2, [to.into()]);
            points.iter().for_each(|point| code.run(op::IP, [(*point).into()]));
        });
    }

    /// Sets `offset` to how far `to` was drawn from `from`. It measures upwards, since engines round
    /// negative halves differently.
    pub fn measure(&self, code: &mut Code, offset: Var, from: impl Into<Expr>, to: impl Into<Expr>) {
        let (from, to) = (from.into(), to.into());
        code.either(
            self.in_composite,
            |code| code.set(offset, original(to.clone()) - original(from.clone())),
            |code| {
                code.set(offset, drawn_offset(from.clone(), to.clone()));
                code.when(offset.below(0), |code| code.set(offset, -drawn_offset(to.clone(), from.clone())));
            },
        );
    }
}

impl Runtime {
    pub fn new(settings: &Settings, em: UnitsPerEm) -> Self {
        Self::amended(settings, em, (Library::default(), true), |_, _, fit| fit)
    }

    /// Numbers its functions and storage after those that `library` has. They can read their operands if only lists
    /// call them. `amend` gets the function that fits a stroke's width, and gives the one to use.
    pub fn amended(
        settings: &Settings,
        em: UnitsPerEm,
        (mut library, reads_operands): (Library, bool),
        amend: fn(&mut Library, Registers, Function) -> Function,
    ) -> Self {
        let first_function = library.functions;
        let registers @ r = Registers::new(&mut library, settings);
        let signed = list::define_signed(&mut library);
        // With several regions most calls are dropped, and reading their operands would slow each glyph down.
        let reads_operands = reads_operands && settings.regions.centres.len() <= 1;
        library.reader = reads_operands.then(|| list::define_reader(&mut library, signed));
        let mut writer = Writer { library, r };
        let zone = writer.library.define_reading(1, |code, [point, height]| {
            code.run(op::MIAP_ROUND, [point.into(), height.into()]);
            code.set(r.frame[0], r.frame[1]);
            code.set(r.frame[1], point);
            r.select(code, point, point);
        });
        let select = writer.library.define(|code, [low, high]| r.select(code, low, high));
        let select_point = writer.library.define(|code, [point]| r.select(code, point, point));
        let select_end = r.frame.map(|end| writer.library.define(|code, []| r.select(code, end, end)));
        let set_frame =
            writer.library.define(|code, []| r.frame.iter().rev().for_each(|end| code.pop_into(*end)));
        let interpolate = writer.library.define(|code, [child]| {
            r.interpolate(code, &[child]);
            r.hold(code, &[child]);
        });
        let shift = writer.relative(|code, [parent, child]| {
            code.run(op::SRP1, [parent.into()]);
            code.run(op::SHP_RP1, [child.into()]);
        });
        let (set_width, fit) = (writer.setters(r.width), writer.fit_width(settings));
        let fit = amend(&mut writer.library, registers, fit);
        let (link, disc, span) = (writer.link(fit), writer.discs(fit), writer.span());
        let step = [false, true].map(|is_up| writer.step(settings, is_up));
        let (nudges, distance) = (writer.nudges(step), writer.distance(settings.stems));
        let (anchor, disc_after, set_length) =
            (writer.anchors(), writer.disc_after(fit), writer.setters(r.length));
        let (clear, centre) = ([-1, 1].map(|sign| writer.clear(sign, settings)), writer.centre());
        let ([offset, within], [carry_next, carry]) =
            (writer.offsets(em, settings.fringe()), writer.carries());
        let align = writer.relative(|code, [parent, child]| {
            put(code, child, position(parent));
            r.hold(code, &[child]);
        });
        let overhang = [-1, 1].map(|sign| writer.overhang(sign));
        let delta = [Modes::Mono, Modes::Both, Modes::Smooth]
            .map(|modes| [false, true].map(|is_up| writer.delta(modes, is_up)));

        let mut library = writer.library;
        let mono_deltas = [op::DELTAP1, op::DELTAP2].map(|opcode| library.define(|code, []| code.op(opcode)));
        let set_end = library.define(|code, []| code.pop_into(r.end));
        let diagonals = diagonals::define(&mut library, [fit, signed], r, settings.rules);
        let easing = easing::define(&mut library, r);
        let along_y = library.define(|code, []| code.op(op::SVTCA_Y));
        let as_composite = library.define(|code, []| code.set(r.in_composite, 1));
        let close = PerAxis::from_fn(|axis| {
            library.define(|code, []| {
                code.when(r.is_open[axis], |code| {
                    code.op(if axis == Axis::X { op::IUP_X } else { op::IUP_Y })
                });
                code.set(r.is_open[axis], 0);
            })
        });
        let gates = regions::define(&mut library, &settings.regions, nudges.carry_out, r);
        let (runner, along_x) = define_runs(&mut library, r, close, first_function);
        Self {
            library,
            registers,
            along_x,
            along_y,
            close,
            as_composite,
            runner,
            select,
            select_point,
            select_end,
            set_end,
            set_frame,
            set_width,
            set_length,
            zone,
            anchor,
            disc,
            disc_after,
            link,
            distance,
            shift,
            align,
            overhang,
            delta,
            mono_deltas,
            span,
            interpolate,
            step,
            nudges,
            clear,
            centre,
            carry,
            carry_next,
            offset,
            within,
            diagonals,
            easing,
            gates,
        }
    }
}

fn define_leash(library: &mut Library, whole_rows: Var) -> Function {
    let [moved, back] = library.vars();
    library.define(|code, [point]| {
        code.set(moved, position(point) - original(point));
        code.when(moved.abs().above(LEASH[1]), |code| {
            code.set(back, LEASH[1]);
            code.when(whole_rows, |code| code.set(back, LEASH[0]));
            code.set(back, (moved.abs() - back).ceil().at_least(0));
            copy_sign(code, back, moved);
            put(code, point, position(point) - back);
        });
    })
}

/// Also returns [`Runtime::along_x`].
fn define_runs(
    library: &mut Library,
    r: Registers,
    close: PerAxis<Function>,
    first_function: i32,
) -> (Runner, [Function; 2]) {
    let begin = library.define(|code, []| {
        code.set(r.width, NO_WIDTH);
        code.set(r.length, NO_WIDTH);
        code.set(r.in_composite, 0);
        code.set(r.carried, 0);
    });
    let [is_over] = library.vars();
    // ClearType runs x instructions on Windows and drops them in FreeType, so they are skipped here.
    let along_x = [0, 1].map(|interpolates| {
        library.define(|code, []| {
            code.call(close.y);
            let in_mono = |code: &mut Code| {
                code.op(op::SVTCA_X);
                code.set(r.is_open.x, interpolates);
                code.call(begin);
            };
            code.set(is_over, r.mono.not());
            code.either(r.mono, in_mono, |code| code.op(op::CLEAR));
        })
    });
    let begin = |code: &mut Code, interpolates: usize| {
        code.op(op::SVTCA_Y);
        code.set(r.is_open.y, interpolates as i32);
        code.set(r.is_open.x, 0);
        code.call(begin);
    };
    let end = |code: &mut Code| [close.y, close.x].into_iter().for_each(|close| code.call(close));
    (Runner::define(library, (first_function, is_over), begin, end), along_x)
}

//! The font program: one function for each kind of hint, stating `plan::rules` in bytecode.
//!
//! A glyph's program pushes its hints as arguments and function numbers, and makes one call.
//! Hints share a few registers, so that what the last hint touched need not be named again.

use super::assembler::{Code, Expr, Function, Library, Value, Var, apply};
use super::diagonals::{self, Diagonals};
use super::opcodes as op;
use crate::plan::rules::*;
use crate::plan::{Action, Modes, Nudge, Rules, Settings, Stems};
use crate::units::Pixels;

/// Nudge codes count sizes from here, so that those for 8 to 28 ppem fit in a byte.
pub const FIRST_NUDGED_PPEM: i32 = 8;
pub const NUDGE_ACTIONS: i32 = 4;
/// Each size has a block of actions for black and white, one for both modes, and one for smooth.
pub const NUDGES_PER_PPEM: i32 = 3 * NUDGE_ACTIONS;
/// No accent is cleared to further than this from where it was drawn, however many lie under it.
const MOST_CLEARANCE: Pixels = Pixels::new(1.4);
/// How many hints [`Runtime::batch`] runs.
pub const BATCH: usize = 16;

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
    /// The first nudge code that applies at this size and in this mode. Set by prep.
    pub first_nudge: Var,
    /// The points that the last hint placed.
    pub low: Var,
    pub high: Var,
    /// The points that `Place::Between` refers to.
    pub frame: [Var; 2],
    /// The shared width of the strokes that follow, and the shared length of the distances.
    pub width: Var,
    pub length: Var,
}

/// The functions that glyph programs call. Each comment lists the arguments.
pub struct Runtime {
    pub library: Library,
    pub registers: Registers,
    /// The y hints' count, under which lie the y hints, the x hints' count and the x hints.
    pub run: Function,
    /// As `run`, for exceptions: no point is interpolated after them.
    pub correct: Function,
    /// None: the rest of the black-and-white list moves points in y.
    pub along_y: Function,
    /// None: it runs the next [`BATCH`] hints, to save loop iterations.
    pub batch: Function,
    /// low, high
    pub select: Function,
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
    /// point, amount, ppem; in black and white, in both modes, or in smooth ones
    pub delta: [Function; 3],
    /// Pairs of a DELTAP code and a point, count; for the first or the second sixteen sizes
    pub mono_deltas: [Function; 2],
    /// left, right, origin
    pub span: Function,
    /// child
    pub interpolate: Function,
    /// code
    pub nudge: Function,
    /// codes, count
    pub nudges: Function,
    /// parent, child, its drawn height; below or above
    pub clear: [Function; 2],
    /// base left, base right, mark left, mark right
    pub centre: Function,
    /// contour
    pub carry: Function,
    pub diagonals: Diagonals,
}

/// A hint from a parent to a child, in three forms.
#[derive(Clone, Copy)]
pub struct Relative {
    /// child
    pub from_low: Function,
    pub from_high: Function,
    /// parent, child
    pub from_any: Function,
}

pub fn position(point: Var) -> Expr {
    apply(op::GC, [point.into()])
}

/// How far `to` was drawn from `from`, scaled.
pub fn drawn_offset(from: impl Into<Expr>, to: impl Into<Expr>) -> Expr {
    apply(op::MD_ORIGINAL, [to.into(), from.into()])
}

/// Thousandths of an em in pixels.
fn scaled(per_mille: Var) -> Expr {
    apply(op::MPPEM, []).times(Pixels::ONE.0 * Pixels::ONE.0).times(per_mille).over(1000)
}

pub fn put(code: &mut Code, point: Var, position: impl Into<Expr>) {
    code.run(op::SCFS, [point.into(), position.into()]);
}

pub fn copy_sign(code: &mut Code, value: Var, sign: impl Value) {
    code.when(sign.below(0), |code| code.set(value, -value));
}

impl Registers {
    fn select(&self, code: &mut Code, low: Var, high: Var) {
        code.set(self.low, low);
        code.set(self.high, high);
    }

    fn interpolate(&self, code: &mut Code, points: &[Var]) {
        code.run(op::SRP1, [self.frame[0].into()]);
        code.run(op::SRP2, [self.frame[1].into()]);
        points.iter().for_each(|point| code.run(op::IP, [(*point).into()]));
    }
}

impl Runtime {
    pub fn new(settings: &Settings) -> Self {
        Self::in_library(settings, Library::default())
    }

    /// Numbers its functions and storage after those that `library` has.
    pub fn in_library(settings: &Settings, mut library: Library) -> Self {
        let [mono, first_nudge, low, high, from, to, width, length] = library.vars();
        let registers = Registers { mono, first_nudge, low, high, frame: [from, to], width, length };
        let mut writer = Writer { library, r: registers };
        let fit = writer.fit_width(settings);
        let (anchor, disc, disc_after) = (writer.anchors(), writer.discs(fit), writer.disc_after(fit));
        let (link, distance, span) = (writer.link(fit), writer.distance(), writer.span());
        let (nudge, clear, centre) =
            (writer.nudge(), [-1, 1].map(|sign| writer.clear(sign)), writer.centre());
        let shift = writer.relative(|code, [parent, child]| {
            code.run(op::SRP1, [parent.into()]);
            code.run(op::SHP_RP1, [child.into()]);
        });
        let align = writer.relative(|code, [parent, child]| put(code, child, position(parent)));
        let overhang = [-1, 1].map(|sign| writer.overhang(sign));
        let delta = [Modes::Mono, Modes::Both, Modes::Smooth].map(|modes| writer.delta(modes));
        let mono_deltas =
            [op::DELTAP1, op::DELTAP2].map(|opcode| writer.library.define(|code, []| code.op(opcode)));
        let [set_width, set_length] = [width, length].map(|register| writer.setters(register));

        let Writer { mut library, r } = writer;
        let select = library.define(|code, [low, high]| r.select(code, low, high));
        let set_frame = library.define(|code, []| [to, from].into_iter().for_each(|end| code.pop_into(end)));
        let interpolate = library.define(|code, [child]| r.interpolate(code, &[child]));
        let zone = library.define(|code, [point, height]| {
            code.run(op::MIAP_ROUND, [point.into(), height.into()]);
            r.select(code, point, point);
        });
        let carry = library.define(|code, [contour]| {
            code.run(op::SRP1, [r.low.into()]);
            code.run(op::SHC_RP1, [contour.into()]);
        });
        let nudges = library.define(|code, [count]| {
            code.run(op::LOOPCALL, [count.into(), nudge.number.into()]);
            code.account(nudge.peak, 0);
        });
        let diagonals = diagonals::define(&mut library, fit, r.width, settings.rules);
        let batch = library.define(|code, []| (0..BATCH).for_each(|_| code.op(op::CALL)));
        let along_y = library.define(|code, []| code.op(op::SVTCA_Y));
        let [run, correct] = define_runs(&mut library, r);
        Self {
            library,
            registers,
            run,
            correct,
            along_y,
            batch,
            select,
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
            nudge,
            nudges,
            clear,
            centre,
            carry,
            diagonals,
        }
    }
}

/// ClearType runs x instructions on Windows and drops them in FreeType, so they are skipped here.
fn define_runs(library: &mut Library, r: Registers) -> [Function; 2] {
    let hint_peak = library.peak;
    let next = library.define(|code, []| code.op(op::CALL));
    let hints = library.define(|code, [count]| {
        code.set(r.width, NO_WIDTH);
        code.set(r.length, NO_WIDTH);
        code.when(count, |code| code.run(op::LOOPCALL, [count.into(), next.number.into()]));
        code.account(hint_peak + 1, 0);
    });
    [true, false].map(|interpolates| {
        let along = |code: &mut Code, vectors, interpolate| {
            code.op(vectors);
            code.eval(hints.of([]));
            if interpolates {
                code.op(interpolate);
            }
        };
        library.define(|code, []| {
            along(code, op::SVTCA_Y, op::IUP_Y);
            code.when(r.mono, |code| along(code, op::SVTCA_X, op::IUP_X));
            code.op(op::CLEAR);
        })
    })
}

struct Writer {
    library: Library,
    r: Registers,
}

impl Writer {
    fn setters(&mut self, register: Var) -> [Function; 2] {
        [
            self.library.define(|code, [control]| code.set(register, apply(op::RCVT, [control.into()]))),
            self.library.define(|code, []| code.set(register, NO_WIDTH)),
        ]
    }

    fn relative(&mut self, body: impl FnOnce(&mut Code, [Var; 2])) -> Relative {
        let from_any = self.library.define(body);
        let [from_low, from_high] = [self.r.low, self.r.high].map(|parent| {
            self.library.define(|code, []| {
                code.eval(parent);
                code.op(op::SWAP);
                code.eval(from_any.of([]));
            })
        });
        Relative { from_low, from_high, from_any }
    }

    /// Takes a stroke's drawn width and returns the fitted one.
    fn fit_width(&mut self, settings: &Settings) -> Function {
        let r = self.r;
        if settings.rules == Rules::Paper {
            return self.library.define(|code, [own]| code.eval(own.round().at_least(Pixels::ONE)));
        }
        let whole = self.library.define(|code, [width]| {
            code.either(
                width.below(ONE_PIXEL_UNTIL),
                |code| code.eval(Pixels::ONE),
                |code| code.eval(width.round()),
            );
        });
        let whole_pixels = self.library.define(|code, [own]| {
            let is_shared = (own - whole.of([r.width.into()])).abs().up_to(WHOLE_CUT_IN);
            code.when(is_shared.or((own - r.width).abs().up_to(ALIKE_WIDTHS)), |code| code.set(own, r.width));
            code.eval(whole.of([own.into()]));
        });
        let [width] = self.library.vars();
        let smooth = |code: &mut Code, own: Var| {
            code.set(width, own);
            code.when((own - r.width).abs().up_to(SMOOTH_CUT_IN), |code| code.set(width, r.width));
            match settings.stems {
                Stems::Natural => code.eval(width),
                Stems::Whole => code.either(
                    width.below(Pixels::ONE),
                    |code| code.eval(width.times(HAIRLINE_GAIN).at_most(Pixels::ONE)),
                    |code| code.eval(whole_pixels.of([own.into()])),
                ),
            }
        };
        self.library.define(|code, [own]| {
            code.either(r.mono, |code| code.eval(whole_pixels.of([own.into()])), |code| smooth(code, own));
        })
    }

    fn anchors(&mut self) -> [Function; 2] {
        let r = self.r;
        let drawn = self.library.define(|code, [point]| {
            code.run(op::MDAP_ROUND, [point.into()]);
            r.select(code, point, point);
        });
        let between = self.library.define(|code, [point]| {
            r.interpolate(code, &[point]);
            code.eval(drawn.of([point.into()]));
        });
        [drawn, between]
    }

    fn discs(&mut self, fit: Function) -> [Function; 2] {
        let (r, [width, ideal, by_low, by_high]) = (self.r, self.library.vars());
        let drawn = self.library.define(|code, [low, high]| {
            code.set(width, fit.of([drawn_offset(low, high).abs()]));
            code.set(ideal, (position(low) + position(high) - width).half());
            code.set(by_low, (ideal + Pixels::new(0.5)).floor() - ideal);
            code.set(by_high, (ideal + width + Pixels::new(0.5)).floor() - ideal - width);
            code.when(by_high.abs().below(by_low.abs()), |code| code.set(by_low, by_high));
            put(code, low, ideal + by_low);
            put(code, high, position(low) + width);
            r.select(code, low, high);
        });
        let between = self.library.define(|code, [low, high]| {
            r.interpolate(code, &[low, high]);
            code.eval(drawn.of([low.into(), high.into()]));
        });
        [drawn, between]
    }

    fn disc_after(&mut self, fit: Function) -> Function {
        let (r, [width, offset, ideal]) = (self.r, self.library.vars());
        self.library.define(|code, [low, high]| {
            code.set(width, fit.of([drawn_offset(low, high).abs()]));
            code.set(offset, drawn_offset(r.low, low) + drawn_offset(r.high, high));
            code.set(ideal, (position(r.low) + position(r.high) + offset - width).half());
            code.either(
                offset.above(0),
                |code| put(code, low, ideal.ceil()),
                |code| put(code, low, ideal.floor()),
            );
            put(code, high, position(low) + width);
            r.select(code, low, high);
        })
    }

    fn link(&mut self, fit: Function) -> Relative {
        let (r, [offset, width]) = (self.r, self.library.vars());
        self.relative(|code, [parent, child]| {
            code.set(offset, drawn_offset(parent, child));
            code.set(width, fit.of([offset.abs()]));
            copy_sign(code, width, offset);
            put(code, child, position(parent) + width);
            r.select(code, child, child);
        })
    }

    fn distance(&mut self) -> Relative {
        let (r, [offset, length, line]) = (self.r, self.library.vars());
        self.relative(|code, [parent, child]| {
            code.set(offset, drawn_offset(parent, child));
            code.set(length, offset.abs());
            code.when((length - r.length).abs().up_to(LENGTH_CUT_IN), |code| code.set(length, r.length));
            copy_sign(code, length, offset);
            code.set(line, position(parent).round());
            put(code, child, line + (length + position(parent) - line).round());
            r.select(code, child, child);
        })
    }

    fn span(&mut self) -> Function {
        let (r, [start, advance, before, white, width, bearing]) = (self.r, self.library.vars());
        self.library.define(|code, [left, right, origin]| {
            code.set(start, position(origin).round());
            code.set(advance, apply(op::GC, [origin + 1]).round() - start);
            code.set(before, drawn_offset(origin, left));
            code.set(white, drawn_offset(origin, origin + 1) - drawn_offset(left, right));
            let growth = advance - drawn_offset(origin, origin + 1);
            code.set(width, (drawn_offset(left, right) + growth.half()).round().at_least(Pixels::ONE));
            code.when(white.from_on(WHITE_KEPT_FROM), |code| {
                code.set(width, width.at_most(advance - Pixels::ONE).at_least(Pixels::ONE));
            });
            code.set(bearing, (before + (advance - width - white).half()).round());
            code.when(
                white.from_on(WHITE_KEPT_FROM).and(before.from_on(0)).and(before.up_to(white)),
                |code| {
                    code.set(bearing, bearing.at_most(advance - width - Pixels::ONE).at_least(0));
                },
            );
            put(code, left, start + bearing);
            put(code, right, start + bearing + width);
            r.select(code, left, right);
        })
    }

    fn nudge(&mut self) -> Function {
        let r = self.r;
        let act = |code: &mut Code, action: Action| match action {
            Action::Raise | Action::Lower => {
                let step = if action == Action::Raise { Pixels::ONE } else { -Pixels::ONE };
                [r.low, r.high].into_iter().for_each(|side| put(code, side, position(side) + step));
            }
            Action::RaiseLow => put(code, r.low, position(r.low).floor() + Pixels::ONE),
            Action::LowerHigh => put(code, r.high, position(r.high).ceil() - Pixels::ONE),
        };
        self.library.define(|code, [index]| {
            code.set(index, index - r.first_nudge);
            code.when(index.from_on(0).and(index.below(2 * NUDGE_ACTIONS)), |code| {
                code.when(index.from_on(NUDGE_ACTIONS), |code| code.set(index, index - NUDGE_ACTIONS));
                for action in [Action::Raise, Action::Lower, Action::RaiseLow, Action::LowerHigh] {
                    code.when(index.equals(action as i32), |code| act(code, action));
                }
            });
        })
    }

    fn delta(&mut self, modes: Modes) -> Function {
        let r = self.r;
        self.library.define(|code, [point, amount, ppem]| {
            let applies = match modes {
                Modes::Mono => ppem.equals(apply(op::MPPEM, [])).and(r.mono),
                Modes::Both => ppem.equals(apply(op::MPPEM, [])),
                Modes::Smooth => ppem.equals(apply(op::MPPEM, [])).and(r.mono.not()),
            };
            code.when(applies, |code| put(code, point, position(point) + amount));
        })
    }

    fn overhang(&mut self, sign: i32) -> Function {
        self.library.define(|code, [point, amount]| {
            code.set(amount, scaled(amount));
            code.when(amount.from_on(Pixels::ONE), |code| code.set(amount, amount - amount.round()));
            put(code, point, position(point) + amount.times(Pixels::ONE * sign));
        })
    }

    fn clear(&mut self, sign: i32) -> Function {
        let r = self.r;
        self.library.define(|code, [parent, child, drawn]| {
            let [lower, upper] = if sign > 0 { [parent, child] } else { [child, parent] };
            let lacking = position(lower).round() + Pixels::ONE - position(upper).round();
            let room = ((scaled(drawn) - position(child)).times(Pixels::ONE * sign) + MOST_CLEARANCE).floor();
            put(code, child, position(child) + lacking.at_most(room).at_least(0).times(Pixels::ONE * sign));
            r.select(code, child, child);
        })
    }

    fn centre(&mut self) -> Function {
        let (r, [off_centre, step]) = (self.r, self.library.vars());
        self.library.define(|code, [base_left, base_right, left, right]| {
            let twice = position(base_left) + position(base_right) - position(left) - position(right);
            code.set(off_centre, twice.half());
            // At half a pixel the mark stays, on the side where its drawn offset put it.
            code.set(step, (off_centre.abs() + Pixels::new(0.4)).floor());
            copy_sign(code, step, off_centre);
            put(code, left, position(left) + step);
            r.select(code, left, left);
        })
    }
}

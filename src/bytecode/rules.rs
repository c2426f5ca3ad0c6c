//! `plan::rules`, stated in bytecode.

use super::assembler::{Code, Expr, Function, Library, Value, Var, apply};
use super::opcodes as op;
use super::points::{copy_sign, drawn_offset, original, position, put, scaled};
use super::runtime::{LONGEST_LIST, NUDGE_ACTIONS, Nudges, Registers, Relative};
use crate::plan::rules::*;
use crate::plan::{Action, Modes, Rules, Settings, Stems};
use crate::units::{Pixels, UnitsPerEm};

/// Defines each rule's function in the library.
pub struct Writer {
    pub library: Library,
    pub r: Registers,
}

/// Whether the top of the stack, which is how far a nudge's code lies beyond the first that applies, is small.
pub fn may_apply() -> Expr {
    apply(op::DUP, []).abs().below(2 * NUDGE_ACTIONS)
}

impl Writer {
    pub fn setters(&mut self, register: Var) -> [Function; 2] {
        [
            self.library
                .define_reading(1, |code, [control]| code.set(register, apply(op::RCVT, [control.into()]))),
            self.library.define(|code, []| code.set(register, NO_WIDTH)),
        ]
    }

    pub fn relative(&mut self, body: impl Fn(&mut Code, [Var; 2])) -> Relative {
        let from_any = self.library.define(body);
        let from_known = [self.r.low, self.r.high, self.r.frame[0], self.r.frame[1]].map(|parent| {
            self.library.define(|code, []| {
                code.eval(parent);
                code.op(op::SWAP);
                code.eval(from_any.of([]));
            })
        });
        Relative { from_known, from_any }
    }

    /// Takes a stroke's drawn width and returns the fitted one.
    pub fn fit_width(&mut self, settings: &Settings) -> Function {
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
        let [width, away] = self.library.vars();
        let balanced = |code: &mut Code, own: Var| {
            code.set(away, own.round().at_least(Pixels::ONE) - own);
            code.set(width, Pixels::new(0.5));
            code.when(own.below(Pixels::ONE), |code| code.set(width, HAIRLINE_REACH));
            code.set(width, away.abs().at_most(width - away.abs()).at_most(own.times(MOST_PULL)).at_least(0));
            copy_sign(code, width, away);
            code.eval(own + width);
        };
        let take_shared = |code: &mut Code, own: Var| {
            code.set(width, own);
            code.when((own - r.width).abs().up_to(SMOOTH_CUT_IN), |code| code.set(width, r.width));
        };
        let smooth = |code: &mut Code, own: Var| match settings.stems {
            Stems::Balanced => balanced(code, own),
            Stems::Natural => {
                take_shared(code, own);
                code.eval(width);
            }
            Stems::Whole => {
                take_shared(code, own);
                code.either(
                    width.below(Pixels::ONE),
                    |code| code.eval(width.times(HAIRLINE_GAIN).at_most(Pixels::ONE)),
                    |code| code.eval(whole_pixels.of([own.into()])),
                );
            }
        };
        self.library.define(|code, [own]| {
            code.either(
                r.whole_rows,
                |code| code.eval(whole_pixels.of([own.into()])),
                |code| smooth(code, own),
            );
        })
    }

    pub fn anchors(&mut self) -> [Function; 2] {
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

    pub fn discs(&mut self, fit: Function) -> [Function; 2] {
        let (r, [width, ideal, by_low, by_high]) = (self.r, self.library.vars());
        let drawn = self.library.define(|code, [low, high]| {
            r.measure(code, width, low, high);
            code.set(width, fit.of([width.abs()]));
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

    pub fn disc_after(&mut self, fit: Function) -> Function {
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

    pub fn link(&mut self, fit: Function) -> Relative {
        let (r, [offset, width]) = (self.r, self.library.vars());
        self.relative(|code, [parent, child]| {
            r.measure(code, offset, parent, child);
            code.set(width, fit.of([offset.abs()]));
            copy_sign(code, width, offset);
            put(code, child, position(parent) + width);
            r.select(code, child, child);
        })
    }

    pub fn distance(&mut self, stems: Stems) -> Relative {
        let (r, [offset, length, line]) = (self.r, self.library.vars());
        self.relative(|code, [parent, child]| {
            r.measure(code, offset, parent, child);
            code.set(length, offset.abs());
            code.when((length - r.length).abs().up_to(LENGTH_CUT_IN), |code| code.set(length, r.length));
            copy_sign(code, length, offset);
            code.set(line, position(parent).round());
            if stems != Stems::Balanced {
                code.set(length, length + position(parent) - line);
            }
            put(code, child, line + length.round());
            r.select(code, child, child);
        })
    }

    pub fn span(&mut self) -> Function {
        let (r, [start, advance, before, white, width, bearing]) = (self.r, self.library.vars());
        self.library.define(|code, [left, right, origin]| {
            code.set(start, position(origin).round());
            code.set(advance, apply(op::GC, [origin + 1]).round() - start);
            r.measure(code, before, origin, left);
            r.measure(code, width, left, right);
            r.measure(code, white, origin, origin + 1);
            code.set(bearing, advance - white);
            code.set(white, white - width);
            code.set(width, (width + bearing.half()).round().at_least(Pixels::ONE));
            code.when(white.not_below(WHITE_KEPT_FROM), |code| {
                code.set(width, width.at_most(advance - Pixels::ONE).at_least(Pixels::ONE));
            });
            code.set(bearing, (before + (advance - width - white).half()).round());
            code.when(
                white.not_below(WHITE_KEPT_FROM).and(before.not_below(0)).and(before.up_to(white)),
                |code| {
                    code.set(bearing, bearing.at_most(advance - width - Pixels::ONE).at_least(0));
                },
            );
            put(code, left, start + bearing);
            put(code, right, start + bearing + width);
            code.set(r.frame[0], left);
            code.set(r.frame[1], right);
            r.select(code, left, right);
        })
    }

    /// Moves the selected disc to its next place, down or up.
    pub fn step(&mut self, settings: &Settings, is_up: bool) -> Function {
        let (r, [by]) = (self.r, self.library.vars());
        let up = |side: Var| position(side).floor() + Pixels::ONE - position(side);
        let down = |side: Var| position(side).ceil() - Pixels::ONE - position(side);
        self.library.define(|code, []| {
            match (settings.stems, is_up) {
                (Stems::Balanced, true) => code.set(by, up(r.low).at_most(up(r.high))),
                (Stems::Balanced, false) => code.set(by, down(r.low).at_least(down(r.high))),
                _ => code.set(by, if is_up { Pixels::ONE } else { -Pixels::ONE }),
            }
            [r.low, r.high].into_iter().for_each(|side| put(code, side, position(side) + by));
        })
    }

    pub fn nudges(&mut self, step: [Function; 2]) -> Nudges {
        let (r, [index]) = (self.r, self.library.vars());
        let act = |code: &mut Code, action: Action| match action {
            Action::Raise | Action::Lower => code.eval(step[usize::from(action == Action::Raise)].of([])),
            Action::RaiseLow => put(code, r.low, position(r.low).floor() + Pixels::ONE),
            Action::LowerHigh => put(code, r.high, position(r.high).ceil() - Pixels::ONE),
        };
        let carry_out = self.library.define(|code, [index]| {
            code.when(index.not_below(NUDGE_ACTIONS), |code| code.set(index, index - NUDGE_ACTIONS));
            for action in [Action::Raise, Action::Lower, Action::RaiseLow, Action::LowerHigh] {
                code.when(index.equals(action as i32), |code| {
                    act(code, action);
                    r.hold(code, &[r.low, r.high]);
                });
            }
        });
        // Most nudges are for another size, and are passed over in a few instructions.
        let mut list = |count: usize, is_first: bool| {
            self.library.define_reading(count, |code, []| {
                code.eval(if is_first { -r.first_nudge } else { index.into() });
                for _ in 0..count {
                    code.op(op::ADD);
                    code.when(may_apply(), |code| code.eval(carry_out.of([apply(op::DUP, [])])));
                }
                code.pop_into(index);
            })
        };
        Nudges {
            lists: std::array::from_fn(|more| list(more + 1, true)),
            more: list(LONGEST_LIST, false),
            carry_out,
        }
    }

    pub fn delta(&mut self, modes: Modes, is_up: bool) -> Function {
        let r = self.r;
        self.library.define_reading(2, |code, [point, amount, ppem]| {
            let applies = match modes {
                Modes::Mono => ppem.equals(apply(op::MPPEM, [])).and(r.mono),
                Modes::Both => ppem.equals(apply(op::MPPEM, [])),
                Modes::Smooth => ppem.equals(apply(op::MPPEM, [])).and(r.mono.not()),
            };
            code.when(applies, |code| {
                put(code, point, if is_up { position(point) + amount } else { position(point) - amount })
            });
        })
    }

    pub fn overhang(&mut self, sign: i32) -> Function {
        let r = self.r;
        self.library.define_reading(1, |code, [point, amount]| {
            code.set(amount, scaled(amount));
            code.when(amount.not_below(Pixels::ONE), |code| code.set(amount, amount - amount.round()));
            put(code, point, position(point) + amount.times(Pixels::ONE * sign));
            r.hold(code, &[point]);
        })
    }

    pub fn clear(&mut self, sign: i32, settings: &Settings) -> Function {
        let (r @ Registers { low: child, end, .. }, fringe) = (self.r, settings.fringe());
        self.library.define_reading(1, |code, [parent, drawn]| {
            let [lower, upper] = if sign > 0 { [parent, child] } else { [child, parent] };
            let lacking =
                (position(lower) + fringe).round() + Pixels::ONE - (position(upper) - fringe).round();
            let room = ((scaled(drawn) - position(end) - r.carried).times(Pixels::ONE * sign)
                + MOST_CLEARANCE)
                .floor();
            let is_apart = lacking.clone().up_to(MOST_LACKING);
            let moved = position(child) + lacking.at_most(room).at_least(0).times(Pixels::ONE * sign);
            match settings.is_variable() {
                true => code.when(is_apart, |code| put(code, child, moved)),
                false => put(code, child, moved),
            }
            r.select(code, child, child);
        })
    }

    /// The rules that place a component by a height in font units: `offset` and `within`. Engines
    /// scale a negative number differently at a tie, so they work it out afresh.
    pub fn offsets(&mut self, em: UnitsPerEm, fringe: Pixels) -> [Function; 2] {
        let (r, [length]) = (self.r, self.library.vars());
        let scale = self.library.define(|code, [units]| {
            let twice = units.abs().times(2 * Pixels::ONE.0 * Pixels::ONE.0).times(apply(op::MPPEM, []));
            code.set(length, (twice.over(i32::from(em.0).clamp(1, i16::MAX.into())) + 1).half());
            copy_sign(code, length, units);
        });
        let offset = self.library.define_reading(1, |code, [point, units]| {
            code.eval(scale.of([units.into()]));
            code.set(r.carried, (length + Pixels::new(0.5)).floor() - length);
            put(code, point, position(point) + r.carried);
            r.select(code, point, point);
        });
        let within = self.library.define_reading(2, |code, [until, limit]| {
            let (point, end) = (r.low, r.end);
            code.when(apply(op::MPPEM, []).up_to(until), |code| {
                code.eval(scale.of([limit.into()]));
                code.set(length, original(end) + position(point) - original(point) - length.round());
                copy_sign(code, length, limit);
                code.set(length, (length + fringe).round().at_least(0).at_most(Pixels::ONE));
                copy_sign(code, length, limit);
                put(code, point, position(point) - length);
                code.set(r.carried, position(point) - original(point));
            });
            r.select(code, point, point);
        });
        [offset, within]
    }

    /// The rules by which a contour follows the selected point: the one after the last, and any.
    pub fn carries(&mut self) -> [Function; 2] {
        let (r, [contour]) = (self.r, self.library.vars());
        let next = self.library.define(|code, []| {
            code.run(op::SRP1, [r.low.into()]);
            code.run(op::SHC_RP1, [contour.into()]);
            code.set(contour, contour + 1);
            code.set(r.carried, 0);
        });
        let any = self.library.define_reading(1, |code, []| {
            code.pop_into(contour);
            code.call(next);
        });
        [next, any]
    }

    pub fn centre(&mut self) -> Function {
        let (r, [off_centre, step]) = (self.r, self.library.vars());
        self.library.define(|code, [base_left, base_right, right]| {
            let left = r.low;
            // The right end has yet to follow the left one.
            let carried = position(left) - original(left);
            let twice =
                position(base_left) + position(base_right) - position(left) - position(right) - carried;
            code.set(off_centre, twice.half());
            code.set(step, (off_centre.abs() + CENTRING).floor());
            copy_sign(code, step, off_centre);
            put(code, left, position(left) + step);
            r.select(code, left, left);
        })
    }
}

//! The font program's rules for what stays off the grid, and for fits that give way.

use super::assembler::{Code, Function, Library, Value, Var, apply};
use super::opcodes as op;
use super::points::{copy_sign, original, position, put, scaled};
use super::runtime::Registers;
use crate::plan::SizeSet;
use crate::plan::rules::{KEPT_FROM, KEPT_SHARE};
use crate::units::Pixels;

/// Each comment lists the arguments.
pub struct Easing {
    /// The two sides; in the frame
    pub rib: Function,
    /// A word of sizes; the selected points go where they were drawn, or into the frame
    pub loosen: [Function; 2],
    /// As `loosen`, but they stay as far apart as they are
    pub soften: [Function; 2],
    /// The two sides of a stroke, a weight's word: the next loosening applies only at that weight
    pub weigh: Function,
    /// parent, a word of sizes
    pub loosen_with: Function,
    /// parent, child, the point that moves with it
    pub keep: Function,
}

/// Sets the bit that stands for this size in a word of [`SizeSet`], with the word's sign.
pub fn set_size_bit(code: &mut Code, r: Registers) {
    let (bit, place, bits) = (r.size_bit, r.low, i32::from(SizeSet::WORD_BITS));
    code.set(place, apply(op::MPPEM, []) - i32::from(*SizeSet::RANGE.start()));
    code.set(bit, 1);
    code.when(place.not_below(bits), |code| {
        code.set(place, place - bits);
        code.set(bit, -1);
    });
    // No word has the bit past its last.
    code.when(place.below(0).or(place.above(bits)).or(r.whole_rows), |code| code.set(place, bits));
    for shift in [8, 4, 2, 1] {
        code.when(place.not_below(shift), |code| {
            code.set(place, place - shift);
            code.set(bit, bit.times(Pixels::ONE * (1 << shift)));
        });
    }
}

pub fn define(library: &mut Library, r: Registers) -> Easing {
    let [drawn, wanted, lacking] = library.vars();
    let sides = [r.low, r.high];
    let applies = library.define(|code, [sizes]| {
        code.eval(apply(op::ODD, [sizes.over(r.size_bit).at_least(0).floor()]).and(r.other_weight.not()));
        code.set(r.other_weight, 0);
    });
    let applies = |sizes: Var| applies.of([sizes.into()]);
    let unround = |code: &mut Code, in_frame: bool| match in_frame {
        true => r.interpolate(code, &sides),
        false => sides.into_iter().for_each(|side| put(code, side, original(side))),
    };
    Easing {
        rib: library.define(|code, [a, b]| {
            r.interpolate(code, &[a, b]);
            r.measure(code, drawn, a, b);
            put(code, a, (position(a) + position(b) - drawn).half());
            put(code, b, position(a) + drawn);
            r.hold(code, &[a, b]);
        }),
        loosen: [false, true].map(|in_frame| {
            library.define_reading(1, |code, [sizes]| {
                code.when(applies(sizes), |code| {
                    unround(code, in_frame);
                    r.hold(code, &sides);
                })
            })
        }),
        soften: [false, true].map(|in_frame| {
            library.define_reading(1, |code, [sizes]| {
                code.when(applies(sizes), |code| {
                    code.set(wanted, position(r.high) - position(r.low));
                    unround(code, in_frame);
                    put(code, r.low, (position(r.low) + position(r.high) - wanted).half());
                    put(code, r.high, position(r.low) + wanted);
                    r.hold(code, &sides);
                });
            })
        }),
        weigh: library.define_reading(1, |code, [a, b, limit]| {
            r.measure(code, drawn, a, b);
            code.set(r.other_weight, drawn.abs().above(scaled(limit).abs()).differs(limit.above(0)));
        }),
        loosen_with: library.define_reading(1, |code, [parent, sizes]| {
            code.when(applies(sizes), |code| {
                for side in sides {
                    put(code, side, position(parent) + original(side) - original(parent));
                }
            });
        }),
        keep: library.define(|code, [parent, child, with]| {
            r.measure(code, drawn, parent, child);
            code.set(wanted, drawn.abs().at_most(Pixels::ONE));
            code.set(lacking, position(child) - position(parent));
            copy_sign(code, lacking, drawn);
            let is_lost = wanted.not_below(KEPT_FROM).and(lacking.below(wanted.times(KEPT_SHARE)));
            code.when(is_lost.and(r.whole_rows.not()), |code| {
                code.set(lacking, wanted - lacking);
                copy_sign(code, lacking, drawn);
                put(code, child, position(child) + lacking);
                code.when(with.differs(child), |code| put(code, with, position(with) + lacking));
            });
        }),
    }
}

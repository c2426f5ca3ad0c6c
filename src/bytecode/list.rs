//! The form in which a glyph pushes its hints, and the functions that read it.
//!
//! A list has two ends. From the bottom of the stack it reads each function, followed by that function's *operands*:
//! its last arguments, which are no points. From the top it reads the points. Apart they compress better, since glyphs
//! that are built alike differ only in their points.

use smallvec::SmallVec;

use super::assembler::{Code, Expr, Function, Library, Value, Var, apply};
use super::opcodes as op;
use crate::units::Pixels;

/// A list numbers its functions from here if they fit a byte. Few points have such numbers, so a compressor can tell them.
const FIRST_LISTED: i32 = 128;
/// An operand that is no smaller byte is this, and then its two bytes. A word would cut the push of bytes in three.
const ESCAPE: i32 = 255;
/// Engines move the whole stack to take its bottom, so a long list is run in batches. With its call, each is one push.
const BATCH: usize = 254;
/// FreeType rations loops and jumps by the number of points and of glyphs, so a batch is run without either: one
/// function makes up to so many calls, and another calls that one as often.
const CALLS_A_RUN: usize = 16;

pub type Arguments = SmallVec<[i32; 4]>;

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Call {
    /// The function before it that drops it in other regions.
    pub gate: Option<Function>,
    pub function: Function,
    pub arguments: Arguments,
}

impl Call {
    pub fn new(function: Function, arguments: impl IntoIterator<Item = i32>) -> Self {
        Self { gate: None, function, arguments: arguments.into_iter().collect() }
    }

    /// Its points, and its operands.
    pub fn parted(&self) -> (&[i32], &[i32]) {
        self.arguments.split_at(self.arguments.len() - self.function.operands)
    }

    /// What it puts at the bottom of the stack.
    fn head(&self, bias: i32) -> Arguments {
        let mut values = Arguments::from_iter(self.functions().map(|number| number + bias));
        for &operand in self.parted().1 {
            match operand {
                0..ESCAPE => values.push(operand),
                _ => values.extend([ESCAPE, operand >> 8 & 0xFF, operand & 0xFF]),
            }
        }
        values
    }

    fn functions(&self) -> impl Iterator<Item = i32> {
        self.gate.into_iter().chain([self.function]).map(|function| function.number)
    }
}

/// Takes the value at the bottom of the stack.
pub fn next() -> Expr {
    apply(op::MINDEX, [apply(op::DEPTH, [])])
}

/// A number as one byte, if it lies between -128 and 127.
pub fn signed_byte(value: i32) -> i32 {
    if (-128..0).contains(&value) || value >= 128 { value + 256 } else { value }
}

/// The function that undoes [`signed_byte`].
pub fn define_signed(library: &mut Library) -> Function {
    library.define(|code, [pushed]| code.eval(pushed - pushed.not_below(128).times(Pixels::ONE * 256)))
}

/// The function that takes the next operand to the top of the stack.
pub fn define_reader(library: &mut Library, signed: Function) -> Function {
    let word = library.define(|code, []| code.eval(signed.of([next()]).times(Pixels::ONE * 256) + next()));
    library.define(|code, []| {
        code.eval(next());
        code.op(op::DUP);
        code.push(ESCAPE);
        code.op(op::EQ);
        code.op(op::IF);
        code.op(op::POP);
        code.call(word);
        code.op(op::EIF);
    })
}

/// What runs lists of the functions that are defined before it.
pub struct Runner {
    /// What a list adds to the number of each function.
    bias: i32,
    /// For each kind of list: what runs all of a short one, and what runs the first batch of a long one.
    kinds: [[Function; 2]; 2],
    go_on: Function,
    end: Function,
}

impl Runner {
    /// Those functions are numbered from `first`. One that sets `is_over` and clears the stack ends its list.
    pub fn define(
        library: &mut Library,
        (first, is_over): (i32, Var),
        begin: impl Fn(&mut Code, usize),
        end: impl Fn(&mut Code),
    ) -> Self {
        let (peak, bias) = (library.peak, (FIRST_LISTED - first).min(256 - library.functions));
        let mut repeat = |each: &dyn Fn(&mut Code)| {
            library.define(|code, []| {
                for _ in 0..CALLS_A_RUN {
                    code.run(op::IF, [apply(op::DEPTH, [])]);
                    each(code);
                }
                (0..CALLS_A_RUN).for_each(|_| code.op(op::EIF));
            })
        };
        let few = repeat(&|code| {
            code.run(op::CALL, [next() - bias]);
            code.account(peak + 1, 1);
        });
        let all = repeat(&|code| code.call(few));
        let go_on =
            library.define(|code, []| code.either(is_over, |code| code.op(op::CLEAR), |code| code.call(all)));
        let end = library.define(|code, []| end(code));
        let kinds = [0, 1].map(|kind| {
            let start = library.define(|code, []| {
                begin(code, kind);
                code.set(is_over, 0);
                // Most lists are short, and an engine reads all that it skips.
                code.call(few);
                code.when(apply(op::DEPTH, []), |code| code.call(all));
            });
            [library.define(|code, []| [start, end].into_iter().for_each(|part| code.call(part))), start]
        });
        Self { bias, kinds, go_on, end }
    }

    /// Adds the code that makes these calls.
    pub fn run(&self, code: &mut Code, kind: usize, mut calls: &[Call]) {
        let ([whole, start], mut is_first) = (self.kinds[kind], true);
        while !calls.is_empty() {
            let (mut count, mut values) = (0, 0);
            for call in calls {
                let head = call.head(self.bias);
                let with_it = values + head.len() + call.parted().0.len();
                if count > 0 && with_it > BATCH {
                    break;
                }
                head.into_iter().for_each(|value| code.push(value));
                code.called.extend(call.functions());
                (count, values) = (count + 1, with_it);
            }
            let batch = calls.split_off(..count).unwrap_or_default();
            batch.iter().rev().flat_map(|call| call.parted().0).for_each(|point| code.push(*point));
            match (std::mem::take(&mut is_first), calls.is_empty()) {
                (true, true) => code.call(whole),
                (true, false) => code.call(start),
                (false, false) => code.call(self.go_on),
                (false, true) => [self.go_on, self.end].into_iter().for_each(|part| code.call(part)),
            }
            code.account(0, -(values as i32));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_small_number_of_either_sign_is_one_byte() {
        assert_eq!([-129, -128, -1, 0, 127, 128].map(signed_byte), [-129, 128, 255, 0, 127, 384]);
    }

    #[test]
    fn operands_go_with_their_function_and_points_do_not() {
        let call =
            Call::new(Function { number: 5, operands: 3, peak: 0, net: 0, places: 0 }, [9, 254, 255, -2]);
        assert_eq!(call.head(128)[..], [133, 254, 255, 0, 255, 255, 255, 254]);
        assert_eq!(call.parted().0, [9]);
    }
}

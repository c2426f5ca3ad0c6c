//! Turns expressions and statements into instructions. It generates the pushes, and counts the
//! stack, so that nobody else has to.

use std::collections::BTreeSet;
use std::ops::{Add, Neg, Sub};

use super::opcodes::{self as op, Opcode};
use crate::units::Pixels;

/// ClearType's compatibility mode may answer a read of these with zero. No two are neighbours.
const RESERVED_STORAGE: [i32; 3] = [8, 22, 24];

/// Instructions that leave one value on the stack.
#[derive(Clone, Debug)]
pub struct Expr(Vec<Item>);

#[derive(Clone, Copy, Debug)]
enum Item {
    Push(i32),
    Op(Opcode),
    Call(Function),
}

/// A place in the storage area.
#[derive(Clone, Copy, Debug)]
pub struct Var(pub i32);

/// A function of the font program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Function {
    pub number: i32,
    /// How many of its last arguments it reads from a [list](super::list) itself.
    pub operands: usize,
    /// The stack that it needs beyond its arguments.
    pub peak: i32,
    pub net: i32,
    /// How many of the places for arguments it uses, with the functions that it calls.
    pub places: usize,
}

impl From<i32> for Expr {
    fn from(value: i32) -> Self {
        Expr(vec![Item::Push(value)])
    }
}

impl From<Pixels> for Expr {
    fn from(value: Pixels) -> Self {
        value.0.into()
    }
}

impl From<Var> for Expr {
    fn from(var: Var) -> Self {
        apply(op::RS, [var.0.into()])
    }
}

pub fn apply<const N: usize>(opcode: Opcode, operands: [Expr; N]) -> Expr {
    Expr(operands.into_iter().flat_map(|operand| operand.0).chain([Item::Op(opcode)]).collect())
}

impl Function {
    pub fn of<const N: usize>(self, arguments: [Expr; N]) -> Expr {
        Expr(arguments.into_iter().flat_map(|argument| argument.0).chain([Item::Call(self)]).collect())
    }
}

macro_rules! operations {
    (unary: $($one:ident $one_op:ident),*; binary: $($two:ident $two_op:ident),*) => {
        /// Arithmetic on anything that stands for a value. `times` and `over` are in 26.6.
        pub trait Value: Into<Expr> {
            $(fn $one(self) -> Expr { apply(op::$one_op, [self.into()]) })*
            $(fn $two(self, other: impl Into<Expr>) -> Expr { apply(op::$two_op, [self.into(), other.into()]) })*

            fn half(self) -> Expr {
                self.over(Pixels::new(2.0))
            }
        }
    };
}

operations! {
    unary: abs ABS, floor FLOOR, ceil CEILING, round ROUND, not NOT;
    binary: times MUL, over DIV, at_least MAX, at_most MIN, below LT, up_to LTEQ, above GT, not_below GTEQ,
        equals EQ, differs NEQ, and AND, or OR
}

macro_rules! arithmetic {
    ($($kind:ty),*) => {$(
        impl Value for $kind {}

        impl<T: Into<Expr>> Add<T> for $kind {
            type Output = Expr;

            fn add(self, other: T) -> Expr {
                apply(op::ADD, [self.into(), other.into()])
            }
        }

        impl<T: Into<Expr>> Sub<T> for $kind {
            type Output = Expr;

            fn sub(self, other: T) -> Expr {
                apply(op::SUB, [self.into(), other.into()])
            }
        }

        impl Neg for $kind {
            type Output = Expr;

            fn neg(self) -> Expr {
                apply(op::NEG, [self.into()])
            }
        }
    )*};
}

arithmetic!(Expr, Var);

/// A program or a function's body, as it is being written.
#[derive(Default)]
pub struct Code {
    bytes: Vec<u8>,
    pending: Vec<i32>,
    depth: i32,
    peak: i32,
    /// The most places for arguments that any of its calls uses.
    places: usize,
    /// The numbers of the functions that it calls, or pushes for others to call.
    pub called: Vec<i32>,
}

impl Code {
    /// For a program that pushes about so many values.
    pub fn with_room(values: usize) -> Self {
        Self { bytes: Vec::with_capacity(2 * values), pending: Vec::with_capacity(values), ..Self::default() }
    }

    /// Leaves a value on the stack, or runs a call that returns none.
    pub fn eval(&mut self, value: impl Into<Expr>) {
        for item in value.into().0 {
            match item {
                Item::Push(value) => self.push(value),
                Item::Op(opcode) => self.op(opcode),
                Item::Call(function) => self.call(function),
            }
        }
    }

    /// Calls a function whose arguments have been pushed.
    pub fn call(&mut self, function: Function) {
        self.called.push(function.number);
        self.places = self.places.max(function.places);
        self.push(function.number);
        self.op(op::CALL);
        self.account(function.peak, function.net);
    }

    pub fn push(&mut self, value: i32) {
        self.pending.push(value);
        self.account(1, 1);
    }

    /// Pushes at most 255 values as words, however small they are.
    pub fn push_words(&mut self, words: &[i16]) {
        self.flush();
        self.bytes.extend([op::NPUSHW as u8, words.len() as u8]);
        self.bytes.extend(words.iter().flat_map(|word| word.to_be_bytes()));
        self.account(words.len() as i32, words.len() as i32);
    }

    pub fn op(&mut self, opcode: Opcode) {
        self.flush();
        self.bytes.push(opcode as u8);
        let net = op::stack_change(opcode);
        self.account(net.max(0), net);
    }

    pub fn run<const N: usize>(&mut self, opcode: Opcode, operands: [Expr; N]) {
        self.eval(apply(opcode, operands));
    }

    pub fn set(&mut self, var: Var, value: impl Into<Expr>) {
        self.run(op::WS, [var.0.into(), value.into()]);
    }

    /// Moves the top of the stack into storage.
    pub fn pop_into(&mut self, var: Var) {
        self.push(var.0);
        self.op(op::SWAP);
        self.op(op::WS);
    }

    pub fn when(&mut self, condition: impl Into<Expr>, then: impl FnOnce(&mut Self)) {
        self.run(op::IF, [condition.into()]);
        then(self);
        self.op(op::EIF);
    }

    /// Both branches must leave the stack equally deep.
    pub fn either(
        &mut self,
        condition: impl Into<Expr>,
        then: impl FnOnce(&mut Self),
        or: impl FnOnce(&mut Self),
    ) {
        self.run(op::IF, [condition.into()]);
        let depth = self.depth;
        then(self);
        self.op(op::ELSE);
        let after = std::mem::replace(&mut self.depth, depth);
        or(self);
        debug_assert_eq!(self.depth, after);
        self.op(op::EIF);
    }

    /// Records what a call that the assembler cannot see into does to the stack.
    pub fn account(&mut self, peak: i32, net: i32) {
        self.peak = self.peak.max(self.depth + peak);
        self.depth += net;
    }

    /// The bytes, the most stack that they add, and the stack that they leave.
    pub fn finish(mut self) -> (Vec<u8>, i32, i32) {
        self.flush();
        (self.bytes, self.peak, self.depth)
    }

    fn flush(&mut self) {
        let is_byte = |value: &i32| (0..=255).contains(value);
        let mut rest = &self.pending[..];
        while !rest.is_empty() {
            let run = &rest[..rest.len().min(255)];
            let bytes = run.iter().take_while(|value| is_byte(value)).count();
            // Up to two bytes between words are cheaper pushed as words than by a new instruction.
            let words = || {
                let end = run.windows(3).position(|next| next.iter().all(is_byte)).unwrap_or(run.len());
                run[..end].iter().rposition(|value| !is_byte(value)).map_or(0, |last| last + 1)
            };
            let (count, wide) = if bytes > 0 { (bytes, false) } else { (words(), true) };
            match (count <= 8, wide) {
                (true, false) => self.bytes.push(op::PUSHB000 as u8 + count as u8 - 1),
                (true, true) => self.bytes.push(op::PUSHW000 as u8 + count as u8 - 1),
                (false, false) => self.bytes.extend([op::NPUSHB as u8, count as u8]),
                (false, true) => self.bytes.extend([op::NPUSHW as u8, count as u8]),
            }
            debug_assert!(run[..count].iter().all(|value| i16::try_from(*value).is_ok()));
            if wide {
                self.bytes.extend(run[..count].iter().flat_map(|value| (*value as i16).to_be_bytes()));
            } else {
                self.bytes.extend(run[..count].iter().map(|value| *value as u8));
            }
            rest = &rest[count..];
        }
        self.pending.clear();
    }
}

/// The font program, as its functions are being defined.
#[derive(Default)]
pub struct Library {
    pub definitions: Vec<Definition>,
    pub functions: i32,
    pub storage: i32,
    /// The most stack that any function so far needs beyond its arguments.
    pub peak: i32,
    /// What reads an operand. Without it, functions take those as they take any argument.
    pub reader: Option<Function>,
    /// Functions share these for their arguments, so that they look alike to a compressor.
    pub places: Vec<Var>,
}

pub struct Definition {
    number: i32,
    body: Vec<u8>,
    called: Vec<i32>,
}

impl Library {
    pub fn vars<const N: usize>(&mut self) -> [Var; N] {
        std::array::from_fn(|_| {
            self.storage += 1 + i32::from(RESERVED_STORAGE.contains(&self.storage));
            Var(self.storage - 1)
        })
    }

    /// Defines a function. Its arguments are popped into storage that none of its calls uses.
    pub fn define<const N: usize>(&mut self, body: impl Fn(&mut Code, [Var; N])) -> Function {
        self.define_reading(0, body)
    }

    /// The same for a function of lists, whose last arguments are so many operands.
    pub fn define_reading<const N: usize>(
        &mut self,
        operands: usize,
        body: impl Fn(&mut Code, [Var; N]),
    ) -> Function {
        let (mut trial, mut code) = (Code::default(), Code::default());
        body(&mut trial, [Var(0); N]);
        let places = trial.places + N;
        while self.places.len() < places {
            let [place] = self.vars();
            self.places.push(place);
        }
        let arguments = std::array::from_fn(|place| self.places[places - 1 - place]);
        let operands = self.reader.map_or(0, |_| operands);
        self.reader.iter().cycle().take(operands).for_each(|reader| code.call(*reader));
        arguments.iter().rev().for_each(|argument| code.pop_into(*argument));
        body(&mut code, arguments);
        let called = std::mem::take(&mut code.called);
        let (body, peak, net) = code.finish();
        self.definitions.push(Definition { number: self.functions, body, called });
        self.functions += 1;
        self.peak = self.peak.max(peak);
        Function { number: self.functions - 1, operands, peak, net, places }
    }

    pub fn bytes(&self) -> Vec<u8> {
        self.bytes_for(self.definitions.iter().map(|definition| definition.number))
    }

    /// Only what these functions need has a body. The others are still defined, since FreeType must search for a
    /// function once a number is missing.
    pub fn bytes_for(&self, called: impl IntoIterator<Item = i32>) -> Vec<u8> {
        let (mut needed, mut code) = (BTreeSet::from_iter(called), Code::default());
        // A function calls only those that were defined before it.
        for Definition { number, called, .. } in self.definitions.iter().rev() {
            if needed.contains(number) {
                needed.extend(called);
            }
        }
        for Definition { number, body, .. } in &self.definitions {
            code.run(op::FDEF, [(*number).into()]);
            code.bytes.extend(body.iter().filter(|_| needed.contains(number)));
            code.op(op::ENDF);
        }
        code.bytes
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn pushed(values: &[i32]) -> Vec<u8> {
        let mut code = Code::default();
        values.iter().for_each(|value| code.push(*value));
        code.finish().0
    }

    #[test]
    fn pushes_take_the_short_form() {
        assert_eq!(pushed(&[1, 255]), [0xB1, 1, 255]);
        assert_eq!(pushed(&[-1, 7, 256, 1, 2, 3]), [0xBA, 255, 255, 0, 7, 1, 0, 0xB2, 1, 2, 3]);
        assert_eq!(pushed(&[9; 9])[..2], [0x40, 9]);
        assert_eq!(pushed(&[9; 256]).len(), 2 + 255 + 2);
    }

    #[test]
    fn a_call_adds_its_function_s_stack_to_the_caller_s() {
        let mut library = Library::default();
        let sum = library.define(|code, [a]| code.eval(a + (a + (a + 1))));
        let mut code = Code::default();
        code.eval(Expr::from(5) + sum.of([6.into()]));
        let (_, peak, left) = code.finish();
        assert_eq!((peak, left), (1 + 4, 1));
    }

    #[test]
    fn only_the_functions_that_are_reached_keep_their_bodies() {
        let mut library = Library::default();
        let [inner, _] = [op::IUP_X, op::IUP_Y].map(|opcode| library.define(|code, []| code.op(opcode)));
        let outer = library.define(|code, []| code.call(inner));
        let expected =
            [&[0xB0, 0, 0x2C, 0x31, 0x2D][..], &[0xB0, 1, 0x2C, 0x2D], &[0xB0, 2, 0x2C, 0xB0, 0, 0x2B, 0x2D]];
        assert_eq!(library.bytes_for([outer.number]), expected.concat());
    }
}

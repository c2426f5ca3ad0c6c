//! A font program for sources that Visual TrueType compiles.
//!
//! Its compiler turns `Res` statements, deltas and inheritance into calls to functions with fixed
//! numbers. Here those functions pass the work on to our runtime, so the sources render as we do.

mod assembly;
mod routines;
mod standard;

pub use routines::Routine;

use super::assembler::{Code, Function, Library, Value, Var, apply};
use super::runtime::Runtime;
use super::{Body, glyph, opcodes as op};
use crate::plan::rules::NO_WIDTH;
use crate::plan::{GlyphPlan, Settings};
use crate::units::UnitsPerEm;

/// Visual TrueType's own font program stays below these, so that the two can be joined.
const FIRST_RUNTIME_FUNCTION: i32 = 180;
const FIRST_STORAGE: i32 = 64;

pub struct FontProgram {
    runtime: Runtime,
    /// The assembly.
    pub text: String,
    pub functions: u16,
    pub storage: u16,
    /// The most stack that a function needs beyond its arguments.
    pub stack: u16,
}

impl FontProgram {
    pub fn new(settings: &Settings, em: UnitsPerEm) -> Self {
        let start =
            Library { functions: FIRST_RUNTIME_FUNCTION, storage: FIRST_STORAGE, ..Library::default() };
        let mut runtime = Runtime::amended(settings, em, (start, false), |_, _, fit| fit);
        let library = std::mem::take(&mut runtime.library);
        let (functions, rules) = (library.functions as u16, library.bytes());
        let mut writer = Writer { library, runtime: &runtime, text: String::new() };
        standard::define(&mut writer);
        routines::define(&mut writer, settings);
        let Writer { library, mut text, .. } = writer;
        text += "/* The placement rules, which the functions above call. */\n";
        text += &assembly::text(&rules);
        Self { runtime, text, functions, storage: library.storage as u16, stack: library.peak as u16 }
    }

    /// A glyph's hints as assembly, for composites, which cannot have VTT Talk.
    pub fn assembly(&self, plan: &GlyphPlan, body: Body) -> String {
        assembly::text(&glyph::compile(&self.runtime, plan, body).finish().0)
    }
}

struct Writer<'a> {
    library: Library,
    runtime: &'a Runtime,
    text: String,
}

impl Writer<'_> {
    fn define<const N: usize>(&mut self, number: i32, purpose: &str, body: impl Fn(&mut Code, [Var; N])) {
        self.library.functions = number;
        self.library.definitions.clear();
        self.library.define(body);
        let assembly = assembly::text(&self.library.bytes());
        self.text += &format!("/* Function {number}: {purpose} */\n{assembly}\n");
    }
}

/// Sets the vectors by Visual TrueType's numbering, in which y is odd.
fn set_axis(code: &mut Code, axis: Var) {
    code.either(
        apply(op::ODD, [axis.times(64 * 64)]),
        |code| code.op(op::SVTCA_Y),
        |code| code.op(op::SVTCA_X),
    );
}

/// Runs `body` unless the vectors lie along x in a smooth mode.
fn where_hinted(code: &mut Code, runtime: &Runtime, body: impl FnOnce(&mut Code)) {
    code.op(op::GPV);
    code.op(op::SWAP);
    code.op(op::POP);
    code.eval(runtime.registers.mono);
    code.op(op::OR);
    code.op(op::IF);
    body(code);
    code.op(op::EIF);
}

/// Loads a register of the runtime with a control value; a negative number stands for none.
fn share(code: &mut Code, register: Var, control: Var) {
    code.set(register, NO_WIDTH);
    code.when(control.not_below(0), |code| code.set(register, apply(op::RCVT, [control.into()])));
}

fn call<const N: usize>(code: &mut Code, function: Function, arguments: [Var; N]) {
    code.eval(function.of(arguments.map(Into::into)));
}

//! Programs that go into a font beside its own.
//!
//! Functions, storage and control values are numbered after the font's. Our part of prep changes
//! nothing that glyphs inherit; each of our glyphs sets the state that it needs for itself.

use std::collections::BTreeMap;

use super::assembler::{Code, Expr, Function, Library, Value, Var, apply};
use super::controls::ControlTable;
use super::runtime::{Registers, Runtime};
use super::{Body, Compiler, ProgramTooLong, opcodes as op, prep};
use crate::font::{Font, GlyphProgram, Programs};
use crate::plan::rules::{NO_WIDTH, ZONE_CUT_IN};
use crate::plan::{Control, ControlKind, GlyphPlan, Settings};
use crate::units::{CvtId, Pixels, Ppem};

/// GETINFO's selectors.
const GRAYSCALE: i32 = 32;
const SUBPIXEL_POSITIONS: i32 = 1024;
/// The defaults that our deltas count on.
const DELTA_BASE: i32 = 9;
const DELTA_SHIFT: i32 = 3;
/// Our functions and our storage are each fewer than this.
const OWN_NUMBERS: usize = 512;
/// So many control values are written with one run of pushes, which bounds the stack.
const WRITES_A_RUN: usize = 32;

/// How many of each the font's own hints use.
#[derive(Clone, Copy, Debug)]
pub struct Taken {
    pub functions: usize,
    pub storage: usize,
    pub controls: usize,
}

/// The kinds of engine that hints tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Engine {
    Mono,
    Gray,
    /// ClearType as GDI has it.
    WholeWidths,
    /// DirectWrite, FreeType's default, and any other.
    Subpixel,
}

impl Engine {
    pub const ALL: [Engine; 4] = [Engine::Mono, Engine::Gray, Engine::WholeWidths, Engine::Subpixel];
}

/// What a height or a stroke's width comes to at one size, whatever the rules would make of it.
#[derive(Clone, Copy, Debug)]
pub struct Override {
    pub ppem: Ppem,
    /// If it is not for all that round to `ppem`, the first and the last of its fractional sizes.
    pub only: Option<[Pixels; 2]>,
    pub engine: Engine,
    pub control: CvtId,
    pub value: Pixels,
}

pub struct Beside {
    compiler: Compiler,
    /// Returns whether the glyph is to be hinted, and if so sets the graphics state.
    enter: Function,
    first_control: u16,
}

impl Beside {
    /// None if the font leaves too few numbers that an instruction can push. Without any `controls`,
    /// glyphs name the font's own.
    pub fn new(
        font: &Font,
        taken: Taken,
        settings: &Settings,
        controls: &[Control],
        overrides: &[Override],
    ) -> Option<Self> {
        let highest =
            [taken.functions + OWN_NUMBERS, taken.storage + OWN_NUMBERS, taken.controls + controls.len()];
        i16::try_from(highest.into_iter().max()?).ok()?;
        let library = Library {
            functions: taken.functions as i32,
            storage: taken.storage as i32,
            ..Library::default()
        };
        let mut runtime =
            Runtime::amended(settings, font.units_per_em(), (library, true), with_stated_widths);
        let (r, library) = (runtime.registers, &mut runtime.library);
        let table = ControlTable::new(font, controls, &settings.regions).after(taken.controls);

        let ([is_off, engine, exact_size, scratch], mut code) = (library.vars(), Code::default());
        let unhinted = prep::is_unhinted(&mut code, settings, scratch);
        code.set(is_off, unhinted);
        prep::set_registers(&mut code, r, settings);
        if overrides.iter().any(|one| one.only.is_some()) {
            tell_exact_size(&mut code, font, table, [exact_size, scratch]);
        }
        prep::place_controls(library, &mut code, settings, (controls, table), scratch);
        tell_engine(&mut code, r, engine);
        write_overrides(&mut code, [engine, exact_size], table, controls, overrides);
        code.op(op::SVTCA_X);

        let enter = library.define(|code, []| {
            code.when(is_off.not(), |code| {
                prep::control_dropouts(code, settings);
                code.run(op::SCVTCI, [ZONE_CUT_IN.into()]);
                code.op(op::RTG);
                code.run(op::SDB, [DELTA_BASE.into()]);
                code.run(op::SDS, [DELTA_SHIFT.into()]);
            });
            code.eval(is_off.not());
        });
        let compiler = Compiler::with_prep(runtime, code, table, controls);
        Some(Self {
            compiler,
            enter,
            first_control: if controls.is_empty() { 0 } else { taken.controls as u16 },
        })
    }

    pub fn glyph(&self, plan: &GlyphPlan, body: Body) -> Result<GlyphProgram, ProgramTooLong> {
        let mut plan = plan.clone();
        plan.controls_mut().for_each(|id| id.0 += self.first_control);
        let mut program = self.compiler.glyph(&plan, body)?;
        if !program.bytes.is_empty() {
            let mut code = Code::default();
            code.run(op::IF, [self.enter.of([])]);
            let (entry, stack, _) = code.finish();
            program.bytes = [&entry[..], &program.bytes, &[op::EIF as u8]].concat();
            program.stack = program.stack.max(stack as u16);
        }
        Ok(program)
    }

    /// All that is added to the font, given each glyph's program.
    pub fn programs(&self, glyphs: Vec<GlyphProgram>) -> Programs {
        self.compiler.programs(glyphs)
    }
}

/// A width that is stated for a size is stored below [`NO_WIDTH`], by as much as it is wide.
fn with_stated_widths(library: &mut Library, r: Registers, by_rule: Function) -> Function {
    library.define(|code, [own]| {
        code.either(
            r.width.below(NO_WIDTH),
            |code| code.eval(Expr::from(NO_WIDTH) - r.width),
            |code| code.eval(by_rule.of([own.into()])),
        );
    })
}

fn tell_engine(code: &mut Code, r: Registers, engine: Var) {
    let info = |selector: i32| apply(op::GETINFO, [selector.into()]);
    code.set(engine, Engine::Subpixel as i32);
    let tests = [
        (Engine::Gray, info(GRAYSCALE)),
        (Engine::WholeWidths, info(prep::CLEARTYPE).and(info(SUBPIXEL_POSITIONS).not())),
        (Engine::Mono, r.mono.into()),
    ];
    tests.into_iter().for_each(|(kind, test)| code.when(test, |code| code.set(engine, kind as i32)));
}

/// MPPEM rounds the size. An em that is scaled as a control value does not.
fn tell_exact_size(code: &mut Code, font: &Font, table: ControlTable, [exact_size, borrowed]: [Var; 2]) {
    let read = || apply(op::RCVT, [table.first.into()]);
    code.set(borrowed, read());
    code.run(op::WCVTF, [table.first.into(), i32::from(font.units_per_em().0).into()]);
    code.set(exact_size, read());
    code.run(op::WCVTP, [table.first.into(), borrowed.into()]);
}

fn write_overrides(
    code: &mut Code,
    [engine, exact_size]: [Var; 2],
    table: ControlTable,
    controls: &[Control],
    overrides: &[Override],
) {
    let mut engines = BTreeMap::<_, Vec<_>>::new();
    for &Override { ppem, only, engine, control, value } in overrides {
        let stored =
            if controls[control.index()].kind == ControlKind::Length { NO_WIDTH - value } else { value };
        if i16::try_from(stored.0).is_ok() {
            engines.entry((ppem, only, [table.number(control), stored.0])).or_default().push(engine);
        }
    }
    let mut writes = BTreeMap::<_, BTreeMap<_, Vec<_>>>::new();
    for ((ppem, only, write), engines) in engines {
        writes.entry((only.is_some(), engines)).or_default().entry((ppem, only)).or_default().push(write);
    }
    for ((_, engines), sizes) in writes {
        let is_one = engines.iter().map(|kind| engine.equals(*kind as i32)).reduce(Value::or);
        code.when(is_one.unwrap_or(0.into()), |code| {
            for ((ppem, only), writes) in sizes {
                let applies = match only {
                    Some([first, last]) => exact_size.not_below(first).and(exact_size.up_to(last)),
                    None => prep::ppem().equals(i32::from(ppem.0)),
                };
                code.when(applies, |code| {
                    for run in writes.chunks(WRITES_A_RUN) {
                        run.as_flattened().iter().for_each(|value| code.push(*value));
                        run.iter().for_each(|_| code.op(op::WCVTP));
                    }
                });
            }
        });
    }
}

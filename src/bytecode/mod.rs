//! The one compiler from plans to TrueType programs. Nothing else writes opcodes.
//!
//! | Engines differ in | So the bytecode |
//! |---|---|
//! | Scaling control values | Works each one out from its font units, which a variable font keeps in a magnified twin |
//! | Rounding negative halves | Measures distances upwards |
//! | A second interpolation, and a run between level points that moved apart | Interpolates each axis once, and ties such a run to one end |
//! | Rounding a component's x offset in smooth text | Has the engine round only offsets without x, and rounds the others itself |
//! | The font units of a composite's points | Measures a composite by its fitted components, and fits none of its diagonals |
//! | Rounding the ends of the advance | Puts them on the grid itself before it measures from them |
//! | Storage 8, 22 and 24, and the order of a DELTAP list | Leaves those unused, and sorts by size |
//! | Saying whether they smooth | Takes an engine older than version 34, such as Apple's, to smooth |
//! | Stretched and rotated text | Leaves it unhinted |

pub mod assembler;
mod beside;
mod controls;
mod diagonals;
mod easing;
mod glyph;
mod list;
pub mod opcodes;
mod points;
mod prep;
mod regions;
mod rules;
mod runtime;
pub mod vtt;

pub use beside::{Beside, Engine, Override, Taken};
pub use controls::ControlTable;
pub use opcodes::mnemonic;

use crate::font::{Font, GlyphProgram, Offsets, Programs, Shape};
use crate::plan::{AxisRange, Control, Dialect, GlyphPlan, Hint, Line, Settings};
use assembler::{Code, Value, apply};
use runtime::Runtime;

/// Counts are pushed as signed words, and glyf gives a program's length in 16 bits.
pub const LONGEST_PROGRAM: usize = i16::MAX as usize;
/// FreeType gives up on a glyph after this many instructions.
const MOST_STEPS: usize = 1_000_000;

/// Compiles the glyphs of one plan.
pub struct Compiler {
    runtime: Runtime,
    prep: Vec<u8>,
    prep_stack: i32,
    called_by_prep: Vec<i32>,
    control_values: Vec<i16>,
    table: ControlTable,
}

/// What the compiler needs to know of a glyph's outline.
#[derive(Clone, Copy, Debug, Default)]
pub struct Body {
    pub points: usize,
    pub is_composite: bool,
}

impl From<&Shape> for Body {
    fn from(shape: &Shape) -> Self {
        Self { points: shape.points.len(), is_composite: !shape.parts.is_empty() }
    }
}

#[derive(Clone, Copy, Debug, thiserror::Error)]
#[error("its hints would not fit in a glyph program")]
pub struct ProgramTooLong;

impl Compiler {
    pub fn new(font: &Font, settings: &Settings, controls: &[Control]) -> Self {
        let (mut runtime, regions) = (Runtime::new(settings, font.units_per_em()), &settings.regions);
        let (table, library) = (ControlTable::new(font, controls, regions), &mut runtime.library);
        let mut prep = prep::compile(library, runtime.registers, settings, controls, table);
        regions::locate(
            library,
            &mut prep,
            (regions, &regions.positions(font)),
            runtime.gates.as_ref(),
            table,
        );
        Self::with_prep(runtime, prep, table, controls)
    }

    fn with_prep(runtime: Runtime, mut prep: Code, table: ControlTable, controls: &[Control]) -> Self {
        let called_by_prep = std::mem::take(&mut prep.called);
        let (prep, prep_stack, _) = prep.finish();
        Self { runtime, prep, prep_stack, called_by_prep, control_values: table.values(controls), table }
    }

    pub fn glyph(&self, plan: &GlyphPlan, body: Body) -> Result<GlyphProgram, ProgramTooLong> {
        let offsets = if plan.dialect == Dialect::Version1 { Offsets::All } else { Offsets::WithoutX };
        if plan.is_empty() {
            return Ok(GlyphProgram { offsets, ..GlyphProgram::default() });
        }
        if plan.len() > LONGEST_PROGRAM / 2 || steps(plan) > MOST_STEPS {
            return Err(ProgramTooLong);
        }
        let mut code = glyph::compile(&self.runtime, plan, body);
        for (AxisRange { axis, ends: [from, to] }, exceptions) in &plan.ranged {
            let at = || apply(opcodes::RCVT, [self.table.axis((*axis).into()).into()]);
            let own = GlyphPlan { exceptions: exceptions.clone(), ..GlyphPlan::default() };
            let is_inside = at().not_below(i32::from(*from)).and(at().up_to(i32::from(*to)));
            code.when(is_inside, |code| glyph::add(code, &self.runtime, &own, body));
        }
        let mut called = std::mem::take(&mut code.called);
        called.sort_unstable();
        let called = called.chunk_by(i32::eq).map(|same| same[0] as u16).collect();
        let (bytes, stack, _) = code.finish();
        if bytes.len() > LONGEST_PROGRAM {
            return Err(ProgramTooLong);
        }
        // A whole font's programs are held at once, and a copy has no spare capacity.
        Ok(GlyphProgram { bytes: bytes.clone(), stack: stack as u16, offsets, called })
    }

    /// Everything that the font needs, given each glyph's program.
    pub fn programs(&self, glyphs: Vec<GlyphProgram>) -> Programs {
        self.with_functions(self.runtime.library.bytes(), glyphs)
    }

    fn with_functions(&self, font_program: Vec<u8>, glyphs: Vec<GlyphProgram>) -> Programs {
        let library = &self.runtime.library;
        Programs {
            font_program,
            control_program: self.prep.clone(),
            control_values: self.control_values.clone(),
            functions: library.functions as u16,
            storage: library.storage as u16,
            stack: glyphs.iter().map(|glyph| glyph.stack).fold(self.prep_stack as u16, u16::max),
            glyphs,
            tables: Vec::new(),
        }
    }

    /// The same for a font to which no other glyph program will be added.
    pub fn final_programs(&self, glyphs: Vec<GlyphProgram>) -> Programs {
        let mut is_called = vec![false; self.runtime.library.functions as usize];
        glyphs
            .iter()
            .flat_map(|glyph| &glyph.called)
            .for_each(|number| is_called[usize::from(*number)] = true);
        let called = (0..).zip(is_called).filter_map(|(number, is_called)| is_called.then_some(number));
        let font_program = self.runtime.library.bytes_for(called.chain(self.called_by_prep.iter().copied()));
        self.with_functions(font_program, glyphs)
    }
}

/// A generous estimate of the instructions that a glyph's hints run.
fn steps(plan: &GlyphPlan) -> usize {
    let of_hint = |hint: &Hint| match hint {
        Hint::Nudge { nudges, .. } => 20 + 120 * nudges.len(),
        Hint::Shift { .. } | Hint::Align { .. } | Hint::Interpolate { .. } | Hint::Delta { .. } => 50,
        _ => 300,
    };
    let hints: usize = plan.hints.x.iter().chain(&plan.hints.y).map(of_hint).sum();
    let exceptions = plan.ranged.iter().map(|(_, own)| own).chain([&plan.exceptions]);
    let exceptions: usize = exceptions.map(|own| own.x.len() + own.y.len()).sum();
    let of_line = |(_, line): &(_, Line)| if let Line::Hint(_, hint) = line { of_hint(hint) } else { 300 };
    let elsewhere: usize = plan.elsewhere.iter().flat_map(|others| &others.lines.0).map(of_line).sum();
    hints + elsewhere + 1000 * plan.diagonals.len() + 300 * plan.waists.len() + 50 * exceptions
}

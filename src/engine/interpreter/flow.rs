//! Branches, jumps, definitions and calls.

use read_fonts::tables::glyf::bytecode::Opcode::{self, *};

use super::machine::{Machine, Outcome};
use super::{Problem, Program};
use crate::limits::MAX_CALL_DEPTH;

/// FreeType makes room for this many functions, whatever maxp says.
const MIN_FUNCTIONS: usize = 64;
const MAX_DEFINITION_BYTES: usize = 0xFFFF;

#[derive(Clone, Copy, Debug)]
struct Definition {
    /// None for an IDEF.
    function: Option<u16>,
    program: Program,
    start: usize,
    /// The offset of its ENDF.
    end: usize,
}

/// Definitions by their number.
#[derive(Clone, Debug, Default)]
struct Table {
    entries: Vec<Option<Definition>>,
    count: usize,
}

impl Table {
    fn get(&self, number: i32) -> Option<Definition> {
        *self.entries.get(number as usize)?
    }

    /// Returns how many the table now holds.
    fn insert(&mut self, number: usize, definition: Definition) -> usize {
        self.entries.resize(self.entries.len().max(number + 1), None);
        self.count += usize::from(self.entries[number].replace(definition).is_none());
        self.count
    }
}

#[derive(Clone, Debug, Default)]
pub struct Definitions {
    functions: Table,
    instructions: Table,
    /// For the offset of each IF and ELSE in the font program's definitions, the offset to which it
    /// skips. Zero where that is not known.
    skips: Vec<u32>,
}

impl Definitions {
    /// One more than the highest number of a function.
    pub fn function_limit(&self) -> usize {
        self.functions.entries.len()
    }
}

/// An open call.
#[derive(Clone, Copy, Debug)]
pub struct Frame {
    pub caller: Program,
    pub resume: usize,
    definition: Definition,
    rounds_left: i32,
}

impl Frame {
    pub fn function(&self) -> Option<u16> {
        self.definition.function
    }
}

/// The opcode at `offset`, and the offset after its data.
#[inline]
fn decode(code: &[u8], offset: usize) -> Outcome<(Opcode, usize)> {
    let byte_at = |offset: usize| code.get(offset).copied().ok_or(Problem::Truncated);
    let (byte, count) = (byte_at(offset)?, || byte_at(offset + 1).map(usize::from));
    let (opcode, in_opcode) = (Opcode::from_byte(byte), usize::from(byte & 7) + 1);
    let data = match opcode {
        NPUSHB => 1 + count()?,
        NPUSHW => 1 + 2 * count()?,
        _ if (PUSHB000..=PUSHB111).contains(&opcode) => in_opcode,
        _ if (PUSHW000..=PUSHW111).contains(&opcode) => 2 * in_opcode,
        _ => 0,
    };
    byte_at(offset + data).map(|_| (opcode, offset + data + 1))
}

impl<const WATCH: bool> Machine<'_, '_, WATCH> {
    /// Skips to after the matching EIF, or the matching ELSE if `to_else`.
    pub fn skip_branch(&mut self, to_else: bool) -> Outcome {
        let known = self.memory.definitions.skips.get(self.offset).filter(|_| self.program == Program::Font);
        let (mut depth, mut next) =
            known.filter(|next| **next > 0).map_or((1, self.next), |next| (0, *next as usize));
        while depth > 0 {
            let opcode;
            (opcode, next) = decode(self.code, next)?;
            match opcode {
                IF => depth += 1,
                EIF => depth -= 1,
                ELSE if to_else && depth == 1 => break,
                _ => {}
            }
        }
        let skipped = next - std::mem::replace(&mut self.next, next);
        self.spend(skipped)
    }

    /// The body of the running function; empty outside one.
    pub fn running_function(&self) -> &[u8] {
        let body = |frame: &Frame| self.code.get(frame.definition.start..frame.definition.end);
        self.frames.last().and_then(body).unwrap_or_default()
    }

    pub fn jump(&mut self, distance: i32) -> Outcome {
        let target = self.offset.checked_add_signed(distance as isize).ok_or(Problem::BadJump)?;
        let leaves_function = self.frames.last().is_some_and(|frame| target > frame.definition.end);
        if leaves_function || (distance == 0 && !self.stack.is_empty()) {
            return Err(Problem::BadJump);
        }
        let leaves_back = self.frames.last().is_some_and(|frame| target < frame.definition.start);
        self.object_if(leaves_back || target > self.code.len(), Problem::StrayJump);
        self.next = target;
        self.backward_jumps += usize::from(distance < 0);
        self.within_loop_budget(self.backward_jumps)
    }

    fn within_loop_budget(&self, count: usize) -> Outcome {
        if count > self.loop_budget { Err(Problem::TooManyLoops(self.loop_budget as i32)) } else { Ok(()) }
    }

    pub fn define_function(&mut self) -> Outcome {
        let [number] = self.pop();
        let body = self.skip_definition(number, u16::MAX.into())?;
        let definition = Definition { function: Some(number as u16), ..body };
        let declared = self.environment.limits.functions;
        let count = self.memory.definitions.to_mut().functions.insert(number as usize, definition);
        if count > MIN_FUNCTIONS.max(declared.into()) {
            return Err(Problem::TooManyFunctions(declared.into()));
        }
        self.object_if(number >= declared.into(), Problem::BeyondFunctionLimit(number));
        Ok(())
    }

    pub fn define_instruction(&mut self) -> Outcome {
        let [opcode] = self.pop();
        let definition = self.skip_definition(opcode, u8::MAX.into())?;
        let declared = self.environment.limits.instruction_definitions;
        let count = self.memory.definitions.to_mut().instructions.insert(opcode as usize, definition);
        if count > declared.into() { Err(Problem::TooManyInstructions(declared.into())) } else { Ok(()) }
    }

    fn skip_definition(&mut self, number: i32, highest: i32) -> Outcome<Definition> {
        if self.job.program == Program::Glyph {
            return Err(Problem::DefinitionInGlyph);
        }
        if !(0..=highest).contains(&number) {
            return Err(Problem::OutOfRange(number));
        }
        // For each open IF, where it or its ELSE stands. Only the last of several ELSEs is noted.
        let (start, mut open) = (self.next, Vec::new());
        loop {
            let (offset, (opcode, next)) = (self.next, decode(self.code, self.next)?);
            self.next = next;
            match opcode {
                IF => open.push(offset),
                ELSE | EIF if self.program == Program::Font => {
                    let Some(from) = open.pop() else { continue };
                    if opcode == EIF || self.code[from] == IF as u8 {
                        let skips = &mut self.memory.definitions.to_mut().skips;
                        skips.resize(self.code.len(), 0);
                        skips[from] = next as u32;
                    }
                    open.extend((opcode == ELSE).then_some(offset));
                }
                FDEF | IDEF => return Err(Problem::NestedDefinition),
                ENDF => break,
                _ => {}
            }
        }
        self.spend(self.next - start)?;
        self.object_if(self.next - start > MAX_DEFINITION_BYTES, Problem::LongDefinition);
        Ok(Definition { function: None, program: self.program, start, end: self.next - 1 })
    }

    #[inline]
    pub fn call(&mut self, number: i32, rounds: i32) -> Outcome {
        let definition = self.memory.definitions.functions.get(number);
        self.enter(definition.ok_or(Problem::UndefinedFunction(number))?, rounds)
    }

    pub fn loop_call(&mut self) -> Outcome {
        let [rounds, number] = self.pop();
        self.object_if(rounds < 1, Problem::IdleLoopCall(rounds));
        self.loop_calls += rounds.max(0) as usize;
        self.within_loop_budget(self.loop_calls)?;
        self.call(number, rounds)
    }

    pub fn call_instruction(&mut self, opcode: u8) -> Outcome {
        let definition = self.memory.definitions.instructions.get(opcode.into());
        self.enter(definition.ok_or(Problem::UndefinedOpcode)?, 1)
    }

    #[inline]
    fn enter(&mut self, definition: Definition, rounds: i32) -> Outcome {
        if self.frames.len() >= MAX_CALL_DEPTH {
            return Err(Problem::CallsTooDeep);
        }
        if rounds > 0 {
            self.frames.push(Frame {
                caller: self.program,
                resume: self.next,
                definition,
                rounds_left: rounds,
            });
            self.go_to(definition.program, definition.start);
        }
        Ok(())
    }

    #[inline]
    pub fn end_function(&mut self) -> Outcome {
        let frame = self.frames.last_mut().ok_or(Problem::StrayEnd)?;
        frame.rounds_left -= 1;
        let Frame { caller, resume, definition, rounds_left } = *frame;
        if rounds_left > 0 {
            self.next = definition.start;
        } else {
            self.frames.pop();
            self.go_to(caller, resume);
        }
        Ok(())
    }

    #[inline]
    fn go_to(&mut self, program: Program, offset: usize) {
        (self.program, self.code, self.next) = (program, self.code_of(program), offset);
        // Keeps the offset inside the new code, should a fault be located before the next instruction.
        self.offset = offset - 1;
    }
}

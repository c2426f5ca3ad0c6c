//! TrueType instructions, as the interpreter, the checker, transfer and `--keep-hints` read them.

use read_fonts::tables::glyf::bytecode::Opcode::{self, *};

use super::super::tiny_font::{code, push, words};
use super::dice::Dice;
use super::fonts::{self, HINTED, SMALL, table, with_tables};

const FUNCTIONS: i16 = 4;
const EDGE_VALUES: [i16; 9] = [-1, 63, 64, -64, 255, 0x4000, -0x4000, i16::MAX, i16::MIN];
/// Where `maxp` begins to list what hints need.
const MAX_ZONES: usize = 14;

pub fn make(dice: &mut Dice) -> Vec<u8> {
    if dice.one_in(4) {
        let tag = dice.pick(&[b"fpgm", b"prep", b"cvt ", b"glyf", b"maxp"]);
        let mut bytes = table(&HINTED, tag).to_vec();
        let length = bytes.len();
        dice.several(4, |dice| bytes[dice.below(length)] = dice.below(256) as u8);
        return with_tables(&HINTED, &[(tag, &bytes)]);
    }
    let font = fonts::redrawn(|glyph| with_program(glyph, &program(dice, 30)));
    let function = |number| [code(&[number], &[FDEF]), program(dice, 4), vec![ENDF as u8]].concat();
    let fpgm: Vec<_> = (0..FUNCTIONS).flat_map(function).collect();
    let prep = if dice.one_in(2) { program(dice, 6) } else { Vec::new() };
    let cvt = words((0..16).map(|_| if dice.one_in(8) { dice.pick(&EDGE_VALUES) } else { dice.within(700) }));
    // Zones, twilight points, storage, functions, instruction definitions, stack and program size.
    let mut maxp = table(&font, b"maxp").to_vec();
    let needs = words([2, 16, 16, FUNCTIONS, 1, 2000, 2000]);
    maxp[MAX_ZONES..][..needs.len()].copy_from_slice(&needs);
    with_tables(&font, &[(b"fpgm", &fpgm), (b"prep", &prep), (b"cvt ", &cvt), (b"maxp", &maxp)])
}

pub fn run(font: &[u8], dice: &mut Dice) -> bool {
    let clean_runs = (0..3).filter(|_| fonts::draw(font, dice).is_empty()).count();
    match dice.below(8) {
        0 => fonts::check(font, dice),
        1 => _ = fonts::hints_soundly(&SMALL, &fonts::learning_from(font, dice), dice),
        2 => {
            let mut options = skelhint::Options::default();
            options.keep_hints = true;
            drop(skelhint::hint(font, &options));
        }
        _ => {}
    }
    clean_runs > 0
}

/// A simple glyph that had no instructions. One in a few is left so, for `--keep-hints` to hint.
fn with_program(glyph: &[u8], program: &[u8]) -> Vec<u8> {
    let program = if program.len().is_multiple_of(5) { &[] } else { program };
    let at = 10 + 2 * usize::from(glyph[1]);
    [&glyph[..at], &words([program.len() as i16]), program, &glyph[at + 2..]].concat()
}

/// Each instruction finds operands that are mostly in range, so that a run gets past the first few.
fn program(dice: &mut Dice, most: usize) -> Vec<u8> {
    dice.several(most, |dice| match dice.below(40) {
        0 => [operand(dice), vec![IF as u8], program(dice, 2), vec![ELSE as u8, EIF as u8]].concat(),
        1 => code(&[dice.below(FUNCTIONS as usize) as i16], &[CALL]),
        2..20 => instruction(dice, 0xC0..0x100),
        _ => instruction(dice, 0..0x93),
    })
    .concat()
}

fn instruction(dice: &mut Dice, opcodes: std::ops::Range<usize>) -> Vec<u8> {
    let byte = (opcodes.start + dice.below(opcodes.len())) as u8;
    let ends_the_run =
        matches!(Opcode::from_byte(byte), IF | ELSE | FDEF | IDEF | ENDF | NPUSHB | NPUSHW | DEBUG);
    if ends_the_run && !dice.one_in(10) {
        return Vec::new();
    }
    (0..5).flat_map(|_| operand(dice)).chain([byte]).collect()
}

fn operand(dice: &mut Dice) -> Vec<u8> {
    match dice.below(30) {
        0 => push(&[dice.pick(&EDGE_VALUES)]),
        // Only arithmetic reaches the ends of 32 bits.
        1 => code(&[dice.pick(&EDGE_VALUES), 0x4000, 0x4000], &[MUL, MUL, DUP, ADD]),
        2..12 => push(&[dice.below(2) as i16]),
        _ => push(&[dice.below(8) as i16]),
    }
}

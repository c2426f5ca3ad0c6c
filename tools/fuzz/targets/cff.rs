//! PostScript outlines: damaged tables, and random charstrings in a sound table.

use font_test_data::{
    CANTARELL_VF_TRIMMED, CHARSTRING_PATH_OPS, MATERIAL_ICONS_SUBSET_MATRIX, NOTO_SANS_JP_CFF,
    NOTO_SERIF_DISPLAY_TRIMMED,
};
use skelhint::{FileOptions, Format};

use super::damage::damaged;
use super::dice::Dice;
use super::fonts::{self, SMALL, table, with_tables};

const FONTS: [&[u8]; 5] = [
    NOTO_SANS_JP_CFF,
    NOTO_SERIF_DISPLAY_TRIMMED,
    CANTARELL_VF_TRIMMED,
    CHARSTRING_PATH_OPS,
    MATERIAL_ICONS_SUBSET_MATRIX,
];
const ESCAPE: u8 = 12;
const ENDCHAR: u8 = 14;
const RETURN: u8 = 11;
const CHARSTRINGS: u8 = 17;
const PRIVATE: u8 = 18;
const RMOVETO: u8 = 21;
const CALLGSUBR: u8 = 29;
/// What a short list's subroutine numbers begin at.
const FIRST_SUBROUTINE: i16 = -107;
const SUBROUTINES: usize = 3;
/// Moves, lines, curves and flexes, each with a number of operands that it takes.
const DRAWING: [(&[u8], usize); 16] = [
    (&[4], 1),
    (&[5], 4),
    (&[6], 3),
    (&[7], 2),
    (&[8], 6),
    (&[RMOVETO], 2),
    (&[24], 8),
    (&[25], 8),
    (&[26], 5),
    (&[27], 4),
    (&[30], 9),
    (&[31], 8),
    (&[ESCAPE, 34], 7),
    (&[ESCAPE, 35], 13),
    (&[ESCAPE, 36], 9),
    (&[ESCAPE, 37], 11),
];

pub fn make(dice: &mut Dice) -> Vec<u8> {
    if dice.one_in(3) {
        return with_cff(&invented(dice));
    }
    let font = dice.pick(&FONTS);
    if dice.one_in(2) {
        return damaged(font, dice.seed());
    }
    // The DICTs and the indexes' offsets lie near the start.
    let tag = if table(font, b"CFF ").is_empty() { b"CFF2" } else { b"CFF " };
    let mut cff = table(font, tag).to_vec();
    let reach = cff.len().min(dice.pick(&[100, 400, usize::MAX]));
    dice.several(3, |dice| cff[dice.below(reach)] = dice.below(256) as u8);
    with_tables(font, &[(tag, &cff)])
}

pub fn run(file: &[u8], dice: &mut Dice) -> bool {
    let mut file_options = FileOptions::default();
    file_options.ignore_restrictions = true;
    file_options.format = Some(dice.pick(&[Format::Otf, Format::Ttf]));
    drop((skelhint::dehint(file, file_options, None), skelhint::to_drawable(file, 0)));
    skelhint::hint_file(file, &skelhint::Options::default(), file_options).is_ok()
}

fn with_cff(cff: &[u8]) -> Vec<u8> {
    let maxp = [&[0, 0, 0x50, 0], &table(&SMALL, b"maxp")[4..6]].concat();
    with_tables(&SMALL, &[(b"CFF ", cff), (b"maxp", &maxp), (b"glyf", &[]), (b"loca", &[])])
}

fn invented(dice: &mut Dice) -> Vec<u8> {
    let subroutines: Vec<_> = (0..SUBROUTINES).map(|_| [path(dice, false), vec![RETURN]].concat()).collect();
    let count = u16::from_be_bytes(table(&SMALL, b"maxp")[4..6].try_into().unwrap());
    let mut glyphs = vec![vec![ENDCHAR]; count.into()];
    for id in fonts::letter_ids().into_iter().take(3) {
        glyphs[usize::from(id)] = [operation(&[0, 0], &[RMOVETO]), path(dice, true), vec![ENDCHAR]].concat();
    }
    // Zones, stem widths, and the default and nominal advances.
    let entry = |dice: &mut Dice| operation(&dice.several(2, number), &[dice.pick(&[6, 7, 10, 11, 20, 21])]);
    let private = dice.several(3, entry).concat();
    let front = |start: i16| {
        let length = private.len() as i16;
        let top = [operation(&[length, start], &[PRIVATE]), operation(&[start + length], &[CHARSTRINGS])];
        [vec![1, 0, 4, 4], index(&[b"Fuzz".into()]), index(&[top.concat()]), vec![0; 2], index(&subroutines)]
            .concat()
    };
    [front(front(0).len() as i16), private.clone(), index(&glyphs)].concat()
}

fn path(dice: &mut Dice, is_glyph: bool) -> Vec<u8> {
    let step = |dice: &mut Dice| match dice.below(100) {
        0 => operation(&dice.several(6, number), &[dice.below(32) as u8]),
        1 => operation(&dice.several(6, number), &[ESCAPE, dice.below(38) as u8]),
        throw if throw == 2 || is_glyph && throw < 15 => {
            operation(&[FIRST_SUBROUTINE + dice.below(SUBROUTINES) as i16], &[CALLGSUBR])
        }
        _ => {
            let (operator, count) = dice.pick(&DRAWING);
            operation(&(0..count).map(|_| number(dice)).collect::<Vec<_>>(), operator)
        }
    };
    dice.several(8, step).concat()
}

fn number(dice: &mut Dice) -> i16 {
    match dice.below(200) {
        0 => dice.pick(&[i16::MIN, i16::MAX, 16_000, -16_000]),
        1..50 => 0,
        _ => dice.within(200),
    }
}

fn operation(operands: &[i16], operator: &[u8]) -> Vec<u8> {
    let operands = operands.iter().flat_map(|value| [28, (value >> 8) as u8, *value as u8]);
    operands.chain(operator.iter().copied()).collect()
}

fn index(items: &[Vec<u8>]) -> Vec<u8> {
    let mut bytes = [&(items.len() as u16).to_be_bytes()[..], &[2, 0, 1]].concat();
    let mut end = 1;
    for item in items {
        end += item.len() as u16;
        bytes.extend(end.to_be_bytes());
    }
    [bytes, items.concat()].concat()
}

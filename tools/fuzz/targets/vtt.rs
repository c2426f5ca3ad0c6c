//! Visual TrueType's sources in a template: VTT Talk and the control program.

use std::sync::LazyLock;

use super::dice::Dice;
use super::fonts::{self, SMALL, table, with_tables};
use super::typos::mistyped;

const CONTROL_PROGRAM: u16 = 0xFFFB;
/// A record's length from here on means "up to the next record".
const LONG: usize = 0x8000;

static WITH_SOURCES: LazyLock<Vec<u8>> = LazyLock::new(|| {
    let mut options = skelhint::Options::default();
    options.vtt_source = true;
    skelhint::hint(&SMALL, &options).unwrap().font
});

pub fn make(dice: &mut Dice) -> Vec<u8> {
    let ([index_tag, text_tag], id, by_hand) = if dice.one_in(4) {
        ([b"TSI0", b"TSI1"], CONTROL_PROGRAM, include_str!("samples/control-program.txt"))
    } else {
        ([b"TSI2", b"TSI3"], dice.pick(&fonts::letter_ids()), include_str!("samples/talk.txt"))
    };
    let (mut index, texts) = (table(&WITH_SOURCES, index_tag).to_vec(), table(&WITH_SOURCES, text_tag));
    let record = index.chunks_mut(8).find(|record| record[..2] == id.to_be_bytes()).unwrap();
    let length = u16::from_be_bytes([record[2], record[3]]);
    let start = u32::from_be_bytes(record[4..].try_into().unwrap());
    let ours = String::from_utf8_lossy(&texts[start as usize..][..length.into()]).replace('\r', "\n");
    let text = mistyped(&[&ours, by_hand], dice);
    record[2..4].copy_from_slice(&(text.len().min(LONG - 1) as u16).to_be_bytes());
    record[4..].copy_from_slice(&(texts.len() as u32).to_be_bytes());
    with_tables(&WITH_SOURCES, &[(index_tag, &index), (text_tag, &[texts, text.as_bytes()].concat())])
}

pub fn run(template: &[u8], dice: &mut Dice) -> bool {
    fonts::hints_soundly(&SMALL, &fonts::learning_from(template, dice), dice)
}

//! Seeded damage to a font file. The font sweep uses it too.

use read_fonts::FontRef;

use super::dice::Dice;

/// Values at which counts, offsets and signs go wrong.
const EDGE_WORDS: [u16; 6] = [0, 1, 0x00FF, 0x7FFF, 0x8000, 0xFFFF];
/// Headers and directories lie in about this many bytes at the start of a file or table.
const HEADER: usize = 64;

/// A truncated or corrupted copy. Every table is as likely to be hit as any other, however small,
/// and the outlines more so.
pub fn damaged(font: &[u8], seed: u64) -> Vec<u8> {
    let mut dice = Dice::new(seed);
    let mut regions = vec![0..font.len(), 0..font.len().min(4 * HEADER)];
    for record in FontRef::from_index(font, 0).iter().flat_map(|font| font.table_directory().table_records())
    {
        let is_outlines = [b"glyf", b"CFF "].contains(&&record.tag().to_be_bytes());
        let start = record.offset() as usize;
        let table =
            std::iter::repeat_n(start..start + record.length() as usize, if is_outlines { 6 } else { 1 });
        regions.extend(table.filter(|table| !table.is_empty()));
    }
    let mut copy = font.to_vec();
    let region = &mut copy[regions.swap_remove(dice.below(regions.len()))];
    let length = region.len();
    match dice.below(8) {
        0 => copy.truncate(dice.below(font.len())),
        1 => region[dice.below(length)..].fill([0, 0xFF][dice.below(2)]),
        2 => {
            let (from, to) = (dice.below(length), dice.below(length));
            region.copy_within(from..from + dice.below(length - from.max(to)), to);
        }
        kind @ 3..=5 => {
            let reach = if kind == 3 { length } else { length.min(HEADER) };
            for _ in 0..=dice.below(if kind == 3 { 40 } else { 4 }) {
                let word = EDGE_WORDS[dice.below(EDGE_WORDS.len())].to_be_bytes();
                region[dice.below(reach) & !1..].iter_mut().zip(word).for_each(|(byte, new)| *byte = new);
            }
        }
        _ => {
            let most = 1 << dice.below(9);
            (0..=dice.below(most)).for_each(|_| region[dice.below(length)] ^= 1 + dice.below(255) as u8);
        }
    }
    copy
}

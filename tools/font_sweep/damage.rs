//! Seeded damage to a font file. The tests use it too.

use read_fonts::FontRef;

/// Values at which counts, offsets and signs go wrong.
const EDGE_WORDS: [u16; 6] = [0, 1, 0x00FF, 0x7FFF, 0x8000, 0xFFFF];
/// Headers and directories lie in about this many bytes at the start of a file or table.
const HEADER: usize = 64;

/// Numbers from a seed. A linear congruential generator's high bits are good enough to pick places.
struct Dice(u64);

impl Dice {
    fn below(&mut self, limit: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1_442_695_040_888_963_407);
        (self.0 >> 33) as usize % limit.max(1)
    }
}

/// A truncated or corrupted copy. Every table is as likely to be hit as any other, however small,
/// and the outlines more so.
pub fn damaged(font: &[u8], seed: u64) -> Vec<u8> {
    let mut dice = Dice(seed.wrapping_mul(0x9E37_79B9_7F4A_7C15));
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

//! Bytecode as the text that Visual TrueType's assembler reads.

use read_fonts::tables::glyf::bytecode::decode_all;

use crate::bytecode::mnemonic;

/// The assembler limits the arguments on a line.
const PUSHED_PER_LINE: usize = 16;

/// `bytes` must come from our compiler, which makes no jumps: the assembler chooses its own pushes.
pub fn text(bytes: &[u8]) -> String {
    let (mut text, mut depth) = (String::from("#PUSHOFF\n"), 0usize);
    for instruction in decode_all(bytes, 0).map_while(Result::ok) {
        let pushed: Vec<_> = instruction.inline_operands.values().map(|value| value.to_string()).collect();
        let name = mnemonic(instruction.opcode as u8).unwrap_or_default();
        depth = depth.saturating_sub(usize::from(matches!(name, "ELSE" | "EIF" | "ENDF")));
        let indent = "  ".repeat(depth);
        for values in pushed.chunks(PUSHED_PER_LINE) {
            text += &format!("{indent}#PUSH, {}\n", values.join(", "));
        }
        if pushed.is_empty() {
            text += &format!("{indent}{name}[{}]\n", flags(name, instruction.opcode as usize));
        }
        depth += usize::from(matches!(name, "IF" | "ELSE" | "FDEF"));
    }
    text + "#PUSHON\n"
}

/// The assembler's letters for an opcode's low bits.
fn flags(name: &str, opcode: usize) -> String {
    let bit = |bit: usize, letters: [&'static str; 2]| letters[opcode >> bit & 1];
    let colour = ["Gr", "Bl", "Wh", "Gr"][opcode & 3];
    match name {
        "SVTCA" | "SPVTCA" | "SFVTCA" | "IUP" => bit(0, ["Y", "X"]).into(),
        "SPVTL" | "SFVTL" | "SDPVTL" | "MDAP" | "MIAP" => bit(0, ["r", "R"]).into(),
        "SHP" | "SHC" | "SHZ" => bit(0, ["2", "1"]).into(),
        "MSIRP" => bit(0, ["m", "M"]).into(),
        "GC" => bit(0, ["N", "O"]).into(),
        "MD" => bit(0, ["O", "N"]).into(),
        "ROUND" | "NROUND" => colour.into(),
        "MDRP" | "MIRP" => [bit(4, ["m", "M"]), bit(3, ["<", ">"]), bit(2, ["r", "R"]), colour].concat(),
        _ => String::new(),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn flags_and_pushes_take_the_assembler_s_form() {
        let text = super::text(&[0xB9, 0xFF, 0xFF, 1, 0, 0x58, 0x01, 0x4A, 0x49, 0x33, 0xED, 0x59]);
        let body = "#PUSH, -1, 256\nIF[]\n  SVTCA[X]\n  MD[O]\n  MD[N]\n  SHP[1]\n  MIRP[m>RBl]\nEIF[]\n";
        assert_eq!(text, format!("#PUSHOFF\n{body}#PUSHON\n"));
    }
}

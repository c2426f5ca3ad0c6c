//! The names and numbers of the instructions.

/// Declares each instruction's first opcode, and the last of those that carry flags.
macro_rules! instructions {
    ($($name:ident = $first:literal $(..= $last_name:ident $last:literal)?,)*) => {
        $(pub const $name: u8 = $first; $(pub const $last_name: u8 = $last;)?)*

        /// The mnemonic, without flags; None for an opcode that the specification leaves undefined.
        pub fn name(opcode: u8) -> Option<&'static str> {
            match opcode {
                $($name $(..= $last_name)? => Some(stringify!($name)),)*
                _ => None,
            }
        }
    };
}

instructions! {
    SVTCA = 0x00..=SVTCA_LAST 0x01, SPVTCA = 0x02..=SPVTCA_LAST 0x03, SFVTCA = 0x04..=SFVTCA_LAST 0x05,
    SPVTL = 0x06..=SPVTL_LAST 0x07, SFVTL = 0x08..=SFVTL_LAST 0x09,
    SPVFS = 0x0A, SFVFS = 0x0B, GPV = 0x0C, GFV = 0x0D, SFVTPV = 0x0E, ISECT = 0x0F,
    SRP0 = 0x10, SRP1 = 0x11, SRP2 = 0x12, SZP0 = 0x13, SZP1 = 0x14, SZP2 = 0x15, SZPS = 0x16, SLOOP = 0x17,
    RTG = 0x18, RTHG = 0x19, SMD = 0x1A, ELSE = 0x1B, JMPR = 0x1C, SCVTCI = 0x1D, SSWCI = 0x1E, SSW = 0x1F,
    DUP = 0x20, POP = 0x21, CLEAR = 0x22, SWAP = 0x23, DEPTH = 0x24, CINDEX = 0x25, MINDEX = 0x26,
    ALIGNPTS = 0x27, UTP = 0x29, LOOPCALL = 0x2A, CALL = 0x2B, FDEF = 0x2C, ENDF = 0x2D,
    MDAP = 0x2E..=MDAP_LAST 0x2F, IUP = 0x30..=IUP_LAST 0x31, SHP = 0x32..=SHP_LAST 0x33,
    SHC = 0x34..=SHC_LAST 0x35, SHZ = 0x36..=SHZ_LAST 0x37, SHPIX = 0x38, IP = 0x39,
    MSIRP = 0x3A..=MSIRP_LAST 0x3B, ALIGNRP = 0x3C, RTDG = 0x3D, MIAP = 0x3E..=MIAP_LAST 0x3F,
    NPUSHB = 0x40, NPUSHW = 0x41, WS = 0x42, RS = 0x43, WCVTP = 0x44, RCVT = 0x45,
    GC = 0x46..=GC_LAST 0x47, SCFS = 0x48, MD = 0x49..=MD_LAST 0x4A, MPPEM = 0x4B, MPS = 0x4C,
    FLIPON = 0x4D, FLIPOFF = 0x4E, DEBUG = 0x4F,
    LT = 0x50, LTEQ = 0x51, GT = 0x52, GTEQ = 0x53, EQ = 0x54, NEQ = 0x55, ODD = 0x56, EVEN = 0x57,
    IF = 0x58, EIF = 0x59, AND = 0x5A, OR = 0x5B, NOT = 0x5C, DELTAP1 = 0x5D, SDB = 0x5E, SDS = 0x5F,
    ADD = 0x60, SUB = 0x61, DIV = 0x62, MUL = 0x63, ABS = 0x64, NEG = 0x65, FLOOR = 0x66, CEILING = 0x67,
    ROUND = 0x68..=ROUND_LAST 0x6B, NROUND = 0x6C..=NROUND_LAST 0x6F,
    WCVTF = 0x70, DELTAP2 = 0x71, DELTAP3 = 0x72, DELTAC1 = 0x73, DELTAC2 = 0x74, DELTAC3 = 0x75,
    SROUND = 0x76, S45ROUND = 0x77, JROT = 0x78, JROF = 0x79, ROFF = 0x7A, RUTG = 0x7C, RDTG = 0x7D,
    SANGW = 0x7E, AA = 0x7F, FLIPPT = 0x80, FLIPRGON = 0x81, FLIPRGOFF = 0x82, SCANCTRL = 0x85,
    SDPVTL = 0x86..=SDPVTL_LAST 0x87, GETINFO = 0x88, IDEF = 0x89, ROLL = 0x8A, MAX = 0x8B, MIN = 0x8C,
    SCANTYPE = 0x8D, INSTCTRL = 0x8E, GETVARIATION = 0x91, GETDATA = 0x92,
    PUSHB = 0xB0..=PUSHB_LAST 0xB7, PUSHW = 0xB8..=PUSHW_LAST 0xBF,
    MDRP = 0xC0..=MDRP_LAST 0xDF, MIRP = 0xE0..=MIRP_LAST 0xFF,
}

/// The opcode at `offset` and the offset after its data, or None if the code ends before that.
#[inline]
pub fn decode(code: &[u8], offset: usize) -> Option<(u8, usize)> {
    let opcode = *code.get(offset)?;
    let data = match opcode {
        NPUSHB => 1 + usize::from(*code.get(offset + 1)?),
        NPUSHW => 1 + 2 * usize::from(*code.get(offset + 1)?),
        PUSHB..=PUSHB_LAST => usize::from(opcode - PUSHB + 1),
        PUSHW..=PUSHW_LAST => 2 * usize::from(opcode - PUSHW + 1),
        _ => return Some((opcode, offset + 1)),
    };
    Some((opcode, offset + 1 + data)).filter(|&(_, end)| end <= code.len())
}

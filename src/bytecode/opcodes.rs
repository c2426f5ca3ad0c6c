//! The instructions that the compiler writes, and what each does to the depth of the stack.

#[derive(Clone, Copy, Debug)]
pub struct Opcode {
    pub byte: u8,
    pub net: i32,
}

pub const NPUSHB: u8 = 0x40;
pub const NPUSHW: u8 = 0x41;
pub const PUSHB: u8 = 0xB0;
pub const PUSHW: u8 = 0xB8;

pub const SVTCA_Y: Opcode = Opcode { byte: 0x00, net: 0 };
pub const SVTCA_X: Opcode = Opcode { byte: 0x01, net: 0 };
pub const SFVTCA_Y: Opcode = Opcode { byte: 0x04, net: 0 };
pub const SFVTCA_X: Opcode = Opcode { byte: 0x05, net: 0 };
pub const SFVTL: Opcode = Opcode { byte: 0x08, net: -2 };
pub const GPV: Opcode = Opcode { byte: 0x0C, net: 2 };
pub const GFV: Opcode = Opcode { byte: 0x0D, net: 2 };
pub const SRP0: Opcode = Opcode { byte: 0x10, net: -1 };
pub const POP: Opcode = Opcode { byte: 0x21, net: -1 };
pub const ODD: Opcode = Opcode { byte: 0x56, net: 0 };
pub const SRP1: Opcode = Opcode { byte: 0x11, net: -1 };
pub const SRP2: Opcode = Opcode { byte: 0x12, net: -1 };
pub const ELSE: Opcode = Opcode { byte: 0x1B, net: 0 };
pub const SCVTCI: Opcode = Opcode { byte: 0x1D, net: -1 };
pub const CLEAR: Opcode = Opcode { byte: 0x22, net: 0 };
pub const SWAP: Opcode = Opcode { byte: 0x23, net: 0 };
pub const LOOPCALL: Opcode = Opcode { byte: 0x2A, net: -2 };
pub const CALL: Opcode = Opcode { byte: 0x2B, net: -1 };
pub const FDEF: Opcode = Opcode { byte: 0x2C, net: -1 };
pub const ENDF: Opcode = Opcode { byte: 0x2D, net: 0 };
pub const MDAP: Opcode = Opcode { byte: 0x2E, net: -1 };
pub const MDAP_ROUND: Opcode = Opcode { byte: 0x2F, net: -1 };
pub const IUP_Y: Opcode = Opcode { byte: 0x30, net: 0 };
pub const IUP_X: Opcode = Opcode { byte: 0x31, net: 0 };
pub const SHP_RP1: Opcode = Opcode { byte: 0x33, net: -1 };
pub const SHC_RP1: Opcode = Opcode { byte: 0x35, net: -1 };
pub const IP: Opcode = Opcode { byte: 0x39, net: -1 };
pub const MIAP_ROUND: Opcode = Opcode { byte: 0x3F, net: -2 };
pub const WS: Opcode = Opcode { byte: 0x42, net: -2 };
pub const RS: Opcode = Opcode { byte: 0x43, net: 0 };
pub const WCVTP: Opcode = Opcode { byte: 0x44, net: -2 };
pub const RCVT: Opcode = Opcode { byte: 0x45, net: 0 };
pub const GC: Opcode = Opcode { byte: 0x46, net: 0 };
pub const SCFS: Opcode = Opcode { byte: 0x48, net: -2 };
pub const MD: Opcode = Opcode { byte: 0x49, net: -1 };
pub const MD_ORIGINAL: Opcode = Opcode { byte: 0x4A, net: -1 };
pub const MPPEM: Opcode = Opcode { byte: 0x4B, net: 1 };
pub const LT: Opcode = Opcode { byte: 0x50, net: -1 };
pub const LTEQ: Opcode = Opcode { byte: 0x51, net: -1 };
pub const GT: Opcode = Opcode { byte: 0x52, net: -1 };
pub const GTEQ: Opcode = Opcode { byte: 0x53, net: -1 };
pub const EQ: Opcode = Opcode { byte: 0x54, net: -1 };
pub const NEQ: Opcode = Opcode { byte: 0x55, net: -1 };
pub const IF: Opcode = Opcode { byte: 0x58, net: -1 };
pub const EIF: Opcode = Opcode { byte: 0x59, net: 0 };
pub const AND: Opcode = Opcode { byte: 0x5A, net: -1 };
pub const OR: Opcode = Opcode { byte: 0x5B, net: -1 };
pub const NOT: Opcode = Opcode { byte: 0x5C, net: 0 };
pub const ADD: Opcode = Opcode { byte: 0x60, net: -1 };
pub const SUB: Opcode = Opcode { byte: 0x61, net: -1 };
pub const DIV: Opcode = Opcode { byte: 0x62, net: -1 };
pub const MUL: Opcode = Opcode { byte: 0x63, net: -1 };
pub const ABS: Opcode = Opcode { byte: 0x64, net: 0 };
pub const NEG: Opcode = Opcode { byte: 0x65, net: 0 };
pub const FLOOR: Opcode = Opcode { byte: 0x66, net: 0 };
pub const CEILING: Opcode = Opcode { byte: 0x67, net: 0 };
pub const ROUND: Opcode = Opcode { byte: 0x68, net: 0 };
pub const SCANCTRL: Opcode = Opcode { byte: 0x85, net: -1 };
pub const SDPVTL_PERPENDICULAR: Opcode = Opcode { byte: 0x87, net: -2 };
pub const GETINFO: Opcode = Opcode { byte: 0x88, net: 0 };
pub const MAX: Opcode = Opcode { byte: 0x8B, net: -1 };
pub const MIN: Opcode = Opcode { byte: 0x8C, net: -1 };
pub const SCANTYPE: Opcode = Opcode { byte: 0x8D, net: -1 };
pub const INSTCTRL: Opcode = Opcode { byte: 0x8E, net: -2 };
pub const SFVTPV: Opcode = Opcode { byte: 0x0E, net: 0 };
/// Each takes a count, and as many pairs, which the caller accounts for.
pub const DELTAP1: Opcode = Opcode { byte: 0x5D, net: -1 };
pub const DELTAP2: Opcode = Opcode { byte: 0x71, net: -1 };

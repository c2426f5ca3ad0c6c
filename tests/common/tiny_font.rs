//! Small fonts written byte by byte, so that a test can make any part of them wrong.

use std::collections::BTreeMap;

use read_fonts::tables::glyf::bytecode::Opcode;
use write_fonts::FontBuilder;
use write_fonts::types::Tag;

/// At 16 ppem a font unit is a 64th of a pixel.
pub const UNITS_PER_EM: i16 = 1024;

/// A point's x and y, and whether it is on the curve.
pub type Point = (i16, i16, bool);

/// The fields of maxp after the glyph count, in their order.
#[derive(Clone, Copy)]
#[allow(dead_code, reason = "every field must be listed to give the later ones their place")]
pub enum Max {
    Points,
    Contours,
    CompositePoints,
    CompositeContours,
    Zones,
    TwilightPoints,
    Storage,
    Functions,
    InstructionDefinitions,
    Stack,
    ProgramSize,
    Components,
    ComponentDepth,
}

#[derive(Clone)]
pub struct TinyFont {
    glyphs: Vec<Vec<u8>>,
    maxp: [i16; 13],
    head_flags: i16,
    units_per_em: i16,
    tables: BTreeMap<[u8; 4], Vec<u8>>,
}

impl TinyFont {
    /// Glyph 0 is empty, and these follow. The limits are roomy, and there are four control values.
    pub fn new(glyphs: impl IntoIterator<Item = Vec<u8>>) -> Self {
        let glyphs = [Vec::new()].into_iter().chain(glyphs).collect();
        let maxp = [64, 8, 64, 8, 2, 8, 8, 8, 1, 32, 30000, 4, 2];
        Self { glyphs, maxp, head_flags: 0b1011, units_per_em: UNITS_PER_EM, tables: BTreeMap::new() }
            .table(b"cvt ", words([0, 70, 300, -130]))
    }

    pub fn limit(mut self, field: Max, value: i16) -> Self {
        self.maxp[field as usize] = value;
        self
    }

    pub fn head_flags(self, head_flags: i16) -> Self {
        Self { head_flags, ..self }
    }

    pub fn units_per_em(self, units_per_em: i16) -> Self {
        Self { units_per_em, ..self }
    }

    /// Adds or replaces a table.
    pub fn table(mut self, tag: &[u8; 4], bytes: impl Into<Vec<u8>>) -> Self {
        self.tables.insert(*tag, bytes.into());
        self
    }

    pub fn build(&self) -> Vec<u8> {
        let count = self.glyphs.len() as i16;
        let (mut glyf, mut loca) = (Vec::new(), vec![0; 4]);
        for glyph in &self.glyphs {
            glyf.extend(glyph);
            glyf.resize(glyf.len().next_multiple_of(4), 0);
            loca.extend((glyf.len() as u32).to_be_bytes());
        }
        let head = [1, 0, 0, 0, 0, 0, 0x5F0F, 0x3CF5, self.head_flags, self.units_per_em]
            .into_iter()
            .chain([0; 15])
            .chain([1, 0]);
        let mut tables = BTreeMap::from([
            (*b"head", words(head)),
            (*b"hhea", words([1, 0, 800, -224].into_iter().chain([0; 13]).chain([count]))),
            (*b"maxp", words([1, 0, count].into_iter().chain(self.maxp))),
            (*b"hmtx", words([700, 0].repeat(count as usize))),
            (*b"glyf", glyf),
            (*b"loca", loca),
        ]);
        tables.extend(self.tables.clone());
        let mut builder = FontBuilder::new();
        tables.into_iter().for_each(|(tag, bytes)| _ = builder.add_raw(Tag::new(&tag), bytes));
        builder.build()
    }
}

pub fn words(values: impl IntoIterator<Item = i16>) -> Vec<u8> {
    values.into_iter().flat_map(i16::to_be_bytes).collect()
}

/// A clockwise rectangle.
pub fn rectangle([left, right]: [i16; 2], [bottom, top]: [i16; 2]) -> Vec<Point> {
    vec![(left, bottom, true), (left, top, true), (right, top, true), (right, bottom, true)]
}

/// A simple glyph, with one byte of flags for each point straight after its program.
pub fn simple(contours: &[Vec<Point>], program: &[u8]) -> Vec<u8> {
    let points = contours.concat();
    let ends = (1..=contours.len()).map(|count| contours[..count].concat().len() as i16 - 1);
    let header = [contours.len() as i16, 0, 0, 0, 0].into_iter().chain(ends).chain([program.len() as i16]);
    let steps = |part: fn(&Point) -> i16| {
        words(points.iter().scan(0, |last, point| Some(part(point) - std::mem::replace(last, part(point)))))
    };
    let flags = points.iter().map(|point| u8::from(point.2)).collect();
    [words(header), program.into(), flags, steps(|point| point.0), steps(|point| point.1)].concat()
}

/// Each component is its flags, its glyph, its two arguments and any transform.
/// The flags for word arguments, more components and a program are added.
pub fn composite(components: &[&[i16]], program: &[u8]) -> Vec<u8> {
    let mut values = vec![-1, 0, 0, 0, 0];
    for (index, component) in components.iter().enumerate() {
        let sequel = if index + 1 < components.len() { 0x20 } else { 0x100 * i16::from(!program.is_empty()) };
        values.push(component[0] | 1 | sequel);
        values.extend(&component[1..]);
    }
    values.extend((!program.is_empty()).then_some(program.len() as i16));
    [words(values), program.into()].concat()
}

/// The instruction that pushes these values.
pub fn push(values: &[i16]) -> Vec<u8> {
    [vec![0x41, values.len() as u8], words(values.iter().copied())].concat()
}

/// Pushes the values, and then runs the instructions.
pub fn code(values: &[i16], opcodes: &[Opcode]) -> Vec<u8> {
    push(values).into_iter().chain(opcodes.iter().map(|opcode| *opcode as u8)).collect()
}

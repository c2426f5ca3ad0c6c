//! CFF fonts that are built for a test, and what read-fonts finds in them.

use read_fonts::ps::cff::CffFontRef;
use read_fonts::ps::cff::dict::{self, Entry};
use read_fonts::ps::charstring::CommandSink;
use read_fonts::types::{F2Dot14, Fixed};
use read_fonts::{FontRef, TableProvider};
use skrifa::MetadataProvider;
use skrifa::instance::Size;
use skrifa::outline::pen::PathElement;

use crate::font::containers::fonts::{REGULAR, table, with_tables};

pub const RLINETO: u8 = 5;
pub const RRCURVETO: u8 = 8;
pub const ENDCHAR: u8 = 14;
pub const RMOVETO: u8 = 21;

/// An operator after its operands, each in three bytes. DICTs and charstrings both take that form.
pub fn op(operands: &[i32], operator: u8) -> Vec<u8> {
    operands.iter().flat_map(|value| [28, (value >> 8) as u8, *value as u8]).chain([operator]).collect()
}

/// Anticlockwise boxes, each as its left, bottom, right and top.
pub fn boxes(all: &[[i32; 4]]) -> Vec<u8> {
    let (mut code, mut at) = (Vec::new(), [0, 0]);
    for &[left, bottom, right, top] in all {
        code.extend(op(&[left - at[0], bottom - at[1]], RMOVETO));
        code.extend(op(&[right - left, 0, 0, top - bottom, left - right, 0], RLINETO));
        at = [left, top];
    }
    [code, vec![ENDCHAR]].concat()
}

/// Skel Sans, with a cubic curve for each quadratic one.
pub fn skel_sans() -> Vec<Vec<u8>> {
    let charstring = |(_, glyph): (_, skrifa::OutlineGlyph)| {
        let (mut path, mut code, mut at) = (Vec::<PathElement>::new(), Vec::new(), [0; 2]);
        glyph.draw(Size::unscaled(), &mut path).unwrap();
        for element in path {
            let third = |from: f32, to: f32| from + (to - from) * 2.0 / 3.0;
            let (points, operator) = match element {
                PathElement::MoveTo { x, y } => (vec![[x, y]], RMOVETO),
                PathElement::LineTo { x, y } => (vec![[x, y]], RLINETO),
                PathElement::QuadTo { cx0, cy0, x, y } => {
                    let near = |[x, y]: [f32; 2]| [third(x, cx0), third(y, cy0)];
                    (vec![near(at.map(|own| own as f32)), near([x, y]), [x, y]], RRCURVETO)
                }
                _ => continue,
            };
            let offsets = points.into_iter().flat_map(|point| {
                let from = std::mem::replace(&mut at, point.map(|own| own.round() as i32));
                [at[0] - from[0], at[1] - from[1]]
            });
            code.extend(op(&offsets.collect::<Vec<_>>(), operator));
        }
        [code, vec![ENDCHAR]].concat()
    };
    FontRef::new(REGULAR).unwrap().outline_glyphs().iter().map(charstring).collect()
}

/// Skel Sans's tables around these charstrings and this private DICT. Later glyphs are empty.
pub fn otf(charstrings: &[Vec<u8>], private: &[u8]) -> Vec<u8> {
    let index = |items: &[Vec<u8>]| {
        let ends =
            (0..=items.len()).flat_map(|count| (1 + items[..count].concat().len() as u32).to_be_bytes());
        [&(items.len() as u16).to_be_bytes()[..], &[4], &ends.collect::<Vec<_>>(), &items.concat()].concat()
    };
    let (file, mut charstrings) = (FontRef::new(REGULAR).unwrap(), charstrings.to_vec());
    let count = file.maxp().unwrap().num_glyphs();
    assert_eq!(file.head().unwrap().units_per_em(), 1000);
    charstrings.resize(count.into(), vec![ENDCHAR]);
    let front = |start: i32| {
        let top = [op(&[private.len() as i32, start], 18), op(&[start + private.len() as i32], 17)].concat();
        [vec![1, 0, 4, 4], index(&[b"SkelSans-Regular".into()]), index(&[top]), vec![0; 4]].concat()
    };
    let cff = [&front(front(0).len() as i32), private, &index(&charstrings)].concat();
    let maxp = [&[0, 0, 0x50, 0][..], &count.to_be_bytes()].concat();
    let post = [&[0, 3, 0, 0], &table(REGULAR, b"post").unwrap()[4..32]].concat();
    with_tables(
        REGULAR,
        &[(b"CFF ", &cff), (b"maxp", &maxp), (b"post", &post), (b"glyf", &[]), (b"loca", &[])],
    )
}

pub fn cff(font: &[u8]) -> &[u8] {
    table(font, b"CFF ").or(table(font, b"CFF2")).unwrap()
}

/// The entries of a name-keyed font's private DICT.
pub fn private(font: &[u8]) -> Vec<Entry> {
    let top = FontRef::new(font).unwrap().cff().unwrap().top_dicts().get(0).unwrap();
    let range = dict::entries(top, None).find_map(|entry| match entry.unwrap() {
        Entry::PrivateDictRange(range) => Some(range),
        _ => None,
    });
    dict::entries(&cff(font)[range.unwrap()], None).map(Result::unwrap).collect()
}

#[derive(Debug, Default, PartialEq)]
pub struct Glyph {
    pub width: Option<Fixed>,
    /// The coordinates of each move, line and curve.
    pub path: Vec<Vec<Fixed>>,
    /// In y and in x, each as its two stored levels.
    pub stems: [Vec<[f64; 2]>; 2],
    /// Each with the number of the first step that it applies to.
    pub masks: Vec<(usize, Vec<u8>)>,
    pub counters: Vec<Vec<u8>>,
}

impl Glyph {
    /// The stems on an axis, 0 for y, that a mask names.
    pub fn named(&self, mask: &[u8], axis: usize) -> Vec<[f64; 2]> {
        let numbered = (axis * self.stems[0].len()..).zip(&self.stems[axis]);
        numbered.filter(|(bit, _)| mask[bit / 8] << (bit % 8) & 0x80 != 0).map(|(_, stem)| *stem).collect()
    }
}

/// `at` is the coordinate on a variable font's first axis.
pub fn glyphs(font: &[u8], at: f32) -> Vec<Glyph> {
    let (cff, at) = (CffFontRef::new(cff(font), 0, None).unwrap(), [F2Dot14::from_f32(at)]);
    let glyph = |id: u32| {
        let (subfont, mut glyph) =
            (cff.subfont(cff.subfont_index(id.into()).unwrap(), &at).unwrap(), Glyph::default());
        glyph.width = cff.evaluate_charstring(&subfont, id.into(), &at, &mut glyph).unwrap();
        glyph
    };
    (0..cff.num_glyphs()).map(glyph).collect()
}

impl CommandSink for Glyph {
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        self.path.push(vec![Fixed::MIN, x, y]);
    }

    fn line_to(&mut self, x: Fixed, y: Fixed) {
        self.path.push(vec![x, y]);
    }

    fn curve_to(&mut self, x1: Fixed, y1: Fixed, x2: Fixed, y2: Fixed, x: Fixed, y: Fixed) {
        self.path.push(vec![x1, y1, x2, y2, x, y]);
    }

    fn close(&mut self) {}

    fn hstem(&mut self, from: Fixed, to: Fixed) {
        self.stems[0].push([from, to].map(Fixed::to_f64));
    }

    fn vstem(&mut self, from: Fixed, to: Fixed) {
        self.stems[1].push([from, to].map(Fixed::to_f64));
    }

    fn hint_mask(&mut self, mask: &[u8]) {
        self.masks.push((self.path.len(), mask.into()));
    }

    fn counter_mask(&mut self, mask: &[u8]) {
        self.counters.push(mask.into());
    }
}

//! Puts a CFF or CFF2 table together again.

use super::dict::Dict;
use super::layout::Layout;
use super::operators::key;
use super::subroutines::Shared;
use super::{Private, Version};

pub fn table(layout: &Layout, shared: &Shared, privates: &[Private]) -> Vec<u8> {
    let version = layout.version;
    let (globals, charstrings) = (index(&shared.globals, version), index(&shared.charstrings, version));
    let privates = privates.iter().zip(&shared.locals);
    let privates: Vec<_> = privates.map(|(private, own)| with_subroutines(private, own, version)).collect();

    // Offsets have a fixed size, so the front is as long without them as with them.
    let parts = |start: usize| {
        let (mut top, mut body) = (layout.top.clone(), Vec::new());
        let mut append = |part: &[u8]| {
            body.extend_from_slice(part);
            start + body.len() - part.len()
        };
        layout.fixed.iter().for_each(|(key, part)| top.set_counts(*key, [append(part)]));
        top.set_counts(key::CHARSTRINGS, [append(&charstrings)]);
        let mut font_dicts = Vec::new();
        for (subfont, (size, bytes)) in layout.subfonts.iter().zip(&privates) {
            let mut own = subfont.font_dict.clone();
            let owner = if layout.has_font_dicts() { &mut own } else { &mut top };
            owner.set_counts(key::PRIVATE, [*size, append(bytes)]);
            font_dicts.push(own.bytes());
        }
        if layout.has_font_dicts() {
            top.remove(key::PRIVATE);
            top.set_counts(key::FD_ARRAY, [append(&index(&font_dicts, version))]);
        }
        [front(layout, &top, &globals), body]
    };
    parts(parts(0)[0].len()).concat()
}

/// All that has a fixed order, at the table's start.
fn front(layout: &Layout, top: &Dict, globals: &[u8]) -> Vec<u8> {
    let top = top.bytes();
    // The version, the header's size, and then the size of an offset or of the top DICT.
    match layout.version {
        Version::One => {
            [&[1, 0, 4, 4], layout.names, &index(&[top], Version::One), layout.strings, globals].concat()
        }
        Version::Two => [&[2, 0, 5][..], &(top.len() as u16).to_be_bytes(), &top, globals].concat(),
    }
}

/// The size of a private DICT, and its bytes with its subroutines after them.
fn with_subroutines(private: &Private, subroutines: &[Vec<u8>], version: Version) -> (usize, Vec<u8>) {
    let mut dict = private.dict.clone();
    dict.remove(key::SUBRS);
    if subroutines.is_empty() {
        return (dict.bytes().len(), dict.bytes());
    }
    dict.set_counts(key::SUBRS, [0]);
    let size = dict.bytes().len();
    dict.set_counts(key::SUBRS, [size]);
    (size, [dict.bytes(), index(subroutines, version)].concat())
}

fn index(items: &[Vec<u8>], version: Version) -> Vec<u8> {
    let mut bytes =
        (items.len() as u32).to_be_bytes()[if version == Version::One { 2 } else { 0 }..].to_vec();
    if items.is_empty() {
        return bytes;
    }
    let last = 1 + items.iter().map(Vec::len).sum::<usize>() as u32;
    let (unused, mut offset) = (last.leading_zeros() as usize / 8, 1_u32);
    bytes.push(4 - unused as u8);
    for length in [0].into_iter().chain(items.iter().map(Vec::len)) {
        offset += length as u32;
        bytes.extend(&offset.to_be_bytes()[unused..]);
    }
    items.iter().for_each(|item| bytes.extend(item));
    bytes
}

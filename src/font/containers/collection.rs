//! TrueType collections: several fonts in one file, which share the tables that they agree in.

use std::collections::HashMap;
use std::sync::Arc;

use super::{checksum, long, push_longs};
use crate::error::Error;
use crate::font::Tables;
use crate::font::limits::check_face_count;

const HEADER: usize = 12;
const DIRECTORY_HEADER: usize = 12;
const DIRECTORY_ENTRY: usize = 16;
const VERSION_1: usize = 0x0001_0000;
const OTTO: usize = u32::from_be_bytes(*b"OTTO") as usize;

pub fn read(file: &[u8]) -> Result<Vec<Tables>, Error> {
    let cut = || Error::Damaged("the file ends inside its list of fonts".into());
    let count = long(file, 8).ok_or_else(cut)?;
    check_face_count(count)?;
    if count == 0 {
        return Err(Error::Damaged("the collection holds no fonts".into()));
    }
    let offsets: Option<Vec<_>> = (0..count).map(|face| long(file, HEADER + 4 * face)).collect();
    Tables::read_all(file, &offsets.ok_or_else(cut)?)
}

pub fn write(faces: &[Tables]) -> Vec<u8> {
    let mut file = b"ttcf".to_vec();
    push_longs(&mut file, [VERSION_1, faces.len()]);
    let mut start = HEADER + 4 * faces.len();
    for face in faces {
        push_longs(&mut file, [start]);
        start += DIRECTORY_HEADER + DIRECTORY_ENTRY * face.iter().len();
    }
    // Looking a table up by its address first spares hashing a shared one for every font.
    let (mut body, mut by_address, mut by_content) = (Vec::new(), HashMap::new(), HashMap::new());
    for face in faces {
        let count = face.iter().len();
        let levels = count.max(1).ilog2();
        let searched = DIRECTORY_ENTRY << levels;
        push_longs(&mut file, [if face.has_postscript_outlines() { OTTO } else { VERSION_1 }]);
        let search = [count, searched, levels as usize, (DIRECTORY_ENTRY * count).saturating_sub(searched)];
        file.extend(search.into_iter().flat_map(|value| (value as u16).to_be_bytes()));
        for (tag, table) in face.iter() {
            let store = || {
                let place = [checksum(tag, table), start + body.len(), table.len()];
                body.extend_from_slice(table);
                body.resize(body.len().next_multiple_of(4), 0);
                place
            };
            let stored = || *by_content.entry((tag, table)).or_insert_with(store);
            file.extend(tag);
            push_longs(&mut file, *by_address.entry((tag, Arc::as_ptr(table))).or_insert_with(stored));
        }
    }
    file.extend(body);
    file
}

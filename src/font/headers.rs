//! The head and maxp tables, read into write-fonts' records and written from them.

use read_fonts::FontRead;
use write_fonts::tables::head::Head;
use write_fonts::tables::maxp::Maxp;

use super::tables::unreadable;
use super::{Tables, patch, word};
use crate::error::Error;

/// Where head keeps its flags and its style, and the bits of each that OpenType reserves. The
/// records drop those, but Apple's fonts use some.
const RESERVED_BITS: [(usize, u16); 2] = [(16, 0x87E0), (44, 0xFF80)];

impl Tables {
    pub(super) fn head(&self) -> Result<Head, Error> {
        read_head(self.get(b"head").unwrap_or_default())
    }

    pub(super) fn edit_head(&mut self, edit: impl FnOnce(&mut Head)) -> Result<(), Error> {
        self.set(b"head", edited_head(self.get(b"head").unwrap_or_default(), edit)?);
        Ok(())
    }

    pub(super) fn glyph_count(&self) -> Result<u16, Error> {
        read_maxp(self.get(b"maxp").unwrap_or_default()).map(|maxp| maxp.num_glyphs)
    }
}

fn read_head(table: &[u8]) -> Result<Head, Error> {
    Head::read(table.into()).map_err(|_| unreadable(b"head"))
}

pub(super) fn edited_head(old: &[u8], edit: impl FnOnce(&mut Head)) -> Result<Vec<u8>, Error> {
    let mut head = read_head(old)?;
    edit(&mut head);
    let mut new = write_fonts::dump_table(&head).map_err(|_| unreadable(b"head"))?;
    for (at, reserved) in RESERVED_BITS {
        let bits = word(&new, at).unwrap_or(0) | word(old, at).unwrap_or(0) & reserved;
        patch(&mut new, at, &bits.to_be_bytes());
    }
    Ok(new)
}

fn read_maxp(table: &[u8]) -> Result<Maxp, Error> {
    Maxp::read(table.into()).map_err(|_| unreadable(b"maxp"))
}

/// Version 1, which TrueType outlines need, with zero for each limit that is not set.
pub(super) fn write_maxp(mut maxp: Maxp) -> Result<Vec<u8>, Error> {
    let limits = [
        &mut maxp.max_points,
        &mut maxp.max_contours,
        &mut maxp.max_composite_points,
        &mut maxp.max_composite_contours,
        &mut maxp.max_zones,
        &mut maxp.max_twilight_points,
        &mut maxp.max_storage,
        &mut maxp.max_function_defs,
        &mut maxp.max_instruction_defs,
        &mut maxp.max_stack_elements,
        &mut maxp.max_size_of_instructions,
        &mut maxp.max_component_elements,
        &mut maxp.max_component_depth,
    ];
    limits.into_iter().for_each(|limit| *limit = limit.or(Some(0)));
    write_fonts::dump_table(&maxp).map_err(|_| unreadable(b"maxp"))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_edit_keeps_every_bit_of_the_flags_and_the_style() {
        let mut head = write_fonts::dump_table(&Head::default()).unwrap();
        RESERVED_BITS.iter().for_each(|(at, _)| patch(&mut head, *at, &[0xFF; 2]));
        assert_eq!(edited_head(&head, |_| {}).unwrap(), head);
    }
}

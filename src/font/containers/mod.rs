//! Font files of every kind, opened into plain TrueType fonts and closed again.

mod collection;
mod format;
mod labels;
mod package;
mod repacking;
mod woff;

use crate::error::Error;
use crate::font::{Tables, convert};
pub use format::Format;
pub use labels::{add_family_suffix, ttfautohint_table};
pub use package::{Package, PlainFont};

/// The size of the largest font file that is read.
pub const MAX_FILE_BYTES: usize = crate::limits::MAX_FONT_BYTES;

/// How to open a font file, and how to write the result.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct FileOptions {
    /// The result's format; by default, the input's.
    pub format: Option<Format>,
    /// Takes only this font of a collection, counted from zero.
    pub face: Option<usize>,
    /// Accepts a font whose licence bits (OS/2 fsType) say that it is restricted.
    pub ignore_restrictions: bool,
    /// Converts PostScript (CFF) outlines, as by default, instead of refusing them.
    pub convert_outlines: bool,
    /// Keeps PostScript outlines and gives them stem hints, in any format. [`Format::Otf`] implies it.
    pub stem_hints: bool,
}

impl Default for FileOptions {
    fn default() -> Self {
        Self {
            format: None,
            face: None,
            ignore_restrictions: false,
            convert_outlines: true,
            stem_hints: false,
        }
    }
}

/// One font of a file of any [`Format`], counted from zero, as plain TrueType with the hints it has.
///
/// PostScript outlines are converted. Licence bits do not matter, since this serves to look at a font.
///
/// # Errors
///
/// If the file cannot be unpacked, or has no such font.
pub fn to_truetype(file: &[u8], face: usize) -> Result<Vec<u8>, Error> {
    let (format, faces) = package::unpack(file)?;
    let mut font: Tables = package::choose(faces, face)?;
    if font.has_postscript_outlines() {
        convert::Outlines::of(&font)?.put_into(&mut font)?;
    } else if format == Format::Ttf {
        // Rebuilding would hide the file's own faults, such as wrong checksums, from a check.
        return Ok(file.to_vec());
    }
    Ok(font.build())
}

/// As [`to_truetype`], but only for [`render`](crate::render()), [`check`](crate::check()),
/// [`proof`](crate::proof()) and [`Rasterizer`](crate::Rasterizer): they then show a PostScript font with its
/// stem hints, and a variable one at any location.
///
/// # Errors
///
/// As [`to_truetype`].
pub fn to_drawable(file: &[u8], face: usize) -> Result<Vec<u8>, Error> {
    let mut font = package::choose(package::unpack(file)?.1, face)?;
    if !font.has_postscript_outlines() {
        return to_truetype(file, face);
    }
    font.set(convert::ORIGINAL, font.build());
    convert::Outlines::at_default(&font)?.put_into(&mut font)?;
    Ok(font.build())
}

/// A 32-bit count, size or offset in a container's header.
fn long(bytes: &[u8], at: usize) -> Option<usize> {
    Some(u32::from_be_bytes(*bytes.get(at..)?.first_chunk()?) as usize)
}

fn push_longs(bytes: &mut Vec<u8>, values: impl IntoIterator<Item = usize>) {
    bytes.extend(values.into_iter().flat_map(|value| (value as u32).to_be_bytes()));
}

fn checksum(tag: &[u8; 4], table: &[u8]) -> usize {
    crate::font::tables::checksum(tag, table) as usize
}

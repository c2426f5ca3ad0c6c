//! What a font file says about itself: its family's name, and ttfautohint's record of its options.

use super::FileOptions;
use super::package::{self, Package};
use crate::error::Error;

/// PostScript names cannot hold these.
const DELIMITERS: &str = "%()/<>[]{}";

/// Appends `suffix` to the family's name, so that the font can be installed beside its original.
///
/// # Errors
///
/// If the suffix holds a character that a PostScript name cannot, other than a space; or if the
/// file cannot be unpacked, has PostScript outlines or has no usable name table.
pub fn add_family_suffix(file: &[u8], suffix: &str) -> Result<Vec<u8>, Error> {
    if let Some(stray) = suffix.chars().find(|next| !(' '..='~').contains(next) || DELIMITERS.contains(*next))
    {
        return Err(Error::InvalidOption(format!("a family's suffix cannot hold {stray:?}")));
    }
    let options =
        FileOptions { ignore_restrictions: true, convert_outlines: false, ..FileOptions::default() };
    let mut package = Package::open(file, &options)?;
    package.faces.iter_mut().try_for_each(|face| face.add_family_suffix(suffix))?;
    package.close(Vec::new(), None)
}

/// The text of the TTFA table, in which ttfautohint can record its options.
///
/// # Errors
///
/// If the file cannot be unpacked.
pub fn ttfautohint_table(file: &[u8]) -> Result<Option<String>, Error> {
    let (_, faces) = package::unpack(file)?;
    let table = faces.iter().find_map(|face| face.get(b"TTFA"));
    Ok(table.map(|text| String::from_utf8_lossy(text).trim_end_matches('\0').to_owned()))
}

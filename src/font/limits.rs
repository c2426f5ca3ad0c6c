//! How large a font may be. The limits on one glyph are in `shape`.

use crate::error::Error;

/// For a file, and for what it unpacks to. The largest collections of CJK fonts are near 160 MiB.
pub const MAX_FONT_BYTES: usize = 256 << 20;
/// Real fonts have up to about 40.
const MAX_TABLES: usize = 512;
/// The largest collections, which hold every weight and width of a family, have about 160.
const MAX_FACES: usize = 1024;

/// `subject` ends in a verb, as in "it unpacks to".
pub fn too_many_bytes(subject: &str) -> Error {
    Error::TooLarge(format!("{subject} more than {} MiB", MAX_FONT_BYTES >> 20))
}

pub fn check_table_count(count: usize) -> Result<(), Error> {
    check_count(count, MAX_TABLES, "tables")
}

pub fn check_face_count(count: usize) -> Result<(), Error> {
    check_count(count, MAX_FACES, "fonts")
}

fn check_count(count: usize, limit: usize, things: &str) -> Result<(), Error> {
    if count > limit {
        return Err(Error::TooLarge(format!("it lists {count} {things}, and the limit is {limit}")));
    }
    Ok(())
}

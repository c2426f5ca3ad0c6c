//! The errors for a font file that passes a limit.

use crate::error::Error;
use crate::limits::{MAX_FACES, MAX_FONT_BYTES, MAX_TABLES};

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

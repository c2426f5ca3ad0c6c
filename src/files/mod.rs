//! The library's work on files and standard streams: reading inputs, writing results safely, batches,
//! and ttfautohint's jobs. Nothing here prints, and failures name their file.

pub mod batch;
pub mod results;
pub mod ttfautohint;
mod write;

use std::collections::BTreeSet;
use std::fmt::Display;
use std::fs;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

#[cfg(feature = "cli")]
pub use write::draft;
pub use write::{overwrite, write};

use crate::error::Error;
use crate::font::containers::{Format, MAX_FILE_BYTES, to_drawable, to_truetype};
use crate::source::{Source, escaped};

/// The one sentence that tells why a job failed.
pub struct Failure(pub String);

impl Failure {
    pub fn in_file(path: &Path, cause: impl Display) -> Self {
        Self(format!("{}: {cause}", shown(path)))
    }
}

/// A path as messages give it.
pub fn shown(path: &Path) -> String {
    escaped(path.display())
}

/// The files that this run reads, which no output may replace unasked.
static INPUTS: Mutex<BTreeSet<PathBuf>> = Mutex::new(BTreeSet::new());

/// Reads any input. A font of any format comes as plain TrueType, and `FILE#2` chooses from a collection.
/// `note` is told of a choice that was made for the user.
pub fn read(path: &Path, note: impl FnOnce(String)) -> Result<Source, Failure> {
    read_with(path, note, to_truetype)
}

/// As [`read`], for a font that is only drawn. PostScript outlines then keep their hints.
pub fn read_to_draw(path: &Path, note: impl FnOnce(String)) -> Result<Source, Failure> {
    read_with(path, note, to_drawable)
}

fn read_with(
    path: &Path,
    note: impl FnOnce(String),
    unpack: fn(&[u8], usize) -> Result<Vec<u8>, Error>,
) -> Result<Source, Failure> {
    let (file, face) = split_face(path);
    let (mut bytes, name) = (read_bytes(&file)?, shown(path));
    if Format::of_content(&bytes).is_some() {
        let face = choose_face(path, &bytes, face, note);
        bytes = unpack(&bytes, face).map_err(|cause| Failure::in_file(path, cause))?;
    }
    Ok(Source::new(name, bytes))
}

/// The font that was `named`, or else the first. `note` is told if there are others.
pub fn choose_face(path: &Path, bytes: &[u8], named: Option<usize>, note: impl FnOnce(String)) -> usize {
    if named.is_none() && Format::of_content(bytes) == Some(Format::Ttc) {
        let name = shown(path);
        note(format!("{name}: took the collection's first font; {name}#1 is the next"));
    }
    named.unwrap_or(0)
}

/// Reads a file as it is, or standard input for `-`.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let bytes = read_within_limit(path)
        .map_err(|cause| Failure::in_file(path, format_args!("cannot be read: {cause}")))?;
    protect(path);
    Ok(bytes)
}

fn read_within_limit(path: &Path) -> io::Result<Vec<u8>> {
    let limit = MAX_FILE_BYTES as u64;
    let too_large = || io::Error::other(format!("it is larger than the limit of {} MiB", limit >> 20));
    let mut bytes = Vec::new();
    if is_standard_input(path) {
        io::stdin().take(limit + 1).read_to_end(&mut bytes)?;
    } else {
        let file = fs::File::open(path)?;
        match file.metadata()?.len() {
            length if length > limit => return Err(too_large()),
            length => bytes.reserve_exact(length as usize),
        }
        file.take(limit + 1).read_to_end(&mut bytes)?;
    }
    if bytes.len() > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// Splits `FILE#N`, unless a file has that very name.
pub fn split_face(path: &Path) -> (PathBuf, Option<usize>) {
    let parts = path.to_str().filter(|_| !path.exists()).and_then(|text| text.rsplit_once('#'));
    let split = parts.and_then(|(file, face)| Some((file.into(), Some(face.parse().ok()?))));
    split.unwrap_or_else(|| (path.to_owned(), None))
}

fn is_standard_input(path: &Path) -> bool {
    ["-", "/dev/stdin"].iter().any(|name| path == Path::new(name))
}

fn is_standard_output(path: &Path) -> bool {
    ["-", "/dev/stdout", "/dev/fd/1", "/proc/self/fd/1"].iter().any(|name| path == Path::new(name))
}

fn protect(input: &Path) {
    let file = fs::canonicalize(input).ok().filter(|file| !is_standard_input(input) && file.is_file());
    INPUTS.lock().unwrap_or_else(PoisonError::into_inner).extend(file);
}

/// Fails if writing to `path` would replace a file that this run has read.
pub fn check_is_no_input(path: &Path) -> Result<(), Failure> {
    let file = fs::canonicalize(path).ok().filter(|_| !is_standard_output(path));
    if file.is_some_and(|file| INPUTS.lock().unwrap_or_else(PoisonError::into_inner).contains(&file)) {
        let advice =
            Format::of_path(path).map_or("", |_| " (hint and dehint replace theirs with --in-place)");
        return Err(Failure::in_file(path, format_args!("is an input, so it is left as it was{advice}")));
    }
    Ok(())
}

/// The time that reproducible builds give their outputs, in Unix seconds.
pub fn source_date() -> Result<Option<i64>, Failure> {
    let Some(text) = std::env::var_os("SOURCE_DATE_EPOCH").filter(|text| !text.is_empty()) else {
        return Ok(None);
    };
    let seconds = text.to_str().and_then(|text| text.trim().parse().ok());
    seconds
        .map(Some)
        .ok_or_else(|| Failure(format!("SOURCE_DATE_EPOCH is {text:?}, not a number of seconds")))
}

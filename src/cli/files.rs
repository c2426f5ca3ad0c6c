//! Files and standard streams, with failures that name them.

pub mod batch;

use std::fmt::Display;
use std::fs;
use std::io::{self, IsTerminal, Read, Write};
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};

use skelhint::{Format, MAX_FILE_BYTES};

use super::Failure;

/// How many links in a row are followed, as on Linux.
const MAX_LINKS: usize = 40;

/// The fonts that this run reads, which no output may replace unasked.
static INPUT_FONTS: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());

/// Reads any input. A font of any format comes as plain TrueType, and `FILE#2` chooses from a collection.
pub fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    let (file, face) = split_face(path);
    let bytes = read_bytes(&file)?;
    if Format::of_content(&bytes).is_none() {
        return Ok(bytes);
    }
    if face.is_none() && Format::of_content(&bytes) == Some(Format::Ttc) {
        tell(format_args!("{0}: took the collection's first font; {0}#1 is the next", path.display()));
    }
    skelhint::to_truetype(&bytes, face.unwrap_or(0)).map_err(|cause| Failure::in_file(path, cause))
}

/// Reads a file as it is, or standard input for `-`.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, Failure> {
    let bytes = read_within_limit(path)
        .map_err(|cause| Failure::in_file(path, format_args!("cannot be read: {cause}")))?;
    if Format::of_content(&bytes).is_some() {
        protect(path);
    }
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
        if file.metadata()?.len() > limit {
            return Err(too_large());
        }
        file.take(limit + 1).read_to_end(&mut bytes)?;
    }
    if bytes.len() > MAX_FILE_BYTES { Err(too_large()) } else { Ok(bytes) }
}

/// Splits `FILE#N`, unless a file has that very name.
fn split_face(path: &Path) -> (PathBuf, Option<usize>) {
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

fn protect(font: &Path) {
    let file = fs::canonicalize(font).ok().filter(|file| !is_standard_input(font) && file.is_file());
    INPUT_FONTS.lock().unwrap_or_else(PoisonError::into_inner).extend(file);
}

fn check_is_no_input(path: &Path) -> Result<(), Failure> {
    let file = fs::canonicalize(path).ok().filter(|_| !is_standard_output(path));
    if file.is_some_and(|file| INPUT_FONTS.lock().unwrap_or_else(PoisonError::into_inner).contains(&file)) {
        let advice = "is an input, so it is left as it was (hint and dehint replace theirs with --in-place)";
        return Err(Failure::in_file(path, advice));
    }
    Ok(())
}

/// Writes a whole file, or leaves what was there as it was. `-` is standard output.
/// A font that was read is never replaced.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    check_is_no_input(path)?;
    overwrite(path, bytes)
}

fn overwrite(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    let written = if is_standard_output(path) { send(bytes) } else { replace(path, bytes) };
    written.map_err(|cause| Failure::in_file(path, format_args!("cannot be written: {cause}")))
}

fn send(bytes: &[u8]) -> io::Result<()> {
    let mut output = io::stdout().lock();
    if output.is_terminal() && str::from_utf8(bytes).is_err() {
        return Err(io::Error::other("it is a terminal, and this is not text"));
    }
    output.write_all(bytes).and_then(|()| output.flush())
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    let is_descriptor = ["/dev/fd", "/dev/stderr", "/proc/self/fd"].iter().any(|name| path.starts_with(name));
    if is_descriptor || existing.as_ref().is_some_and(|file| !file.is_file()) {
        // A pipe, a device or a file that our caller holds open must be written to, not renamed over.
        return fs::OpenOptions::new().append(true).open(path)?.write_all(bytes);
    }
    let target = behind_links(path)?;
    let folder = target.parent().unwrap_or(Path::new("."));
    // Creating the file ourselves gives it the usual permissions, where tempfile's are private.
    let mut draft =
        tempfile::Builder::new().prefix(".skelhint-").make_in(folder, |name| fs::File::create_new(name))?;
    draft.as_file_mut().write_all(bytes)?;
    if let Some(file) = existing {
        draft.as_file().set_permissions(file.permissions())?;
    }
    draft.as_file().sync_all()?;
    draft.persist(target).map(drop).map_err(|failure| failure.error)
}

/// The file that a path leads to, whether or not it exists yet, so that a link stays a link.
fn behind_links(path: &Path) -> io::Result<PathBuf> {
    let mut target = std::path::absolute(path)?;
    for _ in 0..MAX_LINKS {
        let Ok(next) = fs::read_link(&target) else { return Ok(target) };
        target.pop();
        target.push(next);
    }
    Err(io::Error::other("its links go round in a circle"))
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

/// Prints a result. A reader that stops early, such as `head`, is no failure.
pub fn print(text: impl Display) -> Result<(), Failure> {
    let mut output = io::BufWriter::new(io::stdout().lock());
    match writeln!(output, "{text}").and_then(|()| output.flush()) {
        Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure(format!("standard output cannot be written: {cause}")))
        }
        _ => Ok(()),
    }
}

/// Prints a message to standard error, if anyone is listening.
pub fn tell(message: impl Display) {
    let _ = writeln!(io::stderr(), "{message}");
}

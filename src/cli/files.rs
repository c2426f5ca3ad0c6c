//! Files and standard streams, with failures that name them.

use std::fmt::Display;
use std::fs;
use std::io::{self, Write};
use std::path::Path;

use super::Failure;

pub fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    fs::read(path).map_err(|cause| Failure::in_file(path, format_args!("cannot be read: {cause}")))
}

/// Writes a whole file, or leaves what was there as it was.
pub fn write(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    replace(path, bytes).map_err(|cause| Failure::in_file(path, format_args!("cannot be written: {cause}")))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let existing = fs::metadata(path).ok();
    if existing.as_ref().is_some_and(|file| !file.is_file()) {
        // A pipe or a device must be written to, not renamed over.
        return fs::write(path, bytes);
    }
    // Follow a link, so that it stays a link.
    let target = fs::canonicalize(path).or_else(|_| std::path::absolute(path))?;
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

//! The jobs that ttfautohint's command line asks for.

mod meaning;
pub mod syntax;

use std::path::Path;

pub use meaning::{Request, Task};

use crate::error::Error;
use crate::files::{self, Failure};
use crate::font::containers::{add_family_suffix, to_truetype, ttfautohint_table};
use crate::pipeline::{FontFile, dehint, hint_file};
use crate::source::Source;

/// The text of a font's TTFA table.
pub fn table(input: &Path) -> Result<Option<String>, Failure> {
    ttfautohint_table(&files::read_bytes(input)?).map_err(|error| failure(input, error))
}

impl Request {
    /// Hints or dehints `input`, and writes `output`.
    pub fn run(
        &mut self,
        input: &Path,
        output: &Path,
        note: impl FnOnce(String),
    ) -> Result<FontFile, Failure> {
        let (font, failure) = (files::read_bytes(input)?, |error| failure(input, error));
        self.options.modified = files::source_date()?;
        let mut result = if self.task == Task::Dehint {
            dehint(&font, self.file_options, self.options.modified)
        } else {
            self.read_sources(note)?;
            hint_file(&font, &self.options, self.file_options)
        }
        .map_err(failure)?;
        if !self.family_suffix.is_empty() {
            result.bytes = add_family_suffix(&result.bytes, &self.family_suffix).map_err(failure)?;
        }
        files::write(output, &result.bytes)?;
        Ok(result)
    }

    fn read_sources(&mut self, note: impl FnOnce(String)) -> Result<(), Failure> {
        self.options.corrections =
            self.control_file.as_deref().map(|path| files::read(path, note)).transpose()?;
        if let Some(path) = &self.reference {
            let font = to_truetype(&files::read_bytes(path)?, self.reference_index);
            let font = font.map_err(|cause| Failure::in_file(path, cause))?;
            self.options.reference = Some(Source::new(path.display().to_string(), font));
        }
        Ok(())
    }
}

fn failure(input: &Path, error: Error) -> Failure {
    match error {
        Error::Restricted => {
            Failure::in_file(input, format_args!("{error}; with its owner's leave, pass -i"))
        }
        Error::InSource { .. } | Error::InvalidOption(_) => Failure(error.to_string()),
        _ => Failure::in_file(input, error),
    }
}

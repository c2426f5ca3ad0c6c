//! `skelhint ttfautohint`, which is also what a link named `ttfautohint` runs.

mod meaning;
mod syntax;

use std::ffi::OsString;
use std::io::{self, IsTerminal};
use std::path::Path;

use skelhint::{Error, FontFile, Method, Source};

use super::methods::source;
use super::{Failure, files};
use meaning::{Request, Task};

const NAME: &str = "ttfautohint";
/// The release whose command line this follows. Build scripts look for its number.
const FOLLOWED_VERSION: &str = "1.8.4";

/// Hint a font from ttfautohint's command line
#[derive(clap::Args)]
pub struct Arguments {
    /// ttfautohint's options and files; `skelhint ttfautohint --help` lists them
    #[arg(value_name = "ARGS")]
    words: Vec<OsString>,
}

/// The arguments to parse. ttfautohint's come after a `--`, which keeps clap from judging them.
pub fn command_line() -> Vec<OsString> {
    let mut words: Vec<_> = std::env::args_os().collect();
    let program = words.first().and_then(|program| Path::new(program).file_stem());
    if program.is_some_and(|program| program.eq_ignore_ascii_case(NAME)) {
        words.insert(1, NAME.into());
    }
    if words.get(1).is_some_and(|command| command == NAME) {
        words.insert(2, "--".into());
    }
    words
}

/// Wrong usage is a failure like any other, since ttfautohint exits with 0 or 1 only.
pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let line = syntax::split(&arguments.words)?;
    let mut request = Request::new(&line.options)?;
    let [input, output] = [0, 1].map(|place| line.files.get(place).map_or(Path::new("-"), Path::new));
    match request.task {
        Task::Help => return files::print(syntax::help()),
        Task::Version => {
            return files::print(format_args!(
                "{NAME} {FOLLOWED_VERSION}\nThis is skelhint {}, standing in for it.",
                env!("CARGO_PKG_VERSION")
            ));
        }
        _ if line.files.len() > 2 => return Err(Failure("give at most two files, IN and OUT".into())),
        _ if line.files.is_empty() && io::stdin().is_terminal() => {
            return Err(Failure("name a font, or pipe one in; --help lists the options".into()));
        }
        _ => {}
    }

    let font = files::read_bytes(input)?;
    let failure = |error| match error {
        Error::Restricted => {
            Failure::in_file(input, format_args!("{error}; with its owner's leave, pass -i"))
        }
        Error::InSource { .. } | Error::InvalidOption(_) => Failure(error.to_string()),
        _ => Failure::in_file(input, error),
    };
    if request.task == Task::PrintTable {
        match skelhint::ttfautohint_table(&font).map_err(failure)? {
            Some(table) => files::print(table)?,
            None => files::tell("The font has no TTFA table."),
        }
        return Ok(());
    }
    request.options.modified = files::source_date()?;
    let mut result = if request.task == Task::Dehint {
        skelhint::dehint(&font, request.file_options, request.options.modified)
    } else {
        read_sources(&mut request)?;
        skelhint::hint_file(&font, &request.options, request.file_options)
    }
    .map_err(failure)?;
    if !request.family_suffix.is_empty() {
        result.bytes = skelhint::add_family_suffix(&result.bytes, &request.family_suffix).map_err(failure)?;
    }
    files::write(output, &result.bytes)?;
    tell_of(&result, &request);
    Ok(())
}

fn read_sources(request: &mut Request) -> Result<(), Failure> {
    request.options.corrections = request.control_file.as_deref().map(source).transpose()?;
    if let Some(path) = &request.reference {
        let font = skelhint::to_truetype(&files::read_bytes(path)?, request.reference_index);
        let font = font.map_err(|cause| Failure::in_file(path, cause))?;
        request.options.reference = Some(Source::new(path.display().to_string(), font));
    }
    Ok(())
}

fn tell_of(result: &FontFile, request: &Request) {
    for (option, instead) in &request.unmet {
        files::tell(format_args!("skelhint: note: --{option} has no equivalent: {instead}"));
    }
    result.notes.iter().for_each(|note| files::tell(format_args!("skelhint: note: {note}")));
    let glyphs = || result.reports.iter().flat_map(|report| &report.glyphs);
    for glyph in glyphs() {
        for warning in &glyph.warnings {
            files::tell(format_args!("skelhint: warning: glyph {:?}: {warning}", glyph.name));
        }
    }
    if request.is_verbose && request.task == Task::Hint {
        let hinted = glyphs().filter(|glyph| glyph.method != Method::None).count();
        files::tell(format_args!("skelhint: hinted {hinted} of {} glyphs", glyphs().count()));
    }
}

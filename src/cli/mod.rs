//! Parses arguments and prints. The work is the library's.

mod files;
mod hint;

use std::fmt::Display;
use std::path::Path;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[derive(Parser)]
#[command(version, about)]
struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Hint(hint::Arguments),
}

/// The one sentence that tells why a command failed.
struct Failure(String);

impl Failure {
    fn in_file(path: &Path, cause: impl Display) -> Self {
        Self(format!("{}: {cause}", path.display()))
    }
}

/// Exits with 0 on success, 1 on a failure, and (through clap) 2 on wrong usage.
pub fn run() -> ExitCode {
    let outcome = match Arguments::parse().command {
        Command::Hint(arguments) => hint::run(&arguments),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure(sentence)) => {
            files::tell(format_args!("skelhint: {sentence}"));
            ExitCode::FAILURE
        }
    }
}

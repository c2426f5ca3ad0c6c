//! Parses arguments and prints. The work is the library's.

mod check;
mod compare;
mod completions;
mod dehint;
mod files;
mod hint;
mod inspect;
mod instance;
mod methods;
mod numbers;
mod pen;
mod proof;
mod render;
mod ttfautohint;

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
    Dehint(dehint::Arguments),
    Check(check::Arguments),
    Proof(proof::Arguments),
    Render(render::Arguments),
    Inspect(inspect::Arguments),
    Compare(compare::Arguments),
    Pen(pen::Arguments),
    Ttfautohint(ttfautohint::Arguments),
    Completions(completions::Arguments),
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
    let outcome = match Arguments::parse_from(ttfautohint::command_line()).command {
        Command::Hint(arguments) => hint::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Render(arguments) => render::run(&arguments),
        Command::Inspect(arguments) => inspect::run(&arguments),
        Command::Compare(arguments) => compare::run(&arguments),
        Command::Completions(arguments) => completions::run(&arguments),
        Command::Dehint(arguments) => dehint::run(&arguments),
        Command::Pen(arguments) => pen::run(&arguments),
        Command::Proof(arguments) => proof::run(&arguments),
        Command::Ttfautohint(arguments) => ttfautohint::run(&arguments),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(Failure(sentence)) => {
            files::tell(format_args!("skelhint: {sentence}"));
            ExitCode::FAILURE
        }
    }
}

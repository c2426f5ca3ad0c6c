//! `skelhint ttfautohint`.

use super::Failure;

#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_arguments: &Arguments) -> Result<(), Failure> {
    Err(Failure("this command is not built yet".into()))
}

/// The arguments to parse.
pub fn command_line() -> Vec<std::ffi::OsString> {
    std::env::args_os().collect()
}

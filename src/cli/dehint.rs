//! `skelhint dehint`.

use super::Failure;

#[derive(clap::Args)]
pub struct Arguments {}

pub fn run(_arguments: &Arguments) -> Result<(), Failure> {
    Err(Failure("this command is not built yet".into()))
}

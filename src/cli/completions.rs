//! `skelhint completions`.

use clap::CommandFactory;
use clap_complete::Shell;

use super::console;
use crate::files::Failure;

/// Print a script that completes skelhint's commands and options in a shell
#[derive(clap::Args)]
pub struct Arguments {
    /// The shell
    shell: Shell,
}

pub fn run(arguments: &Arguments) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut super::Arguments::command(), "skelhint", &mut script);
    console::print(String::from_utf8_lossy(&script).trim_end())
}

//! Runs the built program over real fonts, whole and damaged. See docs/measurements.md.

#[path = "../common/mod.rs"]
mod common;
mod corrupt;
#[path = "../fuzz/targets/damage.rs"]
mod damage;
#[path = "../fuzz/targets/dice.rs"]
#[allow(dead_code, reason = "the fuzzer uses the rest")]
mod dice;
mod packages;
mod program;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Parser, Subcommand};

#[derive(Parser)]
struct Arguments {
    /// The skelhint to try
    #[arg(long, default_value = "target/release/skelhint")]
    program: PathBuf,
    /// Where the hinted fonts, and the damaged ones that show a fault, are left
    #[arg(long, default_value = "target/sweep")]
    output: PathBuf,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Hint and check every font of some Debian packages
    Packages {
        /// The packages [default: those in packages.txt]
        names: Vec<String>,
        /// The sizes to check [default: those of skelhint check]
        #[arg(long)]
        sizes: Option<String>,
    },
    /// Hint truncated and corrupted copies of real fonts, under limits of time and memory
    Corrupt {
        #[arg(long, default_value_t = 1000)]
        copies: u64,
        /// The number of the first copy; a number always gives the same damage
        #[arg(long, default_value_t = 0)]
        first: u64,
    },
}

fn main() -> std::io::Result<ExitCode> {
    let Arguments { program, output, command } = Arguments::parse();
    let program = program::Program::at(&program)?;
    let faults = match command {
        Command::Packages { names, sizes } => packages::sweep(&program, &output, &names, sizes.as_deref())?,
        Command::Corrupt { copies, first } => {
            corrupt::sweep(&program, &output.join("corrupt"), first..first + copies)?
        }
    };
    Ok(if faults == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

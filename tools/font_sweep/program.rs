//! The program under test.

use std::io;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

pub const SECONDS: u32 = 20;
const DEADLOCK_SECONDS: u32 = 300;
pub const ADDRESS_SPACE: u64 = 4_000_000_000;

pub struct Program(PathBuf);

impl Program {
    pub fn at(path: &Path) -> io::Result<Self> {
        let missing =
            |cause| io::Error::other(format!("{}: {cause}; run cargo build --release", path.display()));
        path.canonicalize().map(Self).map_err(missing)
    }

    pub fn command(&self) -> Command {
        Command::new(&self.0)
    }

    /// Killed when its time is up, and refused memory past its limit. The time is the processor's, summed
    /// over all threads, so that a busy machine changes nothing; the clock only ends a deadlock.
    pub fn limited(&self) -> Command {
        let mut command = Command::new("timeout");
        command.args(["-s", "KILL", &DEADLOCK_SECONDS.to_string(), "prlimit", "--core=0"]);
        command.args([format!("--cpu={SECONDS}"), format!("--as={ADDRESS_SPACE}")]);
        command.arg(&self.0);
        command
    }
}

/// The exit status, and the start of what was printed.
pub fn describe(output: &Output) -> String {
    let text = String::from_utf8_lossy(&[&output.stderr[..], &output.stdout].concat()).into_owned();
    let lines: Vec<_> = text.lines().filter(|line| !line.is_empty()).take(4).collect();
    format!("{}: {}", output.status, lines.join(" | "))
}

//! Feeds every parser and interpreter seeded, half-sound input, and keeps what breaks one.
//! See docs/limits.md. It needs Linux.

mod supervisor;
mod targets;
#[path = "../../tests/common/tiny_font.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod tiny_font;
mod worker;

use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;
use std::{env, fs, io, thread};

use clap::Parser;

use targets::{TARGETS, Target};

#[derive(Parser)]
struct Arguments {
    /// The targets, which run side by side [default: all]
    #[arg(value_parser = target_named)]
    targets: Vec<&'static Target>,
    /// How long to run, by the clock
    #[arg(long, default_value_t = 600)]
    seconds: u64,
    /// The number of the first input
    #[arg(long, default_value_t = 0)]
    first: u64,
    /// Where failing inputs are left
    #[arg(long, default_value = "target/fuzz")]
    output: PathBuf,
    /// Give one saved input to its target, with no limits
    #[arg(long, value_name = "FILE", requires = "targets")]
    replay: Option<PathBuf>,
    #[arg(long, hide = true, requires = "targets")]
    worker: bool,
}

fn target_named(name: &str) -> Result<&'static Target, String> {
    let names = || TARGETS.each_ref().map(|target| target.name).join(", ");
    TARGETS.iter().find(|target| target.name == name).ok_or_else(|| format!("the targets are {}", names()))
}

/// The editor's target starts this, so that there is no second program to build.
fn skelhint_program() -> PathBuf {
    env::current_exe().expect("the fuzzer knows its own path")
}

fn main() -> io::Result<ExitCode> {
    if env::args().nth(1).is_some_and(|command| command == "edit") {
        return Ok(skelhint::run_command());
    }
    let Arguments { mut targets, seconds, first, output, replay, worker } = Arguments::parse();
    let time = Duration::from_secs(seconds);
    if let Some(file) = replay {
        println!("{}", if targets[0].accepts(&fs::read(file)?) { "accepted" } else { "refused" });
        return Ok(ExitCode::SUCCESS);
    }
    if worker {
        return worker::work(targets[0], first, time, &output).map(|()| ExitCode::SUCCESS);
    }
    if targets.is_empty() {
        targets.extend(&TARGETS);
    }
    fs::create_dir_all(&output)?;
    let faults = thread::scope(|scope| {
        let output = &output;
        let start = |target| scope.spawn(move || supervisor::run(target, first, time, output));
        let runs: Vec<_> = targets.into_iter().map(start).collect();
        runs.into_iter().map(|run| run.join().expect("no supervisor panics")).sum::<io::Result<u64>>()
    })?;
    Ok(if faults == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

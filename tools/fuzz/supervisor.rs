//! Keeps one target's worker running under a cap on memory, and saves each input that kills it.

use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};
use std::{env, fs, io};

use crate::targets::Target;
use crate::worker::input_in_hand;

/// No input is much over 100 kB, so one that needs this has multiplied.
const ADDRESS_SPACE: u64 = 1 << 30;

/// Prints the faults and a summary, and returns the number of faults.
pub fn run(target: &Target, first: u64, time: Duration, folder: &Path) -> io::Result<u64> {
    let (name, started) = (target.name, Instant::now());
    let (mut seed, mut accepted, mut faults, mut spent, mut longest) = (first, 0, 0, 0, 0);
    while let Some(left) = time.checked_sub(started.elapsed()) {
        let worker = Command::new("prlimit")
            .args(["--core=0", &format!("--as={ADDRESS_SPACE}")])
            .arg(env::current_exe()?)
            .args([name, "--worker", &format!("--first={seed}")])
            .args([&format!("--seconds={}", left.as_secs() + 1), "--output"])
            .arg(folder)
            // Threads and their arenas take address space by the number of cores.
            .envs([("RAYON_NUM_THREADS", "1"), ("MALLOC_ARENA_MAX", "1")])
            .output()?;
        for (outcome, cost) in
            String::from_utf8_lossy(&worker.stdout).lines().flat_map(|line| line.split_once(' '))
        {
            let milliseconds: u64 = cost.parse().map_err(io::Error::other)?;
            seed += 1;
            accepted += u64::from(outcome == "true");
            spent += milliseconds;
            longest = longest.max(milliseconds);
        }
        if worker.status.success() {
            fs::remove_file(input_in_hand(target, folder))?;
        } else {
            let saved = folder.join(format!("{name}-{seed}.input"));
            let message = String::from_utf8_lossy(&worker.stderr);
            let cause: Vec<_> = message.lines().filter(|line| !line.is_empty()).take(2).collect();
            println!("FAULT {}: {}: {}", saved.display(), worker.status, cause.join(" "));
            fs::rename(input_in_hand(target, folder), saved)?;
            seed += 1;
            faults += 1;
        }
    }
    println!(
        "{name}: {} inputs in {} s, {accepted} accepted, {faults} faults; the others took {} processor seconds, the slowest {longest} ms",
        seed - first,
        started.elapsed().as_secs(),
        spent / 1000
    );
    Ok(faults)
}

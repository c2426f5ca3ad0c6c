//! The process that tries inputs until one kills it or the time is up.

use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::time::{Duration, Instant};
use std::{fs, io, process, thread};

use crate::targets::Target;

/// Processor time for one input, so that a busy machine changes nothing. Most take a few milliseconds.
const HANG: Duration = Duration::from_secs(10);
/// The clock only ends a deadlock.
const DEADLOCK: Duration = Duration::from_secs(600);
const WATCH_INTERVAL: Duration = Duration::from_millis(500);
/// Linux counts processor time in hundredths of a second.
const TICK: Duration = Duration::from_millis(10);

/// When the input in hand was begun, in processor time and by the clock.
static BEGUN: Mutex<Option<(Duration, Instant)>> = Mutex::new(None);

/// Each input is written here before it is tried, since a crash leaves no time for that.
pub fn input_in_hand(target: &Target, folder: &Path) -> PathBuf {
    folder.join(format!("{}.input", target.name))
}

/// Prints a line for each input that ends well: whether it was accepted, and its processor milliseconds.
pub fn work(target: &Target, first: u64, time: Duration, folder: &Path) -> io::Result<()> {
    thread::spawn(watch);
    let started = Instant::now();
    for seed in (first..).take_while(|_| started.elapsed() < time) {
        let begun = processor_time();
        *BEGUN.lock().unwrap() = Some((begun, Instant::now()));
        let input = target.input(seed);
        fs::write(input_in_hand(target, folder), &input)?;
        println!("{} {}", target.accepts(&input), (processor_time() - begun).as_millis());
    }
    Ok(())
}

fn watch() {
    loop {
        thread::sleep(WATCH_INTERVAL);
        let begun = *BEGUN.lock().unwrap();
        if begun.is_some_and(|(spent, at)| processor_time() - spent > HANG || at.elapsed() > DEADLOCK) {
            eprintln!("it hangs");
            process::exit(1);
        }
    }
}

/// With that of the editors which have ended.
fn processor_time() -> Duration {
    let status = fs::read_to_string("/proc/self/stat").expect("this is Linux");
    // After the name, fields 12 to 15 are the user and system times of the process and its children.
    let fields = status.rsplit(')').next().unwrap_or_default().split_whitespace();
    TICK * fields.skip(11).take(4).flat_map(str::parse::<u32>).sum::<u32>()
}

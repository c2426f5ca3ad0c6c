//! Each stage of the driver, for the default method on one thread: the least time of several runs.
//!
//! `cargo bench --bench stages --features stage-benchmarks [-- FONT]`; DejaVu Sans without a font.

use std::num::NonZeroUsize;

const RUNS: usize = 10;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let path = std::env::args().skip(1).find(|word| !word.starts_with('-'));
    let font = path.map_or_else(|| Ok(dejavu::sans::regular().to_vec()), std::fs::read)?;
    let mut options = skelhint::Options::default();
    options.threads = Some(NonZeroUsize::MIN);
    let mut least = skelhint::time_stages(&font, &options)?;
    for _ in 1..RUNS {
        for (least, (_, time)) in least.iter_mut().zip(skelhint::time_stages(&font, &options)?) {
            least.1 = least.1.min(time);
        }
    }
    least.iter().for_each(|(stage, time)| println!("{stage:16}{:9.1} ms", time.as_secs_f64() * 1000.0));
    Ok(())
}

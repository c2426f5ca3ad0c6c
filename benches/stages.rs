//! Each stage of the default method, on DejaVu Sans and one thread.
//!
//! `cargo bench --bench stages --features stage-benchmarks`

use criterion::Criterion;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    rayon::ThreadPoolBuilder::new().num_threads(1).build_global()?;
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    skelhint::each_stage(dejavu::sans::regular(), |name, run| {
        criterion.bench_function(name, |bencher| bencher.iter(run));
    })?;
    criterion.final_summary();
    Ok(())
}

//! Glyphs a second on one core, by the skeleton method with and without polishing.

use std::num::NonZeroUsize;

use criterion::{Criterion, Throughput};
use skelhint::{Options, hint};

fn main() {
    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    let font = epaint_default_fonts::UBUNTU_LIGHT;
    let glyphs = hint(font, &Options::default()).expect("the font can be hinted").report.glyphs;
    let mut group = criterion.benchmark_group("Ubuntu Light");
    group.throughput(Throughput::Elements(glyphs.len() as u64));
    for (name, polish) in [("default", false), ("polish", true)] {
        let mut options = Options::default();
        (options.polish, options.threads) = (polish, Some(NonZeroUsize::MIN));
        group.bench_function(name, |bencher| bencher.iter(|| hint(font, &options)));
    }
    group.finish();
}

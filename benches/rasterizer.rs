//! Glyphs a second, interpreted and rendered, beside FreeType. See docs/measurements.md.

#[path = "../tests/common/freetype.rs"]
mod freetype;

use std::hint::black_box;

use cpu_time::ThreadTime;
use criterion::{Criterion, Throughput, criterion_group, criterion_main};
use freetype::FreeType;
use skelhint::{Mode, Options, Rasterizer};

const PPEM: u16 = 16;

fn rasterize(criterion: &mut Criterion) {
    let ours = skelhint::hint(epaint_default_fonts::UBUNTU_LIGHT, &Options::default()).unwrap().font;
    let fonts = [
        ("dejavu-sans", dejavu::sans::regular()),
        ("hack", epaint_default_fonts::HACK_REGULAR),
        ("ubuntu-by-skelhint", &ours),
    ];
    for (name, font) in fonts {
        for (mode, their_mode) in Mode::ALL.into_iter().zip(freetype::Mode::ALL) {
            let skelhint = Rasterizer::new(font, PPEM, mode).unwrap();
            let mut freetype = FreeType::new(font, their_mode).unwrap();
            freetype.set_ppem(PPEM).unwrap();
            let glyphs: Vec<_> = ('!'..='ÿ').filter_map(|character| skelhint.glyph_for(character)).collect();

            let mut group = criterion.benchmark_group(format!("{name}/{mode}"));
            group.throughput(Throughput::Elements(glyphs.len() as u64));
            let mut measure = |name: &str, work: &dyn Fn(u16)| {
                // The thread's own time keeps the comparison fair on a busy machine.
                let time = |rounds| {
                    let start = ThreadTime::now();
                    (0..rounds).for_each(|_| glyphs.iter().copied().for_each(work));
                    start.elapsed()
                };
                group.bench_function(name, |bencher| bencher.iter_custom(time));
            };
            measure("interpret/skelhint", &|glyph| drop(black_box(skelhint.outline(glyph).unwrap())));
            measure("interpret/freetype", &|glyph| freetype.load(glyph).unwrap());
            measure("render/skelhint", &|glyph| {
                drop(black_box(skelhint.outline(glyph).unwrap().bitmap().unwrap()))
            });
            measure("render/freetype", &|glyph| {
                freetype.load(glyph).and_then(|()| freetype.render_loaded()).unwrap()
            });
            group.finish();
        }
    }
}

criterion_group!(benches, rasterize);
criterion_main!(benches);

//! Transfers DejaVu Serif's bytecode to 256 glyphs of its bold, from bytes to bytes on one thread.

#[path = "../tools/transfer_table/excerpt.rs"]
mod excerpt;

use std::num::NonZeroUsize;

use criterion::Criterion;
use read_fonts::TableProvider;
use read_fonts::tables::glyf::Glyph;
use skelhint::{Fallback, Method, Options, Source, Strategy};

const GLYPHS: usize = 256;

fn main() {
    let mut options = Options::default();
    (options.method, options.fallback) = (Strategy::Transfer, Fallback::None);
    options.templates.fonts = vec![Source::new("DejaVu Serif", dejavu::serif::regular())];
    options.threads = NonZeroUsize::new(1);
    let hint = |font: &[u8]| skelhint::hint(font, &options).expect("DejaVu can be hinted");

    // Composites and empty glyphs take no matching, so they do not count.
    let bold = dejavu::serif::bold();
    let file = read_fonts::FontRef::new(bold).expect("a font");
    let (loca, glyf) = (file.loca(None).expect("a loca table"), file.glyf().expect("a glyf table"));
    let is_simple = |id: u16| {
        matches!(loca.get(id.into(), &glyf).and_then(|glyph| glyph.into_glyph()), Some(Glyph::Simple(_)))
    };
    let rows = hint(bold).report.glyphs;
    let mut transferred = rows.iter().filter(|row| row.method == Method::Transfer && is_simple(row.id));
    let last = transferred.nth(GLYPHS - 1).expect("enough glyphs transfer");
    let font = excerpt::first_glyphs(bold, usize::from(last.id) + 1);

    let mut criterion = Criterion::default().sample_size(10).configure_from_args();
    criterion.bench_function("transfer 256 glyphs", |bencher| bencher.iter(|| hint(&font)));
    criterion.final_summary();
}

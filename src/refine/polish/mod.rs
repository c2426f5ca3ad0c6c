//! Looks at every glyph at every text size in black and white, and corrects what it sees.

mod search;

use rayon::prelude::*;

use crate::bytecode::Compiler;
use crate::engine::interpreter::{Mode, Size};
use crate::engine::measures::{self, Gauge, Norms, TEXT_SIZES};
use crate::error::Error;
use crate::font::Font;
use crate::plan::{GlyphPlan, Plan};
use crate::units::{GlyphId, Ppem};
use search::{Correction, Search};

/// A glyph gets this many corrections, of two bytes each, and one more for every two of its points.
const CORRECTIONS_A_GLYPH: usize = 6;

/// What polishing may do to a glyph.
pub enum Role {
    /// Its hints may be corrected.
    Open,
    /// It has no hints, or they are the user's.
    Fixed,
    /// A composite of these glyphs, whose corrections it inherits.
    MadeOf(Vec<GlyphId>),
}

/// One size of the font as it was before polishing.
struct Sheet<'a> {
    size: Size<'a>,
    norms: Norms,
}

/// `build` makes the font of a plan. No glyph measures worse afterwards, at any size.
pub fn polish(
    plan: &mut Plan,
    roles: &[Role],
    build: impl Fn(&Plan) -> Result<Vec<u8>, Error>,
) -> Result<(), Error> {
    let bytes = build(plan)?;
    let font = Font::new(&bytes)?;
    let gauges = measures::gauges(&font, &font.glyph_ids().collect::<Vec<_>>());
    let sheet = |ppem| {
        Size::new(&font, ppem, Mode::Mono)
            .ok()
            .map(|size| Sheet { norms: measures::norms(&size, &gauges), size })
    };
    let sizes: Vec<_> = TEXT_SIZES.map(Ppem).filter(|ppem| plan.settings.sizes.contains(ppem)).collect();
    let sheets: Vec<_> = sizes.into_par_iter().filter_map(sheet).collect();

    let compiler = Compiler::new(&font, &plan.settings, &plan.controls);
    let correct = |(id, gauge): &(GlyphId, Gauge)| {
        let search = |sheet| {
            Search { id: *id, gauge, plan: &plan.glyphs[id.index()], compiler: &compiler, sheet }.run()
        };
        matches!(roles[id.index()], Role::Open)
            .then(|| (*id, affordable(sheets.iter().map(search).collect(), gauge)))
    };
    let mut corrections = vec![Vec::new(); roles.len()];
    let found: Vec<_> = gauges.par_iter().filter_map(correct).collect();
    found.into_iter().for_each(|(id, found)| corrections[id.index()] = found);

    // What helps a letter may harm a composite that uses it. Each round withdraws such corrections.
    let plain = plan.glyphs.clone();
    loop {
        plan.glyphs =
            plain.par_iter().zip(&corrections).map(|(glyph, found)| corrected(glyph, found)).collect();
        let harmful = harmful(&Font::new(&build(plan)?)?, &sheets, &gauges, roles, &corrections);
        if harmful.is_empty() {
            return Ok(());
        }
        harmful.into_iter().for_each(|(id, ppem)| corrections[id.index()].retain(|one| one.ppem != ppem));
    }
}

/// The corrections that win most. Those of one size build on each other, so they go in their order.
fn affordable(mut by_size: Vec<Vec<Correction>>, gauge: &Gauge) -> Vec<Correction> {
    let take_best = || {
        let open = by_size.iter_mut().filter(|list| !list.is_empty());
        Some(open.max_by(|a, b| a[0].gain.total_cmp(&b[0].gain))?.remove(0))
    };
    std::iter::from_fn(take_best).take(CORRECTIONS_A_GLYPH + gauge.shape.points.len() / 2).collect()
}

fn corrected(plan: &GlyphPlan, corrections: &[Correction]) -> GlyphPlan {
    search::with_changes(plan, corrections.iter().map(|correction| (correction.ppem, correction.change)))
}

/// The glyphs and sizes whose corrections make them, or a composite of them, measure worse.
fn harmful(
    font: &Font,
    sheets: &[Sheet],
    gauges: &[(GlyphId, Gauge)],
    roles: &[Role],
    corrections: &[Vec<Correction>],
) -> Vec<(GlyphId, Ppem)> {
    let at_size = |sheet: &Sheet| {
        let (ppem, mut harmful) = (sheet.size.ppem(), Vec::new());
        let Ok(size) = Size::new(font, ppem, Mode::Mono) else { return harmful };
        for (id, gauge) in gauges {
            let parts =
                if let Role::MadeOf(parts) = &roles[id.index()] { parts } else { std::slice::from_ref(id) };
            let changed =
                || parts.iter().filter(|part| corrections[part.index()].iter().any(|one| one.ppem == ppem));
            let score = |size| gauge.measure(size, *id, &sheet.norms).score();
            if changed().next().is_some() && score(&size) > score(&sheet.size) {
                harmful.extend(changed().map(|part| (*part, ppem)));
            }
        }
        harmful
    };
    sheets.par_iter().flat_map_iter(at_size).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pipeline::{Options, hint};

    #[test]
    fn no_glyph_measures_worse_at_any_size_and_many_measure_better() {
        let sample = include_bytes!("../../../samples/SkelSans-Regular.ttf");
        let options = |polish| Options { polish, sizes: 10..=14, ..Options::default() };
        let [plain, polished] = [false, true].map(|polish| hint(sample, &options(polish)).unwrap().font);
        let [plain, polished] = [&plain, &polished].map(|bytes| Font::new(bytes).unwrap());
        let gauges = measures::gauges(&plain, &plain.glyph_ids().collect::<Vec<_>>());
        let mut mended = 0;
        for (ppem, mode) in
            (10..=14).flat_map(|ppem| [Mode::Mono, Mode::Smooth].map(|mode| (Ppem(ppem), mode)))
        {
            let sizes = [&plain, &polished].map(|font| Size::new(font, ppem, mode).unwrap());
            let norms = measures::norms(&sizes[0], &gauges);
            for (id, gauge) in &gauges {
                let [before, after] = sizes.each_ref().map(|size| gauge.measure(size, *id, &norms).score());
                assert!(after <= before, "glyph {id} at {ppem} ppem in {mode}: {before} became {after}");
                mended += usize::from(after < before);
            }
        }
        assert!(mended > 50, "only {mended} renderings were mended");
    }
}

//! Whether a glyph's transfer succeeded. The tests use this too.

use read_fonts::tables::glyf::Glyph;
use read_fonts::{FontRef, TableProvider};
use skelhint::{GlyphReport, Hinted, Method};

use crate::common::freetype::{FreeType, Mode};

pub const CHARACTERS: &str = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
const LEAST_KEPT_PERCENT: usize = 80;
const SIZES: [u16; 3] = [38, 50, 72];
/// Two pixels, in 64ths.
const FURTHEST_MOVE: i32 = 128;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

pub struct Outcome<'a> {
    pub character: char,
    pub row: &'a GlyphReport,
    /// In 64ths of a pixel.
    pub furthest_move: i32,
}

impl Outcome<'_> {
    pub fn succeeds(&self) -> bool {
        self.row.method == Method::Transfer
            && 100 * self.row.kept >= LEAST_KEPT_PERCENT * self.row.offered
            && self.furthest_move <= FURTHEST_MOVE
    }
}

/// One for each of the letters and figures that the font has.
pub fn outcomes(hinted: &Hinted) -> Fallible<Vec<Outcome<'_>>> {
    let file = FontRef::new(&hinted.font)?;
    let mut fitted = FreeType::new(&hinted.font, Mode::Mono)?.pedantic();
    let mut drawn = FreeType::new(&hinted.font, Mode::Mono)?.unhinted();
    let row = |character| Some((character, &hinted.report.glyphs[usize::from(fitted.glyph_for(character)?)]));
    let mut outcomes: Vec<_> = CHARACTERS
        .chars()
        .filter_map(row)
        .map(|(character, row)| Outcome { character, row, furthest_move: 0 })
        .collect();
    for ppem in SIZES {
        fitted.set_ppem(ppem)?;
        drawn.set_ppem(ppem)?;
        for outcome in &mut outcomes {
            let id = outcome.row.id;
            let points = fitted
                .outline(id)?
                .points
                .into_iter()
                .zip(drawn.outline(id)?.points)
                .zip(on_curve(&file, id)?);
            let moves: Vec<_> =
                points.filter(|(_, is_on)| *is_on).map(|((a, b), _)| [a[0] - b[0], a[1] - b[1]]).collect();
            // A sideways shift of the whole glyph does not count.
            let shift = moves.iter().map(|[dx, _]| dx).sum::<i32>() / moves.len().max(1) as i32;
            let lengths =
                moves.iter().map(|[dx, dy]| f64::from(dx - shift).hypot(f64::from(*dy)).ceil() as i32);
            outcome.furthest_move = lengths.fold(outcome.furthest_move, i32::max);
        }
    }
    Ok(outcomes)
}

fn on_curve(file: &FontRef, id: u16) -> Fallible<Vec<bool>> {
    Ok(match file.loca(None)?.get(id.into(), &file.glyf()?).and_then(|stored| stored.into_glyph()) {
        Some(Glyph::Simple(glyph)) => glyph.points().map(|point| point.on_curve).collect(),
        Some(Glyph::Composite(glyph)) => {
            let parts = glyph.components().map(|part| on_curve(file, part.glyph.to_u32() as u16));
            parts.collect::<Fallible<Vec<_>>>()?.concat()
        }
        None => Vec::new(),
    })
}

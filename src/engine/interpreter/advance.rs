//! Which advance width each engine gives a glyph.

use super::math::nearest_pixel;
use super::{Mode, Size};
use crate::units::GlyphId;

impl Size<'_> {
    /// `measured` is the distance between the phantom points. Hints could move them if `is_hinted`.
    pub(super) fn advance(&self, id: GlyphId, measured: i32, is_hinted: bool) -> i32 {
        if self.memory.is_none() && self.stem_hints.is_none() {
            return measured;
        }
        let stored = self.device_advances.and_then(|all| all.get(id.index()));
        let linear =
            || self.unscaled(id).map_or(measured, |(glyph, _)| self.environment.scale.apply(glyph.advance.0));
        match (self.mode(), stored) {
            (Mode::DirectWrite, _) => linear(),
            (_, Some(&pixels)) if is_hinted => i32::from(pixels) * 64,
            (Mode::ClearType, _) => {
                let mono =
                    self.compatible_widths.as_ref().filter(|_| !self.font().is_linear(id, self.ppem()));
                let hinted = mono.and_then(|mono| mono.load(id).ok());
                hinted.map_or_else(|| nearest_pixel(linear()), |glyph| glyph.advance.0)
            }
            _ => nearest_pixel(measured),
        }
    }
}

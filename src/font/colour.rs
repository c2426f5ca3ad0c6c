//! The layers of colour glyphs.

use read_fonts::TableProvider;

use super::Font;
use crate::units::GlyphId;

/// Far above any real font's count; it bounds the work on records that share their layers.
const MOST_LAYERS: usize = 1 << 20;

impl Font<'_> {
    /// Each glyph of COLR version 0, with its layers. Version 1's paints are drawn without hints.
    pub fn colour_glyphs(&self) -> Vec<(GlyphId, Vec<GlyphId>)> {
        let Ok(colr) = self.file.colr() else { return Vec::new() };
        let mut budget = MOST_LAYERS;
        let layers = |id: GlyphId| {
            let indices = colr.v0_base_glyph(id.0.into())?;
            budget = budget.checked_sub(indices.len())?;
            let layers =
                indices.map_while(|index| colr.v0_layer(index)).map(|(layer, _)| GlyphId(layer.to_u16()));
            Some((id, layers.filter(|layer| layer.index() < self.glyph_count()).collect()))
        };
        self.glyph_ids().filter_map(layers).collect()
    }
}

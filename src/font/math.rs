//! The pieces that stretched mathematical signs are built of.

use std::collections::BTreeSet;

use read_fonts::TableProvider;

use super::Font;
use crate::units::GlyphId;

/// Far above any real font's count; it bounds the work on assemblies that share their offsets.
const MOST_PARTS: usize = 1 << 16;

impl Font<'_> {
    /// Every glyph that the MATH table names as a part of an assembly.
    pub fn assembly_parts(&self) -> BTreeSet<GlyphId> {
        let Ok(variants) = self.file.math().and_then(|math| math.math_variants()) else {
            return BTreeSet::new();
        };
        let (across, upright) = (variants.horiz_glyph_constructions(), variants.vert_glyph_constructions());
        let assemblies =
            across.iter().chain(upright.iter()).filter_map(|way| way.ok()?.glyph_assembly()?.ok());
        let parts = assemblies.flat_map(|assembly| assembly.part_records()).take(MOST_PARTS);
        parts
            .map(|part| GlyphId(part.glyph_id().to_u16()))
            .filter(|id| id.index() < self.glyph_count())
            .collect()
    }
}

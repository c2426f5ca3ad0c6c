//! Which glyphs the layout tables put in place of which.

use read_fonts::TableProvider;
use read_fonts::tables::gsub::{
    AlternateSubst, LigatureSubst, MultipleSubst, SingleSubst, SubstitutionLookup, SubstitutionSubtables,
};
use read_fonts::types::GlyphId16;

use super::Font;
use crate::units::GlyphId;

/// Far above any real font's count; it bounds the work on tables that share their offsets.
const MOST_SUBSTITUTIONS: usize = 1 << 20;

#[derive(Clone, Copy, Debug)]
pub struct Substitution {
    /// The glyph that is replaced; for a ligature, the first.
    pub from: GlyphId,
    pub to: GlyphId,
    /// The first feature that uses it directly.
    pub feature: Option<[u8; 4]>,
}

impl Font<'_> {
    /// Every substitution that can be read, in lookup order.
    pub fn substitutions(&self) -> Vec<Substitution> {
        let Ok(gsub) = self.file.gsub() else { return Vec::new() };
        let Ok(lookups) = gsub.lookup_list() else { return Vec::new() };
        let mut features = vec![None; lookups.lookup_count().into()];
        if let Ok(list) = gsub.feature_list() {
            // `aalt` gathers all other features' substitutions, and so says nothing about them.
            let records = list.feature_records().iter().filter(|record| record.feature_tag() != "aalt");
            let uses = records
                .filter_map(|record| Some((record.feature_tag(), record.feature(list.offset_data()).ok()?)));
            let uses = uses.flat_map(|(tag, feature)| {
                feature.lookup_list_indices().iter().map(move |index| (tag, index.get()))
            });
            for (tag, index) in uses.take(MOST_SUBSTITUTIONS) {
                if let Some(slot) = features.get_mut(usize::from(index)) {
                    slot.get_or_insert(tag.to_be_bytes());
                }
            }
        }
        let mut reader = Reader { found: Vec::new(), feature: None, budget: MOST_SUBSTITUTIONS };
        for (lookup, feature) in lookups.lookups().iter().zip(features) {
            reader.feature = feature;
            lookup.ok().and_then(|lookup| reader.read(&lookup));
        }
        reader.found.retain(|found| found.from.max(found.to).index() < self.glyph_count());
        reader.found
    }
}

struct Reader {
    found: Vec<Substitution>,
    feature: Option<[u8; 4]>,
    budget: usize,
}

impl Reader {
    fn spend(&mut self) -> Option<()> {
        self.budget = self.budget.checked_sub(1)?;
        Some(())
    }

    fn add(
        &mut self,
        from: read_fonts::types::GlyphId,
        to: impl IntoIterator<Item = GlyphId16>,
    ) -> Option<()> {
        self.spend()?;
        for to in to {
            self.spend()?;
            self.found.push(Substitution {
                from: GlyphId(from.to_u32().try_into().ok()?),
                to: GlyphId(to.to_u16()),
                feature: self.feature,
            });
        }
        Some(())
    }

    /// Stops at the first thing that cannot be read.
    fn read(&mut self, lookup: &SubstitutionLookup) -> Option<()> {
        match lookup.subtables().ok()? {
            SubstitutionSubtables::Single(tables) => tables.iter().try_for_each(|table| {
                self.spend()?;
                match table.ok()? {
                    SingleSubst::Format1(table) => table.coverage().ok()?.iter().try_for_each(|from| {
                        self.add(
                            from,
                            [GlyphId16::new(
                                (from.to_u32() as u16).wrapping_add_signed(table.delta_glyph_id()),
                            )],
                        )
                    }),
                    SingleSubst::Format2(table) => {
                        let mut pairs = table.coverage().ok()?.iter().zip(table.substitute_glyph_ids());
                        pairs.try_for_each(|(from, to)| self.add(from, [to.get()]))
                    }
                    _ => None,
                }
            }),
            SubstitutionSubtables::Multiple(tables) => tables.iter().try_for_each(|table| {
                let MultipleSubst::Format1(table) = self.spend().and(table.ok())? else { return None };
                let mut sets = table.coverage().ok()?.iter().zip(table.sequences().iter());
                sets.try_for_each(|(from, set)| {
                    self.add(from, set.ok()?.substitute_glyph_ids().iter().map(|to| to.get()))
                })
            }),
            SubstitutionSubtables::Alternate(tables) => tables.iter().try_for_each(|table| {
                let AlternateSubst::Format1(table) = self.spend().and(table.ok())? else { return None };
                let mut sets = table.coverage().ok()?.iter().zip(table.alternate_sets().iter());
                sets.try_for_each(|(from, set)| {
                    self.add(from, set.ok()?.alternate_glyph_ids().iter().map(|to| to.get()))
                })
            }),
            SubstitutionSubtables::Ligature(tables) => tables.iter().try_for_each(|table| {
                let LigatureSubst::Format1(table) = self.spend().and(table.ok())? else { return None };
                let mut sets = table.coverage().ok()?.iter().zip(table.ligature_sets().iter());
                sets.try_for_each(|(from, set)| {
                    self.add(
                        from,
                        set.ok()?
                            .ligatures()
                            .iter()
                            .map_while(Result::ok)
                            .map(|found| found.ligature_glyph()),
                    )
                })
            }),
            _ => None,
        }
    }
}

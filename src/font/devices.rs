//! hdmx, LTSH and VDMX: each glyph's hinted advance, the size from which that is as scaled, and the
//! highest and lowest pixel of the font.

use std::collections::{BTreeMap, BTreeSet};

use encoding_rs::WINDOWS_1252;

use super::{Font, Tables, patch, word};
use crate::units::{GlyphId, Ppem};

const HDMX_HEADER: usize = 8;
/// A record's size and its widest advance.
const HDMX_RECORD_HEADER: usize = 2;
const HDMX_ALIGNMENT: usize = 4;
/// No hints take more pixels than this from an advance.
const MOST_LOST_ADVANCE: f64 = 2.0;
pub(super) const LTSH_HEADER: usize = 4;
/// From this size on, LTSH counts an advance as scaled if it is within this share of that.
const LENIENT_FROM: u16 = 50;
const LENIENCE: f64 = 0.02;
const VDMX_HEADER: usize = 6;
const VDMX_RATIO: usize = 4;
const VDMX_GROUP_HEADER: usize = 4;
const VDMX_RECORD: usize = 6;
/// No table has larger sizes in practice, and LTSH and hdmx cannot.
const LARGEST_SIZE: u16 = 255;

/// A glyph in black and white at one size, in pixels.
pub struct DeviceMetrics {
    pub glyph: GlyphId,
    pub ppem: Ppem,
    pub advance: i32,
    /// The bottom and the top of its ink.
    pub rows: Option<[i32; 2]>,
}

#[derive(Debug, thiserror::Error)]
#[error("its {0} table is damaged, or was made before glyphs were added; remove it, or make it anew")]
pub struct Unusable(&'static str);

/// A VDMX record's place in its table, and whether it covers only the characters of Windows-1252.
type Extent = (usize, bool);

impl Tables {
    /// The sizes that any of the three tables speaks of.
    pub fn device_sizes(&self) -> Result<Vec<Ppem>, Unusable> {
        let mut sizes: BTreeSet<_> = self.advance_records()?.into_iter().map(|(ppem, _)| ppem).collect();
        sizes.extend(self.extents()?.into_iter().map(|(ppem, _)| ppem));
        sizes.extend((1..=LARGEST_SIZE).map(Ppem).filter(|_| self.has(b"LTSH")));
        Ok(sizes.into_iter().filter(|ppem| (1..=LARGEST_SIZE).contains(&ppem.0)).collect())
    }

    /// Brings the tables up to date for some glyphs, measured at each of [`Tables::device_sizes`].
    /// They grow if glyphs were added at the font's end.
    pub fn record_device_metrics(&mut self, font: &Font, measured: &[DeviceMetrics]) -> Result<(), Unusable> {
        self.record_advances(font, measured)?;
        self.record_thresholds(font, measured)?;
        self.record_extents(font, measured)
    }

    /// Each size of hdmx, with its advances and their padding.
    fn advance_records(&self) -> Result<Vec<(Ppem, &[u8])>, Unusable> {
        let Some(table) = self.get(b"hdmx") else { return Ok(Vec::new()) };
        let records = || {
            let length = usize::from(word(table, 4)?) << 16 | usize::from(word(table, 6)?);
            let record = |place: u16| {
                let record = table.get(HDMX_HEADER + usize::from(place) * length..)?.get(..length)?;
                Some((Ppem((*record.first()?).into()), record.get(HDMX_RECORD_HEADER..)?))
            };
            (0..word(table, 2).filter(|count| *count <= LARGEST_SIZE)?).map(record).collect::<Option<_>>()
        };
        records().ok_or(Unusable("hdmx"))
    }

    fn record_advances(&mut self, font: &Font, measured: &[DeviceMetrics]) -> Result<(), Unusable> {
        let Some(old) = self.get(b"hdmx") else { return Ok(()) };
        let length = (HDMX_RECORD_HEADER + font.glyph_count()).next_multiple_of(HDMX_ALIGNMENT);
        let mut table = [&old[..4], &(length as u32).to_be_bytes()].concat();
        for (ppem, advances) in self.advance_records()? {
            check_cover(font, listed(font, ppem, advances), measured).ok_or(Unusable("hdmx"))?;
            let mut advances = advances.to_vec();
            advances.resize(font.glyph_count(), 0);
            for own in measured.iter().filter(|own| own.ppem == ppem) {
                advances[own.glyph.index()] = own.advance.clamp(0, u8::MAX.into()) as u8;
            }
            table.extend([ppem.0 as u8, advances.iter().copied().max().unwrap_or(0)]);
            advances.resize(length - HDMX_RECORD_HEADER, 0);
            table.extend(advances);
        }
        self.set(b"hdmx", table);
        Ok(())
    }

    fn record_thresholds(&mut self, font: &Font, measured: &[DeviceMetrics]) -> Result<(), Unusable> {
        let Some(old) = self.get(b"LTSH") else { return Ok(()) };
        let listed = word(old, 2).map(usize::from).filter(|count| LTSH_HEADER + count <= old.len());
        listed.and_then(|listed| check_cover(font, listed, measured)).ok_or(Unusable("LTSH"))?;
        let mut table = old.to_vec();
        table.resize(LTSH_HEADER + font.glyph_count(), 1);
        patch(&mut table, 2, &(font.glyph_count() as u16).to_be_bytes());
        measured.iter().for_each(|own| table[LTSH_HEADER + own.glyph.index()] = 1);
        for own in measured {
            let scaled = scaled_advance(font, own.glyph, own.ppem);
            let allowed = if own.ppem.0 >= LENIENT_FROM { LENIENCE * scaled } else { 0.0 };
            if (f64::from(own.advance) - scaled).abs() > allowed {
                let threshold = &mut table[LTSH_HEADER + own.glyph.index()];
                *threshold = (*threshold).max((own.ppem.0 as u8).saturating_add(1));
            }
        }
        self.set(b"LTSH", table);
        Ok(())
    }

    fn extents(&self) -> Result<BTreeSet<(Ppem, Extent)>, Unusable> {
        let Some(table) = self.get(b"VDMX") else { return Ok(BTreeSet::new()) };
        let extents = || {
            let (ratios, mut groups, mut extents) =
                (usize::from(word(table, 4)?), BTreeSet::new(), BTreeSet::new());
            for ratio in 0..ratios {
                let is_subset = word(table, 0)? == 0 && *table.get(VDMX_HEADER + VDMX_RATIO * ratio)? == 1;
                groups.insert((
                    usize::from(word(table, VDMX_HEADER + VDMX_RATIO * ratios + 2 * ratio)?),
                    is_subset,
                ));
            }
            for (group, is_subset) in groups {
                for record in 0..usize::from(word(table, group)?.min(LARGEST_SIZE)) {
                    let at = group + VDMX_GROUP_HEADER + VDMX_RECORD * record;
                    word(table, at + 4)?;
                    extents.insert((Ppem(word(table, at)?), (at, is_subset)));
                }
            }
            Some(extents)
        };
        extents().ok_or(Unusable("VDMX"))
    }

    /// Windows spaces lines by these, so they only grow, and only where ink would be clipped.
    fn record_extents(&mut self, font: &Font, measured: &[DeviceMetrics]) -> Result<(), Unusable> {
        let Some(mut table) = self.get(b"VDMX").map(<[u8]>::to_vec) else { return Ok(()) };
        let bytes: Vec<u8> = (b' '..=u8::MAX).collect();
        let subset: BTreeSet<_> =
            WINDOWS_1252.decode(&bytes).0.chars().filter_map(|own| font.glyph_for(own)).collect();
        let mut reached = BTreeMap::<_, [i32; 2]>::new();
        for (own, [bottom, top]) in measured.iter().filter_map(|own| Some((own, own.rows?))) {
            for is_subset in [false, subset.contains(&own.glyph)] {
                let all = reached.entry((own.ppem, is_subset)).or_insert([bottom, top]);
                *all = [all[0].min(bottom), all[1].max(top)];
            }
        }
        for (ppem, (at, is_subset)) in self.extents()? {
            let Some(&[bottom, top]) = reached.get(&(ppem, is_subset)) else { continue };
            let [highest, lowest] = [2, 4].map(|field| word(&table, at + field).unwrap_or(0) as i16);
            patch(&mut table, at + 2, &highest.max(top as i16).to_be_bytes());
            patch(&mut table, at + 4, &lowest.min(bottom as i16).to_be_bytes());
        }
        self.set(b"VDMX", table);
        Ok(())
    }
}

/// In whole pixels, without hints.
fn scaled_advance(font: &Font, glyph: GlyphId, ppem: Ppem) -> f64 {
    let units = font.hmtx.advance(glyph.0.into()).unwrap_or(0);
    (f64::from(units) * f64::from(ppem.0) / f64::from(font.units_per_em().0)).round()
}

/// How many glyphs a record of hdmx lists. It is padded with zeros, which no wide glyph can have been given.
fn listed(font: &Font, ppem: Ppem, advances: &[u8]) -> usize {
    let zeros = advances.iter().rev().take(HDMX_ALIGNMENT - 1).take_while(|advance| **advance == 0).count();
    let is_wide = |place: &usize| scaled_advance(font, GlyphId::new(*place), ppem) > MOST_LOST_ADVANCE;
    (advances.len() - zeros..advances.len().min(font.glyph_count())).find(is_wide).unwrap_or(advances.len())
}

/// None if a glyph that a table does not list has not been measured either.
fn check_cover(font: &Font, listed: usize, measured: &[DeviceMetrics]) -> Option<()> {
    font.glyph_ids().skip(listed).all(|id| measured.iter().any(|own| own.glyph == id)).then_some(())
}

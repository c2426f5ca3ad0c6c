//! What sanitizers and strict engines object to in a font's tables, without running its programs.

use read_fonts::TableProvider;
use read_fonts::tables::glyf::{self as raw, CompositeGlyphFlags, SimpleGlyphFlags};

use super::{Body, Component, Font, Glyph, GlyphError, Limits};
use crate::units::GlyphId;

/// The OpenType Sanitizer, and so every browser, rejects fpgm, prep and cvt from this size on.
const MAX_HINT_TABLE_BYTES: usize = 128 << 10;
/// The flags of the head table.
const HINTS_DEPEND_ON_SIZE: u16 = 1 << 2;
const INTEGER_PPEM: u16 = 1 << 3;
const HINTS_ALTER_ADVANCES: u16 = 1 << 4;
const RESERVED_POINT_FLAG: u8 = 1 << 7;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flaw {
    pub kind: &'static str,
    pub message: String,
    /// False for what sanitizers repair or drop without harm to the glyphs.
    pub is_error: bool,
}

fn error(kind: &'static str, message: impl ToString) -> Flaw {
    Flaw { kind, message: message.to_string(), is_error: true }
}

fn warning(kind: &'static str, message: impl ToString) -> Flaw {
    Flaw { is_error: false, ..error(kind, message) }
}

impl Font<'_> {
    pub fn table_flaws(&self) -> Vec<Flaw> {
        let mut flaws = Vec::new();
        let length = |tag| self.table(tag).map_or(0, <[u8]>::len);
        for (tag, name) in [(b"fpgm", "fpgm"), (b"prep", "prep"), (b"cvt ", "cvt")] {
            if length(tag) >= MAX_HINT_TABLE_BYTES {
                let message =
                    format!("{name} has {} bytes, and browsers need less than 128 KiB", length(tag));
                flaws.push(error("table-size", message));
            }
        }
        if length(b"cvt ") % 2 != 0 {
            flaws.push(error("cvt-length", "cvt has an odd number of bytes"));
        }
        if !self.loca.all_offsets_are_ascending() {
            flaws.push(error("loca-order", "the offsets in loca are out of order"));
        }
        let zones = self.limits().zones;
        if !(1..=2).contains(&zones) {
            flaws.push(warning("max-zones", format!("maxZones is {zones}, not 1 or 2")));
        }
        let flags = self.head.flags().bits();
        if length(b"fpgm") > 0 && flags & INTEGER_PPEM == 0 {
            flaws.push(warning(
                "head-flags",
                "bit 3 of head.flags is clear, so hints run at fractional sizes",
            ));
        }
        if length(b"hdmx") > 0 && flags & (HINTS_DEPEND_ON_SIZE | HINTS_ALTER_ADVANCES) == 0 {
            flaws.push(warning("hdmx", "browsers drop hdmx, since bits 2 and 4 of head.flags are clear"));
        }
        if self.table(b"gasp").is_some() && !self.has_sound_gasp() {
            flaws.push(warning("gasp", "browsers drop gasp, since its ranges do not ascend to 0xFFFF"));
        }
        flaws
    }

    fn has_sound_gasp(&self) -> bool {
        self.file.gasp().is_ok_and(|gasp| {
            let ends = || gasp.gasp_ranges().iter().map(|range| range.range_max_ppem());
            ends().is_sorted_by(|a, b| a < b) && ends().next_back() == Some(u16::MAX)
        })
    }

    pub fn glyph_flaws(&self, id: GlyphId) -> Result<Vec<Flaw>, GlyphError> {
        let (glyph, shape) = (self.glyph(id)?, self.shape(id)?);
        let Limits { program_bytes, points, contours, composite_points, composite_contours, .. } =
            self.limits();
        let mut flaws = Vec::new();
        let mut limit = |kind, name: &str, declared: u16, used: usize| {
            if used > declared.into() {
                flaws.push(error(kind, format!("it needs {used}, but {name} is {declared}")));
            }
        };
        limit("max-program-size", "maxSizeOfInstructions", program_bytes, glyph.instructions.len());
        match &glyph.body {
            Body::Simple { .. } => {
                limit("max-points", "maxPoints", points, shape.points.len());
                limit("max-contours", "maxContours", contours, shape.contour_ends.len());
                flaws.extend(self.flag_flaw(id));
            }
            Body::Composite(components) => {
                limit("max-points", "maxCompositePoints", composite_points, shape.points.len());
                limit("max-contours", "maxCompositeContours", composite_contours, shape.contour_ends.len());
                limit("max-components", "maxComponentElements", self.limits().components, components.len());
                limit(
                    "max-component-depth",
                    "maxComponentDepth",
                    self.limits().component_depth,
                    self.depth(id),
                );
                flaws.extend(unannounced_program(&glyph, components));
                let empty = shape.parts.iter().find(|part| part.points.is_empty());
                flaws.extend(empty.map(|part| {
                    let id = part.component.glyph;
                    warning(
                        "empty-component",
                        format!("its component {id} is empty, which troubles DirectWrite"),
                    )
                }));
            }
        }
        Ok(flaws)
    }

    /// How deep a glyph's components nest. Its shape must be readable, which rules out cycles.
    fn depth(&self, id: GlyphId) -> usize {
        let components = self.components(id).unwrap_or_default();
        components.iter().map(|component| 1 + self.depth(component.glyph)).max().unwrap_or(0)
    }

    fn flag_flaw(&self, id: GlyphId) -> Option<Flaw> {
        let raw::Glyph::Simple(glyph) = self.stored_glyph(id)? else { return None };
        let (mut bytes, mut point) = (glyph.glyph_data().iter().copied(), 0);
        while point < glyph.num_points() {
            let bits = bytes.next()?;
            let flags = SimpleGlyphFlags::from_bits_truncate(bits);
            let repeats = if flags.contains(SimpleGlyphFlags::REPEAT_FLAG) { bytes.next() } else { None };
            let wrong = [
                (bits & RESERVED_POINT_FLAG != 0, "sets the reserved flag, bit 7"),
                (
                    point > 0 && flags.contains(SimpleGlyphFlags::OVERLAP_SIMPLE),
                    "sets the first point's overlap flag",
                ),
                (repeats == Some(0), "repeats its flags zero times"),
            ];
            if let Some((_, what)) = wrong.into_iter().find(|(applies, _)| *applies) {
                return Some(error("point-flags", format!("point {point} {what}")));
            }
            point += 1 + usize::from(repeats.unwrap_or(0));
        }
        None
    }
}

fn unannounced_program(glyph: &Glyph, components: &[Component]) -> Option<Flaw> {
    let announces =
        |component: &Component| component.flags.contains(CompositeGlyphFlags::WE_HAVE_INSTRUCTIONS);
    let (last, others) = components.split_last()?;
    (!announces(last) && (others.iter().any(announces) || !glyph.instructions.is_empty())).then(|| {
        warning(
            "instructions-flag",
            "WE_HAVE_INSTRUCTIONS is not on its last component, where FreeType looks",
        )
    })
}

//! What WOFF2's repacking of the glyf table needs to know about glyphs.

use read_fonts::tables::glyf::Glyph as Stored;

use super::write::{HEAD_FLAGS, HEAD_LOCA_FORMAT};
use super::{Body, Font, Tables, patch, word};

/// The bit of head's flags that marks a font as losslessly transformed.
const TRANSFORMED: u16 = 1 << 11;

impl Tables {
    /// Marks the font as WOFF2 requires. It also gets long offsets: they cost nothing once glyf is
    /// repacked, and decoders pad glyphs, which can take them out of the reach of short ones.
    pub fn prepare_for_repacking(&mut self) {
        let mut head = self.get(b"head").unwrap_or_default().to_vec();
        if word(&head, HEAD_LOCA_FORMAT) == Some(0) {
            let short = self.get(b"loca").unwrap_or_default().as_chunks().0.iter();
            let long = short.flat_map(|half| (2 * u32::from(u16::from_be_bytes(*half))).to_be_bytes());
            self.set(b"loca", long.collect());
        }
        let flags = word(&head, HEAD_FLAGS).unwrap_or(0) | TRANSFORMED;
        patch(&mut head, HEAD_FLAGS, &flags.to_be_bytes());
        patch(&mut head, HEAD_LOCA_FORMAT, &1u16.to_be_bytes());
        self.set(b"head", head);
    }
}

impl Font<'_> {
    /// Repacking cannot carry a damaged glyph, and the encoder drops the flag that marks overlaps.
    pub fn can_be_repacked(&self) -> bool {
        self.glyph_ids().all(|id| {
            let stored = self.loca.get(id.0.into(), &self.glyf).and_then(|glyph| glyph.into_glyph());
            self.glyph(id).is_ok()
                && !matches!(stored, Some(Stored::Simple(glyph)) if glyph.has_overlapping_contours())
        })
    }

    /// Whether every glyph has the same outline, origin and instructions in both fonts.
    pub fn draws_like(&self, other: &Font) -> bool {
        self.glyph_ids().all(|id| {
            let (Ok(own), Ok(theirs)) = (self.glyph(id), other.glyph(id)) else { return false };
            match (&own.body, &theirs.body) {
                (Body::Simple { points: a, .. }, Body::Simple { points: b, .. }) if a.is_empty() => {
                    b.is_empty()
                }
                _ if (own.instructions, own.origin) != (theirs.instructions, theirs.origin) => false,
                (Body::Simple { points, contour_ends }, Body::Simple { points: p, contour_ends: ends }) => {
                    (points, contour_ends) == (p, ends)
                }
                (Body::Composite(a), Body::Composite(b)) => {
                    let parts = |all: &[super::Component]| {
                        all.iter().map(|part| (part.glyph, part.transform, part.flags)).collect::<Vec<_>>()
                    };
                    parts(a) == parts(b)
                }
                _ => false,
            }
        })
    }
}

//! Finds legal hints that come out differently from one engine to the next.
//!
//! A fault in a shared instruction or control value is reported once, with the first glyph that shows it.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::finding::{CodePlace, Finding};
use crate::engine::interpreter::{ControlScaling, Habit, Mode, Notes, Program, Quirk, Site, Size};
use crate::engine::raster::GridPoint;
use crate::font::{Attachment, Font};
use crate::units::{CvtId, GlyphId};

/// In 64ths of a pixel. Scaling alone moves a point by one or two; this much is another row or column.
const VISIBLE_MOVE: u32 = 32;

/// What tells one finding from another of its kind.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Cause {
    /// An instruction that is wrong whichever glyph reaches it.
    Shared(Program, usize),
    InGlyph(Option<GlyphId>, Program, usize),
    ControlValue(CvtId),
}

#[derive(Default)]
pub struct Portability(BTreeMap<(&'static str, Cause), Finding>);

impl Portability {
    /// `glyphs` has the notes of each glyph's load. Sizes must come in ascending order.
    pub fn examine(&mut self, size: &Size, glyphs: &[(GlyphId, Notes)]) {
        let own = glyphs.iter().flat_map(|(id, notes)| {
            // A component's habits are left to its own turn.
            notes.habits.iter().filter(|(site, _)| site.glyph == Some(*id))
        });
        let mut question = None;
        for &(site, habit) in size.notes().habits.iter().chain(own) {
            let in_glyph = Cause::InGlyph(site.glyph, site.program, site.offset);
            match habit {
                Habit::ReadsReservedStorage(index) => {
                    let message = format!("ClearType may read storage location {index} as 0");
                    self.add(size, shared(site), at(site, "reserved-storage", message));
                }
                Habit::RepeatsIup => {
                    let message = "IUP has run on this axis, and some engines shift points again";
                    self.add(size, in_glyph, at(site, "second-iup", message));
                }
                Habit::UnsortedDeltas => {
                    let message = "the sizes do not ascend, so some engines miss exceptions";
                    self.add(size, in_glyph, at(site, "unsorted-deltas", message));
                }
                Habit::AsksForGrayscale => question = question.or(Some(site)),
            }
        }
        if let Some(site) = question.filter(|_| size.mode() == Mode::Mono) {
            self.try_apples_answers(size, site);
        }
        self.find_heights_along_x(size, glyphs);
        for scaling in ControlScaling::ALL {
            self.find_ties(size, scaling, glyphs);
        }
    }

    pub fn findings(self) -> impl Iterator<Item = Finding> {
        self.0.into_values()
    }

    fn add(&mut self, size: &Size, cause: Cause, finding: Finding) {
        self.0.entry((finding.kind, cause)).or_insert(finding).shows_at(size.ppem(), size.mode());
    }

    /// The font has hints for black and white alone, and Apple's engine gets just those.
    fn try_apples_answers(&mut self, mono: &Size, site: Site) {
        let (font, ppem) = (mono.font(), mono.ppem());
        let (Ok(gray), Ok(apple)) = (Size::new(font, ppem, Mode::Gray), mono.with_quirk(Quirk::AppleAnswers))
        else {
            return;
        };
        let ids: Vec<_> = font.glyph_ids().collect();
        let differs = |other: &Size| ids.par_iter().any(|&id| points(mono, id) != points(other, id));
        if differs(&gray) && !differs(&apple) {
            let message = "Apple's engine, version 7, passes this test for black and white";
            self.add(mono, shared(site), at(site, "mono-test", message));
        }
    }

    fn find_heights_along_x(&mut self, size: &Size, glyphs: &[(GlyphId, Notes)]) {
        let rounded = &size.notes().rounded_along_x;
        if rounded.is_empty() || size.with_quirk(Quirk::Stretched).is_ok_and(|size| !size.runs_glyphs()) {
            return;
        }
        for (id, site) in rounded {
            if glyphs.iter().any(|(_, notes)| notes.control_values.get(id) == Some(&true)) {
                let message = format!(
                    "control value {} is used along y but rounded along x, which fails in stretched text",
                    id.0
                );
                self.add(size, shared(*site), at(*site, "height-along-x", message));
            }
        }
    }

    /// A tie counts only where it moves a glyph's point.
    fn find_ties(&mut self, size: &Size, scaling: ControlScaling, glyphs: &[(GlyphId, Notes)]) {
        if scaling == size.control_scaling() {
            return;
        }
        let Ok(other) = size.with_quirk(Quirk::Scales(scaling)) else { return };
        let values = |id: CvtId| size.control_value(id).zip(other.control_value(id));
        let tie = |(glyph, notes): &(GlyphId, Notes)| {
            let read = notes.control_values.keys().filter_map(|&id| Some((id, values(id)?)));
            // The likeliest cause is one that lands on another pixel.
            let pixels = |value: i32| (value.unsigned_abs() + 32) / 64;
            let (id, _) = (read.filter(|(_, (a, b))| a != b))
                .max_by_key(|&(_, (a, b))| (pixels(a) != pixels(b), a.abs_diff(b)))?;
            let moves = |(a, b): (GridPoint, GridPoint)| {
                a.x.0.abs_diff(b.x.0).max(a.y.0.abs_diff(b.y.0)) >= VISIBLE_MOVE
            };
            points(size, *glyph).into_iter().zip(points(&other, *glyph)).any(moves).then_some((*glyph, id))
        };
        for (glyph, id) in glyphs.par_iter().filter_map(tie).collect::<Vec<_>>() {
            let finding = Finding {
                kind: "control-value-tie",
                message: format!(
                    "control value {} lies on a tie, and engines put points on different pixels",
                    id.0
                ),
                glyph: Some(glyph.0),
                ..Finding::default()
            };
            self.add(size, Cause::ControlValue(id), finding);
        }
    }
}

/// FreeType rounds only y in smooth text, so the fault does not show there.
pub fn rounded_offset(font: &Font, id: GlyphId) -> Option<Finding> {
    let shifted = font.components(id)?.into_iter().find(|component| {
        component.rounds_offset() && matches!(component.attachment, Attachment::Offset { x, .. } if x.0 != 0)
    })?;
    Some(Finding {
        kind: "rounded-x-offset",
        message: format!("ROUND_XY_TO_GRID may push component {} sideways in ClearType", shifted.glyph),
        glyph: Some(id.0),
        ..Finding::default()
    })
}

fn shared(site: Site) -> Cause {
    match site.program {
        Program::Glyph => Cause::InGlyph(site.glyph, site.program, site.offset),
        program => Cause::Shared(program, site.offset),
    }
}

fn at(site: Site, kind: &'static str, message: impl Into<String>) -> Finding {
    Finding {
        kind,
        message: message.into(),
        glyph: site.glyph.map(|id| id.0),
        place: Some(CodePlace::new(site.program, site.offset, site.opcode, site.called_at)),
        function: site.function,
        ..Finding::default()
    }
}

/// Empty for a glyph that cannot be read.
fn points(size: &Size, id: GlyphId) -> Vec<GridPoint> {
    size.load(id).map(|loaded| loaded.outline.points).unwrap_or_default()
}

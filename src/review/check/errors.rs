//! Finds what engines and sanitizers reject.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::finding::{CodePlace, Finding};
use crate::engine::interpreter::{Fault, Mode, Program, Request, Size, Watch};
use crate::font::{Flaw, Font};
use crate::units::{GlyphId, Ppem};

#[derive(Default)]
pub struct Found {
    pub errors: Vec<Finding>,
    pub warnings: Vec<Finding>,
}

pub fn find(font: &Font, sizes: &[Ppem], modes: &[Mode]) -> Found {
    let mut found = Found::default();
    found.add_flaws(None, font.table_flaws());
    let ids: Vec<_> = font.glyph_ids().collect();
    let flaws: Vec<_> = ids.par_iter().map(|&id| font.glyph_flaws(id)).collect();
    for (&id, flaws) in ids.iter().zip(flaws) {
        let unreadable =
            |cause| vec![Flaw { kind: "glyph-data", message: format!("{cause}"), is_error: true }];
        found.add_flaws(Some(id), flaws.unwrap_or_else(unreadable));
    }

    let mut faults = Faults::default();
    for (&ppem, &mode) in sizes.iter().flat_map(|ppem| modes.iter().map(move |mode| (ppem, mode))) {
        match Size::new(font, ppem, mode) {
            Ok(size) => {
                let in_glyphs: Vec<_> = ids.par_iter().flat_map_iter(|&id| own_faults(&size, id)).collect();
                size.faults().iter().chain(&in_glyphs).for_each(|fault| faults.add(fault, ppem, mode));
            }
            Err(fault) => faults.add(&fault, ppem, mode),
        }
    }
    found.errors.extend(faults.0.into_values());
    found.errors.sort_by_key(|finding| finding.glyph);

    let names = font.glyph_names();
    for finding in found.errors.iter_mut().chain(&mut found.warnings) {
        finding.name = finding.glyph.map(|glyph| names[usize::from(glyph)].clone());
    }
    found
}

/// A component's faults are left to its own turn, and an unreadable glyph is already a flaw.
fn own_faults(size: &Size, id: GlyphId) -> impl Iterator<Item = Fault> {
    let loaded = size.load_with(id, Request { watch: Watch::Strict, ..Request::default() });
    loaded.into_iter().flat_map(|loaded| loaded.faults).filter(move |fault| fault.glyph == Some(id))
}

impl Found {
    fn add_flaws(&mut self, glyph: Option<GlyphId>, flaws: Vec<Flaw>) {
        for Flaw { kind, message, is_error } in flaws {
            let list = if is_error { &mut self.errors } else { &mut self.warnings };
            list.push(Finding { kind, message, glyph: glyph.map(|id| id.0), ..Finding::default() });
        }
    }
}

/// One finding for each kind of fault at each instruction of each glyph.
#[derive(Default)]
struct Faults(BTreeMap<(Option<GlyphId>, Program, usize, &'static str), Finding>);

impl Faults {
    /// Sizes must come in ascending order.
    fn add(&mut self, fault: &Fault, ppem: Ppem, mode: Mode) {
        let kind = fault.problem.kind();
        let finding =
            self.0.entry((fault.glyph, fault.program, fault.offset, kind)).or_insert_with(|| Finding {
                kind,
                message: fault.problem.to_string(),
                glyph: fault.glyph.map(|id| id.0),
                place: Some(CodePlace {
                    program: fault.program.name(),
                    offset: fault.offset,
                    opcode: fault.opcode,
                    instruction: fault.mnemonic(),
                    called_at: fault.caller.map(|(_, offset)| offset),
                }),
                ..Finding::default()
            });
        if finding.sizes.last() != Some(&ppem.0) {
            finding.sizes.push(ppem.0);
        }
        if let Err(place) = finding.modes.binary_search(&mode) {
            finding.modes.insert(place, mode);
        }
    }
}

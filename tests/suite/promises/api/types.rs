//! Every public field and variant, with its exact type.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::ops::RangeInclusive;

use skelhint::*;

/// Each field of a struct, or of a variant, can be moved out and has this type.
macro_rules! fields {
    ($owner:ident $(:: $variant:ident)? { $($field:ident: $type:ty),+ $(,)? }) => {
        const _: fn($owner) -> Option<($($type,)+)> = |value| match value {
            $owner $(:: $variant)? { $($field,)+ .. } => Some(($($field,)+)),
            #[allow(unreachable_patterns, reason = "only an enum has other cases")]
            _ => None,
        };
    };
}

/// These variants exist, and hold nothing.
macro_rules! variants {
    ($owner:ident: $($variant:ident),+) => {
        const _: &[$owner] = &[$($owner::$variant),+];
    };
}

fields!(Finding {
    kind: &'static str,
    message: String,
    glyph: Option<u16>,
    name: Option<String>,
    place: Option<CodePlace>,
    sizes: Vec<u16>,
    modes: Vec<Mode>,
});
fields!(CodePlace {
    program: &'static str,
    offset: usize,
    opcode: u8,
    instruction: &'static str,
    called_at: Option<usize>,
});
fields!(CheckOptions { sizes: Vec<u16>, modes: Vec<Mode>, worst: usize, at: Location });
fields!(CheckReport {
    version: u32,
    glyphs: usize,
    sizes: Vec<u16>,
    modes: Vec<Mode>,
    errors: Vec<Finding>,
    warnings: Vec<Finding>,
    quality: Vec<Quality>,
});
fields!(Measures { mode: Mode, score: f64, faults: BTreeMap<Flaw, f64>, by_size: Vec<f64> });
fields!(Quality {
    measures: Measures,
    sizes: Vec<u16>,
    worst: Vec<Offender>,
    worst_by_fault: BTreeMap<Flaw, Vec<Offender>>,
});
fields!(Offender { glyph: u16, name: String, points: f64, ppem: u16 });
fields!(CompareOptions {
    methods: Vec<Strategy>,
    hinting: Options,
    with: Vec<Source>,
    only: Option<String>,
    proof: ProofOptions,
});
fields!(Comparison { report: ComparisonReport, page: String, fonts: Vec<(String, Vec<u8>)> });
fields!(ComparisonReport {
    version: u32,
    sizes: Vec<u16>,
    contenders: Vec<Contender>,
    glyphs: Vec<ComparedGlyph>,
    notes: Vec<String>,
});
fields!(Contender { name: String, served: usize, wins: usize, modes: Vec<Measures> });
fields!(ComparedGlyph { id: u16, name: String, winner: String, tied: bool, results: Vec<GlyphResult> });
fields!(GlyphResult { method: Option<Method>, score: f64, modes: Vec<Outcome> });
fields!(Outcome { measures: Measures, pixels_differing: Vec<usize> });
fields!(FileOptions {
    format: Option<Format>,
    face: Option<usize>,
    ignore_restrictions: bool,
    convert_outlines: bool,
});
fields!(FontFile { bytes: Vec<u8>, reports: Vec<Report>, plan: Option<String>, notes: Vec<String> });
fields!(LetterMatch { model: String, parts: Vec<String> });
fields!(Templates { fonts: Vec<Source>, plans: Vec<Source>, outliers: Outliers });
fields!(PenOptions {
    characters: Option<String>,
    family_name: String,
    nib: Nib,
    width: f64,
    keep_sizes: bool,
    created: i64,
});
fields!(Handwriting { font: Vec<u8>, characters: Vec<char>, notes: Vec<String> });
fields!(Options {
    method: Strategy,
    fallback: Fallback,
    templates: Templates,
    models: Vec<Source>,
    plan: Option<Source>,
    corrections: Option<Source>,
    reference: Option<Source>,
    polish: bool,
    save_plan: bool,
    vtt_source: bool,
    rules: Rules,
    stems: Stems,
    x_height: XHeight,
    y_only: bool,
    sizes: RangeInclusive<u16>,
    threads: Option<NonZeroUsize>,
    modified: Option<i64>,
    progress: Option<Progress>,
});
fields!(Hinted { font: Vec<u8>, report: Report, plan: Option<String>, notes: Vec<String> });
fields!(Report { glyphs: Vec<GlyphReport> });
fields!(GlyphReport {
    id: u16,
    name: String,
    method: Method,
    discs: usize,
    bytes: usize,
    offered: usize,
    kept: usize,
    warnings: Vec<String>,
});
fields!(ProofOptions { text: Option<String>, sizes: Vec<u16>, modes: Vec<Mode>, worst: usize, at: Location });
fields!(Bitmap { left: i32, top: i32, width: usize, height: usize, pixels: Vec<u8> });
fields!(RenderOptions { sizes: Vec<u16>, mode: Mode, unhinted: bool, at: Location });

variants!(Format: Ttf, Ttc, Woff, Woff2);
variants!(Mode: Mono, Gray, Smooth);
variants!(Flaw: Broken, Lost, Merged, Untrue, Uneven, Ragged, Blurred, Clotted, Lopsided, Wobbly, Spacing, Bent);
variants!(Outliers: Drop, Cluster);
variants!(Strategy: Skeleton, Transfer, Model, Hybrid, Best);
variants!(Fallback: Skeleton, None);
variants!(Rules: Full, Paper);
variants!(Stems: Whole, Natural);
variants!(XHeight: Nearest, Taller, Tallest);
variants!(Method: None, Skeleton, Transfer, Model, Hybrid, Plan);
variants!(Nib: Soft);
variants!(Error: Restricted);

fields!(Nib::Rigid { angle: f64 });
fields!(Error::InSource { name: String, place: Option<(usize, usize)>, message: String });
fields!(Error::InFamily { font: usize, cause: Box<Error> });

const _: Nib = Nib::Rigid { angle: 30.0 };
const _: fn(char) -> GlyphQuery = GlyphQuery::Char;
const _: fn(String) -> GlyphQuery = GlyphQuery::Name;
const _: fn(u16) -> GlyphQuery = GlyphQuery::Id;
const _: fn(String) -> Subject = Subject::Text;
const _: fn(Vec<RangeInclusive<u16>>) -> Subject = Subject::Glyphs;
const _: fn(String) -> Error = Error::NotTrueType;
const _: fn(String) -> Error = Error::Damaged;
const _: fn(String) -> Error = Error::NoSuchGlyph;
const _: fn(String) -> Error = Error::Bytecode;
const _: fn(String) -> Error = Error::InvalidOption;
const _: fn(String) -> Error = Error::TooLarge;
const _: fn(String) -> Error = Error::System;

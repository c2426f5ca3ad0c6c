//! `skelhint check` finds each fault of portability in a font made to have it, and not in its mended twin.

use read_fonts::tables::glyf::bytecode::Opcode::{self, *};
use skelhint::{CheckOptions, Finding, Mode, Options};

use crate::common::tiny_font::{Max, TinyFont, code, composite, rectangle, simple, words};

fn glyph(values: &[i16], opcodes: &[Opcode]) -> Vec<u8> {
    simple(&[rectangle([70, 170], [-130, 300])], &code(values, opcodes))
}

fn running(values: &[i16], opcodes: &[Opcode]) -> TinyFont {
    TinyFont::new([glyph(values, opcodes)]).limit(Max::Storage, 32)
}

fn findings(font: &[u8], sizes: &[u16], modes: &[Mode]) -> Vec<Finding> {
    let mut options = CheckOptions::default();
    (options.sizes, options.modes, options.worst) = (sizes.into(), modes.into(), 0);
    let report = skelhint::check(font, &options).unwrap();
    // Ubuntu Light comes with too small a maxCompositePoints, which is no matter of hints.
    assert_eq!(report.errors.iter().find(|error| error.kind != "max-points"), None);
    report.warnings
}

/// Each warning at 12 and 16 ppem, after its kind.
fn warnings(font: &TinyFont) -> Vec<String> {
    let found = findings(&font.build(), &[12, 16], &[Mode::Mono, Mode::Smooth]);
    found.iter().map(|finding| format!("{}: {finding}", finding.kind)).collect()
}

const NONE: [&str; 0] = [];

#[test]
fn a_function_that_reads_reserved_storage_is_named_once() {
    let reading = |location| {
        let caller = || glyph(&[location, 5, location, 1], &[WS, CALL]);
        let font = TinyFont::new([caller(), caller()]).limit(Max::Storage, 32);
        font.table(b"fpgm", code(&[5], &[FDEF, RS, POP, ENDF]))
    };
    for location in [8, 22, 24] {
        let expected = format!(
            "reserved-storage: glyph 1 \"gid1\": RS (0x43) at fpgm offset 5 in function 5, called at offset 11: \
             ClearType may read storage location {location} as 0 [12,16 ppem; mono,smooth]"
        );
        assert_eq!(warnings(&reading(location)), [expected]);
    }
    assert_eq!(warnings(&reading(9)), NONE);
    let found = findings(&reading(8).build(), &[12], &[Mode::ClearType]);
    assert_eq!(serde_json::to_value(&found).unwrap()[0]["function"], 5);
}

#[test]
fn a_second_iup_on_an_axis() {
    let expected = "second-iup: glyph 1 \"gid1\": IUP (0x30) at glyph offset 4: \
        IUP has run on this axis, and some engines shift points again [12,16 ppem; mono,smooth]";
    assert_eq!(warnings(&running(&[], &[IUP0, IUP1, IUP0])), [expected]);
    // A composite's program starts afresh.
    let both = code(&[], &[IUP0, IUP1]);
    assert_eq!(
        warnings(&TinyFont::new([glyph(&[], &[IUP0, IUP1]), composite(&[&[2, 1, 0, 0]], &both)])),
        NONE
    );
}

#[test]
fn deltas_must_ascend_in_the_order_they_are_pushed() {
    let list = |first, second| [first, 1, second, 2, 2];
    let message = "the sizes do not ascend, so some engines miss exceptions [12,16 ppem; mono,smooth]";
    assert_eq!(
        warnings(&running(&list(0x28, 0x18), &[DELTAP2])),
        [format!("unsorted-deltas: glyph 1 \"gid1\": DELTAP2 (0x71) at glyph offset 12: {message}")]
    );
    assert_eq!(
        warnings(&running(&[], &[]).table(b"prep", code(&list(0x28, 0x18), &[DELTAC1]))),
        [format!("unsorted-deltas: DELTAC1 (0x73) at prep offset 12: {message}")]
    );
    assert_eq!(warnings(&running(&list(0x18, 0x28), &[DELTAP2])), NONE);
    assert_eq!(warnings(&running(&list(0x1F, 0x10), &[DELTAP2])), NONE);
}

#[test]
fn a_height_that_prep_rounds_along_x() {
    let font = |axis, prep: &[Vec<u8>]| running(&[1, 2], &[axis, MIAP0]).table(b"prep", prep.concat());
    let rounds = |axis| code(&[2, 2], &[axis, RCVT, ROUND00, WCVTP]);
    let expected = "height-along-x: ROUND (0x68) at prep offset 8: control value 2 is used along y but rounded \
        along x, which fails in stretched text [12,16 ppem; mono,smooth]";
    assert_eq!(warnings(&font(SVTCA0, &[rounds(SVTCA1)])), [expected]);
    assert_eq!(warnings(&font(SVTCA0, &[rounds(SVTCA0)])), NONE);
    assert_eq!(warnings(&font(SVTCA1, &[rounds(SVTCA1)])), NONE);
    let off_if_stretched = code(&[1, 1, 4], &[GETINFO, IF, INSTCTRL, EIF]);
    assert_eq!(warnings(&font(SVTCA0, &[off_if_stretched, rounds(SVTCA1)])), NONE);
}

#[test]
fn a_control_value_that_engines_round_to_different_rows() {
    // At 12 ppem -130 units are -97.5 64ths, which is no tie for a pixel. -42 units are -31.5, which is.
    let rounding = |units, opcode| {
        running(&[0, 0], &[SVTCA0, opcode])
            .table(b"cvt ", words([units]))
            .table(b"prep", code(&[999], &[SCVTCI]))
    };
    let expected = "control-value-tie: glyph 1 \"gid1\": control value 0 lies on a tie, \
        and engines put points on different pixels [12 ppem; mono,smooth]";
    assert_eq!(warnings(&rounding(-42, MIAP1)), [expected]);
    assert_eq!(warnings(&rounding(-130, MIAP1)), NONE);
    assert_eq!(warnings(&rounding(-42, MIAP0)), NONE);
    let in_prep = code(&[0, 0], &[SVTCA0, RCVT, ROUND00, WCVTP]);
    assert_eq!(warnings(&rounding(-42, MIAP0).table(b"prep", in_prep)), [expected]);

    // In an em of 1,000, 708 units at 12 ppem are 543.74 64ths, but 543.47 by FreeType 2.13.2's shorter scale.
    assert_eq!(warnings(&rounding(708, MIAP1).units_per_em(1000)), [expected]);
    assert_eq!(warnings(&rounding(709, MIAP1).units_per_em(1000)), NONE);
}

#[test]
fn a_test_for_black_and_white_that_apples_engine_passes() {
    let fitting_if = |values: &[i16], test: &[Opcode]| {
        running(&[&[0], values].concat(), &[test, &[IF, MDAP1, EIF]].concat())
    };
    let expected = "mono-test: glyph 1 \"gid1\": GETINFO (0x88) at glyph offset 6: \
        Apple's engine, version 7, passes this test for black and white [12,16 ppem; mono]";
    assert_eq!(warnings(&fitting_if(&[96], &[GETINFO, NOT])), [expected]);
    assert_eq!(warnings(&fitting_if(&[34, 1, 96], &[GETINFO, NOT, ROLL, ROLL, GETINFO, LTEQ, AND])), NONE);
    // This one asks, but treats all alike.
    assert_eq!(warnings(&fitting_if(&[1, 96], &[GETINFO, POP])), NONE);
}

#[test]
fn a_rounded_component_with_an_x_offset() {
    let placed = |flags, x| TinyFont::new([glyph(&[], &[]), composite(&[&[flags, 1, x, 40]], &[])]);
    let expected =
        "rounded-x-offset: glyph 2 \"gid2\": ROUND_XY_TO_GRID may push component 1 sideways in ClearType";
    assert_eq!(warnings(&placed(6, 40)), [expected]);
    assert_eq!(warnings(&placed(6, 0)), NONE);
    assert_eq!(warnings(&placed(2, 40)), NONE);
}

#[test]
fn our_own_hints_have_none() {
    let modes = [Mode::Mono, Mode::Gray, Mode::Smooth, Mode::ClearType, Mode::DirectWrite];
    let sample = include_bytes!("../../../samples/SkelSans-Regular.ttf");
    // Ubuntu has an em of 1,000, and hundreds of composites.
    for (font, polish) in [(&sample[..], false), (sample, true), (epaint_default_fonts::UBUNTU_LIGHT, false)]
    {
        let mut options = Options::default();
        options.polish = polish;
        let hinted = skelhint::hint(font, &options).unwrap().font;
        let found = findings(&hinted, &Vec::from_iter(9..=20), &modes);
        assert_eq!(found.first(), None, "and {} more", found.len());
    }
}

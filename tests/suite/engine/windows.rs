//! Each published rule of the Windows modes, in a font made to meet it. At 16 ppem a unit is a 64th of a pixel.

use read_fonts::tables::glyf::bytecode::Opcode::{self, *};
use skelhint::Mode::{ClearType, DirectWrite, Gray, Smooth};
use skelhint::{CheckOptions, Flaw, GlyphOutline, Mode, ProofOptions, Rasterizer, Source};

use crate::common::tiny_font::{Max, TinyFont, code, composite, rectangle, simple, words};

/// DELTAP1's code for a whole pixel at 16 ppem.
const PIXEL_AT_16: i16 = 0x7F;

/// Points 0 and 1 are at x = 70 and points 2 and 3 at 170. Points 1 and 2 are at y = 300, the others at 10.
fn running(values: &[i16], opcodes: &[Opcode]) -> TinyFont {
    TinyFont::new([simple(&[rectangle([70, 170], [10, 300])], &code(values, opcodes))])
        .limit(Max::Storage, 32)
}

fn load(font: &TinyFont, glyph: u16, ppem: u16, mode: Mode) -> GlyphOutline {
    let outline = Rasterizer::new(&font.build(), ppem, mode).unwrap().outline(glyph).unwrap();
    assert_eq!(outline.errors().next(), None);
    outline
}

fn point(font: &TinyFont, number: usize, mode: Mode) -> [i32; 2] {
    load(font, 1, 16, mode).points().nth(number).unwrap()
}

fn native(font: TinyFont) -> TinyFont {
    font.table(b"prep", code(&[4, 3], &[INSTCTRL]))
}

fn with_gasp(font: TinyFont, version: i16, flags: i16) -> TinyFont {
    font.table(b"gasp", words([version, 1, -1, flags]))
}

#[test]
fn x_has_a_finer_grid_and_y_has_not() {
    let font = running(&[0, 0], &[MDAP1, SVTCA0, MDAP1]);
    assert_eq!([Gray, Smooth].map(|mode| point(&font, 0, mode)), [[64, 0], [70, 0]]);
    assert_eq!([ClearType, DirectWrite].map(|mode| point(&font, 0, mode)), [[72, 0]; 2]);
    let in_prep = running(&[0, 0], &[RS, SCFS]).table(b"prep", code(&[0, 70], &[ROUND00, WS]));
    assert_eq!(point(&in_prep, 0, ClearType)[0], 64);
}

#[test]
fn distances_along_x_stay_nearer_the_drawing() {
    // The stem is 100 wide and control value 1 is 70. Each case gives its width in gray, compatible and native.
    let cases = [
        (running(&[3, 1, 0], &[SRP0, MIRP00100]), [64, 100, 100]),
        (running(&[3, 1, 0], &[SRP0, MIRP00000]), [70, 100, 70]),
        (running(&[3, 70, 0], &[SRP0, MSIRP0]), [70, 100, 70]),
        (running(&[3, 0, 256], &[SMD, SRP0, MDRP01000]), [256, 128, 128]),
        (running(&[3, 0, 3, 0], &[SPVTL0, RDTG, SRP0, MDRP00100]), [64, 64, 100]),
    ];
    for (index, (font, widths)) in cases.into_iter().enumerate() {
        let found = [point(&font, 3, Gray), point(&font, 3, ClearType), point(&native(font), 3, ClearType)];
        assert_eq!(found.map(|[x, _]| x - 70), widths, "case {index}");
    }
}

#[test]
fn compatibility_keeps_only_the_deltas_that_adjust_a_fitted_height() {
    let delta = [PIXEL_AT_16, 0, 1, 0];
    let stock_shift = code(&[0], &[FDEF, MPPEM, EQ, IF, SHPIX, ELSE, POP, POP, EIF, ENDF]);
    let cases = [
        (running(&delta, &[SVTCA0, MDAP0, DELTAP1]), true),
        (running(&delta, &[SVTCA0, POP, DELTAP1]), false),
        (running(&delta, &[SVTCA0, MDAP0, IUP0, DELTAP1]), false),
        (running(&delta, &[SVTCA1, MDAP0, DELTAP1]), false),
        (running(&[0, 64], &[SVTCA0, SHPIX]), false),
        (running(&[0, 64, 0], &[SVTCA0, MDAP0, IUP0, IUP1, SHPIX]), true),
        (running(&[0, 64, 16, 0, 0], &[SVTCA0, MDAP0, IUP0, CALL]).table(b"fpgm", stock_shift), false),
    ];
    for (index, (font, moves)) in cases.into_iter().enumerate() {
        assert_eq!(point(&font, 0, ClearType) != [70, 10], moves, "case {index}");
        assert_ne!(point(&native(font), 0, ClearType), [70, 10], "case {index}");
    }
}

#[test]
fn a_second_iup_shifts_the_points_between_level_anchors_again() {
    let font = running(&[0, 3], &[SVTCA0, MDAP1, MDAP1, IUP0, IUP0]);
    assert_eq!([Smooth, ClearType].map(|mode| point(&font, 1, mode)[1]), [290, 280]);
}

#[test]
fn halves_are_scaled_upwards() {
    let font = TinyFont::new([simple(&[rectangle([0, 64], [-65, 65])], &[])]);
    let heights = |mode| load(&font, 1, 8, mode).points().take(2).map(|[_, y]| y).collect::<Vec<_>>();
    assert_eq!([Smooth, ClearType].map(heights), [[-33, 33], [-32, 33]]);
}

#[test]
fn compatibility_hides_three_storage_locations() {
    let reading = |location: u8, opening: &[u8]| {
        let test =
            [PUSHB000 as u8, location, RS as u8, IF as u8, SVTCA0 as u8, MDAP1 as u8, EIF as u8, ENDF as u8];
        let font = running(&[0, 0, location.into(), 1], &[WS, CALL]);
        font.table(b"fpgm", [&code(&[0], &[FDEF]), opening, &test].concat())
    };
    let (on_x, on_y) = ([SVTCA1 as u8], [SVTCA0 as u8]);
    let cases = [
        (8, &on_y[..], true),
        (9, &[], false),
        (22, &[], true),
        (22, &on_y, false),
        (24, &on_x, true),
        (24, &[], false),
    ];
    for (location, opening, is_hidden) in cases {
        let font = reading(location, opening);
        assert_eq!(point(&font, 0, ClearType)[1] == 10, is_hidden, "{location} after {opening:?}");
        assert_eq!(point(&native(font), 0, ClearType)[1], 0);
    }
}

#[test]
fn getinfo_tells_the_mode_and_the_smoothing_that_gasp_chose() {
    let asking = |flags| with_gasp(running(&[0, 0x1FFF], &[SVTCA0, GETINFO, SCFS]), 1, flags);
    let answers = |flags| [ClearType, DirectWrite].map(|mode| point(&asking(flags), 0, mode)[1]);
    let asymmetric = [40 | 1 << 13 | 1 << 14, 42 | 1 << 13 | 1 << 17];
    assert_eq!(answers(7), asymmetric);
    assert_eq!(answers(15), asymmetric.map(|answer| answer | 1 << 18));
}

#[test]
fn gasp_decides_whether_hints_run() {
    let fitted = |version, flags| {
        let font = with_gasp(running(&[0], &[SVTCA0, MDAP1]), version, flags);
        [Smooth, ClearType, DirectWrite].map(|mode| point(&font, 0, mode)[1] == 0)
    };
    assert_eq!(fitted(1, 10), [true, false, false]);
    assert_eq!(fitted(1, 1), [true, true, false]);
    assert_eq!(fitted(1, 4), [true, false, true]);
    assert_eq!(fitted(0, 1), [true, true, true]);
}

#[test]
fn without_y_smoothing_a_soft_stroke_becomes_whole_rows() {
    let bar = |top| TinyFont::new([simple(&[rectangle([0, 96], [0, top])], &[])]);
    let ink = |font: &TinyFont, ppem, mode| load(font, 1, ppem, mode).bitmap().unwrap().pixels;
    assert_eq!(ink(&with_gasp(bar(90), 1, 15), 16, ClearType), [102, 51, 255, 128]);
    assert_eq!(ink(&with_gasp(bar(90), 1, 7), 16, ClearType), [255, 128]);
    // Dropout control saves a hairline.
    assert_eq!(ink(&bar(20), 16, ClearType), [255, 128]);
    // Left to itself, DirectWrite starts to smooth above 20 ppem.
    assert_eq!([20, 21].map(|ppem| ink(&bar(70), ppem, DirectWrite).len()), [2, 4]);
    assert_eq!(ink(&bar(70), 21, ClearType).len(), 2);
    let wide = TinyFont::new([simple(&[rectangle([0, 1024], [0, 1])], &[])]);
    assert_eq!(ink(&wide, 2048, ClearType), [255; 2 * 2048]);
}

#[test]
fn gdi_takes_the_black_and_white_advance_and_directwrite_the_drawn_one() {
    // The program widens the advance of 700 by a pixel.
    let font = running(&[5, 64], &[SHPIX]);
    let advances = |font: &TinyFont| [ClearType, DirectWrite].map(|mode| load(font, 1, 16, mode).advance());
    assert_eq!(advances(&font), [704, 700]);
    let altering = font.head_flags(0b11011);
    assert_eq!(advances(&altering), [768, 700]);
    assert_eq!(advances(&altering.clone().table(b"LTSH", [0, 0, 0, 2, 1, 16])), [704, 700]);
    assert_eq!(advances(&altering.table(b"hdmx", [0, 0, 0, 1, 0, 0, 0, 4, 16, 13, 0, 13])), [832, 700]);
}

#[test]
fn a_rounded_component_is_rounded_along_x_too() {
    let font =
        TinyFont::new([simple(&[rectangle([0, 64], [0, 64])], &[]), composite(&[&[6, 1, 40, 40]], &[])]);
    assert_eq!(
        [Smooth, ClearType].map(|mode| load(&font, 2, 16, mode).points().next()),
        [Some([40, 64]), Some([64, 64])]
    );
}

#[test]
fn checks_and_proofs_take_the_modes_and_measure_what_they_draw() {
    let soft_bar = TinyFont::new([simple(&[rectangle([0, 600], [20, 110])], &[])]);
    let blurred = |flags| {
        let mut options = CheckOptions::default();
        (options.sizes, options.modes) = (vec![16], vec![DirectWrite, ClearType, DirectWrite]);
        let report = skelhint::check(&with_gasp(soft_bar.clone(), 1, flags).build(), &options).unwrap();
        assert_eq!(report.modes, [ClearType, DirectWrite]);
        report.quality[0].measures.faults.contains_key(&Flaw::Blurred)
    };
    assert_eq!([15, 7].map(blurred), [true, false]);

    let mut options = ProofOptions::default();
    (options.sizes, options.modes) = (vec![16], vec![ClearType, DirectWrite]);
    let page = skelhint::proof(&[Source::new("bar", soft_bar.build())], &options).unwrap();
    assert!(page.contains(r#"["cleartype","directwrite"]"#));
}

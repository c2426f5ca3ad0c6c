//! The interpreter and the scan converters, against FreeType and against shapes with known answers.

use proptest::prelude::Rng;
use proptest::test_runner::{RngAlgorithm, TestRng};
use skelhint::{CheckOptions, Mode, Options, Rasterizer};

use crate::common::agreement::{Agreement, MOST_GRAY_DIFFERENCE, freetype_mode};
use crate::common::freetype::FreeType;
use crate::common::tiny_font::{Point, TinyFont, composite, push, rectangle, simple, words};

const SCANTYPE: u8 = 0x8D;

fn seeded(seed: u8) -> TestRng {
    TestRng::from_seed(RngAlgorithm::ChaCha, &[seed; 32])
}

/// A number from `low` to `high`.
fn between(random: &mut TestRng, low: i16, high: i16) -> i16 {
    low + (random.next_u32() % (u32::from(high.abs_diff(low)) + 1)) as i16
}

fn pick<T: Copy>(random: &mut TestRng, choices: &[T]) -> T {
    choices[random.next_u32() as usize % choices.len()]
}

fn assert_agrees(font: &[u8], modes: &[Mode], sizes: &[u16], stride: usize) -> Agreement {
    let mut total = Agreement::default();
    for &mode in modes {
        sizes.iter().for_each(|&ppem| total += Agreement::measure(font, mode, ppem, stride).unwrap());
        assert!(total.loads > 0);
        assert_eq!(total.other_points, [], "points in {mode}");
        assert_eq!(total.other_advances, [], "advances in {mode}");
        let (worst, glyph, ppem) = total.worst_gray;
        assert!(worst <= MOST_GRAY_DIFFERENCE, "glyph {glyph} is off by {worst} at {ppem} ppem in {mode}");
    }
    total
}

#[test]
fn real_fonts_match_freetype() {
    let ours =
        skelhint::hint(include_bytes!("../../../samples/SkelSans-Regular.ttf"), &Options::default()).unwrap();
    let fonts = [
        (dejavu::sans::regular(), 13),
        (dejavu::serif::italic(), 7),
        (epaint_default_fonts::UBUNTU_LIGHT, 3),
        (epaint_default_fonts::HACK_REGULAR, 5),
        (&ours.font, 1),
    ];
    for (font, stride) in fonts {
        let agreement = assert_agrees(font, &Mode::ALL, &[9, 14, 24], stride);
        // Where two edges cross a scan line at the very same place, the engines may pair them differently.
        assert!(agreement.other_bitmaps.len() <= 1, "{:?}", agreement.other_bitmaps);
        assert!(agreement.mean_ink_difference() < 1.0, "{}", agreement.mean_ink_difference());
    }
}

fn random_contour(random: &mut TestRng, points: i16) -> Vec<Point> {
    // Multiples of 16 often land on pixel centres, where the rules have their special cases.
    let step = pick(random, &[1, 16]);
    let mut coordinate = || between(random, -64 / step, 512 / step) * step;
    (0..points).map(|_| (coordinate(), coordinate(), coordinate() % 3 != 0)).collect()
}

#[test]
fn tangled_outlines_match_freetype_under_every_dropout_rule() {
    let mut random = seeded(1);
    let glyphs = (0..1600).map(|index| {
        let contours: Vec<_> =
            (0..1 + index % 3).map(|_| random_contour(&mut random, 3 + index % 5)).collect();
        simple(&contours, &[push(&[index % 8]), vec![SCANTYPE]].concat())
    });
    let font = TinyFont::new(glyphs).build();
    assert_eq!(assert_agrees(&font, &[Mode::Mono], &[8, 16, 32], 1).other_bitmaps, []);
}

#[test]
fn every_gray_pixel_of_whole_fonts_matches_freetype() {
    for font in [dejavu::serif::italic(), epaint_default_fonts::UBUNTU_LIGHT] {
        let bare = skelhint::dehint(font, Default::default(), None).unwrap().bytes;
        assert_agrees(&bare, &[Mode::Smooth], &[7, 20, 21], 1);
        assert_agrees(font, &[Mode::Gray], &[13], 1);
    }
}

#[test]
fn every_gray_pixel_of_tangled_outlines_matches_freetype() {
    const OVERLAP_SIMPLE: u8 = 0x40;
    let mut random = seeded(4);
    let glyphs = (0..2000).map(|index| {
        let mut contours: Vec<_> =
            (0..1 + index % 3).map(|_| random_contour(&mut random, 3 + index % 5)).collect();
        if index % 2 == 0 {
            // A corner on the bitmap's left border, where a rounding error would leave the bitmap.
            contours[0][0] = (-64, between(&mut random, 400, 600), true);
        }
        let mut glyph = simple(&contours, &[]);
        // Each point has a byte of flags and four of coordinates.
        let first_flags = glyph.len() - 5 * contours.concat().len();
        glyph[first_flags] |= if index % 7 == 0 { OVERLAP_SIMPLE } else { 0 };
        glyph
    });
    let font = TinyFont::new(glyphs).build();
    assert_agrees(&font, &[Mode::Smooth], &[3, 8, 13, 16, 32], 1);
    assert_agrees(&font, &[Mode::Smooth], &[1000], 199);
}

fn mono_rows(contours: &[Vec<Point>], scan_type: i16) -> String {
    let font = TinyFont::new([simple(contours, &[push(&[scan_type]), vec![SCANTYPE]].concat())]).build();
    let bitmap = Rasterizer::new(&font, 16, Mode::Mono).unwrap().outline(1).unwrap().bitmap().unwrap();
    let row = |y| (0..4).map(|x| if bitmap.at(x, y) > 0 { '#' } else { '.' }).collect::<String>();
    [3, 2, 1, 0].map(row).join(" ")
}

#[test]
fn dropout_rules_follow_the_specification_in_both_directions() {
    // Two corner pixels set the box. The hairline lies between centres 1 and 2, nearer to 2.
    let with = |hairline| [rectangle([0, 64], [0, 64]), rectangle([192, 256], [192, 256]), hairline];
    let (upright, level) = (with(rectangle([140, 150], [10, 246])), with(rectangle([10, 246], [140, 150])));
    let expected = [
        (0, ".#.# .#.. .#.. ##..", "...# .... #### #..."),
        (1, "...# .#.. .#.. #...", "...# .... .##. #..."),
        (2, "...# .... .... #...", "...# .... .... #..."),
        (4, "..## ..#. ..#. #.#.", "...# #### .... #..."),
        (5, "...# ..#. ..#. #...", "...# .##. .... #..."),
    ];
    for (rule, when_upright, when_level) in expected {
        assert_eq!(
            [mono_rows(&upright, rule), mono_rows(&level, rule)],
            [when_upright, when_level],
            "rule {rule}"
        );
    }
}

#[test]
fn overlaps_fill_and_counters_stay_open() {
    let crossing = [rectangle([0, 256], [64, 192]), rectangle([64, 192], [0, 256])];
    assert_eq!(mono_rows(&crossing, 2), ".##. #### #### .##.");
    let counter = rectangle([64, 192], [64, 192]).into_iter().rev().collect();
    assert_eq!(mono_rows(&[rectangle([0, 256], [0, 256]), counter], 2), "#### #..# #..# ####");
}

#[test]
fn gray_is_the_covered_area() {
    let bar = rectangle([16, 160], [0, 32]);
    let arch = vec![(0, 0, true), (320, 768, false), (640, 0, true)];
    let font = TinyFont::new([simple(&[bar], &[]), simple(&[arch], &[])]).build();
    let rasterizer = Rasterizer::unhinted(&font, 16, Mode::Gray).unwrap();
    let pixels = |glyph| rasterizer.outline(glyph).unwrap().bitmap().unwrap().pixels;
    assert_eq!(pixels(1), [96, 128, 64]);
    // A parabola covers two thirds of its box, here 10 by 6 pixels. Its 16 chords leave out a 256th.
    let area = pixels(2).iter().map(|&ink| f64::from(ink) / 255.0).sum::<f64>();
    assert!((area - 40.0 * 255.0 / 256.0).abs() < 0.05, "{area}");
}

/// Each range of opcodes with its arguments: a point, a control value, a distance, a bit, a byte or a vector part.
const INSTRUCTIONS: [(u8, u8, &str); 44] = [
    (0x00, 0x05, ""),
    (0x00, 0x01, ""),
    (0x06, 0x09, "pp"),
    (0x0A, 0x0B, "vv"),
    (0x0C, 0x0E, ""),
    (0x0F, 0x0F, "ppppp"),
    (0x10, 0x12, "p"),
    (0x13, 0x16, "1"),
    (0x18, 0x19, ""),
    (0x1A, 0x1A, "d"),
    (0x1D, 0x1F, "b"),
    (0x20, 0x26, ""),
    (0x27, 0x27, "pp"),
    (0x29, 0x29, "p"),
    (0x2E, 0x2F, "p"),
    (0x30, 0x31, ""),
    (0x32, 0x33, "p"),
    (0x34, 0x37, "1"),
    (0x38, 0x38, "pd"),
    (0x39, 0x39, "p"),
    (0x3A, 0x3B, "pd"),
    (0x3C, 0x3D, "p"),
    (0x3E, 0x3F, "pc"),
    (0x42, 0x45, "cd"),
    (0x43, 0x47, "c"),
    (0x48, 0x48, "pd"),
    (0x49, 0x4E, "pp"),
    (0x50, 0x57, "dd"),
    (0x5A, 0x5C, "11"),
    (0x5D, 0x5D, "bp1"),
    (0x5E, 0x5F, "c"),
    (0x60, 0x6F, "dd"),
    (0x70, 0x70, "cd"),
    (0x71, 0x75, "bc1"),
    (0x76, 0x77, "b"),
    (0x7A, 0x7A, ""),
    (0x7C, 0x7F, "b"),
    (0x80, 0x82, "pp"),
    (0x85, 0x85, "v"),
    (0x86, 0x87, "pp"),
    (0x88, 0x88, "v"),
    (0x8A, 0x8D, "ddc"),
    (0xC0, 0xDF, "p"),
    (0xE0, 0xFF, "pc"),
];

/// Mostly valid instructions. What they leave on the stack ends as shifts of points, where it shows.
fn random_program(random: &mut TestRng) -> Vec<u8> {
    let mut program = push(&[1, 2, 3]);
    for _ in 0..12 {
        let (first, last, arguments) = pick(random, &INSTRUCTIONS);
        let arguments: Vec<_> = (arguments.chars())
            .map(|kind| match kind {
                'p' => between(random, 0, 12),
                'c' => between(random, -1, 4),
                'd' => between(random, -200, 200),
                '1' => between(random, 0, 1),
                'b' => between(random, 0, 255),
                _ => between(random, -16384, 16383),
            })
            .collect();
        program.extend(push(&arguments));
        program.push(between(random, first.into(), last.into()) as u8);
    }
    for point in 0..2 {
        // SVTCA[y], SZPS, then SWAP and SHPIX.
        program.extend([vec![0x00], push(&[point, 1]), vec![0x16, 0x23, 0x38]].concat());
    }
    program
}

#[test]
fn random_programs_match_freetype() {
    let (mut random, mut other_bitmaps) = (seeded(2), 0);
    // FreeType carries twilight points from glyph to glyph, so each program gets a font of its own.
    for round in 0..1500 {
        let contours = [random_contour(&mut random, 5), random_contour(&mut random, 3)];
        let program = random_program(&mut random);
        let glyphs = if round % 4 > 0 {
            [simple(&contours, &[]), simple(&contours, &program)]
        } else {
            // Offset and rounded; scaled, with its metrics; transformed, with a scaled offset; matched by points.
            let kinds: [&[i16]; 4] = [
                &[6, 1, 45, -77],
                &[0x20A, 1, 9, 9, 9000],
                &[0x886, 1, 80, 30, 16000, 3000, -5000, -12000],
                &[0, 1, 2, 4],
            ];
            let parts = [pick(&mut random, &kinds[..3]), pick(&mut random, &kinds)];
            [simple(&contours, &[push(&[1]), vec![0x2F, 0x31]].concat()), composite(&parts, &program)]
        };
        let font = TinyFont::new(glyphs).build();
        let (mode, ppem) = (Mode::ALL[round % 3], between(&mut random, 9, 30) as u16);
        let mut freetype = FreeType::new(&font, freetype_mode(mode)).unwrap();
        freetype.set_ppem(ppem).unwrap();
        let theirs = freetype.outline(2).unwrap();
        let ours = Rasterizer::new(&font, ppem, mode).unwrap().outline(2).unwrap();
        let case = format!("round {round}, {mode} at {ppem} ppem, {program:02X?}");
        assert_eq!((ours.points().collect(), ours.advance()), (theirs.points, theirs.advance), "{case}");
        // Aligned points and stacked components make edges coincide far more often than in real fonts.
        if mode == Mode::Mono && ours.points().flatten().all(|coordinate| coordinate.abs() < 64 * 64) {
            other_bitmaps += usize::from(ours.bitmap().unwrap().pixels != freetype.bitmap(2).unwrap().pixels);
        }
    }
    assert!(other_bitmaps <= 5, "{other_bitmaps} bitmaps differ");
}

#[test]
fn a_composite_reads_what_its_components_wrote() {
    // WS and WCVTP; then SVTCA[y], RS, RCVT, ADD and SHPIX.
    let writer = [push(&[1, 64, 2, 128]), vec![0x42, 0x44]].concat();
    let reader = [push(&[0, 2]), vec![0x00, 0x43], push(&[1]), vec![0x45, 0x60, 0x38]].concat();
    let glyphs = [simple(&[rectangle([0, 64], [0, 64])], &writer), composite(&[&[2, 1, 0, 0]], &reader)];
    let font = TinyFont::new(glyphs).build();
    assert_agrees(&font, &Mode::ALL, &[16], 1);
    let outline = Rasterizer::new(&font, 16, Mode::Mono).unwrap().outline(2).unwrap();
    assert_eq!(outline.points().next(), Some([0, 192]));
}

/// Any opcodes, among pushes of small, huge and negative values.
fn noise(random: &mut TestRng, instructions: usize) -> Vec<u8> {
    let mut code = Vec::new();
    for _ in 0..instructions {
        let values = [0, 1, 1, 2, 3, 5, -1, -9, 64, i16::MAX, i16::MIN];
        code.extend(push(&[(); 2].map(|()| pick(random, &values))));
        match random.next_u32() % 8 {
            // DUP and MUL, twice, reach the ends of 32 bits.
            0 => code.extend([0x20, 0x63, 0x20, 0x63]),
            1 => code.push(random.next_u32() as u8),
            _ => {}
        }
        let (first, last, _) = pick(random, &INSTRUCTIONS);
        let flow = pick(random, &[0x17, 0x1B, 0x1C, 0x2A, 0x2B, 0x58, 0x59, 0x78, 0x79, 0x8E]);
        code.push(if random.next_u32().is_multiple_of(16) {
            flow
        } else {
            between(random, first.into(), last.into()) as u8
        });
    }
    code
}

#[test]
fn noise_never_panics_or_hangs() {
    let mut random = seeded(3);
    let mut options = CheckOptions::default();
    let (mut drawn, mut kinds) = (0, std::collections::BTreeSet::new());
    let modes = [Mode::Mono, Mode::Gray, Mode::Smooth, Mode::ClearType, Mode::DirectWrite];
    for round in 0..500 {
        let functions =
            (0..4).flat_map(|number| [push(&[number]), vec![0x2C], noise(&mut random, 3), vec![0x2D]]);
        let fpgm = functions.flatten().collect::<Vec<_>>();
        let mut glyphs: Vec<_> =
            (0..12).map(|_| simple(&[random_contour(&mut random, 6)], &noise(&mut random, 15))).collect();
        glyphs.push(composite(&[&[2, 1, 5, 5], &[0x0E, 2, 9, 9, i16::MIN]], &noise(&mut random, 15)));
        let font = TinyFont::new(glyphs).table(b"fpgm", fpgm).table(b"prep", noise(&mut random, 4));
        let font = font.table(b"cvt ", words([0, 70, i16::MAX, i16::MIN])).build();
        (options.sizes, options.modes) = (vec![pick(&mut random, &[1, 12, 30])], vec![modes[round % 5]]);
        kinds.extend(skelhint::check(&font, &options).unwrap().errors.iter().map(|error| error.kind));
        if let Ok(rasterizer) = Rasterizer::new(&font, options.sizes[0], options.modes[0]) {
            drawn += (0..14)
                .filter(|&glyph| rasterizer.outline(glyph).and_then(|outline| outline.bitmap()).is_ok())
                .count();
        }
    }
    assert!(drawn > 3300 && kinds.len() > 20, "the noise reached too little: {drawn} glyphs, {kinds:?}");
}

//! What users of autohinters report, one test each.

use read_fonts::{FontRef, TableProvider};
use write_fonts::FontBuilder;
use write_fonts::tables::glyf::{
    Anchor, Bbox, Component, ComponentFlags, CompositeGlyph, GlyfLocaBuilder, Glyph, SimpleGlyph, Transform,
};
use write_fonts::types::{F2Dot14, GlyphId16};

use crate::common::freetype::{Bitmap, FreeType, Mode};
use crate::methods::hinting::*;

const MODES: [Mode; 2] = [Mode::Mono, Mode::Smooth];

#[test]
fn figures_share_their_heights() {
    for (font, mode) in
        [&*SANS, &*SERIF, &*MONO, &*SAMPLE].into_iter().flat_map(|font| MODES.map(|mode| (font, mode)))
    {
        at_sizes(font, mode, 9..=24, |ppem, draw| {
            assert_alike(('0'..='9').map(|figure| bottom_and_top(&draw(figure))), "figures", ppem);
        });
    }
}

/// The bars that the second column from the right crosses.
fn bars(glyph: &Bitmap) -> Vec<(i32, usize)> {
    runs_in_column(glyph, glyph.left + glyph.width as i32 - 2)
}

#[test]
fn the_bars_of_signs_and_of_ligatures_line_up() {
    // Bars are counted in whole pixels.
    let fonts = [dejavu::sans::regular(), dejavu::sans_mono::regular()].map(|font| hinted(font, whole_stems));
    for (font, mode) in fonts.iter().flat_map(|font| MODES.map(|mode| (font, mode))) {
        at_sizes(font, mode, 11..=40, |ppem, draw| {
            assert_alike("+−÷".chars().map(|sign| bars(&draw(sign))), "operators", ppem);
            assert_alike(
                "+-=E".chars().flat_map(|sign| bars(&draw(sign))).map(|(_, width)| width),
                "bars",
                ppem,
            );
        });
    }
    for mode in MODES {
        at_sizes(&SANS, mode, 12..=40, |ppem, draw| {
            let crossbar = |letter| {
                let glyph = draw(letter);
                let x_height = draw('x').top;
                (x_height / 2..=x_height)
                    .filter(|y| {
                        runs_in_row(&glyph, *y).first().is_some_and(|run| run.1 > usize::from(ppem) / 5)
                    })
                    .collect::<Vec<_>>()
            };
            assert!(!crossbar('f').is_empty());
            assert_alike("fﬀﬁﬂ".chars().map(crossbar), "crossbars", ppem);
        });
    }
}

#[test]
fn dots_and_accents_keep_a_white_row() {
    for (font, mode) in [&*SANS, &*SERIF].into_iter().flat_map(|font| MODES.map(|mode| (font, mode))) {
        at_sizes(font, mode, 9..=24, |ppem, draw| {
            let cases = "ijäöüāēėÄÖĒạ!?"
                .chars()
                .map(|letter| (letter, 2))
                .chain("ǖǟ".chars().map(|letter| (letter, 3)));
            for (letter, pieces) in cases {
                assert_eq!(storeys(&draw(letter)).len(), pieces, "{letter} at {ppem} ppem in {mode:?}");
            }
        });
    }
}

#[test]
fn an_accent_makes_room_and_its_letter_stays_in_line() {
    for (font, mode) in [&*SANS, &*SERIF].into_iter().flat_map(|font| MODES.map(|mode| (font, mode))) {
        at_sizes(font, mode, 9..=24, |ppem, draw| {
            for pair in [['Ö', 'O'], ['Ê', 'E'], ['Ï', 'I'], ['Ă', 'A'], ['â', 'a']] {
                assert_alike(pair.map(|letter| bottom_and_top(&draw(letter))[0]), "baselines", ppem);
            }
            assert_eq!(storeys(&draw('ạ'))[1], storeys(&draw('a'))[0], "at {ppem} in {mode:?}");
        });
    }
}

#[test]
fn an_accent_stays_within_half_a_pixel_of_its_letter_s_middle() {
    for (font, letters) in [(&*SANS, "öôÖñ"), (&hinted(BOLD, |_| {}), "üñ")] {
        at_sizes(font, Mode::Mono, 9..=40, |ppem, draw| {
            for letter in letters.chars() {
                let glyph = draw(letter);
                let twice_middle = |&(bottom, rows): &(i32, usize)| {
                    let runs = (bottom..bottom + rows as i32).flat_map(|y| runs_in_row(&glyph, y));
                    let ends = Vec::from_iter(runs.flat_map(|(x, width)| [x, x + width as i32]));
                    ends.iter().min().unwrap() + ends.iter().max().unwrap()
                };
                let middles = Vec::from_iter(storeys(&glyph).iter().map(twice_middle));
                assert!((middles[0] - middles[middles.len() - 1]).abs() <= 1, "{letter} at {ppem} ppem");
            }
        });
    }
}

#[test]
fn accents_keep_two_rows_to_be_told_apart_by() {
    for font in [&*SANS, &*SAMPLE] {
        at_sizes(font, Mode::Mono, 9..=16, |ppem, draw| {
            for letter in "éèš".chars() {
                let storeys = storeys(&draw(letter));
                assert!(matches!(storeys[..], [_, (_, 2..)]), "{letter} at {ppem} ppem: {storeys:?}");
            }
        });
    }
}

#[test]
fn bowls_do_not_swell() {
    for font in [&*SANS, &*SAMPLE] {
        at_sizes(font, Mode::Mono, 9..=36, |ppem, draw| {
            let middle = draw('x').top / 2;
            assert_alike(
                "nobdpq".chars().flat_map(|letter| runs_in_row(&draw(letter), middle)).map(|run| run.1),
                "bowls",
                ppem,
            );
        });
    }
}

#[test]
fn box_drawing_glyphs_meet() {
    at_sizes(&MONO, Mode::Mono, 9..=32, |ppem, draw| {
        let ends = |piece| {
            [draw(piece)].map(|glyph| {
                (glyph.left + glyph.width as i32, runs_in_column(&glyph, glyph.left + glyph.width as i32 - 1))
            })
        };
        assert_alike("─┌└├┬┴┼".chars().map(ends), "right arms", ppem);
        assert_alike(
            "─┐┘┤┬┴┼".chars().map(|piece| runs_in_column(&draw(piece), 0)).chain([ends('─')[0].1.clone()]),
            "left arms",
            ppem,
        );
        assert_alike(
            "│└┘├┤┴┼".chars().map(|piece| runs_in_row(&draw(piece), draw(piece).top - 1)),
            "upper arms",
            ppem,
        );
        assert!(
            draw('─').left <= 0 && ends('─')[0].0 >= (f64::from(ppem) * 1233.0 / 2048.0).round() as i32,
            "a gap at {ppem} ppem"
        );
    });
}

#[test]
fn monospacing_holds() {
    for mode in Mode::ALL {
        let mut engine = FreeType::new(&MONO, mode).unwrap();
        for ppem in 8..=32 {
            engine.set_ppem(ppem).unwrap();
            let advances = (' '..='~')
                .chain('À'..='ž')
                .map(|character| engine.outline(engine.glyph_for(character).unwrap()).unwrap().advance);
            assert_alike(advances, "advances", ppem);
        }
    }
}

/// The sample typeface, hinted with whole stems, with `glyph` in the place of `Q`.
fn with_glyph(glyph: Glyph) -> Vec<u8> {
    let font = FontRef::new(REGULAR).unwrap();
    let replaced = font.cmap().unwrap().map_codepoint('Q').unwrap().to_u32();
    let (loca, glyf, mut builder) = (font.loca(None).unwrap(), font.glyf().unwrap(), GlyfLocaBuilder::new());
    for id in 0..u32::from(font.maxp().unwrap().num_glyphs()) {
        use write_fonts::from_obj::ToOwnedTable;
        let old =
            loca.get(id.into(), &glyf).unwrap().into_glyph().map_or(Glyph::Empty, |old| old.to_owned_table());
        builder.add_glyph(if id == replaced { &glyph } else { &old }).unwrap();
    }
    let (glyf, loca, _) = builder.build();
    hinted(
        &FontBuilder::new()
            .add_table(&glyf)
            .unwrap()
            .add_table(&loca)
            .unwrap()
            .copy_missing_tables(font)
            .build(),
        whole_stems,
    )
}

#[test]
fn flipped_rotated_and_scaled_components_are_on_the_grid() {
    let letter = FontRef::new(REGULAR).unwrap().cmap().unwrap().map_codepoint('E').unwrap().to_u32() as u16;
    for matrix in [
        [-1.0, 0.0, 0.0, 1.0],
        [1.0, 0.0, 0.0, -1.0],
        [-1.0, 0.0, 0.0, -1.0],
        [0.0, 1.0, -1.0, 0.0],
        [0.7, 0.0, 0.0, 0.7],
    ] {
        let [xx, yx, xy, yy] = matrix.map(F2Dot14::from_f32);
        let offset = Anchor::Offset { x: 613, y: 377 };
        let component = Component::new(
            GlyphId16::new(letter).into(),
            offset,
            Transform { xx, yx, xy, yy },
            ComponentFlags::default(),
        );
        let font = with_glyph(Glyph::Composite(CompositeGlyph::new(component, Bbox::default())));
        at_sizes(&font, Mode::Mono, 12..=32, |ppem, draw| {
            let glyph = draw('Q');
            let across_arms = match matrix[0] {
                0.0 => runs_in_row(&glyph, glyph.top - glyph.height as i32 / 2),
                _ => runs_in_column(&glyph, glyph.left + glyph.width as i32 / 2),
            };
            assert_eq!(across_arms.len(), 3, "{matrix:?} at {ppem} ppem");
            assert_alike(across_arms.iter().map(|arm| arm.1), "arms", ppem);
        });
        let mut engine = FreeType::new(&font, Mode::Smooth).unwrap();
        for ppem in 20..=32 {
            engine.set_ppem(ppem).unwrap();
            let points = engine.outline(engine.glyph_for('Q').unwrap()).unwrap().points;
            let blurred = points.iter().filter(|point| (point[1] + 2).rem_euclid(64) > 4).count();
            assert_eq!(blurred, 0, "{matrix:?} at {ppem} ppem: {points:?}");
        }
    }
}

#[test]
fn paired_strokes_stay_level() {
    use kurbo::Shape;
    // Two ladders, as in a gate radical, with rungs drawn a hair apart.
    let rungs = (0..4).flat_map(|rung| {
        [(100.0, 0.0), (550.0, 2.0)].map(|(x, off)| (x, 130.0 + 170.0 * f64::from(rung) + off))
    });
    let path: kurbo::BezPath =
        rungs.flat_map(|(x, y)| kurbo::Rect::new(x, y, x + 300.0, y + 70.0).path_elements(0.1)).collect();
    let font = with_glyph(Glyph::Simple(SimpleGlyph::from_bezpath(&path).unwrap()));
    for mode in MODES {
        at_sizes(&font, mode, 14..=40, |ppem, draw| {
            let glyph = draw('Q');
            assert_eq!(bars(&glyph).len(), 4, "at {ppem} ppem");
            assert_eq!(runs_in_column(&glyph, glyph.left + 1), bars(&glyph), "at {ppem} ppem");
        });
    }
}

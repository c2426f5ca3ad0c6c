//! Puts the glyphs into a font file.

use std::error::Error;

use write_fonts::FontBuilder;
use write_fonts::tables::cmap::Cmap;
use write_fonts::tables::glyf::{Bbox, GlyfLocaBuilder};
use write_fonts::tables::head::{Flags, Head, MacStyle};
use write_fonts::tables::hhea::Hhea;
use write_fonts::tables::hmtx::{Hmtx, LongMetric};
use write_fonts::tables::maxp::Maxp;
use write_fonts::tables::name::{Name, NameRecord};
use write_fonts::tables::os2::{Os2, SelectionFlags};
use write_fonts::tables::post::Post;
use write_fonts::types::{Fixed, GlyphId, LongDateTime, NameId, Tag};

use crate::glyphs::{Entry, Size};
use crate::pen::{CAP, EM, LINE_BOTTOM, LINE_TOP, Weight, X_HEIGHT};

/// The start of 2026 in seconds since 1904: a fixed date keeps the files reproducible.
const DATE: i64 = 3_850_070_400;

pub fn postscript_name(weight: Weight) -> String {
    format!("SkelSans-{}", weight.pick("Regular", "Bold"))
}

pub fn font(entries: &[Entry], weight: Weight) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut outlines = GlyfLocaBuilder::new();
    for entry in entries {
        outlines.add_glyph(&entry.glyph)?;
    }
    let (glyf, loca, loca_format) = outlines.build();
    let all = entries.iter().filter_map(|entry| entry.glyph.bbox()).reduce(Bbox::union).unwrap_or_default();
    let head = Head {
        font_revision: Fixed::ONE,
        // The baseline is at zero, and so is the left side bearing point.
        flags: Flags::from_bits_truncate(0b11),
        units_per_em: EM as u16,
        created: LongDateTime::new(DATE),
        modified: LongDateTime::new(DATE),
        x_min: all.x_min,
        y_min: all.y_min,
        x_max: all.x_max,
        y_max: all.y_max,
        mac_style: weight.pick(MacStyle::empty(), MacStyle::BOLD),
        lowest_rec_ppem: 8,
        index_to_loc_format: loca_format as i16,
        ..Head::default()
    };
    let metric = |entry: &Entry| LongMetric::new(entry.advance, entry.glyph.bbox().unwrap_or_default().x_min);
    let characters = (0..).zip(entries).filter_map(|(id, entry)| Some((entry.character?, GlyphId::new(id))));
    let mut post = Post::new_v2(entries.iter().map(|entry| entry.name.as_str()));
    (post.underline_position, post.underline_thickness) = ((-100).into(), weight.pick(60, 90).into());

    let mut file = FontBuilder::new();
    file.add_table(&head)?.add_table(&hhea(entries, all))?.add_table(&maxp(entries))?;
    file.add_table(&os2(entries, all, weight))?.add_table(&name(weight))?.add_table(&post)?;
    file.add_table(&Hmtx::new(entries.iter().map(metric).collect(), Vec::new()))?;
    file.add_table(&Cmap::from_mappings(characters)?)?.add_table(&loca)?.add_table(&glyf)?;
    Ok(file.build())
}

fn hhea(entries: &[Entry], all: Bbox) -> Hhea {
    let right_bearings =
        entries.iter().filter_map(|entry| Some(entry.advance as i16 - entry.glyph.bbox()?.x_max));
    Hhea {
        ascender: (LINE_TOP as i16).into(),
        descender: (LINE_BOTTOM as i16).into(),
        advance_width_max: entries.iter().map(|entry| entry.advance).max().unwrap_or(0).into(),
        min_left_side_bearing: all.x_min.into(),
        min_right_side_bearing: right_bearings.min().unwrap_or(0).into(),
        x_max_extent: all.x_max.into(),
        caret_slope_rise: 1,
        number_of_h_metrics: entries.len() as u16,
        ..Hhea::default()
    }
}

fn maxp(entries: &[Entry]) -> Maxp {
    let most = |composite: bool, count: fn(Size) -> u16| {
        entries.iter().map(|entry| entry.size).filter(|size| (size.depth > 0) == composite).map(count).max()
    };
    Maxp {
        num_glyphs: entries.len() as u16,
        max_points: most(false, |size| size.points),
        max_contours: most(false, |size| size.contours),
        max_composite_points: most(true, |size| size.points),
        max_composite_contours: most(true, |size| size.contours),
        max_zones: Some(1),
        max_twilight_points: Some(0),
        max_storage: Some(0),
        max_function_defs: Some(0),
        max_instruction_defs: Some(0),
        max_stack_elements: Some(0),
        max_size_of_instructions: Some(0),
        max_component_elements: Some(2),
        max_component_depth: most(true, |size| size.depth),
    }
}

fn os2(entries: &[Entry], all: Bbox, weight: Weight) -> Os2 {
    let codes = || entries.iter().filter_map(|entry| entry.character).map(|character| character as u16);
    let advances: usize = entries.iter().map(|entry| usize::from(entry.advance)).sum();
    Os2 {
        x_avg_char_width: (advances / entries.len()) as i16,
        us_weight_class: weight.pick(400, 700),
        us_width_class: 5,
        y_subscript_x_size: 650,
        y_subscript_y_size: 600,
        y_subscript_y_offset: 75,
        y_superscript_x_size: 650,
        y_superscript_y_size: 600,
        y_superscript_y_offset: 350,
        y_strikeout_size: weight.pick(60, 90),
        y_strikeout_position: 320,
        // Basic Latin and Latin-1; box drawing and unified ideographs.
        ul_unicode_range_1: 0b11,
        ul_unicode_range_2: 1 << (43 - 32) | 1 << (59 - 32),
        ach_vend_id: Tag::new(b"NONE"),
        fs_selection: weight.pick(SelectionFlags::REGULAR, SelectionFlags::BOLD),
        us_first_char_index: codes().min().unwrap_or(0),
        us_last_char_index: codes().max().unwrap_or(0),
        s_typo_ascender: LINE_TOP as i16,
        s_typo_descender: LINE_BOTTOM as i16,
        us_win_ascent: all.y_max.unsigned_abs(),
        us_win_descent: all.y_min.unsigned_abs(),
        ul_code_page_range_1: Some(1),
        ul_code_page_range_2: Some(0),
        sx_height: Some(X_HEIGHT as i16),
        s_cap_height: Some(CAP as i16),
        us_default_char: Some(0),
        us_break_char: Some(' ' as u16),
        us_max_context: Some(0),
        ..Os2::default()
    }
}

fn name(weight: Weight) -> Name {
    let style = weight.pick("Regular", "Bold");
    let strings = [
        (NameId::COPYRIGHT_NOTICE, "Copyright the skelhint contributors".into()),
        (NameId::FAMILY_NAME, "Skel Sans".into()),
        (NameId::SUBFAMILY_NAME, style.into()),
        (NameId::UNIQUE_ID, format!("1.000;{}", postscript_name(weight))),
        (NameId::FULL_NAME, format!("Skel Sans {style}")),
        (NameId::VERSION_STRING, "Version 1.000".into()),
        (NameId::POSTSCRIPT_NAME, postscript_name(weight)),
        (NameId::LICENSE_DESCRIPTION, "MIT OR Apache-2.0".into()),
    ];
    // Windows, Unicode, American English.
    Name::new(strings.map(|(id, text): (_, String)| NameRecord::new(3, 1, 0x409, id, text.into())).into())
}

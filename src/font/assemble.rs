//! Makes a new font from outlines.

use read_fonts::tables::glyf::CurvePoint;
use read_fonts::types::{Fixed, LongDateTime, NameId, Tag};
use write_fonts::FontBuilder;
use write_fonts::tables::cmap::Cmap;
use write_fonts::tables::glyf::{Bbox, GlyfLocaBuilder, SimpleGlyph};
use write_fonts::tables::head::{Flags, Head};
use write_fonts::tables::hhea::Hhea;
use write_fonts::tables::hmtx::{Hmtx, LongMetric};
use write_fonts::tables::maxp::Maxp;
use write_fonts::tables::name::{Name, NameRecord};
use write_fonts::tables::os2::{Os2, SelectionFlags};
use write_fonts::tables::post::Post;

use super::StoredPoint;
use super::write::SECONDS_BEFORE_1970;
use crate::error::Error;
use crate::units::{Ems, Units, UnitsPerEm};

/// Lines are at least this high above and below the baseline, and higher if the glyphs are.
const LEAST_ASCENT: Ems = Ems(0.92);
const LEAST_DESCENT: Ems = Ems(0.28);
/// A PostScript name holds 63 characters, and `-Regular` takes eight.
const LONGEST_POSTSCRIPT_FAMILY: usize = 55;
/// PANOSE's family of Latin handwriting, with nothing more said.
const HANDWRITTEN: [u8; 10] = [3, 0, 0, 0, 0, 0, 0, 0, 0, 0];
/// Blocks of characters, with their bits among OS/2's Unicode ranges and its code pages.
const BLOCKS: [(char, char, u32, u32); 14] = [
    (' ', '~', 0, 0),
    ('\u{A0}', 'ÿ', 1, 0),
    ('\u{100}', '\u{17F}', 2, 1),
    ('\u{180}', '\u{24F}', 3, 0),
    ('\u{370}', '\u{3FF}', 7, 3),
    ('\u{400}', '\u{52F}', 9, 2),
    ('\u{590}', '\u{5FF}', 11, 5),
    ('\u{600}', '\u{6FF}', 13, 6),
    ('\u{2000}', '\u{206F}', 31, 0),
    ('\u{3040}', '\u{309F}', 49, 17),
    ('\u{30A0}', '\u{30FF}', 50, 17),
    ('\u{4E00}', '\u{9FFF}', 59, 18),
    ('\u{AC00}', '\u{D7AF}', 56, 19),
    ('\u{10000}', char::MAX, 57, 0),
];
const FIGURES: [&str; 10] = ["zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine"];

/// A regular, unhinted font of handwriting.
pub struct NewFont {
    pub family: String,
    pub em: UnitsPerEm,
    pub x_height: Units,
    pub cap_height: Units,
    /// The thickness of underlines.
    pub stroke: Units,
    /// In Unix seconds.
    pub created: i64,
    /// The first is `.notdef`.
    pub glyphs: Vec<NewGlyph>,
}

pub struct NewGlyph {
    pub character: Option<char>,
    /// In whole font units, with the ink on the right.
    pub contours: Vec<Vec<StoredPoint>>,
    pub advance: Units,
}

impl NewGlyph {
    fn outline(&self) -> SimpleGlyph {
        let point =
            |point: &StoredPoint| CurvePoint::new(point.at.x as i16, point.at.y as i16, point.on_curve);
        let contours =
            self.contours.iter().map(|contour| contour.iter().map(point).collect::<Vec<_>>().into());
        let mut outline = SimpleGlyph { contours: contours.collect(), ..Default::default() };
        outline.recompute_bounding_box();
        outline
    }

    fn name(&self) -> String {
        match self.character {
            None => ".notdef".to_owned(),
            Some(' ') => "space".to_owned(),
            Some(letter) if letter.is_ascii_alphabetic() => letter.to_string(),
            Some(figure @ '0'..='9') => FIGURES[figure as usize - '0' as usize].to_owned(),
            Some(basic @ ..='\u{FFFF}') => format!("uni{:04X}", u32::from(basic)),
            Some(other) => format!("u{:X}", u32::from(other)),
        }
    }
}

impl NewFont {
    pub fn build(&self) -> Result<Vec<u8>, Error> {
        self.tables().map_err(|cause| Error::TooLarge(cause.to_string()))
    }

    fn tables(&self) -> Result<Vec<u8>, Box<dyn std::error::Error>> {
        let outlines: Vec<_> = self.glyphs.iter().map(NewGlyph::outline).collect();
        let mut stored = GlyfLocaBuilder::new();
        for outline in &outlines {
            stored.add_glyph(outline)?;
        }
        let (glyf, loca, loca_format) = stored.build();
        let inked = || outlines.iter().zip(&self.glyphs).filter(|(outline, _)| !outline.contours.is_empty());
        let all = inked().map(|(outline, _)| outline.bbox).reduce(Bbox::union).unwrap_or_default();
        let date = LongDateTime::new(self.created.saturating_add(SECONDS_BEFORE_1970));
        let head = Head {
            font_revision: Fixed::ONE,
            flags: Flags::from_bits_truncate(0b11),
            units_per_em: self.em.0,
            created: date,
            modified: date,
            x_min: all.x_min,
            y_min: all.y_min,
            x_max: all.x_max,
            y_max: all.y_max,
            lowest_rec_ppem: 9,
            index_to_loc_format: loca_format as i16,
            ..Default::default()
        };
        let (ascent, descent) =
            (all.y_max.max(self.share(LEAST_ASCENT)), all.y_min.min(-self.share(LEAST_DESCENT)));
        let count = u16::try_from(self.glyphs.len())?;
        let right_bearings =
            inked().map(|(outline, glyph)| (glyph.advance.0 - i32::from(outline.bbox.x_max)) as i16);
        let hhea = Hhea {
            ascender: ascent.into(),
            descender: descent.into(),
            advance_width_max: self.most(|glyph| glyph.advance.0 as usize)?.into(),
            min_left_side_bearing: all.x_min.into(),
            min_right_side_bearing: right_bearings.min().unwrap_or(0).into(),
            x_max_extent: all.x_max.into(),
            caret_slope_rise: 1,
            number_of_h_metrics: count,
            ..Default::default()
        };
        let metric = |(outline, glyph): (&SimpleGlyph, &NewGlyph)| {
            LongMetric::new(glyph.advance.0 as u16, outline.bbox.x_min)
        };
        let hmtx = Hmtx::new(outlines.iter().zip(&self.glyphs).map(metric).collect(), Vec::new());
        let mappings =
            self.glyphs.iter().zip(0u32..).filter_map(|(glyph, id)| Some((glyph.character?, id.into())));

        let mut font = FontBuilder::new();
        font.add_table(&head)?.add_table(&hhea)?.add_table(&hmtx)?.add_table(&glyf)?.add_table(&loca)?;
        font.add_table(&self.maxp(count)?)?.add_table(&Cmap::from_mappings(mappings)?)?;
        font.add_table(&self.os2(ascent, descent))?.add_table(&self.name())?.add_table(&self.post())?;
        Ok(font.build())
    }

    fn share(&self, length: Ems) -> i16 {
        self.em.units(length).round() as i16
    }

    fn most(&self, count: impl Fn(&NewGlyph) -> usize) -> Result<u16, std::num::TryFromIntError> {
        self.glyphs.iter().map(count).max().unwrap_or(0).try_into()
    }

    fn maxp(&self, num_glyphs: u16) -> Result<Maxp, std::num::TryFromIntError> {
        Ok(Maxp {
            num_glyphs,
            max_points: Some(self.most(|glyph| glyph.contours.iter().map(Vec::len).sum())?),
            max_contours: Some(self.most(|glyph| glyph.contours.len())?),
            max_composite_points: Some(0),
            max_composite_contours: Some(0),
            max_zones: Some(1),
            max_twilight_points: Some(0),
            max_storage: Some(0),
            max_function_defs: Some(0),
            max_instruction_defs: Some(0),
            max_stack_elements: Some(0),
            max_size_of_instructions: Some(0),
            max_component_elements: Some(0),
            max_component_depth: Some(0),
        })
    }

    fn os2(&self, ascent: i16, descent: i16) -> Os2 {
        let characters = || self.glyphs.iter().filter_map(|glyph| glyph.character);
        let codes = || characters().map(|character| u16::try_from(character).unwrap_or(u16::MAX));
        let blocks = || {
            BLOCKS.iter().filter(|(first, last, ..)| characters().any(|is| (*first..=*last).contains(&is)))
        };
        let ranges = blocks().fold(0u64, |bits, (.., range, _)| bits | 1 << range);
        let advances: i64 = self.glyphs.iter().map(|glyph| i64::from(glyph.advance.0)).sum();
        let script_size = self.share(Ems(0.65));
        Os2 {
            x_avg_char_width: (advances as f64 / self.glyphs.len() as f64).round() as i16,
            us_weight_class: 400,
            us_width_class: 5,
            y_subscript_x_size: script_size,
            y_subscript_y_size: script_size,
            y_subscript_y_offset: self.share(Ems(0.14)),
            y_superscript_x_size: script_size,
            y_superscript_y_size: script_size,
            y_superscript_y_offset: self.share(Ems(0.4)),
            y_strikeout_size: self.stroke.0 as i16,
            y_strikeout_position: ((self.x_height.0 + self.stroke.0) / 2) as i16,
            panose_10: HANDWRITTEN,
            ul_unicode_range_1: ranges as u32,
            ul_unicode_range_2: (ranges >> 32) as u32,
            ach_vend_id: Tag::new(b"NONE"),
            fs_selection: SelectionFlags::REGULAR | SelectionFlags::USE_TYPO_METRICS,
            us_first_char_index: codes().min().unwrap_or(0),
            us_last_char_index: codes().max().unwrap_or(0),
            s_typo_ascender: ascent,
            s_typo_descender: descent,
            us_win_ascent: ascent.unsigned_abs(),
            us_win_descent: descent.unsigned_abs(),
            ul_code_page_range_1: Some(blocks().fold(0, |bits, (.., page)| bits | 1 << page)),
            ul_code_page_range_2: Some(0),
            sx_height: Some(self.x_height.0 as i16),
            s_cap_height: Some(self.cap_height.0 as i16),
            us_default_char: Some(0),
            us_break_char: Some(b' '.into()),
            us_max_context: Some(0),
            ..Default::default()
        }
    }

    fn name(&self) -> Name {
        // A PostScript name is short and ASCII. Other letters go by their codes, to keep names distinct.
        let spell = |letter: char| {
            if letter.is_ascii() { letter.to_string() } else { format!("{:X}", u32::from(letter)) }
        };
        let mut postscript: String =
            self.family.chars().filter(|is| is.is_alphanumeric()).map(spell).collect();
        postscript.truncate(LONGEST_POSTSCRIPT_FAMILY);
        let postscript =
            format!("{}-Regular", if postscript.is_empty() { "Handwriting" } else { &postscript });
        let names = [
            (NameId::FAMILY_NAME, self.family.clone()),
            (NameId::SUBFAMILY_NAME, "Regular".to_owned()),
            (NameId::UNIQUE_ID, format!("1.000;NONE;{postscript}")),
            (NameId::FULL_NAME, format!("{} Regular", self.family)),
            (NameId::VERSION_STRING, "Version 1.000".to_owned()),
            (NameId::POSTSCRIPT_NAME, postscript),
        ];
        let (windows, unicode, english) = (3, 1, 0x409);
        Name::new(names.map(|(id, text)| NameRecord::new(windows, unicode, english, id, text.into())).into())
    }

    fn post(&self) -> Post {
        let names: Vec<_> = self.glyphs.iter().map(NewGlyph::name).collect();
        Post {
            underline_position: (-self.share(Ems(0.1))).into(),
            underline_thickness: (self.stroke.0 as i16).into(),
            ..Post::new_v2(names.iter().map(String::as_str))
        }
    }
}

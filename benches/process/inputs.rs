//! Fonts that differ in nothing but their number of glyphs, or of points.

#[path = "../../tests/common/tiny_font.rs"]
#[allow(dead_code, reason = "the tests use the rest")]
mod tiny_font;

use std::f64::consts::TAU;

use read_fonts::types::Tag;
use read_fonts::{FontRef, TableProvider};
use tiny_font::{Point, TinyFont, rectangle, simple};
use write_fonts::FontBuilder;

use super::Outcome;

type Contours = Vec<Vec<Point>>;
/// Draws a glyph of about this many points.
type Draw = fn(usize) -> Contours;

pub const SHAPES: [(&str, Draw); 3] =
    [("A wavy ring", ring), ("A comb", comb), ("A field of squares", squares)];

/// The font's `first` glyphs, over and over.
pub fn with_glyph_count(font: &[u8], first: u16, count: u16) -> Outcome<Vec<u8>> {
    let file = FontRef::new(font)?;
    let table = |tag| file.table_data(Tag::new(tag)).map_or(&[][..], |data| data.as_bytes());
    let (old_offsets, metrics, first) =
        (file.loca(None)?, file.hmtx()?, first.min(file.maxp()?.num_glyphs()));
    let (mut glyf, mut loca, mut hmtx) = (Vec::new(), vec![0; 4], Vec::new());
    for id in (0..first).cycle().take(count.into()) {
        let [start, end] =
            [0, 1].map(|next| old_offsets.get_raw(usize::from(id) + next).unwrap_or(0) as usize);
        glyf.extend(&table(b"glyf")[start..end]);
        loca.extend((glyf.len() as u32).to_be_bytes());
        hmtx.extend(metrics.advance(id.into()).unwrap_or(0).to_be_bytes());
        hmtx.extend(metrics.side_bearing(id.into()).unwrap_or(0).to_be_bytes());
    }
    let mut builder = FontBuilder::new();
    // The glyph count, the count of metrics, and long offsets.
    for (tag, at, value) in [(b"maxp", 4, count), (b"hhea", 34, count), (b"head", 50, 1)] {
        builder.add_raw(
            Tag::new(tag),
            [&table(tag)[..at], &value.to_be_bytes(), &table(tag)[at + 2..]].concat(),
        );
    }
    for (tag, bytes) in [(b"glyf", glyf), (b"loca", loca), (b"hmtx", hmtx)] {
        builder.add_raw(Tag::new(tag), bytes);
    }
    Ok(builder.build())
}

/// The glyph many times, so that starting the process does not hide its time.
pub fn font_of(contours: &Contours) -> Vec<u8> {
    let font = TinyFont::new(vec![simple(contours, &[]); 100]).build();
    // The finest em leaves room for the points.
    let file = FontRef::new(&font).expect("a font");
    let head = file.table_data(Tag::new(b"head")).expect("a head table").as_bytes();
    let head = [&head[..18], &16_384_u16.to_be_bytes(), &head[20..]].concat();
    FontBuilder::new().add_raw(Tag::new(b"head"), head).copy_missing_tables(file).build()
}

fn ring(points: usize) -> Contours {
    let contour = |radius: f64, way: f64| {
        let point = |step: usize| {
            let angle = way * TAU * step as f64 / (points / 2) as f64;
            let radius = radius + 150.0 * (TAU * step as f64 / 20.0).sin();
            (
                (8000.0 + radius * angle.cos()) as i16,
                (8000.0 + radius * angle.sin()) as i16,
                step.is_multiple_of(2),
            )
        };
        (0..points / 2).map(point).collect()
    };
    vec![contour(7500.0, -1.0), contour(6300.0, 1.0)]
}

fn comb(points: usize) -> Contours {
    let pitch = 16_000 / (points / 4) as i16;
    let tooth = |left: i16| rectangle([left, left + pitch / 2], [500, 900]);
    let teeth = (0..16_000).step_by(pitch as usize).flat_map(tooth);
    vec![teeth.chain([(16_000, 500, true), (16_000, 0, true), (0, 0, true)]).collect()]
}

fn squares(points: usize) -> Contours {
    let side = (points / 4).isqrt() as i16;
    let span = |index: i16| [index * (16_000 / side), index * (16_000 / side) + 8000 / side];
    (0..side * side).map(|index| rectangle(span(index % side), span(index / side))).collect()
}

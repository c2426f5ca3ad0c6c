//! A few letters of a real font, as a subsetter or a designer would leave them.

use read_fonts::tables::glyf::{CurvePoint, Glyph};
use read_fonts::{FontRef, TableProvider};
use write_fonts::FontBuilder;
use write_fonts::from_obj::ToOwnedTable;
use write_fonts::tables::cmap::Cmap;
use write_fonts::tables::glyf::{GlyfLocaBuilder, SimpleGlyph};
use write_fonts::tables::hmtx::{Hmtx, LongMetric};
use write_fonts::tables::{head::Head, hhea::Hhea, maxp::Maxp};

pub type Contours = Vec<Vec<CurvePoint>>;

/// The glyphs come in the order of `text`, without names, and composites as one outline.
pub fn subset(font: &[u8], text: &str, redraw: impl Fn(char, &mut Contours)) -> Vec<u8> {
    let font = FontRef::new(font).unwrap();
    let (mut glyphs, mut metrics) = (GlyfLocaBuilder::new(), vec![LongMetric::new(500, 0)]);
    glyphs.add_glyph(&SimpleGlyph::default()).unwrap();
    for character in text.chars() {
        let id = font.cmap().unwrap().map_codepoint(character).unwrap();
        let mut contours = contours(&font, id);
        redraw(character, &mut contours);
        let mut glyph =
            SimpleGlyph { contours: contours.into_iter().map(Into::into).collect(), ..Default::default() };
        glyph.recompute_bounding_box();
        metrics.push(LongMetric::new(font.hmtx().unwrap().advance(id).unwrap(), glyph.bbox.x_min));
        glyphs.add_glyph(&glyph).unwrap();
    }
    let ((glyf, loca, format), count) = (glyphs.build(), metrics.len() as u16);
    let mut builder = FontBuilder::new();
    builder.add_table(&glyf).unwrap().add_table(&loca).unwrap();
    builder
        .add_table(&Head { index_to_loc_format: format as i16, ..font.head().unwrap().to_owned_table() })
        .unwrap();
    builder.add_table(&Hhea { number_of_h_metrics: count, ..font.hhea().unwrap().to_owned_table() }).unwrap();
    builder.add_table(&Maxp { num_glyphs: count, ..font.maxp().unwrap().to_owned_table() }).unwrap();
    builder.add_table(&Hmtx::new(metrics, Vec::new())).unwrap();
    builder
        .add_table(
            &Cmap::from_mappings(text.chars().zip((1..).map(write_fonts::types::GlyphId::new))).unwrap(),
        )
        .unwrap();
    builder.build()
}

fn contours(font: &FontRef, id: read_fonts::types::GlyphId) -> Contours {
    match font.loca(None).unwrap().get(id, &font.glyf().unwrap()).unwrap().into_glyph().unwrap() {
        Glyph::Simple(glyph) => {
            let glyph: SimpleGlyph = glyph.to_owned_table();
            glyph.contours.iter().map(|contour| contour.iter().copied().collect()).collect()
        }
        Glyph::Composite(glyph) => {
            let placed = |part: read_fonts::tables::glyf::Component| {
                let read_fonts::tables::glyf::Anchor::Offset { x, y } = part.anchor else { unreachable!() };
                let mut own = contours(font, part.glyph);
                own.iter_mut().flatten().for_each(|point| (point.x, point.y) = (point.x + x, point.y + y));
                own
            };
            glyph.components().flat_map(placed).collect()
        }
    }
}

//! Makes stored glyphs from drawings, and accented letters from those.

use kurbo::{Affine, BezPath, PathSeg, Point, Rect, Shape, Vec2};
use write_fonts::tables::glyf::{
    Anchor, Bbox, Component, ComponentFlags, CompositeGlyph, Glyph, SimpleGlyph, Transform,
};
use write_fonts::types::F2Dot14;
use write_fonts::types::GlyphId;

use crate::overlap::{stored_points, unite};
use crate::pen::{CAP, Pen, X_HEIGHT};

pub struct Entry {
    pub name: String,
    pub character: Option<char>,
    pub advance: u16,
    pub glyph: Glyph,
    pub size: Size,
}

/// What maxp wants to know of a glyph.
#[derive(Clone, Copy, Default)]
pub struct Size {
    pub points: u16,
    pub contours: u16,
    pub depth: u16,
}

/// Scales in x and y.
type Flip = (f64, f64);
const AS_DRAWN: Flip = (1.0, 1.0);
const MIRRORED: Flip = (-1.0, 1.0);
const UPSIDE_DOWN: Flip = (1.0, -1.0);

/// Accents sit closer to capitals than to lowercase letters.
const OVER_CAPITAL: f64 = CAP - X_HEIGHT - 20.0;

/// Name, character, base, accent, the accent's flip, and how far it is raised.
const ACCENTED: [(&str, char, &str, &str, Flip, f64); 14] = [
    ("Adieresis", 'Ä', "A", "dieresis", AS_DRAWN, OVER_CAPITAL),
    ("Eacute", 'É', "E", "acute", AS_DRAWN, OVER_CAPITAL),
    ("Odieresis", 'Ö', "O", "dieresis", AS_DRAWN, OVER_CAPITAL),
    ("aacute", 'á', "a", "acute", AS_DRAWN, 0.0),
    ("adieresis", 'ä', "a", "dieresis", AS_DRAWN, 0.0),
    ("aring", 'å', "a", "ring", AS_DRAWN, 0.0),
    ("eacute", 'é', "e", "acute", AS_DRAWN, 0.0),
    ("egrave", 'è', "e", "acute", MIRRORED, 0.0),
    ("ecircumflex", 'ê', "e", "circumflex", AS_DRAWN, 0.0),
    ("iacute", 'í', "dotlessi", "acute", AS_DRAWN, 0.0),
    ("ntilde", 'ñ', "n", "tilde", AS_DRAWN, 0.0),
    ("scaron", 'š', "s", "circumflex", UPSIDE_DOWN, 0.0),
    ("udieresis", 'ü', "u", "dieresis", AS_DRAWN, 0.0),
    ("uni01D6", 'ǖ', "udieresis", "macron", AS_DRAWN, 200.0),
];

pub fn build(drawings: &[Pen]) -> Vec<Entry> {
    let mut entries: Vec<_> = drawings.iter().map(simple).collect();
    for (name, character, base, accent, flip, rise) in ACCENTED {
        let [base, accent] = [base, accent].map(|part| {
            entries.iter().position(|entry| entry.name == part).expect("parts come before their composites")
        });
        let (glyph, size) = composite(&entries, base, accent, flip, rise);
        let (name, character, advance) = (name.into(), Some(character), entries[base].advance);
        entries.push(Entry { name, character, advance, glyph, size });
    }
    entries
}

fn simple(pen: &Pen) -> Entry {
    let (shift, advance) = pen.placement();
    let shapes: Vec<BezPath> =
        pen.shapes.iter().map(|shape| Affine::translate((shift, 0.0)) * shape).collect();
    let contours: Vec<Vec<PathSeg>> =
        if pen.keeps_overlaps { shapes.chunks(1).flat_map(unite).collect() } else { unite(&shapes) };
    let contours = contours.iter().map(|contour| stored_points(contour).into()).collect();
    let mut outline = SimpleGlyph { contours, ..SimpleGlyph::default() };
    outline.recompute_bounding_box();
    let points = outline.contours.iter().map(|contour| contour.len() as u16).sum();
    let size = Size { points, contours: outline.contours.len() as u16, depth: 0 };
    let glyph = if points == 0 { Glyph::Empty } else { Glyph::Simple(outline) };
    Entry { name: pen.name.clone(), character: pen.character, advance: advance as u16, glyph, size }
}

fn bounds(entry: &Entry) -> Rect {
    let Bbox { x_min, y_min, x_max, y_max } = entry.glyph.bbox().unwrap_or_default();
    Rect::new(x_min.into(), y_min.into(), x_max.into(), y_max.into())
}

fn composite(entries: &[Entry], base: usize, accent: usize, flip: Flip, rise: f64) -> (Glyph, Size) {
    /// An acute looks centred when it is this far towards the side that it leans to.
    const LEAN: f64 = 36.0;
    let (letter, mark) = (bounds(&entries[base]), bounds(&entries[accent]));
    let lean = if entries[accent].name == "acute" { LEAN * flip.0 } else { 0.0 };
    let scale = Affine::scale_non_uniform(flip.0, flip.1);
    let offset =
        (Point::new(letter.center().x + lean, mark.center().y + rise) - scale * mark.center()).round();
    let component = |index: usize, offset: Vec2, (xx, yy): Flip| {
        let [xx, yy] = [xx, yy].map(|scale| F2Dot14::from_f32(scale as f32));
        Component {
            glyph: GlyphId::new(index as u32),
            anchor: Anchor::Offset { x: offset.x as i16, y: offset.y as i16 },
            flags: ComponentFlags {
                round_xy_to_grid: true,
                use_my_metrics: index == base,
                ..Default::default()
            },
            transform: Transform { xx, yy, ..Transform::default() },
        }
    };
    let mut glyph = CompositeGlyph::new(component(base, Vec2::ZERO, AS_DRAWN), letter);
    glyph.add_component(
        component(accent, offset, flip),
        (scale.transform_rect_bbox(mark) + offset).bounding_box(),
    );
    let (a, b) = (entries[base].size, entries[accent].size);
    let size = Size { points: a.points + b.points, contours: a.contours + b.contours, depth: a.depth + 1 };
    (Glyph::Composite(glyph), size)
}

//! The outlines and names in a CFF or CFF2 table.

use kurbo::{Affine, BezPath, Point};
use read_fonts::ps::cff::{CffFontRef, Subfont};
use read_fonts::ps::charstring::CommandSink;
use read_fonts::types::{F2Dot14, Fixed, GlyphId};

/// Glyph programs are cut off here, well past what a glyf table's glyph can hold.
const MAX_SEGMENTS: usize = 1 << 16;

#[derive(Clone)]
pub struct Charstrings<'a> {
    font: CffFontRef<'a>,
    /// Each with its map to font units.
    subfonts: Vec<Option<(Subfont, Affine)>>,
    location: Vec<F2Dot14>,
}

impl<'a> Charstrings<'a> {
    pub fn new(table: &'a [u8], units_per_em: u16) -> Option<Self> {
        let font = CffFontRef::new(table, 0, Some(units_per_em.into())).ok()?;
        let subfont = |index| {
            let subfont = font.subfont(index, &[]).ok()?;
            let transform = font.transform(&subfont, None);
            let matrix = transform.matrix;
            let factors = [matrix.xx, matrix.yx, matrix.xy, matrix.yy, matrix.dx, matrix.dy];
            // The scale leads to 64ths of a unit.
            let scale = transform.scale.map_or(1.0, |scale| scale.to_f64() / 64.0);
            Some((subfont, Affine::scale(scale) * Affine::new(factors.map(Fixed::to_f64))))
        };
        Some(Self { subfonts: (0..font.num_subfonts()).map(subfont).collect(), font, location: Vec::new() })
    }

    pub fn at(self, location: &[F2Dot14]) -> Self {
        Self { location: location.into(), ..self }
    }

    /// From a subfont's own units to the font's.
    pub fn to_units(&self, subfont: usize) -> Option<Affine> {
        self.subfonts.get(subfont)?.as_ref().map(|(_, to_units)| *to_units)
    }

    /// A glyph's closed contours. Unlike a rasteriser's, they keep fractions of a unit.
    pub fn contours(&self, id: u16) -> Option<Vec<BezPath>> {
        let id = GlyphId::from(id);
        let (subfont, to_units) = self.subfonts.get(usize::from(self.font.subfont_index(id)?))?.as_ref()?;
        let mut pen = Pen { to_units: *to_units, contours: Vec::new(), segments: 0 };
        self.font.evaluate_charstring(subfont, id, &self.location, &mut pen).ok()?;
        pen.contours.iter_mut().for_each(BezPath::close_path);
        (pen.segments <= MAX_SEGMENTS).then_some(pen.contours)
    }

    /// Every glyph's name, unless the font only numbers its glyphs.
    pub fn names(&self, count: u16) -> Option<Vec<&'a str>> {
        let charset = self.font.charset().filter(|_| !self.font.is_cid())?;
        let name = |(_, string)| str::from_utf8(self.font.string(string)?).ok();
        let names: Vec<_> = charset.iter().take(count.into()).map(name).collect::<Option<_>>()?;
        (names.len() == usize::from(count)).then_some(names)
    }
}

struct Pen {
    to_units: Affine,
    contours: Vec<BezPath>,
    segments: usize,
}

impl Pen {
    fn place(&self, x: Fixed, y: Fixed) -> Point {
        self.to_units * Point::new(x.to_f64(), y.to_f64())
    }

    fn draw(&mut self, segment: impl FnOnce(&mut BezPath)) {
        self.segments += 1;
        self.contours.last_mut().filter(|_| self.segments <= MAX_SEGMENTS).map(segment);
    }
}

impl CommandSink for Pen {
    fn move_to(&mut self, x: Fixed, y: Fixed) {
        let at = self.place(x, y);
        if self.segments < MAX_SEGMENTS {
            self.contours.push(BezPath::new());
        }
        self.draw(|contour| contour.move_to(at));
    }

    fn line_to(&mut self, x: Fixed, y: Fixed) {
        let at = self.place(x, y);
        self.draw(|contour| contour.line_to(at));
    }

    fn curve_to(&mut self, x1: Fixed, y1: Fixed, x2: Fixed, y2: Fixed, x: Fixed, y: Fixed) {
        let (first, second, end) = (self.place(x1, y1), self.place(x2, y2), self.place(x, y));
        self.draw(|contour| contour.curve_to(first, second, end));
    }

    fn close(&mut self) {}
}

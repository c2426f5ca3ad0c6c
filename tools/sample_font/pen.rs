//! The dimensions of the typeface, and the pen that draws one glyph.

use kurbo::{Affine, BezPath, Point, Rect, Shape, Vec2};

use crate::stroke::{self, Cut, Knot, Nib, down, end, left, right, up};

pub const EM: f64 = 1000.0;
pub const X_HEIGHT: f64 = 530.0;
pub const CAP: f64 = 710.0;
pub const ASCENDER: f64 = 760.0;
pub const DESCENDER: f64 = -210.0;
pub const OVERSHOOT: f64 = 12.0;
pub const LINE_TOP: f64 = 960.0;
pub const LINE_BOTTOM: f64 = -260.0;

/// Side bearings, by the shape of the side.
pub const FLAT: f64 = 78.0;
pub const ROUND: f64 = 48.0;
pub const OPEN: f64 = 32.0;
pub const POINTED: f64 = 12.0;

/// A curve looks as heavy as a stem when it is this much wider.
pub const SWELL: f64 = 1.05;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Weight {
    Regular,
    Bold,
}

impl Weight {
    pub fn pick<T>(self, regular: T, bold: T) -> T {
        if self == Weight::Regular { regular } else { bold }
    }
}

#[derive(Clone, Copy)]
pub enum Spacing {
    /// White to the left and right of the ink.
    Bearings(f64, f64),
    /// Ink in the middle of this advance.
    Centred(f64),
    /// Ink where it was drawn, in this advance.
    Fixed(f64),
}

/// One glyph: shapes that may overlap, and how to space them.
pub struct Pen {
    pub name: String,
    pub character: Option<char>,
    pub shapes: Vec<BezPath>,
    pub spacing: Spacing,
    pub keeps_overlaps: bool,
    pub nib: Nib,
}

/// The glyphs of one weight, in the order drawn.
pub struct Drawings {
    pub weight: Weight,
    pub nib: Nib,
    pub glyphs: Vec<Pen>,
}

impl Drawings {
    /// Picks the stroke widths for the glyphs that follow, and returns them.
    pub fn take_nib(&mut self, regular: (f64, f64), bold: (f64, f64)) -> (f64, f64) {
        let (vertical, horizontal) = self.weight.pick(regular, bold);
        self.nib = Nib { vertical, horizontal };
        (vertical, horizontal)
    }

    pub fn glyph(&mut self, name: &str, character: impl Into<Option<char>>, spacing: Spacing) -> &mut Pen {
        let (name, character, nib) = (name.into(), character.into(), self.nib);
        self.glyphs.push_mut(Pen { name, character, shapes: Vec::new(), spacing, keeps_overlaps: false, nib })
    }

    pub fn letter(&mut self, letter: char, left: f64, right: f64) -> &mut Pen {
        let tightness = self.weight.pick(1.0, 0.84);
        self.glyph(&letter.to_string(), letter, Spacing::Bearings(left * tightness, right * tightness))
    }

    /// A glyph named after its code point.
    pub fn coded(&mut self, character: char, spacing: Spacing) -> &mut Pen {
        self.glyph(&format!("uni{:04X}", u32::from(character)), character, spacing)
    }

    /// A regular letter's width, grown to make room for this weight's stems.
    pub fn wide(&self, regular: f64) -> f64 {
        regular + self.weight.pick(0.0, 52.0)
    }
}

impl Pen {
    fn add(&mut self, shape: BezPath) -> &mut Self {
        self.shapes.push(shape);
        self
    }

    pub fn polygon(&mut self, corners: &[(f64, f64)]) -> &mut Self {
        let mut path = BezPath::new();
        path.move_to(corners[0]);
        corners[1..].iter().for_each(|corner| path.line_to(*corner));
        path.close_path();
        self.add(path)
    }

    pub fn rect(&mut self, x0: f64, y0: f64, x1: f64, y1: f64) -> &mut Self {
        self.polygon(&[(x0, y0), (x0, y1), (x1, y1), (x1, y0)])
    }

    /// A vertical stroke whose left edge is at `x`.
    pub fn stem(&mut self, x: f64, bottom: f64, top: f64) -> &mut Self {
        self.rect(x, bottom, x + self.nib.vertical, top)
    }

    /// A horizontal stroke whose bottom edge is at `y`.
    pub fn bar(&mut self, y: f64, left: f64, right: f64) -> &mut Self {
        self.rect(left, y, right, y + self.nib.horizontal)
    }

    /// A straight stroke with level ends, given its two outermost corners.
    pub fn diagonal(&mut self, from: (f64, f64), to: (f64, f64), weight: f64) -> &mut Self {
        let span = Point::from(to) - Point::from(from);
        // The width of the ends and the slope depend on each other, and settle in a few rounds.
        let across = (0..20).fold(0.0, |across: f64, _| {
            let heading = Vec2::new(span.x - across, span.y).normalize();
            (weight * self.nib.width(heading) / heading.y).copysign(span.x)
        });
        self.polygon(&[from, (to.0 - across, to.1), to, (from.0 + across, from.1)])
    }

    /// A straight stroke with level ends, given its middle line.
    pub fn slant(&mut self, from: (f64, f64), to: (f64, f64), weight: f64) -> &mut Self {
        self.stroke(&[from, to].map(|(x, y)| end(x, y).cut(Cut::Level).weight(weight)))
    }

    /// A V, whose arms end at the height `open`, about `half` from its middle.
    pub fn chevron(&mut self, half: f64, open: f64, apex: f64, weight: f64) -> &mut Self {
        // The arms' middle lines stop short of meeting, which lightens the apex.
        let (tip, spread) = (half - self.nib.vertical / 2.0, 0.08 * self.nib.vertical);
        self.slant((-tip, open), (-spread, apex), weight).slant((tip, open), (spread, apex), weight)
    }

    pub fn stroke(&mut self, knots: &[Knot]) -> &mut Self {
        self.add(stroke::open(knots, self.nib))
    }

    pub fn ring(&mut self, knots: &[Knot]) -> &mut Self {
        self.add(stroke::closed(knots, self.nib))
    }

    /// A ring that fills a box.
    pub fn oval(&mut self, x0: f64, y0: f64, x1: f64, y1: f64) -> &mut Self {
        let (dx, dy) = (SWELL * self.nib.vertical / 2.0, self.nib.horizontal / 2.0);
        let Point { x, y } = Rect::new(x0, y0, x1, y1).center();
        let (west, east) = (up(x0 + dx, y).weight(SWELL), down(x1 - dx, y).weight(SWELL));
        self.ring(&[west, right(x, y1 - dy), east, left(x, y0 + dy)])
    }

    pub fn dot(&mut self, x: f64, y: f64, radius: f64) -> &mut Self {
        let corner = radius * std::f64::consts::FRAC_PI_8.tan();
        let (centre, mut out) = (Point::new(x, y), Vec2::new(0.0, 1.0));
        let mut path = BezPath::new();
        path.move_to(centre + radius * out);
        for _ in 0..4 {
            let next = -out.turn_90();
            let (a, b) = (centre + radius * out + corner * next, centre + radius * next + corner * out);
            path.quad_to(a, a.midpoint(b));
            path.quad_to(b, centre + radius * next);
            out = next;
        }
        path.close_path();
        self.add(path)
    }

    /// Mirrors what has been drawn so far, left to right.
    pub fn mirror(&mut self) -> &mut Self {
        self.transform(Affine::FLIP_X)
    }

    /// Turns what has been drawn so far upside down, between the baseline and `height`.
    pub fn turn(&mut self, height: f64) -> &mut Self {
        self.transform(Affine::new([-1.0, 0.0, 0.0, -1.0, 0.0, height]))
    }

    fn transform(&mut self, transform: Affine) -> &mut Self {
        self.shapes.iter_mut().for_each(|shape| shape.apply_affine(transform));
        self
    }

    /// How far to move the ink to the right, and the advance.
    pub fn placement(&self) -> (f64, f64) {
        let ink = self.shapes.iter().map(Shape::bounding_box).reduce(|a, b| a.union(b)).unwrap_or_default();
        let (shift, advance) = match self.spacing {
            Spacing::Bearings(left, right) => (left - ink.x0, left + ink.width() + right),
            Spacing::Centred(advance) => (advance / 2.0 - ink.center().x, advance),
            Spacing::Fixed(advance) => (0.0, advance),
        };
        (shift.round(), advance.round())
    }
}

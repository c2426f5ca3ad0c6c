//! A picture as a list of marks, which the SVG and PNG back ends draw alike. Y points down.

use kurbo::{Affine, BezPath, Circle, Point, Shape, Size, Vec2};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Colour {
    pub rgb: u32,
    pub opacity: f32,
}

impl Colour {
    pub const fn new(rgb: u32) -> Self {
        Self { rgb, opacity: 1.0 }
    }

    pub const fn faded(self, opacity: f32) -> Self {
        Self { opacity, ..self }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Paint {
    pub fill: Option<Colour>,
    /// The colour and width of the edge, whose caps and joins are round.
    pub line: Option<(Colour, f64)>,
}

impl Paint {
    pub const fn fill(colour: Colour) -> Self {
        Self { fill: Some(colour), line: None }
    }

    pub const fn line(colour: Colour, width: f64) -> Self {
        Self { fill: None, line: Some((colour, width)) }
    }

    pub const fn edged(self, colour: Colour, width: f64) -> Self {
        Self { line: Some((colour, width)), ..self }
    }
}

/// Which part of a text stands at its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Type {
    pub size: f64,
    pub bold: bool,
    pub colour: Colour,
    pub anchor: Anchor,
}

#[derive(Clone, Debug)]
pub enum Mark {
    Path(BezPath, Paint),
    Circle(Circle, Paint),
    /// The point is on the baseline.
    Text(String, Point, Type),
}

#[derive(Clone, Debug, Default)]
pub struct Scene {
    pub size: Size,
    /// What the picture shows, for those who cannot see it.
    pub title: String,
    /// From back to front.
    pub marks: Vec<Mark>,
}

impl Scene {
    pub fn path(&mut self, shape: impl Shape, paint: Paint) {
        let path = shape.into_path(0.01);
        if !path.is_empty() {
            self.marks.push(Mark::Path(path, paint));
        }
    }

    pub fn circle(&mut self, centre: Point, radius: f64, paint: Paint) {
        self.marks.push(Mark::Circle(Circle::new(centre, radius), paint));
    }

    pub fn text(&mut self, text: impl Into<String>, at: impl Into<Point>, style: Type) {
        self.marks.push(Mark::Text(text.into(), at.into(), style));
    }

    /// Draws another scene with its top left corner at `offset`.
    pub fn place(&mut self, other: Scene, offset: Vec2) {
        self.marks.extend(other.marks.into_iter().map(|mark| match mark {
            Mark::Path(path, paint) => Mark::Path(Affine::translate(offset) * path, paint),
            Mark::Circle(circle, paint) => Mark::Circle(circle + offset, paint),
            Mark::Text(text, at, style) => Mark::Text(text, at + offset, style),
        }));
    }
}

//! An outline on the pixel grid.

use kurbo::{Line, ParamCurveArea, Point, QuadBez};

use crate::units::{PerAxis, Pixels, Ppem};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct GridPoint {
    pub x: Pixels,
    pub y: Pixels,
    pub on_curve: bool,
}

/// What to do where a stroke passes between two pixel centres and lights neither.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dropout {
    Off,
    On {
        /// Light the pixel nearer the stroke's middle, not the left or lower one.
        smart: bool,
        /// Also at the tips of strokes.
        stubs: bool,
    },
}

impl Dropout {
    /// What FreeType applies when no program has run.
    pub const UNHINTED: Dropout = Dropout::On { smart: false, stubs: false };

    pub fn from_scan_type(rule: i32) -> Dropout {
        match rule {
            0 | 1 | 4 | 5 => Dropout::On { smart: rule >= 4, stubs: rule & 1 == 0 },
            _ => Dropout::Off,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Contour {
    /// The index after its last point.
    pub end: usize,
    /// A new rule, which holds from this contour on.
    pub dropout: Option<Dropout>,
}

/// Any quadratic contours, hinted or not. Points that no contour covers are not drawn.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outline {
    pub points: Vec<GridPoint>,
    pub contours: Vec<Contour>,
    /// The rule until a contour sets another.
    pub dropout: Dropout,
    /// Small sizes are scanned more finely.
    pub ppem: Ppem,
    /// Whether the font says that contours overlap, which grayscale must then allow for.
    pub overlaps: bool,
}

/// A place in a scan converter's own fixed-point units.
pub(super) type Place = [i32; 2];

/// A line, or with a control point a quadratic curve.
#[derive(Clone, Copy)]
pub(super) struct Segment {
    pub from: Place,
    pub control: Option<Place>,
    pub to: Place,
}

impl Outline {
    /// In square pixels. Where contours overlap, both count.
    pub fn area(&self) -> f64 {
        // Broken hints can send a point so far that the sum of two would overflow.
        let place = |at: &GridPoint| [at.x, at.y].map(|length| length.0.clamp(i32::MIN / 2, i32::MAX / 2));
        let in_pixels = |[x, y]: Place| Point::new(Pixels(x).get(), Pixels(y).get());
        let mut area = 0.0;
        for (points, _) in self.contour_points() {
            for_each_segment(points, place, |Segment { from, control, to }| {
                area += match control.map(in_pixels) {
                    Some(control) => QuadBez::new(in_pixels(from), control, in_pixels(to)).signed_area(),
                    None => Line::new(in_pixels(from), in_pixels(to)).signed_area(),
                }
            });
        }
        area.abs()
    }

    /// The lowest and highest coordinates of all points, in 64ths of a pixel.
    pub(super) fn bounds(&self) -> Option<PerAxis<[i64; 2]>> {
        let first = self.points.first()?;
        let (mut x, mut y) = ([first.x; 2], [first.y; 2]);
        for point in &self.points {
            x = [x[0].min(point.x), x[1].max(point.x)];
            y = [y[0].min(point.y), y[1].max(point.y)];
        }
        Some(PerAxis { x: x.map(|end| end.0.into()), y: y.map(|end| end.0.into()) })
    }

    pub(super) fn contour_points(&self) -> impl Iterator<Item = (&[GridPoint], Option<Dropout>)> {
        let mut start = 0;
        self.contours.iter().filter_map(move |contour| {
            Some((self.points.get(std::mem::replace(&mut start, contour.end)..contour.end)?, contour.dropout))
        })
    }
}

/// Walks once round a contour. Between two control points lies an implied point on the curve.
#[inline]
pub(super) fn for_each_segment(
    points: &[GridPoint],
    place: impl Fn(&GridPoint) -> Place,
    mut visit: impl FnMut(Segment),
) {
    let middle = |a: Place, b: Place| [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
    let (start, rest) = match points {
        [] => return,
        [first, rest @ ..] if first.on_curve => (place(first), rest),
        [rest @ .., last] if last.on_curve => (place(last), rest),
        _ => (middle(place(&points[0]), place(&points[points.len() - 1])), points),
    };
    let (mut from, mut control) = (start, None);
    for (at, on_curve) in rest.iter().map(|point| (place(point), point.on_curve)).chain([(start, true)]) {
        if let Some(to) = if on_curve { Some(at) } else { control.map(|control| middle(control, at)) } {
            visit(Segment { from, control, to });
            from = to;
        }
        control = (!on_curve).then_some(at);
    }
}

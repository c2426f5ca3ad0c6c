//! How a composite's components are stacked: which is the letter, and what each accent sits on.

use std::ops::Range;

use kurbo::Rect;

use crate::analysis::outline::bounds;
use crate::analysis::survey::is_in_line;
use crate::font::{Part, Shape};
use crate::units::{Axis, Ems, PointId, UnitsPerEm};

/// Components drawn at least this far apart are meant not to touch; beyond the second they cannot.
const APART: [Ems; 2] = [Ems(0.012), Ems(0.3)];
/// A taller piece may be a stack that has spread already, and moving it again would go too far.
const TALLEST_ACCENT: Ems = Ems(0.32);
/// A piece of more contours is a texture, whose specks have each moved their own way.
const MOST_ACCENT_CONTOURS: usize = 8;

/// A component that lies just over or under another, and the points at which the two face each other.
#[derive(Clone, Copy)]
pub struct Seat {
    pub parent: PointId,
    pub child: PointId,
    pub above: bool,
}

/// The accents of a composite, from its letter outwards.
pub fn seats(shape: &Shape, em: UnitsPerEm) -> Vec<Seat> {
    stack(shape, em).into_iter().filter_map(|(_, seat)| seat).collect()
}

/// The letter, and then the other pieces by their distance from it.
pub fn stack(shape: &Shape, em: UnitsPerEm) -> Vec<(Piece<'_>, Option<Seat>)> {
    let mut pieces: Vec<_> = shape.parts.iter().filter_map(|part| Piece::new(shape, part)).collect();
    // Three dots may be larger than their letter, but it is the letter that stands in the line.
    let in_line = |piece: &Piece| is_in_line(piece.bounds, em);
    let larger =
        |a: &Piece, b: &Piece| in_line(a).cmp(&in_line(b)).then(a.bounds.area().total_cmp(&b.bounds.area()));
    let Some(base) = pieces.iter().copied().max_by(larger) else { return Vec::new() };
    let rise = |piece: &Piece| piece.bounds.center().y - base.bounds.center().y;
    pieces.sort_by(|a, b| rise(a).abs().total_cmp(&rise(b).abs()).then(larger(b, a)));
    let gap = |seat: &Seat| (shape.at(seat.parent).y - shape.at(seat.child).y).abs();
    let seated = |(index, piece): (usize, &Piece)| {
        let is_accent = piece.bounds.height() <= em.units(TALLEST_ACCENT)
            && piece.part.contours.len() <= MOST_ACCENT_CONTOURS;
        let nearer = pieces[..index].iter().rev().filter(|_| is_accent);
        nearer
            .filter_map(|other| piece.seat_on(other, rise(piece) > 0.0, em))
            .min_by(|a, b| gap(a).total_cmp(&gap(b)))
    };
    pieces.iter().copied().zip(pieces.iter().enumerate().map(seated)).collect()
}

/// A component that has ink.
#[derive(Clone, Copy)]
pub struct Piece<'a> {
    pub shape: &'a Shape,
    pub part: &'a Part,
    pub bounds: Rect,
}

impl<'a> Piece<'a> {
    pub fn new(shape: &'a Shape, part: &'a Part) -> Option<Self> {
        let piece = Self { shape, part, bounds: Rect::ZERO };
        let of_contour = |points: Range<usize>| bounds(shape.points[points].iter().map(|point| point.at));
        Some(Self { bounds: piece.contours().map(of_contour).reduce(|all, own| all.union(own))?, ..piece })
    }

    /// The contours that bound ink, without those of one point that some fonts keep as anchors.
    fn contours(&self) -> impl Iterator<Item = Range<usize>> + use<'a> {
        let contours = self.shape.contours().take(self.part.contours.end).skip(self.part.contours.start);
        contours.filter(|contour| contour.len() > 2)
    }

    /// Of several that are equally far, the last.
    fn farthest(&self, axis: Axis, is_high: bool, among: impl Fn(&PointId) -> bool) -> Option<PointId> {
        let reach = |point: &PointId| axis.of(self.shape.at(*point)) * if is_high { 1.0 } else { -1.0 } + 0.0;
        self.contours().flatten().map(PointId::new).filter(among).max_by(|a, b| reach(a).total_cmp(&reach(b)))
    }

    pub fn end(&self, axis: Axis, is_high: bool) -> PointId {
        self.farthest(axis, is_high, |_| true).unwrap_or_default()
    }

    pub fn ends(&self, axis: Axis) -> [PointId; 2] {
        [false, true].map(|is_high| self.end(axis, is_high))
    }

    /// None unless white lies between the two.
    fn seat_on(&self, other: &Piece, above: bool, em: UnitsPerEm) -> Option<Seat> {
        let (way, [least, most]) = (if above { 1.0 } else { -1.0 }, APART.map(|gap| em.units(gap)));
        if self.bounds.x0 >= other.bounds.x1 || other.bounds.x0 >= self.bounds.x1 {
            return None;
        }
        let own = self.end(Axis::Y, !above);
        let gap = |point: &PointId| way * (self.shape.at(own).y - self.shape.at(*point).y);
        // Beside an ascender, only the part of the letter under the accent counts.
        let is_under = |point: &PointId| (self.bounds.x0..=self.bounds.x1).contains(&self.shape.at(*point).x);
        let facing = Some(other.end(Axis::Y, above)).filter(|point| gap(point) >= least);
        let facing = facing.or_else(|| other.farthest(Axis::Y, above, is_under))?;
        (least..=most).contains(&gap(&facing)).then_some(Seat { parent: facing, child: own, above })
    }
}

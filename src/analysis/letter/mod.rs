//! A glyph as the reader meets it: its edges along each axis, its parts, and its margins. The skeleton
//! method links these, and the fitter's needs are distances between them.

mod edges;
mod margins;
mod parts;
mod stack;

pub use edges::Edges;
pub use stack::{Piece, Seat, seats, stack};

use super::discs::Structure;
use super::survey::{Class, Group};
use crate::font::Shape;

/// A glyph with its components in place.
#[derive(Clone, Copy)]
pub struct Letter<'a> {
    pub shape: &'a Shape,
    pub structure: &'a Structure,
    pub group: Group,
}

impl Letter<'_> {
    pub fn is_dense(&self) -> bool {
        self.group.class == Class::Letter && self.structure.has_many_strokes()
    }

    /// Whether it is a letter or figure of few strokes, which its terminals tell from others.
    pub fn is_spelling(&self) -> bool {
        self.group.class <= Class::OldStyleFigure && !self.is_dense()
    }
}

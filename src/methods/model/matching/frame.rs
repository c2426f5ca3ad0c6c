//! Lays the coarse grid and the reference lines over one glyph.

use kurbo::{Point, Rect, Vec2};

use super::face::Face;
use crate::methods::model::description::{Cell, LAST_CELL, Reference};
use crate::methods::model::library::Candidate;

/// How far from its cell the outline may be for nothing. Serifs and weight move a stem sideways
/// by more than any design moves a bar up or down.
pub const SLACK: Vec2 = Vec2::new(0.13, 0.1);

/// A letter wider than this, such as `m`, has wider cells and more slack to match.
const USUAL_WIDTH: f64 = 0.7;

/// A reference line draws its row of the grid at most this far, as a share of the letter's height.
const FARTHEST_PULL: f64 = 0.17;

pub struct Frame<'a> {
    face: &'a Face,
    /// The box around the letter, without its dot or accents.
    body: Rect,
    /// Whether a capital's model stands for a small letter, as `H` does for `н`.
    is_small_capital: bool,
    /// An inner row and the height of its reference line, both as shares of the box. It makes the
    /// bowl of a `b` fit whether the ascenders are long or short.
    waist: Option<[f64; 2]>,
}

impl<'a> Frame<'a> {
    pub fn new(candidate: &Candidate, face: &'a Face, body: Rect) -> Self {
        let frame = Self { face, body, is_small_capital: candidate.is_small_capital, waist: None };
        let steps = candidate.model.contours.iter().flat_map(|contour| &contour.steps);
        let mut inner = steps.filter(|step| (2..LAST_CELL[1] - 1).contains(&step.cell.row));
        let waist = inner.find_map(|step| {
            let (row, height) = (step.cell.share().y, frame.line(step.point_line.or(step.segment_line)?)?);
            Some([row, ((height - body.y0) / body.height()).clamp(row - FARTHEST_PULL, row + FARTHEST_PULL)])
        });
        Self { waist, ..frame }
    }

    pub fn place(&self, cell: Cell) -> Point {
        let share = cell.share();
        let up = match self.waist {
            Some([row, height]) if share.y <= row => share.y / row * height,
            Some([row, height]) => height + (share.y - row) / (1.0 - row) * (1.0 - height),
            None => share.y,
        };
        self.body.origin() + Vec2::new(share.x * self.body.width(), up * self.body.height())
    }

    pub fn widened(&self, slack: Vec2) -> Vec2 {
        Vec2::new(slack.x * (self.body.width() / USUAL_WIDTH).max(1.0), slack.y)
    }

    pub fn line(&self, line: Reference) -> Option<f64> {
        let is_lowered = self.is_small_capital && line == Reference::Capital;
        self.face.line(if is_lowered { Reference::XHeight } else { line })
    }
}

/// How far a point lies outside a box and its slack.
pub fn beyond(area: Rect, slack: Vec2, at: Point) -> f64 {
    let outside = |low: f64, high: f64, at: f64, slack: f64| ((low - at).max(at - high) - slack).max(0.0);
    Vec2::new(outside(area.x0, area.x1, at.x, slack.x), outside(area.y0, area.y1, at.y, slack.y)).length()
}

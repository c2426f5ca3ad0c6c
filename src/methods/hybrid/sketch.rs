//! A glyph as the searches see it: its strokes, and its knots, which are the edges that can be hinted.

use kurbo::{Affine, Point};

use super::strokes::{self, Stroke};
use crate::analysis::discs::{Side, Structure};
use crate::analysis::outline::{Ink, Sampling};
use crate::analysis::skeleton::Skeleton;
use crate::font::Shape;
use crate::units::{Axis, PerAxis, PointId, UnitsPerEm};

/// A glyph with more is a picture. Matching it would be slow, and of no use.
const MOST_KNOTS: usize = 150;
const MOST_STROKES: usize = 80;
/// In ems. A narrower glyph is not stretched to fill the box, or a stem's slant would be its shape.
const SMALLEST_BOX: f64 = 0.3;
/// In ems. An edge this near the glyph's end is part of its frame.
const OUTERMOST: f64 = 0.008;

#[derive(Clone, Copy, Debug)]
pub struct Knot {
    pub point: PointId,
    pub side: Side,
    /// The middle of its edge, in ems.
    pub at: Point,
    /// Half the edge's length, in ems.
    pub reach: f64,
    /// The knot across its stroke, by its place in the axis's list.
    pub opposite: Option<usize>,
    pub is_outermost: bool,
}

#[derive(Clone, Debug)]
pub struct Sketch {
    pub knots: PerAxis<Vec<Knot>>,
    pub strokes: Vec<Stroke>,
    /// From ems to the glyph's box, which runs from zero to one each way.
    pub to_box: Affine,
    pub em: UnitsPerEm,
}

impl Sketch {
    /// None for a glyph without strokes, or with too many.
    pub fn new(shape: &Shape, structure: &Structure, em: UnitsPerEm) -> Option<Self> {
        let knots = PerAxis::from_fn(|axis| knots(structure, axis, em));
        if knots.x.len().max(knots.y.len()) > MOST_KNOTS {
            return None;
        }
        let skeleton = Skeleton::new(&Ink::new(shape, em, Sampling::ByNeed).ok()?, em).ok()?;
        let strokes = strokes::of_skeleton(&skeleton, em);
        let ink = structure.bounds.scale_from_origin(f64::from(em.0).recip());
        let [wide, tall] = [ink.width(), ink.height()].map(|size| size.max(SMALLEST_BOX).recip());
        let to_box = Affine::translate(-ink.center().to_vec2()).then_scale_non_uniform(wide, tall);
        let to_box = to_box.then_translate((0.5, 0.5).into());
        (1..=MOST_STROKES).contains(&strokes.len()).then_some(Self { knots, strokes, to_box, em })
    }

    pub fn knot(&self, axis: Axis, point: PointId) -> Option<&Knot> {
        self.knots[axis].iter().find(|knot| knot.point == point)
    }

    /// The point across the stroke from this one.
    pub fn opposite(&self, axis: Axis, point: PointId) -> Option<PointId> {
        Some(self.knots[axis][self.knot(axis, point)?.opposite?].point)
    }
}

fn knots(structure: &Structure, axis: Axis, em: UnitsPerEm) -> Vec<Knot> {
    let (profile, ink) = (&structure.profiles[axis], structure.bounds);
    let knot = |edge: &crate::analysis::discs::Edge| {
        let [start, end] = edge.extent();
        let at = axis.unit() * edge.level + axis.other().unit() * start.midpoint(end);
        let end_of_ink = axis.of(if edge.side == Side::Low { (ink.x0, ink.y0) } else { (ink.x1, ink.y1) });
        Knot {
            point: edge.point,
            side: edge.side,
            at: (at / f64::from(em.0)).to_point(),
            reach: em.ems(end - start).0 / 2.0,
            opposite: None,
            is_outermost: em.ems(edge.side.outward() * (end_of_ink - edge.level)).0 <= OUTERMOST,
        }
    };
    let mut knots: Vec<_> = profile.edges.iter().map(knot).collect();
    // An edge that bounds several strokes goes with the longest.
    for stroke in &profile.strokes {
        let [low, high] = [stroke.low.index(), stroke.high.index()];
        knots[low].opposite.get_or_insert(high);
        knots[high].opposite.get_or_insert(low);
    }
    knots
}

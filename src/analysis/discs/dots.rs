//! Dots: parts whose skeleton shrinks to one disc, which touches them all round.

use super::edges::{EdgeId, Edges, Form};
use super::pairs::Pair;
use crate::analysis::outline::{Ink, Ring, bounds};
use crate::analysis::skeleton::Skeleton;
use crate::units::{Axis, Ems, UnitsPerEm};

/// A dot is at most this much longer than wide, and fills this share of its box: a diamond fills half.
const DOT_ASPECT: f64 = 1.6;
const DOT_FILL: f64 = 0.48;
/// Its largest disc spans this share of the box. A triangle's does not.
const DOT_DISC: f64 = 0.65;
/// In y, a part this low is a dot too if it has no flat top or bottom, and is at most so much wider: a
/// pen's rhombus, or two dots that touch.
const LOW_DOT: Ems = Ems(0.15);
const LOW_DOT_ASPECT: f64 = 2.4;
/// Its disc lies within this share of its height from its middle.
const OFF_CENTRE: f64 = 0.1;

/// The lowest and highest edge of each dot.
pub(super) fn find(
    ink: &Ink,
    skeleton: &Skeleton,
    edges: &Edges,
    axis: Axis,
    em: UnitsPerEm,
) -> Vec<Pair<EdgeId>> {
    let dot = |ring: &Ring| {
        let samples = &ink.samples[ring.samples.clone()];
        let frame = bounds(samples.iter().map(|sample| sample.at));
        let size = frame.size();
        let corners =
            samples.iter().map(|sample| sample.at.to_vec2().cross(ink.sample(sample.next).at.to_vec2()));
        let is_compact = size.max_side() <= DOT_ASPECT * size.min_side()
            && corners.sum::<f64>() / 2.0 >= DOT_FILL * size.area();
        let is_low =
            axis == Axis::Y && size.height <= em.units(LOW_DOT) && size.width <= LOW_DOT_ASPECT * size.height;
        if !is_compact && !is_low {
            return None;
        }
        let nodes = skeleton.reaches[ring.samples.clone()].iter().filter_map(|reach| reach.ink);
        let node = nodes
            .map(|(node, _)| skeleton.node(node).root)
            .max_by(|a, b| skeleton.node(*a).disc.radius.total_cmp(&skeleton.node(*b).disc.radius))?;
        let disc = skeleton.node(node).disc;
        // A bold letter fills its box too, but no one disc fills the letter.
        if 2.0 * disc.radius < DOT_DISC * if is_compact { size.min_side() } else { size.height } {
            return None;
        }
        let own = || edges.of_piece[ring.samples.clone()].iter().flatten().copied();
        let lower =
            |a: &EdgeId, b: &EdgeId| edges.list[a.index()].level.total_cmp(&edges.list[b.index()].level);
        let ends = [own().min_by(lower)?, own().max_by(lower)?];
        let is_bar = ends.iter().all(|end| edges.list[end.index()].form == Form::Flat);
        // The disc of a breve or a wedge lies at one end.
        let is_centred = (disc.center.y - frame.center().y).abs() <= OFF_CENTRE * size.height;
        (is_compact || (is_centred && !is_bar)).then_some(Pair { ends, length: size.min_side(), node })
    };
    ink.rings.iter().filter(|ring| ring.solid).filter_map(dot).collect()
}

//! Finds the strokes, gaps and spurs along one axis, from the edges that the skeleton's discs touch.

use kurbo::{Circle, Point};
use smallvec::smallvec;

use super::edges::{self, EdgeId, Edges, Form, Side};
use super::pairs::{self, Pair};
use super::{Disc, DiscKind, Gap, Links, Profile, Spur, Stroke, WIDEST_STROKE, dots};
use crate::analysis::outline::Ink;
use crate::analysis::skeleton::{NodeId, Skeleton};
use crate::font::Shape;
use crate::plan::Rules;
use crate::units::{Axis, Ems, UnitsPerEm};

/// White wider than this cannot close at any size worth hinting.
const WIDEST_GAP: Ems = Ems(0.3);
/// A stroke's two sides must face each other along this share of its width. Less is a junction.
const LEAST_SUPPORT: f64 = 0.2;

pub(super) struct Finder<'a> {
    shape: &'a Shape,
    ink: &'a Ink,
    skeleton: &'a Skeleton,
    ranks: Vec<u32>,
    em: UnitsPerEm,
}

impl<'a> Finder<'a> {
    pub fn new(shape: &'a Shape, ink: &'a Ink, skeleton: &'a Skeleton, em: UnitsPerEm, rules: Rules) -> Self {
        let ranks = if rules == Rules::Paper { skeleton.walk() } else { Vec::new() };
        Self { shape, ink, skeleton, ranks, em }
    }

    /// Also adds the axis's discs, and links each terminal to the edges that it touches.
    pub fn profile(&self, axis: Axis, discs: &mut Vec<Disc>, terminals: &mut [(NodeId, Links)]) -> Profile {
        let mut edges = edges::find(self.shape, self.ink, axis, self.em);
        let strokes = self.strokes(&edges, axis, discs);
        let mut in_stroke = vec![false; edges.list.len()];
        for edge in strokes.iter().flat_map(|stroke| [stroke.low, stroke.high]) {
            in_stroke[edge.index()] = true;
        }
        // An edge with nothing opposite ends a stroke, or is the outside of a sharp bend.
        for ((edge, piece), _) in
            edges.list.iter_mut().zip(&edges.pieces).zip(&in_stroke).filter(|(_, taken)| !**taken)
        {
            let Some((node, _)) = self.skeleton.reaches[piece.index()].ink else { continue };
            let root = self.skeleton.node(node).root;
            match terminals.binary_search_by_key(&root, |terminal| terminal.0) {
                Ok(terminal) => {
                    edge.is_terminal = true;
                    terminals[terminal].1.push(edge.point);
                }
                Err(_) if edge.length > 0.0 => {
                    let circle = self.skeleton.node(root).disc;
                    discs.push(Disc { kind: extreme(axis), circle, links: smallvec![edge.point] });
                }
                Err(_) => {}
            }
        }
        let successions = self.successions(&edges);
        let spur = |[tip, stem]: [EdgeId; 2]| {
            let is_on_stem = !in_stroke[tip.index()] & in_stroke[stem.index()];
            is_on_stem.then(|| Spur::between([tip, stem], &edges.list, self.em))?
        };
        let mut spurs = Vec::new();
        for &[a, b] in &successions {
            // Of the two, only an edge that is in no stroke can be the tip.
            spurs.extend(spur(if in_stroke[a.index()] { [b, a] } else { [a, b] }));
        }
        Profile {
            gaps: self.gaps(&edges),
            edges: edges.list,
            strokes,
            spurs,
            successions,
            hidden: edges.hidden,
        }
    }

    fn successions(&self, edges: &Edges) -> Vec<[EdgeId; 2]> {
        let mut successions = Vec::with_capacity(edges.list.len());
        for ring in &self.ink.rings {
            let mut around = edges.of_piece[ring.samples.clone()].iter().flatten().copied();
            let Some(first) = around.next() else { continue };
            let mut last = first;
            for edge in around {
                if edge != last {
                    successions.push([std::mem::replace(&mut last, edge), edge]);
                }
            }
            successions.extend((last != first).then_some([last, first]));
        }
        successions
    }

    fn strokes(&self, edges: &Edges, axis: Axis, discs: &mut Vec<Disc>) -> Vec<Stroke> {
        let dots = dots::find(self.ink, self.skeleton, edges, axis, self.em);
        let part = |pair: &Pair<EdgeId>| edges.list[pair.ends[0].index()].part;
        let in_dot = |pair: &Pair<EdgeId>| dots.iter().any(|dot| part(dot) == part(pair));
        let across = pairs::across_ink(self.ink, self.skeleton, &edges.of_piece);
        let candidates = across.iter().filter(|pair| !in_dot(pair)).map(|pair| (pair, false));

        let mut strokes = Vec::with_capacity(across.len());
        for (pair, is_dot) in candidates.chain(dots.iter().map(|dot| (dot, true))) {
            let Some([low, high]) = low_then_high(edges, pair.ends) else { continue };
            let (bottom, top) = (&edges.list[low.index()], &edges.list[high.index()]);
            let width = top.surface() - bottom.surface();
            let pointed = bottom.form == Form::Pointed || top.form == Form::Pointed;
            if width <= 0.0 || width > self.em.units(WIDEST_STROKE) || pair.length < LEAST_SUPPORT * width {
                continue;
            }
            // Edges that the skeleton joins only by their far shoulders are not one stroke's sides.
            if !is_dot && (pointed || bottom.overlap(top) < -width) {
                continue;
            }
            strokes.push(Stroke {
                low,
                high,
                length: pair.length,
                is_dot,
                rank: self.ranks.get(pair.node.index()).copied().unwrap_or_default(),
            });
            let kind = match (is_dot, bottom.form == Form::Flat && top.form == Form::Flat, axis) {
                (true, ..) => DiscKind::Terminal,
                (_, true, Axis::X) => DiscKind::VerticalStem,
                (_, true, Axis::Y) => DiscKind::HorizontalStem,
                _ => extreme(axis),
            };
            // The node says where along the stroke; the true edges give the exact diameter.
            let along = axis.other().unit() * axis.other().of(self.skeleton.node(pair.node).disc.center);
            let centre = Point::ZERO + along + axis.unit() * (bottom.surface() + width / 2.0);
            discs.push(Disc {
                kind,
                circle: Circle::new(centre, width / 2.0),
                links: smallvec![bottom.point, top.point],
            });
        }
        strokes.sort_by(|a, b| b.length.total_cmp(&a.length));
        strokes
    }

    fn gaps(&self, edges: &Edges) -> Vec<Gap> {
        let across = pairs::across_white(self.ink, self.skeleton, &edges.of_piece);
        let gap = |pair: Pair<EdgeId>| {
            let [above, below] = low_then_high(edges, pair.ends)?;
            let (bottom, top) = (&edges.list[below.index()], &edges.list[above.index()]);
            let width = top.surface() - bottom.surface();
            (width > 0.0 && width <= self.em.units(WIDEST_GAP) && bottom.overlap(top) >= -width)
                .then_some(Gap { below, above, length: pair.length })
        };
        let mut gaps = Vec::with_capacity(across.len());
        gaps.extend(across.into_iter().filter_map(gap));
        gaps
    }
}

fn low_then_high(edges: &Edges, [a, b]: [EdgeId; 2]) -> Option<[EdgeId; 2]> {
    match (edges.list[a.index()].side, edges.list[b.index()].side) {
        (Side::Low, Side::High) => Some([a, b]),
        (Side::High, Side::Low) => Some([b, a]),
        _ => None,
    }
}

fn extreme(axis: Axis) -> DiscKind {
    if axis == Axis::X { DiscKind::XExtreme } else { DiscKind::YExtreme }
}

//! What the search needs to know of a glyph at every size: its terms, and which edges move together.

use super::edges::Edges;
use super::layout::{Layout, Step};
use super::terms::Term;
use crate::analysis::discs::EdgeId;
use crate::lists::Lists;
use crate::units::Axis;

/// A term, by its place in the list.
pub type TermId = u32;

pub struct Problem {
    pub terms: Vec<Term>,
    pub terms_of_edge: Lists<TermId>,
    /// For each edge, the spurs that hang on it.
    pub spurs: Lists<EdgeId>,
    pub roles: Vec<Role>,
    /// For each root, the edges that move with it as one stroke, and the terms that this changes.
    /// A phantom has no stroke.
    pub strokes: Lists<EdgeId>,
    pub terms_of_stroke: Lists<TermId>,
    /// The same for the whole glyph.
    pub placed: Vec<EdgeId>,
    pub terms_of_glyph: Vec<TermId>,
}

#[derive(Clone, Copy)]
pub struct Role {
    /// The first edge of its stroke to be placed.
    pub root: EdgeId,
    /// Whether it is a side of a stroke, and not of a dot or a spur.
    pub is_side: bool,
    pub mirror: Option<EdgeId>,
}

impl Problem {
    pub fn new(edges: &Edges, layout: &Layout, terms: Vec<Term>) -> Self {
        let count = edges.list.len();
        let mut links = Vec::with_capacity(4 * terms.len());
        for (id, term) in (0..).zip(&terms) {
            links.extend(term.edges().iter().map(|edge| (edge.0, id)));
        }
        let terms_of_edge = Lists::new(count, &links);

        let is_phantom = |edge: EdgeId| edges.phantoms.is_some_and(|phantoms| phantoms.contains(&edge));
        let role = |edge| Role { root: EdgeId::new(edge), is_side: false, mirror: None };
        let (mut roles, mut spurs): (Vec<_>, Vec<(u32, EdgeId)>) =
            ((0..count).map(role).collect(), Vec::new());
        for step in &layout.steps {
            match *step {
                Step::Disc { low: parent, high: child, .. } | Step::Link { parent, child, .. } => {
                    roles[child.index()].root = roles[parent.index()].root;
                    // A stroke that hangs on a measured edge, as a tilde's trough does, goes where that goes.
                    if spurs.iter().any(|(_, tip)| *tip == parent) {
                        spurs.push((parent.0, child));
                    }
                }
                Step::Distance { parent, child, .. } if !is_phantom(parent) => {
                    roles[child.index()].root = roles[parent.index()].root;
                    spurs.push((parent.0, child));
                }
                _ => {}
            }
        }
        for stroke in edges.strokes.iter().filter(|stroke| !stroke.is_dot) {
            stroke.sides().into_iter().for_each(|edge| roles[edge.index()].is_side = true);
        }
        for [a, b] in edges.mirrors.iter().filter(|_| edges.axis == Axis::X) {
            (roles[a.index()].mirror, roles[b.index()].mirror) = (Some(*b), Some(*a));
        }

        let root = |edge: EdgeId| roles[edge.index()].root;
        links.clear();
        for edge in edges.ids() {
            let is_changed =
                |id: &&TermId| !terms[**id as usize].moves_with(|other| root(other) == root(edge));
            links.extend(
                terms_of_edge.of(edge.index()).iter().filter(is_changed).map(|id| (root(edge).0, *id)),
            );
        }
        let is_changed = |id: &TermId| !terms[*id as usize].moves_with(|edge| !is_phantom(edge));
        Self {
            terms_of_edge,
            spurs: Lists::new(count, &spurs),
            strokes: Lists::new(count, &edges.ids().map(|edge| (root(edge).0, edge)).collect::<Vec<_>>()),
            terms_of_stroke: Lists::new(count, &links),
            placed: edges.ids().filter(|edge| layout.is_placed(*edge)).collect(),
            terms_of_glyph: (0..terms.len() as TermId).filter(is_changed).collect(),
            roles,
            terms,
        }
    }

    pub fn stroke(&self, edge: EdgeId) -> &[EdgeId] {
        self.strokes.of(self.roles[edge.index()].root.index())
    }
}

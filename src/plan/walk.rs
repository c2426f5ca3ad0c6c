//! Visits the points and control values that a plan names.

use smallvec::{SmallVec, smallvec};

use super::{Control, ControlKind, Diagonal, Freedom, GlyphPlan, Hint, Line, Place, Rest, Waist};
use crate::units::{CvtId, PointId};

impl Hint {
    /// Every point that it names.
    pub fn points_mut(&mut self) -> SmallVec<[&mut PointId; 6]> {
        fn ends(place: &mut Place) -> SmallVec<[&mut PointId; 6]> {
            if let Place::Between(a, b) = place { smallvec![a, b] } else { smallvec![] }
        }
        match self {
            Hint::Zone { point, .. }
            | Hint::Delta { point, .. }
            | Hint::Offset { point, .. }
            | Hint::Overhang { point, .. }
            | Hint::Carry { parent: point, .. } => {
                smallvec![point]
            }
            Hint::Anchor { point, place } => [point].into_iter().chain(ends(place)).collect(),
            Hint::Disc { low, high, place, .. } => [low, high].into_iter().chain(ends(place)).collect(),
            Hint::DiscAfter { low, high, previous: [a, b] } => smallvec![low, high, a, b],
            Hint::Link { parent, child, .. }
            | Hint::Distance { parent, child, .. }
            | Hint::Shift { parent, child }
            | Hint::Align { parent, child } => smallvec![parent, child],
            Hint::Clear { parent, child, end, .. } => smallvec![parent, child, end],
            Hint::Span { left, right, origin } => smallvec![left, right, origin],
            Hint::Interpolate { between: [a, b], child } => smallvec![a, b, child],
            Hint::Rib { sides: [a, b], between: [c, d] } => smallvec![a, b, c, d],
            Hint::Within { point, end, .. } => smallvec![point, end],
            Hint::Keep { parent, child, with } => smallvec![parent, child, with],
            Hint::Loosen { low, high, to, only, .. } => {
                let parents: SmallVec<[_; 6]> = match to {
                    Rest::With(parent) => smallvec![parent],
                    Rest::At(place) | Rest::Around(place) => ends(place),
                };
                [low, high]
                    .into_iter()
                    .chain(parents)
                    .chain(only.iter_mut().flat_map(|weight| &mut weight.sides))
                    .collect()
            }
            Hint::Slant { side: [a, b] } => smallvec![a, b],
            Hint::Nudge { low, high, .. } => smallvec![low, high],
            Hint::Centre { base: [a, b], mark: [c, d] } => smallvec![a, b, c, d],
        }
    }

    pub fn points(&self) -> SmallVec<[PointId; 8]> {
        match *self {
            Hint::Nudge { low, high, .. } => smallvec![low, high],
            _ => self.clone().points_mut().into_iter().map(|point| *point).collect(),
        }
    }

    pub fn control_mut(&mut self) -> Option<&mut CvtId> {
        match self {
            Hint::Zone { height, .. } => Some(height),
            Hint::Disc { width, .. } | Hint::Link { width, .. } | Hint::Distance { length: width, .. } => {
                width.as_mut()
            }
            _ => None,
        }
    }
}

impl Diagonal {
    fn points_mut(&mut self) -> impl Iterator<Item = &mut PointId> {
        self.leading.iter_mut().chain(&mut self.trailing).flat_map(|corner| {
            let toward = if let Freedom::Toward(point) = &mut corner.freedom { Some(point) } else { None };
            [&mut corner.point].into_iter().chain(toward)
        })
    }
}

impl Line {
    pub fn points_mut(&mut self) -> SmallVec<[&mut PointId; 6]> {
        match self {
            Line::Hint(_, hint) => hint.points_mut(),
            Line::Diagonal(diagonal) => diagonal.points_mut().collect(),
            Line::Waist(waist) => waist.sides.iter_mut().collect(),
            Line::Exception(_, exception) => smallvec![&mut exception.point],
        }
    }

    pub fn control_mut(&mut self) -> Option<&mut CvtId> {
        match self {
            Line::Hint(_, hint) => hint.control_mut(),
            Line::Diagonal(Diagonal { width, .. }) | Line::Waist(Waist { stems: width, .. }) => {
                width.as_mut()
            }
            Line::Exception(..) => None,
        }
    }
}

impl GlyphPlan {
    /// Every point that the default's hints name, the dropped ones aside.
    pub fn points_mut(&mut self) -> impl Iterator<Item = &mut PointId> {
        let hints = self.hints.x.iter_mut().chain(&mut self.hints.y).flat_map(Hint::points_mut);
        let corners = self.diagonals.iter_mut().flat_map(Diagonal::points_mut);
        let waists = self.waists.iter_mut().flat_map(|waist| &mut waist.sides);
        let exceptions =
            self.exceptions.x.iter_mut().chain(&mut self.exceptions.y).map(|exception| &mut exception.point);
        hints.chain(corners).chain(waists).chain(exceptions)
    }

    /// Every control value that its hints name, the dropped ones aside.
    pub fn controls_mut(&mut self) -> impl Iterator<Item = &mut CvtId> {
        let hints = self.hints.y.iter_mut().chain(&mut self.hints.x).filter_map(Hint::control_mut);
        let diagonals = self.diagonals.iter_mut().filter_map(|diagonal| diagonal.width.as_mut());
        let waists = self.waists.iter_mut().filter_map(|waist| waist.stems.as_mut());
        let elsewhere = self.elsewhere.iter_mut().flat_map(|others| &mut others.lines.0);
        hints.chain(diagonals).chain(waists).chain(elsewhere.filter_map(|(_, line)| line.control_mut()))
    }
}

impl super::Plan {
    /// Leaves only the controls in use, the most used first and otherwise in the order of their first use, so that
    /// plans which say the same compile to the same bytes. Dropped hints go too. Returns each control's new number.
    pub fn compact(&mut self) -> Vec<Option<CvtId>> {
        let (old, mut new_ids) = (std::mem::take(&mut self.controls), Vec::new());
        new_ids.resize(old.len(), None);
        let mut renumber = |id: &mut CvtId| *id = renumbered(*id, &old, &mut new_ids, &mut self.controls);
        // The default's hints decide the order, since the regions' lines could be merged in several.
        let mut others = Vec::from_iter(self.glyphs.iter_mut().map(|glyph| glyph.elsewhere.take()));
        let (mut used, mut counts) = (Vec::new(), vec![0_u32; old.len()]);
        for id in self.glyphs.iter_mut().flat_map(GlyphPlan::controls_mut) {
            used.extend((counts[id.index()] == 0).then_some(*id));
            counts[id.index()] += 1;
        }
        used.sort_by_key(|id| std::cmp::Reverse(counts[id.index()]));
        used.iter_mut().for_each(&mut renumber);
        self.glyphs.iter_mut().flat_map(GlyphPlan::controls_mut).for_each(&mut renumber);
        let lines = others.iter_mut().flatten().flat_map(|others| &mut others.lines.0);
        lines.filter_map(|(_, line)| line.control_mut()).for_each(renumber);
        for (glyph, others) in self.glyphs.iter_mut().zip(others) {
            (glyph.elsewhere, glyph.dropped) = (others, Vec::new());
        }
        new_ids
    }
}

fn renumbered(id: CvtId, old: &[Control], new_ids: &mut [Option<CvtId>], kept: &mut Vec<Control>) -> CvtId {
    if let Some(known) = new_ids[id.index()] {
        return known;
    }
    let new = CvtId::new(kept.len());
    new_ids[id.index()] = Some(new);
    kept.push(old[id.index()].clone());
    if let ControlKind::Relative { parent, apart_from } = old[id.index()].kind {
        kept[new.index()].kind =
            ControlKind::Relative { parent: renumbered(parent, old, new_ids, kept), apart_from };
    }
    new
}

//! A glyph's plans away from a variable font's default.

use super::{ByRegion, Diagonal, Exception, GlyphPlan, Hint, RegionSet, Waist};
use crate::units::{Axis, RegionId};

/// One statement of a glyph's plan.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Line {
    Hint(Axis, Hint),
    Diagonal(Diagonal),
    Waist(Waist),
    Exception(Axis, Exception),
}

/// The regions in which a glyph has other plans than at the default, and those plans.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Elsewhere {
    pub regions: RegionSet,
    pub lines: ByRegion<Line>,
}

impl GlyphPlan {
    pub fn push(&mut self, line: Line) {
        match line {
            Line::Hint(axis, hint) => self.hints[axis].push(hint),
            Line::Diagonal(diagonal) => self.diagonals.push(diagonal),
            Line::Waist(waist) => self.waists.push(waist),
            Line::Exception(axis, exception) => self.exceptions[axis].push(exception),
        }
    }

    /// The lines of the default's region.
    fn lines(&self) -> Vec<Line> {
        let mut lines = Vec::with_capacity(self.len());
        for axis in Axis::BOTH {
            lines.extend(self.hints[axis].iter().map(|hint| Line::Hint(axis, hint.clone())));
            lines.extend(self.exceptions[axis].iter().map(|exception| Line::Exception(axis, *exception)));
        }
        lines.extend(self.diagonals.iter().copied().map(Line::Diagonal));
        lines.extend(self.waists.iter().copied().map(Line::Waist));
        lines
    }

    /// The plan for one region alone.
    pub fn in_region(&self, region: RegionId) -> Self {
        let mut plan = Self { dialect: self.dialect, ..Self::default() };
        match self.elsewhere.as_deref().filter(|others| others.regions.contains(region)) {
            Some(others) => others.lines.of(region).for_each(|line| plan.push(line.clone())),
            None => self.lines().into_iter().for_each(|line| plan.push(line)),
        }
        plan
    }

    /// Gives a region its plan, which is much `like` that of another.
    pub fn set_region(&mut self, region: RegionId, like: RegionId, plan: &Self) {
        let lines = plan.lines();
        if lines != self.lines() {
            let others = self.elsewhere.get_or_insert_default();
            let like = Some(like).filter(|like| others.regions.contains(*like));
            others.lines.add(region, like.or(others.regions.iter().next()).unwrap_or(region), lines);
            others.regions.insert(region);
        }
    }

    /// Makes a change in the plan of each region.
    pub fn change_everywhere<E>(
        &mut self,
        mut change: impl FnMut(&mut Self) -> Result<(), E>,
    ) -> Result<(), E> {
        let regions = self.elsewhere.iter().flat_map(|others| others.regions.iter());
        let others = Vec::from_iter(regions.map(|region| (region, self.in_region(region))));
        self.elsewhere = None;
        change(self)?;
        let mut last = RegionId::default();
        for (region, mut plan) in others {
            change(&mut plan)?;
            self.set_region(region, std::mem::replace(&mut last, region), &plan);
        }
        Ok(())
    }

    /// Keeps only what may serve every instance: the default's plan, without the moves that count on its rounding.
    pub fn generalise(&mut self) {
        self.elsewhere = None;
        self.ranged.clear();
        for hints in [&mut self.hints.x, &mut self.hints.y] {
            hints.retain(|hint| !matches!(hint, Hint::Nudge { .. } | Hint::Delta { .. }));
        }
    }
}

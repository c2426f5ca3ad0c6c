//! Foresees where the run-time rules put a glyph's lines at one size.

use super::layout::{Layout, Step};
use super::lines::{LineId, Lines};
use crate::plan::Place;
use crate::plan::rules::{self, Grid};
use crate::units::Pixels;

/// Where each line lies.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fit(pub Vec<Pixels>);

impl std::ops::Index<LineId> for Fit {
    type Output = Pixels;

    fn index(&self, line: LineId) -> &Pixels {
        &self.0[line.index()]
    }
}

impl std::ops::IndexMut<LineId> for Fit {
    fn index_mut(&mut self, line: LineId) -> &mut Pixels {
        &mut self.0[line.index()]
    }
}

impl Fit {
    /// Runs the steps. `correct` may change the result of each before the next one sees it.
    pub fn run(
        &mut self,
        grid: &Grid,
        lines: &Lines,
        layout: &Layout,
        mut correct: impl FnMut(usize, [Pixels; 2]) -> [Pixels; 2],
    ) {
        self.0.clear();
        self.0.extend(lines.list.iter().map(|line| grid.scaled(line.level)));
        lines.phantoms.into_iter().flatten().for_each(|phantom| self[phantom] = self[phantom].round());
        for (index, step) in layout.steps.iter().enumerate() {
            let [low, high] = step.placed();
            [self[low], self[high]] = correct(index, self.outcome(grid, lines, *step));
        }
    }

    /// Where a line belongs before it is rounded.
    pub fn place(&self, grid: &Grid, lines: &Lines, line: LineId, place: Place<LineId>) -> Pixels {
        match place {
            Place::Drawn => grid.scaled(lines[line].level),
            Place::Between(a, b) => {
                rules::interpolated(lines[line].level, [a, b].map(|end| (lines[end].level, self[end])))
            }
        }
    }

    fn outcome(&self, grid: &Grid, lines: &Lines, step: Step) -> [Pixels; 2] {
        let offset = |from, to| grid.scaled(lines.distance(from, to));
        match step {
            Step::Zone { line, height } => [grid.zone(self[line], height); 2],
            Step::Anchor { line, place } => [self.place(grid, lines, line, place).round(); 2],
            Step::Disc { low, high, width, place } => {
                let width = grid.width(offset(low, high), width);
                let [low, high] = [low, high].map(|side| self.place(grid, lines, side, place));
                let low = rules::disc(low, high, width);
                [low, low + width]
            }
            Step::DiscAfter { low, high, previous } => {
                let width = grid.width(offset(low, high), None);
                let away = offset(previous[0], low) + offset(previous[1], high);
                let ideal = (self[previous[0]] + self[previous[1]] + away - width).half();
                let low = if away > Pixels::ZERO { ideal.ceil() } else { ideal.floor() };
                [low, low + width]
            }
            Step::Link { parent, child, width } => {
                let drawn = offset(parent, child);
                [self[parent] + grid.width(drawn.abs(), width) * rules::sign(drawn); 2]
            }
            Step::Distance { parent, child, length } => {
                [grid.distance(self[parent], offset(parent, child), length); 2]
            }
            Step::Span { left, right } => {
                let advance = lines.phantoms.unwrap_or([left, right]);
                grid.span([left, right].map(|line| lines[line].level), advance.map(|line| lines[line].level))
            }
        }
    }
}

//! Foresees where the run-time rules put a glyph's edges at one size.

use super::edges::Edges;
use super::layout::{Layout, Step};
use crate::analysis::discs::EdgeId;
use crate::plan::Place;
use crate::plan::rules::{self, Grid};
use crate::units::Pixels;

/// Where each edge lies.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Fit(pub Vec<Pixels>);

impl std::ops::Index<EdgeId> for Fit {
    type Output = Pixels;

    fn index(&self, edge: EdgeId) -> &Pixels {
        &self.0[edge.index()]
    }
}

impl std::ops::IndexMut<EdgeId> for Fit {
    fn index_mut(&mut self, edge: EdgeId) -> &mut Pixels {
        &mut self.0[edge.index()]
    }
}

impl Fit {
    /// Puts the edges where they were drawn.
    pub fn draw(&mut self, grid: &Grid, edges: &Edges) {
        self.0.clear();
        self.0.extend(edges.list.iter().map(|edge| grid.scaled(edge.level)));
    }

    /// Runs the steps. `correct` may change the result of each before the next one sees it.
    pub fn run(
        &mut self,
        grid: &Grid,
        drawn: &Fit,
        edges: &Edges,
        layout: &Layout,
        mut correct: impl FnMut(usize, [Pixels; 2]) -> [Pixels; 2],
    ) {
        self.0.clone_from(&drawn.0);
        edges.phantoms.into_iter().flatten().for_each(|phantom| self[phantom] = self[phantom].round());
        for (index, step) in layout.steps.iter().enumerate() {
            let [low, high] = step.placed();
            [self[low], self[high]] = correct(index, self.outcome(grid, drawn, edges, *step));
        }
    }

    /// Where an edge belongs before it is rounded.
    #[inline]
    pub fn place(&self, drawn: &Fit, edges: &Edges, edge: EdgeId, place: Place<EdgeId>) -> Pixels {
        match place {
            Place::Drawn => drawn[edge],
            Place::Between(a, b) => {
                rules::interpolated(edges[edge].level, [a, b].map(|end| (edges[end].level, self[end])))
            }
        }
    }

    #[inline(always)]
    fn outcome(&self, grid: &Grid, drawn: &Fit, edges: &Edges, step: Step) -> [Pixels; 2] {
        let offset = |from, to| grid.scaled(edges.distance(from, to));
        match step {
            Step::Zone { edge, height } => [grid.zone(self[edge], height); 2],
            Step::Stay { edge } => [drawn[edge]; 2],
            Step::Anchor { edge, place } => [self.place(drawn, edges, edge, place).round(); 2],
            Step::Disc { low, high, width, place } => {
                let width = grid.width(offset(low, high), width);
                let [low, high] = [low, high].map(|side| self.place(drawn, edges, side, place));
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
                let advance = edges.phantoms.unwrap_or([left, right]);
                grid.span([left, right].map(|edge| edges[edge].level), advance.map(|edge| edges[edge].level))
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::super::{Context, Subject, emit};
    use super::*;
    use crate::analysis::discs::Structure;
    use crate::analysis::survey::{self, Specimen, Survey};
    use crate::bytecode::Compiler;
    use crate::engine::interpreter::{Mode, Request, Size};
    use crate::font::Font;
    use crate::pipeline::Options;
    use crate::plan::rules::Rendering;
    use crate::plan::{GlyphPlan, Rules, Stems};
    use crate::units::{Axis, Ppem};

    /// The search relies on foreseeing the font program to the 64th of a pixel.
    #[test]
    fn the_model_puts_every_edge_where_the_bytecode_does() {
        let font = Font::new(include_bytes!("../../../samples/SkelSans-Regular.ttf")).unwrap();
        let (em, groups) = (font.units_per_em(), survey::groups(&font));
        let shapes: Vec<_> = font.glyph_ids().map(|id| font.shape(id).unwrap()).collect();
        let structures: Vec<_> = shapes.iter().map(|shape| Structure::new(shape, em).unwrap()).collect();
        let specimen = Specimen::new(em, &groups, structures.iter().map(Some).collect());
        let survey = &Survey::of_family(&[specimen], Rules::Full)[0];
        let cases =
            [(Mode::Mono, Stems::Whole), (Mode::Smooth, Stems::Whole), (Mode::Smooth, Stems::Natural)];
        for (mode, stems) in cases {
            let settings = &Options { stems, ..Options::default() }.settings().unwrap();
            let context = Context { em, settings, survey, y_only: false, is_variable: false };
            let compiler = Compiler::new(&font, settings, &survey.controls);
            let mut programs = compiler.programs(vec![Default::default(); shapes.len()]);
            programs.stack = 2000;
            let bytes = font.with_hints(&programs, None).unwrap();
            let hinted = Font::new(&bytes).unwrap();
            let sizes: Vec<_> = (9..=28).map(|ppem| Size::new(&hinted, Ppem(ppem), mode).unwrap()).collect();
            let (rendering, axes) = if mode == Mode::Mono {
                (Rendering::Mono, &Axis::BOTH[..])
            } else {
                (Rendering::Smooth, &[Axis::Y][..])
            };

            for (id, axis) in font.glyph_ids().flat_map(|id| axes.iter().map(move |axis| (id, *axis))) {
                let glyph = Subject {
                    shape: &shapes[id.index()],
                    structure: &structures[id.index()],
                    group: groups[id.index()],
                };
                if !glyph.shape.parts.is_empty() {
                    continue;
                }
                let edges = Edges::new(glyph, axis, em);
                let (layout, mut plan, mut fit) =
                    (Layout::new(context, glyph, &edges), GlyphPlan::default(), Fit::default());
                plan.hints[axis] = emit::hints(context, glyph, &edges, &layout, &[], true);
                let program = compiler.glyph(&plan, glyph.shape.into()).unwrap().bytes;
                for size in &sizes {
                    let (grid, mut drawn) =
                        (Grid::new(settings, &survey.controls, em, size.ppem(), rendering), Fit::default());
                    drawn.draw(&grid, &edges);
                    fit.run(&grid, &drawn, &edges, &layout, |_, sides| sides);
                    let points = size
                        .load_with(id, Request { program: Some(&program), ..Request::default() })
                        .unwrap()
                        .outline
                        .points;
                    for edge in
                        edges.ids().filter(|edge| layout.is_placed(*edge) && edges[*edge].overhang == 0.0)
                    {
                        let point = points[edges[edge].point.index()];
                        let run = if axis == Axis::X { point.x } else { point.y };
                        assert_eq!(
                            fit[edge],
                            run,
                            "glyph {id}, {axis:?}, {} ppem, {mode}, {stems:?}",
                            size.ppem()
                        );
                    }
                }
            }
        }
    }
}

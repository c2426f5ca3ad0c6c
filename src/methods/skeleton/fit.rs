//! Foresees where the run-time rules put a glyph's edges, at all text sizes.

use super::edges::Edges;
use super::layout::{Hold, Layout, Step};
use crate::analysis::discs::EdgeId;
use crate::plan::Place;
use crate::plan::lanes::{Grids, LANES, Lanes};
use crate::plan::rules::{self, Proportion, each};
use crate::units::Pixels;

/// Where each edge lies.
#[derive(Clone, Debug)]
pub struct Fit(pub Vec<Lanes>);

impl std::ops::Index<EdgeId> for Fit {
    type Output = Lanes;

    fn index(&self, edge: EdgeId) -> &Lanes {
        &self.0[edge.index()]
    }
}

impl std::ops::IndexMut<EdgeId> for Fit {
    fn index_mut(&mut self, edge: EdgeId) -> &mut Lanes {
        &mut self.0[edge.index()]
    }
}

impl Fit {
    /// The placed edges where they were drawn. Nothing asks for the others.
    pub fn drawn(grids: &Grids, edges: &Edges, layout: &Layout) -> Self {
        let mut fit = Self(vec![[Pixels::ZERO; LANES]; edges.list.len()]);
        for edge in (0..edges.list.len()).map(EdgeId::new).filter(|edge| layout.is_placed(*edge)) {
            fit[edge] = grids.scaled(edges[edge].level);
        }
        fit
    }
}

/// A glyph's steps in one mode.
pub struct Foresight<'a> {
    pub grids: &'a Grids<'a>,
    pub edges: &'a Edges,
    pub layout: &'a Layout,
    pub drawn: &'a Fit,
    /// For each step, the height, width or length that it works with.
    measures: Vec<Lanes>,
}

impl<'a> Foresight<'a> {
    pub fn new(grids: &'a Grids<'a>, edges: &'a Edges, layout: &'a Layout, drawn: &'a Fit) -> Self {
        let measure = |step: &Step| match *step {
            Step::Zone { height, .. } => grids.height(height),
            Step::Disc { low, high, width, .. } => grids.width(edges.distance(low, high), width),
            Step::DiscAfter { low, high, .. } => grids.width(edges.distance(low, high), None),
            Step::Link { parent, child, width } => grids.link(edges.distance(parent, child), width),
            Step::Distance { parent, child, length } => grids.length(edges.distance(parent, child), length),
            Step::Stay { .. } | Step::Anchor { .. } | Step::Span { .. } => [Pixels::ZERO; LANES],
        };
        Self { grids, edges, layout, drawn, measures: layout.steps.iter().map(measure).collect() }
    }

    /// Runs the steps. `correct` may change what each has placed before the next one sees it.
    pub fn run(&self, mut correct: impl FnMut(usize, &mut Fit)) -> Fit {
        let mut fit = self.drawn.clone();
        for phantom in self.edges.phantoms.into_iter().flatten() {
            fit[phantom] = fit[phantom].map(Pixels::round);
        }
        for (index, (step, measure)) in self.layout.steps.iter().zip(&self.measures).enumerate() {
            self.take(*step, measure, &mut fit);
            correct(index, &mut fit);
        }
        fit
    }

    /// Where each edge would lie if there were no grid, given the frame that it has `by_rule`.
    pub fn ideal(&self, by_rule: &Fit) -> Fit {
        let mut ideal = by_rule.clone();
        for step in &self.layout.steps {
            let ([low, high], wanted) = (step.placed(), |edge| self.place(by_rule, edge, step.place()));
            match *step {
                _ if self.layout.holds[low.index()] != Hold::Loose => {}
                Step::Link { parent, child, .. } | Step::Distance { parent, child, .. } => {
                    let (own, from, to) = (&by_rule[child], &by_rule[parent], &ideal[parent]);
                    ideal[child] = each(|lane| own[lane] + to[lane] - from[lane]);
                }
                Step::Disc { .. } | Step::DiscAfter { .. } => {
                    let (a, b, from, to) = (wanted(low), wanted(high), &by_rule[low], &by_rule[high]);
                    let error: Lanes = each(|lane| (a[lane] + b[lane] - from[lane] - to[lane]).half());
                    ideal[low] = each(|lane| from[lane] + error[lane]);
                    ideal[high] = each(|lane| to[lane] + error[lane]);
                }
                Step::Span { .. } => (ideal[low], ideal[high]) = (wanted(low), wanted(high)),
                Step::Zone { .. } | Step::Stay { .. } | Step::Anchor { .. } => ideal[low] = wanted(low),
            }
        }
        ideal
    }

    /// Where an edge belongs before it is rounded.
    fn place(&self, fit: &Fit, edge: EdgeId, place: Place<EdgeId>) -> Lanes {
        let Place::Between(a, b) = place else { return self.drawn[edge] };
        let share = Proportion::new(self.edges[edge].level, [self.edges[a].level, self.edges[b].level]);
        let (start, end) = (&fit[a], &fit[b]);
        each(|lane| share.between(start[lane], end[lane]))
    }

    fn take(&self, step: Step, measure: &Lanes, fit: &mut Fit) {
        let (edges, [low, high]) = (self.edges, step.placed());
        fit[low] = match step {
            Step::Zone { edge, .. } => {
                let drawn = &fit[edge];
                each(|lane| rules::in_zone(drawn[lane], measure[lane]))
            }
            Step::Stay { edge } => self.drawn[edge],
            Step::Anchor { edge, place } => {
                let wanted = self.place(fit, edge, place);
                each(|lane| wanted[lane].round())
            }
            Step::Disc { place, .. } => {
                let (low, high) = (self.place(fit, low, place), self.place(fit, high, place));
                each(|lane| rules::disc(low[lane], high[lane], measure[lane]))
            }
            Step::DiscAfter { previous: [a, b], .. } => {
                let offsets =
                    [(a, low), (b, high)].map(|(from, to)| self.grids.scaled(edges.distance(from, to)));
                each(|lane| {
                    let away = offsets[0][lane] + offsets[1][lane];
                    let ideal = (fit[a][lane] + fit[b][lane] + away - measure[lane]).half();
                    if away > Pixels::ZERO { ideal.ceil() } else { ideal.floor() }
                })
            }
            Step::Link { parent, .. } => {
                let parent = &fit[parent];
                each(|lane| parent[lane] + measure[lane])
            }
            Step::Distance { parent, .. } => {
                let parent = &fit[parent];
                each(|lane| rules::distance(parent[lane], measure[lane]))
            }
            Step::Span { left, right } => {
                let [body, advance] = [[left, right], edges.phantoms.unwrap_or([left, right])];
                let [body, advance] = [body, advance].map(|ends| ends.map(|end| edges[end].level));
                return [fit[left], fit[right]] = self.grids.span(body, advance);
            }
        };
        if high != low {
            let low = &fit[low];
            fit[high] = each(|lane| low[lane] + measure[lane]);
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
    use crate::plan::lanes::TEXT_SIZES;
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
        let cases = [
            (Mode::Mono, Stems::Whole),
            (Mode::Smooth, Stems::Whole),
            (Mode::Smooth, Stems::Natural),
            (Mode::Smooth, Stems::Balanced),
        ];
        for (mode, stems) in cases {
            let settings = &Options { stems, ..Options::default() }.settings().unwrap();
            let context = Context { em, settings, survey, y_only: false, is_variable: false };
            let compiler = Compiler::new(&font, settings, &survey.controls);
            let mut programs = compiler.programs(vec![Default::default(); shapes.len()]);
            programs.stack = 2000;
            let bytes = font.with_hints(&programs, None).unwrap();
            let hinted = Font::new(&bytes).unwrap();
            let sizes: Vec<_> =
                TEXT_SIZES.map(|ppem| Size::new(&hinted, Ppem(ppem), mode).unwrap()).collect();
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
                let (layout, mut plan) = (Layout::new(context, glyph, &edges), GlyphPlan::default());
                plan.hints[axis] = emit::hints(context, glyph, &edges, &layout, &[], true);
                let program = compiler.glyph(&plan, glyph.shape.into()).unwrap().bytes;
                let grids = Grids::new(settings, &survey.controls, em, rendering);
                let drawn = Fit::drawn(&grids, &edges, &layout);
                let fit = Foresight::new(&grids, &edges, &layout, &drawn).run(|_, _| {});
                for (lane, size) in sizes.iter().enumerate() {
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
                            fit[edge][lane],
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

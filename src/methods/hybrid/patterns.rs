//! Template glyphs made ready for handwriting, and the built-in template.

use std::collections::HashMap;

use rayon::prelude::*;

use super::sketch::Sketch;
use crate::analysis::discs::{Side, Structure};
use crate::analysis::letter::Letter;
use crate::analysis::survey::{self, Specimen, Survey};
use crate::error::Error;
use crate::font::{Font, Shape};
use crate::methods::skeleton::{self, Context};
use crate::methods::transfer::{Example, Library, Templates};
use crate::plan::{Control, GlyphPlan, Hint, Place, Rules, Settings};
use crate::units::{Axis, GlyphId, PointId};

static SAMPLE_TYPEFACE: &[u8] = include_bytes!("../../../samples/SkelSans-Regular.ttf");
/// In ems. A hinted point this near an edge stands for it.
const ON_EDGE: f64 = 0.016;
/// A distance beyond the edge's end counts for this share of one off its level.
const ALONG_EDGE: f64 = 0.25;
/// In ems. Points this close together were drawn level.
const LEVEL: f64 = 0.004;

/// A template's glyph, with hints that name its knots and that each concern one stroke or edge.
pub struct Pattern {
    pub example: Example,
    pub sketch: Sketch,
}

/// The template glyphs that a font can use.
#[derive(Default)]
pub struct Patterns {
    pub all: Vec<Pattern>,
    /// For each of the target's glyphs, its counterparts among them.
    pub of_glyph: HashMap<GlyphId, Vec<usize>>,
    /// The patterns that lend single strokes.
    pub lenders: Vec<usize>,
    pub controls: Vec<Control>,
}

impl Patterns {
    /// Without any template, the sample typeface is one.
    pub fn load(target: &Font, templates: &Templates, settings: &Settings) -> Result<Self, Error> {
        let mut patterns = Self::default();
        if templates.fonts.is_empty() && templates.plans.is_empty() {
            patterns.add_built_in(target, settings)?;
            return Ok(patterns);
        }
        let library = Library::load(templates)?;
        for template in &library.templates {
            patterns.add(&template.font, &template.counterparts(target), |id| template.example(id));
        }
        patterns.controls = library.controls;
        Ok(patterns)
    }

    /// The skeleton method hints it afresh, so it cannot fall behind that method.
    fn add_built_in(&mut self, target: &Font, settings: &Settings) -> Result<(), Error> {
        let font = Font::new(SAMPLE_TYPEFACE)?;
        let (em, groups) = (font.units_per_em(), survey::groups(&font));
        let analyse = |id: usize| {
            let shape = Shape { parts: Vec::new(), ..font.shape(GlyphId::new(id)).ok()? };
            Some((Structure::new(&shape, em).ok()?, shape))
        };
        let glyphs: Vec<_> = (0..font.glyph_count()).into_par_iter().map(analyse).collect();
        let structures = glyphs.iter().map(|glyph| glyph.as_ref().map(|(structure, _)| structure)).collect();
        let survey = Survey::of_family(&[Specimen::new(em, &groups, structures)], Rules::Full).swap_remove(0);
        let settings = Settings { rules: Rules::Full, ..settings.clone() };
        // Hints for a variable font hold for other outlines too: every edge has one, and no size has its own.
        let context = Context {
            em,
            settings: &settings,
            survey: &survey,
            y_only: false,
            links_all: true,
            links_accents: false,
        };
        let example = |id: GlyphId| {
            let (structure, shape) = glyphs[id.index()].as_ref()?;
            let plan = skeleton::plan_glyph(context, Letter { shape, structure, group: groups[id.index()] });
            Some(Example { shape: shape.clone(), plan })
        };
        let mut counterparts = vec![None; target.glyph_count()];
        for (character, id) in target.characters() {
            counterparts[id.index()] = counterparts[id.index()].or(font.glyph_for(character));
        }
        self.add(&font, &counterparts, example);
        self.controls = survey.controls;
        Ok(())
    }

    fn add(
        &mut self,
        font: &Font,
        counterparts: &[Option<GlyphId>],
        example: impl Fn(GlyphId) -> Option<Example> + Sync,
    ) {
        // ASCII has every kind of stroke. A template without it lends its first glyphs.
        let mut lenders: Vec<_> = ('!'..='~').filter_map(|character| font.glyph_for(character)).collect();
        lenders.extend(font.glyph_ids().skip(1).take(('!'..='~').count() - lenders.len()));
        let mut wanted: Vec<_> = counterparts.iter().flatten().chain(&lenders).copied().collect();
        wanted.sort();
        wanted.dedup();
        let made: Vec<_> =
            wanted.into_par_iter().filter_map(|id| Some((id, Pattern::new(example(id)?, font)?))).collect();
        let places: HashMap<_, _> = made.iter().map(|(id, _)| *id).zip(self.all.len()..).collect();
        self.all.extend(made.into_iter().map(|(_, pattern)| pattern));
        self.lenders.extend(lenders.iter().filter_map(|id| places.get(id)));
        for (id, own) in counterparts.iter().enumerate() {
            self.of_glyph.entry(GlyphId::new(id)).or_default().extend(own.and_then(|own| places.get(&own)));
        }
    }
}

impl Pattern {
    fn new(Example { shape, plan: stated }: Example, font: &Font) -> Option<Self> {
        let em = font.units_per_em();
        let sketch = Sketch::new(&shape, &Structure::new(&shape, em).ok()?, em)?;
        // Written diagonals are never straight enough for a typeface's rules.
        let mut plan = GlyphPlan::default();
        for axis in Axis::BOTH {
            let mut loosener = Loosener { shape: &shape, sketch: &sketch, axis, hints: Vec::new() };
            stated.hints[axis].iter().for_each(|hint| loosener.add(hint.clone()));
            plan.hints[axis] = loosener.hints;
        }
        (!plan.is_empty()).then_some(Self { example: Example { shape, plan }, sketch })
    }

    /// The hint that places a point.
    pub fn hint_of(&self, axis: Axis, point: PointId) -> Option<&Hint> {
        placing(&self.example.plan.hints[axis], point)
    }
}

pub fn placing(hints: &[Hint], point: PointId) -> Option<&Hint> {
    hints.iter().find(|hint| hint.moved().is_some_and(|moved| moved.contains(&point)))
}

/// Whether a hint fits its points to the grid, and does not just carry them along.
pub fn is_rounding(hint: &Hint) -> bool {
    !matches!(hint, Hint::Shift { .. } | Hint::Align { .. } | Hint::Interpolate { .. })
}

/// A typeface hints one edge and lets those level with it follow. In handwriting nothing is level,
/// so each follower gets its leader's hint for itself.
struct Loosener<'a> {
    shape: &'a Shape,
    sketch: &'a Sketch,
    axis: Axis,
    hints: Vec<Hint>,
}

impl Loosener<'_> {
    fn add(&mut self, mut hint: Hint) {
        for point in hint.points_mut() {
            *point = self.knot_at(*point).unwrap_or(*point);
        }
        match hint {
            Hint::Shift { parent, child } | Hint::Align { parent, child } if self.is_level(parent, child) => {
                let leader = placing(&self.hints, parent).cloned().unwrap_or(hint);
                self.place_like(child, &leader, parent);
            }
            Hint::Link { parent, child, .. } => self.place_like(child, &hint, parent),
            Hint::Disc { low, high, .. } => {
                self.place_like(low, &hint, high);
                self.place_like(high, &hint, low);
            }
            Hint::Zone { .. } | Hint::Anchor { .. } | Hint::Distance { .. } | Hint::Span { .. } => {
                self.hints.push(hint)
            }
            Hint::Shift { .. } | Hint::Align { .. } | Hint::Interpolate { .. } => self.hints.push(hint),
            // The rest correct one outline at one size, or place components.
            _ => {}
        }
    }

    /// Gives a point the kind of hint that `model` is, or else keeps its distance from `parent`.
    fn place_like(&mut self, point: PointId, model: &Hint, parent: PointId) {
        let is_placed = |point| placing(&self.hints, point).is_some();
        if is_placed(point) || point == parent {
            return;
        }
        let is_low = self.sketch.knot(self.axis, point).is_some_and(|knot| knot.side == Side::Low);
        let hint = match (model, self.sketch.opposite(self.axis, point)) {
            (Hint::Link { width, .. } | Hint::Disc { width, .. }, Some(other)) if is_placed(other) => {
                Hint::Link { parent: other, child: point, width: *width }
            }
            (Hint::Link { width, .. } | Hint::Disc { width, .. }, Some(other)) => {
                let (low, high) = if is_low { (point, other) } else { (other, point) };
                Hint::Disc { low, high, width: *width, place: Place::Drawn }
            }
            (Hint::Zone { height, .. }, _) => Hint::Zone { point, height: *height },
            (Hint::Anchor { .. } | Hint::Disc { .. }, _) => Hint::Anchor { point, place: Place::Drawn },
            _ => Hint::Distance { parent, child: point, length: None },
        };
        self.hints.push(hint);
    }

    /// In ems; none for a phantom point.
    fn place(&self, point: PointId) -> Option<kurbo::Vec2> {
        Some(self.shape.points.get(point.index())?.at.to_vec2() / f64::from(self.sketch.em.0))
    }

    fn is_level(&self, a: PointId, b: PointId) -> bool {
        self.place(a).zip(self.place(b)).is_some_and(|(a, b)| self.axis.of(a - b).abs() <= LEVEL)
    }

    /// The knot of the edge that a point lies on.
    fn knot_at(&self, point: PointId) -> Option<PointId> {
        let at = self.place(point)?;
        let distances = self.sketch.knots[self.axis].iter().map(|knot| {
            let offset = knot.at.to_vec2() - at;
            let beyond = (self.axis.other().of(offset).abs() - knot.reach).max(0.0);
            let distance = self.axis.of(offset).hypot(beyond * ALONG_EDGE);
            (if knot.point == point { -1.0 } else { distance }, knot.point)
        });
        distances
            .filter(|(distance, _)| *distance <= ON_EDGE)
            .min_by(|a, b| a.0.total_cmp(&b.0))
            .map(|(_, knot)| knot)
    }
}

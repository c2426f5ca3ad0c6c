//! Figures are hinted, run as bytecode, and cut along columns. In smooth modes only y moves, so a
//! column meets the same sides before and after, and tells what is left of each ink and white.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed, TestRunner};
use write_fonts::FontBuilder;
use write_fonts::tables::glyf::{
    Anchor, Bbox, Component, ComponentFlags, CompositeGlyph, GlyfLocaBuilder, SimpleGlyph, Transform,
};

use super::*;
use crate::analysis::graph::FeatureKind;
use crate::analysis::outline::sketches::*;
use crate::analysis::survey::{self, Specimen};
use crate::bytecode::Compiler;
use crate::engine::interpreter::{Mode, Size};
use crate::font::Font;
use crate::methods::skeleton;
use crate::pipeline::{Options, hint};
use crate::plan::{Rules, Stems};
use crate::review::check::harm;
use crate::units::{GlyphId, PointId};

pub(super) const SAMPLE: &[u8] = include_bytes!("../../samples/SkelSans-Regular.ttf");
const FIGURE: GlyphId = GlyphId(0);

struct Hinted {
    shape: Shape,
    hints: Vec<Hint>,
    font: Vec<u8>,
}

pub(super) fn survey_of_nothing(font: &Font) -> Survey {
    let groups = survey::groups(font);
    Survey::of_family(&[Specimen::new(font.units_per_em(), &groups, vec![None; groups.len()])], Rules::Full)
        .swap_remove(0)
}

/// Hints a figure of straight sides by itself, with its structure as `edit` leaves it. Its stems are whole
/// pixels, which strain a letter most.
fn hinted(shape: &Shape, edit: impl FnOnce(&mut Structure)) -> Hinted {
    let bytes = font_of(std::slice::from_ref(shape));
    let font = Font::new(&bytes).unwrap();
    let (shape, survey) = (font.shape(FIGURE).unwrap(), &survey_of_nothing(&font));
    let mut structure = Structure::new(&shape, EM).unwrap();
    edit(&mut structure);
    let settings = &Options { stems: Stems::Whole, ..Options::default() }.settings().unwrap();
    let context =
        skeleton::Context { em: EM, settings, survey, y_only: true, links_all: false, links_accents: false };
    let letter = Letter { shape: &shape, structure: &structure, group: survey::groups(&font)[0] };
    let mut plan = skeleton::plan_glyph(context, letter);
    fit_glyph(
        FontRules {
            em: EM,
            settings,
            controls: &survey.controls,
            survey,
            explains: false,
            ties: &[],
            may_widen: false,
        },
        letter,
        &mut plan,
        &mut Default::default(),
    );

    let compiler = Compiler::new(&font, settings, &survey.controls);
    let empty = GlyphPlan::default();
    let program = |id| compiler.glyph(if id == FIGURE { &plan } else { &empty }, (&shape).into()).unwrap();
    let font = font.with_hints(&compiler.programs(font.glyph_ids().map(program).collect()), None).unwrap();
    Hinted { shape, hints: plan.hints.y, font }
}

/// Hints a figure as users would: as one glyph, or as a composite of several pieces.
fn hinted_by_default(pieces: &[Shape]) -> Hinted {
    let font = hint(&font_of(pieces), &Options { y_only: true, ..Options::default() }).unwrap().font;
    Hinted { shape: Font::new(&font).unwrap().shape(FIGURE).unwrap(), hints: Vec::new(), font }
}

/// The sample font with only this figure, as its first glyph. Of several pieces that is a composite, which
/// shifts every other one into place.
pub(super) fn font_of(pieces: &[Shape]) -> Vec<u8> {
    let shift = |place: usize| if place % 2 == 1 { (20, 137) } else { (0, 0) };
    let mut glyphs = GlyfLocaBuilder::new();
    if pieces.len() > 1 {
        let component = |place: usize| {
            let (glyph, (x, y)) = (write_fonts::types::GlyphId::new(place as u32 + 1), shift(place));
            Component::new(glyph, Anchor::Offset { x, y }, Transform::default(), ComponentFlags::default())
        };
        let mut composite = CompositeGlyph::new(component(0), Bbox::default());
        (1..pieces.len()).for_each(|place| composite.add_component(component(place), Bbox::default()));
        glyphs.add_glyph(&composite).unwrap();
    }
    for (place, piece) in pieces.iter().enumerate() {
        let mut path = kurbo::BezPath::new();
        for contour in piece.contours() {
            path.move_to(piece.points[contour.start].at);
            piece.points[contour].iter().skip(1).for_each(|point| path.line_to(point.at));
            path.close_path();
        }
        path.apply_affine(kurbo::Affine::translate((-f64::from(shift(place).0), -f64::from(shift(place).1))));
        glyphs.add_glyph(&SimpleGlyph::from_bezpath(&path).unwrap()).unwrap();
    }
    (pieces.len() + usize::from(pieces.len() > 1)..Font::new(SAMPLE).unwrap().glyph_count())
        .for_each(|_| _ = glyphs.add_glyph(&SimpleGlyph::default()).unwrap());
    let (glyf, loca, _) = glyphs.build();
    let sample = read_fonts::FontRef::new(SAMPLE).unwrap();
    FontBuilder::new().add_table(&glyf).unwrap().add_table(&loca).unwrap().copy_missing_tables(sample).build()
}

pub(super) fn runner(cases: u32) -> TestRunner {
    TestRunner::new(Config {
        cases,
        rng_seed: RngSeed::Fixed(13),
        failure_persistence: None,
        ..Config::default()
    })
}

impl Hinted {
    /// What `check` says of it, at every size that is solved.
    fn harms(&self) -> Vec<String> {
        let sizes = Vec::from_iter(TINY_SIZES.chain(SMOOTH_SIZES).chain(HEADING_SIZES).map(Ppem));
        harm::find(&Font::new(&self.font).unwrap(), &sizes, &[Mode::Smooth])
            .iter()
            .map(ToString::to_string)
            .collect()
    }

    /// Each point's hinted height in pixels, at each size from 9 to 24.
    fn heights(&self) -> Vec<(f64, Vec<f64>)> {
        let font = Font::new(&self.font).unwrap();
        let at_size = |ppem: u16| {
            let points =
                Size::new(&font, Ppem(ppem), Mode::Smooth).unwrap().load(FIGURE).unwrap().outline.points;
            (f64::from(ppem) / f64::from(EM.0), points.iter().map(|point| point.y.get()).collect())
        };
        (9..=24).map(at_size).collect()
    }

    /// Up a column: each stretch of ink and of white in turn, drawn and hinted, in pixels.
    fn cut(&self, x: f64, scale: f64, heights: &[f64]) -> Vec<[f64; 2]> {
        let crossing = |from: PointId| {
            let to = self.shape.neighbours(from)[1];
            let (a, b) = (self.shape.at(from), self.shape.at(to));
            let share = (x - a.x) / (b.x - a.x);
            let between = |a: f64, b: f64| a + share * (b - a);
            (0.0..1.0)
                .contains(&share)
                .then(|| [between(a.y, b.y) * scale, between(heights[from.index()], heights[to.index()])])
        };
        let mut crossings: Vec<_> =
            (0..self.shape.points.len()).map(PointId::new).filter_map(crossing).collect();
        crossings.sort_by(|a, b| a[0].total_cmp(&b[0]));
        crossings.windows(2).map(|pair| [pair[1][0] - pair[0][0], pair[1][1] - pair[0][1]]).collect()
    }

    /// The least share that any ink (0) or white (1) in these columns keeps of itself, or of a
    /// pixel. Only what is drawn `visible` pixels high counts.
    fn least_kept(&self, columns: impl Iterator<Item = i32> + Clone, colour: usize, visible: f64) -> f64 {
        let mut least = f64::INFINITY;
        for ((scale, heights), x) in
            self.heights().iter().flat_map(|size| columns.clone().map(move |x| (size, x)))
        {
            let stretches = self.cut(f64::from(x) + 0.5, *scale, heights).into_iter().skip(colour).step_by(2);
            least = stretches
                .filter(|[drawn, _]| *drawn >= visible)
                .map(|[drawn, left]| left / drawn.min(1.0))
                .fold(least, f64::min);
        }
        least
    }

    /// The least that is left of the rise between two points, where it is drawn 0.65 px or more.
    fn least_rise(&self, ends: [(f64, f64); 2]) -> f64 {
        let [low, high] = ends.map(|end| {
            self.shape.points.iter().position(|point| point.at.distance(end.into()) < 2.0).unwrap()
        });
        let shown = self.heights().into_iter().filter(|(scale, _)| (ends[1].1 - ends[0].1) * scale >= 0.65);
        shown.map(|(_, heights)| heights[high] - heights[low]).fold(f64::INFINITY, f64::min)
    }
}

fn without(kinds: &[FeatureKind]) -> impl FnOnce(&mut Structure) {
    |structure| structure.graph.features.retain(|feature| !kinds.contains(&feature.kind))
}

const RISES: &[FeatureKind] = &[FeatureKind::Stub, FeatureKind::Hole, FeatureKind::Wave, FeatureKind::Bend];

/// A box with a slash through it, like `Ø`.
fn slashed() -> Shape {
    let slash = stroke(&[(20.0, -60.0), (680.0, 730.0)], 36.0);
    united(&[bar([60, 640], [0, 660]), reversed(bar([150, 550], [40, 620])), slash])
}

#[test]
fn a_crossing_keeps_its_weight() {
    let least =
        |edit: &dyn Fn(&mut Structure)| hinted(&slashed(), edit).least_kept((170..530).step_by(20), 0, 0.4);
    let [whole, blind] = [least(&|_| {}), least(&|graph| without(&[FeatureKind::Stroke])(graph))];
    assert!(whole >= 0.7 && blind < 0.5, "{whole} and {blind}");
}

#[test]
fn a_spine_keeps_its_weight() {
    let spine =
        stroke(&[(60.0, 400.0), (160.0, 330.0), (300.0, 270.0), (440.0, 210.0), (540.0, 130.0)], 30.0);
    let figure = united(&[
        bar([45, 555], [500, 530]),
        bar([45, 75], [390, 530]),
        spine,
        bar([525, 555], [0, 140]),
        bar([45, 555], [0, 30]),
    ]);
    let least =
        |edit: &dyn Fn(&mut Structure)| hinted(&figure, edit).least_kept((120..480).step_by(20), 0, 0.3);
    let [whole, blind] = [least(&|_| {}), least(&|graph| without(&[FeatureKind::Stroke])(graph))];
    assert!(whole >= 0.75 && blind < 0.6, "{whole} and {blind}");
}

#[test]
fn a_stub_sticks_out() {
    // A stem that rises 60 units through a bar which rounding thickens, at several heights.
    let least = |height: i32, edit: &dyn Fn(&mut Structure)| {
        let figure = united(&[
            bar([0, 600], [0, 70]),
            bar([0, 600], [height - 230, height]),
            bar([260, 340], [0, height + 60]),
        ]);
        hinted(&figure, edit).least_rise([height, height + 60].map(|y| (260.0, y.into())))
    };
    let all = |edit: &dyn Fn(&mut Structure)| {
        (500..700).step_by(25).map(|height| least(height, edit)).collect::<Vec<_>>()
    };
    let whole = all(&|_| {});
    let blind = all(&|structure| {
        structure.profiles.y.edges.iter_mut().for_each(|edge| edge.is_terminal = false);
        // A rib from its end to the junction's corner spans it too.
        without(&[RISES, &[FeatureKind::Stroke]].concat())(structure);
    });
    assert!(whole.iter().all(|left| *left >= 0.33), "{whole:?}");
    assert!(blind.iter().any(|left| *left < 0.2), "{blind:?}");
}

#[test]
fn a_junction_carries_the_corners_that_it_touches() {
    let diagonals =
        [[60.0, 600.0], [640.0, 100.0]].map(|[from, to]| stroke(&[(from, 30.0), (to, 320.0)], 60.0));
    let figure = united(&[&[bar([0, 700], [0, 50]), bar([0, 700], [300, 350])][..], &diagonals].concat());
    let least =
        |edit: &dyn Fn(&mut Structure)| hinted(&figure, edit).least_kept((200..500).step_by(5), 0, 0.4);
    let [whole, blind] = [least(&|_| {}), least(&|structure| structure.graph.joints.clear())];
    assert!(whole >= 0.65 && blind < 0.63, "{whole} and {blind}");
}

#[test]
fn a_wave_rises_and_falls() {
    let top = [(0, 660), (90, 720), (160, 720), (300, 660), (370, 660), (460, 720)];
    let outline: Vec<_> = top.into_iter().chain(top.into_iter().rev().map(|(x, y)| (x, y - 60))).collect();
    let figure = shape(&[polygon(&outline)]);
    let least =
        |edit: &dyn Fn(&mut Structure)| hinted(&figure, edit).least_rise([(300.0, 660.0), (160.0, 720.0)]);
    // Its whole height keeps it too.
    let [whole, blind] =
        [least(&|_| {}), least(&|graph| without(&[RISES, &[FeatureKind::Part]].concat())(graph))];
    assert!(whole >= 0.33 && blind < 0.2, "{whole} and {blind}");
}

#[test]
fn a_dense_grid_turns_gray_and_not_black() {
    let figure = shape(&(0..8).map(|row| bar([0, 800], [110 * row, 110 * row + 55])).collect::<Vec<_>>());
    let least = |edit: &dyn Fn(&mut Structure)| hinted(&figure, edit).least_kept(400..401, 1, 0.3);
    let [whole, blind] = [least(&|_| {}), least(&|graph| without(&[FeatureKind::Gap])(graph))];
    assert!(whole >= 0.25 && blind <= 0.0, "{whole} and {blind}");
    // With rows enough, nothing gives way.
    let is_loose =
        |hint: &Hint| matches!(hint, Hint::Loosen { sizes, .. } if sizes.iter().any(|ppem| ppem.0 >= 20));
    assert!(!hinted(&figure, |_| {}).hints.iter().any(is_loose));
}

#[test]
fn a_branch_keeps_a_bend_that_is_too_low_for_its_outline_to_show() {
    // Its middle line falls by 40 units, which is under 0.6 px up to 14 ppem.
    let least = |foot: i32, edit: &dyn Fn(&mut Structure)| {
        let top =
            [(0, 0), (90, 40), (160, 40), (300, 0), (370, 0), (460, 40)].map(|(x, y)| (x, foot + 50 + y));
        let outline: Vec<_> =
            top.into_iter().chain(top.into_iter().rev().map(|(x, y)| (x, y - 50))).collect();
        let figure = hinted(&shape(&[polygon(&outline)]), edit);
        let at = |corner: usize| {
            figure.shape.points.iter().position(|point| {
                point.at == (f64::from(outline[corner].0), f64::from(outline[corner].1)).into()
            })
        };
        let [crest, trough] = [[2, 9], [3, 8]].map(|sides| sides.map(|corner| at(corner).unwrap()));
        let kept = |(scale, heights): (f64, Vec<f64>)| {
            (heights[crest[0]] + heights[crest[1]] - heights[trough[0]] - heights[trough[1]]) / (80.0 * scale)
        };
        figure.heights().into_iter().take(5).map(kept).fold(f64::INFINITY, f64::min)
    };
    let all = |edit: &dyn Fn(&mut Structure)| {
        (560..640).step_by(20).map(|foot| least(foot, edit)).fold(f64::INFINITY, f64::min)
    };
    let [whole, blind] = [all(&|_| {}), all(&|structure| without(&[FeatureKind::Bend])(structure))];
    assert!(whole >= 0.5 && blind < 0.3, "{whole} and {blind}");
}

/// Strokes between neighbouring nodes of a lattice with uneven rows.
pub(super) fn random_strokes() -> impl Strategy<Value = Vec<Contour>> {
    let strokes = prop::collection::vec((0..3_usize, 0..4_usize, 0..4_usize), 3..9);
    (prop::array::uniform5(130..220_i32), 30..75_i32, strokes).prop_map(|(rows, width, strokes)| {
        let node = |column: usize, row: usize| {
            (100.0 + 260.0 * column as f64, f64::from(rows[..row].iter().sum::<i32>()))
        };
        let draw = |&(column, row, way): &(usize, usize, usize)| {
            let [from, to] = [[(0, 0), (1, 0)], [(0, 0), (0, 1)], [(0, 0), (1, 1)], [(0, 1), (1, 0)]][way];
            stroke(&[from, to].map(|(right, up)| node(column + right, row + up)), width.into())
        };
        strokes.iter().map(draw).collect()
    })
}

fn keeps_its_topology_and_weights(figure: &Hinted) -> Result<(), TestCaseError> {
    // Clear of the nodes, where the strokes' square ends make notches.
    let columns = || (0..3).flat_map(|cell| [170, 200, 230, 260, 290].map(|x| x + 260 * cell));
    let [ink, white] =
        [(0, 0.45), (1, 0.8)].map(|(colour, visible)| figure.least_kept(columns(), colour, visible));
    prop_assert!(ink >= 0.5 && white > 0.0, "ink keeps {ink}, white {white}");
    prop_assert_eq!(figure.harms(), Vec::<String>::new());
    Ok(())
}

#[test]
fn random_figures_keep_their_topology_and_their_weights() {
    runner(60)
        .run(&random_strokes(), |strokes| keeps_its_topology_and_weights(&hinted(&united(&strokes), |_| {})))
        .unwrap();
}

#[test]
fn random_figures_fare_as_well_in_components_as_in_one_glyph() {
    // One figure stands close over the other.
    let outcome = runner(40).run(&(random_strokes(), random_strokes(), 25..110), |(under, over, gap)| {
        let [under, over] = [under, over]
            .map(|strokes| transformed(&united(&strokes), kurbo::Affine::scale_non_uniform(1.0, 0.8)));
        let rise = under.bounds().unwrap().y1 + f64::from(gap) - over.bounds().unwrap().y0;
        let composite =
            hinted_by_default(&[under, transformed(&over, kurbo::Affine::translate((0.0, rise.round())))]);
        prop_assert_eq!(composite.shape.parts.len(), 2);
        keeps_its_topology_and_weights(&composite)?;
        keeps_its_topology_and_weights(&hinted_by_default(&[composite.shape]))
    });
    outcome.unwrap();
}

#[test]
fn moving_a_point_by_a_few_units_does_not_turn_a_sound_fit_into_a_harmed_one() {
    let tilde = [(0, 660), (90, 715), (160, 715), (300, 660), (370, 660), (460, 715)];
    let tilde =
        polygon(&Vec::from_iter(tilde.into_iter().chain(tilde.into_iter().rev().map(|(x, y)| (x, y - 60)))));
    let figures = prop_oneof![random_strokes(), Just(vec![tilde, bar([0, 460], [0, 530])])];
    let outcome = runner(60).run(&(figures, any::<prop::sample::Index>(), -6..=6), |(strokes, point, by)| {
        let mut figure = united(&strokes);
        point.get_mut(&mut figure.points).at.y += f64::from(by);
        prop_assert_eq!(hinted_by_default(&[figure]).harms(), Vec::<String>::new());
        Ok(())
    });
    outcome.unwrap();
}

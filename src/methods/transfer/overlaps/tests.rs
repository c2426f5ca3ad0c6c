use kurbo::Point;

use super::{Drawing, Silhouette};
use crate::font::{Font, Shape, StoredPoint};
use crate::methods::transfer::{Draft, Example};
use crate::plan::{GlyphPlan, Hint, Place};
use crate::units::{Axis, GlyphId, PointId, UnitsPerEm};

const EM: UnitsPerEm = UnitsPerEm(1000);

fn polygons(contours: &[&[(i32, i32)]]) -> Shape {
    let mut shape = Shape::default();
    for corners in contours {
        let point =
            |(x, y): &(i32, i32)| StoredPoint { at: Point::new((*x).into(), (*y).into()), on_curve: true };
        shape.points.extend(corners.iter().map(point));
        shape.contour_ends.push(PointId::new(shape.points.len() - 1));
    }
    shape
}

/// An F. Its top arm ends flush with the stem, and its lower arm inside it.
fn in_strokes() -> Shape {
    let bar = |left, bottom, right, top| [(left, bottom), (left, top), (right, top), (right, bottom)];
    polygons(&[&bar(0, 0, 100, 700), &bar(0, 620, 500, 700), &bar(40, 300, 450, 380)])
}

#[rustfmt::skip]
fn in_one_piece() -> Shape {
    polygons(&[&[
        (0, 0), (0, 700), (500, 700), (500, 620), (100, 620), (100, 380), (450, 380), (450, 300), (100, 300),
        (100, 0),
    ]])
}

fn transferred(template: Shape, hints: &[Hint], target: Shape) -> Draft {
    let mut plan = GlyphPlan::default();
    plan.hints.y = hints.into();
    let (found, example) = Drawing::new(&target, EM).matched(Example { shape: template, plan }, EM);
    assert!(found.cost < 1e-9, "{}", found.cost);
    Draft::new(&example, &found, GlyphId(0), target, EM)
}

fn stroke(parent: u16, child: u16) -> [Hint; 2] {
    let (parent, child) = (PointId(parent), PointId(child));
    [Hint::Anchor { point: parent, place: Place::Drawn }, Hint::Link { parent, child, width: None }]
}

fn placed_heights(draft: &Draft) -> Vec<f64> {
    draft.plan.hints.y.iter().map(|hint| draft.level(Axis::Y, hint.moved().unwrap()[0])).collect()
}

#[test]
fn a_silhouette_is_the_outline_without_overlaps() {
    let (found, expected) = (Silhouette::of(&in_strokes(), EM).unwrap().shape, in_one_piece());
    let start = found.points.iter().position(|point| *point == expected.points[0]).unwrap();
    assert_eq!([&found.points[start..], &found.points[..start]].concat(), expected.points);
}

#[test]
fn a_glyph_without_overlaps_needs_none() {
    let font = Font::new(dejavu::serif::regular()).unwrap();
    for character in '!'..='~' {
        let shape = font.shape(font.glyph_for(character).unwrap()).unwrap();
        assert!(Silhouette::of(&shape, font.units_per_em()).is_none(), "{character}");
    }
}

#[test]
fn hints_on_hidden_corners_go_to_their_edges_and_seams_are_not_offered() {
    let seam = Hint::Shift { parent: PointId(5), child: PointId(1) };
    let hints = [&stroke(5, 4)[..], &[seam], &stroke(8, 9)].concat();
    let draft = transferred(in_strokes(), &hints, in_one_piece());
    assert_eq!(placed_heights(&draft), [700.0, 620.0, 300.0, 380.0]);
    assert_eq!((draft.offered, draft.kept()), (4, 4));
}

#[test]
fn hints_on_inner_corners_go_to_the_hidden_ends_of_their_strokes() {
    let draft = transferred(in_one_piece(), &[stroke(1, 4), stroke(8, 5)].concat(), in_strokes());
    assert_eq!(placed_heights(&draft), [700.0, 620.0, 300.0, 380.0]);
    assert_eq!(draft.plan.hints.y[2..], stroke(8, 9));
}

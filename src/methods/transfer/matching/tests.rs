use kurbo::{Affine, Point};

use super::Match;
use crate::font::{Font, Shape, StoredPoint};
use crate::units::{Axis, PointId};

fn letter(font: &[u8], character: char) -> Shape {
    let font = Font::new(font).unwrap();
    font.shape(font.glyph_for(character).unwrap()).unwrap()
}

fn polygon(corners: &[(f64, f64)]) -> Shape {
    let points = corners.iter().map(|at| StoredPoint { at: Point::from(*at), on_curve: true }).collect();
    Shape { points, contour_ends: vec![PointId::new(corners.len() - 1)], ..Shape::default() }
}

/// The same outline with its contours in reverse order and their starts moved on, and for each new
/// point the old one.
fn renumbered(shape: &Shape, turn: usize, backwards: bool) -> (Shape, Vec<usize>) {
    let (mut order, mut contour_ends) = (Vec::new(), Vec::new());
    for contour in shape.contours().collect::<Vec<_>>().into_iter().rev() {
        let mut points: Vec<_> = contour.clone().collect();
        points.rotate_left(turn % contour.len());
        if backwards {
            points.reverse();
        }
        order.extend(points);
        contour_ends.push(PointId::new(order.len() - 1));
    }
    let points = order.iter().map(|old| shape.points[*old]).collect();
    (Shape { points, contour_ends, ..shape.clone() }, order)
}

#[test]
fn an_outline_matches_itself_however_it_is_numbered() {
    let fonts = [dejavu::sans::regular(), dejavu::serif::italic(), epaint_default_fonts::UBUNTU_LIGHT];
    for font in fonts.map(|bytes| Font::new(bytes).unwrap()) {
        for id in font.glyph_ids().step_by(font.glyph_count() / 700) {
            let shape = font.shape(id).unwrap();
            for (turn, backwards) in [(0, false), (1 + id.index(), false), (7, true)] {
                let (other, order) = renumbered(&shape, turn, backwards);
                let found = Match::new(&shape, &other);
                assert!(found.cost < 1e-9 || shape.points.is_empty(), "glyph {id} costs {}", found.cost);
                for (new, old) in order.into_iter().enumerate() {
                    let (old, new) = (PointId::new(old), Some(PointId::new(new)));
                    let partners =
                        [found.partners[old.index()], found.along(Axis::X, old), found.along(Axis::Y, old)];
                    assert_eq!(partners, [new; 3], "glyph {id}, point {old}, turned by {turn}");
                }
            }
        }
    }
}

#[test]
fn size_and_proportions_do_not_matter() {
    let shape = letter(dejavu::serif::regular(), 'g');
    let mut other = shape.clone();
    other
        .points
        .iter_mut()
        .for_each(|point| point.at = Affine::new([0.6, 0.0, 0.0, 0.5, 90.0, 0.0]) * point.at);
    let found = Match::new(&shape, &other);
    assert!(found.partners.iter().enumerate().all(|(point, partner)| *partner == Some(PointId::new(point))));
}

#[test]
fn a_stem_is_found_between_serifs() {
    let plain =
        polygon(&[(0.0, 0.0), (0.0, 700.0), (100.0, 700.0), (100.0, 90.0), (500.0, 90.0), (500.0, 0.0)]);
    #[rustfmt::skip]
    let with_serifs = polygon(&[
        (0.0, 0.0), (0.0, 40.0), (50.0, 40.0), (50.0, 660.0), (0.0, 660.0), (0.0, 700.0), (200.0, 700.0),
        (200.0, 660.0), (150.0, 660.0), (150.0, 60.0), (550.0, 60.0), (550.0, 0.0),
    ]);
    let found = Match::new(&plain, &with_serifs);
    assert_eq!(found.partners[3..6], [9, 10, 11].map(|point| Some(PointId(point))));
}

#[test]
fn the_same_letter_costs_less_than_any_other() {
    for character in "aBeks4".chars() {
        let template = letter(dejavu::sans::regular(), character);
        let cost =
            |other: &char| Match::new(&template, &letter(epaint_default_fonts::UBUNTU_LIGHT, *other)).cost;
        assert_eq!("aBeks4oHn".chars().min_by(|a, b| cost(a).total_cmp(&cost(b))), Some(character));
    }
}

#[test]
fn degenerate_outlines_have_a_cost() {
    let shapes = [
        Shape::default(),
        polygon(&[(5.0, 5.0)]),
        polygon(&[(1.0, 1.0); 9]),
        letter(dejavu::sans::regular(), 'B'),
    ];
    for (a, b) in shapes.iter().flat_map(|a| shapes.iter().map(move |b| (a, b))) {
        assert!((0.0..=1.0).contains(&Match::new(a, b).cost));
    }
}

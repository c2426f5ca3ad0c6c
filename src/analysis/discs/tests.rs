use approx::assert_abs_diff_eq;
use kurbo::Affine;

use super::*;
use crate::analysis::outline::sketches::*;
use crate::font::Font;
use crate::units::Axis;

fn discs(contours: &[Contour], kind: DiscKind) -> Vec<Disc> {
    let all = Structure::new(&shape(contours), EM).unwrap().discs;
    all.into_iter().filter(|disc| disc.kind == kind).collect()
}

#[test]
fn a_bar_has_one_stem_of_its_exact_width_and_two_terminals() {
    let contours = [bar([100, 187], [0, 700])];
    let [stem] = &discs(&contours, DiscKind::VerticalStem)[..] else { panic!("not one stem") };
    assert_eq!((stem.circle.center.x, stem.circle.radius), (143.5, 43.5));
    assert_eq!(
        stem.links.iter().map(|point| shape(&contours).at(*point).x).collect::<Vec<_>>(),
        [100.0, 187.0]
    );
    assert_eq!(discs(&contours, DiscKind::Terminal).len(), 2);
    assert!(discs(&contours, DiscKind::HorizontalStem).is_empty());
}

#[test]
fn a_ring_has_four_extremes() {
    let ring = [circle(350.0), reversed(circle(260.0))];
    for (kind, axis) in [(DiscKind::XExtreme, Axis::X), (DiscKind::YExtreme, Axis::Y)] {
        let mut found: Vec<_> =
            discs(&ring, kind).iter().map(|disc| (axis.of(disc.circle.center), disc.circle.radius)).collect();
        found.sort_by(|a, b| a.0.total_cmp(&b.0));
        assert_eq!(found, [(95.0, 45.0), (705.0, 45.0)]);
    }
    assert!(discs(&ring, DiscKind::Terminal).is_empty());
}

#[test]
fn a_curve_with_no_point_at_its_extreme_is_measured_at_the_curve() {
    let tilted = transformed(
        &shape(&[circle(350.0), reversed(circle(260.0))]),
        Affine::rotate_about(0.196, (400.0, 400.0)),
    );
    let profile = Structure::new(&tilted, EM).unwrap().profiles.y;
    assert_eq!(profile.strokes.len(), 2);
    for stroke in &profile.strokes {
        assert!(profile.edge(stroke.high).overhang.abs() > 3.0);
        assert_abs_diff_eq!(profile.width(stroke), 90.0, epsilon = 1.5);
    }
}

#[test]
fn a_slanted_bar_is_a_diagonal_measured_square_to_its_sides() {
    let contours = [polygon(&[(0, 0), (450, 600), (550, 600), (100, 0)])];
    let [stem] = &discs(&contours, DiscKind::DiagonalStem)[..] else { panic!("not one diagonal") };
    assert_abs_diff_eq!(stem.circle.radius, 40.0, epsilon = 1e-6);
    assert_eq!(stem.links.len(), 4);
    assert!(discs(&contours, DiscKind::VerticalStem).is_empty());
}

#[test]
fn a_cross_has_the_same_discs_whether_or_not_its_strokes_overlap() {
    for contours in [vec![cross()], vec![bar([350, 450], [50, 750]), bar([50, 750], [350, 450])]] {
        for (kind, axis) in [(DiscKind::VerticalStem, Axis::X), (DiscKind::HorizontalStem, Axis::Y)] {
            let stems = discs(&contours, kind);
            assert!(!stems.is_empty());
            assert!(
                stems.iter().all(|stem| (axis.of(stem.circle.center), stem.circle.radius) == (400.0, 50.0))
            );
        }
        assert_eq!(discs(&contours, DiscKind::Terminal).len(), 4);
    }
}

#[test]
fn an_edge_inside_an_overlap_bounds_no_stroke() {
    let stems = discs(&[bar([100, 200], [0, 700]), bar([150, 240], [0, 700])], DiscKind::VerticalStem);
    assert_eq!(stems.iter().map(|stem| stem.circle.radius).collect::<Vec<_>>(), [70.0]);
}

/// Each stroke's axis and sides, with `map` undone, and the number of diagonals.
fn strokes(shape: &Shape, em: UnitsPerEm, map: Affine) -> (Vec<(Axis, [i64; 2])>, usize) {
    let structure = Structure::new(&transformed(shape, map), em).unwrap();
    let mut strokes = Vec::new();
    for axis in Axis::BOTH {
        let profile = &structure.profiles[axis];
        for stroke in &profile.strokes {
            let mut sides = [stroke.low, stroke.high].map(|edge| {
                (profile.edge(edge).surface() / axis.of(map * axis.unit().to_point())).round() as i64
            });
            sides.sort_unstable();
            strokes.push((axis, sides));
        }
    }
    strokes.sort_unstable();
    strokes.dedup();
    (strokes, structure.diagonals.len())
}

#[test]
fn letters_keep_their_discs_when_mirrored_scaled_or_started_elsewhere() {
    let font = Font::new(include_bytes!("../../../samples/SkelSans-Regular.ttf")).unwrap();
    let em = font.units_per_em();
    for character in "ABDEHKNOPRTUVXZbdehnopu08+日田".chars() {
        let letter = font.shape(font.glyph_for(character).unwrap()).unwrap();
        let expected = strokes(&letter, em, Affine::IDENTITY);
        assert!(expected.0.len() + expected.1 > 0, "{character}");
        assert_eq!(strokes(&letter, em, Affine::FLIP_X), expected, "{character} mirrored");
        assert_eq!(strokes(&letter, em, Affine::FLIP_Y), expected, "{character} upside down");
        assert_eq!(
            strokes(&letter, UnitsPerEm(3 * em.0), Affine::scale(3.0)),
            expected,
            "{character} scaled"
        );
        for steps in 1..4 {
            let mut restarted = letter.clone();
            letter.contours().for_each(|contour| restarted.points[contour].rotate_left(steps));
            assert_eq!(strokes(&restarted, em, Affine::IDENTITY), expected, "{character} from point {steps}");
        }
    }
}

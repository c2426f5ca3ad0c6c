use approx::assert_abs_diff_eq;

use super::*;
use crate::analysis::outline::Sampling;
use crate::analysis::outline::sketches::*;

/// The trunk's discs, and how many of them end a stroke.
fn trunk(contours: &[Contour]) -> (Vec<Circle>, usize) {
    let skeleton = Skeleton::new(&Ink::new(&shape(contours), EM, Sampling::Fine).unwrap(), EM).unwrap();
    let discs = skeleton.nodes.iter().filter(|node| node.role == Role::Trunk).map(|node| node.disc);
    (discs.collect(), skeleton.node_ids().filter(|id| skeleton.is_terminal(*id)).count())
}

#[test]
fn a_bar_s_skeleton_is_its_middle_line_whichever_way_it_is_drawn() {
    let upright = bar([100, 200], [0, 700]);
    let doubled = upright.iter().flat_map(|point| [*point; 2]).collect();
    for contours in [vec![upright.clone()], vec![reversed(upright)], vec![doubled, polygon(&[(500, 500)])]] {
        let (discs, ends) = trunk(&contours);
        assert_eq!(ends, 2);
        assert!(
            discs.iter().any(|disc| disc.center.y < 60.0) && discs.iter().any(|disc| disc.center.y > 640.0)
        );
        for disc in discs {
            assert_abs_diff_eq!(disc.center.x, 150.0, epsilon = 2.0);
            assert_abs_diff_eq!(disc.radius, 50.0, epsilon = 2.0);
        }
    }
}

#[test]
fn a_ring_s_skeleton_is_a_circle_without_branches() {
    let (discs, ends) = trunk(&[circle(350.0), reversed(circle(250.0))]);
    assert_eq!(ends, 0);
    assert!(discs.len() > 50);
    for disc in discs {
        assert_abs_diff_eq!(disc.center.distance(Point::new(400.0, 400.0)), 300.0, epsilon = 2.0);
        assert_abs_diff_eq!(disc.radius, 50.0, epsilon = 2.0);
    }
}

#[test]
fn overlapping_strokes_have_the_skeleton_of_their_ink() {
    for contours in [vec![cross()], vec![bar([350, 450], [50, 750]), bar([50, 750], [350, 450])]] {
        let (discs, ends) = trunk(&contours);
        assert_eq!(ends, 4);
        let largest = discs.iter().max_by(|a, b| a.radius.total_cmp(&b.radius)).unwrap();
        assert_abs_diff_eq!(largest.radius, 50.0 * std::f64::consts::SQRT_2, epsilon = 0.1);
        assert!(largest.center.distance(Point::new(400.0, 400.0)) < 0.1);
    }
}

#[test]
fn rings_that_touch_at_a_corner_are_told_apart() {
    let counters = [bar([100, 400], [100, 400]), bar([400, 700], [400, 700])].map(reversed);
    let notched = polygon(&[(0, 0), (0, 800), (300, 800), (400, 500), (500, 800), (800, 800), (800, 0)]);
    for contours in [
        vec![bar([0, 100], [0, 300]), bar([100, 200], [300, 600])],
        [vec![bar([0, 800], [0, 800])], counters.to_vec()].concat(),
        vec![notched, polygon(&[(400, 500), (300, 200), (500, 200)])],
    ] {
        assert!(trunk(&contours).0.len() > 10);
    }
}

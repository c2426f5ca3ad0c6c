use super::*;
use crate::analysis::discs::Structure;
use crate::analysis::outline::sketches::*;

/// The sizes of the features of one kind, to the nearest ten font units, each once.
fn sizes(shape: &Shape, kind: FeatureKind) -> Vec<i32> {
    let features =
        Structure::new(shape, EM).unwrap().graph.features.into_iter().filter(|feature| feature.kind == kind);
    let mut sizes: Vec<_> =
        features.map(|feature| (feature.size(shape) / 10.0).round() as i32 * 10).collect();
    sizes.sort_unstable();
    sizes.dedup();
    sizes
}

#[test]
fn a_cross_has_four_terminals_a_junction_and_stubs() {
    let shape = shape(&[cross()]);
    let graph = Structure::new(&shape, EM).unwrap().graph;
    let (terminals, junctions): (Vec<&Joint>, Vec<_>) =
        graph.joints.iter().partition(|joint| joint.kind == JointKind::Terminal);
    assert_eq!(
        terminals.iter().map(|end| Joints::new(&graph, &shape).corners(end).len()).collect::<Vec<_>>(),
        [2; 4]
    );
    assert!(
        !junctions.is_empty()
            && junctions.iter().all(|joint| Joints::new(&graph, &shape).corners(joint).len() == 4)
    );
    assert_eq!(sizes(&shape, FeatureKind::Stroke), [100]);
    assert_eq!(sizes(&shape, FeatureKind::Stub), [100, 300]);
}

#[test]
fn a_loop_has_a_hole_and_two_bars_a_gap() {
    let shape =
        shape(&[bar([0, 600], [0, 300]), reversed(bar([80, 520], [80, 220])), bar([0, 600], [350, 430])]);
    assert_eq!(sizes(&shape, FeatureKind::Hole), [140]);
    assert_eq!(sizes(&shape, FeatureKind::Gap), [50, 140]);
    assert_eq!(sizes(&shape, FeatureKind::Stroke), [80]);
}

#[test]
fn a_slanted_stroke_is_measured_across() {
    assert_eq!(sizes(&shape(&[stroke(&[(0.0, 0.0), (600.0, 400.0)], 60.0)]), FeatureKind::Stroke), [60]);
}

#[test]
fn a_diamond_must_keep_its_height_and_a_square_dot_only_its_weight() {
    let diamond = polygon(&[(0, 70), (70, 0), (140, 70), (70, 140)]);
    assert_eq!(sizes(&shape(&[diamond]), FeatureKind::Part), [140]);
    assert!(sizes(&shape(&[bar([0, 140], [0, 140])]), FeatureKind::Part).is_empty());
}

//! Adds discs at the terminals, junctions and runs that interpolation would distort.
//!
//! Interpolation stretches each side of a stroke by itself. A disc moves the points on both sides
//! together, so the stroke keeps its weight wherever the fit takes it.

use super::Subject;
use super::probes::{Probe, strays};
use crate::analysis::graph::{Feature, FeatureKind, Graph};
use crate::font::Shape;
use crate::methods::part_level_ends;
use crate::plan::{Hint, Runs};
use crate::units::{Axis, Ems, PointId, UnitsPerEm};

/// Each round of discs changes how their neighbours are interpolated.
const ROUNDS: usize = 3;
/// A stroke gets a disc once it keeps less than this share of its weight, or of a pixel.
const THINNED: f32 = 0.78;
/// Or once its height changes by more pixels than rounding a level stroke's would.
const RESIZED: f32 = 0.7;
/// Two points further apart than this many stroke widths are not sides of one disc.
const WIDEST_STAGGER: f64 = 2.5;
/// A shorter frame would magnify its own rounding.
const SHORTEST_FRAME: Ems = Ems(0.05);

/// Returns whether any harm may be left.
pub fn add(hints: &mut Vec<Hint>, glyph: &Subject) -> bool {
    for _ in 0..ROUNDS {
        let (mut distortions, mut is_harmed) = (vec![0.0_f32; glyph.graph.features.len()], false);
        glyph.each_fit(hints, |probes, fit| {
            is_harmed |= strays(fit).next().is_some();
            for probe in &probes.list {
                let (drawn, growth) = (probe.drawn * fit.scale(), probes.growth(probe, fit));
                let Some(least) = probe.feature.least(drawn, fit.scale()) else { continue };
                is_harmed |= drawn + growth < least;
                let worst = &mut distortions[probe.index];
                *worst = worst.max(distortion(probe, drawn, growth, least));
            }
        });
        let mut distorted: Vec<_> =
            distortions.into_iter().zip(&glyph.graph.features).filter(|(by, _)| *by > 0.0).collect();
        distorted.sort_by(|a, b| b.0.total_cmp(&a.0));

        let (shape, count) = (glyph.shape(), hints.len());
        let mut placer = Placer {
            shape,
            graph: glyph.graph,
            em: glyph.em,
            runs: Runs::new(shape, hints),
            hints,
            fresh: Vec::new(),
        };
        distorted.into_iter().for_each(|(_, feature)| placer.hold(feature));
        if hints.len() == count {
            return is_harmed;
        }
        part_level_ends(hints, Axis::Y, shape);
    }
    true
}

/// Positive if the feature needs a disc.
fn distortion(probe: &Probe, drawn: f32, growth: f32, least: f32) -> f32 {
    match probe.feature.kind {
        FeatureKind::Stroke => {
            (THINNED * drawn.min(1.0) - drawn - growth).max(growth.abs() - RESIZED * probe.feature.across[1])
        }
        FeatureKind::Gap => 0.0,
        FeatureKind::Stub | FeatureKind::Hole | FeatureKind::Wave => least - drawn - growth,
    }
}

struct Placer<'a> {
    shape: &'a Shape,
    graph: &'a Graph,
    em: UnitsPerEm,
    hints: &'a mut Vec<Hint>,
    runs: Runs,
    /// The points that this round has touched.
    fresh: Vec<PointId>,
}

impl Placer<'_> {
    fn level(&self, point: PointId) -> f64 {
        self.shape.at(point).y
    }

    /// Moves the two ends of a feature together, if a stored point at either is still free.
    fn hold(&mut self, feature: &Feature) {
        let Some([a, b]) = self.sides(feature) else { return };
        // A disc from this round may have mended it already. The next round will tell.
        let is_beside_fresh =
            |point| self.runs.ends(point).into_iter().flatten().any(|end| self.fresh.contains(&end));
        if is_beside_fresh(a) && is_beside_fresh(b) {
            return;
        }
        let width = f64::from(feature.size(self.shape));
        let are_facing = feature.kind != FeatureKind::Stroke
            || self.shape.at(a).distance(self.shape.at(b)) <= WIDEST_STAGGER * width;
        let frame = self.frame([a, b]);
        match ([a, b].map(|point| self.runs.is_touched(point)), frame) {
            ([false, false], Some(between)) if are_facing => self.push(Hint::Rib { sides: [a, b], between }),
            (_, Some(between)) if !are_facing => {
                for child in [a, b] {
                    if !self.runs.is_touched(child) {
                        self.push(Hint::Interpolate { between, child });
                    }
                }
            }
            ([true, _], _) => self.push(Hint::Shift { parent: a, child: b }),
            ([_, true], _) => self.push(Hint::Shift { parent: b, child: a }),
            _ => {
                let away = |end: &PointId| (2.0 * self.level(*end) - self.level(a) - self.level(b)).abs();
                let Some(parent) = self.anchors([a, b]).min_by(|p, q| away(p).total_cmp(&away(q))) else {
                    return;
                };
                [a, b].into_iter().for_each(|child| self.push(Hint::Shift { parent, child }));
            }
        }
        [a, b].into_iter().for_each(|point| self.carry_joint(point));
    }

    /// The two stored points that stand for a feature's ends, of which one at least is free.
    fn sides(&self, feature: &Feature) -> Option<[PointId; 2]> {
        let leaders = feature.ends.map(|end| end.leader(self.shape));
        let is_open =
            |[a, b]: &[PointId; 2]| a != b && !(self.runs.is_touched(*a) && self.runs.is_touched(*b));
        if feature.kind != FeatureKind::Stroke {
            return Some(leaders).filter(is_open);
        }
        let [lows, highs] = feature.ends.map(|end| end.weights(self.shape));
        let width = f64::from(feature.size(self.shape)).max(1.0);
        // Points with much say that lie across from each other.
        let pairs = lows.into_iter().flat_map(|low| highs.map(|high| (low, high)));
        let merits = pairs.filter(|(low, high)| low.1.min(high.1) > 0.1).map(|((a, low), (b, high))| {
            ([a, b], f64::from(low + high) / (1.0 + self.shape.at(a).distance(self.shape.at(b)) / width))
        });
        merits.filter(|(pair, _)| is_open(pair)).max_by(|a, b| a.1.total_cmp(&b.1)).map(|(pair, _)| pair)
    }

    fn anchors(&self, points: [PointId; 2]) -> impl Iterator<Item = PointId> + '_ {
        points.into_iter().filter_map(|point| self.runs.ends(point)).flatten()
    }

    /// The nearest placed points below and above a disc, along the stroke that it lies on.
    fn frame(&self, [a, b]: [PointId; 2]) -> Option<[PointId; 2]> {
        let middle = self.level(a).midpoint(self.level(b));
        let lower = |p: &PointId, q: &PointId| self.level(*p).total_cmp(&self.level(*q));
        let below = self.anchors([a, b]).filter(|end| self.level(*end) <= middle).max_by(lower)?;
        let above = self.anchors([a, b]).filter(|end| self.level(*end) > middle).min_by(lower)?;
        (self.level(above) - self.level(below) >= self.em.units(SHORTEST_FRAME)).then_some([below, above])
    }

    /// A terminal or a junction moves as one disc, with all the corners that it touches.
    fn carry_joint(&mut self, parent: PointId) {
        let (shape, graph) = (self.shape, self.graph);
        let Some(joint) = graph.joint_at(shape.at(parent)).filter(|_| self.fresh.contains(&parent)) else {
            return;
        };
        for child in joint.links(shape).filter(|link| is_corner(shape, *link)) {
            let is_on_edge = self.anchors([child; 2]).any(|end| self.level(end) == self.level(child));
            if !is_on_edge {
                self.push(Hint::Shift { parent, child });
            }
        }
    }

    fn push(&mut self, hint: Hint) {
        let moved = hint.moved().unwrap_or_default();
        self.hints.push(hint);
        self.fresh.extend(moved);
        // A point that rode along with a level neighbour would now be cut off from it.
        for (point, side) in moved.into_iter().flat_map(|point| [(point, 0), (point, 1)]) {
            let Some(parent) = self.runs.ends(point).map(|ends| ends[side]) else { continue };
            let mut beyond = self.runs.beyond(self.shape, point, side == 0);
            let rider = beyond
                .find(|next| self.level(*next) == self.level(parent))
                .filter(|next| !self.fresh.contains(next));
            self.hints.extend(rider.map(|child| Hint::Shift { parent, child }));
            self.fresh.extend(rider);
        }
        self.runs = Runs::new(self.shape, self.hints);
    }
}

/// Whether the outline turns by more than 30° at an on-curve point.
fn is_corner(shape: &Shape, point: PointId) -> bool {
    let [before, after] = shape.neighbours(point).map(|next| shape.at(next));
    let (arriving, leaving) = (shape.at(point) - before, after - shape.at(point));
    shape.points[point.index()].on_curve
        && arriving.dot(leaving) < 0.866 * (arriving.hypot2() * leaving.hypot2()).sqrt()
}

//! The pen's tip, and the ink that it leaves along a path.

use std::f64::consts::TAU;

use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::simplify::Simplify;
use i_overlay::i_float::int::point::IntPoint;
use kurbo::{Point, Vec2};

use super::Nib;
use super::path::{Motion, blur};
use crate::median::median;
use crate::units::Ems;

/// The most that speed, and pressure, stretch the tip: the logarithm of the factor on its long axis.
const SPEED_STRETCH: f64 = 0.16;
const PRESSURE_STRETCH: f64 = 0.35;
/// A tip takes about this much path to change its shape.
const INERTIA: Ems = Ems(0.05);
/// A rigid nib is this many times as broad as it is thick.
const RIGID_ASPECT: f64 = 3.0;
/// A tip is a polygon of this many corners, a multiple of four so that it has its extremes.
const CORNERS: usize = 48;
/// A tip is skipped if the sweep between its neighbours passes this near it, in font units.
const SWEEP_ERROR: f64 = 0.4;
/// Ink is united on a grid this many times finer than the font's.
const GRID: f64 = 32.0;

/// A closed polygon with the ink on its left.
pub type Ring = Vec<Point>;
type GridRing = Vec<IntPoint<i32>>;

/// A pen in one writer's hand.
pub struct Pen {
    nib: Nib,
    radius: f64,
    /// At these the soft tip is round.
    usual_speed: f64,
    usual_pressure: f64,
}

/// An ellipse of the pen's area.
#[derive(Clone, Copy, Debug)]
struct Tip {
    centre: Point,
    /// Its length is the logarithm of the long axis's stretch, and its angle twice that axis's.
    /// Strains in this form can be averaged, and zero is a circle.
    strain: Vec2,
}

impl Tip {
    /// The place on the ellipse that lies farthest in a direction.
    fn farthest(self, radius: f64, direction: Vec2) -> Point {
        let (stretch, axis) = (self.strain.hypot().exp(), Vec2::from_angle(self.strain.atan2() / 2.0));
        let across = axis.turn_90();
        let stretched = |way: Vec2| axis * (axis.dot(way) * stretch) + across * (across.dot(way) / stretch);
        self.centre + stretched(stretched(direction).normalize()) * radius
    }
}

impl Pen {
    pub fn new<'a>(nib: Nib, width: f64, writing: impl Iterator<Item = &'a Motion> + Clone) -> Self {
        let usual = |value: fn(&Motion) -> Option<f64>| {
            median(writing.clone().filter_map(value).filter(|value| *value > 0.0)).unwrap_or(f64::NAN)
        };
        let (usual_speed, usual_pressure) =
            (usual(|motion| Some(motion.speed)), usual(|motion| motion.pressure));
        Self { nib, radius: width / 2.0, usual_speed, usual_pressure }
    }

    /// Speed draws the soft tip out along its path, which thins the stroke; pressure spreads it across.
    fn tips(&self, path: &[Motion]) -> Vec<Tip> {
        // From -1 at nothing, through 0 at the usual, towards 1; 0 where it is not known.
        let excess = |value: f64, usual: f64| {
            Some((value.max(0.0) - usual) / (value.max(0.0) + usual)).filter(|_| (value + usual).is_finite())
        };
        let strain = |(index, motion): (usize, &Motion)| match self.nib {
            Nib::Rigid { angle } => Vec2::from_angle(2.0 * angle.to_radians()) * RIGID_ASPECT.sqrt().ln(),
            Nib::Soft if path.len() == 1 => Vec2::ZERO,
            Nib::Soft => {
                let heading = path[(index + 1).min(path.len() - 1)].at - path[index.saturating_sub(1)].at;
                let speed = excess(motion.speed, self.usual_speed).unwrap_or(0.0);
                let pressure =
                    motion.pressure.and_then(|force| excess(force, self.usual_pressure)).unwrap_or(0.0);
                Vec2::from_angle(2.0 * heading.atan2())
                    * (SPEED_STRETCH * speed - PRESSURE_STRETCH * pressure)
            }
        };
        let strains: Vec<_> = path.iter().enumerate().map(strain).collect();
        let strains = blur(&strains, INERTIA, |_, inner| inner);
        path.iter().zip(strains).map(|(motion, strain)| Tip { centre: motion.at, strain }).collect()
    }

    /// The united ink of some strokes.
    pub fn draw(&self, paths: &[Vec<Motion>]) -> Vec<Ring> {
        let mut sweeps = Vec::new();
        for path in paths {
            let (tips, mut start) = (self.tips(path), 0);
            loop {
                let ends = (start + 2..tips.len()).take_while(|end| self.is_straight(&tips[start..=*end]));
                let end = ends.last().unwrap_or((start + 1).min(tips.len() - 1));
                sweeps.push(self.sweep(tips[start], tips[end]));
                start = end;
                if end + 1 == tips.len() {
                    break;
                }
            }
        }
        let from_grid = |at: &IntPoint<i32>| Point::new(f64::from(at.x) / GRID, f64::from(at.y) / GRID);
        unite(&sweeps).iter().map(|ring| ring.iter().map(from_grid).collect()).collect()
    }

    fn is_straight(&self, tips: &[Tip]) -> bool {
        let (first, last) = (tips[0], tips[tips.len() - 1]);
        let chord = last.centre - first.centre;
        tips.iter().all(|tip| {
            let share = ((tip.centre - first.centre).dot(chord) / chord.hypot2().max(1e-9)).clamp(0.0, 1.0);
            let strain_error = (first.strain.lerp(last.strain, share) - tip.strain).hypot();
            tip.centre.distance(first.centre + chord * share) + self.radius * strain_error <= SWEEP_ERROR
        })
    }

    /// The convex hull of two tips.
    fn sweep(&self, from: Tip, to: Tip) -> GridRing {
        let reach = |corner: usize| {
            let direction = Vec2::from_angle(TAU * corner as f64 / CORNERS as f64);
            let ends = [from, to].map(|tip| tip.farthest(self.radius, direction));
            ends[usize::from((ends[1] - ends[0]).dot(direction) > 0.0)]
        };
        let to_grid = |at: Point| IntPoint::new((at.x * GRID).round() as i32, (at.y * GRID).round() as i32);
        (0..CORNERS).map(reach).map(to_grid).collect()
    }
}

/// Uniting by halves drops inner edges early, so that a scribble does not cross itself without end.
fn unite(sweeps: &[GridRing]) -> Vec<GridRing> {
    if sweeps.len() < 2 {
        return sweeps.to_vec();
    }
    let (first, second) = sweeps.split_at(sweeps.len() / 2);
    [unite(first), unite(second)].concat().simplify(FillRule::NonZero, Default::default()).concat()
}

#[cfg(test)]
mod tests {
    use approx::assert_relative_eq;

    use super::*;
    use crate::analysis::outline::bounds;

    /// How thick a long level stroke is, by a pen 100 wide that is used to a speed and pressure of one.
    fn thickness(nib: Nib, speed: f64, pressure: f64) -> f64 {
        let motion =
            |x: i32| Motion { at: Point::new(f64::from(12 * x), 0.0), speed, pressure: Some(pressure) };
        let pen = Pen { nib, radius: 50.0, usual_speed: 1.0, usual_pressure: 1.0 };
        bounds(pen.draw(&[(0..80).map(motion).collect()]).concat().into_iter()).height()
    }

    #[test]
    fn speed_thins_a_stroke_and_pressure_widens_it() {
        assert_relative_eq!(thickness(Nib::Soft, 1.0, 1.0), 100.0, epsilon = 0.1);
        assert!(thickness(Nib::Soft, 3.0, 1.0) < 95.0);
        assert!(thickness(Nib::Soft, 1.0, 3.0) > 115.0);
    }

    #[test]
    fn a_rigid_nib_heeds_only_its_angle() {
        assert_relative_eq!(
            thickness(Nib::Rigid { angle: 0.0 }, 3.0, 0.2),
            100.0 / 3f64.sqrt(),
            epsilon = 0.1
        );
        assert_relative_eq!(
            thickness(Nib::Rigid { angle: 90.0 }, 0.2, 3.0),
            100.0 * 3f64.sqrt(),
            epsilon = 0.1
        );
    }

    #[test]
    fn a_tip_keeps_its_area() {
        for strain in [Vec2::ZERO, Vec2::new(0.3, 0.0), Vec2::new(-0.2, 0.4)] {
            let tip = Tip { centre: Point::ZERO, strain };
            let at = |step: i32| tip.farthest(50.0, Vec2::from_angle(f64::from(step).to_radians())).to_vec2();
            let area: f64 = (0..360).map(|step| at(step).cross(at(step + 1)) / 2.0).sum();
            assert_relative_eq!(area, TAU * 1250.0, max_relative = 1e-3);
        }
    }
}

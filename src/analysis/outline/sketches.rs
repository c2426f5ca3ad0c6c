//! Shapes with known answers, for tests.

use kurbo::{Affine, Point};

use super::{Ink, Ring, SampleId, Sampling};
use crate::font::{Shape, StoredPoint};
use crate::units::{PointId, Units, UnitsPerEm};

pub const EM: UnitsPerEm = UnitsPerEm(1000);

pub type Contour = Vec<StoredPoint>;

pub fn shape(contours: &[Contour]) -> Shape {
    let mut shape = Shape { advance: Units(1000), ..Shape::default() };
    for contour in contours {
        shape.points.extend(contour);
        shape.contour_ends.push(PointId::new(shape.points.len() - 1));
    }
    shape
}

pub fn polygon(corners: &[(i32, i32)]) -> Contour {
    corners.iter().map(|&(x, y)| StoredPoint { at: Point::new(x.into(), y.into()), on_curve: true }).collect()
}

/// Clockwise, as TrueType draws ink.
pub fn bar([x0, x1]: [i32; 2], [y0, y1]: [i32; 2]) -> Contour {
    polygon(&[(x0, y0), (x0, y1), (x1, y1), (x1, y0)])
}

/// A clockwise circle around (400, 400), of sixteen control points and no other.
pub fn circle(radius: f64) -> Contour {
    let step = std::f64::consts::TAU / 16.0;
    let control = |index: i32| {
        let offset = kurbo::Vec2::from_angle(-(f64::from(index) + 0.5) * step) * radius / (step / 2.0).cos();
        StoredPoint { at: (Point::new(400.0, 400.0) + offset).round(), on_curve: false }
    };
    (0..16).map(control).collect()
}

pub fn reversed(mut contour: Contour) -> Contour {
    contour.reverse();
    contour
}

pub fn transformed(shape: &Shape, map: Affine) -> Shape {
    let points = shape.points.iter().map(|point| StoredPoint { at: map * point.at, ..*point });
    Shape { points: points.collect(), ..shape.clone() }
}

/// A plus sign with arms 100 wide, as one contour.
pub fn cross() -> Contour {
    let quarter = [(350, 450), (350, 750), (450, 750)];
    let turned = |turns| quarter.map(|corner| (0..turns).fold(corner, |(x, y), _| (y, 800 - x)));
    polygon(&(0..4).flat_map(turned).collect::<Vec<_>>())
}

/// A clockwise stroke of one width along a line of points, with square ends.
pub fn stroke(path: &[(f64, f64)], width: f64) -> Contour {
    let path: Vec<Point> = path.iter().map(|at| Point::from(*at)).collect();
    let side = |index: usize, way: f64| {
        let along = path[(index + 1).min(path.len() - 1)] - path[index.saturating_sub(1)];
        StoredPoint {
            at: (path[index] + along.normalize().turn_90() * (way * width / 2.0)).round(),
            on_curve: true,
        }
    };
    (0..path.len())
        .map(|index| side(index, 1.0))
        .chain((0..path.len()).rev().map(|index| side(index, -1.0)))
        .collect()
}

/// Polygons as one outline without overlaps.
pub fn united(contours: &[Contour]) -> Shape {
    let ink = Ink::new(&shape(contours), EM, Sampling::ByNeed).unwrap();
    let turns = |id: &SampleId| {
        ink.step(ink.sample(*id).previous).normalize().cross(ink.step(*id).normalize()).abs() > 1e-3
    };
    let ring = |ring: &Ring| {
        let corners = ring.samples.clone().rev().map(SampleId::new).filter(turns);
        corners.map(|id| StoredPoint { at: ink.sample(id).at.round(), on_curve: true }).collect()
    };
    shape(&ink.rings.iter().map(ring).collect::<Vec<_>>())
}

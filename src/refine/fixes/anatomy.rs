//! A glyph's strokes and edges as a designer sees them, found from its outline alone.

use kurbo::{BezPath, Line, Point, Shape as _};
use pathfinding::prelude::connected_components;

use crate::analysis::discs::{Diagonal, Edge, Profile, Side, Stroke, Structure};
use crate::analysis::outline::segments;
use crate::font::Shape;
use crate::formats::plan_file::fix::{PartKind, PartName};
use crate::units::{Axis, Ems, PerAxis, PointId, Units, UnitsPerEm};

/// An edge's points lie this near its level.
const BAND: Ems = Ems(0.016);
/// The outline between them is flatter than this (7°).
const LEVEL_SLOPE: f64 = 0.125;
/// Edges this near each other's level were drawn as one line.
const SAME_LEVEL: Ems = Ems(0.006);
/// Two pieces of a stroke are one if the middle between them is ink at so many places.
const BRIDGE_PROBES: u32 = 8;
/// A place further than this from every stroke names none: the glyph has been redrawn.
const REACH: Ems = Ems(0.12);
/// Along a stroke a distance counts for less than across it, since new side bearings move every bar so.
const ALONG_WEIGHT: f64 = 0.35;

/// An edge, with all of its points.
pub struct Rim {
    pub edge: Edge,
    pub points: Vec<PointId>,
}

/// What a fix can take hold of: a stroke from end to end, or an edge.
pub struct Part {
    pub kind: PartKind,
    /// The direction across it.
    pub axis: Axis,
    pub is_diagonal: bool,
    /// The points of its low side and of its high side. An edge has only one of them.
    pub sides: [Vec<PointId>; 2],
    /// Its middle line.
    pub spine: Line,
    pub width: f64,
}

pub struct Anatomy {
    pub shape: Shape,
    pub em: UnitsPerEm,
    pub rims: PerAxis<Vec<Rim>>,
    pub parts: Vec<Part>,
}

impl Part {
    pub fn points(&self) -> impl Iterator<Item = PointId> {
        self.sides.iter().flatten().copied()
    }

    /// Negative inside it, so that of two strokes that cross, the one whose middle is nearer wins.
    pub fn distance(&self, place: Point) -> f64 {
        let (run, offset) = (self.spine.p1 - self.spine.p0, place - self.spine.p0);
        let length = run.hypot();
        let direction = if length > 0.0 { run / length } else { self.axis.other().unit() };
        let across = direction.cross(offset).abs() - self.width / 2.0;
        let along = (direction.dot(offset) - length / 2.0).abs() - length / 2.0;
        if along > 0.0 { across.max(0.0).hypot(ALONG_WEIGHT * along) } else { across }
    }
}

impl Anatomy {
    /// None if the outline cannot be analysed.
    pub fn new(shape: Shape, em: UnitsPerEm) -> Option<Self> {
        let structure = Structure::new(&shape, em).ok()?;
        let rims = PerAxis::from_fn(|axis| {
            let rim = |edge: &Edge| Rim { edge: *edge, points: level_run(&shape, edge.point, axis, em) };
            structure.profiles[axis].edges.iter().map(rim).collect()
        });
        let mut anatomy = Self { shape, em, rims, parts: Vec::new() };
        let mut parts = Vec::new();
        for axis in [Axis::Y, Axis::X] {
            parts.extend(anatomy.strokes(&structure.profiles[axis], axis));
        }
        parts.extend(structure.diagonals.iter().map(|diagonal| anatomy.diagonal(diagonal)));
        for axis in [Axis::Y, Axis::X] {
            parts.extend(anatomy.rims[axis].iter().map(|rim| edge(rim, axis)));
        }
        anatomy.parts = parts;
        Some(anatomy)
    }

    /// The x at which the outline begins.
    fn bearing(&self) -> Units {
        Units::nearest(self.shape.bounds().map_or(0.0, |bounds| bounds.x0))
    }

    pub fn level(&self, point: PointId, axis: Axis) -> f64 {
        axis.of(self.shape.at(point))
    }

    /// The place among the parts of the one that is named, of those that move along `axis` if one is given.
    pub fn find(&self, name: &PartName, axis: Option<Axis>) -> Option<usize> {
        let moved = name.bearing.map_or(0.0, |was| f64::from(self.bearing().0 - was.0));
        let place = Point::new(f64::from(name.near[0].0) + moved, name.near[1].0.into());
        let fits = |part: &Part| part.kind == name.kind && axis.is_none_or(|axis| axis == part.axis);
        let candidates = self.parts.iter().enumerate().filter(|(_, part)| fits(part));
        let nearest =
            candidates.map(|(index, part)| (index, part.distance(place))).min_by(|a, b| a.1.total_cmp(&b.1));
        nearest.filter(|(_, distance)| *distance <= self.em.units(REACH)).map(|(index, _)| index)
    }

    /// A name that finds this part: near its middle, and clear of the others if it can be.
    #[cfg(feature = "cli")]
    pub fn name(&self, place: usize, axis: Option<Axis>) -> Option<PartName> {
        /// The shares of its length that are tried, the best first.
        const TRIED: [f64; 7] = [0.5, 0.35, 0.65, 0.2, 0.8, 0.05, 0.95];
        /// No small redrawing brings another part nearer from this far.
        const CLEAR: Ems = Ems(0.03);
        let part = self.parts.get(place)?;
        let others =
            || self.parts.iter().filter(|other| other.kind == part.kind && !std::ptr::eq(*other, part));
        let room =
            |spot: Point| others().map(|other| other.distance(spot)).fold(self.em.units(CLEAR), f64::min);
        let mut spots = TRIED.map(|share| part.spine.p0.lerp(part.spine.p1, share));
        spots.sort_by_cached_key(|spot| -room(*spot) as i32);
        let bearing = (part.axis == Axis::X).then(|| self.bearing());
        let name =
            |spot: Point| PartName { kind: part.kind, near: [spot.x, spot.y].map(Units::nearest), bearing };
        spots.into_iter().map(name).find(|name| self.find(name, axis) == Some(place))
    }

    /// The analysis ends a stroke wherever another meets it. This joins the pieces again.
    fn strokes(&self, profile: &Profile, axis: Axis) -> Vec<Part> {
        let pieces = &profile.strokes;
        let outline = BezPath::from_path_segments(segments(&self.shape).iter().map(|segment| segment.curve));
        let is_ink = |place: Point| outline.winding(place) != 0;
        let is_level = |a: &Edge, b: &Edge| (a.surface() - b.surface()).abs() <= self.em.units(SAME_LEVEL);
        let are_one = |a: &Stroke, b: &Stroke| {
            let is_in_line = || {
                let [from, to] = [a, b].map(|piece| spine(profile, piece, axis).midpoint());
                a.sides().into_iter().zip(b.sides()).all(|(a, b)| is_level(profile.edge(a), profile.edge(b)))
                    && (1..BRIDGE_PROBES)
                        .all(|step| is_ink(from.lerp(to, f64::from(step) / f64::from(BRIDGE_PROBES))))
            };
            a.low == b.low || a.high == b.high || is_in_line()
        };
        let places: Vec<_> = (0..pieces.len()).collect();
        let neighbours =
            |&own: &usize| (0..pieces.len()).filter(move |other| are_one(&pieces[own], &pieces[*other]));
        let groups = connected_components(&places, neighbours).into_iter().map(|group| {
            let mut group = Vec::from_iter(group);
            group.sort();
            group
        });
        let mut groups: Vec<_> = groups.collect();
        groups.sort();
        let stroke = |group: &Vec<usize>| {
            self.stroke(profile, &group.iter().map(|place| pieces[*place]).collect::<Vec<_>>(), axis)
        };
        groups.iter().map(stroke).collect()
    }

    /// The longest piece comes first, and gives the stroke its level and its width.
    fn stroke(&self, profile: &Profile, pieces: &[Stroke], axis: Axis) -> Part {
        let (along, width) = (axis.other(), profile.width(&pieces[0]));
        let ends = pieces.iter().map(|piece| spine(profile, piece, axis)).flat_map(|line| [line.p0, line.p1]);
        let [from, to] = ends
            .fold([f64::MAX, f64::MIN], |[from, to], end| [from.min(along.of(end)), to.max(along.of(end))]);
        let middle = axis.of(spine(profile, &pieces[0], axis).p0);

        let side = |side: usize| {
            let own: Vec<_> = pieces.iter().map(|piece| profile.edge(piece.sides()[side])).collect();
            // The flush end of a contour that overlaps the stroke is part of its side.
            let continues = |rim: &&Rim| {
                own.iter().any(|edge| {
                    edge.side == rim.edge.side
                        && (edge.level - rim.edge.level).abs() <= self.em.units(SAME_LEVEL)
                        && edge.overlap(&rim.edge) >= -self.em.units(SAME_LEVEL)
                })
            };
            self.rims[axis].iter().filter(continues).flat_map(|rim| rim.points.clone()).collect::<Vec<_>>()
        };
        let mut sides = [side(0), side(1)];
        // An end that is buried in the stroke would stick out if it stayed behind.
        for &point in &profile.hidden {
            let (offset, at) = (self.level(point, axis) - middle, self.level(point, along));
            if offset.abs() <= width / 2.0 + self.em.units(SAME_LEVEL)
                && (from - width..=to + width).contains(&at)
            {
                sides[usize::from(offset > 0.0)].extend(level_run(&self.shape, point, axis, self.em));
            }
        }
        for side in &mut sides {
            side.sort();
            side.dedup();
        }
        Part {
            kind: PartKind::Stroke,
            axis,
            is_diagonal: false,
            sides,
            spine: line(axis, middle, [from, to]),
            width,
        }
    }

    fn diagonal(&self, diagonal: &Diagonal) -> Part {
        let (axis, centre) = (diagonal.axis, diagonal.circle.center);
        let ends = |side: [PointId; 2]| side.map(|point| self.shape.at(point));
        let [start, end] = ends(diagonal.sides[0]);
        let direction = (end - start).normalize();
        let off_centre = (start - centre) - direction * direction.dot(start - centre);
        let mut sides = diagonal.sides.map(Vec::from);
        if axis.of(off_centre) > 0.0 {
            sides.reverse();
        }
        let corners = diagonal.sides.into_iter().flat_map(ends).map(|corner| direction.dot(corner - centre));
        let [from, to] = corners.fold([0.0_f64; 2], |[from, to], reach| [from.min(reach), to.max(reach)]);
        let spine = Line::new(centre + direction * from, centre + direction * to);
        Part {
            kind: PartKind::Stroke,
            axis,
            is_diagonal: true,
            sides,
            spine,
            width: 2.0 * diagonal.circle.radius,
        }
    }
}

fn edge(rim: &Rim, axis: Axis) -> Part {
    let mut sides = [Vec::new(), Vec::new()];
    sides[usize::from(rim.edge.side == Side::High)].clone_from(&rim.points);
    let spine = line(axis, rim.edge.surface(), rim.edge.extent());
    Part { kind: PartKind::Edge, axis, is_diagonal: false, sides, spine, width: 0.0 }
}

fn line(axis: Axis, level: f64, extent: [f64; 2]) -> Line {
    let [start, end] = extent.map(|along| (axis.unit() * level + axis.other().unit() * along).to_point());
    Line::new(start, end)
}

/// The middle of a piece of stroke, as far as its two sides face each other.
fn spine(profile: &Profile, piece: &Stroke, axis: Axis) -> Line {
    let [low, high] = piece.sides().map(|side| profile.edge(side));
    let [from, to] = [low.extent()[0].max(high.extent()[0]), low.extent()[1].min(high.extent()[1])];
    line(axis, low.surface().midpoint(high.surface()), [from.min(to), from.max(to)])
}

/// A point, and those on both sides of it that stay on its level.
fn level_run(shape: &Shape, point: PointId, axis: Axis, em: UnitsPerEm) -> Vec<PointId> {
    let mut run = vec![point];
    for direction in 0..2 {
        let mut last = point;
        loop {
            let next = shape.neighbours(last)[direction];
            let leg = shape.at(next) - shape.at(last);
            if run.contains(&next)
                || axis.of(leg).abs() > LEVEL_SLOPE * axis.other().of(leg).abs()
                || axis.of(shape.at(next) - shape.at(point)).abs() > em.units(BAND)
            {
                break;
            }
            run.push(next);
            last = next;
        }
    }
    run
}

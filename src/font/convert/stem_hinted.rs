//! Shows what PostScript stem hints do, on the points of the converted outlines.
//!
//! A font that is converted only to be drawn carries the font that it came from. skrifa hints that
//! one as FreeType does, in y only, and each converted point follows its place on the cubic outline.

use kurbo::{BezPath, ParamCurve, ParamCurveNearest, PathSeg, Point};
use read_fonts::FontRef;
use read_fonts::types::Tag;
use skrifa::instance::{LocationRef, Size};
use skrifa::outline::{DrawSettings, Engine, HintingInstance, HintingOptions, OutlineGlyphCollection};

use super::{Charstrings, TOLERANCE, curves};
use crate::font::{Body, Font, StoredPoint};
use crate::units::{GlyphId, Pixels, PointId, Ppem};

/// The table that holds the font with the PostScript outlines. No font that is written has it.
pub const ORIGINAL: &[u8; 4] = b"Orig";
/// The engine leaves x as it is scaled, to within this many pixels.
const SAME_COLUMN: f64 = 0.05;
/// It may add a line to close a contour, so a segment is looked for among so many.
const LOOKAHEAD: usize = 3;
/// In font units. A converted point is rounded, and so this near the level of a segment's end is on it.
const SAME_LEVEL: f64 = 0.5;
const ACCURACY: f64 = 0.1;

/// A font's stem hints at one size.
#[derive(Clone)]
pub struct StemHints<'a> {
    original: Original<'a>,
    outlines: OutlineGlyphCollection<'a>,
    instance: HintingInstance,
    /// Pixels for each font unit.
    scale: f64,
}

#[derive(Clone)]
struct Original<'a> {
    file: FontRef<'a>,
    charstrings: Charstrings<'a>,
    tolerance: f64,
}

impl<'a> Font<'a> {
    fn original(&self) -> Option<Original<'a>> {
        let (file, em) = (FontRef::new(self.table(ORIGINAL)?).ok()?, self.units_per_em().0);
        let table = [b"CFF ", b"CFF2"].into_iter().find_map(|tag| file.table_data(Tag::new(tag)))?;
        let charstrings = Charstrings::new(table.as_bytes(), em)?.at(self.location());
        Some(Original { file, charstrings, tolerance: TOLERANCE * f64::from(em) })
    }

    pub fn stem_hints(&self, ppem: Ppem) -> Option<StemHints<'a>> {
        let original = self.original()?;
        let (outlines, size) = (OutlineGlyphCollection::new(&original.file), Size::new(ppem.0.into()));
        let options = HintingOptions { engine: Engine::Interpreter, ..HintingOptions::default() };
        let instance =
            HintingInstance::new(&outlines, size, LocationRef::new(self.location()), options).ok()?;
        let scale = f64::from(ppem.0) / f64::from(self.units_per_em().0);
        Some(StemHints { original, outlines, instance, scale })
    }

    /// A glyph of the original, if there is one, converted anew at this font's location.
    pub(in crate::font) fn converted_here(&self, id: GlyphId) -> Option<Option<Body>> {
        self.original().map(|original| original.body(id))
    }
}

/// A cubic contour's segments, and its converted points with the segment of each.
type Contour = (Vec<PathSeg>, Vec<(StoredPoint, usize)>);

impl Original<'_> {
    fn body(&self, id: GlyphId) -> Option<Body> {
        let (mut points, mut contour_ends) = (Vec::new(), Vec::new());
        for (_, traced) in self.contours(id)? {
            points.extend(traced.into_iter().map(|(point, _)| point));
            contour_ends.push(PointId(i16::try_from(points.len() - 1).ok()? as u16));
        }
        Some(Body::Simple { points, contour_ends })
    }

    fn contours(&self, id: GlyphId) -> Option<Vec<Contour>> {
        let convert =
            |contour: BezPath| (contour.segments().collect(), curves::traced(&contour, self.tolerance));
        let contours = self.charstrings.contours(id.0)?.into_iter().map(convert);
        Some(contours.filter(|(_, points): &Contour| points.len() > 2).collect())
    }
}

impl StemHints<'_> {
    /// The hinted height of each of a glyph's converted points.
    pub fn heights(&self, id: GlyphId) -> Option<Vec<Pixels>> {
        let mut hinted = Pen(BezPath::new());
        self.outlines
            .get(id.0.into())?
            .draw(DrawSettings::hinted(&self.instance, false), &mut hinted)
            .ok()?;
        let hinted: Vec<_> = hinted.0.segments().collect();
        let (mut rest, mut heights) = (&hinted[..], Vec::new());
        for (segments, points) in self.original.contours(id)? {
            let fitted: Vec<_> =
                segments.iter().map(|segment| self.take_fitted(segment, &mut rest)).collect();
            heights.extend(points.into_iter().map(|(point, own)| {
                // A line that the engine has left out has shrunk to the start of the next segment.
                let next = || fitted.iter().cycle().skip(own).take(fitted.len()).flatten().next();
                Pixels::new(match fitted[own] {
                    Some(fitted) => self.height(point.at, segments[own], fitted),
                    None => next().map_or(point.at.y * self.scale, |next| next.start().y),
                })
            }));
        }
        Some(heights)
    }

    fn take_fitted(&self, drawn: &PathSeg, rest: &mut &[PathSeg]) -> Option<PathSeg> {
        let is_line = |segment: &PathSeg| matches!(segment, PathSeg::Line(_));
        let is_it = |fitted: &PathSeg| {
            let is_under =
                |t| (fitted.eval(t).x - drawn.eval(t).x * self.scale).abs() <= SAME_COLUMN + self.scale;
            is_line(fitted) == is_line(drawn) && is_under(0.0) && is_under(1.0)
        };
        let is_empty = is_line(drawn) && drawn.start() == drawn.end();
        let place = rest.iter().take(LOOKAHEAD).position(is_it).filter(|_| !is_empty)?;
        rest.split_off(..=place)?.last().copied()
    }

    fn height(&self, at: Point, drawn: PathSeg, fitted: PathSeg) -> f64 {
        let ends = [0.0, 1.0].into_iter().filter(|end| (drawn.eval(*end).y - at.y).abs() <= SAME_LEVEL);
        let end = ends.min_by(|a, b| drawn.eval(*a).distance(at).total_cmp(&drawn.eval(*b).distance(at)));
        let t = end.unwrap_or_else(|| drawn.nearest(at, ACCURACY).t);
        fitted.eval(t).y + if end.is_some() { 0.0 } else { (at.y - drawn.eval(t).y) * self.scale }
    }
}

struct Pen(BezPath);

impl skrifa::outline::OutlinePen for Pen {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to((x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to((x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to((x1, y1), (x, y));
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.curve_to((x1, y1), (x2, y2), (x, y));
    }

    fn close(&mut self) {
        self.0.close_path();
    }
}

//! One glyph, as the glyf and hmtx tables store it.

use kurbo::{Affine, Point};
use read_fonts::tables::glyf::{self as raw, CompositeGlyphFlags, PointFlags};

use super::{Font, StoredPoint};
use crate::units::{GlyphId, PointId, Units};

/// Why one glyph cannot be read. The rest of the font may be fine.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum GlyphError {
    #[error("its data in the glyf table is cut short or out of bounds")]
    Unreadable,
    #[error("its contours end out of order")]
    UnorderedContours,
    #[error("it uses glyph {0}, which the font lacks")]
    MissingComponent(GlyphId),
    #[error("a component is attached to a point that does not exist")]
    MissingAttachmentPoint,
    #[error("its components nest too deeply, or contain themselves")]
    NestedTooDeeply,
    #[error("it has too many points or components")]
    TooLarge,
    #[error("its data in the gvar table is damaged or too large")]
    UnreadableVariations,
}

#[derive(Clone, Debug)]
pub struct Glyph<'a> {
    pub body: Body,
    pub instructions: &'a [u8],
    /// The x of the left phantom point; zero in most fonts.
    pub origin: Units,
    pub advance: Units,
}

#[derive(Clone, Debug)]
pub enum Body {
    /// An empty glyph has no points.
    Simple {
        points: Vec<StoredPoint>,
        contour_ends: Vec<PointId>,
    },
    Composite(Vec<Component>),
}

#[derive(Clone, Copy, Debug)]
pub struct Component {
    pub glyph: GlyphId,
    /// Scaling, flipping and rotation; never a translation.
    pub transform: Affine,
    pub attachment: Attachment,
    pub flags: CompositeGlyphFlags,
}

impl Component {
    pub fn rounds_offset(&self) -> bool {
        self.flags.contains(CompositeGlyphFlags::ROUND_XY_TO_GRID)
    }
}

#[derive(Clone, Copy, Debug)]
pub enum Attachment {
    Offset {
        x: Units,
        y: Units,
    },
    /// The component's point `own` lies on point `base` of the components before it.
    Points {
        base: PointId,
        own: PointId,
    },
}

impl<'a> Font<'a> {
    /// In an instance of a variable font, the points lie at fractions of a unit.
    pub fn glyph(&self, id: GlyphId) -> Result<Glyph<'a>, GlyphError> {
        if id.index() >= self.glyph_count() {
            return Err(GlyphError::MissingComponent(id));
        }
        let raw_id = id.0.into();
        let stored = self.loca.get(raw_id, &self.glyf).ok_or(GlyphError::Unreadable)?.into_glyph();
        let x_min = stored.as_ref().map_or(0, raw::Glyph::x_min);
        let (body, instructions) = match stored {
            None => (Body::Simple { points: Vec::new(), contour_ends: Vec::new() }, &[][..]),
            Some(raw::Glyph::Simple(glyph)) => (simple_body(&glyph)?, glyph.instructions()),
            Some(raw::Glyph::Composite(glyph)) => {
                (composite_body(&glyph)?, glyph.instructions().unwrap_or_default())
            }
        };
        let side_bearing = self.hmtx.side_bearing(raw_id).unwrap_or(0);
        let glyph = Glyph {
            body,
            instructions,
            origin: Units(i32::from(x_min) - i32::from(side_bearing)),
            advance: Units(self.hmtx.advance(raw_id).unwrap_or(0).into()),
        };
        match &self.instance {
            None => Ok(glyph),
            Some(instance) => self.varied(id, glyph, instance).ok_or(GlyphError::UnreadableVariations),
        }
    }

    /// A readable composite's components. Cheaper than [`Font::glyph`] for all other glyphs.
    pub fn components(&self, id: GlyphId) -> Option<Vec<Component>> {
        match self.stored_glyph(id)? {
            raw::Glyph::Composite(glyph) => Some(glyph.components().map(component).collect()),
            raw::Glyph::Simple(_) => None,
        }
    }
}

fn simple_body(glyph: &raw::SimpleGlyph) -> Result<Body, GlyphError> {
    let contour_ends: Vec<_> = glyph.end_pts_of_contours().iter().map(|end| PointId(end.get())).collect();
    if contour_ends.len() != glyph.number_of_contours() as usize {
        return Err(GlyphError::Unreadable);
    }
    if !contour_ends.is_sorted_by(|a, b| a < b) {
        return Err(GlyphError::UnorderedContours);
    }
    let mut places = vec![read_fonts::types::Point::<i32>::default(); glyph.num_points()];
    let mut flags = vec![PointFlags::default(); places.len()];
    glyph.read_points_fast(&mut places, &mut flags).map_err(|_| GlyphError::Unreadable)?;
    let points = places.iter().zip(flags).map(|(place, flags)| StoredPoint {
        at: Point::new(place.x.into(), place.y.into()),
        on_curve: flags.is_on_curve(),
    });
    Ok(Body::Simple { points: points.collect(), contour_ends })
}

fn composite_body(glyph: &raw::CompositeGlyph) -> Result<Body, GlyphError> {
    let components: Vec<_> = glyph.components().map(component).collect();
    match components.last() {
        Some(last) if !last.flags.contains(CompositeGlyphFlags::MORE_COMPONENTS) => {
            Ok(Body::Composite(components))
        }
        _ => Err(GlyphError::Unreadable),
    }
}

fn component(stored: raw::Component) -> Component {
    let raw::Transform { xx, yx, xy, yy } = stored.transform;
    let [xx, yx, xy, yy] = [xx, yx, xy, yy].map(|factor| f64::from(factor.to_f32()));
    Component {
        glyph: GlyphId(stored.glyph.to_u32() as u16),
        transform: Affine::new([xx, yx, xy, yy, 0.0, 0.0]),
        attachment: match stored.anchor {
            raw::Anchor::Offset { x, y } => Attachment::Offset { x: Units(x.into()), y: Units(y.into()) },
            raw::Anchor::Point { base, component } => {
                Attachment::Points { base: PointId(base), own: PointId(component) }
            }
        },
        flags: stored.flags,
    }
}

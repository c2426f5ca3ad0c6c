//! A region of a variable font, as a glyph's program can tell it: by how far apart two of its edges are.

use serde::Serialize;
use skrifa::MetadataProvider;

use super::anatomy::Anatomy;
use crate::font::{Font, Shape};
use crate::formats::plan_file::fix::Region;
use crate::plan::{SizeSet, Weight};
use crate::units::{Ems, GlyphId, Pixels, PointId};

/// The axis is looked at in so many steps, to see that a distance only grows or only shrinks.
const STEPS: u32 = 8;
/// A distance that changes less over the whole axis cannot be told apart at text sizes.
const LEAST_CHANGE: Ems = Ems(0.01);
/// Bounds the pairs of edges that are tried.
const MOST_EDGES: usize = 64;

#[derive(Clone, Debug, Serialize)]
pub struct DesignAxis {
    pub tag: String,
    pub min: f64,
    pub default: f64,
    pub max: f64,
}

pub fn design_axes(font: &[u8]) -> Vec<DesignAxis> {
    let Ok(font) = skrifa::FontRef::new(font) else { return Vec::new() };
    let axis = |axis: skrifa::Axis| DesignAxis {
        tag: axis.tag().to_string().trim_end().into(),
        min: axis.min_value().into(),
        default: axis.default_value().into(),
        max: axis.max_value().into(),
    };
    font.axes().iter().map(axis).collect()
}

/// The weights of the instances outside the region; none if it takes in the whole axis.
pub fn outside(
    region: &Region,
    axes: &[DesignAxis],
    font: &Font,
    id: GlyphId,
    anatomy: &Anatomy,
) -> Result<Vec<Weight>, String> {
    let Region { axis: tag, ends: [from, to] } = region;
    let axis =
        axes.iter().find(|axis| axis.tag == *tag).ok_or_else(|| format!("the font has no axis {tag}"))?;
    if *from > axis.max || *to < axis.min {
        return Err(format!("the font's {tag} runs from {} to {}", axis.min, axis.max));
    }
    // Each with whether the instances outside lie further up the axis.
    let borders = [(*from > axis.min).then_some((*from, false)), (*to < axis.max).then_some((*to, true))];
    if borders == [None; 2] {
        return Ok(Vec::new());
    }
    let shape_at = |axis: &DesignAxis, value: f64| {
        let instance = font.clone().at(&format!("{}={value}", axis.tag).parse().ok()?).ok()?;
        instance.shape(id).ok()
    };
    let weights = || {
        let step =
            |step: u32| shape_at(axis, axis.min + (axis.max - axis.min) * f64::from(step) / f64::from(STEPS));
        let along: Vec<_> = (0..=STEPS).map(step).collect::<Option<_>>()?;
        let others = axes.iter().filter(|other| other.tag != *tag);
        let aside: Vec<_> = others
            .flat_map(|other| [other.min, other.max].map(|end| shape_at(other, end)))
            .flatten()
            .collect();
        let (sides, grows) = yardstick(anatomy, &along, &aside)?;
        let weight = |(value, is_above): (f64, bool)| {
            let (is_heavier, drawn) = (is_above == grows, apart(&shape_at(axis, value)?, sides));
            // The program measures in 64ths of a pixel, and the border itself must come out inside.
            let blur = 1000.0 / f64::from(Pixels::ONE.0) / f64::from(*SizeSet::RANGE.start());
            let limit = 1000.0 * anatomy.em.ems(drawn).0;
            let limit = if is_heavier { (limit + blur).ceil() } else { (limit - blur).floor() };
            Some(Weight { sides, is_heavier, per_mille: (limit as u16).max(1) })
        };
        borders.into_iter().flatten().map(weight).collect::<Option<Vec<_>>>()
    };
    weights().ok_or_else(|| {
        format!("no height of the glyph changes steadily with {tag}, so it cannot tell the region")
    })
}

/// The two points whose distance follows the axis best and the other axes least, and whether it grows.
fn yardstick(anatomy: &Anatomy, along: &[Shape], aside: &[Shape]) -> Option<([PointId; 2], bool)> {
    let points: Vec<_> = anatomy.rims.y.iter().take(MOST_EDGES).map(|rim| rim.edge.point).collect();
    let pairs = points.iter().enumerate().flat_map(|(index, a)| points[..index].iter().map(|b| [*b, *a]));
    let merit = |sides: [PointId; 2]| {
        let track: Vec<_> = along.iter().map(|shape| apart(shape, sides)).collect();
        let change = track[track.len() - 1] - track[0];
        let is_steady = track.windows(2).all(|step| (step[1] - step[0]) * change > 0.0);
        let drift = aside.iter().map(|shape| (apart(shape, sides) - apart(&anatomy.shape, sides)).abs());
        let merit = change.abs() - drift.fold(0.0, f64::max);
        (is_steady && merit >= anatomy.em.units(LEAST_CHANGE)).then_some((sides, change > 0.0, merit))
    };
    pairs.filter_map(merit).max_by(|a, b| a.2.total_cmp(&b.2)).map(|(sides, grows, _)| (sides, grows))
}

fn apart(shape: &Shape, [a, b]: [PointId; 2]) -> f64 {
    (shape.at(a).y - shape.at(b).y).abs()
}

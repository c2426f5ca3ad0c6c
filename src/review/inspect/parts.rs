//! Draws and lists the parts that a letter model finds in a glyph.

use kurbo::{BezPath, ParamCurve, ParamCurveNearest, PathEl, Point, Size, Vec2};

use super::legend::Legend;
use super::plot::{Plot, outline};
use super::scene::{Paint, Scene, Type};
use super::{Inspection, style};
use crate::analysis::outline::{Segment, segments};
use crate::methods::model::{LabelledPart, Labels};

/// How far a part's name stands from the outline.
const NAME_DISTANCE: f64 = 9.0;
/// Matching works on chords. Each is drawn in this many steps along the true outline.
const SMOOTHING: u8 = 4;
/// As many characters as fit across the legend.
const LINE_LENGTH: usize = 24;

pub fn draw(glyph: &Inspection, labels: &Result<Labels, String>) -> Scene {
    let mut plot = Plot::bare(glyph);
    let (view, parts) = (plot.view, labels.as_ref().map_or(&[][..], |labels| &labels.parts));
    plot.scene.path(view * outline(&glyph.shape), style::OUTLINE);
    let curves = segments(&glyph.shape);
    for part in parts {
        let steps = part.segments.iter().flat_map(|line| {
            let finer = line.windows(2).flat_map(|ends| {
                (1..=SMOOTHING).map(|step| ends[0].lerp(ends[1], f64::from(step) / f64::from(SMOOTHING)))
            });
            [PathEl::MoveTo(line[0])]
                .into_iter()
                .chain(finer.map(|at| PathEl::LineTo(on_outline(at, &curves))))
        });
        plot.scene.path(view * steps.collect::<BezPath>(), paint(part));
    }
    for part in parts {
        let colour = style::part_colour(part.name.kind);
        part.segments.iter().for_each(|line| style::bead(&mut plot.scene, view * line[0], colour));
        name(&mut plot, part);
    }
    plot.scene
}

fn on_outline(at: Point, curves: &[Segment]) -> Point {
    let nearest = curves.iter().map(|Segment { curve, .. }| curve.eval(curve.nearest(at, 1e-3).t));
    nearest.min_by(|a, b| a.distance_squared(at).total_cmp(&b.distance_squared(at))).unwrap_or(at)
}

fn paint(part: &LabelledPart) -> Paint {
    Paint::line(style::part_colour(part.name.kind), 4.0)
}

/// Sets a part's name in the white beside its longest segment, and within the picture.
fn name(plot: &mut Plot, part: &LabelledPart) {
    let length = |line: &&Vec<Point>| line.windows(2).map(|pair| pair[0].distance(pair[1])).sum::<f64>();
    let Some(line) = part.segments.iter().max_by(|a, b| length(a).total_cmp(&length(b))) else { return };
    let [from, to] = [line.len() / 2 - 1, line.len() / 2].map(|index| plot.view * line[index]);
    let (text, outward) = (part.name.to_string(), (to - from).normalize().turn_90());
    let half = Size::new(0.3 * text.len() as f64, 0.4) * style::PART_NAME.size;
    let offset =
        Vec2::new(outward.x * (NAME_DISTANCE + half.width), outward.y * (NAME_DISTANCE + half.height));
    let (centre, room) = (from.midpoint(to) + offset, plot.scene.size.to_rect());
    let at = (centre.x.min(room.x1 - half.width).max(half.width), centre.y + half.height);
    plot.scene.text(text, at, Type { colour: style::part_colour(part.name.kind), ..style::PART_NAME });
}

pub fn list(legend: &mut Legend, labels: &Result<Labels, String>) {
    let sentence = match labels {
        Ok(labels) => format!("Model {}", labels.model),
        Err(cause) => format!("No match: {cause}"),
    };
    let mut lines = vec![String::new()];
    for word in sentence.split(' ') {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() <= LINE_LENGTH => {
                *line += &format!("{word} ")
            }
            _ => lines.push(format!("{word} ")),
        }
    }
    lines.iter().for_each(|line| legend.note(line.trim_end()));
    if let Ok(labels) = labels {
        legend.rule();
        labels.parts.iter().for_each(|part| _ = legend.line(&part.name.to_string(), paint(part)));
        legend.rule();
        let at = legend.row("Characteristic point");
        style::bead(&mut legend.scene, at, style::NOTE.colour);
    }
}

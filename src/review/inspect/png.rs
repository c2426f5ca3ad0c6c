//! Paints a scene, and encodes it as PNG.

use kurbo::{BezPath, PathEl, Shape};
use tiny_skia::{Color, FillRule, LineCap, LineJoin, PathBuilder, Pixmap, Stroke, Transform};

use super::lettering;
use super::scene::{Colour, Mark, Paint, Scene};
use crate::engine::render::png_file;
use crate::error::Error;

/// Image pixels for each unit of the scene: sharp on a dense screen.
const DENSITY: f32 = 2.0;

pub fn write(scene: &Scene) -> Result<Vec<u8>, Error> {
    let [width, height] = [scene.size.width, scene.size.height].map(|side| (side as f32 * DENSITY) as u32);
    let mut canvas = Pixmap::new(width, height)
        .ok_or_else(|| Error::System(format!("a picture of {width} by {height} pixels cannot be made")))?;
    canvas.fill(Color::WHITE);
    for mark in &scene.marks {
        match mark {
            Mark::Path(path, paint) => draw(&mut canvas, path, *paint),
            Mark::Circle(circle, paint) => draw(&mut canvas, &circle.to_path(0.01), *paint),
            Mark::Text(text, at, style) => {
                draw(&mut canvas, &lettering::set(text, *at, *style)?, Paint::fill(style.colour));
            }
        }
    }
    let rgb: Vec<u8> =
        canvas.pixels().iter().flat_map(|pixel| [pixel.red(), pixel.green(), pixel.blue()]).collect();
    png_file::encode(&rgb, [width, height], image::ColorType::Rgb8)
}

fn draw(canvas: &mut Pixmap, path: &BezPath, paint: Paint) {
    let mut builder = PathBuilder::new();
    for element in path {
        match element {
            PathEl::MoveTo(to) => builder.move_to(to.x as f32, to.y as f32),
            PathEl::LineTo(to) => builder.line_to(to.x as f32, to.y as f32),
            PathEl::QuadTo(a, to) => builder.quad_to(a.x as f32, a.y as f32, to.x as f32, to.y as f32),
            PathEl::CurveTo(a, b, to) => {
                builder.cubic_to(a.x as f32, a.y as f32, b.x as f32, b.y as f32, to.x as f32, to.y as f32);
            }
            PathEl::ClosePath => builder.close(),
        }
    }
    let Some(path) = builder.finish() else { return };
    let transform = Transform::from_scale(DENSITY, DENSITY);
    if let Some(colour) = paint.fill {
        canvas.fill_path(&path, &brush(colour), FillRule::Winding, transform, None);
    }
    if let Some((colour, width)) = paint.line {
        let stroke = Stroke {
            width: width as f32,
            line_cap: LineCap::Round,
            line_join: LineJoin::Round,
            ..Stroke::default()
        };
        canvas.stroke_path(&path, &brush(colour), &stroke, transform, None);
    }
}

fn brush(colour: Colour) -> tiny_skia::Paint<'static> {
    let [_, red, green, blue] = colour.rgb.to_be_bytes();
    let mut brush = tiny_skia::Paint::default();
    brush.set_color_rgba8(red, green, blue, (colour.opacity * 255.0).round() as u8);
    brush
}

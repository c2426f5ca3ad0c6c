//! Writes a scene as SVG. It uses no ids or styles, so that many pictures can share a page.

use kurbo::{BezPath, PathEl, Point};

use super::scene::{Anchor, Colour, Mark, Paint, Scene};

pub fn write(scene: &Scene) -> String {
    let (width, height) = (number(scene.size.width), number(scene.size.height));
    let marks: String = scene.marks.iter().map(element).collect();
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" role=\"img\" font-family=\"system-ui, sans-serif\" \
         stroke-linecap=\"round\" stroke-linejoin=\"round\">\n<title>{}</title>\n{marks}</svg>",
        escape(&scene.title)
    )
}

fn element(mark: &Mark) -> String {
    match mark {
        Mark::Path(path, paint) => format!("<path d=\"{}\"{}/>\n", path_data(path), painted(paint)),
        Mark::Circle(circle, paint) => {
            let [x, y, radius] = [circle.center.x, circle.center.y, circle.radius].map(number);
            format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\"{}/>\n", painted(paint))
        }
        Mark::Text(text, at, style) => {
            let [x, y, size] = [at.x, at.y, style.size].map(number);
            let weight = if style.bold { " font-weight=\"bold\"" } else { "" };
            let anchor = match style.anchor {
                Anchor::Start => "",
                Anchor::Middle => " text-anchor=\"middle\"",
                Anchor::End => " text-anchor=\"end\"",
            };
            let (fill, text) = (coloured("fill", style.colour), escape(text));
            format!("<text x=\"{x}\" y=\"{y}\" font-size=\"{size}\"{weight}{anchor}{fill}>{text}</text>\n")
        }
    }
}

fn painted(paint: &Paint) -> String {
    let fill = paint.fill.map_or(" fill=\"none\"".into(), |colour| coloured("fill", colour));
    match paint.line {
        Some((colour, width)) => format!("{fill}{} stroke-width=\"{width}\"", coloured("stroke", colour)),
        None => fill,
    }
}

fn coloured(attribute: &str, Colour { rgb, opacity }: Colour) -> String {
    let solid = format!(" {attribute}=\"#{rgb:06x}\"");
    if opacity < 1.0 { format!("{solid} {attribute}-opacity=\"{opacity}\"") } else { solid }
}

fn path_data(path: &BezPath) -> String {
    let pair = |point: Point| format!("{} {}", number(point.x), number(point.y));
    let commands = path.iter().map(|element| match element {
        PathEl::MoveTo(to) => format!("M{}", pair(to)),
        PathEl::LineTo(to) => format!("L{}", pair(to)),
        PathEl::QuadTo(control, to) => format!("Q{} {}", pair(control), pair(to)),
        PathEl::CurveTo(first, second, to) => format!("C{} {} {}", pair(first), pair(second), pair(to)),
        PathEl::ClosePath => "Z".into(),
    });
    commands.collect()
}

/// Two decimals are finer than any screen shows.
fn number(value: f64) -> f64 {
    (value * 100.0).round() / 100.0
}

/// Keeps text text. XML has no way to write most control characters, so they are replaced.
fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '&' => escaped.push_str("&amp;"),
            '<' => escaped.push_str("&lt;"),
            '>' => escaped.push_str("&gt;"),
            '\0'..='\x1f' | '\u{fffe}' | '\u{ffff}' => escaped.push(char::REPLACEMENT_CHARACTER),
            _ => escaped.push(character),
        }
    }
    escaped
}

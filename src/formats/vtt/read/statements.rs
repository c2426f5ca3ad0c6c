//! The syntax of VTT Talk.

use super::scanner::{Fault, Scanner, folded};
use crate::plan::Modes;
use crate::units::{Axis, Pixels, Ppem};

pub struct Statement<'a> {
    pub at: usize,
    pub name: &'a str,
    pub verb: Verb,
    pub axis: Option<Axis>,
    /// Whether it rounds to the renderer's samples rather than to pixels.
    pub is_res: bool,
    /// The signs between the name and the bracket.
    pub flags: String,
    /// The points, control values and other plain numbers, each with its place in the text.
    pub numbers: Vec<(usize, f64)>,
    /// Whether the distance is kept from closing, if the statement says.
    pub has_minimum: Option<bool>,
    pub deltas: Vec<(Ppem, Pixels)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verb {
    Anchor,
    Link,
    Dist,
    Shift,
    Interpolate,
    IpAnchor,
    /// Sizes and places strokes between two points.
    Strokes {
        count: usize,
        has_controls: bool,
    },
    /// Two links across a diagonal, which may lie between two points.
    Crossed {
        is_framed: bool,
        has_controls: bool,
    },
    Diagonal,
    Align {
        keeps_distance: bool,
    },
    Delta(Modes),
    /// Chooses how later statements round some points.
    Rounding {
        rounds: bool,
    },
    Smooth,
    Call,
    Quit,
    /// Declares something that moves no point.
    Declaration,
    /// Moves points in a way that no hint does.
    Inexpressible,
}

impl Verb {
    /// The verb, and whether it needs an axis.
    fn named(name: &str) -> Option<(Verb, bool)> {
        let has_controls = name.ends_with("link");
        Some(match name {
            "anchor" => (Verb::Anchor, true),
            "link" => (Verb::Link, true),
            "dist" => (Verb::Dist, true),
            "shift" => (Verb::Shift, true),
            "interpolate" | "interpolate0" | "interpolate1" => (Verb::Interpolate, true),
            "ipanchor" => (Verb::IpAnchor, true),
            "ipdist" | "iplink" => (Verb::Strokes { count: 1, has_controls }, true),
            "ipddist" | "ipdlink" => (Verb::Strokes { count: 2, has_controls }, true),
            "ddist" | "dlink" => (Verb::Crossed { is_framed: false, has_controls }, false),
            "ipdddist" | "ipddlink" | "iipddist" | "iipdlink" | "iipddlink" => {
                (Verb::Crossed { is_framed: true, has_controls }, false)
            }
            "diagonal" => (Verb::Diagonal, false),
            "align" | "dalign" => (Verb::Align { keeps_distance: name == "dalign" }, false),
            "delta" => (Verb::Delta(Modes::Both), true),
            "bdelta" => (Verb::Delta(Modes::Mono), true),
            "gdelta" => (Verb::Delta(Modes::Smooth), true),
            "halfgrid" | "downtogrid" | "uptogrid" => (Verb::Rounding { rounds: true }, true),
            // A half-pixel grid leaves a point nearer its place than to a whole pixel.
            "doublegrid" | "noround" => (Verb::Rounding { rounds: false }, true),
            "smooth" => (Verb::Smooth, false),
            "call" => (Verb::Call, false),
            "quit" => (Verb::Quit, false),
            "mainstrokeangle"
            | "glyphstrokeangle"
            | "setitalicstrokeangle"
            | "setitalicstrokephase"
            | "grabhereinx"
            | "vacuformlimit"
            | "begin"
            | "end" => (Verb::Declaration, false),
            "move" | "asm" | "intersect" | "stroke" | "dstroke" | "istroke" | "fixdstrokes" | "stem"
            | "round" | "serif" | "scoop" | "height" | "cap" | "diagendctrl" | "vacuformround"
            | "tweakmetrics" => (Verb::Inexpressible, false),
            _ => return None,
        })
    }
}

/// The statements up to the end or to `Quit()`.
pub fn parse(text: &str) -> Result<Vec<Statement<'_>>, Fault> {
    let (mut scanner, mut statements) = (Scanner::new(text)?, Vec::new());
    while scanner.peek().is_some() {
        let mut statement = heading(&mut scanner)?;
        if statement.verb == Verb::Quit {
            break;
        }
        while let Some(flag) = scanner.peek().filter(|next| "/$<>|".contains(*next)) {
            scanner.take(flag.encode_utf8(&mut [0; 4]))?;
            statement.flags.push(flag);
        }
        scanner.expect("(")?;
        if !scanner.take(")")? {
            argument(&mut scanner, &mut statement)?;
            while scanner.take(",")? {
                argument(&mut scanner, &mut statement)?;
            }
            if !scanner.take(")")? {
                return Err(scanner.expected("`,` or `)`"));
            }
        }
        scanner.take(";")?;
        statements.push(statement);
    }
    Ok(statements)
}

fn heading<'a>(scanner: &mut Scanner<'a>) -> Result<Statement<'a>, Fault> {
    let (at, name) = (scanner.at, scanner.word()?);
    let whole = folded(name);
    let plain = whole.strip_prefix("res").unwrap_or(&whole);
    let (axis, verb) = match plain.split_at_checked(1) {
        Some(("x", verb)) => (Some(Axis::X), verb),
        Some(("y", verb)) => (Some(Axis::Y), verb),
        _ => (None, plain),
    };
    let (verb, _) = Verb::named(verb)
        .filter(|(_, needs_axis)| axis.is_some() || !needs_axis)
        .ok_or_else(|| Fault::new(at, format_args!("`{name}` is not a statement of VTT Talk")))?;
    let (is_res, flags) = (plain.len() < whole.len(), String::new());
    Ok(Statement {
        at,
        name,
        verb,
        axis,
        is_res,
        flags,
        numbers: Vec::new(),
        has_minimum: None,
        deltas: Vec::new(),
    })
}

fn argument(scanner: &mut Scanner, statement: &mut Statement) -> Result<(), Fault> {
    if scanner.peek() == Some('"') {
        scanner.quoted()?;
    } else if scanner.take("<")? {
        statement.has_minimum = Some(false);
    } else if scanner.take(">=")? {
        statement.has_minimum = Some(minimum(scanner)? > 0.0);
    } else if scanner.take("@")? {
        scanner.whole()?;
    } else {
        let (at, number) = (scanner.at, scanner.number()?);
        if scanner.take("@")? {
            statement.deltas.extend(scanner.deltas(number)?);
        } else {
            statement.numbers.push((at, number));
            // Hints work along their axis, so a point's own direction is passed over.
            while scanner.take(":")? || scanner.take(">")? || scanner.take("^")? {
                scanner.whole()?;
            }
        }
    }
    Ok(())
}

/// The least distance at the smallest sizes, in pixels.
fn minimum(scanner: &mut Scanner) -> Result<f64, Fault> {
    if matches!(scanner.peek(), Some(',' | ')')) {
        return Ok(1.0);
    }
    let is_list = scanner.take("(")?;
    let first = scanner.number()?;
    if is_list {
        while scanner.take(",")? {
            scanner.take("@")?;
            scanner.number()?;
        }
        scanner.expect(")")?;
    }
    Ok(first)
}

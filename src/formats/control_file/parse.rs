//! The grammar of one entry. What its glyphs and points mean is left until a font is at hand.

use std::fmt::Display;
use std::ops::RangeInclusive;

use super::tokens::Token;
use crate::error::Error;
use crate::source::Source;
use crate::units::{PerAxis, Pixels};

/// The sizes that ttfautohint's deltas reach, which is what an open range stands for.
const SIZES: RangeInclusive<usize> = 6..=53;
/// It rounds a shift to this many steps a pixel.
const STEPS: f64 = 8.0;

pub struct Entry<'a> {
    pub first: Token<'a>,
    /// The font of a collection that it is meant for.
    pub face: usize,
    pub request: Request<'a>,
}

pub enum Request<'a> {
    Move(Move<'a>),
    /// `left`, `right` and `nodir`.
    Direction {
        glyph: Token<'a>,
    },
    Group {
        glyphs: Vec<Token<'a>>,
    },
    Widths,
}

pub struct Move<'a> {
    pub glyph: Token<'a>,
    pub stage: Stage,
    pub points: NumberSet<'a>,
    pub shift: PerAxis<Pixels>,
    pub sizes: Vec<usize>,
}

/// When a point moves, relative to the interpolation of the untouched points.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Before,
    After,
}

/// Ascending ranges, whose outer ends may be left out.
pub struct NumberSet<'a>(Vec<(Token<'a>, [Option<usize>; 2])>);

impl NumberSet<'_> {
    pub fn within(
        &self,
        limits: RangeInclusive<usize>,
        noun: &str,
        source: &Source,
    ) -> Result<Vec<usize>, Error> {
        let (mut numbers, (least, most)) = (Vec::new(), limits.clone().into_inner());
        for (token, [from, to]) in &self.0 {
            let ends = [from.unwrap_or(least), to.unwrap_or(most)];
            if let Some(stray) = ends.iter().find(|end| !limits.contains(end)) {
                return Err(token.error(source, format_args!("{noun} {stray} is outside {least} to {most}")));
            }
            let range = ends[0].min(ends[1])..=ends[0].max(ends[1]);
            if numbers.last().is_some_and(|last| last >= range.start()) {
                return Err(token.error(source, "numbers and ranges must ascend, and not overlap"));
            }
            numbers.extend(range);
        }
        Ok(numbers)
    }
}

#[derive(Clone, Copy)]
enum Verb {
    Move(Stage),
    Side,
    NoDirection,
}

fn verb(token: Token) -> Option<Verb> {
    match token.text {
        "t" | "touch" => Some(Verb::Move(Stage::Before)),
        "p" | "point" => Some(Verb::Move(Stage::After)),
        "l" | "left" | "r" | "right" => Some(Verb::Side),
        "n" | "nodir" => Some(Verb::NoDirection),
        _ => None,
    }
}

/// `tokens` ends with the empty token.
pub fn entry<'a>(tokens: &[Token<'a>], source: &Source) -> Result<Entry<'a>, Error> {
    let mut parser = Parser { tokens, source };
    let first = parser.peek(0);
    // Glyphs can be numbers, and can be named like the verbs: `0 t t 3` moves point 3 of t.
    let has_face = first.is_number() && (verb(parser.peek(1)).is_none() || verb(parser.peek(2)).is_some());
    let face = if has_face { parser.integer("a font's number")? } else { 0 };
    let is_tag = |token: Token| token.is_name() && token.text.len() == 4;
    let request = match verb(parser.peek(1)) {
        Some(verb) => parser.on_points(verb)?,
        None if is_tag(parser.peek(1)) && matches!(parser.peek(2).text, "@" | "w" | "width") => {
            parser.on_style()?
        }
        None => {
            parser.next();
            return Err(parser
                .expected("`touch`, `point`, `left`, `right`, `nodir`, or a feature and `@` or `width`"));
        }
    };
    if !parser.peek(0).text.is_empty() {
        return Err(parser.expected("the end of the entry"));
    }
    Ok(Entry { first, face, request })
}

struct Parser<'p, 'a> {
    tokens: &'p [Token<'a>],
    source: &'p Source,
}

impl<'a> Parser<'_, 'a> {
    fn on_points(&mut self, verb: Verb) -> Result<Request<'a>, Error> {
        let glyph = self.glyph()?;
        self.next();
        let points = self.number_set("a point's number")?;
        match verb {
            Verb::Move(stage) => {
                let shift = PerAxis { x: self.shift(&["x", "xshift"])?, y: self.shift(&["y", "yshift"])? };
                self.symbol("@")?;
                let sizes = self.number_set("a size")?.within(SIZES, "size", self.source)?;
                return Ok(Request::Move(Move { glyph, stage, points, shift, sizes }));
            }
            Verb::Side if self.take(&["("]) => {
                for after in [",", ")"] {
                    self.take(&["+", "-"]);
                    self.integer("an offset")?;
                    self.symbol(after)?;
                }
            }
            Verb::Side | Verb::NoDirection => {}
        }
        Ok(Request::Direction { glyph })
    }

    fn on_style(&mut self) -> Result<Request<'a>, Error> {
        if !self.peek(0).is_name() && self.peek(0).text != "*" {
            return Err(self.expected("a script's tag"));
        }
        let [_script, _feature, verb] = [(); 3].map(|()| self.next());
        if verb.text != "@" {
            self.list(|parser| parser.integer("a width"))?;
            return Ok(Request::Widths);
        }
        let ranges = self.list(|parser| {
            Ok([Some(parser.glyph()?), parser.take(&["-"]).then(|| parser.glyph()).transpose()?])
        })?;
        Ok(Request::Group { glyphs: ranges.into_iter().flatten().flatten().collect() })
    }

    fn number_set(&mut self, what: &str) -> Result<NumberSet<'a>, Error> {
        let range = |parser: &mut Self| {
            let token = parser.peek(0);
            let from = (token.text != "-").then(|| parser.integer(what)).transpose()?;
            if !parser.take(&["-"]) {
                return Ok((token, [from; 2]));
            }
            Ok((token, [from, parser.peek(0).is_number().then(|| parser.integer(what)).transpose()?]))
        };
        self.list(range).map(NumberSet)
    }

    fn list<T>(&mut self, item: impl Fn(&mut Self) -> Result<T, Error>) -> Result<Vec<T>, Error> {
        let mut items = vec![item(self)?];
        while self.take(&[","]) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn shift(&mut self, keywords: &[&str]) -> Result<Pixels, Error> {
        if !self.take(keywords) {
            return Ok(Pixels::ZERO);
        }
        let sign = if self.peek(0).text == "-" { -1 } else { 1 };
        self.take(&["+", "-"]);
        let token = self.peek(0);
        let length = token.integer().map(|whole| whole as f64).or_else(|| token.text.parse().ok());
        let length =
            length.filter(|length| *length <= 1.0).ok_or_else(|| self.expected("a shift from -1 to 1"))?;
        self.next();
        Ok(Pixels::new((length * STEPS).round() / STEPS) * sign)
    }

    fn glyph(&mut self) -> Result<Token<'a>, Error> {
        let is_glyph = self.peek(0).is_name() || self.peek(0).integer().is_some();
        if is_glyph { Ok(self.next()) } else { Err(self.expected("a glyph's name or number")) }
    }

    fn integer(&mut self, what: &str) -> Result<usize, Error> {
        let number = self.peek(0).integer().ok_or_else(|| self.expected(what))?;
        self.next();
        Ok(number)
    }

    fn symbol(&mut self, symbol: &str) -> Result<(), Error> {
        if self.take(&[symbol]) { Ok(()) } else { Err(self.expected(format_args!("`{symbol}`"))) }
    }

    fn take(&mut self, texts: &[&str]) -> bool {
        let is_next = texts.contains(&self.peek(0).text);
        if is_next {
            self.next();
        }
        is_next
    }

    /// The closing token repeats for ever.
    fn peek(&self, ahead: usize) -> Token<'a> {
        self.tokens[ahead.min(self.tokens.len() - 1)]
    }

    fn next(&mut self) -> Token<'a> {
        let token = self.peek(0);
        self.tokens = &self.tokens[usize::from(self.tokens.len() > 1)..];
        token
    }

    fn expected(&self, what: impl Display) -> Error {
        match self.peek(0) {
            token @ Token { text: "", .. } => {
                token.error(self.source, format_args!("expected {what}, but the entry ends"))
            }
            token => token
                .error(self.source, format_args!("expected {what}, found `{}`", token.text.escape_debug())),
        }
    }
}

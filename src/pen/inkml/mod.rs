//! Reads W3C InkML into nested groups of strokes.

mod context;
mod trace;
mod xml;

use std::collections::{HashMap, HashSet};

use kurbo::Point;
use roxmltree::{Node, NodeId};

use crate::error::Error;
use crate::limits::{MAX_INK_DEPTH, MAX_INK_POINTS};
use crate::source::Source;
use context::{Definitions, Format};
use xml::{Xml, name};

/// Where the pen was, with y upwards.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sample {
    pub at: Point,
    pub pressure: Option<f64>,
    pub time: Option<f64>,
}

/// What the pen did between touching down and lifting.
pub type Stroke = Vec<Sample>;

/// A trace, which has a stroke, or a group or view, which has parts.
#[derive(Clone, Debug, Default)]
pub struct Group {
    pub label: Option<String>,
    pub stroke: Option<Stroke>,
    pub parts: Vec<Group>,
    /// Whether its stroke goes on from the one before it.
    continues: bool,
}

impl Group {
    /// All its strokes, in order.
    pub fn strokes(&self) -> Vec<Stroke> {
        let mut strokes = Vec::new();
        self.gather(&mut strokes);
        strokes
    }

    fn gather(&self, strokes: &mut Vec<Stroke>) {
        match (self.stroke.as_ref().filter(|stroke| !stroke.is_empty()), strokes.last_mut()) {
            (Some(stroke), Some(before)) if self.continues => before.extend(stroke),
            (Some(stroke), _) => strokes.push(stroke.clone()),
            (None, _) => self.parts.iter().for_each(|part| part.gather(strokes)),
        }
    }

    /// Keeps what lies between two paths of indices, counted from one. False if there is no such range.
    fn select(&mut self, from: &[usize], to: &[usize]) -> bool {
        let count = self.stroke.as_ref().map_or(self.parts.len(), Vec::len);
        let (first, last) = (from.first().copied().unwrap_or(1), to.first().copied().unwrap_or(count));
        if first == 0 || first > last || last > count {
            return from.is_empty() && to.is_empty();
        }
        if let Some(stroke) = &mut self.stroke {
            *stroke = stroke[first - 1..last].to_vec();
            return true;
        }
        self.parts.truncate(last);
        self.parts.drain(..first - 1);
        self.parts[last - first].select(&[], to.get(1..).unwrap_or_default())
            && self.parts[0].select(from.get(1..).unwrap_or_default(), &[])
    }
}

/// The whole file as one group. Ink that a view shows stands there, and not in its own place too.
pub fn read(source: &Source) -> Result<Group, Error> {
    let text = xml::decode(source)?;
    let xml = Xml::parse(source, &text)?;
    let ink = xml.ink()?;
    let definitions = Definitions::new(&xml, ink);
    let mut reader =
        Reader { xml: &xml, definitions, strokes: HashMap::new(), viewed: HashSet::new(), points: 0 };
    // Traces are read where they stand, since a context holds for those that follow it.
    let mut current = Format::PLAIN;
    for node in ink.children() {
        match name(node) {
            "context" | "traceFormat" | "inkSource" => {
                current = reader.definitions.format(node, 0)?.unwrap_or(current);
            }
            _ => reader.read_traces(node, current)?,
        }
    }
    reader.group(ink, 0, false)
}

struct Reader<'a, 'input> {
    xml: &'a Xml<'input>,
    definitions: Definitions<'a, 'input>,
    strokes: HashMap<NodeId, Stroke>,
    viewed: HashSet<NodeId>,
    points: usize,
}

impl<'a, 'input> Reader<'a, 'input> {
    fn read_traces(&mut self, node: Node<'a, 'input>, inherited: Format) -> Result<(), Error> {
        if !is_ink(node) && name(node) != "definitions" {
            return Ok(());
        }
        let own = if name(node) == "definitions" { None } else { self.definitions.format(node, 0)? };
        let format = own.unwrap_or(inherited);
        self.viewed.extend(self.definitions.referred(node, "traceDataRef")?.map(|shown| shown.id()));
        if name(node) != "trace" {
            return node.children().try_for_each(|part| self.read_traces(part, format));
        }
        let pieces =
            || node.children().filter(Node::is_text).map(|piece| (piece, piece.text().unwrap_or_default()));
        let text: String = pieces().map(|(_, text)| text).collect();
        let stroke = trace::samples(&text, &format).map_err(|(mut offset, message)| {
            for (piece, text) in pieces() {
                match offset.checked_sub(text.len()) {
                    Some(further) => offset = further,
                    None => return self.xml.error_inside(piece, offset, message),
                }
            }
            self.xml.error(node, message)
        })?;
        self.strokes.insert(node.id(), stroke);
        Ok(())
    }

    fn group(&mut self, node: Node<'a, 'input>, depth: usize, in_view: bool) -> Result<Group, Error> {
        if depth > MAX_INK_DEPTH {
            return Err(self.xml.too_deep(node));
        }
        let mut group = Group::default();
        if let Some(stroke) = self.strokes.get(&node.id()) {
            let hovers = node.attribute("type") == Some("penUp");
            group.stroke = Some(if hovers { Vec::new() } else { stroke.clone() });
            group.continues = matches!(node.attribute("continuation"), Some("middle" | "end"));
        } else if let Some(shown) = self.definitions.referred(node, "traceDataRef")? {
            if !is_ink(shown) {
                return Err(self
                    .xml
                    .error(node, "traceDataRef must name a trace, a traceGroup or a traceView"));
            }
            group = self.group(shown, depth + 1, true)?;
            let path = |end| {
                node.attribute(end).iter().flat_map(|path| path.split(':')).map(index).collect::<Vec<_>>()
            };
            if !group.select(&path("from"), &path("to")) {
                return Err(self.xml.error(node, "its from and to are not a range of the ink that it shows"));
            }
        }
        self.points += 1 + group.stroke.as_ref().map_or(0, Vec::len);
        for part in node.children() {
            self.points += 1;
            if is_ink(part) && (in_view || !self.viewed.contains(&part.id())) {
                group.parts.push(self.group(part, depth + 1, in_view)?);
            }
        }
        group.label = label(node).or(group.label);
        self.points += group.label.as_ref().map_or(0, String::len);
        if self.points > MAX_INK_POINTS {
            return Err(self
                .xml
                .error(node, format_args!("the ink passes the limit of {MAX_INK_POINTS} points")));
        }
        Ok(group)
    }
}

fn is_ink(node: Node) -> bool {
    matches!(name(node), "trace" | "traceGroup" | "traceView")
}

/// Zero, which no range has, for anything but a number.
fn index(text: &str) -> usize {
    text.trim().parse().unwrap_or(0)
}

fn label(node: Node) -> Option<String> {
    let is_truth =
        |kind: &str| ["truth", "transcription"].iter().any(|is| kind.trim().eq_ignore_ascii_case(is));
    let mut annotations = node.children().filter(|part| name(*part) == "annotation");
    let truth = annotations.find(|annotation| annotation.attribute("type").is_some_and(is_truth))?;
    let text: String = truth.descendants().filter(Node::is_text).filter_map(|piece| piece.text()).collect();
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}

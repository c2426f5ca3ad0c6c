//! Contexts: which channels a trace has, and what their numbers mean.

use std::collections::HashMap;

use roxmltree::Node;

use super::xml::{Xml, child, name};
use crate::error::Error;
use crate::limits::MAX_INK_DEPTH;

/// InkML names fewer than twenty.
const MOST_CHANNELS: usize = 64;
const MICROSOFT_INK: &str = "http://schemas.microsoft.com/ink/2010/main";

/// One of the numbers that make a point.
#[derive(Clone, Copy, Debug)]
pub struct Channel {
    pub place: usize,
    /// What makes it comparable with the same channel of other contexts.
    pub factor: f64,
}

#[derive(Clone, Copy, Debug)]
pub struct Format {
    pub x: Channel,
    pub y: Channel,
    pub pressure: Option<Channel>,
    pub time: Option<Channel>,
    /// How many values every point has, and how many it has with all intermittent ones.
    pub regular: usize,
    pub all: usize,
    pub is_declared: bool,
}

impl Format {
    /// What a trace has where nothing is declared.
    pub const PLAIN: Format = Format {
        x: Channel { place: 0, factor: 1.0 },
        y: Channel { place: 1, factor: 1.0 },
        pressure: None,
        time: None,
        regular: 2,
        all: 2,
        is_declared: false,
    };
}

/// The elements that others can refer to.
pub struct Definitions<'a, 'input> {
    xml: &'a Xml<'input>,
    by_id: HashMap<&'a str, Node<'a, 'input>>,
    /// Office states its digitizer's resolution, but writes X and Y in one unit all the same.
    ignores_resolution: bool,
    known: HashMap<roxmltree::NodeId, Option<Format>>,
}

impl<'a, 'input> Definitions<'a, 'input> {
    pub fn new(xml: &'a Xml<'input>, ink: Node<'a, 'input>) -> Self {
        let mut by_id = HashMap::new();
        for node in ink.descendants().filter(|node| !name(*node).is_empty()) {
            // Both `xml:id` and a bare `id` are in use.
            for id in node.attributes().filter(|attribute| attribute.name() == "id") {
                by_id.entry(id.value().trim()).or_insert(node);
            }
        }
        let ignores_resolution =
            ink.descendants().any(|node| node.tag_name().namespace() == Some(MICROSOFT_INK));
        Self { xml, by_id, ignores_resolution, known: HashMap::new() }
    }

    /// The element that an attribute refers to. Only this file is searched.
    pub fn referred(&self, node: Node, attribute: &str) -> Result<Option<Node<'a, 'input>>, Error> {
        let Some(reference) = node.attribute(attribute) else { return Ok(None) };
        let id = reference.trim().trim_start_matches('#');
        match self.by_id.get(id) {
            None if !matches!(id, "" | "DefaultContext" | "DefaultTraceFormat") => Err(self.xml.error(
                node,
                format_args!("{attribute} names {reference:?}, which this file does not define"),
            )),
            found => Ok(found.copied()),
        }
    }

    /// The format that an element sets, itself or through its references, if it sets one.
    pub fn format(&mut self, node: Node<'a, 'input>, depth: usize) -> Result<Option<Format>, Error> {
        if let Some(known) = self.known.get(&node.id()) {
            return Ok(*known);
        }
        if depth > MAX_INK_DEPTH {
            return Err(self.xml.too_deep(node));
        }
        let part = |tag: &str| match name(node) == tag {
            true => Ok(Some(node)),
            false => self.referred(node, &format!("{tag}Ref")).map(|found| child(node, tag).or(found)),
        };
        let source = part("inkSource")?;
        let format = match part("traceFormat")?.or(source.and_then(|source| child(source, "traceFormat"))) {
            Some(declaration) => Some(self.declared(declaration, source.or(declaration.parent()))?),
            None => match self.referred(node, "contextRef")? {
                Some(parent) => self.format(parent, depth + 1)?,
                None => (node.attribute("contextRef").or(node.attribute("traceFormatRef")))
                    .filter(|reference| reference.contains("Default"))
                    .map(|_| Format::PLAIN),
            },
        };
        self.known.insert(node.id(), format);
        Ok(format)
    }

    fn declared(&self, declaration: Node, source: Option<Node>) -> Result<Format, Error> {
        let is_channel = |node: &Node| name(*node) == "channel";
        let lists = [Some(declaration), child(declaration, "regularChannels")];
        let mut channels: Vec<_> =
            lists.iter().flatten().flat_map(Node::children).filter(is_channel).collect();
        let regular = channels.len();
        channels.extend(
            child(declaration, "intermittentChannels").iter().flat_map(Node::children).filter(is_channel),
        );
        if channels.len() > MOST_CHANNELS {
            return Err(self
                .xml
                .error(declaration, format_args!("it passes the limit of {MOST_CHANNELS} channels")));
        }
        let properties = source.filter(|source| name(*source) == "inkSource" && !self.ignores_resolution);
        let properties = properties.and_then(|source| child(source, "channelProperties"));
        let find = |wanted: &str| {
            let is_wanted =
                |node: &Node| node.attribute("name").is_some_and(|is| is.trim().eq_ignore_ascii_case(wanted));
            let place = channels.iter().position(is_wanted)?;
            let direction = if channels[place].attribute("orientation") == Some("-ve") { -1.0 } else { 1.0 };
            let unit = match wanted {
                "F" => number(channels[place], "max").map_or(1.0, f64::recip),
                _ => unit_of(channels[place], properties),
            };
            Some(Channel { place, factor: direction * unit })
        };
        let position = |wanted| {
            let missing = || {
                self.xml.error(declaration, format_args!("this traceFormat has no regular channel {wanted}"))
            };
            find(wanted).filter(|channel| channel.place < regular).ok_or_else(missing)
        };
        let (x, y, all) = (position("X")?, position("Y")?, channels.len());
        Ok(Format { x, y, pressure: find("F"), time: find("T"), regular, all, is_declared: true })
    }
}

/// A positive number in an attribute.
fn number(node: Node, attribute: &str) -> Option<f64> {
    node.attribute(attribute)?.trim().parse().ok().filter(|value| (1e-9..1e12).contains(value))
}

/// How many millimetres or milliseconds one step of a channel is, or one if nothing says.
fn unit_of(channel: Node, properties: Option<Node>) -> f64 {
    let resolution = properties.iter().flat_map(Node::children).find(|property| {
        property.attribute("name") == Some("resolution")
            && property.attribute("channel") == channel.attribute("name")
    });
    let steps = resolution.and_then(|property| number(property, "value"));
    let units = resolution.filter(|_| steps.is_some()).and_then(|property| property.attribute("units"));
    let size = match units.or(channel.attribute("units")).unwrap_or_default().trim_start_matches("1/") {
        "m" | "s" => 1000.0,
        "cm" => 10.0,
        "in" => 25.4,
        "pc" => 25.4 / 6.0,
        "pt" => 25.4 / 72.0,
        "himetric" => 0.01,
        _ => 1.0,
    };
    size / steps.unwrap_or(1.0)
}

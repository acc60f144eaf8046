//! A tree of XML elements. It knows no DTD, so no entity is ever expanded or fetched.

use std::borrow::Cow;

use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::text::{MAX_DEPTH, Problem, Text};

/// Keeps the search for a repeated attribute cheap.
const MAX_ATTRIBUTES: usize = 64;
/// Bounds the tree's memory; gl.xml has about 70,000.
const MAX_ELEMENTS: usize = 2_000_000;

pub(super) struct Element<'a> {
    pub name: &'a str,
    pub line: usize,
    attributes: Vec<(&'a str, Cow<'a, str>)>,
    pub children: Vec<Node<'a>>,
}

pub(super) enum Node<'a> {
    Element(Element<'a>),
    Text(Cow<'a, str>),
}

impl<'a> Element<'a> {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| *key == name).map(|(_, value)| value.trim())
    }

    pub fn attribute_names(&self) -> impl Iterator<Item = &str> {
        self.attributes.iter().map(|(key, _)| *key)
    }

    pub fn elements(&self) -> impl Iterator<Item = &Element<'a>> {
        self.children.iter().filter_map(|node| match node {
            Node::Element(element) => Some(element),
            Node::Text(_) => None,
        })
    }

    pub fn child(&self, name: &str) -> Option<&Element<'a>> {
        self.elements().find(|element| element.name == name)
    }
}

/// The C code that these nodes spell.
pub(super) fn code(nodes: &[Node<'_>]) -> String {
    let mut text = String::new();
    spell(nodes, &mut text);
    text
}

fn spell(nodes: &[Node<'_>], text: &mut String) {
    for node in nodes {
        match node {
            Node::Text(part) => text.push_str(part),
            Node::Element(element) if element.name == "apientry" => text.push_str("APIENTRY"),
            Node::Element(element) if element.name == "comment" => {}
            Node::Element(element) => spell(&element.children, text),
        }
    }
}

/// Reads the `<registry>` element. `takes` is shown each element of a section, and that section. What it takes stays out
/// of the tree, which would otherwise be ten times as large as the file.
pub(super) fn parse(
    text: &Text,
    mut takes: impl FnMut(&Element<'_>, &Element<'_>) -> bool,
) -> Result<Element<'_>, Problem> {
    let content = text.content.as_str();
    let mut reader = Reader::from_str(content);
    reader.config_mut().expand_empty_elements = true;
    let mut open: Vec<Element<'_>> = Vec::new();
    let mut root = None;
    let (mut line, mut counted, mut elements) = (1, 0, 0);
    loop {
        let offset = reader.buffer_position() as usize;
        line += content.as_bytes()[counted..offset].iter().filter(|&&byte| byte == b'\n').count();
        counted = offset;
        let fail = |message: String| Problem::new(&text.name, Some(line), message);
        let event = reader.read_event().map_err(|error| {
            let at_end = reader.buffer_position() as usize >= content.len();
            fail(match (open.is_empty() && root.is_none(), at_end) {
                (true, _) => format!("is not a Khronos registry: {error}"),
                (false, true) => format!("the file is truncated or malformed: {error}"),
                (false, false) => format!("malformed XML: {error}"),
            })
        })?;
        let node = match event {
            Event::Start(start) => {
                let element = element(&start, &content[offset..], line).map_err(fail)?;
                elements += 1;
                if root.is_some() {
                    return Err(fail(format!("<{}> stands after the end of the registry", element.name)));
                } else if open.is_empty() && element.name != "registry" {
                    return Err(fail(format!("is not a Khronos registry: it starts with <{}>", element.name)));
                } else if open.len() == MAX_DEPTH {
                    return Err(fail(format!("elements nest deeper than the limit of {MAX_DEPTH}")));
                } else if elements > MAX_ELEMENTS {
                    return Err(fail(format!("there are more elements than the limit of {MAX_ELEMENTS}")));
                }
                open.push(element);
                continue;
            }
            Event::End(_) => match open.pop() {
                Some(element) if open.len() == 2 && takes(&element, &open[1]) => continue,
                Some(element) => Node::Element(element),
                None => continue,
            },
            // Code stands only in the elements of sections.
            Event::Text(_) if open.len() <= 2 || open.last().is_some_and(|parent| parent.name == "require") => continue,
            Event::Text(part) => Node::Text(part.into_inner()),
            Event::CData(part) => Node::Text(part.into_inner()),
            Event::GeneralRef(reference) if !open.is_empty() => Node::Text(resolve(&reference).map_err(fail)?),
            Event::DocType(declaration) if declaration.contains("<!ENTITY") => {
                return Err(fail("declares entities, which are never expanded; a registry needs none".into()));
            }
            Event::Eof => {
                return root.ok_or_else(|| match open.last() {
                    Some(last) => {
                        fail(format!("the file is truncated: <{}> of line {} never ends", last.name, last.line))
                    }
                    None => Problem::new(&text.name, None, "is not a Khronos registry: it has no <registry> element"),
                });
            }
            _ => continue,
        };
        match (open.last_mut(), node) {
            (Some(parent), node) => append(&mut parent.children, node),
            (None, Node::Element(element)) => root = Some(element),
            (None, Node::Text(_)) => {}
        }
    }
}

/// Joins neighbouring text, so that there are never many more nodes than elements.
fn append<'a>(children: &mut Vec<Node<'a>>, node: Node<'a>) {
    match (children.last_mut(), node) {
        (Some(Node::Text(text)), Node::Text(more)) => text.to_mut().push_str(&more),
        (None, node) => *children = vec![node],
        (_, node) => children.push(node),
    }
}

/// `source` starts at the tag.
fn element<'a>(start: &BytesStart<'_>, source: &'a str, line: usize) -> Result<Element<'a>, String> {
    let tag = source.get(1..1 + start.len()).unwrap_or_default();
    let name = tag.get(..start.name().as_ref().len()).unwrap_or_default();
    let mut attributes = Vec::new();
    for attribute in Attributes::new(tag, name.len()) {
        let attribute = attribute.map_err(|error| format!("malformed <{name}>: {error}"))?;
        let value = attribute.normalized_value(XmlVersion::Implicit1_0);
        let value = value.map_err(|error| format!("malformed <{name}>: {error}"))?;
        if attributes.len() == MAX_ATTRIBUTES {
            return Err(format!("<{name}> has more attributes than the limit of {MAX_ATTRIBUTES}"));
        }
        attributes.reserve_exact(usize::from(attributes.is_empty())); // Most have one.
        attributes.push((attribute.key.into_inner(), value));
    }
    Ok(Element { name, line, attributes, children: Vec::new() })
}

fn resolve(reference: &BytesRef<'_>) -> Result<Cow<'static, str>, String> {
    if let Ok(Some(character)) = reference.resolve_char_ref() {
        return Ok(character.to_string().into());
    }
    let text = quick_xml::escape::resolve_xml_entity(reference);
    text.map(Cow::from).ok_or_else(|| format!("`&{};` is not one of XML's own entities", &**reference))
}

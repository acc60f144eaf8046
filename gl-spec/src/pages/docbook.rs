//! Khronos' DocBook. No DTD is read, so no entity is ever expanded or fetched.

use quick_xml::events::{BytesRef, BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use super::document::{Builder, Document, Kind, Lines};
use crate::text::{Problem, Text};

struct Open {
    name: String,
    /// What ends it in running text: the bracket of a range, for one.
    closing: String,
    children: usize,
}

pub(super) fn read(text: &Text) -> Result<Document, Problem> {
    let lines = Lines::new(&text.content);
    let mut builder = Builder::new(text);
    let mut reader = Reader::from_str(&text.content);
    reader.config_mut().expand_empty_elements = true;
    let mut open: Vec<Open> = Vec::new();
    loop {
        let offset = reader.buffer_position() as usize;
        builder.line = lines.at(offset);
        let is_hidden = open.iter().any(|element| matches!(&*element.name, "refmeta" | "info" | "refname" | "thead"));
        match reader.read_event() {
            Err(error) => builder.refuse(format!("is truncated or malformed XML: {error}")),
            Ok(Event::Start(start)) => {
                let element = enter(&mut builder, &start, &mut open);
                open.push(element);
                builder.limit_nesting(open.len());
            }
            Ok(Event::End(_)) => {
                if let Some(element) = open.pop() {
                    builder.push(&element.closing);
                    leave(&mut builder, &element.name, &open);
                }
            }
            Ok(Event::Text(part)) if !is_hidden => {
                builder.line = lines.at(offset + part.len() - part.trim_start().len());
                builder.push(&part);
            }
            Ok(Event::CData(part)) if !is_hidden => builder.push(&part),
            Ok(Event::GeneralRef(reference)) if !is_hidden => builder.push(&character(&reference)),
            Ok(Event::DocType(declaration)) if defines_text(&declaration) => {
                builder.refuse("declares entities of its own, which are never expanded".into());
            }
            Ok(Event::Eof) => match open.last() {
                Some(element) => builder.refuse(format!("ends within <{}>, so it is truncated", element.name)),
                None => return builder.finish(),
            },
            Ok(_) => {}
        }
        builder.check()?;
    }
}

/// Khronos' newer pages declare a parameter entity that brings in mathematical signs; that one does no harm unread.
fn defines_text(declaration: &str) -> bool {
    declaration.split("<!ENTITY").skip(1).any(|entity| !entity.trim_start().starts_with('%'))
}

fn in_cell(open: &[Open]) -> bool {
    open.iter().any(|element| element.name == "entry")
}

fn enter(builder: &mut Builder, start: &BytesStart, open: &mut [Open]) -> Open {
    let name = start.local_name().as_ref().to_owned();
    let attribute = |key: &str, default: &str| {
        let found = start.attributes().with_checks(false).take(64).flatten().find(|own| own.key.as_ref() == key);
        let value = found.as_ref().and_then(|own| own.normalized_value(XmlVersion::Implicit1_0).ok());
        format!(" {} ", value.as_deref().unwrap_or(default))
    };
    let in_cell = in_cell(open);
    let (parent, earlier) = open.last_mut().map_or(("", 0), |parent| {
        parent.children += 1;
        (parent.name.as_str(), parent.children - 1)
    });
    if earlier > 0 && parent == "mfenced" {
        builder.push(",");
    }
    let mut closing = String::new();
    match name.as_str() {
        "title" if matches!(parent, "refsect1" | "refsynopsisdiv") => builder.start(Kind::Heading),
        "variablelist" | "tgroup" => builder.enter_list(),
        "term" if earlier > 0 => builder.push(", "),
        "term" => builder.start(Kind::Term),
        "entry" => builder.start(if earlier == 0 { Kind::Term } else { Kind::Text }),
        "para" | "listitem" | "refpurpose" if !in_cell => builder.start(Kind::Text),
        "funcprototype" => {
            builder.start(Kind::Text);
            closing.push_str(");");
        }
        "funcdef" => closing.push('('),
        "paramdef" if earlier > 1 => builder.push(", "),
        "mfenced" => {
            builder.push(&attribute("open", "("));
            closing = attribute("close", ")");
        }
        "mi" | "mn" | "mo" | "para" => {
            builder.push(" ");
            closing.push(' ');
        }
        _ => {}
    }
    Open { name, closing, children: 0 }
}

fn leave(builder: &mut Builder, name: &str, open: &[Open]) {
    match name {
        "variablelist" | "tgroup" => builder.leave_list(),
        "title" | "para" if !in_cell(open) => builder.start(Kind::Text),
        _ => {}
    }
}

/// The entities of the DTD that matter to a fact; the others are invisible signs, or symbols within formulas.
fn character(reference: &BytesRef) -> String {
    if let Ok(Some(character)) = reference.resolve_char_ref() {
        return character.to_string();
    }
    let known = quick_xml::escape::resolve_xml_entity(reference);
    let text = known.unwrap_or(match &**reference {
        "le" => "<=",
        "ge" => ">=",
        "ne" => "!=",
        "minus" => "-",
        "times" => "*",
        _ => " ",
    });
    text.to_owned()
}

//! From XML elements to the registry. What is not understood is left out, with a warning.

use std::collections::BTreeSet;

use super::c_type::is_identifier;
use super::xml::{self, Element, Node};
use super::{CType, Change, Command, Enum, Extension, Feature, Parameter, Registry, Type};
use crate::text::{Problem, Text};

/// Why an element had to be left out.
type Skipped = String;

struct Reader<'a> {
    file: &'a str,
    registry: Registry,
    /// What has been warned of: a new attribute tends to stand on thousands of elements.
    reported: BTreeSet<String>,
}

pub(super) fn registry(text: &Text) -> Result<Registry, Problem> {
    let mut reader = Reader { file: &text.name, registry: Registry::default(), reported: BTreeSet::new() };
    reader.registry.warnings.extend(text.warning.clone());
    // Definitions first, so that each reference can be checked where it stands.
    let root = xml::parse(text, |element, section| reader.definition(element, section))?;
    reader.report_novelties(&root);
    reader.each(&root, "feature", Reader::feature);
    for section in root.elements() {
        match section.name {
            "groups" => reader.each(section, "group", Reader::group),
            "extensions" => reader.each(section, "extension", Reader::extension),
            _ => {}
        }
    }
    let mut registry = reader.registry;
    if registry.features.is_empty() {
        return Err(Problem::new(&text.name, Some(root.line), "this registry defines no version: it has no <feature>"));
    }
    registry.features.sort_by_key(|feature| feature.version);
    registry.warnings.sort_by_key(|warning| warning.line);
    Ok(registry)
}

/// The children and the attributes that an element is known to have.
fn schema(element: &str) -> (&'static [&'static str], &'static [&'static str]) {
    match element {
        "registry" => (&["types", "kinds", "groups", "enums", "commands", "feature", "extensions"], &[]),
        "types" => (&["type"], &[]),
        "type" => (&["name", "apientry"], &["name", "api", "requires"]),
        "kinds" => (&["kind"], &[]),
        "kind" => (&[], &["name", "desc"]),
        "groups" => (&["group"], &[]),
        "group" => (&["enum"], &["name"]),
        "enums" => (&["enum", "unused"], &["namespace", "group", "type", "vendor", "start", "end"]),
        "enum" => (&[], &["name", "value", "type", "api", "alias", "group"]),
        "unused" => (&[], &["start", "end", "vendor"]),
        "commands" => (&["command"], &["namespace"]),
        "command" => (&["proto", "param", "alias", "vecequiv", "glx"], &["name"]),
        "proto" | "param" => (&["ptype", "name"], &["group", "class", "kind", "len"]),
        "alias" | "vecequiv" | "glx" => (&[], &["name", "type", "opcode"]),
        "feature" => (&["require", "remove"], &["name", "api", "number"]),
        "extensions" => (&["extension"], &[]),
        "extension" => (&["require", "remove"], &["name", "supported", "protect"]),
        "require" | "remove" => (&["type", "enum", "command"], &["api", "profile"]),
        _ => (&[], &[]),
    }
}

impl Reader<'_> {
    fn warn(&mut self, element: &Element<'_>, message: String) {
        if self.reported.insert(message.clone()) {
            self.registry.warnings.push(Problem::new(self.file, Some(element.line), message));
        }
    }

    fn report_novelties(&mut self, element: &Element<'_>) {
        let (children, attributes) = schema(element.name);
        for name in element.attribute_names().filter(|name| *name != "comment" && !attributes.contains(name)) {
            self.warn(element, format!("ignored the unknown attribute `{name}` of <{}>", element.name));
        }
        for child in element.elements().filter(|child| child.name != "comment") {
            if children.contains(&child.name) {
                self.report_novelties(child);
            } else {
                self.warn(child, format!("ignored the unknown element <{}> in <{}>", child.name, element.name));
            }
        }
    }

    fn each(
        &mut self,
        parent: &Element<'_>,
        name: &str,
        read: impl Fn(&mut Self, &Element<'_>) -> Result<(), Skipped>,
    ) {
        for element in parent.elements().filter(|element| element.name == name) {
            let outcome = read(self, element);
            self.report(element, outcome);
        }
    }

    fn report(&mut self, element: &Element<'_>, outcome: Result<(), Skipped>) {
        if let Err(reason) = outcome {
            let message = format!("left out this <{}>: {reason}", element.name);
            self.registry.warnings.push(Problem::new(self.file, Some(element.line), message));
        }
    }

    /// Reads a type, an enum or a command, and tells whether the element is one.
    fn definition(&mut self, element: &Element<'_>, section: &Element<'_>) -> bool {
        let outcome = match (section.name, element.name) {
            ("types", "type") => self.ty(element),
            ("enums", "enum") => self.enumerant(element, section),
            ("commands", "command") => self.command(element),
            _ => return false,
        };
        self.report_novelties(element);
        self.report(element, outcome);
        true
    }

    fn ty(&mut self, element: &Element<'_>) -> Result<(), Skipped> {
        let name = optional(element, "name").or_else(|| element.child("name").map(|name| xml::code(&name.children)));
        let name = name.ok_or("it has no name")?.trim().to_owned();
        identifier(name.strip_prefix("struct ").unwrap_or(&name))?;
        let (api, requires) = (optional(element, "api"), optional(element, "requires"));
        self.registry.types.push(Type { name, api, requires, code: xml::code(&element.children).trim().to_owned() });
        Ok(())
    }

    fn enumerant(&mut self, element: &Element<'_>, block: &Element<'_>) -> Result<(), Skipped> {
        let name = name_of(element)?;
        let spelling = required(element, "value")?;
        let value = number(spelling);
        let is_string = spelling.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).is_some_and(is_identifier);
        if value.is_none() && !is_string {
            return Err(format!("the value `{spelling}` of {name} is not a number of at most 64 bits"));
        }
        let suffix = match element.attribute("type").unwrap_or_default() {
            suffix @ ("" | "u" | "ull") => suffix,
            other => {
                self.warn(element, format!("ignored the unknown enum type `{other}`"));
                ""
            }
        };
        let (api, alias) = (optional(element, "api"), optional(element, "alias"));
        let definitions = self.registry.enums.entry(name.clone()).or_default();
        match definitions.iter().find(|earlier| earlier.api == api) {
            Some(earlier) if earlier.value != value => return Err(format!("{name} is already {}", earlier.literal)),
            Some(_) => {}
            None if definitions.len() == 16 => return Err(format!("{name} already has 16 definitions")),
            None => {
                definitions.push(Enum { name: name.clone(), value, literal: format!("{spelling}{suffix}"), api, alias })
            }
        }
        let groups = [element, block].into_iter().filter_map(|element| element.attribute("group"));
        for group in groups.flat_map(|list| list.split(',')).map(str::trim).filter(|group| !group.is_empty()) {
            if !is_identifier(group) {
                self.warn(element, format!("left out the group `{group}`, whose name is not an identifier"));
                continue;
            }
            let group = self.registry.groups.entry(group.to_owned()).or_default();
            group.members.insert(name.clone());
            group.bitmask |= block.attribute("type") == Some("bitmask");
        }
        Ok(())
    }

    fn group(&mut self, element: &Element<'_>) -> Result<(), Skipped> {
        let group = self.registry.groups.entry(name_of(element)?).or_default();
        // The old lists also name enums that were never given a value.
        let members = element.elements().filter_map(|member| optional(member, "name"));
        group.members.extend(members.filter(|member| self.registry.enums.contains_key(member)));
        Ok(())
    }

    fn command(&mut self, element: &Element<'_>) -> Result<(), Skipped> {
        let proto = declaration(element.child("proto").ok_or("it has no <proto>")?)?;
        let parameters = element.elements().filter(|child| child.name == "param").map(declaration);
        let parameters =
            parameters.collect::<Result<Vec<_>, _>>().map_err(|why| format!("in {}, {why}", proto.name))?;
        if parameters.iter().map(|parameter| &parameter.name).collect::<BTreeSet<_>>().len() < parameters.len() {
            return Err(format!("two parameters of {} have the same name", proto.name));
        } else if self.registry.commands.contains_key(&proto.name) {
            return Err(format!("{} is already defined", proto.name));
        }
        let reference = |tag| element.child(tag).map(name_of).transpose();
        let command = Command {
            name: proto.name.clone(),
            result: proto.ty,
            result_group: proto.group,
            parameters,
            alias: reference("alias")?,
            vector_form: reference("vecequiv")?,
        };
        self.registry.commands.insert(proto.name, command);
        Ok(())
    }

    fn feature(&mut self, element: &Element<'_>) -> Result<(), Skipped> {
        let (name, api) = (name_of(element)?, required(element, "api")?.to_owned());
        let version = required(element, "number")?.parse()?;
        let changes = self.changes(element);
        self.registry.features.push(Feature { name, api, version, changes });
        Ok(())
    }

    fn extension(&mut self, element: &Element<'_>) -> Result<(), Skipped> {
        let name = name_of(element)?;
        if self.registry.extensions.contains_key(&name) {
            return Err(format!("{name} is already defined"));
        }
        let supported = required(element, "supported")?.split(['|', ',']).map(|api| api.trim().to_owned()).collect();
        let protect = element.attribute("protect").map(identifier).transpose()?;
        let changes = self.changes(element);
        self.registry.extensions.insert(name.clone(), Extension { name, supported, protect, changes });
        Ok(())
    }

    fn changes(&mut self, parent: &Element<'_>) -> Vec<Change> {
        let mut changes = Vec::new();
        for block in parent.elements().filter(|block| matches!(block.name, "require" | "remove")) {
            let (api, profile) = (optional(block, "api"), optional(block, "profile"));
            let mut change = Change { removes: block.name == "remove", api, profile, ..Change::default() };
            for item in block.elements() {
                let name = optional(item, "name").unwrap_or_default();
                match item.name {
                    "type" => change.types.push(name),
                    "enum" if self.registry.enums.contains_key(&name) => change.enums.push(name),
                    "command" if self.registry.commands.contains_key(&name) => change.commands.push(name),
                    "enum" | "command" => {
                        self.warn(item, format!("left out the {} `{name}`, which is not defined", item.name))
                    }
                    _ => {}
                }
            }
            changes.push(change);
        }
        changes
    }
}

/// A `<proto>` or a `<param>`.
fn declaration(element: &Element<'_>) -> Result<Parameter, Skipped> {
    let is_name = |node: &Node<'_>| matches!(node, Node::Element(child) if child.name == "name");
    let at = element.children.iter().position(is_name).ok_or_else(|| format!("a <{}> has no <name>", element.name))?;
    let name = identifier(xml::code(&element.children[at..=at]).trim())?;
    let (mut spelling, after) = (xml::code(&element.children[..at]), xml::code(&element.children[at + 1..]));
    let mut len = optional(element, "len");
    // An array parameter is a pointer.
    if let Some(count) = after.trim().strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        spelling.push('*');
        len = Some(count.to_owned());
    } else if !after.trim().is_empty() {
        return Err(format!("`{}` after {name} is not understood", after.trim()));
    }
    let ty =
        CType::parse(&spelling).ok_or_else(|| format!("the type `{}` of {name} is not understood", spelling.trim()))?;
    Ok(Parameter { name, ty, group: optional(element, "group"), len })
}

fn number(spelling: &str) -> Option<i128> {
    let (sign, digits) = spelling.strip_prefix('-').map_or((1, spelling), |digits| (-1, digits));
    let (radix, digits) = match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => (16, &digits[2..]),
        [b'0', _, ..] => (8, &digits[1..]),
        _ => (10, digits),
    };
    let value = sign * i128::from(u64::from_str_radix(digits, radix).ok().filter(|_| !digits.starts_with('+'))?);
    (value >= i64::MIN.into()).then_some(value)
}

fn optional(element: &Element<'_>, attribute: &str) -> Option<String> {
    element.attribute(attribute).map(str::to_owned)
}

fn required<'a>(element: &'a Element<'_>, attribute: &str) -> Result<&'a str, Skipped> {
    element.attribute(attribute).ok_or_else(|| format!("it has no `{attribute}`"))
}

fn name_of(element: &Element<'_>) -> Result<String, Skipped> {
    identifier(required(element, "name")?)
}

/// Names end up in code, so nothing else may pass for one.
fn identifier(name: &str) -> Result<String, Skipped> {
    if is_identifier(name) { Ok(name.to_owned()) } else { Err(format!("the name `{name}` is not an identifier")) }
}

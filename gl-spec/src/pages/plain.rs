//! A page saved as plain text, whose structure shows only in what stands alone on a line.

use super::document::{Builder, Document, Kind, Section};
use super::words::{is_command, is_enum};
use crate::text::{Problem, Text};

/// The first cells of the tables of requirements and of state variables.
const KEYS: [&str; 7] =
    ["header", "library", "dll", "description:", "attribute group:", "initial value:", "get command:"];

pub(super) fn read(text: &Text) -> Result<Document, Problem> {
    let mut builder = Builder::new(text);
    let mut section = Section::Summary;
    let mut previous = "";
    for (index, line) in text.content.lines().enumerate() {
        let line = line.trim();
        let continues = is_wrapped(std::mem::replace(&mut previous, line), line);
        builder.line = index + 1;
        builder.check()?;
        if let Some(named) = Section::named(line).filter(|_| !line.eq_ignore_ascii_case("description:")) {
            (section, builder.depth, previous) = (named, 0, "");
            builder.start(Kind::Heading);
            builder.push(line);
            builder.start(Kind::Text);
        } else if continues {
            builder.push(" ");
            builder.push(line);
        } else if let Some((term, rest)) = term(line, section) {
            builder.start(Kind::Term);
            builder.depth = if section == Section::Parameters && is_enum(term) { 2 } else { 1 };
            builder.push(term);
            builder.start(Kind::Text);
            builder.push(rest);
        } else {
            builder.start(Kind::Text);
            builder.push(line);
        }
    }
    builder.depth = 0;
    builder.finish()
}

/// Whether a line goes on with a sentence that an editor has broken.
fn is_wrapped(previous: &str, line: &str) -> bool {
    let is_unfinished = previous.ends_with(|last: char| last.is_alphanumeric() || last == ',');
    let starts_item = line.starts_with(|first: char| first.is_uppercase()) && !line.starts_with("GL_");
    let is_lone_name = !line.contains([' ', '.', ',']);
    previous.len() >= 50 && is_unfinished && !starts_item && !is_lone_name && !line.contains('\t')
}

/// The term that a line starts with, and the text after it.
fn term(line: &str, section: Section) -> Option<(&str, &str)> {
    if let Some(cells) = line.split_once('\t') {
        return Some(cells);
    }
    let starts_with = |key: &&str| line.get(..key.len()).is_some_and(|start| start.eq_ignore_ascii_case(key));
    let key = KEYS.into_iter().filter(|key| key.ends_with(':') || section == Section::Requirements).find(starts_with);
    if let Some(key) = key {
        return Some(line.split_at(key.len()));
    }
    let (first, rest) = line.split_once(' ').unwrap_or((line, ""));
    let is_word = !first.is_empty() && first.chars().all(|letter| letter.is_ascii_alphanumeric()) && !is_command(first);
    match rest.trim() {
        "" | "i" | "x" if is_enum(first) => Some((line, "")),
        "" if is_word && section == Section::Parameters => Some((line, "")),
        _ => None,
    }
}

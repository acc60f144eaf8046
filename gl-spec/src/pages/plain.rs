//! A page saved as plain text, whose structure shows only in how its lines start.
//!
//! The cells of a table may be parted by tabs, by line breaks or by mere spaces.

use std::collections::BTreeSet;

use super::document::{Builder, Document, Kind, Section};
use super::words::{is_enum, words};
use crate::text::{Problem, Text};

/// The first cells of the tables of requirements and of state variables.
const KEYS: [&str; 7] =
    ["header", "library", "dll", "description:", "attribute group:", "initial value:", "get command:"];

struct Layout {
    section: Section,
    /// The words of the prototypes, in lower case.
    declared: BTreeSet<String>,
    /// The line before announced an initial value, so an enum on this one is no term.
    awaits_value: bool,
    /// An attribute bit stands above, so an enum alone is one of its variables.
    is_below_bit: bool,
}

pub(super) fn read(text: &Text) -> Result<Document, Problem> {
    let mut builder = Builder::new(text);
    let mut layout =
        Layout { section: Section::Summary, declared: BTreeSet::new(), awaits_value: false, is_below_bit: false };
    let mut previous = "";
    for (index, line) in text.content.lines().enumerate() {
        let line = line.trim();
        let continues = is_wrapped(std::mem::replace(&mut previous, line), line);
        builder.line = index + 1;
        builder.check()?;
        if layout.section == Section::Parameters
            && let Some(name) = line.split([' ', '\t', ',']).next().filter(|word| is_enum(word))
        {
            builder.document.likely_rows.push((index + 1, name.to_owned()));
        }
        if let Some(named) = Section::named(line).filter(|_| !line.eq_ignore_ascii_case("description:")) {
            (layout.section, layout.is_below_bit, builder.depth, previous) = (named, false, 0, "");
            builder.start(Kind::Heading);
            builder.push(line);
            builder.start(Kind::Text);
        } else if line.is_empty() {
            continue;
        } else if let Some((depth, term, rest)) = layout.term(line).filter(|(_, term, _)| !continues || *term != line) {
            builder.start(Kind::Term);
            builder.depth = depth;
            builder.push(term);
            builder.start(Kind::Text);
            builder.push(rest);
        } else {
            if !continues {
                builder.start(Kind::Text);
            }
            builder.push(&format!(" {line}"));
        }
    }
    builder.depth = 0;
    builder.finish()
}

/// Whether a line goes on with a sentence that an editor has broken.
fn is_wrapped(previous: &str, line: &str) -> bool {
    let is_unfinished = previous.ends_with(|last: char| last.is_alphanumeric() || last == ',');
    let starts_item = line.starts_with(char::is_uppercase) && !line.starts_with("GL_");
    let is_lone_name = !line.contains([' ', '.', ',']);
    previous.len() >= 50 && is_unfinished && !starts_item && !is_lone_name && !line.contains('\t')
}

impl Layout {
    /// The term that a line starts with, its depth, and the text after it.
    fn term<'l>(&mut self, line: &'l str) -> Option<(usize, &'l str, &'l str)> {
        let starts_with = |key: &&str| line.get(..key.len()).is_some_and(|start| start.eq_ignore_ascii_case(key));
        let key = KEYS
            .into_iter()
            .filter(|key| key.ends_with(':') || self.section == Section::Requirements)
            .find(starts_with);
        let is_value = std::mem::replace(&mut self.awaits_value, line.eq_ignore_ascii_case("initial value:"));
        let depth = if self.section == Section::Parameters { 2 } else { 1 };
        if let Some(key) = key {
            return Some((1, &line[..key.len()], &line[key.len()..]));
        } else if self.section == Section::Syntax {
            self.declared.extend(words(&line.to_lowercase()));
            return None;
        }
        let (first, rest) = line.split_once('\t').unwrap_or((line, ""));
        let is_declared =
            |word: &str| word.starts_with(char::is_alphabetic) && self.declared.contains(&word.to_lowercase());
        // A column may be headed by the name of its parameter, with a capital.
        if self.section == Section::Parameters && first.split(',').all(|word| is_declared(word.trim())) {
            let is_heading = first.starts_with(char::is_uppercase) && first.contains(char::is_lowercase);
            return Some((if is_heading { 2 } else { 1 }, first, rest));
        }
        let (first, rest) = if rest.is_empty() { leading_enums(line).filter(|_| !is_value)? } else { (first, rest) };
        self.is_below_bit |= first.ends_with("_BIT");
        (first.contains("_BIT") || !self.is_below_bit).then_some((depth, first, rest))
    }
}

/// The enums at the start of a line, unless a sentence goes on from them.
fn leading_enums(line: &str) -> Option<(&str, &str)> {
    let mut length = 0;
    let mut expects_name = true;
    for piece in line.split_inclusive(' ') {
        let word = piece.trim_end_matches([' ', ',']);
        expects_name = match word {
            _ if expects_name && word.split(',').all(is_enum) => piece.trim_end().ends_with(','),
            "i" | "x" if length > 0 => false,
            "and" | "or" if length > 0 => true,
            _ => break,
        };
        length += piece.len();
    }
    let (names, rest) = line.split_at(length);
    let is_sentence = rest.starts_with(char::is_lowercase) && line.contains(['.', ':']) && !rest.starts_with("param");
    let is_remark =
        rest.starts_with(|first: char| first.is_lowercase() || first == '.') && rest.split(' ').count() <= 2;
    (length > 0 && !expects_name && !is_sentence && !is_remark).then_some((names.trim_end(), rest))
}

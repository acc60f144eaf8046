//! State variables: their records, their initial values and limits, and the attribute groups that list them.

use super::accepted::entries;
use super::document::{Block, Kind};
use super::reader::Reader;
use super::words::{after, before, commands, enums, is_enum, number, sentences, words};
use crate::facts::Fact;
use crate::table::Term;

/// The most elements that a variable has.
const MAX_ELEMENTS: usize = 32;

/// A value, if the words are nothing else: `(0, 0, -1)`, `GL_LESS`, `all 1's`.
fn value(words: &[String]) -> Option<Vec<Term>> {
    let mut terms = Vec::new();
    let mut sign = 1.0;
    for word in words {
        match word.as_str() {
            "(" | ")" | "," | ";" | "all" => {}
            "-" => sign = -1.0,
            "1's" => terms.push(Term::Number(-1.0)),
            "GL_TRUE" | "one" => terms.push(Term::Number(1.0)),
            "GL_FALSE" | "zero" | "0's" => terms.push(Term::Number(0.0)),
            name if is_enum(name) && !name.contains('\'') => terms.push(Term::Enum(name.to_owned())),
            _ => terms.push(Term::Number(std::mem::replace(&mut sign, 1.0) * number(word)?)),
        }
    }
    (1..=MAX_ELEMENTS).contains(&terms.len()).then_some(terms)
}

#[derive(Default)]
struct Record<'b> {
    name: Option<(usize, String)>,
    groups: Option<&'b Block>,
    initial: Option<&'b Block>,
}

/// Records: a name, then rows for its attribute groups, its initial value and its getter.
pub(super) fn read_records(reader: &mut Reader, blocks: &[Block]) {
    let mut record = Record::default();
    for (index, block) in blocks.iter().enumerate().filter(|(_, block)| block.kind == Kind::Term) {
        let cell = blocks.get(index + 1).filter(|next| next.kind == Kind::Text);
        match block.text.trim_end_matches(':').to_ascii_lowercase().as_str() {
            "attribute group" if block.text.ends_with(':') => record.groups = cell,
            "initial value" => record.initial = cell,
            "get command" => {
                let getter = cell.and_then(|cell| first_getter(&cell.text));
                state_record(reader, std::mem::take(&mut record), getter, block.line);
            }
            _ => {
                if let Some(name) = words(&block.text).into_iter().next().filter(|name| is_enum(name)) {
                    warn_if_unfinished(reader, &record);
                    record = Record { name: Some((block.line, name)), ..Record::default() };
                }
            }
        }
    }
    warn_if_unfinished(reader, &record);
}

/// Two links may stand in a cell with nothing between them.
fn first_getter(text: &str) -> Option<String> {
    commands(&words(&text.replace("glGet", " glGet"))).into_iter().next()
}

fn warn_if_unfinished(reader: &mut Reader, record: &Record) {
    if let Some((line, name)) = record.name.as_ref().filter(|_| record.groups.or(record.initial).is_some()) {
        reader.warn(*line, format!("the record of {name} has no `Get command`, so it is not read"));
    }
}

fn state_record(reader: &mut Reader, record: Record, getter: Option<String>, last_line: usize) {
    let (Some((line, name)), Some(getter)) = (record.name, getter) else {
        return reader.warn(last_line, "this record names no variable or no getter, so it is not read");
    };
    let subject = vec![format!("{getter}:{name}")];
    reader.state(line, subject.clone(), Fact::Variable);
    if let Some(cell) = record.groups {
        for group in cell.text.split(['/', ',']).map(|group| group.trim().replace(' ', "-")) {
            if group.starts_with(|first: char| first.is_alphabetic()) {
                let group = if is_enum(&group) { group } else { group.to_lowercase() };
                reader.state(cell.line, subject.clone(), Fact::Group(group));
            }
        }
    }
    if let Some(cell) = record.initial {
        match value(&words(&cell.text)) {
            Some(value) => reader.state(cell.line, subject, Fact::Initial { value, at: None }),
            None if cell.text.eq_ignore_ascii_case("identity") || !cell.text.contains(char::is_alphanumeric) => {}
            None => reader.warn(cell.line, format!("cannot read `{}` as the initial value of {name}", cell.text)),
        }
    }
}

/// Entries of a list that say "the initial value is 0" or "must be at least 8" of their term.
pub(super) fn read_entries(reader: &mut Reader, blocks: &[Block], depth: usize) {
    let Some(command) = reader.commands.first().cloned() else { return };
    for (term, body) in entries(blocks, depth) {
        let [name] = &enums(&words(&term.text))[..] else { continue };
        for block in body.iter().filter(|block| block.depth == depth) {
            for sentence in sentences(&block.text) {
                let subject = after(&sentence, "the initial").or_else(|| after(&sentence, "the default"));
                let subject =
                    subject.filter(|rest| !before(rest, "is").iter().any(|word| word == "for" || is_enum(word)));
                let initial = subject.and_then(|rest| value(after(rest, "is")?));
                let minimum = after(&sentence, "value must be at least").and_then(value);
                let fact = initial.map(|value| Fact::Initial { value, at: None }).or(minimum.map(Fact::Minimum));
                if let Some(fact) = fact {
                    reader.state(block.line, vec![format!("{command}:{name}")], fact);
                }
            }
        }
    }
}

/// A list whose terms are attribute bits, each over the variables that it saves. Those in mere words are left out.
pub(super) fn read_groups(reader: &mut Reader, blocks: &[Block]) {
    let mut group: Option<(String, usize)> = None;
    for block in blocks {
        let words = words(&block.text);
        group.take_if(|(_, depth)| block.depth < *depth);
        match &words[..] {
            [bit] if block.kind == Kind::Term && is_enum(bit) && bit.to_ascii_uppercase().contains("_BIT") => {
                group = Some((bit.clone(), block.depth));
            }
            _ => {
                let members = enums(before(&words, "where"));
                if let Some((bit, _)) = group.as_ref().filter(|(bit, _)| bit.ends_with("_BIT") && !members.is_empty()) {
                    reader.state(block.line, members, Fact::Group(bit.clone()));
                }
            }
        }
    }
}

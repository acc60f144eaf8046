//! The enums that parameters accept, and those that are accepted as the value of a name.

use std::collections::BTreeMap;

use super::document::{Block, Kind};
use super::reader::Reader;
use super::words::{after, before, enums, has, is_enum, number, sentences, words};
use crate::facts::Fact;

/// Each term at a depth, with the blocks that belong to it.
pub(super) fn entries(blocks: &[Block], depth: usize) -> impl Iterator<Item = (&Block, &[Block])> {
    let starts_entry = move |block: &Block| block.depth < depth || (block.depth == depth && block.kind == Kind::Term);
    let parts = blocks.chunk_by(move |_, next| !starts_entry(next)).filter_map(<[Block]>::split_first);
    parts.filter(move |(term, _)| term.kind == Kind::Term && term.depth == depth)
}

/// The enums that a term names. Of a translated one, only the anchors can be trusted.
fn names(reader: &Reader, term: &Block) -> Vec<String> {
    if reader.has_english {
        let words = words(&term.text);
        return if words.first().is_some_and(|word| is_enum(word)) {
            enums(before(&words, "where"))
        } else {
            Vec::new()
        };
    }
    let is_whole = |anchor: &&String| is_enum(anchor) && !anchor.contains("__") && !anchor.contains("_GL_");
    term.anchors
        .iter()
        .find(is_whole)
        .map(|anchor| anchor.trim_end_matches('_').replace("_i", "i"))
        .into_iter()
        .collect()
}

fn listed(reader: &Reader, blocks: &[Block], depth: usize) -> Vec<(usize, Vec<String>)> {
    let terms = entries(blocks, depth).map(|(term, _)| (term.line, names(reader, term)));
    terms.filter(|(_, names)| !names.is_empty()).collect()
}

/// The enums in running text, but for initial values, limits and what only an extension brings.
fn mentioned(blocks: &[Block], takes_numbers: bool) -> Vec<(usize, Vec<String>)> {
    let of_block = |block: &Block| {
        let mut members = Vec::new();
        for sentence in sentences(&block.text) {
            if ["initial", "default", "extension", "not"].iter().any(|word| has(&sentence, word)) {
                continue;
            }
            let sentence = before(&sentence, "where");
            let numbers = after(sentence, "must be").filter(|_| takes_numbers).unwrap_or_default();
            members.extend(numbers.iter().filter(|word| number(word).is_some()).cloned().chain(enums(sentence)));
        }
        (block.line, members)
    };
    blocks.iter().map(of_block).filter(|(_, members)| !members.is_empty()).collect()
}

/// Reads a section of parameters, which describes these commands. Gives the enum parameters that list nothing.
pub(super) fn read(reader: &mut Reader, blocks: &[Block], commands: &[String]) -> Vec<String> {
    let declared = commands.first().and_then(|command| reader.prototype_of(command));
    let declared: Vec<String> = declared.into_iter().flat_map(|own| &own.parameters).map(|own| own.0.clone()).collect();
    let described: Vec<_> = entries(blocks, 1).collect();
    if !reader.has_english && described.len() != declared.len() {
        if !described.is_empty() {
            reader.warn(blocks[0].line, "cannot tell which translated parameter is which");
        }
        return Vec::new();
    }
    let mut sets: BTreeMap<String, Vec<(usize, Vec<String>)>> = BTreeMap::new();
    for (index, (term, body)) in described.into_iter().enumerate() {
        let parameters = if reader.has_english { words(&term.text) } else { vec![declared[index].clone()] };
        for parameter in parameters.iter().filter_map(|word| reader.parameter_called(word)).take(16).collect::<Vec<_>>()
        {
            let is_enum = reader.is_enum_parameter(&parameter);
            if sets.contains_key(&parameter) || !(is_enum || reader.is_checked_as_enum(&parameter)) {
                continue;
            }
            let mut set = listed(reader, body, 2);
            if reader.has_english && (set.is_empty() || !is_enum) {
                set.extend(mentioned(&body[..body.iter().take_while(|block| block.depth == 1).count()], !is_enum));
            }
            let mut said = body.iter().filter(|_| set.is_empty()).flat_map(|block| sentences(&block.text));
            let same =
                said.find_map(|own| after(&own, "same symbolic constants")?.iter().find_map(|word| sets.get(word)));
            let set = same.cloned().unwrap_or(set);
            read_values(reader, body, 2);
            sets.insert(parameter, set);
        }
    }
    let unlisted = sets.iter().filter(|(_, set)| set.is_empty()).map(|(parameter, _)| parameter.clone()).collect();
    for (parameter, set) in sets {
        state(reader, commands, &parameter, set);
    }
    unlisted
}

/// A page's only enum parameter, if it lists nothing itself, accepts the terms of the description.
pub(super) fn read_description(reader: &mut Reader, blocks: &[Block], unlisted: Option<&String>) {
    if let Some(parameter) = unlisted {
        let (commands, set) = (reader.commands.clone(), listed(reader, blocks, 1));
        state(reader, &commands, parameter, set);
    }
    read_values(reader, blocks, 1);
}

fn state(reader: &mut Reader, commands: &[String], parameter: &str, set: Vec<(usize, Vec<String>)>) {
    for (line, members) in set {
        reader.state(line, commands.to_vec(), Fact::Accepts { parameter: parameter.to_owned(), members, since: None });
    }
}

/// The entry of a name lists its values as terms of their own, or after "symbolic constants ...:".
fn read_values(reader: &mut Reader, blocks: &[Block], depth: usize) {
    if !reader.has_english || !reader.parameter_names().iter().any(|name| name.starts_with("param")) {
        return;
    }
    for (term, body) in entries(blocks, depth) {
        let [name] = &names(reader, term)[..] else { continue };
        let mut members: Vec<String> =
            listed(reader, body, depth + 1).into_iter().flat_map(|(_, names)| names).collect();
        for sentence in body.iter().filter(|block| block.depth == depth).flat_map(|block| sentences(&block.text)) {
            let list = after(&sentence, "symbolic constants").and_then(|rest| after(rest, ":"));
            members.extend(enums(list.or_else(|| after(&sentence, "to either")).unwrap_or_default()));
        }
        if !members.is_empty() {
            reader.state_of_own(term.line, Fact::Values { name: name.clone(), members, since: None });
        }
    }
}

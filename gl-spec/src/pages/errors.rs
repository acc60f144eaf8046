//! A page's section of errors.

use super::accepted::entries;
use super::clauses::{self, Clause};
use super::document::{Block, Kind};
use super::phrases::{ALL_OTHERS, WITHOUT};
use super::reader::Reader;
use super::words::{after, has, is_enum, sentences, words};
use crate::facts::{Fact, is_spelt};
use crate::table::{Condition, Stack, Term};

/// More alternatives than this in one sentence are no error's description.
const MAX_ALTERNATIVES: usize = 64;

/// One way of making the error that a sentence describes.
#[derive(Clone, Default)]
struct Alternative {
    commands: Vec<String>,
    parts: Vec<String>,
}

pub(super) fn read(reader: &mut Reader, blocks: &[Block]) {
    let mut pending: Option<(usize, String)> = None;
    for block in &blocks[1..] {
        let mut sentences = sentences(&block.text);
        let Some(first) = sentences.first_mut() else { continue };
        let starts_error = is_enum(&first[0]) && (pending.is_none() || block.kind == Kind::Term);
        if starts_error {
            if let Some((line, code)) = pending.replace((block.line, first.remove(0))) {
                unread(reader, line, &code, "");
            }
            let cause = ["if", "when"].iter().filter_map(|word| after(&first[..first.len().min(6)], word));
            let lead = cause.map(|rest| first.len().min(6) - rest.len()).min().unwrap_or(0);
            if ["is", "may"].iter().any(|verb| first.first().is_some_and(|word| word == verb)) {
                first.drain(..lead);
            }
            if first.is_empty() {
                continue;
            }
        }
        let Some((line, code)) = pending.take() else {
            if block.kind == Kind::Term && block.text.to_ascii_uppercase().contains("GL") {
                reader.warn(block.line, format!("`{}` is no error code, so this row is not read", block.text));
            }
            continue;
        };
        // Later sentences mostly explain the first.
        for (index, sentence) in sentences.iter().enumerate() {
            if !read_sentence(reader, line, &code, sentence) && index == 0 {
                unread(reader, line, &code, &block.text);
            }
        }
    }
    if let Some((line, code)) = pending {
        unread(reader, line, &code, "");
    }
}

/// A list of the error codes says which of them any command raises for a wrong enum.
pub(super) fn read_general(reader: &mut Reader, blocks: &[Block]) {
    for (term, body) in entries(blocks, 1).filter(|(term, _)| is_enum(&term.text)) {
        let said = body.first().map(|block| words(&block.text)).unwrap_or_default();
        if has(&said, "unacceptable value") && has(&said, "enumerated argument") {
            reader.state_of_own(term.line, Fact::AnyWrongEnum { code: term.text.clone() });
        }
    }
}

fn unread(reader: &mut Reader, line: usize, code: &str, text: &str) {
    let start: String = text.chars().take(100).collect();
    let ellipsis = if start.len() < text.len() { "…" } else { "" };
    reader.warn(line, format!("cannot read when {code} is raised: \"{start}{ellipsis}\""));
    reader.state_of_own(line, Fact::Error { code: code.to_owned(), condition: None, without: None });
}

fn read_sentence(reader: &mut Reader, line: usize, code: &str, sentence: &[String]) -> bool {
    let parameters = reader.parameter_names();
    let Some(clauses) = clauses::parse(sentence, &parameters) else { return false };
    // Such a rule holds only for a sibling that has the parameter, as glVertexPointerEXT has `count`.
    for stray in clauses.iter().flat_map(|clause| &clause.subjects).filter(|subject| !parameters.contains(subject)) {
        reader.warn(line, format!("{code} speaks of `{stray}`, which is not in the prototype"));
    }
    let Some(alternatives) = alternatives(&clauses) else { return false };
    let mut facts = Vec::new();
    for Alternative { commands, parts } in alternatives {
        if parts == [ALL_OTHERS] {
            facts.push((commands, Fact::AloneInsideBeginEnd { code: code.to_owned() }));
            continue;
        }
        let without = parts.iter().find_map(|part| part.strip_prefix(WITHOUT)).map(str::to_owned);
        let parts: Vec<_> = parts.iter().filter(|part| !part.starts_with(WITHOUT)).map(|p| format!("({p})")).collect();
        let condition = match parts.join(" and ").parse() {
            Ok(Condition::StackFull(Stack::Attribute)) => Condition::StackFull(reader.attribute_stack),
            Ok(Condition::StackEmpty(Stack::Attribute)) => Condition::StackEmpty(reader.attribute_stack),
            Ok(condition) => condition,
            Err(_) => return false,
        };
        let commands = concerned(reader, &commands, &condition);
        let (condition, listed) = as_accepted_set(reader, condition);
        facts.extend(listed.map(|fact| (commands.clone(), fact)));
        facts.push((commands, Fact::Error { code: code.to_owned(), condition: Some(condition), without }));
    }
    facts.into_iter().for_each(|(commands, fact)| reader.state(line, commands, fact));
    true
}

/// Multiplies the clauses out: "a, and b or c is 0" is two errors.
fn alternatives(clauses: &[Clause]) -> Option<Vec<Alternative>> {
    let mut all = Vec::new();
    for conjunction in clauses.chunk_by(|_, next| next.conjoined) {
        let mut product = vec![Alternative::default()];
        for clause in conjunction {
            let meanings = meanings(clause);
            if all.len() + product.len() * meanings.len() > MAX_ALTERNATIVES {
                return None;
            }
            let extend = |earlier: &Alternative, meaning: &String| Alternative {
                commands: [&earlier.commands[..], &clause.commands].concat(),
                parts: earlier.parts.iter().chain([meaning]).cloned().collect(),
            };
            product = product.iter().flat_map(|earlier| meanings.iter().map(|own| extend(earlier, own))).collect();
        }
        all.extend(product);
    }
    Some(all)
}

fn meanings(clause: &Clause) -> Vec<String> {
    let mut meaning = clause.meaning.to_owned();
    for (index, capture) in clause.captures.iter().enumerate() {
        meaning = meaning.replace(&format!("${}", index + 1), capture);
    }
    let each = meaning.split("; ").flat_map(|part| match part.contains('$') {
        true => clause.subjects.iter().map(|subject| part.replace('$', subject)).collect(),
        false => vec![part.to_owned()],
    });
    each.collect()
}

/// The commands that a sentence names, or else those of the page that have the parameters of which it speaks.
fn concerned(reader: &Reader, named: &[String], condition: &Condition) -> Vec<String> {
    if !named.is_empty() {
        return named.iter().flat_map(|name| reader.commands_called(name)).collect();
    }
    let has = |command: &String, parameter: &str| {
        let mut own = reader.prototype_of(command).into_iter().flat_map(|prototype| &prototype.parameters);
        own.any(|(name, _)| is_spelt(name, parameter))
    };
    let mut spoken_of = condition.parameters();
    spoken_of.retain(|parameter| reader.commands.iter().any(|command| has(command, parameter)));
    reader.commands.iter().filter(|command| spoken_of.iter().all(|name| has(command, name))).cloned().collect()
}

/// "`mode` is not A or B" is the rule for an enum outside its set, and states the set as well.
fn as_accepted_set(reader: &Reader, condition: Condition) -> (Condition, Option<Fact>) {
    let excluded = |condition: &Condition| {
        let (Term::Parameter(parameter), terms) = condition.excluded()? else { return None };
        let names = terms.iter().map(|term| if let Term::Enum(name) = term { Some(name.clone()) } else { None });
        Some((parameter.clone(), names.collect::<Option<Vec<_>>>()?))
    };
    if let Some((parameter, members)) = excluded(&condition) {
        return (Condition::NotAccepted(parameter.clone()), Some(Fact::Accepts { parameter, members, since: None }));
    }
    let is_number = |parameter: &str| is_spelt("params", parameter) && !reader.is_enum_parameter(parameter);
    if let Condition::All(parts) = &condition
        && let [Condition::Compare(_, _, Term::Enum(name)), value] = &parts[..]
    {
        if matches!(value, Condition::NotAccepted(parameter) if is_number(parameter)) {
            return (Condition::ValueNotAccepted, None);
        } else if let Some((_, members)) = excluded(value).filter(|(parameter, _)| is_number(parameter)) {
            return (Condition::ValueNotAccepted, Some(Fact::Values { name: name.clone(), members, since: None }));
        }
    }
    (condition, None)
}

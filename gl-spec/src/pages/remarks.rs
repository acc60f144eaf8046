//! What a page says in passing: display lists, the first version, related queries, least depths and requirements.

use super::document::{Block, Kind};
use super::reader::Reader;
use super::words::{after, commands, enums, has, is_command, number, sentences, words};
use crate::facts::{Fact, FileKind};
use crate::table::{Lists, Term};

pub(super) fn read(reader: &mut Reader, blocks: &[Block]) {
    for block in blocks.iter().filter(|block| block.kind == Kind::Text) {
        let sentences = sentences(&block.text);
        for (index, sentence) in sentences.iter().enumerate() {
            read_lists(reader, block.line, sentence, sentences.get(index + 1));
            read_version(reader, block.line, sentence);
        }
    }
}

fn read_lists(reader: &mut Reader, line: usize, sentence: &[String], next: Option<&Vec<String>>) {
    let says = |phrases: &[&str]| phrases.iter().any(|phrase| has(sentence, phrase));
    let is_refused = says(&["cannot", "not allowed"]) && says(&["in display lists", "in a display list"]);
    let is_immediate = says(&["not compiled", "not be compiled", "executed immediately", "executes immediately"]);
    if !(is_refused || (is_immediate && says(&["list", "lists"]))) {
        return;
    }
    let list = next.filter(|next| commands(sentence).is_empty() && has(next, "these commands are"));
    let list = list.map_or(sentence, Vec::as_slice);
    let mut named = Vec::new();
    for (index, word) in list.iter().enumerate().filter(|(_, word)| is_command(word)) {
        if has(&list[index.saturating_sub(3)..index], "all of the") {
            named.push(format!("{word}*"));
        } else {
            named.extend(reader.commands_called(word));
        }
    }
    if named.is_empty() && says(&["this function", "the function", "this command", "these functions", "it is"]) {
        named.clone_from(&reader.commands);
    }
    let is_for_proxies = enums(sentence).iter().any(|name| name.starts_with("GL_PROXY_"));
    reader.state(line, named, Fact::Lists(if is_for_proxies { Lists::CompiledExceptProxies } else { Lists::Executed }));
}

fn read_version(reader: &mut Reader, line: usize, sentence: &[String]) {
    if !(has(sentence, "available only") || has(sentence, "only available")) || !enums(sentence).is_empty() {
        return;
    }
    let version = after(sentence, "version").and_then(|rest| rest.iter().take(2).find_map(|word| word.parse().ok()));
    if let Some(version) = version {
        let named = commands(sentence).iter().flat_map(|name| reader.commands_called(name)).collect();
        reader.state(line, named, Fact::Since(version));
    }
}

/// Paragraphs that are a getter alone, or a getter "with argument" an enum.
pub(super) fn read_queries(reader: &mut Reader, blocks: &[Block]) {
    let mut limits = Vec::new();
    for block in blocks {
        let words = words(&block.text);
        let Some((getter, rest)) = words.split_first().filter(|(getter, _)| is_command(getter)) else { continue };
        let names = match rest {
            [] if block.depth == 0 => vec![None],
            [with, ..] if with == "with" => enums(rest).into_iter().map(Some).collect(),
            _ => Vec::new(),
        };
        for name in names {
            limits.extend(name.clone().filter(|name| name.starts_with("GL_MAX_")));
            reader.state_of_own(block.line, Fact::Query { getter: getter.clone(), name });
        }
    }
    reader.limits.extend(limits);
}

/// "The depth of the stack is at least 16" gives a minimum, if the page's queries name just one limit.
pub(super) fn read_least_depth(reader: &mut Reader, blocks: &[Block]) {
    let [limit] = &reader.limits.clone()[..] else { return };
    for block in blocks {
        for sentence in sentences(&block.text).iter().filter(|sentence| has(sentence, "depth")) {
            if let Some([least]) = after(sentence, "at least").filter(|_| has(sentence, "stack"))
                && let Some(least) = number(least)
            {
                reader.state(block.line, vec![limit.clone()], Fact::Minimum(vec![Term::Number(least)]));
            }
        }
    }
}

/// The header, the import library and the DLL go by their endings, in any language.
pub(super) fn read_file_name(reader: &mut Reader, line: usize, text: &str) {
    let is_name = |stem: &str| !stem.is_empty() && stem.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let Some((_, ending)) = text.split_once('.').filter(|(stem, _)| is_name(stem)) else { return };
    let kind = match ending.to_ascii_lowercase().as_str() {
        "h" => FileKind::Header,
        "lib" => FileKind::Library,
        "dll" => FileKind::Dll,
        _ => return,
    };
    // Windows ignores case, and the pages are not consistent in it.
    reader.state_of_own(line, Fact::Needs(kind, text.to_ascii_lowercase()));
}

//! Files of facts: `page`, then `about` with the subjects of the facts below it.

use std::collections::BTreeMap;
use std::fmt::Write;

use super::{Fact, MAX_SUBJECTS, Page, Publisher, Statement};
use crate::text::{Problem, Text};

const FORMAT: u32 = 1;

/// The numbered lines of a file of facts or corrections, without its title, its format line and its comments.
/// A line that ends in a backslash goes on in the next. One that starts with any of `keywords` is no title.
pub(crate) fn lines(text: &Text, keywords: &[&str]) -> Result<Vec<(usize, String)>, Problem> {
    let mut lines: Vec<(usize, String)> = Vec::new();
    let mut continues = false;
    for (index, line) in text.content.lines().enumerate() {
        let line = line.split('#').next().unwrap_or_default().trim();
        let own = line.trim_end_matches('\\');
        match lines.last_mut() {
            _ if line.is_empty() => continue,
            Some((_, start)) if continues => start.extend([" ", own]),
            _ => lines.push((index + 1, own.to_owned())),
        }
        continues = line.ends_with('\\');
    }
    if continues {
        return Err(text.problem_at(text.content.len(), "ends in a backslash, so it is truncated"));
    }
    let starts_with = |line: &str, keyword: &str| {
        line.split_whitespace().next().is_some_and(|word| word == keyword || word == keyword.to_ascii_uppercase())
    };
    let is_title = |line: &str| format_of(line).is_none() && !keywords.iter().any(|own| starts_with(line, own));
    let start =
        usize::from(matches!(&lines[..], [(_, first), (_, next), ..] if is_title(first) && format_of(next).is_some()));
    let (line, message) = match lines.get(start).map(|(line, content)| (*line, format_of(content))) {
        Some((_, Some(version))) if version.parse() == Ok(FORMAT) => return Ok(lines.split_off(start + 1)),
        Some((line, Some(version))) => (line, format!("has format {version}, but this version reads format {FORMAT}")),
        other => (
            other.map_or(1, |own| own.0),
            format!("must start with `format {FORMAT}`; above it may stand only a title line and `#` comments"),
        ),
    };
    Err(Problem::new(&text.name, Some(line), message))
}

fn format_of(line: &str) -> Option<&str> {
    match line.split_whitespace().collect::<Vec<_>>()[..] {
        [word, version] if word.eq_ignore_ascii_case("format") => Some(version),
        _ => None,
    }
}

pub(crate) fn subjects(names: &str) -> Result<Vec<String>, String> {
    match names.split_whitespace().nth(MAX_SUBJECTS) {
        Some(_) => Err(format!("names more subjects than the limit of {MAX_SUBJECTS}")),
        None => Ok(names.split_whitespace().map(str::to_owned).collect()),
    }
}

pub fn parse(text: &Text) -> Result<Vec<Page>, Problem> {
    let mut pages: Vec<Page> = Vec::new();
    let mut about = Vec::new();
    for (line, content) in lines(text, &["page", "about"])? {
        let refuse = |message: String| Problem::new(&text.name, Some(line), message);
        match content.split_once(' ').unwrap_or((&content, "")) {
            ("page", page) => {
                pages.push(match page.split_once(' ') {
                    Some(("khronos", name)) => Page::new(name, Publisher::Khronos),
                    Some(("microsoft", name)) => Page::new(name, Publisher::Microsoft),
                    _ => return Err(refuse("expected `page khronos|microsoft FILE`".into())),
                });
                about.clear();
            }
            ("about", names) => about = subjects(names).map_err(refuse)?,
            _ => {
                let page = pages.last_mut().filter(|_| !about.is_empty());
                let page = page.ok_or_else(|| refuse("a fact needs `page` and `about` above it".into()))?;
                page.statements.push(Statement {
                    line,
                    subjects: about.clone(),
                    fact: content.parse().map_err(refuse)?,
                });
                page.check_size()?;
            }
        }
    }
    Ok(pages)
}

/// Sorted by publisher, page and subject, so that a new import shows as a small difference.
pub fn write(pages: &[Page]) -> String {
    let mut pages: Vec<&Page> = pages.iter().collect();
    pages.sort_by_key(|page| (page.publisher, page.file_name()));
    let mut text =
        format!("format {FORMAT}\n# Written by `glassbox import`: what the pages say, right or wrong. Do not edit.\n");
    for page in pages {
        let publisher = if page.publisher == Publisher::Khronos { "khronos" } else { "microsoft" };
        let _ = writeln!(text, "\npage {publisher} {}", page.file_name().replace('#', "_"));
        for (subjects, facts) in page.facts_by_subjects() {
            let _ = writeln!(text, "about {}", subjects.join(" "));
            text.extend(facts.iter().map(|fact| format!("  {fact}\n")));
        }
    }
    text
}

impl Page {
    /// Without repeats, and with the enums of one parameter gathered into one fact.
    pub fn facts_by_subjects(&self) -> BTreeMap<&[String], Vec<Fact>> {
        type PlacesByParameter = BTreeMap<String, usize>;
        let mut gathered: BTreeMap<&[String], (Vec<Fact>, PlacesByParameter)> = BTreeMap::new();
        for Statement { subjects, fact, .. } in &self.statements {
            let (facts, places) = gathered.entry(subjects).or_default();
            let key = match fact {
                Fact::Accepts { parameter, .. } => parameter.clone(),
                Fact::Error { condition: None, .. } => format!("unread {}", facts.len()),
                _ => fact.to_string(),
            };
            let place = *places.entry(key).or_insert(facts.len());
            match (facts.get_mut(place), fact) {
                (None, _) => facts.push(fact.clone()),
                (Some(Fact::Accepts { members, .. }), Fact::Accepts { members: more, .. }) => {
                    members.extend_from_slice(more)
                }
                _ => {}
            }
        }
        for fact in gathered.values_mut().flat_map(|(facts, _)| facts) {
            if let Fact::Accepts { members, .. } | Fact::Values { members, .. } = fact {
                members.sort();
                members.dedup();
            }
        }
        gathered.into_iter().map(|(subjects, (facts, _))| (subjects, facts)).collect()
    }
}

//! Parses a sentence into clauses joined by "and" and "or", each of which one of the phrases must fit.

use std::cell::Cell;
use std::sync::LazyLock;

use super::phrases::PHRASES;
use super::words::{is_enum, number};

/// The longest real sentence has about 120.
const MAX_WORDS: usize = 250;
/// Bounds the search, and so the time that a page can take, in steps for each word of a sentence.
const STEPS_PER_WORD: usize = 300;

static PATTERNS: LazyLock<Vec<(Vec<&str>, &str)>> =
    LazyLock::new(|| PHRASES.iter().map(|(phrase, meaning)| (phrase.split(' ').collect(), *meaning)).collect());

#[derive(Clone, Debug, Default)]
pub(super) struct Clause {
    /// "and" joins it to the clause before.
    pub conjoined: bool,
    pub meaning: &'static str,
    /// Parameters, and perhaps words that the page mistakes for parameters.
    pub subjects: Vec<String>,
    pub commands: Vec<String>,
    pub captures: Vec<String>,
}

/// Drops articles and tenses, in which Microsoft's wording differs from Khronos'.
fn simplified(sentence: &[String]) -> Vec<&str> {
    let is = |word: &str, among: &[&str]| among.iter().any(|own| own.eq_ignore_ascii_case(word));
    let kept = sentence.iter().filter(|word| !is(word, &["a", "an", "the", "either", "parameter"]));
    let words = kept.map(|word| match word.as_str() {
        "was" | "were" | "are" => "is",
        "did" => "does",
        "zero" => "0",
        "nor" => "or",
        word => word,
    });
    let mut words: Vec<&str> = words.skip_while(|word| is(word, &["indicates", "that", "/"])).collect();
    words.dedup_by(|word, previous| *word == "is" && *previous == "is");
    words
}

pub(super) fn parse(sentence: &[String], parameters: &[String]) -> Option<Vec<Clause>> {
    let words = simplified(sentence);
    if words.len() > MAX_WORDS {
        return None;
    }
    let parser = Parser { parameters, steps: Cell::new(STEPS_PER_WORD * words.len()) };
    parser.clauses(&words, &[]).map(|mut clauses| {
        clauses.reverse();
        clauses
    })
}

type Words<'w> = &'w [&'w str];

struct Parser<'p> {
    parameters: &'p [String],
    steps: Cell<usize>,
}

impl Parser<'_> {
    /// The clauses that make up all of `words`, the last one first.
    fn clauses(&self, words: Words, subjects: &[String]) -> Option<Vec<Clause>> {
        let mut fits = Vec::new();
        for (pattern, meaning) in PATTERNS.iter() {
            self.fit(pattern, words, &Clause { meaning, subjects: subjects.to_vec(), ..Clause::default() }, &mut fits);
        }
        fits.into_iter().find_map(|(left, clause)| {
            let rest = &words[words.len() - left..];
            let joint = rest.iter().take_while(|word| [",", ";", "or", "and", "if", "when"].contains(word)).count();
            let (joint, next) = rest.split_at(joint);
            if next.first().is_none_or(|word| *word == "where") {
                return Some(vec![clause]);
            } else if joint.is_empty() {
                return None;
            }
            let mut clauses = self.clauses(next, &clause.subjects)?;
            // A bare comma means what the next joint means: "a, b, and c".
            let follows_list = joint == [","] && clauses.iter().rev().nth(1).is_some_and(|third| third.conjoined);
            clauses.last_mut()?.conjoined = joint.contains(&"and") || follows_list;
            clauses.push(clause);
            Some(clauses)
        })
    }

    /// Adds each way in which the pattern fits the start of the words, with the number of words that it leaves.
    fn fit(&self, pattern: &[&str], words: Words, clause: &Clause, fits: &mut Vec<(usize, Clause)>) {
        let Some(steps) = self.steps.get().checked_sub(1) else { return };
        self.steps.set(steps);
        let Some((&part, pattern)) = pattern.split_first() else { return fits.push((words.len(), clause.clone())) };
        let mut capture = |found: Option<(usize, String)>| {
            if let Some((length, text)) = found {
                let captures = clause.captures.iter().cloned().chain([text]).collect();
                self.fit(pattern, &words[length..], &Clause { captures, ..clause.clone() }, fits);
            }
        };
        match part {
            "<enum>" => capture(words.first().filter(|word| is_enum(word)).map(|word| (1, word.to_string()))),
            "<term>" => capture(self.term(words)),
            "<set>" => {
                let (length, members) = list(words, |word| is_enum(word) || number(word).is_some());
                capture((length > 0).then(|| (length, members.join(", "))));
            }
            "<subject>" => {
                for (length, subjects) in self.subjects(words) {
                    self.fit(pattern, &words[length..], &Clause { subjects, ..clause.clone() }, fits);
                }
                if !clause.subjects.is_empty() {
                    self.fit(pattern, &words[usize::from(words.first() == Some(&"it"))..], clause, fits);
                }
            }
            "<commands>" => {
                let skipped =
                    words.iter().take(2).take_while(|word| matches!(**word, "function" | "This" | "this")).count();
                let (length, commands) = list(&words[skipped..], |word| word.starts_with("gl"));
                if skipped + length > 0 {
                    self.fit(pattern, &words[skipped + length..], &Clause { commands, ..clause.clone() }, fits);
                }
            }
            "..." if pattern.is_empty() => fits.push((0, clause.clone())),
            "..." => {
                // Words are skipped only within one clause, so that no alternative is swallowed unread.
                let reach = words.windows(2).position(|pair| pair == ["or", "if"]).unwrap_or(words.len());
                (0..=reach).for_each(|skipped| self.fit(pattern, &words[skipped..], clause, fits));
            }
            _ => {
                let choices = part.strip_suffix('?').unwrap_or(part);
                if words.first().is_some_and(|word| choices.split('|').any(|own| own.eq_ignore_ascii_case(word))) {
                    self.fit(pattern, &words[1..], clause, fits);
                }
                if part.ends_with('?') {
                    self.fit(pattern, words, clause, fits);
                }
            }
        }
    }

    /// The parameter that a word names: in any case, or cut short as `near` for `nearVal`.
    fn parameter(&self, word: &str) -> Option<String> {
        let word = word.to_ascii_lowercase();
        let is_short_for = |own: &&String| word.len() > 2 && own.to_ascii_lowercase().starts_with(&word);
        let exact = self.parameters.iter().find(|own| own.eq_ignore_ascii_case(&word));
        let is_value = word == "params" && self.parameters.iter().any(|own| own == "param");
        exact.or_else(|| self.parameters.iter().find(is_short_for)).cloned().or(is_value.then(|| "param".to_owned()))
    }

    /// One parameter, or a list that starts with one.
    fn subjects(&self, words: Words) -> Vec<(usize, Vec<String>)> {
        let Some(first) = words.first().and_then(|word| self.parameter(word)) else { return Vec::new() };
        let (length, names) = list(words, |word| word.chars().all(|letter| letter.is_ascii_alphanumeric()));
        let names = names.into_iter().map(|name| self.parameter(&name).unwrap_or(name)).collect();
        if length > 1 { vec![(length, names), (1, vec![first])] } else { vec![(1, vec![first])] }
    }

    fn term(&self, words: Words) -> Option<(usize, String)> {
        Some(match *words {
            [left, "+", right, ..] if number(left).is_some() && is_enum(right) => (3, format!("{left} + get({right})")),
            ["return" | "returned", "value", "of", name, ..] if is_enum(name) => (4, format!("get({name})")),
            ["-", word, ..] if number(word).is_some() => (2, format!("-{word}")),
            ["one", ..] => (1, "1".to_owned()),
            [word, ..] if number(word).is_some() => (1, word.to_owned()),
            [word, ..] if is_enum(word) => (1, format!("get({word})")),
            _ => (1, self.parameter(words.first()?)?),
        })
    }
}

/// The members of "a, b, or c" at the start of the words, and how many words that takes.
fn list(words: Words, is_member: impl Fn(&str) -> bool) -> (usize, Vec<String>) {
    let (mut length, mut members) = (0, Vec::new());
    loop {
        let joint = words[length..].iter().take(2).take_while(|word| length > 0 && [",", "or"].contains(word)).count();
        match words.get(length + joint) {
            Some(word) if is_member(word) && (joint > 0 || length == 0) => members.push(word.to_string()),
            _ => return (length, members),
        }
        length += joint + 1;
    }
}

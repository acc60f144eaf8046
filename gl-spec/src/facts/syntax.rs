//! A fact as one line of text.

use std::fmt;
use std::str::FromStr;

use super::{Fact, FileKind, Prototype};
use crate::Version;
use crate::table::{Lists, Term};

impl fmt::Display for Lists {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Compiled => "compiled",
            Self::Executed => "executed",
            Self::CompiledExceptProxies => "compiled-except-proxies",
        })
    }
}

impl fmt::Display for Fact {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fn tail(word: &str, value: &Option<impl fmt::Display>) -> String {
            value.as_ref().map(|value| format!("{word}{value}")).unwrap_or_default()
        }
        let terms = |terms: &[Term]| terms.iter().map(Term::to_string).collect::<Vec<_>>().join(" ");
        match self {
            Self::Prototype(prototype) => write!(f, "prototype {prototype}"),
            Self::Error { code, condition: None, .. } => write!(f, "error {code} unread"),
            Self::Error { code, condition: Some(condition), without } => {
                write!(f, "error {code} when {condition}{}", tail(" without ", without))
            }
            Self::AloneInsideBeginEnd { code } => write!(f, "alone-inside-begin-end {code}"),
            Self::AnyWrongEnum { code } => write!(f, "any-wrong-enum {code}"),
            Self::Accepts { parameter, members, since } => {
                write!(f, "accepts {parameter} = {}{}", members.join(" "), tail(" since ", since))
            }
            Self::Values { name, members, since } => {
                write!(f, "values {name} = {}{}", members.join(" "), tail(" since ", since))
            }
            Self::Lists(lists) => write!(f, "lists {lists}"),
            Self::Query { getter, name } => write!(f, "query {getter}{}", tail(" ", name)),
            Self::Since(version) => write!(f, "since {version}"),
            Self::Needs(kind, name) => write!(f, "{} {name}", kind.name()),
            Self::Variable => f.write_str("variable"),
            Self::Group(group) => write!(f, "group {group}"),
            Self::Initial { value, at } => write!(f, "initial {}{}", terms(value), tail(" at ", at)),
            Self::Minimum(value) => write!(f, "minimum {}", terms(value)),
        }
    }
}

impl FromStr for Fact {
    type Err = String;

    fn from_str(line: &str) -> Result<Self, String> {
        let words: Vec<&str> = line.split_whitespace().collect();
        let owned = |word: &str| word.to_owned();
        let terms = |words: &[&str]| words.iter().map(|word| word.parse()).collect::<Result<Vec<Term>, String>>();
        let error = |code: &str, condition: &[&str], without: Option<&str>| -> Result<Self, String> {
            Ok(Self::Error {
                code: owned(code),
                condition: Some(condition.join(" ").parse()?),
                without: without.map(owned),
            })
        };
        Ok(match words[..] {
            ["prototype", ref code @ ..] => {
                Self::Prototype(Prototype::parse(&code.join(" ")).ok_or("cannot read the prototype")?)
            }
            ["error", code, "unread"] => Self::Error { code: owned(code), condition: None, without: None },
            ["error", code, "when", ref condition @ .., "without", extension] => {
                error(code, condition, Some(extension))?
            }
            ["error", code, "when", ref condition @ ..] => error(code, condition, None)?,
            ["alone-inside-begin-end", code] => Self::AloneInsideBeginEnd { code: owned(code) },
            ["any-wrong-enum", code] => Self::AnyWrongEnum { code: owned(code) },
            ["accepts", parameter, "=", ref rest @ ..] => {
                let (members, since) = members(rest)?;
                Self::Accepts { parameter: owned(parameter), members, since }
            }
            ["values", name, "=", ref rest @ ..] => {
                let (members, since) = members(rest)?;
                Self::Values { name: owned(name), members, since }
            }
            ["lists", "compiled"] => Self::Lists(Lists::Compiled),
            ["lists", "executed"] => Self::Lists(Lists::Executed),
            ["lists", "compiled-except-proxies"] => Self::Lists(Lists::CompiledExceptProxies),
            ["query", getter] => Self::Query { getter: owned(getter), name: None },
            ["query", getter, name] => Self::Query { getter: owned(getter), name: Some(owned(name)) },
            ["since", version] => Self::Since(version.parse()?),
            ["header", name] => Self::Needs(FileKind::Header, owned(name)),
            ["library", name] => Self::Needs(FileKind::Library, owned(name)),
            ["dll", name] => Self::Needs(FileKind::Dll, owned(name)),
            ["variable"] => Self::Variable,
            ["group", group] => Self::Group(owned(group)),
            ["initial", ref value @ .., "at", index] if !value.is_empty() => {
                let at = index.parse().map_err(|_| format!("`{index}` is no index"))?;
                Self::Initial { value: terms(value)?, at: Some(at) }
            }
            ["initial", ref value @ ..] if !value.is_empty() => Self::Initial { value: terms(value)?, at: None },
            ["minimum", ref value @ ..] if !value.is_empty() => Self::Minimum(terms(value)?),
            _ => return Err(expected(words.first().unwrap_or(&""))),
        })
    }
}

fn members(words: &[&str]) -> Result<(Vec<String>, Option<Version>), String> {
    let (members, since) = match words {
        [members @ .., "since", version] => (members, Some(version.parse()?)),
        _ => (words, None),
    };
    if members.is_empty() {
        return Err("expected enums after `=`".into());
    }
    Ok((members.iter().map(|member| member.to_string()).collect(), since))
}

fn expected(keyword: &str) -> String {
    const FORMS: [&str; 7] = [
        "error CODE when CONDITION [without EXTENSION]",
        "accepts PARAMETER = ENUM... [since VERSION]",
        "values NAME = ENUM... [since VERSION]",
        "lists compiled|executed|compiled-except-proxies",
        "group BIT",
        "initial VALUE... [at INDEX]",
        "minimum VALUE...",
    ];
    match FORMS.iter().find(|form| form.split(' ').next() == Some(keyword)) {
        Some(form) => format!("expected `{form}`"),
        None => {
            format!("`{keyword}` starts no fact; expected error, accepts, values, lists, group, initial or minimum")
        }
    }
}

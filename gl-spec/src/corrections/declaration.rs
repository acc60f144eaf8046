//! Declarations: what is offered, and the shapes of commands and variables, of which pages say nothing.

use crate::Version;
use crate::facts::Prototype;
use crate::table::{Condition, Extent, NamedCondition, Scalar, Source, Sourced, Storage, Term, Type, Variable};
use crate::text::closest;

pub(super) const KEYWORDS: [&str; 22] = [
    "cite",
    "about",
    "state",
    "drop",
    "instead",
    "version",
    "extension",
    "require",
    "declare",
    "tuple",
    "normalized",
    "reads-arrays",
    "padded",
    "late",
    "stores",
    "sets",
    "series",
    "enum",
    "memory",
    "section",
    "variable",
    "condition",
];

#[derive(Clone, Copy, Debug)]
pub(crate) enum Trait {
    Tuple,
    Normalized,
    ReadsArrays,
    Padded,
}

#[derive(Clone, Debug)]
pub(crate) enum Declaration {
    Version(Version),
    Extension {
        name: String,
        since: Version,
    },
    /// A command or an enum that the registry has, but does not list under this extension.
    Require {
        extension: String,
        name: String,
    },
    /// A command that the registry lacks.
    Command {
        extension: String,
        prototype: Prototype,
    },
    Trait {
        family: String,
        kind: Trait,
    },
    Sets {
        family: String,
        getter: String,
    },
    Late {
        family: String,
        parameter: String,
    },
    Stores {
        family: String,
        parameter: String,
        variable: String,
    },
    Series {
        name: String,
        first: String,
        limit: String,
    },
    EnumUse {
        ty: String,
        family: String,
        parameter: String,
    },
    EnumMember {
        ty: String,
        name: String,
    },
    Memory {
        family: String,
        parameter: String,
        extent: Extent,
    },
    Variable(Box<Variable>),
    Condition {
        name: String,
        condition: NamedCondition,
    },
}

/// What the variables under a `section` line share.
pub(super) struct Section {
    scope: String,
    getter: String,
    storage: Storage,
    affects: Vec<String>,
}

impl Default for Section {
    fn default() -> Self {
        Self { scope: "context".into(), getter: "Get".into(), storage: Storage::Stored, affects: Vec::new() }
    }
}

impl Declaration {
    pub(super) fn parse(keyword: &str, rest: &str, section: &mut Section) -> Result<Vec<Self>, String> {
        let (head, tail) = rest.split_once('=').map_or((rest, ""), |(head, tail)| (head.trim(), tail.trim()));
        let words: Vec<String> = rest.split_whitespace().map(str::to_owned).collect();
        let listed = || tail.split_whitespace().map(str::to_owned);
        let traits = |kind: Trait| words.iter().map(|family| Self::Trait { family: family.clone(), kind }).collect();
        let parsed: Vec<Self> = match (keyword, &words[..]) {
            ("version", [version]) => vec![Self::Version(version.parse()?)],
            ("extension", [since, names @ ..]) => {
                let since = since.parse()?;
                names.iter().map(|name| Self::Extension { name: name.clone(), since }).collect()
            }
            ("require", _) => listed().map(|name| Self::Require { extension: head.into(), name }).collect(),
            ("declare", _) => {
                let prototype = Prototype::parse(tail).ok_or("expected `declare EXTENSION = PROTOTYPE`")?;
                vec![Self::Command { extension: head.into(), prototype }]
            }
            ("tuple", _) => traits(Trait::Tuple),
            ("normalized", _) => traits(Trait::Normalized),
            ("reads-arrays", _) => traits(Trait::ReadsArrays),
            ("padded", _) => traits(Trait::Padded),
            ("late", _) => {
                let late = |word: &String| use_of(word).map(|(family, parameter)| Self::Late { family, parameter });
                words.iter().map(late).collect::<Result<_, _>>()?
            }
            ("stores", _) => {
                let (family, parameter) = use_of(head)?;
                listed()
                    .map(|variable| Self::Stores { family: family.clone(), parameter: parameter.clone(), variable })
                    .collect()
            }
            ("sets", _) => listed().map(|family| Self::Sets { family, getter: head.into() }).collect(),
            ("series", [name, first, limit]) => {
                vec![Self::Series { name: name.clone(), first: first.clone(), limit: limit.clone() }]
            }
            ("enum", _) => enum_type(identifier(head)?, tail)?,
            ("memory", _) => {
                let (family, parameter) = use_of(head)?;
                vec![Self::Memory { family, parameter, extent: extent(tail)? }]
            }
            ("section", _) => {
                *section = parse_section(&words)?;
                return Ok(Vec::new());
            }
            ("variable", _) => listed().map(|name| variable(head, &name, section)).collect::<Result<_, _>>()?,
            ("condition", _) if !tail.is_empty() => {
                let (name, parameters) = call(head)?;
                let parameters = parameters.iter().map(Term::to_string).collect();
                vec![Self::Condition { name, condition: NamedCondition { parameters, meaning: tail.into() } }]
            }
            _ if KEYWORDS.contains(&keyword) => Vec::new(),
            _ => {
                let hint = closest(keyword, KEYWORDS).map(|known| format!("; did you mean `{known}`?"));
                return Err(format!("`{keyword}` starts no correction{}", hint.unwrap_or_default()));
            }
        };
        if parsed.is_empty() { Err(format!("this `{keyword}` is incomplete")) } else { Ok(parsed) }
    }
}

/// These names become those of generated code.
fn identifier(name: &str) -> Result<String, String> {
    let is_fit = name.starts_with(|first: char| first.is_ascii_alphabetic())
        && name.chars().all(|letter| letter.is_ascii_alphanumeric() || "_-".contains(letter));
    if is_fit { Ok(name.to_owned()) } else { Err(format!("`{name}` is no name")) }
}

fn use_of(word: &str) -> Result<(String, String), String> {
    let (family, parameter) = word.split_once('.').ok_or(format!("expected FAMILY.PARAMETER at `{word}`"))?;
    Ok((family.to_owned(), parameter.to_owned()))
}

fn enum_type(ty: String, tail: &str) -> Result<Vec<Declaration>, String> {
    let (uses, members) = tail.split_once('+').unwrap_or((tail, ""));
    let uses = uses
        .split_whitespace()
        .map(|word| use_of(word).map(|(family, parameter)| Declaration::EnumUse { ty: ty.clone(), family, parameter }));
    let members =
        members.split_whitespace().map(|name| Ok(Declaration::EnumMember { ty: ty.clone(), name: name.into() }));
    uses.chain(members).collect()
}

/// `name(term, ...)`.
fn call(text: &str) -> Result<(String, Vec<Term>), String> {
    match format!("@{text}").parse()? {
        Condition::Named { name, arguments } => Ok((name, arguments)),
        _ => Err(format!("expected NAME(ARGUMENT, ...) at `{text}`")),
    }
}

fn extent(text: &str) -> Result<Extent, String> {
    if let Some(function) = text.strip_prefix("named ") {
        let (name, arguments) = call(function)?;
        return Ok(Extent::Named { name, arguments: arguments.iter().map(Term::to_string).collect() });
    }
    let (name, arguments) = call(text)?;
    match (name.as_str(), &arguments[..]) {
        ("elements", [count]) => Ok(Extent::Elements(count.clone())),
        ("image", [format, ty, width, height, depth]) => {
            Ok(Extent::Image { format: format.clone(), ty: ty.clone(), size: [width, height, depth].map(Term::clone) })
        }
        _ => Err("expected elements(COUNT), image(FORMAT, TYPE, WIDTH, HEIGHT, DEPTH) or named NAME(...)".into()),
    }
}

fn parse_section(words: &[String]) -> Result<Section, String> {
    let mut section = Section::default();
    for word in words {
        match word.split_once('=') {
            Some(("scope", scope)) => section.scope = identifier(scope)?,
            Some(("getter", getter)) => section.getter = identifier(getter)?,
            Some(("affects", parts)) => section.affects = parts.split(',').map(identifier).collect::<Result<_, _>>()?,
            Some(("storage", "stored")) => section.storage = Storage::Stored,
            Some(("storage", "computed")) => section.storage = Storage::Computed,
            Some(("storage", "limit")) => section.storage = Storage::Limit,
            Some(("storage", "write-only")) => section.storage = Storage::WriteOnly,
            _ => return Err(format!("expected scope=, getter=, affects= or a known storage= at `{word}`")),
        }
    }
    Ok(section)
}

fn variable(ty: &str, name: &str, section: &Section) -> Result<Declaration, String> {
    let unknown = || format!("`{ty}` is no type");
    let words: Vec<&str> = ty.split_whitespace().collect();
    let (last, qualifiers) = words.split_last().ok_or_else(unknown)?;
    let (scalar, count) = last.strip_suffix(']').and_then(|own| own.split_once('[')).unwrap_or((last, "1"));
    let getter = if scalar == "switch" { "IsEnabled" } else { &section.getter };
    let scalar = match scalar.split_once(':').unwrap_or((scalar, "")) {
        _ if qualifiers.iter().any(|word| !["clamped", "normalized"].contains(word)) => return Err(unknown()),
        ("bool" | "switch", "") => Scalar::Bool,
        ("int", "") => Scalar::Int,
        ("uint", "") => Scalar::Uint,
        ("float", "") => Scalar::Float,
        ("double", "") => Scalar::Double,
        ("pointer", "") => Scalar::Pointer,
        ("enum", ty) => Scalar::Enum(identifier(ty)?),
        ("binding", kind) => Scalar::Binding(identifier(kind)?),
        _ => return Err(unknown()),
    };
    let count = count.parse::<u8>().map_err(|_| unknown())?.into();
    let lower = name.trim_start_matches("GL_").to_ascii_lowercase();
    let (name, field) = name.split_once(':').unwrap_or((name, &lower));
    Ok(Declaration::Variable(Box::new(Variable {
        name: name.to_owned(),
        member: None,
        getter: getter.to_owned(),
        field: identifier(field)?,
        scope: section.scope.clone(),
        ty: Type {
            scalar,
            count,
            normalized: qualifiers.contains(&"normalized"),
            clamped: qualifiers.contains(&"clamped"),
        },
        storage: section.storage,
        affects: section.affects.clone(),
        initial: Sourced { value: Vec::new(), source: Source::Registry },
        initial_at: Vec::new(),
        groups: Vec::new(),
        since: Version::new(1, 0),
        source: Source::Registry,
    })))
}

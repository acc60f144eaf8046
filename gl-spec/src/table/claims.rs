//! Claims: facts in the table's own names, each about one command or variable and one thing.

use std::collections::{BTreeMap, BTreeSet};

use super::{Command, Condition, Source, Table, Term};
use crate::facts::{Fact, Page, Prototype, Statement, is_spelt};

pub(crate) const ERROR_CODES: [&str; 8] = [
    "GL_INVALID_ENUM",
    "GL_INVALID_VALUE",
    "GL_INVALID_OPERATION",
    "GL_INVALID_FRAMEBUFFER_OPERATION",
    "GL_STACK_OVERFLOW",
    "GL_STACK_UNDERFLOW",
    "GL_OUT_OF_MEMORY",
    "GL_TABLE_TOO_LARGE",
];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Subject {
    Command(String),
    /// An index of `Table::variables`.
    Variable(usize),
}

#[derive(Clone, Debug)]
pub(crate) struct Claim {
    pub fact: Fact,
    pub source: Source,
}

/// Of two claims on the same thing, the earlier holds.
pub(crate) type Claims = BTreeMap<Subject, Vec<Claim>>;

impl Fact {
    /// Whether two claims speak of the same thing, of which only one can be true.
    pub(crate) fn rivals(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::Error { condition: own, .. }, Self::Error { condition: other, .. }) => own == other,
            (Self::Accepts { parameter: a, members: own, .. }, Self::Accepts { parameter: b, members: other, .. })
            | (Self::Values { name: a, members: own, .. }, Self::Values { name: b, members: other, .. }) => {
                own == other && a == b
            }
            (Self::Initial { at: own, .. }, Self::Initial { at: other, .. }) => own == other,
            (Self::Lists(_), Self::Lists(_)) => true,
            _ => self == other,
        }
    }

    /// A key that rivals share.
    pub(crate) fn topic(&self) -> String {
        match self {
            Self::Error { condition: Some(condition), .. } => condition.to_string(),
            Self::Accepts { parameter: key, members, .. } | Self::Values { name: key, members, .. } => {
                format!("{key} {}", members.join(" "))
            }
            Self::Initial { at, .. } => format!("initial {at:?}"),
            Self::Lists(_) => "lists".to_owned(),
            _ => self.to_string(),
        }
    }

    /// A page that knows nothing of a later extension or version does not contradict one that does.
    pub(crate) fn contradicts(&self, other: &Self) -> bool {
        self.rivals(other)
            && match (self, other) {
                (Self::Error { code: own, .. }, Self::Error { code: other, .. }) => own != other,
                (Self::Accepts { .. } | Self::Values { .. }, _) => false,
                _ => self != other,
            }
    }

    /// A list of enums as one fact for each.
    pub(super) fn singles(&self, expand: impl Fn(&str) -> Vec<String>) -> Vec<Self> {
        let each =
            |members: &[String]| members.iter().flat_map(|word| expand(word)).map(|one| vec![one]).collect::<Vec<_>>();
        match *self {
            Self::Accepts { ref parameter, ref members, since } => {
                let single = |members| Self::Accepts { parameter: parameter.clone(), members, since };
                each(members).into_iter().map(single).collect()
            }
            Self::Values { ref name, ref members, since } => {
                each(members).into_iter().map(|members| Self::Values { name: name.clone(), members, since }).collect()
            }
            _ => vec![self.clone()],
        }
    }
}

/// Why a fact has no place in the table: it speaks of something misspelt, or of something that is not on offer.
pub(super) enum Foreign {
    Enum(String),
    Other(String),
}

type Translated<T> = Result<T, Foreign>;

/// Puts a fact into the table's names.
pub(super) struct Translator<'t> {
    pub table: &'t Table,
    pub subject: &'t Subject,
    /// The prototype on the page, whose parameters are matched by their places.
    pub prototype: Option<&'t Prototype>,
    /// An enum that is not on offer may be left out of a set.
    pub is_lenient: bool,
}

impl Translator<'_> {
    fn command(&self) -> Translated<&Command> {
        match self.subject {
            Subject::Command(name) => Ok(&self.table.commands[name]),
            Subject::Variable(_) => Err(Foreign::Other("a variable has no parameters".into())),
        }
    }

    fn parameter(&self, name: &str) -> Translated<String> {
        let command = self.command()?;
        let declared = self.prototype.map(|own| &own.parameters).filter(|own| own.len() == command.parameters.len());
        let place = |among: &Vec<(String, String)>| among.iter().position(|(own, _)| is_spelt(own, name));
        let Some(place) = declared.and_then(place).or_else(|| place(&command.parameters)) else {
            return Err(Foreign::Other(format!("{} has no parameter `{name}`", command.name)));
        };
        // Siblings must have equal rules, whether they take `param` or `params`.
        let is_value = self.table.families[&command.family].sets.is_some() && place + 1 == command.parameters.len();
        Ok(if is_value { "param".to_owned() } else { command.parameters[place].0.clone() })
    }

    fn is_code(&self, code: &str) -> bool {
        ERROR_CODES.contains(&code) && self.table.enums.contains_key(code)
    }

    fn enumerant(&self, name: &str) -> Translated<String> {
        self.table.known_enum(name).ok_or_else(|| Foreign::Enum(name.to_owned()))
    }

    fn term(&self, term: &Term) -> Translated<Term> {
        let boxed = |term: &Term| self.term(term).map(Box::new);
        Ok(match term {
            Term::Parameter(name) => Term::Parameter(self.parameter(name)?),
            Term::Number(_) => term.clone(),
            Term::Enum(name) => Term::Enum(self.enumerant(name)?),
            Term::Variable(name) => match self.table.variables_called(name)[..] {
                [index] if self.table.variables[index].ty.count == 1 => {
                    Term::Variable(self.table.variables[index].name.clone())
                }
                _ => return Err(Foreign::Other(format!("{name} is no variable with one value"))),
            },
            Term::Log2(term) => Term::Log2(boxed(term)?),
            Term::Sum(left, right) => Term::Sum(boxed(left)?, boxed(right)?),
            Term::Product(left, right) => Term::Product(boxed(left)?, boxed(right)?),
        })
    }

    fn terms(&self, terms: &[Term]) -> Translated<Vec<Term>> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn condition(&self, condition: &Condition) -> Translated<Condition> {
        let part = |part: &Condition| match part {
            Condition::NotAccepted(_) | Condition::ValueNotAccepted => {
                Err(Foreign::Other(format!("`{part}` cannot be part of another condition")))
            }
            _ => self.condition(part),
        };
        Ok(match condition {
            Condition::NotAccepted(parameter) => Condition::NotAccepted(self.parameter(parameter)?),
            Condition::OtherBits { parameter, allowed } => Condition::OtherBits {
                parameter: self.parameter(parameter)?,
                allowed: allowed.iter().map(|bit| self.enumerant(bit)).collect::<Result<_, _>>()?,
            },
            Condition::Compare(left, comparison, right) => {
                Condition::Compare(self.term(left)?, *comparison, self.term(right)?)
            }
            Condition::OneOf(term, members) => {
                let known: Vec<Term> = members.iter().filter_map(|member| self.term(member).ok()).collect();
                let members = if self.is_lenient && !known.is_empty() { known } else { self.terms(members)? };
                Condition::one_of(self.term(term)?, members)
            }
            Condition::PowerOfTwo(term) => Condition::PowerOfTwo(self.term(term)?),
            Condition::Not(inner) => part(inner)?.negated(),
            Condition::All(parts) => Condition::All(parts.iter().map(part).collect::<Result<_, _>>()?),
            Condition::Any(parts) => Condition::Any(parts.iter().map(part).collect::<Result<_, _>>()?),
            Condition::Named { name, arguments } => match self.table.conditions.get(name) {
                Some(named) if named.parameters.len() == arguments.len() => {
                    Condition::Named { name: name.clone(), arguments: self.terms(arguments)? }
                }
                _ => {
                    return Err(Foreign::Other(format!(
                        "no condition `{name}` with {} arguments is declared",
                        arguments.len()
                    )));
                }
            },
            _ => condition.clone(),
        })
    }

    /// Equal elements fold into one, as in `Variable::initial`.
    fn value(&self, terms: &[Term]) -> Translated<Vec<Term>> {
        let mut value = self.terms(terms)?;
        for term in &mut value {
            match term {
                Term::Enum(name) if name == "GL_TRUE" || name == "GL_FALSE" => {
                    *term = Term::Number(f64::from(name == "GL_TRUE"))
                }
                Term::Enum(_) | Term::Number(_) => {}
                _ => return Err(Foreign::Other(format!("`{term}` is no number and no enum"))),
            }
        }
        let count = if let Subject::Variable(index) = self.subject { self.table.variables[*index].ty.count } else { 1 };
        if value.len() != 1 && value.len() != count {
            return Err(Foreign::Other(format!("the variable has {count} elements, not {}", value.len())));
        }
        value.truncate(if value.iter().all(|term| *term == value[0]) { 1 } else { count });
        Ok(value)
    }

    pub fn fact(&self, fact: &Fact) -> Translated<Fact> {
        Ok(match fact {
            Fact::Error { code, .. } if !self.is_code(code) => {
                return Err(Foreign::Other(format!("{code} is no error code")));
            }
            Fact::Error { code, condition: Some(condition), without } => Fact::Error {
                code: code.clone(),
                condition: Some(self.condition(condition)?),
                without: without.clone(),
            },
            Fact::Accepts { parameter, members, since } => {
                Fact::Accepts { parameter: self.parameter(parameter)?, members: members.clone(), since: *since }
            }
            Fact::Values { name, members, since } => {
                Fact::Values { name: self.enumerant(name)?, members: members.clone(), since: *since }
            }
            Fact::Group(group) => {
                let unknown = || Foreign::Other(format!("`{group}` is no attribute group"));
                Fact::Group(self.table.bit_called(group).ok_or_else(unknown)?)
            }
            Fact::Initial { value, at } => Fact::Initial { value: self.value(value)?, at: *at },
            Fact::Minimum(value) => Fact::Initial { value: self.value(value)?, at: None },
            Fact::Error { .. } => return Err(Foreign::Other("an error needs a condition".into())),
            Fact::AloneInsideBeginEnd { code } | Fact::AnyWrongEnum { code } if self.is_code(code) => fact.clone(),
            Fact::Lists(_) | Fact::Query { .. } | Fact::Variable => fact.clone(),
            _ => return Err(Foreign::Other("the table takes this from the registry, or not at all".into())),
        })
    }
}

/// A claim, and the line of the page that makes it.
pub(crate) struct PageClaim {
    pub line: usize,
    pub subject: Subject,
    pub fact: Fact,
}

impl Table {
    /// The variables that have records of their own among these pages, for which no placeholder stands.
    pub(crate) fn recorded<'p>(&self, pages: impl IntoIterator<Item = &'p Page>) -> BTreeSet<usize> {
        let records = pages.into_iter().flat_map(|page| &page.statements).filter(|own| own.fact == Fact::Variable);
        let named = records.flat_map(|record| &record.subjects).filter(|subject| !is_placeholder(subject));
        named.flat_map(|subject| self.variables_called(subject)).collect()
    }

    /// What a page says that concerns the table. Errors and enums hold for a command's whole family.
    pub(crate) fn claims_of(&self, page: &Page, recorded: &BTreeSet<usize>) -> Vec<PageClaim> {
        let prototypes: BTreeMap<&str, &Prototype> = page.prototypes().collect();
        let mut claims = Vec::new();
        for Statement { line, subjects, fact } in &page.statements {
            if matches!(fact, Fact::Prototype(_) | Fact::Since(_) | Fact::Needs(..)) {
                continue;
            }
            let facts = fact.singles(|word| self.members_called(word));
            let mut done = BTreeSet::new();
            for name in subjects {
                for subject in self.subjects_on_page(name, fact, recorded) {
                    if done.insert(subject.clone()) {
                        let prototype = prototypes.get(name.as_str()).copied();
                        let translator = Translator { table: self, subject: &subject, prototype, is_lenient: true };
                        let known = facts.iter().filter_map(|fact| translator.fact(fact).ok());
                        claims.extend(known.map(|fact| PageClaim { line: *line, subject: subject.clone(), fact }));
                    }
                }
            }
        }
        claims
    }

    fn subjects_on_page(&self, name: &str, fact: &Fact, recorded: &BTreeSet<usize>) -> Vec<Subject> {
        if fact.is_about_variables() {
            let variables = self.variables_called(name).into_iter();
            let is_record = name.contains(':');
            let covered = variables.filter(|at| !(is_record && is_placeholder(name) && recorded.contains(at)));
            return covered.map(Subject::Variable).collect();
        }
        let mut commands = self.commands_called(name);
        if !matches!(fact, Fact::Lists(_)) {
            let families: BTreeSet<&String> = commands.iter().map(|name| &self.commands[*name].family).collect();
            commands =
                families.into_iter().flat_map(|family| &self.names.siblings[family]).map(String::as_str).collect();
        }
        commands.into_iter().map(|name| Subject::Command(name.to_owned())).collect()
    }

    /// All that these pages say, the first page's word first.
    pub(super) fn gather(&self, pages: &[&Page]) -> Claims {
        let recorded = self.recorded(pages.iter().copied());
        let mut claims = Claims::new();
        for page in pages {
            for PageClaim { subject, fact, .. } in self.claims_of(page, &recorded) {
                let known = claims.entry(subject).or_default();
                // Telling rivals apart is the quicker test.
                if !known.iter().any(|claim| claim.fact.rivals(&fact) && claim.fact == fact) {
                    known.push(Claim { fact, source: Source::Page(page.file_name().to_owned()) });
                }
            }
        }
        self.apply_general_rules(&mut claims);
        claims
    }

    pub(crate) fn subject_name(&self, subject: &Subject) -> &str {
        match subject {
            Subject::Command(name) => &self.commands[name].name,
            Subject::Variable(index) => &self.variables[*index].name,
        }
    }
}

fn is_placeholder(name: &str) -> bool {
    name.split('_').any(|part| part == "x")
}

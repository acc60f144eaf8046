//! Error rules: a code and a condition, as data.

use super::Source;
use crate::Version;

#[derive(Clone, Debug, PartialEq)]
pub struct Rule {
    /// `GL_INVALID_ENUM` and so on.
    pub code: String,
    pub condition: Condition,
    /// The rule holds in contexts of at least this version...
    pub since: Option<Version>,
    /// ...and of less than this one.
    pub before: Option<Version>,
    pub source: Source,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Condition {
    InsideBeginEnd,
    OutsideBeginEnd,
    /// The parameter is not in `Command::accepted`. Never nested.
    NotAccepted(String),
    /// The value given for a name is not in `Command::accepted_values`. Never nested.
    ValueNotAccepted,
    /// The parameter has a bit set beside those of these enums.
    OtherBits {
        parameter: String,
        allowed: Vec<String>,
    },
    Compare(Term, Comparison, Term),
    OneOf(Term, Vec<Term>),
    /// Zero counts as one, since an image may be empty.
    PowerOfTwo(Term),
    StackFull(Stack),
    StackEmpty(Stack),
    Not(Box<Condition>),
    All(Vec<Condition>),
    Any(Vec<Condition>),
    /// What no template fits: the engine implements it, as a function of these terms.
    Named {
        name: String,
        arguments: Vec<Term>,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct NamedCondition {
    pub parameters: Vec<String>,
    /// In plain words, with the parameters in backticks.
    pub meaning: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Term {
    /// For the value that follows a name (`param`, `params`), its first element.
    Parameter(String),
    Number(f64),
    /// The value of an enum.
    Enum(String),
    /// The current value of a variable of glGet that has one element: a limit, GL_RENDER_MODE, GL_STENCIL_BITS.
    Variable(String),
    Log2(Box<Term>),
    Sum(Box<Term>, Box<Term>),
    Product(Box<Term>, Box<Term>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    Less,
    LessOrEqual,
    Equal,
    NotEqual,
    GreaterOrEqual,
    Greater,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stack {
    Attribute,
    ClientAttribute,
    /// The stack of the current matrix mode. It counts as empty while it holds one matrix.
    Matrix,
    Name,
}

impl Condition {
    /// In the one form that lets conditions be compared: members sorted, and a single one as an equation.
    pub(crate) fn one_of(term: Term, mut members: Vec<Term>) -> Self {
        members.sort_by_cached_key(Term::to_string);
        members.dedup();
        if members.len() == 1 {
            Self::Compare(term, Comparison::Equal, members.remove(0))
        } else {
            Self::OneOf(term, members)
        }
    }

    pub(crate) fn all(parts: Vec<Self>) -> Self {
        let flat = parts.into_iter().flat_map(|part| if let Self::All(inner) = part { inner } else { vec![part] });
        let mut parts: Vec<Self> = flat.collect();
        if parts.len() == 1 { parts.remove(0) } else { Self::All(parts) }
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::Not(inner) => *inner,
            Self::Compare(left, Comparison::Equal, right) => Self::Compare(left, Comparison::NotEqual, right),
            Self::Compare(left, Comparison::NotEqual, right) => Self::Compare(left, Comparison::Equal, right),
            _ => Self::Not(Box::new(self)),
        }
    }

    /// The term and the values of `term not in (values)`.
    pub(crate) fn excluded(&self) -> Option<(&Term, &[Term])> {
        match self {
            Self::Compare(term, Comparison::NotEqual, value) => Some((term, std::slice::from_ref(value))),
            Self::Not(inner) => {
                if let Self::OneOf(term, values) = &**inner {
                    Some((term, values))
                } else {
                    None
                }
            }
            _ => None,
        }
    }

    /// The conditions without `not`, `and` or `or` that it is made of.
    pub fn atoms(&self) -> Vec<&Self> {
        match self {
            Self::Not(inner) => inner.atoms(),
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::atoms).collect(),
            _ => vec![self],
        }
    }

    /// Whether generated code alone cannot check it.
    pub fn is_named(&self) -> bool {
        self.atoms().iter().any(|atom| matches!(atom, Self::Named { .. }))
    }

    /// The parameters of which it speaks.
    pub fn parameters(&self) -> Vec<&str> {
        let of_atom = self.atoms().into_iter().flat_map(|atom| match atom {
            Self::NotAccepted(parameter) | Self::OtherBits { parameter, .. } => vec![parameter.as_str()],
            Self::Compare(left, _, right) => [left, right].into_iter().flat_map(Term::parameters).collect(),
            Self::OneOf(term, members) => members.iter().chain([term]).flat_map(Term::parameters).collect(),
            Self::PowerOfTwo(term) => term.parameters(),
            Self::Named { arguments, .. } => arguments.iter().flat_map(Term::parameters).collect(),
            _ => Vec::new(),
        });
        of_atom.collect()
    }
}

impl Term {
    fn parameters(&self) -> Vec<&str> {
        match self {
            Self::Parameter(name) => vec![name],
            Self::Log2(term) => term.parameters(),
            Self::Sum(left, right) | Self::Product(left, right) => [left.parameters(), right.parameters()].concat(),
            _ => Vec::new(),
        }
    }
}

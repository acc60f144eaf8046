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

//! What the table knows of a command.

use std::collections::BTreeMap;

use super::{Rule, Source, Sourced, Term};
use crate::Version;

/// Parameters go by the names that `parameters` gives them, whichever registry was read.
#[derive(Clone, Debug)]
pub struct Command {
    pub name: String,
    /// The other names of this very command in the extensions on offer.
    pub aliases: Vec<String>,
    /// The oldest version whose contexts have it, in the core or through an extension.
    pub since: Version,
    /// Its key in `Table::families`: `Color` for glColor3ub.
    pub family: String,
    /// The C type of the result, without `const`: `void`, `GLenum`, `GLubyte *`.
    pub result: String,
    /// Name and C type, with single spaces: `GLfloat`, `const GLfloat *`, `void **`, `const void *const *`.
    pub parameters: Vec<(String, String)>,
    pub lists: Sourced<Lists>,
    /// In the order in which they are checked.
    pub rules: Vec<Rule>,
    /// What each enum parameter accepts. For the name that a query asks for, these are the getter's variables.
    pub accepted: BTreeMap<String, Vec<Accepted>>,
    /// For a command that takes a name and a value (glFogi): the values accepted for each name whose value is an enum.
    pub accepted_values: BTreeMap<String, Vec<Accepted>>,
    /// How much memory each pointer parameter covers.
    pub extents: BTreeMap<String, Extent>,
    /// The variables that its pages name as related.
    pub queries: Vec<String>,
    /// The address of its reference page.
    pub page: Option<String>,
    /// Of its prototype.
    pub source: Source,
}

impl Command {
    pub fn has_parameter(&self, name: &str) -> bool {
        self.parameters.iter().any(|(own, _)| own == name)
    }

    /// The parameter that names a variable.
    pub(super) fn name_parameter(&self) -> Option<&'static str> {
        ["pname", "cap"].into_iter().find(|name| self.has_parameter(name))
    }
}

/// Commands that share one behaviour.
#[derive(Clone, Debug, Default)]
pub struct Family {
    /// Its trailing numbers are up to four components of one value, which default to (0, 0, 0, 1).
    pub tuple: bool,
    /// Its integers map linearly onto [-1, 1] or [0, 1].
    pub normalized: bool,
    /// A list holds what it reads from the vertex arrays, not the call.
    pub reads_arrays: bool,
    /// Its scalar forms take names that have several values too; the others are zero.
    pub padded: bool,
    /// Enum parameters that are checked after the other templated rules.
    pub late: Vec<String>,
    /// Parameters of some of its commands that go into a variable, and not to the behaviour.
    pub stores: BTreeMap<String, String>,
    /// It sets the variables that this family of getters answers, by name and value.
    pub sets: Option<String>,
    /// The name of each enum parameter's type.
    pub enum_types: BTreeMap<String, String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lists {
    Compiled,
    Executed,
    CompiledExceptProxies,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Accepted {
    pub member: Member,
    /// The oldest version whose contexts accept it here.
    pub since: Version,
    pub source: Source,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Member {
    /// An enum, under its name without a vendor's suffix if it has one.
    Enum(String),
    /// A plain number among enums, as the internal formats 1 to 4.
    Number(u32),
    /// `GL_LIGHTi`: consecutive enums from `first` (`GL_LIGHT0`), as many as the variable `limit` says.
    Series { first: String, limit: String },
}

impl std::fmt::Display for Member {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Enum(name) => f.write_str(name),
            Self::Number(number) => number.fmt(f),
            Self::Series { first, .. } => write!(f, "{}i", first.trim_end_matches('0')),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Extent {
    /// So many elements (bytes, for `void`).
    Elements(Term),
    /// As many elements as the variable has that this parameter names.
    OfVariable { name_parameter: String },
    /// An image under the pixel storage modes.
    Image { format: Term, ty: Term, size: [Term; 3] },
    /// As many elements as a hand-written function of these parameters says.
    Named { name: String, arguments: Vec<String> },
    /// The state decides, at this call or a later one: an array, a buffer offset, the answer to a query.
    Open,
}

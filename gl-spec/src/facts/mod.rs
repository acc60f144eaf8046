//! Facts: what pages say, uncorrected and in their own spelling. Corrections are written in the same terms.

mod file;
mod prototype;
mod syntax;

pub(crate) use file::{lines, subjects};
pub use file::{parse, write};
pub use prototype::Prototype;

use crate::Version;
use crate::table::{Condition, Lists, Term};
use crate::text::Problem;

/// The most facts on one page, and the most corrections. glGet's page has about 700.
pub(crate) const MAX_STATEMENTS: usize = 5000;
/// The most subjects of one `about`.
const MAX_SUBJECTS: usize = 500;

/// Khronos' pages come first: they are newer, and wrong less often.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Publisher {
    Khronos,
    Microsoft,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Page {
    /// What messages call it.
    pub path: String,
    pub publisher: Publisher,
    pub statements: Vec<Statement>,
    /// If not, it says more than could be read.
    pub(crate) has_english: bool,
    /// Each name of an enum or a command, with its line. Never stored.
    pub(crate) mentions: Vec<(usize, String)>,
    /// Its summary and remarks. Never stored.
    pub(crate) prose: Vec<String>,
}

impl Page {
    pub(crate) fn new(path: &str, publisher: Publisher) -> Self {
        let (statements, mentions, prose) = Default::default();
        Self { path: path.to_owned(), publisher, statements, has_english: true, mentions, prose }
    }

    pub fn file_name(&self) -> &str {
        self.path.rsplit(['/', '\\']).next().unwrap_or_default()
    }

    /// The commands that it describes.
    pub fn commands(&self) -> impl Iterator<Item = &str> {
        self.prototypes().map(|(command, _)| command)
    }

    pub(crate) fn prototypes(&self) -> impl Iterator<Item = (&str, &Prototype)> {
        self.statements.iter().filter_map(|statement| match &statement.fact {
            Fact::Prototype(prototype) => Some((statement.subjects.first()?.as_str(), prototype)),
            _ => None,
        })
    }

    pub(crate) fn check_size(&self) -> Result<(), Problem> {
        let beyond = self.statements.get(MAX_STATEMENTS);
        let message = || format!("states more facts than the limit of {MAX_STATEMENTS} for a page");
        beyond.map_or(Ok(()), |statement| Err(Problem::new(&self.path, Some(statement.line), message())))
    }

    /// Where its publisher shows it.
    pub(crate) fn address(&self) -> String {
        let stem = self.file_name().split('.').next().unwrap_or_default();
        match self.publisher {
            Publisher::Khronos => format!("https://registry.khronos.org/OpenGL-Refpages/gl2.1/xhtml/{stem}.xml"),
            Publisher::Microsoft => format!("https://learn.microsoft.com/windows/win32/opengl/{stem}"),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Statement {
    pub line: usize,
    /// Commands (`glFogf`, the family `glFog`, `glGet*`) or variables (`GL_FOG`, `glGetLightfv:GL_AMBIENT`).
    pub subjects: Vec<String>,
    pub fact: Fact,
}

#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Fact {
    Prototype(Prototype),
    Error {
        code: String,
        /// None if it could not be read.
        condition: Option<Condition>,
        /// It is an error only where this extension is missing.
        without: Option<String>,
    },
    /// Any command but the subjects raises this code between glBegin and glEnd.
    AloneInsideBeginEnd {
        code: String,
    },
    /// Any command raises this code for an enum that it does not accept.
    AnyWrongEnum {
        code: String,
    },
    Accepts {
        parameter: String,
        members: Vec<String>,
        /// Set if the parameter came to accept these enums later than OpenGL came to have them.
        since: Option<Version>,
    },
    /// The enums that are accepted as the value of a name.
    Values {
        name: String,
        members: Vec<String>,
        since: Option<Version>,
    },
    Lists(Lists),
    /// A related query.
    Query {
        getter: String,
        name: Option<String>,
    },
    Since(Version),
    Needs(FileKind, String),
    /// The subject has a record of its own.
    Variable,
    /// A bit, or the word that the specification's tables have for it: `GL_FOG_BIT`, `color-buffer`.
    Group(String),
    Initial {
        value: Vec<Term>,
        /// For one index of the variable's scope alone.
        at: Option<usize>,
    },
    /// The least value of a limit.
    Minimum(Vec<Term>),
}

impl Fact {
    pub fn is_about_variables(&self) -> bool {
        matches!(self, Self::Variable | Self::Group(_) | Self::Initial { .. } | Self::Minimum(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FileKind {
    Header,
    Library,
    Dll,
}

impl FileKind {
    pub fn name(self) -> &'static str {
        match self {
            Self::Header => "header",
            Self::Library => "library",
            Self::Dll => "dll",
        }
    }
}

/// Whether two names mean one parameter. Pages say `param` and `params` as they please.
pub(crate) fn is_spelt(name: &str, other: &str) -> bool {
    let is_value = |name: &str| matches!(name, "param" | "params");
    name.eq_ignore_ascii_case(other) || (is_value(name) && is_value(other))
}

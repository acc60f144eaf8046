//! State variables and their attribute groups.

use super::{Member, Source, Sourced, Term};
use crate::Version;

/// A variable is keyed by name and getter: GL_AMBIENT belongs to lights and to materials.
#[derive(Clone, Debug)]
pub struct Variable {
    /// The name that queries use: `GL_FOG_MODE`, `GL_LIGHTi`.
    pub name: String,
    /// What a query passes for it. None if its getter takes no name (glGetPolygonStipple).
    pub member: Option<Member>,
    /// A family of commands: `Get`, `IsEnabled` (which `Get` answers too), `GetLight`.
    pub getter: String,
    /// Its name in generated code.
    pub field: String,
    /// What there is one of it for: `context`, `light`, `unit`, `texture`.
    pub scope: String,
    pub ty: Type,
    pub storage: Storage,
    /// The parts of the pipeline that derive state from it.
    pub affects: Vec<String>,
    /// One term for each element, or one for all. Of a limit: the least that the specification allows.
    /// Empty if nothing is stored, or no minimum is set.
    pub initial: Sourced<Vec<Term>>,
    /// Initial values that differ for one index of the scope, as those of light 0 do.
    pub initial_at: Vec<(usize, Sourced<Vec<Term>>)>,
    /// The bits that save it: `GL_FOG_BIT`, `GL_ENABLE_BIT`.
    pub groups: Vec<Sourced<String>>,
    /// The oldest version whose contexts have it.
    pub since: Version,
    /// Of its declaration.
    pub source: Source,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Type {
    pub scalar: Scalar,
    pub count: usize,
    /// As an integer it is mapped linearly, not rounded: colours, normals and depths.
    pub normalized: bool,
    /// It is clamped to [0, 1] when it is set.
    pub clamped: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Scalar {
    Bool,
    Int,
    Uint,
    Float,
    Double,
    Pointer,
    /// Of the named enum type.
    Enum(String),
    /// The binding of an object of this kind: `Texture`, `Buffer`.
    Binding(String),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Storage {
    Stored,
    /// Worked out from other state when it is asked for.
    Computed,
    /// A constant of the implementation.
    Limit,
    /// A name that sets other variables, and that no query answers.
    WriteOnly,
}

#[derive(Clone, Debug)]
pub struct Group {
    /// `GL_FOG_BIT`.
    pub bit: String,
    pub value: u32,
    pub client: bool,
    pub since: Version,
}

//! The table: what the registry, the pages and the corrections say together of the OpenGL that the engine offers.

mod amend;
mod assemble;
pub(crate) mod claims;
mod command;
mod explain;
mod general;
mod load;
pub(crate) mod names;
mod offer;
mod rule;
mod state;
mod syntax;
mod tally;

use std::collections::BTreeMap;
use std::fmt;

pub use command::{Accepted, Command, Extent, Family, Lists, Member};
pub use load::Inputs;
pub use rule::{Comparison, Condition, NamedCondition, Rule, Stack, Term};
pub use state::{Group, Scalar, Storage, Type, Variable};
pub use tally::{Origins, RuleTally};

use crate::Version;
use crate::text::Problem;

#[derive(Clone, Debug)]
pub struct Table {
    /// The newest version that the table covers.
    pub version: Version,
    /// The extensions on offer, each with the oldest version whose contexts have it.
    pub extensions: BTreeMap<String, Version>,
    /// The value of every enum of those versions and extensions.
    pub enums: BTreeMap<String, u32>,
    /// Every command of those versions and extensions, except for mere aliases.
    pub commands: BTreeMap<String, Command>,
    pub families: BTreeMap<String, Family>,
    /// In the order of their declarations.
    pub variables: Vec<Variable>,
    /// The attribute groups of both stacks, the server's first, in the order of their bits.
    pub groups: Vec<Group>,
    /// Members that an enum type has although no command accepts them, by the type's name.
    pub extra_members: BTreeMap<String, Vec<Member>>,
    /// The conditions that the engine implements by hand.
    pub conditions: BTreeMap<String, NamedCondition>,
    /// What could not be read of a user's pages, where pages disagree, and corrections that correct nothing.
    pub warnings: Vec<Problem>,
    /// What it was assembled from.
    pub(crate) claims: claims::Claims,
    names: names::Names,
}

/// Where a fact comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    Registry,
    /// A page, by its file name.
    Page(String),
    /// What this page says of all commands.
    General(String),
    /// A correction that replaces what a page says.
    Corrected {
        clause: String,
    },
    /// A correction that states what no page says.
    Added {
        clause: String,
    },
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Registry => f.write_str("the registry"),
            Self::Page(file) => f.write_str(file),
            Self::General(file) => write!(f, "{file}, of all commands"),
            Self::Corrected { clause } => write!(f, "a correction ({clause})"),
            Self::Added { clause } => write!(f, "an addition ({clause})"),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sourced<T> {
    pub value: T,
    pub source: Source,
}

//! The table: what the registry, the pages and the corrections say together of the OpenGL that the engine offers.

mod command;
mod rule;
mod state;

use std::collections::BTreeMap;

pub use command::{Accepted, Command, Extent, Family, Lists, Member};
pub use rule::{Comparison, Condition, Rule, Stack, Term};
pub use state::{Group, Scalar, Storage, Type, Variable};

use crate::Version;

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
}

/// Where a fact comes from.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Source {
    Registry,
    /// A page, by its file name.
    Page(String),
    /// A correction that replaces what a page says.
    Corrected {
        clause: String,
    },
    /// A correction that states what no page says.
    Added {
        clause: String,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct Sourced<T> {
    pub value: T,
    pub source: Source,
}

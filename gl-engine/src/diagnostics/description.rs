//! What the table tells diagnostics of each command.

use crate::version::Version;

pub struct CommandInfo {
    pub(crate) name: &'static str,
    pub(crate) since: Version,
    pub(crate) parameters: &'static [ParameterInfo],
    pub(crate) returns_enum: bool,
    pub(crate) rules: &'static [RuleInfo],
    /// The address of its reference page, or nothing.
    pub(crate) page: &'static str,
}

pub struct ParameterInfo {
    pub name: &'static str,
    pub meaning: Meaning,
}

pub enum Meaning {
    Plain,
    /// With the enums that it accepts, if they are known.
    Enum(&'static [EnumInfo]),
    /// The value that goes with the name before it: for each name whose value is an enum, those that it accepts.
    Value(&'static [(u32, &'static [EnumInfo])]),
    Mask,
    ClientMask,
}

pub struct EnumInfo {
    pub value: u32,
    pub name: &'static str,
    pub since: Version,
}

pub struct RuleInfo {
    pub code: u32,
    pub kind: RuleKind,
    pub reason: &'static str,
    /// The places of the arguments that it speaks of.
    pub culprits: &'static [u8],
    /// The state variables that it speaks of.
    pub variables: &'static [(u32, &'static str)],
}

#[derive(Clone, Copy, PartialEq)]
pub enum RuleKind {
    NotAccepted,
    InsideBeginEnd,
    StackFull,
    Other,
}

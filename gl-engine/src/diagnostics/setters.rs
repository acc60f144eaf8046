//! Which call last set each piece of state.

use std::collections::BTreeMap;
use std::fmt;
use std::hash::{Hash, Hasher};

use super::CommandInfo;
use super::place::Place;
use crate::generated::variables::{VARIABLES, Variable};

/// A command, and the place that called it.
#[derive(Clone, Copy)]
pub struct Origin {
    pub(super) command: &'static CommandInfo,
    pub(super) place: &'static Place,
}

impl Origin {
    pub(super) fn identity(&self) -> (usize, usize) {
        (std::ptr::from_ref(self.command).addr(), std::ptr::from_ref(self.place).addr())
    }
}

impl Hash for Origin {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        self.identity().hash(hasher);
    }
}

impl fmt::Display for Origin {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} at {}", self.command.name, self.place)
    }
}

#[derive(Clone, Copy)]
pub struct Setter {
    /// For an entry of a list, the call that compiled it.
    pub origin: Origin,
    /// The list that was being executed, and the call that began its execution.
    pub replay: Option<(u32, Origin)>,
    /// The pop that has since brought its value back.
    pub restored_by: Option<Origin>,
}

impl fmt::Display for Setter {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.origin)?;
        self.replay.map_or(Ok(()), |(list, caller)| write!(f, ", in display list {list}, executed by {caller}"))?;
        self.restored_by.map_or(Ok(()), |pop| write!(f, ", and restored by {pop}"))
    }
}

/// State that is no variable of the context.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Other {
    /// By its place in [`crate::transform::Matrices`].
    Matrix(usize),
    /// A pixel map or an evaluator's map, by its enum.
    Map(u32),
    /// The identity of a texture, and the place of one of its variables.
    Parameter(usize, usize),
    Primitive,
    NameStack,
    Error,
}

pub struct Setters {
    /// For each variable, one for each instance.
    variables: Vec<Vec<Option<Setter>>>,
    pub others: BTreeMap<Other, Setter>,
}

impl Default for Setters {
    fn default() -> Self {
        Self { variables: VARIABLES.iter().map(|info| vec![None; info.instances]).collect(), others: BTreeMap::new() }
    }
}

impl Setters {
    pub fn of(&self, variable: Variable) -> &[Option<Setter>] {
        &self.variables[variable as usize]
    }

    pub fn of_mut(&mut self, variable: Variable) -> &mut [Option<Setter>] {
        &mut self.variables[variable as usize]
    }
}

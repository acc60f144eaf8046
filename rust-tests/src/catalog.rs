//! The table, indexed for making calls.

use std::collections::BTreeMap;
use std::ops::Deref;
use std::sync::LazyLock;

use gl_spec::table::{self, Accepted, Inputs, Member, Table, Variable};

use crate::Scalar;
use crate::invoke::{Invoker, invoker};

static TABLE: LazyLock<Table> = LazyLock::new(|| Table::load(&Inputs::default()).expect("the build has loaded it"));
pub static CATALOG: LazyLock<Catalog> = LazyLock::new(|| Catalog::new(&TABLE));

/// Of lights, clip planes, texture units and attachments, tame calls use so many.
pub const SERIES_USED: u32 = 3;
/// Tame calls name objects by the numbers below this.
pub const NAMES_USED: u32 = 5;

pub struct Catalog {
    pub table: &'static Table,
    pub commands: Vec<Command>,
    /// Indices into `commands`.
    pub(crate) families: BTreeMap<&'static str, Vec<usize>>,
    /// All enums' values.
    pub(crate) values: Vec<u32>,
    /// By getter and name.
    variables: BTreeMap<(&'static str, u32), &'static Variable>,
}

pub struct Command {
    facts: &'static table::Command,
    pub(crate) index: usize,
    pub(crate) invoker: Invoker,
    pub scalars: Vec<Scalar>,
    /// For each parameter, the enums that it accepts.
    pub(crate) choices: Vec<Vec<u32>>,
    /// The family that answers what this command names.
    pub(crate) getter: &'static str,
}

impl Deref for Command {
    type Target = table::Command;

    fn deref(&self) -> &table::Command {
        self.facts
    }
}

impl Command {
    pub fn position(&self, parameter: &str) -> Option<usize> {
        self.parameters.iter().position(|(name, _)| name == parameter)
    }

    pub fn is_query(&self) -> bool {
        self.family.starts_with("Get") || self.family.starts_with("Is")
    }
}

fn members(table: &Table, member: &Member) -> Vec<u32> {
    match member {
        Member::Enum(name) => vec![table.enums[name]],
        Member::Number(number) => vec![*number],
        Member::Series { first, .. } => (table.enums[first]..).take(SERIES_USED as usize).collect(),
    }
}

pub(crate) fn values_of(table: &Table, accepted: Option<&Vec<Accepted>>) -> Vec<u32> {
    accepted.into_iter().flatten().flat_map(|accepted| members(table, &accepted.member)).collect()
}

impl Catalog {
    fn new(table: &'static Table) -> Self {
        let commands = table.commands.values().enumerate().map(|(index, facts)| Command {
            facts,
            index,
            invoker: invoker(&facts.name),
            scalars: facts.parameters.iter().map(|(_, ty)| Scalar::of_c_type(ty)).collect(),
            choices: facts.parameters.iter().map(|(name, _)| values_of(table, facts.accepted.get(name))).collect(),
            getter: table.families.get(&facts.family).and_then(|it| it.sets.as_ref()).unwrap_or(&facts.family),
        });
        let mut families = BTreeMap::<_, Vec<_>>::new();
        for (index, command) in table.commands.values().enumerate() {
            families.entry(command.family.as_str()).or_default().push(index);
        }
        let mut variables = BTreeMap::new();
        for variable in &table.variables {
            for name in variable.member.as_ref().map_or(vec![0], |member| members(table, member)) {
                variables.insert((variable.getter.as_str(), name), variable);
                if variable.getter == "IsEnabled" {
                    variables.insert(("Get", name), variable);
                }
            }
        }
        let mut values: Vec<_> = table.enums.values().copied().collect();
        values.sort_unstable();
        values.dedup();
        Self { table, commands: commands.collect(), families, values, variables }
    }

    pub fn command(&self, name: &str) -> &Command {
        let index = self.commands.binary_search_by(|command| command.name.as_str().cmp(name));
        &self.commands[index.unwrap_or_else(|_| panic!("there is no command {name}"))]
    }

    pub fn variable(&self, getter: &'static str, name: u32) -> Option<&'static Variable> {
        self.variables.get(&(getter, name)).copied()
    }

    /// The shortest name of an enum, or its number. Small numbers have too many names to tell.
    pub fn enum_name(&self, value: u32) -> String {
        let names = self
            .table
            .enums
            .iter()
            .filter(|(name, own)| **own == value && !name.contains("_BIT_") && !name.ends_with("_BIT"));
        let name = names.map(|(name, _)| name).min_by_key(|name| name.len()).filter(|_| value >= 0x100);
        name.cloned().unwrap_or_else(|| if value < 10 { value.to_string() } else { format!("{value:#x}") })
    }
}

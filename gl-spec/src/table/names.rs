//! Finds the commands, enums and variables of the table by the names that pages and corrections use.

use std::collections::{BTreeMap, HashMap};

use super::{Member, Table, Variable};
use crate::Version;
use crate::registry::Registry;
use crate::text::closest;

#[derive(Clone, Debug, Default)]
pub(super) struct Names {
    /// The oldest version that has an enum of each value, under whatever name.
    pub since: HashMap<u32, Version>,
    pub series: BTreeMap<String, Member>,
    /// The variables that each value names, as indices.
    pub variables: HashMap<u32, Vec<usize>>,
    /// The commands of each family.
    pub siblings: BTreeMap<String, Vec<String>>,
    /// The commands that each name means, in lower case.
    commands: HashMap<String, Vec<String>>,
}

pub(crate) fn hint<'a>(name: &str, candidates: impl IntoIterator<Item = &'a String>) -> String {
    let known = closest(name, candidates.into_iter().map(String::as_str));
    known.map(|known| format!("; did you mean `{known}`?")).unwrap_or_default()
}

pub(super) fn without_vendor(name: &str) -> &str {
    let bare = ["EXT", "ARB", "SGIS", "WIN", "NV"].iter().find_map(|vendor| name.strip_suffix(vendor));
    bare.map_or(name, |bare| bare.trim_end_matches('_'))
}

impl Table {
    pub(super) fn index_commands(&mut self, registry: &Registry) {
        for command in self.commands.values() {
            self.names.siblings.entry(command.family.clone()).or_default().push(command.name.clone());
            let family = format!("gl{}", command.family);
            let uncounted = family.trim_end_matches(|last: char| last.is_ascii_digit()).to_owned();
            // glColorTable is a command of the imaging subset, not the family of glColorTableEXT.
            let generic = [family, uncounted].into_iter().filter(|name| !registry.commands.contains_key(name));
            for name in generic.chain(command.aliases.iter().chain([&command.name]).cloned()) {
                let meant = self.names.commands.entry(name.to_ascii_lowercase()).or_default();
                meant.extend((meant.last() != Some(&command.name)).then(|| command.name.clone()));
            }
        }
    }

    pub(super) fn siblings(&self, family: &str) -> Result<&[String], String> {
        let unknown = || format!("`{family}` is no family of commands{}", hint(family, self.names.siblings.keys()));
        self.names.siblings.get(family).map(Vec::as_slice).ok_or_else(unknown)
    }

    /// The commands that a name means, in any case: a command, its alias, a family (`glFog`) or a prefix (`glGet*`).
    pub fn commands_called(&self, name: &str) -> Vec<&str> {
        match name.strip_suffix('*') {
            Some(prefix) => self.commands.keys().filter(|own| own.starts_with(prefix)).map(String::as_str).collect(),
            None => {
                self.names.commands.get(&name.to_ascii_lowercase()).into_iter().flatten().map(String::as_str).collect()
            }
        }
    }

    /// The one name by which the table knows an enum: a variable's own, or else that without a vendor's suffix.
    pub(super) fn known_enum(&self, name: &str) -> Option<String> {
        let bare = without_vendor(name);
        let (name, value) = self.enums.get_key_value(bare).or_else(|| self.enums.get_key_value(name))?;
        let variable =
            self.names.variables.get(value).and_then(|indices| indices.first()).map(|at| &self.variables[*at]);
        let is_bit = name.ends_with("_BIT");
        Some(
            variable
                .map(|own| &own.name)
                .filter(|own| !is_bit && self.enums.contains_key(*own))
                .unwrap_or(name)
                .clone(),
        )
    }

    pub(super) fn enum_called(&self, name: &str) -> Result<String, String> {
        self.known_enum(name).ok_or_else(|| format!("`{name}` is no enum on offer{}", hint(name, self.enums.keys())))
    }

    pub(super) fn member(&self, name: &str) -> Member {
        let other = || name.parse().map_or_else(|_| Member::Enum(name.to_owned()), Member::Number);
        self.names.series.get(name).cloned().unwrap_or_else(other)
    }

    /// A member's value, or that of the first in a series.
    pub fn value_of(&self, member: &Member) -> u32 {
        match member {
            Member::Enum(name) | Member::Series { first: name, .. } => self.enums.get(name).copied().unwrap_or(0),
            Member::Number(number) => *number,
        }
    }

    /// The members that a word of a list stands for. `GL_AUXi`, which is no series, stands for each enum of its form.
    pub(super) fn members_called(&self, word: &str) -> Vec<String> {
        if self.names.series.contains_key(word) || word.parse::<u32>().is_ok() {
            return vec![word.to_owned()];
        }
        match word.strip_suffix('i') {
            Some(stem) => (0..).map_while(|index| self.known_enum(&format!("{stem}{index}"))).collect(),
            None => self.known_enum(word).into_iter().collect(),
        }
    }

    /// The variables, as indices, that `NAME` or `GETTER:NAME` means. The getter may be named by a command that sets
    /// the variable; without one, glGet's are meant if it has any. A `*` in the name is any text. A page's placeholder
    /// (`GL_MAP1_x`) stands for the oldest variables that fit it, which are those that the page knew; without a
    /// getter, for switches.
    pub(crate) fn variables_called(&self, subject: &str) -> Vec<usize> {
        let (getter, name) = subject.split_once(':').map_or((None, subject), |(getter, name)| (Some(getter), name));
        let family = getter.map(|getter| match self.commands_called(getter).first() {
            Some(command) => self.commands[*command].family.as_str(),
            None => getter,
        });
        let getter =
            family.map(|family| self.families.get(family).and_then(|own| own.sets.as_deref()).unwrap_or(family));
        let is_simple = |getter: &str| matches!(getter, "Get" | "IsEnabled");
        let is_placeholder = name.split('_').any(|part| part == "x");
        let mut found: Vec<usize> =
            match name.split_once('*').or_else(|| name.split_once('x').filter(|_| is_placeholder)) {
                Some((start, end)) => {
                    let fits = |own: &str| own.strip_prefix(start).is_some_and(|rest| rest.ends_with(end));
                    (0..self.variables.len()).filter(|at| fits(&self.variables[*at].name)).collect()
                }
                None => {
                    let value = self.members_called(name).first().map(|own| self.value_of(&self.member(own)));
                    value.and_then(|value| self.names.variables.get(&value)).cloned().unwrap_or_default()
                }
            };
        let getter_of = |at: &usize| self.variables[*at].getter.as_str();
        match getter {
            Some(getter) if is_placeholder => found.retain(|at| getter_of(at) == getter),
            Some(getter) => {
                found.retain(|at| getter_of(at) == getter || (is_simple(getter) && is_simple(getter_of(at))))
            }
            None if is_placeholder => found.retain(|at| getter_of(at) == "IsEnabled"),
            None if found.iter().any(|at| is_simple(getter_of(at))) => found.retain(|at| is_simple(getter_of(at))),
            None => {}
        }
        let oldest = found.iter().map(|at| self.variables[*at].since).min();
        found.retain(|at| !is_placeholder || Some(self.variables[*at].since) == oldest);
        found
    }

    /// The variables of any getter that go by a name, or by another name of the same value.
    pub fn variables_named(&self, name: &str) -> Vec<&Variable> {
        let value = self.members_called(name).first().map(|own| self.value_of(&self.member(own)));
        let indices = value.filter(|_| !name.ends_with("_BIT")).and_then(|value| self.names.variables.get(&value));
        indices.into_iter().flatten().map(|index| &self.variables[*index]).collect()
    }

    /// The bit that a group's name means: the shortest that starts with its words, as GL_PIXEL_MODE_BIT for `pixel`.
    pub(crate) fn bit_called(&self, group: &str) -> Option<String> {
        let words = group.trim_start_matches("GL_").trim_end_matches("_BIT").to_ascii_uppercase().replace('-', "_");
        ["GL_", "GL_CLIENT_"].iter().find_map(|prefix| {
            let start = format!("{prefix}{words}_");
            let names =
                self.enums.range(start.clone()..).map(|(name, _)| name).take_while(|name| name.starts_with(&start));
            names.filter(|name| name.ends_with("_BIT")).min_by_key(|name| name.len()).cloned()
        })
    }
}

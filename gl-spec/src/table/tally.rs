//! How much of the table comes from the pages.

use std::collections::BTreeSet;

use super::{Command, Source, Table};

/// Facts counted by where they come from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Origins {
    pub unchanged: usize,
    /// Of the unchanged, those that a page states for all commands at once.
    pub general: usize,
    pub corrected: usize,
    pub added: usize,
}

impl Origins {
    pub fn total(self) -> usize {
        self.unchanged + self.corrected + self.added
    }

    fn of<'s>(sources: impl IntoIterator<Item = &'s Source>) -> Self {
        let mut origins = Self::default();
        for source in sources {
            origins.general += usize::from(matches!(source, Source::General(_)));
            match source {
                Source::Page(_) | Source::General(_) => origins.unchanged += 1,
                Source::Corrected { .. } => origins.corrected += 1,
                Source::Added { .. } | Source::Registry => origins.added += 1,
            }
        }
        origins
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RuleTally {
    pub origins: Origins,
    /// Those that need a named condition.
    pub named: usize,
}

impl Table {
    /// The rules of some commands, each command counting for itself.
    pub fn tally_rules(&self, mut wanted: impl FnMut(&Command) -> bool) -> RuleTally {
        let rules: Vec<_> =
            self.commands.values().filter(|command| wanted(command)).flat_map(|own| &own.rules).collect();
        let named = rules.iter().filter(|rule| rule.condition.is_named()).count();
        RuleTally { origins: Origins::of(rules.iter().map(|rule| &rule.source)), named }
    }

    /// With each family counting once.
    pub fn tally_rules_by_family(&self) -> RuleTally {
        let mut seen = BTreeSet::new();
        self.tally_rules(|command| seen.insert(command.family.clone()))
    }

    pub fn tally_memberships(&self) -> Origins {
        Origins::of(self.variables.iter().flat_map(|variable| &variable.groups).map(|group| &group.source))
    }

    pub fn tally_accepted_enums(&self) -> Origins {
        let sets = self.commands.values().flat_map(|own| own.accepted.values().chain(own.accepted_values.values()));
        Origins::of(sets.flatten().map(|accepted| &accepted.source))
    }
}

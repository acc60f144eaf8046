//! Fills the skeleton in from the claims that stand.

use std::collections::{BTreeMap, BTreeSet};

use super::claims::{Claim, Claims, Subject};
use super::{
    Accepted, Command, Condition, Family, Group, Member, Rule, Scalar, Source, Sourced, Storage, Table, Variable,
};
use crate::Version;
use crate::facts::{Fact, Page};
use crate::text::Problem;

impl Table {
    /// `bits` are the attribute groups, which exist even if a user's pages leave one empty.
    pub(super) fn assemble(&mut self, claims: &Claims, bits: BTreeSet<String>, pages: &[&Page]) {
        let mut addresses = BTreeMap::new();
        for page in pages {
            for command in page.commands().flat_map(|name| self.commands_called(name)) {
                addresses.entry(command.to_owned()).or_insert_with(|| page.address());
            }
        }
        for (subject, claims) in claims {
            let standing = self.settle(subject, claims);
            match subject {
                Subject::Variable(index) => describe_variable(&mut self.variables[*index], &standing),
                Subject::Command(name) => {
                    let command = Command { page: addresses.remove(name), ..self.described_command(name, &standing) };
                    self.commands.insert(name.clone(), command);
                }
            }
        }
        let group = |bit: String| {
            let value = self.enums[&bit];
            let members = self.variables.iter().filter(|own| own.groups.iter().any(|group| group.value == bit));
            let since = members.map(|own| own.since).min().unwrap_or(self.names.since[&value]);
            Group { client: bit.starts_with("GL_CLIENT_"), since, value, bit }
        };
        self.groups = bits.into_iter().map(group).collect();
        self.groups.sort_by_key(|group| (group.client, group.value));
    }

    /// One claim on each thing. Where pages disagree and no correction decides, the first holds, with a warning.
    fn settle<'c>(&mut self, subject: &Subject, claims: &'c [Claim]) -> Vec<&'c Claim> {
        let mut standing: Vec<&Claim> = Vec::new();
        for claim in claims {
            match standing.iter().find(|earlier| earlier.fact.rivals(&claim.fact)) {
                None => standing.push(claim),
                Some(earlier) if earlier.fact.contradicts(&claim.fact) => {
                    let (name, winner) = (self.subject_name(subject), &earlier.source);
                    let message =
                        format!("says `{}` of {name}, but {winner} says `{}`, which is used", claim.fact, earlier.fact);
                    self.warnings.push(Problem::new(&claim.source.to_string(), None, message));
                }
                Some(_) => {}
            }
        }
        standing
    }

    fn accepted(&self, name: &str, since: Option<Version>, source: &Source) -> Accepted {
        let member = self.member(name);
        let own = self.names.since.get(&self.value_of(&member)).filter(|_| !matches!(member, Member::Number(_)));
        Accepted { since: since.or(own.copied()).unwrap_or(Version::new(1, 0)), member, source: source.clone() }
    }

    fn described_command(&self, name: &str, claims: &[&Claim]) -> Command {
        let mut command = self.commands[name].clone();
        command.lists.source = Source::Added { clause: "§5.4".into() };
        let family = &self.families[&command.family];
        let mut sets: BTreeMap<String, Vec<Accepted>> = BTreeMap::new();
        for Claim { fact, source } in claims {
            match fact {
                Fact::Error { code, condition: Some(condition), without } => {
                    let before = without.as_ref().and_then(|extension| self.extensions.get(extension)).copied();
                    let (code, condition, source) = (code.clone(), condition.clone(), source.clone());
                    command.rules.push(Rule { code, condition, since: None, before, source });
                }
                Fact::Accepts { parameter, members, since } => {
                    sets.entry(parameter.clone()).or_default().push(self.accepted(&members[0], *since, source));
                }
                Fact::Values { name, members, since } if self.set_by(&command, name).is_some_and(is_enum) => {
                    command.accepted_values.entry(name.clone()).or_default().push(self.accepted(
                        &members[0],
                        *since,
                        source,
                    ));
                }
                Fact::Lists(lists) => command.lists = Sourced { value: *lists, source: source.clone() },
                Fact::Query { name: Some(name), .. } => command.queries.extend(self.related_query(name)),
                _ => {}
            }
        }
        if let Some(names) = sets.get_mut("pname").filter(|_| family.sets.is_some()) {
            names.retain(|own| matches!(&own.member, Member::Enum(name) if self.set_by(&command, name).is_some()));
        }
        if let Some((parameter, answered)) = self.answered(&command, &sets) {
            sets.insert(parameter, answered);
        }
        for set in sets.values_mut().chain(command.accepted_values.values_mut()) {
            set.sort_by_key(|own| self.value_of(&own.member));
            set.dedup_by_key(|own| self.value_of(&own.member));
        }
        let takes_enum_values = !command.accepted_values.is_empty();
        command.rules.retain(|rule| rule.condition != Condition::ValueNotAccepted || takes_enum_values);
        for rule in &mut command.rules {
            match &mut rule.condition {
                Condition::NotAccepted(parameter) => {
                    command.accepted.insert(parameter.clone(), sets.get(parameter).cloned().unwrap_or_default());
                }
                Condition::OtherBits { parameter, allowed } if allowed.is_empty() => {
                    allowed.extend(sets.get(parameter).into_iter().flatten().map(|own| own.member.to_string()));
                }
                _ => {}
            }
        }
        let mut rules = std::mem::take(&mut command.rules);
        rules.sort_by_cached_key(|rule| (rank(&command, family, rule), rule.condition.to_string()));
        command.queries.sort();
        command.queries.dedup();
        Command { rules, ..command }
    }

    fn related_query(&self, name: &str) -> Option<String> {
        self.variables_called(name).first().map(|index| self.variables[*index].name.clone())
    }

    /// The variable that a command sets under a name. A command that takes one number cannot set several.
    fn set_by(&self, command: &Command, name: &str) -> Option<&Variable> {
        let getter = self.families[&command.family].sets.as_ref()?;
        let variable = &self.variables[*self.variables_called(&format!("{getter}:{name}")).first()?];
        let takes_pointer = command.parameters.last().is_some_and(|(_, ty)| ty.contains('*'));
        (takes_pointer || variable.ty.count == 1 || self.families[&command.family].padded).then_some(variable)
    }

    /// A getter accepts the names of its variables, whether or not its page lists them.
    fn answered(&self, command: &Command, listed: &BTreeMap<String, Vec<Accepted>>) -> Option<(String, Vec<Accepted>)> {
        let parameter = command.name_parameter()?;
        let answers =
            |own: &&Variable| own.getter == command.family || (command.family == "Get" && own.getter == "IsEnabled");
        let variables = self.variables.iter().filter(answers).filter(|own| own.storage != Storage::WriteOnly);
        let accepted = variables.filter_map(|variable| {
            let member = variable.member.clone()?;
            let on_page = listed.get(parameter).into_iter().flatten().find(|own| own.member == member);
            Some(Accepted {
                source: on_page.map_or(&variable.source, |own| &own.source).clone(),
                since: variable.since,
                member,
            })
        });
        Some((parameter.to_owned(), accepted.collect::<Vec<_>>())).filter(|(_, accepted)| !accepted.is_empty())
    }
}

fn is_enum(variable: &Variable) -> bool {
    matches!(variable.ty.scalar, Scalar::Enum(_))
}

fn describe_variable(variable: &mut Variable, claims: &[&Claim]) {
    let has_value = matches!(variable.storage, Storage::Stored | Storage::Limit);
    for Claim { fact, source } in claims {
        let source = source.clone();
        match fact.clone() {
            Fact::Group(value) => variable.groups.push(Sourced { value, source }),
            Fact::Initial { value, at: None } if has_value => variable.initial = Sourced { value, source },
            Fact::Initial { value, at: Some(index) } => variable.initial_at.push((index, Sourced { value, source })),
            _ => {}
        }
    }
    variable.groups.sort_by(|a, b| a.value.cmp(&b.value));
}

/// The order of checking. Enums are typed before anything uses them, and hand-written conditions see only arguments
/// that the templates have passed. Among those, what is missing altogether comes before what is out of range.
fn rank(command: &Command, family: &Family, rule: &Rule) -> (u8, usize) {
    let place = |order: [&str; 3]| order.iter().position(|code| *code == rule.code).unwrap_or(order.len());
    match &rule.condition {
        Condition::InsideBeginEnd | Condition::OutsideBeginEnd => (0, 0),
        Condition::NotAccepted(parameter) if family.late.contains(parameter) => (3, usize::MAX),
        Condition::NotAccepted(parameter) => {
            (1, command.parameters.iter().take_while(|(own, _)| own != parameter).count())
        }
        Condition::ValueNotAccepted => (2, 0),
        own if own.is_named() => {
            (4, place(["GL_INVALID_FRAMEBUFFER_OPERATION", "GL_INVALID_OPERATION", "GL_INVALID_ENUM"]))
        }
        _ => (3, place(["GL_INVALID_ENUM", "GL_INVALID_VALUE", "GL_INVALID_OPERATION"])),
    }
}

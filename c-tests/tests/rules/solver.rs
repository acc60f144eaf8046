//! Finds arguments that break one rule of a command, and no rule that is checked before it.

use std::collections::{BTreeMap, BTreeSet};

use gl_spec::table::{Accepted, Command, Comparison, Condition, Rule, Stack, Table, Term};

/// No enum of any version or extension.
const NO_ENUM: f64 = 0x7ABC as f64;

/// One of those that rules.c sets up, with the values that glGet gives in it.
pub struct Situation {
    pub name: String,
    pub variables: BTreeMap<String, f64>,
}

/// By parameter. The value that goes with a name is `param`, as in rules.
pub type Arguments = BTreeMap<String, f64>;

/// A condition, and whether it must hold or must not.
type Goal<'t> = (&'t Condition, bool);

struct Choice<'t> {
    name: &'t str,
    candidates: Vec<f64>,
    /// Those that speak of this parameter.
    goals: Vec<Goal<'t>>,
}

pub struct Solver<'t> {
    pub table: &'t Table,
    pub command: &'t Command,
    pub situation: &'t Situation,
}

/// The terms that a condition compares.
pub fn terms(condition: &Condition) -> Vec<&Term> {
    fn within(term: &Term) -> Vec<&Term> {
        match term {
            Term::Log2(inner) => [vec![term], within(inner)].concat(),
            Term::Sum(left, right) | Term::Product(left, right) => [vec![term], within(left), within(right)].concat(),
            _ => vec![term],
        }
    }
    let outermost = condition.atoms().into_iter().flat_map(|atom| match atom {
        Condition::Compare(left, _, right) => vec![left, right],
        Condition::OneOf(term, members) => members.iter().chain([term]).collect(),
        Condition::PowerOfTwo(term) => vec![term],
        _ => Vec::new(),
    });
    outermost.flat_map(within).collect()
}

impl Solver<'_> {
    pub fn solve(&self, index: usize) -> Option<Arguments> {
        let rule = &self.command.rules[index];
        let earlier = self.command.rules[..index].iter().filter(|own| own.before.is_none() || rule.before.is_some());
        let goals: Vec<Goal> = earlier.map(|own| (&own.condition, false)).chain([(&rule.condition, true)]).collect();
        let mut arguments = Arguments::new();
        if !self.allows(&goals, &arguments) {
            return None;
        }
        let mut open = Vec::new();
        for (at, (name, ty)) in self.command.parameters.iter().enumerate() {
            if self.is_value(at) || !ty.contains('*') {
                let name = if self.is_value(at) { "param" } else { name };
                let concerns =
                    |(own, _): &&Goal| **own == Condition::ValueNotAccepted || own.parameters().contains(&name);
                let goals = goals.iter().filter(concerns).copied().collect();
                open.push(Choice { name, candidates: self.candidates(rule, name, ty), goals });
            }
        }
        open.sort_by_key(|choice| !culprits(&rule.condition).contains(&choice.name));
        self.search(&open, &mut arguments).then_some(arguments)
    }

    pub fn is_value(&self, at: usize) -> bool {
        self.table.families[&self.command.family].sets.is_some() && at + 1 == self.command.parameters.len()
    }

    fn allows(&self, goals: &[Goal], arguments: &Arguments) -> bool {
        goals.iter().rev().all(|(condition, wanted)| self.holds(condition, arguments) != Some(!wanted))
    }

    /// Tries each value that the goals allow, until `next` is content. The arguments stay as they were unless it is.
    fn choose(&self, choice: &Choice, arguments: &mut Arguments, next: impl Fn(&mut Arguments) -> bool) -> bool {
        choice.candidates.iter().any(|value| {
            arguments.insert(choice.name.to_owned(), *value);
            let is_found = self.allows(&choice.goals, arguments) && next(arguments);
            if !is_found {
                arguments.remove(choice.name);
            }
            is_found
        })
    }

    /// Gives up as soon as any parameter is left without a value, not only the next.
    fn search(&self, open: &[Choice], arguments: &mut Arguments) -> bool {
        let Some((first, rest)) = open.split_first() else { return true };
        rest.iter().all(|choice| self.choose(choice, &mut arguments.clone(), |_| true))
            && self.choose(first, arguments, |arguments| self.search(rest, arguments))
    }

    fn values(&self, set: &[Accepted]) -> Vec<f64> {
        set.iter().map(|accepted| self.table.value_of(&accepted.member).into()).collect()
    }

    fn candidates(&self, rule: &Rule, name: &str, ty: &str) -> Vec<f64> {
        let is_culprit = culprits(&rule.condition).contains(&name);
        if let Some(set) = self.command.accepted.get(name) {
            let is_in_time = |own: &&Accepted| rule.before.is_none_or(|before| own.since < before);
            let set: Vec<Accepted> = set.iter().filter(is_in_time).cloned().collect();
            return self.values(&set).into_iter().chain((is_culprit || set.is_empty()).then_some(NO_ENUM)).collect();
        }
        if self.command.rules.iter().all(|own| !culprits(&own.condition).contains(&name)) {
            return vec![1.0];
        }
        // An offending number that is unlike the others shows that the message has the right one.
        let mut numbers =
            if is_culprit { vec![-37.0, 77.0, NO_ENUM, 0.0, 1.0, 256.0] } else { vec![1.0, 2.0, 4.0, 3.0, 0.0] };
        let conditions = self.command.rules.iter().map(|own| &own.condition);
        let related = conditions.filter(|condition| condition.parameters().contains(&name));
        let constants = related.flat_map(terms).filter_map(|term| self.measure(term, &Arguments::new()));
        numbers.extend(constants.flat_map(|constant| [constant, constant + 1.0]));
        numbers
            .extend(self.command.accepted_values.values().filter(|_| name == "param").flat_map(|set| self.values(set)));
        numbers.retain(|number| *number >= 0.0 || !matches!(ty, "GLuint" | "GLenum" | "GLbitfield"));
        let mut seen = BTreeSet::new();
        numbers.retain(|number| seen.insert(number.to_bits()));
        numbers
    }

    fn measure(&self, term: &Term, arguments: &Arguments) -> Option<f64> {
        let of = |term| self.measure(term, arguments);
        Some(match term {
            Term::Parameter(name) => *arguments.get(name)?,
            Term::Number(number) => *number,
            Term::Enum(name) => self.table.enums[name].into(),
            Term::Variable(name) => self.situation.variables[name],
            Term::Log2(term) => of(term)?.log2().floor(),
            Term::Sum(left, right) => of(left)? + of(right)?,
            Term::Product(left, right) => of(left)? * of(right)?,
        })
    }

    /// None while it depends on arguments that are still to be chosen.
    fn holds(&self, condition: &Condition, arguments: &Arguments) -> Option<bool> {
        let of = |term| self.measure(term, arguments);
        let is = |situation: &str| self.situation.name == situation;
        let decided_by = |parts: &[Condition], decisive: bool| {
            let each: Vec<_> = parts.iter().map(|part| self.holds(part, arguments)).collect();
            if each.contains(&Some(decisive)) { Some(decisive) } else { (!each.contains(&None)).then_some(!decisive) }
        };
        Some(match condition {
            Condition::InsideBeginEnd => is("inside_begin_end"),
            Condition::OutsideBeginEnd => !is("inside_begin_end"),
            Condition::StackFull(_) => is("full_stacks"),
            Condition::StackEmpty(Stack::Name) => is("selecting"),
            Condition::StackEmpty(_) => !is("full_stacks"),
            Condition::NotAccepted(name) => !self.values(&self.command.accepted[name]).contains(arguments.get(name)?),
            Condition::ValueNotAccepted => {
                let (name, value) = (*arguments.get("pname")?, arguments.get("param")?);
                let mut sets = self.command.accepted_values.iter();
                sets.any(|(own, set)| f64::from(self.table.enums[own]) == name && !self.values(set).contains(value))
            }
            Condition::OtherBits { parameter, allowed } => {
                allowed.iter().fold(*arguments.get(parameter)? as u32, |mask, bit| mask & !self.table.enums[bit]) != 0
            }
            Condition::Compare(left, comparison, right) => {
                let order = of(left)?.total_cmp(&of(right)?);
                match comparison {
                    Comparison::Less => order.is_lt(),
                    Comparison::LessOrEqual => order.is_le(),
                    Comparison::Equal => order.is_eq(),
                    Comparison::NotEqual => order.is_ne(),
                    Comparison::GreaterOrEqual => order.is_ge(),
                    Comparison::Greater => order.is_gt(),
                }
            }
            Condition::OneOf(term, members) => members.iter().map(of).collect::<Option<Vec<_>>>()?.contains(&of(term)?),
            Condition::PowerOfTwo(term) => of(term).map(|number| number >= 0.0 && (number as u32).count_ones() <= 1)?,
            Condition::Not(inner) => !self.holds(inner, arguments)?,
            Condition::All(parts) => decided_by(parts, false)?,
            Condition::Any(parts) => decided_by(parts, true)?,
            Condition::Named { .. } => unreachable!("named conditions are checked after all others"),
        })
    }
}

/// The parameters whose values a message about this condition must give.
pub fn culprits(condition: &Condition) -> Vec<&str> {
    if *condition == Condition::ValueNotAccepted { vec!["param"] } else { condition.parameters() }
}

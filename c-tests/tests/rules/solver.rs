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
        let earlier: Vec<&Rule> = self.command.rules[..index].iter().collect();
        let mut open: Vec<(&str, &str)> = Vec::new();
        for (at, (name, ty)) in self.command.parameters.iter().enumerate() {
            if self.is_value(at) {
                open.push(("param", ty));
            } else if !ty.contains('*') {
                open.push((name, ty));
            }
        }
        // The rule's own parameters come first, so that a search that cannot succeed ends soon.
        open.sort_by_key(|(name, _)| !culprits(&rule.condition).contains(name));
        let mut arguments = Arguments::new();
        let is_hopeless =
            |(name, ty): &(&str, &str)| !self.search(rule, &earlier, &[(name, ty)], &mut Arguments::new(), false);
        if open.iter().any(is_hopeless) {
            return None;
        }
        self.search(rule, &earlier, &open, &mut arguments, true).then_some(arguments)
    }

    pub fn is_value(&self, at: usize) -> bool {
        self.table.families[&self.command.family].sets.is_some() && at + 1 == self.command.parameters.len()
    }

    /// Unless `open` is the whole of the parameters, it is enough that nothing speaks against their values.
    fn search(
        &self,
        rule: &Rule,
        earlier: &[&Rule],
        open: &[(&str, &str)],
        arguments: &mut Arguments,
        is_whole: bool,
    ) -> bool {
        let holds = |rule: &Rule| self.holds(&rule.condition, arguments);
        if holds(rule) == Some(false) || earlier.iter().any(|own| holds(own) == Some(true)) {
            return false;
        }
        let Some(((name, ty), open)) = open.split_first() else { return !is_whole || holds(rule) == Some(true) };
        for value in self.candidates(rule, name, ty) {
            arguments.insert(name.to_string(), value);
            if self.search(rule, earlier, open, arguments, is_whole) {
                return true;
            }
        }
        arguments.remove(*name);
        false
    }

    fn values(&self, set: &[Accepted]) -> Vec<f64> {
        set.iter().map(|accepted| self.table.value_of(&accepted.member).into()).collect()
    }

    fn candidates(&self, rule: &Rule, name: &str, ty: &str) -> Vec<f64> {
        let is_culprit = culprits(&rule.condition).contains(&name);
        if let Some(set) = self.command.accepted.get(name) {
            return self.values(set).into_iter().chain(is_culprit.then_some(NO_ENUM)).collect();
        }
        if self.command.rules.iter().all(|own| !culprits(&own.condition).contains(&name)) {
            return vec![1.0];
        }
        // An offending number that is unlike the others shows that the message has the right one.
        let mut numbers = if is_culprit { vec![-37.0, 77.0, NO_ENUM, 0.0, 1.0] } else { vec![1.0, 2.0, 4.0, 3.0, 0.0] };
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

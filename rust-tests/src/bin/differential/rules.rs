//! Whether a call breaks more than one rule, so that either error is right.

use gl_spec::table::{Comparison, Condition};
use rust_tests::{CATALOG, Call, Driver};

/// Whether a rule with this code may be broken. Those that hang on state that no query shows always may.
pub fn may_raise(call: &Call, driver: &Driver<'_>, code: u32) -> bool {
    let mut rules = call.command.rules.iter().filter(|rule| CATALOG.table.enums[&rule.code] == code);
    rules.any(|rule| holds(call, driver, &rule.condition) != Some(false))
}

fn holds(call: &Call, driver: &Driver<'_>, condition: &Condition) -> Option<bool> {
    let value = |term| call.evaluate(term, &|name| driver.ask(name));
    let each = |conditions: &[Condition], deciding: bool| {
        let verdicts: Vec<_> = conditions.iter().map(|condition| holds(call, driver, condition)).collect();
        if verdicts.contains(&Some(deciding)) {
            Some(deciding)
        } else {
            (!verdicts.contains(&None)).then_some(!deciding)
        }
    };
    match condition {
        Condition::InsideBeginEnd => Some(driver.is_inside()),
        Condition::NotAccepted(parameter) => Some(!call.is_accepted(parameter)),
        Condition::Compare(left, comparison, right) => {
            let order = value(left)?.partial_cmp(&value(right)?)?;
            Some(match comparison {
                Comparison::Less => order.is_lt(),
                Comparison::LessOrEqual => order.is_le(),
                Comparison::Equal => order.is_eq(),
                Comparison::NotEqual => order.is_ne(),
                Comparison::GreaterOrEqual => order.is_ge(),
                Comparison::Greater => order.is_gt(),
            })
        }
        Condition::OneOf(term, choices) => Some(choices.iter().any(|choice| value(choice) == value(term))),
        Condition::Not(condition) => holds(call, driver, condition).map(|holds| !holds),
        Condition::All(conditions) => each(conditions, false),
        Condition::Any(conditions) => each(conditions, true),
        _ => None,
    }
}

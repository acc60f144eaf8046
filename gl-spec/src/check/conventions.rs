//! What holds of every error of OpenGL (§2.5), and so needs no second source to check.

use crate::facts::{Fact, Page, Statement};
use crate::table::claims::ERROR_CODES;
use crate::table::{Comparison, Condition, Term};
use crate::text::Problem;

/// The code that goes with a kind of condition, and that kind in words.
fn convention(condition: &Condition) -> Option<(&'static str, &'static str)> {
    Some(match condition {
        Condition::InsideBeginEnd | Condition::OutsideBeginEnd => ("GL_INVALID_OPERATION", "a call in the wrong place"),
        Condition::StackFull(_) => ("GL_STACK_OVERFLOW", "a full stack"),
        Condition::Compare(Term::Parameter(_), relation, Term::Number(_) | Term::Variable(_))
            if !matches!(relation, Comparison::Equal | Comparison::NotEqual) =>
        {
            ("GL_INVALID_VALUE", "a number out of range")
        }
        _ => return None,
    })
}

/// A stack overflows only when a command pushes onto it, and underflows only when one pops it.
fn stack_complaint(command: &str, code: &str, condition: &Condition) -> Option<String> {
    let (overflow, underflow) = ("GL_STACK_OVERFLOW", "GL_STACK_UNDERFLOW");
    let (is_full, is_empty) =
        (matches!(condition, Condition::StackFull(_)), matches!(condition, Condition::StackEmpty(_)));
    if command.starts_with("glPop") && (is_full || code == overflow || (is_empty && code != underflow)) {
        Some(format!("{command} pops a stack, so its error is {underflow} when that is empty"))
    } else if command.starts_with("glPush") && (is_empty || code == underflow) {
        Some(format!("{command} pushes onto a stack, so its error is {overflow} when that is full"))
    } else {
        None
    }
}

pub(super) fn check(page: &Page) -> Vec<Problem> {
    let mut found = Vec::new();
    for Statement { line, subjects, fact } in &page.statements {
        let Fact::Error { code, condition, .. } = fact else { continue };
        if !ERROR_CODES.contains(&code.as_str()) {
            found.push(page.problem(*line, format!("{code} is no error code")));
        }
        let Some(condition) = condition else { continue };
        let by_stack = subjects.iter().find_map(|command| stack_complaint(command, code, condition));
        let by_kind = convention(condition).filter(|(expected, _)| expected != code);
        let by_kind = by_kind.map(|(expected, kind)| format!("the code for {kind} is {expected}"));
        found.extend(
            by_stack.or(by_kind).map(|why| page.problem(*line, format!("says {code} when `{condition}`, but {why}"))),
        );
    }
    found
}

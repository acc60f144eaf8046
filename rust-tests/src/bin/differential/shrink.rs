//! From a difference to a short program.

use std::io;

use rust_tests::Call;

use crate::lockstep::Goal;
use crate::osmesa::Sides;
use crate::program;
use crate::trial::{self, Difference};

pub fn shrink(sides: &mut Sides, calls: &mut Vec<Call>, difference: &Difference) {
    rust_tests::shrink(calls, |calls| {
        let outcome = trial::run(sides, calls, Goal::Find(&difference.kind));
        outcome.is_ok_and(|outcome| outcome.difference.is_some_and(|found| found.kind == difference.kind))
    });
}

pub fn to_program(sides: &mut Sides, calls: &[Call], difference: &Difference) -> io::Result<String> {
    let mut outcome = trial::run(sides, calls, Goal::Transcribe(&difference.kind))?;
    if difference.kind.starts_with("Glassbox ends") {
        outcome.statements.extend(calls.last().map(|call| format!("/* {}{:?} */", call.name(), call.arguments)));
    }
    Ok(program::whole(outcome.difference.as_ref().unwrap_or(difference), &outcome.statements))
}

//! Leaves out every call that a difference does not need.

use std::io;

use rust_tests::Call;

use crate::lockstep::Goal;
use crate::osmesa::Sides;
use crate::program;
use crate::trial::{self, Difference};

pub fn shrink(sides: &mut Sides, calls: &mut Vec<Call>, difference: &Difference) -> io::Result<()> {
    let mut shows = |calls: &[Call]| {
        let outcome = trial::run(sides, calls, Goal::Find(&difference.kind));
        outcome.map(|outcome| outcome.difference.is_some_and(|found| found.kind == difference.kind))
    };
    // Runs of calls, long ones first. The short ones come twice, since one removal may allow another.
    for length in [256, 128, 64, 32, 16, 8, 4, 2, 1, 2, 1] {
        let mut end = calls.len();
        while end > 0 {
            let start = end.saturating_sub(length);
            let shorter = [&calls[..start], &calls[end..]].concat();
            if shows(&shorter)? {
                *calls = shorter;
                end = start;
            } else {
                end = if length == 2 && calls.len() < 20 { end - 1 } else { start };
            }
        }
    }
    Ok(())
}

pub fn to_program(sides: &mut Sides, calls: &[Call], difference: &Difference) -> io::Result<String> {
    let mut outcome = trial::run(sides, calls, Goal::Transcribe(&difference.kind))?;
    if difference.kind.starts_with("Glassbox ends") {
        outcome.statements.extend(calls.last().map(|call| format!("/* {}{:?} */", call.name(), call.arguments)));
    }
    Ok(program::whole(outcome.difference.as_ref().unwrap_or(difference), &outcome.statements))
}

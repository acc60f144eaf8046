//! Leaves out every call that a difference does not need.

use std::io;

use rust_tests::Call;

use crate::lockstep::Goal;
use crate::osmesa::Side;
use crate::program;
use crate::trial::{self, Difference};

pub fn to_program(sides: &mut [Side; 2], calls: &[Call], difference: &Difference) -> io::Result<String> {
    let mut calls = calls[..difference.reach].to_vec();
    let mut shows = |calls: &[Call]| {
        let outcome = trial::run(sides, calls, Goal::Find(&difference.kind));
        outcome.map(|outcome| outcome.difference.is_some_and(|found| found.kind == difference.kind))
    };
    // Runs of calls, long ones first. The short ones come twice, since one removal may allow another.
    for length in [64, 32, 16, 8, 4, 2, 1, 3, 2, 1] {
        let mut end = calls.len();
        while end > 0 {
            let start = end.saturating_sub(length);
            let shorter = [&calls[..start], &calls[end..]].concat();
            if shows(&shorter)? {
                calls = shorter;
                end = start;
            } else {
                end = if length <= 3 { end - 1 } else { start };
            }
        }
    }
    let mut outcome = trial::run(sides, &calls, Goal::Transcribe(&difference.kind))?;
    if difference.kind.starts_with("Glassbox ends") {
        outcome.statements.extend(calls.last().map(|call| format!("/* {}{:?} */", call.name(), call.arguments)));
    }
    Ok(program::whole(outcome.difference.as_ref().unwrap_or(difference), &outcome.statements))
}

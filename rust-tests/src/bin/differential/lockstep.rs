//! Makes each call on both sides, and every so often reads all their state.

use std::error::Error;
use std::ops::ControlFlow::{self, Break, Continue};

use gl_spec::table::Lists;
use rust_tests::{Answer, Call, Driver, Scalar, Value};

use crate::compare::Exchange;
use crate::osmesa::Side;
use crate::trial::Report;
use crate::{known, program};

const CALLS_BETWEEN_READINGS: usize = 30;

#[derive(Clone, Copy, PartialEq)]
pub enum Goal<'a> {
    /// Stop at the first difference.
    Explore,
    /// Look for this kind only.
    Find(&'a str),
    /// The same, and write the calls down in C.
    Transcribe(&'a str),
}

struct Lockstep<'a> {
    drivers: [Driver<'a>; 2],
    goal: Goal<'a>,
    report: &'a mut Report,
    history: known::History,
    /// Of the last call of the sequence that was begun.
    index: usize,
}

/// Builds in the parent what each child would otherwise build anew.
pub fn warm_up() {
    rust_tests::probes(false);
}

pub fn run(sides: &mut [Side; 2], calls: &[Call], goal: Goal<'_>, report: &mut Report) -> Result<(), Box<dyn Error>> {
    let [ours, mesa] = sides;
    let drivers = [ours.start()?, mesa.start()?];
    let _ = Lockstep { drivers, goal, report, history: known::History::default(), index: 0 }.all(calls);
    Ok(())
}

impl Lockstep<'_> {
    fn all(&mut self, calls: &[Call]) -> ControlFlow<()> {
        let mut last_reading = 0;
        for (index, call) in calls.iter().enumerate() {
            self.index = index;
            if self.step(call, false)? {
                self.report.compared(index);
            }
            let is_due = self.goal == Goal::Explore && index >= last_reading + CALLS_BETWEEN_READINGS;
            if is_due && self.drivers[0].closing_call().is_none() {
                self.read_state(false)?;
                last_reading = index;
            }
        }
        for _ in 0..3 {
            if let Some(call) = self.drivers[0].closing_call() {
                self.step(&call, false)?;
            }
        }
        self.read_state(true)
    }

    fn read_state(&mut self, in_all_types: bool) -> ControlFlow<()> {
        let back = self.drivers[0].calls_back_to_active_units();
        rust_tests::probes(in_all_types)
            .iter()
            .chain(&back)
            .try_for_each(|probe| self.step(probe, true).map_continue(drop))
    }

    /// Continues with whether the call was compared.
    fn step(&mut self, call: &Call, is_probe: bool) -> ControlFlow<(), bool> {
        let [ours, mesa] = &mut self.drivers;
        self.report.about_to_call(self.index, 0);
        let Some(prepared) = ours.prepare(call) else { return Continue(false) };
        let refusal = known::refused(call, ours);
        let is_deferred = ours.is_inside() || (ours.list_mode() != 0 && call.command.lists.value != Lists::Executed);
        if let Some(name) = known::avoided(call, ours).or(refusal.filter(|_| is_deferred)) {
            return self.pass_over(name, is_probe);
        }
        let our_answer = ours.perform(&prepared);
        if let Some(name) = refusal.filter(|_| our_answer.error != Some(0)) {
            return self.pass_over(name, is_probe);
        }
        let transcribes = matches!(self.goal, Goal::Transcribe(_));
        if transcribes && !is_probe {
            self.report.statement(&program::statement(&prepared));
        }
        self.report.about_to_call(self.index, 1);
        let answers = [our_answer, mesa.perform(&prepared)];
        let exchange = Exchange { call, answers: &answers, drivers: &self.drivers, history: &self.history };
        if let Some((kind, detail)) = exchange.difference() {
            match (known::excuse(&exchange), self.goal) {
                (Some(_), _) if is_probe => {}
                (Some(name), _) => self.report.known(name),
                (None, Goal::Find(wanted) | Goal::Transcribe(wanted)) if wanted != kind && is_probe => {}
                (None, _) => {
                    if transcribes && is_probe {
                        self.report.statement(&program::unit_selection(&self.drivers[0]));
                        self.report.statement(&program::statement(&prepared));
                    }
                    self.report.difference(&kind, &detail);
                    return Break(());
                }
            }
        }
        if !is_probe {
            self.history.note(call);
            self.forget_unlike_names(call, &answers);
        }
        Continue(true)
    }

    fn pass_over(&mut self, known: &str, is_probe: bool) -> ControlFlow<(), bool> {
        if !is_probe {
            self.report.known(known);
        }
        Continue(false)
    }

    /// Any unused names may be generated. Where the sides choose differently, both give theirs back.
    fn forget_unlike_names(&mut self, call: &Call, answers: &[Answer; 2]) {
        let Some(objects) = call.name().strip_prefix("glGen").filter(|_| !call.is("GenerateMipmap")) else { return };
        if (answers[0].result, &answers[0].values) == (answers[1].result, &answers[1].values) {
            return;
        }
        for (driver, answer) in self.drivers.iter_mut().zip(answers) {
            let command = format!("glDelete{}", objects.trim_end_matches("ARB").trim_end_matches("EXT"));
            let arguments = match objects {
                "Lists" => vec![answer.result.into(), call.arguments[0].clone()],
                _ => vec![call.arguments[0].clone(), Value::Elements(Scalar::Uint, answer.values.clone())],
            };
            driver.run(&Call { arguments, ..Call::new(&command, &[]) });
        }
    }
}

//! Makes each call on both sides, and every so often reads all their state.

use std::collections::BTreeMap;
use std::ops::ControlFlow::{self, Break, Continue};
use std::sync::LazyLock;

use gl_spec::table::Lists;
use gl_sys as gl;
use rust_tests::{Answer, Call, Glance, Scalar, Value};

use crate::compare::Exchange;
use crate::history::History;
use crate::known::nudges;
use crate::osmesa::Sides;
use crate::trial::Report;
use crate::{known, program};

const CALLS_BETWEEN_READINGS: usize = 130;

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
    drivers: &'a mut Sides,
    goal: Goal<'a>,
    report: &'a mut Report,
    history: History,
    /// For each probe, the last unlike answers that were no new difference.
    accepted: BTreeMap<(bool, usize), [[u64; 18]; 2]>,
    /// Of the last call of the sequence that was begun.
    index: usize,
}

/// In one type each, and in all types.
static PROBES: LazyLock<[Vec<Probe>; 2]> = LazyLock::new(|| {
    let list = |in_all_types| rust_tests::probes(in_all_types).iter().filter(|call| !known::is_lacking(call));
    [false, true].map(|in_all_types| {
        list(in_all_types).map(|call| Probe { call, glance: Glance::of(call), name: call.subject() }).collect()
    })
});

struct Probe {
    call: &'static Call,
    glance: Option<Glance>,
    name: String,
}

/// Builds in the parent what each child would otherwise build anew.
pub fn warm_up() {
    LazyLock::force(&PROBES);
}

pub fn run(drivers: &mut Sides, calls: &[Call], goal: Goal<'_>, report: &mut Report) {
    let _ =
        Lockstep { drivers, goal, report, history: History::default(), accepted: BTreeMap::new(), index: 0 }.all(calls);
}

impl Lockstep<'_> {
    fn all(&mut self, calls: &[Call]) -> ControlFlow<()> {
        let mut last_reading = 0;
        nudges::at_start(&mut self.drivers[1]);
        for (index, call) in calls.iter().enumerate() {
            self.index = index;
            if self.step(call, false)? {
                self.report.compared(index);
            }
            self.settle_current_values()?;
            let is_due = self.goal == Goal::Explore && index >= last_reading + CALLS_BETWEEN_READINGS;
            if is_due && self.drivers[0].closing_call().is_none() {
                self.read_state(false)?;
                last_reading = index;
            }
        }
        for _ in 0..3 {
            if let Some(call) = self.drivers[0].closing_call() {
                self.step(&call, false)?;
                self.settle_current_values()?;
            }
        }
        self.read_state(self.goal != Goal::Explore || calls.len().is_multiple_of(4))
    }

    fn read_state(&mut self, in_all_types: bool) -> ControlFlow<()> {
        let back = self.drivers[0].calls_back_to_active_units();
        for (index, Probe { call, glance, name }) in PROBES[usize::from(in_all_types)].iter().enumerate() {
            if matches!(self.goal, Goal::Find(kind) | Goal::Transcribe(kind) if !kind.starts_with(name) && call.command.is_query())
            {
                continue;
            }
            let look = |glance, side: usize| {
                self.report.about_to_call(self.index, side);
                self.drivers[side].glance(glance)
            };
            let answers = glance.as_ref().map(|glance| [look(glance, 0), look(glance, 1)]);
            let key = (in_all_types, index);
            if !answers.is_some_and(|answers| answers[0] == answers[1] || self.accepted.get(&key) == Some(&answers)) {
                self.step(call, true)?;
                self.accepted.extend(answers.map(|answers| (key, answers)));
            }
        }
        back.iter().try_for_each(|call| self.step(call, true).map_continue(drop))
    }

    /// An enabled array leaves its current value indeterminate (§2.8), and so does an evaluator in Mesa.
    fn settle_current_values(&mut self) -> ControlFlow<()> {
        let ours = &self.drivers[0];
        if !ours.is_inside() && !ours.is_recording_primitive() && std::mem::take(&mut self.history.has_unsettled_values)
        {
            let names = ["glColor4f", "glSecondaryColor3f", "glNormal3f", "glIndexf", "glFogCoordf", "glEdgeFlag"];
            let units = (gl::TEXTURE0..gl::TEXTURE3).map(|unit| Call::new("glMultiTexCoord4f", &[unit, 1, 0, 0, 1]));
            for call in names.into_iter().map(|name| Call::new(name, &[1, 0, 1, 1])).chain(units) {
                self.step(&call, false)?;
            }
        }
        Continue(())
    }

    /// Continues with whether the call was compared.
    fn step(&mut self, call: &Call, is_probe: bool) -> ControlFlow<(), bool> {
        if call.is("End") && self.drivers[0].is_recording_primitive() && self.history.has_only_material() {
            self.report.known(known::EMPTY_PRIMITIVES);
            self.step(&Call::new("glVertex2f", &[0, 0]), false)?;
        }
        let [ours, mesa] = &mut *self.drivers;
        self.report.about_to_call(self.index, 0);
        let Some(prepared) = ours.prepare(call) else { return Continue(false) };
        let refusal = if is_probe { None } else { known::refused(call, ours) };
        let is_deferred = ours.is_inside() || (ours.list_mode() != 0 && call.command.lists.value != Lists::Executed);
        if let Some(name) = (if is_probe { None } else { known::avoided(call, ours, &self.history) })
            .or(refusal.filter(|_| is_deferred))
        {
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
        nudges::before(mesa, call);
        let answers = [our_answer, mesa.perform(&prepared)];
        nudges::after(mesa, call);
        self.report.about_to_call(self.index, 0);
        if call.is("PopAttrib") && nudges::complete_pop(self.drivers) {
            self.report.known(nudges::INCOMPLETE_POPS);
        }
        let exchange = Exchange { call, answers: &answers, drivers: self.drivers, history: &self.history };
        if let Some((kind, detail)) = (answers[0] != answers[1]).then(|| exchange.difference()).flatten() {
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
            self.history.note(call, self.drivers[0].list_mode() != 0);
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

//! The pushes that have not been popped, on the attribute stacks and the matrix stacks.

use std::sync::{Arc, Mutex, Weak};

use super::finding::{Finding, Level};
use super::names::{counted, of_unit};
use super::reporter;
use super::setters::Setter;
use super::settings::Settings;
use crate::Context;
use crate::objects::lock;
use crate::transform::{MATRIX_STACKS, TEXTURE_STACKS};

const STACKS: usize = 2 + MATRIX_STACKS;
/// A stack that is deeper at the end of so many frames in a row is taken to leak.
const GROWING_FRAMES: u32 = 3;

#[derive(Clone, Copy, Hash)]
pub enum StackId {
    Attributes { client: bool },
    Matrix(usize),
}

impl StackId {
    fn all() -> impl Iterator<Item = Self> {
        [false, true].map(|client| Self::Attributes { client }).into_iter().chain((0..MATRIX_STACKS).map(Self::Matrix))
    }

    fn place(self) -> usize {
        match self {
            Self::Attributes { client } => client.into(),
            Self::Matrix(stack) => 2 + stack,
        }
    }

    fn name(self) -> String {
        match self {
            Self::Attributes { client: false } => "the attribute stack".into(),
            Self::Attributes { client: true } => "the client attribute stack".into(),
            Self::Matrix(stack) if stack < TEXTURE_STACKS => {
                format!("the {} matrix stack", ["modelview", "projection"][stack])
            }
            Self::Matrix(stack) => of_unit("the texture matrix stack", stack - TEXTURE_STACKS),
        }
    }

    fn report(self, settings: &Settings, push: &Setter, evidence: impl FnOnce() -> String) {
        reporter::report(settings, ("unpopped", self, push.origin), || {
            let (kind, help) = match self {
                Self::Attributes { client: false } => ("unpopped-push", "call glPopAttrib on every path that follows"),
                Self::Attributes { client: true } => {
                    ("unpopped-push", "call glPopClientAttrib on every path that follows")
                }
                Self::Matrix(_) => {
                    ("unbalanced-matrix-stack", "call glPopMatrix on every path that follows, in the same matrix mode")
                }
            };
            let message = format!("{} pushes onto {}, and is not popped", push.origin.command.name, self.name());
            Finding::new(Level::Warning, kind, push, message).label(evidence()).help(help)
        });
    }
}

type Open = Mutex<[Vec<Setter>; STACKS]>;

/// Of all contexts, since most programs exit without destroying theirs.
static LEDGERS: Mutex<Vec<Weak<Open>>> = Mutex::new(Vec::new());

pub struct Ledger {
    settings: &'static Settings,
    open: Arc<Open>,
    /// Each stack's depth at the end of the last frame, and for how many frames it has grown.
    growth: [(usize, u32); STACKS],
    last_pops: [Option<Setter>; STACKS],
}

fn report_unpopped(settings: &Settings, open: &Open, end: &str) {
    let open = std::mem::take(&mut *lock(open));
    for (stack, pushes) in StackId::all().zip(&open) {
        pushes
            .iter()
            .for_each(|push| stack.report(settings, push, || format!("still on the stack when the {end} ends")));
    }
}

pub fn report_all_unpopped(settings: &Settings) {
    let ledgers: Vec<_> = lock(&LEDGERS).iter().filter_map(Weak::upgrade).collect();
    ledgers.iter().for_each(|open| report_unpopped(settings, open, "process"));
}

impl Drop for Ledger {
    fn drop(&mut self) {
        report_unpopped(self.settings, &self.open, "context");
    }
}

impl Ledger {
    pub fn new(settings: &'static Settings) -> Self {
        let (open, mut ledgers) = (Arc::default(), lock(&LEDGERS));
        ledgers.retain(|ledger| ledger.strong_count() > 0);
        ledgers.push(Arc::downgrade(&open));
        Self { settings, open, growth: Default::default(), last_pops: Default::default() }
    }

    pub fn push(&self, stack: StackId, push: Setter) {
        lock(&self.open)[stack.place()].push(push);
    }

    pub fn pop(&mut self, stack: StackId, pop: Setter) {
        lock(&self.open)[stack.place()].pop();
        self.last_pops[stack.place()] = Some(pop);
    }

    /// The call that a stack has its depth from: the push on top of it, or else the last pop.
    pub fn last_change(&self, stack: StackId) -> Option<Setter> {
        lock(&self.open)[stack.place()].last().copied().or(self.last_pops[stack.place()])
    }

    pub fn end_frame(&mut self) {
        for ((stack, pushes), (depth, frames)) in StackId::all().zip(lock(&self.open).iter()).zip(&mut self.growth) {
            *frames = if pushes.len() > *depth { *frames + 1 } else { 0 };
            if *frames >= GROWING_FRAMES {
                let evidence = || format!("the stack has grown in each of the last {frames} frames");
                pushes[*depth..].iter().for_each(|push| stack.report(self.settings, push, evidence));
            }
            *depth = pushes.len();
        }
    }

    /// Adds the calls that fill a stack to the finding of its overflow.
    pub fn name_pushes(&self, stack: StackId, mut finding: Finding) -> Finding {
        let pushes = &lock(&self.open)[stack.place()];
        for (at, push) in pushes.iter().enumerate() {
            let is_same = |other: &&Setter| other.origin.identity() == push.origin.identity();
            if !pushes[..at].iter().any(|other| is_same(&other)) {
                let times = counted(pushes.iter().filter(is_same).count() as u64, "time");
                finding = finding.related(format!("this call is on {} {times}", stack.name()), Some(push));
            }
        }
        finding
    }
}

impl Context {
    #[inline(always)]
    pub(crate) fn note_matrix_push(&mut self) {
        if self.watch.is_some() {
            self.with_watch(|watch, context| watch.ledger.push(StackId::Matrix(context.current_stack()), watch.call));
        }
    }

    #[inline(always)]
    pub(crate) fn note_matrix_pop(&mut self) {
        if self.watch.is_some() {
            self.with_watch(|watch, context| watch.ledger.pop(StackId::Matrix(context.current_stack()), watch.call));
        }
    }
}

//! An attribute stack (§6.1.14), whose frames hold only what has been written since their push.
//!
//! A write is saved in the innermost frame that covers it, and no other. That is enough: popping that frame brings the
//! variable back to a value that the frames below have either saved or never seen change.

use super::{Stale, VariableSet};
use crate::generated::variables::{VARIABLES, Variable, Variables};

#[derive(Default)]
pub struct Stack {
    /// Frames outlive their pop, so that a push allocates nothing.
    frames: Vec<Frame>,
    depth: usize,
}

pub struct Frame {
    pub mask: u32,
    pub covered: VariableSet,
    unsaved_at_push: VariableSet,
    saved: VariableSet,
    values: Box<Variables>,
}

impl Stack {
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.depth
    }

    pub fn frames(&self) -> &[Frame] {
        &self.frames[..self.depth]
    }

    /// The values in which to look up what a variable was at the push of `frame`, if a frame has saved it since.
    pub fn values_at(&self, frame: usize, variable: Variable) -> Option<&Variables> {
        self.frames()[frame..].iter().find_map(|frame| frame.saved(variable))
    }

    /// Returns the variables that the mask covers.
    #[inline(always)]
    pub(super) fn push(&mut self, mask: u32, unsaved: VariableSet, cover: impl FnOnce() -> VariableSet) -> VariableSet {
        if self.depth == self.frames.len() {
            self.grow();
        }
        let frame = &mut self.frames[self.depth];
        self.depth += 1;
        if frame.mask != mask {
            (frame.mask, frame.covered) = (mask, cover());
        }
        frame.unsaved_at_push = unsaved;
        frame.covered
    }

    #[cold]
    fn grow(&mut self) {
        let none = VariableSet::EMPTY;
        self.frames.push(Frame { mask: 0, covered: none, unsaved_at_push: none, saved: none, values: Box::default() });
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<&mut Frame> {
        self.depth = self.depth.checked_sub(1)?;
        self.frames.get_mut(self.depth)
    }

    #[inline(always)]
    pub(super) fn covering(&mut self, variable: Variable) -> Option<&mut Frame> {
        self.frames[..self.depth].iter_mut().rev().find(|frame| frame.covered.contains(variable))
    }
}

impl Frame {
    #[inline(always)]
    pub(super) fn save(&mut self, variable: Variable, current: &Variables) {
        self.saved.insert(variable);
        self.values.copy(variable, current);
    }

    /// The values in which to look a variable up, if this frame has saved it.
    fn saved(&self, variable: Variable) -> Option<&Variables> {
        self.saved.contains(variable).then_some(&self.values)
    }

    #[inline(always)]
    pub(super) fn restore(&mut self, current: &mut Variables, stale: &mut Stale) -> VariableSet {
        let saved = std::mem::replace(&mut self.saved, VariableSet::EMPTY);
        saved.for_each(|variable| {
            current.take(variable, &mut self.values);
            *stale |= VARIABLES[variable as usize].affects;
        });
        saved
    }

    /// What is unsaved once this frame is gone, given what is unsaved now.
    #[inline(always)]
    pub(super) fn unsaved_below(&self, unsaved: VariableSet) -> VariableSet {
        (unsaved & !self.covered) | (self.unsaved_at_push & self.covered)
    }
}

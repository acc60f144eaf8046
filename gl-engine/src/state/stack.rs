//! An attribute stack (§6.1.14), whose frames hold only what has been written since their push.
//!
//! A write is saved in the innermost frame that covers it, and no other. That is enough: popping that frame brings the
//! variable back to a value that the frames below have either saved or never seen change.

use super::{Stale, VariableSet};
use crate::generated::variables::{VARIABLES, Variable, Variables};

pub struct Stack {
    /// Frames outlive their pop, so that a push allocates nothing.
    frames: Vec<Frame>,
    depth: usize,
    /// Names the push on top. No two pushes have the same, and none has 0.
    pub(super) epoch: u64,
    last_epoch: u64,
}

pub struct Frame {
    pub mask: u32,
    epoch_below: u64,
    /// The same variables, for a quick test and for a quick walk.
    saved: VariableSet,
    in_order: Vec<Variable>,
    values: Box<Variables>,
}

impl Default for Stack {
    fn default() -> Self {
        Self { frames: Vec::new(), depth: 0, epoch: 1, last_epoch: 1 }
    }
}

impl Stack {
    #[inline(always)]
    pub fn depth(&self) -> usize {
        self.depth
    }

    #[inline(always)]
    pub fn frames(&self) -> &[Frame] {
        &self.frames[..self.depth]
    }

    /// The values in which to look up what a variable was at the push of `frame`, if a frame has saved it since.
    pub fn values_at(&self, frame: usize, variable: Variable) -> Option<&Variables> {
        self.frames()[frame..].iter().find(|frame| frame.has_saved(variable)).map(|frame| &*frame.values)
    }

    #[inline(always)]
    pub fn push(&mut self, mask: u32) {
        if self.depth == self.frames.len() {
            self.grow();
        }
        let frame = &mut self.frames[self.depth];
        (frame.mask, frame.epoch_below) = (mask, self.epoch);
        self.depth += 1;
        self.last_epoch += 1;
        self.epoch = self.last_epoch;
    }

    #[cold]
    fn grow(&mut self) {
        let (saved, in_order) = (VariableSet::EMPTY, Vec::with_capacity(Variable::COUNT));
        self.frames.push(Frame { mask: 0, epoch_below: 0, saved, in_order, values: Box::default() });
    }

    /// Saves a variable that the groups of `mask` hold, unless the frame for it has done so.
    #[inline(always)]
    pub(super) fn save(&mut self, variable: Variable, mask: u32, current: &Variables) {
        let covering = self.frames[..self.depth].iter_mut().rev().find(|frame| frame.mask & mask != 0);
        if let Some(frame) = covering.filter(|frame| !frame.has_saved(variable)) {
            frame.saved.insert(variable);
            frame.in_order.push(variable);
            frame.values.copy_inline(variable, current);
        }
    }

    /// Restores what was written since the push.
    #[inline(always)]
    pub(super) fn pop(&mut self, current: &mut Variables, stale: &mut Stale) {
        let Some(frame) = self.frames[..self.depth].last_mut() else { return };
        self.depth -= 1;
        self.epoch = frame.epoch_below;
        frame.saved = VariableSet::EMPTY;
        for &variable in &frame.in_order {
            current.restore(variable, &mut frame.values);
            *stale |= VARIABLES[variable as usize].affects;
        }
        frame.in_order.clear();
    }
}

impl Frame {
    #[inline(always)]
    pub fn has_saved(&self, variable: Variable) -> bool {
        self.saved.contains(variable)
    }

    pub(super) fn saved(&self) -> VariableSet {
        self.saved
    }
}

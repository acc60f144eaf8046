//! An attribute stack (§6.1.14), whose frames hold only what has been written since their push.
//!
//! A write is saved in the innermost frame that covers it, and no other. That is enough: popping that frame brings the
//! variable back to a value that the frames below have either saved or never seen change.

use super::{Stale, VariableSet};
use crate::generated::variables::{Variable, Variables};

/// Moves one variable from the saved values, which come second, to the current ones, and tells what that makes stale.
pub type Restore = fn(&mut Variables, &mut Variables) -> Stale;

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
    saved: VariableSet,
    /// So many of `restorers` are those of the saved variables.
    count: usize,
    restorers: Box<[Restore; Variable::COUNT]>,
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
        let restorers = Box::new([(|_, _| Stale::empty()) as Restore; Variable::COUNT]);
        self.frames.push(Frame {
            mask: 0,
            epoch_below: 0,
            saved: VariableSet::EMPTY,
            count: 0,
            restorers,
            values: Box::default(),
        });
    }

    /// Where to save a variable that the groups of `mask` hold, unless no frame covers it or its frame has it already.
    #[inline(always)]
    pub(super) fn claim(&mut self, variable: Variable, mask: u32, restore: Restore) -> Option<&mut Variables> {
        let frame = self.frames.get_mut(..self.depth)?.iter_mut().rev().find(|frame| frame.mask & mask != 0)?;
        if frame.has_saved(variable) {
            return None;
        }
        *frame.restorers.get_mut(frame.count)? = restore;
        frame.count += 1;
        frame.saved.insert(variable);
        Some(&mut frame.values)
    }

    /// Restores what was written since the push.
    #[inline(always)]
    pub(super) fn pop(&mut self, current: &mut Variables, stale: &mut Stale) {
        let Some(frame) = self.frames[..self.depth].last_mut() else { return };
        self.depth -= 1;
        self.epoch = frame.epoch_below;
        frame.saved = VariableSet::EMPTY;
        let restorers = &frame.restorers[..std::mem::take(&mut frame.count)];
        *stale = restorers.iter().fold(*stale, |stale, restore| stale | restore(current, &mut frame.values));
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

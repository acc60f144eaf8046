//! An attribute stack (§6.1.14), whose frames hold only what has been written since their push.
//!
//! A write is saved in the innermost frame that covers it, and no other. That is enough: popping that frame brings the
//! variable back to a value that the frames below have either saved or never seen change.

use super::set::Marks;
use crate::generated::variables::{Variable, Variables};

pub struct Stack {
    /// Frames outlive their pop, so that a push allocates nothing.
    frames: Vec<Frame>,
    depth: usize,
    /// Names the push on top. No two pushes have the same, and none has 0.
    pub(super) epoch: u64,
    last_epoch: u64,
}

#[derive(Default)]
pub struct Frame {
    pub mask: u32,
    epoch_below: u64,
    pub(super) saved: Marks,
    pub(super) values: Box<Variables>,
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
        let Some(frame) = self.frames.get_mut(self.depth) else { return self.grow_and_push(mask) };
        (frame.mask, frame.epoch_below) = (mask, self.epoch);
        self.depth += 1;
        self.last_epoch += 1;
        self.epoch = self.last_epoch;
    }

    #[cold]
    #[inline(never)]
    fn grow_and_push(&mut self, mask: u32) {
        self.frames.push(Frame::default());
        self.push(mask);
    }

    /// Where to save a variable that the groups of `mask` hold, unless no frame covers it or its frame has it already.
    #[inline(always)]
    pub(super) fn claim(&mut self, variable: Variable, mask: u32) -> Option<&mut Variables> {
        let frame = self.frames.get_mut(..self.depth)?.iter_mut().rev().find(|frame| frame.mask & mask != 0)?;
        if frame.has_saved(variable) {
            return None;
        }
        frame.saved.insert(variable);
        Some(&mut frame.values)
    }

    /// Gives the frame, whose marks the caller must take.
    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<&mut Frame> {
        let frame = self.frames.get_mut(self.depth.wrapping_sub(1))?;
        self.depth -= 1;
        self.epoch = frame.epoch_below;
        Some(frame)
    }
}

impl Frame {
    #[inline(always)]
    pub fn has_saved(&self, variable: Variable) -> bool {
        self.saved.contains(variable)
    }
}

//! The queue: one batch is recorded while at most one other is being drawn.

mod bands;
mod batch;
mod job;
mod pool;
mod sources;

use std::sync::Arc;

pub use bands::in_bands;
pub(crate) use batch::{Batch, Command, push};
use fearless_simd::Level;
pub(crate) use pool::spin;
pub use pool::stop_workers;

use self::job::Job;
use self::pool::Task;
use crate::{Image, OutOfMemory, Target};

/// Idle workers are given a batch once it has taken as long to record as this many shapes.
const RIPE_SHAPES: usize = 1024;
/// A change of state takes about as long to record as this many shapes.
const SHAPES_PER_COMMAND: usize = 16;

pub(crate) struct Queue {
    pub batch: Batch,
    /// Counts the batches that were sent off; places within one mean nothing in the next.
    pub generation: u64,
    pub samples: u64,
    pub is_out_of_memory: bool,
    level: Level,
    threads: usize,
    in_flight: Option<Arc<Job>>,
    /// An earlier batch, for its memory.
    spare: Batch,
}

impl Queue {
    pub fn new(level: Level, threads: usize) -> Self {
        let (batch, spare) = Default::default();
        Self { batch, generation: 0, samples: 0, is_out_of_memory: false, level, threads, in_flight: None, spare }
    }

    pub fn set_target(&mut self, target: &Target) {
        if let Some(job) = self.seal() {
            job.start();
        }
        self.batch.aim(target, self.threads);
    }

    /// Sends the batch off if it is full, or if workers are waiting for it.
    #[inline]
    pub fn consider_sending(&mut self) {
        let recorded = self.batch.shapes().len() + SHAPES_PER_COMMAND * self.batch.commands.len();
        let is_ripe = recorded >= RIPE_SHAPES && self.threads > 1;
        if (self.batch.is_full() || (is_ripe && self.in_flight.as_ref().is_none_or(|job| job.is_done())))
            && let Some(job) = self.seal()
        {
            job.start();
        }
    }

    pub fn finish(&mut self) {
        self.seal();
        self.land();
    }

    pub fn finish_using(&mut self, image: &Image) {
        if self.batch.uses(image) {
            self.finish();
        } else if self.in_flight.as_ref().is_some_and(|job| job.uses(image)) {
            self.land();
        }
    }

    pub fn report(&mut self, result: Result<(), OutOfMemory>) {
        self.is_out_of_memory |= result.is_err();
    }

    /// Makes the batch the job in flight, after the one before it, and begins another.
    fn seal(&mut self) -> Option<&Arc<Job>> {
        if self.batch.commands.is_empty() {
            return None;
        }
        self.generation += 1;
        if self.batch.shapes().is_empty() {
            self.batch.clear();
            return None;
        }
        self.land();
        let mut next = std::mem::take(&mut self.spare);
        next.aim(&self.batch.target, self.threads);
        Some(self.in_flight.insert(Job::new(std::mem::replace(&mut self.batch, next), self.level, self.threads)))
    }

    fn land(&mut self) {
        let Some(job) = self.in_flight.take() else { return };
        let (mut batch, outcome) = job.complete();
        self.samples += outcome.unwrap_or(0);
        self.is_out_of_memory |= outcome.is_err();
        batch.clear();
        batch.target = Target::default();
        self.spare = batch;
    }
}

impl Drop for Queue {
    /// Others may still hold the images.
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.finish();
        }
    }
}

//! Drawing a batch. The first thread to come leads: it locks the images, and lends the tiles to those that follow.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Condvar, Mutex, PoisonError, RwLock};

use fearless_simd::Level;

use super::batch::Batch;
use super::pool::{self, Task, lock, spin};
use crate::tile::{Canvas, Scene, Source, draw_tiles};
use crate::unchecked::Loan;
use crate::{Image, OutOfMemory};

/// Waking another thread pays for each this much of a batch's cost.
const COST_PER_THREAD: u64 = 60_000;

pub(super) struct Job {
    batch: RwLock<Batch>,
    level: Level,
    threads: usize,
    is_claimed: AtomicBool,
    is_done: AtomicBool,
    /// The samples that were counted, or why nothing was drawn.
    outcome: Mutex<Option<std::thread::Result<Result<u64, OutOfMemory>>>>,
    ended: Condvar,
    tiles: Loan,
}

impl Task for Job {
    fn help(self: Arc<Self>) {
        self.take_part(true);
    }

    fn is_done(&self) -> bool {
        self.is_done.load(Ordering::Acquire)
    }
}

impl Job {
    pub fn new(batch: Batch, level: Level, threads: usize) -> Arc<Self> {
        Arc::new(Self {
            batch: RwLock::new(batch),
            level,
            threads,
            is_claimed: AtomicBool::new(false),
            is_done: AtomicBool::new(false),
            outcome: Mutex::new(None),
            ended: Condvar::new(),
            tiles: Loan::default(),
        })
    }

    /// Has a worker begin it, unless it is too small to be worth that.
    pub fn start(self: &Arc<Self>) {
        if self.threads > 1 && self.read(|batch| batch.cost) >= COST_PER_THREAD / 4 {
            pool::request(self.clone(), 1, self.threads - 1);
        } else {
            self.take_part(false);
        }
    }

    pub fn uses(&self, image: &Image) -> bool {
        self.read(|batch| batch.uses(image))
    }

    /// Leads or helps. Returns false if it is too early to do either.
    fn take_part(self: &Arc<Self>, is_worker: bool) -> bool {
        if self.is_claimed.swap(true, Ordering::AcqRel) {
            return self.tiles.take_part() || self.is_done();
        }
        let outcome = catch_unwind(AssertUnwindSafe(|| self.read(|batch| self.lead(batch, is_worker))));
        *lock(&self.outcome) = Some(outcome);
        self.is_done.store(true, Ordering::Release);
        self.ended.notify_all();
        true
    }

    /// Takes part until it is done, and gives the batch back.
    pub fn complete(self: Arc<Self>) -> (Batch, Result<u64, OutOfMemory>) {
        spin(|| self.take_part(false).then_some(()));
        spin(|| self.is_done().then_some(()));
        let ended = self.ended.wait_while(lock(&self.outcome), |outcome| outcome.is_none());
        let outcome = ended.unwrap_or_else(PoisonError::into_inner).take().unwrap_or(Ok(Ok(0)));
        let batch = std::mem::take(&mut *self.batch.write().unwrap_or_else(PoisonError::into_inner));
        (batch, outcome.unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
    }

    fn read<T>(&self, look: impl FnOnce(&Batch) -> T) -> T {
        look(&self.batch.read().unwrap_or_else(PoisonError::into_inner))
    }

    fn lead(self: &Arc<Self>, batch: &Batch, is_worker: bool) -> Result<u64, OutOfMemory> {
        let read = batch.sources.images.iter().enumerate().map(|(place, image)| (image, Some(place)));
        let mut images = reserved(read.len() + batch.target.attachments().count())?;
        images.extend(read.chain(batch.target.attachments().map(|buffer| (&buffer.image, None))));
        images.sort_unstable_by_key(|(image, _)| image.key());
        images.dedup_by_key(|(image, _)| image.key());
        let (mut readers, mut writers) = (reserved(images.len())?, Vec::new());
        for (image, place) in images {
            match place {
                Some(place) => readers.push((place, image, image.lock())),
                None => writers.push((image, image.lock_mut())),
            }
        }
        let mut sources = reserved(batch.sources.images.len())?;
        sources.resize(batch.sources.images.len(), Source::default());
        for (place, image, storage) in &readers {
            sources[*place] = Source::new(image, storage);
        }
        let scene = Scene { batch, sources: &sources };
        let canvas =
            Mutex::new(Canvas::new(&batch.target, writers.iter_mut().map(|(image, lock)| (*image, &mut **lock))));
        let samples = AtomicU64::new(0);
        let work = || {
            let next_tile = || lock(&canvas).next_tile(batch);
            samples.fetch_add(dispatch!(self.level, simd => draw_tiles(simd, &scene, &next_tile)), Ordering::Relaxed);
        };
        let useful = ((batch.cost / COST_PER_THREAD) as usize + 1).min(batch.bins.len());
        // When a worker leads, one place is kept for the renderer's own thread.
        let helpers = useful.min(self.threads - usize::from(is_worker)).saturating_sub(1);
        pool::share(self.clone(), &self.tiles, helpers, self.threads - 1, &work);
        Ok(samples.load(Ordering::Relaxed))
    }
}

fn reserved<T>(capacity: usize) -> Result<Vec<T>, OutOfMemory> {
    let mut list = Vec::new();
    list.try_reserve_exact(capacity)?;
    Ok(list)
}

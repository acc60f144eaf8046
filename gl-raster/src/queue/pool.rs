//! The process's worker threads, which all renderers share. No task depends on them: its owner does what they leave.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use crate::unchecked::{self, Loan};

/// How long a thread looks for something to happen before it sleeps: about what waking it again would take.
const SPIN: Duration = Duration::from_micros(60);
const STACK_BYTES: usize = if cfg!(unoptimised) { 8 << 20 } else { 512 << 10 };

/// What workers can be asked to take part in.
pub(super) trait Task: Send + Sync {
    fn help(self: Arc<Self>);
    fn is_done(&self) -> bool;
}

struct Pool {
    /// Each asks one worker to take part in a task.
    requests: VecDeque<Arc<dyn Task>>,
    workers: Vec<JoinHandle<()>>,
    busy: usize,
    is_stopping: bool,
}

static POOL: Mutex<Pool> =
    Mutex::new(Pool { requests: VecDeque::new(), workers: Vec::new(), busy: 0, is_stopping: false });
static REQUESTED: Condvar = Condvar::new();
/// A hint for workers that spin.
static HAS_REQUESTS: AtomicBool = AtomicBool::new(false);
/// Held by the one thread that is stopping the workers.
static STOPPING: Mutex<()> = Mutex::new(());

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Tries `attempt` again and again for a short while.
pub(crate) fn spin<T>(mut attempt: impl FnMut() -> Option<T>) -> Option<T> {
    let mut start = None;
    loop {
        let result = attempt();
        if result.is_some() || start.get_or_insert_with(Instant::now).elapsed() > SPIN {
            return result;
        }
        (0..8).for_each(|_| std::hint::spin_loop());
    }
}

/// Runs `work` here and on as many of `helpers` as come in time, through the `loan` of `task`. Their panics continue here.
pub(super) fn share(task: Arc<dyn Task>, loan: &Loan, helpers: usize, most_workers: usize, work: &(dyn Fn() + Sync)) {
    let panic = Mutex::new(None);
    let caught = || {
        if let Err(payload) = catch_unwind(AssertUnwindSafe(work)) {
            *lock(&panic) = Some(payload);
        }
    };
    loan.lend(&caught, || {
        request(task, helpers, most_workers);
        caught();
    });
    if let Some(payload) = lock(&panic).take() {
        resume_unwind(payload);
    }
}

/// Asks `count` workers to take part in `task`, and starts more if fewer than `most_workers` exist.
pub(super) fn request(task: Arc<dyn Task>, count: usize, most_workers: usize) {
    if count == 0 {
        return;
    }
    #[cfg(unix)]
    fork::watch();
    let mut pool = lock(&POOL);
    pool.requests.retain(|task| !task.is_done());
    if pool.is_stopping || pool.requests.try_reserve(count).is_err() {
        return;
    }
    while pool.workers.len() < most_workers.min(pool.busy + pool.requests.len() + count) {
        let builder = std::thread::Builder::new().name("glassbox".into()).stack_size(STACK_BYTES);
        let Ok(worker) = unchecked::without_signals(|| builder.spawn(serve)) else { break };
        pool.workers.push(worker);
    }
    let count = count.min(pool.workers.len());
    pool.requests.extend(std::iter::repeat_n(task, count));
    HAS_REQUESTS.store(count > 0, Ordering::Relaxed);
    drop(pool);
    (0..count).for_each(|_| REQUESTED.notify_one());
}

fn serve() {
    unchecked::use_default_float_mode();
    loop {
        spin(|| HAS_REQUESTS.load(Ordering::Relaxed).then_some(()));
        let woken = REQUESTED.wait_while(lock(&POOL), |pool| pool.requests.is_empty() && !pool.is_stopping);
        let mut pool = woken.unwrap_or_else(PoisonError::into_inner);
        let Some(task) = pool.requests.pop_front() else { return };
        HAS_REQUESTS.store(!pool.requests.is_empty(), Ordering::Relaxed);
        pool.busy += 1;
        drop(pool);
        task.help();
        lock(&POOL).busy -= 1;
    }
}

/// Lets the process's worker threads complete their work, and joins them. They start again when they are needed.
/// `fork` needs no such call.
pub fn stop_workers() {
    drop(stop());
}

/// No worker exists, and none can start, while the guards live.
fn stop() -> (MutexGuard<'static, Pool>, MutexGuard<'static, ()>) {
    let only_one = lock(&STOPPING);
    let workers = {
        let mut pool = lock(&POOL);
        pool.is_stopping = true;
        std::mem::take(&mut pool.workers)
    };
    REQUESTED.notify_all();
    // A worker catches the panics of its tasks, and hands them to their owners.
    workers.into_iter().for_each(|worker| _ = worker.join());
    let mut pool = lock(&POOL);
    (pool.is_stopping, pool.requests) = (false, VecDeque::new());
    (pool, only_one)
}

/// A child process has only the thread that forked, so no other may be in the middle of a task or hold the pool.
#[cfg(unix)]
mod fork {
    use std::cell::Cell;
    use std::mem::ManuallyDrop;
    use std::sync::MutexGuard;
    use std::sync::atomic::{AtomicBool, Ordering};

    type Guards = (MutexGuard<'static, super::Pool>, MutexGuard<'static, ()>);

    thread_local! {
        // Without a destructor, which would keep the library from being unloaded.
        static HELD: Cell<Option<ManuallyDrop<Guards>>> = const { Cell::new(None) };
    }

    pub fn watch() {
        static IS_WATCHING: AtomicBool = AtomicBool::new(false);
        if !IS_WATCHING.load(Ordering::Relaxed) && !IS_WATCHING.swap(true, Ordering::AcqRel) {
            crate::unchecked::around_fork(before, after);
        }
    }

    extern "C" fn before() {
        HELD.set(Some(ManuallyDrop::new(super::stop())));
    }

    extern "C" fn after() {
        drop(HELD.take().map(ManuallyDrop::into_inner));
    }
}

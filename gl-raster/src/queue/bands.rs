//! Sharing work on the rows of a rectangle with the workers.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};

use super::pool::{self, Task};
use crate::options::MAX_THREADS;
use crate::unchecked::Loan;
use crate::{Options, Rect};

/// Waking another thread pays for copying this many pixels.
const PIXELS_PER_THREAD: u64 = 100_000;
const BAND_ROWS: u32 = 16;

#[derive(Default)]
struct Bands {
    loan: Loan,
    is_done: AtomicBool,
}

impl Task for Bands {
    fn help(self: Arc<Self>) {
        self.loan.take_part();
    }

    fn is_done(&self) -> bool {
        self.is_done.load(Ordering::Relaxed)
    }
}

/// Calls `work` for bands of rows that make up `rect`, each once, on as many threads as pay for copying them.
pub fn in_bands(rect: Rect, work: &(dyn Fn(Rect) + Sync)) {
    let threads = Options::default().threads.min(MAX_THREADS);
    let useful = u64::from(rect.width) * u64::from(rect.height) / PIXELS_PER_THREAD;
    let helpers = useful.min(threads as u64).saturating_sub(1) as usize;
    if helpers == 0 {
        return work(rect);
    }
    let (bands, taken) = (Arc::new(Bands::default()), AtomicU32::new(0));
    let take_bands = || {
        let numbers = std::iter::repeat_with(|| taken.fetch_add(1, Ordering::Relaxed));
        for first in numbers.map_while(|band| band.checked_mul(BAND_ROWS).filter(|&first| first < rect.height)) {
            let height = BAND_ROWS.min(rect.height - first);
            work(Rect { y: rect.y.saturating_add_unsigned(first), height, ..rect });
        }
    };
    pool::share(bands.clone(), &bands.loan, helpers, threads - 1, &take_bands);
    bands.is_done.store(true, Ordering::Relaxed);
}

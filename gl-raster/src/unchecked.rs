//! The crate's only `unsafe` code: the loads that `fearless_simd` lacks, lending work to other
//! threads, and what a thread needs from the processor and the operating system.

use std::sync::{PoisonError, RwLock};

use crate::simd::*;

/// Loading single lanes from memory is quicker than taking them out of a register.
#[inline(always)]
fn from_memory(lanes: &[u32; LANES]) -> &[u32; LANES] {
    std::hint::black_box(lanes)
}

/// The word at each index. An index outside `words` reads the last word.
#[inline(always)]
pub(crate) fn gather<S: Simd>(words: &[u32], indices: Ints<S>) -> Words<S> {
    let simd = indices.simd;
    let Some(last) = words.len().checked_sub(1) else { return Words::splat(simd, 0) };
    let indices = indices.cast_unsigned().min(last.min(i32::MAX as usize) as u32);
    // AVX2 has such an instruction too, which Zen 1 takes longer for than for single loads.
    #[cfg(target_arch = "x86_64")]
    if let fearless_simd::Level::Avx512(_) = simd.level() {
        // SAFETY: the level proves that the instruction exists, and every index was clamped into `words`.
        let found = unsafe { std::arch::x86_64::_mm512_i32gather_epi32::<4>(indices.into(), words.as_ptr().cast()) };
        return found.simd_into(simd);
    }
    outline!({
        let (mut found, indices) = ([0; LANES], *indices);
        for (word, &index) in found.iter_mut().zip(from_memory(&indices)) {
            // SAFETY: the index was clamped into `words`.
            *word = unsafe { *words.get_unchecked(index as usize) };
        }
        found.simd_into(simd)
    })
}

/// The four floats at each byte offset. An offset that is too large reads the last 16 bytes.
#[inline(always)]
pub(crate) fn gather_vectors<S: Simd>(bytes: &[u8], offsets: Ints<S>) -> Vector<S> {
    outline!({
        let simd = offsets.simd;
        let Some(last) = bytes.len().checked_sub(16) else { return splat4(simd, [0.0; 4]) };
        let offsets = *offsets.cast_unsigned().min(last.min(i32::MAX as usize) as u32);
        let offsets = from_memory(&offsets);
        to_lanes(each!(quarter in 4 => each!(i in 4 => {
            let offset = offsets[4 * quarter + i] as usize;
            // SAFETY: the offset was clamped so that 16 bytes follow it, and any bits are a float.
            Quad::load_array(simd, unsafe { bytes.as_ptr().add(offset).cast::<[f32; 4]>().read_unaligned() })
        })))
    })
}

/// The word at each index, the next one, and the two that are `stride` further. An index that is too large reads the last.
#[inline(always)]
pub(crate) fn gather_squares<S: Simd>(words: &[u32], indices: Ints<S>, stride: usize) -> [Words<S>; 4] {
    outline!({
        let simd = indices.simd;
        let Some(last) = words.len().checked_sub(stride.saturating_add(2)) else { return [Words::splat(simd, 0); 4] };
        let indices = *indices.cast_unsigned().min(last.min(i32::MAX as usize) as u32);
        let indices = from_memory(&indices);
        let quarters = each!(quarter in 4 => each!(row in 2 => {
            let [low, high]: [fearless_simd::u32x4<S>; 2] = each!(half in 2 => {
                let pairs = each!(i in 2 => {
                    let index = indices[4 * quarter + 2 * half + i] as usize;
                    // SAFETY: the index was clamped so that two words follow it in both rows.
                    unsafe { words.as_ptr().add(row * stride).add(index).cast::<u64>().read_unaligned() }
                });
                fearless_simd::u64x2::load_array(simd, pairs).bitcast()
            });
            <[_; 2]>::from(low.deinterleave(high))
        }));
        each!(i in 4 => {
            let [a, b, c, d] = each!(quarter in 4 => quarters[quarter][i / 2][i % 2]);
            a.combine(b).combine(c.combine(d))
        })
    })
}

/// Starts to load the cache line at `address`, if there is one.
#[inline(always)]
pub(crate) fn prefetch<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has the instruction, which has no effect that a program can see.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// Starts to take the cache lines of the value at `address` for writing, if there are any.
#[inline(always)]
pub(crate) fn prefetch_to_write<T>(address: *const T) {
    #[cfg(target_arch = "x86_64")]
    for line in (0..size_of::<T>()).step_by(64).map(|offset| address.wrapping_byte_add(offset)) {
        // SAFETY: the instruction has no effect that a program can see, and processors that lack it ignore it.
        unsafe { std::arch::asm!("prefetchw [{}]", in(reg) line, options(nostack, readonly, preserves_flags)) };
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

type Work<'a> = &'a (dyn Fn() + Sync);

/// Lets threads that live longer than some work take part in it, as scoped threads could.
#[derive(Default)]
pub(crate) struct Loan(RwLock<Option<Work<'static>>>);

impl Loan {
    /// Offers `work` to [`Self::take_part`] while `meanwhile` runs, then waits until nobody runs it any more.
    pub fn lend(&self, work: Work, meanwhile: impl FnOnce()) {
        struct Recall<'a>(&'a Loan);
        impl Drop for Recall<'_> {
            fn drop(&mut self) {
                let lock = &self.0.0;
                let quickly = crate::queue::spin(|| lock.try_write().ok());
                *quickly.unwrap_or_else(|| lock.write().unwrap_or_else(PoisonError::into_inner)) = None;
            }
        }
        let _recall = Recall(self);
        // SAFETY: the reference is used only under the read lock, and `_recall` removes it under the write lock before
        // this function returns or unwinds.
        let work = unsafe { std::mem::transmute::<Work, Work<'static>>(work) };
        *self.0.write().unwrap_or_else(PoisonError::into_inner) = Some(work);
        meanwhile();
    }

    /// Runs the work that is on offer, if there is any.
    pub fn take_part(&self) -> bool {
        self.0.try_read().is_ok_and(|offer| offer.map(|work| work()).is_some())
    }
}

/// Masks exceptions and rounds to nearest. A new thread inherits the mode of the one that started it.
pub(crate) fn use_default_float_mode() {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    // SAFETY: this is the mode that Rust assumes.
    unsafe {
        std::arch::asm!("ldmxcsr [{}]", in(reg) &0x1f80_u32, options(nostack));
    }
    #[cfg(target_arch = "aarch64")]
    // SAFETY: this is the mode that Rust assumes.
    unsafe {
        std::arch::asm!("msr fpcr, xzr", options(nostack));
    }
}

/// Threads that `start` creates leave the program's signals to the program's own threads.
pub(crate) fn without_signals<T>(start: impl FnOnce() -> T) -> T {
    #[cfg(unix)]
    // SAFETY: the sets are locals, for which zero is a valid value, and the caller's mask is put back.
    unsafe {
        let (mut blocked, mut before) = std::mem::zeroed();
        libc::sigfillset(&mut blocked);
        for fault in [libc::SIGSEGV, libc::SIGBUS, libc::SIGILL, libc::SIGFPE, libc::SIGSYS] {
            libc::sigdelset(&mut blocked, fault);
        }
        libc::pthread_sigmask(libc::SIG_BLOCK, &blocked, &mut before);
        let started = start();
        libc::pthread_sigmask(libc::SIG_SETMASK, &before, std::ptr::null_mut());
        started
    }
    #[cfg(not(unix))]
    start()
}

/// `after` runs in both the parent and the child.
#[cfg(unix)]
pub(crate) fn around_fork(before: extern "C" fn(), after: extern "C" fn()) {
    // SAFETY: the handlers are safe functions, and the C library forgets them when this library is unloaded.
    unsafe { libc::pthread_atfork(Some(before), Some(after), Some(after)) };
}

/// Asks for large pages for `words`, which must begin where such a page does.
pub(crate) fn prefer_large_pages(words: &mut [u32]) {
    #[cfg(target_os = "linux")]
    // SAFETY: the range is that of `words`, and this advice changes no contents.
    unsafe {
        libc::madvise(words.as_mut_ptr().cast(), size_of_val(words), libc::MADV_HUGEPAGE);
    }
    #[cfg(not(target_os = "linux"))]
    let _ = words;
}

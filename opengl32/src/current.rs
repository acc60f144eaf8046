//! Each thread's current context.

use std::sync::atomic::{AtomicPtr, Ordering};

use gl_engine::Context;

pub use slot::seat;

/// Null if the thread has none.
#[inline(always)]
pub fn get() -> *mut Context {
    // SAFETY: a thread's seat lasts as long as the thread.
    unsafe { &*seat() }.load(Ordering::Relaxed)
}

pub(crate) fn set(context: *mut Context) {
    // SAFETY: as above.
    unsafe { &*seat() }.store(context, Ordering::Relaxed);
}

/// In a shared library, `thread_local!` calls the dynamic linker at each use, which would double the cost of a vertex.
/// The initial-exec model needs no call, and glibc keeps room for libraries that use it and are loaded late.
#[cfg(all(target_os = "linux", target_env = "gnu", target_arch = "x86_64"))]
mod slot {
    use std::arch::{asm, global_asm};

    use super::{AtomicPtr, Context};

    global_asm!(
        ".pushsection .tbss.glassbox_current_context, \"awT\", @nobits",
        ".p2align 3",
        ".globl glassbox_current_context",
        ".hidden glassbox_current_context",
        "glassbox_current_context: .zero 8",
        ".popsection",
    );

    /// Where this thread keeps its context, for another to take it away.
    #[inline(always)]
    pub fn seat() -> *const AtomicPtr<Context> {
        let seat;
        // SAFETY: adds the variable's offset to the thread pointer, as the ABI for thread-local storage has it.
        unsafe {
            asm!(
                "mov {0}, qword ptr fs:[0]",
                "add {0}, qword ptr [rip + glassbox_current_context@GOTTPOFF]",
                out(reg) seat,
                options(nostack, nomem, pure),
            );
        }
        seat
    }
}

/// With MinGW, an ending thread frees its variables one by one, in any order. No other destructor could be sure to
/// take the seat out of the list in time.
#[cfg(windows)]
mod slot {
    use super::{AtomicPtr, Context};
    use crate::{contexts, process};

    struct Seat(AtomicPtr<Context>);

    impl Drop for Seat {
        fn drop(&mut self) {
            if !process::is_ending() {
                contexts::vacate(&self.0);
            }
        }
    }

    thread_local!(static SEAT: Seat = const { Seat(AtomicPtr::new(std::ptr::null_mut())) });

    /// Where this thread keeps its context, for another to take it away. A later destructor gets an empty one.
    #[inline(always)]
    pub fn seat() -> *const AtomicPtr<Context> {
        SEAT.try_with(|seat| std::ptr::from_ref(&seat.0)).unwrap_or_else(|_| spare())
    }

    #[cold]
    fn spare() -> *const AtomicPtr<Context> {
        Box::into_raw(Box::default())
    }
}

#[cfg(not(any(windows, all(target_os = "linux", target_env = "gnu", target_arch = "x86_64"))))]
mod slot {
    use super::{AtomicPtr, Context};

    thread_local!(static CURRENT: AtomicPtr<Context> = const { AtomicPtr::new(std::ptr::null_mut()) });

    /// Where this thread keeps its context, for another to take it away.
    #[inline(always)]
    pub fn seat() -> *const AtomicPtr<Context> {
        CURRENT.with(std::ptr::from_ref)
    }
}

//! Living in another's process: the end of its threads, `fork`, and being unloaded.

use std::io::{self, Write};

#[cfg(windows)]
pub use system::is_ending;
pub use system::watch_thread;

/// Explains a failure that the window system's interface can only report as a bare code.
pub fn say(message: impl std::fmt::Display) {
    // Unlike `eprintln!`, this cannot panic when standard error is closed.
    let _ = writeln!(io::stderr(), "glassbox: {message}");
}

/// The linker marks the library as one that `dlclose` leaves in place.
#[cfg(unix)]
mod system {
    use std::cell::Cell;
    use std::ffi::c_void;
    use std::mem::ManuallyDrop;
    use std::ptr;
    use std::sync::OnceLock;

    use crate::contexts::{self, Frozen};

    thread_local!(static FROZEN: Cell<Option<ManuallyDrop<Frozen>>> = const { Cell::new(None) });

    /// A key's destructor, unlike a thread-local's, spares the context that a program's `atexit` handlers still use.
    pub fn watch_thread() {
        static KEY: OnceLock<Option<libc::pthread_key_t>> = OnceLock::new();
        let key = KEY.get_or_init(|| {
            let mut key = 0;
            // SAFETY: the functions stay loaded for the life of the process.
            unsafe {
                libc::pthread_atfork(Some(before_fork), Some(in_parent), Some(in_child));
                (libc::pthread_key_create(&mut key, Some(thread_ends)) == 0).then_some(key)
            }
        });
        if let Some(key) = *key {
            // SAFETY: the key is ours, and its value only has to differ from null.
            unsafe { libc::pthread_setspecific(key, ptr::dangling()) };
        }
    }

    extern "C" fn thread_ends(_: *mut c_void) {
        contexts::abandon();
    }

    extern "C" fn before_fork() {
        FROZEN.set(Some(ManuallyDrop::new(contexts::freeze())));
    }

    extern "C" fn in_parent() {
        drop(FROZEN.take().map(ManuallyDrop::into_inner));
    }

    extern "C" fn in_child() {
        if let Some(frozen) = FROZEN.take() {
            ManuallyDrop::into_inner(frozen).forget_other_threads();
        }
    }
}

#[cfg(windows)]
mod system {
    use std::ptr;
    use std::sync::Once;

    use windows_sys::Win32::System::LibraryLoader::{
        GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS, GET_MODULE_HANDLE_EX_FLAG_PIN, GetModuleHandleExW,
    };

    #[cfg_attr(target_arch = "x86", link(name = "ntdll", kind = "raw-dylib", import_name_type = "undecorated"))]
    #[cfg_attr(not(target_arch = "x86"), link(name = "ntdll", kind = "raw-dylib"))]
    unsafe extern "system" {
        safe fn RtlDllShutdownInProgress() -> u8;
    }

    /// The other threads have then been killed, perhaps with a lock in their hands.
    pub fn is_ending() -> bool {
        RtlDllShutdownInProgress() != 0
    }

    /// The end of a thread needs no watch here: its seat gives notice.
    pub fn watch_thread() {
        static PINNED: Once = Once::new();
        // Worker threads cannot be joined under the loader's lock, so FreeLibrary must leave their code in place.
        PINNED.call_once(|| {
            let flags = GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN;
            // SAFETY: with these flags the name is any address inside the module.
            unsafe { GetModuleHandleExW(flags, (&raw const PINNED).cast(), &mut ptr::null_mut()) };
        });
    }
}

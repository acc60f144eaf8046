//! The end of the calling program.

use std::ffi::c_int;

unsafe extern "C" {
    safe fn atexit(function: extern "C" fn()) -> c_int;
}

/// Runs `function` when the process exits, or before that when the library is unloaded.
pub fn at_exit(function: extern "C" fn()) {
    atexit(function);
}

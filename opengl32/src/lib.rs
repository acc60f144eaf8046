//! The shared library: OpenGL's entry points, the current context, and the window systems OSMesa, GLX and WGL.
//!
//! Each exported function has the contract of its C declaration: its pointers are null or valid for what the
//! function's specification lets it read and write.

#![allow(non_snake_case)]

mod arguments;
mod call_site;
mod canvas;
mod configs;
mod contexts;
pub mod current;
pub mod entry;
#[cfg(unix)]
mod glx;
mod glyphs;
#[doc(hidden)]
pub mod headless;
mod inspect;
mod osmesa;
mod process;
mod wanted;
#[cfg(windows)]
mod wgl;

#[allow(dead_code, non_upper_case_globals)]
mod constants {
    include!(concat!(env!("OUT_DIR"), "/constants.rs"));
}

use std::sync::{Mutex, MutexGuard, PoisonError};

/// A caught panic must not make every later call fail.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

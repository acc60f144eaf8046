//! Bindings for any OpenGL driver: versions 1.0 to 4.6, both profiles, and every extension.
//!
//! The names are those of the `gl` crate, so `use gl_sys as gl;` moves a program over.
//!
//! ```no_run
//! use gl_sys as gl;
//! # fn get_proc_address(_: &str) -> *const core::ffi::c_void { core::ptr::null() }
//!
//! gl::load_with(get_proc_address); // For the whole process, or...
//! let context = gl::Gl::load_with(get_proc_address); // ...for one context.
//! unsafe {
//!     gl::Clear(gl::COLOR_BUFFER_BIT);
//!     context.Flush();
//! }
//! assert!(gl::Clear::is_loaded() && context.Flush.is_loaded());
//! ```
//!
//! A command that was not loaded panics, naming the version or extension that it needs.
//!
//! # Safety
//!
//! Each raw command needs a current context that has it, and pointers that cover what OpenGL reads or writes
//! through them, for as long as it does so.
//!
//! # Features
//!
//! | Feature | Gives |
//! |---|---|
//! | `gl-1-0` to `gl-4-6` (default) | that version and the older ones, as far as the core profile keeps them |
//! | `compatibility` (default) | the rest of those versions: the fixed-function pipeline |
//! | `arb`, `ext`, `khr`, `nv`, `amd`, ...; `all-extensions` | the extensions of one vendor, or of all |
//! | `typed` | the module `typed`: enum types, masks, slices and scope guards |
//! | `link` | the module `linked`: OpenGL 1.1 without loading |

#![no_std]

#[cfg(feature = "link")]
#[macro_use]
pub mod linked;

#[cfg(feature = "typed")]
pub mod typed;

#[rustfmt::skip]
mod generated;

pub use generated::*;

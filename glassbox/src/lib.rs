//! A headless OpenGL context for tests, which works with any loader.
//!
//! ```
//! use gl_sys as gl;
//!
//! let context = glassbox::Context::new(64, 64)?;
//! gl::load_with(glassbox::get_proc_address);
//!
//! context.assert_unchanged(|| unsafe {
//!     gl::PushAttrib(gl::ENABLE_BIT);
//!     gl::Enable(gl::BLEND);
//!     gl::PopAttrib();
//! });
//! # Ok::<(), glassbox::Error>(())
//! ```
//!
//! The `GLASSBOX_*` variables work as they do for the shared library.

#![forbid(unsafe_code)]

use std::ffi::c_void;
use std::fmt;

pub use gl_engine::{Difference, Snapshot};
use opengl32::headless::Headless;

/// The entry point of an OpenGL command, or null if Glassbox has none of that name. It serves every context.
pub fn get_proc_address(name: &str) -> *const c_void {
    opengl32::entry::address(name.as_bytes()).unwrap_or(std::ptr::null())
}

/// A context with an RGBA buffer, 24 bits of depth, 8 of stencil and an accumulation buffer. It belongs to the thread
/// that made it, so tests can run side by side.
pub struct Context(Headless);

/// Why a context could not be made.
#[derive(Debug)]
pub struct Error(String);

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Error {}

impl Context {
    /// Makes a context, and makes it current.
    pub fn new(width: u32, height: u32) -> Result<Self, Error> {
        Headless::new(width, height).map(Self).map_err(Error)
    }

    /// For a thread that has several contexts.
    pub fn make_current(&self) {
        self.0.make_current();
    }

    /// Makes the context current, and takes the values of all its state variables.
    pub fn snapshot(&self) -> Snapshot {
        self.0.snapshot()
    }

    /// Runs `action`, and panics if it leaves any state changed, naming each variable and the call that set it.
    #[track_caller]
    pub fn assert_unchanged<T>(&self, action: impl FnOnce() -> T) -> T {
        let before = self.snapshot();
        let result = action();
        let lines: String =
            before.differences(&self.snapshot()).iter().map(|difference| format!("\n  {difference}")).collect();
        assert!(lines.is_empty(), "OpenGL's state has changed:{lines}");
        result
    }
}

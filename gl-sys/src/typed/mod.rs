//! OpenGL with types: a type for each group of enums, flags for masks, slices for pointers, and scope guards.
//!
//! ```no_run
//! use gl_sys::typed::{AttribMask, Context, EnableCap, PrimitiveType};
//! # fn get_proc_address(_: &str) -> *const core::ffi::c_void { core::ptr::null() }
//!
//! let raw = gl_sys::Gl::load_with(get_proc_address);
//! // SAFETY: the context was made current above, and stays so.
//! let gl = unsafe { Context::new(&raw) };
//! let _saved = gl.push_attrib_scope(AttribMask::ENABLE_BIT | AttribMask::CURRENT_BIT);
//! gl.enable(EnableCap::FOG);
//! let _points = gl.begin_scope(PrimitiveType::POINTS);
//! gl.vertex2fv(&[0.0, 0.0]);
//! ```
//!
//! A method is safe only where no arguments and no state can make it break memory safety. Those that draw from arrays,
//! keep a pointer, or move pixels are `unsafe`, as are those that only an extension defines.
//!
//! # Panics
//!
//! A method panics if its command was not loaded, or if slices that share a count differ in length. Where a name
//! decides how many elements there are (`get_integerv`, `lightfv`), it panics unless the slice has room: for as many as
//! the name stands for, or for 16 if the name is newer than OpenGL 1.5. Names of extensions, and lists such as
//! `COMPRESSED_TEXTURE_FORMATS`, need the raw command.

#[macro_use]
mod macros;
mod arguments;
#[rustfmt::skip]
mod generated;
#[cfg(feature = "compatibility")]
mod guards;

use core::marker::PhantomData;

pub use generated::groups::*;
#[cfg(feature = "compatibility")]
pub use guards::{AttribGuard, BeginGuard, ClientAttribGuard};

use crate::Gl;

/// The context that is current on this thread. Like its guards, it cannot leave the thread.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    raw: &'a Gl,
    on_this_thread: PhantomData<*const ()>,
}

impl<'a> Context<'a> {
    /// # Safety
    ///
    /// `raw` must have been loaded from a context that checks for errors (so not one of KHR_no_error). That context
    /// must be current on this thread whenever the result, a copy or a guard is used, and must outlive them all.
    pub unsafe fn new(raw: &'a Gl) -> Self {
        Self { raw, on_this_thread: PhantomData }
    }

    /// The raw commands.
    pub fn raw(&self) -> &'a Gl {
        self.raw
    }
}

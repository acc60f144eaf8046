//! GLX 1.4, done wholly in the client: the X server only ever receives finished pixels, so it needs no GLX extension.
//!
//! Section numbers refer to the GLX 1.4 specification.

mod choice;
mod connection;
mod context;
mod drawable;
mod errors;
mod fbconfig;
mod font;
mod image;
mod surface;
mod visuals;

use std::ffi::{CStr, c_char, c_void};
use std::ptr;
use std::sync::Arc;

use connection::Connection;
use errors::{Error, Request};
use x11_dl::xlib::{Bool, Display, False, True};

use crate::arguments::{Out, by_name, give, proc_address};
use crate::constants::*;
use crate::entry::shield;

const EXTENSIONS: &CStr = c"GLX_ARB_create_context GLX_ARB_create_context_profile GLX_ARB_get_proc_address \
    GLX_ARB_multisample GLX_EXT_visual_info GLX_EXT_visual_rating GLX_SGI_make_current_read GLX_SGIX_fbconfig \
    GLX_SGIX_pbuffer ";

/// A display as programs pass it: null, or open until they call XCloseDisplay.
#[repr(transparent)]
#[derive(Clone, Copy, PartialEq)]
pub struct Dpy(*mut Display);

// SAFETY: it is used only under XLockDisplay, and which threads may use a display is the program's affair.
unsafe impl Send for Dpy {}
// SAFETY: as above.
unsafe impl Sync for Dpy {}

impl Dpy {
    /// The frame of a function that raises no X error.
    fn query<T: Copy>(self, failed: T, body: impl FnOnce(&Arc<Connection>) -> Option<T>) -> T {
        shield(failed, || Connection::of(self).and_then(|connection| body(&connection)).unwrap_or(failed))
    }

    /// The frame of one that does. The program's handler may never return, so it runs last, with no lock held.
    fn request<T: Copy>(
        self,
        request: Request,
        failed: T,
        body: impl FnOnce(&Arc<Connection>) -> Result<T, Error>,
    ) -> T {
        self.query(failed, |connection| body(connection).map_err(|error| connection.raise(error, request)).ok())
    }
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryExtension(dpy: Dpy, error_base: Out<i32>, event_base: Out<i32>) -> Bool {
    dpy.query(False, |connection| {
        give(error_base, connection.codes.first_error);
        give(event_base, connection.codes.first_event);
        Some(True)
    })
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryVersion(_: Dpy, major: Out<i32>, minor: Out<i32>) -> Bool {
    give(major, 1);
    give(minor, 4);
    True
}

#[unsafe(no_mangle)]
extern "C" fn glXGetClientString(_: Dpy, name: i32) -> *const c_char {
    match name {
        GLX_VENDOR => c"Glassbox".as_ptr(),
        GLX_VERSION => c"1.4".as_ptr(),
        GLX_EXTENSIONS => EXTENSIONS.as_ptr(),
        _ => ptr::null(),
    }
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryServerString(dpy: Dpy, _screen: i32, name: i32) -> *const c_char {
    glXGetClientString(dpy, name)
}

#[unsafe(no_mangle)]
extern "C" fn glXQueryExtensionsString(dpy: Dpy, _screen: i32) -> *const c_char {
    glXGetClientString(dpy, GLX_EXTENSIONS)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn glXGetProcAddress(name: *const c_char) -> *const c_void {
    use crate::glx;
    let own = by_name! {
        glx: glXGetClientString glXGetProcAddress glXGetProcAddressARB glXQueryExtension glXQueryExtensionsString
            glXQueryServerString glXQueryVersion;
        context: glXCopyContext glXCreateContext glXCreateContextAttribsARB glXCreateContextWithConfigSGIX
            glXCreateNewContext glXDestroyContext glXGetCurrentContext glXGetCurrentDisplay glXGetCurrentDrawable
            glXGetCurrentReadDrawable glXGetCurrentReadDrawableSGI glXIsDirect glXMakeContextCurrent glXMakeCurrent
            glXMakeCurrentReadSGI glXQueryContext glXSwapBuffers glXWaitGL glXWaitX;
        drawable: glXCreateGLXPbufferSGIX glXCreateGLXPixmap glXCreateGLXPixmapWithConfigSGIX glXCreatePbuffer
            glXCreatePixmap glXCreateWindow glXDestroyGLXPbufferSGIX glXDestroyGLXPixmap glXDestroyPbuffer
            glXDestroyPixmap glXDestroyWindow glXGetSelectedEvent glXGetSelectedEventSGIX glXQueryDrawable
            glXQueryGLXPbufferSGIX glXSelectEvent glXSelectEventSGIX;
        font: glXUseXFont;
        visuals: glXChooseFBConfig glXChooseFBConfigSGIX glXChooseVisual glXGetConfig glXGetFBConfigAttrib
            glXGetFBConfigAttribSGIX glXGetFBConfigFromVisualSGIX glXGetFBConfigs glXGetVisualFromFBConfig
            glXGetVisualFromFBConfigSGIX;
    };
    // SAFETY: the caller passes a C string.
    unsafe { proc_address(name, own) }
}

/// Exports a function under the name that it had in an extension.
macro_rules! alias {
    ($alias:ident = $function:ident($($parameter:ident: $ty:ty),*) $(-> $result:ty)?) => {
        #[unsafe(no_mangle)]
        #[allow(unused_unsafe)]
        pub unsafe extern "C" fn $alias($($parameter: $ty),*) $(-> $result)? {
            // SAFETY: both have the same contract.
            unsafe { $function($($parameter),*) }
        }
    };
}
use alias;

alias!(glXGetProcAddressARB = glXGetProcAddress(name: *const c_char) -> *const c_void);

//! WGL. GDI's ChoosePixelFormat, SetPixelFormat and SwapBuffers call the functions of those names in opengl32.dll.

mod attributes;
mod bitmap_font;
mod context;
mod device;
mod formats;
mod outline_font;
mod staging;
mod unsupported;

use std::ffi::{CStr, c_char, c_void};
use std::ptr;

use windows_sys::Win32::Foundation::{SetLastError, WIN32_ERROR};
use windows_sys::Win32::Graphics::Gdi::HDC;

use crate::arguments::{by_name, proc_address};
use crate::entry::shield;

const EXTENSIONS: &CStr = c"WGL_ARB_create_context WGL_ARB_create_context_profile WGL_ARB_extensions_string \
    WGL_ARB_make_current_read WGL_ARB_multisample WGL_ARB_pixel_format WGL_EXT_extensions_string";

type Outcome<T> = Result<T, WIN32_ERROR>;

/// The frame of a function: when it fails, GetLastError says why.
fn call<T: Copy>(failed: T, body: impl FnOnce() -> Outcome<T>) -> T {
    shield(failed, || {
        body().unwrap_or_else(|code| {
            // SAFETY: it only stores a number for this thread.
            unsafe { SetLastError(code) };
            failed
        })
    })
}

/// The frame of one that returns a BOOL.
fn succeeds(body: impl FnOnce() -> Outcome<()>) -> i32 {
    call(0, || body().map(|()| 1))
}

extern "system" fn wglGetExtensionsStringARB(_: HDC) -> *const c_char {
    EXTENSIONS.as_ptr()
}

extern "system" fn wglGetExtensionsStringEXT() -> *const c_char {
    EXTENSIONS.as_ptr()
}

/// Unlike Microsoft's, it also gives the commands of OpenGL 1.1, and needs no current context.
#[unsafe(no_mangle)]
unsafe extern "system" fn wglGetProcAddress(name: *const c_char) -> *const c_void {
    use crate::wgl;
    let own = by_name! {
        wgl: wglGetExtensionsStringARB wglGetExtensionsStringEXT;
        attributes: wglChoosePixelFormatARB wglGetPixelFormatAttribfvARB wglGetPixelFormatAttribivARB;
        context: wglCreateContextAttribsARB wglGetCurrentReadDCARB wglMakeContextCurrentARB;
    };
    call(ptr::null(), || {
        // SAFETY: the caller passes a C string.
        let address = unsafe { proc_address(name, own) };
        if address.is_null() { Err(windows_sys::Win32::Foundation::ERROR_PROC_NOT_FOUND) } else { Ok(address) }
    })
}

#[unsafe(no_mangle)]
unsafe extern "system" fn wglGetDefaultProcAddress(name: *const c_char) -> *const c_void {
    // SAFETY: both have the same contract.
    unsafe { wglGetProcAddress(name) }
}

//! OpenGL 1.1, linked directly as a C program links Opengl32.lib. Nothing needs loading.
//!
//! The library is opengl32 on Windows, the OpenGL framework on macOS, and libGL elsewhere.

pub use crate::generated::linked_commands::*;

macro_rules! linked {
    ($($symbol:literal fn $name:ident($($parameter:ident: $ty:ty),*) $(-> $result:ty)?;)*) => {
        #[cfg_attr(windows, link(name = "opengl32"))]
        #[cfg_attr(target_os = "macos", link(name = "OpenGL", kind = "framework"))]
        #[cfg_attr(not(any(windows, target_os = "macos")), link(name = "GL"))]
        unsafe extern "system" {
            $(#[link_name = $symbol] pub fn $name($($parameter: $ty),*) $(-> $result)?;)*
        }

        /// The address of a linked command, or null. It suits `load_with`, where wglGetProcAddress finds none of these.
        pub fn address(name: &str) -> *const c_void {
            match name {
                $($symbol => $name as *const c_void,)*
                _ => core::ptr::null(),
            }
        }
    };
}

//! Layer planes and metafiles, which fail as they do on a device that has none.

use std::ffi::c_void;

use windows_sys::Win32::Foundation::ERROR_NOT_SUPPORTED;

type Any = *const c_void;

/// The parameters matter all the same: on 32-bit Windows, the function takes them off the stack.
macro_rules! unsupported {
    ($($name:ident($($ty:ty),*))*) => {$(
        #[unsafe(no_mangle)]
        extern "system" fn $name($(_: $ty),*) -> i32 {
            super::call(0, || Err(ERROR_NOT_SUPPORTED))
        }
    )*};
}

unsupported! {
    wglDescribeLayerPlane(Any, i32, i32, u32, Any)
    wglGetLayerPaletteEntries(Any, i32, i32, i32, Any)
    wglSetLayerPaletteEntries(Any, i32, i32, i32, Any)
    wglRealizeLayerPalette(Any, i32, i32)
    GlmfBeginGlsBlock(Any)
    GlmfCloseMetaFile(Any)
    GlmfEndGlsBlock(Any)
    GlmfEndPlayback(Any)
    GlmfInitPlayback(Any, Any, Any)
    GlmfPlayGlsRecord(Any, Any, Any, Any)
    glDebugEntry(i32, Any)
}

//! An off-screen context from any libOSMesa, so that the examples need no window.

use std::error::Error;
use std::ffi::{CString, c_char, c_void};
use std::{env, ptr};

use libloading::Library;

pub const SIZE: i32 = 64;

type CreateContext = unsafe extern "system" fn(*const i32, *mut c_void) -> *mut c_void;
type MakeCurrent = unsafe extern "system" fn(*mut c_void, *mut u8, u32, i32, i32) -> u8;
type GetProcAddress = unsafe extern "system" fn(*const c_char) -> *const c_void;

/// Makes a context current for the rest of the program, and returns the function that finds its commands.
///
/// The program's argument names the library. `attributes` are those of OSMesaCreateContextAttribs.
pub fn make_current(attributes: &[i32]) -> Result<impl Fn(&str) -> *const c_void, Box<dyn Error>> {
    let name = env::args().nth(1).unwrap_or_else(|| "libOSMesa.so.8".into());
    let attributes = [attributes, &[0]].concat();
    let pixels = vec![0; (4 * SIZE * SIZE) as usize].leak();
    // SAFETY: these are the prototypes of osmesa.h, and neither the library nor the pixels are ever freed.
    let find = unsafe {
        let library = Box::leak(Box::new(Library::new(&name)?));
        let context =
            library.get::<CreateContext>(b"OSMesaCreateContextAttribs")?(attributes.as_ptr(), ptr::null_mut());
        let make_current = library.get::<MakeCurrent>(b"OSMesaMakeCurrent")?;
        if context.is_null() || make_current(context, pixels.as_mut_ptr(), gl_sys::UNSIGNED_BYTE, SIZE, SIZE) == 0 {
            return Err(format!("{name} gives no such context").into());
        }
        *library.get::<GetProcAddress>(b"OSMesaGetProcAddress")?
    };
    // SAFETY: the name ends in NUL.
    Ok(move |name: &str| CString::new(name).map_or(ptr::null(), |name| unsafe { find(name.as_ptr()) }))
}

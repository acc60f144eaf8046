//! Two implementations in one process. Each has its own current context, so both can be current at once.

use std::error::Error;
use std::ffi::{CString, c_char, c_void};
use std::path::Path;
use std::{env, ptr};

use gl_sys as gl;
use libloading::Library;
use rust_tests::{Driver, Manner, Memory};

pub const SIZE: i32 = 32;
/// Of depth, stencil and accumulation.
pub const BITS: [i32; 3] = [24, 8, 16];

/// Ours, and Mesa. Each child process starts from these new contexts, which the parent never uses.
pub type Sides = [Driver<'static>; 2];

pub fn open_both(ours: &Path, mesa: &Path) -> Result<Sides, String> {
    // Mesa without LLVM: compiling a shader for each state would take a hundred times as long as the calls.
    for (name, value) in [("GALLIUM_DRIVER", "softpipe"), ("DRAW_USE_LLVM", "0"), ("MESA_SHADER_CACHE_DISABLE", "true")]
    {
        // SAFETY: there is no other thread yet.
        unsafe { env::set_var(name, value) };
    }
    let named = |path: &Path| open(path).map_err(|error| format!("{}: {error}", path.display()));
    Ok([named(ours)?, named(mesa)?])
}

fn open(path: &Path) -> Result<Driver<'static>, Box<dyn Error>> {
    type Create = unsafe extern "C" fn(u32, i32, i32, i32, *mut c_void) -> *mut c_void;
    type MakeCurrent = unsafe extern "C" fn(*mut c_void, *mut u8, u32, i32, i32) -> u8;
    type Find = unsafe extern "C" fn(*const c_char) -> *const c_void;
    let pixels = vec![0; (4 * SIZE * SIZE) as usize].leak().as_mut_ptr();
    let (memory, [depth, stencil, accumulation]) = (Box::leak(Box::new(Memory::new(Manner::Tame))), BITS);
    // SAFETY: these are the prototypes of osmesa.h. The context is new, and it stays current as nothing is ever freed.
    unsafe {
        let library = Box::leak(Box::new(Library::new(path)?));
        let context =
            library.get::<Create>("OSMesaCreateContextExt")?(gl::RGBA, depth, stencil, accumulation, ptr::null_mut());
        if library.get::<MakeCurrent>("OSMesaMakeCurrent")?(context, pixels, gl::UNSIGNED_BYTE, SIZE, SIZE) == 0 {
            return Err("it gives no context".into());
        }
        let find = *library.get::<Find>("OSMesaGetProcAddress")?;
        Ok(Driver::new(memory, |name| CString::new(name).map_or(ptr::null(), |name| find(name.as_ptr()))))
    }
}

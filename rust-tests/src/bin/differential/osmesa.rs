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

pub struct Side {
    library: Library,
    memory: Memory,
}

/// Ours, and Mesa.
pub fn open_both(ours: &Path, mesa: &Path) -> Result<[Side; 2], Box<dyn Error>> {
    // Mesa without LLVM: compiling a shader for each state would take a hundred times as long as the calls.
    for (name, value) in [("GALLIUM_DRIVER", "softpipe"), ("DRAW_USE_LLVM", "0"), ("MESA_SHADER_CACHE_DISABLE", "true")]
    {
        // SAFETY: there is no other thread yet.
        unsafe { env::set_var(name, value) };
    }
    let open = |path: &Path| -> Result<Side, Box<dyn Error>> {
        // SAFETY: the user has named a libOSMesa.
        let library =
            unsafe { Library::new(path) }.map_err(|error| format!("cannot open {}: {error}", path.display()))?;
        Ok(Side { library, memory: Memory::new(Manner::Tame) })
    };
    let mut sides = [open(ours)?, open(mesa)?];
    // Each child process then inherits what Mesa sets up only once.
    sides[1].start()?;
    Ok(sides)
}

impl Side {
    /// Makes a context that stays current until the process ends or this is called again.
    pub fn start(&mut self) -> Result<Driver<'_>, Box<dyn Error>> {
        type Create = unsafe extern "C" fn(u32, i32, i32, i32, *mut c_void) -> *mut c_void;
        type MakeCurrent = unsafe extern "C" fn(*mut c_void, *mut u8, u32, i32, i32) -> u8;
        type Find = unsafe extern "C" fn(*const c_char) -> *const c_void;
        let pixels = vec![0; (4 * SIZE * SIZE) as usize].leak().as_mut_ptr();
        // SAFETY: these are the prototypes of osmesa.h, and the context is new.
        unsafe {
            let context = self.library.get::<Create>("OSMesaCreateContextExt")?(
                gl::RGBA,
                BITS[0],
                BITS[1],
                BITS[2],
                ptr::null_mut(),
            );
            if self.library.get::<MakeCurrent>("OSMesaMakeCurrent")?(context, pixels, gl::UNSIGNED_BYTE, SIZE, SIZE)
                == 0
            {
                return Err("cannot make an OSMesa context".into());
            }
            let find = *self.library.get::<Find>("OSMesaGetProcAddress")?;
            Ok(Driver::new(&mut self.memory, |name| CString::new(name).map_or(ptr::null(), |name| find(name.as_ptr()))))
        }
    }
}

//! OSMesa: contexts that draw into the program's own memory. GL/osmesa.h describes each function.

mod buffer;

use std::ffi::{c_char, c_void};
use std::ptr;
use std::sync::{Arc, Mutex};

use buffer::{Buffer, BufferWindow, DepthCopy, Memory};
use gl_engine::{Config, Context, Drawable, MAX_SIZE};

use crate::arguments::{AttributeList, Out, by_name, give, proc_address};
use crate::canvas::Encoding;
use crate::configs::ACCUM_BITS;
use crate::constants::*;
use crate::contexts::{self, Handle, IfInUse, Refusal, not_offered};
use crate::entry::shield;
use crate::lock;

const BGRA: u32 = 0x1;
const ARGB: u32 = 0x2;
const BGR: u32 = 0x4;
const RGB_565: u32 = 0x5;
const ROW_LENGTH: i32 = 0x10;
const Y_UP: i32 = 0x11;
const WIDTH: i32 = 0x20;
const HEIGHT: i32 = 0x21;
const FORMAT: i32 = 0x22;
const TYPE: i32 = 0x23;
const MAX_WIDTH: i32 = 0x24;
const MAX_HEIGHT: i32 = 0x25;
const DEPTH_SIZE: i32 = 0x30;
const STENCIL_SIZE: i32 = 0x31;
const ACCUM_SIZE: i32 = 0x32;
const PROFILE: i32 = 0x33;
const CORE_PROFILE: i32 = 0x34;
const COMPAT_PROFILE: i32 = 0x35;
const MAJOR_VERSION: i32 = 0x36;
const MINOR_VERSION: i32 = 0x37;

struct Details {
    format: u32,
    /// Its colour bits follow the type of the memory.
    config: Config,
    buffer: Arc<Mutex<Buffer>>,
    drawable: Mutex<Option<Drawable>>,
}

fn encoding(format: u32, component_type: u32) -> Option<Encoding> {
    let order: &[usize] = match format {
        GL_RGBA => &[0, 1, 2, 3],
        BGRA => &[2, 1, 0, 3],
        ARGB => &[3, 0, 1, 2],
        GL_RGB => &[0, 1, 2],
        BGR => &[2, 1, 0],
        RGB_565 if component_type == GL_UNSIGNED_SHORT_5_6_5 => {
            return Some(Encoding::Packed { bytes: 2, masks: [0xf800, 0x07e0, 0x001f, 0] });
        }
        _ => return None,
    };
    match component_type {
        GL_UNSIGNED_BYTE => Some(Encoding::bytes(order)),
        GL_UNSIGNED_SHORT => Some(Encoding::Shorts(order)),
        GL_FLOAT => Some(Encoding::Floats(order)),
        _ => None,
    }
}

fn create(attributes: impl IntoIterator<Item = (i32, i32)>, share: Handle) -> Result<Handle, Refusal> {
    let (mut format, mut version, [mut depth, mut stencil, mut accum]) = (GL_RGBA, (1, 0), [0; 3]);
    for (name, value) in attributes {
        match (name, value) {
            (FORMAT, _) => format = value as u32,
            (DEPTH_SIZE, 0..) => depth = value,
            (STENCIL_SIZE, 0..) => stencil = value,
            (ACCUM_SIZE, 0..) => accum = value,
            (MAJOR_VERSION, 1..) => version.0 = value,
            (MINOR_VERSION, 0..) => version.1 = value,
            (PROFILE, COMPAT_PROFILE) => {}
            (PROFILE, CORE_PROFILE) => return Err(not_offered("refused a core profile, as Glassbox has no shaders")),
            _ => return Err(not_offered(format!("OSMesa has no attribute {name:#x} with the value {value}"))),
        }
    }
    if format == GL_COLOR_INDEX {
        return Err(not_offered("refused OSMESA_COLOR_INDEX, as Glassbox has no colour-index framebuffers"));
    } else if format != RGB_565 && encoding(format, GL_UNSIGNED_BYTE).is_none() {
        return Err(not_offered(format!("{format:#x} is not a format of OSMesa")));
    }
    let config = Config {
        color_bits: [0; 4],
        double_buffered: false,
        depth_bits: match depth {
            0 => 0,
            1..=16 if stencil == 0 => 16,
            _ => 24,
        },
        stencil_bits: if stencil > 0 { 8 } else { 0 },
        accum_bits: if accum > 0 { ACCUM_BITS } else { 0 },
        multisampled: false,
    };
    contexts::create(Details { format, config, buffer: Arc::default(), drawable: Mutex::default() }, share, version)
}

#[unsafe(no_mangle)]
extern "system" fn OSMesaCreateContext(format: u32, share: Handle) -> Handle {
    OSMesaCreateContextExt(format, 24, 8, 0, share)
}

#[unsafe(no_mangle)]
extern "system" fn OSMesaCreateContextExt(format: u32, depth: i32, stencil: i32, accum: i32, share: Handle) -> Handle {
    let attributes = [(FORMAT, format as i32), (DEPTH_SIZE, depth), (STENCIL_SIZE, stencil), (ACCUM_SIZE, accum)];
    shield(Handle::NULL, || create(attributes, share).unwrap_or(Handle::NULL))
}

#[unsafe(no_mangle)]
unsafe extern "system" fn OSMesaCreateContextAttribs(attributes: *const i32, share: Handle) -> Handle {
    // SAFETY: the caller passes an attribute list.
    let attributes = unsafe { AttributeList::new(attributes) };
    shield(Handle::NULL, || create(attributes.pairs(), share).unwrap_or(Handle::NULL))
}

fn is_current(handle: Handle) -> bool {
    contexts::current::<Details>().is_some_and(|(current, _)| current == handle)
}

#[unsafe(no_mangle)]
extern "system" fn OSMesaDestroyContext(handle: Handle) {
    shield((), || {
        let Ok(details) = contexts::details::<Details>(handle) else { return };
        // Programs often free the memory first.
        lock(&details.buffer).memory = None;
        if is_current(handle) {
            contexts::release();
        }
        contexts::destroy(handle);
    })
}

fn bind(handle: Handle, start: *mut u8, component_type: u32, size: [i32; 2]) -> Option<()> {
    let details = contexts::details::<Details>(handle).ok()?;
    let encoding = encoding(details.format, component_type).filter(|_| !start.is_null())?;
    let [width, height] = size.map(|length| u32::try_from(length).ok().filter(|it| (1..=MAX_SIZE).contains(it)));
    let memory = Memory { start, size: (width?, height?), component_type, encoding };
    // The memory that was bound may have been freed, unless it is bound again.
    let earlier = lock(&details.buffer).memory;
    if is_current(handle)
        && earlier.is_some_and(|it| (it.start, it.size, it.encoding) == (start, memory.size, encoding))
    {
        contexts::with_current(Context::flush_and_present);
    }

    lock(&details.buffer).memory = Some(memory);
    let config = Config { color_bits: encoding.bits(), ..details.config };
    let kept = lock(&details.drawable).clone().filter(|drawable| drawable.config() == config);
    let drawable = kept.or_else(|| Drawable::new(config, Box::new(BufferWindow(details.buffer.clone()))).ok());
    // OSMesa has never asked programs to release a context before another thread takes it.
    let bound = drawable.filter(|drawable| contexts::make_current(handle, [drawable; 2], IfInUse::TakeOver).is_ok());
    let Some(drawable) = bound else {
        lock(&details.buffer).memory = earlier;
        return None;
    };
    lock(&details.buffer).is_new = true;
    *lock(&details.drawable) = Some(drawable);
    Some(())
}

#[unsafe(no_mangle)]
unsafe extern "system" fn OSMesaMakeCurrent(handle: Handle, start: *mut u8, kind: u32, width: i32, height: i32) -> u8 {
    shield(0, || {
        if handle == Handle::NULL && start.is_null() {
            contexts::release();
            return 1;
        }
        bind(handle, start, kind, [width, height]).is_some().into()
    })
}

#[unsafe(no_mangle)]
extern "system" fn OSMesaGetCurrentContext() -> Handle {
    shield(Handle::NULL, || contexts::current::<Details>().map_or(Handle::NULL, |(handle, _)| handle))
}

#[unsafe(no_mangle)]
extern "system" fn OSMesaPixelStore(name: i32, value: i32) {
    shield((), || {
        let Some((_, details)) = contexts::current::<Details>() else { return };
        let mut buffer = lock(&details.buffer);
        match (name, value) {
            (ROW_LENGTH, 0..) => buffer.row_length = value,
            (Y_UP, _) => buffer.is_top_down = value == 0,
            _ => crate::process::say(format!("OSMesaPixelStore has no parameter {name:#x} with the value {value}")),
        }
    })
}

#[unsafe(no_mangle)]
extern "system" fn OSMesaGetIntegerv(name: i32, result: Out<i32>) {
    shield((), || {
        let details = contexts::current::<Details>().map(|(_, details)| details);
        let buffer = details.as_ref().map(|details| lock(&details.buffer));
        let memory = buffer.as_ref().and_then(|buffer| buffer.memory);
        let value = match name {
            MAX_WIDTH | MAX_HEIGHT => MAX_SIZE,
            WIDTH => memory.map_or(0, |memory| memory.size.0),
            HEIGHT => memory.map_or(0, |memory| memory.size.1),
            TYPE => memory.map_or(0, |memory| memory.component_type),
            FORMAT => details.as_ref().map_or(0, |details| details.format),
            ROW_LENGTH => buffer.map_or(0, |buffer| buffer.row_length as u32),
            Y_UP => buffer.is_none_or(|buffer| !buffer.is_top_down).into(),
            _ => return crate::process::say(format!("OSMesaGetIntegerv has no parameter {name:#x}")),
        };
        give(result, value as i32);
    })
}

/// A buffer's size, one more fact about it, and its start.
type Description = ((u32, u32), i32, *mut c_void);

fn describe(found: Option<Description>, [width, height, fact]: [Out<i32>; 3], start: Out<*mut c_void>) -> u8 {
    let description = found.unwrap_or(((0, 0), 0, ptr::null_mut()));
    give(width, description.0.0 as i32);
    give(height, description.0.1 as i32);
    give(fact, description.1);
    give(start, description.2);
    found.is_some().into()
}

fn depth_buffer(handle: Handle) -> Option<Description> {
    let details = contexts::details::<Details>(handle).ok()?;
    let drawable = lock(&details.drawable).clone()?;
    if is_current(handle) {
        contexts::with_current(Context::flush_and_present);
    }
    let depths = drawable.depths()?;
    let mut buffer = lock(&details.buffer);
    let copy = buffer.depths.get_or_insert_with(|| DepthCopy::new(details.config.depth_bits));
    copy.update(&depths);
    Some((depths.size(), copy.value_size() as i32, ptr::NonNull::new(copy.start())?.as_ptr().cast()))
}

#[unsafe(no_mangle)]
extern "system" fn OSMesaGetDepthBuffer(
    handle: Handle,
    width: Out<i32>,
    height: Out<i32>,
    value_size: Out<i32>,
    start: Out<*mut c_void>,
) -> u8 {
    shield(0, || describe(depth_buffer(handle), [width, height, value_size], start))
}

#[unsafe(no_mangle)]
extern "system" fn OSMesaGetColorBuffer(
    handle: Handle,
    width: Out<i32>,
    height: Out<i32>,
    format: Out<i32>,
    start: Out<*mut c_void>,
) -> u8 {
    shield(0, || {
        let found = contexts::details::<Details>(handle).ok().and_then(|details| {
            let memory = lock(&details.buffer).memory?;
            Some((memory.size, details.format as i32, memory.start.cast()))
        });
        describe(found, [width, height, format], start)
    })
}

#[unsafe(no_mangle)]
unsafe extern "system" fn OSMesaGetProcAddress(name: *const c_char) -> *const c_void {
    use crate::osmesa;
    let own = by_name! {
        osmesa: OSMesaColorClamp OSMesaCreateContext OSMesaCreateContextAttribs OSMesaCreateContextExt
            OSMesaDestroyContext OSMesaGetColorBuffer OSMesaGetCurrentContext OSMesaGetDepthBuffer OSMesaGetIntegerv
            OSMesaGetProcAddress OSMesaMakeCurrent OSMesaPixelStore OSMesaPostprocess;
    };
    // SAFETY: the caller passes a C string.
    unsafe { proc_address(name, own) }
}

/// OpenGL 1.5 always clamps colours.
#[unsafe(no_mangle)]
extern "system" fn OSMesaColorClamp(_enable: u8) {}

/// The filters are each implementation's own, and one that it lacks is ignored. Glassbox has none.
#[unsafe(no_mangle)]
extern "system" fn OSMesaPostprocess(_handle: Handle, _filter: *const c_char, _enable: u32) {}

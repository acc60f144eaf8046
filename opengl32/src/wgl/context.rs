//! Rendering contexts, and swapping buffers.

use std::sync::{Arc, Mutex};
use std::{ptr, slice};

use windows_sys::Win32::Foundation::*;
use windows_sys::Win32::Graphics::Gdi::HDC;

use super::device::{self, Device};
use super::formats::Format;
use super::{Outcome, call, succeeds};
use crate::arguments::AttributeList;
use crate::constants::*;
use crate::contexts::{self, Handle, IfInUse, Refusal};
use crate::wanted::{Fault, wanted_version};
use crate::{configs, lock};

/// The errors of WGL's extensions have these upper bits when drivers set them.
const EXTENSION_ERROR: u32 = 0xc007_0000;
const SWAP_MAIN_PLANE: u32 = 1;
const MOST_SWAPS: u32 = 16;

struct Details {
    format: Format,
    /// The device contexts to draw to and to read from, while it is current.
    dcs: Mutex<[usize; 2]>,
}

fn error_of(refusal: Refusal) -> WIN32_ERROR {
    match refusal {
        Refusal::UnknownContext => ERROR_INVALID_HANDLE,
        Refusal::InUse => ERROR_BUSY,
        Refusal::NotOffered => EXTENSION_ERROR | ERROR_INVALID_VERSION_ARB as u32,
        Refusal::OutOfMemory => ERROR_NOT_ENOUGH_MEMORY,
    }
}

fn details(handle: Handle) -> Outcome<Arc<Details>> {
    contexts::details(handle).map_err(error_of)
}

fn create(dc: HDC, plane: i32, share: Handle, version: (i32, i32)) -> Outcome<Handle> {
    let format = Device::of(dc)?.format()?;
    if plane != 0 {
        return Err(ERROR_NOT_SUPPORTED);
    }
    contexts::create(Details { format, dcs: Mutex::default() }, share, version).map_err(error_of)
}

#[unsafe(no_mangle)]
extern "system" fn wglCreateContext(dc: HDC) -> Handle {
    wglCreateLayerContext(dc, 0)
}

#[unsafe(no_mangle)]
extern "system" fn wglCreateLayerContext(dc: HDC, plane: i32) -> Handle {
    call(Handle::NULL, || create(dc, plane, Handle::NULL, (1, 0)))
}

pub unsafe extern "system" fn wglCreateContextAttribsARB(dc: HDC, share: Handle, attributes: *const i32) -> Handle {
    call(Handle::NULL, || {
        // SAFETY: the caller passes an attribute list.
        let mut attributes: Vec<_> = unsafe { AttributeList::new(attributes) }.pairs().collect();
        let plane = attributes.extract_if(.., |(name, _)| *name == WGL_CONTEXT_LAYER_PLANE_ARB).last();
        let version = wanted_version(attributes).map_err(|fault| match fault {
            Fault::Value(_) => ERROR_INVALID_PARAMETER,
            Fault::Version => EXTENSION_ERROR | ERROR_INVALID_VERSION_ARB as u32,
            Fault::Profile => EXTENSION_ERROR | ERROR_INVALID_PROFILE_ARB as u32,
        })?;
        create(dc, plane.map_or(0, |(_, plane)| plane), share, version)
    })
}

#[unsafe(no_mangle)]
extern "system" fn wglDeleteContext(handle: Handle) -> i32 {
    succeeds(|| {
        details(handle)?;
        if wglGetCurrentContext() == handle {
            contexts::release();
        } else if contexts::is_current_anywhere(handle) {
            return Err(ERROR_BUSY);
        }
        contexts::destroy(handle);
        device::forget_destroyed();
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "system" fn wglMakeCurrent(dc: HDC, handle: Handle) -> i32 {
    wglMakeContextCurrentARB(dc, dc, handle)
}

fn make_current(dcs: [HDC; 2], handle: Handle) -> Outcome<()> {
    let details = details(handle)?;
    let [draw, read] = dcs.map(|dc| {
        let device = Device::of(dc)?;
        let is_compatible = configs::are_compatible(device.format()?.buffers, details.format.buffers);
        if is_compatible { device.buffers() } else { Err(ERROR_INVALID_PIXEL_FORMAT) }
    });
    let (draw, read) = (draw?, read?);
    contexts::with_current(gl_engine::Context::flush_and_present);
    contexts::make_current(handle, [&draw, &read], IfInUse::Refuse).map_err(error_of)?;
    *lock(&details.dcs) = dcs.map(|dc| dc as usize);
    Ok(())
}

/// A failure leaves the thread without a context.
pub extern "system" fn wglMakeContextCurrentARB(draw: HDC, read: HDC, handle: Handle) -> i32 {
    succeeds(|| {
        if handle == Handle::NULL {
            contexts::release();
            return Ok(());
        }
        make_current([draw, read], handle).inspect_err(|_| contexts::release())
    })
}

#[unsafe(no_mangle)]
pub extern "system" fn wglGetCurrentContext() -> Handle {
    call(Handle::NULL, || Ok(contexts::current::<Details>().map_or(Handle::NULL, |(handle, _)| handle)))
}

fn current_dc(side: usize) -> HDC {
    call(ptr::null_mut(), || Ok(contexts::current::<Details>().map_or(0, |(_, it)| lock(&it.dcs)[side]) as HDC))
}

#[unsafe(no_mangle)]
extern "system" fn wglGetCurrentDC() -> HDC {
    current_dc(0)
}

pub extern "system" fn wglGetCurrentReadDCARB() -> HDC {
    current_dc(1)
}

#[unsafe(no_mangle)]
extern "system" fn wglShareLists(owner: Handle, newcomer: Handle) -> i32 {
    succeeds(|| contexts::share(owner, newcomer).map_err(error_of)?.then_some(()).ok_or(ERROR_INVALID_OPERATION))
}

#[unsafe(no_mangle)]
extern "system" fn wglCopyContext(source: Handle, destination: Handle, mask: u32) -> i32 {
    succeeds(|| contexts::copy(source, destination, mask).map_err(error_of))
}

#[unsafe(no_mangle)]
extern "system" fn wglSwapBuffers(dc: HDC) -> i32 {
    succeeds(|| {
        let buffers = Device::of(dc)?.buffers()?;
        contexts::with_current(|context| context.swap(&buffers)).unwrap_or_else(|| buffers.swap());
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "system" fn wglSwapLayerBuffers(dc: HDC, planes: u32) -> i32 {
    match planes {
        SWAP_MAIN_PLANE => wglSwapBuffers(dc),
        _ => succeeds(|| Err(ERROR_NOT_SUPPORTED)),
    }
}

/// WGLSWAP.
#[repr(C)]
struct Swap {
    dc: HDC,
    planes: u32,
}

/// Returns a bit for each swap that has succeeded.
#[unsafe(no_mangle)]
unsafe extern "system" fn wglSwapMultipleBuffers(count: u32, swaps: *const Swap) -> u32 {
    call(0, || {
        if swaps.is_null() || count > MOST_SWAPS {
            return Err(ERROR_INVALID_PARAMETER);
        }
        // SAFETY: the caller passes so many.
        let swaps = unsafe { slice::from_raw_parts(swaps, count as usize) };
        let swap = |it: &Swap| wglSwapLayerBuffers(it.dc, it.planes | SWAP_MAIN_PLANE) as u32;
        Ok(swaps.iter().zip(0..).map(|(it, bit)| swap(it) << bit).sum())
    })
}

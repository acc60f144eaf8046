//! Pixel formats, as WGL_ARB_pixel_format describes them.

use std::cmp::Reverse;

use windows_sys::Win32::Foundation::ERROR_INVALID_PARAMETER;
use windows_sys::Win32::Graphics::Gdi::HDC;

use super::formats::{FORMATS, Format};
use super::{Outcome, succeeds};
use crate::arguments::{AttributeList, Out, give};
use crate::constants::*;

/// A format's value of an attribute, and how a wish for that is met.
enum Value {
    Exactly(i32),
    AtLeast(u8),
    Ignored(i32),
}

fn value(format: Format, name: i32) -> Outcome<Value> {
    use Value::{AtLeast, Exactly, Ignored};
    let (it, samples) = (format.descriptor(), u8::from(format.buffers.multisampled));
    Ok(match name {
        WGL_NUMBER_PIXEL_FORMATS_ARB => Ignored(FORMATS.len() as i32),
        WGL_DRAW_TO_WINDOW_ARB | WGL_SUPPORT_OPENGL_ARB => Exactly(1),
        WGL_DRAW_TO_BITMAP_ARB | WGL_SUPPORT_GDI_ARB => Exactly(format.suits_bitmaps().into()),
        // What programs mean by it is that the format is not one of Microsoft's OpenGL 1.1.
        WGL_ACCELERATION_ARB => Exactly(WGL_FULL_ACCELERATION_ARB),
        WGL_NEED_PALETTE_ARB | WGL_NEED_SYSTEM_PALETTE_ARB | WGL_SWAP_LAYER_BUFFERS_ARB | WGL_STEREO_ARB => Exactly(0),
        WGL_SWAP_METHOD_ARB => Exactly(WGL_SWAP_COPY_ARB),
        WGL_NUMBER_OVERLAYS_ARB | WGL_NUMBER_UNDERLAYS_ARB | WGL_AUX_BUFFERS_ARB => AtLeast(0),
        WGL_TRANSPARENT_ARB | WGL_TRANSPARENT_RED_VALUE_ARB..=WGL_TRANSPARENT_INDEX_VALUE_ARB => Ignored(0),
        WGL_SHARE_DEPTH_ARB | WGL_SHARE_STENCIL_ARB | WGL_SHARE_ACCUM_ARB => Exactly(1),
        WGL_DOUBLE_BUFFER_ARB => Exactly(format.buffers.double_buffered.into()),
        WGL_PIXEL_TYPE_ARB => Exactly(WGL_TYPE_RGBA_ARB),
        WGL_COLOR_BITS_ARB => AtLeast(it.cColorBits),
        WGL_RED_BITS_ARB => AtLeast(it.cRedBits),
        WGL_GREEN_BITS_ARB => AtLeast(it.cGreenBits),
        WGL_BLUE_BITS_ARB => AtLeast(it.cBlueBits),
        WGL_ALPHA_BITS_ARB => AtLeast(it.cAlphaBits),
        WGL_RED_SHIFT_ARB => Ignored(it.cRedShift.into()),
        WGL_GREEN_SHIFT_ARB => Ignored(it.cGreenShift.into()),
        WGL_BLUE_SHIFT_ARB => Ignored(it.cBlueShift.into()),
        WGL_ALPHA_SHIFT_ARB => Ignored(it.cAlphaShift.into()),
        WGL_ACCUM_BITS_ARB => AtLeast(it.cAccumBits),
        WGL_ACCUM_RED_BITS_ARB..=WGL_ACCUM_ALPHA_BITS_ARB => AtLeast(it.cAccumRedBits),
        WGL_DEPTH_BITS_ARB => AtLeast(it.cDepthBits),
        WGL_STENCIL_BITS_ARB => AtLeast(it.cStencilBits),
        WGL_SAMPLE_BUFFERS_ARB => AtLeast(samples),
        WGL_SAMPLES_ARB => AtLeast(samples * gl_engine::SAMPLES as u8),
        _ => return Err(ERROR_INVALID_PARAMETER),
    })
}

/// # Safety
/// `names` and `values` are null or have `count` elements.
unsafe fn describe<T>(number: i32, plane: i32, count: u32, names: *const i32, values: *mut T, to: fn(i32) -> T) -> i32 {
    succeeds(|| {
        if plane != 0 || (count > 0 && (names.is_null() || values.is_null())) {
            return Err(ERROR_INVALID_PARAMETER);
        }
        for at in 0..count as usize {
            // SAFETY: the caller's promise.
            let name = unsafe { names.add(at).read() };
            let format = Format::numbered(if name == WGL_NUMBER_PIXEL_FORMATS_ARB { 1 } else { number })?;
            let answer = match value(format, name)? {
                Value::Exactly(value) | Value::Ignored(value) => value,
                Value::AtLeast(value) => value.into(),
            };
            // SAFETY: the caller's promise.
            unsafe { values.add(at).write(to(answer)) };
        }
        Ok(())
    })
}

pub unsafe extern "system" fn wglGetPixelFormatAttribivARB(
    _: HDC,
    number: i32,
    plane: i32,
    count: u32,
    names: *const i32,
    values: *mut i32,
) -> i32 {
    // SAFETY: both have the same contract.
    unsafe { describe(number, plane, count, names, values, |value| value) }
}

pub unsafe extern "system" fn wglGetPixelFormatAttribfvARB(
    _: HDC,
    number: i32,
    plane: i32,
    count: u32,
    names: *const i32,
    values: *mut f32,
) -> i32 {
    // SAFETY: both have the same contract.
    unsafe { describe(number, plane, count, names, values, |value| value as f32) }
}

/// How many bits it has beyond the wishes, if it meets them.
fn surplus(format: Format, wishes: &[(i32, i32)]) -> Outcome<Option<i32>> {
    let mut surplus = Some(0);
    for &(name, wanted) in wishes {
        surplus = match value(format, name)? {
            Value::Exactly(value) => surplus.filter(|_| value == wanted),
            Value::AtLeast(bits) => surplus.filter(|_| i32::from(bits) >= wanted).map(|sum| sum + i32::from(bits)),
            Value::Ignored(_) => surplus,
        };
    }
    Ok(surplus)
}

pub unsafe extern "system" fn wglChoosePixelFormatARB(
    _: HDC,
    integers: *const i32,
    floats: *const f32,
    room: u32,
    numbers: *mut i32,
    count: Out<u32>,
) -> i32 {
    succeeds(|| {
        // SAFETY: the caller passes two attribute lists, and 0.0 has the bits of 0.
        let (integers, floats) = unsafe { (AttributeList::new(integers), AttributeList::new(floats.cast())) };
        let of_float = |bits: i32| f32::from_bits(bits as u32) as i32;
        let wishes: Vec<_> = integers.pairs().chain(floats.pairs().map(|(a, b)| (of_float(a), of_float(b)))).collect();
        let mut chosen = Vec::new();
        for &format in FORMATS.iter() {
            let rank = |surplus| (format.buffers.multisampled, Reverse(format.pixel_bits), surplus, format.number);
            chosen.extend(surplus(format, &wishes)?.map(rank));
        }
        chosen.sort();
        chosen.truncate(if numbers.is_null() { 0 } else { room as usize });
        for (at, &(.., number)) in chosen.iter().enumerate() {
            // SAFETY: the caller has room for so many.
            unsafe { numbers.add(at).write(number) };
        }
        give(count, chosen.len() as u32);
        Ok(())
    })
}

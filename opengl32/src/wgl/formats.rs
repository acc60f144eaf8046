//! Pixel formats, as PIXELFORMATDESCRIPTOR describes them.

use std::sync::LazyLock;

use gl_engine::Config;
use windows_sys::Win32::Foundation::{ERROR_INVALID_PARAMETER, ERROR_INVALID_PIXEL_FORMAT};
use windows_sys::Win32::Graphics::Gdi::HDC;
use windows_sys::Win32::Graphics::OpenGL::*;

use super::device::Device;
use super::{Outcome, call, succeeds};
use crate::configs;

#[derive(Clone, Copy)]
pub struct Format {
    /// From 1.
    pub number: i32,
    pub buffers: Config,
    /// Of a pixel in a bitmap.
    pub pixel_bits: u8,
}

/// The multisampled ones come last, since a descriptor cannot tell them apart.
pub static FORMATS: LazyLock<Vec<Format>> = LazyLock::new(|| {
    let mut formats: Vec<_> = [(32, [8; 3]), (24, [8; 3]), (16, [5; 3])]
        .into_iter()
        .flat_map(|(bits, colors)| configs::with_colors(colors).into_iter().map(move |buffers| (bits, buffers)))
        .filter(|(bits, buffers)| *bits == 32 || (buffers.color_bits[3] == 0 && !buffers.multisampled))
        .collect();
    formats.sort_by_key(|(_, buffers)| buffers.multisampled);
    (1..).zip(formats).map(|(number, (pixel_bits, buffers))| Format { number, buffers, pixel_bits }).collect()
});

impl Format {
    pub fn numbered(number: i32) -> Outcome<Self> {
        FORMATS.get((number as usize).wrapping_sub(1)).copied().ok_or(ERROR_INVALID_PIXEL_FORMAT)
    }

    pub fn suits_bitmaps(self) -> bool {
        !self.buffers.double_buffered && !self.buffers.multisampled
    }

    pub fn descriptor(self) -> PIXELFORMATDESCRIPTOR {
        let Config { color_bits: [red, green, blue, alpha], accum_bits: accum, .. } = self.buffers;
        let flag = |is_set: bool, flags| if is_set { flags } else { 0 };
        PIXELFORMATDESCRIPTOR {
            nSize: size_of::<PIXELFORMATDESCRIPTOR>() as u16,
            nVersion: 1,
            // Without PFD_GENERIC_FORMAT: toolkits take that to mean OpenGL 1.1, and pass such formats over.
            dwFlags: PFD_SUPPORT_OPENGL
                | PFD_DRAW_TO_WINDOW
                | flag(self.buffers.double_buffered, PFD_DOUBLEBUFFER | PFD_SWAP_COPY | PFD_SUPPORT_COMPOSITION)
                | flag(self.suits_bitmaps(), PFD_DRAW_TO_BITMAP | PFD_SUPPORT_GDI),
            iPixelType: PFD_TYPE_RGBA,
            cColorBits: self.pixel_bits,
            cRedBits: red,
            cRedShift: green + blue,
            cGreenBits: green,
            cGreenShift: blue,
            cBlueBits: blue,
            cAlphaBits: alpha,
            cAlphaShift: if alpha > 0 { red + green + blue } else { 0 },
            cAccumBits: 4 * accum,
            cAccumRedBits: accum,
            cAccumGreenBits: accum,
            cAccumBlueBits: accum,
            cAccumAlphaBits: accum,
            cDepthBits: self.buffers.depth_bits,
            cStencilBits: self.buffers.stencil_bits,
            ..Default::default()
        }
    }

    /// How far it is from what is wanted. Lacking a buffer is worse than having one too many.
    fn distance(self, wanted: &PIXELFORMATDESCRIPTOR, device_bits: u8) -> impl Ord + use<> {
        let own = self.descriptor();
        let sizes = |it: &PIXELFORMATDESCRIPTOR| [it.cAlphaBits, it.cDepthBits, it.cStencilBits, it.cAccumBits];
        let pairs = || sizes(&own).into_iter().zip(sizes(wanted)).map(|(own, wanted)| (own > 0, wanted > 0));
        let wants_depth_either_way = wanted.dwFlags & PFD_DEPTH_DONTCARE != 0;
        (
            wanted.dwFlags & PFD_DOUBLEBUFFER_DONTCARE == 0 && (own.dwFlags ^ wanted.dwFlags) & PFD_DOUBLEBUFFER != 0,
            own.cColorBits.abs_diff(device_bits),
            pairs().filter(|&(has, wants)| wants && !has).count(),
            // Microsoft's formats all have a depth buffer, and programs forget to ask for one.
            own.cDepthBits == 0 && !wants_depth_either_way,
            pairs().filter(|&(has, wants)| has && !wants).count(),
        )
    }
}

#[unsafe(no_mangle)]
extern "system" fn wglChoosePixelFormat(dc: HDC, wanted: Option<&PIXELFORMATDESCRIPTOR>) -> i32 {
    call(0, || {
        let (device, wanted) = (Device::of(dc)?, wanted.ok_or(ERROR_INVALID_PARAMETER)?);
        let for_bitmap = wanted.dwFlags & PFD_DRAW_TO_BITMAP != 0 || matches!(device, Device::Memory(_));
        // A window shows all the colours there are, however few are asked for.
        let bits =
            device.bitmap_bits().filter(|&bits| bits > 1).unwrap_or(if for_bitmap { wanted.cColorBits } else { 32 });
        let candidates = FORMATS.iter().filter(|it| !it.buffers.multisampled && (it.suits_bitmaps() || !for_bitmap));
        let bits = if bits == 0 { 32 } else { bits };
        Ok(candidates.min_by_key(|it| it.distance(wanted, bits)).ok_or(ERROR_INVALID_PIXEL_FORMAT)?.number)
    })
}

#[unsafe(no_mangle)]
unsafe extern "system" fn wglDescribePixelFormat(
    _: HDC,
    number: i32,
    size: u32,
    out: *mut PIXELFORMATDESCRIPTOR,
) -> i32 {
    call(0, || {
        if !out.is_null() && size > 0 {
            let descriptor = Format::numbered(number)?.descriptor();
            let size = (size as usize).min(size_of_val(&descriptor));
            // SAFETY: the caller has room for `size` bytes.
            unsafe { out.cast::<u8>().copy_from_nonoverlapping((&raw const descriptor).cast(), size) };
        }
        Ok(FORMATS.len() as i32)
    })
}

#[unsafe(no_mangle)]
extern "system" fn wglSetPixelFormat(dc: HDC, number: i32, _: *const PIXELFORMATDESCRIPTOR) -> i32 {
    succeeds(|| Device::of(dc)?.set_format(Format::numbered(number)?))
}

#[unsafe(no_mangle)]
extern "system" fn wglGetPixelFormat(dc: HDC) -> i32 {
    call(0, || Ok(Device::of(dc)?.format()?.number))
}

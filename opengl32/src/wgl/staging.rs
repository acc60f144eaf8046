//! A bitmap whose bits both we and GDI can reach. GDI converts it to and from whatever a device has.

use std::ptr;

use windows_sys::Win32::Graphics::Gdi::*;

use crate::canvas::{Canvas, Encoding};

pub struct Staging {
    dc: HDC,
    bitmap: HBITMAP,
    bits: *mut u8,
    size: (u32, u32),
}

// SAFETY: GDI's objects may be used by any one thread at a time.
unsafe impl Send for Staging {}

impl Staging {
    /// 32 bits a pixel, the bottom row first, black.
    pub fn new(size: (u32, u32)) -> Option<Self> {
        let bmiHeader = BITMAPINFOHEADER {
            biSize: size_of::<BITMAPINFOHEADER>() as u32,
            biWidth: size.0 as i32,
            biHeight: size.1 as i32,
            biPlanes: 1,
            biBitCount: 32,
            ..Default::default()
        };
        let (info, mut bits) = (BITMAPINFO { bmiHeader, ..Default::default() }, ptr::null_mut());
        // SAFETY: the description is whole, and `drop` frees whichever of the two objects has been made.
        unsafe {
            let dc = CreateCompatibleDC(ptr::null_mut());
            let bitmap = CreateDIBSection(dc, &info, DIB_RGB_COLORS, &mut bits, ptr::null_mut(), 0);
            let staging = Self { dc, bitmap, bits: bits.cast(), size };
            (!bits.is_null() && !SelectObject(dc, bitmap).is_null()).then_some(staging)
        }
    }

    pub fn dc(&self) -> HDC {
        self.dc
    }

    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    pub fn pixels(&mut self) -> &mut [u32] {
        // SAFETY: the section has so many aligned pixels, and after the flush GDI is done with them.
        unsafe {
            GdiFlush();
            std::slice::from_raw_parts_mut(self.bits.cast(), self.size.0 as usize * self.size.1 as usize)
        }
    }

    pub fn with_canvas(&mut self, encoding: Encoding, action: impl FnOnce(&mut Canvas)) {
        let (size, start) = (self.size, self.pixels().as_mut_ptr().cast());
        // SAFETY: those are the section's pixels, which we hold until the canvas is gone.
        action(&mut unsafe { Canvas::new(start, size, 4 * size.0 as usize, false, encoding) });
    }
}

impl Drop for Staging {
    fn drop(&mut self) {
        // SAFETY: both are ours, or null. Deleting the context first frees the bitmap of it.
        unsafe {
            DeleteDC(self.dc);
            DeleteObject(self.bitmap);
        }
    }
}

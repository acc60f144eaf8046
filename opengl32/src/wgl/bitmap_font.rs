//! wglUseFontBitmaps. GDI draws each character for us, which works for raster fonts as well as for outlines.

use std::ptr;

use windows_sys::Win32::Foundation::{ERROR_INVALID_HANDLE, ERROR_INVALID_OPERATION, ERROR_NOT_ENOUGH_MEMORY, SIZE};
use windows_sys::Win32::Graphics::Gdi::*;

use super::staging::Staging;
use super::{Outcome, succeeds};
use crate::glyphs::{self, Bitmap};

/// Whether character codes are those of the font's code page, or UTF-16.
#[derive(Clone, Copy)]
pub enum Codes {
    Ansi,
    Wide,
}

/// A variant of a device context's font, selected into a bitmap of our own.
pub struct Sheet {
    pub staging: Staging,
    /// Declared second, so that it is deleted when it is no longer selected.
    _font: Font,
}

struct Font(HFONT);

impl Drop for Font {
    fn drop(&mut self) {
        // SAFETY: it is ours.
        unsafe { DeleteObject(self.0) };
    }
}

impl Sheet {
    pub fn new(dc: HDC, size: (u32, u32), vary: impl FnOnce(&mut LOGFONTW)) -> Outcome<Self> {
        if crate::current::get().is_null() || glyphs::is_compiling() {
            return Err(ERROR_INVALID_OPERATION);
        }
        let staging = Staging::new(size).ok_or(ERROR_NOT_ENOUGH_MEMORY)?;
        let mut font = LOGFONTW::default();
        // SAFETY: the calls accept any handle, and the description has room.
        unsafe {
            if GetObjectW(GetCurrentObject(dc, OBJ_FONT as u32), size_of_val(&font) as i32, (&raw mut font).cast()) == 0
            {
                return Err(ERROR_INVALID_HANDLE);
            }
            vary(&mut font);
            let font = Font(CreateFontIndirectW(&font));
            SelectObject(staging.dc(), font.0);
            Ok(Self { staging, _font: font })
        }
    }

    /// Draws a character in white with its origin at (x, y), and returns its advance.
    fn draw(&mut self, code: u32, codes: Codes, [x, y]: [i32; 2]) -> i32 {
        let (dc, mut extent) = (self.staging.dc(), SIZE::default());
        self.staging.pixels().fill(0);
        let [.., lead, trail] = code.to_be_bytes();
        let bytes: &[u8] = if lead == 0 { &[trail] } else { &[lead, trail] };
        let mut units = [code as u16; 2];
        let length = char::from_u32(code).map_or(1, |character| character.encode_utf16(&mut units).len()) as i32;
        // SAFETY: each string has the length that is given with it.
        unsafe {
            SetTextColor(dc, 0xff_ffff);
            SetBkMode(dc, TRANSPARENT as i32);
            SetTextAlign(dc, TA_BASELINE | TA_LEFT);
            match codes {
                Codes::Ansi => {
                    ExtTextOutA(dc, x, y, 0, ptr::null(), bytes.as_ptr(), bytes.len() as u32, ptr::null());
                    GetTextExtentPoint32A(dc, bytes.as_ptr(), bytes.len() as i32, &mut extent)
                }
                Codes::Wide => {
                    ExtTextOutW(dc, x, y, 0, ptr::null(), units.as_ptr(), length as u32, ptr::null());
                    GetTextExtentPoint32W(dc, units.as_ptr(), length, &mut extent)
                }
            };
        }
        extent.cx
    }

    /// The smallest bitmap that holds the character.
    fn bitmap(&mut self, code: u32, codes: Codes) -> Bitmap {
        let side = self.staging.size().0 as i32;
        let advance = self.draw(code, codes, [side / 2; 2]);
        let pixels = self.staging.pixels();
        let is_set = |x: i32, y: i32| pixels[(y * side + x) as usize] & 0x8000 != 0;
        let ink = (0..side).flat_map(|y| (0..side).map(move |x| [x, y])).filter(|&[x, y]| is_set(x, y));
        let bounds = ink.map(|[x, y]| [x, y, x + 1, y + 1]);
        let bounds = bounds.reduce(|a, b| [a[0].min(b[0]), a[1].min(b[1]), a[2].max(b[2]), a[3].max(b[3])]);
        let [left, bottom, right, top] = bounds.unwrap_or([side / 2; 4]);
        let origin = [side / 2 - left, side / 2 - bottom];
        Bitmap::new([right - left, top - bottom], origin, advance, |x, y| is_set(left + x, bottom + y))
    }
}

fn use_font(dc: HDC, first: u32, count: u32, base: u32, codes: Codes) -> i32 {
    succeeds(|| {
        let mut metrics = TEXTMETRICW::default();
        // SAFETY: it accepts any handle, and the result has room.
        if unsafe { GetTextMetricsW(dc, &mut metrics) } == 0 {
            return Err(ERROR_INVALID_HANDLE);
        }
        // The origin is in the middle, so that a slanted or turned character fits as well.
        let side = 2 * (metrics.tmHeight + metrics.tmMaxCharWidth.min(2 * metrics.tmHeight)).max(1) as u32;
        let mut sheet = Sheet::new(dc, (side, side), |font| font.lfQuality = NONANTIALIASED_QUALITY)?;
        for offset in 0..count {
            let bitmap = sheet.bitmap(first.wrapping_add(offset), codes);
            glyphs::compile(base.wrapping_add(offset), || bitmap.draw());
        }
        Ok(())
    })
}

#[unsafe(no_mangle)]
extern "system" fn wglUseFontBitmapsA(dc: HDC, first: u32, count: u32, base: u32) -> i32 {
    use_font(dc, first, count, base, Codes::Ansi)
}

#[unsafe(no_mangle)]
extern "system" fn wglUseFontBitmapsW(dc: HDC, first: u32, count: u32, base: u32) -> i32 {
    use_font(dc, first, count, base, Codes::Wide)
}

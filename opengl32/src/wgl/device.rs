//! The windows and bitmaps behind device contexts: their pixel formats, their buffers, and showing those.

use std::sync::Mutex;

use gl_engine::{Drawable, Picture, Rect, Window};
use windows_sys::Win32::Foundation::*;
use windows_sys::Win32::Graphics::Gdi::*;
use windows_sys::Win32::UI::WindowsAndMessaging::{GetClientRect, IsWindow};

use super::Outcome;
use super::formats::Format;
use super::staging::Staging;
use crate::canvas::Encoding;
use crate::lock;

/// What has a pixel format. The handles are kept as numbers, which GDI checks whenever they are used.
#[derive(Clone, Copy, PartialEq)]
pub enum Device {
    /// All the device contexts of a window share its format.
    Window(usize),
    /// It draws on whichever bitmap is selected into it.
    Memory(usize),
}

struct Entry {
    device: Device,
    format: Format,
    /// Made when a context first draws here.
    buffers: Option<Drawable>,
}

static DEVICES: Mutex<Vec<Entry>> = Mutex::new(Vec::new());

impl Device {
    pub fn of(dc: HDC) -> Outcome<Self> {
        // SAFETY: both calls accept any handle.
        match unsafe { (GetObjectType(dc), WindowFromDC(dc)) } {
            (kind, _) if kind == OBJ_MEMDC as u32 => Ok(Self::Memory(dc as usize)),
            (0, _) => Err(ERROR_INVALID_HANDLE),
            // The screen's context serves for choosing formats.
            (_, window) => Ok(Self::Window(window as usize)),
        }
    }

    fn exists(self) -> bool {
        match self {
            // SAFETY: it accepts any handle.
            Self::Window(window) => unsafe { IsWindow(window as HWND) != 0 },
            Self::Memory(dc) => Self::of(dc as HDC) == Ok(self),
        }
    }

    fn bitmap(self) -> Option<BITMAP> {
        let Self::Memory(dc) = self else { return None };
        let (mut bitmap, size) = (BITMAP::default(), size_of::<BITMAP>() as i32);
        // SAFETY: both calls accept any handle, and the result has room.
        let written =
            unsafe { GetObjectW(GetCurrentObject(dc as HDC, OBJ_BITMAP as u32), size, (&raw mut bitmap).cast()) };
        (written == size).then_some(bitmap)
    }

    pub fn bitmap_bits(self) -> Option<u8> {
        self.bitmap().map(|bitmap| bitmap.bmBitsPixel as u8)
    }

    /// A format can be set only once.
    pub fn set_format(self, format: Format) -> Outcome<()> {
        forget_destroyed();
        if !self.exists() || (matches!(self, Self::Memory(_)) && !format.suits_bitmaps()) {
            return Err(ERROR_INVALID_PIXEL_FORMAT);
        }
        let mut devices = lock(&DEVICES);
        match devices.iter().find(|entry| entry.device == self) {
            Some(entry) if entry.format.number != format.number => return Err(ERROR_INVALID_PIXEL_FORMAT),
            Some(_) => {}
            None => devices.push(Entry { device: self, format, buffers: None }),
        }
        Ok(())
    }

    pub fn format(self) -> Outcome<Format> {
        let devices = lock(&DEVICES);
        devices.iter().find(|entry| entry.device == self).map(|entry| entry.format).ok_or(ERROR_INVALID_PIXEL_FORMAT)
    }

    pub fn buffers(self) -> Outcome<Drawable> {
        let mut devices = lock(&DEVICES);
        let entry = devices.iter_mut().find(|entry| entry.device == self).ok_or(ERROR_INVALID_PIXEL_FORMAT)?;
        if entry.buffers.is_none() {
            let surface = Surface { device: self, format: entry.format, size: (1, 1), staging: None };
            entry.buffers = Drawable::new(entry.format.buffers, Box::new(surface)).ok();
        }
        entry.buffers.clone().ok_or(ERROR_NOT_ENOUGH_MEMORY)
    }

    /// Lends a device context that counts pixels from the top left corner, whatever the program has set.
    fn with_plain_dc(self, action: impl FnOnce(HDC)) {
        let null = std::ptr::null_mut();
        // SAFETY: the calls accept any handle, and the context is left as it was found.
        unsafe {
            let dc = match self {
                Self::Window(window) => GetDC(window as HWND),
                Self::Memory(dc) => dc as HDC,
            };
            let saved = SaveDC(dc);
            ModifyWorldTransform(dc, std::ptr::null(), MWT_IDENTITY);
            SetMapMode(dc, MM_TEXT);
            SetWindowOrgEx(dc, 0, 0, null);
            SetViewportOrgEx(dc, 0, 0, null);
            action(dc);
            RestoreDC(dc, saved);
            GdiFlush();
            if let Self::Window(window) = self {
                ReleaseDC(window as HWND, dc);
            }
        }
    }
}

/// Nobody tells us when a window or a device context is destroyed, so we look from time to time.
pub fn forget_destroyed() {
    lock(&DEVICES).retain(|entry| entry.device.exists());
}

struct Surface {
    device: Device,
    format: Format,
    size: (u32, u32),
    staging: Option<Staging>,
}

impl Surface {
    fn staging(&mut self, size: (u32, u32)) -> Option<&mut Staging> {
        if self.staging.as_ref().is_none_or(|staging| staging.size() != size) {
            self.staging = None;
            self.staging = Staging::new(size);
        }
        self.staging.as_mut()
    }
}

impl Window for Surface {
    fn size(&mut self) -> (u32, u32) {
        let mut client = RECT::default();
        let size = match self.device {
            // SAFETY: it accepts any handle, and the result has room.
            Device::Window(window) => {
                (unsafe { GetClientRect(window as HWND, &mut client) } != 0).then_some((client.right, client.bottom))
            }
            Device::Memory(_) => self.device.bitmap().map(|bitmap| (bitmap.bmWidth, bitmap.bmHeight)),
        };
        // A minimised window has no pixels, and keeps its buffers.
        if let Some((width @ 1.., height @ 1..)) = size {
            self.size = (width as u32, height as u32);
        }
        self.size
    }

    fn present(&mut self, picture: &Picture, rects: &[Rect]) {
        let device = self.device;
        let Some(staging) = self.staging(picture.size()) else { return };
        staging.with_canvas(Encoding::BGRA, |canvas| canvas.store(picture, rects));
        device.with_plain_dc(|dc| {
            for &Rect { x, y, width, height } in rects {
                let top = picture.size().1 as i32 - y - height;
                // SAFETY: it accepts any handles and clips any rectangle.
                unsafe { BitBlt(dc, x, top, width, height, staging.dc(), x, top, SRCCOPY) };
            }
        });
    }

    fn load(&mut self, picture: &mut Picture) {
        let (device, (width, height)) = (self.device, picture.size());
        if !self.format.suits_bitmaps() {
            return;
        }
        let Some(staging) = self.staging((width, height)) else { return };
        // SAFETY: it accepts any handles and clips any rectangle.
        device.with_plain_dc(|dc| {
            _ = unsafe { BitBlt(staging.dc(), 0, 0, width as i32, height as i32, dc, 0, 0, SRCCOPY) }
        });
        let encoding = if device.bitmap_bits() == Some(32) { Encoding::BGRA } else { Encoding::BGRX };
        staging.with_canvas(encoding, |canvas| canvas.load(picture));
    }
}

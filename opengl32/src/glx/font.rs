//! Display lists from an X font (§3.3.11).

use std::ptr::{self, NonNull};

use x11_dl::xlib::{self, Display, XChar2b, XCharStruct, XFontStruct, XID, XYPixmap, Xlib};

use super::connection::Connection;
use super::context::request_on_current;
use super::errors::{BAD_ALLOC, Error, Glx, Request};
use crate::glyphs::{self, Bitmap};

struct Font<'a> {
    connection: &'a Connection,
    id: XID,
    info: NonNull<XFontStruct>,
}

impl<'a> Font<'a> {
    fn query(connection: &'a Connection, id: XID) -> Option<Self> {
        // SAFETY: the display is open.
        let info = connection.trap(|xlib, dpy| unsafe { (xlib.XQueryFont)(dpy, id) });
        Some(Self { connection, id, info: NonNull::new(info?)? })
    }

    /// None if the font has no such glyph.
    fn metrics(&self, code: u16) -> Option<XCharStruct> {
        // SAFETY: Xlib keeps it until we free it.
        let info = unsafe { self.info.as_ref() };
        let (rows, columns) = (info.min_byte1..=info.max_byte1, info.min_char_or_byte2..=info.max_char_or_byte2);
        let (row, column) =
            if info.max_byte1 == 0 { (0, code.into()) } else { ((code >> 8).into(), (code & 0xff).into()) };
        if !rows.contains(&row) || !columns.contains(&column) {
            return None;
        }
        let index = (row - rows.start()) * (columns.end() - columns.start() + 1) + (column - columns.start());
        // SAFETY: the array, if there is one, has an element for each code of those ranges.
        let it = if info.per_char.is_null() { info.max_bounds } else { unsafe { *info.per_char.add(index as usize) } };
        ([it.lbearing, it.rbearing, it.width, it.ascent, it.descent] != [0; 5]).then_some(it)
    }

    fn bitmap(&self, code: u16, metrics: XCharStruct) -> Option<Bitmap> {
        let [left, right, ascent, descent] =
            [metrics.lbearing, metrics.rbearing, metrics.ascent, metrics.descent].map(i32::from);
        let ([width, height], origin) = ([right - left, ascent + descent], [-left, descent]);
        if width <= 0 || height <= 0 {
            return Some(Bitmap::new([0, 0], origin, metrics.width.into(), |_, _| false));
        }
        let draw = |xlib: &Xlib, dpy: *mut Display| {
            let [byte1, byte2] = code.to_be_bytes();
            let (wide, high) = (width as u32, height as u32);
            // SAFETY: the display is open, we free what we make, and each pixel that is read lies inside the image.
            unsafe {
                let pixmap = (xlib.XCreatePixmap)(dpy, (xlib.XDefaultRootWindow)(dpy), wide, high, 1);
                let gc = NonNull::new((xlib.XCreateGC)(dpy, pixmap, 0, ptr::null_mut()))?.as_ptr();
                (xlib.XFillRectangle)(dpy, pixmap, gc, 0, 0, wide, high);
                (xlib.XSetForeground)(dpy, gc, 1);
                (xlib.XSetFont)(dpy, gc, self.id);
                (xlib.XDrawString16)(dpy, pixmap, gc, -left, ascent, &XChar2b { byte1, byte2 }, 1);
                let image = (xlib.XGetImage)(dpy, pixmap, 0, 0, wide, high, 1, XYPixmap);
                (xlib.XFreeGC)(dpy, gc);
                (xlib.XFreePixmap)(dpy, pixmap);
                let image = NonNull::new(image)?.as_ptr();
                let is_set = |x, y| (xlib.XGetPixel)(image, x, height - 1 - y) != 0;
                let bitmap = Bitmap::new([width, height], origin, metrics.width.into(), is_set);
                (xlib.XDestroyImage)(image);
                Some(bitmap)
            }
        };
        self.connection.trap(draw)?
    }
}

impl Drop for Font<'_> {
    fn drop(&mut self) {
        // SAFETY: this frees the description that XQueryFont has made, and leaves the font to the program.
        unsafe { (self.connection.xlib.XFreeFontInfo)(ptr::null_mut(), self.info.as_ptr(), 1) };
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn glXUseXFont(id: XID, first: i32, count: i32, base: i32) {
    request_on_current(Request::UseXFont, |binding| {
        if glyphs::is_compiling() {
            return Err(Error::Glx(Glx::ContextState, 0));
        }
        let font = Font::query(&binding.connection, id).ok_or(Error::Core(xlib::BadFont, id))?;
        crate::contexts::with_current(gl_engine::Context::flush_and_present);
        for offset in 0..count {
            let glyph =
                u16::try_from(first.wrapping_add(offset)).ok().and_then(|code| Some((code, font.metrics(code)?)));
            let bitmap = glyph.map(|(code, metrics)| font.bitmap(code, metrics).ok_or(BAD_ALLOC)).transpose()?;
            glyphs::compile(base.wrapping_add(offset) as u32, || bitmap.iter().for_each(Bitmap::draw));
        }
        Ok(())
    })
}

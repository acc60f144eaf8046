//! Pixel rectangles: their way from the caller's memory, to it, and within the framebuffer (§3.6, §4.3).

mod encode;
mod format;
mod layout;
mod pack;
mod rectangles;
mod transfer;
mod unpack;

use gl_raster::Rect;

pub use layout::SourceImage;
pub use pack::Readable;
pub use transfer::{PixelMaps, Transfer};
pub use unpack::Unpacker;

/// The part of a rectangle that lies in a buffer of `size`, if any.
pub fn clip([x, y, width, height]: [i32; 4], size: (u32, u32)) -> Option<Rect> {
    let span = |start: i32, length: i32, limit: u32| {
        let (first, end) = (start.max(0), (i64::from(start) + i64::from(length)).min(limit.into()));
        (end > first.into()).then(|| (first, (end - i64::from(first)) as u32))
    };
    let ((x, width), (y, height)) = span(x, width, size.0).zip(span(y, height, size.1))?;
    Some(Rect::new(x, y, width, height))
}

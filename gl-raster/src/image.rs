//! Images: texture levels and render targets.
use crate::{Color, Rect};
use std::sync::Arc;

/// The largest width, height and number of layers of an image (a border may add 2), and the largest viewport.
pub const MAX_SIZE: u32 = 16384;
/// The stored depth that means 1.
pub const MAX_DEPTH: u32 = 0xff_ffff;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Rgba8,
    /// For drawing to only.
    RgbaF32,
    /// 24 bits.
    Depth,
    /// 8 bits.
    Stencil,
}

/// Sizes include any border, and may be 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ImageDesc {
    pub format: Format,
    pub width: u32,
    pub height: u32,
    /// The depth of a 3D image, otherwise 1.
    pub layers: u32,
    /// Four samples to a pixel in place of one.
    pub multisampled: bool,
}

impl ImageDesc {
    /// One layer with one sample.
    pub const fn new(format: Format, width: u32, height: u32) -> Self {
        Self { format, width, height, layers: 1, multisampled: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

/// A handle to pixels. Clones share them, and are equal.
///
/// Reads and writes visit the rows of `rect` in one layer, bottom row first, and pass each row's number within `rect`.
/// They do nothing if `rect` is not inside the image or the format is of another kind. Reading a multisampled image
/// gives the mean colour, or the depth or stencil of sample 0; writing one sets all samples. A callback that writes
/// must not touch the same image; one that reads may.
#[derive(Clone, Debug, PartialEq)]
pub struct Image(Arc<ImageDesc>);

impl Image {
    /// An image full of zeros.
    pub fn new(desc: ImageDesc) -> Result<Self, OutOfMemory> {
        Ok(Self(Arc::new(desc)))
    }
    pub fn desc(&self) -> ImageDesc {
        *self.0
    }
    /// Reads either colour format. The rows of a plain `Rgba8` image are lent, not copied.
    pub fn read_rgba8(&self, layer: u32, rect: Rect, row: impl FnMut(usize, &[[u8; 4]])) {}
    /// Reads either colour format.
    pub fn read_rgba_f32(&self, layer: u32, rect: Rect, row: impl FnMut(usize, &[Color])) {}
    /// Reads depths, up to [`MAX_DEPTH`].
    pub fn read_depth(&self, layer: u32, rect: Rect, row: impl FnMut(usize, &[u32])) {}
    pub fn read_stencil(&self, layer: u32, rect: Rect, row: impl FnMut(usize, &[u8])) {}
    /// Writes either colour format. Like the other writers, `row` finds the old values in its slice.
    pub fn write_rgba8(
        &self,
        layer: u32,
        rect: Rect,
        row: impl FnMut(usize, &mut [[u8; 4]]),
    ) -> Result<(), OutOfMemory> {
        Ok(())
    }
    pub fn write_rgba_f32(
        &self,
        layer: u32,
        rect: Rect,
        row: impl FnMut(usize, &mut [Color]),
    ) -> Result<(), OutOfMemory> {
        Ok(())
    }
    pub fn write_depth(&self, layer: u32, rect: Rect, row: impl FnMut(usize, &mut [u32])) -> Result<(), OutOfMemory> {
        Ok(())
    }
    pub fn write_stencil(&self, layer: u32, rect: Rect, row: impl FnMut(usize, &mut [u8])) -> Result<(), OutOfMemory> {
        Ok(())
    }
}

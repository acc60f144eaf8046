//! Where the pixels of an image lie in memory, under the pixel storage modes (§3.6.1, §3.6.4, §4.3.2).

use std::ops::Range;

use gl_raster::OutOfMemory;

use crate::Context;
use crate::caller::{Input, Output};
use crate::generated::enums::{PixelFormat, PixelType};
use crate::generated::settings::PixelStoreParameter;
use crate::objects::try_filled;

/// The modes for one direction. The default is that of an image without gaps.
#[derive(Default)]
struct Modes {
    swap_bytes: bool,
    lsb_first: bool,
    /// The length of a row and the height of an image, unless 0.
    extents: [i32; 2],
    /// Pixels, rows and images.
    skip: [i32; 3],
    alignment: i32,
}

#[derive(Clone, Copy)]
pub(super) struct Layout {
    pub format: PixelFormat,
    pub ty: PixelType,
    pub size: [usize; 3],
    pub swap_bytes: bool,
    lsb_first: bool,
    /// Of a bitmap, within the first byte of each row.
    first_bit: usize,
    start: usize,
    row_bytes: usize,
    /// From row to row, and from image to image.
    strides: [usize; 2],
    /// From the pointer to the end of the last row.
    pub extent: usize,
}

impl Layout {
    /// `None` for an image that is empty, that cannot be, or that no memory could hold.
    fn new(modes: &Modes, format: PixelFormat, ty: PixelType, size: [i32; 3], is_volume: bool) -> Option<Self> {
        if size.iter().any(|extent| *extent <= 0) || !format.takes(ty) {
            return None;
        }
        let group_bits = match ty {
            PixelType::Bitmap => 1,
            _ if ty.fields().is_some() => 8 * ty.bytes() as u128,
            _ => 8 * (ty.bytes() * format.components().len().max(1)) as u128,
        };
        let ([width, height, depth], skip) = (size.map(|extent| extent as u128), modes.skip.map(|count| count as u128));
        let given_or = |given: i32, own: u128| if given > 0 { given as u128 } else { own };
        let row = (given_or(modes.extents[0], width) * group_bits)
            .div_ceil(8)
            .next_multiple_of(modes.alignment.max(1) as u128);
        let image = if is_volume { row * given_or(modes.extents[1], height) } else { 0 };
        let (start, first_bit) = (skip[2] * image + skip[1] * row + skip[0] * group_bits / 8, skip[0] * group_bits % 8);
        let row_bytes = (first_bit + width * group_bits).div_ceil(8);
        let extent = isize::try_from(start + (depth - 1) * image + (height - 1) * row + row_bytes).ok()?;
        Some(Self {
            format,
            ty,
            size: size.map(|extent| extent as usize),
            swap_bytes: modes.swap_bytes && ty.bytes() > 1,
            lsb_first: modes.lsb_first,
            first_bit: first_bit as usize,
            start: start as usize,
            row_bytes: row_bytes as usize,
            // A stride that is too large to keep is never taken.
            strides: [row as usize, image as usize],
            extent: extent as usize,
        })
    }

    pub fn without_gaps(format: PixelFormat, ty: PixelType, size: [i32; 3]) -> Option<Self> {
        Self::new(&Modes::default(), format, ty, size, true)
    }

    pub fn row(&self, z: usize, y: usize) -> Range<usize> {
        let start = self.start + z * self.strides[1] + y * self.strides[0];
        start..start + self.row_bytes
    }

    pub fn group_bytes(&self) -> usize {
        self.row_bytes / self.size[0]
    }

    /// The byte of its row in which a bitmap has pixel `x`, and its bit.
    pub fn bit(&self, x: usize) -> (usize, u8) {
        let at = self.first_bit + x;
        (at / 8, if self.lsb_first { 1 << (at % 8) } else { 0x80 >> (at % 8) })
    }

    /// Whether each component is a byte, in the order of the format.
    pub fn is_plain_bytes(&self) -> bool {
        let in_order = if cfg!(target_endian = "little") {
            PixelType::UnsignedInt8_8_8_8Rev
        } else {
            PixelType::UnsignedInt8_8_8_8
        };
        !self.format.components().is_empty()
            && (self.ty == PixelType::UnsignedByte || self.ty == in_order && !self.swap_bytes)
    }

    pub fn swap_elements(&self, bytes: &mut [u8]) {
        if self.swap_bytes {
            bytes.chunks_exact_mut(self.ty.bytes()).for_each(<[u8]>::reverse);
        }
    }
}

/// An image that a command reads. It is never empty.
#[derive(Clone, Copy)]
pub struct SourceImage<'a> {
    pub(super) layout: Layout,
    pub(super) bytes: &'a [u8],
}

impl<'a> SourceImage<'a> {
    pub fn size(&self) -> [usize; 3] {
        self.layout.size
    }

    pub fn format(&self) -> PixelFormat {
        self.layout.format
    }

    pub(super) fn row(&self, z: usize, y: usize) -> &'a [u8] {
        &self.bytes[self.layout.row(z, y)]
    }

    /// The bytes of a flat image, if nothing lies between its rows.
    pub(super) fn contiguous(&self) -> Option<&'a [u8]> {
        (self.layout.strides[0] == self.layout.row_bytes).then(|| &self.bytes[self.layout.start..])
    }

    fn has_plain_bits(&self) -> bool {
        self.layout.first_bit == 0 && !self.layout.lsb_first
    }

    /// A bitmap's rows, if each is padded to a byte alone, and has its most significant bit first.
    pub fn tight_bits(&self) -> Option<&'a [u8]> {
        self.contiguous().filter(|_| self.has_plain_bits())
    }

    /// One row of a bitmap, as [`Self::tight_bits`] would have it.
    pub fn read_bits(&self, z: usize, y: usize, out: &mut [u8]) {
        let row = self.row(z, y);
        if self.has_plain_bits() {
            return out.copy_from_slice(row);
        }
        out.fill(0);
        for x in 0..self.layout.size[0] {
            let (byte, bit) = self.layout.bit(x);
            out[x / 8] |= u8::from(row[byte] & bit != 0) << (7 - x % 8);
        }
    }

    fn copy_without_gaps(&self) -> Result<Vec<u8>, OutOfMemory> {
        let Layout { format, ty, size, .. } = self.layout;
        let tight = Layout::without_gaps(format, ty, size.map(|extent| extent as i32)).ok_or(OutOfMemory)?;
        let mut copy = try_filled(tight.extent, 0)?;
        for (at, out) in copy.chunks_exact_mut(tight.row_bytes).enumerate() {
            let (z, y) = (at / size[1], at % size[1]);
            if ty == PixelType::Bitmap { self.read_bits(z, y, out) } else { out.copy_from_slice(self.row(z, y)) }
        }
        self.layout.swap_elements(&mut copy);
        Ok(copy)
    }
}

/// An image that a command writes. It is never empty.
pub struct TargetImage<'a> {
    pub(super) layout: Layout,
    pub(super) bytes: &'a mut [u8],
}

impl Context {
    #[inline(always)]
    pub(crate) fn pixel_store(&mut self, setting: PixelStoreParameter) {
        self.store_pixel_store(setting);
    }

    /// A list's copy of an image has no gaps, whatever the modes are when the list is executed.
    pub(crate) fn source_image<'a>(
        &self,
        input: Input<'a, u8>,
        format: PixelFormat,
        ty: PixelType,
        size: [i32; 3],
        is_volume: bool,
    ) -> Option<SourceImage<'a>> {
        let state = &self.state;
        let modes = Modes {
            swap_bytes: state.unpack_swap_bytes(),
            lsb_first: state.unpack_lsb_first(),
            extents: [state.unpack_row_length(), state.unpack_image_height()],
            skip: [state.unpack_skip_pixels(), state.unpack_skip_rows(), state.unpack_skip_images()],
            alignment: state.unpack_alignment(),
        };
        let layout =
            Layout::new(&if input.is_copied() { Modes::default() } else { modes }, format, ty, size, is_volume)?;
        let bytes = input.slice(layout.extent);
        (!bytes.is_empty()).then_some(SourceImage { layout, bytes })
    }

    pub(crate) fn target_image<'a>(
        &self,
        out: Output<'a, u8>,
        format: PixelFormat,
        ty: PixelType,
        size: [i32; 3],
        is_volume: bool,
    ) -> Option<TargetImage<'a>> {
        let state = &self.state;
        let modes = Modes {
            swap_bytes: state.pack_swap_bytes(),
            lsb_first: state.pack_lsb_first(),
            extents: [state.pack_row_length(), state.pack_image_height()],
            skip: [state.pack_skip_pixels(), state.pack_skip_rows(), state.pack_skip_images()],
            alignment: state.pack_alignment(),
        };
        let layout = Layout::new(&modes, format, ty, size, is_volume)?;
        let bytes = out.bytes(layout.extent);
        (!bytes.is_empty()).then_some(TargetImage { layout, bytes })
    }

    /// A copy of the caller's image, for the open list.
    pub(crate) fn keep_image(&mut self, image: Option<SourceImage>) -> Vec<u8> {
        self.kept(image.map_or(Ok(Vec::new()), |image| image.copy_without_gaps()))
    }
}

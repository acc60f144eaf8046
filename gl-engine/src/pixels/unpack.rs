//! From an image in the caller's memory to rows of colours, depths or indices, after pixel transfer (§3.6.4).

use bytemuck::pod_read_unaligned;
use gl_raster::{Color, MAX_DEPTH, OutOfMemory};

use super::format::{LUMINANCE, exchange_red_and_blue, with_element};
use super::layout::Layout;
use super::{SourceImage, Transfer};
use crate::generated::enums::{PixelFormat, PixelType};
use crate::number::Number;
use crate::objects::{try_filled, try_vec};

/// Each `out` is as long as the image is wide.
pub struct Unpacker<'a> {
    source: SourceImage<'a>,
    transfer: &'a Transfer<'a>,
    /// A row in this machine's byte order, if the image is in the other.
    swapped: Vec<u8>,
    colors: Vec<Color>,
    indices: Vec<u32>,
}

fn elements<T: Number>(row: &[u8]) -> impl Iterator<Item = T> {
    row.chunks_exact(size_of::<T>()).map(pod_read_unaligned)
}

/// Components that a group lacks are 0, but alpha is `one`.
#[inline(always)]
fn spread<T: Copy + Default>(components: &[usize], group: impl Iterator<Item = T>, one: T) -> [T; 4] {
    let mut color = [T::default(), T::default(), T::default(), one];
    for (component, value) in components.iter().zip(group) {
        if *component == LUMINANCE { color[..3].fill(value) } else { color[*component] = value }
    }
    color
}

fn convert_groups<const N: usize>(row: &[u8], out: &mut [[u8; 4]], convert: impl Fn([u8; N]) -> [u8; 4]) {
    out.iter_mut().zip(row.as_chunks().0).for_each(|(out, group)| *out = convert(*group));
}

fn unpack_bytes(format: PixelFormat, row: &[u8], out: &mut [[u8; 4]]) {
    match format {
        PixelFormat::Rgba => out.as_flattened_mut().copy_from_slice(row),
        PixelFormat::Bgra => convert_groups(row, out, exchange_red_and_blue),
        PixelFormat::Rgb => convert_groups(row, out, |[red, green, blue]| [red, green, blue, u8::MAX]),
        PixelFormat::Bgr => convert_groups(row, out, |[blue, green, red]| [red, green, blue, u8::MAX]),
        PixelFormat::LuminanceAlpha => convert_groups(row, out, |[grey, alpha]| [grey, grey, grey, alpha]),
        PixelFormat::Luminance => convert_groups(row, out, |[grey]| [grey, grey, grey, u8::MAX]),
        PixelFormat::Alpha => convert_groups(row, out, |[alpha]| [0, 0, 0, alpha]),
        _ => convert_groups(row, out, |group: [u8; 1]| spread(format.components(), group.into_iter(), u8::MAX)),
    }
}

fn unpack_colors<T: Number>(layout: &Layout, row: &[u8], out: &mut [Color]) {
    let components = layout.format.components();
    match layout.ty.fields().map(|fields| fields.places()) {
        Some(places) => {
            for (out, group) in out.iter_mut().zip(elements::<T>(row)) {
                let bits = group.double() as u32;
                *out = spread(
                    components,
                    places.iter().map(|(shift, mask)| (bits >> shift & mask) as f32 / *mask as f32),
                    1.0,
                );
            }
        }
        None => {
            for (out, group) in out.iter_mut().zip(row.chunks_exact(layout.group_bytes())) {
                *out = spread(components, elements::<T>(group).map(T::normalized), 1.0);
            }
        }
    }
}

impl<'a> Unpacker<'a> {
    pub fn new(source: &SourceImage<'a>, transfer: &'a Transfer<'a>) -> Result<Self, OutOfMemory> {
        let mut unpacker =
            Self { source: *source, transfer, swapped: Vec::new(), colors: Vec::new(), indices: Vec::new() };
        if !unpacker.gives_bytes() {
            unpacker.swapped = try_vec(source.row(0, 0).len())?;
            unpacker.colors = try_filled(source.size()[0], [0.0; 4])?;
            unpacker.indices = try_vec(source.size()[0])?;
        }
        Ok(unpacker)
    }

    /// Whether [`Self::rgba8`] loses nothing.
    pub(super) fn gives_bytes(&self) -> bool {
        self.source.layout.is_plain_bytes() && self.transfer.keeps_colors()
    }

    fn row(&mut self, z: usize, y: usize) -> &[u8] {
        if !self.source.layout.swap_bytes {
            return self.source.row(z, y);
        }
        self.source.row(z, y).clone_into(&mut self.swapped);
        self.source.layout.swap_elements(&mut self.swapped);
        &self.swapped
    }

    /// Before pixel transfer.
    fn read_indices(&mut self, z: usize, y: usize) {
        let (layout, mut indices) = (self.source.layout, std::mem::take(&mut self.indices));
        let row = self.row(z, y);
        indices.clear();
        match layout.ty {
            PixelType::Bitmap => {
                indices.extend(
                    (0..layout.size[0]).map(|x| layout.bit(x)).map(|(byte, bit)| u32::from(row[byte] & bit != 0)),
                );
            }
            PixelType::UnsignedInt24_8 => indices.extend(elements::<u32>(row).map(|group| group & 0xff)),
            ty => with_element!(ty, T => indices.extend(elements::<T>(row).map(|index| index.double() as i64 as u32))),
        }
        self.indices = indices;
    }

    pub fn color_indices(&mut self, z: usize, y: usize) -> impl Iterator<Item = u32> {
        self.read_indices(z, y);
        self.indices.iter().map(|index| self.transfer.color_index(*index))
    }

    pub fn stencils(&mut self, z: usize, y: usize, out: &mut [u8]) {
        self.read_indices(z, y);
        out.iter_mut().zip(&self.indices).for_each(|(out, index)| *out = self.transfer.stencil(*index) as u8);
    }

    pub fn depths(&mut self, z: usize, y: usize, out: &mut [u32]) {
        let (ty, transfer) = (self.source.layout.ty, self.transfer);
        let (row, most) = (self.row(z, y), f64::from(MAX_DEPTH));
        let store = |(out, depth): (&mut u32, f64)| *out = (transfer.depth(depth) * most + 0.5) as u32;
        match ty {
            PixelType::UnsignedInt24_8 => {
                out.iter_mut().zip(elements::<u32>(row).map(|group| f64::from(group >> 8) / most)).for_each(store)
            }
            _ => with_element!(ty, T => out.iter_mut().zip(elements(row).map(T::precisely_normalized)).for_each(store)),
        }
    }

    pub(super) fn colors(&mut self, z: usize, y: usize, out: &mut [Color]) {
        let (layout, transfer) = (self.source.layout, self.transfer);
        if layout.format.components().is_empty() {
            self.read_indices(z, y);
            out.iter_mut().zip(&self.indices).for_each(|(out, index)| *out = transfer.color_of_index(*index));
        } else {
            with_element!(layout.ty, T => unpack_colors::<T>(&layout, self.row(z, y), out));
            out.iter_mut().for_each(|color| *color = transfer.color(*color));
        }
    }

    pub fn rgba8(&mut self, z: usize, y: usize, out: &mut [[u8; 4]]) {
        if self.gives_bytes() {
            return unpack_bytes(self.source.format(), self.source.row(z, y), out);
        }
        let mut colors = std::mem::take(&mut self.colors);
        self.colors(z, y, &mut colors);
        out.iter_mut()
            .zip(&colors)
            .for_each(|(out, color)| *out = color.map(|component| (component * 255.0 + 0.5) as u8));
        self.colors = colors;
    }
}

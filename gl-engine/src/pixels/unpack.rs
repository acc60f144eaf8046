//! From an image in the caller's memory to rows of colours, depths or indices, after pixel transfer (§3.6.4).

use std::array::from_fn;

use bytemuck::pod_read_unaligned;
use gl_raster::{Color, MAX_DEPTH, OutOfMemory};

use super::format::{Fields, LUMINANCE, exchange_red_and_blue, with_element};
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

/// Takes all fields of a group at once: a quotient stays the same if both its numbers are shifted.
fn unpack_fields<T: Number + Into<u32>>(layout: &Layout, fields: Fields, row: &[u8], out: &mut [Color]) {
    let masks = spread(layout.format.components(), fields.places().into_iter().map(|(shift, mask)| mask << shift), 0);
    let (divisors, lacking) = (masks.map(|mask| mask.max(1) as f32), masks.map(|mask| f32::from(mask == 0)));
    for (out, group) in out.iter_mut().zip(elements::<T>(row)) {
        *out = from_fn(|at| (group.into() & masks[at]) as f32 / divisors[at] + lacking[at]);
    }
}

fn unpack_elements<T: Number>(layout: &Layout, row: &[u8], out: &mut [Color]) {
    if layout.format == PixelFormat::Rgba {
        return out.as_flattened_mut().iter_mut().zip(elements::<T>(row)).for_each(|(out, it)| *out = it.normalized());
    }
    out.fill([0.0, 0.0, 0.0, 1.0]);
    for (at, &component) in layout.format.components().iter().enumerate() {
        for (out, group) in out.iter_mut().zip(row.chunks_exact(layout.group_bytes())) {
            let value = pod_read_unaligned::<T>(&group[at * size_of::<T>()..][..size_of::<T>()]).normalized();
            if component == LUMINANCE { out[..3].fill(value) } else { out[component % LUMINANCE] = value }
        }
    }
}

/// Rounds halves up. Unlike a cast, this becomes vector instructions.
#[inline(always)]
fn to_byte(component: f32) -> u8 {
    const WHOLE: f32 = 8_388_608.0;
    let value = component * 255.0 + 0.5;
    let nearest = value + WHOLE;
    (nearest.to_bits() - u32::from(nearest - WHOLE > value)) as u8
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
            let row = self.row(z, y);
            match (layout.ty.fields(), layout.ty.bytes()) {
                (Some(fields), 1) => unpack_fields::<u8>(&layout, fields, row, out),
                (Some(fields), 2) => unpack_fields::<u16>(&layout, fields, row, out),
                (Some(fields), _) => unpack_fields::<u32>(&layout, fields, row, out),
                (None, _) => with_element!(layout.ty, T => unpack_elements::<T>(&layout, row, out)),
            }
            if layout.ty.fields().is_none() || !transfer.keeps_colors() {
                transfer.colors(out);
            }
        }
    }

    pub fn rgba8(&mut self, z: usize, y: usize, out: &mut [[u8; 4]]) {
        if self.gives_bytes() {
            return unpack_bytes(self.source.format(), self.source.row(z, y), out);
        }
        let mut colors = std::mem::take(&mut self.colors);
        self.colors(z, y, &mut colors);
        out.as_flattened_mut().iter_mut().zip(colors.as_flattened()).for_each(|(out, value)| *out = to_byte(*value));
        self.colors = colors;
    }
}

//! Writing rows of colours, depths and indices in the format and type of an image in the caller's memory (§4.3.2).

use std::array::from_fn;

use bytemuck::pod_read_unaligned;
use gl_raster::Color;

use super::format::{LUMINANCE, exchange_red_and_blue, with_element};
use super::layout::{Layout, TargetImage};
use crate::generated::enums::{PixelFormat, PixelType};
use crate::number::{Number, clamp_unit};

/// Returns how many bytes were written.
fn store<T: Number>(out: &mut [u8], elements: impl Iterator<Item = T>) -> usize {
    let places = out.chunks_exact_mut(size_of::<T>()).zip(elements);
    places.map(|(out, element)| out.copy_from_slice(bytemuck::bytes_of(&element))).count() * size_of::<T>()
}

/// Fills the element at this place in each group of `bytes`.
fn store_apart<T: Number>(out: &mut [u8], at: usize, bytes: usize, elements: impl Iterator<Item = T>) {
    for (group, element) in out.chunks_exact_mut(bytes).zip(elements) {
        group[at * size_of::<T>()..][..size_of::<T>()].copy_from_slice(bytemuck::bytes_of(&element));
    }
}

fn convert_groups<const N: usize>(row: &[[u8; 4]], out: &mut [u8], convert: impl Fn([u8; 4]) -> [u8; N]) {
    out.as_chunks_mut().0.iter_mut().zip(row).for_each(|(out, pixel)| *out = convert(*pixel));
}

/// For each element of a group, the bits that each byte of its component turns into.
pub(super) struct ByteTable([[u32; 256]; 4]);

impl ByteTable {
    /// Making a table takes about as long as it saves on so many pixels.
    pub const WORTHWHILE_PIXELS: u64 = 1024;

    /// `colors` tells what becomes of each grey, and no component may depend on another.
    pub fn new(format: PixelFormat, ty: PixelType, colors: &[Color; 256]) -> Option<Self> {
        let (layout, mut bytes) = (Layout::without_gaps(format, ty, [256, 1, 1])?, [0; 256 * size_of::<Color>()]);
        TargetImage { layout, bytes: &mut bytes }.write_colors([0; 3], colors);
        let bits = |grey: usize, at: usize| match &bytes[grey * layout.group_bytes() + at * ty.bytes()..][..ty.bytes()]
        {
            [byte] => u32::from(*byte),
            two @ [_, _] => pod_read_unaligned::<u16>(two).into(),
            four => pod_read_unaligned(four),
        };
        let mut table = [[0; 256]; 4];
        for (at, entries) in table.iter_mut().enumerate().take(format.components().len()) {
            *entries = match ty.fields().map(|fields| fields.places()[at]) {
                Some((shift, mask)) => from_fn(|grey| bits(grey, 0) & mask << shift),
                None => from_fn(|grey| bits(grey, at)),
            };
        }
        Some(Self(table))
    }

    /// `T` is an unsigned type of the size of an element.
    fn write<T: Number>(&self, layout: &Layout, row: &[[u8; 4]], out: &mut [u8]) {
        let components = layout.format.components();
        let sources: [usize; 4] = from_fn(|at| components.get(at).map_or(0, |component| component % LUMINANCE));
        let bits = |pixel: &[u8; 4], at: usize| self.0[at % 4][usize::from(pixel[sources[at % 4] % 4])];
        if layout.ty.fields().is_some() {
            store(out, row.iter().map(|pixel| T::from_index((0..4).map(|at| bits(pixel, at)).sum())));
        } else {
            for at in 0..components.len() {
                store_apart(out, at, layout.group_bytes(), row.iter().map(|pixel| T::from_index(bits(pixel, at))));
            }
        }
    }
}

/// Each of these writes part of one row, from the pixel at `place` on.
impl TargetImage<'_> {
    fn rest_of_row(&mut self, [x, y, z]: [usize; 3]) -> &mut [u8] {
        &mut self.bytes[self.layout.row(z, y)][x * self.layout.group_bytes()..]
    }

    pub(super) fn write<T: Number>(&mut self, place: [usize; 3], elements: impl Iterator<Item = T>) {
        let layout = self.layout;
        let out = self.rest_of_row(place);
        let written = store(out, elements);
        layout.swap_elements(&mut out[..written]);
    }

    pub fn write_indices(&mut self, place: [usize; 3], indices: impl Iterator<Item = u32>) {
        if self.layout.ty != PixelType::Bitmap {
            return with_element!(self.layout.ty, T => self.write(place, indices.map(T::from_index)));
        }
        let row = &mut self.bytes[self.layout.row(place[2], place[1])];
        for (x, index) in (place[0]..self.layout.size[0]).zip(indices) {
            let (byte, bit) = self.layout.bit(x);
            row[byte] = if index & 1 != 0 { row[byte] | bit } else { row[byte] & !bit };
        }
    }

    /// Luminance is taken from red.
    pub fn write_colors(&mut self, place: [usize; 3], colors: &[Color]) {
        let (layout, components) = (self.layout, self.layout.format.components());
        let value = |color: &Color, component: usize| clamp_unit(color[component % LUMINANCE]);
        if let Some(places) = layout.ty.fields().map(|fields| fields.places()) {
            let packed = colors.iter().map(|color| {
                let fields = components.iter().zip(places);
                fields.map(|(&at, (shift, mask))| ((value(color, at) * mask as f32 + 0.5) as u32) << shift).sum()
            });
            return self.write_indices(place, packed);
        }
        let out = &mut self.rest_of_row(place)[..colors.len() * layout.group_bytes()];
        for (at, &component) in components.iter().enumerate() {
            let values = colors.iter().map(|color| f64::from(value(color, component)));
            with_element!(layout.ty, T => store_apart(out, at, layout.group_bytes(), values.map(T::from_normalized)));
        }
        layout.swap_elements(out);
    }

    pub(super) fn write_by_table(&mut self, place: [usize; 3], row: &[[u8; 4]], table: &ByteTable) {
        let layout = self.layout;
        let out = &mut self.rest_of_row(place)[..row.len() * layout.group_bytes()];
        match layout.ty.bytes() {
            1 => table.write::<u8>(&layout, row, out),
            2 => table.write::<u16>(&layout, row, out),
            _ => table.write::<u32>(&layout, row, out),
        }
        layout.swap_elements(out);
    }

    /// For the formats of red, green and blue, as plain bytes. `alpha` is what all alphas are at least.
    pub(super) fn write_bytes(&mut self, place: [usize; 3], row: &[[u8; 4]], alpha: u8) {
        let opaque = |pixel| (u32::from_le_bytes(pixel) | u32::from(alpha) << 24).to_le_bytes();
        match (self.layout.format, self.rest_of_row(place)) {
            (PixelFormat::Rgba, out) => convert_groups(row, out, opaque),
            (PixelFormat::Bgra, out) => convert_groups(row, out, |pixel| opaque(exchange_red_and_blue(pixel))),
            (PixelFormat::Rgb, out) => convert_groups(row, out, |[red, green, blue, _]| [red, green, blue]),
            (_, out) => convert_groups(row, out, |[red, green, blue, _]| [blue, green, red]),
        }
    }
}

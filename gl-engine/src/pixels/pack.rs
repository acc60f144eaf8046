//! From the framebuffer or a texture to an image in the caller's memory (§4.3.2, §6.1.4).

use gl_raster::{Attachment, Color, Format, MAX_DEPTH, Rect};

use super::Transfer;
use super::format::{LUMINANCE, exchange_red_and_blue, with_element};
use super::layout::TargetImage;
use crate::generated::enums::{PixelFormat, PixelType};
use crate::number::{Number, clamp_unit};
use crate::texture::Components;

/// Returns how many bytes were written.
fn store<T: Number>(out: &mut [u8], elements: impl Iterator<Item = T>) -> usize {
    let places = out.chunks_exact_mut(size_of::<T>()).zip(elements);
    places.map(|(out, element)| out.copy_from_slice(bytemuck::bytes_of(&element))).count() * size_of::<T>()
}

fn convert_groups<const N: usize>(row: &[[u8; 4]], out: &mut [u8], convert: impl Fn([u8; 4]) -> [u8; N]) {
    out.as_chunks_mut().0.iter_mut().zip(row).for_each(|(out, pixel)| *out = convert(*pixel));
}

/// Each of these writes part of one row, from the pixel at `place` on.
impl TargetImage<'_> {
    fn rest_of_row(&mut self, [x, y, z]: [usize; 3]) -> &mut [u8] {
        &mut self.bytes[self.layout.row(z, y)][x * self.layout.group_bytes()..]
    }

    fn write<T: Number>(&mut self, place: [usize; 3], elements: impl Iterator<Item = T>) {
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
    pub fn write_colors(&mut self, place: [usize; 3], colors: impl Iterator<Item = Color>) {
        let (components, ty) = (self.layout.format.components(), self.layout.ty);
        let group = |color: Color| components.iter().map(move |component| clamp_unit(color[component % LUMINANCE]));
        match ty.fields().map(|fields| fields.places()) {
            Some(places) => {
                let field = |(value, (shift, mask)): (f32, (u32, u32))| ((value * mask as f32 + 0.5) as u32) << shift;
                let packed = colors.map(|color| group(color).zip(places).map(field).sum::<u32>());
                with_element!(ty, T => self.write(place, packed.map(T::from_index)));
            }
            None => {
                with_element!(ty, T => self.write(place, colors.flat_map(group).map(|value| T::from_normalized(value.into()))))
            }
        }
    }

    /// For the formats of red, green and blue, as plain bytes. `alpha` is what all alphas are at least.
    fn write_bytes(&mut self, place: [usize; 3], row: &[[u8; 4]], alpha: u8) {
        let opaque = |pixel| (u32::from_le_bytes(pixel) | u32::from(alpha) << 24).to_le_bytes();
        match (self.layout.format, self.rest_of_row(place)) {
            (PixelFormat::Rgba, out) => convert_groups(row, out, opaque),
            (PixelFormat::Bgra, out) => convert_groups(row, out, |pixel| opaque(exchange_red_and_blue(pixel))),
            (PixelFormat::Rgb, out) => convert_groups(row, out, |[red, green, blue, _]| [red, green, blue]),
            (_, out) => convert_groups(row, out, |[red, green, blue, _]| [blue, green, red]),
        }
    }
}

/// The buffers of a framebuffer, or one layer of a texture.
pub struct Readable {
    pub components: Components,
    pub color: Option<Attachment>,
    pub depth: Option<Attachment>,
    pub stencil: Option<Attachment>,
}

impl Readable {
    /// Writes `rect` to the part of `target` that starts at `corner`. With a transfer, luminance is the sum of red,
    /// green and blue; without one it is red.
    pub fn pack(&self, rect: Rect, target: &mut TargetImage, corner: [usize; 3], transfer: Option<&Transfer>) {
        let place = |y: usize| [corner[0], corner[1] + y, corner[2]];
        let stencil = |index: &u8| transfer.map_or((*index).into(), |transfer| transfer.stencil((*index).into()));
        let depth = |stored: &u32| {
            let depth = f64::from(*stored) / f64::from(MAX_DEPTH);
            transfer.map_or(depth, |transfer| transfer.depth(depth))
        };
        match (target.layout.format, &self.depth, &self.stencil) {
            (PixelFormat::StencilIndex, _, Some(Attachment { image, layer })) => {
                image.read_stencil(*layer, rect, |y, row| target.write_indices(place(y), row.iter().map(stencil)));
            }
            (PixelFormat::DepthComponent, Some(Attachment { image, layer }), _) => image.read_depth(*layer, rect, |y, row| {
                if target.layout.ty == PixelType::Float && transfer.is_none_or(Transfer::keeps_depths) {
                    // Single precision holds both numbers exactly, and divides four at once.
                    target.write(place(y), row.iter().map(|stored| stored.cast_signed() as f32 / MAX_DEPTH as f32));
                } else {
                    with_element!(target.layout.ty, T => target.write(place(y), row.iter().map(depth).map(T::from_normalized)));
                }
            }),
            (PixelFormat::DepthStencil, Some(depths), Some(stencils)) => depths.image.read_depth(depths.layer, rect, |y, row| {
                let same_row = Rect { y: rect.y + y as i32, height: 1, ..rect };
                stencils.image.read_stencil(stencils.layer, same_row, |_, indices| {
                    let groups = row.iter().zip(indices).map(|(stored, index)| {
                        ((depth(stored) * f64::from(MAX_DEPTH) + 0.5) as u32) << 8 | stencil(index) & 0xff
                    });
                    target.write(place(y), groups);
                });
            }),
            (format, ..) if !format.components().is_empty() => self.pack_colors(rect, target, place, transfer),
            _ => {}
        }
    }

    fn pack_colors(
        &self,
        rect: Rect,
        target: &mut TargetImage,
        place: impl Fn(usize) -> [usize; 3],
        transfer: Option<&Transfer>,
    ) {
        let Some(Attachment { image, layer }) = &self.color else { return };
        let components = target.layout.format.components();
        let is_copy = target.layout.is_plain_bytes()
            && components.len() >= 3
            && image.desc().format == Format::Rgba8
            && !self.components.is_reduced()
            && transfer.is_none_or(Transfer::keeps_colors);
        if is_copy {
            let alpha = if self.components.keeps_alpha() { 0 } else { u8::MAX };
            return image.read_rgba8(*layer, rect, |y, row| target.write_bytes(place(y), row, alpha));
        }
        let convert = |stored: &Color| {
            let color = self.components.as_read(*stored, 1.0);
            let Some(transfer) = transfer else { return color };
            let [red, green, blue, alpha] = transfer.color(color);
            [if components[0] == LUMINANCE { red + green + blue } else { red }, green, blue, alpha]
        };
        image.read_rgba_f32(*layer, rect, |y, row| target.write_colors(place(y), row.iter().map(convert)));
    }
}

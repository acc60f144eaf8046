//! From the framebuffer or a texture to an image in the caller's memory (§4.3.2, §6.1.4).

use std::array::from_fn;

use gl_raster::{Attachment, Color, Format, MAX_DEPTH, Rect};

use super::Transfer;
use super::encode::ByteTable;
use super::format::{LUMINANCE, with_element};
use super::layout::TargetImage;
use crate::generated::enums::{PixelFormat, PixelType};
use crate::number::Number;
use crate::texture::Components;

/// How many colours are converted at a time.
const PIECE: usize = 64;

/// The nearest whole number of which `most` stands for the depth 1.
fn rescaled(stored: u32, most: u32) -> u32 {
    ((u64::from(stored) * u64::from(most) + u64::from(MAX_DEPTH / 2)) / u64::from(MAX_DEPTH)) as u32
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
                match (target.layout.ty, transfer.is_none_or(Transfer::keeps_depths)) {
                    // Single precision holds both numbers exactly, and divides four at once.
                    (PixelType::Float, true) => target.write(place(y), row.iter().map(|stored| stored.cast_signed() as f32 / MAX_DEPTH as f32)),
                    (PixelType::UnsignedInt, true) => target.write(place(y), row.iter().map(|stored| rescaled(*stored, u32::MAX))),
                    (PixelType::UnsignedShort, true) => target.write(place(y), row.iter().map(|stored| rescaled(*stored, 0xffff) as u16)),
                    (ty, _) => with_element!(ty, T => target.write(place(y), row.iter().map(depth).map(T::from_normalized))),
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
        let (format, holds_bytes) = (target.layout.format, image.desc().format == Format::Rgba8);
        let is_copy = target.layout.is_plain_bytes()
            && format.components().len() >= 3
            && holds_bytes
            && !self.components.is_reduced()
            && transfer.is_none_or(Transfer::keeps_colors);
        if is_copy {
            let alpha = if self.components.keeps_alpha() { 0 } else { u8::MAX };
            return image.read_rgba8(*layer, rect, |y, row| target.write_bytes(place(y), row, alpha));
        }
        let is_sum = transfer.is_some() && format.components()[0] == LUMINANCE;
        let convert = |colors: &mut [Color]| {
            let read = self.components.reader();
            colors.iter_mut().for_each(|color| *color = read(*color));
            transfer.inspect(|transfer| transfer.colors(colors));
            if is_sum {
                colors.iter_mut().for_each(|[red, green, blue, _]| *red = *red + *green + *blue);
            }
        };
        if holds_bytes && !is_sum && u64::from(rect.width) * u64::from(rect.height) >= ByteTable::WORTHWHILE_PIXELS {
            let mut greys = from_fn(|grey| [(grey as u8).normalized(); 4]);
            convert(&mut greys);
            if let Some(table) = ByteTable::new(format, target.layout.ty, &greys) {
                return image.read_rgba8(*layer, rect, |y, row| target.write_by_table(place(y), row, &table));
            }
        }
        let mut colors = [[0.0; 4]; PIECE];
        image.read_rgba_f32(*layer, rect, |y, row| {
            let [left, y, z] = place(y);
            for (stored, x) in row.chunks(PIECE).zip((left..).step_by(PIECE)) {
                let colors = &mut colors[..stored.len()];
                colors.copy_from_slice(stored);
                convert(colors);
                target.write_colors([x, y, z], colors);
            }
        });
    }
}

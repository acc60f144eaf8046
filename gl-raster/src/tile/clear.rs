//! Clearing (§4.2.3).

use super::canvas::{Canvas, Surface};
use crate::image::Stain;
use crate::rect::Bounds;
use crate::simd::*;
use crate::{Clear, Color, FragmentOps, MAX_DEPTH};

/// A clear with its write masks applied.
pub(crate) struct Wipe {
    color: Option<(Color, [bool; 4])>,
    depth: Option<u32>,
    stencil: Option<(u8, u8)>,
}

impl Wipe {
    pub fn new(clear: Clear, ops: &FragmentOps) -> Self {
        Self {
            color: clear.color.map(|color| (color.map(unit), ops.color_mask)).filter(|_| ops.writes_color()),
            depth: clear.depth.map(|depth| quantize(depth, MAX_DEPTH)).filter(|_| ops.depth_mask),
            stencil: clear.stencil.map(|stencil| (stencil, ops.stencil_mask)).filter(|_| ops.stencil_mask != 0),
        }
    }

    pub(super) fn apply<S: Simd>(&self, simd: S, canvas: &mut Canvas, area: Bounds) {
        const ALL: [u32; 4] = [u32::MAX; 4];
        if let Some((color, mask)) = self.color {
            for surface in canvas.colors() {
                let ([r, g, b, a], mut mask) = (color, mask);
                let color = [r, g, b, if surface.is_opaque { 1.0 } else { a }];
                mask[3] |= surface.is_opaque;
                if surface.is_float {
                    fill(simd, surface, area, color.map(f32::to_bits), mask.map(|on| if on { u32::MAX } else { 0 }));
                } else {
                    fill(simd, surface, area, [u32::from_le_bytes(pack_color(color)), 0, 0, 0], [byte_mask(mask); 4]);
                }
            }
        }
        if let Some(depth) = self.depth {
            fill(simd, &mut canvas.depth, area, [depth, 0, 0, 0], ALL);
        }
        if let Some((stencil, mask)) = self.stencil {
            fill(simd, &mut canvas.stencil, area, [stencil.into(), 0, 0, 0], [u32::from(mask) | !0xff; 4]);
        }
    }
}

/// Sets the `bits` of each channel to those of `value`.
#[simd]
#[inline(never)]
fn fill<S: Simd>(simd: S, surface: &mut Surface, area: Bounds, value: [u32; 4], bits: [u32; 4]) {
    if surface.blocks.is_empty() {
        return;
    }
    let (planes, last_channel) = (surface.layout.planes(), surface.layout.channels - 1);
    let is_whole_width = area.left == 0 && area.right == surface.bounds.right && bits == [u32::MAX; 4];
    for row in area.rows() {
        let (start, row_lanes) = (surface.index(0, row), area.row_lanes(row));
        let (blocks, stain) = (&mut surface.blocks[start..], &mut surface.stains[row - surface.first_row]);
        if is_whole_width && row_lanes == surface.bounds.row_lanes(row) {
            let columns = if stain.background == value { stain.columns() } else { area.columns() };
            for (i, block) in blocks[columns.start * planes..columns.end * planes].iter_mut().enumerate() {
                *block = *Words::splat(simd, value[i & last_channel & 3]);
            }
            *stain = Stain::clean(value);
            continue;
        }
        stain.spread(area.columns());
        for column in area.columns() {
            let mask = lanes(simd, row_lanes & area.column_lanes(column));
            for (i, block) in blocks[column * planes..][..planes].iter_mut().enumerate() {
                let (old, channel) = (Words::load_array_ref(simd, block), i & last_channel & 3);
                *block = *mask.select((old & !bits[channel]) | (value[channel] & bits[channel]), old);
            }
        }
    }
}

//! The accumulation buffer (§4.2.4). Only windows have one.

use std::array::from_fn;

use gl_raster::{Color, OutOfMemory, Rect, unit};

use super::Side;
use crate::generated::enums::AccumOp;
use crate::pixels::clip;
use crate::{Context, Drawable};

/// The part of each row of the accumulation buffer that lies in `rect`.
fn rows(buffer: &mut [Color], width: u32, rect: Rect) -> impl Iterator<Item = &mut [Color]> {
    let rows = buffer.chunks_exact_mut(width.max(1) as usize).skip(rect.y as usize).take(rect.height as usize);
    rows.map(move |row| &mut row[rect.x as usize..][..rect.width as usize])
}

impl Context {
    pub(crate) fn clear_accum(&mut self, red: f32, green: f32, blue: f32, alpha: f32) {
        self.state.set_accum_clear_value([red, green, blue, alpha].map(|value| value.clamp(-1.0, 1.0)));
    }

    /// The drawable with the buffer, its width, and the part that the scissor test lets through.
    fn accumulation_area(&self) -> Option<(Drawable, u32, Rect)> {
        let drawable = self.window.drawable(Side::Draw).filter(|_| self.visual().accum_red_bits > 0)?;
        let size = drawable.surface().planes.size();
        let scissor = if self.state.scissor_test() { self.state.scissor_box() } else { [0, 0, i32::MAX, i32::MAX] };
        Some((drawable.clone(), size.0, clip(scissor, size)?))
    }

    fn change_accumulation(&self, change: impl Fn(Color) -> Color) -> Result<(), OutOfMemory> {
        if let Some((drawable, width, rect)) = self.accumulation_area() {
            let mut surface = drawable.surface();
            for row in rows(surface.planes.accumulation()?, width, rect) {
                row.iter_mut().for_each(|sum| *sum = change(*sum));
            }
        }
        Ok(())
    }

    pub(super) fn clear_accumulation(&self) -> Result<(), OutOfMemory> {
        self.change_accumulation(|_| self.state.accum_clear_value())
    }

    pub(crate) fn accum(&mut self, operation: AccumOp, value: f32) -> Result<(), OutOfMemory> {
        match operation {
            _ if !self.is_rendering() => Ok(()),
            AccumOp::Add => self.change_accumulation(|sum| sum.map(|component| component + value)),
            AccumOp::Mult => self.change_accumulation(|sum| sum.map(|component| component * value)),
            AccumOp::Accum => self.accumulate(|sum, component| sum + component * value),
            AccumOp::Load => self.accumulate(|_, component| component * value),
            AccumOp::Return => self.return_accumulation(value),
        }
    }

    fn accumulate(&mut self, combine: impl Fn(f32, f32) -> f32) -> Result<(), OutOfMemory> {
        self.finish_drawing();
        let source = self.buffers(Side::Read);
        let Some(((drawable, width, rect), plane)) = self.accumulation_area().zip(source.colors.first()) else {
            return Ok(());
        };
        let Some(rect) = clip([rect.x, rect.y, rect.width as i32, rect.height as i32], source.size) else {
            return Ok(());
        };
        let mut surface = drawable.surface();
        let mut sums = rows(surface.planes.accumulation()?, width, rect);
        plane.attachment.image.read_rgba_f32(plane.attachment.layer, rect, |_, row| {
            let read = plane.components.reader();
            for (sum, color) in sums.next().unwrap_or_default().iter_mut().zip(row) {
                let color = read(*color);
                *sum = from_fn(|at| combine(sum[at], color[at]));
            }
        });
        Ok(())
    }

    /// Only the scissor test and the colour mask apply.
    fn return_accumulation(&mut self, scale: f32) -> Result<(), OutOfMemory> {
        self.prepare_to_draw();
        self.finish_drawing();
        let (target, mask) = (self.buffers(Side::Draw), self.state.color_writemask());
        let Some((drawable, width, rect)) = self.accumulation_area() else { return Ok(()) };
        let mut surface = drawable.surface();
        for plane in &target.colors {
            let mut sums = rows(surface.planes.accumulation()?, width, rect);
            plane.attachment.image.write_rgba_f32(0, rect, |_, row| {
                // For a window's RGB and RGBA, what is stored is what is read.
                let (expand, written) =
                    (plane.components.reader(), mask.map(|is_set| if is_set { u32::MAX } else { 0 }));
                for (sum, color) in sums.next().unwrap_or_default().iter().zip(row) {
                    let bits =
                        |at: usize| unit(sum[at] * scale).to_bits() & written[at] | color[at].to_bits() & !written[at];
                    *color = expand(from_fn(|at| f32::from_bits(bits(at))));
                }
            })?;
        }
        Ok(())
    }
}

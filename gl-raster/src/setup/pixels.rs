//! Bitmaps (§3.7) and pixel rectangles (§3.6.4). Their data is zoomed and cut into blocks as it is queued.

use std::ops::Range;

use super::Setup;
use crate::fragment::Class;
use crate::image::Access;
use crate::rect::Bounds;
use crate::simd::{LANES, unit};
use crate::tile::Shape;
use crate::vertex::MAX_VARYINGS;
use crate::{Attachment, Bitmap, MAX_DEPTH, OutOfMemory, PixelRows, Pixels, RasterPosition, Rect};

/// Large rectangles are queued in pieces of about this many pixels.
const PIECE: usize = 1 << 16;

/// Which source pixel each window pixel shows, along one axis.
struct Zoom {
    origin: f64,
    factor: f64,
    /// The source pixels that are at hand.
    source: Range<usize>,
}

impl Zoom {
    /// The pixels whose centres lie in the zoomed source.
    fn span(&self) -> (i32, i32) {
        let [a, b] = [self.source.start, self.source.end].map(|edge| self.origin + self.factor * edge as f64);
        let [a, b] = [a, b].map(|edge| libm::ceil(edge - 0.5) as i32);
        (a.min(b), a.max(b))
    }

    /// Counted from the first that is at hand.
    fn source_of(&self, pixel: i32) -> usize {
        let position = (f64::from(pixel) + 0.5 - self.origin) / self.factor;
        // A centre on a boundary belongs to the source pixel to its right or above it.
        let whole = position as usize;
        let index = whole.saturating_sub(usize::from(self.factor < 0.0 && whole as f64 == position));
        index.clamp(self.source.start, self.source.end - 1) - self.source.start
    }
}

impl Setup<'_> {
    pub fn add_bitmap(&mut self, at: &RasterPosition, bitmap: &Bitmap) -> Result<(), OutOfMemory> {
        let row_bytes = bitmap.width.div_ceil(8) as usize;
        let height = bitmap.height.min(bitmap.bits.len().checked_div(row_bytes).unwrap_or(0) as u32);
        // The trifle keeps a position that was meant to be whole from falling into the pixel before it.
        let corner = each!(i in 2 => libm::floorf(at.position[i] - bitmap.origin[i] + 1e-3));
        if !corner.iter().all(|position| position.abs() < 1e9) {
            return Ok(());
        }
        let [x, y] = corner.map(|position| position as i32);
        let area = self.limit.intersect(Rect::new(x, y, bitmap.width, height).into());
        self.add_blocks(at, Class::Bitmap, area, 1, |piece, masks| {
            let (columns, first_row) = (piece.columns(), piece.rows().start);
            for window_y in piece.bottom..piece.top {
                let bits = &bitmap.bits[(window_y - y) as usize * row_bytes..][..row_bytes];
                let byte = |index: i32| u32::from(bits.get(index as usize).copied().unwrap_or(0));
                let masks = &mut masks[(window_y as usize / 4 - first_row) * columns.len()..];
                for (mask, column) in masks.iter_mut().zip(columns.clone()) {
                    let first = 4 * column as i32 - x;
                    let four = (byte(first >> 3) << 8 | byte((first >> 3) + 1)) >> (12 - (first & 7)) & 0xf;
                    // The table reverses four bits.
                    *mask |= (0xf7b3_d591_e6a2_c480_u64 >> (4 * four) & 0xf) as u32 * (1 << (4 * (window_y % 4)));
                }
            }
        })
    }

    /// The rows of a rectangle of this size that can make fragments, and perhaps one more at each end.
    pub fn visible_rows(&self, at: &RasterPosition, size: [usize; 2], zoom: [f32; 2]) -> Range<usize> {
        let axes = each!(i in 2 => Zoom { origin: at.position[i].into(), factor: zoom[i].into(), source: 0..size[i] });
        let area = self.area_of(&axes);
        if area.is_empty() || size.contains(&0) {
            return 0..0;
        }
        let [a, b] = [area.bottom, area.top - 1].map(|y| axes[1].source_of(y));
        a.min(b).saturating_sub(1)..size[1].min(a.max(b) + 2)
    }

    fn area_of(&self, axes: &[Zoom; 2]) -> Bounds {
        let [(left, right), (bottom, top)] = axes.each_ref().map(Zoom::span);
        self.limit.intersect(Bounds { left, bottom, right, top })
    }

    pub fn add_pixels(&mut self, at: &RasterPosition, rows: &PixelRows) -> Result<(), OutOfMemory> {
        let length = match rows.pixels {
            Pixels::Rgba8(colors) => colors.len(),
            Pixels::RgbaF32(colors) => colors.len(),
            Pixels::Depth(depths) => depths.len(),
            Pixels::Stencil(indices) => indices.len(),
            Pixels::DepthStencil(depths, indices) => depths.len().min(indices.len()),
        };
        let (width, first_row) = (rows.width as usize, rows.first_row as usize);
        let sources = [0..width, first_row..first_row.saturating_add(length.checked_div(width).unwrap_or(0))];
        let axes = each!(i in 2 => Zoom { origin: at.position[i].into(), factor: rows.zoom[i].into(), source: sources[i].clone() });
        let (area, [across, up]) = (self.area_of(&axes), axes);
        if area.is_empty() || sources.iter().any(Range::is_empty) {
            return Ok(());
        }
        let mut xs = Vec::new();
        xs.try_reserve_exact(4 * area.columns().len())?;
        xs.extend((4 * area.columns().start..4 * area.columns().end).map(|x| across.source_of(x as i32)));
        let zoomed = Zoomed { xs, row_start: &|y| up.source_of(y) * width, area };
        let (target, ops) = (&self.queue.batch.target, &self.state.ops);
        match rows.pixels {
            Pixels::Rgba8(colors) => self.add_blocks(at, Class::Colors, area, LANES, |piece, blocks| {
                zoomed.cut(piece, blocks, colors, |color| [u32::from_le_bytes(color)]);
            }),
            Pixels::RgbaF32(colors) => self.add_blocks(at, Class::FloatColors, area, 4 * LANES, |piece, blocks| {
                zoomed.cut(piece, blocks, colors, |color| color.map(f32::to_bits));
            }),
            Pixels::Depth(depths) => self.add_blocks(at, Class::Depths, area, LANES, |piece, blocks| {
                zoomed.cut(piece, blocks, depths, |depth| [depth]);
            }),
            Pixels::Stencil(indices) | Pixels::DepthStencil(_, indices) => {
                let (depth, stencil) = (target.depth.clone().filter(|_| ops.depth_mask), target.stencil.clone());
                self.queue.finish();
                if let Pixels::DepthStencil(depths, _) = rows.pixels {
                    zoomed.write(depth, u32::MAX, |index| depths[index].min(MAX_DEPTH))?;
                }
                zoomed.write(stencil, ops.stencil_mask.into(), |index| indices[index].into())
            }
        }
    }

    /// Queues fragments with the raster position's data. `fill` gets a piece of `area`, and `words` zeros for each of
    /// its blocks.
    fn add_blocks(
        &mut self,
        at: &RasterPosition,
        class: Class,
        area: Bounds,
        words: usize,
        fill: impl Fn(Bounds, &mut [u32]),
    ) -> Result<(), OutOfMemory> {
        let mut rest = area;
        while !rest.is_empty() {
            let rows = (PIECE / LANES / area.columns().len()).max(1);
            let piece = Bounds { top: rest.top.min(4 * (rest.rows().start + rows) as i32), ..rest };
            rest.bottom = piece.top;
            let program = self.program(class).ok_or(OutOfMemory)?;
            let (batch, varyings) = (&mut self.queue.batch, self.outputs.varyings);
            let (first, length) = (batch.data.len(), piece.columns().len() * piece.rows().len() * words);
            batch.data.try_reserve(length)?;
            batch.data.resize(first + length, 0);
            fill(piece, &mut batch.data[first..]);
            batch.attributes.try_reserve(3 * MAX_VARYINGS + 1)?;
            let depth = [unit(at.position[2]) * MAX_DEPTH as f32, 0.0, 0.0];
            let shape =
                Shape { depth, attributes: batch.attributes.len() as u32, command: program.command, ..Shape::EMPTY };
            let colors = [at.color, at.secondary_color].into_iter().take(varyings.colors());
            let fog = varyings.fog.then_some([at.distance; 4]);
            for value in colors.chain(fog).chain(varyings.textured_units().map(|unit| at.tex_coords[unit])) {
                batch.attributes.extend([value, [0.0; 4], [0.0; 4]]);
            }
            batch.attributes.push([f32::from_bits(first as u32); 4]);
            batch.add_shape(shape.filling(piece), program.weight)?;
            self.queue.consider_sending();
        }
        Ok(())
    }
}

/// Where each pixel of `area` is in the source.
struct Zoomed<'a> {
    /// For each pixel of the area's columns of blocks.
    xs: Vec<usize>,
    row_start: &'a dyn Fn(i32) -> usize,
    area: Bounds,
}

impl Zoomed<'_> {
    fn cut<T: Copy, const N: usize>(
        &self,
        piece: Bounds,
        blocks: &mut [u32],
        source: &[T],
        words: impl Fn(T) -> [u32; N],
    ) {
        let xs = self.xs.as_chunks::<4>().0;
        let places = blocks.as_chunks_mut::<4>().0.as_chunks_mut::<4>().0.as_chunks_mut::<N>().0;
        for y in piece.bottom..piece.top {
            let row = &source[(self.row_start)(y)..];
            for (planes, xs) in places[(y as usize / 4 - piece.rows().start) * xs.len()..].iter_mut().zip(xs) {
                let pixels = each!(i in 4 => words(row[xs[i]]));
                for (channel, plane) in planes.iter_mut().enumerate() {
                    plane[y as usize % 4] = each!(i in 4 => pixels[i][channel]);
                }
            }
        }
    }

    /// Writes some `bits` of a buffer at once.
    fn write(&self, buffer: Option<Attachment>, bits: u32, value: impl Fn(usize) -> u32) -> Result<(), OutOfMemory> {
        let (Some(buffer), Bounds { left, bottom, right, top }) = (buffer, self.area) else { return Ok(()) };
        let rect = Rect::new(left, bottom, (right - left) as u32, (top - bottom) as u32);
        buffer.image.visit(buffer.layer, rect, Access::Change, &mut |y, words| {
            let start = (self.row_start)(bottom + y as i32);
            for (word, x) in words.iter_mut().zip(&self.xs[left as usize % 4..]) {
                *word = *word & !bits | value(start + x) & bits;
            }
        })
    }
}

//! Reading and writing an image as rows, which are copied out of its blocks and back.

use std::ops::Range;

use bytemuck::{Pod, cast_slice, cast_slice_mut};

use super::storage::zeroed;
use super::{Block, Format, Image, MAX_DEPTH, OutOfMemory, mean_of_four};
use crate::simd::{pack_color, unit};
use crate::{Color, Rect};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Access {
    Read,
    Change,
    /// Every word is written, and none is read.
    Replace,
}

impl Image {
    /// Reads either colour format.
    pub fn read_rgba8(&self, layer: u32, rect: Rect, mut row: impl FnMut(usize, &[[u8; 4]])) {
        match self.desc().format {
            Format::Rgba8 => self.read_words(layer, rect, &mut |y, words| row(y, cast_slice(words))),
            Format::RgbaF32 => self.read_converted(layer, rect, pack_color, &mut row),
            _ => {}
        }
    }

    /// Reads either colour format.
    pub fn read_rgba_f32(&self, layer: u32, rect: Rect, mut row: impl FnMut(usize, &[Color])) {
        match self.desc().format {
            Format::Rgba8 => self.read_converted(layer, rect, to_floats, &mut row),
            Format::RgbaF32 => self.read_words(layer, rect, &mut |y, words| row(y, cast_slice(words))),
            _ => {}
        }
    }

    /// Reads depths, up to [`MAX_DEPTH`].
    pub fn read_depth(&self, layer: u32, rect: Rect, mut row: impl FnMut(usize, &[u32])) {
        if self.desc().format == Format::Depth {
            self.read_words(layer, rect, &mut row);
        }
    }

    pub fn read_stencil(&self, layer: u32, rect: Rect, mut row: impl FnMut(usize, &[u8])) {
        if self.desc().format == Format::Stencil {
            self.read_converted(layer, rect, |word: u32| word as u8, &mut row);
        }
    }

    /// Writes either colour format. Like the other writers, `row` finds the old values in its slice.
    pub fn write_rgba8(
        &self,
        layer: u32,
        rect: Rect,
        mut row: impl FnMut(usize, &mut [[u8; 4]]),
    ) -> Result<(), OutOfMemory> {
        match self.desc().format {
            Format::Rgba8 => self.visit(layer, rect, Access::Change, &mut |y, words| row(y, cast_slice_mut(words))),
            Format::RgbaF32 => self.write_converted(layer, rect, pack_color, to_floats, &mut row),
            _ => Ok(()),
        }
    }

    /// [`Self::write_rgba8`] for a `row` that sets all of its slice, whatever it finds there.
    pub fn replace_rgba8(
        &self,
        layer: u32,
        rect: Rect,
        mut row: impl FnMut(usize, &mut [[u8; 4]]),
    ) -> Result<(), OutOfMemory> {
        match self.desc().format {
            Format::Rgba8 => self.visit(layer, rect, Access::Replace, &mut |y, words| row(y, cast_slice_mut(words))),
            _ => self.write_rgba8(layer, rect, row),
        }
    }

    pub fn write_rgba_f32(
        &self,
        layer: u32,
        rect: Rect,
        mut row: impl FnMut(usize, &mut [Color]),
    ) -> Result<(), OutOfMemory> {
        match self.desc().format {
            Format::Rgba8 => self.write_converted(layer, rect, to_floats, pack_color, &mut row),
            Format::RgbaF32 => self.write_converted(layer, rect, |old: Color| old, |new| new.map(unit), &mut row),
            _ => Ok(()),
        }
    }

    pub fn write_depth(
        &self,
        layer: u32,
        rect: Rect,
        mut row: impl FnMut(usize, &mut [u32]),
    ) -> Result<(), OutOfMemory> {
        match self.desc().format {
            Format::Depth => self.write_converted(layer, rect, |old: u32| old, |new| new.min(MAX_DEPTH), &mut row),
            _ => Ok(()),
        }
    }

    pub fn write_stencil(
        &self,
        layer: u32,
        rect: Rect,
        mut row: impl FnMut(usize, &mut [u8]),
    ) -> Result<(), OutOfMemory> {
        match self.desc().format {
            Format::Stencil => self.write_converted(layer, rect, |word: u32| word as u8, u32::from, &mut row),
            _ => Ok(()),
        }
    }

    /// Without the memory for four rows, nothing is read.
    fn read_words(&self, layer: u32, rect: Rect, row: &mut dyn FnMut(usize, &[u32])) {
        _ = self.visit(layer, rect, Access::Read, &mut |y, words| row(y, words));
    }

    fn read_converted<Stored: Pod, Seen: Pod>(
        &self,
        layer: u32,
        rect: Rect,
        load: impl Fn(Stored) -> Seen,
        row: &mut dyn FnMut(usize, &[Seen]),
    ) {
        let Ok(mut seen) = zeroed(rect.width.min(self.desc().width) as usize) else { return };
        self.read_words(layer, rect, &mut |y, words| {
            seen.iter_mut().zip(cast_slice(words)).for_each(|(seen, &stored)| *seen = load(stored));
            row(y, &seen);
        });
    }

    fn write_converted<Stored: Pod, Seen: Pod>(
        &self,
        layer: u32,
        rect: Rect,
        load: impl Fn(Stored) -> Seen,
        store: impl Fn(Seen) -> Stored,
        row: &mut dyn FnMut(usize, &mut [Seen]),
    ) -> Result<(), OutOfMemory> {
        let mut seen = zeroed(rect.width.min(self.desc().width) as usize)?;
        self.visit(layer, rect, Access::Change, &mut |y, words| {
            let stored: &mut [Stored] = cast_slice_mut(words);
            seen.iter_mut().zip(&*stored).for_each(|(seen, &stored)| *seen = load(stored));
            row(y, &mut seen);
            stored.iter_mut().zip(&seen).for_each(|(stored, &seen)| *stored = store(seen));
        })
    }

    /// Passes each row's words to `row`, and stores them again unless it only reads.
    pub(crate) fn visit(
        &self,
        layer: u32,
        rect: Rect,
        access: Access,
        row: &mut dyn FnMut(usize, &mut [u32]),
    ) -> Result<(), OutOfMemory> {
        let (desc, layout) = (self.desc(), self.layout());
        let (Some(xs), Some(ys)) = (inside(rect.x, rect.width, desc.width), inside(rect.y, rect.height, desc.height))
        else {
            return Ok(());
        };
        if layer >= desc.layers {
            return Ok(());
        }
        let columns = xs.start / 4..xs.end.div_ceil(4);
        let stride = 4 * columns.len() * layout.channels;
        let pixels = xs.start % 4..xs.start % 4 + xs.len();
        let mut strip = zeroed::<u32>(stride * ys.len().min(4))?;
        for block_row in ys.start / 4..ys.end.div_ceil(4) {
            let rows = (4 * block_row).max(ys.start)..(4 * block_row + 4).min(ys.end);
            let index = layer as usize * layout.rows + block_row;
            let first = index * layout.row_blocks();
            let blocks = first + columns.start * layout.planes()..first + columns.end * layout.planes();
            let strip = &mut strip[..stride * rows.len()];
            if access != Access::Replace || pixels.len() != 4 * columns.len() {
                self.load_strip(&self.lock().blocks()[blocks.clone()], rows.start % 4, stride, strip);
            }
            for (y, words) in rows.clone().zip(strip.chunks_exact_mut(stride)) {
                row(y - ys.start, &mut words[pixels.start * layout.channels..pixels.end * layout.channels]);
            }
            if access != Access::Read {
                let mut storage = self.lock_mut();
                let (all_blocks, stains) = storage.parts_mut();
                stains[index].spread(columns.clone());
                self.store_strip(&mut all_blocks[blocks], rows.start % 4, pixels.clone(), stride, strip);
            }
        }
        Ok(())
    }

    fn load_strip(&self, blocks: &[Block], first_row: usize, stride: usize, strip: &mut [u32]) {
        let (format, layout) = (self.desc().format, self.layout());
        if layout.planes() == 1 && strip.len() == 4 * stride {
            return load_four_rows(blocks, strip.as_chunks_mut().0);
        }
        for (y, words) in (first_row..4).zip(strip.chunks_exact_mut(stride)) {
            let places = words.chunks_exact_mut(4 * layout.channels).zip(blocks.chunks_exact(layout.planes()));
            match (format, layout.samples) {
                (Format::RgbaF32, samples) => places.for_each(|(words, planes)| {
                    for (i, word) in words.iter_mut().enumerate() {
                        let values =
                            planes[i % 4..].iter().step_by(4).map(|plane| f32::from_bits(plane[4 * y + i / 4]));
                        *word = (values.sum::<f32>() / samples as f32).to_bits();
                    }
                }),
                (Format::Rgba8, 2..) => places.for_each(|(words, planes)| {
                    let means = each!(x in 4 => mean_of_four(each!(sample in 4 => planes[sample][4 * y + x])));
                    words.copy_from_slice(&means);
                }),
                _ => {
                    let places = words.as_chunks_mut::<4>().0.iter_mut().zip(blocks.iter().step_by(layout.samples));
                    places.for_each(|(words, block)| *words = block.as_chunks().0[y]);
                }
            }
        }
    }

    fn store_strip(&self, blocks: &mut [Block], first_row: usize, pixels: Range<usize>, stride: usize, strip: &[u32]) {
        let layout = self.layout();
        if layout.planes() == 1 && strip.len() == 4 * stride {
            return store_four_rows(blocks, strip.as_chunks().0);
        }
        for (y, words) in (first_row..4).zip(strip.chunks_exact(stride)) {
            if layout.planes() == 1 {
                let places = blocks.iter_mut().zip(words.as_chunks::<4>().0);
                places.for_each(|(block, words)| block.as_chunks_mut().0[y] = *words);
                continue;
            }
            for x in pixels.clone() {
                let planes = &mut blocks[x / 4 * layout.planes()..][..layout.planes()];
                let channels = words[x * layout.channels..][..layout.channels].iter().cycle();
                planes.iter_mut().zip(channels).for_each(|(plane, &word)| plane[4 * y + x % 4] = word);
            }
        }
    }
}

/// Reads each block only once.
fn load_four_rows(blocks: &[Block], strip: &mut [[u32; 4]]) {
    let (lower, upper) = strip.split_at_mut(2 * blocks.len());
    let ((row0, row1), (row2, row3)) = (lower.split_at_mut(blocks.len()), upper.split_at_mut(blocks.len()));
    for ((((block, row0), row1), row2), row3) in blocks.iter().zip(row0).zip(row1).zip(row2).zip(row3) {
        [*row0, *row1, *row2, *row3] = bytemuck::cast(*block);
    }
}

fn store_four_rows(blocks: &mut [Block], strip: &[[u32; 4]]) {
    let rows = each!(y in 4 => &strip[y * blocks.len()..][..blocks.len()]);
    for (x, block) in blocks.iter_mut().enumerate() {
        *block = bytemuck::cast(each!(y in 4 => rows[y][x]));
    }
}

fn inside(start: i32, length: u32, size: u32) -> Option<Range<usize>> {
    let start = u32::try_from(start).ok()?;
    let end = start.checked_add(length).filter(|&end| length > 0 && end <= size)?;
    Some(start as usize..end as usize)
}

#[inline(always)]
fn to_floats(color: [u8; 4]) -> Color {
    each!(i in 4 => f32::from(color[i]) / 255.0)
}

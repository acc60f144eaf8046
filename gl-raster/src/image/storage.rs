//! How pixels lie in memory: in blocks of 4×4 words, so that a block is one vector and one cache line.

use std::ops::Range;

use bytemuck::Zeroable;

use super::{Format, ImageDesc, MAX_SIZE, OutOfMemory, RowCopy};
use crate::simd::LANES;

/// The samples of a multisampled pixel.
pub const SAMPLES: usize = 4;

/// One word of each of 4×4 pixels, bottom row first.
pub(crate) type Block = [u32; LANES];

/// Counts in blocks. The planes of one place follow each other: for each sample, its channels.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Layout {
    pub columns: usize,
    pub rows: usize,
    pub layers: usize,
    pub samples: usize,
    /// Words to a sample.
    pub channels: usize,
}

impl Layout {
    pub fn new(desc: ImageDesc) -> Result<Self, OutOfMemory> {
        let layout = Self {
            columns: desc.width.div_ceil(4) as usize,
            rows: desc.height.div_ceil(4) as usize,
            layers: desc.layers as usize,
            samples: if desc.multisampled { SAMPLES } else { 1 },
            channels: if desc.format == Format::RgbaF32 { 4 } else { 1 },
        };
        let sizes = [layout.columns, layout.rows, layout.layers, layout.planes(), LANES];
        // Kernels address words with signed 32-bit lanes.
        let fits = sizes.iter().try_fold(1_i32, |words, &size| words.checked_mul(size.try_into().ok()?)).is_some();
        (fits && desc.width.max(desc.height).max(desc.layers) <= MAX_SIZE + 2).then_some(layout).ok_or(OutOfMemory)
    }

    pub fn planes(&self) -> usize {
        self.samples * self.channels
    }

    pub fn row_blocks(&self) -> usize {
        self.columns * self.planes()
    }

    pub fn layer_blocks(&self) -> usize {
        self.rows * self.row_blocks()
    }

    pub fn words(&self) -> usize {
        self.layers * self.layer_blocks() * LANES
    }
}

/// How many words pixel `position` of a row or column lies after pixel 0, if blocks lie `block_step` words apart and
/// pixels within a block `pixel_step`.
#[inline(always)]
pub(crate) fn word_offset(position: usize, block_step: usize, pixel_step: usize) -> usize {
    position / 4 * block_step + position % 4 * pixel_step
}

/// What was drawn on a row of blocks since it was last cleared as a whole. Clearing it to the same value again need
/// only touch those columns, which spares a large shadow map most of its memory traffic.
#[derive(Clone, Copy, Default, Zeroable)]
pub(crate) struct Stain {
    pub background: [u32; 4],
    left: usize,
    right: usize,
}

impl Stain {
    pub fn clean(background: [u32; 4]) -> Self {
        Self { background, left: 0, right: 0 }
    }

    pub fn columns(&self) -> Range<usize> {
        self.left..self.right
    }

    pub fn spread(&mut self, columns: Range<usize>) {
        if self.left == self.right {
            (self.left, self.right) = (columns.start, columns.end);
        } else if !columns.is_empty() {
            (self.left, self.right) = (self.left.min(columns.start), self.right.max(columns.end));
        }
    }
}

pub(crate) struct Storage {
    /// With room to align the blocks: an allocation that is both aligned and zeroed would touch every page.
    allocation: Box<[u32]>,
    used: Range<usize>,
    /// One for each row of blocks.
    stains: Box<[Stain]>,
    pub row_copy: RowCopy,
}

impl Storage {
    pub fn new(layout: Layout, format: Format) -> Result<Self, OutOfMemory> {
        /// In words. Such pages spare a large image most of its page faults and TLB misses.
        const LARGE_PAGE: usize = (2 << 20) / size_of::<u32>();
        // A processor can take a load for depending on a store to the same place in another page.
        let stagger = format as usize * 17 * LANES;
        // The last page is a large one if the image fills half of it.
        let pages = (layout.words() + LARGE_PAGE / 2) / LARGE_PAGE;
        let (alignment, length) = match pages {
            2.. if cfg!(target_os = "linux") => (LARGE_PAGE, (stagger + layout.words()).max(pages * LARGE_PAGE)),
            _ => (LANES, layout.words()),
        };
        let mut allocation = zeroed::<u32>(length + alignment)?;
        let mut start = allocation.as_ptr().align_offset(alignment * size_of::<u32>()).min(alignment);
        if alignment == LARGE_PAGE {
            crate::unchecked::prefer_large_pages(&mut allocation[start..][..pages * LARGE_PAGE]);
            start += stagger;
        }
        let stains = zeroed(layout.layers * layout.rows)?;
        Ok(Self { allocation, used: start..start + layout.words(), stains, row_copy: RowCopy::default() })
    }

    pub fn words(&self) -> &[u32] {
        &self.allocation[self.used.clone()]
    }

    pub fn blocks(&self) -> &[Block] {
        self.words().as_chunks().0
    }

    /// Whoever changes a block must stain its row.
    pub fn parts_mut(&mut self) -> (&mut [Block], &mut [Stain]) {
        self.row_copy = RowCopy::default();
        (self.allocation[self.used.clone()].as_chunks_mut().0, &mut self.stains)
    }

    pub fn copy_from(&mut self, source: &Self) {
        let (blocks, stains) = self.parts_mut();
        blocks.copy_from_slice(source.blocks());
        stains.copy_from_slice(&source.stains);
    }
}

pub(super) fn zeroed<T: Zeroable>(length: usize) -> Result<Box<[T]>, OutOfMemory> {
    bytemuck::try_zeroed_slice_box(length).map_err(|()| OutOfMemory)
}

/// The rounded mean of each byte.
#[inline(always)]
pub(crate) fn mean_of_four([a, b, c, d]: [u32; 4]) -> u32 {
    const EVEN: u32 = 0x00ff_00ff;
    let mean = |shift: u32| {
        let sum = (a >> shift & EVEN) + (b >> shift & EVEN) + (c >> shift & EVEN) + (d >> shift & EVEN);
        ((sum + 0x0002_0002) >> 2 & EVEN) << shift
    };
    mean(0) | mean(8)
}

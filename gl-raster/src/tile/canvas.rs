//! Cutting the target's buffers into tiles, each of which one thread owns.

use std::ops::Range;

use crate::image::{Block, Layout, Stain, Storage};
use crate::queue::Batch;
use crate::rect::Bounds;
use crate::{Attachment, Format, Image, MAX_DRAW_BUFFERS, Target};

/// Some rows of one buffer.
#[derive(Default)]
pub(crate) struct Surface<'a> {
    pub blocks: &'a mut [Block],
    pub stains: &'a mut [Stain],
    pub layout: Layout,
    pub first_row: usize,
    /// The whole image's.
    pub bounds: Bounds,
    pub is_float: bool,
    /// Whether it is a colour buffer whose alpha is always 1.
    pub is_opaque: bool,
}

impl<'a> Surface<'a> {
    /// Where the first of the planes of a place in the image is in `blocks`.
    #[inline(always)]
    pub fn index(&self, column: usize, row: usize) -> usize {
        ((row - self.first_row) * self.layout.columns + column) * self.layout.planes()
    }

    /// Takes the rows from `rows.start` to `rows.end`, and drops those before them.
    fn split_off(&mut self, rows: Range<usize>) -> Self {
        let skipped = (rows.start - self.first_row).min(self.stains.len());
        let taken = rows.len().min(self.stains.len() - skipped);
        let row_blocks = self.layout.row_blocks();
        let (blocks, stains);
        (blocks, self.blocks) =
            std::mem::take(&mut self.blocks)[skipped * row_blocks..].split_at_mut(taken * row_blocks);
        (stains, self.stains) = std::mem::take(&mut self.stains)[skipped..].split_at_mut(taken);
        self.first_row = rows.end;
        Self { blocks, stains, first_row: rows.start, ..*self }
    }

    pub fn stain(&mut self, area: Bounds) {
        if !area.is_empty() {
            let rows = area.rows();
            let stains = &mut self.stains[rows.start - self.first_row..rows.end - self.first_row];
            stains.iter_mut().for_each(|stain| stain.spread(area.columns()));
        }
    }
}

/// The same rows of all the target's buffers. A buffer that the target lacks is empty.
#[derive(Default)]
pub(crate) struct Canvas<'a> {
    pub colors: [Surface<'a>; MAX_DRAW_BUFFERS],
    color_count: usize,
    pub depth: Surface<'a>,
    pub stencil: Surface<'a>,
    /// The number of the first tile in it.
    pub tile: usize,
}

impl<'a> Canvas<'a> {
    pub fn new(target: &Target, images: impl Iterator<Item = (&'a Image, &'a mut Storage)>) -> Self {
        let mut canvas = Self { color_count: target.colors.len(), ..Self::default() };
        for (image, storage) in images {
            let (layout, (blocks, stains)) = (image.layout(), storage.parts_mut());
            let layers = blocks.chunks_mut(layout.layer_blocks().max(1)).zip(stains.chunks_mut(layout.rows.max(1)));
            for (layer, (blocks, stains)) in (0..).zip(layers) {
                let is_this = |buffer: &Attachment| buffer.image == *image && buffer.layer == layer;
                let Some(bounds) = target.attachments().find(|buffer| is_this(buffer)).map(Attachment::bounds) else {
                    continue;
                };
                let is_float = image.desc().format == Format::RgbaF32;
                let surface = Surface { blocks, stains, layout, first_row: 0, bounds, is_float, is_opaque: false };
                match target.colors.iter().position(|color| is_this(&color.attachment)) {
                    Some(i) => canvas.colors[i] = Surface { is_opaque: !target.colors[i].has_alpha, ..surface },
                    None if image.desc().format == Format::Depth => canvas.depth = surface,
                    None => canvas.stencil = surface,
                }
            }
        }
        canvas
    }

    #[inline(always)]
    pub fn colors(&mut self) -> &mut [Surface<'a>] {
        &mut self.colors[..self.color_count]
    }

    /// Takes the next tile that has something to draw.
    pub fn next_tile(&mut self, batch: &Batch) -> Option<Self> {
        let tile = (self.tile..batch.bins.len()).find(|&tile| !batch.bins[tile].is_empty())?;
        self.tile = tile + 1;
        let rows = (tile << batch.tile_shift) / 4..((tile + 1) << batch.tile_shift) / 4;
        let (depth, stencil) = (self.depth.split_off(rows.clone()), self.stencil.split_off(rows.clone()));
        let mut part = Self { colors: Default::default(), color_count: self.color_count, depth, stencil, tile };
        part.colors().iter_mut().zip(self.colors()).for_each(|(part, whole)| *part = whole.split_off(rows.clone()));
        Some(part)
    }
}

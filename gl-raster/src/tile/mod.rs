//! Drawing tiles: each by one thread, its shapes in the order in which they were given.

mod blit;
mod canvas;
mod clear;
mod coverage;
mod shape;

pub(crate) use blit::Transfer;
pub(crate) use canvas::{Canvas, Surface};
pub(crate) use clear::Wipe;
pub(crate) use shape::{Edge, HALF_PIXEL, PIXEL, SAMPLE_OFFSETS, SAMPLE_REACH, Shape};

use crate::Image;
use crate::fragment::Pipeline;
use crate::image::{Layout, RowCopy, Rows, SAMPLES, Storage};
use crate::queue::{Batch, Command};
use crate::rect::Bounds;
use crate::simd::Simd;

/// An image that is locked for reading.
#[derive(Clone, Copy, Default)]
pub(crate) struct Source<'a> {
    pub words: &'a [u32],
    pub layout: Layout,
    /// With any border.
    pub size: [i32; 3],
    row_copy: Option<&'a RowCopy>,
}

impl<'a> Source<'a> {
    pub fn new(image: &Image, storage: &'a Storage) -> Self {
        let size = [image.desc().width, image.desc().height, image.desc().layers].map(|size| size as i32);
        Self { words: storage.words(), layout: image.layout(), size, row_copy: Some(&storage.row_copy) }
    }

    /// Its copy in rows, if it has one by now, for this many `lookups`. Only for images of one plane and layer.
    #[inline(always)]
    pub fn rows(&self, lookups: usize) -> Option<&'a Rows> {
        self.row_copy?.rows(lookups, self.words.as_chunks().0, each!(i in 2 => self.size[i] as usize))
    }
}

/// What all tiles read.
#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub batch: &'a Batch,
    /// In the order of the batch's.
    pub sources: &'a [Source<'a>],
}

/// Draws tiles until none is left, and returns the samples that were counted.
pub(crate) fn draw_tiles<'t, S: Simd>(simd: S, scene: &Scene, next_tile: &dyn Fn() -> Option<Canvas<'t>>) -> u64 {
    let Some(canvas) = next_tile() else { return 0 };
    let mut pipeline = Pipeline::new(simd, *scene, canvas);
    loop {
        draw_tile(simd, scene, &mut pipeline);
        match next_tile() {
            Some(canvas) => pipeline.canvas = canvas,
            None => return pipeline.samples,
        }
    }
}

fn draw_tile<'a, S: Simd>(simd: S, scene: &Scene<'a>, pipeline: &mut Pipeline<'a, '_, S>) {
    let (batch, number) = (scene.batch, pipeline.canvas.tile);
    let [bottom, top] = [number, number + 1].map(|tile| (tile as i32) << batch.tile_shift);
    let tile = Bounds { left: 0, bottom, right: i32::MAX, top };
    // What was drawn on the colour, depth and stencil buffers, and is not yet in their stains.
    let mut drawn = [Bounds::NOTHING; 3];
    let mut bin = &batch.bins[number][..];
    while let Some(shape) = bin.first().map(|&index| &batch.shapes()[index as usize]) {
        let mut done = 1;
        match &batch.commands[shape.command as usize] {
            Command::Draw(program) => {
                pipeline.program = program;
                let cover = if program.is_per_sample { coverage::cover::<S, SAMPLES> } else { coverage::cover::<S, 1> };
                let area;
                (done, area) = cover(simd, batch.shapes(), bin, tile, pipeline);
                drawn = each!(i in 3 => if program.writes[i] { drawn[i].union(area) } else { drawn[i] });
            }
            Command::Clear(wipe) => {
                stain(&mut pipeline.canvas, &mut drawn);
                wipe.apply(simd, &mut pipeline.canvas, shape.bounds().intersect(tile));
            }
            Command::Blit(transfer) => {
                let source = &scene.sources[transfer.source as usize];
                transfer.apply(simd, source, &mut pipeline.canvas, shape.bounds().intersect(tile));
            }
        }
        bin = &bin[done..];
    }
    stain(&mut pipeline.canvas, &mut drawn);
}

fn stain(canvas: &mut Canvas, drawn: &mut [Bounds; 3]) {
    let [color, depth, stencil] = std::mem::replace(drawn, [Bounds::NOTHING; 3]);
    canvas.colors().iter_mut().for_each(|surface| surface.stain(color));
    canvas.depth.stain(depth);
    canvas.stencil.stain(stencil);
}

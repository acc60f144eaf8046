//! A batch: the recorded work for one target, sorted into tiles.

use super::sources::Sources;
use crate::fragment::{Program, Unit};
use crate::rect::Bounds;
use crate::tile::{Shape, Transfer, Wipe};
use crate::{Image, OutOfMemory, Target};

/// A batch is sent off once it takes this many bytes, which bounds the memory of queued work.
const FULL_BYTES: usize = 3 << 20;
/// Or once it keeps this many bytes of images alive, which the program may have dropped meanwhile.
const FULL_SOURCE_BYTES: usize = 128 << 20;

/// What is done within a shape.
pub(crate) enum Command {
    Draw(Program),
    Clear(Wipe),
    Blit(Transfer),
}

#[derive(Default)]
pub(crate) struct Batch {
    pub target: Target,
    /// A tile is as wide as the target, and this power of two high.
    pub tile_shift: u32,
    pub commands: Vec<Command>,
    pub units: Vec<Unit>,
    pub sources: Sources,
    /// The first `shape_count` are in use. The others stay, so that a place need not be cleared before it is written.
    shapes: Vec<Shape>,
    shape_count: usize,
    /// For each shape, each varying's value and its two gradients, then any further parameters.
    pub attributes: Vec<[f32; 4]>,
    /// Stipple patterns, and the blocks of bitmaps and pixel rectangles.
    pub data: Vec<u32>,
    /// For each tile, the shapes that may touch it, in order.
    pub bins: Vec<Vec<u32>>,
    binned: u32,
    /// A rough measure of the time it takes to draw: pixels, weighted by what is done to them.
    pub cost: u64,
}

impl Batch {
    /// Only for an empty batch.
    pub fn aim(&mut self, target: &Target, threads: usize) {
        if self.target != *target {
            self.target.clone_from(target);
        }
        // Tall tiles cut fewer shapes in two; short ones fit the cache and keep all threads busy to the end.
        let row_bytes: usize = target.attachments().map(|buffer| 16 * buffer.image.layout().row_blocks()).sum();
        let height = target.bounds().top as usize;
        let suits = |shift: &u32| row_bytes << shift <= 768 << 10 && height >> shift >= 8 * threads;
        self.tile_shift = [6, 5].into_iter().find(suits).unwrap_or(4);
        self.bins.resize_with(height.div_ceil(1 << self.tile_shift), Vec::new);
    }

    pub fn clear(&mut self) {
        self.commands.clear();
        self.units.clear();
        self.sources.clear();
        self.attributes.clear();
        self.data.clear();
        // Over time, each bin would otherwise keep room for a whole batch.
        let is_bloated = self.bins.iter().map(Vec::capacity).sum::<usize>() > FULL_BYTES / size_of::<u32>();
        self.bins.iter_mut().for_each(|bin| if is_bloated { *bin = Vec::new() } else { bin.clear() });
        (self.shape_count, self.binned, self.cost) = (0, 0, 0);
    }

    #[inline(always)]
    pub fn shapes(&self) -> &[Shape] {
        &self.shapes[..self.shape_count]
    }

    pub fn is_full(&self) -> bool {
        let bytes = size_of_val(&self.commands[..])
            + size_of_val(&self.units[..])
            + size_of_val(self.shapes())
            + size_of_val(&self.attributes[..])
            + size_of::<u32>() * (self.data.len() + self.binned as usize);
        bytes >= FULL_BYTES || self.sources.later_bytes >= FULL_SOURCE_BYTES
    }

    pub fn uses(&self, image: &Image) -> bool {
        self.shape_count > 0 && (self.target.includes(image) || self.sources.includes(image))
    }

    pub fn add_command(&mut self, command: Command) -> Result<u32, OutOfMemory> {
        push(&mut self.commands, command)?;
        Ok(self.commands.len() as u32 - 1)
    }

    /// Its bounds must not be empty, and lie inside the target.
    #[inline(always)]
    pub fn add_shape(&mut self, shape: Shape, weight: u32) -> Result<(), OutOfMemory> {
        self.add_shape_with(shape.bounds(), weight, |place| *place = shape)
    }

    /// Has `write` make the shape where it will stay.
    #[inline(always)]
    pub fn add_shape_with(
        &mut self,
        bounds: Bounds,
        weight: u32,
        write: impl FnOnce(&mut Shape),
    ) -> Result<(), OutOfMemory> {
        /// Setting a shape up costs about as much as this many plain pixels.
        const OVERHEAD: u32 = 48;
        /// How many shapes ahead their memory is taken back from the thread that last drew from it.
        const LOOKAHEAD: usize = 12;
        let (index, Bounds { left, bottom, right, top }) = (self.shape_count as u32, bounds);
        if self.shape_count == self.shapes.len() {
            push(&mut self.shapes, Shape::EMPTY)?;
        }
        crate::unchecked::prefetch_to_write(self.shapes.as_ptr().wrapping_add(self.shape_count + LOOKAHEAD));
        write(&mut self.shapes[self.shape_count]);
        self.shape_count += 1;
        let tiles = bottom as usize >> self.tile_shift..((top - 1) as usize >> self.tile_shift) + 1;
        self.binned += tiles.len() as u32;
        self.cost += u64::from(((right - left) * (top - bottom)) as u32 + OVERHEAD) * u64::from(weight);
        for bin in &mut self.bins[tiles] {
            push(bin, index)?;
        }
        Ok(())
    }
}

#[inline(always)]
pub(crate) fn push<T>(list: &mut Vec<T>, item: T) -> Result<(), OutOfMemory> {
    if list.len() == list.capacity() {
        list.try_reserve(1)?;
    }
    list.push(item);
    Ok(())
}

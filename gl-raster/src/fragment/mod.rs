//! The fragment stages. Each is a short loop over a list of stamps, so state is looked at once per list, and a list
//! holds the blocks of many small shapes. Every stage keeps their order, and with it the order of drawing.

mod blend;
mod coordinates;
mod coverage;
mod depth_stencil;
mod environment;
mod filter;
mod level;
mod opaque;
mod output;
mod program;
mod ramp;
mod sampler;
mod shade;
mod test;
mod unit;
mod weights;
mod window;

pub(crate) use program::{Class, Program};
pub(crate) use ramp::Ramp;
pub(crate) use unit::Unit;

use self::coordinates::Lookup;
use self::sampler::Square;
use self::weights::{RunWeights, Weights};
use crate::MAX_TEXTURE_UNITS;
use crate::image::Block;
use crate::simd::*;
use crate::tile::{Canvas, Scene, Shape, Surface};

/// Colours are computed for this many stamps at a time, which keeps them in the first-level cache.
const RUN: usize = LANES;

/// The part of a shape that lies in one block.
#[derive(Clone, Copy)]
pub(crate) struct Stamp<'a> {
    shape: &'a Shape,
    /// Sixteen bits for each sample.
    mask: u64,
    /// From the shape's origin to the block's first pixel.
    offset: [f32; 2],
    column: u32,
    row: u32,
}

impl<'a> Stamp<'a> {
    pub const CAPACITY: usize = 128;
    /// Times a mask of lanes, that mask for every sample.
    pub const EACH_SAMPLE: u64 = 0x0001_0001_0001_0001;

    #[inline(always)]
    pub fn new(shape: &'a Shape, column: usize, row: usize, mask: u64) -> Self {
        let offset = [(4 * column as i32) as f32 - shape.origin[0], (4 * row as i32) as f32 - shape.origin[1]];
        Self { shape, mask, offset, column: column as u32, row: row as u32 }
    }

    /// The stamp of the same shape in the next column.
    #[inline(always)]
    pub fn to_the_right(self) -> Self {
        Self { offset: [self.offset[0] + 4.0, self.offset[1]], column: self.column + 1, ..self }
    }

    #[inline(always)]
    pub fn with_mask(self, mask: u64) -> Self {
        Self { mask, ..self }
    }

    /// From the shape's origin to each pixel's centre.
    #[inline(always)]
    fn offsets<S: Simd>(&self, simd: S) -> [Floats<S>; 2] {
        each!(i in 2 => float(Ints::load_array(simd, [LANE_X, LANE_Y][i])) + self.offset[i])
    }

    /// The lanes with any sample.
    #[inline(always)]
    fn pixels(&self) -> u64 {
        let pairs = self.mask | self.mask >> 32;
        (pairs | pairs >> 16) & 0xffff
    }
}

/// A surface that has `N` planes. As a local, its fields stay in registers while a loop stores to its blocks.
struct Places<'s, const N: usize> {
    places: &'s mut [[Block; N]],
    columns: usize,
    /// The places in the image before the first.
    skipped: usize,
    is_opaque: bool,
}

impl Surface<'_> {
    #[inline(always)]
    fn places<const N: usize>(&mut self) -> Places<'_, N> {
        let (columns, is_opaque) = (self.layout.columns, self.is_opaque);
        Places { places: self.blocks.as_chunks_mut().0, columns, skipped: self.first_row * columns, is_opaque }
    }
}

impl<const N: usize> Places<'_, N> {
    #[inline(always)]
    fn index(&self, stamp: &Stamp) -> usize {
        stamp.row as usize * self.columns + stamp.column as usize - self.skipped
    }

    #[inline(always)]
    fn of(&mut self, stamp: &Stamp) -> &mut [Block; N] {
        &mut self.places[self.index(stamp)]
    }
}

/// What the stages read.
#[derive(Clone, Copy)]
struct Context<'a> {
    scene: Scene<'a>,
    program: &'a Program,
}

impl<'a> Context<'a> {
    /// A varying's value at the shape's origin, and its gradients in x and y.
    #[inline(always)]
    fn plane(&self, stamp: &Stamp, slot: usize) -> &'a [[f32; 4]] {
        let first = stamp.shape.attributes as usize + 3 * slot;
        &self.scene.batch.attributes[first..first + 3]
    }

    /// One of the shape's further parameters.
    #[inline(always)]
    fn parameter(&self, stamp: &Stamp, index: usize) -> [f32; 4] {
        self.scene.batch.attributes[stamp.shape.attributes as usize + 3 * self.program.slots + index]
    }

    /// The `length` words that a bitmap or pixel rectangle has for the stamp's block.
    #[inline(always)]
    fn data(&self, stamp: &Stamp, length: usize) -> &'a [u32] {
        let bounds = stamp.shape.bounds();
        let (column, row) = (stamp.column as usize - bounds.columns().start, stamp.row as usize - bounds.rows().start);
        let first = self.parameter(stamp, 0)[0].to_bits() as usize + (row * bounds.columns().len() + column) * length;
        &self.scene.batch.data[first..first + length]
    }
}

/// The values of a run of stamps on their way from stage to stage.
struct Registers<S: Simd> {
    weights: RunWeights<S>,
    colors: [Vector<S>; RUN],
    primary: [Vector<S>; RUN],
    lookups: [Lookup<S>; RUN],
    squares: [Square<S>; RUN],
    texels: [[Words<S>; RUN]; MAX_TEXTURE_UNITS],
    /// One component of a combiner's three arguments, and of a dot product so far.
    arguments: [[Floats<S>; RUN]; 4],
    packed: [Words<S>; RUN],
}

/// One thread's means of drawing.
pub(crate) struct Pipeline<'a, 't, S: Simd> {
    pub stamps: [Stamp<'a>; Stamp::CAPACITY],
    pub program: &'a Program,
    pub canvas: Canvas<'t>,
    pub samples: u64,
    scene: Scene<'a>,
    registers: Registers<S>,
}

impl<'a, 't, S: Simd> Pipeline<'a, 't, S> {
    #[inline(always)]
    pub fn new(simd: S, scene: Scene<'a>, canvas: Canvas<'t>) -> Self {
        let (zero, word) = (Floats::splat(simd, 0.0), Words::splat(simd, 0));
        let registers = Registers {
            weights: RunWeights { weights: [Weights { along: [zero; 2], w: zero }; RUN], are_known: false },
            colors: [[zero; 4]; RUN],
            primary: [[zero; 4]; RUN],
            lookups: [Lookup { coordinates: [zero; 3], choice: word.bitcast(), blend: word.bitcast(), shared: None };
                RUN],
            squares: [Square {
                index: word.bitcast(),
                weights: [word.bitcast(); 2],
                outside: word.bitcast(),
                has_outside: false,
            }; RUN],
            texels: [[word; RUN]; MAX_TEXTURE_UNITS],
            arguments: [[zero; RUN]; 4],
            packed: [word; RUN],
        };
        let stamps = [Stamp::new(&Shape::EMPTY, 0, 0, 0); Stamp::CAPACITY];
        Self { stamps, program: &Program::NOTHING, canvas, samples: 0, scene, registers }
    }

    #[inline(always)]
    pub fn prefetch_attributes(&self, shape: &Shape) {
        let attributes = self.scene.batch.attributes.get(shape.attributes as usize..).unwrap_or_default();
        attributes
            .iter()
            .take(3 * self.program.slots + 2)
            .step_by(4)
            .for_each(|vector| crate::unchecked::prefetch(vector));
    }

    /// Draws the first `count` stamps.
    #[inline(never)]
    pub fn run(&mut self, simd: S, count: usize) {
        let (program, canvas) = (self.program, &mut self.canvas);
        let context = Context { scene: self.scene, program };
        let mut stamps = &mut self.stamps[..count];
        if program.trims {
            let kept = coverage::trim(simd, &context, stamps);
            stamps = &mut stamps[..kept];
        }
        if program.is_opaque {
            return opaque::draw(simd, &context, canvas, stamps);
        }
        if !program.tests_late {
            self.samples += depth_stencil::test(simd, &context, canvas, stamps);
            if !program.writes[0] {
                return;
            }
            let kept = compact(stamps);
            stamps = &mut stamps[..kept];
        }
        for stamps in stamps.chunks_mut(RUN) {
            shade::shade(simd, &context, stamps, &mut self.registers);
            if program.tests_late {
                self.samples += depth_stencil::test(simd, &context, canvas, stamps);
            }
            if program.writes[0] {
                canvas
                    .colors()
                    .iter_mut()
                    .for_each(|surface| program.output.write(simd, stamps, &self.registers, surface));
            }
        }
    }
}

/// Moves the stamps that still have samples to the front, and counts them.
#[inline(always)]
fn compact(stamps: &mut [Stamp]) -> usize {
    let Some(mut kept) = stamps.iter().position(|stamp| stamp.mask == 0) else { return stamps.len() };
    for i in kept + 1..stamps.len() {
        stamps[kept] = stamps[i];
        kept += usize::from(stamps[i].mask != 0);
    }
    kept
}

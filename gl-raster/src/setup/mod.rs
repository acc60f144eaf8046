//! Setup: turning points, lines, polygons and pixels into the shapes of a batch.

mod line;
mod pixels;
mod point;
mod polygon;
mod small_triangles;

use fearless_simd::Level;

use crate::OutOfMemory;
use crate::fragment::{Class, Program, Ramp};
use crate::geometry::{Chunk, Element, Kind, Output, Paint};
use crate::queue::{Command, Queue};
use crate::rect::Bounds;
use crate::state::State;
use crate::tile::{HALF_PIXEL, PIXEL, SAMPLE_REACH, Shape};
use crate::vertex::{Outputs, Vertex, Window, outcode};

/// What setup needs to know of a program that is in the batch.
#[derive(Clone, Copy)]
struct Recorded {
    command: u32,
    weight: u32,
    is_per_sample: bool,
    is_smooth: bool,
    is_plain: bool,
}

impl Recorded {
    /// How far from its centre a pixel can be covered, in subpixels.
    #[inline(always)]
    fn reach(self) -> i32 {
        if self.is_per_sample { SAMPLE_REACH } else { HALF_PIXEL * i32::from(self.is_smooth) }
    }
}

/// The programs that the batch has for the current state.
#[derive(Default)]
pub(crate) struct Programs {
    by_class: [Option<Recorded>; Class::COUNT],
    generation: u64,
}

impl Programs {
    pub fn forget(&mut self) {
        self.by_class = Default::default();
    }
}

pub(crate) struct Setup<'a> {
    state: &'a State,
    queue: &'a mut Queue,
    programs: &'a mut Programs,
    outputs: Outputs,
    slots: usize,
    /// The target under the scissor test.
    limit: Bounds,
    /// And within the viewport, since polygons are clipped to the guard band only.
    polygon_limit: Bounds,
    /// The fragments of the current line so far (§3.4.2).
    stipple_counter: f32,
}

/// How the weight of a vertex other than the first grows with x and y.
type Gradient = [f32; 2];

impl<'a> Setup<'a> {
    pub fn new(
        state: &'a State,
        queue: &'a mut Queue,
        programs: &'a mut Programs,
        outputs: Outputs,
        limit: Bounds,
    ) -> Self {
        let polygon_limit = limit.intersect(state.transform.viewport.into());
        let slots = outputs.varyings.count();
        Self { state, queue, programs, outputs, slots, limit, polygon_limit, stipple_counter: 0.0 }
    }

    /// `None` if memory has run out.
    #[inline(always)]
    fn program(&mut self, class: Class) -> Option<Recorded> {
        self.programs.by_class[class as usize]
            .filter(|_| self.programs.generation == self.queue.generation)
            .or_else(|| self.record_program(class))
    }

    fn record_program(&mut self, class: Class) -> Option<Recorded> {
        if std::mem::replace(&mut self.programs.generation, self.queue.generation) != self.queue.generation {
            self.programs.forget();
        }
        let batch = &mut self.queue.batch;
        let recorded = Program::new(self.state, self.outputs.varyings, class, batch).and_then(|program| {
            let Program { weight, is_per_sample, is_smooth, is_plain, .. } = program;
            Ok(Recorded {
                command: batch.add_command(Command::Draw(program))?,
                weight,
                is_per_sample,
                is_smooth,
                is_plain,
            })
        });
        self.queue.report(recorded.map(drop));
        self.programs.by_class[class as usize] = recorded.ok();
        recorded.ok()
    }

    /// Adds the planes of the varyings of up to three vertices, then `parameters`. Returns a shape that refers to them
    /// and lacks only its pixels.
    #[inline(always)]
    fn interpolate<const N: usize>(
        &mut self,
        vertices: [Vertex; N],
        gradients: [Gradient; N],
        paint: &Paint,
        program: Recorded,
        parameters: &[[f32; 4]],
    ) -> Result<Shape, OutOfMemory> {
        let first = vertices[0].window();
        let origin = each!(axis in 2 => ([first.x, first.y][axis] - HALF_PIXEL) as f32 / PIXEL as f32);
        // Depth and 1/w are linear in window space.
        let (mut linear, mut corrected) = ([[0.0; 4]; N], gradients);
        for i in 1..N {
            let Window { z, w, .. } = vertices[i].window();
            let nearness = first.w / w;
            linear[i] = [z - first.z, nearness - 1.0, 0.0, 0.0];
            corrected[i] = each!(axis in 2 => gradients[i][axis] * nearness);
        }
        let [_, across, up] = plane(linear, gradients);
        let attributes = &mut self.queue.batch.attributes;
        let shape = Shape {
            origin,
            depth: [first.z + paint.depth_offset, across[0], up[0]],
            perspective: [across[1], up[1]],
            attributes: attributes.len() as u32,
            command: program.command,
            ..Shape::EMPTY
        };
        let mut values = [[0.0; 4]; N];
        if program.is_plain && parameters.is_empty() {
            let color = paint.color(vertices[0], 0);
            if vertices[1..].iter().all(|&vertex| paint.color(vertex, 0) == color) {
                return Ok(Shape { has_ramp: 1, ramp: Ramp::even(color), ..shape });
            }
        }
        attributes.try_reserve(3 * self.slots + parameters.len())?;
        let colors = self.outputs.varyings.colors();
        for slot in 0..self.slots {
            for (value, &vertex) in values.iter_mut().zip(&vertices) {
                *value = if slot < colors { paint.color(vertex, slot) } else { vertex.varying(slot) };
            }
            attributes.extend_from_slice(&plane(values, corrected));
        }
        attributes.extend_from_slice(parameters);
        Ok(shape)
    }
}

/// The first vertex's value, and how the value grows with x and y.
#[inline(always)]
fn plane<const N: usize>(values: [[f32; 4]; N], gradients: [Gradient; N]) -> [[f32; 4]; 3] {
    // Adding to negative zero takes no instruction.
    let mut slopes = [[-0.0; 4]; 2];
    for (value, gradient) in values[1..].iter().zip(&gradients[1..]) {
        slopes = each!(axis in 2 => each!(c in 4 => slopes[axis][c] + (value[c] - values[0][c]) * gradient[axis]));
    }
    [values[0], slopes[0], slopes[1]]
}

/// The pixels whose centres are at most `reach` subpixels from the box around `points`.
#[inline(always)]
fn pixels_around<const N: usize>(points: [[i32; 2]; N], reach: i32) -> Bounds {
    let low = each!(axis in 2 => points.iter().fold(i32::MAX, |low, point| low.min(point[axis])));
    let high = each!(axis in 2 => points.iter().fold(i32::MIN, |high, point| high.max(point[axis])));
    let [left, bottom] = each!(axis in 2 => (low[axis] - reach + HALF_PIXEL - 1) >> crate::SUBPIXEL_BITS);
    let [right, top] = each!(axis in 2 => (high[axis] + reach + HALF_PIXEL) >> crate::SUBPIXEL_BITS);
    Bounds { left, bottom, right, top }
}

/// The number of pixels that an aliased point or line is wide (§3.3.1, §3.4.2).
fn whole_width(width: f32) -> i32 {
    ((width.min(crate::MAX_WIDTH) + 0.5) as i32).max(1)
}

impl Output for Setup<'_> {
    const OUTER_PLANES: u32 = outcode::GUARD_BAND;

    #[inline(always)]
    fn point(&mut self, vertex: Vertex, paint: &Paint) {
        let result = self.add_point(vertex, paint);
        self.queue.report(result);
    }

    #[inline(always)]
    fn line(&mut self, ends: [Vertex; 2], paint: &Paint, resets_stipple: bool) {
        if resets_stipple {
            self.stipple_counter = 0.0;
        }
        let result = self.add_line(ends, paint);
        self.queue.report(result);
    }

    fn polygon(&mut self, corners: &[Vertex], outline: u32, paint: &Paint) {
        let result = self.add_polygon(corners, outline, paint);
        self.queue.report(result);
    }

    fn chunk(&mut self, level: Level, chunk: &Chunk, one_by_one: &mut dyn FnMut(&mut Self, &Element)) {
        let has_triangles = chunk.is_mixed || chunk.elements[0].kind == Kind::Triangle;
        let fills = has_triangles && self.state.rasterization.polygon.is_filled();
        match fills.then(|| self.program(Class::Polygon)).flatten().filter(|program| !program.is_smooth) {
            Some(program) => {
                let result = dispatch!(level, simd => self.add_small_triangles(simd, chunk, program, one_by_one));
                self.queue.report(result);
            }
            None => chunk.elements.iter().for_each(|element| one_by_one(self, element)),
        }
        self.queue.consider_sending();
    }
}

//! Setup: turning points, lines, polygons and pixels into the shapes of a batch.

mod line;
mod pixels;
mod point;
mod polygon;

use crate::OutOfMemory;
use crate::fragment::{Class, Program};
use crate::geometry::{Output, Paint};
use crate::queue::{Command, Queue};
use crate::rect::Bounds;
use crate::state::State;
use crate::tile::{HALF_PIXEL, PIXEL, SAMPLE_REACH, Shape};
use crate::vertex::{Outputs, Vertex, Window, outcode};

/// What setup needs to know of a program that is in the batch.
#[derive(Clone, Copy, Default)]
struct Recorded {
    command: u32,
    weight: u32,
    is_per_sample: bool,
    is_smooth: bool,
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
    polygon_program: Recorded,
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
        let (slots, polygon_program) = (outputs.varyings.count(), Recorded::default());
        Self { state, queue, programs, outputs, slots, limit, polygon_limit, polygon_program, stipple_counter: 0.0 }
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
            let Program { weight, is_per_sample, is_smooth, .. } = program;
            Ok(Recorded { command: batch.add_command(Command::Draw(program))?, weight, is_per_sample, is_smooth })
        });
        self.queue.report(recorded.map(drop));
        self.programs.by_class[class as usize] = recorded.ok();
        recorded.ok()
    }

    /// Adds the planes of the varyings of up to three vertices, then `parameters`. Returns a shape that refers to them
    /// and lacks only its edges and bounds.
    #[inline(always)]
    fn interpolate<const N: usize>(
        &mut self,
        vertices: [Vertex; N],
        gradients: [Gradient; N],
        paint: &Paint,
        parameters: &[[f32; 4]],
    ) -> Result<Shape, OutOfMemory> {
        let (first, attributes) = (vertices[0].window(), &mut self.queue.batch.attributes);
        attributes.try_reserve(3 * self.slots + parameters.len())?;
        let mut shape = Shape {
            origin: [first.x, first.y].map(|position| (position - HALF_PIXEL) as f32 / PIXEL as f32),
            depth: [first.z + paint.depth_offset, 0.0, 0.0],
            attributes: attributes.len() as u32,
            ..Shape::rectangle(Bounds::default())
        };
        let mut corrected = gradients;
        for i in 1..N {
            let Window { z, w, .. } = vertices[i].window();
            let nearness = first.w / w;
            for axis in 0..2 {
                shape.depth[1 + axis] += gradients[i][axis] * (z - first.z);
                shape.perspective[axis] += gradients[i][axis] * (nearness - 1.0);
                corrected[i][axis] *= nearness;
            }
        }
        let colors = self.outputs.varyings.colors();
        for slot in 0..self.slots {
            let value = |vertex: Vertex| if slot < colors { paint.color(vertex, slot) } else { vertex.varying(slot) };
            let mut plane = [value(vertices[0]), [0.0; 4], [0.0; 4]];
            for i in 1..N {
                let value = value(vertices[i]);
                let difference = each!(c in 4 => value[c] - plane[0][c]);
                each!(axis in 2 => plane[1 + axis] = each!(c in 4 => plane[1 + axis][c] + difference[c] * corrected[i][axis]));
            }
            attributes.extend_from_slice(&plane);
        }
        attributes.extend_from_slice(parameters);
        Ok(shape)
    }

    #[inline(always)]
    fn add(&mut self, shape: Shape, bounds: Bounds, program: Recorded) -> Result<(), OutOfMemory> {
        let shape = Shape { bounds: Shape::rectangle(bounds).bounds, command: program.command, ..shape };
        self.queue.batch.add_shape(shape, program.weight)
    }
}

/// The pixels whose centres are at most `reach` subpixels from the box around `points`.
#[inline(always)]
fn pixels_around<const N: usize>(points: [[i32; 2]; N], reach: i32) -> Bounds {
    let low = each!(axis in 2 => points.iter().fold(i32::MAX, |low, point| low.min(point[axis])));
    let high = each!(axis in 2 => points.iter().fold(i32::MIN, |high, point| high.max(point[axis])));
    let [left, bottom] = low.map(|low| (low - reach + HALF_PIXEL - 1) >> crate::SUBPIXEL_BITS);
    let [right, top] = high.map(|high| (high + reach + HALF_PIXEL) >> crate::SUBPIXEL_BITS);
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

    fn takes_plain_triangles(&mut self) -> bool {
        let program = self.state.rasterization.polygon.is_filled().then(|| self.program(Class::Polygon)).flatten();
        self.polygon_program = program.unwrap_or_default();
        program.is_some_and(|program| !program.is_smooth)
    }

    #[inline(always)]
    fn plain_triangle(&mut self, corners: [Vertex; 3], flat: Option<Vertex>) {
        if self.add_plain_triangle(corners, flat).is_err() {
            self.queue.is_out_of_memory = true;
        }
    }

    fn pause(&mut self) {
        self.queue.consider_sending();
    }
}

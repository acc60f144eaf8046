//! Line segments (§3.4).

use super::polygon::signed_area;
use super::{Recorded, Setup, pixels_around, whole_width};
use crate::fragment::Class;
use crate::geometry::Paint;
use crate::rect::Bounds;
use crate::tile::{Edge, HALF_PIXEL, PIXEL};
use crate::vertex::Vertex;
use crate::{MAX_WIDTH, OutOfMemory, SUBPIXEL_BITS};

impl Setup<'_> {
    pub(super) fn add_line(&mut self, ends: [Vertex; 2], paint: &Paint) -> Result<(), OutOfMemory> {
        let program = self.program(Class::Line).ok_or(OutOfMemory)?;
        let points = each!(i in 2 => [ends[i].window().x, ends[i].window().y]);
        if points[0] == points[1] {
            Ok(())
        } else if program.is_per_sample || program.is_smooth {
            self.add_rectangle(ends, points, paint, program)
        } else {
            self.add_aliased(ends, points, paint, program)
        }
    }

    /// Returns the counter's value before these fragments.
    fn count_stipple(&mut self, fragments: f32) -> f32 {
        let before = self.stipple_counter;
        if let Some(stipple) = self.state.rasterization.line.stipple {
            self.stipple_counter = libm::fmodf(before + fragments, 16.0 * f32::from(stipple.repeat.max(1)));
        }
        before
    }

    /// The diamond-exit rule decides the first and last column of an x-major line. In between, each column gets the
    /// pixels nearest to the line, which two edges enclose.
    #[inline(always)]
    fn add_aliased(
        &mut self,
        ends: [Vertex; 2],
        points: [[i32; 2]; 2],
        paint: &Paint,
        program: Recorded,
    ) -> Result<(), OutOfMemory> {
        let width = whole_width(self.state.rasterization.line.width);
        let [dx, dy] = each!(axis in 2 => points[1][axis] - points[0][axis]);
        let is_x_major = dx.abs() >= dy.abs();
        // Turns (x, y) into (major, minor), and back.
        let turn = |[a, b]: [i32; 2]| if is_x_major { [a, b] } else { [b, a] };
        let [major, minor] = turn([dx, dy]);
        let (step, shift) = (major.signum(), turn([0, (width - 1) * HALF_PIXEL]));
        let [first, end] = each!(i in 2 => {
            let [x, y] = points[i];
            // The specification moves the line a trifle to the left, and less than that down.
            let pixel = each!(axis in 2 => ([x, y][axis] - shift[axis] - 1) >> SUBPIXEL_BITS);
            let from_center = each!(axis in 2 => [x, y][axis] - shift[axis] - pixel[axis] * PIXEL - HALF_PIXEL);
            let is_in_diamond =
                from_center[0].abs() + from_center[1].abs() < HALF_PIXEL + i32::from(from_center[0] > 0);
            let is_past_center = (turn(from_center)[0] > 0) == (step > 0);
            turn(pixel)[0] + step * i32::from(is_past_center & !is_in_diamond)
        });
        let fragments = ((end - first) * step).max(0);
        let counter = self.count_stipple(fragments as f32);
        let low = if step > 0 { first } else { end + 1 };
        let around = pixels_around(points, (width + 2) * HALF_PIXEL);
        let [left, bottom] = turn([low, turn([around.left, around.bottom])[1]]);
        let [right, top] = turn([low + fragments, turn([around.right, around.top])[1]]);
        let bounds = Bounds { left, bottom, right, top }.intersect(self.limit);
        if bounds.is_empty() {
            return Ok(());
        }
        let [a, b] = turn([-minor * step, major * step]);
        let half_width = i64::from(major.abs()) * i64::from(width * HALF_PIXEL);
        let ties_go_up = i64::from(is_x_major & (minor * step > 0));
        let lower = Edge::through(points[0], a, b).moved(half_width - ties_go_up);
        let upper = Edge::through(points[0], -a, -b).moved(half_width - 1 + ties_go_up);
        // A wide line repeats each fragment along the minor axis.
        let [x, y] = if width == 1 { [dx, dy] } else { turn([major, 0]) }.map(|length| length as f32);
        let scale = PIXEL as f32 / (x * x + y * y);
        let [along_x, along_y] = turn([step, 0]).map(|step| step as f32);
        let to_first = (first * PIXEL + HALF_PIXEL - turn(points[0])[0]) * step;
        let stipple = [[along_x, along_y, counter + 0.5 - to_first as f32 / PIXEL as f32, 0.0]];
        let parameters = &stipple[..self.state.rasterization.line.stipple.is_some().into()];
        let shape = self.interpolate(ends, [[0.0; 2], [x * scale, y * scale]], paint, program, parameters)?;
        self.queue.batch.add_shape(shape.covering(bounds, [lower, upper, Edge::EVERYWHERE]), program.weight)
    }

    /// A smooth or multisampled line is a rectangle, drawn as two triangles with the same planes.
    #[inline(never)]
    fn add_rectangle(
        &mut self,
        ends: [Vertex; 2],
        points: [[i32; 2]; 2],
        paint: &Paint,
        program: Recorded,
    ) -> Result<(), OutOfMemory> {
        let [dx, dy] = each!(axis in 2 => (points[1][axis] - points[0][axis]) as f32 / PIXEL as f32);
        let length = (dx * dx + dy * dy).sqrt();
        let (x, y) = (dx / length, dy / length);
        let half_width = crate::simd::unit(self.state.rasterization.line.width / MAX_WIDTH) * MAX_WIDTH / 2.0;
        let parameters = [[x, y, self.count_stipple(length), 0.0], [x, y, length, half_width]];
        let shape = self.interpolate(ends, [[0.0; 2], [x / length, y / length]], paint, program, &parameters)?;
        let fringe = if program.is_smooth { 0.51 } else { 0.0 };
        let [a, b, c, d] =
            [(0, -1.0, -1.0), (1, 1.0, -1.0), (1, 1.0, 1.0), (0, -1.0, 1.0)].map(|(end, along, across)| {
                let (along, across) = (along * fringe * PIXEL as f32, across * (half_width + fringe) * PIXEL as f32);
                let offset = [x * along - y * across, y * along + x * across];
                each!(axis in 2 => points[end][axis] + (offset[axis] + 0.5_f32.copysign(offset[axis])) as i32)
            });
        [[a, b, c], [a, c, d]].into_iter().try_for_each(|corners| {
            let (area, bounds) = (signed_area(corners), pixels_around(corners, program.reach()).intersect(self.limit));
            if area == 0 || bounds.is_empty() {
                return Ok(());
            }
            self.queue.batch.add_shape(shape.covering(bounds, Edge::of_triangle(corners, area)), program.weight)
        })
    }
}

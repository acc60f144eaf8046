//! Points (§3.3).

use super::{Setup, pixels_around, whole_width};
use crate::fragment::Class;
use crate::geometry::Paint;
use crate::rect::Bounds;
use crate::tile::{HALF_PIXEL, PIXEL};
use crate::vertex::Vertex;
use crate::{MAX_WIDTH, OutOfMemory, PointState, SUBPIXEL_BITS};

impl PointState {
    pub(crate) fn is_attenuated(&self) -> bool {
        self.attenuation != [1.0, 0.0, 0.0]
    }

    fn derived_size(&self, vertex: Vertex) -> f32 {
        let mut size = self.size;
        if self.is_attenuated() {
            // Along the z axis, as other implementations have it and programs expect.
            let (distance, [constant, linear, quadratic]) = (vertex.eye()[2].abs() as f32, self.attenuation);
            size /= (constant + linear * distance + quadratic * distance * distance).sqrt();
        }
        size.min(self.max_size).max(self.min_size).max(0.0)
    }
}

impl Setup<'_> {
    pub(super) fn add_point(&mut self, vertex: Vertex, paint: &Paint) -> Result<(), OutOfMemory> {
        let program = self.program(Class::Point).ok_or(OutOfMemory)?;
        let (state, center) = (&self.state.rasterization.point, [vertex.window().x, vertex.window().y]);
        let (mut size, mut fade) = (state.derived_size(vertex), 1.0);
        if program.is_per_sample && size < state.fade_threshold {
            (size, fade) = (state.fade_threshold, (size / state.fade_threshold) * (size / state.fade_threshold));
        }
        let radius = size.min(MAX_WIDTH) / 2.0;
        let is_round = program.is_per_sample || program.is_smooth;
        let bounds = if is_round {
            pixels_around([center], (radius.max(0.5) * PIXEL as f32) as i32 + program.reach())
        } else {
            let width = whole_width(size);
            let [left, bottom] = center.map(|position| (position - (width - 1) * HALF_PIXEL) >> SUBPIXEL_BITS);
            Bounds { left, bottom, right: left + width, top: bottom + width }
        };
        let bounds = bounds.intersect(self.limit);
        if bounds.is_empty() {
            return Ok(());
        }
        let shape = self.interpolate([vertex], [[0.0; 2]], paint, program, &[[radius; 4]][..is_round.into()])?;
        if is_round && self.outputs.varyings.color {
            self.queue.batch.attributes[shape.attributes as usize][3] *= fade;
        }
        self.queue.batch.add_shape(shape.filling(bounds), program.weight)
    }
}

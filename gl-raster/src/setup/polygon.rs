//! Polygons (§3.5).

use super::{Recorded, Setup, pixels_around};
use crate::OutOfMemory;
use crate::fragment::Class;
use crate::geometry::Paint;
use crate::tile::{Edge, HALF_PIXEL, PIXEL};
use crate::vertex::Vertex;

/// Twice the area, positive if the corners run counter-clockwise.
#[inline(always)]
pub(super) fn signed_area([a, b, c]: [[i32; 2]; 3]) -> i64 {
    i64::from(b[0] - a[0]) * i64::from(c[1] - a[1]) - i64::from(c[0] - a[0]) * i64::from(b[1] - a[1])
}

#[inline(always)]
fn positions(corners: [Vertex; 3]) -> [[i32; 2]; 3] {
    each!(i in 3 => [corners[i].window().x, corners[i].window().y])
}

impl Setup<'_> {
    pub(super) fn add_polygon(&mut self, corners: &[Vertex], outline: u32, paint: &Paint) -> Result<(), OutOfMemory> {
        let program = self.program(Class::Polygon).ok_or(OutOfMemory)?;
        let last = corners.len() - 1;
        (1..last).try_for_each(|i| {
            let is_outline = |corner: usize, is_edge: bool| is_edge && outline >> corner & 1 != 0;
            let outline = [is_outline(0, i == 1), is_outline(i, true), is_outline(last, i + 1 == last)];
            let smooth_edges = program.is_smooth.then_some(outline);
            self.add_triangle([corners[0], corners[i], corners[i + 1]], smooth_edges, paint, program)
        })
    }

    #[inline(always)]
    fn add_triangle(
        &mut self,
        corners: [Vertex; 3],
        smooth_edges: Option<[bool; 3]>,
        paint: &Paint,
        program: Recorded,
    ) -> Result<(), OutOfMemory> {
        let points = positions(corners);
        let area = signed_area(points);
        let bounds = pixels_around(points, program.reach()).intersect(self.polygon_limit);
        if (area == 0) | bounds.is_empty() {
            return Ok(());
        }
        let mut edges = Edge::of_triangle(points, area);
        let scale = PIXEL as f32 / area as f32;
        let [[x1, y1], [x2, y2]] =
            each!(i in 2 => each!(axis in 2 => (points[i + 1][axis] - points[0][axis]) as f32 * scale));
        let gradients = [[0.0; 2], [y2, -x2], [-y1, x1]];
        let mut shape = match smooth_edges {
            None => self.interpolate(corners, gradients, paint, program, &[])?,
            Some(smooth) => {
                edges = each!(i in 3 => edges[i].moved(edges[i].variation(HALF_PIXEL * i32::from(smooth[i]))));
                self.interpolate(corners, gradients, paint, program, &[each!(i in 4 => smooth[i % 3].into())])?
            }
        };
        let offset = &self.state.rasterization.polygon.offset;
        if offset.fill {
            shape.depth[0] += offset.amount([shape.depth[1], shape.depth[2]]);
        }
        self.queue.batch.add_shape(shape.covering(bounds, edges), program.weight)
    }
}

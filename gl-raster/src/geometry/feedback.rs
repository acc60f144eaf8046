//! Handing primitives to a [`Sink`] in place of rasterizing them (§5.2, §5.3).

use super::{Output, Paint};
use crate::simd::{LANES, unit};
use crate::vertex::{Vertex, Viewport, outcode};
use crate::{MAX_DEPTH, Sink, WindowVertex};

pub(crate) struct Feedback<'a> {
    pub sink: &'a mut dyn Sink,
    pub viewport: &'a Viewport,
}

/// Window x, y and z (in 0..=1), and clip w.
pub(crate) fn reported_position(viewport: &Viewport, vertex: Vertex) -> [f32; 4] {
    let [x, y, z] = viewport.exact(vertex.clip());
    [x as f32, y as f32, unit((z / f64::from(MAX_DEPTH)) as f32), vertex.clip()[3] as f32]
}

impl Feedback<'_> {
    fn report(&self, vertex: Vertex, paint: &Paint) -> WindowVertex {
        let position = reported_position(self.viewport, vertex);
        WindowVertex { position, color: paint.color(vertex, 0), tex_coord: vertex.varying(1) }
    }
}

impl Output for Feedback<'_> {
    const OUTER_PLANES: u32 = outcode::SIDES;

    fn point(&mut self, vertex: Vertex, paint: &Paint) {
        let vertex = self.report(vertex, paint);
        self.sink.point(&vertex);
    }

    fn line(&mut self, ends: [Vertex; 2], paint: &Paint, resets_stipple: bool) {
        let ends = ends.map(|end| self.report(end, paint));
        self.sink.line(&ends, resets_stipple);
    }

    fn polygon(&mut self, corners: &[Vertex], _outline: u32, paint: &Paint) {
        let mut reported = [WindowVertex::default(); LANES];
        reported.iter_mut().zip(corners).for_each(|(out, &corner)| *out = self.report(corner, paint));
        self.sink.polygon(&reported[..corners.len()]);
    }
}

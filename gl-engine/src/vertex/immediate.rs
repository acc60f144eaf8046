//! Vertices between glBegin and glEnd (§2.6). They wait in a batch, which spans as many primitives as have one state.

use std::mem::offset_of;

use bytemuck::{Pod, Zeroable};
use gl_raster::{MaterialChange, OutOfMemory, Stream, Topology, Vertices};

use super::Attribute;
use super::arrays::Array;
use crate::Context;
use crate::caller::with_default_floats;
use crate::diagnostics::Other;
use crate::generated::enums::Primitive;
use crate::objects::try_push;

/// So many vertices stay in the processor's cache until they are drawn.
const BATCH: usize = 1536;
/// A multiple of the vertices of a line, a triangle, a quadrilateral, and two triangles of a strip.
const WHOLE_SHAPES: usize = 12;

#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub struct Vertex {
    pub position: [f32; 4],
    pub color: [f32; 4],
    pub tex_coord: [f32; 4],
    pub normal: [f32; 3],
    pub fog_coord: f32,
}

#[derive(Default)]
pub struct Immediate {
    /// The topology and the first vertex of the primitive that has begun.
    open: Option<(Topology, usize)>,
    /// While there are fewer vertices than this, another needs nothing but to be added.
    room: usize,
    batch: Batch,
    /// Empty between commands; kept so that drawing from arrays allocates nothing.
    pub(super) arrays: Vec<(Attribute, Array)>,
}

#[derive(Default)]
struct Batch {
    vertices: Vec<Vertex>,
    /// For each vertex, a value of each of [`crate::derive::Derived::extras`].
    extras: Vec<[f32; 4]>,
    primitives: Vec<gl_raster::Primitive>,
    material_changes: Vec<MaterialChange>,
}

/// How many vertices each shape has, if the shapes share none.
fn corners(topology: Topology) -> Option<u32> {
    match topology {
        Topology::Points => Some(1),
        Topology::Lines => Some(2),
        Topology::Triangles => Some(3),
        Topology::Quads => Some(4),
        _ => None,
    }
}

impl Batch {
    /// Makes a primitive of the vertices from `first` on.
    #[inline]
    fn close(&mut self, topology: Topology, first: usize) {
        let (first, count) = (first as u32, (self.vertices.len() - first) as u32);
        match self.primitives.last_mut() {
            _ if count == 0 => {}
            Some(last)
                if last.topology == topology && corners(topology).is_some_and(|n| last.count.is_multiple_of(n)) =>
            {
                last.count += count;
            }
            _ => self.primitives.push(gl_raster::Primitive { topology, first, count }),
        }
    }

    fn clear(&mut self) {
        self.vertices.clear();
        self.extras.clear();
        self.primitives.clear();
        self.material_changes.clear();
        // Only a primitive that could not be split has made it larger.
        if self.vertices.capacity() > 4 * BATCH {
            *self = Self::default();
        }
    }
}

impl Context {
    #[inline(always)]
    pub fn is_inside_begin_end(&self) -> bool {
        self.immediate.open.is_some()
    }

    #[inline]
    pub(crate) fn begin(&mut self, mode: Primitive) {
        self.prepare();
        if self.is_rendering() {
            self.note_drawing();
            self.note_incomplete_textures();
        }
        self.immediate.open = Some((mode.into(), self.immediate.batch.vertices.len()));
        self.measure_room();
        self.note_other_write(Other::Primitive);
    }

    #[inline]
    pub(crate) fn end(&mut self) {
        let Some((topology, first)) = self.immediate.open.take() else { return };
        self.immediate.room = 0;
        self.immediate.batch.close(topology, first);
        if self.state.color_material() {
            self.track_color();
        }
        if !self.is_rendering() || self.immediate.batch.vertices.len() + WHOLE_SHAPES > BATCH {
            self.draw_pending_vertices();
        }
    }

    pub(crate) fn rect(&mut self, x1: f32, y1: f32, x2: f32, y2: f32) {
        self.begin(Primitive::Polygon);
        [(x1, y1), (x2, y1), (x2, y2), (x1, y2)].into_iter().for_each(|(x, y)| self.vertex([x, y, 0.0, 1.0]));
        self.end();
    }

    #[inline(always)]
    pub(crate) fn vertex(&mut self, position: [f32; 4]) {
        // The second test spares the push its way of growing, for which the vertex would go through the stack.
        let vertices = &self.immediate.batch.vertices;
        if vertices.len() < self.immediate.room && vertices.len() != vertices.capacity() {
            let vertex = self.vertex_at(position);
            // Field by field: copied as a whole, the normal would be loaded in other pieces than it was just stored in,
            // which stalls the processor.
            let [x, y, z] = vertex.normal;
            let added = self.immediate.batch.vertices.push_mut(Vertex { normal: [0.0; 3], ..vertex });
            (added.normal[0], added.normal[1], added.normal[2]) = (x, y, z);
        } else {
            self.add_vertex_at(position);
        }
    }

    #[inline(always)]
    pub(crate) fn vertex_at(&self, position: [f32; 4]) -> Vertex {
        Vertex {
            position,
            color: self.state.current_color(),
            tex_coord: self.state.current_texture_coords(0),
            normal: self.state.current_normal(),
            fog_coord: self.state.current_fog_coord(),
        }
    }

    #[inline(never)]
    fn add_vertex_at(&mut self, position: [f32; 4]) {
        self.add_vertex(self.vertex_at(position));
    }

    /// Outside glBegin and glEnd, where its effect is undefined, a vertex has none.
    #[inline]
    pub(crate) fn add_vertex(&mut self, vertex: Vertex) {
        if self.is_inside_begin_end() {
            let added = self.try_adding(vertex);
            self.conclude(added)
        }
    }

    fn try_adding(&mut self, vertex: Vertex) -> Result<(), OutOfMemory> {
        if self.immediate.batch.vertices.len() >= BATCH {
            self.split_primitive();
        }
        let batch = &mut self.immediate.batch;
        let wanted = BATCH.saturating_sub(batch.vertices.len()).max(1);
        batch
            .vertices
            .try_reserve(wanted)
            .and(batch.extras.try_reserve(self.derived.extras.len()))
            .map_err(|_| OutOfMemory)?;
        batch.vertices.push(vertex);
        for at in 0..self.derived.extras.len() {
            let value = self.current(self.derived.extras[at]);
            self.immediate.batch.extras.push(value);
        }
        self.measure_room();
        Ok(())
    }

    #[inline(always)]
    fn measure_room(&mut self) {
        let capacity = self.immediate.batch.vertices.capacity().min(BATCH);
        self.immediate.room = if self.derived.extras.is_empty() { capacity } else { 0 };
    }

    /// Draws the batch in the middle of a primitive, if the rest can go on as another with the same result.
    fn split_primitive(&mut self) {
        let Some((topology, first)) = self.immediate.open else { return };
        let batch = &mut self.immediate.batch;
        let end = batch.vertices.len();
        if !(end - first).is_multiple_of(WHOLE_SHAPES) || !batch.material_changes.is_empty() {
            return;
        }
        let shared: &[usize] = match topology {
            _ if end == first || corners(topology).is_some() => &[],
            Topology::TriangleStrip | Topology::QuadStrip => &[end - 2, end - 1],
            Topology::TriangleFan => &[first, end - 1],
            Topology::LineStrip if !self.state.line_stipple() && self.is_rendering() => &[end - 1],
            _ => return,
        };
        let (batch, width) = (&mut self.immediate.batch, self.derived.extras.len());
        let vertices: Vec<_> = shared.iter().map(|at| batch.vertices[*at]).collect();
        let extras: Vec<_> = shared.iter().flat_map(|at| &batch.extras[at * width..][..width]).copied().collect();
        batch.close(topology, first);
        self.draw_batch();
        self.immediate.batch.vertices.extend(vertices);
        self.immediate.batch.extras.extend(extras);
        self.immediate.open = Some((topology, 0));
    }

    pub(crate) fn change_material_within_primitive(&mut self) {
        if self.state.lighting() {
            let (materials, batch) = (self.materials(), &mut self.immediate.batch);
            let first_vertex = batch.vertices.len() as u32;
            batch.material_changes.pop_if(|last| last.first_vertex == first_vertex);
            let pushed = try_push(&mut batch.material_changes, MaterialChange { first_vertex, materials });
            self.conclude(pushed)
        }
    }

    /// Within a primitive, as when a window system's call interrupts one, all must wait for glEnd.
    #[inline(always)]
    pub(crate) fn draw_pending_vertices(&mut self) {
        let batch = &self.immediate.batch;
        if !(batch.vertices.is_empty() && batch.material_changes.is_empty() || self.is_inside_begin_end()) {
            self.draw_batch();
        }
    }

    #[inline(never)]
    fn draw_batch(&mut self) {
        let mut batch = std::mem::take(&mut self.immediate.batch);
        if !batch.primitives.is_empty() {
            let common = |offset: usize, size: usize| Stream::Floats {
                data: &bytemuck::cast_slice(&batch.vertices)[offset..],
                stride: size_of::<Vertex>(),
                size,
            };
            let mut vertices = Vertices {
                position: common(offset_of!(Vertex, position), 4),
                color: common(offset_of!(Vertex, color), 4),
                normal: common(offset_of!(Vertex, normal), 3),
                fog_coordinate: common(offset_of!(Vertex, fog_coord), 1),
                material_changes: &batch.material_changes,
                ..Default::default()
            };
            vertices.tex_coords[0] = common(offset_of!(Vertex, tex_coord), 4);
            let stride = self.derived.extras.len() * size_of::<[f32; 4]>();
            for (at, attribute) in self.derived.extras.iter().enumerate() {
                let data = bytemuck::cast_slice(&batch.extras[at..]);
                attribute.set_stream(&mut vertices, Stream::Floats { data, stride, size: 4 });
            }
            with_default_floats(|| self.submit(&vertices, None, &batch.primitives));
        }
        batch.clear();
        self.immediate.batch = batch;
    }
}

//! The arguments and results of drawing commands.

use crate::{Attachment, Color, Filter, MAX_TEXTURE_UNITS, Material};

/// One vertex attribute. Missing components are those of (0, 0, 0, 1), and so is a vertex beyond the end of `data`.
#[derive(Clone, Copy, Debug)]
pub enum Stream<'a> {
    Constant([f32; 4]),
    /// `size` (1..=4) floats of any alignment, every `stride` bytes.
    Floats {
        data: &'a [u8],
        stride: usize,
        size: usize,
    },
    /// `size` (1..=4) unsigned bytes, 255 meaning 1, every `stride` bytes.
    Bytes {
        data: &'a [u8],
        stride: usize,
        size: usize,
    },
}

impl<'a> Stream<'a> {
    /// Tightly packed vectors.
    pub fn packed<const N: usize>(vectors: &'a [[f32; N]]) -> Self {
        Self::Floats { data: bytemuck::cast_slice(vectors.as_flattened()), stride: 4 * N, size: N }
    }
}

/// The attributes of a draw's vertices. Those that the state does not need are not read.
#[derive(Clone, Copy, Debug)]
pub struct Vertices<'a> {
    pub position: Stream<'a>,
    pub normal: Stream<'a>,
    pub color: Stream<'a>,
    pub secondary_color: Stream<'a>,
    pub fog_coordinate: Stream<'a>,
    /// True unless the first component is 0.
    pub edge_flag: Stream<'a>,
    pub tex_coords: [Stream<'a>; MAX_TEXTURE_UNITS],
    /// Sorted by vertex. Vertices before the first change use `Lighting::materials`.
    pub material_changes: &'a [MaterialChange],
}

impl Default for Vertices<'_> {
    fn default() -> Self {
        let origin = Stream::Constant([0.0, 0.0, 0.0, 1.0]);
        Self {
            position: origin,
            normal: Stream::Constant([0.0, 0.0, 1.0, 1.0]),
            color: Stream::Constant([1.0; 4]),
            secondary_color: origin,
            fog_coordinate: origin,
            edge_flag: Stream::Constant([1.0; 4]),
            tex_coords: [origin; MAX_TEXTURE_UNITS],
            material_changes: &[],
        }
    }
}

/// The front and back materials from one vertex on.
#[derive(Clone, Copy, Debug)]
pub struct MaterialChange {
    pub first_vertex: u32,
    pub materials: [Material; 2],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Topology {
    Points,
    Lines,
    LineLoop,
    LineStrip,
    Triangles,
    TriangleStrip,
    TriangleFan,
    Quads,
    QuadStrip,
    Polygon,
}

/// A run of vertices, or of indices if the draw has any. Vertices that complete no shape are ignored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Primitive {
    pub topology: Topology,
    pub first: u32,
    pub count: u32,
}

/// A vertex as feedback reports it (§5.3).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct WindowVertex {
    /// Window x, y and z (in 0..=1), and clip w.
    pub position: [f32; 4],
    pub color: Color,
    /// Of unit 0.
    pub tex_coord: [f32; 4],
}

/// Receives what is left after clipping, culling and polygon modes. Quadrilaterals and polygons arrive as triangles,
/// which clipping may have given more corners.
pub trait Sink {
    fn point(&mut self, vertex: &WindowVertex);
    fn line(&mut self, ends: &[WindowVertex; 2], stipple_reset: bool);
    fn polygon(&mut self, corners: &[WindowVertex]);
}

/// The current raster position (§2.13).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RasterPosition {
    /// Window x, y and z (in 0..=1), and clip w.
    pub position: [f32; 4],
    /// The distance from the eye, or the fog coordinate. Fog uses it.
    pub distance: f32,
    pub color: Color,
    pub secondary_color: Color,
    pub tex_coords: [[f32; 4]; MAX_TEXTURE_UNITS],
}

impl Default for RasterPosition {
    fn default() -> Self {
        let origin = [0.0, 0.0, 0.0, 1.0];
        let tex_coords = [origin; MAX_TEXTURE_UNITS];
        Self { position: origin, distance: 0.0, color: [1.0; 4], secondary_color: origin, tex_coords }
    }
}

/// The values to clear buffers to; `None` leaves a buffer alone.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Clear {
    pub color: Option<Color>,
    pub depth: Option<f32>,
    pub stencil: Option<u8>,
}

/// A bitmap (§3.7).
#[derive(Clone, Copy, Debug)]
pub struct Bitmap<'a> {
    pub width: u32,
    pub height: u32,
    /// The point of the bitmap that lies at the raster position.
    pub origin: [f32; 2],
    /// Rows of `width.div_ceil(8)` bytes, bottom row first. A byte's most significant bit is its leftmost pixel.
    pub bits: &'a [u8],
}

/// Some or all rows of a pixel rectangle (§3.6.4), which starts at the raster position.
#[derive(Clone, Copy, Debug)]
pub struct PixelRows<'a> {
    pub width: u32,
    /// The number, within the whole rectangle, of the first row given. So a large rectangle can come in pieces.
    pub first_row: u32,
    pub zoom: [f32; 2],
    /// Tightly packed rows, bottom row first.
    pub pixels: Pixels<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum Pixels<'a> {
    Rgba8(&'a [[u8; 4]]),
    RgbaF32(&'a [Color]),
    /// Fragments with the raster position's colour, and depths up to [`MAX_DEPTH`](crate::MAX_DEPTH).
    Depth(&'a [u32]),
    /// Written directly, under the scissor test and the write mask.
    Stencil(&'a [u8]),
    /// Written directly, under the scissor test and the write masks.
    DepthStencil(&'a [u32], &'a [u8]),
}

/// A copy into the target's buffers, under the scissor test alone. A multisampled source is resolved unless the target
/// is multisampled too.
#[derive(Clone, Debug)]
pub struct Blit {
    pub color: Option<crate::ColorAttachment>,
    pub depth: Option<Attachment>,
    pub stencil: Option<Attachment>,
    /// The corners x0, y0, x1, y1. Reversed corners flip the picture.
    pub source: [i32; 4],
    pub destination: [i32; 4],
    /// For colour only.
    pub filter: Filter,
}

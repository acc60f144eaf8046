//! The renderer: state, commands and the queue.
use crate::*;

/// Draws with its current state. Each `*_mut` method marks one part of the state as changed, and leaves its old value
/// in place. State is captured when a command is given, and the caller's memory is not used after a call returns.
#[derive(Default)]
pub struct Renderer {
    transform: Transform,
    lighting: Lighting,
    tex_coords: [TexCoordTransform; MAX_TEXTURE_UNITS],
    units: [TextureUnit; MAX_TEXTURE_UNITS],
    rasterization: Rasterization,
    ops: FragmentOps,
}

impl Renderer {
    /// Starts no thread, and allocates little.
    pub fn new(options: Options) -> Self {
        Self::default()
    }
    pub fn transform_mut(&mut self) -> &mut Transform {
        &mut self.transform
    }
    pub fn lighting_mut(&mut self) -> &mut Lighting {
        &mut self.lighting
    }
    pub fn tex_coord_transform_mut(&mut self, unit: usize) -> &mut TexCoordTransform {
        &mut self.tex_coords[unit]
    }
    pub fn texture_unit_mut(&mut self, unit: usize) -> &mut TextureUnit {
        &mut self.units[unit]
    }
    pub fn rasterization_mut(&mut self) -> &mut Rasterization {
        &mut self.rasterization
    }
    pub fn fragment_ops_mut(&mut self) -> &mut FragmentOps {
        &mut self.ops
    }
    /// Setting an equal target costs nothing; another one sends the queued work off.
    pub fn set_target(&mut self, target: Target) {}
    /// Draws `primitives`, whose ranges count `indices` if there are any, and vertices otherwise.
    pub fn draw(&mut self, vertices: &Vertices, indices: Option<&[u32]>, primitives: &[Primitive]) {}
    /// Like [`draw`](Self::draw), but hands the primitives to `sink` in place of rasterizing them.
    pub fn feedback(
        &mut self,
        vertices: &Vertices,
        indices: Option<&[u32]>,
        primitives: &[Primitive],
        sink: &mut dyn Sink,
    ) {
    }
    /// Transforms and lights vertex 0. `None` if it is clipped. `distance` is the fog coordinate if `use_fog_coordinate`.
    pub fn raster_position(&mut self, vertex: &Vertices, use_fog_coordinate: bool) -> Option<RasterPosition> {
        None
    }
    /// Clears under the scissor test and the write masks.
    pub fn clear(&mut self, clear: Clear) {}
    pub fn draw_bitmap(&mut self, at: &RasterPosition, bitmap: &Bitmap) {}
    pub fn draw_pixels(&mut self, at: &RasterPosition, rows: &PixelRows) {}
    /// Queued like any other command; the source needs no `finish_using`, and may be part of the target.
    pub fn blit(&mut self, blit: &Blit) {}
    /// Completes all queued work.
    pub fn finish(&mut self) {}
    /// Completes the queued work if it draws to or samples `image`, and is cheap otherwise. Call it before you read,
    /// write or downsample an image. Replacing or dropping an image needs nothing.
    pub fn finish_using(&mut self, image: &Image) {}
    /// Finishes, and returns the samples counted since the last call.
    pub fn take_sample_count(&mut self) -> u64 {
        0
    }
    /// Whether work was dropped for lack of memory since the last call.
    pub fn take_out_of_memory(&mut self) -> bool {
        false
    }
}

/// Lets the process's worker threads complete their work, and joins them. They start again when they are needed.
/// `fork` needs no such call.
pub fn stop_workers() {}

//! The renderer: state, what follows from it, and the commands.

use std::ops::Range;

use fearless_simd::Level;

use crate::geometry::{Feedback, Geometry, reported_position};
use crate::options::MAX_THREADS;
use crate::queue::{Command, Queue};
use crate::rect::Bounds;
use crate::setup::{Programs, Setup};
use crate::state::State;
use crate::tile::{Shape, Transfer, Wipe};
use crate::vertex::{Lights, Matrices, Outputs, Stage, Varyings, Viewport};
use crate::*;

/// Draws with its current state. Each `*_mut` method marks one part of the state as changed, and leaves its old value
/// in place. State is captured when a command is given, and the caller's memory is not used after a call returns.
pub struct Renderer {
    state: State,
    /// As it was given; the queue has the buffers of it that are usable.
    target: Target,
    level: Level,
    stale: Stale,
    matrices: Matrices,
    viewport: Viewport,
    lights: Lights,
    /// What drawing needs of the vertex stage.
    outputs: Outputs,
    /// The target under the scissor test.
    limit: Bounds,
    samples_own_target: bool,
    programs: Programs,
    geometry: Geometry,
    queue: Queue,
}

/// The parts of the state that changed since what follows from them was worked out.
struct Stale {
    transform: bool,
    lighting: bool,
    /// Or the target.
    units: bool,
    fragments: bool,
}

impl Default for Renderer {
    fn default() -> Self {
        Self::new(Options::default())
    }
}

impl Renderer {
    /// Starts no thread, and allocates little.
    pub fn new(options: Options) -> Self {
        let level = options.simd.level().or_else(|| SimdLevel::best().level()).unwrap_or_else(Level::fallback);
        Self {
            state: State::default(),
            target: Target::default(),
            level,
            stale: Stale { transform: true, lighting: true, units: true, fragments: true },
            matrices: Matrices::default(),
            viewport: Viewport::default(),
            lights: Lights::default(),
            outputs: Outputs::default(),
            limit: Bounds::default(),
            samples_own_target: false,
            programs: Programs::default(),
            geometry: Geometry::default(),
            queue: Queue::new(level, options.threads.clamp(1, MAX_THREADS)),
        }
    }

    pub fn transform_mut(&mut self) -> &mut Transform {
        self.stale.transform = true;
        &mut self.state.transform
    }

    pub fn lighting_mut(&mut self) -> &mut Lighting {
        self.stale.lighting = true;
        &mut self.state.lighting
    }

    pub fn tex_coord_transform_mut(&mut self, unit: usize) -> &mut TexCoordTransform {
        &mut self.state.tex_coords[unit]
    }

    pub fn texture_unit_mut(&mut self, unit: usize) -> &mut TextureUnit {
        self.stale.units = true;
        &mut self.state.units[unit]
    }

    pub fn rasterization_mut(&mut self) -> &mut Rasterization {
        self.stale.fragments = true;
        &mut self.state.rasterization
    }

    pub fn fragment_ops_mut(&mut self) -> &mut FragmentOps {
        self.stale.fragments = true;
        &mut self.state.ops
    }

    /// Setting an equal target costs nothing; another one sends the queued work off.
    pub fn set_target(&mut self, target: Target) {
        if target != self.target {
            self.queue.set_target(&target.usable());
            (self.target, self.stale.units) = (target, true);
        }
    }

    /// Draws `primitives`, whose ranges count `indices` if there are any, and vertices otherwise.
    pub fn draw(&mut self, vertices: &Vertices, indices: Option<&[u32]>, primitives: &[Primitive]) {
        self.prepare_vertices();
        self.prepare_fragments();
        if self.limit.is_empty() {
            return;
        }
        let Self { state, matrices, viewport, lights, outputs, .. } = self;
        let stage = Stage { state, matrices, viewport, lights, vertices, outputs: *outputs };
        let mut setup = Setup::new(state, &mut self.queue, &mut self.programs, *outputs, self.limit);
        let result = self.geometry.draw(self.level, &stage, indices, primitives, &mut setup);
        self.queue.report(result);
    }

    /// Like [`draw`](Self::draw), but hands the primitives to `sink` in place of rasterizing them.
    pub fn feedback(
        &mut self,
        vertices: &Vertices,
        indices: Option<&[u32]>,
        primitives: &[Primitive],
        sink: &mut dyn Sink,
    ) {
        self.prepare_vertices();
        let outputs = self.outputs_for(Varyings { color: true, secondary: false, fog: false, units: 1 });
        let Self { state, matrices, viewport, lights, .. } = self;
        let stage = Stage { state, matrices, viewport, lights, vertices, outputs };
        let result = self.geometry.draw(self.level, &stage, indices, primitives, &mut Feedback { sink, viewport });
        self.queue.report(result);
    }

    /// Transforms and lights vertex 0. `None` if it is clipped. `distance` is the fog coordinate if `use_fog_coordinate`.
    pub fn raster_position(&mut self, vertex: &Vertices, use_fog_coordinate: bool) -> Option<RasterPosition> {
        use crate::vertex::outcode::GUARD_BAND;
        self.prepare_vertices();
        let varyings = Varyings { color: true, secondary: true, fog: use_fog_coordinate, units: u8::MAX };
        let outputs = Outputs { varyings, fog_coordinate: true, eye_position: true, ..Outputs::default() };
        let Self { state, matrices, viewport, lights, .. } = self;
        let stage = Stage { state, matrices, viewport, lights, vertices: vertex, outputs };
        let vertex = self.geometry.single_vertex(self.level, &stage);
        self.queue.report(vertex.map(drop));
        let vertex = vertex.ok().filter(|vertex| vertex.outcode() & !GUARD_BAND == 0)?;
        Some(RasterPosition {
            position: reported_position(viewport, vertex),
            distance: if use_fog_coordinate { vertex.varying(varyings.fog_slot())[0] } else { vertex.eye_distance() },
            color: vertex.varying(0),
            secondary_color: vertex.varying(1),
            tex_coords: std::array::from_fn(|unit| vertex.varying(varyings.first_texture_slot() + unit)),
        })
    }

    /// Clears under the scissor test and the write masks.
    pub fn clear(&mut self, clear: Clear) {
        let result = self.enqueue(Command::Clear(Wipe::new(clear, &self.state.ops)), self.scissored_target());
        self.queue.report(result);
        self.queue.consider_sending();
    }

    pub fn draw_bitmap(&mut self, at: &RasterPosition, bitmap: &Bitmap) {
        let result = self.pixel_setup().add_bitmap(at, bitmap);
        self.queue.report(result);
    }

    /// No other rows of a rectangle of this size need to be given to [`draw_pixels`](Self::draw_pixels).
    pub fn visible_rows(&mut self, at: &RasterPosition, size: [usize; 2], zoom: [f32; 2]) -> Range<usize> {
        self.pixel_setup().visible_rows(at, size, zoom)
    }

    pub fn draw_pixels(&mut self, at: &RasterPosition, rows: &PixelRows) {
        let result = self.pixel_setup().add_pixels(at, rows);
        self.queue.report(result);
    }

    /// Queued like any other command; the source needs no `finish_using`, and may be part of the target.
    pub fn blit(&mut self, blit: &Blit) {
        let color = blit.color.as_ref().map(|color| (&color.attachment, color.has_alpha));
        let color = color.filter(|(source, _)| source.is_one_of(&[Format::Rgba8, Format::RgbaF32]));
        let depth = blit.depth.as_ref().filter(|source| source.is_one_of(&[Format::Depth]));
        let stencil = blit.stencil.as_ref().filter(|source| source.is_one_of(&[Format::Stencil]));
        for (source, has_alpha) in color.into_iter().chain(depth.into_iter().chain(stencil).map(|plane| (plane, true)))
        {
            let result = self.transfer(blit, source, has_alpha);
            self.queue.report(result);
        }
        self.queue.consider_sending();
    }

    /// Completes all queued work.
    pub fn finish(&mut self) {
        self.queue.finish();
    }

    /// Completes the queued work if it draws to or samples `image`, and is cheap otherwise. Call it before you read,
    /// write or downsample an image. Replacing or dropping an image needs nothing.
    pub fn finish_using(&mut self, image: &Image) {
        self.queue.finish_using(image);
    }

    /// Finishes, and returns the samples counted since the last call.
    pub fn take_sample_count(&mut self) -> u64 {
        self.queue.finish();
        std::mem::take(&mut self.queue.samples)
    }

    /// Whether work was dropped for lack of memory since the last call.
    pub fn take_out_of_memory(&mut self) -> bool {
        std::mem::take(&mut self.queue.is_out_of_memory)
    }

    fn scissored_target(&self) -> Bounds {
        let bounds = self.queue.batch.target.bounds();
        self.state.ops.scissor.map_or(bounds, |scissor| bounds.intersect(scissor.into()))
    }

    fn pixel_setup(&mut self) -> Setup<'_> {
        self.prepare_vertices();
        self.prepare_fragments();
        Setup::new(&self.state, &mut self.queue, &mut self.programs, self.outputs, self.limit)
    }

    fn enqueue(&mut self, command: Command, area: Bounds) -> Result<(), OutOfMemory> {
        if area.is_empty() {
            return Ok(());
        }
        let command = self.queue.batch.add_command(command)?;
        self.queue.batch.add_shape(Shape { command, ..Shape::EMPTY }.filling(area), 1)
    }

    fn transfer(&mut self, blit: &Blit, source: &Attachment, has_alpha: bool) -> Result<(), OutOfMemory> {
        let (mut transfer, area) = Transfer::new(blit, source, has_alpha, self.scissored_target());
        let mut image = source.image.clone();
        if self.queue.batch.target.includes(&image) {
            self.queue.finish();
            image = image.duplicate()?;
        }
        if !area.is_empty() {
            transfer.source = self.queue.batch.sources.add_image(&image)?;
        }
        self.enqueue(Command::Blit(transfer), area)
    }

    fn prepare_vertices(&mut self) {
        if std::mem::take(&mut self.stale.transform) {
            (self.matrices, self.viewport) =
                (Matrices::new(&self.state.transform), Viewport::new(&self.state.transform));
        }
        if std::mem::take(&mut self.stale.lighting) {
            if self.state.lighting.enabled {
                self.lights.update(&self.state.lighting);
            }
            self.outputs.back_colors = self.lights_both_sides() && self.outputs.varyings.color;
            self.stale.fragments |=
                self.outputs.varyings.secondary != self.sums_colors() && self.outputs.varyings.color;
        }
    }

    fn prepare_fragments(&mut self) {
        if std::mem::take(&mut self.stale.units) {
            let textures = self.state.units.iter().filter_map(|unit| unit.texture.as_ref());
            let target = &self.queue.batch.target;
            self.samples_own_target =
                textures.flat_map(|texture| &texture.0.images).any(|image| target.includes(image));
            self.stale.fragments = true;
        }
        if std::mem::take(&mut self.stale.fragments) {
            (self.outputs, self.limit) = (self.outputs_for(self.varyings()), self.scissored_target());
            self.programs.forget();
        }
        // The result is undefined. Here each command sees the texture as it was before, on any number of threads.
        if self.samples_own_target && self.outputs.varyings.color {
            self.queue.finish();
            self.programs.forget();
        }
    }

    fn lights_both_sides(&self) -> bool {
        self.state.lighting.enabled && self.state.lighting.two_sided
    }

    fn sums_colors(&self) -> bool {
        let State { lighting, rasterization, .. } = &self.state;
        if lighting.enabled { lighting.separate_specular } else { rasterization.color_sum }
    }

    /// None at all if nothing depends on a fragment's colour, as when a shadow map is drawn.
    fn varyings(&self) -> Varyings {
        let State { ops, rasterization, units, .. } = &self.state;
        let needs_color = (ops.writes_color() && !self.queue.batch.target.colors.is_empty())
            || ops.alpha_test.is_some()
            || rasterization.multisample.alpha_to_coverage
            || (rasterization.point.smooth || rasterization.line.smooth || rasterization.polygon.smooth);
        if !needs_color {
            return Varyings::default();
        }
        let units = units.iter().enumerate().map(|(i, unit)| u8::from(unit.texture.is_some()) << i).sum();
        Varyings { color: true, secondary: self.sums_colors(), fog: rasterization.fog.is_some(), units }
    }

    fn outputs_for(&self, varyings: Varyings) -> Outputs {
        let rasterization = &self.state.rasterization;
        Outputs {
            varyings,
            fog_coordinate: rasterization.fog.is_some_and(|fog| fog.use_coordinate),
            back_colors: self.lights_both_sides() && varyings.color,
            eye_position: rasterization.point.is_attenuated(),
            edge_flags: !rasterization.polygon.is_filled(),
        }
    }
}

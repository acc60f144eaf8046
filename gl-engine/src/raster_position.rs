//! The current raster position (§2.13), and bitmaps (§3.7).

use gl_raster::{Bitmap, OutOfMemory, RasterPosition, Stream, Vertices};

use crate::Context;
use crate::generated::enums::{FogSource, RenderMode};
use crate::generated::gl;
use crate::number::clamp_unit;
use crate::objects::try_filled;
use crate::pixels::SourceImage;

impl Context {
    pub(crate) fn uses_fog_coordinate(&self) -> bool {
        self.state.fog_coord_src() != FogSource::FragmentDepth
    }

    pub(crate) fn raster_pos(&mut self, position: [f32; 4]) {
        self.prepare();
        self.draw_pending_vertices();
        self.derive_idle_texture_coordinates();
        let vertex = Vertices { position: Stream::Constant(position), ..self.current_attributes() };
        match self.renderer.raster_position(&vertex, self.uses_fog_coordinate()) {
            Some(position) => self.set_raster_position(&position),
            None => self.state.set_current_raster_position_valid(false),
        }
    }

    /// Takes window coordinates as they are, and the current attributes unlit and untransformed.
    pub(crate) fn window_pos(&mut self, [x, y, z, _]: [f32; 4]) {
        let [near, far] = self.state.depth_range();
        self.set_raster_position(&RasterPosition {
            position: [x, y, (near + f64::from(clamp_unit(z)) * (far - near)) as f32, 1.0],
            distance: if self.uses_fog_coordinate() { self.state.current_fog_coord() } else { 0.0 },
            color: self.state.current_color().map(clamp_unit),
            secondary_color: self.state.current_secondary_color().map(clamp_unit),
            tex_coords: self.state.values.current_texture_coords,
        });
    }

    fn set_raster_position(&mut self, raster: &RasterPosition) {
        self.state.set_current_raster_position_valid(true);
        self.state.set_current_raster_position(raster.position);
        self.state.set_current_raster_distance(raster.distance);
        self.state.set_current_raster_color(raster.color);
        self.raster_secondary_color = raster.secondary_color;
        for (unit, coordinates) in raster.tex_coords.into_iter().enumerate() {
            self.state.set_current_raster_texture_coords(unit, coordinates);
        }
        if self.state.render_mode() == RenderMode::Select {
            self.selection.hit(raster.position[2]);
        }
    }

    /// Where a bitmap or a pixel rectangle is to be drawn, with the renderer ready for it. `None` if nothing is: the
    /// position is invalid, or is only reported, under `token`.
    pub(crate) fn start_raster_drawing(&mut self, token: u32) -> Option<RasterPosition> {
        if !self.state.current_raster_position_valid() {
            return None;
        }
        if !self.is_rendering() {
            self.feed_back_raster_position(token);
            return None;
        }
        self.prepare_to_draw();
        self.note_incomplete_textures();
        Some(RasterPosition {
            position: self.state.current_raster_position(),
            distance: self.state.current_raster_distance(),
            color: self.state.current_raster_color(),
            secondary_color: self.raster_secondary_color,
            tex_coords: self.state.values.current_raster_texture_coords,
        })
    }

    #[expect(clippy::too_many_arguments, reason = "those of the command")]
    pub(crate) fn bitmap(
        &mut self,
        _width: i32,
        _height: i32,
        x_origin: f32,
        y_origin: f32,
        x_move: f32,
        y_move: f32,
        bitmap: Option<SourceImage>,
    ) -> Result<(), OutOfMemory> {
        if let (Some(position), Some(bitmap)) = (self.start_raster_drawing(gl::GL_BITMAP_TOKEN), bitmap) {
            let [width, height, _] = bitmap.size();
            let mut repacked;
            let bits = match bitmap.tight_bits() {
                Some(bits) => bits,
                None => {
                    repacked = try_filled(width.div_ceil(8) * height, 0)?;
                    let rows = repacked.chunks_exact_mut(width.div_ceil(8));
                    rows.enumerate().for_each(|(y, row)| bitmap.read_bits(0, y, row));
                    &repacked
                }
            };
            let origin = [x_origin, y_origin];
            self.renderer.draw_bitmap(&position, &Bitmap { width: width as u32, height: height as u32, origin, bits });
        }
        if self.state.current_raster_position_valid() {
            let [x, y, z, w] = self.state.current_raster_position();
            self.state.set_current_raster_position([x + x_move, y + y_move, z, w]);
        }
        Ok(())
    }
}

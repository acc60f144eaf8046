//! The state of rasterization: points, lines, polygons and fog (§3.3 to §3.5, §3.10).

use crate::Context;
use crate::caller::Output;
use crate::generated::enums::{Face, PixelFormat, PixelType, PolygonMode, Winding};
use crate::generated::settings::{FogParameter, PointParameter};
use crate::pixels::SourceImage;

const STIPPLE_SIZE: i32 = 32;

impl Context {
    #[inline]
    pub(crate) fn point_size(&mut self, size: f32) {
        self.state.set_point_size(size);
    }

    #[inline]
    pub(crate) fn point_parameter(&mut self, setting: PointParameter) {
        self.store_point_parameter(setting);
    }

    #[inline]
    pub(crate) fn line_width(&mut self, width: f32) {
        self.state.set_line_width(width);
    }

    /// Sets the stipple pattern, each bit of which covers `factor` fragments (§3.4.2).
    #[inline]
    pub(crate) fn line_stipple(&mut self, factor: i32, pattern: u16) {
        self.state.set_line_stipple_repeat(factor.clamp(1, 256)); // Clamped, not an error.
        self.state.set_line_stipple_pattern(pattern.into());
    }

    #[inline]
    pub(crate) fn front_face(&mut self, winding: Winding) {
        self.state.set_front_face(winding);
    }

    #[inline]
    pub(crate) fn cull_face(&mut self, face: Face) {
        self.state.set_cull_face_mode(face);
    }

    #[inline]
    pub(crate) fn polygon_mode(&mut self, face: Face, mode: PolygonMode) {
        // Filling a range would call memset.
        let (old, faces) = (self.state.polygon_mode(), face.indices());
        self.state.set_polygon_mode([0, 1].map(|face| if faces.contains(&face) { mode } else { old[face] }));
    }

    #[inline]
    pub(crate) fn polygon_offset(&mut self, factor: f32, units: f32) {
        self.state.set_polygon_offset_factor(factor);
        self.state.set_polygon_offset_units(units);
    }

    /// Keeps each row with its leftmost pixel in the least significant bit.
    pub(crate) fn polygon_stipple(&mut self, pattern: Option<SourceImage>) {
        let Some(pattern) = pattern else { return };
        self.state.set_polygon_stipple_pattern(std::array::from_fn(|y| {
            let mut row = [0; 4];
            pattern.read_bits(0, y, &mut row);
            u32::from_be_bytes(row).reverse_bits()
        }));
    }

    pub(crate) fn get_polygon_stipple(&self, out: Output<u8>) {
        let size = [STIPPLE_SIZE, STIPPLE_SIZE, 1];
        let Some(mut image) = self.target_image(out, PixelFormat::ColorIndex, PixelType::Bitmap, size, false) else {
            return;
        };
        for (y, row) in self.state.polygon_stipple_pattern().into_iter().enumerate() {
            image.write_indices([0, y, 0], (0..STIPPLE_SIZE).map(|x| row >> x & 1));
        }
    }

    #[inline(always)]
    pub(crate) fn fog(&mut self, setting: FogParameter) {
        self.store_fog(setting);
    }
}

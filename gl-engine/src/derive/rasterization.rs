//! Rasterization and fog (§3.3 to §3.5, §3.10).

use gl_raster::{Fog, LineState, LineStipple, Multisample, PointState, PolygonOffset};

use crate::Context;
use crate::generated::enums::{FogMode, PolygonMode, ShadeModel, Winding};

impl Context {
    pub(super) fn derive_rasterization(&mut self) {
        let use_coordinate = self.uses_fog_coordinate();
        let (state, limits, derived) = (&self.state, &self.limits, self.renderer.rasterization_mut());
        let limited = |size: f32, is_smooth: bool, smooth: [f32; 2], aliased: [f32; 2]| {
            size.min(if is_smooth { smooth[1] } else { aliased[1] })
        };
        derived.flat_shading = state.shade_model() == ShadeModel::Flat;
        derived.color_sum = state.color_sum();
        derived.point = PointState {
            size: state.point_size(),
            smooth: state.point_smooth(),
            min_size: state.point_size_min(),
            max_size: limited(
                state.point_size_max(),
                state.point_smooth(),
                limits.point_size_range,
                limits.aliased_point_size_range,
            ),
            fade_threshold: state.point_fade_threshold_size(),
            attenuation: state.point_distance_attenuation(),
        };
        derived.line = LineState {
            width: limited(
                state.line_width(),
                state.line_smooth(),
                limits.line_width_range,
                limits.aliased_line_width_range,
            ),
            smooth: state.line_smooth(),
            stipple: state.line_stipple().then(|| LineStipple {
                pattern: state.line_stipple_pattern() as u16,
                repeat: state.line_stipple_repeat() as u16,
            }),
        };
        derived.polygon.front_is_clockwise = state.front_face() == Winding::Cw;
        derived.polygon.cull = state.cull_face().then(|| state.cull_face_mode().into());
        derived.polygon.modes = state.polygon_mode().map(|mode| match mode {
            PolygonMode::Point => gl_raster::PolygonMode::Point,
            PolygonMode::Line => gl_raster::PolygonMode::Line,
            PolygonMode::Fill => gl_raster::PolygonMode::Fill,
        });
        derived.polygon.smooth = state.polygon_smooth();
        derived.polygon.stipple = state.polygon_stipple().then(|| state.polygon_stipple_pattern());
        derived.polygon.offset = PolygonOffset {
            factor: state.polygon_offset_factor(),
            units: state.polygon_offset_units(),
            point: state.polygon_offset_point(),
            line: state.polygon_offset_line(),
            fill: state.polygon_offset_fill(),
        };
        derived.multisample = Multisample {
            enabled: state.multisample(),
            alpha_to_coverage: state.sample_alpha_to_coverage(),
            alpha_to_one: state.sample_alpha_to_one(),
            coverage: state.sample_coverage().then(|| (state.sample_coverage_value(), state.sample_coverage_invert())),
        };
        derived.fog = state.fog().then(|| {
            let mode = match state.fog_mode() {
                FogMode::Linear => gl_raster::FogMode::Linear { start: state.fog_start(), end: state.fog_end() },
                FogMode::Exp => gl_raster::FogMode::Exp { density: state.fog_density() },
                FogMode::Exp2 => gl_raster::FogMode::Exp2 { density: state.fog_density() },
            };
            Fog { mode, color: state.fog_color(), use_coordinate }
        });
    }
}

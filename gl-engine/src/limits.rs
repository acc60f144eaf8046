//! The values that the specification leaves to the implementation (tables 6.28 to 6.30).

use gl_raster::{MAX_CLIP_PLANES, MAX_LIGHTS, MAX_SIZE, MAX_TEXTURE_UNITS, MAX_WIDTH, SUBPIXEL_BITS};

use crate::generated::variables::Limits;

const VARIABLE: &str = "GLASSBOX_LIMITS";
pub const COLOR_ATTACHMENTS: usize = 8;
pub const EVALUATOR_ORDER: usize = 30;
pub const SAMPLES: i32 = gl_raster::SAMPLES as i32;

impl Limits {
    /// Never below those of Microsoft's implementation.
    const DEFAULT: Self = Self {
        max_lights: MAX_LIGHTS as i32,
        max_clip_planes: MAX_CLIP_PLANES as i32,
        max_modelview_stack_depth: 32,
        max_projection_stack_depth: 32,
        max_texture_stack_depth: 10,
        subpixel_bits: SUBPIXEL_BITS as i32,
        max_3d_texture_size: 2048,
        max_texture_size: MAX_SIZE as i32,
        max_cube_map_texture_size: MAX_SIZE as i32,
        max_pixel_map_table: 65536,
        max_name_stack_depth: 128,
        max_list_nesting: 64,
        max_eval_order: EVALUATOR_ORDER as i32,
        max_attrib_stack_depth: 16,
        max_client_attrib_stack_depth: 16,
        max_texture_units: MAX_TEXTURE_UNITS as i32,
        max_elements_indices: 1 << 20,
        max_elements_vertices: 1 << 20,
        num_compressed_texture_formats: 0,
        compressed_texture_formats: [],
        max_viewport_dims: [MAX_SIZE as i32; 2],
        max_texture_lod_bias: 16.0,
        point_size_granularity: 0.125,
        line_width_granularity: 0.125,
        point_size_range: [1.0, MAX_WIDTH],
        line_width_range: [1.0, MAX_WIDTH],
        aliased_point_size_range: [1.0, MAX_WIDTH],
        aliased_line_width_range: [1.0, MAX_WIDTH],
        max_color_attachments: COLOR_ATTACHMENTS as i32,
        max_renderbuffer_size: MAX_SIZE as i32,
        max_samples: SAMPLES,
    };

    /// The least that the specification allows, where it gives a number that the engine enforces.
    const MINIMUM: Self = Self {
        subpixel_bits: Self::DEFAULT.subpixel_bits,
        max_elements_indices: Self::DEFAULT.max_elements_indices,
        max_elements_vertices: Self::DEFAULT.max_elements_vertices,
        max_viewport_dims: Self::DEFAULT.max_viewport_dims,
        point_size_granularity: Self::DEFAULT.point_size_granularity,
        line_width_granularity: Self::DEFAULT.line_width_granularity,
        max_renderbuffer_size: Self::DEFAULT.max_renderbuffer_size,
        max_samples: SAMPLES,
        ..Self::REQUIRED
    };

    pub fn from_environment() -> Result<Self, String> {
        match std::env::var_os(VARIABLE).unwrap_or_default().to_string_lossy().trim() {
            "" | "default" => Ok(Self::DEFAULT),
            "minimum" => Ok(Self::MINIMUM),
            other => Err(format!("{VARIABLE} is `{other}`, not `default` or `minimum`")),
        }
    }
}

//! The draw state. Every `Default` is OpenGL's initial value.

mod environment;
mod fragment;
mod rasterization;
mod target;
mod vertex;

pub use environment::*;
pub use fragment::*;
pub use rasterization::*;
pub use target::*;
pub use vertex::*;

/// All parts of the state but the target.
#[derive(Default)]
pub(crate) struct State {
    pub transform: Transform,
    pub lighting: Lighting,
    pub tex_coords: [TexCoordTransform; MAX_TEXTURE_UNITS],
    pub units: [TextureUnit; MAX_TEXTURE_UNITS],
    pub rasterization: Rasterization,
    pub ops: FragmentOps,
}

pub const MAX_LIGHTS: usize = 8;
pub const MAX_CLIP_PLANES: usize = 6;
pub const MAX_TEXTURE_UNITS: usize = 8;
pub const MAX_DRAW_BUFFERS: usize = 8;
/// Window coordinates are rounded to this many fractional bits.
pub const SUBPIXEL_BITS: u32 = 8;
/// Larger point sizes and line widths are clamped to this.
pub const MAX_WIDTH: f32 = 255.0;

/// Red, green, blue and alpha.
pub type Color = [f32; 4];
/// A column-major 4×4 matrix.
pub type Matrix = [f32; 16];

pub const IDENTITY: Matrix = [1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.];

/// How an incoming value (on the left) is compared with a stored one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compare {
    Never,
    Less,
    Equal,
    LessEqual,
    Greater,
    NotEqual,
    GreaterEqual,
    Always,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Faces {
    Front,
    Back,
    Both,
}

impl Faces {
    pub(crate) fn includes(self, back: bool) -> bool {
        self != if back { Self::Front } else { Self::Back }
    }
}

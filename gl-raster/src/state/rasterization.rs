//! The state of rasterization (§3.2 to §3.5, §3.9, §3.10).

use super::{Color, Faces, MAX_WIDTH};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rasterization {
    pub flat_shading: bool,
    pub point: PointState,
    pub line: LineState,
    pub polygon: PolygonState,
    pub multisample: Multisample,
    pub fog: Option<Fog>,
    /// Adds the secondary colour of unlit vertices. Lit ones follow `Lighting::separate_specular`.
    pub color_sum: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PointState {
    pub size: f32,
    pub smooth: bool,
    pub min_size: f32,
    pub max_size: f32,
    pub fade_threshold: f32,
    /// Constant, linear and quadratic.
    pub attenuation: [f32; 3],
}

impl Default for PointState {
    fn default() -> Self {
        let attenuation = [1.0, 0.0, 0.0];
        Self { size: 1.0, smooth: false, min_size: 0.0, max_size: MAX_WIDTH, fade_threshold: 1.0, attenuation }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct LineState {
    pub width: f32,
    pub smooth: bool,
    pub stipple: Option<LineStipple>,
}

impl Default for LineState {
    fn default() -> Self {
        Self { width: 1.0, smooth: false, stipple: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineStipple {
    pub pattern: u16,
    /// 1..=256.
    pub repeat: u16,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct PolygonState {
    pub front_is_clockwise: bool,
    pub cull: Option<Faces>,
    /// Front and back.
    pub modes: [PolygonMode; 2],
    pub smooth: bool,
    /// Pixel (x, y) is drawn if bit `x % 32` (0 is the least significant) of row `y % 32` is set.
    pub stipple: Option<[u32; 32]>,
    pub offset: PolygonOffset,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum PolygonMode {
    Point,
    Line,
    #[default]
    Fill,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct PolygonOffset {
    pub factor: f32,
    pub units: f32,
    pub point: bool,
    pub line: bool,
    pub fill: bool,
}

/// It has an effect only on a multisampled target.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Multisample {
    pub enabled: bool,
    pub alpha_to_coverage: bool,
    pub alpha_to_one: bool,
    /// The value, and whether its mask is inverted.
    pub coverage: Option<(f32, bool)>,
}

impl Default for Multisample {
    fn default() -> Self {
        Self { enabled: true, alpha_to_coverage: false, alpha_to_one: false, coverage: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Fog {
    pub mode: FogMode,
    pub color: Color,
    /// Uses the vertices' fog coordinate in place of their distance from the eye.
    pub use_coordinate: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum FogMode {
    Linear { start: f32, end: f32 },
    Exp { density: f32 },
    Exp2 { density: f32 },
}

//! The state of the vertex stage (§2.11 to §2.14).

use super::{Color, Faces, IDENTITY, MAX_CLIP_PLANES, MAX_LIGHTS, Matrix};
use crate::Rect;

#[derive(Clone, Debug, PartialEq)]
pub struct Transform {
    pub modelview: Matrix,
    pub projection: Matrix,
    pub viewport: Rect,
    /// Near and far, each in 0..=1.
    pub depth_range: [f32; 2],
    pub normalize: bool,
    pub rescale_normal: bool,
    /// The enabled planes, in eye coordinates.
    pub clip_planes: [Option<[f32; 4]>; MAX_CLIP_PLANES],
}

impl Default for Transform {
    fn default() -> Self {
        Self {
            modelview: IDENTITY,
            projection: IDENTITY,
            viewport: Rect::default(),
            depth_range: [0.0, 1.0],
            normalize: false,
            rescale_normal: false,
            clip_planes: [None; MAX_CLIP_PLANES],
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Lighting {
    /// When false, the other fields are not read.
    pub enabled: bool,
    /// The enabled lights.
    pub lights: [Option<Light>; MAX_LIGHTS],
    /// Front and back.
    pub materials: [Material; 2],
    /// Which material colours follow the vertex colour.
    pub color_material: Option<(Faces, ColorMaterial)>,
    pub scene_ambient: Color,
    pub local_viewer: bool,
    pub two_sided: bool,
    pub separate_specular: bool,
}

impl Default for Lighting {
    fn default() -> Self {
        Self {
            enabled: false,
            lights: [None; MAX_LIGHTS],
            materials: [Material::default(); 2],
            color_material: None,
            scene_ambient: [0.2, 0.2, 0.2, 1.0],
            local_viewer: false,
            two_sided: false,
            separate_specular: false,
        }
    }
}

/// A light, in eye coordinates. The default is that of light 0.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Light {
    pub ambient: Color,
    pub diffuse: Color,
    pub specular: Color,
    pub position: [f32; 4],
    pub spot_direction: [f32; 3],
    pub spot_exponent: f32,
    /// In degrees; 180 is no spot light.
    pub spot_cutoff: f32,
    /// Constant, linear and quadratic.
    pub attenuation: [f32; 3],
}

impl Default for Light {
    fn default() -> Self {
        Self {
            ambient: [0.0, 0.0, 0.0, 1.0],
            diffuse: [1.0; 4],
            specular: [1.0; 4],
            position: [0.0, 0.0, 1.0, 0.0],
            spot_direction: [0.0, 0.0, -1.0],
            spot_exponent: 0.0,
            spot_cutoff: 180.0,
            attenuation: [1.0, 0.0, 0.0],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Material {
    pub ambient: Color,
    pub diffuse: Color,
    pub specular: Color,
    pub emission: Color,
    pub shininess: f32,
}

impl Default for Material {
    fn default() -> Self {
        Self {
            ambient: [0.2, 0.2, 0.2, 1.0],
            diffuse: [0.8, 0.8, 0.8, 1.0],
            specular: [0.0, 0.0, 0.0, 1.0],
            emission: [0.0, 0.0, 0.0, 1.0],
            shininess: 0.0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ColorMaterial {
    Emission,
    Ambient,
    Diffuse,
    Specular,
    AmbientAndDiffuse,
}

/// How one texture unit's coordinates are made. It is read for units that have a texture, for unit 0 in feedback, and
/// for all units in [`Renderer::raster_position`](crate::Renderer::raster_position).
#[derive(Clone, Debug, PartialEq)]
pub struct TexCoordTransform {
    /// The enabled generators of s, t, r and q.
    pub generate: [Option<TexGen>; 4],
    pub matrix: Matrix,
}

impl Default for TexCoordTransform {
    fn default() -> Self {
        Self { generate: [None; 4], matrix: IDENTITY }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TexGen {
    ObjectLinear([f32; 4]),
    /// The plane is in eye coordinates.
    EyeLinear([f32; 4]),
    SphereMap,
    NormalMap,
    ReflectionMap,
}

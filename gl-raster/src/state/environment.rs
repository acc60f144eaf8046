//! Texture units and their environments (§3.8.13).

use super::Color;
use crate::Texture;

#[derive(Clone, Debug, Default)]
pub struct TextureUnit {
    /// `None` when the unit is disabled or its texture incomplete; the other fields are then not read.
    pub texture: Option<Texture>,
    pub environment: Environment,
    pub color: Color,
    /// Added to the sampler's own bias.
    pub lod_bias: f32,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Environment {
    Replace,
    #[default]
    Modulate,
    Decal,
    Blend,
    Add,
    Combine {
        rgb: Combiner,
        alpha: Combiner,
    },
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Combiner {
    pub function: CombineFunction,
    pub arguments: [(Source, Operand); 3],
    /// 1, 2 or 4.
    pub scale: f32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CombineFunction {
    Replace,
    Modulate,
    Add,
    AddSigned,
    Interpolate,
    Subtract,
    Dot3Rgb,
    Dot3Rgba,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Texture,
    /// The texture of the given unit. If that has none, the environment that names it passes its input on.
    Unit(u8),
    Constant,
    Primary,
    Previous,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    Color,
    OneMinusColor,
    Alpha,
    OneMinusAlpha,
}

//! Texture units and their coordinates (§2.11.4, §3.8.13, §3.8.15).

use std::array::from_fn;

use gl_raster::{Combiner, Environment, Operand, Source, TexCoordTransform, TexGen, TextureKind, TextureUnit};

use crate::Context;
use crate::generated::enums::{CombineFunction, CombineOperand, CombineSource, EnvironmentMode, TexGenMode};

fn combiner(
    function: CombineFunction,
    sources: [CombineSource; 3],
    operands: [CombineOperand; 3],
    scale: f32,
) -> Combiner {
    let function = match function {
        CombineFunction::Replace => gl_raster::CombineFunction::Replace,
        CombineFunction::Modulate => gl_raster::CombineFunction::Modulate,
        CombineFunction::Add => gl_raster::CombineFunction::Add,
        CombineFunction::AddSigned => gl_raster::CombineFunction::AddSigned,
        CombineFunction::Interpolate => gl_raster::CombineFunction::Interpolate,
        CombineFunction::Subtract => gl_raster::CombineFunction::Subtract,
        CombineFunction::Dot3Rgb => gl_raster::CombineFunction::Dot3Rgb,
        CombineFunction::Dot3Rgba => gl_raster::CombineFunction::Dot3Rgba,
    };
    let sources = sources.map(|source| match source {
        CombineSource::Texture => Source::Texture,
        CombineSource::NthTexture(unit) => Source::Unit(unit as u8),
        CombineSource::Constant => Source::Constant,
        CombineSource::PrimaryColor => Source::Primary,
        CombineSource::Previous => Source::Previous,
    });
    let operands = operands.map(|operand| match operand {
        CombineOperand::SrcColor => Operand::Color,
        CombineOperand::OneMinusSrcColor => Operand::OneMinusColor,
        CombineOperand::SrcAlpha => Operand::Alpha,
        CombineOperand::OneMinusSrcAlpha => Operand::OneMinusAlpha,
    });
    Combiner { function, arguments: from_fn(|at| (sources[at], operands[at])), scale }
}

impl Context {
    /// The enabled target of the highest priority.
    pub(crate) fn enabled_kind(&self, unit: usize) -> Option<TextureKind> {
        match &self.state {
            state if state.texture_cube_map(unit) => Some(TextureKind::Cube),
            state if state.texture_3d(unit) => Some(TextureKind::D3),
            state if state.texture_2d(unit) => Some(TextureKind::D2),
            state if state.texture_1d(unit) => Some(TextureKind::D1),
            _ => None,
        }
    }

    /// A unit whose texture is incomplete counts as disabled (§3.8.10).
    pub(super) fn derive_texturing(&mut self) {
        let previous = std::mem::take(&mut self.derived.textured_units);
        self.derived.incomplete.clear();
        for unit in 0..self.unit_count() {
            let sampled = self.enabled_kind(unit).map(|kind| (kind, self.bound_texture(unit, kind).lock().sampled()));
            if let Some((_, Ok(texture))) = sampled {
                self.derived.textured_units |= 1 << unit;
                *self.renderer.texture_unit_mut(unit) = TextureUnit {
                    texture: Some(texture),
                    environment: self.environment(unit),
                    color: self.state.texture_env_color(unit),
                    lod_bias: self.state.texture_lod_bias(unit),
                };
                self.derive_texture_coordinates(unit);
                continue;
            }
            if let Some((kind, Err(why))) = sampled {
                self.derived.incomplete.push((unit, kind, why));
            }
            if previous >> unit & 1 != 0 {
                self.renderer.texture_unit_mut(unit).texture = None;
            }
        }
        if !self.is_rendering() {
            self.derive_texture_coordinates(0);
        }
    }

    /// The raster position has coordinates for every unit, with a texture or without.
    pub(crate) fn derive_idle_texture_coordinates(&mut self) {
        let textured = self.derived.textured_units;
        (0..self.unit_count())
            .filter(|unit| textured >> unit & 1 == 0)
            .for_each(|unit| self.derive_texture_coordinates(unit));
    }

    fn derive_texture_coordinates(&mut self, unit: usize) {
        let state = &self.state;
        let enabled = [
            state.texture_gen_s(unit),
            state.texture_gen_t(unit),
            state.texture_gen_r(unit),
            state.texture_gen_q(unit),
        ];
        let generator = |at: usize| match state.texture_gen_mode(at) {
            TexGenMode::ObjectLinear => TexGen::ObjectLinear(state.object_plane(at)),
            TexGenMode::EyeLinear => TexGen::EyeLinear(state.eye_plane(at)),
            TexGenMode::SphereMap => TexGen::SphereMap,
            TexGenMode::NormalMap => TexGen::NormalMap,
            TexGenMode::ReflectionMap => TexGen::ReflectionMap,
        };
        let generate = from_fn(|coordinate| enabled[coordinate].then(|| generator(4 * unit + coordinate)));
        *self.renderer.tex_coord_transform_mut(unit) =
            TexCoordTransform { generate, matrix: self.texture_matrix(unit) };
    }

    fn environment(&self, unit: usize) -> Environment {
        let state = &self.state;
        match state.texture_env_mode(unit) {
            EnvironmentMode::Replace => Environment::Replace,
            EnvironmentMode::Modulate => Environment::Modulate,
            EnvironmentMode::Decal => Environment::Decal,
            EnvironmentMode::Blend => Environment::Blend,
            EnvironmentMode::Add => Environment::Add,
            EnvironmentMode::Combine => Environment::Combine {
                rgb: combiner(
                    state.combine_rgb(unit),
                    [state.src0_rgb(unit), state.src1_rgb(unit), state.src2_rgb(unit)],
                    [state.operand0_rgb(unit), state.operand1_rgb(unit), state.operand2_rgb(unit)],
                    state.rgb_scale(unit),
                ),
                alpha: combiner(
                    state.combine_alpha(unit),
                    [state.src0_alpha(unit), state.src1_alpha(unit), state.src2_alpha(unit)],
                    [state.operand0_alpha(unit), state.operand1_alpha(unit), state.operand2_alpha(unit)],
                    state.alpha_scale(unit),
                ),
            },
        }
    }
}

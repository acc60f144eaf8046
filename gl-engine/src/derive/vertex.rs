//! Transformation and lighting (§2.11, §2.14).

use std::array::from_fn;

use gl_raster::{ColorMaterial, Faces, Light, Material, Rect, Transform};

use crate::Context;
use crate::generated::enums::{ColorControl, Face, TrackedMaterial};

impl From<Face> for Faces {
    fn from(face: Face) -> Self {
        match face {
            Face::Front => Self::Front,
            Face::Back => Self::Back,
            Face::FrontAndBack => Self::Both,
        }
    }
}

impl From<TrackedMaterial> for ColorMaterial {
    fn from(tracked: TrackedMaterial) -> Self {
        match tracked {
            TrackedMaterial::Emission => Self::Emission,
            TrackedMaterial::Ambient => Self::Ambient,
            TrackedMaterial::Diffuse => Self::Diffuse,
            TrackedMaterial::Specular => Self::Specular,
            TrackedMaterial::AmbientAndDiffuse => Self::AmbientAndDiffuse,
        }
    }
}

/// A viewport or a scissor box, whose sizes are never negative.
pub(super) fn rect([x, y, width, height]: [i32; 4]) -> Rect {
    Rect::new(x, y, width as u32, height as u32)
}

impl Context {
    pub(super) fn derive_transform(&mut self) {
        let state = &self.state;
        *self.renderer.transform_mut() = Transform {
            modelview: self.modelview_matrix(),
            projection: self.projection_matrix(),
            viewport: rect(state.viewport()),
            depth_range: state.depth_range().map(|depth| depth as f32),
            normalize: state.normalize(),
            rescale_normal: state.rescale_normal(),
            clip_planes: from_fn(|at| {
                state.clip_plane_enabled(at).then(|| state.clip_plane(at).map(|part| part as f32))
            }),
        };
    }

    pub(crate) fn materials(&self) -> [Material; 2] {
        from_fn(|face| Material {
            ambient: self.state.material_ambient(face),
            diffuse: self.state.material_diffuse(face),
            specular: self.state.material_specular(face),
            emission: self.state.material_emission(face),
            shininess: self.state.material_shininess(face),
        })
    }

    pub(super) fn derive_lighting(&mut self) {
        if !self.state.lighting() {
            self.renderer.lighting_mut().enabled = false;
            return;
        }
        let materials = self.materials();
        let (state, lighting) = (&self.state, self.renderer.lighting_mut());
        for (at, light) in lighting.lights.iter_mut().enumerate() {
            *light = state.light_enabled(at).then(|| Light {
                ambient: state.light_ambient(at),
                diffuse: state.light_diffuse(at),
                specular: state.light_specular(at),
                position: state.light_position(at),
                spot_direction: state.spot_direction(at),
                spot_exponent: state.spot_exponent(at),
                spot_cutoff: state.spot_cutoff(at),
                attenuation: [
                    state.constant_attenuation(at),
                    state.linear_attenuation(at),
                    state.quadratic_attenuation(at),
                ],
            });
        }
        lighting.enabled = true;
        lighting.materials = materials;
        lighting.color_material = state
            .color_material()
            .then(|| (state.color_material_face().into(), state.color_material_parameter().into()));
        lighting.scene_ambient = state.light_model_ambient();
        lighting.local_viewer = state.light_model_local_viewer();
        lighting.two_sided = state.light_model_two_side();
        lighting.separate_specular = state.light_model_color_control() == ColorControl::SeparateSpecularColor;
    }
}

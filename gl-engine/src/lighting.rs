//! Lights, materials and shading (§2.14).

use std::ops::Range;

use crate::caller::{Output, with_default_floats};
use crate::generated::enums::{Face, LightName, LightQuery, MaterialQuery, ShadeModel, TrackedMaterial};
use crate::generated::settings::{LightModelParameter, LightParameter, MaterialParameter};
use crate::number::Answer;
use crate::{Context, matrix};

impl Face {
    /// The front is 0, and the back 1.
    #[inline]
    pub(crate) fn indices(self) -> Range<usize> {
        match self {
            Face::Front => 0..1,
            Face::Back => 1..2,
            Face::FrontAndBack => 0..2,
        }
    }
}

impl Context {
    /// Keeps position and direction in eye coordinates, by the modelview matrix of this moment.
    #[inline(always)]
    pub(crate) fn light(&mut self, light: LightName, setting: LightParameter) {
        let in_eye_coordinates = |vector| with_default_floats(|| matrix::transform(&self.modelview_matrix(), vector));
        let setting = match setting {
            LightParameter::Position(position) => LightParameter::Position(in_eye_coordinates(position)),
            LightParameter::SpotDirection([x, y, z]) => {
                let [x, y, z, _] = in_eye_coordinates([x, y, z, 0.0]);
                LightParameter::SpotDirection([x, y, z])
            }
            other => other,
        };
        self.store_light(light.0, setting);
    }

    #[inline]
    pub(crate) fn light_model(&mut self, setting: LightModelParameter) {
        self.store_light_model(setting);
    }

    #[inline(always)]
    pub(crate) fn material(&mut self, face: Face, setting: MaterialParameter) {
        for face in face.indices() {
            self.store_material(face, setting);
        }
        if self.state.color_material() {
            self.track_color(); // What follows the current colour cannot be set.
        }
        if self.is_inside_begin_end() {
            self.change_material_within_primitive();
        }
    }

    #[inline]
    pub(crate) fn set_ambient_and_diffuse(&mut self, face: usize, color: [f32; 4]) {
        self.state.set_material_ambient(face, color);
        self.state.set_material_diffuse(face, color);
    }

    pub(crate) fn color_material(&mut self, face: Face, tracked: TrackedMaterial) {
        self.state.set_color_material_face(face);
        self.state.set_color_material_parameter(tracked);
        if self.state.color_material() {
            self.track_color();
        }
    }

    /// Gives the tracked materials the current colour (§2.14.3).
    pub(crate) fn track_color(&mut self) {
        // The renderer tracks each vertex's colour itself, so nothing of its state goes stale.
        let (color, stale) = (self.state.current_color(), self.state.stale);
        for face in self.state.color_material_face().indices() {
            match self.state.color_material_parameter() {
                TrackedMaterial::Emission => self.state.set_material_emission(face, color),
                TrackedMaterial::Ambient => self.state.set_material_ambient(face, color),
                TrackedMaterial::Diffuse => self.state.set_material_diffuse(face, color),
                TrackedMaterial::Specular => self.state.set_material_specular(face, color),
                TrackedMaterial::AmbientAndDiffuse => self.set_ambient_and_diffuse(face, color),
            }
        }
        self.state.stale = stale;
    }

    #[inline]
    pub(crate) fn shade_model(&mut self, model: ShadeModel) {
        self.state.set_shade_model(model);
    }

    pub(crate) fn get_light<T: Answer>(&self, light: LightName, name: LightQuery, out: Output<T>) {
        self.answer_get_light(light.0, name, out);
    }

    pub(crate) fn get_material<T: Answer>(&self, face: Face, name: MaterialQuery, out: Output<T>) {
        self.answer_get_material(face.indices().start, name, out);
    }
}

//! Texture environments (§3.8.13), and the generation of texture coordinates (§2.11.4).

use crate::caller::Output;
use crate::generated::enums::{TexEnvQuery, TexEnvTarget, TexGenQuery, TextureCoordinate};
use crate::generated::settings::{TexEnvParameter, TexGenParameter};
use crate::number::Answer;
use crate::{Context, matrix};

impl Context {
    #[inline]
    pub(crate) fn tex_env(&mut self, _: TexEnvTarget, setting: TexEnvParameter) {
        self.store_tex_env(setting);
    }

    pub(crate) fn get_tex_env<T: Answer>(&self, _: TexEnvTarget, name: TexEnvQuery, out: Output<T>) {
        self.answer_get_tex_env(name, out);
    }

    fn generator(&self, coordinate: TextureCoordinate) -> usize {
        4 * self.selected_unit() + (coordinate.raw() - TextureCoordinate::S.raw()) as usize
    }

    /// Keeps an eye plane in eye coordinates, by the modelview matrix of this moment.
    pub(crate) fn tex_gen(&mut self, coordinate: TextureCoordinate, mut setting: TexGenParameter) {
        if let TexGenParameter::EyePlane(plane) = &mut setting {
            *plane = matrix::transform_plane(&self.modelview_matrix(), plane.map(f64::from)).map(|part| part as f32);
        }
        self.store_tex_gen(self.generator(coordinate), setting);
    }

    pub(crate) fn get_tex_gen<T: Answer>(&self, coordinate: TextureCoordinate, name: TexGenQuery, out: Output<T>) {
        self.answer_get_tex_gen(self.generator(coordinate), name, out);
    }
}

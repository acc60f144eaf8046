//! The parameters of texture objects (§3.8.4), and how GL_TEXTURE_BIT saves them (§6.1.14).
//!
//! A push saves those of the objects that are bound. That is put off until one is changed, unless another context
//! could change it unseen.

use gl_raster::TextureKind;

use super::objects::{binding_variable, bindings};
use super::{KINDS, Texture};
use crate::Context;
use crate::caller::Output;
use crate::generated::enums::{TextureQuery, TextureTarget};
use crate::generated::settings::TexParameter;
use crate::generated::variables::{AttribMask, TextureState};
use crate::number::{Answer, clamp_unit};
use crate::objects::{Handle, lock};
use crate::state::Stale;

pub struct SavedParameters {
    /// The place of the push in the attribute stack.
    frame: usize,
    mask: AttribMask,
    texture: Handle<Texture>,
    state: TextureState,
}

impl Context {
    pub(crate) fn tex_parameter(&mut self, target: TextureTarget, setting: TexParameter) {
        if self.state.server.depth() > 0 || self.watch.is_some() {
            return self
                .change_parameters(&self.texture_of(target).clone(), |state| state.store_tex_parameter(setting));
        }
        // Nobody needs the old values, and programs set the same ones again for each frame.
        let mut texture = self.texture(target);
        if !texture.state.has_tex_parameter(setting) {
            texture.state.store_tex_parameter(setting);
            texture.sampled = None;
            drop(texture);
            self.state.stale |= Stale::TEXTURE;
        }
    }

    pub(crate) fn get_tex_parameter<T: Answer>(&self, target: TextureTarget, name: TextureQuery, out: Output<T>) {
        self.texture(target).state.answer_get_tex_parameter(name, out);
    }

    /// Names without an object are ignored.
    pub(crate) fn prioritize_textures(&mut self, _count: i32, names: &[u32], priorities: &[f32]) {
        for (name, priority) in names.iter().zip(priorities) {
            let texture = lock(&self.shared.textures).get(*name).cloned();
            if let Some(texture) = texture {
                self.change_parameters(&texture, |state| state.priority = clamp_unit(*priority));
            }
        }
    }

    pub(super) fn change_parameters(&mut self, handle: &Handle<Texture>, change: impl FnOnce(&mut TextureState)) {
        let mut texture = handle.lock();
        let before = texture.state;
        change(&mut texture.state);
        if texture.state != before {
            texture.sampled = None;
            let (kind, after) = (texture.kind, texture.state);
            drop(texture);
            self.state.stale |= Stale::TEXTURE;
            self.save_parameters(handle, kind, before);
            self.note_texture_parameters(handle, kind, &before, &after);
        }
    }

    /// Whether a texture was bound to any unit at the push of a frame.
    fn was_bound_at(&self, frame: usize, texture: &Handle<Texture>, kind: TextureKind) -> bool {
        let values = self.state.server.values_at(frame, binding_variable(kind)).unwrap_or(&self.state.values);
        let default = &self.textures.defaults[kind as usize];
        let mut bound = bindings(values, kind)[..self.unit_count()].iter();
        bound.any(|binding| binding.0.as_ref().unwrap_or(default).identity() == texture.identity())
    }

    fn save_parameters(&mut self, texture: &Handle<Texture>, kind: TextureKind, state: TextureState) {
        for frame in 0..self.state.server.depth() {
            let mask = AttribMask::from_bits_retain(self.state.server.frames()[frame].mask);
            let is_saved =
                |saved: &SavedParameters| saved.frame == frame && saved.texture.identity() == texture.identity();
            if mask.intersects(TextureState::GROUPS)
                && !self.textures.saved.iter().any(is_saved)
                && self.was_bound_at(frame, texture, kind)
            {
                self.textures.saved.push(SavedParameters { frame, mask, texture: texture.clone(), state });
            }
        }
    }

    /// Saves, for the push that has just been made, the parameters that other contexts could change.
    #[inline(never)]
    pub(crate) fn save_bound_textures(&mut self, mask: AttribMask) {
        let frame = self.state.server.depth() - 1;
        for texture in KINDS.into_iter().flat_map(|kind| bindings(&self.state.values, kind)).flat_map(|bound| &bound.0)
        {
            let state = texture.lock().state;
            self.textures.saved.push(SavedParameters { frame, mask, texture: texture.clone(), state });
        }
    }

    /// Follows a pop.
    #[inline(always)]
    pub(crate) fn restore_texture_parameters(&mut self) {
        if !self.textures.saved.is_empty() {
            self.restore_saved_parameters();
        }
    }

    #[inline(never)]
    fn restore_saved_parameters(&mut self) {
        let depth = self.state.server.depth();
        for saved in self.textures.saved.extract_if(.., |saved| saved.frame >= depth) {
            let mut texture = saved.texture.lock();
            if texture.state != saved.state {
                texture.state.restore(&saved.state, saved.mask);
                texture.sampled = None;
                self.state.stale |= Stale::TEXTURE;
            }
        }
    }

    /// Gives the textures that are bound here the parameters of those that are bound in `source`.
    pub(crate) fn copy_texture_parameters(&mut self, source: &Context, mask: AttribMask) {
        for (unit, kind) in (0..self.unit_count()).rev().flat_map(|unit| KINDS.map(|kind| (unit, kind))) {
            let state = source.bound_texture(unit, kind).lock().state;
            self.change_parameters(&self.bound_texture(unit, kind).clone(), |own| own.restore(&state, mask));
        }
    }
}

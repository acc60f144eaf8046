//! Mipmap generation (§3.8.8; ARB_framebuffer_object).

use gl_raster::{OutOfMemory, downsample};

use super::Storage;
use super::objects::Level;
use crate::Context;
use crate::generated::enums::TextureTarget;
use crate::generated::variables::ImageState;
use crate::state::Stale;

impl Context {
    pub(crate) fn generate_mipmap(&mut self, target: TextureTarget) -> Result<(), OutOfMemory> {
        let faces = self.texture(target).faces();
        (0..faces).try_for_each(|face| self.generate_levels(target, face))
    }

    /// Replaces the levels of one face after the base level. Indices have no mean, so a paletted texture gets none.
    pub(super) fn generate_levels(&mut self, target: TextureTarget, face: usize) -> Result<(), OutOfMemory> {
        let handle = self.texture_of(target).clone();
        let mut texture = handle.lock();
        let (first, last) = (texture.state.base_level as usize, texture.state.max_level as usize);
        let Some(base) = texture.level(face, first) else { return Ok(()) };
        let (mut state, mut storage) = (base.state, base.storage.clone());
        if storage.components.is_indexed() || texture.is_empty(&state) {
            return Ok(());
        }
        storage.images().for_each(|image| self.finish_using(image));
        self.state.stale |= Stale::TEXTURE | Stale::TARGET;
        let last = last.min(self.max_size(texture.kind).ilog2() as usize);
        for number in first + 1..=last {
            let Some(size) = texture.next_size(state.size(), state.border) else { break };
            state = ImageState::new(state.internal_format, size, state.border);
            let smaller =
                storage.images().next().map(|image| downsample(image, texture.kind, state.border > 0)).transpose()?;
            // Nor have stencil values, which start as zeros.
            let stencil =
                storage.components.has_stencil().then(|| Storage::stencil_image(size.map(|extent| extent as u32)));
            storage = Storage::of(storage.components, [smaller, stencil.transpose()?]);
            texture.set_level(face, number, Level { state, storage: storage.clone(), indices: Vec::new() });
        }
        Ok(())
    }
}

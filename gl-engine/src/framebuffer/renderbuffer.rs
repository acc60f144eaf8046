//! Renderbuffer objects (ARB_framebuffer_object, §4.4.2.1).

use gl_raster::OutOfMemory;

use crate::Context;
use crate::caller::Output;
use crate::generated::enums::{InternalFormat, RenderbufferQuery, RenderbufferTarget};
use crate::generated::variables::RenderbufferState;
use crate::limits::SAMPLES;
use crate::objects::{Binding, lock};
use crate::state::Stale;
use crate::texture::Storage;

#[derive(Default)]
pub struct Renderbuffer {
    state: RenderbufferState,
    pub(super) storage: Storage,
}

impl Context {
    pub(crate) fn gen_renderbuffers(&mut self, count: i32, names: Output<u32>) -> Result<(), OutOfMemory> {
        lock(&self.shared.renderbuffers).generate(count, names)
    }

    pub(crate) fn is_renderbuffer(&self, name: u32) -> bool {
        lock(&self.shared.renderbuffers).get(name).is_some()
    }

    pub(crate) fn bind_renderbuffer(&mut self, _: RenderbufferTarget, name: u32) {
        let binding = lock(&self.shared.renderbuffers).bind(name, Renderbuffer::default);
        self.state.set_renderbuffer_binding(binding);
    }

    pub(crate) fn delete_renderbuffers(&mut self, _count: i32, names: &[u32]) {
        let deleted = lock(&self.shared.renderbuffers).delete(names);
        for renderbuffer in deleted {
            self.detach_from_framebuffers(renderbuffer.identity());
            if self.state.renderbuffer_binding().is(&renderbuffer) {
                self.state.set_renderbuffer_binding(Binding(None));
            }
        }
    }

    pub(crate) fn renderbuffer_storage(
        &mut self,
        target: RenderbufferTarget,
        format: InternalFormat,
        width: i32,
        height: i32,
    ) -> Result<(), OutOfMemory> {
        self.renderbuffer_storage_multisample(target, 0, format, width, height)
    }

    /// Any number of samples but 0 gives the one number that there is.
    pub(crate) fn renderbuffer_storage_multisample(
        &mut self,
        _: RenderbufferTarget,
        samples: i32,
        internal_format: InternalFormat,
        width: i32,
        height: i32,
    ) -> Result<(), OutOfMemory> {
        let storage = Storage::new(internal_format.components(), [width as u32, height as u32, 1], samples > 0)?;
        let sizes = storage.components.as_buffer();
        let state = RenderbufferState {
            width,
            height,
            samples: if samples > 0 { SAMPLES } else { 0 },
            internal_format,
            red_size: sizes.red,
            green_size: sizes.green,
            blue_size: sizes.blue,
            alpha_size: sizes.alpha,
            depth_size: sizes.depth,
            stencil_size: sizes.stencil,
        };
        if let Some(renderbuffer) = &self.state.renderbuffer_binding().0 {
            *renderbuffer.lock() = Renderbuffer { state, storage };
        }
        self.state.stale |= Stale::TARGET;
        Ok(())
    }

    pub(crate) fn get_renderbuffer_parameter(&self, _: RenderbufferTarget, name: RenderbufferQuery, out: Output<i32>) {
        if let Some(renderbuffer) = &self.state.renderbuffer_binding().0 {
            renderbuffer.lock().state.answer_get_renderbuffer_parameter(name, out);
        }
    }
}

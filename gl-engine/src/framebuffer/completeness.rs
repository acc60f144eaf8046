//! Framebuffer completeness (ARB_framebuffer_object, §4.4.4).

use gl_raster::Format;

use super::objects::{AttachedImage, DEPTH_SLOT, STENCIL_SLOT};
use super::{Framebuffer, Side};
use crate::Context;
use crate::generated::enums::FramebufferTarget;
use crate::generated::gl;

/// Whether an image is of the kind that its slot needs, and not empty.
fn fits(slot: usize, image: &AttachedImage) -> bool {
    let format = match slot {
        DEPTH_SLOT => Format::Depth,
        STENCIL_SLOT => Format::Stencil,
        _ => Format::Rgba8,
    };
    let [width, height, layers] = image.storage.size();
    let is_renderable = image.plane(format).is_some() && !image.storage.components.is_indexed();
    is_renderable && width > 0 && height > 0 && image.layer < layers
}

impl Framebuffer {
    /// A draw or read buffer without an image is no fault: OpenGL 4.1 dropped that rule, and programs that attach a
    /// depth image alone rely on it.
    fn status(&self) -> u32 {
        let images: Vec<_> = self.images().collect();
        let Some((_, first)) = images.first() else { return gl::GL_FRAMEBUFFER_INCOMPLETE_MISSING_ATTACHMENT };
        if !images.iter().all(|(slot, image)| fits(*slot, image)) {
            gl::GL_FRAMEBUFFER_INCOMPLETE_ATTACHMENT
        } else if images.iter().any(|(_, image)| image.storage.is_multisampled() != first.storage.is_multisampled()) {
            gl::GL_FRAMEBUFFER_INCOMPLETE_MULTISAMPLE
        } else {
            gl::GL_FRAMEBUFFER_COMPLETE
        }
    }
}

impl Context {
    pub(crate) fn framebuffer_status(&self, side: Side) -> u32 {
        match &self.framebuffer(side).0 {
            Some(framebuffer) => framebuffer.lock().status(),
            None if self.window.drawable(side).is_none() => gl::GL_FRAMEBUFFER_UNDEFINED,
            None => gl::GL_FRAMEBUFFER_COMPLETE,
        }
    }

    pub(crate) fn check_framebuffer_status(&self, target: FramebufferTarget) -> u32 {
        self.framebuffer_status(target.side())
    }
}

//! The buffers that the renderer draws to.

use gl_raster::{Image, Target};

use crate::Context;
use crate::drawable::whole;
use crate::framebuffer::Side;
use crate::generated::gl;
use crate::state::Stale;
use crate::texture::Components;

impl Context {
    pub(super) fn derive_target(&mut self) {
        self.expand_drawn_luminance();
        self.derived.target_is_complete = self.framebuffer_status(Side::Draw) == gl::GL_FRAMEBUFFER_COMPLETE;
        let buffers = if self.derived.target_is_complete { self.buffers(Side::Draw) } else { Default::default() };
        self.derived.draws_to_front = buffers.includes_front;
        self.derived.reduced_plane = buffers.colors.iter().find(|plane| plane.components.is_reduced()).cloned();
        let colors = buffers.colors.iter().map(Into::into).collect();
        self.renderer.set_target(Target { colors, depth: buffers.depth, stencil: buffers.stencil });
    }

    /// Whether a framebuffer object is bound that cannot be used.
    #[inline(always)]
    pub(crate) fn is_incomplete(&self, side: Side) -> bool {
        let is_known_complete =
            || side == Side::Draw && self.derived.target_is_complete && !self.state.stale.contains(Stale::TARGET);
        self.framebuffer(side).0.is_some()
            && !is_known_complete()
            && self.framebuffer_status(side) != gl::GL_FRAMEBUFFER_COMPLETE
    }

    /// Follows [`Self::prepare`] when the target is about to change.
    #[inline(always)]
    pub(crate) fn note_drawing(&mut self) {
        self.window.front_is_drawn |= self.derived.draws_to_front;
        if let Some(watch) = &mut self.watch {
            watch.has_drawn = true;
        }
        if let Some(plane) = &self.derived.reduced_plane {
            self.derived.reduced_plane_is_drawn = true;
            // The next drawing may blend with an alpha that must be the intensity.
            if plane.components == Components::Intensity {
                self.state.stale |= Stale::TARGET;
            }
        }
    }

    /// Gives the texels of a luminance or intensity image, whose red alone counts once it is drawn to, the other
    /// components that sampling expects.
    pub(crate) fn expand_drawn_luminance(&mut self) {
        if std::mem::take(&mut self.derived.reduced_plane_is_drawn)
            && let Some(plane) = self.derived.reduced_plane.clone()
        {
            let (image, layer) = (&plane.attachment.image, plane.attachment.layer);
            self.renderer.finish_using(image);
            let expanded = image.write_rgba8(layer, whole(image), |_, row| plane.components.expand_row(row));
            self.conclude(expanded)
        }
    }

    /// Completes the drawing that samples an image or draws into it.
    pub(crate) fn finish_using(&mut self, image: &Image) {
        self.draw_pending_vertices();
        self.expand_drawn_luminance();
        self.renderer.finish_using(image);
    }
}

//! The error conditions that no template fits. Each is true when its call must fail; `conditions.txt` in the table's
//! corrections says what each means, and where the specification has it.

use gl_raster::TextureKind;

use crate::Context;
use crate::framebuffer::Side;
use crate::generated::enums::{
    Attachment, BufferTarget, ColorBuffer, FramebufferTarget, MapTarget, OcclusionTarget, PixelFormat, TextureTarget,
};
use crate::generated::gl;
use crate::objects::lock;

/// Buffer objects and arrays.
impl Context {
    pub(crate) fn no_buffer_bound(&self, target: BufferTarget) -> bool {
        self.bound_buffer(target).is_none()
    }

    pub(crate) fn buffer_is_mapped(&self, target: BufferTarget) -> bool {
        self.bound_buffer(target).is_some_and(|buffer| buffer.state.mapped)
    }

    pub(crate) fn buffer_is_unmapped(&self, target: BufferTarget) -> bool {
        !self.buffer_is_mapped(target)
    }

    pub(crate) fn outside_buffer(&self, target: BufferTarget, offset: isize, size: isize) -> bool {
        self.bound_buffer(target).is_some_and(|buffer| offset.saturating_add(size) > buffer.data.len() as isize)
    }

    pub(crate) fn elements_are_mapped(&self) -> bool {
        self.state.element_array_buffer_binding().is_mapped()
    }

    pub(crate) fn any_is_negative(&self, numbers: &[i32]) -> bool {
        numbers.iter().any(|number| *number < 0)
    }

    pub(crate) fn stride_is_too_small(&self, target: MapTarget, stride: i32) -> bool {
        stride < target.components() as i32
    }
}

/// Textures.
impl Context {
    pub(crate) fn any_is_no_texture(&self, names: &[u32]) -> bool {
        names.iter().any(|name| !self.is_texture(*name))
    }

    #[inline]
    pub(crate) fn texture_has_other_target(&self, target: TextureTarget, name: u32) -> bool {
        name != 0 && self.kind_of_texture(name).is_some_and(|kind| kind != target.kind())
    }

    pub(crate) fn image_is_too_large(
        &self,
        target: TextureTarget,
        level: i32,
        width: i32,
        height: i32,
        depth: i32,
        border: i32,
    ) -> bool {
        !target.is_proxy() && !self.supports_size(target.kind(), level, [width, height, depth], border)
    }

    pub(crate) fn level_is_undefined(&self, target: TextureTarget, level: i32) -> bool {
        self.level_state(target, level).is_none()
    }

    pub(crate) fn outside_level(&self, target: TextureTarget, level: i32, axis: usize, offset: i32, size: i32) -> bool {
        self.level_state(target, level).is_some_and(|image| {
            let border = if axis < target.kind().dimensions() { image.border } else { 0 };
            offset < -border || offset.saturating_add(size) > image.size()[axis] - border
        })
    }

    pub(crate) fn format_misfits_level(&self, target: TextureTarget, level: i32, format: PixelFormat) -> bool {
        let components = self.level_components(target, level);
        components.has_depth() != format.has_depth() || components.is_indexed() && format != PixelFormat::ColorIndex
    }

    pub(crate) fn source_misfits_level(&self, target: TextureTarget, level: i32) -> bool {
        let components = self.level_components(target, level);
        components.is_indexed()
            || self.source_lacks(if components.has_depth() { gl::GL_DEPTH } else { gl::GL_COLOR })
            || components.has_stencil() && self.source_lacks(gl::GL_STENCIL)
    }

    pub(crate) fn level_lacks(&self, target: TextureTarget, level: i32, format: PixelFormat) -> bool {
        let components = self.level_components(target, level);
        !self.level_is_undefined(target, level)
            && (components.has_depth() != format.has_depth()
                || format.has_stencil() && !components.has_stencil()
                || format == PixelFormat::ColorIndex && !components.is_indexed())
    }

    pub(crate) fn level_is_uncompressed(&self, target: TextureTarget, level: i32) -> bool {
        !self.level_state(target, level).is_some_and(|image| image.compressed)
    }

    pub(crate) fn outside_palette(&self, target: TextureTarget, start: i32, count: i32) -> bool {
        start.saturating_add(count) > self.palette_width(target)
    }

    pub(crate) fn cube_is_incomplete(&self, target: TextureTarget) -> bool {
        target.kind() == TextureKind::Cube && self.texture(target).consistent_levels(false).is_err()
    }
}

/// Occlusion queries.
impl Context {
    pub(crate) fn query_is_active(&self, _: OcclusionTarget) -> bool {
        self.queries.active != 0
    }

    pub(crate) fn no_query_is_active(&self, target: OcclusionTarget) -> bool {
        !self.query_is_active(target)
    }

    pub(crate) fn is_active_query(&self, name: u32) -> bool {
        name != 0 && name == self.queries.active
    }

    pub(crate) fn is_no_query(&self, name: u32) -> bool {
        !self.is_query(name)
    }
}

/// Framebuffers.
impl Context {
    pub(crate) fn no_such_draw_buffer(&self, buffer: ColorBuffer) -> bool {
        !self.can_select(Side::Draw, buffer)
    }

    pub(crate) fn no_such_read_buffer(&self, buffer: ColorBuffer) -> bool {
        !self.can_select(Side::Read, buffer)
    }

    pub(crate) fn source_lacks(&self, kind: u32) -> bool {
        match kind {
            gl::GL_DEPTH => self.visual_of(Side::Read).depth_bits == 0,
            gl::GL_STENCIL => self.visual_of(Side::Read).stencil_bits == 0,
            _ => self.buffers(Side::Read).colors.is_empty(),
        }
    }

    #[inline(always)]
    pub(crate) fn draw_framebuffer_is_incomplete(&self) -> bool {
        self.is_incomplete(Side::Draw)
    }

    pub(crate) fn read_framebuffer_is_incomplete(&self) -> bool {
        self.is_incomplete(Side::Read)
    }

    pub(crate) fn source_is_multisampled(&self) -> bool {
        self.framebuffer(Side::Read).0.is_some() && self.visual_of(Side::Read).sample_buffers > 0
    }

    pub(crate) fn is_unknown_framebuffer(&self, name: u32) -> bool {
        !lock(&self.shared.framebuffers).is_used(name)
    }

    pub(crate) fn is_unknown_renderbuffer(&self, name: u32) -> bool {
        !lock(&self.shared.renderbuffers).is_used(name)
    }

    pub(crate) fn is_no_renderbuffer(&self, name: u32) -> bool {
        !self.is_renderbuffer(name)
    }

    pub(crate) fn is_no_texture_of(&self, name: u32, image_target: u32) -> bool {
        self.kind_of_texture(name)
            .is_none_or(|kind| Some(kind) != TextureTarget::from_raw(image_target).map(TextureTarget::kind))
    }

    pub(crate) fn attachment_is(&self, target: FramebufferTarget, attachment: Attachment, kind: u32) -> bool {
        self.attachment_state(target.side(), attachment).kind.raw() == kind
    }

    pub(crate) fn depth_and_stencil_differ(&self, target: FramebufferTarget) -> bool {
        self.has_separate_depth_and_stencil(target.side())
    }

    /// A buffer that either side lacks is left out of the copy, and so cannot differ.
    pub(crate) fn blit_formats_differ(&self, mask: u32) -> bool {
        let [draw, read] = [Side::Draw, Side::Read].map(|side| self.visual_of(side));
        let differ = |bit: u32, own: i32, other: i32| mask & bit != 0 && own.min(other) > 0 && own != other;
        differ(gl::GL_DEPTH_BUFFER_BIT, draw.depth_bits, read.depth_bits)
            || differ(gl::GL_STENCIL_BUFFER_BIT, draw.stencil_bits, read.stencil_bits)
    }

    #[expect(clippy::too_many_arguments, reason = "those of the command")]
    pub(crate) fn blit_samples_misfit(
        &self,
        mask: u32,
        x0: i32,
        y0: i32,
        x1: i32,
        y1: i32,
        to_x0: i32,
        to_y0: i32,
        to_x1: i32,
        to_y1: i32,
    ) -> bool {
        let [draw, read] = [Side::Draw, Side::Read].map(|side| self.buffers(side));
        let sizes_differ = (x0.abs_diff(x1), y0.abs_diff(y1)) != (to_x0.abs_diff(to_x1), to_y0.abs_diff(to_y1));
        // All colours are kept alike, and programs resolve RGBA into windows without alpha.
        let formats_differ = draw.colors.first().zip(read.colors.first()).is_some_and(|(to, from)| {
            to.components != from.components && (to.components.is_reduced() || from.components.is_reduced())
        });
        (draw.is_multisampled() || read.is_multisampled())
            && (sizes_differ || mask & gl::GL_COLOR_BUFFER_BIT != 0 && formats_differ)
    }
}

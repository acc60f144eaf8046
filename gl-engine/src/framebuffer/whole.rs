//! Clearing (§4.2.3), and copying between framebuffers (ARB_framebuffer_object, §4.3.3).

use gl_raster::{Blit, Clear, OutOfMemory};

use super::Side;
use crate::Context;
use crate::generated::enums::Filter;
use crate::generated::gl;
use crate::number::clamp_unit;

impl Context {
    #[inline]
    pub(crate) fn clear_color(&mut self, red: f32, green: f32, blue: f32, alpha: f32) {
        self.state.set_color_clear_value([red, green, blue, alpha].map(clamp_unit));
    }

    pub(crate) fn clear_index(&mut self, index: f32) {
        self.state.set_index_clear_value(index);
    }

    #[inline]
    pub(crate) fn clear_depth(&mut self, depth: f64) {
        self.state.set_depth_clear_value(clamp_unit(depth));
    }

    #[inline]
    pub(crate) fn clear_stencil(&mut self, value: i32) {
        self.state.set_stencil_clear_value(value);
    }

    pub(crate) fn clear(&mut self, mask: u32) -> Result<(), OutOfMemory> {
        if !self.is_rendering() {
            return Ok(());
        }
        let asks = |bit: u32| mask & bit != 0;
        if asks(gl::GL_COLOR_BUFFER_BIT) && !self.state.scissor_test() && self.state.color_writemask() == [true; 4] {
            self.spare_loading_front();
        }
        self.prepare_to_draw();
        self.renderer.clear(Clear {
            color: asks(gl::GL_COLOR_BUFFER_BIT).then_some(self.state.color_clear_value()),
            depth: asks(gl::GL_DEPTH_BUFFER_BIT).then_some(self.state.depth_clear_value() as f32),
            stencil: asks(gl::GL_STENCIL_BUFFER_BIT).then_some(self.state.stencil_clear_value() as u8),
        });
        if asks(gl::GL_ACCUM_BUFFER_BIT) { self.clear_accumulation() } else { Ok(()) }
    }

    /// A buffer that either framebuffer lacks is left out.
    #[expect(clippy::too_many_arguments, reason = "those of the command")]
    pub(crate) fn blit_framebuffer(
        &mut self,
        source_x0: i32,
        source_y0: i32,
        source_x1: i32,
        source_y1: i32,
        x0: i32,
        y0: i32,
        x1: i32,
        y1: i32,
        mask: u32,
        filter: Filter,
    ) {
        if source_x0 == source_x1 || source_y0 == source_y1 {
            return;
        }
        self.prepare_to_draw();
        self.expand_drawn_luminance();
        let source = self.buffers(Side::Read);
        let asks = |bit: u32| mask & bit != 0;
        self.renderer.blit(&Blit {
            color: source.colors.first().map(Into::into).filter(|_| asks(gl::GL_COLOR_BUFFER_BIT)),
            depth: source.depth.filter(|_| asks(gl::GL_DEPTH_BUFFER_BIT)),
            stencil: source.stencil.filter(|_| asks(gl::GL_STENCIL_BUFFER_BIT)),
            source: [source_x0, source_y0, source_x1, source_y1],
            destination: [x0, y0, x1, y1],
            filter: filter.split().0,
        });
        self.note_drawing();
    }
}

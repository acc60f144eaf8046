//! The state of the per-fragment operations and the write masks (§4.1, §4.2.2).

use crate::Context;
use crate::generated::enums::{BlendEquation, BlendFactor, Comparison, LogicOp, StencilOp};
use crate::number::clamp_unit;

impl Context {
    #[inline]
    pub(crate) fn scissor(&mut self, x: i32, y: i32, width: i32, height: i32) {
        self.state.set_scissor_box([x, y, width, height]);
    }

    #[inline]
    pub(crate) fn sample_coverage(&mut self, value: f32, invert: bool) {
        self.state.set_sample_coverage_value(clamp_unit(value));
        self.state.set_sample_coverage_invert(invert);
    }

    #[inline]
    pub(crate) fn alpha_func(&mut self, function: Comparison, reference: f32) {
        self.state.set_alpha_test_func(function);
        self.state.set_alpha_test_ref(clamp_unit(reference));
    }

    /// The reference is clamped to the bits that a stencil buffer has, whether or not one is bound now.
    #[inline]
    pub(crate) fn stencil_func(&mut self, function: Comparison, reference: i32, mask: u32) {
        self.state.set_stencil_func(function);
        self.state.set_stencil_ref(reference.clamp(0, u8::MAX.into()));
        self.state.set_stencil_value_mask(mask);
    }

    #[inline]
    pub(crate) fn stencil_op(&mut self, fail: StencilOp, depth_fail: StencilOp, depth_pass: StencilOp) {
        self.state.set_stencil_fail(fail);
        self.state.set_stencil_pass_depth_fail(depth_fail);
        self.state.set_stencil_pass_depth_pass(depth_pass);
    }

    #[inline]
    pub(crate) fn depth_func(&mut self, function: Comparison) {
        self.state.set_depth_func(function);
    }

    #[inline]
    pub(crate) fn blend_equation(&mut self, equation: BlendEquation) {
        self.blend_equation_separate(equation, equation);
    }

    #[inline]
    pub(crate) fn blend_equation_separate(&mut self, color: BlendEquation, alpha: BlendEquation) {
        self.state.set_blend_equation(color);
        self.state.set_blend_equation_alpha(alpha);
    }

    #[inline]
    pub(crate) fn blend_func(&mut self, source: BlendFactor, destination: BlendFactor) {
        self.blend_func_separate(source, destination, source, destination);
    }

    #[inline]
    pub(crate) fn blend_func_separate(
        &mut self,
        source_rgb: BlendFactor,
        destination_rgb: BlendFactor,
        source_alpha: BlendFactor,
        destination_alpha: BlendFactor,
    ) {
        self.state.set_blend_src_rgb(source_rgb);
        self.state.set_blend_dst_rgb(destination_rgb);
        self.state.set_blend_src_alpha(source_alpha);
        self.state.set_blend_dst_alpha(destination_alpha);
    }

    /// The name that GL_BLEND_SRC_RGB had before OpenGL 1.4.
    #[inline]
    pub(crate) fn blend_src(&self) -> BlendFactor {
        self.state.blend_src_rgb()
    }

    #[inline]
    pub(crate) fn blend_dst(&self) -> BlendFactor {
        self.state.blend_dst_rgb()
    }

    #[inline]
    pub(crate) fn blend_color(&mut self, red: f32, green: f32, blue: f32, alpha: f32) {
        self.state.set_blend_color([red, green, blue, alpha].map(clamp_unit));
    }

    #[inline]
    pub(crate) fn logic_op(&mut self, operation: LogicOp) {
        self.state.set_logic_op_mode(operation);
    }

    #[inline]
    pub(crate) fn index_mask(&mut self, mask: u32) {
        self.state.set_index_writemask(mask);
    }

    #[inline]
    pub(crate) fn color_mask(&mut self, red: bool, green: bool, blue: bool, alpha: bool) {
        self.state.set_color_writemask([red, green, blue, alpha]);
    }

    #[inline]
    pub(crate) fn depth_mask(&mut self, flag: bool) {
        self.state.set_depth_writemask(flag);
    }

    #[inline]
    pub(crate) fn stencil_mask(&mut self, mask: u32) {
        self.state.set_stencil_writemask(mask);
    }
}

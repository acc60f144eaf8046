//! The per-fragment operations and the write masks (§4.1, §4.2.2).

use gl_raster::{Blend, BlendFunction, Compare, FragmentOps, StencilTest};

use super::vertex::rect;
use crate::Context;
use crate::generated::enums::{BlendEquation, BlendFactor, Comparison, LogicOp, StencilOp};

/// Converts an enum of the API into the renderer's, whose variants have the same names unless `=` gives another.
macro_rules! convert {
    ($from:ident => $to:ty: $($variant:ident $(= $other:ident)?),*) => {
        impl From<$from> for $to {
            #[inline]
            fn from(value: $from) -> Self {
                match value { $($from::$variant => convert!(@last $variant $($other)?)),* }
            }
        }
    };
    (@last $variant:ident) => { Self::$variant };
    (@last $variant:ident $other:ident) => { Self::$other };
}

convert!(Comparison => Compare:
    Never, Less, Equal, Lequal = LessEqual, Greater, Notequal = NotEqual, Gequal = GreaterEqual, Always);
convert!(StencilOp => gl_raster::StencilOp:
    Keep, Zero, Replace, Incr = Increment, Decr = Decrement, Invert, IncrWrap = IncrementWrap, DecrWrap = DecrementWrap);
convert!(BlendEquation => gl_raster::BlendEquation:
    FuncAdd = Add, FuncSubtract = Subtract, FuncReverseSubtract = ReverseSubtract, Min, Max);
convert!(BlendFactor => gl_raster::BlendFactor:
    Zero, One, SrcColor, OneMinusSrcColor, DstColor, OneMinusDstColor, SrcAlpha, OneMinusSrcAlpha, DstAlpha,
    OneMinusDstAlpha, ConstantColor, OneMinusConstantColor, ConstantAlpha, OneMinusConstantAlpha, SrcAlphaSaturate);
convert!(LogicOp => gl_raster::LogicOp:
    Clear, And, AndReverse, Copy, AndInverted, Noop, Xor, Or, Nor, Equiv, Invert, OrReverse, CopyInverted, OrInverted,
    Nand, Set);

impl Context {
    pub(super) fn derive_fragment_operations(&mut self) {
        let state = &self.state;
        let function = |equation: BlendEquation, source: BlendFactor, destination: BlendFactor| BlendFunction {
            equation: equation.into(),
            source: source.into(),
            destination: destination.into(),
        };
        *self.renderer.fragment_ops_mut() = FragmentOps {
            scissor: state.scissor_test().then(|| rect(state.scissor_box())),
            alpha_test: state.alpha_test().then(|| (state.alpha_test_func().into(), state.alpha_test_ref())),
            stencil_test: state.stencil_test().then(|| StencilTest {
                compare: state.stencil_func().into(),
                reference: state.stencil_ref() as u8,
                value_mask: state.stencil_value_mask() as u8,
                fail: state.stencil_fail().into(),
                depth_fail: state.stencil_pass_depth_fail().into(),
                depth_pass: state.stencil_pass_depth_pass().into(),
            }),
            depth_test: state.depth_test().then(|| state.depth_func().into()),
            blend: state.blend().then(|| Blend {
                rgb: function(state.blend_equation(), state.blend_src_rgb(), state.blend_dst_rgb()),
                alpha: function(state.blend_equation_alpha(), state.blend_src_alpha(), state.blend_dst_alpha()),
                color: state.blend_color(),
            }),
            logic_op: state.color_logic_op().then(|| state.logic_op_mode().into()),
            color_mask: state.color_writemask(),
            depth_mask: state.depth_writemask(),
            stencil_mask: state.stencil_writemask() as u8,
            count_samples: self.queries.active != 0,
        };
    }
}

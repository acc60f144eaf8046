//! The state of the per-fragment operations and the write masks (§4.1, §4.2.2).

use super::{Color, Compare};
use crate::Rect;

/// A test that is `None` is disabled.
#[derive(Clone, Debug, PartialEq)]
pub struct FragmentOps {
    pub scissor: Option<Rect>,
    /// The function and the reference value.
    pub alpha_test: Option<(Compare, f32)>,
    pub stencil_test: Option<StencilTest>,
    pub depth_test: Option<Compare>,
    pub blend: Option<Blend>,
    /// Takes the place of blending.
    pub logic_op: Option<LogicOp>,
    pub color_mask: [bool; 4],
    pub depth_mask: bool,
    pub stencil_mask: u8,
    /// Counts the samples that pass the depth test, for [`Renderer::take_sample_count`](crate::Renderer::take_sample_count).
    pub count_samples: bool,
}

impl FragmentOps {
    pub(crate) fn writes_color(&self) -> bool {
        self.color_mask != [false; 4]
    }
}

impl Default for FragmentOps {
    fn default() -> Self {
        Self {
            scissor: None,
            alpha_test: None,
            stencil_test: None,
            depth_test: None,
            blend: None,
            logic_op: None,
            color_mask: [true; 4],
            depth_mask: true,
            stencil_mask: 0xff,
            count_samples: false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct StencilTest {
    pub compare: Compare,
    pub reference: u8,
    pub value_mask: u8,
    pub fail: StencilOp,
    pub depth_fail: StencilOp,
    pub depth_pass: StencilOp,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StencilOp {
    Keep,
    Zero,
    Replace,
    Increment,
    Decrement,
    Invert,
    IncrementWrap,
    DecrementWrap,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Blend {
    pub rgb: BlendFunction,
    pub alpha: BlendFunction,
    pub color: Color,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BlendFunction {
    pub equation: BlendEquation,
    pub source: BlendFactor,
    pub destination: BlendFactor,
}

impl Default for BlendFunction {
    fn default() -> Self {
        Self { equation: BlendEquation::Add, source: BlendFactor::One, destination: BlendFactor::Zero }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlendEquation {
    Add,
    Subtract,
    ReverseSubtract,
    Min,
    Max,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BlendFactor {
    Zero,
    One,
    SrcColor,
    OneMinusSrcColor,
    DstColor,
    OneMinusDstColor,
    SrcAlpha,
    OneMinusSrcAlpha,
    DstAlpha,
    OneMinusDstAlpha,
    ConstantColor,
    OneMinusConstantColor,
    ConstantAlpha,
    OneMinusConstantAlpha,
    SrcAlphaSaturate,
}

/// In the order of table 4.2, which makes each number the operation's truth table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LogicOp {
    Clear,
    And,
    AndReverse,
    Copy,
    AndInverted,
    Noop,
    Xor,
    Or,
    Nor,
    Equiv,
    Invert,
    OrReverse,
    CopyInverted,
    OrInverted,
    Nand,
    Set,
}

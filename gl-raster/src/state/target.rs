//! What is drawn to.

use crate::Image;

/// The buffers that are drawn to. Drawing stays inside the smallest of them.
///
/// All must have the same number of samples. A buffer of the wrong format or sample count is left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Target {
    /// Up to [`MAX_DRAW_BUFFERS`](crate::MAX_DRAW_BUFFERS), which all get the same fragments.
    pub colors: Vec<ColorAttachment>,
    pub depth: Option<Attachment>,
    pub stencil: Option<Attachment>,
}

/// One layer of an image. Border texels count as pixels.
#[derive(Clone, Debug, PartialEq)]
pub struct Attachment {
    pub image: Image,
    pub layer: u32,
}

impl From<Image> for Attachment {
    fn from(image: Image) -> Self {
        Self { image, layer: 0 }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct ColorAttachment {
    pub attachment: Attachment,
    /// When false, blending reads the stored alpha as 1, and every pixel that is written gets alpha 1.
    pub has_alpha: bool,
}

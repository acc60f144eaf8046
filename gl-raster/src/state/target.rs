//! What is drawn to.

use crate::rect::Bounds;
use crate::{Format, Image, MAX_DRAW_BUFFERS, Rect};

/// The buffers that are drawn to. Drawing stays inside the smallest of them.
///
/// All must have the same number of samples. A buffer of the wrong format or sample count is left out.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Target {
    /// Up to [`MAX_DRAW_BUFFERS`], which all get the same fragments.
    pub colors: Vec<ColorAttachment>,
    pub depth: Option<Attachment>,
    pub stencil: Option<Attachment>,
}

impl Target {
    pub(crate) fn attachments(&self) -> impl Iterator<Item = &Attachment> {
        self.colors.iter().map(|color| &color.attachment).chain(&self.depth).chain(&self.stencil)
    }

    pub(crate) fn includes(&self, image: &Image) -> bool {
        self.attachments().any(|attachment| attachment.image == *image)
    }

    pub(crate) fn is_multisampled(&self) -> bool {
        self.attachments().next().is_some_and(|first| first.image.desc().multisampled)
    }

    /// The pixels that all buffers have.
    pub(crate) fn bounds(&self) -> Bounds {
        self.attachments().map(Attachment::bounds).reduce(Bounds::intersect).unwrap_or_default()
    }

    /// Leaves out the buffers that cannot be drawn to, and those that are named twice.
    pub(crate) fn usable(&self) -> Self {
        let multisampled = self.is_multisampled();
        let suits = |attachment: &Attachment, formats: &[Format]| {
            attachment.is_one_of(formats) && attachment.image.desc().multisampled == multisampled
        };
        let mut colors: Vec<ColorAttachment> = Vec::new();
        for color in self.colors.iter().take(MAX_DRAW_BUFFERS) {
            let is_new = colors.iter().all(|earlier| earlier.attachment != color.attachment);
            if is_new && suits(&color.attachment, &[Format::Rgba8, Format::RgbaF32]) {
                colors.push(color.clone());
            }
        }
        let depth = self.depth.clone().filter(|depth| suits(depth, &[Format::Depth]));
        Self { colors, depth, stencil: self.stencil.clone().filter(|stencil| suits(stencil, &[Format::Stencil])) }
    }
}

/// One layer of an image. Border texels count as pixels.
#[derive(Clone, Debug, PartialEq)]
pub struct Attachment {
    pub image: Image,
    pub layer: u32,
}

impl Attachment {
    pub(crate) fn bounds(&self) -> Bounds {
        Rect::new(0, 0, self.image.desc().width, self.image.desc().height).into()
    }

    /// Whether the layer exists, in one of these formats.
    pub(crate) fn is_one_of(&self, formats: &[Format]) -> bool {
        formats.contains(&self.image.desc().format) && self.layer < self.image.desc().layers
    }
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

//! The memory of a texture's level or of a renderbuffer.

use gl_raster::{Format, Image, ImageDesc, OutOfMemory};

use super::Components;

/// Clones share their pixels. A proxy has none.
#[derive(Clone, Default)]
pub struct Storage {
    pub components: Components,
    /// One for each format that the components need.
    images: [Option<Image>; 2],
}

impl Storage {
    pub fn new(
        components: Components,
        [width, height, layers]: [u32; 3],
        multisampled: bool,
    ) -> Result<Self, OutOfMemory> {
        let image = |format| Image::new(ImageDesc { format, width, height, layers, multisampled });
        let first = match components {
            Components::Stencil => Format::Stencil,
            _ if components.has_depth() => Format::Depth,
            _ => Format::Rgba8,
        };
        let second = (components == Components::DepthStencil).then(|| image(Format::Stencil)).transpose()?;
        Ok(Self { components, images: [Some(image(first)?), second] })
    }

    pub(super) fn stencil_image([width, height, layers]: [u32; 3]) -> Result<Image, OutOfMemory> {
        Image::new(ImageDesc { layers, ..ImageDesc::new(Format::Stencil, width, height) })
    }

    pub(super) fn of(components: Components, images: [Option<Image>; 2]) -> Self {
        Self { components, images }
    }

    pub fn images(&self) -> impl Iterator<Item = &Image> {
        self.images.iter().flatten()
    }

    pub fn image(&self, format: Format) -> Option<&Image> {
        self.images().find(|image| image.desc().format == format)
    }

    pub fn size(&self) -> [u32; 3] {
        self.images().next().map(Image::desc).map_or([0; 3], |desc| [desc.width, desc.height, desc.layers])
    }

    pub fn is_multisampled(&self) -> bool {
        self.images().any(|image| image.desc().multisampled)
    }
}

//! Textures: images, and the way to sample them (§3.8).

use std::sync::Arc;

use crate::{Color, Compare, Image};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextureKind {
    D1,
    D2,
    D3,
    Cube,
}

impl TextureKind {
    /// The number of coordinates that address a texel within an image.
    #[inline]
    pub fn dimensions(self) -> usize {
        match self {
            Self::D1 => 1,
            Self::D2 | Self::Cube => 2,
            Self::D3 => 3,
        }
    }

    /// The number of images in a level.
    #[inline]
    pub fn faces(self) -> usize {
        if self == Self::Cube { 6 } else { 1 }
    }
}

/// Which components the environment takes from a texture. For a depth texture, its depth mode.
///
/// Texels are stored expanded: alpha as (0, 0, 0, A), luminance as (L, L, L, 1), luminance and alpha as (L, L, L, A),
/// intensity as (I, I, I, I) and RGB as (R, G, B, 1).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BaseFormat {
    Alpha,
    Luminance,
    LuminanceAlpha,
    Intensity,
    Rgb,
    Rgba,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter {
    Nearest,
    Linear,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wrap {
    Repeat,
    Clamp,
    ClampToEdge,
    ClampToBorder,
    MirroredRepeat,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sampler {
    pub magnify: Filter,
    /// The filter within a level.
    pub minify: Filter,
    /// The filter between levels; `None` uses the base level alone.
    pub mipmap: Option<Filter>,
    /// For s, t and r.
    pub wrap: [Wrap; 3],
    /// As the user gave it: the base format picks its components.
    pub border_color: Color,
    pub min_lod: f32,
    pub max_lod: f32,
    pub lod_bias: f32,
    /// Compares r with the texels of a depth texture.
    pub compare: Option<Compare>,
}

impl Default for Sampler {
    fn default() -> Self {
        Self {
            magnify: Filter::Linear,
            minify: Filter::Nearest,
            mipmap: Some(Filter::Linear),
            wrap: [Wrap::Repeat; 3],
            border_color: [0.0; 4],
            min_lod: -1000.0,
            max_lod: 1000.0,
            lod_bias: 0.0,
            compare: None,
        }
    }
}

/// A complete texture. It is cheap to clone: keep it until its parameters change or a level is replaced. Writes to
/// its images need no new one.
#[derive(Clone, Debug)]
pub struct Texture(pub(crate) Arc<TextureData>);

#[derive(Debug)]
pub(crate) struct TextureData {
    pub kind: TextureKind,
    pub format: BaseFormat,
    pub sampler: Sampler,
    pub border: bool,
    pub images: Vec<Image>,
}

impl Texture {
    /// `images` are the levels from the base level to the last one that may be used. A cube map has six images to a
    /// level, in the order +x, -x, +y, -y, +z, -z. With `border`, each image includes its border texels.
    ///
    /// Returns `None` unless there is a level, and the images are all `Rgba8` or all `Depth`, with one sample, and
    /// not empty.
    pub fn new(
        kind: TextureKind,
        format: BaseFormat,
        sampler: Sampler,
        border: bool,
        images: Vec<Image>,
    ) -> Option<Self> {
        let data = TextureData { kind, format, sampler, border, images };
        let storage = data.images.first()?.desc().format;
        let usable = |image: &Image| {
            let desc = image.desc();
            desc.format == storage && !desc.multisampled && !data.inner_size(image).contains(&0)
        };
        let complete = matches!(storage, crate::Format::Rgba8 | crate::Format::Depth)
            && data.images.len().is_multiple_of(data.kind.faces())
            && data.images.iter().all(usable);
        complete.then(|| Self(Arc::new(data)))
    }
}

impl TextureData {
    /// The size of one of the images without its border.
    pub fn inner_size(&self, image: &Image) -> [u32; 3] {
        let desc = image.desc();
        let mut size = [desc.width, desc.height, desc.layers];
        for extent in &mut size[..self.kind.dimensions()] {
            *extent = extent.saturating_sub(2 * u32::from(self.border));
        }
        size
    }
}

//! Internal formats (tables 3.15 to 3.17). Each is kept with 8 bits for a colour or stencil and 24 for a depth.

use gl_raster::{BaseFormat, Color, MAX_DEPTH};

use crate::generated::enums::InternalFormat;

const BITS: i32 = 8;

/// What an image holds.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Components {
    #[default]
    None,
    Alpha,
    Luminance,
    LuminanceAlpha,
    Intensity,
    Rgb,
    Rgba,
    Depth,
    Stencil,
    DepthStencil,
    /// Indices of so many bits into a palette.
    Index(u8),
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Sizes {
    pub red: i32,
    pub green: i32,
    pub blue: i32,
    pub alpha: i32,
    pub luminance: i32,
    pub intensity: i32,
    pub depth: i32,
    pub stencil: i32,
    pub index: i32,
}

impl InternalFormat {
    pub(crate) fn components(self) -> Components {
        use InternalFormat::*;
        match self.uncompressed().spelt_out() {
            Alpha | Alpha4 | Alpha8 | Alpha12 | Alpha16 => Components::Alpha,
            Luminance | Luminance4 | Luminance8 | Luminance12 | Luminance16 => Components::Luminance,
            LuminanceAlpha | Luminance4Alpha4 | Luminance6Alpha2 | Luminance8Alpha8 | Luminance12Alpha4
            | Luminance12Alpha12 | Luminance16Alpha16 => Components::LuminanceAlpha,
            Intensity | Intensity4 | Intensity8 | Intensity12 | Intensity16 => Components::Intensity,
            Rgb | R3G3B2 | Rgb4 | Rgb5 | Rgb8 | Rgb10 | Rgb12 | Rgb16 => Components::Rgb,
            Rgba | Rgba2 | Rgba4 | Rgb5A1 | Rgba8 | Rgb10A2 | Rgba12 | Rgba16 => Components::Rgba,
            DepthComponent | DepthComponent16 | DepthComponent24 | DepthComponent32 => Components::Depth,
            StencilIndex | StencilIndex1 | StencilIndex4 | StencilIndex8 | StencilIndex16 => Components::Stencil,
            DepthStencil | Depth24Stencil8 => Components::DepthStencil,
            ColorIndex1 => Components::Index(1),
            ColorIndex2 => Components::Index(2),
            ColorIndex4 => Components::Index(4),
            ColorIndex8 => Components::Index(8),
            ColorIndex12 => Components::Index(12),
            ColorIndex16 => Components::Index(16),
            _ => Components::None,
        }
    }

    /// The numbers 1 to 4 stand for base formats.
    pub(super) fn spelt_out(self) -> Self {
        match self {
            Self::Number1 => Self::Luminance,
            Self::Number2 => Self::LuminanceAlpha,
            Self::Number3 => Self::Rgb,
            Self::Number4 => Self::Rgba,
            other => other,
        }
    }

    /// There is no specific compressed format, so each generic one gives way to its base format (§3.8.1).
    pub(super) fn uncompressed(self) -> Self {
        match self {
            Self::CompressedAlpha => Self::Alpha,
            Self::CompressedLuminance => Self::Luminance,
            Self::CompressedLuminanceAlpha => Self::LuminanceAlpha,
            Self::CompressedIntensity => Self::Intensity,
            Self::CompressedRgb => Self::Rgb,
            Self::CompressedRgba => Self::Rgba,
            other => other,
        }
    }
}

impl Components {
    pub fn has_depth(self) -> bool {
        matches!(self, Self::Depth | Self::DepthStencil)
    }

    pub fn has_stencil(self) -> bool {
        matches!(self, Self::Stencil | Self::DepthStencil)
    }

    pub fn is_indexed(self) -> bool {
        matches!(self, Self::Index(_))
    }

    /// Whether the stored alpha can be other than 1.
    pub fn keeps_alpha(self) -> bool {
        !matches!(self, Self::Luminance | Self::Rgb)
    }

    /// Whether some stored components follow from others, which drawing into the image does not keep up.
    pub fn is_reduced(self) -> bool {
        matches!(self, Self::Alpha | Self::Luminance | Self::LuminanceAlpha | Self::Intensity)
    }

    pub(super) fn base_format(self) -> Option<BaseFormat> {
        Some(match self {
            Self::Alpha => BaseFormat::Alpha,
            Self::Luminance => BaseFormat::Luminance,
            Self::LuminanceAlpha => BaseFormat::LuminanceAlpha,
            Self::Intensity => BaseFormat::Intensity,
            Self::Rgb => BaseFormat::Rgb,
            Self::Rgba => BaseFormat::Rgba,
            _ => return None,
        })
    }

    /// A colour as it is stored (table 3.15), and as the renderer samples it.
    #[inline(always)]
    pub fn expand<T: Copy + Default>(self, [red, green, blue, alpha]: [T; 4], one: T) -> [T; 4] {
        match self {
            Self::Alpha => [T::default(), T::default(), T::default(), alpha],
            Self::Luminance => [red, red, red, one],
            Self::LuminanceAlpha => [red, red, red, alpha],
            Self::Intensity => [red; 4],
            Self::Rgb => [red, green, blue, one],
            _ => [red, green, blue, alpha],
        }
    }

    /// [`Self::expand`] in a form that the compiler turns into vector instructions.
    pub fn expand_row(self, row: &mut [[u8; 4]]) {
        if self == Self::Rgba {
            return;
        }
        let bits = |color, one| u32::from_le_bytes(self.expand(color, one));
        let (from_red, kept, set) = (bits([0xff, 0, 0, 0], 0), bits([0, 0xff, 0xff, 0xff], 0), bits([0; 4], 0xff));
        for texel in row {
            let word = u32::from_le_bytes(*texel);
            let reds = word & 0xff | (word & 0xff) << 8;
            *texel = ((reds | reds << 16) & from_red | word & kept | set).to_le_bytes();
        }
    }

    /// [`Self::as_read`] in such a form.
    pub fn reader(self) -> impl Fn(Color) -> Color {
        let (kept, set) = (self.as_read([u32::MAX; 4], 0), self.as_read([0; 4], 1_f32.to_bits()));
        move |color| std::array::from_fn(|at| f32::from_bits(color[at].to_bits() & kept[at] | set[at]))
    }

    /// A stored colour as it is read back (table 6.1).
    #[inline(always)]
    pub fn as_read<T: Copy + Default>(self, stored: [T; 4], one: T) -> [T; 4] {
        match self {
            Self::Luminance | Self::Intensity => [stored[0], T::default(), T::default(), one],
            Self::LuminanceAlpha => [stored[0], T::default(), T::default(), stored[3]],
            _ => self.expand(stored, one),
        }
    }

    pub fn sizes(self) -> Sizes {
        let bits = |is_kept: bool| if is_kept { BITS } else { 0 };
        let color = bits(matches!(self, Self::Rgb | Self::Rgba));
        Sizes {
            red: color,
            green: color,
            blue: color,
            alpha: bits(matches!(self, Self::Alpha | Self::LuminanceAlpha | Self::Rgba)),
            luminance: bits(matches!(self, Self::Luminance | Self::LuminanceAlpha)),
            intensity: bits(self == Self::Intensity),
            depth: if self.has_depth() { MAX_DEPTH.count_ones() as i32 } else { 0 },
            stencil: bits(self.has_stencil()),
            index: if let Self::Index(bits) = self { bits.into() } else { 0 },
        }
    }

    /// In a framebuffer, luminance and intensity count as red.
    pub fn as_buffer(self) -> Sizes {
        let sizes = self.sizes();
        Sizes { red: sizes.red + sizes.luminance + sizes.intensity, ..sizes }
    }
}

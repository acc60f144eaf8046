//! What the formats and types of pixel data mean (tables 3.5 to 3.8).

use crate::generated::enums::{PixelFormat, PixelType};

/// Beside the places 0 to 3 of red, green, blue and alpha.
pub const LUMINANCE: usize = 4;

impl PixelFormat {
    /// The component that each element of a group stands for. Empty if they are no colours.
    pub(crate) fn components(self) -> &'static [usize] {
        match self {
            Self::Red => &[0],
            Self::Green => &[1],
            Self::Blue => &[2],
            Self::Alpha => &[3],
            Self::Rgb => &[0, 1, 2],
            Self::Bgr => &[2, 1, 0],
            Self::Rgba => &[0, 1, 2, 3],
            Self::Bgra => &[2, 1, 0, 3],
            Self::Luminance => &[LUMINANCE],
            Self::LuminanceAlpha => &[LUMINANCE, 3],
            Self::ColorIndex | Self::StencilIndex | Self::DepthComponent | Self::DepthStencil => &[],
        }
    }

    pub(crate) fn has_depth(self) -> bool {
        matches!(self, Self::DepthComponent | Self::DepthStencil)
    }

    pub(crate) fn has_stencil(self) -> bool {
        matches!(self, Self::StencilIndex | Self::DepthStencil)
    }

    /// Whether pixels of this format can have that type.
    pub(crate) fn takes(self, ty: PixelType) -> bool {
        match (self, ty) {
            (Self::DepthStencil, _) | (_, PixelType::UnsignedInt24_8) => {
                (self, ty) == (Self::DepthStencil, PixelType::UnsignedInt24_8)
            }
            (_, PixelType::Bitmap) => matches!(self, Self::ColorIndex | Self::StencilIndex),
            _ => ty.fields().is_none_or(|fields| fields.widths.len() == self.components().len()),
        }
    }
}

/// The fields of a packed type.
#[derive(Clone, Copy)]
pub struct Fields {
    widths: &'static [u32],
    /// The first component has the least significant bits.
    is_reversed: bool,
}

impl Fields {
    /// The shift and the mask of each component.
    pub fn places(self) -> [(u32, u32); 4] {
        std::array::from_fn(|at| {
            let Some(width) = self.widths.get(at) else { return (0, 0) };
            let below = if self.is_reversed { &self.widths[..at] } else { &self.widths[at + 1..] };
            (below.iter().sum(), (1 << width) - 1)
        })
    }
}

impl PixelType {
    pub(crate) fn fields(self) -> Option<Fields> {
        let (widths, is_reversed): (&[u32], _) = match self {
            Self::UnsignedByte3_3_2 => (&[3, 3, 2], false),
            Self::UnsignedByte2_3_3Rev => (&[3, 3, 2], true),
            Self::UnsignedShort5_6_5 => (&[5, 6, 5], false),
            Self::UnsignedShort5_6_5Rev => (&[5, 6, 5], true),
            Self::UnsignedShort4_4_4_4 => (&[4; 4], false),
            Self::UnsignedShort4_4_4_4Rev => (&[4; 4], true),
            Self::UnsignedShort5_5_5_1 => (&[5, 5, 5, 1], false),
            Self::UnsignedShort1_5_5_5Rev => (&[5, 5, 5, 1], true),
            Self::UnsignedInt8_8_8_8 => (&[8; 4], false),
            Self::UnsignedInt8_8_8_8Rev => (&[8; 4], true),
            Self::UnsignedInt10_10_10_2 => (&[10, 10, 10, 2], false),
            Self::UnsignedInt2_10_10_10Rev => (&[10, 10, 10, 2], true),
            Self::UnsignedInt24_8 => (&[24, 8], false),
            _ => return None,
        };
        Some(Fields { widths, is_reversed })
    }

    /// The size of an element, which for a packed type is a whole group.
    pub(super) fn bytes(self) -> usize {
        match self {
            _ if let Some(fields) = self.fields() => fields.widths.iter().sum::<u32>() as usize / 8,
            Self::Short | Self::UnsignedShort => 2,
            Self::Int | Self::UnsignedInt | Self::Float => 4,
            _ => 1,
        }
    }
}

/// Evaluates `$body` with `$element` as the Rust type of one element of a pixel type.
macro_rules! with_element {
    ($ty:expr, $element:ident => $body:expr) => {
        match ($ty, $ty.bytes()) {
            (PixelType::Byte, _) => with_element!(@ $element = i8, $body),
            (PixelType::Short, _) => with_element!(@ $element = i16, $body),
            (PixelType::Int, _) => with_element!(@ $element = i32, $body),
            (PixelType::Float, _) => with_element!(@ $element = f32, $body),
            (_, 1) => with_element!(@ $element = u8, $body),
            (_, 2) => with_element!(@ $element = u16, $body),
            _ => with_element!(@ $element = u32, $body),
        }
    };
    (@ $element:ident = $ty:ty, $body:expr) => {{
        type $element = $ty;
        $body
    }};
}

pub(super) use with_element;

/// Exchanges red and blue.
#[inline(always)]
pub fn exchange_red_and_blue(pixel: [u8; 4]) -> [u8; 4] {
    let bits = u32::from_le_bytes(pixel);
    (bits & 0xff00_ff00 | bits << 16 & 0xff_0000 | bits >> 16 & 0xff).to_le_bytes()
}
